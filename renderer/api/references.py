"""Loads a library's cross-references, from files or from authority records, as plain data."""

import io
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from pymarc import Field, Leader, Record

from renderer.api.engine import Engine
from renderer.api.records import Input, Records, as_stream, name_of, sources_of
from renderer.cards.references import CrossReference
from renderer.characters import filing_text
from renderer.messages import InputError, Place, Report
from renderer.reading import place_in_input
from renderer.reading.authorities import is_authority, traced_references
from renderer.reading.leader import DEFAULT_LEADER

if TYPE_CHECKING:
    from renderer.reading.references import ReferenceRow

SomeReferences = Input | Record | Iterable[Input | Record]


def load_references(
    sources: SomeReferences, report: Report, max_bytes: int | None = None
) -> list[CrossReference]:
    """Return the references in some paths, streams, bytes or authority records.

    A damaged record or a doubtful row is passed to `report`. Raise InputError if a file cannot be read, or if
    it holds other records than authority records. `max_bytes` limits a file's size once unpacked.
    """
    engine = Engine(None)  # a house profile may be for UKMARC, but authority records are always MARC 21
    references: list[CrossReference] = []
    for source in _each_source(sources):
        for item in _rows_and_records(source, report, max_bytes):
            if isinstance(item, Record):
                references += _references_of_record(item, engine)
            else:
                references += _references_of_row(item, engine)
    return references


def _each_source(sources: SomeReferences) -> Iterable[Input | Record]:
    """Return the sources as an iterable, whether the caller gave one, several, or the result of `read`."""
    if isinstance(sources, Records):
        return sources_of(sources)
    if isinstance(sources, str | bytes | os.PathLike | Record) or hasattr(sources, "read"):
        return [sources]  # type: ignore[list-item]
    return sources


def _rows_and_records(
    source: Input | Record, report: Report, max_bytes: int | None
) -> "Iterator[ReferenceRow | Record]":
    """Yield the spreadsheet rows or the records of one source."""
    from renderer.reading.references import read_references

    if isinstance(source, Record):
        yield source
        return
    name = name_of(source, None)
    try:
        with as_stream(source) as stream:
            # The file is read twice if it is not a spreadsheet, which a pipe does not allow.
            is_file = isinstance(source, str | os.PathLike) and Path(source).is_file()
            seekable = stream if is_file else io.BytesIO(stream.read())
            yield from read_references(seekable, name, report, max_bytes)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def _references_of_row(row: "ReferenceRow", engine: Engine) -> Iterator[CrossReference]:
    """Yield a row's references. A spreadsheet does not say what kind of heading each is, so any will do."""
    kinds = "name", "subject", "title"
    bare = engine.describer("cards", for_filing=True).punctuation.bare
    source = bare(row.heading)
    for is_see_also, targets in (False, row.see), (True, row.see_also):
        for target in map(bare, targets):
            yield CrossReference(source, filing_text(source), target, filing_text(target), is_see_also, kinds)


def _references_of_record(record: Record, engine: Engine) -> Iterator[CrossReference]:
    """Yield an authority record's references. Raise InputError for any other kind of record."""
    if not is_authority(record):
        place = place_in_input(record, Place("references"))
        raise InputError(f"{place}: references need authority records (Leader/06 z), and this is not one")
    for traced in traced_references(record):
        source, source_filing = _printed_and_filed(traced.source, engine)
        target, target_filing = _printed_and_filed(traced.target, engine)
        if source and target:
            yield CrossReference(
                source, source_filing, target, target_filing, traced.is_see_also, traced.kinds
            )


def _printed_and_filed(subject: Field, engine: Engine) -> tuple[str, str]:
    """Return a subject field's heading without its final stop, and its filing words. Both may be empty."""
    record = Record(fields=[subject])
    record.leader = Leader(DEFAULT_LEADER)  # type: ignore[no-untyped-call, unused-ignore]
    describer = engine.describer("cards", for_filing=True)
    for statement in describer.describe(record, engine.surroundings()).statements:
        if statement.heading:
            return describer.punctuation.bare(statement.heading), statement.filing
    return "", ""
