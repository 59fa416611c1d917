"""Which of a record's cards or labels are wanted: `--only` and `--except`."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Protocol

from renderer.cards.drawer import RenderedEntry
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.messages import Message, RendererError
from renderer.reading.spreadsheets.headings import unaccented

_APOSTROPHES = re.compile("['\u2019\u02b9-\u02bc]")
# A search text that says where to look, as "subject:Tides" and "location:JUV" do.
_PREFIXED = re.compile(r"\s*(subject|location):(.*)", re.I | re.S)
_WORD_OR_NUMBER = re.compile(r"\d+|[^\W\d_]+")


class Printable(Protocol):
    """One record's card entries or labels. These are its parts, and each is known by its position."""

    description: Description

    @property
    def parts(self) -> Sequence[tuple[Copy | None, str]]:
        """For each part, the copy that it belongs to (None for a card) and its kind, such as "spine"."""

    def fingerprints(self) -> list[str]:
        """Return a fingerprint for each part."""

    def rendered(self, wanted: Collection[int]) -> tuple[dict[int, RenderedEntry], Sequence[Message]]:
        """Render the parts at the wanted positions. In JSON they all make one line, at position 0."""


class Selection(NamedTuple):
    """The user's choice of what to print."""

    only: tuple[str, ...] = ()  # search texts, of which a book or copy must match one
    earlier: frozenset[str] | None = None  # the fingerprints of what has been printed already

    def wanted(self, printable: Printable) -> Collection[int] | None:
        """Return the positions of the card entries or labels to print, or None if the record is left out.

        A search text that matches only some copies, as a barcode does, chooses those copies' labels, but all
        of the book's cards. Anything that has been printed already is then removed.
        """
        positions: Collection[int] = range(len(printable.parts))
        description = printable.description
        if not self.has_whole_book(description):
            named = self.named_copies(description)
            if not named:
                return None
            positions = [n for n, (copy, _) in enumerate(printable.parts) if copy is None or copy in named]
        if self.earlier is None:
            return positions
        fingerprints = printable.fingerprints()
        return {n for n in positions if fingerprints[n] not in self.earlier} or None

    def has_whole_book(self, description: Description) -> bool:
        """Is the book chosen with all its copies? With no search text, every book is."""
        return not self.only or any(_matches_book(text, description) for text in self.only)

    def named_copies(self, description: Description) -> set[Copy]:
        """Return the copies that a search text chooses by their barcode, call number or location."""
        return {copy for copy in description.copies for text in self.only if _matches_copy(text, copy)}


def checked_search_texts(only: str | Iterable[str] | None) -> tuple[str, ...]:
    """Return the `only` option as a tuple of texts. Raise an error if a text has no word or number."""
    if only is None:
        return ()
    texts = (only,) if isinstance(only, str) else tuple(only)
    for prefix, words in map(_split_prefix, texts):
        if _words_and_numbers(words):
            continue
        if prefix:
            raise RendererError(f"only needs the words of a {prefix} after {prefix}:")
        raise RendererError("only needs words of a title or author, or a call number, barcode or 001")
    return texts


def names_of(description: Description) -> list[str]:
    """Return the texts by which a book can be searched for: its titles and the names of its authors.

    The title includes any subtitle and statement of responsibility.
    """
    return [
        statement.heading or statement.text
        for statement in description.statements
        if statement.role in ("heading", "uniform-title", "title")
        or (statement.role == "tracing" and statement.kind == "name")
    ]


def _split_prefix(text: str) -> tuple[str, str]:
    """Split "subject:Tides" into "subject" and "Tides". A text with no such prefix gives "" and the text."""
    found = _PREFIXED.fullmatch(text)
    return (found[1].lower(), found[2]) if found else ("", text)


def _has_words(heading: str, words: str) -> bool:
    """Does a heading or location have all these words, in any order?"""
    return set(_words_and_numbers(words)) <= set(_words_and_numbers(heading))


def _matches_book(text: str, description: Description) -> bool:
    """Is the search text the book's 001, words of its title and authors, or the start of its call number?

    After "subject:", the words must all be in one of the book's subject headings.
    """
    prefix, words = _split_prefix(text)
    if prefix == "subject":
        subjects = (s for s in description.statements if s.role == "tracing" and s.kind == "subject")
        return any(_has_words(subject.heading or subject.text, words) for subject in subjects)
    if prefix:
        return False
    if text.strip().casefold() == (description.id or "").casefold():
        return True
    if _has_words(" ".join(names_of(description)), text):
        return True
    if any(copy.shelf_mark for copy in description.copies):
        return False  # a call number then chooses single copies, not the whole book
    call_numbers = [statement.text for statement in description.statements if statement.role == "call-number"]
    return any(_call_number_begins_with(number, text) for number in call_numbers)


def _matches_copy(text: str, copy: Copy) -> bool:
    """Is the search text the copy's barcode or accession number, or the start of its call number?

    After "location:", the words must all be in the name of the copy's location, or in one of its codes.
    """
    prefix, words = _split_prefix(text)
    if prefix == "location":
        return any(_has_words(location, words) for location in (copy.place, *copy.locations))
    if prefix:
        return False
    numbers = copy.barcode.casefold(), copy.accession.casefold()
    return (
        text.strip().casefold() in numbers
        or _call_number_begins_with(copy.shelf_mark, text)
        or _call_number_begins_with(copy.call_number, text)
    )


def _call_number_begins_with(call_number: str, text: str) -> bool:
    """Compare whole words and numbers, so that "551.46 QUI" begins with "551" but not with "55"."""
    pieces = _words_and_numbers(text)
    return _words_and_numbers(call_number)[: len(pieces)] == pieces


def _words_and_numbers(text: str) -> list[str]:
    """Split a text into runs of letters and runs of digits, without accents or apostrophes."""
    return _WORD_OR_NUMBER.findall(_APOSTROPHES.sub("", unaccented(text)))


def count_in_words(chosen: int, total: int, only: Sequence[str], what_is_new: str) -> str:
    """Say how many books were chosen, as in "1 of 4 books matches 'walden' and has new cards".

    `what_is_new` is a plural noun, such as "cards". It is empty if no earlier file was compared.
    """
    books = "book" if total == 1 else "books"
    subject = f"{chosen:,} of {total:,} {books}" if chosen else "no book"
    match, have = ("match", "have") if chosen > 1 else ("matches", "has")
    facts = []
    if only:
        facts.append(f"{match} {' or '.join(map(repr, only))}")
    if what_is_new:
        facts.append(f"{have} new {what_is_new}")
    return f"{subject} {' and '.join(facts)}"
