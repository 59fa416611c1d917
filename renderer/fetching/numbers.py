"""Reads and validates the ISBNs and LCCNs by which books are looked up. Only a valid number goes into a
query.
"""

import re
from typing import NamedTuple

from pymarc import Record
from stdnum import isbn

from renderer.describing.conversions import normal_lccn

_LABEL = re.compile(r"(?i)(isbn(?:-1[03])?|lccn)?[ :]*(.*)", re.DOTALL)
# An ISBN-13, after which a barcode scanner may add the digits of the price; or an ISBN-10, or a
# nine-digit SBN.
_ISBN = re.compile(r"(97[89][0-9]{10})(?:[0-9]{2}|[0-9]{5})?|([0-9]{8,9}[0-9X])")
# The number in an 020 $a, which may have hyphens or spaces in it, and anything after it.
_RECORDED_ISBN = re.compile(
    r"(?i)97[89](?:[ -]?[0-9]){10}|[0-9](?:[ -]?[0-9]){8}[ -]?[0-9X](?![0-9])|[0-9X-]{9,}"
)
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_LCCN = re.compile(r"[a-z]{0,3}[0-9]{8}|[a-z]{0,2}20[0-3][0-9]{7}")


class Number(NamedTuple):
    """A valid ISBN or LCCN, in its normal form."""

    kind: str  # "isbn" or "lccn"
    digits: str

    def __str__(self) -> str:
        return f"{self.kind.upper()} {self.digits}"


def search_forms(typed: str, kind: str = "") -> list[Number]:
    """Return the numbers to search for, in order, given a typed ISBN or LCCN. An invalid number gives none.

    An ISBN gives both its 10-digit and 13-digit forms, since a catalogue may have only one. `kind` is "isbn"
    or "lccn" if the caller knows which it is.
    """
    label, text = _LABEL.fullmatch(typed.strip()).groups()  # type: ignore[union-attr]
    kind, text = (label or kind)[:4].lower(), text.partition("(")[0].strip()
    numbers = []
    if kind != "lccn":
        numbers += [Number("isbn", form) for form in _isbn_forms(text)]
    is_plain = re.fullmatch(r"(?i)[a-z]{0,3} *[0-9]+(?:-[0-9]+)?(?: */.*)?", text)
    if kind != "isbn" and is_plain and _LCCN.fullmatch(lccn := normal_lccn(text)):
        numbers.append(Number("lccn", lccn))
    return numbers


def _isbn_forms(text: str) -> list[str]:
    """Return a valid ISBN as it was typed and then in its other length, without hyphens; or else nothing."""
    found = _ISBN.fullmatch(re.sub("[ -]", "", text).upper())
    if not found:
        return []
    digits = (found[1] or found[2]).zfill(10)
    if not isbn.is_valid(digits):
        return []
    isbn13 = isbn.to_isbn13(digits)
    forms = [digits, isbn13]
    if isbn13.startswith("978"):  # an ISBN that begins with 979 has no 10-digit form
        forms.append(isbn.to_isbn10(isbn13))
    return list(dict.fromkeys(forms))


def numbers_in(record: Record) -> list[Number]:
    """Return the valid ISBNs (in both lengths) and LCCNs in a record's 020 $a and 010 $a.

    $z is ignored, because it holds numbers that are invalid or that belong to another edition.
    """
    return [
        number
        for kind, tag in (("isbn", "020"), ("lccn", "010"))
        for field in record.get_fields(tag)
        for value in field.get_subfields("a")
        for number in _numbers_in_subfield(value.strip(), kind)
    ]


def _numbers_in_subfield(value: str, kind: str) -> list[Number]:
    """Return every form of the number in one 020 $a or 010 $a, which may have a qualifier after it."""
    if kind == "lccn":
        return search_forms(value, kind)
    text = _DASHES.sub("-", value)
    found = _RECORDED_ISBN.search(text)
    if found and (numbers := search_forms(found[0], kind)):
        return numbers
    # In "140439129 2 v." the pattern takes the 2 for a check digit, so the first word is tried alone.
    return search_forms(text.partition(" ")[0], kind)
