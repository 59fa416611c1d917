"""Reads MarcEdit and MARCMaker text, where a line looks like `=245  10$aTides.`"""

import re
from collections.abc import Iterable, Iterator

from renderer.reading.builder import RecordBuilder, is_control
from renderer.reading.encodings.mnemonics import expanded, unknown_in
from renderer.reading.raw_record import RawRecord
from renderer.reading.source import Source
from renderer.reading.typed.layouts import LINE_BREAK, PasteLayout, apply_layouts
from renderer.reading.typed.lines import (
    InputLine,
    is_next_line,
    lines_of,
    numbered_lines,
    raw_records_from_lines,
    warn_of_stray_lines,
    with_plain_spaces,
)

_TAG = re.compile(rb"(?:\s|\xc2?\xa0){0,40}=([0-9A-Z]{3})")
_LINE = re.compile(r" *=([0-9A-Z]{3})(?: {1,2}|$|(?=[0-9\\]{2}\$))(.*)")
# A line that was meant as a field, but has a wrong tag or lacks its equals sign.
_MISTYPED = re.compile(r" *(?:=\w{1,4} |[0-9]{3}  [0-9\\]{2}\$)")
_LAYOUTS = [PasteLayout(rb"(?:%s)(?==[0-9A-Z]{3})" % LINE_BREAK, b"\n")]
_LEADERS = (b"LDR", b"000")


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Cut a MarcEdit file into raw records."""
    return raw_records_from_lines(
        source, "mrk", _with_record_starts(apply_layouts(lines_of(source), _LAYOUTS, source.head))
    )


def _with_record_starts(lines: Iterable[InputLine]) -> Iterator[InputLine]:
    """Set `starts_record` on the first line of each record.

    A leader starts a record, unless it directly follows that record's control fields. A blank line ends a
    record that has no leader. In a record with a leader, a blank line does so only if a second 001, 008, 100
    or 245 comes next.
    """
    seen_tags: set[bytes] = set()
    after_blank = False
    for line in lines:
        after_blank |= line.after_blank
        starts = False
        if found := _TAG.match(line.data):
            tag = b"LDR" if found[1] in _LEADERS else found[1]
            if tag == b"LDR":
                starts = after_blank or not seen_tags or max(seen_tags) >= b"010"
            elif b"LDR" in seen_tags:
                starts = after_blank and tag in seen_tags and tag in (b"001", b"008", b"100", b"245")
            else:
                starts = after_blank or not seen_tags
            if starts:
                seen_tags.clear()
            seen_tags.add(tag)
            after_blank = False
        yield line._replace(starts_record=starts)


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Parse one MarcEdit record's lines into the builder."""
    fields: list[tuple[int, str, list[str]]] = []  # line number, tag, and lines of text
    strays = []
    for number, line in numbered_lines(raw_record, builder):
        if found := _LINE.match(with_plain_spaces(line)):
            fields.append((number, found[1], [found[2]]))
        elif fields and is_next_line(fields[-1][0], fields[-1][2], number) and not _MISTYPED.match(line):
            fields[-1][2].append(line.strip())
        else:
            strays.append((number, line))
    warn_of_stray_lines(strays, fields[0][0] if fields else 0, builder)
    builder.needs_leader = False
    for builder.line, tag, parts in fields:
        text = " ".join([parts[0].rstrip(), *parts[1:]]) if parts[1:] else parts[0]
        if unknown := unknown_in(text):
            builder.warn("mnemonic", f"{unknown} is not a known mnemonic, so it prints unchanged", tag)
        if tag.encode() in _LEADERS:
            builder.set_leader(text)
        elif is_control(tag):
            builder.add_control(tag, expanded(text.rstrip().replace("\\", " ")))
        else:
            _add_data_field(tag, text, builder)


def _add_data_field(tag: str, text: str, builder: RecordBuilder) -> None:
    """Split a field's text at each dollar sign, expand mnemonics such as {dollar}, and add the field."""
    start, *pieces = text.split("$")
    if len(start) > 2 and len(start.strip()) == 2:
        start = start.strip()
    # A backslash stands for a blank only in a control number (010 or $w). Elsewhere, as in $8, it is data.
    pieces = [piece.replace("\\", " ") if tag == "010" or piece[:1] == "w" else piece for piece in pieces]
    subfields = [piece[:1] + expanded(piece[1:]) for piece in pieces]
    builder.add_delimited(tag, "\x1f".join([expanded(start), *subfields]))
