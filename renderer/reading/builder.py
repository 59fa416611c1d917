"""Builds a record from what a parser finds. Every parser uses it, so all formats get the same corrections."""

import re
from collections.abc import Callable, Container, Iterable
from functools import partial
from itertools import zip_longest
from string import ascii_letters, digits

from pymarc import Field, Indicators, Leader, Subfield

from renderer.messages import Message, Place
from renderer.reading import codes
from renderer.reading.kinds import REFUSALS, kind_by_evidence, refusal_of
from renderer.reading.leader import BLANK_SIGNS, DEFAULT_LEADER, correct_leader_length
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, Unreadable
from renderer.reading.record import AnalyticField, SourcedRecord
from renderer.reading.split_fields import is_later_part, rejoin_split_fields

# The control characters that get a warning. White space, the non-sorting characters and the direction
# embeddings that are usual in right-to-left data get none, because no text is lost when they are removed.
_CONTROLS = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86\x87\x8a-\x97\x99-\x9b\x9d-\x9f\u202d\u202e\ud800-\udfff]"
)
_CONTROL_TAGS = frozenset(f"00{digit}" for digit in digits)
# Each character that can be written as an indicator, and its value. Several signs stand for a blank.
_INDICATOR_VALUES = {character: character for character in ascii_letters + digits + " |"}
_INDICATOR_VALUES |= dict.fromkeys("#_\\^-\xa0", " ")


def is_control(tag: str) -> bool:
    """Say whether a tag is that of a control field."""
    return tag in _CONTROL_TAGS


def quoted(text: str) -> str:
    """Return the start of some text, quoted for a message."""
    text = text.strip()
    return f'"{text[:40]}..."' if len(text) > 40 else f'"{text}"'


