"""An index of records by number and title. It is kept in SQLite on disk, so that memory use stays flat."""

import json
import sqlite3
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield

from renderer.characters import clean
from renderer.describing.control_numbers import (
    LINEAGE_TAGS,
    OTHER_FORMAT,
    agency_of,
    control_number,
    numbers_of,
    readings,
)
from renderer.describing.copies import Copy
from renderer.describing.links.titles import cited_titles, issn_key, main_title_keys, variant_title_keys
from renderer.reading import SourcedRecord, kind_of
from renderer.reading.holdings import number_in
from renderer.reading.record import provenance_of
from renderer.store import Store

# The fields that links and histories need: numbers, dates, names, titles and linking entries.
INDEXED_TAGS = {"001", "003", "008", "010", "022", "035", "100", "110", "111", "130", "210", "222", "240"}
INDEXED_TAGS |= {"245", "246", "247", "260", "264", "362", *map(str, range(760, 789))}
# Records are cached, because a serial with thousands of analytics is asked for by each of them.
_CACHED_RECORDS = 200

_SCHEMA = """
    CREATE TABLE records (serial INTEGER PRIMARY KEY, fields TEXT, page TEXT UNIQUE COLLATE NOCASE);
    CREATE TABLE keys (kind TEXT, agency TEXT COLLATE NOCASE, value TEXT, serial INTEGER,
                       PRIMARY KEY (kind, agency, value, serial)) WITHOUT ROWID;
    CREATE TABLE holdings (owner TEXT, fields TEXT);
    CREATE INDEX by_owner ON holdings (owner);
    CREATE TABLE public_copies (serial INTEGER, copies TEXT);
    CREATE INDEX by_serial ON public_copies (serial);
"""
# Holdings records may have private data. While a public index is built, they go in this temporary table
# instead of `holdings`, and the table is gone when writing ends.
_TEMPORARY_HOLDINGS = "CREATE TEMP TABLE holdings (owner TEXT, fields TEXT)"

# What a record is looked up by: a kind, an agency and a value. The kinds are these:
#   "number", "title", "issn"  the record's own
#   "lineage-number"           the number in a 780 or 785 $w, which names an earlier or later title
#   "lineage-title"            the title in a 780 or 785 that has no $w
#   "format-number"            the number in a 776 $w, which names another format
#   "hidden-number"            a hidden record's own number, which is all that the index keeps of it
#   "system-number"            in a public index, the number in the record's URL, such as Koha's 999 $c
#   "holdings-owner"           in a public index, the record's 001, for matching a holdings record's 004
Key = tuple[str, str, str]
# The copies that the public may see. Each profile has its own list, keyed by the profile's path.
PublicCopies = dict[str, list[Copy]]


class IndexRow(NamedTuple):
    """What the index keeps of one record."""

    keys: Sequence[Key] = ()
    fields: str = ""  # as JSON
    page: str | None = None  # the name of the record's web page, if it will have one
    holdings: Sequence[tuple[str, str]] = ()  # each holdings record's 004, and all its fields as JSON
    public_copies: PublicCopies | None = None  # a public index has these in place of item fields


class IndexedRecord(SourcedRecord):
    """A record as read back from the index, with only the indexed fields, or none if it is hidden."""

    is_hidden: bool | None = False
    public_copies: PublicCopies | None = None  # None unless it is from a public index


# Takes a record and its holdings records, and returns the public copies. It returns None if the record must
# be hidden because all its copies are.
HoldingsReducer = Callable[[IndexedRecord, Sequence[Record]], PublicCopies | None]


def index_row(record: Record, tags: Container[str], page: str | None = None) -> IndexRow:
    """Make a record's row for the index, with only the fields that have these tags.

    Holdings records are stored whole. `page` is the name of the record's web page in a static website.
    """
    if kind_of(record) == "holdings":
        return IndexRow(holdings=[_holdings_row(record)])
    holdings = list(map(_holdings_row, provenance_of(record).holdings))
    kept = [field for field in record.fields if field.tag in tags]
    return IndexRow(list(_lookup_keys(record)), _record_as_json(record, kept), page, holdings)


