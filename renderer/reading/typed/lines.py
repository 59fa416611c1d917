"""Splits an input into lines, and groups them into raw records, for formats with a field to a line."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder, quoted
from renderer.reading.encodings.charsets import decode_utf8_or_windows, text_of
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

# Spaces that word processors and web pages put in, and the byte-order mark.
_SPACES = str.maketrans(dict.fromkeys("\t\x0b\x0c\xa0\u2002\u2003\u2007\u2009\u202f", " ") | {"\ufeff": ""})
# The bytes of a blank line. 0x1A ends a DOS file, and 0xC2 0xA0 is a no-break space.
_BLANK = b" \t\n\x0b\x0c\x1a\0\xa0\xc2"
# A row of dashes between records, or the fence of a Markdown code block.
_RULE = re.compile(rb" {0,40}(?:```\w{0,20}|[-=_*~]{3,200}) {0,40}")
_COLOUR = re.compile(rb"\x1b\[[0-9;]{0,20}m")
_MAX_LINES = 25 * MAX_FIELDS  # room for fields that are wrapped
_LINE_COST = 100  # bytes that a blank line counts for, so that millions of them are refused quickly


class InputLine(NamedTuple):
    """One line of the input that is not blank. It is still bytes, and has no line ending."""

    number: int
    data: bytes
    after_blank: bool = False  # a blank line, or a row of dashes, is above this line
    starts_record: bool = False


def with_plain_spaces(text: str) -> str:
    """Return text with a plain space for each tab or special space."""
    return text.translate(_SPACES)


def raw_records_from_lines(
    source: Source, format: str, lines: Iterable[InputLine], hint: str = ""
) -> Iterator[RawRecord]:
    """Group lines into raw records, beginning a new record at each line that has `starts_record`.

    Any lines above the first record go into the first raw record. Blank lines are put back, so that messages
    can give the right line numbers. Each raw record carries `format`, such as "mrk", and `hint`, which for
    typed text is the file's subfield delimiter.
    """
    record_lines: list[bytes] = []
    place = Place(source.name, 1, line=1)
    record_count = size = line_count = last_number = 0

    def current_record() -> RawRecord:
        """Return the lines gathered so far as a raw record, or an error if they exceed the size limit."""
        if size > MAX_BYTES:
            return no_record(place, "limit", TOO_LARGE)
        return RawRecord(format, b"\n".join(record_lines), place, source.encoding, hint)

    for number, line, _, starts_record in lines:
        if starts_record:
            record_count += 1
            if record_count > 1:
                yield current_record()
                record_lines, size, line_count = [], 0, 0
        if not line_count:
            place = Place(source.name, max(record_count, 1), line=number)
            last_number = number - 1
        size += len(line) + number - last_number
        line_count += 1
        if size <= MAX_BYTES:
            record_lines.append(b"\n" * (number - last_number - 1) + line)
        elif size > MAX_SKIPPED:
            raise endless(place)
        if line_count > _MAX_LINES:
            raise InputError(f"{place}: {TOO_MANY_FIELDS}; reading stopped")
        last_number = number
    if record_count:
        yield current_record()


def is_next_line(field_start: int, field_lines: list[str], number: int) -> bool:
    """Is line `number` directly below a field that starts at line `field_start` and has `field_lines`?"""
    return field_start + len(field_lines) == number


def lines_of(source: Source) -> Iterator[InputLine]:
    """Yield the lines of a whole input that are not blank."""
    return _nonblank_lines(source.chunks, source.name)


def lines_in(head: bytes) -> Iterator[InputLine]:
    """Yield the lines of an input's beginning that are not blank."""
    return _nonblank_lines([head], "")


def _nonblank_lines(chunks: Iterable[bytes], name: str) -> Iterator[InputLine]:
    """Split chunks of bytes into lines, skipping blank lines and rows of dashes.

    A line longer than a record's limit is cut just past the limit, so that its record is refused.
    """
    number = 1
    skipped_bytes = last = 0
    partial = bytearray()
    for chunk in chunks:
        skipped_bytes += len(chunk)
        if skipped_bytes > MAX_SKIPPED:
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
                    yield InputLine(at, _undecorated(line), at > last + 1)
                    skipped_bytes, last = 0, at
                else:
                    skipped_bytes += _LINE_COST
        number += whole.count(b"\n") + 1
    if partial.strip(_BLANK) and not _RULE.fullmatch(partial):
        yield InputLine(number, _undecorated(bytes(partial).rstrip(b"\x1a\0")), number > last + 1)


def _undecorated(line: bytes) -> bytes:
    """Drop the byte-order mark of a file that was appended, and the colours of a line from a terminal."""
    return _COLOUR.sub(b"", line) if line.startswith(b"\x1b[") else line.removeprefix(codecs.BOM_UTF8)


def numbered_lines(raw_record: RawRecord, builder: RecordBuilder) -> list[tuple[int, str]]:
    """Decode a raw record, and return each line that is not blank with its line number in the input."""
    lines = text_of(raw_record, builder).split("\n")
    return [(number, line) for number, line in enumerate(lines, raw_record.place.line or 1) if line.strip()]


def warn_of_stray_lines(lines: list[tuple[int, str]], first_field: int, builder: RecordBuilder) -> None:
    """Warn of lines that belong to no field.

    Up to three lines above the first record are taken for the file's title, and get no warning unless they
    contain a delimiter. `first_field` is the line number of the record's first field.
    """
    title = [line for line in lines if line[0] < first_field] if builder.place.number == 1 else []
    if len(title) <= 3 and not any(delimiter in text for _, text in title for delimiter in "‡ǂ$|"):
        lines = lines[len(title) :]
    if lines:
        builder.line, text = lines[0]
        more = f", like {len(lines) - 1} more" if len(lines) > 1 else ""
        builder.warn("stray-text", f"{quoted(text)} is not a field and was left out{more}")


def roughly(data: bytes) -> str:
    """Decode a line well enough to see its tags and delimiters, before the record's encoding is known."""
    return normalized_line(decode_utf8_or_windows(data))


def normalized_line(text: str) -> str:
    """Replace special spaces with plain ones, and the delimiter U+001F with a double dagger.

    Python counts U+001F as white space, so `strip` would otherwise remove it.
    """
    return with_plain_spaces(text).replace("\x1f", "‡")
