"""Cuts a spreadsheet into raw records, one for each book, and turns each into a MARC record."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import islice

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import RawRecord
from renderer.reading.source import Source, with_line_feeds
from renderer.reading.spreadsheets.booklist import BookList
from renderer.reading.spreadsheets.cells import SEPARATORS, text_rows
from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.reading.spreadsheets.grid import Row
from renderer.reading.spreadsheets.sheets import (
    ALL_SHEETS,
    MOST_ABOVE,
    count_known,
    describe_size,
    headings_in,
    is_better_list,
    is_named,
    rows_in_words,
    unread_sheet_message,
)
from renderer.reading.spreadsheets.spool import Spool
from renderer.reading.typed.lines import lines_in, lines_of

NO_HEADINGS = "a spreadsheet needs a row of headings, with one such as Title or ISBN"


def layout_of(head: bytes, vocabulary: Vocabulary) -> tuple[str, int]:
    """Return the separator of a CSV or TSV file, and the number of known headings that it gives.

    `head` is the file's first bytes. Each separator is tried, and the one with the most known headings wins.
    """
    lines = list(islice(lines_in(with_line_feeds(head)), MOST_ABOVE))
    counts = {each: count_known(headings_in(text_rows(lines, each), vocabulary)[0]) for each in SEPARATORS}
    # A list with only one column gives a tie. The tab comes first and wins, which is safest: titles often
    # contain commas or semicolons, but seldom tabs.
    return max(counts.items(), key=lambda pair: pair[1])


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Yield a raw record for each book in a CSV or TSV file."""
    vocabulary = source.vocabulary()
    rows = text_rows(lines_of(source), layout_of(source.head, vocabulary)[0])
    return raw_records_of_sheets(source.name, [("", rows)], vocabulary)


def raw_records_of_sheets(
    name: str, sheets: Iterable[tuple[str, Iterable[Row]]], vocabulary: Vocabulary, wanted: str | None = None
) -> Iterator[RawRecord]:
    """Yield a raw record for each book on the wanted sheets, and then a message for each other sheet.

    `wanted` is a sheet's name, or "all". If it is None, only one sheet is read, normally the first that has
    headings, since the others may list loans of the same titles.
    """
    chosen: list[tuple[str, BookList]] = []
    unread: list[tuple[str, str, bool]] = []  # each sheet's name and size, and whether it has headings
    names = []
    with ExitStack() as spools:
        for sheet, rows in sheets:
            names.append(sheet)
            columns, rows = headings_in(rows, vocabulary)
            if wanted is None:
                is_wanted = not chosen or is_better_list(columns, chosen[0][1].columns)
            else:
                is_wanted = wanted == ALL_SHEETS or is_named(sheet, wanted)
            if not (columns and is_wanted):
                unread.append((sheet, describe_size(rows), bool(columns)))
                continue
            if wanted is None and chosen:
                displaced_sheet, displaced = chosen.pop()
                unread.append((displaced_sheet, rows_in_words(displaced.row_count), True))
            # When several sheets are read, a row's number is not enough to find the row.
            source_name = f'{name}, sheet "{sheet}"' if wanted == ALL_SHEETS else name
            books = BookList(source_name, columns, vocabulary, spools.enter_context(closing(Spool())))
            books.read(rows)
            chosen.append((sheet, books))
        if not chosen:
            raise InputError(f"{name}: {_why_nothing_was_read(names, wanted)}")
        record_count = 0
        for _, books in chosen:
            record_count = yield from books.raw_records(record_count)
    for sheet, size, has_headings in unread:
        if size:
            message = unread_sheet_message(name, sheet, size, has_headings, wanted)
            yield RawRecord("", b"", Place(name), message=message)


def _why_nothing_was_read(sheet_names: list[str], wanted: str | None) -> str:
    """Return the text of the error for a spreadsheet in which no wanted sheet has headings."""
    if wanted is None or wanted == ALL_SHEETS:
        return f"not MARC, and {NO_HEADINGS}"
    if any(is_named(sheet, wanted) for sheet in sheet_names):
        return f'the sheet "{wanted}" cannot be read, because {NO_HEADINGS}'
    listed = ", ".join(f'"{sheet}"' for sheet in sheet_names[:50])
    return f'there is no sheet "{wanted}", or it is hidden; the sheets are {listed}'


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one book's raw record, which is the JSON that BookList made."""
    leader, control_fields, fields, warnings = json.loads(raw_record.data)
    builder.set_leader(leader)
    builder.kind = "marc21"
    for tag, data in control_fields:
        builder.add_control(tag, data)
    for tag, indicators, subfields in fields:
        builder.add_data(tag, indicators[0], indicators[1], subfields)
    texts: dict[str, list[str]] = {}
    for kind, text in warnings:
        texts.setdefault(kind, []).append(text)
    for kind, same_kind in texts.items():
        builder.warn(kind, "; ".join(same_kind[:5]))
