"""Turns coded subfields into the form that a reader knows, such as "eng" into "English".

A rule names a conversion for a subfield in its `convert` table.
"""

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
# A house profile may have a code list with the same name as one of these built-in conversions.
# In that profile's rules, the name then means the code list.
_ALSO_NAMES_OF_LISTS = ("copyright", "count", "date", "duration", "format")


def conversion(name: str, wording: Wording, coded: bool, in_house_rule: bool = False) -> Conversion:
    """Return the function for a name in a rule's `convert` table: a built-in conversion, or a code list.

    If `coded` is true, a value that is not in the code list converts to "" and does not print. Otherwise the
    value prints as recorded. `in_house_rule` says that a house profile set the `convert` table.
    """
    if in_house_rule and name in _ALSO_NAMES_OF_LISTS and wording.code_list(name):
        return partial(_look_up_code, wording, name, coded)
    built_in: dict[str, Conversion] = {
        "copyright": _with_copyright_sign,
        "copyright-sign": partial(re.compile(r"^(?:copyright |cop\. ?|c)?(?=\d)", re.IGNORECASE).sub, "©"),
        "count": _count_unless_one,
        "date": partial(_date_in_words, wording),
        "duration": partial(_duration_in_words, wording),
        "format": partial(_format_in_words, wording),
        "languages": partial(_language_names, wording, coded),
        "dewey": _dewey_with_primes,
        "dewey-edition": _dewey_edition,
        "enumeration": partial(_enumeration_in_words, wording.phrase("page")),
        "isbn": _hyphenated_isbn,
        "lccn": _printed_lccn,
        "bare-lccn": lambda value: _printed_lccn(value).partition("/")[0].strip(),
        "years": _years_from_008,
        "relator": partial(_term_for_relator_code, wording),
        "relator-term": partial(_spelled_out_relator_term, wording.code_list("relator-terms")),
        "unsegmented": lambda value: value.replace("/", "").replace("'", ""),
    }
    return built_in.get(name) or partial(_look_up_code, wording, name, coded)


def safe_url(value: str) -> str:
    """Return the address with spaces escaped, or "" unless it is http, https, ftp or mailto."""
    return value.replace(" ", "%20") if _URL.fullmatch(value) else ""


def anchor(value: str, allowed_hosts: tuple[str, ...]) -> tuple[str, str]:
    """Return the text and address of a subfield typed as an HTML link, `<a href="...">text</a>`.

    Only an https link to an allowed host counts. Any other value is returned whole, with an empty address.
    """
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
    """Return an LCCN as the Library of Congress normalises it: "n 79-1234 /AC" gives "n79001234"."""
    found = _LCCN.match(value.strip())
    return f"{found[1].lower()}{found[2]}{(found[3] or found[4]).zfill(6)}" if found else value.strip()


def relator_code(value: str) -> str:
    """Return the relator code in a $4, which holds either the code ("aut") or its id.loc.gov address."""
    return value.rpartition("id.loc.gov/vocabulary/relators/")[2].strip(" .,").removesuffix(".html").lower()


def _with_copyright_sign(date: str) -> str:
    """Put "©" before a copyright date, unless the date already begins with a sign or a word."""
    return f"©{date}" if date[0].isdigit() else date


def _count_unless_one(count: str) -> str:
    """Drop a count of 1, so that one piano prints as "piano" and not "piano (1)"."""
    return "" if count.strip(" .,;") == "1" else count


def _dewey_with_primes(number: str) -> str:
    """Print a Dewey number's segments with primes: "551.46/08" gives "551.46'08".

    A value that does not begin with three digits is cut at its first slash.
    """
    if re.match(r"\d{3}", number):
        return number.replace("/", "'")
    return number.split("/")[0]


def _dewey_edition(source: str) -> str:
    """Return the edition number in 082 $2, such as "23" from "23/eng", or "" if there is none."""
    return source.split("/")[0] if source[0].isdigit() else ""


def _printed_lccn(value: str) -> str:
    """Return an LCCN as cards print it: "   79001234 " gives "79-1234". An unknown form is left alone."""
    value = value.replace("^", " ").strip("# ")  # some systems write a blank as ^ or #
    found = _LCCN.match(value)
    if not found:
        return value
    prefix, year, serial = found[1], found[2], found[3] or found[4]
    number = f"{year}-{int(serial)}" if len(year) == 2 else year + serial.zfill(6)
    return f"{prefix}{number} {value[found.end() :].strip()}".strip()


