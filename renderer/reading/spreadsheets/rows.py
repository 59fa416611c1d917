"""From a spreadsheet's rows to frames, and from a frame to a record."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.leader import DEFAULT_LEADER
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
    """Return the separator that gives the most known headings, and how many that is."""
    lines = list(islice(lines_in(with_line_feeds(head)), _MOST_ABOVE))
    counts = {each: _known(headings_in(text_rows(lines, each), vocabulary)[0]) for each in SEPARATORS}
    # With one column there is no separator, and a tab is the least likely to be in its text.
    return max(counts.items(), key=lambda pair: pair[1])


def _known(columns: dict[int, Column]) -> int:
    return sum(bool(column.meaning) for column in columns.values())


def headings_in(rows: Iterable[Row], vocabulary: Vocabulary) -> tuple[dict[int, Column], Iterator[Row]]:
    """Return the columns of the first row with the most known headings, and the rows below, in its width."""
    filled = (row for row in rows if row.cells)
    opening = list(islice(filled, _MOST_ABOVE))
    candidates = [columns_of(row.cells, vocabulary) for row in opening] or [{}]
    at = candidates.index(max(candidates, key=_known))
    below = chain(opening[at + 1 :], filled)
    return candidates[at], (row._replace(width=opening[at].width) for row in below)


def frames(source: Source) -> Iterator[RawRecord]:
    vocabulary = source.vocabulary()
    rows = text_rows(lines_of(source), layout_of(source.head, vocabulary)[0])
    return frames_of_sheets(source.name, [("", rows)], vocabulary)


def frames_of_sheets(
    name: str, sheets: Iterable[tuple[str, Iterable[Row]]], vocabulary: Vocabulary
) -> Iterator[RawRecord]:
    """The first sheet that has headings is the list. Another may be of loans, with the same titles."""
    chosen: BookList | None = None
    chosen_sheet, others = "", []
    with ExitStack() as spools:
        for sheet, rows in sheets:
            columns, rows = headings_in(rows, vocabulary)
            if columns and (chosen is None or _is_better(columns, chosen.columns)):
                others += [chosen_sheet] * (chosen is not None)
                spool = spools.enter_context(closing(Spool()))
                chosen, chosen_sheet = BookList(name, columns, vocabulary, spool), sheet
                chosen.read(rows)
            elif columns:
                others.append(sheet)
        if chosen is None:
            raise InputError(f"{name}: not MARC, and {NO_HEADINGS}")
        yield from chosen.frames()
    for sheet in others:
        text = f'only the list in "{chosen_sheet}" is read, and not the sheet "{sheet}"'
        yield no_record(Place(name), "other-sheet", text, "notice")


def _is_better(later: dict[int, Column], first: dict[int, Column]) -> bool:
    """A sheet whose titles were found only by a heading's words gives way to one with more known columns."""
    is_sure = any(column.is_listed and is_identifying(column) for column in first.values())
    return not is_sure and _known(later) > _known(first)


def read(frame: RawRecord, builder: RecordBuilder) -> None:
    identifier, fixed, fields, warnings = json.loads(frame.data)
    builder.set_leader(DEFAULT_LEADER)
    builder.kind = "marc21"
    if identifier:
        builder.add_control("001", identifier)
    builder.add_control("008", fixed)
    for tag, indicators, subfields in fields:
        builder.add_data(tag, indicators[0], indicators[1], subfields)
    texts: dict[str, list[str]] = {}
    for kind, text in warnings:
        texts.setdefault(kind, []).append(text)
    for kind, own in texts.items():
        builder.warn(kind, "; ".join(own[:5]))
