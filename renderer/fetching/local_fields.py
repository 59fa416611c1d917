"""Adapts a fetched record: replaces the supplying library's copies and call number with the user's."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.cards.call_numbers import scheme_of
from renderer.describing.description import Statement
from renderer.profiles import Profile, load_profile
from renderer.profiles.checks import is_among

# The tags of a library's copies, call numbers and local notes.
_LOCAL = "049 09X 59X 84X 850 851 852 853 854 855 86X 87X 9XX"
# Notes that are taken from the library's spreadsheet, where they are likely to be about its copy.
_NOTES = "500 506 540 541 561 562 563 583"


class Scheme(NamedTuple):
    """A classification, with the tag of its class numbers and the tag of a library's local call numbers."""

    name: str
    tag: str
    local_tag: str


_SCHEMES = {"lc": Scheme("LC", "050", "090"), "dewey": Scheme("Dewey", "082", "092")}


def drop_copies(record: Record) -> None:
    """Remove the source library's copies, call numbers and local notes from a fetched record."""
    record.fields = [field for field in record.fields if not _is_local(field)]


def add_copies(record: Record, row: Record, call_number: Statement | None) -> None:
    """Add the copies, notes and call number from the user's spreadsheet to a fetched record.

    `row` is the record made from the book's spreadsheet row, and `call_number` is that row's call number.
    """
    for field in row.fields:
        is_new = is_among(field.tag, _NOTES) and str(field) not in map(str, record.get_fields(field.tag))
        if is_new or _is_local(field):
            record.add_ordered_field(field)
    # The row's 050 or 082 becomes a 090 or 092. Otherwise the fetched class number would print in its place.
    for scheme in _SCHEMES.values():
        if call_number and scheme.tag in call_number.tags:
            _adopt_number(record, row, scheme)


def shelve_by(scheme: Scheme, record: Record) -> bool:
    """Make the record's class number in this scheme its call number. Return False if there is none."""
    # By default a 050 is preferred to a 082, so a Dewey number prints only if it is copied into a 092.
    if scheme is _SCHEMES["dewey"]:
        _adopt_number(record, record, scheme)
    return any(field.get("a") for field in record.get_fields(scheme.tag))


def _adopt_number(record: Record, source: Record, scheme: Scheme) -> None:
    """Copy the first 050 or 082 of `source`, according to the scheme, into `record` as a 090 or 092."""
    field = next((field for field in source.get_fields(scheme.tag) if field.get("a")), None)
    if field is not None:
        subfields = [Subfield(code, value) for code in "ab" if (value := field.get(code))]
        record.add_ordered_field(Field(scheme.local_tag, Indicators(" ", " "), subfields))


def scheme_of_profile(profile: Profile | None) -> Scheme | None:
    """Return the scheme that a profile chooses by changing `call_numbers`, or None if it chooses none."""
    if profile is None:
        return None
    order = profile.settings["call_numbers"]
    return None if order == load_profile("marc21").settings["call_numbers"] else scheme_preferred(order)


def scheme_preferred(call_numbers: Sequence[str]) -> Scheme | None:
    """Return LC or Dewey, whichever comes first in a profile's list of call number tags, or else None.

    The order of 050 and 082 decides. If neither is listed, the order of 090 and 092 decides.
    """
    by_standard_tag = {scheme.tag: scheme for scheme in _SCHEMES.values()}
    by_local_tag = {scheme.local_tag: scheme for scheme in _SCHEMES.values()}
    for schemes in (by_standard_tag, by_local_tag):
        for tag in call_numbers:
            if tag in schemes:
                return schemes[tag]
    return None


def scheme_in_use(call_numbers: Iterable[Statement]) -> Scheme | None:
    """Return LC or Dewey, whichever more of these call numbers follow, or None if there is a tie."""
    return commoner_scheme(scheme_of(number.text, number.kind) for number in call_numbers)


def commoner_scheme(names: Iterable[str]) -> Scheme | None:
    """Return LC or Dewey, whichever of "lc" and "dewey" is commoner in `names`, or None if there is a tie."""
    counts = Counter(names)
    lc, dewey = counts["lc"], counts["dewey"]
    if lc == dewey:
        return None
    return _SCHEMES["lc" if lc > dewey else "dewey"]


def _is_local(field: Field) -> bool:
    """Say whether a field belongs to one library: it has a local tag, is the 880 of such a field, or has a
    $5.
    """
    tag = (field.get("6") or "880")[:3] if field.tag == "880" else field.tag
    return not tag.isdigit() or is_among(tag, _LOCAL) or (not field.control_field and "5" in field)
