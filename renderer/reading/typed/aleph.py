"""Aleph sequential: a system number, a tag, indicators and a script code before each field."""

import re
from collections.abc import Iterator

from renderer.reading.builder import RecordBuilder, is_control
from renderer.reading.raw_record import RawRecord
from renderer.reading.source import Source
from renderer.reading.typed.lines import Line, line_frames, lines_of, numbered_lines, pass_over, spaced

_SYSTEM_NUMBER = re.compile(rb"\s{0,40}([0-9]{9})(?:\s|\xc2?\xa0)")
_LINE = re.compile(r" *([0-9]{9}) ([0-9A-Za-z]{3})(.{0,2}?) +[A-Z](?: (.*)|$)")


def frames(source: Source) -> Iterator[RawRecord]:
    """Yield each run of lines with the same system number."""
    return line_frames(source, "aleph", _marked(lines_of(source)))


def _marked(lines: Iterator[Line]) -> Iterator[Line]:
    current = b""
    for line in lines:
        number = found[1] if (found := _SYSTEM_NUMBER.match(line.data)) else current
        yield line._replace(starts_record=number != current)
        current = number


def read(frame: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one record's lines."""
    fields: list[tuple[int, str, str, list[str]]] = []
    strays = []
    for number, line in numbered_lines(frame, builder):
        if found := _LINE.match(spaced(line)):
            builder.place = builder.place if fields else builder.place._replace(id=found[1])
            fields.append((number, found[2], found[3].ljust(2), [found[4] or ""]))
        elif fields and fields[-1][0] + len(fields[-1][3]) == number and not line[:9].isdigit():
            builder.line = number
            builder.warn(
                "wrapped", "a line without a system number was joined to the field above", fields[-1][1]
            )
            fields[-1][3].append(line.strip())
        else:
            strays.append((number, line))
    pass_over(strays, fields[0][0] if fields else 0, builder)
    for builder.line, tag, indicators, parts in fields:
        _add(tag, indicators, " ".join(parts), builder)


def _add(tag: str, indicators: str, text: str, builder: RecordBuilder) -> None:
    if tag == "LDR":
        builder.set_leader(text)
    elif is_control(tag):
        builder.add_control(tag, text.replace("^", " "))
    elif tag != "FMT":  # it only repeats the leader
        if tag == "DEL":
            builder.warn("marked-deleted", "the record is marked as deleted in Aleph", tag)
        if tag == "010":
            text = text.replace("^", " ")
        # In "$$c$$$5" or "US$$$b" the dollar sign that is data comes first.
        builder.add_delimited(tag, indicators + re.sub(r"\$\$(?!\$)", "\x1f", text))
