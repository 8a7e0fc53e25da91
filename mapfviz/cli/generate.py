"""`mapfviz generate`: writes a random instance."""

import argparse
from pathlib import Path

from mapfviz.cli.convert import add_output_argument, save
from mapfviz.cli.status import ExitStatus
from mapfviz.experiments.generator import KINDS, Recipe, generate
from mapfviz.formats.writing import INSTANCE_FORMATS, stem_for, write_instance

_FORMAT_OF_SUFFIX = {".map": "movingai", ".scen": "movingai", ".yaml": "yaml", ".yml": "yaml", ".json": "json"}


def _size(text: str) -> tuple[int, int]:
    width, cross, height = text.lower().partition("x")
    try:
        return int(width), int(height if cross else width)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a size such as 20 or 30x20, not {text!r}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", choices=KINDS, default=Recipe.kind, help=f"the map (default: {Recipe.kind})")
    size = f"{Recipe.width}x{Recipe.height}"
    parser.add_argument("--size", type=_size, default=size, metavar="W[xH]", help="in cells (default: %(default)s)")
    for option, default, meaning in (
        ("--agents", Recipe.agents, "the number of agents"),
        ("--seed", Recipe.seed, "the same seed gives the same instance"),
        ("--density", Recipe.density, "the percentage of free cells in a random map"),
        ("--room-size", Recipe.room_size, "the side of a room"),
        ("--max-duration", Recipe.max_duration, "edges take from 1 to this long"),
    ):
        parser.add_argument(option, type=int, default=default, metavar="N", help=f"{meaning} (default: %(default)s)")
    parser.add_argument("--to", choices=INSTANCE_FORMATS, help="the format (default: by OUT's extension, or else lp)")
    add_output_argument(parser)


def run(arguments: argparse.Namespace) -> ExitStatus:
    recipe = Recipe(
        kind=arguments.kind,
        width=arguments.size[0],
        height=arguments.size[1],
        agents=arguments.agents,
        seed=arguments.seed,
        density=arguments.density,
        room_size=arguments.room_size,
        max_duration=arguments.max_duration,
    )
    output: Path | None = arguments.output
    to = arguments.to or _FORMAT_OF_SUFFIX.get(output.suffix.lower() if output else "", "lp")
    save(write_instance(generate(recipe), to, stem_for(output, recipe.name)), output)
    return ExitStatus.OK
