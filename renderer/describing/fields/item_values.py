"""Recognising call numbers, barcodes, prices and dates in item fields, whatever their subfield codes."""

import re

from pymarc import Field

from renderer.characters import clean

INNER_CODES = r"[|$‡][a-z](?=\W*\w)"  # as in "|aGC356|b.Q5", where a whole field is kept in one subfield

_PREFIX = r"(?:[^\s\d]{1,12} ){0,3}"
_CUTTER = r"(?: ?\.| )[A-Z]{1,2}\d"
# How a whole call number begins in each scheme.
SCHEMES = {
    "sudoc": re.compile(_PREFIX + r"[A-Z][A-Za-z]{0,3} ?\d{1,3}\.[^:]{1,20}:"),
    "lc": re.compile(_PREFIX + r"[A-Z]{1,3} ?\d{1,4}(?:\.\d+)?(?: \d{4})?" + _CUTTER),
    "dewey": re.compile(_PREFIX + r"[A-Za-z]{0,2}\d{3}(?:(?:[./]+\d+)* [^\W\d_]\w|\.(?:\d|\d{3,})$)"),
}
# The first half of a call number, or one that follows no scheme: "PR6117.U55", "823", "FIC QUI", "DVD 8812".
_BARE_CLASS = re.compile(r"[A-Z]{1,3} ?\d{1,4}(?:\.\d+)?|\d{3}(?:[./]+\d+)*")
_LOCAL = re.compile(
    r"(?i:\[?(?:[jy]a?|juv|lp|ref|f|fic|fiction|e|easy|pic|pb|b|bio|92"
    r"|mys|sf|gn|dvd|cd|vhs|video|per)\]? )\S.{0,30}"
    r"|(?:[^\W\d_]{2,12}[ .-]{1,2}){1,3}#?\d{2,6}(?: \w{1,8}){0,2}"
)
_DATE = re.compile(
    r"(?<![\w.])(?:\d{1,2}[-/.]\d{1,2}[-/.](?:\d\d){1,2}"
    r"|(?:19|20)\d\d([-/.]?)[01]\d\1[0-3]\d(?:T?\d{4}|T?\d{6})?)(?!\d)"
)
_ENDS_IN_DATE_OR_SCALE = re.compile(r"\d\S* (?:(?:1[5-9]|20)\d\d[a-z]?|s\d+)$")
_PRICE = re.compile(
    r"(?:[$£€¥]|[A-Z]{3}\$?) ?\d[\d,]*[.,]\d\d|[$£€¥] ?\d+|\d[\d,]*[.,]\d\d ?(?:[A-Z]{3}|[$£€])?"
)
_BARCODE = re.compile(r"[A-Z]{0,5} ?\d{5,14}[A-Z\d$%+./-]?|[A-Z]{0,5}-?\d{4,10}-\d{1,6}")
_OF_AN_ORDER = re.compile(r"(?i)\b(?:P\.?O|inv)[ .#-]*\d|\b(?:order|invoice)|fund(?:s?\b|\d)|^\.?o\d{6}")
_LONG_BARCODE = re.compile(r"\d{11,14}|[A-Z]\d{8,13}\S?")
_OTHER_NUMBER = re.compile(r"97[89]\d{10}|OC[MN]\d+")  # an ISBN or an OCLC number


def values_of(field: Field) -> dict[str, list[str]]:
    """Return the subfields that are not empty, by code."""
    values: dict[str, list[str]] = {}
    for code, value in field.subfields:
        if text := clean(value):
            values.setdefault(code, []).append(text)
    return values


def without(pattern: str | re.Pattern[str], value: str) -> str:
    """Remove a pattern's matches from a call number, and join what is left as `closed_up` does."""
    parts = re.sub(pattern, "\n", value).split("\n")
    return closed_up([part.strip() for part in parts if part.strip()])


def closed_up(parts: list[str]) -> str:
    """Join the parts of a call number with spaces, but close up a Cutter that begins with a full stop.

    "GC356" and ".Q5" give "GC356.Q5". After a date or a map's scale the space stays, as in
    "G1 1990 .Q5".
    """
    text = ""
    for part in parts:
        is_closed_up = part.startswith(".") and not _ENDS_IN_DATE_OR_SCALE.search(text)
        text += part if is_closed_up else " " + part
    return text.strip()


def scheme_of(value: str) -> str:
    """Return the scheme ("lc", "dewey" or "sudoc") of a complete call number, or "" for other values."""
    if len(value) > 60:
        return ""
    for name, start in SCHEMES.items():
        if start.match(value):
            return "" if is_date(value) else name
    return ""


def may_be_call_number(value: str) -> bool:
    """Could the value be a bare class number, such as "823", or a local one, such as "FIC QUI"?"""
    return bool(_BARE_CLASS.fullmatch(value) or _LOCAL.fullmatch(value)) and not is_date(value)


def is_date(value: str) -> bool:
    """Does the value contain a date, such as "12/31/99" or "19991231"?"""
    return bool(_DATE.search(value))


def is_price(value: str) -> bool:
    """Is the whole value a price, such as "$12.50" or "12,50 EUR"?"""
    return bool(_PRICE.fullmatch(value))


def is_of_an_order(value: str) -> bool:
    """Does the value mention a purchase order, an invoice or a fund?"""
    return bool(_OF_AN_ORDER.search(value))


def is_long_barcode(value: str) -> bool:
    """Is the value a barcode, and too long to be taken for a vendor's number or another library's?"""
    return bool(_LONG_BARCODE.fullmatch(value)) and is_barcode(value)


def is_barcode(value: str) -> bool:
    """Does the value look like a barcode, and not like a date, an ISBN or an OCLC number?"""
    return bool(_BARCODE.fullmatch(value)) and not (is_date(value) or _OTHER_NUMBER.fullmatch(value))
