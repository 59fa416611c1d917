"""An index of records by control number, in SQLite on disk so that memory stays flat."""

import json
import os
import shutil
import sqlite3
import tempfile
import threading
import weakref
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.describing.links.numbers import numbers_of
from renderer.messages import RendererError
from renderer.reading import SourcedRecord, kind_of
from renderer.reading.holdings import number_in

_NAMING = frozenset({"100", "110", "111", "245"})
_LINKING = frozenset(map(str, range(760, 789)))
INDEXED_TAGS = _NAMING | _LINKING | {"010", "035"}

_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
    CREATE TABLE records (serial INTEGER PRIMARY KEY, fields TEXT, page TEXT UNIQUE COLLATE NOCASE);
    CREATE TABLE numbers (agency TEXT COLLATE NOCASE, number TEXT, serial INTEGER,
                          PRIMARY KEY (agency, number)) WITHOUT ROWID;
    CREATE TABLE holdings (owner TEXT, fields TEXT);
    CREATE INDEX by_owner ON holdings (owner);
"""


class IndexRow(NamedTuple):
    """What the index keeps of a record. `page` is where it will be shown, if it will be."""

    numbers: list[tuple[str, str]]
    fields: str  # as JSON
    page: str | None = None
    holdings: Sequence[tuple[str, str]] = ()  # the 001 that each holdings record names, and its fields


class IndexedRecord(SourcedRecord):
    page: str | None


def index_row(record: Record, page: str | None = None) -> IndexRow:
    """Keep the numbers, main entry and title, the $w of each link, and holdings records whole."""
    if kind_of(record) == "holdings":
        return IndexRow([], "", None, [_holdings_row(record)])
    kept: list[object] = []
    for field in record.fields:
        tag = field.tag
        if tag in ("001", "003"):
            kept.append((tag, field.data))
        elif tag in _NAMING:
            kept.append((tag, field.indicators, field.subfields))
        elif tag in _LINKING:
            kept.append((tag, field.indicators, [s for s in field.subfields if s[0] == "w"]))
    holdings = [] if page else list(map(_holdings_row, getattr(record, "holdings", ())))
    return IndexRow(numbers_of(record), json.dumps([kind_of(record), kept]), page, holdings)


def _holdings_row(record: Record) -> tuple[str, str]:
    fields = [
        (f.tag, f.data) if f.control_field else (f.tag, f.indicators, f.subfields) for f in record.fields
    ]
    return number_in(record, "004"), json.dumps(["holdings", fields])


def _restored(stored: str, page: str | None = None) -> IndexedRecord:
    record = IndexedRecord()
    record.dialect, fields = json.loads(stored)
    record.page = page
    for tag, first, *rest in fields:
        subfields = [Subfield(*subfield) for subfield in rest[0]] if rest else None
        record.fields.append(Field(tag, Indicators(*first), subfields) if rest else Field(tag, data=first))
    return record


class Index:
    """A resolver over rows, each with its serial number. Of two with one number, the first wins."""

    def __init__(self, rows: Iterable[tuple[int, IndexRow]]) -> None:
        folder = tempfile.mkdtemp(prefix="marc-render-")
        self.close = weakref.finalize(self, _remove, folder, os.getpid())
        self._path = f"{folder}/related.sqlite"
        self._local = threading.local()
        database = sqlite3.connect(self._path)
        try:
            database.executescript(_SCHEMA)
            for serial, row in rows:
                _insert(database, serial, row)
            database.commit()
        except sqlite3.Error as error:
            raise RendererError(f"cannot write the index of related records in {folder}: {error}") from None
        finally:
            database.close()

    def __call__(self, agency: str, number: str) -> IndexedRecord | None:
        query = "SELECT fields, page FROM numbers JOIN records USING (serial) WHERE agency = ? AND number = ?"
        row = self._rows(query, agency, number).fetchone()
        return _restored(*row) if row else None

    def holdings(self, record: Record) -> list[IndexedRecord]:
        """Return the holdings records whose 004 names a record."""
        query = "SELECT fields FROM holdings WHERE owner = ? AND owner != '' ORDER BY rowid"
        return [_restored(fields) for (fields,) in self._rows(query, number_in(record, "001"))]

    def page(self, serial: int) -> str:
        return str(self._rows("SELECT page FROM records WHERE serial = ?", serial).fetchone()[0])

    def _rows(self, query: str, *values: object) -> sqlite3.Cursor:
        # A connection may be shared neither between threads nor across a fork.
        reader = getattr(self._local, "reader", None)
        if reader is None or reader.process != os.getpid():
            reader = self._local.reader = _Reader(self._path)
        cursor: sqlite3.Cursor = reader.database.execute(query, values)
        return cursor

    def __getstate__(self) -> dict[str, str]:
        return {"_path": self._path}

    def __setstate__(self, state: dict[str, str]) -> None:
        self._path, self._local = state["_path"], threading.local()


class _Reader:
    def __init__(self, path: str) -> None:
        if not os.access(path, os.R_OK):
            raise RendererError("the index of related records is gone: keep the Renderer that made it alive")
        self.process = os.getpid()
        self.database = sqlite3.connect(path, check_same_thread=False)
        self.database.execute(
            "PRAGMA locking_mode = EXCLUSIVE"
        )  # read locks are kept, not taken for each query
        weakref.finalize(self, self.database.close)


def _insert(database: sqlite3.Connection, serial: int, row: IndexRow) -> None:
    database.executemany("INSERT INTO holdings VALUES (?, ?)", row.holdings)
    insert = "INSERT OR IGNORE INTO records VALUES (?, ?, ?)"
    page = row.page
    while not database.execute(insert, (serial, row.fields, page)).rowcount:
        page = f"{page}-{serial}"  # that name is taken
    numbered = [(agency, number, serial) for agency, number in row.numbers]
    database.executemany("INSERT OR IGNORE INTO numbers VALUES (?, ?, ?)", numbered)


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