class RecordBuilder:
    """Collects one record's leader, fields and warnings from a parser, and makes the record in `finish`."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.leader: str | None = None
        self.needs_leader = True
        """Whether a missing leader gets a warning. A keyed-in record needs no leader."""
        self.fields: list[Field] = []
        self.lines: list[int | None] = []
        """The line on which each field begins."""
        self.kind: str | None = None
        """The kind of record that the input declares, such as "unimarc" in MarcXchange's `format`."""
        self.wanted: Container[str] | None = None
        """The tags whose subfields the caller needs, or None for all tags."""
        self.line: int | None = None
        """The line being read, for warnings."""
        self.tidy: Callable[[Field], list[Subfield]] | None = None
        """A function that a parser may set. `finish` calls it to clean the subfields of each field."""
        self._has_odd_codes = False
        self._warnings: dict[tuple[str, str | None], tuple[str, int | None]] = {}

    def warn(self, kind: str, text: str, tag: str | None = None) -> None:
        """Record a warning about the current line. Only the first for each kind and tag is kept."""
        self._warnings.setdefault((kind, tag), (text, self.line))

    def withdraw(self, kind: str) -> None:
        """Remove the warning of this kind, if one was recorded without a tag."""
        self._warnings.pop((kind, None), None)

    def set_leader(self, leader: str) -> None:
        """Store the leader, with spaces for the signs that stand for blanks, and correct a wrong length."""
        leader = "".join(" " if each in BLANK_SIGNS or not each.isprintable() else each for each in leader)
        if len(leader) != 24:
            trimmed = leader.strip()
            if len(trimmed) != 24 and not re.fullmatch(".{20}450?", trimmed):
                self.warn("leader", f"the leader has {len(leader)} characters, not 24; it was corrected")
            leader = trimmed if len(trimmed) == 24 else correct_leader_length(leader)
        self.leader = leader

    def add_control(self, tag: str, data: str) -> None:
        """Add a control field, such as 008. If the tag is a data field's, add the text as that field's $a."""
        if is_control(tag):
            self._warn_of_control_characters(tag, data)
            self._append_field(Field(tag, data=data))
        else:
            self.add_data(tag, " ", " ", [("a", data)])

    def add_delimited(self, tag: str, text: str) -> None:
        """Add a field as ISO 2709 holds it: indicators, then a delimiter before each subfield."""
        if is_control(tag):
            self.add_control(tag, text)
            return
        start, *pieces = text.split("\x1f")
        subfields = [(piece[0], piece[1:]) for piece in pieces if piece]
        if len(start) > 2:
            # There is text before the first delimiter, as in "10Walden." with its $a left out.
            has_indicators = re.match(r"[0-9 #\\]{2}", start)
            start, loose = (start[:2], start[2:]) if has_indicators else ("  ", start)
            if loose.strip():
                subfields.insert(0, ("a", loose))
                if tag.isdigit():
                    self.warn("no-subfield-code", "text before the first subfield code was read as $a", tag)
        self.add_data(tag, start[:1], start[1:], subfields)

    def add_data(
        self, tag: str, first: str, second: str, subfields: Iterable[tuple[str, str]], level: int = 0
    ) -> None:
        """Add a data field. `first` and `second` are its indicators, and `subfields` are (code, text) pairs.

        `level` is a UKMARC field's analytic level. A field with an invalid tag is left out, with a warning.
        """
        if not (len(tag) == 3 and tag.isascii() and tag.isalnum()):
            self.warn("bad-tag", f"a field was left out because its tag is {quoted(tag)}")
            return
        if is_control(tag):
            # danMARC has subfields in its control fields. `kinds` recognises danMARC by these delimiters.
            self.add_control(tag, "".join(f"\x1f{code}{value}" for code, value in subfields))
            return
        if first not in _INDICATOR_VALUES or second not in _INDICATOR_VALUES:
            self.warn("indicators", "a missing or unreadable indicator was read as blank", tag)
        indicators = Indicators(_INDICATOR_VALUES.get(first, " "), _INDICATOR_VALUES.get(second, " "))
        field_class = AnalyticField if level else Field
        field = field_class(tag, indicators, [Subfield(*pair) for pair in subfields])
        self._warn_of_control_characters(tag, "".join([code + value for code, value in field.subfields]))
        self._has_odd_codes |= codes.has_odd_codes(field)
        if isinstance(field, AnalyticField):
            field.level = level
        self._append_field(field)

    def correct_codes(self) -> None:
        """Correct the subfield codes that MARC does not allow.

        This waits for the whole record, because $A means $a if all the record's codes are capitals.
        """
        are_capitals = codes.are_all_capitals(self.fields)
        for field, line in zip_longest(self.fields, self.lines):
            if codes.has_odd_codes(field):
                self.line = line
                if are_capitals:
                    field.subfields = [
                        Subfield(code.lower() if code.isascii() else code, value)
                        for code, value in field.subfields
                    ]
                field.subfields = codes.corrected_subfields(field, partial(self.warn, tag=field.tag))
        self._has_odd_codes = any(map(codes.has_odd_codes, self.fields))

    def _warn_of_control_characters(self, tag: str, text: str) -> None:
        if not text.isprintable() and _CONTROLS.search(text):
            self.warn("control-characters", "control characters in the data are not shown", tag)

    def _append_field(self, field: Field) -> None:
        """Store a field and its line number. Raise Unreadable if the record has too many fields."""
        if len(self.fields) >= MAX_FIELDS:
            raise Unreadable("limit", TOO_MANY_FIELDS)
        self.fields.append(field)
        self.lines.append(self.line)

    def finish(
        self, with_holdings: bool = False, with_authorities: bool = False
    ) -> tuple[SourcedRecord | None, list[Message]]:
        """Apply the last corrections, and return the finished record and its warnings.

        For a kind of record that does not print, such as an authority or UNIMARC record, return None and the
        reason. A holdings record is returned only if `with_holdings` is set, and an authority record only if
        `with_authorities` is. Raise Unreadable if there are no fields.
        """
        if not self.fields:
            raise Unreadable("no-fields", "the record has no fields")
        place = self._place_with_id()
        if self._has_odd_codes:
            self.correct_codes()
        if self.tidy:
            for field in self.fields:
                field.subfields = self.tidy(field)
        if any(map(is_later_part, self.fields)):
            self.fields, self.lines = rejoin_split_fields(self.fields, self.lines)
        if self.leader is None and self.needs_leader:
            self.line = None
            self.warn("leader", "the record has no leader; it was read as an AACR2 monograph")
        leader = self.leader or DEFAULT_LEADER
        kind = kind_by_evidence(leader, self.fields)
        if self.kind and kind not in REFUSALS:
            kind = self.kind
        if self.leader is None:
            # With no Leader/06 to go by, a record that has a 004 and no title is a holdings record.
            tags = {field.tag for field in self.fields}
            if "004" in tags and "245" not in tags:
                kind = "holdings"
        if kind in REFUSALS:
            is_wanted = (kind == "holdings" and with_holdings) or (kind == "authority" and with_authorities)
            if not is_wanted:
                return None, [refusal_of(kind, place)]
        record = SourcedRecord()
        record.fields, record.lines = self.fields, self.lines
        # Record(leader=...) would overwrite Leader/10-11 and 20-23, which tell the dialects apart.
        record.leader = Leader(leader)  # type: ignore[no-untyped-call, unused-ignore]
        record.place, record.dialect, record.leader_assumed = place, kind, self.leader is None
        return record, self.messages()

    def messages(self) -> list[Message]:
        """Return the warnings so far, and a notice if the record has local subfield codes such as $A."""
        place = self._place_with_id()
        warnings = [
            Message("warning", cause, text, place._replace(line=line or place.line), tag)
            for (cause, tag), (text, line) in self._warnings.items()
        ]
        return [*warnings, codes.notice(self.fields, place)] if self._has_odd_codes else warnings

    def refusal(self, fault: Unreadable) -> Message:
        """Return the error for a record that could not be read to its end."""
        place = self._place_with_id()
        return Message(
            "error", fault.kind, fault.text, place._replace(line=fault.line or place.line), fault.tag
        )

    def _place_with_id(self) -> Place:
        """Return the record's place in the input, with its 001 if that has been read."""
        for field in self.fields:
            if field.tag == "001" and field.data:
                # In danMARC, the control number is the 001's first subfield.
                control_number = field.data.split("\x1f")[1][1:] if "\x1f" in field.data else field.data
                return self.place._replace(id=control_number.strip() or None)
        return self.place
