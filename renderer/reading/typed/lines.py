"""What the formats with one field to a line have in common."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder, quoted
from renderer.reading.encodings.charsets import text_of
from renderer.reading.raw_record import (
    MAX_BYTES,
    MAX_FIELDS,
    MAX_SKIPPED,
    TOO_LARGE,
    TOO_MANY_FIELDS,
    RawRecord,
    endless,
    no_record,
)
from renderer.reading.source import Source

# Spaces that word processors and web pages put in, and the mark that ends a DOS file.
_SPACES = str.maketrans(dict.fromkeys("\t\x0b\x0c\xa0\u2002\u2003\u2007\u2009\u202f", " ") | {"\ufeff": ""})
_BLANK = b" \t\n\x0b\x0c\x1a\0\xa0\xc2"
# A rule between records, or the fence of a Markdown code block.
_RULE = re.compile(rb" {0,40}(?:```\w{0,20}|[-=_*~]{3,200}) {0,40}")
_COLOUR = re.compile(rb"\x1b\[[0-9;]{0,20}m")
_MAX_LINES = 25 * MAX_FIELDS  # room for fields that are wrapped
_LINE_COST = 100  # bytes that a blank line counts for, so that millions of them are refused quickly


class Line(NamedTuple):
    number: int
    data: bytes
    after_blank: bool = False
    starts_record: bool = False


def spaced(text: str) -> str:
    """Return text with a plain space for each tab or special space."""
    return text.translate(_SPACES)


def line_frames(source: Source, format: str, marked: Iterable[Line], hint: str = "") -> Iterator[RawRecord]:
    """Group lines into frames. Whatever is above the first record goes into the first frame."""
    lines: list[bytes] = []
    place = Place(source.name, 1, line=1)
    records = size = count = last = 0

    def frame() -> RawRecord:
        if size > MAX_BYTES:
            return no_record(place, "limit", TOO_LARGE)
        return RawRecord(format, b"\n".join(lines), place, source.encoding, hint)

    for number, line, _, starts_record in marked:
        if starts_record:
            records += 1
            if records > 1:
                yield frame()
                lines, size, count = [], 0, 0
        if not count:
            place, last = Place(source.name, max(records, 1), line=number), number - 1
        size += len(line) + number - last
        count += 1
        if size <= MAX_BYTES:
            lines.append(b"\n" * (number - last - 1) + line)
        elif size > MAX_SKIPPED:
            raise endless(place)
        if count > _MAX_LINES:
            raise InputError(f"{place}: {TOO_MANY_FIELDS}; reading stopped")
        last = number
    if records:
        yield frame()


def lines_of(source: Source) -> Iterator[Line]:
    return _lines(source.chunks, source.name)


def lines_in(head: bytes) -> Iterator[Line]:
    return _lines([head], "")


def _lines(chunks: Iterable[bytes], name: str) -> Iterator[Line]:
    """Yield the lines that are not blank. One over the limit is cut just past it."""
    number = 1
    idle = last = 0
    partial = bytearray()
    for chunk in chunks:
        idle += len(chunk)
        if idle > MAX_SKIPPED:
            raise endless(Place(name, line=number))
        first, ended, rest = chunk.partition(b"\n")
        partial += first[: max(0, MAX_BYTES + 1 - len(partial))]
        if not ended:
            continue
        whole, _, tail = (bytes(partial) + ended + rest).rpartition(b"\n")
        partial = bytearray(tail)
        if whole.strip(_BLANK):
            for at, line in enumerate(whole.split(b"\n"), number):
                if line.strip(_BLANK) and not _RULE.fullmatch(line):
                    yield Line(at, _undecorated(line), at > last + 1)
                    idle, last = 0, at
                else:
                    idle += _LINE_COST
        number += whole.count(b"\n") + 1
    if partial.strip(_BLANK) and not _RULE.fullmatch(partial):
        yield Line(number, _undecorated(bytes(partial).rstrip(b"\x1a\0")), number > last + 1)


def _undecorated(line: bytes) -> bytes:
    """Drop the byte-order mark of a file that was appended, and the colours of a line from a terminal."""
    return _COLOUR.sub(b"", line) if line.startswith(b"\x1b[") else line.removeprefix(codecs.BOM_UTF8)


def numbered_lines(frame: RawRecord, builder: RecordBuilder) -> list[tuple[int, str]]:
    """Return a frame's lines as text, with their numbers in the input; none is blank."""
    lines = text_of(frame, builder).split("\n")
    return [(number, line) for number, line in enumerate(lines, frame.place.line or 1) if line.strip()]


def pass_over(lines: list[tuple[int, str]], first_field: int, builder: RecordBuilder) -> None:
    """Warn of lines that belong to no field, unless they are only a title above the first record."""
    title = [line for line in lines if line[0] < first_field] if builder.place.number == 1 else []
    if len(title) <= 3 and not any(mark in text for _, text in title for mark in "‡ǂ$|"):
        lines = lines[len(title) :]
    if lines:
        builder.line, text = lines[0]
        more = f", like {len(lines) - 1} more" if len(lines) > 1 else ""
        builder.warn("stray-text", f"{quoted(text)} is not a field and was left out{more}")


def roughly(data: bytes) -> str:
    """Decode well enough to see tags and delimiters."""
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError as error:
        cut_short = error.end == len(data) and error.start > 1000
        text = data.decode("utf-8" if cut_short else "cp1252", "replace")
    return plain(text)


def plain(text: str) -> str:
    """Return typed text with plain spaces, and with a delimiter that is not itself taken for a space."""
    return spaced(text).replace("\x1f", "‡")
