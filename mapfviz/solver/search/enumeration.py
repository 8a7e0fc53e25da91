"""Lists the stable models of a built-in encoding, each once. A few are taken from narrow corridors first."""

from functools import partial

import clingo

from mapfviz.solver.search.strategy import Grounded, Strategy
from mapfviz.solver.settings import MAX_MODELS


def list_models(strategy: Strategy) -> None:
    progress, asked = strategy.progress, strategy.progress.settings.models
    wanted = asked or MAX_MODELS
    seen: set[frozenset[str]] = set()

    def on_model(grounded: Grounded, model: clingo.Model) -> bool:
        answer = grounded.program.answer(model)
        if (atoms := frozenset(answer.atoms)) not in seen:
            progress.add(progress.checked(answer), alone=not seen)
            seen.add(atoms)
        return len(seen) < wanted

    progress.announce(f"{strategy.encoding}: listing models")
    for grounded in strategy.widening_programs(progress.result.horizon, whole=not asked):
        progress.confine(grounded.corridors)
        grounded.program.solve(partial(on_model, grounded), list(grounded.active.values()))
        if len(seen) == wanted:
            progress.set(stopped=None if asked else "models")
            return
    progress.set(exhausted=True)
