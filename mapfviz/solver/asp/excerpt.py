"""A piece of the user's program."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from mapfviz.model.words import listed
from mapfviz.solver.asp.listing import Listing

if TYPE_CHECKING:
    from clingo.ast import Location, Position


class Excerpt(NamedTuple):
    """`file` is set only if the piece is not in the program's first file."""

    line: int
    last_line: int
    text: str
    file: str | None = None

    @property
    def place(self) -> str:
        return places_of([self])


def places_of(excerpts: Sequence[Excerpt]) -> str:
    """Such as `lines 3 and 7–8`."""
    common = excerpts[0].file if len({each.file for each in excerpts}) == 1 else None
    spans = dict.fromkeys(
        f"{line}{'' if line == last_line else f'–{last_line}'}{f' of {file}' if file and not common else ''}"
        for line, last_line, _, file in excerpts
    )
    is_one = len(spans) == 1 and excerpts[0].line == excerpts[0].last_line
    return f"{'line' if is_one else 'lines'} {listed(spans)}{f' of {common}' if common else ''}"


def excerpt_at(listing: Listing, place: "Location", replacements: Iterable[tuple["Location", str]] = ()) -> Excerpt:
    """The text as the user wrote it, with the given stretches of it replaced."""
    begin, end = place
    (name, first), last = listing.place(begin.line), listing.place(end.line).line
    lines = listing.file_at(begin.line).text.encode().split(b"\n")[first - 1 : last]

    def offset(position: "Position") -> int:
        return sum(len(line) + 1 for line in lines[: position.line - begin.line]) + position.column - 1

    text = b"\n".join(lines)[: offset(end)]
    for location, value in sorted(set(replacements), reverse=True):
        if location.begin.filename == begin.filename:
            text = text[: offset(location.begin)] + value.encode() + text[offset(location.end) :]
    file = None if name == listing.files[0].name else name
    return Excerpt(first, last, text[offset(begin) :].decode(errors="replace"), file)
