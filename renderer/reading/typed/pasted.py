"""Records as people type and paste them."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pymarc import Field, Subfield

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, RawRecord, Unreadable
from renderer.reading.source import Source, with_line_feeds
from renderer.reading.typed import delimiters
from renderer.reading.typed.boundaries import Boundaries, is_double_spaced
from renderer.reading.typed.cells import has_cells, joined_at_colons, joined_cells
from renderer.reading.typed.indicators import is_known
from renderer.reading.typed.joining import JoinedField, belonging, could_start_record, joined_fields
from renderer.reading.typed.layouts import LAYOUTS, LINE_BREAK, LINE_BREAKS, rewritten
from renderer.reading.typed.lines import (
    Line,
    line_frames,
    lines_in,
    lines_of,
    numbered_lines,
    pass_over,
    plain,
    roughly,
)
from renderer.reading.typed.notation import LEADER, field_of

# What is left in a field's text when its notation is one that we do not know.
_LEFTOVER_OPENING = re.compile(
    r"""(?:[0-9#_\\.][0-9#_\\. ]{0,3}|[-:=] ?)?(?:(?:[^\w\s"'(\[<¿¡«“‘.$-]|_)[a-z] ?[A-Z]|[a-z]\| )"""
    r"""|[#\\][0-9#\\] |[0-9][#\\_] """
)
_LEFTOVER_CODE = re.compile(r"[ ,.:;/](?:[_|^*%~¦][a-z] ?[A-Z0-9]|[a-z]\| )")
_LEFTOVER_FIELD = re.compile(r"(?:^|\D)[0-9]{3}(?: {1,2}[0-9#_\\]{1,2}|\.[0-9]{2})$|^[0-9#_\\. :-]{1,5}$")


def _plain_lines(lines: Iterable[Line], head: bytes) -> Iterator[Line]:
    lines = rewritten(lines, LINE_BREAKS, head)
    lines, head = joined_at_colons(lines, re.sub(LINE_BREAK, b"\n", head))
    return joined_cells(rewritten(lines, LAYOUTS, head), has_cells(head))


def _sample(head: bytes) -> list[Line]:
    head = with_line_feeds(head)
    return list(_plain_lines(lines_in(head), head))


def is_typed(head: bytes) -> bool:
    """Say whether an input starts like typed fields, and not like prose or a table of figures."""
    lines = [roughly(line.data) for line in _sample(head)[:40]]
    fields = [field for line in lines if (field := field_of(line)) and could_start_record(field)]
    fields = [field for field in fields if field.tag.isdigit() or field.tag == LEADER]
    if any(field.certain and (field.delimiter or field.tag == LEADER) for field in fields):
        return True
    if fields and len(fields) == len(lines) and all(is_control(field.tag) for field in fields):
        return True
    worded = [field for field in fields if is_known(field.tag) and re.search(r"[^\W\d]|‡", field.text)]
    if any(delimiters.has_daggers(field.text) or (field.certain and field.tag == "245") for field in worded):
        return True
    sure = sum(field.certain for field in worded)
    return bool(worded) and 2 * len(worded) + 2 * sure >= len(lines) - _wrapped_lines(lines)


def _wrapped_lines(lines: list[str]) -> int:
    """Count the lines that plainly continue a note, or a field that has its indicators."""
    count = 0
    field = None
    for above, line in pairwise(["", *lines]):
        if (start := field_of(line)) and could_start_record(start):
            field = start if start.certain or start.tag[0] == "5" else None
        elif (
            field
            and line.strip()
            and belonging(line.strip(), above.strip(), field.tag[0] == "5", True, line[0] == " ") == "rest"
        ):
            count += 1
        else:
            field = None
    return count


def frames(source: Source) -> Iterator[RawRecord]:
    sample = _sample(source.head)
    delimiter = delimiters.delimiter_of("\n".join(roughly(line.data) for line in sample))
    lines = _plain_lines(lines_of(source), source.head)
    boundaries = Boundaries(delimiter, is_double_spaced(sample))
    return line_frames(source, "typed", boundaries.marked(lines), delimiter)


def read(frame: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one record's lines."""
    lines = [(number, plain(line)) for number, line in numbered_lines(frame, builder)]
    if capitals := delimiters.capital_codes("\n".join(line for _, line in lines)):
        lines = [(number, capitals.sub(lambda code: code[0].lower(), line)) for number, line in lines]
    delimiter = delimiters.delimiter_of("\n".join(line for _, line in lines), frame.hint)
    found, strays = joined_fields(lines, delimiter, builder)
    if len(found) > MAX_FIELDS + 1:
        raise Unreadable("limit", TOO_MANY_FIELDS)
    pass_over(strays, found[0].line if found else 0, builder)
    builder.needs_leader, builder.tidy = False, _tidied
    for joined in found:
        builder.line = joined.line
        _add(joined, delimiter, builder)
    if found:
        builder.place = builder.place._replace(line=found[0].line)


def _add(joined: JoinedField, usual: str, builder: RecordBuilder) -> None:
    field, text = joined.field, joined.text()
    if field.level is not None:
        builder.kind = "ukmarc"
    elif field.tag == "245" and text.startswith("*a"):
        builder.kind = "danmarc"
    if field.tag == LEADER:
        builder.set_leader(text)
    elif is_control(field.tag):
        coded = field.tag in ("006", "007", "008")
        builder.add_control(field.tag, re.sub(r"[#\\^_]" if coded else "#", " ", text))
    else:
        delimiter = field.delimiter or (delimiters.DAGGER if delimiters.has_daggers(text) else usual)
        if not delimiter and re.search(r"\$[a-z]", text):
            advice = "start the field with $a if it is a delimiter"
            builder.warn("delimiter", f"a $ inside a word was read as text; {advice}", field.tag)
        subfields = delimiters.subfields(field.tag, text, delimiter)
        if field.tag.isdigit() and "100" <= field.tag < "900" and (left := _leftover(subfields, delimiter)):
            cause = "looks like a tag, indicators or a subfield code, but was read as text"
            builder.warn("notation", f"{quoted(left)} {cause}", field.tag)
        builder.add_data(field.tag, field.indicators[0], field.indicators[1], subfields, field.level or 0)


def _leftover(subfields: list[tuple[str, str]], delimiter: str) -> str:
    text = subfields[0][1].strip() if subfields else ""
    if found := _LEFTOVER_OPENING.match(text) or (not delimiter and _LEFTOVER_CODE.search(text)):
        return text[found.start() :]
    before_a = [value.strip()[-12:] for (_, value), (code, _) in pairwise(subfields) if code == "a"]
    return next(filter(_LEFTOVER_FIELD.search, before_a), "")


def _tidied(field: Field) -> list[Subfield]:
    return [Subfield(code, _with_blanks(field.tag, code, value.strip())) for code, value in field.subfields]


def _with_blanks(tag: str, code: str, value: str) -> str:
    """LC writes # for the blanks in a control number."""
    if tag == "010" or (code == "w" and "://" not in value):
        return value.replace("#", " ")
    return value
