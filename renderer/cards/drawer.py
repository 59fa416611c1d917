"""Sorting any number of cards in flat memory."""

import marshal
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import NamedTuple

from renderer.messages import RendererError


class Rendered(NamedTuple):
    """An entry after its template: each card as text or HTML."""

    cards: list[str]
    heading: str
    key: str
    kind: str


def filed(entries: Iterable[Rendered]) -> Iterator[Rendered]:
    """Entries with equal keys keep their order. A reference that several records make is filed once."""
    import sqlite3

    # An empty name is a temporary database on disk, which SQLite deletes.
    with closing(sqlite3.connect("")) as database:
        try:
            database.execute("CREATE TABLE entries (key BLOB, entry BLOB)")
            for entry in entries:
                row = entry.key.encode(), marshal.dumps(tuple(entry._replace(key="")))
                database.execute("INSERT INTO entries VALUES (?, ?)", row)
            database.execute("CREATE INDEX filing ON entries (key)")
            references: set[bytes] = set()
            for (stored,) in database.execute("SELECT entry FROM entries ORDER BY key, rowid"):
                entry = Rendered(*marshal.loads(stored))
                if entry.kind != "reference":
                    references.clear()
                elif (cards := "".join(entry.cards).encode()) in references:
                    continue
                else:
                    references.add(cards)
                yield entry
        except sqlite3.Error as error:
            raise RendererError(f"cannot sort the cards in the temporary folder: {error}") from None
