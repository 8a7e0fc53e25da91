"""Compares the models of an encoding with the plans of one instance."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import chain

import clingo

from mapfviz.debugging.counterexample.cases import Case
from mapfviz.debugging.counterexample.report import Counterexample, Fault
from mapfviz.debugging.plan_atoms import order_signature, timed_moves
from mapfviz.debugging.user_program import OUTPUT, UserProgram
from mapfviz.model.checker import check
from mapfviz.model.plan import Plan
from mapfviz.solver.asp.decoding import decode
from mapfviz.solver.result import Remark, Solution

MOST_MODELS = 20_000


class TooManyModelsError(Exception):
    """The encoding repeats the same plans in more models than can be read."""


def _identity(plan: Plan) -> Hashable:
    return tuple(plan.visits.values())


class Comparison:
    """`remarks` holds clingo's warnings that came up on every instance so far."""

    def __init__(self, user: UserProgram) -> None:
        self.user = user
        self.remarks: list[Remark] | None = None
        self._rules = [*user.rules, *user.output_rules()]
        self._spellings: dict[clingo.Symbol, str] = {}

    def fault_in(self, case: Case, only: Fault | None = None) -> Counterexample | None:
        """A model that is none of the plans, or else a plan that no model gives. `only` looks for just one of these."""
        user, problem = self.user, case.problem
        horizon = self._horizon(case)
        # Times can depend on hidden atoms, so with difference constraints every model has to be read.
        by_times = user.differences and not user.timed
        program = user.program([] if by_times else ["--project=project"])
        user.ground(program, problem, horizon, self._rules)
        self._keep_common(program.log.remarks)
        expected = {_identity(plan): plan for plan in case.plans}
        by_moves = {timed_moves(plan): _identity(plan) for plan in case.plans} if user.timed else {}
        given: dict[Hashable, Plan] = {}
        wrong: list[Counterexample] = []

        def on_model(model: clingo.Model) -> bool:
            if model.number > MOST_MODELS:
                return False
            atoms = frozenset(map(self._spelling, model.symbols(shown=True)))
            if atoms in by_moves:
                given[by_moves[atoms]] = expected[by_moves[atoms]]
                return True
            assignment = program.answer(model).assignment if by_times else None
            solution = decode(problem, user.conflicts, sorted(atoms), assignment)
            if not (reason := _objection(solution, case)):
                given[_identity(solution.plan)] = solution.plan
            elif only != "incomplete":
                shown = [atom for atom in program.answer(model, hidden_too=True).atoms if not atom.startswith(OUTPUT)]
                atoms_too = replace(solution, atoms=tuple(dict.fromkeys(chain(solution.atoms, shown))))
                wrong.append(Counterexample("unsound", problem, horizon, atoms_too, reason))
            return not wrong

        exhausted = program.solve(on_model).exhausted
        if wrong:
            return wrong[0]
        missing = [plan for identity, plan in expected.items() if identity not in given]
        if not exhausted:
            raise TooManyModelsError
        return self._omission(case, horizon, missing, given) if missing and only != "unsound" else None

    def _horizon(self, case: Case) -> int | None:
        """An order encoding that asks for a horizon gets one that rules out no plan."""
        if case.horizon is not None or not self.user.reads_horizon:
            return case.horizon
        return max([len(case.problem.vertices) * len(case.problem.agents), *(plan.makespan for plan in case.plans)])

    def _spelling(self, output: clingo.Symbol) -> str:
        if (spelling := self._spellings.get(output)) is None:
            spelling = self._spellings[output] = str(output.arguments[0])
        return spelling

    def _keep_common(self, remarks: list[Remark]) -> None:
        """A predicate may well be empty on one small instance, but hardly on all."""
        own = [remark for remark in remarks if remark.line]
        self.remarks = own if self.remarks is None else [remark for remark in self.remarks if remark in own]

    def _omission(
        self, case: Case, horizon: int | None, missing: list[Plan], given: Mapping[Hashable, Plan]
    ) -> Counterexample:
        plan = min(missing, key=lambda plan: (plan.moves, plan.sum_of_costs))
        valid = "This plan is valid, but"
        if not given:
            reason = f"{valid} the encoding has no valid model on this instance."
        elif not self.user.timed and order_signature(plan) in map(order_signature, given.values()):
            reason = f"{valid} the encoding gives its routes and its order only with later arrival times."
        else:
            found = len(case.plans) - len(missing)
            reason = f"{valid} no model gives it: the encoding finds {found} of the {len(case.plans)} plans."
        solution = Solution(plan, check(case.problem, plan, self.user.conflicts))
        return Counterexample("incomplete", case.problem, horizon, solution, reason)


def _objection(solution: Solution, case: Case) -> str | None:
    """Why a model is not one of the plans that the encoding should have."""
    plan = solution.plan
    if not solution.valid:
        # An answer set without moves is more often a missing goal constraint than a misspelt predicate.
        defects = [defect for defect in solution.defects if defect.kind != "no-plan"]
        return (defects or solution.conflicts or solution.defects)[0].message
    if case.horizon is not None and plan.makespan > case.horizon:
        return f"The plan has no conflict, but it ends at time {plan.makespan}, after the horizon {case.horizon}."
    if case.horizon is None and not plan.path_based:
        return "The plan has no conflict, but an agent visits a vertex twice, so it is not path-based."
    return None
