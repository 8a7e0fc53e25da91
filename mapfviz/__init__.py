"""Draw, solve and watch multi-agent path finding with answer set programming.

The public names load on first use, because every worker imports this package and must start fast.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "api": ("check", "earliest_plan", "load", "load_plan", "solve"),
    "model.checker": ("Conflict",),
    "model.errors": ("InputError",),
    "model.order": ("EventOrder", "order_of"),
    "model.plan": ("Plan", "Visit"),
    "model.problem": ("Agent", "Problem", "grid_problem"),
    "model.schedule": ("DeadlockError",),
    "solver.result": ("Result", "Solution"),
    "solver.settings": ("UserEncoding",),
}
__all__ = [name for names in _HOMES.values() for name in names]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"mapfviz.{module}"), name)
    raise AttributeError(f"module 'mapfviz' has no attribute {name!r}")