def public_row(public_record: Record, copies: PublicCopies, system_numbers: Iterable[Key]) -> IndexRow:
    """Make a row for the public index. A `PublicFilter` has already removed everything private."""
    keys = [*_lookup_keys(public_record), *system_numbers]
    if number := number_in(public_record, "001"):
        keys.append(("holdings-owner", "", number))
    return IndexRow(keys, _record_as_json(public_record, public_record.fields), public_copies=copies)


def hidden_row(record: Record) -> IndexRow:
    """Make the row of a hidden record. It keeps only the numbers, so that a link is not called broken."""
    return IndexRow([("hidden-number", *number) for number in numbers_of(record)])


def _lookup_keys(record: Record) -> Iterator[Key]:
    """Yield every key by which the record can be found."""
    for number in numbers_of(record):
        yield "number", *number
    for title in main_title_keys(record) | variant_title_keys(record):
        yield "title", "", title
    for field in record.get_fields("022"):
        for issn in field.get_subfields("a"):
            yield "issn", "", issn_key(issn)
    for field in record.get_fields(OTHER_FORMAT, *LINEAGE_TAGS):
        kind = "format-number" if field.tag == OTHER_FORMAT else "lineage-number"
        linked_numbers = [number for number in map(control_number, field.get_subfields("w")) if number[1]]
        for number in linked_numbers:
            for reading in readings(number, agency_of(record), ""):
                yield kind, *reading
        if not linked_numbers and field.tag != OTHER_FORMAT:
            for recorded in field.get_subfields("t", "s"):
                for title in cited_titles(clean(recorded)):
                    yield "lineage-title", "", title


def _holdings_row(record: Record) -> tuple[str, str]:
    """Return the 001 that a holdings record's 004 names, and the whole holdings record as JSON."""
    return number_in(record, "004"), _record_as_json(record, record.fields)


def _record_as_json(record: Record, fields: list[Field]) -> str:
    """Write a record's dialect and leader, with some of its fields, for `_record_from_json` to read."""
    rows = [(f.tag, f.data) if f.control_field else (f.tag, f.indicators, f.subfields) for f in fields]
    return json.dumps([kind_of(record), str(record.leader), provenance_of(record).leader_assumed, rows])


def _record_from_json(stored: str, page: str | None = None) -> IndexedRecord:
    """Rebuild a record that `_record_as_json` wrote. `page` is the name of its web page."""
    record = IndexedRecord()
    record.dialect, leader, record.leader_assumed, rows = json.loads(stored)
    record.leader, record.page = Leader(leader.ljust(24)[:24]), page
    for row in rows:
        if len(row) == 2:
            tag, data = row
            record.fields.append(Field(tag, data=data))
        else:
            tag, indicators, subfields = row
            record.fields.append(Field(tag, Indicators(*indicators), [Subfield(*each) for each in subfields]))
    return record


def _copy_from_json(values: list[Any]) -> Copy:
    """Rebuild a Copy from its JSON form, in which its tuples became lists."""
    restored: list[Any] = [tuple(value) if isinstance(value, list) else value for value in values]
    return Copy(*restored)


