"""Runs `vanilla` on corridors in space and time, around the routes that the guide suggests.

Agents that the guide cannot part go to clingo as a group. Their routes are then pinned and the others replanned;
whoever still collides with a group joins it, so in the worst case the group becomes the whole problem.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from mapfviz.solver.decoding import by_predicate
from mapfviz.solver.findings import Findings, Found
from mapfviz.solver.guide import Guide
from mapfviz.solver.method import Attempt, Extra, Grounded, Method, Refuted, advance
from mapfviz.solver.network import Network
from mapfviz.solver.program import Answer
from mapfviz.solver.reservations import Lanes, Route, Stay
from mapfviz.solver.widening import Corridors, radius

Slots = frozenset[Stay]

_PATIENCE = 60
_PATIENCE_PER_PAIR = 40


class StepCorridors(Corridors[Slots]):
    def __init__(
        self, method: Method, horizon: int, routes: Mapping[int, Route], deadlines: Sequence[int] | None = None
    ) -> None:
        super().__init__(method, horizon, deadlines)
        self.end = horizon
        self.routes = dict(routes)

    def whole(self, agent: int) -> Slots:
        return self._feasible(agent, dict.fromkeys(self.network.names, (0, self.end)))

    def near_route(self, agent: int, level: int) -> Slots:
        if not level:
            return frozenset(self.routes[agent])
        windows: dict[int, tuple[int, int]] = {}
        leeway = 2 * radius(level) * self.network.longest
        for vertex, arrive, depart in self.routes[agent]:
            for near in self.network.around([vertex], radius(level)):
                first, last = windows.get(near, (arrive, depart))
                windows[near] = (min(first, arrive), max(last, depart))
        return self._feasible(agent, {v: (first - leeway, last + leeway) for v, (first, last) in windows.items()})

    def _feasible(self, agent: int, windows: Mapping[int, tuple[int, int]]) -> Slots:
        """Keeps the times at which a vertex can be reached from the start with the goal still in reach."""
        from_start, to_goal = self.network.from_start(agent), self.network.to_goal(agent)
        deadline = self.deadlines[agent] if self.deadlines else self.end
        slots = (
            Stay(v, max(first, from_start[v]), min(last, deadline - to_goal[v] if to_goal[v] else self.end))
            for v, (first, last) in windows.items()
        )
        return frozenset(slot for slot in slots if slot.arrive <= slot.depart)

    def facts(self, agent: int, corridor: Slots) -> Iterable[str]:
        name, names = self.network.problem.agents[agent].name, self.network.names
        return (f"slot({name},{names[vertex]},{first}..{last})." for vertex, first, last in sorted(corridor))

    def vertices(self, corridor: Slots) -> Iterable[int]:
        return {slot.vertex for slot in corridor}

    def adopt(self, answer: Answer, agents: Sequence[int]) -> None:
        problem, number = self.network.problem, self.network.number
        moves = sorted(by_predicate(answer.atoms)["move", 4], key=lambda move: int(move[3]))
        for agent in agents:
            route = [Stay(self.network.starts[agent], 0, self.end)]
            for name, source, target, time in moves:
                if name == problem.agents[agent].name:
                    route[-1] = route[-1]._replace(depart=int(time) - 1)
                    route.append(Stay(number[target], int(time) - 1 + problem.edges[source, target], self.end))
            self.routes[agent] = route


class PrunedSteps(Method):
    def __init__(self, findings: Findings, network: Network) -> None:
        super().__init__(findings, network, "vanilla")
        self.file = "search/corridor-steps.lp"
        self._lanes = Lanes(network, self.semantics)
        self._routes: dict[int, Route] = {}
        self._suspects: Sequence[int] = ()

    def attempt(self, horizon: int | None) -> Attempt:
        assert horizon is not None
        everyone = self.network.agents
        guide = Guide(self._lanes, horizon, self._routes)
        corridors = StepCorridors(self, horizon, guide.routes)
        groups: list[set[int]] = []
        while not guide.repair(_PATIENCE, _PATIENCE_PER_PAIR):
            yield
            group = self._next_group(guide, groups)
            groups = [other for other in groups if not other & group] + [group]
            corridors.routes.update(guide.routes)
            outcome = yield from corridors.search(sorted(group))
            if isinstance(outcome, Refuted):
                self._suspects = outcome.agents
                return outcome
            corridors.adopt(outcome.answer, sorted(group))
            guide.pin({agent: corridors.routes[agent] for agent in group})
        self._routes = dict(guide.routes)
        return (yield from StepCorridors(self, horizon, guide.routes).search(everyone))

    def _next_group(self, guide: Guide, groups: list[set[int]]) -> set[int]:
        """Two colliding agents with their groups; or first those that failed at another horizon."""
        if not groups and any(guide.rivals[agent] for agent in self._suspects):
            return set(self._suspects)
        group_of = {agent: group for group in groups for agent in group}
        merged = (
            group_of.get(agent, {agent}) | group_of.get(rival, {rival})
            for agent in guide.colliding
            for rival in sorted(guide.rivals[agent])
        )
        return min(merged, key=len)

    def widening_programs(self, horizon: int | None, *, whole: bool) -> Iterator[Grounded]:
        assert horizon is not None
        return StepCorridors(self, horizon, Guide(self._lanes, horizon, self._routes).routes).ever_wider(whole=whole)

    def cost_program(self, deadlines: Sequence[int], extra: Extra) -> Grounded:
        corridors = StepCorridors(self, max(deadlines, default=0), {}, deadlines)
        corridors.make_whole(self.network.agents)
        return corridors.ground(self.network.agents, extra)

    def shorter_plans(self) -> Iterator[Found]:
        makespan = max((route[-1].arrive for route in self._routes.values()), default=0)
        horizon = self.findings.settings.horizon
        guide = Guide(self._lanes, makespan + makespan // 4 if horizon is None else horizon, self._routes)
        while guide.shorten(20 * len(self.network.agents)):
            corridors = StepCorridors(self, guide.table.horizon, guide.routes)
            if isinstance(outcome := advance(corridors.search(self.network.agents)), Found):
                yield outcome
