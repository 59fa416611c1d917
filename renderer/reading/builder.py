"""A record under construction. Every parser fills one, so damage is mended the same way in all formats."""

import re
from collections.abc import Callable, Container, Iterable
from functools import partial
from itertools import zip_longest
from string import ascii_letters, digits

from pymarc import Field, Indicators, Leader, Subfield

from renderer.messages import Message, Place
from renderer.reading import codes
from renderer.reading.kinds import REFUSALS, kind_by_evidence, refusal_of
from renderer.reading.leader import BLANK_MARKS, DEFAULT_LEADER, mended
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, Unreadable
from renderer.reading.record import AnalyticField, SourcedRecord
from renderer.reading.split_fields import is_later_part, rejoined

# Not white space or non-sorting marks, which lose nothing, nor the embeddings usual in right-to-left data.
_CONTROLS = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86\x87\x8a-\x97\x99-\x9b\x9d-\x9f\u202d\u202e\ud800-\udfff]"
)
_CONTROL_TAGS = frozenset(f"00{digit}" for digit in digits)
_INDICATORS = {mark: mark for mark in ascii_letters + digits + " |"} | dict.fromkeys("#_\\^-\xa0", " ")


def is_control(tag: str) -> bool:
    """Say whether a tag is that of a control field."""
    return tag in _CONTROL_TAGS


def quoted(text: str) -> str:
    """Return the start of some text, quoted for a message."""
    text = text.strip()
    return f'"{text[:40]}..."' if len(text) > 40 else f'"{text}"'


