"""Cuts a spreadsheet into raw records, one for each book, and turns each into a MARC record."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import RawRecord, no_record
from renderer.reading.source import Source, with_line_feeds
from renderer.reading.spreadsheets.booklist import BookList
from renderer.reading.spreadsheets.cells import SEPARATORS, text_rows
from renderer.reading.spreadsheets.columns import Column, Vocabulary, columns_of, is_identifying
from renderer.reading.spreadsheets.grid import Row
from renderer.reading.spreadsheets.spool import Spool
from renderer.reading.typed.lines import lines_in, lines_of

_MOST_ABOVE = 20  # rows above the headings
NO_HEADINGS = "a spreadsheet needs a row of headings, with one such as Title or ISBN"


def layout_of(head: bytes, vocabulary: Vocabulary) -> tuple[str, int]:
    """Return the separator of a CSV or TSV file, and the number of known headings that it gives.

    `head` is the file's first bytes. Each separator is tried, and the one with the most known headings wins.
    """
    lines = list(islice(lines_in(with_line_feeds(head)), _MOST_ABOVE))
    counts = {each: _count_known(headings_in(text_rows(lines, each), vocabulary)[0]) for each in SEPARATORS}
    # A list with only one column gives a tie. The tab comes first and wins, which is safest: titles often
    # contain commas or semicolons, but seldom tabs.
    return max(counts.items(), key=lambda pair: pair[1])


def _count_known(columns: dict[int, Column]) -> int:
    """Count the columns that have a meaning."""
    return sum(bool(column.meaning) for column in columns.values())


def headings_in(rows: Iterable[Row], vocabulary: Vocabulary) -> tuple[dict[int, Column], Iterator[Row]]:
    """Find the row of headings, and return its columns and the rows below it.

    Of the first 20 rows that are not empty, the one with the most known headings is chosen, and the earliest
    wins a tie. The columns are empty if no row has headings. Each row below is given the `width` of the
    headings, so that a row with extra cells can be noticed.
    """
    filled = (row for row in rows if row.cells)
    opening = list(islice(filled, _MOST_ABOVE))
    candidates = [columns_of(row.cells, vocabulary) for row in opening] or [{}]
    at = candidates.index(max(candidates, key=_count_known))
    below = chain(opening[at + 1 :], filled)
    return candidates[at], (row._replace(width=opening[at].width) for row in below)


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Yield a raw record for each book in a CSV or TSV file."""
    vocabulary = source.vocabulary()
    rows = text_rows(lines_of(source), layout_of(source.head, vocabulary)[0])
    return raw_records_of_sheets(source.name, [("", rows)], vocabulary)


def raw_records_of_sheets(
    name: str, sheets: Iterable[tuple[str, Iterable[Row]]], vocabulary: Vocabulary
) -> Iterator[RawRecord]:
    """Choose the sheet that lists the books, and yield a raw record for each book.

    The list is normally the first sheet that has headings. Other sheets get only a notice, since they may
    list loans of the same titles.
    """
    chosen: BookList | None = None
    chosen_sheet, skipped_sheets = "", []
    with ExitStack() as spools:
        for sheet, rows in sheets:
            columns, rows = headings_in(rows, vocabulary)
            if columns and (chosen is None or _is_better_list(columns, chosen.columns)):
                if chosen is not None:
                    skipped_sheets.append(chosen_sheet)
                spool = spools.enter_context(closing(Spool()))
                chosen, chosen_sheet = BookList(name, columns, vocabulary, spool), sheet
                chosen.read(rows)
            elif columns:
                skipped_sheets.append(sheet)
        if chosen is None:
            raise InputError(f"{name}: not MARC, and {NO_HEADINGS}")
        yield from chosen.raw_records()
    for sheet in skipped_sheets:
        text = f'only the list in "{chosen_sheet}" is read, and not the sheet "{sheet}"'
        yield no_record(Place(name), "other-sheet", text, "notice")


def _is_better_list(later: dict[int, Column], first: dict[int, Column]) -> bool:
    """Should a later sheet be read in place of the first?

    It should if it has more known columns, and the first sheet's title column was matched only by its words.
    """
    is_sure = any(column.is_listed and is_identifying(column) for column in first.values())
    return not is_sure and _count_known(later) > _count_known(first)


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
