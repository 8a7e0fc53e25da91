"""Cuts a plan into the legs that an encoding with waypoints answers in."""

from dataclasses import replace

from mapfviz.solver.result import Solution


def with_stops(solution: Solution, waypoints: int) -> Solution | None:
    """Its own waypoints if it has so many; or else all agents stop just before one of them would return to a vertex.

    None if that takes more waypoints, or gives two agents the same one. Another cut may still exist.
    """
    visits = solution.plan.visits
    if all(len(solution.waypoints.get(agent, ())) == waypoints for agent in visits):
        return solution
    stops: dict[str, list[int]] = {agent: [0] for agent in visits}
    for _ in range(waypoints + 1):
        returns = [
            visit.arrive
            for agent, route in visits.items()
            for step, visit in enumerate(route)
            if any(earlier.vertex == visit.vertex for earlier in route[stops[agent][-1] : step])
        ]
        cut = min(returns, default=solution.plan.makespan + 1)
        for agent, route in visits.items():
            stops[agent].append(sum(visit.arrive < cut for visit in route) - 1)
        if len({route[stops[agent][-1]].vertex for agent, route in visits.items()}) < len(visits):
            return None
    return (
        None if returns else replace(solution, waypoints={agent: tuple(steps[1:-1]) for agent, steps in stops.items()})
    )
