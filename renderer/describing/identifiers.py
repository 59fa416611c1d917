"""A record's standard numbers in plain form, for a template to put in the URL of a cover or a lookup."""

import re
from collections.abc import Iterator

from pymarc import Record

from renderer.characters import clean
from renderer.describing.control_numbers import numbers_of
from renderer.reading import kind_of

_ISBN = re.compile(r"(?<!\d)(?:97[89][- ]?)?(?:\d[- ]?){9}[\dXx](?!\d)", re.ASCII)
_ISSN = re.compile(r"(?<!\d)\d{4}[- ]?\d{3}[\dXx](?!\d)", re.ASCII)
_DOI = re.compile(r"10\.\d{4,9}/\S+", re.ASCII)


def isbns_of(record: Record) -> list[str]:
    """Return each valid ISBN once, as 13 digits: 020 $a0-306-40615-2 (pbk.) gives "9780306406157"."""
    from stdnum import isbn

    tag = "021" if kind_of(record) == "ukmarc" else "020"
    valid = [number for number in _numbers_in(record, tag, _ISBN) if isbn.is_valid(number)]
    return list(dict.fromkeys([str(isbn.to_isbn13(isbn.compact(number))) for number in valid]))


def issn_of(record: Record) -> str:
    """Return the first valid ISSN in 022, with its hyphen, or ""."""
    from stdnum import issn

    for number in _numbers_in(record, "022", _ISSN):
        if issn.is_valid(number):
            return str(issn.format(number))
    return ""


def doi_of(record: Record) -> str:
    """Return the first DOI in 024, without any "https://doi.org/" before it, or ""."""
    for number in _numbers_in(record, "024", _DOI):
        return number
    return ""


def number_from(agency: str, record: Record) -> str:
    """Return the record's number at an agency, or "". For "OCoLC", 035 $a(OCoLC)ocm00000123 gives "123"."""
    for its_agency, number in numbers_of(record):
        if its_agency == agency:
            return number
    return ""


def _numbers_in(record: Record, tag: str, pattern: re.Pattern[str]) -> Iterator[str]:
    """Yield the part of each $a of a tag that matches a pattern."""
    for field in record.get_fields(tag):
        for value in field.get_subfields("a"):
            if found := pattern.search(clean(value)):
                yield found[0]