class RecordBuilder:
    """The leader, fields and warnings of one record."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.leader: str | None = None
        self.needs_leader = True
        """People who type a record often leave it out."""
        self.fields: list[Field] = []
        self.lines: list[int | None] = []
        self.kind: str | None = None
        """What the input itself calls the record, if it says."""
        self.wanted: Container[str] | None = None
        """The only tags whose subfields the caller needs, if it says."""
        self.line: int | None = None
        """The line being read, for warnings."""
        self.tidy: Callable[[Field], list[Subfield]] | None = None
        """What a notation does to each field's subfields, once their codes are settled."""
        self._has_odd_codes = False
        self._warnings: dict[tuple[str, str | None], tuple[str, int | None]] = {}

    def warn(self, kind: str, text: str, tag: str | None = None) -> None:
        """Note a recovery, once for each cause and tag."""
        self._warnings.setdefault((kind, tag), (text, self.line))

    def withdraw(self, kind: str) -> None:
        """Take back a warning about the whole record."""
        self._warnings.pop((kind, None), None)

    def set_leader(self, leader: str) -> None:
        """Take the leader as recorded, and mend it if need be."""
        leader = "".join(" " if mark in BLANK_MARKS or not mark.isprintable() else mark for mark in leader)
        if len(leader) != 24:
            trimmed = leader.strip()
            if len(trimmed) != 24 and not re.fullmatch(".{20}450?", trimmed):
                self.warn("leader", f"the leader has {len(leader)} characters, not 24; it was mended")
            leader = trimmed if len(trimmed) == 24 else mended(leader)
        self.leader = leader

    def add_control(self, tag: str, data: str) -> None:
        """Add a field that was recorded without indicators or subfields."""
        if is_control(tag):
            self._check(tag, data)
            self._add(Field(tag, data=data))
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
            marked = re.match(r"[0-9 #\\]{2}", start)
            start, loose = (start[:2], start[2:]) if marked else ("  ", start)
            if loose.strip():
                subfields.insert(0, ("a", loose))
                if tag.isdigit():
                    self.warn("no-subfield-code", "text before the first subfield code was read as $a", tag)
        self.add_data(tag, start[:1], start[1:], subfields)

    def add_data(
        self, tag: str, first: str, second: str, subfields: Iterable[tuple[str, str]], level: int = 0
    ) -> None:
        """Add a field with indicators and subfields."""
        if not (len(tag) == 3 and tag.isascii() and tag.isalnum()):
            self.warn("bad-tag", f"a field was left out because its tag is {quoted(tag)}")
            return
        if is_control(tag):
            # Only other dialects do this; the delimiters are kept as evidence.
            self.add_control(tag, "".join(f"\x1f{code}{value}" for code, value in subfields))
            return
        if first not in _INDICATORS or second not in _INDICATORS:
            self.warn("indicators", "a missing or unreadable indicator was read as blank", tag)
        indicators = Indicators(_INDICATORS.get(first, " "), _INDICATORS.get(second, " "))
        field = (AnalyticField if level else Field)(tag, indicators, [Subfield(*pair) for pair in subfields])
        self._check(tag, "".join([code + value for code, value in field.subfields]))
        self._has_odd_codes |= codes.has_odd_codes(field)
        if isinstance(field, AnalyticField):
            field.level = level
        self._add(field)

    def settle_codes(self) -> None:
        """Mend the fields that have odd codes. Only the whole record shows what they are."""
        are_capitals = codes.are_all_capitals(self.fields)
        for field, line in zip_longest(self.fields, self.lines):
            if codes.has_odd_codes(field):
                self.line = line
                if are_capitals:
                    field.subfields = [
                        Subfield(c.lower() if c.isascii() else c, v) for c, v in field.subfields
                    ]
                field.subfields = codes.mended(field, partial(self.warn, tag=field.tag))
        self._has_odd_codes = any(map(codes.has_odd_codes, self.fields))

    def _check(self, tag: str, text: str) -> None:
        if not text.isprintable() and _CONTROLS.search(text):
            self.warn("control-characters", "control characters in the data are not shown", tag)

    def _add(self, field: Field) -> None:
        if len(self.fields) >= MAX_FIELDS:
            raise Unreadable("limit", TOO_MANY_FIELDS)
        self.fields.append(field)
        self.lines.append(self.line)

    def finish(self, with_holdings: bool = False) -> tuple[SourcedRecord | None, list[Message]]:
        """Return the record with its warnings, or only the reason why it is not one to print."""
        if not self.fields:
            raise Unreadable("no-fields", "the record has no fields")
        place = self._identified()
        if self._has_odd_codes:
            self.settle_codes()
        if self.tidy:
            for field in self.fields:
                field.subfields = self.tidy(field)
        if any(map(is_later_part, self.fields)):
            self.fields, self.lines = rejoined(self.fields, self.lines)
        if self.leader is None and self.needs_leader:
            self.line = None
            self.warn("leader", "the record has no leader; it was read as an AACR2 monograph")
        leader = self.leader or DEFAULT_LEADER
        kind = kind_by_evidence(leader, self.fields)
        if self.kind and kind not in REFUSALS:
            kind = self.kind
        if self.leader is None and {field.tag for field in self.fields} & {"004", "245"} == {"004"}:
            kind = "holdings"
        if kind in REFUSALS and not (kind == "holdings" and with_holdings):
            return None, [refusal_of(kind, place)]
        record = SourcedRecord()
        record.fields, record.lines = self.fields, self.lines
        # Record() would overwrite the positions that tell the dialects apart.
        record.leader = Leader(leader)  # type: ignore[no-untyped-call, unused-ignore]
        record.place, record.dialect, record.leader_assumed = place, kind, self.leader is None
        return record, self.messages()

    def messages(self) -> list[Message]:
        """Return the warnings so far, and the notice of any odd codes."""
        place = self._identified()
        warnings = [
            Message("warning", cause, text, place._replace(line=line or place.line), tag)
            for (cause, tag), (text, line) in self._warnings.items()
        ]
        return [*warnings, codes.notice(self.fields, place)] if self._has_odd_codes else warnings

    def refusal(self, fault: Unreadable) -> Message:
        """Return the error for a record that could not be read to its end."""
        place = self._identified()
        return Message(
            "error", fault.kind, fault.text, place._replace(line=fault.line or place.line), fault.tag
        )

    def _identified(self) -> Place:
        for field in self.fields:
            if field.tag == "001" and field.data:
                # danMARC has subfields even here.
                control_number = field.data.split("\x1f")[1][1:] if "\x1f" in field.data else field.data
                return self.place._replace(id=control_number.strip() or None)
        return self.place
