"""Finds the row of headings in a spreadsheet, and what each heading means."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from renderer.reading.spreadsheets.grid import letter_of
from renderer.reading.spreadsheets.headings import HeadingWords

_TAG = re.compile(r"=?([0-9]{3})(?:[ _#\\]{0,3}[$‡|]?([a-z0-9]))?")
_IDENTIFYING = {"title", "isbn", "lccn", "245$a", "020$a", "010$a"}
_REPEATABLE = {"author", "other-authors", "corporate-author", "editor", "illustrator", "translator"}
_REPEATABLE |= {
    "subjects",
    "notes",
    "isbn",
    "barcode",
    "accession",
    "surname",
    "forename",
    "middle-name",
    "role",
}
_LATER_AUTHOR = re.compile(r"(?i)[2-9]|second|third|fourth")
_SHELF_TAGS = ("050", "082", "090", "092", "099", "852")
# The tags that supply the same data as each meaning. A column headed by a tag takes priority: beside "245$a",
# a column such as "Title of Book", which is matched only by its words, is ignored.
_TAGS_BY_MEANING = {
    **dict.fromkeys(("title", "subtitle"), ("245",)),
    **dict.fromkeys(("place", "publisher", "year"), ("260", "264")),
    **dict.fromkeys(("call-number", "class", "cutter", "call-prefix", "dewey", "lc-class"), _SHELF_TAGS),
    **dict.fromkeys(("barcode", "accession", "copies", "copy-number", "volume", "location"), ("852",)),
}
NAME_PARTS = ("surname", "forename", "middle-name")


class Vocabulary(NamedTuple):
    """The tables from a profile that are used to read a spreadsheet's headings, names and languages."""

    meanings: Mapping[str, str]  # by heading, as `heading_key` gives it
    articles: Mapping[str, str]
    languages: Mapping[str, str]  # MARC codes, by name or code in lower case
    body_words: frozenset[str]  # words such as "society", which show that a name is a corporate body's
    needs_title: bool = True  # false when a book is to be looked up by its ISBN
    headings: HeadingWords = HeadingWords({}, {}, {})
    name_words: Mapping[str, frozenset[str]] = {}
    house_headings: frozenset[str] = frozenset()  # the keys of `meanings` that come from a house profile


class Column(NamedTuple):
    """One column of a sheet, with the meaning that its heading was given."""

    letter: str
    heading: str
    meaning: str  # a meaning such as "title", a tag and code such as "245$a", or "" if it is unknown
    is_listed: bool = True  # true if the heading is a tag or is in [columns]; false if matched by its words
    is_hidden: bool = False  # true if the column has no meaning because the workbook hides it


def heading_key(heading: str) -> str:
    """Reduce a heading to the form in which it is looked up, so that "Call #" and "call no." are the same."""
    plain = unicodedata.normalize("NFKD", heading[:100].casefold().replace("(s)", "s").replace("#", " no"))
    return "".join(character for character in plain if character.isalnum())


def columns_of(cells: Mapping[int, str], vocabulary: Vocabulary) -> dict[int, Column]:
    """Read a row as headings, and return its columns by number.

    The result is empty unless the row has a heading that identifies a book, such as Title or ISBN.
    """
    meanings = {cell: _meaning(cell.strip(), vocabulary) for cell in set(cells.values())}
    if not any(meaning for meaning, _ in meanings.values()):
        return {}
    meanings |= _meanings_from_context(meanings, vocabulary)
    columns = {n: Column(letter_of(n), cell.strip(), *meanings[cell]) for n, cell in cells.items()}
    known = [column for column in columns.values() if column.meaning]
    # A cell such as 245 may be a typed field's tag, or a class number. It is taken for a heading only if
    # the row has several cells, and all of them are known headings.
    numeric = [column for column in known if column.heading.isdigit()]
    are_headings = not numeric or (len(known) > 1 and len(known) == len(columns))
    return _resolve_conflicts(columns, vocabulary) if are_headings and any(map(is_identifying, known)) else {}


def is_identifying(column: Column) -> bool:
    """Does the column identify a book, by its title, ISBN or LCCN?"""
    return column.meaning in _IDENTIFYING


def _meaning(heading: str, vocabulary: Vocabulary) -> tuple[str, bool]:
    """Return a heading's meaning, and whether that comes from a tag or from the profile's [columns]."""
    listed = vocabulary.meanings.get(heading_key(heading), _tag_and_code(heading) or None)
    if listed is not None:
        return listed, True
    meaning = vocabulary.headings.meaning_of(heading)
    if meaning == "author" and _LATER_AUTHOR.search(heading):
        meaning = "other-authors"
    return meaning, False


def _meanings_from_context(
    meanings: Mapping[str, tuple[str, bool]], vocabulary: Vocabulary
) -> dict[str, tuple[str, bool]]:
    """Return new meanings for the headings that [columns] lists only beside another heading of the row.

    With the key "Length beside ean_isbn13", Length is the number of pages in a sheet that has both headings.
    `meanings` has what `_meaning` returned for each heading. A heading that is listed by itself keeps that.
    """
    keys = {heading_key(heading): heading for heading in meanings}
    found = {}
    for key, meaning in vocabulary.meanings.items():
        own_key, beside, other_key = key.partition("beside")
        if beside and own_key in keys and other_key in keys:
            _, is_listed = meanings[keys[own_key]]
            if not is_listed:
                found[keys[own_key]] = meaning, False
    return found


def _resolve_conflicts(columns: dict[int, Column], vocabulary: Vocabulary) -> dict[int, Column]:
    """Correct the meanings that depend on the other headings.

    For example, "Author" beside "First name" holds surnames, and a second column of titles is ignored.
    """
    present = {column.meaning for column in columns.values()}
    taken = {column.meaning for column in columns.values() if column.is_listed}
    tags = {meaning[:3] for meaning in taken}
    authors = [n for n, column in columns.items() if column.meaning in ("author", "inverted-author")]
    for n, column in columns.items():
        meaning = column.meaning
        if meaning == "date" and "year" in present:
            meaning = ""  # beside a Year column, "Date" is probably the day when the book arrived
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
            meaning = ""  # beside an Author column, "Surname" is probably a borrower's or a donor's
        elif (meaning in taken and meaning not in _REPEATABLE) or tags.intersection(
            _TAGS_BY_MEANING.get(meaning, ())
        ):
            meaning = ""
        taken.add(meaning)
        columns[n] = column._replace(meaning=meaning)
    return columns


def _tag_and_code(heading: str) -> str:
    """Return "245$b" for a heading such as "245 b" or "=245$b", and "" for a heading that is not a tag."""
    found = _TAG.fullmatch(heading.lower())
    if found and found[1] == "001" and not found[2]:
        return "001"
    if found and found[1] >= "010" and not found[0][3:].isdigit():
        return f"{found[1]}${found[2] or 'a'}"
    return ""
