"""Sorts cards or labels in a temporary database, so that memory use does not grow with their number."""

import marshal
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import NamedTuple

from renderer.messages import RendererError


class RenderedEntry(NamedTuple):
    """An entry whose cards have been rendered as text or HTML. A label is held as an entry of one card."""

    cards: list[str]
    heading: str
    key: str  # sorts the entry into filing order; empty if entries are not being sorted
    kind: str


class Drawer:
    """Yields rendered entries in the order of their keys, as a catalogue drawer holds them.

    Entries with equal keys keep their input order. A cross-reference that several books share is filed once.
    """

    def __init__(self, entries: Iterable[RenderedEntry]) -> None:
        self._entries = entries
        self.cards = 0  # the total number of cards, known once iteration has yielded an entry

    def __iter__(self) -> Iterator[RenderedEntry]:
        import sqlite3

        # An empty name is a temporary database on disk, which SQLite deletes.
        with closing(sqlite3.connect("")) as database:
            try:
                database.execute("CREATE TABLE entries (key BLOB, entry BLOB, reference TEXT UNIQUE)")
                for entry in self._entries:
                    # The UNIQUE column drops a reference whose cards repeat those of an earlier reference.
                    is_filed_reference = entry.key and entry.kind == "reference"
                    reference = "".join(entry.cards) if is_filed_reference else None
                    row = entry.key.encode(), marshal.dumps(tuple(entry._replace(key=""))), reference
                    if database.execute("INSERT OR IGNORE INTO entries VALUES (?, ?, ?)", row).rowcount:
                        self.cards += len(entry.cards)
                database.execute("CREATE INDEX filing ON entries (key)")
                for (stored,) in database.execute("SELECT entry FROM entries ORDER BY key, rowid"):
                    yield RenderedEntry(*marshal.loads(stored))
            except sqlite3.Error as error:
                raise RendererError(f"cannot sort the cards in the temporary folder: {error}") from None
