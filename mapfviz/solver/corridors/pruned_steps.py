"""Runs `vanilla` on corridors around the routes that the guide suggests.

Agents that the guide cannot part go to clingo as a group. Their routes are then pinned and the others replanned;
whoever still collides with a group joins it. Once that has cost about as much as the whole problem would, the whole
problem is solved.
"""

from collections.abc import Iterator, Mapping, Sequence

from mapfviz.solver.asp.program import AnswerSet
from mapfviz.solver.corridors.step_corridors import ExactRoutes, PositionCorridors, StepCorridors
from mapfviz.solver.routing.lns import Guide
from mapfviz.solver.routing.network import Network
from mapfviz.solver.routing.reservations import Lanes, Route, makespan_of, until
from mapfviz.solver.routing.rough_plan import retimed, routes_in_steps
from mapfviz.solver.search.progress import Progress, Success
from mapfviz.solver.search.strategy import Attempt, Extra, Grounded, Refuted, Strategy, first_answer

_PATIENCE = 30
_PATIENCE_PER_PAIR = 30
_SLOTS_PER_ROUND = 2_500  # a round of replanning takes about as long as grounding so many


class PrunedSteps(Strategy):
    def __init__(self, progress: Progress, network: Network) -> None:
        super().__init__(progress, network, "vanilla")
        self._corridors = PositionCorridors if network.longest == 1 else StepCorridors
        self._lanes = Lanes(network, self.semantics)
        self._routes: dict[int, Route] = {}
        self._suspects: Sequence[int] = ()

    def attempt(self, horizon: int | None) -> Attempt:
        assert horizon is not None
        everyone = self.network.agents
        guide = Guide(self._lanes, horizon, self._routes)
        corridors = self._corridors(self, horizon, guide.routes)
        groups: list[set[int]] = []
        rounds = 0
        while not guide.repair(_PATIENCE, _PATIENCE_PER_PAIR // self.network.longest):
            yield
            rounds += 1
            group = self._next_group(guide, groups)
            if corridors.slots_grounded + rounds * _SLOTS_PER_ROUND > corridors.whole_size():
                group = set(everyone)
                corridors.make_whole(everyone)
            groups = [other for other in groups if not other & group] + [group]
            corridors.routes.update(guide.routes)
            outcome = yield from corridors.search(sorted(group))
            if isinstance(outcome, Refuted):
                self._suspects = outcome.agents
                return outcome
            corridors.adopt(outcome.answer, sorted(group))
            guide.pin({agent: corridors.routes[agent] for agent in group})
        return self._confirm(guide.routes)

    def _confirm(self, routes: Mapping[int, Route]) -> Success:
        """The stable model that has these routes, at the given horizon or else at their makespan."""
        horizon = self.progress.settings.horizon or makespan_of(routes)
        self._routes = {agent: until(route, horizon) for agent, route in routes.items()}
        program, active, corridors = ExactRoutes(self, horizon, self._routes).ground(self.network.agents)
        answer = first_answer(program, list(active.values()))
        assert isinstance(answer, AnswerSet), "routes that were free of collisions have no stable model"
        return Success(answer, corridors)

    def rough_plan(self) -> Success | None:
        routes = routes_in_steps(self.network, self.semantics)
        return self._confirm(retimed(self.network, self.semantics, routes)) if routes else None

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
        corridors = self._corridors(self, max(deadlines, default=0), {}, deadlines)
        corridors.make_whole(self.network.agents)
        return corridors.ground(self.network.agents, extra)

    def realise(self, found: Success, deadlines: Sequence[int]) -> Success:
        corridors = self._corridors(self, max(deadlines), {})
        corridors.adopt(found.answer, self.network.agents)
        return self._confirm(corridors.routes)._replace(corridors=found.corridors)

    def shorter_plans(self) -> Iterator[Success]:
        makespan = makespan_of(self._routes)
        horizon = self.progress.settings.horizon
        guide = Guide(self._lanes, makespan + makespan // 4 if horizon is None else horizon, self._routes)
        while guide.shorten(20 * len(self.network.agents)):
            yield self._confirm(guide.routes)
