"""Fingerprints as the first print desk computed them, which browsers still have in their storage.

The desk compares these with that storage, to carry over what a library has printed. They must not change.
"""

from collections.abc import Iterable

from renderer.api.fingerprints import distinct
from renderer.cards.content.sets import Entry
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.describing.identity import digest
from renderer.labels.content import author_of


def of_entries(description: Description, entries: Iterable[Entry]) -> list[str]:
    """Return a fingerprint for each entry of a card set. A new copy changes only the shelflist entry's."""
    printed_words = [statement.text for statement in description.statements if not statement.of_copies]
    book = digest(*printed_words)

    def digest_entry(entry: Entry) -> str:
        if entry.kind == "reference":  # many books may share one reference card, so the book is left out
            return digest(*(block.text for block in entry.content.blocks))
        copies = [block.text for block in entry.content.blocks if block.role == "holdings"]
        return digest(book, entry.kind, entry.name, *copies)

    return distinct(map(digest_entry, entries))


def of_labels(description: Description, labels: Iterable[tuple[Copy, str]]) -> list[str]:
    """Return a fingerprint for each label, which is given as a copy and a kind of label.

    An unnumbered copy counts as copy 1, so that its labels are not printed again when copy 2 arrives.
    """
    book = author_of(description), description.title
    return distinct(
        digest(*book, kind, copy.shelf_mark, copy.volume, copy.number or "1", copy.barcode)
        for copy, kind in labels
    )


def of_book(description: Description) -> str:
    """Return a digest that identifies a book even after its record is corrected.

    It is made from the 001, or else the first barcode, or else the author and title.
    """
    barcodes = (copy.barcode for copy in description.copies if copy.barcode)
    return digest(description.id or next(barcodes, "") or f"{author_of(description)} {description.title}")
