"""Turns coded subfields into the form that a reader knows, such as "eng" into "English".

A rule's `convert` table names a conversion for a subfield. The name is either a function in this module,
such as "isbn", or one of the profile's code lists, such as "institutions". The module also has the helpers
for URLs, LCCNs and relator codes that other modules share.
"""

import re
from collections.abc import Callable
from functools import partial
from urllib.parse import urlsplit

from renderer.profiles import Wording
from renderer.profiles.language_tags import marc_codes

Conversion = Callable[[str], str]

_URL = re.compile(r"(?i:(?:https?|ftp)://[^/\\\s]|mailto:)[^\x00-\x1f]+")
# As in "19900315", "1990-03-15" or "199003". The groups are the year, month, day and final punctuation.
_DATE = re.compile(r"([12]\d{3})-?(0\d|1[0-2])(?:-?([0-2]\d|3[01])|(?<=\d{6}))([.,;]?)", re.ASCII)
# 008/06-14, as in "m19901995". The groups are the type of date, the first year and any second year.
_CODED_YEARS = re.compile(r"([cdeikmprstu])((?:1\d|20)\d\d)((?:1\d|20)\d\d)?", re.ASCII)
# An HTML link. The groups are the URL, the link text and any punctuation after the link.
_ANCHOR = re.compile(r"""<a\s+href=["']?([^\s"'<>]+)["']?\s*>([^<>]+)</a>(\W{0,2})""", re.IGNORECASE)
_ISBN = re.compile(r"(?:ISBN:? ?)?((?:97[89]-?)?(?:\d-?){9}[\dXx])(?![\w-])", re.ASCII)
# The groups are the prefix, the year, and the serial number either after a hyphen or padded to six digits.
_LCCN = re.compile(r"([a-z]{0,3}) *(\d\d|\d{4})(?:-(\d{1,6})|(\d{6}))(?!\d)", re.ASCII | re.IGNORECASE)
_LIMIT_ON_ACCESS = re.compile(
    r"\b(?:only|restricted|limited to|available to|authori[sz]ed|subscri\w+|password|log-?in)\b",
    re.IGNORECASE,
)
# A house profile may have a code list with the same name as one of the conversions below. A house rule
# that uses the name then gets the code list, and not the built-in conversion.
_OVERRIDABLE_CONVERSIONS = ("copyright", "count", "date", "duration", "first-year", "format")


def conversion(name: str, wording: Wording, coded: bool, in_house_rule: bool = False) -> Conversion:
    """Return the function that converts a subfield's text, given a name from a rule's `convert` table.

    The function for "languages" turns "eng" into "English". A name that is not built in is taken as the name
    of a code list in `wording`.

    `coded` says that the subfield holds only codes, which mean nothing to a reader. An unknown code then
    converts to "" and does not print. Without `coded`, an unknown code prints as recorded.

    `in_house_rule` says that the `convert` table is in a library's own profile. That library's code lists can
    then override some built-in names, such as "date".
    """
    if in_house_rule and name in _OVERRIDABLE_CONVERSIONS and wording.code_list(name):
        return partial(_look_up_code, wording, name, coded)
    built_in: dict[str, Conversion] = {
        "access-limit": limit_on_access,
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
        "first-year": lambda value: _years_from_008(value).partition("-")[0],
        "relator": partial(_term_for_relator_code, wording),
        "relator-term": partial(_spelled_out_relator_term, wording.code_list("relator-terms")),
        "unsegmented": lambda value: value.replace("/", "").replace("'", ""),
    }
    return built_in.get(name) or partial(_look_up_code, wording, name, coded)


def safe_url(value: str) -> str:
    """Return a URL with its spaces escaped, or "" if it is not an http, https, ftp or mailto URL."""
    return value.replace(" ", "%20") if _URL.fullmatch(value) else ""


def anchor(value: str, allowed_hosts: tuple[str, ...]) -> tuple[str, str]:
    """Return the link text and URL of a subfield that holds an HTML link, `<a href="...">text</a>`.

    Only an https link to one of the `allowed_hosts` counts. Any other value is returned whole, with "" for
    the URL.
    """
    found = _ANCHOR.fullmatch(value)
    if found and found[2].strip():
        try:
            parts = urlsplit(found[1])
        except ValueError:
            return value, ""
        # `netloc` includes any user name, so "https://allowed.example@other.example" is refused.
        if parts.scheme == "https" and parts.netloc.lower() in allowed_hosts:
            return found[2].strip() + found[3], found[1]
    return value, ""


def normal_lccn(value: str) -> str:
    """Return an LCCN as the Library of Congress normalises it: "n 79-1234 /AC" gives "n79001234"."""
    found = _LCCN.match(value.strip())
    return f"{found[1].lower()}{found[2]}{(found[3] or found[4]).zfill(6)}" if found else value.strip()


def relator_code(value: str) -> str:
    """Return the relator code in a $4, which holds either the code ("aut") or its id.loc.gov URL."""
    return value.rpartition("id.loc.gov/vocabulary/relators/")[2].strip(" .,").removesuffix(".html").lower()


