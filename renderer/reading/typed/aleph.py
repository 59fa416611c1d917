"""Reads Aleph sequential files, where a line looks like `000000001 24510 L $$aTides.`

Each line has a system number, a tag, two indicators, a script code and the field's text.
"""

import re
from collections.abc import Iterator

from renderer.reading.builder import RecordBuilder, is_control
from renderer.reading.raw_record import RawRecord
from renderer.reading.source import Source
from renderer.reading.typed.lines import (
    InputLine,
    is_next_line,
    lines_of,
    numbered_lines,
    raw_records_from_lines,
    warn_of_stray_lines,
    with_plain_spaces,
)

_SYSTEM_NUMBER = re.compile(rb"\s{0,40}([0-9]{9})(?:\s|\xc2?\xa0)")
_LINE = re.compile(r" *([0-9]{9}) ([0-9A-Za-z]{3})(.{0,2}?) +[A-Z](?: (.*)|$)")


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Yield one raw record for each run of lines with the same system number."""
    return raw_records_from_lines(source, "aleph", _with_record_starts(lines_of(source)))


def _with_record_starts(lines: Iterator[InputLine]) -> Iterator[InputLine]:
    """Set `starts_record` on each line where the system number changes."""
    current = b""
    for line in lines:
        found = _SYSTEM_NUMBER.match(line.data)
        system_number = found[1] if found else current
        yield line._replace(starts_record=system_number != current)
        current = system_number


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Parse one Aleph record's lines into the builder."""
    fields: list[tuple[int, str, str, list[str]]] = []  # line number, tag, indicators, and lines of text
    strays = []
    for number, line in numbered_lines(raw_record, builder):
        if found := _LINE.match(with_plain_spaces(line)):
            if not fields:
                builder.place = builder.place._replace(id=found[1])
            fields.append((number, found[2], found[3].ljust(2), [found[4] or ""]))
        elif fields and is_next_line(fields[-1][0], fields[-1][3], number) and not line[:9].isdigit():
            builder.line = number
            builder.warn(
                "wrapped", "a line without a system number was joined to the field above", fields[-1][1]
            )
            fields[-1][3].append(line.strip())
        else:
            strays.append((number, line))
    warn_of_stray_lines(strays, fields[0][0] if fields else 0, builder)
    for builder.line, tag, indicators, parts in fields:
        _add_field(tag, indicators, " ".join(parts), builder)


def _add_field(tag: str, indicators: str, text: str, builder: RecordBuilder) -> None:
    """Add one Aleph field to the builder. Aleph writes ^ for a blank in control fields and in 010."""
    if tag == "LDR":
        builder.set_leader(text)
    elif is_control(tag):
        builder.add_control(tag, text.replace("^", " "))
    elif tag != "FMT":  # Aleph's FMT field only repeats what the leader says
        if tag == "DEL":
            builder.warn("marked-deleted", "the record is marked as deleted in Aleph", tag)
        if tag == "010":
            text = text.replace("^", " ")
        # "$$" is the delimiter. In a run of three, as in "US$$$b", the first dollar sign is data.
        builder.add_delimited(tag, indicators + re.sub(r"\$\$(?!\$)", "\x1f", text))
