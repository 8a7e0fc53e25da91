"""Runs an order encoding on corridors of edges, around one suggested path for each agent and leg."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice, pairwise

from mapfviz.solver.asp.decoding import by_predicate
from mapfviz.solver.asp.program import AnswerSet
from mapfviz.solver.corridors.widening import Corridors, radius
from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.routing.hastening import hastened
from mapfviz.solver.routing.legs import Legs, in_legs, waypoints_needed
from mapfviz.solver.routing.reservations import Route, Stay, makespan_of
from mapfviz.solver.routing.restarts import restarts
from mapfviz.solver.routing.rough_plan import step_planner
from mapfviz.solver.routing.safe_intervals import SafeIntervals
from mapfviz.solver.routing.timetable import routes_of
from mapfviz.solver.search.progress import Progress, Success
from mapfviz.solver.search.strategy import Attempt, Extra, Grounded, Strategy, advance, first_answer

Moves = frozenset[tuple[int, int, int]]
"""(leg, from, to), where a loop stands for permission to stop at the end of the leg."""

_MOST_EVENTS_TO_RESTART = 5_000


class OrderCorridors(Corridors[Moves]):
    """Corridors for an order encoding: the edges that each agent may take in each leg."""

    substitutes = (
        ("parts/one-leg.lp", "search/corridor-leg.lp"),
        ("parts/any-waypoints.lp", "search/corridor-waypoints.lp"),
    )
    arguments = ("--heuristic=Domain",)

    def __init__(
        self, strategy: Strategy, horizon: int | None, legs: Mapping[int, Legs], deadlines: Sequence[int] | None = None
    ) -> None:
        super().__init__(strategy, horizon, deadlines)
        self.legs = dict(legs)
        self.numbers = range(1, strategy.waypoints + 2)

    def whole(self, agent: int) -> Moves:
        network, deadline = self.network, self.deadline(agent)
        start, goal = network.starts[agent], network.goals[agent]
        from_start, to_goal = network.from_start(agent), network.to_goal(agent)
        latest = UNREACHABLE - 1 if deadline is None else deadline
        one_leg = not self.strategy.waypoints
        places = network.on_simple_paths(start, goal) if one_leg else set(network.names)
        edges = [
            (here, there)
            for here in places
            for there, duration in network.successors[here]
            if there in places and from_start[here] + duration + to_goal[there] <= latest
        ]
        if one_leg:
            return frozenset((1, *edge) for edge in _without_dead_ends(edges, start, goal))
        stops = [(vertex, vertex) for vertex in places if from_start[vertex] + to_goal[vertex] <= latest]
        return frozenset((leg, *edge) for leg in self.numbers for edge in edges + stops)

    def near_route(self, agent: int, level: int) -> Moves:
        legs = self.legs[agent]
        if level:
            near = self.network.around((stay.vertex for path in legs for stay in path), radius(level))
            whole = self.cached_whole(agent)
            return frozenset((leg, here, there) for leg, here, there in whole if here in near and there in near)
        stops = [(leg, path[-1].vertex, path[-1].vertex) for leg, path in enumerate(legs[:-1], 1)]
        return frozenset([*_moves(legs), *stops])

    def facts(self, agent: int, corridor: Moves) -> Iterator[str]:
        name, names = self.network.problem.agents[agent].name, self.network.names

        def fact(predicate: str, leg: int, *arguments: object) -> str:
            whose = f"{name},{leg}" if self.strategy.waypoints else name
            return f"{predicate}({whose},{','.join(map(str, arguments))})."

        for leg, here, there in sorted(corridor):
            if here == there:
                yield fact("may_stop", leg, names[here])
            else:
                yield fact("may_move", leg, names[here], names[there])
        for leg, here, there in _moves(self.legs.get(agent, [])):
            yield fact("suggested", leg, names[here], names[there])
        for leg, path in enumerate(self.legs.get(agent, []), 1):
            yield from (fact("suggested_time", leg, names[stay.vertex], stay.arrive) for stay in path)

    def vertices(self, corridor: Moves) -> Iterable[int]:
        return {vertex for _, here, there in corridor for vertex in (here, there)}

    def adopt(self, answer: AnswerSet, agents: Sequence[int]) -> None:
        table, number = by_predicate(answer.atoms), self.network.number
        moves = table["leg_move", 4] + [(name, "1", *edge) for name, *edge in table["move", 3]]
        onward = {(name, int(leg), number[source]): number[target] for name, leg, source, target in moves}
        for agent in agents:
            name, stay = self.network.problem.agents[agent].name, Stay(self.network.starts[agent], 0, 0)
            self.legs[agent] = []
            for leg in self.numbers:
                self.legs[agent].append([stay])
                while (name, leg, stay.vertex) in onward:
                    stay = Stay(onward[name, leg, stay.vertex], stay.arrive + 1, stay.arrive + 1)
                    self.legs[agent][-1].append(stay)


def _moves(legs: Legs) -> Iterator[tuple[int, int, int]]:
    return ((leg, here.vertex, there.vertex) for leg, path in enumerate(legs, 1) for here, there in pairwise(path))


def _without_dead_ends(edges: list[tuple[int, int]], start: int, goal: int) -> list[tuple[int, int]]:
    """Drops the edges that no path can use because it could only have come from, or go on to, their other end."""
    edges = [(here, there) for here, there in edges if here != goal and there != start]
    while True:
        before: dict[int, set[int]] = {start: {-1}}
        after: dict[int, set[int]] = {goal: {-1}}
        for here, there in edges:
            before.setdefault(there, set()).add(here)
            after.setdefault(here, set()).add(there)
        kept = [(u, v) for u, v in edges if before.get(u, {v}) != {v} and after.get(v, {u}) != {u}]
        if len(kept) == len(edges):
            return edges
        edges = kept


class PrunedOrder(Strategy):
    """The default strategy for an order encoding. `routes`, in unit steps, are suggested instead of the planner's."""

    def __init__(
        self, progress: Progress, network: Network, encoding: str, waypoints: int, routes: Mapping[int, Route] | None
    ) -> None:
        super().__init__(progress, network, encoding, waypoints)
        self._routes = routes
        self._legs: dict[int, Legs] = {}
        self._seeds = count()

    def attempt(self, horizon: int | None) -> Attempt:
        corridors = OrderCorridors(self, horizon, self._suggestion(horizon))
        search, turns = corridors.search(self.network.agents), count()
        while not (outcome := advance(search, 1)):
            outcome = self._restart(next(turns), horizon)
            if outcome:
                break
            yield
        if isinstance(outcome, Success):
            corridors.adopt(outcome.answer, self.network.agents)
            self._legs = corridors.legs
            return self._without_dawdling(outcome)
        return outcome

    def _restart(self, turn: int, horizon: int | None) -> Success | None:
        """With waypoints, even a planner's winding routes may be a model. Each turn tries a few more seeds."""
        network, waypoints = self.network, self.waypoints
        if not waypoints or len(network.agents) * len(network.names) > _MOST_EVENTS_TO_RESTART:
            return None
        for seed in islice(self._seeds, 1 + turn // 2):
            for routes, method in restarts(network, self.semantics, SafeIntervals(network, self.semantics), seed):
                fits_horizon = horizon is None or makespan_of(routes) <= horizon
                if fits_horizon and waypoints_needed(routes, waypoints) <= waypoints:
                    self.progress.note_planner("A plan", method, self.encoding)
                    return self.confirm(routes)
        return None

    def _without_dawdling(self, found: Success) -> Success:
        network, semantics, waypoints = self.network, self.semantics, self.waypoints
        if self.progress.settings.models != 1:
            return found
        routes = routes_of(network, self.progress.checked(found.answer).plan)
        sooner = hastened(
            network,
            semantics,
            routes,
            SafeIntervals(network, semantics, path_based=not waypoints),
            is_allowed=lambda routes: not waypoints or waypoints_needed(routes, waypoints) <= waypoints,
        )
        if sooner == routes:
            return found
        self.progress.note("Agents that could arrive sooner were replanned, and clingo confirmed the result.")
        return self.confirm(sooner)._replace(found_by="both")

    def confirm(self, routes: Mapping[int, Route]) -> Success:
        """The stable model that has these routes in this order. They must be valid, and need no more waypoints."""
        legs = in_legs(routes, self.waypoints)
        program, active, places = OrderCorridors(self, self.progress.settings.horizon, legs).ground(self.network.agents)
        answer = first_answer(program, [*active.values(), *map(program.literal, self._turns(legs))])
        assert isinstance(answer, AnswerSet), "routes that were free of collisions have no stable model"
        return Success(answer, places, "planner")

    def _turns(self, legs: Mapping[int, Legs]) -> Iterator[str]:
        """The atoms that say who is next at each vertex."""
        queues: dict[tuple[int, str], list[tuple[int, str]]] = defaultdict(list)
        for agent, paths in legs.items():
            for leg, path in enumerate(paths, 1):
                for stay in path:
                    queues[leg, self.network.names[stay.vertex]].append((stay.arrive, self.problem.agents[agent].name))
        for (leg, vertex), queue in queues.items():
            for (_, first), (_, second) in pairwise(sorted(queue)):
                pair = f"{first},{second}"
                yield f"leg_resolve({pair},{leg},{vertex})" if self.waypoints else f"resolve({pair},{vertex})"

    def as_model_of_encoding(self, found: Success, deadlines: Sequence[int]) -> Success:
        return self._without_dawdling(found)

    def widening_programs(self, horizon: int | None, *, whole: bool) -> Iterator[Grounded]:
        return OrderCorridors(self, horizon, self._legs or self._suggestion(horizon)).ever_wider(whole=whole)

    def cost_program(self, deadlines: Sequence[int], extra: Extra) -> Grounded:
        corridors = OrderCorridors(self, self.progress.settings.horizon, {}, deadlines)
        corridors.make_whole(self.network.agents)
        return corridors.ground(self.network.agents, extra)

    def _suggestion(self, horizon: int | None) -> dict[int, Legs]:
        """The planner counts steps, so it costs the same for any durations. Where those differ it would pick slow
        edges, and shortest paths are suggested instead."""
        network = self.network
        if network.shortest != network.longest and not self.waypoints:
            paths = {agent: network.shortest_path(agent) for agent in network.agents}
            return {agent: [[Stay(v, time, time) for time, v in enumerate(path)]] for agent, path in paths.items()}
        steps = None if horizon is None else horizon // network.longest
        routes = self._routes or step_planner(network, self.semantics, steps).routes
        return in_legs(routes, self.waypoints)
