"""Coded data in the form that a reader knows it."""

import re
from collections.abc import Callable
from functools import partial
from urllib.parse import urlsplit

from renderer.profiles import Wording
from renderer.profiles.language_tags import marc_codes

Conversion = Callable[[str], str]

_URL = re.compile(r"(?i:(?:https?|ftp)://[^/\\\s]|mailto:)[^\x00-\x1f]+")
_DATE = re.compile(r"([12]\d{3})-?(0\d|1[0-2])(?:-?([0-2]\d|3[01])|(?<=\d{6}))([.,;]?)", re.ASCII)
_CODED_YEARS = re.compile(r"([cdeikmprstu])((?:1\d|20)\d\d)((?:1\d|20)\d\d)?", re.ASCII)
_ANCHOR = re.compile(r"""<a\s+href=["']?([^\s"'<>]+)["']?\s*>([^<>]+)</a>(\W{0,2})""", re.IGNORECASE)
_ISBN = re.compile(r"(?:ISBN:? ?)?((?:97[89]-?)?(?:\d-?){9}[\dXx])(?![\w-])", re.ASCII)
_LCCN = re.compile(r"([a-z]{0,3}) *(\d\d|\d{4})(?:-(\d{1,6})|(\d{6}))(?!\d)", re.ASCII | re.IGNORECASE)
# A stored profile may have a code list with one of these names, which its own rules then mean.
_ALSO_NAMES_OF_LISTS = ("copyright", "count", "date", "duration", "format")


def conversion(name: str, wording: Wording, coded: bool, is_own: bool = False) -> Conversion:
    """Return the named conversion. A `coded` value that no list has is dropped; any other stands."""
    if is_own and name in _ALSO_NAMES_OF_LISTS and wording.code_list(name):
        return partial(_from_list, wording, name, coded)
    fixed: dict[str, Conversion] = {
        "copyright": lambda value: f"©{value}" if value[0].isdigit() else value,
        "copyright-sign": partial(re.compile(r"^(?:copyright |cop\. ?|c)?(?=\d)", re.IGNORECASE).sub, "©"),
        "count": lambda value: "" if value.strip(" .,;") == "1" else value,
        "date": partial(_date, wording),
        "duration": partial(_duration, wording),
        "format": partial(_format, wording),
        "languages": partial(_languages, wording, coded),
        "dewey": lambda value: value.replace("/", "'") if re.match(r"\d{3}", value) else value.split("/")[0],
        "dewey-edition": lambda value: value.split("/")[0] if value[0].isdigit() else "",
        "enumeration": partial(_enumeration, wording.phrase("page")),
        "isbn": _isbn,
        "lccn": _lccn,
        "bare-lccn": lambda value: _lccn(value).partition("/")[0].strip(),
        "years": _years,
        "relator": partial(_relator, wording),
        "relator-term": partial(_relator_term, wording.code_list("relator-terms")),
        "unsegmented": lambda value: value.replace("/", "").replace("'", ""),
    }
    return fixed.get(name) or partial(_from_list, wording, name, coded)


def safe_url(value: str) -> str:
    """Return the address if a page may link to it, else ""."""
    return value.replace(" ", "%20") if _URL.fullmatch(value) else ""


def anchor(value: str, allowed_hosts: tuple[str, ...]) -> tuple[str, str]:
    """Return the text and address of an HTML link to an allowed https host. Anything else is only text."""
    found = _ANCHOR.fullmatch(value)
    if found and found[2].strip():
        try:
            parts = urlsplit(found[1])
        except ValueError:
            return value, ""
        # The whole authority is compared, so a user name or a backslash cannot smuggle in another host.
        if parts.scheme == "https" and parts.netloc.lower() in allowed_hosts:
            return found[2].strip() + found[3], found[1]
    return value, ""


def normal_lccn(value: str) -> str:
    """Return an LCCN without blanks, hyphen or suffix, as LC normalises it."""
    found = _LCCN.match(value.strip())
    return f"{found[1].lower()}{found[2]}{(found[3] or found[4]).zfill(6)}" if found else value.strip()


