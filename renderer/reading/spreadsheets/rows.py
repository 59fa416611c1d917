"""From a spreadsheet's rows to frames, and from a frame to a record."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.frame import MAX_BYTES, Frame, no_record
from renderer.reading.leader import DEFAULT_LEADER
from renderer.reading.source import Source
from renderer.reading.spreadsheets.cataloguing import Book
from renderer.reading.spreadsheets.cells import SEPARATORS, Row, text_rows
from renderer.reading.spreadsheets.columns import Column, Vocabulary, columns_of
from renderer.reading.typed.lines import lines_in, lines_of

_MOST_ABOVE = 20  # rows above the headings
_TOTALS = re.compile(r"(?i)(?:grand |sub-?)?totals?:?(?: [0-9.,]{1,9})*")
NO_HEADINGS = "a spreadsheet needs a row of headings, with one such as Title or ISBN"


def layout_of(head: bytes, vocabulary: Vocabulary) -> tuple[str, int]:
    """Return the separator that gives the most known headings, and how many that is."""
    lines = list(islice(lines_in(head.replace(b"\r\n", b"\n").replace(b"\r", b"\n")), _MOST_ABOVE))
    counts = {each: _known(_headings(text_rows(lines, each), vocabulary)[0]) for each in SEPARATORS}
    # With one column there is no separator, and a tab is the least likely to be in its text.
    return max(counts.items(), key=lambda pair: pair[1])


def _known(columns: list[Column]) -> int:
    return sum(bool(column.meaning) for column in columns)


def _headings(rows: Iterable[Row], vocabulary: Vocabulary) -> tuple[list[Column], Iterator[Row]]:
    """Return the first row that has the most known headings, and the rows after it."""
    filled = (row for row in rows if any(map(str.strip, row[1])))
    opening = list(islice(filled, _MOST_ABOVE))
    candidates = [columns_of(cells, vocabulary) for _, cells in opening] or [[]]
    columns = max(candidates, key=_known)
    return columns, chain(opening[candidates.index(columns) + 1 :], filled)


def frames(source: Source) -> Iterator[Frame]:
    vocabulary = source.vocabulary()
    rows = text_rows(lines_of(source), layout_of(source.head, vocabulary)[0])
    return frames_of_sheets(source.name, [("", rows)], vocabulary)


def frames_of_sheets(
    name: str, sheets: Iterable[tuple[str, Iterable[Row]]], vocabulary: Vocabulary
) -> Iterator[Frame]:
    """The first sheet that has headings is the list. Another may be of loans, with the same titles."""
    is_read = False
    for sheet, rows in sheets:
        columns, rows = _headings(rows, vocabulary)
        if not columns:
            continue
        if is_read:
            yield no_record(
                Place(name),
                "other-sheet",
                f'only the first list is read, and not the sheet "{sheet}"',
                "notice",
            )
            continue
        is_read = True
        if unknown := [column.heading[:40] for column in columns if column.heading and not column.meaning]:
            text = f"these columns are not known, and do not print: {', '.join(unknown)}"
            yield no_record(Place(name), "unknown-columns", text, "notice")
        yield from _books(name, rows, columns, vocabulary)
    if not is_read:
        raise InputError(f"{name}: not MARC, and {NO_HEADINGS}")


def _books(name: str, rows: Iterator[Row], columns: list[Column], vocabulary: Vocabulary) -> Iterator[Frame]:
    count = 0
    for number, cells in rows:
        filled = [cell.strip() for cell, column in zip(cells, columns, strict=False) if column.meaning]
        if not any(filled) or filled == [column.heading for column in columns if column.meaning]:
            continue  # a printed list repeats its headings
        if _TOTALS.fullmatch(" ".join(filter(None, filled))):
            yield no_record(
                Place(name, line=number), "totals", f"row {number} is a total, not a book", "notice"
            )
            continue
        count += 1
        place = Place(name, count, line=number)
        if sum(map(len, cells)) > MAX_BYTES // 50:
            yield no_record(
                place, "limit", f"row {number} has more than the limit of {MAX_BYTES // 50:,} characters"
            )
            continue
        book = Book(number, columns, cells, vocabulary)
        fields = book.fields()
        if any(map(str.strip, cells[len(columns) :])):
            book.warnings.append(
                (
                    "extra-cells",
                    f"row {number} has more cells than there are headings; is a separator in its text?",
                )
            )
        if any("\ufffd" in cell for cell in filled):
            book.warnings.append(
                ("undecodable", f"row {number} has bytes that show as \ufffd; --encoding may help")
            )
        if vocabulary.needs_title and all(tag != "245" for tag, _, _ in fields):
            yield no_record(
                place, "no-title", f"row {number} has no title; marc-render fetch can look one up by its ISBN"
            )
        else:
            yield Frame(
                "spreadsheet", json.dumps([book.id, book.fixed_data(), fields, book.warnings]).encode(), place
            )


def read(frame: Frame, builder: RecordBuilder) -> None:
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
