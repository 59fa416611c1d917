"""Filing order, word by word, after the ALA Filing Rules (1980). A key is text that sorts by code point."""

import re
import unicodedata

from renderer.cards.shelving import by_value, shelf_key
from renderer.describing.description import Description, Statement

_PART = "\x01"  # below the space, so that nothing files before something
_LETTERS = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "þ": "th", "ð": "d", "đ": "d", "ł": "l", "ı": "i", "ħ": "h"}
)
# ALA 8.2: marks that only make a number easier to read do not count; any others within it are spaces.
_THOUSANDS = re.compile(r"(?<![\d,.])\d{1,3}(?:(?:,\d{3})+|(?:\.\d{3}){2,})(?!,?\d)")
_WITHIN_NUMBER = re.compile(r"(?<=\d)(?:[^\w\s.]+|\.(?=\d+\.\d))(?=\d)|(?<=\d\.\d)\.(?=\d)")
_BARE_DECIMAL = re.compile(r"(?<![\w.])(?=\.\d)")  # ALA 8.3: .300 files before 1
_SPACES = re.compile(r"[\s\-‐-―/]+|(?<!\d)\.|\.(?!\d)")
# Accents, modifier letters such as ayn, and the vowel points of Hebrew and Arabic.
_IGNORED = re.compile("[\u02b0-\u036f\u0591-\u05c7\u064b-\u065f_]")
_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?")
# A lone I, V or X is a numeral only where it ends a name or title, as in "Charles I, King of England".
# Two spaces stand between subfields.
_ROMAN = re.compile(
    r"(?<=\w )(?:(?=[IVX]{2})X{0,3}(?:IX|IV|V?I{0,3})\b|"
    r"[IVX](?=[.?!)\]\"]*(?:$|  |--)|[,:;]|\.? [\d:;/=(\[]))"
)
_FORENAMES = re.compile(r"[^,]+, [^.,]+ ")  # after which a letter with a stop is an initial
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ARABIC = {"X" * (value // 10) + _ROMAN_UNITS[value % 10]: str(value) for value in range(1, 40)}

_DIVISIONS = {"title": "2", "series": "2", "subject": "3"}  # all else goes with the authors
_SHELFLIST = "4"
# Under one heading: references, then main and added entries, then subjects.
_RANKS = {"reference": "1", "subject": "3"}


class FilingKeys:
    """The filing keys of one record's cards. With no catalogue they are all empty."""

    def __init__(self, description: Description, catalogue: str | None) -> None:
        self._catalogue = catalogue
        if catalogue:
            own = {s.role: s for s in reversed(description.statements) if not s.vernacular}
            self._heading, uniform, self._title = (
                filing_key(own[role].filing) if role in own else ""
                for role in ("heading", "uniform-title", "title")
            )
            self._by_name = "heading" in own and own["heading"].kind != "title"
            self._work = uniform or self._title
            self._date = filing_key(" ".join(description.citation.get("date", ())).lstrip("[c©"))

    def main(self) -> str:
        if not self._catalogue:
            return ""
        return self._key("name" if self._by_name else "title", self._heading or self._title, self._work)

    def added(self, statement: Statement) -> str:
        if not self._catalogue:
            return ""
        under = [self._title] if statement.kind == "name" else [self._heading or self._title, self._title]
        return self._key(
            statement.kind, filing_key(statement.filing), *(() if statement.role == "reference" else under)
        )

    def shelflist(self, call_number: str, scheme: str) -> str:
        if not self._catalogue:
            return ""
        shelf = shelf_key(call_number, scheme) if call_number else "9"
        return _PART.join((_SHELFLIST, shelf, self._heading or self._title, self._title))

    def _key(self, kind: str, heading: str, *under: str) -> str:
        division = _DIVISIONS.get(kind, "1") if self._catalogue == "divided" else "1"
        return _PART.join((division, heading, _RANKS.get(kind, "2"), *under, self._date if under else ""))


def filing_key(text: str) -> str:
    """Spaces file before digits, digits before A to Z, and those before other scripts."""
    text = _ROMAN.sub(_arabic, text)
    if not text.isascii():
        text = _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold()).translate(_LETTERS)
        text = unicodedata.normalize("NFC", text)
    text = _SPACES.sub(" ", _plain_numbers(text.lower()))
    kept = "".join(
        [c for c in text if c.isalnum() or c in " ." or (c > "\u0900" and unicodedata.category(c)[0] == "M")]
    )
    return _NUMBER.sub(_number, " ".join(kept.split()))


def _plain_numbers(text: str) -> str:
    text = _THOUSANDS.sub(lambda found: re.sub("[,.]", "", found[0]), text)
    return _BARE_DECIMAL.sub("0", _WITHIN_NUMBER.sub(" ", text))


def _number(found: re.Match[str]) -> str:
    return by_value(found[1]) + (f".{found[2]}" if found[2] else "")


def _arabic(found: re.Match[str]) -> str:
    numeral, text = found[0], found.string
    may_be_initial = len(numeral) == 1 and text.startswith(".", found.end())
    if may_be_initial and _FORENAMES.fullmatch(text, 0, found.start()):
        return numeral
    return _ARABIC.get(numeral, "")  # the pattern may match no letters
