"""Reads a file of cross-references: MARC 21 authority records, or a spreadsheet of headings."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, NamedTuple

from pymarc import Record

from renderer.characters import clean
from renderer.messages import InputError, Message, Place, Report
from renderer.reading.archives import opened_zip
from renderer.reading.formats import parse, raw_records
from renderer.reading.source import ReadingOptions, Source, with_line_feeds
from renderer.reading.spreadsheets.cells import SEPARATORS, is_workbook, text_rows, workbook_sheets
from renderer.reading.spreadsheets.columns import Vocabulary, heading_key
from renderer.reading.spreadsheets.grid import Row, letter_of
from renderer.reading.typed.lines import lines_in, lines_of

_EXPECTED = "references are MARC 21 authority records, or a spreadsheet headed Heading, See and See also"
# What each column means, by its `heading_key`.
_MEANINGS = {
    **dict.fromkeys(("heading", "headings", "vedette"), "heading"),
    **dict.fromkeys(("see", "voir"), "see"),
    **dict.fromkeys(("seealso", "voiraussi"), "see-also"),
}
_MOST_ABOVE = 20  # rows above the column headings
_BETWEEN_HEADINGS = re.compile(r"[;|\r\n]")
_SUBDIVISION_DASH = re.compile(r" ?(?:--|—) ?| [-–] ")


class ReferenceRow(NamedTuple):
    """One row of a spreadsheet of references: a heading, and the headings that it refers to."""

    heading: str
    see: list[str]
    see_also: list[str]


def are_reference_headings(headings: Iterable[str]) -> bool:
    """Are these the column headings of a spreadsheet of references: Heading, and See or See also?"""
    meanings = {_MEANINGS.get(heading_key(heading)) for heading in headings}
    return "heading" in meanings and not meanings.isdisjoint(("see", "see-also"))


def read_references(
    stream: IO[bytes], name: str, report: Report, max_bytes: int | None = None
) -> Iterator[ReferenceRow | Record]:
    """Yield the rows of a spreadsheet of references, or the records of a MARC file, from a seekable stream.

    Raise InputError if the file is neither. `max_bytes` limits its size once unpacked.
    """
    no_columns = Vocabulary({}, {}, {}, frozenset())
    source = Source(stream, name, ReadingOptions(None, None, None, lambda: no_columns))
    is_spreadsheet = False
    with source.blaming_faults():
        for sheet, rows in _sheets(source, max_bytes):
            if meanings := _find_columns(rows, Place(sheet), report):
                is_spreadsheet = True
                yield from _reference_rows(rows, meanings, sheet, report)
    if is_spreadsheet:
        return
    stream.seek(0)
    try:
        for raw_record in raw_records(stream, name, max_bytes=max_bytes):
            record, messages = parse(raw_record, with_authorities=True)
            for message in messages:
                report(message)
            if record is not None:
                yield record
    except InputError as error:
        # The usual advice, to add a column of titles, is meant for a list of books.
        if "such as Title" in str(error):
            raise InputError(f"{name}: {_EXPECTED}") from None
        raise


def _sheets(source: Source, max_bytes: int | None) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name for messages and the rows of each sheet that may hold references."""
    if source.is_archive:
        if source.head.startswith(b"PK"):
            with opened_zip(source) as archive:
                if is_workbook(archive):
                    for sheet, rows in workbook_sheets(archive, source.name, max_bytes):
                        yield f'{source.name}, sheet "{sheet}"', rows
        return
    opening = list(islice(lines_in(with_line_feeds(source.head)), _MOST_ABOVE))
    for separator in SEPARATORS:
        if any(map(_column_meanings, text_rows(opening, separator))):
            source.read_as_text()
            yield source.name, text_rows(lines_of(source), separator)
            return


def _column_meanings(row: Row) -> dict[int, str]:
    """Read a row as column headings, and return each column's meaning, or "" for an unknown column.

    The result is empty unless the row has Heading, and also See or See also. "See also 2" means See also.
    """
    meanings = {n: _MEANINGS.get(heading_key(cell).rstrip("0123456789"), "") for n, cell in row.cells.items()}
    known = set(meanings.values()) - {""}
    return meanings if "heading" in known and len(known) > 1 else {}


def _find_columns(rows: Iterator[Row], place: Place, report: Report) -> dict[int, str]:
    """Consume the rows down to the column headings, and return the columns' meanings, or {} without any."""
    for row in islice(rows, _MOST_ABOVE):
        if meanings := _column_meanings(row):
            if unknown := [row.cells[n].strip()[:40] for n, meaning in meanings.items() if not meaning]:
                text = f"these columns are not known, and make no references: {', '.join(unknown)}"
                report(Message("notice", "unknown-columns", text, place))
            return meanings
    return {}


def _reference_rows(
    rows: Iterable[Row], meanings: dict[int, str], sheet: str, report: Report
) -> Iterator[ReferenceRow]:
    """Yield the rows below the column headings. A row that cannot be understood gets a warning instead."""
    for row in rows:
        if _column_meanings(row):  # a printed list repeats its column headings
            continue
        cells: dict[str, list[str]] = {"heading": [], "see": [], "see-also": [], "": []}
        for n, cell in row.cells.items():
            cells[meanings.get(n, "")].append(cell)
        heading = _tidy_heading(" ".join(cells["heading"]))
        see, see_also = _split_headings(cells["see"]), _split_headings(cells["see-also"])
        if unheaded := sorted(row.cells.keys() - meanings.keys()):
            fault = f"column {letter_of(unheaded[0])} has no name; in CSV, quote a heading that has a comma"
        elif (see or see_also) and not heading:
            fault = "its Heading is empty"
        else:
            yield ReferenceRow(heading, see, see_also)
            continue
        text = f"row {row.number} makes no reference, because {fault}"
        report(Message("warning", "reference-left-out", text, Place(sheet)))


def _split_headings(cells: Iterable[str]) -> list[str]:
    """Return the headings in some cells: "Docks; Piers" gives "Docks" and "Piers"."""
    headings = (_tidy_heading(text) for cell in cells for text in _BETWEEN_HEADINGS.split(cell))
    return list(filter(None, headings))


def _tidy_heading(text: str) -> str:
    """Return a heading on one line, with "--" before each subdivision, however the dash was typed."""
    return _SUBDIVISION_DASH.sub("--", clean(text))
