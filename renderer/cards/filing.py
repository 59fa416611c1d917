"""Makes the keys that put cards in filing order, word by word, after the ALA Filing Rules (1980).

A key is a string, and keys are compared as plain strings are.
"""

import re
import unicodedata

from renderer.cards.shelving import shelf_key, sortable_number
from renderer.describing.description import Description, Statement

# Separates the parts of a key. It sorts before a space, so that "Tide" files before "Tide tables".
_SEPARATOR = "\x01"
_LETTER_EQUIVALENTS = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "þ": "th", "ð": "d", "đ": "d", "ł": "l", "ı": "i", "ħ": "h"}
)
# ALA 8.2: punctuation that only makes a number readable, as in "1,000", is ignored. Other punctuation within
# a number, as in "1/2", files as a space.
_THOUSANDS = re.compile(r"(?<![\d,.])\d{1,3}(?:(?:,\d{3})+|(?:\.\d{3}){2,})(?!,?\d)")
_WITHIN_NUMBER = re.compile(r"(?<=\d)(?:[^\w\s.]+|\.(?=\d+\.\d))(?=\d)|(?<=\d\.\d)\.(?=\d)")
_BARE_DECIMAL = re.compile(r"(?<![\w.])(?=\.\d)")  # ALA 8.3: .300 files before 1
_SPACES = re.compile(r"[\s\-‐-―/]+|(?<!\d)\.|\.(?!\d)")
# Accents, modifier letters such as ayn, and the vowel points of Hebrew and Arabic.
_IGNORED = re.compile("[\u02b0-\u036f\u0591-\u05c7\u064b-\u065f_]")
_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?")
# A lone I, V or X is a numeral only where it ends a name or title, as in "Charles I, King of England".
# In the filing form of a heading, two spaces show where a subfield ends.
_ROMAN = re.compile(
    r"(?<=\w )(?:(?=[IVX]{2})X{0,3}(?:IX|IV|V?I{0,3})\b|"
    r"[IVX](?=[.?!)\]\"]*(?:$|  |--)|[,:;]|\.? [\d:;/=(\[]))"
)
# After a surname and forename, as in "Quill, Ann V.", a letter with a full stop is an initial.
_FORENAMES = re.compile(r"[^,]+, [^.,]+ ")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ARABIC = {"X" * (value // 10) + _ROMAN_UNITS[value % 10]: str(value) for value in range(1, 40)}

# A key begins with the number of its division. A divided catalogue has authors ("1"), then titles, then
# subjects. A dictionary catalogue has only division "1". In both, the shelflist comes last.
_DIVISIONS = {"title": "2", "series": "2", "subject": "3"}
_SHELFLIST = "4"
# Among entries with the same heading, references file first, then main and added entries ("2"), and then
# subject entries.
_RANKS = {"reference": "1", "subject": "3"}


class FilingKeys:
    """Makes the keys that sort one record's entries into filing order.

    `catalogue` is "dictionary" for one alphabet, or "divided" for authors, titles and subjects in turn. If it
    is None, the cards are not being sorted and every key is empty.
    """

    def __init__(self, description: Description, catalogue: str | None) -> None:
        self._catalogue = catalogue
        if catalogue:
            first_by_role = {s.role: s for s in reversed(description.statements) if not s.vernacular}
            heading = first_by_role.get("heading")
            self._heading = _key_of_statement(heading)
            self._title = _key_of_statement(first_by_role.get("title"))
            self._work = _key_of_statement(first_by_role.get("uniform-title")) or self._title
            self._is_entered_under_name = heading is not None and heading.kind != "title"
            self._date = filing_key(" ".join(description.citation.get("date", ())).lstrip("[c©"))

    def main(self) -> str:
        """Return the main entry's key. It files by heading, and then by uniform title or title."""
        if not self._catalogue:
            return ""
        kind = "name" if self._is_entered_under_name else "title"
        return self._join_key(kind, self._heading or self._title, self._work)

    def added(self, statement: Statement) -> str:
        """Return the key of the added entry for a tracing, or of a cross-reference.

        Under a name, books file by title. Under any other heading, they file by main heading and then title.
        """
        if not self._catalogue:
            return ""
        heading = filing_key(statement.filing)
        if statement.role == "reference":
            return self._join_key(statement.kind, heading)
        if statement.kind == "name":
            return self._join_key(statement.kind, heading, self._title)
        return self._join_key(statement.kind, heading, self._heading or self._title, self._title)

    def shelflist(self, call_number: str, scheme: str) -> str:
        """Return a shelflist entry's key, which sorts in shelf order. With no call number, it sorts last."""
        if not self._catalogue:
            return ""
        shelf = shelf_key(call_number, scheme) if call_number else "9"
        return _SEPARATOR.join((_SHELFLIST, shelf, self._heading or self._title, self._title))

    def _join_key(self, kind: str, heading: str, *subheadings: str) -> str:
        """Build the filing key for an entry of this kind, from its heading's key.

        Entries with the same heading are ordered by kind, then by the keys in `subheadings`, and then by
        date.
        """
        division = _DIVISIONS.get(kind, "1") if self._catalogue == "divided" else "1"
        date = self._date if subheadings else ""
        return _SEPARATOR.join((division, heading, _RANKS.get(kind, "2"), *subheadings, date))


def reference_key(catalogue: str | None, kind: str, filing: str, is_see_also: bool) -> str:
    """Return the key of a reference from a "name", "title" or "subject", or "" if cards are not being sorted.

    A reference files just before the entries of its own kind under the same heading.
    """
    if not catalogue:
        return ""
    division = _DIVISIONS.get(kind, "1") if catalogue == "divided" else "1"
    rank = _RANKS.get(kind, _RANKS["reference"])
    # The empty part sorts before any book's heading or title.
    return _SEPARATOR.join((division, filing_key(filing), rank, "", "see also" if is_see_also else "see"))


def _key_of_statement(statement: Statement | None) -> str:
    """Return the filing key of a heading or title, or "" if the record has none."""
    return filing_key(statement.filing) if statement else ""


def filing_key(text: str) -> str:
    """Convert a heading or title to a string that sorts in filing order.

    Case, accents and punctuation are ignored, and numbers file by value, as the "VIII" of "Henry VIII" does.
    Spaces file before digits, digits before A to Z, and A to Z before other scripts.
    """
    text = _ROMAN.sub(_roman_to_arabic, text)
    if not text.isascii():
        text = _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold()).translate(_LETTER_EQUIVALENTS)
        text = unicodedata.normalize("NFC", text)
    text = _SPACES.sub(" ", _plain_numbers(text.lower()))
    # Combining characters (category M) are kept from Devanagari on, because there they are vowels.
    kept = "".join(
        [c for c in text if c.isalnum() or c in " ." or (c > "\u0900" and unicodedata.category(c)[0] == "M")]
    )
    return _NUMBER.sub(_sortable_match, " ".join(kept.split()))


def _plain_numbers(text: str) -> str:
    """Simplify numbers: "1,000" becomes "1000", "1/2" becomes "1 2", and ".3" becomes "0.3"."""
    text = _THOUSANDS.sub(lambda found: re.sub("[,.]", "", found[0]), text)
    return _BARE_DECIMAL.sub("0", _WITHIN_NUMBER.sub(" ", text))


def _sortable_match(found: re.Match[str]) -> str:
    """Rewrite a matched number so that it sorts by value as text: "12.5" becomes "00212.5"."""
    return sortable_number(found[1]) + (f".{found[2]}" if found[2] else "")


def _roman_to_arabic(found: re.Match[str]) -> str:
    """Convert a matched Roman numeral to Arabic digits, unless it is the initial of a forename."""
    numeral, text = found[0], found.string
    may_be_initial = len(numeral) == 1 and text.startswith(".", found.end())
    if may_be_initial and _FORENAMES.fullmatch(text, 0, found.start()):
        return numeral
    return _ARABIC.get(numeral, "")  # _ROMAN can match an empty string