def _years_from_008(value: str) -> str:
    """Return the year or range of years in 008/06-14: "m19901995" gives "1990-1995".

    A doubtful date, such as "s19uu", gives "".
    """
    if not (found := _CODED_YEARS.match(value)):
        return ""
    kind, first, last = found.groups()
    # For these types of date, the second date is not the end of a range.
    if kind in "eprst" or last == first:
        return first
    return f"{first}-{last or ''}"


def _hyphenated_isbn(value: str) -> str:
    """Add hyphens to the ISBN that begins a value, and keep any qualifier after it."""
    found = _ISBN.match(value)
    if not found:
        return value.removeprefix("ISBN ")
    if found[1].count("-") >= 3:  # the cataloguer copied the hyphens from the book
        return found[1].upper() + value[found.end() :]
    from stdnum import isbn

    return isbn.format(found[1]) + value[found.end() :]


def _date_in_words(wording: Wording, value: str) -> str:
    """Put a date of the form yyyymmdd or yyyymm into words. Any other value is left alone."""
    found = _DATE.fullmatch(value)
    if not found:
        return value
    year, month, day, punctuation = found.groups()
    if month == "00":
        return year + punctuation
    day_number = int(day or 0)
    phrase_name = "day" if day_number else "month"
    month_name = wording.code_list("months")[month]
    return wording.phrase(phrase_name, day=day_number, month=month_name, year=year) + punctuation


def _duration_in_words(wording: Wording, value: str) -> str:
    """Put a playing time of the form hhmmss, as in 306 $a, into hours, minutes and seconds."""
    if not re.fullmatch("[0-9]{6}", value):
        return value
    parts = zip(("hours", "minutes", "seconds"), (int(value[:2]), int(value[2:4]), int(value[4:])))
    return " ".join(wording.phrase(unit, number=number) for unit, number in parts if number)


def _format_in_words(wording: Wording, value: str) -> str:
    """Name a record's format for a reader.

    `value` is the material and then the carrier, such as "am online" or "newspaper microfilm". The `formats`
    list may have a name for the pair. Otherwise the name is built from the two parts.
    """
    kind, _, carrier = value.partition(" ")
    formats = wording.code_list("formats")
    if named := formats.get(f"{kind} {carrier}", formats.get(f"{kind[:-1]}* {carrier}")):
        return named
    material = _look_up_code(wording, "materials", True, kind)
    words = wording.code_list("carriers").get(carrier, carrier)
    return wording.phrase("format", material=material, carrier=words) if material and words else material


def _language_names(wording: Wording, coded: bool, value: str) -> str:
    """Name the languages in a subfield of codes, which may be MARC's ("fre") or ISO 639-1's ("fr")."""
    code = value.lower().strip(" .,;")
    marc_code = marc_codes().get(code, code) if len(code) == 2 else code
    if names := _look_up_code(wording, "languages", True, marc_code):
        return names
    # A longer value is probably a language's name, so it prints even where codes are expected.
    return "" if coded and len(code) <= 3 else value


def _enumeration_in_words(page_word: str, value: str) -> str:
    """Spell out the volume, issue and first page in 773 $q: "24:4<23" gives "24:4, p. 23"."""
    levels, _, page = value.partition("<")
    return ", ".join(filter(None, [levels.strip(), page and f"{page_word} {page.strip()}"]))


def _term_for_relator_code(wording: Wording, value: str) -> str:
    """Return the term for a relator code in $4, such as "editor" for "edt", or "" if it is unknown."""
    return wording.code_list("relators").get(relator_code(value), "")


def _spelled_out_relator_term(terms: dict[str, str], value: str) -> str:
    """Spell out an abbreviated relator term, such as "ed.", and keep any comma after it."""
    term = value.rstrip(", ")
    return terms[term.lower()] + value[len(term) :] if term.lower() in terms else value


def _look_up_code(wording: Wording, name: str, coded: bool, value: str) -> str:
    """Return the words for a code, from the code list with this name.

    In a list, "a*" matches "a" followed by any one character. An unknown code gives "" if `coded` is true,
    and otherwise the code itself.
    """
    words = wording.code_list(name)
    found = words.get(value) or words.get(value[:-1] + "*")
    # A library can give its own institution code an empty name, so that the code does not print.
    if found or (name == "institutions" and value in words):
        return found or ""
    # Older records run several three-letter codes together, as in 041 $aengfre.
    codes = [value[start : start + 3] for start in range(0, len(value), 3)]
    if all(code in words for code in codes):
        return ", ".join(words[code] for code in codes)
    return "" if coded else value
