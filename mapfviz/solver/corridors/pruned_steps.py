"""Runs `vanilla` on corridors around the routes that the planner suggests.

Agents that the planner cannot part go to clingo as a group. Their routes are then pinned and the others replanned;
whoever still collides with a group joins it. Once that has cost about as much as the whole problem would, the whole
problem is solved. On a small map, the search through joint states takes turns with all that.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise

from mapfviz.solver.asp.facts import agent_facts
from mapfviz.solver.asp.program import AnswerSet, Program
from mapfviz.solver.corridors.joint_turns import JointTurns
from mapfviz.solver.corridors.lazy_cost import ARGUMENTS, LazyCost
from mapfviz.solver.corridors.step_corridors import PositionCorridors, StepCorridors
from mapfviz.solver.graph.network import Network
from mapfviz.solver.result import Finder
from mapfviz.solver.routing.first_plan import FirstPlan
from mapfviz.solver.routing.hastening import HASTENED, affordable_work, hastened_in_steps
from mapfviz.solver.routing.improvement import Improver
from mapfviz.solver.routing.lns import LnsPlanner
from mapfviz.solver.routing.reservations import Lanes, Route, makespan_of, until
from mapfviz.solver.routing.restarts import Candidate
from mapfviz.solver.routing.rough_plan import RoughPlanner
from mapfviz.solver.routing.timetable import closed_up
from mapfviz.solver.search.progress import Progress, Success
from mapfviz.solver.search.strategy import Attempt, Extra, Grounded, Refuted, Strategy, advance, first_answer

_PATIENCE = 30
_PATIENCE_PER_PAIR = 30
_EASY_REPLANS, _EASY_REPLANS_PER_AGENT = 450, 3
_MANY_COLLIDING = 30  # agents, whose repair would take longer than a rough plan
_SLOTS_PER_ROUND = 2_500  # a round of replanning takes about as long as grounding so many
_MOST_FOR_CLINGO = 12  # colliding agents, where the whole problem would not fit the memory
_RULES_PER_MEGABYTE = 1_000
_SLOTS_PER_MEGABYTE = 2_000
_SMALL_GAP = 4  # in the sum of costs, which clingo closes before NumPy would be loaded


class PrunedSteps(Strategy):
    """The default strategy for `vanilla`: planners find routes, and clingo confirms them or parts what they cannot."""

    can_improve = True

    def __init__(self, progress: Progress, network: Network) -> None:
        super().__init__(progress, network, "vanilla")
        self._corridors = PositionCorridors if network.longest == 1 else StepCorridors
        self._lanes = Lanes(network, self.semantics)
        self._rough_planner = RoughPlanner(network, self.semantics)
        self._improver = Improver(self._lanes, progress.settings)
        self._joint = JointTurns(progress, network, partial(self.confirm, is_rough=True))
        self._replans, self._has_many_colliding = 0, False
        self._has_planned_roughly = False
        self._most_slots = progress.settings.memory_limit * _SLOTS_PER_MEGABYTE
        self._routes: dict[int, Route] = {}
        self._is_rough = False  # such routes wander, and would hinder the repair for a short horizon
        self._suspects: Sequence[int] = ()

    def attempt(self, horizon: int | None) -> Attempt:
        assert horizon is not None
        progress, on_corridors = self.progress, self._attempt_on_corridors(horizon)
        while not (outcome := self._joint.verdict_on(horizon) or advance(on_corridors, 1)):
            # A rough plan is the quicker way to a first plan, unless that has to fit a horizon.
            if progress.solutions or self._has_planned_roughly or progress.settings.horizon is not None:
                self._joint.lower_makespan()
            yield
        return outcome

    @property
    def has_no_plan(self) -> bool:
        return self._joint.has_no_plan

    @property
    def is_struggling(self) -> bool:
        easy_replans = _EASY_REPLANS + _EASY_REPLANS_PER_AGENT * len(self.network.agents)
        return self._has_many_colliding or self._replans > easy_replans

    def _attempt_on_corridors(self, horizon: int) -> Attempt:
        everyone = self.network.agents
        planner = LnsPlanner(self._lanes, horizon, None if self._is_rough else self._routes)
        if len(planner.colliding) > _MANY_COLLIDING and not self.progress.solutions:
            self._has_many_colliding = True
            yield
        corridors = self._corridors(self, horizon, planner.routes)
        groups: list[set[int]] = []
        rounds, is_vast = 0, len(everyone) * len(self.network.names) * horizon > self._most_slots
        while not planner.repair(_PATIENCE, _PATIENCE_PER_PAIR // self.network.longest):
            self._replans, planner.replans = self._replans + planner.replans, 0
            yield
            rounds += 1
            if is_vast and self.progress.solutions and len(planner.colliding) > _MOST_FOR_CLINGO:
                continue
            group = self._next_group(planner, groups)
            if not is_vast and corridors.slots_grounded + rounds * _SLOTS_PER_ROUND > corridors.whole_size():
                group = set(everyone)
                corridors.make_whole(everyone)
            groups = [other for other in groups if not other & group] + [group]
            corridors.routes.update(planner.routes)
            outcome = yield from corridors.search(sorted(group))
            if isinstance(outcome, Refuted):
                self.progress.note(
                    "clingo ruled horizons out, on corridors that were widened until they left nothing out."
                )
                self._suspects = outcome.agents
                return outcome
            corridors.adopt(outcome.answer, sorted(group))
            planner.pin({agent: corridors.routes[agent] for agent in group})
        how = (
            "clingo parted the agents that replanning could not, on corridors"
            if groups
            else "clingo only confirmed them"
        )
        self.progress.note(f"Routes came from prioritised planning with repair; {how}.")
        return self.confirm(planner.routes, found_by="both" if groups else "planner")

    def confirm(self, routes: Mapping[int, Route], *, is_rough: bool = False, found_by: Finder = "planner") -> Success:
        """The stable model of these routes without their dawdling, at the given horizon or else at their makespan."""
        routes = hastened_in_steps(self._lanes, routes, affordable_work(self.progress.settings.time_limit))
        horizon = self.progress.settings.horizon or makespan_of(routes)
        self._is_rough = is_rough
        self._routes = {agent: until(route, horizon) for agent, route in routes.items()}
        names, people = self.network.names, self.problem.agents
        facts = list(agent_facts(people))
        edges: dict[tuple[str, str], None] = {}
        for agent, route in routes.items():
            for (here, _, depart), (there, _, _) in pairwise(route):
                facts.append(f"move({people[agent].name},{names[here]},{names[there]},{depart + 1}).")
                edges[names[here], names[there]] = None
        facts += (f"edge({here},{there},{self.problem.edges[here, there]})." for here, there in edges)
        program = self.ground(facts, self.network.agents, horizon, Extra(), ((self.file, "search/routes.lp"),))
        answer = first_answer(program)
        assert isinstance(answer, AnswerSet), "routes that were free of collisions have no stable model"
        visited = {
            people[agent].name: tuple(dict.fromkeys(names[stay.vertex] for stay in routes[agent])) for agent in routes
        }
        return Success(answer, visited, found_by)

    def rough_plan(self) -> Success | None:
        self.progress.announce("vanilla: looking for any plan")
        self._has_planned_roughly = True
        if (routes := self._rough_planner.routes()) is None:
            return self._joint.plan()
        settings = self.progress.settings
        best = Candidate(closed_up(self.network, self.semantics, routes), self._rough_planner.method)
        is_compared = settings.objective != "soc" or not self._fits_horizon(best.routes)
        if is_compared:
            best = FirstPlan(self.network, settings, self._lanes).best_of(best)
        if not self._fits_horizon(best.routes):
            return None
        self.has_compared_planners = is_compared
        self.progress.note_planner("A first plan", best.method, self.encoding)
        return self.confirm(best.routes, is_rough=True)

    def _fits_horizon(self, routes: Mapping[int, Route]) -> bool:
        horizon = self.progress.settings.horizon
        return horizon is None or makespan_of(routes) <= horizon

    def better_first_plan(self, routes: Mapping[int, Route]) -> Success | None:
        """The model of a better plan than this one, if that is cheap to find."""
        given = Candidate(dict(routes), HASTENED)
        best = FirstPlan(self.network, self.progress.settings, self._lanes).best_of(given)
        if best is given and self.progress.result.encoding != self.encoding:
            best = given._replace(routes=hastened_in_steps(self._lanes, routes))  # an order allowed no revisits
        if best.costs == given.costs:
            return None
        self.progress.note_planner("A better plan", best.method, self.encoding)
        return self.confirm(best.routes, is_rough=True)

    def improve(self) -> bool:
        has_improved = self._replan()
        is_by_sum = self.progress.settings.objective == "soc"
        return (is_by_sum and self._joint.lower_sum()) or has_improved

    def _replan(self) -> bool:
        if (routes := self._improver.better_than(self._routes)) is None:
            return False
        self.progress.note("Plans were shortened by replanning without clingo, which confirmed each.")
        self.progress.offer(self.confirm(routes, is_rough=self._is_rough))
        return True

    def lower_cost(self) -> bool:
        """Takes turns at the proof and at better plans, which get all the time once the proof has grown too large."""
        if self.network.longest > 1:
            return False
        progress, horizon = self.progress, self.progress.settings.horizon
        progress.announce("vanilla: lowering the sum of costs")
        assert progress.best_cost is not None
        search = LazyCost(self._lanes, self.semantics.safety_period(1), horizon, Program(ARGUMENTS))
        if progress.best_cost - search.lower > _SMALL_GAP and self._joint.by_sum.has_few_states:
            self.improve()
        proof, most_rules = search.prove(self._routes), progress.settings.memory_limit * _RULES_PER_MEGABYTE
        while True:
            progress.set_bound(search.lower, for_all_plans=horizon is None)
            if progress.bound == progress.best_cost:
                return True
            progress.note("clingo bounded the sum of costs by unsatisfiable cores, on the pairs of agents that meet.")
            try:
                if search.delays.rules < most_rules:
                    next(proof)
                if search.lower != progress.best_cost:
                    self.improve()
            except StopIteration as end:
                if search.lower != progress.best_cost:
                    progress.note("The best plan came from clingo's search for that bound.")
                progress.offer(self.confirm(end.value, found_by="both"))
                assert search.lower == progress.best_cost, "the bound and the plan that meets it differ"

    def _next_group(self, planner: LnsPlanner, groups: list[set[int]]) -> set[int]:
        """Two colliding agents with their groups; or first those that failed at another horizon."""
        if not groups and any(planner.rivals[agent] for agent in self._suspects):
            return set(self._suspects)
        group_of = {agent: group for group in groups for agent in group}
        merged = (
            group_of.get(agent, {agent}) | group_of.get(rival, {rival})
            for agent in planner.colliding
            for rival in sorted(planner.rivals[agent])
        )
        return min(merged, key=len)

    def widening_programs(self, horizon: int | None, *, whole: bool) -> Iterator[Grounded]:
        assert horizon is not None
        routes = LnsPlanner(self._lanes, horizon, self._routes).routes
        return StepCorridors(self, horizon, routes).ever_wider(whole=whole)

    def cost_program(self, deadlines: Sequence[int], extra: Extra) -> Grounded:
        corridors = self._corridors(self, max(deadlines, default=0), {}, deadlines)
        corridors.make_whole(self.network.agents)
        return corridors.ground(self.network.agents, extra)

    def as_model_of_encoding(self, found: Success, deadlines: Sequence[int]) -> Success:
        self.progress.note("Plans came from clingo's search for the least sum of costs.")
        corridors = self._corridors(self, max(deadlines), {})
        corridors.adopt(found.answer, self.network.agents)
        return self.confirm(corridors.routes, found_by="clingo")._replace(corridors=found.corridors)
