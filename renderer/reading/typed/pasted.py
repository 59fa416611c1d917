"""Reads records as people type and paste them, such as `245 10 Tides : ‡b a guide.`"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pymarc import Field, Subfield

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, RawRecord, Unreadable
from renderer.reading.source import Source, with_line_feeds
from renderer.reading.typed import delimiters
from renderer.reading.typed.boundaries import RecordBoundaries, is_double_spaced
from renderer.reading.typed.cells import has_one_cell_per_line, joined_at_colons, joined_cells
from renderer.reading.typed.indicators import is_known_tag
from renderer.reading.typed.joining import JoinedField, classify_line, could_start_record, joined_fields
from renderer.reading.typed.layouts import LAYOUTS, LINE_BREAK, LINE_BREAKS, apply_layouts
from renderer.reading.typed.lines import (
    InputLine,
    lines_in,
    lines_of,
    normalized_line,
    numbered_lines,
    raw_records_from_lines,
    roughly,
    warn_of_stray_lines,
)
from renderer.reading.typed.notation import LEADER, parse_field_start

# What is left in a field's text when its notation is one that we do not know.
_LEFTOVER_OPENING = re.compile(
    r"""(?:[0-9#_\\.][0-9#_\\. ]{0,3}|[-:=] ?)?(?:(?:[^\w\s"'(\[<¿¡«“‘.$-]|_)[a-z] ?[A-Z]|[a-z]\| )"""
    r"""|[#\\][0-9#\\] |[0-9][#\\_] """
)
_LEFTOVER_CODE = re.compile(r"[ ,.:;/](?:[_|^*%~¦][a-z] ?[A-Z0-9]|[a-z]\| )")
_LEFTOVER_FIELD = re.compile(r"(?:^|\D)[0-9]{3}(?: {1,2}[0-9#_\\]{1,2}|\.[0-9]{2})$|^[0-9#_\\. :-]{1,5}$")
# A sentence in brackets that follows the end of a heading or a link, on the same line.
_REMARK_AT_END = re.compile(r"(?<=[.)0-9] ) {0,40}(\[[A-Z][^\s\]]{0,40}(?: [^\s\]]{1,40}){3,40}\])\.?$")


def _in_plain_notation(lines: Iterable[InputLine], head: bytes) -> Iterator[InputLine]:
    """Rewrite pasted tables and vendors' layouts, so that each field is a tag, indicators and text."""
    lines = apply_layouts(lines, LINE_BREAKS, head)
    lines, head = joined_at_colons(lines, re.sub(LINE_BREAK, b"\n", head))
    return joined_cells(apply_layouts(lines, LAYOUTS, head), has_one_cell_per_line(head))


def _opening_lines(head: bytes) -> list[InputLine]:
    """Return the lines of an input's beginning, in the plain notation."""
    head = with_line_feeds(head)
    return list(_in_plain_notation(lines_in(head), head))


def is_typed(head: bytes) -> bool:
    """Do an input's first bytes look like keyed-in MARC fields, and not like prose or a table of figures?"""
    lines = [roughly(line.data) for line in _opening_lines(head)[:40]]
    fields = [field for line in lines if (field := parse_field_start(line)) and could_start_record(field)]
    fields = [field for field in fields if field.tag.isdigit() or field.tag == LEADER]
    if any(field.is_certain and (field.delimiter or field.tag == LEADER) for field in fields):
        return True
    if fields and len(fields) == len(lines) and all(is_control(field.tag) for field in fields):
        return True
    fields_with_words = [
        field for field in fields if is_known_tag(field.tag) and re.search(r"[^\W\d]|‡", field.text)
    ]
    if any(
        delimiters.has_daggers(field.text) or (field.is_certain and field.tag == "245")
        for field in fields_with_words
    ):
        return True
    certain_count = sum(field.is_certain for field in fields_with_words)
    # Leaving wrapped text aside, at least half of the lines must be fields. A line that is certainly a field
    # counts as two.
    return bool(fields_with_words) and 2 * len(fields_with_words) + 2 * certain_count >= len(
        lines
    ) - _count_wrapped_lines(lines)


def _count_wrapped_lines(lines: list[str]) -> int:
    """Count the lines that plainly continue a note, or a field that has its indicators."""
    count = 0
    field = None
    for above, line in pairwise(["", *lines]):
        if (start := parse_field_start(line)) and could_start_record(start):
            field = start if start.is_certain or start.tag[0] == "5" else None
        elif (
            field
            and line.strip()
            and classify_line(line.strip(), above.strip(), field.tag[0] == "5", True, line[0] == " ")
            == "rest"
        ):
            count += 1
        else:
            field = None
    return count


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Cut typed text into raw records. Each one's `hint` is the delimiter that the file begins with."""
    sample = _opening_lines(source.head)
    delimiter = delimiters.detect_delimiter("\n".join(roughly(line.data) for line in sample))
    lines = _in_plain_notation(lines_of(source), source.head)
    boundaries = RecordBoundaries(delimiter, is_double_spaced(sample))
    return raw_records_from_lines(source, "typed", boundaries.with_record_starts(lines), delimiter)


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Parse one typed record's lines into the builder."""
    lines = [(number, normalized_line(line)) for number, line in numbered_lines(raw_record, builder)]
    if capitals := delimiters.capital_code_pattern("\n".join(line for _, line in lines)):
        lines = [(number, capitals.sub(lambda code: code[0].lower(), line)) for number, line in lines]
    delimiter = delimiters.detect_delimiter("\n".join(line for _, line in lines), raw_record.hint)
    found, strays = joined_fields(lines, delimiter, builder)
    if len(found) > MAX_FIELDS + 1:
        raise Unreadable("limit", TOO_MANY_FIELDS)
    warn_of_stray_lines(strays, found[0].line if found else 0, builder)
    builder.needs_leader, builder.tidy = False, _tidied_subfields
    for joined in found:
        builder.line = joined.line
        _add_field(joined, delimiter, builder)
    if found:
        builder.place = builder.place._replace(line=found[0].line)


def _add_field(joined: JoinedField, usual: str, builder: RecordBuilder) -> None:
    """Add one typed field to the builder, as the leader, a control field or a data field.

    `usual` is the record's delimiter. Warn if the text seems to contain codes that were not recognised. A
    field in UKMARC's or danMARC's notation also sets the record's kind.
    """
    field, text = joined.field, joined.text()
    if field.level is not None:
        builder.kind = "ukmarc"
    elif field.tag == "245" and text.startswith("*a"):
        builder.kind = "danmarc"
    if field.tag == LEADER:
        builder.set_leader(text)
    elif is_control(field.tag):
        is_fixed_length = field.tag in ("006", "007", "008")
        builder.add_control(field.tag, re.sub(r"[#\\^_]" if is_fixed_length else "#", " ", text))
    else:
        delimiter = field.delimiter or (delimiters.DAGGER if delimiters.has_daggers(text) else usual)
        if not delimiter and re.search(r"\$[a-z]", text):
            advice = "start the field with $a if it is a delimiter"
            builder.warn("delimiter", f"a $ inside a word was read as text; {advice}", field.tag)
        subfields = delimiters.split_subfields(field.tag, text, delimiter)
        is_descriptive = field.tag.isdigit() and "100" <= field.tag < "900"
        if is_descriptive and (leftover := _unparsed_notation(subfields, delimiter)):
            cause = "looks like a tag, indicators or a subfield code, but was read as text"
            builder.warn("notation", f"{quoted(leftover)} {cause}", field.tag)
        if field.tag[0] in "1678" and (remark := _REMARK_AT_END.search(text)):
            cause = "was read as part of the field; take it out if it is a remark"
            builder.warn("run-on", f"{quoted(remark[1])} {cause}", field.tag)
        builder.add_data(field.tag, field.indicators[0], field.indicators[1], subfields, field.level or 0)


def _unparsed_notation(subfields: list[tuple[str, str]], delimiter: str) -> str:
    """Return any text in the subfields that looks like a tag, indicators or a subfield code, or "".

    In `245 10 ~aTides ~bA guide` the delimiter is not one that we know, so the codes are left in $a.
    """
    text = subfields[0][1].strip() if subfields else ""
    if found := _LEFTOVER_OPENING.match(text) or (not delimiter and _LEFTOVER_CODE.search(text)):
        return text[found.start() :]
    before_a = [value.strip()[-12:] for (_, value), (code, _) in pairwise(subfields) if code == "a"]
    return next(filter(_LEFTOVER_FIELD.search, before_a), "")


def _tidied_subfields(field: Field) -> list[Subfield]:
    """Return a field's subfields without spaces around the values, and with blanks in control numbers."""
    return [Subfield(code, _with_blanks(field.tag, code, value.strip())) for code, value in field.subfields]


def _with_blanks(tag: str, code: str, value: str) -> str:
    """Replace # with a blank in a control number (010 or $w), where LC writes blanks that way."""
    if tag == "010" or (code == "w" and "://" not in value):
        return value.replace("#", " ")
    return value
