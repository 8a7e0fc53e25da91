"""A piece of the user's program."""

from collections.abc import Sequence
from typing import NamedTuple


class Excerpt(NamedTuple):
    """`file` is set only if the piece comes from a file that the program includes."""

    line: int
    last_line: int
    text: str
    file: str | None = None

    @property
    def place(self) -> str:
        return places_of([self])


def places_of(excerpts: Sequence[Excerpt]) -> str:
    """Such as `lines 3, 7–8`."""
    spans = dict.fromkeys(
        f"{line}{'' if line == last_line else f'–{last_line}'}{f' of {file}' if file else ''}"
        for line, last_line, _, file in excerpts
    )
    is_one = len(spans) == 1 and excerpts[0].line == excerpts[0].last_line
    return f"{'line' if is_one else 'lines'} {', '.join(spans)}"
