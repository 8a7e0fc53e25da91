"""Lists the stable models of a built-in encoding, each once. A few are taken from narrow corridors first."""

from functools import partial

import clingo

from mapfviz.solver.method import Grounded, Method
from mapfviz.solver.settings import MAX_MODELS


def list_models(method: Method) -> None:
    findings, asked = method.findings, method.findings.settings.models
    wanted = asked or MAX_MODELS
    seen: set[frozenset[str]] = set()

    def on_model(grounded: Grounded, model: clingo.Model) -> bool:
        answer = grounded.program.answer(model)
        if (atoms := frozenset(answer.atoms)) not in seen:
            findings.add(findings.checked(answer), alone=not seen)
            seen.add(atoms)
        return len(seen) < wanted

    findings.progress(f"{method.encoding}: listing models")
    for grounded in method.widening_programs(findings.result.horizon, whole=not asked):
        findings.confine(grounded.corridors)
        grounded.program.solve(partial(on_model, grounded), list(grounded.active.values()))
        if len(seen) == wanted:
            findings.set(stopped=None if asked else "models")
            return
    findings.set(exhausted=True)
