"""MarcEdit and MARCMaker text: `=245  10$aTitle`."""

import re
from collections.abc import Iterable, Iterator

from renderer.reading.builder import RecordBuilder, is_control
from renderer.reading.encodings.mnemonics import expanded, unknown_in
from renderer.reading.raw_record import RawRecord
from renderer.reading.source import Source
from renderer.reading.typed.layouts import LINE_BREAK, Layout, rewritten
from renderer.reading.typed.lines import Line, line_frames, lines_of, numbered_lines, pass_over, spaced

_TAG = re.compile(rb"(?:\s|\xc2?\xa0){0,40}=([0-9A-Z]{3})")
_LINE = re.compile(r" *=([0-9A-Z]{3})(?: {1,2}|$|(?=[0-9\\]{2}\$))(.*)")
_MISTYPED = re.compile(r" *(?:=\w{1,4} |[0-9]{3}  [0-9\\]{2}\$)")
_LAYOUTS = [Layout(rb"(?:%s)(?==[0-9A-Z]{3})" % LINE_BREAK, b"\n")]
_LEADERS = (b"LDR", b"000")


def frames(source: Source) -> Iterator[RawRecord]:
    return line_frames(source, "mrk", _marked(rewritten(lines_of(source), _LAYOUTS, source.head)))


def _marked(lines: Iterable[Line]) -> Iterator[Line]:
    """Start a record at each leader and, where records have none, after each blank line."""
    seen: set[bytes] = set()
    gap = False
    for line in lines:
        gap |= line.after_blank
        starts = False
        if found := _TAG.match(line.data):
            tag = b"LDR" if found[1] in _LEADERS else found[1]
            if tag == b"LDR":
                starts = gap or not seen or max(seen) >= b"010"
            elif b"LDR" in seen:
                starts = gap and tag in seen and tag in (b"001", b"008", b"100", b"245")
            else:
                starts = gap or not seen
            if starts:
                seen.clear()
            seen.add(tag)
            gap = False
        yield line._replace(starts_record=starts)


def read(frame: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one record's lines."""
    fields: list[tuple[int, str, list[str]]] = []
    strays = []
    for number, line in numbered_lines(frame, builder):
        if found := _LINE.match(spaced(line)):
            fields.append((number, found[1], [found[2]]))
        elif fields and fields[-1][0] + len(fields[-1][2]) == number and not _MISTYPED.match(line):
            fields[-1][2].append(line.strip())
        else:
            strays.append((number, line))
    pass_over(strays, fields[0][0] if fields else 0, builder)
    builder.needs_leader = False
    for builder.line, tag, parts in fields:
        text = " ".join([parts[0].rstrip(), *parts[1:]]) if parts[1:] else parts[0]
        if unknown := unknown_in(text):
            builder.warn("mnemonic", f"{unknown} is no mnemonic that we know, so it prints as it stands", tag)
        if tag.encode() in _LEADERS:
            builder.set_leader(text)
        elif is_control(tag):
            builder.add_control(tag, expanded(text.rstrip().replace("\\", " ")))
        else:
            _add(tag, text, builder)


def _add(tag: str, text: str, builder: RecordBuilder) -> None:
    start, *pieces = text.split("$")
    if len(start) > 2 and len(start.strip()) == 2:
        start = start.strip()
    # A backslash is a blank only where blanks count; elsewhere people mean it, as in $8.
    pieces = [piece.replace("\\", " ") if tag == "010" or piece[:1] == "w" else piece for piece in pieces]
    subfields = [piece[:1] + expanded(piece[1:]) for piece in pieces]
    builder.add_delimited(tag, "\x1f".join([expanded(start), *subfields]))
