"""Making a fetched record the library's own: its copies for the source's, and its kind of class number."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.cards.call_numbers import scheme_of
from renderer.describing.description import Statement
from renderer.profiles.checks import is_among

# A library's copies, call numbers and local notes.
_LOCAL = "049 09X 59X 84X 850 851 852 853 854 855 86X 87X 9XX"
_NOTES = "500 506 540 541 561 562 563 583"  # in a library's own list, these too are about its copy


class Scheme(NamedTuple):
    name: str
    tag: str
    local_tag: str


_SCHEMES = {"lc": Scheme("LC", "050", "090"), "dewey": Scheme("Dewey", "082", "092")}


def drop_copies(record: Record) -> None:
    record.fields = [field for field in record.fields if not _is_local(field)]


def add_copies(record: Record, row: Record, call_number: Statement | None) -> None:
    for field in row.fields:
        is_new = is_among(field.tag, _NOTES) and str(field) not in map(str, record.get_fields(field.tag))
        if is_new or _is_local(field):
            record.add_ordered_field(field)
    for scheme in _SCHEMES.values():  # or the source's class number would take the place of the row's
        if call_number and scheme.tag in call_number.tags:
            _adopt_number(record, row, scheme)


def shelve_by(scheme: Scheme, record: Record) -> bool:
    """Have the record's number in that scheme print on its spine. Return whether it has one."""
    if scheme is _SCHEMES["dewey"]:  # unless a profile says otherwise, LC's comes first
        _adopt_number(record, record, scheme)
    return any(field.get("a") for field in record.get_fields(scheme.tag))


def _adopt_number(record: Record, source: Record, scheme: Scheme) -> None:
    """Make the source's class number the record's local call number."""
    for field in [field for field in source.get_fields(scheme.tag) if field.get("a")][:1]:
        subfields = [Subfield(code, value) for code in "ab" if (value := field.get(code))]
        record.add_ordered_field(Field(scheme.local_tag, Indicators(" ", " "), subfields))


def scheme_preferred(call_numbers: Sequence[str]) -> Scheme | None:
    """Return the scheme that a profile's order of call numbers puts first."""
    for tags in {s.tag: s for s in _SCHEMES.values()}, {s.local_tag: s for s in _SCHEMES.values()}:
        if first := next((tag for tag in call_numbers if tag in tags), None):
            return tags[first]
    return None


def scheme_in_use(call_numbers: Iterable[Statement]) -> Scheme | None:
    """Return the scheme of most of the call numbers that follow one."""
    counts = Counter(scheme_of(number.text, number.kind) for number in call_numbers)
    lc, dewey = counts["lc"], counts["dewey"]
    return None if lc == dewey else _SCHEMES["lc" if lc > dewey else "dewey"]


def _is_local(field: Field) -> bool:
    """A field with a $5 is about one library's copy."""
    tag = (field.get("6") or "880")[:3] if field.tag == "880" else field.tag
    return not tag.isdigit() or is_among(tag, _LOCAL) or (not field.control_field and "5" in field)
