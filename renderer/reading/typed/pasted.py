"""Records as people type and paste them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from renderer.reading.builder import RecordBuilder, is_control
from renderer.reading.frame import MAX_FIELDS, TOO_MANY_FIELDS, Frame, Unreadable
from renderer.reading.source import Source
from renderer.reading.typed import delimiters
from renderer.reading.typed.indicators import is_known
from renderer.reading.typed.joining import JoinedField, could_start_record, joined_fields
from renderer.reading.typed.lines import COLOUR, line_frames, numbered_lines, pass_over, spaced
from renderer.reading.typed.notation import LEADER, field_of

_ONCE = frozenset({LEADER, "001", "008", "100", "110", "111", "130", "245"})
_TAG_CELL = re.compile(r" *[0-9]{3}(?: \|)? *")
_TABLE_ROW = re.compile(r"^( {0,40}[0-9]{3})(?: \|)? {0,40}\n {0,40}(?=[0-9#]{2} ?[$‡ǂ|])", re.MULTILINE)
_LEADER_OR_001 = re.compile(rb"[\s\xc2\xa0]{0,40}(?:(?i:LDR|LEADER|LBL)|00[01]\s|[0-9*#]{5}[a-z]{2})")


def _roughly(data: bytes) -> str:
    """Decode well enough to see tags and delimiters."""
    try:
        return spaced(data.decode("utf-8"))
    except UnicodeDecodeError as error:
        cut_short = error.end == len(data) and error.start > 1000
        return spaced(data.decode("utf-8" if cut_short else "cp1252", "replace"))


def _sample(head: bytes) -> str:
    text = _roughly(COLOUR.sub(b"", head)).replace("\r\n", "\n").replace("\r", "\n")
    return _TABLE_ROW.sub(r"\1 ", text)


def is_typed(head: bytes) -> bool:
    """Say whether an input starts like typed fields, and not like prose or a table of figures."""
    lines = [line for line in _sample(head).split("\n") if line.strip()][:40]
    fields = [field for line in lines if (field := field_of(line)) and could_start_record(field)]
    if any(field.certain and (field.delimiter or field.tag == LEADER) for field in fields):
        return True
    if fields and len(fields) == len(lines) and all(is_control(field.tag) for field in fields):
        return True
    worded = [field for field in fields if is_known(field.tag) and re.search(r"[^\W\d]|‡", field.text)]
    if any(delimiters.has_daggers(field.text) or (field.certain and field.tag == "245") for field in worded):
        return True
    sure = sum(field.certain for field in worded)
    return bool(worded) and 2 * len(worded) + 2 * sure >= len(lines)


def frames(source: Source) -> Iterator[Frame]:
    """Start a record after a blank line, and at a second leader or 001."""
    sample = _sample(source.head)
    delimiter = delimiters.delimiter_of(sample)
    return line_frames(source, "typed", _Boundaries(sample, delimiter).starts_record, delimiter)


class _Boundaries:
    def __init__(self, sample: str, delimiter: str) -> None:
        self.delimiter = delimiter
        self.double_spaced = _is_double_spaced(sample)
        self.started = False
        self.gap = False
        self.seen: set[str] = set()
        self.last = ""

    def starts_record(self, data: bytes, after_blank: bool) -> bool:
        self.gap |= after_blank
        tag = data.lstrip()[:3].decode("latin-1")
        if self.started and not self.gap and not _LEADER_OR_001.match(data):
            if tag.isdigit():
                self._note(tag)
            return False
        line = _roughly(data)
        field = field_of(line, self.delimiter)
        if field and could_start_record(field):
            tag = field.tag
        elif not _TAG_CELL.fullmatch(line) or not is_known(tag):
            return False
        starts = not self.started or self._is_another_record(tag)
        if starts:
            self.seen.clear()
        self.started, self.gap = True, False
        self._note(tag)
        return starts

    def _note(self, tag: str) -> None:
        self.last = "000" if tag == LEADER else tag
        if tag in _ONCE:
            self.seen.add(tag)

    def _is_another_record(self, tag: str) -> bool:
        if tag in self.seen:
            return True
        if tag == LEADER:
            return self.gap or self.last >= "010"
        if not self.gap:
            return False
        # A blank line does not part a record that is plainly still going on.
        if self.double_spaced or LEADER in self.seen:
            return tag[0] < self.last[0] and tag < "300"
        return True


def _is_double_spaced(sample: str) -> bool:
    """Say whether there is a blank line after every field, as there is in text from some web pages."""
    lines = sample.split("\n")[:200]
    tags = [field.tag if (field := field_of(line)) else "" for line in lines]
    return (
        "245" in tags and len(set(tags) - {""}) >= 3 and not any(one and two for one, two in pairwise(tags))
    )


def read(frame: Frame, builder: RecordBuilder) -> None:
    """Fill the builder from one record's lines."""
    lines = [(number, spaced(line)) for number, line in numbered_lines(frame, builder)]
    delimiter = delimiters.delimiter_of(
        _TABLE_ROW.sub(r"\1 ", "\n".join(line for _, line in lines)), frame.hint
    )
    found, strays = joined_fields(lines, delimiter, builder)
    if len(found) > MAX_FIELDS + 1:
        raise Unreadable("limit", TOO_MANY_FIELDS)
    pass_over(strays, frame, found[0].line if found else 0, builder)
    builder.needs_leader = False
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
        subfields = [
            (code, _with_blanks(field.tag, code, value.strip()))
            for code, value in delimiters.subfields(field.tag, text, delimiter)
        ]
        builder.add_data(field.tag, field.indicators[0], field.indicators[1], subfields, field.level or 0)


def _with_blanks(tag: str, code: str, value: str) -> str:
    """LC writes # for the blanks in a control number."""
    if tag == "010" or (code == "w" and "://" not in value):
        return value.replace("#", " ")
    return value
