"""The one place where a file's bytes become text."""

import codecs
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_FILE_BYTES

STANDARD_INPUT = "standard input"

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVE_MARKS = (b"PK\x03\x04", b"\x1f\x8b", b"BZh9", b"\xfd7zXZ")
_DOS_END_OF_FILE = "\x1a"
_CODE_FENCE = r"(?m)^```.*"  # around text that was copied from Markdown


@dataclass(frozen=True)
class InputFile:
    """Only a file with a `path`, from the user's own disk, may lead to other files."""

    name: str
    data: bytes
    path: Path | None = None

    @classmethod
    def at(cls, path: str | Path) -> "InputFile":
        """The path `-` is standard input."""
        if str(path) == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("Nothing is piped in. Put a command and | in front, or name a file.", STANDARD_INPUT)
            return cls(STANDARD_INPUT, sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
        try:
            with open(path, "rb") as stream:
                return cls(str(path), stream.read(MAX_FILE_BYTES + 1), Path(path))
        except OSError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.", str(path)) from None

    def text(self, notes: list[str] | None = None) -> str:
        """The content with plain line ends. If the character set had to be guessed, `notes` is told."""
        if len(self.data) > MAX_FILE_BYTES:
            raise InputError(f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.", self.name)
        if self.data.startswith(_ARCHIVE_MARKS):
            raise InputError("This is a compressed archive. Unpack it and open the files inside.", self.name)
        charset = _charset(self.data)
        try:
            text = self.data.decode(charset)
        except UnicodeDecodeError:
            if charset != "utf-8":
                raise InputError(f"The file begins as {charset.upper()} text but is damaged.", self.name) from None
            text = self.data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
            if notes is not None:
                notes.append(f"{self.name} is not UTF-8 and was read as Windows-1252. Check any accented names.")
        if "\0" in text:
            raise InputError("This is not a text file: it holds a NUL character.", self.name)
        text = re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE))
        return re.sub(_CODE_FENCE, "", text) if text.lstrip().startswith("```") else text


def _charset(data: bytes) -> str:
    for mark, charset in _MARKS:
        if data.startswith(mark):
            return charset
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    head = data[:200]
    for charset, halves in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if halves.count(0) > len(halves) / 2:
            return charset
    return "utf-8"
