"""Sorting any number of cards in flat memory."""

import marshal
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import NamedTuple

from renderer.messages import RendererError


class RenderedEntry(NamedTuple):
    """An entry after its template: each card as text or HTML."""

    cards: list[str]
    heading: str
    key: str
    kind: str


class Drawer:
    """Entries on disk. Those with equal keys keep their order, and a filed reference is kept once."""

    def __init__(self, entries: Iterable[RenderedEntry]) -> None:
        self._entries = entries
        self.cards = 0  # known once the first entry has come out

    def __iter__(self) -> Iterator[RenderedEntry]:
        import sqlite3

        # An empty name is a temporary database on disk, which SQLite deletes.
        with closing(sqlite3.connect("")) as database:
            try:
                database.execute("CREATE TABLE entries (key BLOB, entry BLOB, reference TEXT UNIQUE)")
                for entry in self._entries:
                    reference = "".join(entry.cards) if entry.key and entry.kind == "reference" else None
                    row = entry.key.encode(), marshal.dumps(tuple(entry._replace(key=""))), reference
                    if database.execute("INSERT OR IGNORE INTO entries VALUES (?, ?, ?)", row).rowcount:
                        self.cards += len(entry.cards)
                database.execute("CREATE INDEX filing ON entries (key)")
                for (stored,) in database.execute("SELECT entry FROM entries ORDER BY key, rowid"):
                    yield RenderedEntry(*marshal.loads(stored))
            except sqlite3.Error as error:
                raise RendererError(f"cannot sort the cards in the temporary folder: {error}") from None
