"""Fingerprints: short digests by which a card or label is recognised as already printed.

A fingerprint covers the printed words and not the whole record, since a loan changes a record but not its
cards. Browsers store fingerprints, so changing what goes into one makes every library's books seem changed.
"""

from base64 import urlsafe_b64encode
from collections import Counter
from collections.abc import Iterable
from hashlib import blake2b

from renderer.cards.content.sets import Entry
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.labels.content import author_of


def of_entries(description: Description, entries: Iterable[Entry]) -> list[str]:
    """Return a fingerprint for each entry of a card set. A new copy changes only the shelflist entry's."""
    printed_words = [statement.text for statement in description.statements if not statement.of_copies]
    book = _digest(*printed_words)

    def digest_entry(entry: Entry) -> str:
        if entry.kind == "reference":  # many books may share one reference card, so the book is left out
            return _digest(*(block.text for block in entry.content.blocks))
        copies = [block.text for block in entry.content.blocks if block.role == "holdings"]
        return _digest(book, entry.kind, entry.name, *copies)

    return _distinct(map(digest_entry, entries))


def of_labels(description: Description, labels: Iterable[tuple[Copy, str]]) -> list[str]:
    """Return a fingerprint for each label, which is given as a copy and a kind of label.

    An unnumbered copy counts as copy 1, so that its labels are not printed again when copy 2 arrives.
    """
    book = author_of(description), description.title
    return _distinct(
        _digest(*book, kind, copy.shelf_mark, copy.volume, copy.number or "1", copy.barcode)
        for copy, kind in labels
    )


def of_book(description: Description) -> str:
    """Return a digest that identifies a book even after its record is corrected.

    It is made from the 001, or else the first barcode, or else the author and title.
    """
    barcodes = (copy.barcode for copy in description.copies if copy.barcode)
    return _digest(description.id or next(barcodes, "") or f"{author_of(description)} {description.title}")


def _distinct(digests: Iterable[str]) -> list[str]:
    """Make repeated digests differ, so that a third identical copy is new when two were printed before."""
    seen: Counter[str] = Counter()
    distinct = []
    for digest in digests:
        distinct.append(_digest(digest, str(seen[digest])) if seen[digest] else digest)
        seen[digest] += 1
    return distinct


def _digest(*texts: str) -> str:
    """Return a 12-character hash of the texts, which is safe in a URL."""
    data = "\x1f".join(texts).encode(errors="surrogatepass")
    return urlsafe_b64encode(blake2b(data, digest_size=9).digest()).decode()
