"""Collects clingo's messages, each once and at its place in the user's files."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

import clingo

from mapfviz.model.errors import InputError
from mapfviz.model.terms import split_term
from mapfviz.model.words import listed
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.result import Remark

ALL_MESSAGES = 2**31 - 1  # by default clingo falls silent after 20, repeats included
_PLACE = r"<(?:string|block)>:(\d+):[\d:-]+: "
_MESSAGE = re.compile(rf"{_PLACE}(?:error|warning|info): (.*)", re.DOTALL)
_NOTE = re.compile(rf"^{_PLACE}note:", re.MULTILINE)
_UNSAFE = re.compile(r"note: '(\S+)' is unsafe")
_LONGEST = 2000


def _plain_words(text: str) -> str:
    """clingo quotes an unsafe rule in its internal form, which the user never wrote."""
    text = re.sub(r"#(?:Anon\d*|[PX]\d+)", "_", text)
    if not text.startswith("unsafe variables"):
        return text
    unsafe = dict.fromkeys(_UNSAFE.findall(text))
    names = [name for name in unsafe if not name.startswith("#")] or ["a variable"]
    return f"unsafe variables: {listed(names)} {'are' if names[1:] else 'is'} bound by no positive atom in the body."


class Log:
    """clingo's logger for the program in `listing`. It turns a failure into an InputError with the line.

    `derived_later` are predicates that an early step of an incremental program lacks, which is worth no warning.
    """

    def __init__(self, listing: Listing | None = None, derived_later: Collection[tuple[str, int]] = ()) -> None:
        self._derived_later = derived_later
        self.source = listing.files[0].name if listing else "program"
        self._listing = listing
        self._messages: dict[str, bool] = {}

    def __call__(self, code: clingo.MessageCode, message: str) -> None:
        if code == clingo.MessageCode.AtomUndefined and self._derived_later:
            name, arguments = split_term(message.strip().rpartition("\n")[2].strip())
            if (name, len(arguments)) in self._derived_later:
                return
        self._messages[message] = code == clingo.MessageCode.RuntimeError

    @property
    def remarks(self) -> list[Remark]:
        remarks = (self._remark(text, is_error=error) for text, error in self._messages.items())
        return list({(remark, remark.file): remark for remark in remarks}.values())

    def _remark(self, message: str, *, is_error: bool) -> Remark:
        remark = Remark("error" if is_error else "warning", None, message.strip()[:_LONGEST])
        if not (self._listing and (match := _MESSAGE.match(message.strip()))):
            return remark
        file, line = self._listing.place(int(match[1]))
        text = _plain_words(_NOTE.sub("note:", match[2]))[:_LONGEST]
        return remark._replace(line=line, text=text).in_file(None if file == self.source else file)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except RuntimeError as failure:
            errors = [remark for remark in self.remarks if remark.severity == "error"]
            first = errors[0] if errors else self._remark(str(failure), is_error=True)
            raise InputError(first.text, first.file or self.source, first.line) from None
