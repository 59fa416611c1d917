"""Turns the rows below a sheet's headings into one raw record for each book."""

import json
import re
from collections.abc import Generator, Iterable, Iterator

from renderer.messages import Message, Place, RowPlace
from renderer.reading.builder import quoted
from renderer.reading.fetched.corrections import Corrections
from renderer.reading.raw_record import RawRecord, no_record
from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.cataloguing import BookCataloguer
from renderer.reading.spreadsheets.columns import Column, Vocabulary
from renderer.reading.spreadsheets.grid import MOST_CHARACTERS, Row, letter_of
from renderer.reading.spreadsheets.grouping import (
    MOST_COPIES,
    group_into_books,
    grouping_key,
    warn_of_shared_barcodes,
)
from renderer.reading.spreadsheets.guessing import guess
from renderer.reading.spreadsheets.name_words import NameWords
from renderer.reading.spreadsheets.sheets import rows_in_words
from renderer.reading.spreadsheets.spool import Spool

_TOTALS = re.compile(r"(?i)(?:[0-9.,]{1,20} )?(?:grand |sub-?)?totals?:?(?: [0-9.,]{1,20})*")
_CALL_NUMBER_MEANINGS = ("call-number", "dewey", "class", "lc-class", "cutter")
_CALL_NUMBER_TAGS = ("05", "06", "07", "08", "09", "852", "9")
_MOST_VALUES = 50  # how many of an unknown column's values are kept, to guess its meaning
_MOST_UNHEADED = 10  # how many columns with no heading a notice lists
_MOST_HIDDEN_ROWS = 10  # how many hidden rows a notice lists


