"""Defines the raw record, which is one record's bytes before they are parsed, and the limits on its size."""

from typing import Literal, NamedTuple

from renderer.messages import InputError, Message, Place

MAX_BYTES = 5 * 1024 * 1024
MAX_FIELDS = 20_000
MAX_DEPTH = 100
# How many bytes to search for the next record. Without a limit, a small gzip file that unpacks to
# gigabytes of padding would stall the run.
MAX_SKIPPED = 100 * 1024 * 1024

TOO_LARGE = "the record is larger than the limit of 5 MB"
TOO_MANY_FIELDS = f"the record has more than the limit of {MAX_FIELDS:,} fields"
TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"


class RawRecord(NamedTuple):
    """A record that has been cut from its input but not parsed."""

    format: str
    data: bytes
    place: Place
    encoding: str | None = None
    """The encoding that the user named."""
    hint: str = ""
    """What the file says about all its records: the encoding that XML declares, or a typed file's
    delimiter.
    """
    message: Message | None = None
    """A problem met while cutting the record out. Unless it is a warning, there is no record to parse."""
    usual_encoding: str = ""
    """The encoding of the neighbouring records, used if this record's bytes could be MARC-8 or Latin-1."""


class Unreadable(Exception):
    """Raised by a parser that cannot read one record. Reading goes on with the next record."""

    def __init__(self, kind: str, text: str, tag: str | None = None, line: int | None = None) -> None:
        super().__init__(text)
        self.kind, self.text, self.tag, self.line = kind, text, tag, line


def no_record(
    place: Place, kind: str, text: str, severity: Literal["error", "notice"] = "error"
) -> RawRecord:
    """Return an empty raw record that carries the message saying why there is no record at this place."""
    return RawRecord("", b"", place, message=Message(severity, kind, text, place))


def endless(place: Place) -> InputError:
    """Return the error for an input in which 100 MB have gone by without another record."""
    return InputError(f"{place}: no further record in 100 MB, and the limit for one is 5 MB; reading stopped")
