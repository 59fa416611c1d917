"""Indexing records for links to find. Imported only when needed, since it brings in SQLite."""

import re
from collections.abc import Sequence

from pymarc import Record

from renderer.api.output import Run
from renderer.describing.links import record_id
from renderer.describing.related import INDEXED_TAGS, Entry, Index, index_entry
from renderer.messages import Message
from renderer.writing.workers import Workers

_UNSAFE = re.compile("[^A-Za-z0-9]+")


def indexed(run: Run, *, shown: bool, jobs: int | None = 1) -> Index:
    """Records that will be `shown` get a page name, and their faults are left for that second reading."""
    with Workers(shown, jobs) as workers:
        return Index(run.results(workers, _entry, quiet=shown, wanted=INDEXED_TAGS))


def _entry(shown: bool, record: Record, serial: int) -> tuple[tuple[int, Entry], Sequence[Message]]:
    page = None
    if shown:  # the prefix keeps clear of "index", of hidden files and of the names that Windows reserves
        page = f"record-{_UNSAFE.sub('-', record_id(record) or '')[:60].strip('-') or serial}"
    return (serial, index_entry(record, page)), ()
