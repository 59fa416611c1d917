"""Makes the lines of a list from a book's description. A line is plain text, and knows nothing of pages."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from renderer.cards.drawer import Drawer, RenderedEntry
from renderer.cards.filing import filing_key
from renderer.cards.references import heading_id
from renderer.cards.shelving import shelf_key, volume_or_copy_key
from renderer.describing.copies import Copy
from renderer.describing.describer import Describer
from renderer.describing.description import Description, Statement
from renderer.describing.punctuation import needs_stop, with_real_dashes
from renderer.labels.content import author_of, copies_to_label

_SEPARATOR = "\x01"  # separates the parts of a key, and sorts before any text
_LAST = "\U0010ffff"  # sorts after any text
_COPYRIGHT_SIGN = re.compile(r"^[cCp©℗] ?(?=\d{4})")  # as in "c2009"


class ListLine(NamedTuple):
    """One line of a list: a copy, a book under one heading, or a card. Every value is a string."""

    key: str  # sorts the line into the list's order
    section: str = ""  # the location, name, subject or letter that the line is listed under
    section_key: str = ""  # the same for all the spellings of a section that file alike
    author: str = ""
    title: str = ""
    date: str = ""
    call_number: str = ""
    location: str = ""
    number: str = ""  # a copy's barcode or accession number
    heading: str = ""  # the words at the top of a card
    reason: str = ""  # why a card is to be pulled

    @property
    def entry(self) -> str:
        """The book's short entry, as in "Quill, Ann. Tide tables. 1985."."""
        return _as_sentences(self.author, self.title, self.date)

    @property
    def title_entry(self) -> str:
        """The short entry with the title first, as in "Tide tables / Quill, Ann. 1985."."""
        return _as_sentences(" / ".join(filter(None, (self.title, self.author))), self.date)


class FiledLines:
    """Yields lines once, in the order of their keys. They are sorted on disk, so that memory stays flat."""

    def __init__(self, lines: Iterable[ListLine]) -> None:
        drawer = Drawer(RenderedEntry([json.dumps(line)], "", line.key, "") for line in lines)
        filed = iter(drawer)
        # Taking the first entry reads all the lines, so bad input stops a list before any of it is written.
        self._filed = chain(list(islice(filed, 1)), filed)
        self.count = drawer.cards

    def __iter__(self) -> Iterator[ListLine]:
        return (ListLine(*json.loads(entry.cards[0])) for entry in self._filed)


