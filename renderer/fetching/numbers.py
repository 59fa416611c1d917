"""The numbers by which a book is looked up. Only one that has been checked here goes into a query."""

import re
from typing import NamedTuple

from pymarc import Record
from stdnum import isbn

from renderer.describing.conversions import normal_lccn

_LABEL = re.compile(r"(?i)(isbn(?:-1[03])?|lccn)?[ :]*(.*)", re.DOTALL)
# A scanner may add the price.
_ISBN = re.compile(r"(97[89][0-9]{10})(?:[0-9]{2}|[0-9]{5})?|([0-9]{8,9}[0-9X])")
# The number in an 020 $a, which may have hyphens or spaces in it, and anything after it.
_RECORDED_ISBN = re.compile(
    r"(?i)97[89](?:[ -]?[0-9]){10}|[0-9](?:[ -]?[0-9]){8}[ -]?[0-9X](?![0-9])|[0-9X-]{9,}"
)
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_LCCN = re.compile(r"[a-z]{0,3}[0-9]{8}|[a-z]{0,2}20[0-3][0-9]{7}")


class Number(NamedTuple):
    kind: str  # "isbn" or "lccn"
    digits: str

    def __str__(self) -> str:
        return f"{self.kind.upper()} {self.digits}"


def search_forms(typed: str, kind: str = "") -> list[Number]:
    """Return what to look for, in turn: a catalogue may have only one form of an ISBN."""
    label, text = _LABEL.fullmatch(typed.strip()).groups()  # type: ignore[union-attr]
    kind, text = (label or kind)[:4].lower(), text.partition("(")[0].strip()
    numbers = []
    if (
        kind != "lccn"
        and (found := _ISBN.fullmatch(re.sub("[ -]", "", text).upper()))
        and isbn.is_valid(digits := (found[1] or found[2]).zfill(10))
    ):
        long = isbn.to_isbn13(digits)
        forms = digits, long, isbn.to_isbn10(long) if long.startswith("978") else long
        numbers = [Number("isbn", each) for each in dict.fromkeys(forms)]
    is_plain = re.fullmatch(r"(?i)[a-z]{0,3} *[0-9]+(?:-[0-9]+)?(?: */.*)?", text)
    if kind != "isbn" and is_plain and _LCCN.fullmatch(lccn := normal_lccn(text)):
        numbers.append(Number("lccn", lccn))
    return numbers


def numbers_in(record: Record) -> list[Number]:
    """A number in $z is another edition's, or a wrong one."""
    return [
        number
        for kind, tag in (("isbn", "020"), ("lccn", "010"))
        for field in record.get_fields(tag)
        for value in field.get_subfields("a")
        for number in _recorded(value.strip(), kind)
    ]


def _recorded(value: str, kind: str) -> list[Number]:
    if kind == "lccn":
        return search_forms(value, kind)
    text = _DASHES.sub("-", value)
    found = _RECORDED_ISBN.search(text)
    # In "140439129 2 v.", the last digit is not the number's.
    return (search_forms(found[0], kind) if found else []) or search_forms(text.partition(" ")[0], kind)


readings = search_forms  # OLD NAME
