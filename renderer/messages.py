"""Defines errors, warnings and cataloguing problems, and the place in the input that each one names."""

import re
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# The kinds of warning that never fail a strict build, because an earlier release did not give them.
_ADVICE = {
    "name-read-as",
    "cell-read-as",
    "cell-left-out",
    "shared-barcode",
    "other-sheet",
    "kept-file",
    "no-call-number-rule",
    "mnemonic",
    "notation",
    "run-on",
    "unused-template",
}


def printable(text: str) -> str:
    """Return text on one line, with each character that could control a terminal written as an escape."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


class RendererError(Exception):
    """Something the user can put right. The message is one line that names the place and the cause."""

    def __str__(self) -> str:
        return printable(super().__str__())


class InputError(RendererError):
    """A file or a record cannot be read, or is not a bibliographic record."""


class Place(NamedTuple):
    """Where a record is in its input: the file's name, the record's number and 001, and its line or byte."""

    source: str = ""
    number: int | None = None
    id: str | None = None
    line: int | None = None
    offset: int | None = None

    def __str__(self) -> str:
        parts = [self.source] if self.source else []
        if self.number is not None or self.id:
            record = "record" if self.number is None else f"record {self.number}"
            parts.append(f"{record} (001 {self.id[:60]})" if self.id else record)
        if self.line is not None:
            parts.append(f"line {self.line}")
        elif self.offset is not None:
            parts.append(f"byte {self.offset}")
        return printable(", ".join(parts))


class RowPlace(Place):
    """A place in a spreadsheet. Its `line` is the row, which is the only number that a user needs."""

    __slots__ = ()

    def __str__(self) -> str:
        row = f"row {self.line}"
        return printable(f"{self.source}, {row}" if self.source else row)


class Message(NamedTuple):
    """An error, a warning or a notice about the input.

    An error means that a record or file could not be used. A warning means that the record prints but should
    be looked at. A notice means that nothing is wrong. `kind` is a short fixed name for the cause, such as
    "encoding", and is used to group repeated messages.
    """

    severity: Literal["error", "warning", "notice"]
    kind: str
    text: str
    place: Place = Place()
    tag: str | None = None

    @property
    def is_advice(self) -> bool:
        """Whether this is a warning that never fails a strict build, because an earlier release did not give
        it.
        """
        return self.kind in _ADVICE

    def __str__(self) -> str:
        place = self.place
        if isinstance(place, RowPlace) and self.text.startswith("row "):  # the row is not given twice
            place = Place(place.source)
        where = ", ".join(filter(None, [str(place), self.tag and f"field {self.tag}"]))
        return printable(f"{where}: {self.text}" if where else self.text)


class _ProblemFields(NamedTuple):
    """The four members of a Problem that make up its tuple."""

    kind: str
    tag: str
    text: str
    place: Place = Place()


class Problem(_ProblemFields):
    """A cataloguing mistake. `text` says what is wrong, what prints, and how to correct it.

    Programs unpack and compare it as four fields, so the attributes below are no part of the tuple.
    """

    severity = "error"  # "error" if the mistake changes what prints or files, and otherwise "advice"
    fails_builds = True  # False if an earlier release did not report this mistake

    def __new__(
        cls,
        kind: str,
        tag: str,
        text: str,
        place: Place = Place(),  # noqa: B008
        *,
        severity: str = "error",
        fails_builds: bool = True,
    ) -> "Problem":
        problem = super().__new__(cls, kind, tag, text, place)
        problem.severity, problem.fails_builds = severity, fails_builds
        return problem

    def _replace(self, /, **changes: Any) -> "Problem":
        """Return a copy with some values changed. Unlike a plain tuple's, it keeps `severity` and
        `fails_builds`.
        """
        return type(self)(**self._asdict() | vars(self) | changes)

    __replace__ = _replace

    def __str__(self) -> str:
        text = f"{self.severity}: {self.text} [{self.kind}]"
        return str(Message("warning", self.kind, text, self.place, self.tag))


Report = Callable[[Message], None]


def without_repeats(report: Report) -> Report:
    """Wrap a report function, so that it gets "odd-codes" once for each file and "unread-copies" once for
    each tag.

    All other messages are passed on.
    """
    seen: set[tuple[str, str | None]] = set()

    def report_unless_repeated(message: Message) -> None:
        subject = message.place.source if message.kind == "odd-codes" else message.tag
        key = message.kind, subject
        if key not in seen:
            report(message)
        if message.kind in ("odd-codes", "unread-copies"):
            seen.add(key)

    return report_unless_repeated