class BookLines:
    """Makes one book's lines for each kind of list, from its description for cards."""

    def __init__(self, description: Description, describer: Describer) -> None:
        self._description = description
        self._wording = describer.wording
        self._bare = describer.punctuation.bare
        self._statements = [statement for statement in description.statements if not statement.vernacular]
        self._first_by_role = {statement.role: statement for statement in reversed(self._statements)}
        heading = self._first_by_role.get("heading")
        self._author = self._bare(author_of(description))
        if heading and heading.kind == "title" and self._author == self._bare(heading.text):
            self._author = ""  # a uniform title (130) is the book's heading, but is nobody's name
        self._title = with_real_dashes(description.title) or self._wording.phrase("untitled")
        date = next(iter(description.citation.get("date", ())), "")
        self._date = _COPYRIGHT_SIGN.sub("", date)
        title = self._first_by_role.get("title")
        self._title_key = filing_key(title.filing if title else self._title)
        self._author_key = filing_key(self._author)

    def of_copy(self, copy: Copy, by: str) -> ListLine:
        """Return a copy's line in the list by "shelf" or by "accession".

        A copy with no call number of its own takes the record's. A copy that lacks the number which the list
        is sorted by comes last.
        """
        record_number = self._first_by_role.get("call-number")
        if record_number and not copy.shelf_mark:
            copy = copy._replace(call_number=record_number.text, scheme=record_number.kind)
        parts = copy.shelf_mark, copy.volume_in_words(self._wording), copy.number_in_words(self._wording)
        line = self.of_book()._replace(call_number=" ".join(filter(None, parts)), location=copy.place)
        if by == "accession":
            number = copy.accession or copy.barcode
            return line._replace(key=volume_or_copy_key(number) or _LAST, number=number)
        location_key = filing_key(copy.place) or _LAST
        key = _joined(
            location_key,
            shelf_key(copy.shelf_mark, copy.scheme) if copy.shelf_mark else _LAST,
            self._author_key or self._title_key,
            self._title_key,
            volume_or_copy_key(copy.volume),
            volume_or_copy_key(copy.number),
        )
        number = copy.barcode or copy.accession
        return line._replace(key=key, section=copy.place, section_key=location_key, number=number)

    def in_catalogue(self, by: str) -> list[ListLine]:
        """Return the book's lines in the catalogue by "author", "title" or "subject".

        The book is listed under each name or subject that it has a card for. A book with none is listed at
        the end, so that no book is missing from a catalogue.
        """
        line = self.of_book()._replace(call_number=self._shelves_for_readers())
        if by == "title":
            letter = _initial_letter(self._title_key)
            key = _joined(self._title_key, self._author_key, self._date)
            return [line._replace(key=key, section=letter, section_key=letter)]
        lines: dict[str, ListLine] = {}
        for heading, heading_key in self._headings(by):
            # Under its own author's name, a book's entry does not repeat the name.
            is_main_author = by == "author" and heading_key == self._main_heading_key()
            author = "" if is_main_author else self._author
            author_key = self._author_key if by == "subject" else ""
            key = _joined(heading_key, author_key or self._title_key, self._title_key, self._date)
            listed = line._replace(key=key, section=heading, section_key=heading_key, author=author)
            lines.setdefault(heading_key, listed)
        key = _joined(_LAST, self._author_key or self._title_key, self._title_key)
        return list(lines.values()) or [line._replace(key=key, section_key=_LAST)]

    def of_book(self) -> ListLine:
        """Return a line that names the book, and is not yet filed."""
        return ListLine("", author=self._author, title=self._title, date=self._date)

    def _main_heading_key(self) -> str:
        """Return the filing key of the name that the book is entered under, or "" if there is none."""
        heading = self._first_by_role.get("heading")
        return _heading_key(heading) if heading else ""

    def _headings(self, by: str) -> Iterator[tuple[str, str]]:
        """Yield each of the book's "author" or "subject" headings, with its filing key."""
        for statement in self._statements:
            if _is_heading_for(by, statement) and filing_key(statement.filing):
                heading = self._bare(_without_relator(statement))
                yield " — ".join(part.strip() for part in heading.split("--")), _heading_key(statement)

    def _shelves_for_readers(self) -> str:
        """Say where a reader finds the book, as in "Juvenile: FIC BUR; Stacks: 823 BUR"."""
        record_number = self._first_by_role.get("call-number")
        fallback = record_number.text if record_number else ""
        shelves = [
            ": ".join(filter(None, (copy.place, copy.shelf_mark or fallback)))
            for copy in self._description.copies
            if not copy.is_hidden
        ]
        return "; ".join(filter(None, dict.fromkeys(shelves))) or fallback


def copies_on_shelves(description: Description) -> list[Copy]:
    """Return the copies to count in a stock-taking. A record with no items stands for one copy.

    Online access is not on any shelf, and is left out.
    """
    if not any(copy.is_item for copy in description.copies) and description.copies:
        copies = list(description.copies)  # summaries of a serial's volumes, which have their locations
    else:
        copies = copies_to_label(description)
    return [copy for copy in copies if not copy.is_online]


def _is_heading_for(by: str, statement: Statement) -> bool:
    """Is the statement a heading in the catalogue by "author" or by "subject"?"""
    if statement.role == "heading":
        return by == "author" and statement.kind != "title"
    kind = "name" if by == "author" else "subject"
    return statement.role == "tracing" and statement.kind == kind and bool(statement.heading)


def _without_relator(statement: Statement) -> str:
    """Return a heading as far as its filing words go, so that "Moor, Jo, editor." gives "Moor, Jo".

    One heading stands over all of a person's books, whatever part the person had in each.
    """
    heading = statement.heading or statement.text
    last_subfield = statement.filing.rstrip(" ,.").rpartition("  ")[2]
    before, found, after = heading.rpartition(last_subfield)
    punctuation, has_comma, _ = after.partition(", ")
    if found and has_comma and punctuation in ("", "."):  # a full stop there belongs to an initial
        return before + found + punctuation
    return heading


def _heading_key(statement: Statement) -> str:
    """Return a heading's filing key. "C" and "C++" file side by side, but stay separate headings."""
    return _joined(filing_key(statement.filing), heading_id("", statement.filing))


def _initial_letter(title_key: str) -> str:
    """Return the letter that a title is listed under, or "0-9". Scripts with no capitals share "…"."""
    first = title_key[:1]
    if first.isdigit():
        return "0-9"
    return first.upper() if first.islower() else "…"


def _joined(*keys: str) -> str:
    """Join sort keys into one, in which each decides only if those before it are equal."""
    return _SEPARATOR.join(keys)


def _as_sentences(*parts: str) -> str:
    """Join the parts that are not empty, and end each with a full stop if it needs one."""
    return " ".join(f"{part}." if needs_stop(part, "sentence") else part for part in parts if part)
