"""Short digests by which a card or a label is known again next month.

They are of what is said, not of the record, whose dates and loans change though its cards do not. Browsers
keep them, so a change to what goes into one makes every library's books seem changed.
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
    """Only a shelflist card changes with the copies."""
    said = [statement.text for statement in description.statements if not statement.of_copies]
    book = _digest(*said)

    def of(entry: Entry) -> str:
        if entry.kind == "reference":  # any number of books may share it
            return _digest(*(block.text for block in entry.content.blocks))
        copies = [block.text for block in entry.content.blocks if block.role == "holdings"]
        return _digest(book, entry.kind, entry.name, *copies)

    return _distinct(map(of, entries))


def of_labels(description: Description, labels: Iterable[tuple[Copy, str]]) -> list[str]:
    """A lone copy becomes copy 1 when another comes, and needs no new labels for that."""
    book = author_of(description), description.title
    return _distinct(
        _digest(*book, kind, copy.shelf_mark, copy.volume, copy.number or "1", copy.barcode)
        for copy, kind in labels
    )


def of_book(description: Description) -> str:
    """Return what stays the same when a book is corrected."""
    barcodes = (copy.barcode for copy in description.copies if copy.barcode)
    return _digest(description.id or next(barcodes, "") or f"{author_of(description)} {description.title}")


def _distinct(digests: Iterable[str]) -> list[str]:
    """Two copies may be alike in everything, and a third is still new."""
    seen: Counter[str] = Counter()
    distinct = []
    for digest in digests:
        distinct.append(_digest(digest, str(seen[digest])) if seen[digest] else digest)
        seen[digest] += 1
    return distinct


def _digest(*texts: str) -> str:
    data = "\x1f".join(texts).encode(errors="surrogatepass")
    return urlsafe_b64encode(blake2b(data, digest_size=9).digest()).decode()