class Index:
    """Finds records by control number, title or ISSN. An index can be used as a `Resolver`.

    Each of the `rows` comes with the record's position in the input, called its serial number. If two records
    have the same control number, the first wins.

    A public server's index is given `reduce_holdings`, which turns holdings records into public copies.
    Only those copies are stored.
    """

    def __init__(
        self, rows: Iterable[tuple[int, IndexRow]], reduce_holdings: HoldingsReducer | None = None
    ) -> None:
        self._store = Store("the index of related records")
        self.is_empty = True
        with self._store.writing() as database:
            database.executescript(_SCHEMA)
            if reduce_holdings:
                database.execute(_TEMPORARY_HOLDINGS)
            for serial, row in rows:
                _insert_row(database, serial, row)
                self.is_empty = False
            if reduce_holdings:
                _add_copies_from_holdings(database, reduce_holdings)

    def __call__(self, agency: str, number: str) -> IndexedRecord | None:
        """Return the record with this control number, or None. A hidden record comes with no fields."""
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
        """Return the positions in the input of the first `most` records that are indexed under a key."""
        query = "SELECT serial FROM keys WHERE kind = ? AND agency = ? AND value = ? ORDER BY serial LIMIT ?"
        return [serial for (serial,) in self._store.rows(query, *key, most)]

    @cached_property
    def record(self) -> Callable[[int], IndexedRecord]:
        """A function that returns the record at a position in the input, and caches recent records."""
        select = self._store.rows
        return lru_cache(_CACHED_RECORDS)(lambda serial: _load_record(select, serial))

    def holdings(self, record: Record) -> list[IndexedRecord]:
        """Return the holdings records whose 004 names a record. A public index has none."""
        query = "SELECT fields FROM holdings WHERE owner = ? AND owner != '' ORDER BY rowid"
        return [_record_from_json(fields) for (fields,) in self._store.rows(query, number_in(record, "001"))]

    def page(self, serial: int) -> str:
        """Return the name of a record's web page, or "" if the record is hidden from readers."""
        return str(self._store.rows("SELECT page FROM records WHERE serial = ?", serial)[0][0] or "")

    def close(self) -> None:
        """Delete the database."""
        self._store.close()

    def __getstate__(self) -> dict[str, Any]:
        """Leave the cache of records out when the index is pickled, since a lambda cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "record"}


def _load_record(select: Callable[[str, int], list[Any]], serial: int) -> IndexedRecord:
    """Read one record from the database, with any public copies. `select` runs a query."""
    record = _record_from_json(*select("SELECT fields, page FROM records WHERE serial = ?", serial)[0])
    for (stored,) in select("SELECT copies FROM public_copies WHERE serial = ? ORDER BY rowid", serial):
        if record.public_copies is None:
            record.public_copies = {}
        for path, copies in json.loads(stored).items():
            record.public_copies.setdefault(path, []).extend(map(_copy_from_json, copies))
    return record


def _insert_row(database: sqlite3.Connection, serial: int, row: IndexRow) -> None:
    """Write one record's row and keys to the database. `serial` is the record's position in the input.

    If another record has the same web page name, the position is appended, so "tides" becomes "tides-12".
    """
    database.executemany("INSERT INTO holdings VALUES (?, ?)", row.holdings)
    if row.public_copies is not None:
        database.execute("INSERT INTO public_copies VALUES (?, ?)", (serial, json.dumps(row.public_copies)))
    insert = "INSERT OR IGNORE INTO records VALUES (?, ?, ?)"
    page = row.page
    while not database.execute(insert, (serial, row.fields, page)).rowcount:
        page = f"{page}-{serial}"
    database.executemany(
        "INSERT OR IGNORE INTO keys VALUES (?, ?, ?, ?)", [(*key, serial) for key in row.keys]
    )


def _add_copies_from_holdings(database: sqlite3.Connection, reduce_holdings: HoldingsReducer) -> None:
    """Give each record of a public index the copies from the holdings records whose 004 names it.

    This is done last, since a holdings record may stand anywhere in the input. If those copies cause a
    record to be hidden, its fields are erased and only its control numbers can be looked up. A record that
    was already hidden has no "holdings-owner" key, so its holdings records are dropped.
    """

    def select(query: str, serial: int) -> list[Any]:
        return database.execute(query, (serial,)).fetchall()

    query = """SELECT keys.serial, holdings.fields FROM temp.holdings
               JOIN keys ON kind = 'holdings-owner' AND agency = '' AND value = holdings.owner
               ORDER BY keys.serial, holdings.rowid"""
    database.execute("CREATE TEMP TABLE newly_hidden (serial INTEGER PRIMARY KEY)")
    for serial, rows in groupby(database.execute(query), key=itemgetter(0)):
        holdings = [_record_from_json(fields) for _, fields in rows]
        copies = reduce_holdings(_load_record(select, serial), holdings)
        if copies is None:
            database.execute("INSERT INTO newly_hidden VALUES (?)", (serial,))
        else:
            database.execute("INSERT INTO public_copies VALUES (?, ?)", (serial, json.dumps(copies)))
    database.executescript("""
        PRAGMA secure_delete = ON;
        DELETE FROM keys WHERE serial IN newly_hidden AND kind != 'number';
        UPDATE keys SET kind = 'hidden-number' WHERE serial IN newly_hidden;
        UPDATE records SET fields = '' WHERE serial IN newly_hidden;
    """)
