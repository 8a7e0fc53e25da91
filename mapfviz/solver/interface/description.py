"""Says how an encoding was read."""

from collections.abc import Iterator

from mapfviz.solver.interface import conventions
from mapfviz.solver.interface.answers import documented_output
from mapfviz.solver.interface.feed import Feed
from mapfviz.solver.interface.output import Output
from mapfviz.solver.settings import INPUTS

_ONLY_ON = {
    "two-way": "it makes every edge two-way, so it is meant for two-way graphs only",
    "grid": "it calculates with coordinates, so it is meant for grids only",
    "asprilo": "it takes asprilo's init/2, on grids with assigned goals",
    "asprilo-anonymous": "it takes asprilo's init/2, on grids with anonymous goals",
}
_KINDS = {"positions": "positions", "order": "an order", "legs": "legs between waypoints"}


def _horizon_words(feed: Feed) -> str:
    if feed.horizon in ("none", "incmode"):
        return "no horizon" if feed.horizon == "none" else "the horizon by the steps of <incmode>"
    return f"the horizon as the {'fact' if feed.horizon_fact else 'constant'} {feed.horizon}"


def _output_words(output: Output | None) -> str:
    if output is None:
        return "no plan that could be read"
    if output.kind != "moves":
        return f"{_KINDS[output.kind]} as {output}"
    return f"moves as {output}" + (", timed by departure" if "Departure" in output.main.roles else "")


def summary(input_kind: str, feed: Feed, output: Output | None) -> str:
    return f"Takes {INPUTS[input_kind]}, and {_horizon_words(feed)}; gives {_output_words(output)}."


def inferred(input_kind: str, feed: Feed, output: Output | None) -> Iterator[tuple[str, str]]:
    """Each part that was guessed and is not as documented, with a clause that says how."""
    outline, said = feed.outline, feed.outline.corrections
    if said.input is None and input_kind in _ONLY_ON:
        yield "input", _ONLY_ON[input_kind]
    if said.horizon is None and feed.horizon.removesuffix("/1") not in ("none", conventions.HORIZON):
        yield "horizon", f"it takes {_horizon_words(feed)}"
    documented = documented_output(outline)
    if said.output is None and output and not (documented and _is_part(output, documented)):
        yield "output", f"it gives {_output_words(output)}"
    if outline.own_instance:
        yield "instance", "its own instance is set aside"


def _is_part(output: Output, whole: Output) -> bool:
    return set(str(output).split(", ")) <= set(str(whole).split(", "))
