"""A piece of the user's program."""

from typing import NamedTuple


class Excerpt(NamedTuple):
    """`file` is set only if the piece comes from a file that the program includes."""

    line: int
    last_line: int
    text: str
    file: str | None = None

    @property
    def place(self) -> str:
        lines = f"line {self.line}" if self.line == self.last_line else f"lines {self.line}–{self.last_line}"
        return f"{lines} of {self.file}" if self.file else lines
