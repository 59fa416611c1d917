"""Finding a record that an OPAC sent among the records of the library's export.

An OPAC's public MARC may have no item fields, so the record's copies are taken from the export.
"""

from collections.abc import Iterable, Sequence

from pymarc import Record

from renderer.characters import clean
from renderer.describing.control_numbers import numbers_of
from renderer.describing.links.index import Index, IndexedRecord, Key
from renderer.describing.links.titles import main_title_keys
from renderer.describing.worksheet import record_id
from renderer.profiles import Profile
from renderer.profiles.keys import SUBFIELD_PLACEHOLDER

_MOST_CANDIDATES = 20  # the limit on the records that are considered for one number, and on the numbers

# The tags and codes of subfields, such as ("999", "c").
Subfields = set[tuple[str, str]]


def system_number_subfields(profiles: Iterable[Profile]) -> Subfields:
    """Return the subfields that a record's URL may be made from, such as Koha's 999 $c."""
    subfields: Subfields = set()
    for profile in profiles:
        for links in (profile.links, *profile.catalogues.values()):
            subfields.update(SUBFIELD_PLACEHOLDER.findall(str(links.get("record", ""))))
    return subfields


def system_number_keys(record: Record, subfields: Subfields) -> list[Key]:
    """Return the index keys for a record's numbers in its library system. A Koha record may have no 001."""
    return [("system-number", name, value) for name, value in _system_numbers(record, subfields).items()]


def find_same_record(record: Record, index: Index, subfields: Subfields) -> IndexedRecord | None:
    """Return the indexed record that is this `record`, or None unless exactly one is.

    It must share a number and a title. A library may have two records with one OCLC number, so the 001 and
    the system numbers in `subfields` must also agree, wherever both records have them.
    """
    keys = system_number_keys(record, subfields)
    keys += [("number", *number) for number in numbers_of(record)[:_MOST_CANDIDATES]]
    positions = {position for key in keys for position in index.having(key, _MOST_CANDIDATES)}
    titles = main_title_keys(record)
    matches = []
    for candidate in map(index.record, positions):
        if titles & main_title_keys(candidate) and _numbers_agree((record, candidate), subfields):
            matches.append(candidate)
    return matches[0] if len(matches) == 1 else None


def _numbers_agree(records: Sequence[Record], subfields: Subfields) -> bool:
    """Do two records have the same 001 and system numbers, apart from those that one of them lacks?"""
    first, second = (_system_numbers(each, subfields) | {"001": record_id(each) or ""} for each in records)
    return all(first[name] == second[name] for name in first if first[name] and second.get(name))


def _system_numbers(record: Record, subfields: Subfields) -> dict[str, str]:
    """Return the first value that the record has in each of the subfields, as in {"999$c": "71"}."""
    numbers: dict[str, str] = {}
    for tag, code in subfields:
        for field in record.get_fields(tag):
            if value := clean(field.get(code) or ""):
                numbers.setdefault(f"{tag}${code}", value)
    return numbers
