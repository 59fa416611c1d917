"""The way in: from a stream to the framer of its format, and from a frame to its parser."""

from collections.abc import Container, Iterator
from functools import cache
from importlib import import_module
from typing import BinaryIO, Protocol, cast

from renderer.messages import InputError, Message
from renderer.reading.builder import RecordBuilder
from renderer.reading.detection import format_of
from renderer.reading.encodings.charsets import encoding_named
from renderer.reading.frame import Frame, Unreadable
from renderer.reading.record import SourcedRecord
from renderer.reading.source import Source

_MODULES = {
    "iso2709": "exchange.iso2709",
    "marcxml": "structured.marcxml",
    "json": "structured.marcjson",
    "mrk": "typed.mrk",
    "aleph": "typed.aleph",
    "typed": "typed.pasted",
}
FORMATS: tuple[str, ...] = tuple(_MODULES)


class _Format(Protocol):
    def frames(self, source: Source) -> Iterator[Frame]: ...

    def read(self, frame: Frame, builder: RecordBuilder) -> None: ...


@cache
def _module(format: str) -> _Format:
    return cast(_Format, import_module(f"renderer.reading.{_MODULES[format]}"))


def frames(
    stream: BinaryIO, name: str, format: str | None = None, encoding: str | None = None
) -> Iterator[Frame]:
    """Cut a file or a pipe into records, telling compression, encoding and format by content.

    Raises InputError, at the start or midway, for a fault that is not confined to one record.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
    source = Source(stream, name, encoding_named(encoding) if encoding else None)
    found = False
    try:
        format = format_of(source, format)
        if format != "iso2709":
            source.read_as_text()
        for frame in _module(format).frames(source):
            found = True
            yield frame
    except InputError:
        if source.fault is None:
            raise
    # A stream that broke is the cause of whatever else looked wrong.
    if source.fault:
        raise source.fault
    if not found:
        raise InputError(f"{name}: read as {format}, the input holds no MARC records")


def parse(
    frame: Frame, wanted: Container[str] | None = None, with_holdings: bool = False
) -> tuple[SourcedRecord | None, list[Message]]:
    """Return a frame's record and warnings, or None and the reason why there is no record.

    A caller that needs only the `wanted` tags may get the other fields without their subfields, and sooner.
    A holdings record is returned only `with_holdings`.
    """
    builder = RecordBuilder(frame.place)
    builder.wanted = wanted
    if frame.message:
        if frame.message.severity != "warning":
            return None, [frame.message]
        builder.warn(frame.message.kind, frame.message.text)
    try:
        _module(frame.format).read(frame, builder)
        return builder.finish(with_holdings)
    except Unreadable as fault:
        return None, [builder.refusal(fault)]