def relator_code(value: str) -> str:
    return value.rpartition("id.loc.gov/vocabulary/relators/")[2].strip(" .,").removesuffix(".html").lower()


def _lccn(value: str) -> str:
    value = value.replace("^", " ").strip("# ")  # some systems write its blanks so
    found = _LCCN.match(value)
    if not found:
        return value
    prefix, year, serial = found[1], found[2], found[3] or found[4]
    number = f"{year}-{int(serial)}" if len(year) == 2 else year + serial.zfill(6)
    return f"{prefix}{number} {value[found.end() :].strip()}".strip()


def _years(value: str) -> str:
    """`value` is the type of date and two dates, as in 008. A date that is doubtful gives nothing."""
    if not (found := _CODED_YEARS.match(value)):
        return ""
    kind, first, last = found.groups()
    if kind in "eprst" or last == first:
        return first
    return f"{first}-{last or ''}"


def _isbn(value: str) -> str:
    found = _ISBN.match(value)
    if not found:
        return value.removeprefix("ISBN ")
    if found[1].count("-") >= 3:  # as it is printed in the book
        return found[1].upper() + value[found.end() :]
    from stdnum import isbn

    return isbn.format(found[1]) + value[found.end() :]


def _date(wording: Wording, value: str) -> str:
    """Put yyyymmdd or yyyymm in words. Any other form stands."""
    found = _DATE.fullmatch(value)
    if not found:
        return value
    year, month, day, rest = found.groups()
    if month == "00":
        return year + rest
    name = wording.code_list("months")[month]
    return (
        wording.phrase("day" if day and int(day) else "month", day=int(day or 0), month=name, year=year)
        + rest
    )


def _duration(wording: Wording, value: str) -> str:
    if not re.fullmatch("[0-9]{6}", value):
        return value
    parts = zip(("hours", "minutes", "seconds"), (int(value[:2]), int(value[2:4]), int(value[4:])))
    return " ".join(wording.phrase(unit, number=number) for unit, number in parts if number)


def _format(wording: Wording, value: str) -> str:
    """`value` is the material and the carrier, such as "am online" or "newspaper microfilm"."""
    kind, _, carrier = value.partition(" ")
    formats = wording.code_list("formats")
    if named := formats.get(f"{kind} {carrier}", formats.get(f"{kind[:-1]}* {carrier}")):
        return named
    material = _from_list(wording, "materials", True, kind)
    words = wording.code_list("carriers").get(carrier, carrier)
    return wording.phrase("format", material=material, carrier=words) if material and words else material


def _languages(wording: Wording, coded: bool, value: str) -> str:
    """ISO 639-1's codes are known too."""
    code = value.lower().strip(" .,;")
    found = _from_list(wording, "languages", True, marc_codes().get(code, code) if len(code) == 2 else code)
    return found or ("" if coded and len(code) <= 3 else value)


def _enumeration(page_word: str, value: str) -> str:
    """773 $q: levels are divided by colons, and "<" comes before the first page."""
    levels, _, page = value.partition("<")
    return ", ".join(filter(None, [levels.strip(), page and f"{page_word} {page.strip()}"]))


def _relator(wording: Wording, value: str) -> str:
    return wording.code_list("relators").get(relator_code(value), "")


def _relator_term(terms: dict[str, str], value: str) -> str:
    term = value.rstrip(", ")
    return terms[term.lower()] + value[len(term) :] if term.lower() in terms else value


def _from_list(wording: Wording, name: str, coded: bool, value: str) -> str:
    words = wording.code_list(name)
    found = words.get(value) or words.get(value[:-1] + "*")
    if found or (name == "institutions" and value in words):  # a library need not name itself
        return found or ""
    # Older records run several codes together.
    codes = [value[start : start + 3] for start in range(0, len(value), 3)]
    if all(code in words for code in codes):
        return ", ".join(words[code] for code in codes)
    return "" if coded else value