def limit_on_access(note: str) -> str:
    """Return the part of a link's note that says who may use it, or "" if it has none.

    "View online (Campus only)" gives "Campus only".
    """
    for part in [*re.findall(r"\(([^()]+)\)", note), note]:
        if _LIMIT_ON_ACCESS.search(part):
            return part.rstrip(". ")
    return ""


def _with_copyright_sign(date: str) -> str:
    """Put "©" before a copyright date, unless the date already begins with a sign or a word."""
    return f"©{date}" if date[0].isdigit() else date


def _count_unless_one(count: str) -> str:
    """Return a count of performers, or "" if it is 1, so that one piano is not "piano (1)"."""
    return "" if count.strip(" .,;") == "1" else count


def _dewey_with_primes(number: str) -> str:
    """Print a Dewey number's segments with primes: "551.46/08" gives "551.46'08".

    The number may have a prefix, as in "C811/.6". Any other value is cut at its first slash.
    """
    if re.match(r"\D{0,3}\d{3}", number):
        return number.replace("/", "'")
    return number.split("/")[0]


def _dewey_edition(source: str) -> str:
    """Return the edition number in 082 $2, such as "23" from "23/eng", or "" if there is none."""
    return source.split("/")[0] if source[0].isdigit() else ""


def _printed_lccn(value: str) -> str:
    """Return an LCCN as cards print it: "   79001234 " gives "79-1234".

    A number with a four-digit year has no hyphen, as in "2001001234". Any suffix is kept, and a value that is
    not an LCCN is not reformatted.
    """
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

    A single date, such as "s1990", gives "1990". A range with no known end, such as "c19909999", gives
    "1990-".
    """
    if not (found := _CODED_YEARS.match(value)):
        return ""
    kind, first, last = found.groups()
    # For these types (008/06), a second date is something else, such as a copyright date, so it is ignored.
    if kind in "eprst" or last == first:
        return first
    return f"{first}-{last or ''}"


def _hyphenated_isbn(value: str) -> str:
    """Hyphenate the ISBN that begins a value: "0306406152 (pbk.)" gives "0-306-40615-2 (pbk.)".

    A recorded "ISBN" before the number is removed, because the rule supplies that caption.
    """
    found = _ISBN.match(value)
    if not found:
        return value.removeprefix("ISBN ")
    if found[1].count("-") >= 3:  # the cataloguer copied the hyphens from the book
        return found[1].upper() + value[found.end() :]
    from stdnum import isbn

    hyphenated = isbn.format(found[1])
    if hyphenated.count("-") < (4 if len(isbn.compact(hyphenated)) == 13 else 3):
        hyphenated = isbn.compact(hyphenated)  # its range is unknown, so only some hyphens could be placed
    return hyphenated + value[found.end() :]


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
    """Return the words that tell a reader a record's format, from its material and its carrier.

    `value` is the material, a space and the carrier, such as "am online" or "newspaper microfilm". The
    material is Leader/06-07 or the name of a condition.

    If the `formats` code list has words for the pair, they are used. Otherwise the words from the `materials`
    and `carriers` lists are combined. An unknown material gives "".
    """
    kind, _, carrier = value.partition(" ")
    formats = wording.code_list("formats")
    if named := formats.get(f"{kind} {carrier}", formats.get(f"{kind[:-1]}* {carrier}")):
        return named
    material = _look_up_code(wording, "materials", True, kind)
    words = wording.code_list("carriers").get(carrier, carrier)
    return wording.phrase("format", material=material, carrier=words) if material and words else material


def _language_names(wording: Wording, coded: bool, value: str) -> str:
    """Name the languages in a subfield of codes, which may be MARC's ("fre") or ISO 639-1's ("fr").

    An unknown code gives "" if `coded` is true, and is otherwise returned as recorded.
    """
    code = value.lower().strip(" .,;").partition("_")[0]  # a system may export its locale, such as en_US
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
    """Return the term for a relator code in $4, such as "editor" for "edt", or "" if it is unknown.

    A term that was typed in place of its code is returned as it is.
    """
    terms = wording.code_list("relators")
    return terms.get(relator_code(value)) or (value if value in terms.values() else "")


def _spelled_out_relator_term(terms: dict[str, str], value: str) -> str:
    """Spell out an abbreviated relator term, such as "ed.", and keep any comma after it."""
    term = value.rstrip(", ")
    return terms[term.lower()] + value[len(term) :] if term.lower() in terms else value


def _look_up_code(wording: Wording, name: str, coded: bool, value: str) -> str:
    """Return the words for the code `value`, from the profile's code list called `name`.

    A key such as "a*" in the list matches "a" followed by any one character. An unknown code gives "" if
    `coded` is true (the subfield holds only codes), and is otherwise returned as recorded.
    """
    words = wording.code_list(name)
    if name == "institutions" and value not in words:
        value = value.removesuffix(".")  # the field's final full stop is often typed after the $5
    found = words.get(value) or words.get(value[:-1] + "*")
    # A library can give its own institution code an empty name, so that the code does not print.
    if found or (name == "institutions" and value in words):
        return found or ""
    # Older records run several three-letter codes together, as in 041 $aengfre.
    codes = [value[start : start + 3] for start in range(0, len(value), 3)]
    if all(code in words for code in codes):
        return ", ".join(words[code] for code in codes)
    return "" if coded else value
