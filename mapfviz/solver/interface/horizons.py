"""Finds out what an encoding calls its horizon: the number that, when it grows, lets the agents go on for longer."""

from collections.abc import Sequence
from dataclasses import replace

from mapfviz.model.terms import integer_of
from mapfviz.solver.interface.conventions import HORIZON, HORIZON_NAMES, SETTINGS, TIMED_FORMS
from mapfviz.solver.interface.feed import Feed
from mapfviz.solver.interface.trial import TrialRun, shapes_of

_MOST_CANDIDATES = 12
_TRIED = (4, 5)


def horizon_of(feed: Feed, own_facts: Sequence[str]) -> str:
    """Spelled as in `Corrections`. `feed` has none yet."""
    outline = feed.outline
    if outline.incremental:
        return "incmode"
    if outline.corrections.horizon:
        return outline.corrections.horizon
    is_derived = any(rule.number is None for rule in outline.derivers.get((HORIZON, 1), ()))
    if HORIZON in {*outline.constants, *feed.constants.values()}:
        return HORIZON
    if (HORIZON, 1) in outline.readers and not is_derived:
        return f"{HORIZON}/1"
    if outline.corrections.strict:
        return "none"
    candidates = sorted(_candidates(feed), key=lambda name: (_usualness(name), name))[:_MOST_CANDIDATES]
    for name in candidates:
        if _lengthens_plans(TrialRun(replace(feed, horizon=name), own_facts)):
            return name
    # A slip may keep the agents from moving at all.
    counted = {name for rule in outline.rules for name in rule.numbers}
    usual = (name for name in candidates if _usualness(name) < len(HORIZON_NAMES))
    return next((name for name in usual if name in counted or name.endswith("/1")), "none")


def _usualness(name: str) -> int:
    word = name.removesuffix("/1").lower()
    return HORIZON_NAMES.index(word) if word in HORIZON_NAMES else len(HORIZON_NAMES)


def _candidates(feed: Feed) -> set[str]:
    outline = feed.outline
    values = {**outline.definitions, **feed.constants}
    switched = {name for rule in outline.rules for switch in rule.switches for name in switch}
    counted = {name for rule in outline.rules for name in rule.numbers}
    in_facts = {
        name for rule in outline.rules if not rule.reads and len(rule.arguments) == 1 for name in rule.constants
    }
    constants = {
        name
        for name in outline.constants - (switched - counted)
        if (name in values and integer_of(values[name]) is not None)
        or (name not in values and (name in counted | in_facts or _usualness(name) < len(HORIZON_NAMES)))
    }
    facts = {
        f"{name}/1"
        for name, arity in outline.readers.keys() - feed.given - SETTINGS
        if arity == 1 and [rule.number is not None for rule in outline.derivers.get((name, 1), ())] in ([], [True])
    }
    return constants | facts


def _lengthens_plans(trial: TrialRun) -> bool:
    """The times must follow the number and leave no gap, so that a predicate for all the steps is not taken."""
    shorter, longer = (
        {it.skeleton: it.numbers for it in shapes_of(trial.atoms(horizon)) if it.is_open and it.patterns(*TIMED_FORMS)}
        for horizon in _TRIED
    )
    return any({1, 2} <= times and max(longer.get(name, times)) == max(times) + 1 for name, times in shorter.items())
