"""Turns what the recorder saw into steps on atoms, each with its sentence."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from mapfviz.debugging.logic.cycles import CycleFinder
from mapfviz.debugging.logic.groundwork import Groundwork
from mapfviz.debugging.logic.marks import Mark
from mapfviz.debugging.logic.recorder import Sighting
from mapfviz.debugging.logic.search_data import SearchStep
from mapfviz.model.words import counted

_TELLING = ("move", "order", "position", "event", "other")


class Narrator:
    def __init__(
        self, work: Groundwork, atoms: Sequence[str], marks: Sequence[Mark], atoms_at: Mapping[int, Sequence[int]]
    ) -> None:
        self._work, self._atoms, self._marks, self._atoms_at = work, atoms, marks, atoms_at
        self._cycles: dict[int, tuple[tuple[str, str], ...]] = {}

    def steps(self, sightings: Sequence[Sighting], conflicts: Mapping[int, int]) -> Iterator[SearchStep]:
        """`conflicts` has their number at each dead end with several, by the count of decisions before it."""
        assigned: dict[int, bool] = {}
        decided: tuple[int, ...] = ()
        level_before = 0
        for kind, level, literals, choices in sightings:
            true, false = (
                tuple(it for each in literals for it in self._atoms_at.get(side * each, ())) for side in (1, -1)
            )
            if kind == "start" and not literals:
                yield SearchStep(kind, level, "clingo simplifies the rules, and stops before it shows any assignment.")
            elif kind == "conflict":
                yield self._dead_end(level, choices, assigned, decided)
                again = "clingo draws the consequences, and is at once in another dead end. It shows none of that."
                yield from [SearchStep(kind, level, again)] * (conflicts.get(choices, 1) - 1)
            elif kind in ("backjump", "restart"):
                for place in (*true, *false):
                    del assigned[place]
                sentence = _going_back(level_before, level, len(true) + len(false), is_restart=kind == "restart")
                yield SearchStep(kind, level, sentence, were_true=true, were_false=false)
            else:
                assigned |= dict.fromkeys(true, True) | dict.fromkeys(false, False)
                decided = (*true, *false) if kind == "decision" else decided
                if true or false or kind != "propagation":
                    yield SearchStep(kind, level, self._going_on(kind, level, true, false), true, false)
            level_before = level

    def _foremost(self, true: Sequence[int], false: Sequence[int]) -> str:
        """The atom that tells most on the map, with its value."""
        values = [*((place, "true") for place in true), *((place, "false") for place in false)]
        place, value = min(
            values,
            key=lambda pair: (
                self._marks[pair[0]].kind == "other",
                pair[1] == "false",
                _TELLING.index(self._marks[pair[0]].kind),
            ),
        )
        return f"{self._atoms[place]} is {value}"

    def _going_on(self, kind: str, level: int, true: Sequence[int], false: Sequence[int]) -> str:
        tally = f"{counted(len(true), 'atom')} true and {len(false):,} false"
        if kind == "start":
            rules = "the rules and the pins" if self._work.pins.texts else "the rules alone"
            still = counted(len(self._atoms) - len(true) - len(false), "atom is", "atoms are")
            return f"Before any decision, {rules} make {tally}. {still} open."
        others = len(true) + len(false) - 1
        if kind == "propagation":
            more = f" In all, that makes {tally}." * bool(others)
            return f"It follows that {self._foremost(true, false)}.{more}"
        if others < 0:
            return (
                f"Decision {level}: clingo guesses about a rule's body, or a part of one, which has no atom of its own."
            )
        tied = f" That settles {counted(others, 'further atom')}, which clingo treats as the same variable." * bool(
            others
        )
        return f"Decision {level}: clingo guesses that {self._foremost(true, false)}.{tied}"

    @cached_property
    def _finder(self) -> CycleFinder:
        return CycleFinder(self._work)

    def _dead_end(self, level: int, choices: int, assigned: Mapping[int, bool], decided: Sequence[int]) -> SearchStep:
        sentence = "A dead end: with what is assigned now, some rule would be broken."
        if choices not in self._cycles and not self._work.user.timed:
            places = (it for it in assigned if it in decided or self._atoms[it] in self._finder.outputs)
            self._cycles[choices] = self._finder.cycle({self._atoms[place]: assigned[place] for place in places})
        if cycle := self._cycles.get(choices, ()):
            events = " → ".join(f"{agent}@{vertex}" for agent, vertex in (*cycle, cycle[0]))
            sentence = f"A dead end. What is assigned now forces events to wait for each other in a cycle: {events}."
        return SearchStep("conflict", level, sentence, cycle=cycle)


def _going_back(level_before: int, level: int, atoms: int, *, is_restart: bool) -> str:
    undone = f"{counted(level_before - level, 'decision')}, and {counted(atoms, 'atom is', 'atoms are')} open again"
    if is_restart:
        return f"clingo restarts, and keeps what it has learned. It takes back {undone}."
    return f"clingo learns from the dead end, and jumps back to level {level}. It takes back {undone}."
