"""An index of records by control number, in SQLite on disk so that memory stays flat."""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.describing.links.numbers import (
    LINEAGE_TAGS,
    Number,
    control_number,
    numbers_of,
    own_agency,
    readings,
)
from renderer.reading import SourcedRecord, kind_of
from renderer.reading.holdings import number_in
from renderer.store import Store

# Numbers, dates, names and titles, and links.
_WHOLE = {"010", "022", "035", "100", "110", "111", "130", "222", "240", "245", "246", "247"}
_WHOLE |= {"210", "260", "264", "362", *map(str, range(760, 789))}
INDEXED_TAGS = _WHOLE | {"008"}

_SCHEMA = """
    CREATE TABLE records (serial INTEGER PRIMARY KEY, fields TEXT, page TEXT UNIQUE COLLATE NOCASE);
    CREATE TABLE numbers (agency TEXT COLLATE NOCASE, number TEXT, serial INTEGER,
                          PRIMARY KEY (agency, number)) WITHOUT ROWID;
    CREATE TABLE lineage (agency TEXT COLLATE NOCASE, number TEXT, serial INTEGER,
                          PRIMARY KEY (agency, number, serial)) WITHOUT ROWID;
    CREATE TABLE holdings (owner TEXT, fields TEXT);
    CREATE INDEX by_owner ON holdings (owner);
"""


class IndexRow(NamedTuple):
    """What the index keeps of a record. `page` is where it will be shown, if it will be."""

    numbers: list[Number]
    fields: str  # as JSON
    page: str | None = None
    holdings: Sequence[tuple[str, str]] = ()  # the 001 that each holdings record names, and its fields
    lineage: Sequence[Number] = ()  # those that it gives for its earlier and later titles


class IndexedRecord(SourcedRecord):
    page: str | None


def index_row(record: Record, page: str | None = None) -> IndexRow:
    """Keep what identifies a record, its links, and holdings records whole."""
    if kind_of(record) == "holdings":
        return IndexRow([], "", None, [_holdings_row(record)])
    kept: list[object] = []
    for field in record.fields:
        tag = field.tag
        if tag in ("001", "003", "008"):
            kept.append((tag, field.data))
        elif tag in _WHOLE:
            kept.append((tag, field.indicators, field.subfields))
    holdings = [] if page else list(map(_holdings_row, getattr(record, "holdings", ())))
    named = [control_number(w) for f in record.fields if f.tag in LINEAGE_TAGS for w in f.get_subfields("w")]
    lineage = [
        reading for number in named if number[1] for reading in readings(number, own_agency(record), "")
    ]
    return IndexRow(numbers_of(record), json.dumps([kind_of(record), kept]), page, holdings, lineage)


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
        self._store = Store("the index of related records")
        with self._store.writing() as database:
            database.executescript(_SCHEMA)
            for serial, row in rows:
                _insert(database, serial, row)

    def __call__(self, agency: str, number: str) -> IndexedRecord | None:
        return next(iter(self._records("numbers", agency, number)), None)

    def naming(self, agency: str, number: str) -> list[IndexedRecord]:
        """Return the records that give this number for an earlier or later title."""
        return self._records("lineage", agency, number)

    def holdings(self, record: Record) -> list[IndexedRecord]:
        """Return the holdings records whose 004 names a record."""
        query = "SELECT fields FROM holdings WHERE owner = ? AND owner != '' ORDER BY rowid"
        return [_restored(fields) for (fields,) in self._store.rows(query, number_in(record, "001"))]

    def page(self, serial: int) -> str:
        return str(self._store.rows("SELECT page FROM records WHERE serial = ?", serial)[0][0] or "")

    def close(self) -> None:
        self._store.close()

    def _records(self, table: str, agency: str, number: str) -> list[IndexedRecord]:
        query = (
            f"SELECT fields, page FROM {table} JOIN records USING (serial) WHERE agency = ? AND number = ?"
        )
        return [_restored(*row) for row in self._store.rows(query, agency, number)]


def _insert(database: sqlite3.Connection, serial: int, row: IndexRow) -> None:
    database.executemany("INSERT INTO holdings VALUES (?, ?)", row.holdings)
    insert = "INSERT OR IGNORE INTO records VALUES (?, ?, ?)"
    page = row.page
    while not database.execute(insert, (serial, row.fields, page)).rowcount:
        page = f"{page}-{serial}"  # that name is taken
    for table, numbers in ("numbers", row.numbers), ("lineage", row.lineage):
        rows = [(agency, number, serial) for agency, number in numbers]
        database.executemany(f"INSERT OR IGNORE INTO {table} VALUES (?, ?, ?)", rows)
