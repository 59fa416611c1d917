"""Makes a book's 1XX and 7XX fields from the columns that name people and corporate bodies."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.columns import NAME_PARTS, Column
from renderer.reading.spreadsheets.fields import Field
from renderer.reading.spreadsheets.headings import unaccented
from renderer.reading.spreadsheets.name_words import NameWords, is_addition, lookup_form
from renderer.reading.spreadsheets.names import names_in, role_of
from renderer.reading.spreadsheets.people import NameHeading

# The author's letters that end a call number, as in "551.46 QUI", or "551.46 QUI t" with the title's initial.
# Biographies (B, BIO, 92, 920 and 921) do not match, because their letters come from the subject's name.
_SHELF_LETTERS = re.compile(r"(?!(?:b|bio|92[01]?) ).+ ([^\W\d_]{2,})(?: [a-z])?")
# What a comma does in some kinds of column: it inverts one name, or it separates two.
_COMMA_MEANINGS = {"inverted-author": "invert", "other-authors": "separate", "surname": "invert"}
_MOST_COMPARED = 20  # only this many authors are searched for a person who is named in two columns


class _CellOfNames(NamedTuple):
    """A cell, and the headings that were read from it."""

    column: Column
    text: str
    names: list[NameHeading]

    def has_as_typed(self, name: NameHeading) -> bool:
        """Was the name typed in this cell as its heading has it, so that it did not need inverting?"""
        return name.subfields[0][1] in self.text


class Credits:
    """The people and bodies that one book's row names."""

    def __init__(self, book_row: BookRow, words: NameWords, call_number: str) -> None:
        self._book_row, self._words = book_row, words
        shelved = _SHELF_LETTERS.fullmatch(
            unaccented(f"{call_number or '-'} {book_row.first('cutter')}".strip())
        )
        self._letters = shelved[1] if shelved else ""

    def fields(self) -> Iterator[Field]:
        """Yield a 100 or 110 for the first name, and a 700 or 710 for each other name.

        The first name also gets a 700 or 710 if it has a role such as editor, or if a column headed by a 1XX
        tag supplies the main entry.
        """
        book_row = self._book_row
        names = self._authors()
        names += [NameHeading(True, "2", [("a", cell)]) for cell in book_row.all("corporate-author")]
        for column, text in book_row.cells_for("other-authors", "editor", "illustrator", "translator"):
            cell = self._read_cell(column, text)
            self._warn_if_doubtful(cell)
            names += cell.names
        has_heading = any(column.meaning[0] == "1" for column, _ in book_row.cells_for())
        seen: set[tuple[tuple[str, str], ...]] = set()
        for name in names:
            if tuple(name.subfields) not in seen:
                is_main = not (seen or name.role or has_heading)
                seen.add(tuple(name.subfields))
                main_tag, added_tag = ("110", "710") if name.is_body else ("100", "700")
                relator = [("e", name.role)] if name.role else []
                yield main_tag if is_main else added_tag, f"{name.indicator} ", name.subfields + relator

    def _authors(self) -> list[NameHeading]:
        """Return the names in the author columns.

        A person who is in two columns, as "Ana Ruiz Soto" and "Ruiz Soto, Ana", is returned once, in the form
        that was typed inverted.
        """
        book_row = self._book_row
        texts = (
            book_row.cells_for("inverted-author")
            or book_row.cells_for("author")
            or list(self._names_from_parts())
        )
        cells = [self._read_cell(*text, "" if at else self._letters) for at, text in enumerate(texts)]
        authors: list[tuple[NameHeading, _CellOfNames]] = []
        for cell in cells:
            for name in cell.names:
                for at, (earlier, earlier_cell) in enumerate(authors[:_MOST_COMPARED]):
                    is_inverted = cell.has_as_typed(name)
                    if is_inverted != earlier_cell.has_as_typed(earlier) and _are_one_person(name, earlier):
                        if is_inverted:
                            authors[at] = name._replace(role=name.role or earlier.role), cell
                        break
                else:
                    authors.append((name, cell))
        for cell in cells:
            self._warn_if_doubtful(cell._replace(names=[name for name, source in authors if source is cell]))
        return [name for name, _ in authors]

    def _names_from_parts(self) -> Iterator[tuple[Column, str]]:
        """Yield "Surname, Forenames" for each author whose name is spread over several columns.

        The first surname column goes with the first forename column, and so on.
        """
        columns = self._book_row.columns
        parts = ([n for n, column in columns.items() if column.meaning == part] for part in NAME_PARTS)
        for numbers in zip_longest(*parts, fillvalue=-1):
            surname, *given = (" ".join(self._book_row.cells.get(n, "").split()) for n in numbers)
            if "," in surname:
                yield columns[numbers[0]], self._completed_name(surname, " ".join(given))
            elif surname or any(given):
                text = f"{surname}, {' '.join(given)}".strip().lstrip(", ")
                yield columns[next(n for n in numbers if n >= 0)], text

    def _completed_name(self, surname: str, forenames: str) -> str:
        """Add the forenames to a surname cell that has a comma, unless the cell has them already.

        "Moor, Jr." and "Tom" give "Moor, Tom, Jr.", but "Moor, Ann" and "Ann" give "Moor, Ann".
        """
        present = {lookup_form(word) for word in surname.replace(",", " ").split()}
        missing = " ".join(word for word in forenames.split() if lookup_form(word) not in present)
        if not missing:
            return surname
        before_comma, _, after_comma = surname.partition(",")
        if after_comma.split() and is_addition(after_comma.split(), before_comma.split(), self._words):
            return f"{before_comma}, {missing},{after_comma}"
        return f"{surname} {missing}"

    def _read_cell(self, column: Column, cell: str, letters: str = "") -> _CellOfNames:
        """Read the names in one cell. `letters` are the call number's, if they belong to the first name."""
        role = column.meaning if column.meaning in ("editor", "illustrator", "translator") else ""
        text = cell if column.meaning in NAME_PARTS else cell.rstrip(", ")
        names = names_in(text, self._words, role, letters, _COMMA_MEANINGS.get(column.meaning, ""))
        is_publisher = text == self._book_row.first("publisher") and not self._words.is_like_a_name(text)
        if is_publisher and names and not names[0].is_body:
            names = [NameHeading(True, "2", [("a", text)], role, is_doubtful=True)]
        return _CellOfNames(column, cell, self._with_roles(names, column))

    def _with_roles(self, names: list[NameHeading], column: Column) -> list[NameHeading]:
        """Give a column's names the roles that are listed, in the same order, in the next column.

        "Hill, Tom|Lea, Jo" beside "Translator|Narrator" gives a translator and a narrator. In an author's
        column, a role that the profile does not list is ignored, so that a composer keeps the main entry.
        """
        book_row = self._book_row
        for n, text in book_row.cells.items():
            if book_row.columns[n].meaning != "role" or book_row.columns.get(n - 1) != column:
                continue
            terms = re.split("[;|]", text.lower())
            if len(terms) > len(names) or (len(terms) < len(names) and column.meaning == "other-authors"):
                book_row.warn(
                    "cell-left-out",
                    book_row.columns[n],
                    text,
                    "is not one role for each name, and was left out",
                )
                continue
            if len(terms) == 1:
                terms *= len(names)
            roles = [self._role_named(term.strip(), column) for term in terms]
            with_roles = [
                name._replace(role=role or name.role) for name, role in zip(names, roles, strict=False)
            ]
            return with_roles + names[len(roles) :]
        return names

    def _role_named(self, term: str, column: Column) -> str:
        """Return the relator term for a word in a column of roles, or "" for an author."""
        role = role_of(term, self._words)
        if not role and column.meaning == "other-authors":
            return term
        return "" if role == "author" else role

    def _warn_if_doubtful(self, cell: _CellOfNames) -> None:
        """Say how a cell's names were read, if one of them could be read in another way."""
        if any(name.is_doubtful for name in cell.names):
            read = " and ".join(map(_quoted_name, cell.names[:5]))
            advice = 'if that is wrong, type each name as "Surname, Forenames;"'
            self._book_row.warn("name-read-as", cell.column, cell.text, f"was read as {read}; {advice}")


def _are_one_person(one: NameHeading, other: NameHeading) -> bool:
    """Is every word of the shorter name in the longer, in any order, either in full or as an initial?"""
    shorter, longer = sorted((_words_of(one), _words_of(other)), key=lambda words: len("".join(words)))
    initials = [word[0] for word in longer]
    return len(shorter) > 1 and all(word in longer or word in initials for word in shorter)


def _words_of(name: NameHeading) -> list[str]:
    """Return the words and initials of a heading's $a, in lower case and without accents."""
    return re.findall(r"\w+", unaccented(name.subfields[0][1]))


def _quoted_name(name: NameHeading) -> str:
    """Return a name as a warning quotes it."""
    text = ", ".join(value for _, value in name.subfields)[:60]
    return f'the body "{text}"' if name.is_body else f'"{text}"'
