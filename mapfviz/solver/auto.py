"""One solve from start to end: rules the problem out if it can, chooses an encoding and a strategy, and runs them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_TIME
from mapfviz.model.problem import Problem
from mapfviz.solver import catalogue
from mapfviz.solver.asp.differences import why_unavailable
from mapfviz.solver.corridors.joint_turns import PROVED_BY_JOINT_SEARCH
from mapfviz.solver.corridors.pruned_order import PrunedOrder
from mapfviz.solver.corridors.pruned_steps import PrunedSteps
from mapfviz.solver.feasibility.state_search import UnsolvabilityProver
from mapfviz.solver.feasibility.unsolvable_puzzle import Feasibility, feasibility_of
from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.result import Result, Scope, Update
from mapfviz.solver.routing.first_plan import FirstPlan
from mapfviz.solver.routing.hastening import HASTENED, hastened
from mapfviz.solver.routing.joint_planner import JOINT_SEARCH, JointPlanner
from mapfviz.solver.routing.legs import waypoints_needed
from mapfviz.solver.routing.reservations import Route
from mapfviz.solver.routing.restarts import Candidate
from mapfviz.solver.routing.rough_plan import routes_in_steps
from mapfviz.solver.routing.safe_intervals import SafeIntervals
from mapfviz.solver.routing.timetable import plan_of, routes_of
from mapfviz.solver.search.enumeration import list_models
from mapfviz.solver.search.least_cost import CostSearch
from mapfviz.solver.search.least_makespan import HorizonSearch
from mapfviz.solver.search.plain import Plain
from mapfviz.solver.search.preference import FEW_AGENTS, preferred_encoding, steps_are_costly
from mapfviz.solver.search.progress import LimitReachedError, Progress, Success
from mapfviz.solver.search.result_builder import ResultBuilder, agents_phrase, plans_phrase
from mapfviz.solver.search.strategy import Refuted, Strategy, advance
from mapfviz.solver.settings import MAX_WAYPOINTS, Settings, UserEncoding

_ORDER_PAUSES = 12  # how long an order encoding is tried before `auto` turns to another
_LONGEST_HORIZON_IN_STEPS = 2_000
_JOINT_WORK = 60_000_000
_WAYPOINTS_WITHIN_HORIZON = 4  # beyond these, only time steps can rule a horizon out


def search(problem: Problem, settings: Settings, *, report: Callable[[Update], None]) -> None:
    """Solves, and passes all that it finds to `report`."""
    if settings.assumptions:
        settings = replace(settings, plain=True)  # corridors cannot honour pins
    progress = Progress(problem, settings, report)
    try:
        _Search(progress).run()
    except LimitReachedError as limit:
        progress.set(stopped=limit.stop)
    progress.send()


def solve_here(problem: Problem, settings: Settings) -> Result:
    """Solves in this process, with no limit on time or memory. For use inside a worker."""
    catalogue.require_supported(problem, settings)
    builder = ResultBuilder(problem, settings)
    search(problem, settings, report=builder.take)
    return builder.result()


class _Search:
    """The decisions of one solve. What they find and prove goes into `progress`."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.settings = progress.settings
        self.network = Network(progress.problem)
        self.prover = UnsolvabilityProver(self.network, self.settings.conflicts, self.settings.memory_limit)

    def run(self) -> None:
        settings = self.settings
        self.progress.announce("Measuring distances")
        self.network.measure_all()
        if isinstance(settings.encoding, UserEncoding):
            self._run_user_encoding(settings.encoding)
        elif not self._check_distances():
            return
        elif settings.assumptions:
            self._run_pinned()
        elif self._is_ruled_out():
            return
        elif settings.encoding == "auto":
            self._choose_encoding()
        else:
            self._run(settings.encoding_name, settings.waypoints)

    def _check_distances(self) -> bool:
        """Whether each agent can reach its goal. Records the first lower bound, or else who cannot."""
        network = self.network
        distances = [network.distance(agent) for agent in network.agents]
        if UNREACHABLE in distances:
            name, start, goal = network.problem.agents[distances.index(UNREACHABLE)]
            self.progress.set(blamed_agents=(name,), blamed_vertices=(goal,))
            self._unsolvable(f"agent {name} cannot reach its goal {goal} from {start}")
            return False
        longest = network.longest_distance
        if longest >= MAX_TIME:
            name = network.problem.agents[distances.index(longest)].name
            raise InputError(f"Agent {name} needs {longest:,} time units; the limit is 32 bits, {MAX_TIME:,}.")
        self.progress.set(lower_bound=sum(distances) if self.settings.objective == "soc" else longest)
        return True

    def _run_user_encoding(self, encoding: UserEncoding) -> None:
        from mapfviz.solver.search.user_encoding import UserEncodingRun  # other solves start sooner without it

        run, network = UserEncodingRun(self.progress, encoding), self.network
        if run.sets_own_goals:  # then the problem's goals prove nothing, even if they are out of reach
            distances = (network.distance(agent) for agent in network.agents)
            run.run(max((distance for distance in distances if distance < MAX_TIME), default=0))
        elif self._check_distances():
            run.run(network.longest_distance)

    @cached_property
    def _feasibility(self) -> Feasibility | None:
        return feasibility_of(self.network, self.settings.conflicts)

    def _is_ruled_out(self) -> bool:
        """Whether the shape of the map allows no plan. If so, records that.

        With a horizon or an order encoding, the verdict is still about the plans that were asked for.
        """
        settings = self.settings
        has_steps = settings.encoding == "vanilla" or (settings.encoding == "auto" and not settings.waypoints)
        is_about_all_plans = has_steps and settings.horizon is None
        if settings.plain and not is_about_all_plans:
            return False
        if not self._feasibility or self._feasibility.is_solvable:
            return False
        self._record_infeasible(self._feasibility)
        if not is_about_all_plans:
            scope, plan = self._scope(has_steps, settings.waypoints)
            message = f"No {plan} exists, nor any other: {self._feasibility.reason}."
            self.progress.set(
                status="no-plan", scope=scope, message=message, horizon=settings.horizon, waypoints=settings.waypoints
            )
        return True

    def _record_infeasible(self, feasibility: Feasibility) -> None:
        self.progress.set(blamed_agents=feasibility.agents, blamed_vertices=feasibility.vertices)
        self.progress.note(f"That follows from the shape of the map, by the theorems of {feasibility.source}.")
        self._unsolvable(feasibility.reason)

    def _run_pinned(self) -> None:
        from mapfviz.solver.search.pinned import pinned_strategy  # a solve without pins starts sooner without it

        strategy = pinned_strategy(self.progress, self.network)
        if strategy.has_steps and self.settings.horizon is None:
            if not strategy.refute_every_horizon():
                self._find_horizon(strategy)
        elif isinstance(self._first_model(strategy), Refuted):
            strategy.explain_failure()
        if self.progress.solutions:
            self._finish(strategy)

    def _choose_encoding(self) -> None:
        settings, note = self.settings, self.progress.note
        if settings.waypoints:
            note("auto chose order-dc, because waypoints were asked for.")
            self._run("order-dc", settings.waypoints)
        elif preferred_encoding(self.network, settings) == "order-dc" and (cause := why_unavailable()):
            self.progress.set(caveats=(f"auto used vanilla, because {cause}",))
            self._run("vanilla")
        elif steps_are_costly(self.network, settings):
            note("auto chose order-dc, because its size does not grow with the long durations here.")
            self._add_waypoints_until_solved()
        elif settings.objective != "any" or settings.horizon is not None:
            note("auto chose vanilla, because what it proves holds for all plans, not only for path-based ones.")
            self._run("vanilla")
        elif self.network.is_crowded:
            note("auto chose vanilla, because agents in a crowd must often revisit a vertex, which an order forbids.")
            self._run("vanilla")
        elif len(self.network.agents) > FEW_AGENTS:
            note("auto chose vanilla, because an order has to decide on every pair of agents, and there are many.")
            self._run("vanilla")
        else:
            note("auto began with order-dc, which needs no horizon.")
            outcome = self._try_order(0, _ORDER_PAUSES)
            if not isinstance(outcome, Success):
                note(f"It fell back to vanilla, because {self._failure(outcome, 0)}.")
                self._run("vanilla")

    def _prove_by_joint_states(self) -> bool:
        """An order encoding's optimum holds only in its scope. Where the states are few, finds that of all plans."""
        progress, settings = self.progress, self.settings
        is_open = settings.objective != "any" and progress.best_cost != progress.result.lower_bound
        if settings.plain or not is_open or (settings.horizon or 0) > _LONGEST_HORIZON_IN_STEPS:
            return False
        by_sum = settings.objective == "soc"
        joint = JointPlanner(self.network, settings, by_sum=by_sum)
        if not joint.has_few_states:
            return False
        progress.announce("Searching the joint states")
        routes = joint.better_than(progress.best_cost, _JOINT_WORK)
        if joint.lower != (progress.cost(plan_of(self.network, routes)) if routes else progress.best_cost):
            return False
        if routes:
            self._keep_in_steps(PrunedSteps(progress, self.network).confirm(routes))
            progress.note_planner("A better plan", JOINT_SEARCH, "vanilla")
        progress.note(PROVED_BY_JOINT_SEARCH)
        progress.set_bound(joint.lower, for_all_plans=settings.horizon is None or not by_sum)
        return True

    def _keep_in_steps(self, found: Success) -> None:
        """Replaces the plan so far by a model of vanilla."""
        progress, horizon = self.progress, self.settings.horizon
        progress.keep(found)
        makespan = progress.solutions[0].plan.makespan
        progress.set(encoding="vanilla", waypoints=0, horizon=makespan if horizon is None else horizon)

    def _compare_first_plans(self) -> None:
        """Where any one plan will do, replaces it by a better one that is cheap to find."""
        progress, settings, network = self.progress, self.settings, self.network
        if settings.objective != "any" or settings.waypoints or settings.plain:
            return
        routes = routes_of(network, progress.solutions[0].plan)
        if progress.result.encoding == "vanilla" or not steps_are_costly(network, settings):
            if found := PrunedSteps(progress, network).better_first_plan(routes):
                self._keep_in_steps(found)
            return
        given = Candidate(routes, HASTENED)
        best = FirstPlan(network, settings).best_of(given)
        table = SafeIntervals(network, settings.conflicts)
        best = best._replace(routes=hastened(network, settings.conflicts, best.routes, table))
        if best.costs < given.costs and (waypoints := waypoints_needed(best.routes)) <= MAX_WAYPOINTS:
            progress.keep(PrunedOrder(progress, network, "order-dc", waypoints, None).confirm(best.routes))
            progress.set(waypoints=waypoints)
            progress.note_planner("A better plan", best.method, "order-dc")

    def _add_waypoints_until_solved(self) -> None:
        waypoints, pauses, routes = 0, 4 * _ORDER_PAUSES, None
        while not isinstance(outcome := self._try_order(waypoints, pauses, routes), Success):
            if self._proved_stuck(outcome.agents if outcome else ()):
                return
            if waypoints >= (MAX_WAYPOINTS if self.settings.horizon is None else _WAYPOINTS_WITHIN_HORIZON):
                self.progress.note(f"It fell back to vanilla, because {self._failure(outcome, waypoints)}.")
                self._run("vanilla")
                return
            self.progress.note(f"It added waypoints, because {self._failure(outcome, waypoints)}.")
            if not waypoints and not self.settings.plain:
                routes = routes_in_steps(self.network, self.settings.conflicts)
            waypoints_so_far, waypoints = waypoints, waypoints + 1 + waypoints // 2
            # A small instance can afford to look for fewer waypoints than the routes would need.
            if routes and (waypoints_so_far or not self.network.is_small):
                waypoints = max(waypoints, waypoints_needed(routes))
            waypoints = min(waypoints, MAX_WAYPOINTS)
            pauses *= 2

    def _failure(self, outcome: Refuted | None, waypoints: int) -> str:
        plan = plans_phrase(waypoints, self.settings.horizon, plural=False)
        return f"no {plan} exists{self._blame(outcome)}" if outcome else f"no {plan} was found quickly"

    def _blame(self, refuted: Refuted) -> str:
        if len(refuted.agents) == len(self.network.agents):
            return ""
        return f", not even for {agents_phrase(self.network.problem, refuted.agents)} alone"

    def _try_order(
        self, waypoints: int, pauses: int, routes: Mapping[int, Route] | None = None
    ) -> Success | Refuted | None:
        """Runs order-dc. None if it has not decided within so many pauses."""
        strategy = self._strategy("order-dc", waypoints, routes)
        outcome = self._first_model(strategy, pauses)
        if isinstance(outcome, Success) and not self._prove_by_joint_states():
            self._finish(strategy)
        return outcome

    def _strategy(self, encoding: str, waypoints: int, routes: Mapping[int, Route] | None = None) -> Strategy:
        self.progress.set(encoding=encoding, waypoints=waypoints, horizon=self.settings.horizon)
        if self.settings.plain:
            return Plain(self.progress, self.network, encoding, waypoints)
        if encoding == "vanilla":
            return PrunedSteps(self.progress, self.network)
        return PrunedOrder(self.progress, self.network, encoding, waypoints, routes)

    def _first_model(self, strategy: Strategy, pauses: int | None = None) -> Success | Refuted | None:
        horizon = self.settings.horizon
        if horizon is not None and horizon < self.network.longest_distance:
            return Refuted([max(self.network.agents, key=self.network.distance)])
        plan = "plan" if strategy.has_steps else plans_phrase(strategy.waypoints, None, plural=False)
        self.progress.announce(f"{strategy.encoding}: looking for a {plan}")
        rough = strategy.rough_plan() if self.network.is_crowded else None
        outcome = rough or advance(strategy.attempt(horizon), pauses)
        if isinstance(outcome, Success):
            self.progress.offer(outcome)
        return outcome

    def _run(self, encoding: str, waypoints: int = 0) -> None:
        strategy, settings = self._strategy(encoding, waypoints), self.settings
        if strategy.has_steps and settings.horizon is None:
            self._find_horizon(strategy)
        elif isinstance(outcome := self._first_model(strategy), Refuted):
            self._note_strategy(strategy)
            self._no_plan(strategy, outcome)
        if self.progress.solutions:
            self._finish(strategy)

    def _find_horizon(self, strategy: Strategy) -> None:
        settings = self.settings
        wants_least = settings.objective == "makespan" or settings.models != 1
        wants_least |= settings.objective == "any" and settings.encoding == "vanilla"
        self._note_strategy(strategy)
        on_failure = partial(self._proved_stuck, strategy=strategy)
        HorizonSearch(strategy, on_failure).run(first_plan_only=not wants_least)

    def _finish(self, strategy: Strategy) -> None:
        """From a first plan to the best one, or to more models."""
        progress, settings = self.progress, self.settings
        self._note_strategy(strategy)
        proved = progress.result.lower_bound
        if settings.assumptions and progress.result.scoped_bound:
            proved = progress.result.scoped_bound
        if settings.objective == "soc":
            CostSearch(strategy).run()
        elif settings.objective == "makespan" and progress.best_cost != proved:
            HorizonSearch(strategy).run()
        if strategy.has_steps and settings.horizon is None:
            progress.set(horizon=max(progress.solutions[0].plan.makespan, strategy.least_steps))
        if settings.models != 1:
            list_models(strategy)
        elif settings.encoding == "auto" and not strategy.has_compared_planners:
            self._compare_first_plans()

    def _note_strategy(self, strategy: Strategy) -> None:
        if self.settings.assumptions:
            return
        if self.settings.plain:
            self.progress.note(f"{strategy.encoding} ran as in the paper, with no pruning and no guidance.")
        elif not strategy.has_steps:  # PrunedSteps writes its own notes, on who found each plan
            self.progress.note(f"{strategy.encoding} ran on corridors around short paths, widened where they failed.")

    def _scope(self, has_steps: bool, waypoints: int) -> tuple[Scope, str]:
        """The plans that a refutation covers, as a scope and in words."""
        horizon = self.settings.horizon
        if has_steps or (horizon is not None and horizon < self.network.longest_distance):
            return "horizon", f"plan within horizon {horizon}"
        return "waypoints" if waypoints else "path-based", plans_phrase(waypoints, horizon, plural=False)

    def _no_plan(self, strategy: Strategy, refuted: Refuted) -> None:
        scope, plan = self._scope(strategy.has_steps, strategy.waypoints)
        more = "more waypoints" if strategy.waypoints else "waypoints"
        hint = (
            "A longer plan may exist."
            if scope == "horizon"
            else f"A plan that revisits vertices may exist: try {more}, or vanilla."
        )
        message = f"No {plan} exists{self._blame(refuted)}. {hint}"
        self.progress.set(status="no-plan", scope=scope, message=message, exhausted=True)

    def _proved_stuck(self, suspects: Sequence[int], strategy: Strategy | None = None) -> bool:
        """Whether no plan of any length exists, by the theory or else by a search of states. If so, records that."""
        if self._feasibility:
            if not self._feasibility.is_solvable:
                self._record_infeasible(self._feasibility)
            return not self._feasibility.is_solvable
        agents = self.network.agents if strategy and strategy.has_no_plan else self.prover.stuck_agents(suspects)
        if agents:
            who = agents_phrase(self.network.problem, agents)
            self.progress.set(blamed_agents=tuple(self.network.problem.agents[agent].name for agent in agents))
            self._unsolvable(f"in no state that {who} can reach are they all on their goals")
            self.progress.note("Every reachable state was visited.")
        return bool(agents)

    def _unsolvable(self, reason: str) -> None:
        self.progress.set(status="unsolvable", message=f"Unsolvable: {reason}.", lower_bound=None, exhausted=True)
