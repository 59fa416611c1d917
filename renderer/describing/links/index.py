"""An index of records by number and title, in SQLite on disk so that memory stays flat."""

import json
import sqlite3
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield

from renderer.characters import clean
from renderer.describing.control_numbers import (
    LINEAGE_TAGS,
    OTHER_FORMAT,
    control_number,
    numbers_of,
    own_agency,
    readings,
)
from renderer.describing.links.titles import cited_titles, issn_key, other_titles, own_titles
from renderer.reading import SourcedRecord, kind_of
from renderer.reading.holdings import number_in
from renderer.store import Store

# Numbers, dates, names and titles, and links.
INDEXED_TAGS = {"001", "003", "008", "010", "022", "035", "100", "110", "111", "130", "210", "222", "240"}
INDEXED_TAGS |= {"245", "246", "247", "260", "264", "362", *map(str, range(760, 789))}
_REMEMBERED = 200  # records: one that has thousands of links is asked for by each of them

_SCHEMA = """
    CREATE TABLE records (serial INTEGER PRIMARY KEY, fields TEXT, page TEXT UNIQUE COLLATE NOCASE);
    CREATE TABLE keys (kind TEXT, agency TEXT COLLATE NOCASE, value TEXT, serial INTEGER,
                       PRIMARY KEY (kind, agency, value, serial)) WITHOUT ROWID;
    CREATE TABLE holdings (owner TEXT, fields TEXT);
    CREATE INDEX by_owner ON holdings (owner);
"""

# A kind, an agency and a value. A record is found by its own "number", "title" or "issn"; by the
# "lineage-number", or failing that the "lineage-title", of an earlier or later title; and by the
# "format-number" of another format. One that is hidden from readers has only its "hidden-number".
Key = tuple[str, str, str]


class IndexRow(NamedTuple):
    """What the index keeps of a record. `page` is where it will be shown, if it will be."""

    keys: Sequence[Key] = ()
    fields: str = ""  # as JSON
    page: str | None = None
    holdings: Sequence[tuple[str, str]] = ()  # the 001 that each holdings record names, and its fields


class IndexedRecord(SourcedRecord):
    """A record as the index kept it. One that is hidden from readers has no fields."""

    is_hidden: bool | None = False


def index_row(record: Record, tags: Container[str], page: str | None = None) -> IndexRow:
    """Keep the fields that have these tags, and holdings records whole."""
    if kind_of(record) == "holdings":
        return IndexRow(holdings=[_holdings_row(record)])
    holdings = list(map(_holdings_row, getattr(record, "holdings", ())))
    kept = [field for field in record.fields if field.tag in tags]
    return IndexRow(list(_keys(record)), _stored(record, kept), page, holdings)


def hidden_row(record: Record) -> IndexRow:
    """Keep only its numbers, so that a link to it is not reported as broken."""
    return IndexRow([("hidden-number", *number) for number in numbers_of(record)])


def _keys(record: Record) -> Iterator[Key]:
    yield from (("number", *number) for number in numbers_of(record))
    yield from (("title", "", key) for key in own_titles(record) | other_titles(record))
    for field in record.get_fields("022", OTHER_FORMAT, *LINEAGE_TAGS):
        if field.tag == "022":
            yield from (("issn", "", issn_key(issn)) for issn in field.get_subfields("a"))
            continue
        kind = "format-number" if field.tag == OTHER_FORMAT else "lineage-number"
        named = [number for number in map(control_number, field.get_subfields("w")) if number[1]]
        yield from ((kind, *each) for number in named for each in readings(number, own_agency(record), ""))
        if not named and field.tag != OTHER_FORMAT:
            titles = map(clean, field.get_subfields("t", "s"))
            yield from (("lineage-title", "", key) for title in titles for key in cited_titles(title))


def _holdings_row(record: Record) -> tuple[str, str]:
    return number_in(record, "004"), _stored(record, record.fields)


def _stored(record: Record, fields: list[Field]) -> str:
    rows = [(f.tag, f.data) if f.control_field else (f.tag, f.indicators, f.subfields) for f in fields]
    return json.dumps([kind_of(record), str(record.leader), getattr(record, "leader_assumed", False), rows])


def _restored(stored: str, page: str | None = None) -> IndexedRecord:
    record = IndexedRecord()
    record.dialect, leader, record.leader_assumed, fields = json.loads(stored)
    record.leader, record.page = Leader(leader.ljust(24)[:24]), page
    for tag, first, *rest in fields:
        subfields = [Subfield(*subfield) for subfield in rest[0]] if rest else None
        record.fields.append(Field(tag, Indicators(*first), subfields) if rest else Field(tag, data=first))
    return record


class Index:
    """A resolver over rows, each with its serial number. Of two with one number, the first wins."""

    def __init__(self, rows: Iterable[tuple[int, IndexRow]]) -> None:
        self._store = Store("the index of related records")
        self.is_empty = True
        with self._store.writing() as database:
            database.executescript(_SCHEMA)
            for serial, row in rows:
                _insert(database, serial, row)
                self.is_empty = False

    def __call__(self, agency: str, number: str) -> IndexedRecord | None:
        query = """SELECT kind, serial FROM keys WHERE kind IN ('number', 'hidden-number')
                   AND agency = ? AND value = ? ORDER BY kind DESC, serial LIMIT 1"""
        for kind, serial in self._store.rows(query, agency, number):
            if kind == "number":
                return self.record(serial)
            hidden = IndexedRecord()
            hidden.is_hidden = True
            return hidden
        return None

    def having(self, key: Key, most: int) -> list[int]:
        """Return the serial numbers of the first records that have a key."""
        query = "SELECT serial FROM keys WHERE kind = ? AND agency = ? AND value = ? ORDER BY serial LIMIT ?"
        return [serial for (serial,) in self._store.rows(query, *key, most)]

    @cached_property
    def record(self) -> Callable[[int], IndexedRecord]:
        store, query = self._store, "SELECT fields, page FROM records WHERE serial = ?"
        return lru_cache(_REMEMBERED)(lambda serial: _restored(*store.rows(query, serial)[0]))

    def holdings(self, record: Record) -> list[IndexedRecord]:
        """Return the holdings records whose 004 names a record."""
        query = "SELECT fields FROM holdings WHERE owner = ? AND owner != '' ORDER BY rowid"
        return [_restored(fields) for (fields,) in self._store.rows(query, number_in(record, "001"))]

    def page(self, serial: int) -> str:
        """Return "" for a record that is hidden from readers."""
        return str(self._store.rows("SELECT page FROM records WHERE serial = ?", serial)[0][0] or "")

    def close(self) -> None:
        self._store.close()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "record"}


def _insert(database: sqlite3.Connection, serial: int, row: IndexRow) -> None:
    database.executemany("INSERT INTO holdings VALUES (?, ?)", row.holdings)
    insert = "INSERT OR IGNORE INTO records VALUES (?, ?, ?)"
    page = row.page
    while not database.execute(insert, (serial, row.fields, page)).rowcount:
        page = f"{page}-{serial}"  # that name is taken
    database.executemany(
        "INSERT OR IGNORE INTO keys VALUES (?, ?, ?, ?)", [(*key, serial) for key in row.keys]
    )
