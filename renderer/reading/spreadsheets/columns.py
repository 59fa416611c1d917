"""What the headings of a spreadsheet mean."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from renderer.reading.spreadsheets.grid import letter_of
from renderer.reading.spreadsheets.headings import HeadingWords

_TAG = re.compile(r"=?([0-9]{3})(?:[ _#\\]{0,3}[$‡|]?([a-z0-9]))?")
_IDENTIFYING = {"title", "isbn", "lccn", "245$a", "020$a", "010$a"}
_REPEATABLE = {"author", "other-authors", "corporate-author", "editor", "illustrator", "translator"}
_REPEATABLE |= {"subjects", "notes", "isbn", "barcode", "accession", "surname", "forename", "middle-name"}
_LATER = re.compile(r"(?i)[2-9]|second|third|fourth")
# Where a column headed by one of these tags already gives the field, no heading's words may give another.
_SHELF_TAGS = ("050", "082", "090", "092", "099", "852")
_TAGS = {
    **dict.fromkeys(("title", "subtitle"), ("245",)),
    **dict.fromkeys(("place", "publisher", "year"), ("260", "264")),
    **dict.fromkeys(("call-number", "class", "cutter", "call-prefix", "dewey", "lc-class"), _SHELF_TAGS),
    **dict.fromkeys(("barcode", "accession", "copies", "copy-number", "volume", "location"), ("852",)),
}
NAME_PARTS = ("surname", "forename", "middle-name")


class Vocabulary(NamedTuple):
    """A profile's tables for spreadsheets."""

    meanings: Mapping[str, str]  # by heading, as `heading_key` gives it
    articles: Mapping[str, str]
    languages: Mapping[str, str]  # MARC codes, by name or code in lower case
    body_words: frozenset[str]  # that show a name to be a corporate body's
    needs_title: bool = True
    headings: HeadingWords = HeadingWords({}, {}, {})
    name_words: Mapping[str, frozenset[str]] = {}


class Column(NamedTuple):
    letter: str
    heading: str
    meaning: str  # one of a profile's, or a tag and code as in 245$a, or "" if it is unknown
    is_listed: bool = True  # in a profile's [columns], or a tag; if not, it was matched by its words


def heading_key(heading: str) -> str:
    plain = unicodedata.normalize("NFKD", heading[:100].casefold().replace("(s)", "s").replace("#", " no"))
    return "".join(character for character in plain if character.isalnum())


def columns_of(cells: Mapping[int, str], vocabulary: Vocabulary) -> dict[int, Column]:
    """Return nothing unless this row is one of headings, with a title or a number that stands for one."""
    meanings = {cell: _meaning(cell.strip(), vocabulary) for cell in set(cells.values())}
    if not any(meaning for meaning, _ in meanings.values()):
        return {}
    columns = {n: Column(letter_of(n), cell.strip(), *meanings[cell]) for n, cell in cells.items()}
    known = [column for column in columns.values() if column.meaning]
    # A bare number is as likely to be a field's tag, or a class number.
    bare = [column for column in known if column.heading.isdigit()]
    is_sure = not bare or (len(known) > 1 and len(known) == len(columns))
    return _settled(columns, vocabulary) if is_sure and any(map(is_identifying, known)) else {}


def is_identifying(column: Column) -> bool:
    return column.meaning in _IDENTIFYING


def _meaning(heading: str, vocabulary: Vocabulary) -> tuple[str, bool]:
    """Return a heading's meaning, and whether it is listed."""
    listed = vocabulary.meanings.get(heading_key(heading), _subfield(heading) or None)
    if listed is not None:
        return listed, True
    meaning = vocabulary.headings.meaning_of(heading)
    if meaning == "author" and _LATER.search(heading):
        meaning = "other-authors"
    return meaning, False


def _settled(columns: dict[int, Column], vocabulary: Vocabulary) -> dict[int, Column]:
    """Settle the meanings that depend on the other headings."""
    present = {column.meaning for column in columns.values()}
    taken = {column.meaning for column in columns.values() if column.is_listed}
    tags = {meaning[:3] for meaning in taken}
    authors = [n for n, column in columns.items() if column.meaning in ("author", "inverted-author")]
    for n, column in columns.items():
        meaning = column.meaning
        if meaning == "date" and "year" in present:
            meaning = ""  # most likely the day on which the book came
        elif column.is_listed:
            continue
        elif meaning == "forename" and "surname" not in present:
            beside = [at for at in authors if abs(at - n) == 1]
            if beside:
                columns[beside[0]] = columns[beside[0]]._replace(meaning="surname")
            else:
                meaning = ""
        elif (
            meaning in NAME_PARTS and authors and "author" not in vocabulary.headings.words_of(column.heading)
        ):
            meaning = ""  # a borrower's, or a donor's
        elif (meaning in taken and meaning not in _REPEATABLE) or tags.intersection(_TAGS.get(meaning, ())):
            meaning = ""
        taken.add(meaning)
        columns[n] = column._replace(meaning=meaning)
    return columns


def _subfield(heading: str) -> str:
    found = _TAG.fullmatch(heading.lower())
    if found and found[1] == "001" and not found[2]:
        return "001"
    if found and found[1] >= "010" and not found[0][3:].isdigit():
        return f"{found[1]}${found[2] or 'a'}"
    return ""
