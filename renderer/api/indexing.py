"""Building the index in which a linking entry, such as a 780, looks up its related record.

`indexed` builds a full index, for a library's own use. `public_index` builds one with no private data, for a
server. This module loads SQLite, so import it only when it is needed.
"""

import re
from collections.abc import Sequence
from hashlib import blake2b

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed
from renderer.describing import identity
from renderer.describing.links.index import (
    INDEXED_TAGS,
    Index,
    IndexedRecord,
    IndexRow,
    PublicCopies,
    hidden_row,
    index_row,
    public_row,
)
from renderer.describing.links.public import PublicFilter
from renderer.describing.links.same_record import system_number_keys
from renderer.describing.worksheet import Worksheet, record_id
from renderer.messages import Message
from renderer.reading import kind_of
from renderer.reading.holdings import with_holdings
from renderer.reading.record import provenance_of
from renderer.writing.workers import Workers

_UNSAFE_IN_FILE_NAME = re.compile("[^A-Za-z0-9]+")

NumberedRow = tuple[int, IndexRow]  # a record's serial number in the input, and its row


def indexed(
    feed: Feed,
    engine: Engine,
    *,
    shown: bool,
    is_website: bool = False,
    quiet: bool = False,
    jobs: int | None = 1,
) -> Index:
    """Index the feed's records for the library's own use, keeping item fields and holdings records whole.

    Pass `shown=True` if the records will be displayed together, on one web page or website. Each record then
    gets a page name, such as "record-123", for links to point to. With `is_website`, that name stays
    with its book when other records come and go.

    Pass `quiet=True` if the same input will be read again to be rendered. Messages are then left for that
    second reading, and holdings records that do not follow their bibliographic record are not indexed.
    """
    profile = engine.describer("cards").profile
    # A work that is bound into another volume prints the call number of that volume, its host.
    # The index must therefore keep each record's call numbers and item fields.
    kept_tags = INDEXED_TAGS.union(
        engine.condition_tags, profile.settings["call_numbers"], profile.copy_tags, profile.address_tags
    )
    read_tags = kept_tags | engine.describer("display").suppression.tags
    if is_website:
        read_tags |= identity.TAGS
    with Workers((engine, kept_tags, shown, is_website), jobs) as workers:
        return Index(feed.results(workers, _make_full_row, quiet, read_tags, with_strays=not quiet))


def _make_full_row(
    job: tuple[Engine, set[str], bool, bool], record: Record, serial: int
) -> tuple[NumberedRow, Sequence[Message]]:
    """Return a record's serial number and its row for a full index, with no messages.

    `job` holds the engine, the tags to keep, whether the record needs a page name, and whether that name is
    for a website. A hidden record gets only a row that marks it as hidden.
    """
    engine, kept_tags, needs_page_name, is_website = job
    if engine.is_hidden(record):
        return (serial, hidden_row(record)), ()
    page = None
    if needs_page_name:
        name = _name_from_001(record)
        if not name:
            name = _lasting_name(engine, record) if is_website else str(serial)
        # The prefix stops an 001 such as "index" or "CON" from giving the name of the front page, or a file
        # name that Windows reserves.
        page = f"record-{name}"
    return (serial, index_row(record, kept_tags, page)), ()


def _name_from_001(record: Record) -> str:
    """Return the letters and digits of a record's 001, so that "ocm 12/3" gives "ocm-12-3", or else ""."""
    return _UNSAFE_IN_FILE_NAME.sub("-", record_id(record) or "")[:60].strip("-")


def _lasting_name(engine: Engine, record: Record) -> str:
    """Return a name such as "b_5d41402abc4b" for a record with no 001, from its book's identity.

    No name from an 001 has an underscore, so this never takes another page's address. It is all in lower
    case, because Windows does not tell file names apart by case.
    """
    worksheet = Worksheet(record)
    engine.describer("cards", record).item_reader.read(worksheet, provenance_of(record).holdings)
    key = identity.surest_key(record, worksheet.copies)
    return f"b_{blake2b(key.encode(), digest_size=6).hexdigest()}"


def public_index(feed: Feed, engines: Sequence[Engine]) -> Index:
    """Index only what readers may see of the feed's records, for a server that is open to the public.

    The engines all share this index. A record or field that any engine's profile hides is therefore left out
    for every engine.
    """
    indexer = _PublicIndexer(engines)
    with Workers(indexer, 1) as workers:
        rows = feed.results(workers, _PublicIndexer.row, wanted=indexer.read_tags, with_strays=True)
        return Index(rows, indexer.copies_from_holdings)


class _PublicIndexer:
    """Makes the rows of a public index, leaving out hidden records, private fields and hidden copies."""

    def __init__(self, engines: Sequence[Engine]) -> None:
        self._engines = engines
        # The shipped profiles agree about which fields are private, so the filter need not consult each one.
        # It consults the first engine, and every other engine that has a house profile.
        house = [each for each in engines[1:] if each.profile and not each.profile.files[-1].shipped]
        self._filter_engines = [*engines[:1], *house]
        self._filters: dict[str, PublicFilter] = {}  # by dialect
        self.read_tags = set(INDEXED_TAGS)
        for engine in engines:
            describer = engine.describer("display")
            profile = describer.profile
            self.read_tags.update(engine.condition_tags, describer.suppression.tags, profile.copy_tags)
            self.read_tags.update(profile.settings["call_numbers"], profile.address_tags)

    def row(self, record: Record, serial: int) -> tuple[NumberedRow, Sequence[Message]]:
        """Return a record's serial number and its row for the public index, with no messages.

        A bibliographic record is reduced to its public fields and copies, or is only marked as hidden. A
        holdings record that does not follow its bibliographic record is stored whole for now, unless it is
        hidden. The index later passes it to `copies_from_holdings`.
        """
        is_holdings = kind_of(record) == "holdings"
        if self._is_hidden(record):
            return (serial, IndexRow() if is_holdings else hidden_row(record)), ()
        if is_holdings:
            return (serial, index_row(record, ())), ()
        public = self._filter(record)
        holdings = [each for each in provenance_of(record).holdings if not self._is_hidden(each)]
        reduced = public.public_record(record)
        system_numbers = system_number_keys(reduced, public.system_number_subfields)
        return (serial, public_row(reduced, public.public_copies(record, holdings), system_numbers)), ()

    def copies_from_holdings(self, record: IndexedRecord, holdings: Sequence[Record]) -> PublicCopies | None:
        """Return the copies that readers may see in the `holdings` records of a bibliographic `record`.

        These holdings records did not follow the bibliographic record in the input, so `row` could not use
        them. Return None if the bibliographic record must now be hidden. That happens when it has no public
        copy of its own, and every copy in the holdings records is hidden.
        """
        has_public_copies = any((record.public_copies or {}).values())
        if not has_public_copies and self._is_hidden(with_holdings(record, holdings)):
            return None
        return self._filter(record).public_copies(record, holdings)

    def _is_hidden(self, record: Record) -> bool:
        """Does any of the profiles hide the record?"""
        return any(engine.is_hidden(record) for engine in self._engines)

    def _filter(self, record: Record) -> PublicFilter:
        """Return the filter that removes a record's private fields and hidden copies.

        MARC 21 and UKMARC have different default profiles, so each dialect has its own filter.
        """
        dialect = kind_of(record)
        if dialect not in self._filters:
            displays = [engine.describer("display", record).rulebook for engine in self._filter_engines]
            cards = [engine.describer("cards", record).rulebook for engine in self._filter_engines]
            self._filters[dialect] = PublicFilter(displays, cards, INDEXED_TAGS)
        return self._filters[dialect]