class BookList:
    """The books of one sheet.

    Every row is read, and stored in the spool, before any record is made, because another copy of the first
    book may be in the last row.
    """

    def __init__(self, name: str, columns: dict[int, Column], vocabulary: Vocabulary, spool: Spool) -> None:
        """Start an empty list. `name` is the file's name, and `spool` will store the rows."""
        self._name, self.columns, self._vocabulary, self._spool = name, columns, vocabulary, spool
        self._name_words = NameWords(vocabulary)
        self._known = {n: column for n, column in columns.items() if column.meaning}
        self._unknown: dict[int, list[str]] = {
            n: [] for n, column in columns.items() if not (column.meaning or column.is_hidden)
        }
        self.row_count = 0  # of the rows below the headings that are not empty
        self._hidden_rows: list[int] = []
        self._unheaded: set[int] = set()
        self._positions_by_key: dict[int, list[int]] = {}  # positions in the spool, by `grouping_key`
        self._refusals: dict[int, RawRecord] = {}  # by position in the spool
        self._barcode_rows: dict[tuple[bool, str], int] = {}
        self._has_call_number = False
        self._has_fetched_records = any(column.meaning == "fetched-record" for column in columns.values())
        self._dewey_majority = 0  # +1 for each class number with three leading digits, -1 for other lengths

    def read(self, rows: Iterable[Row]) -> None:
        """Interpret and store all the rows below the headings."""
        above: dict[int, str] = {}
        headings = [column.heading for column in self._known.values()]
        for row in rows:
            self.row_count += row.times
            filled = [row.cells.get(n, "").strip() for n in self._known]
            if not any(filled) or filled == headings:  # a printed list repeats its headings
                continue
            if refusal := self._refusal(row, " ".join(filter(None, filled))):
                self._refusals[len(self._spool)] = refusal
                self._spool.append("")
                continue
            book_row = BookRow(self._known, row.number, row.times)
            book_row.read(row, above)
            if row.doubt:
                text = f"row {row.number} {row.doubt}; check its quotation marks"
                book_row.warnings.append(("cell-read-as", text))
            if row.is_hidden:
                self._hidden_rows += range(row.number, row.number + row.times)
            above = book_row.cells
            self._gather_evidence(row, book_row)
            self._positions_by_key.setdefault(grouping_key(book_row, self._name_words), []).append(
                len(self._spool)
            )
            self._spool.append(book_row.packed())

    def _refusal(self, row: Row, text: str) -> RawRecord | None:
        """Return a raw record that holds only a message, if the row is a total, a banner or over a limit.

        Return None if the row can be a book. `text` is the row's known cells, joined by spaces.
        """
        place = RowPlace(self._name, line=row.number)
        if _TOTALS.fullmatch(text):
            return no_record(place, "totals", f"row {row.number} is a total, not a book", "notice")
        if len(row.merged_columns) > 1 and sum(n in row.merged_columns for n in self.columns) > 1:
            text = f"row {row.number}, {quoted(text)}, is merged across the columns, so it is not a book"
            return no_record(place, "banner", text, "notice")
        if sum(map(len, row.cells.values())) > MOST_CHARACTERS:
            text = f"row {row.number} has more than the limit of {MOST_CHARACTERS:,} characters"
            return no_record(place, "limit", text)
        if row.times > MOST_COPIES:
            text = f"row {row.number} is repeated more than the limit of {MOST_COPIES} times"
            return no_record(place, "limit", text)
        return None

    def _gather_evidence(self, row: Row, book_row: BookRow) -> None:
        """Note what a row adds to facts about the whole list, such as whether any book has a call number."""
        for n, cell in row.cells.items():
            if n in self._unknown and len(self._unknown[n]) < _MOST_VALUES:
                self._unknown[n].append(" ".join(cell[:200].split()))
            elif n not in self.columns and n < row.width and len(self._unheaded) < _MOST_UNHEADED:
                self._unheaded.add(n)
        self._has_call_number = self._has_call_number or any(
            column.meaning in _CALL_NUMBER_MEANINGS or column.meaning.startswith(_CALL_NUMBER_TAGS)
            for column, _ in book_row.cells_for()
        )
        if figures := re.match("[0-9]+", book_row.first("call-number", "class")):
            self._dewey_majority += 1 if len(figures[0]) == 3 else -1

    def raw_records(self, count: int = 0) -> Generator[RawRecord, None, int]:
        """Yield the notices about the sheet, and then each book or refused row in the order of the sheet.

        `count` is the number of records on earlier sheets. Return that number with this sheet's added.
        """
        yield from self._hidden_notices()
        for text in self._column_notices():
            yield no_record(Place(self._name), "unknown-columns", text, "notice")
        groups = {positions[0]: positions for positions in self._positions_by_key.values()}
        # The positions of each book's rows, by the position of its first row.
        books: dict[int, list[int]] = {}
        for position in range(len(self._spool)):
            positions = groups.pop(position, [])
            if len(positions) > 1:
                books |= {
                    book[0]: book
                    for book in group_into_books(
                        ((each, self._load_row(each)) for each in positions), self._name_words
                    )
                }
            if book := books.pop(position, positions):
                count += 1
                yield from self._catalogue([self._load_row(each) for each in book], count)
            elif refusal := self._refusals.get(position):
                if refusal.message and refusal.message.severity == "error":
                    count += 1
                yield refusal
        return count

    def _hidden_notices(self) -> Iterator[RawRecord]:
        """Yield a notice of the hidden columns, which do not print, and one of the hidden rows, which do."""
        place = Place(self._name)
        if headings := [column.heading[:40] for column in self.columns.values() if column.is_hidden]:
            text = f"these columns are hidden in the workbook, and do not print: {', '.join(headings)}"
            yield no_record(place, "hidden-columns", text, "notice")
        if self._hidden_rows:
            numbers = ", ".join(map(str, self._hidden_rows[:_MOST_HIDDEN_ROWS]))
            if len(self._hidden_rows) > _MOST_HIDDEN_ROWS:
                numbers += f" and others, {rows_in_words(len(self._hidden_rows))} in all"
            text = f"these rows are hidden or filtered out in the workbook, but were read: {numbers}"
            yield no_record(place, "hidden-rows", text, "notice")

    def _column_notices(self) -> Iterator[str]:
        """Yield the text of each notice about the whole list, such as which columns do not print."""
        if (
            self._unknown
            and self._positions_by_key
            and not self._has_call_number
            and self._vocabulary.needs_title
        ):
            likely = [
                self.columns[n]
                for n, values in self._unknown.items()
                if guess(self.columns[n].heading, values, ("title",), self._vocabulary) == "call-number"
            ]
            which = f"column {likely[0].letter} ({likely[0].heading[:40]})" if likely else "a column"
            heading = likely[0].heading[:40] if likely else "Its heading"
            yield (
                f'no book has a call number. If {which} has them, change its heading to "Call number", '
                f'or put "{heading}" = "call-number" under [columns] in your profile'
            )
        names = [self.columns[n].heading[:40] for n in self._unknown]
        names += [f"column {letter_of(n)} (no heading)" for n in sorted(self._unheaded)]
        if not len(self._spool):
            yield "there is no book below the headings"
        if names:
            yield f"these columns are not known, and do not print: {', '.join(names)}"

    def _load_row(self, position: int) -> BookRow:
        """Return the row that is stored at a position in the spool."""
        return BookRow.unpacked(self._known, self._spool[position])

    def _catalogue(self, book_rows: list[BookRow], count: int) -> Iterator[RawRecord]:
        """Yield the raw record for one book's rows, and a notice for each row that is a further copy.

        `count` is the record's number in the file, from 1. If a title is required and the book has none,
        yield only a message for each row.
        """
        for book_row in book_rows:
            if book_row.is_gone:
                title = book_row.first("title", "245$a", "245")
                which_book = f" ({quoted(title)})" if title else ""
                effect = "so it is no longer part of your catalogue"
                text = f"row {book_row.number}{which_book} is withdrawn or lost, {effect}"
                yield no_record(RowPlace(self._name, line=book_row.number), "withdrawn", text, "notice")
        held_rows = [book_row for book_row in book_rows if not book_row.is_gone]
        if not held_rows:
            return
        first = held_rows[0]
        place = RowPlace(self._name, count, line=first.number)
        has_title = any(column.meaning.startswith(("title", "245")) for column, _ in first.cells_for())
        if self._vocabulary.needs_title and not has_title:
            yield from (
                self._untitled_row_message(book_row, place._replace(line=book_row.number))
                for book_row in held_rows
            )
            return
        corrections = Corrections.take_from(book_rows) if self._has_fetched_records else None
        book = BookCataloguer(book_rows, self._vocabulary, self._dewey_majority)
        fields = book.fields()
        warn_of_shared_barcodes(book.copies, self._barcode_rows)
        leader, control_fields = book.leader, [("008", book.fixed_data())]
        if corrections:
            leader, control_fields = corrections.leader, corrections.control_fields()
            fields = corrections.corrected_fields(fields, self._vocabulary)
        if book.id:
            control_fields = [("001", book.id), *(each for each in control_fields if each[0] != "001")]
        packed = json.dumps([leader, control_fields, fields, book.warnings])
        yield RawRecord("spreadsheet", packed.encode(), place)
        copy_rows = [book_row.number for book_row in held_rows[1:]]
        if first.times > 1:
            copy_rows.insert(0, first.number + 1)
        for row in copy_rows:
            text = f"row {row} was read as another copy of the book in row {first.number}"
            yield no_record(place._replace(line=row), "another-copy", text, "notice")

    def _untitled_row_message(self, book_row: BookRow, place: Place) -> RawRecord:
        """Return the error or warning for a row that has no title.

        The message is only a warning if all the row's values are in columns that were matched by their
        headings' words. Such a row may hold just an accession number that has not been used yet.
        """
        # A warning about one of the row's cells may be the cause, such as a formula that has no value.
        causes = "".join(f"; {text}" for _, text in book_row.warnings[:2])
        if book_row.is_listed:
            text = (
                f"row {book_row.number} has no title{causes}; marc-render fetch can look one up by its ISBN"
            )
            return no_record(place, "no-title", text)
        text = f"row {book_row.number} has no title, and was left out{causes}"
        return RawRecord("", b"", place, message=Message("warning", "cell-left-out", text, place))
