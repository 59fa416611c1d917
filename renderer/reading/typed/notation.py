"""Parses the first line of a typed field, in the notation of OCLC, LC, Sierra, yaz-marcdump or UKMARC."""

import re
from typing import NamedTuple

from renderer.reading.builder import is_control
from renderer.reading.codes import SIGNS, is_system_field
from renderer.reading.typed import delimiters, indicators

LEADER = "LDR"
_LEADER = re.compile(
    r"(?i:LDR|LEADER|LBL|000)[:.]? +(.{0,5}[a-zA-Z ]{2}[a-zA-Z #^\\_].{0,40})"
    r"|([0-9 *#]{5}[a-z]{2}[a-z #].{7,13}45[0 #]{0,2})"
)
_UKMARC = re.compile(
    r"([0-9]{3})\.([0-9#]{2})(?::([0-9]{1,2}))?(?:/[0-9]{1,3})?(?::([0-9]{1,2}))? *(?=\D)(.*)"
)
_TAGGED = re.compile(r"([0-9]{3})(?::(?= ))?(.*)")
_LETTERED = re.compile(r"([A-Z][A-Z0-9]{2})([ 0-9#_\\].*)")
_UNUSUAL_CODE = re.compile(rf"(?<![^ 0-9#_\\])(?:\$\$?|\|)(?=[A-Z{SIGNS}])")
_CAPITAL_A = re.compile(r"(?<![^ 0-9#_\\])(?:\$\$?|\|)(?=A ?[^\sa-z])")
_LETTER_TAGS = frozenset({"AVA", "AVD", "AVE", "CAT", "HLD", "ITM", "LKR", "OWN", "STA", "Z30"})
_YEAR = re.compile(r"(?:1[4-9]|20)[0-9]{2}(?![0-9])")
_COMPACT = re.compile(rf"{indicators.INDICATOR}(?:{indicators.INDICATOR}| )")


class TypedField(NamedTuple):
    """A line read as the start of a field."""

    tag: str
    indicators: str
    text: str
    is_certain: bool
    """False if the line could as well be wrapped text that starts with a number."""
    delimiter: str = ""
    """The delimiter that the text starts with, if it does."""
    level: int | None = None
    """The level number, in UKMARC's notation only."""


def parse_field_start(line: str, delimiter: str = "") -> TypedField | None:
    """Parse a line as the start of a field, or return None if it cannot be one.

    `delimiter` is the one that the rest of the record uses, if that is known.
    """
    line = line.strip()
    found = _LEADER.fullmatch(line)
    if found and (found[2] or re.search("[a-z]{2}.*[0-9]|[0-9].*[a-z]{2}", line)):
        return TypedField(LEADER, "", found[1] or found[2], True)
    if found := _UKMARC.match(line):
        return _ukmarc_field(found)
    if (found := _LETTERED.match(line)) and (field := _field_with_first_code(found[1], found[2], delimiter)):
        has_indicators = bool(found[2].removesuffix(field.text).strip())
        is_field = has_indicators or field.text.lstrip("$")[:2].endswith("a") or field.tag in _LETTER_TAGS
        return field._replace(is_certain=has_indicators) if is_field else None
    found = _TAGGED.match(line)
    if not found or not found[2]:
        return None
    tag, rest = found.groups()
    if is_control(tag):
        if rest[0] != " " or tag == "000":
            return None
        is_prose = re.match(r" [A-Za-z]{3,},? [A-Za-z]{2}", rest)
        return TypedField(tag, "", re.sub(r"^ +(?:[#_\\]{2} +)?", "", rest), not is_prose)
    return _field_with_first_code(tag, rest, delimiter) or _field_without_first_code(tag, rest, delimiter)


def _ukmarc_field(found: re.Match[str]) -> TypedField | None:
    """Make a field from a line in UKMARC's notation, such as `245.10:1 $aTides`, where 1 is the level.

    Return None if the line is more likely to be a class number or a price.
    """
    tag, pair, level, late_level, text = found.groups()
    # Without a delimiter, the line may be a class number or a price: "823.91 DIC", "100.00 each".
    starts_with_code = bool(delimiters.FIRST_DELIMITER.match(text))
    follows_space = found.string[found.start(5) - 1] == " "
    starts_like_text = text[0].isalpha() or text[0] in "[\"'"
    is_certain = starts_with_code or (starts_like_text and not follows_space)
    if not is_certain and not re.search(r"\$[a-z]", text) and pair not in ("00", "10"):
        return None
    delimiter = delimiters.canonical_delimiter(text[0]) if starts_with_code else "$"
    return TypedField(tag, pair.replace("#", " "), text, is_certain, delimiter, int(level or late_level or 0))


def _field_with_first_code(tag: str, rest: str, usual: str) -> TypedField | None:
    """Parse a field whose text begins with a subfield code, such as `245 10 $aTides.`, or return None.

    `rest` is the line after the tag, and `usual` is the record's delimiter.
    """
    unusual_code = (_UNUSUAL_CODE if is_system_field(tag) else _CAPITAL_A).search(rest, 0, 10)
    first = delimiters.FIRST_DELIMITER.search(rest, 0, 40)
    if unusual_code and not (first and first.start() < unusual_code.start()):
        first = unusual_code
    if not first:
        return None
    delimiter, code = delimiters.canonical_delimiter(first[0]), rest[first.end() :].lstrip()[0]
    if delimiter == "$" and usual != "$" and code.isdigit() and not re.search(r"\$[a-z]", rest):
        return None
    start = rest[: first.start()]
    pair = indicators.before_delimiter(tag, start, code)
    if pair is None:
        return None
    # A line such as "1973$kDurdane" or "8119 ‡w" is the rest of a wrapped field, and not a tag and indicator.
    touches_tag = start[:1].isdigit()
    if touches_tag and tag.isdigit() and (not indicators.is_known_tag(tag) or _YEAR.match(tag + rest)):
        return None
    is_certain = not touches_tag or indicators.are_allowed(tag, pair) or bool(re.fullmatch("[0-9]{2}", start))
    return TypedField(tag, pair, rest[first.start() :], is_certain, delimiter)


def _field_without_first_code(tag: str, rest: str, usual: str) -> TypedField | None:
    """Parse a field whose first $a is implied, such as `245 10 Tides.`, or return None.

    `rest` is the line after the tag, and `usual` is the record's delimiter.
    """
    touches_tag = rest[0] != " "
    if usual == "|" and "9" in tag[::2] and re.match(r"(?!st|nd|rd|th)[a-z][a-z0-9 ]\S", rest):
        return TypedField(tag, rest[:2], rest[2:], False)  # a local field with letters for indicators
    if touches_tag and (
        _YEAR.match(tag + rest) or not (_COMPACT.match(rest) and indicators.is_known_tag(tag))
    ):
        return None
    pair, text = indicators.split_from_text(tag, rest, usual == "|")
    if not re.search(r"\w", text):
        return None
    if touches_tag:
        fits = pair is not None and indicators.are_allowed(tag, pair)
        if not fits and not re.match(r" *[^\W\da-z]", text):
            return None
        # A local tag allows any indicators, so the address "9021 Broadway" could be a 902. Such a line is a
        # certain field only if the record uses Sierra's delimiter, the vertical bar.
        likely = text.lstrip()[0].isupper() and "9" not in tag and usual != delimiters.DAGGER
        is_certain = fits and (likely or usual == "|")
    else:
        is_certain = pair is not None or rest.startswith("  ")
    return TypedField(tag, pair or "  ", text.lstrip(), is_certain)
