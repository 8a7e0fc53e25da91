"""A plan in the terms that an encoding answers with."""

from collections.abc import Hashable
from itertools import pairwise

from mapfviz.model.order import order_of
from mapfviz.model.plan import Plan


def timed_moves(plan: Plan) -> frozenset[str]:
    return frozenset(
        f"move({agent},{here.vertex},{there.vertex},{(here.depart or 0) + 1})"
        for agent, visits in plan.visits.items()
        for here, there in pairwise(visits)
    )


def untimed_moves(plan: Plan) -> frozenset[str]:
    return frozenset(
        f"move({agent},{here.vertex},{there.vertex})"
        for agent, visits in plan.visits.items()
        for here, there in pairwise(visits)
    )


def resolve_atoms(plan: Plan, *, reverse: bool = False) -> frozenset[str]:
    pairs = (turn[::-1] if reverse else turn for turn in order_of(plan, every_pair=True).turns)
    return frozenset(f"resolve({first.agent},{second.agent},{first.vertex})" for first, second in pairs)


def order_signature(plan: Plan) -> Hashable:
    """Equal for plans with the same routes in which the agents take the same turns."""
    order = order_of(plan)
    return frozenset(order.routes.values()), frozenset(order.turns)
