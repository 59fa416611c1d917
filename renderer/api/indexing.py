"""Building the index in which links find their records. It loads SQLite, so import it only when needed."""

import re
from collections.abc import Sequence

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed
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
from renderer.describing.worksheet import record_id
from renderer.messages import Message
from renderer.reading import kind_of
from renderer.reading.holdings import with_holdings
from renderer.reading.record import provenance_of
from renderer.writing.workers import Workers

_UNSAFE_IN_FILE_NAME = re.compile("[^A-Za-z0-9]+")

NumberedRow = tuple[int, IndexRow]  # a record's serial number in the input, and its row


def indexed(feed: Feed, engine: Engine, *, shown: bool, quiet: bool = False, jobs: int | None = 1) -> Index:
    """Index records for their owner's use, with their item fields and holdings records whole.

    Records that will be `shown` get a page name. `quiet` reports no faults, for input that is read again.
    """
    profile = engine.describer("cards").profile
    # Call numbers and copies are kept because a part that is bound with another takes its host's call number.
    kept_tags = INDEXED_TAGS.union(
        engine.condition_tags, profile.settings["call_numbers"], profile.copy_tags, profile.address_tags
    )
    read_tags = kept_tags | engine.describer("display").suppression.tags
    with Workers((engine, kept_tags, shown), jobs) as workers:
        return Index(feed.results(workers, _row, quiet, read_tags, with_strays=not quiet))


def _row(
    job: tuple[Engine, set[str], bool], record: Record, serial: int
) -> tuple[NumberedRow, Sequence[Message]]:
    """Make one record's row for `indexed`."""
    engine, tags, shown = job
    if engine.is_hidden(record):
        return (serial, hidden_row(record)), ()
    page = _page_name(record, serial) if shown else None
    return (serial, index_row(record, tags, page)), ()


def _page_name(record: Record, serial: int) -> str:
    """Name a record's web page after its 001, or else its serial number.

    The prefix avoids "index", hidden files and the names that Windows reserves.
    """
    safe_id = _UNSAFE_IN_FILE_NAME.sub("-", record_id(record) or "")[:60].strip("-")
    return f"record-{safe_id or serial}"


def public_index(feed: Feed, engines: Sequence[Engine]) -> Index:
    """Index only what readers may see of some records, for a service that anyone may ask.

    Whatever one of the engines' profiles hides is left out for them all.
    """
    indexer = _PublicIndexer(engines)
    with Workers(indexer, 1) as workers:
        rows = feed.results(workers, _PublicIndexer.row, wanted=indexer.read_tags, with_strays=True)
        return Index(rows, indexer.copies_from_holdings)


class _PublicIndexer:
    """Makes the rows of a public index."""

    def __init__(self, engines: Sequence[Engine]) -> None:
        self._engines = engines
        # The first engine stands for the shipped profiles, which agree about what is private.
        house = [each for each in engines[1:] if each.profile and not each.profile.files[-1].shipped]
        self._deciding = [*engines[:1], *house]
        self._filters: dict[str, PublicFilter] = {}  # by dialect
        self.read_tags = set(INDEXED_TAGS)
        for engine in engines:
            describer = engine.describer("display")
            profile = describer.profile
            self.read_tags.update(engine.condition_tags, describer.suppression.tags, profile.copy_tags)
            self.read_tags.update(profile.settings["call_numbers"], profile.address_tags)

    def row(self, record: Record, serial: int) -> tuple[NumberedRow, Sequence[Message]]:
        """Make one record's row. A holdings record stays whole until `copies_from_holdings` reduces it."""
        is_holdings = kind_of(record) == "holdings"
        if self._is_hidden(record):
            return (serial, IndexRow() if is_holdings else hidden_row(record)), ()
        if is_holdings:
            return (serial, index_row(record, ())), ()
        public = self._filter(record)
        holdings = [each for each in provenance_of(record).holdings if not self._is_hidden(each)]
        return (serial, public_row(public.public_record(record), public.public_copies(record, holdings))), ()

    def copies_from_holdings(self, owner: IndexedRecord, holdings: Sequence[Record]) -> PublicCopies | None:
        """Return the public copies in holdings records that stood apart from their record in the input.

        Return None if they hide the record, because they are its only copies and all are hidden.
        """
        has_public_copies = any((owner.public_copies or {}).values())
        if not has_public_copies and self._is_hidden(with_holdings(owner, holdings)):
            return None
        return self._filter(owner).public_copies(owner, holdings)

    def _is_hidden(self, record: Record) -> bool:
        """Does any of the profiles hide the record?"""
        return any(engine.is_hidden(record) for engine in self._engines)

    def _filter(self, record: Record) -> PublicFilter:
        """Return the filter for a record's dialect, on which the default profile depends."""
        dialect = kind_of(record)
        if dialect not in self._filters:
            displays = [engine.describer("display", record).rulebook for engine in self._deciding]
            cards = [engine.describer("cards", record).rulebook for engine in self._deciding]
            self._filters[dialect] = PublicFilter(displays, cards, INDEXED_TAGS)
        return self._filters[dialect]
