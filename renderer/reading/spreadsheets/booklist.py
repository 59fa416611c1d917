"""The rows below a sheet's headings. All are read before any book is made: its last copy may be far down."""

import json
import re
from collections.abc import Iterable, Iterator

from renderer.messages import Message, Place
from renderer.reading.raw_record import RawRecord, no_record
from renderer.reading.spreadsheets.cataloguing import Book
from renderer.reading.spreadsheets.columns import Column, Vocabulary
from renderer.reading.spreadsheets.copies import MOST_COPIES, gathered, likeness, warn_of_shared_barcodes
from renderer.reading.spreadsheets.entries import Entry
from renderer.reading.spreadsheets.grid import MOST_CHARACTERS, Row, letter_of
from renderer.reading.spreadsheets.guessing import guess
from renderer.reading.spreadsheets.spool import Spool

_TOTALS = re.compile(r"(?i)(?:[0-9.,]{1,20} )?(?:grand |sub-?)?totals?:?(?: [0-9.,]{1,20})*")
_SHELVING = ("call-number", "dewey", "class", "lc-class", "cutter")
_CALL_TAGS = ("05", "06", "07", "08", "09", "852", "9")
_MOST_VALUES = 50  # of an unknown column, to guess by
_MOST_UNHEADED = 10


class BookList:
    def __init__(self, name: str, columns: dict[int, Column], vocabulary: Vocabulary, spool: Spool) -> None:
        self._name, self.columns, self._vocabulary, self._spool = name, columns, vocabulary, spool
        self._known = {n: column for n, column in columns.items() if column.meaning}
        self._unknown: dict[int, list[str]] = {n: [] for n in columns if n not in self._known}
        self._unheaded: set[int] = set()
        self._alike: dict[int, list[int]] = {}  # places in the spool, by likeness
        self._refused: dict[int, RawRecord] = {}  # by place in the spool
        self._barcode_rows: dict[tuple[bool, str], int] = {}
        self._has_call_number = False
        self._dewey_lead = 0

    def read(self, rows: Iterable[Row]) -> None:
        above: dict[int, str] = {}
        headings = [column.heading for column in self._known.values()]
        for row in rows:
            filled = [row.cells.get(n, "").strip() for n in self._known]
            if not any(filled) or filled == headings:  # a printed list repeats its headings
                continue
            if refusal := self._refusal(row, " ".join(filter(None, filled))):
                self._refused[len(self._spool)] = refusal
                self._spool.append("")
                continue
            entry = Entry(self._known, row.number, row.times)
            entry.read(row, above)
            above = entry.cells
            self._note(row, entry)
            self._alike.setdefault(likeness(entry), []).append(len(self._spool))
            self._spool.append(entry.packed())

    def _refusal(self, row: Row, text: str) -> RawRecord | None:
        place = Place(self._name, line=row.number)
        if _TOTALS.fullmatch(text):
            return no_record(place, "totals", f"row {row.number} is a total, not a book", "notice")
        if sum(map(len, row.cells.values())) > MOST_CHARACTERS:
            text = f"row {row.number} has more than the limit of {MOST_CHARACTERS:,} characters"
            return no_record(place, "limit", text)
        if row.times > MOST_COPIES:
            text = f"row {row.number} is repeated more than the limit of {MOST_COPIES} times"
            return no_record(place, "limit", text)
        return None

    def _note(self, row: Row, entry: Entry) -> None:
        """Note what can only be judged of the whole list."""
        for n, cell in row.cells.items():
            if n in self._unknown and len(self._unknown[n]) < _MOST_VALUES:
                self._unknown[n].append(" ".join(cell[:200].split()))
            elif n not in self.columns and n < row.width and len(self._unheaded) < _MOST_UNHEADED:
                self._unheaded.add(n)
        self._has_call_number = self._has_call_number or any(
            column.meaning in _SHELVING or column.meaning.startswith(_CALL_TAGS) for column, _ in entry.each()
        )
        if figures := re.match("[0-9]+", entry.first("call-number", "class")):
            self._dewey_lead += 1 if len(figures[0]) == 3 else -1

    def frames(self) -> Iterator[RawRecord]:
        for text in self._unread():
            yield no_record(Place(self._name), "unknown-columns", text, "notice")
        groups = {places[0]: places for places in self._alike.values()}
        books: dict[int, list[int]] = {}  # the places of each one's rows, by its first
        count = 0
        for at in range(len(self._spool)):
            if len(places := groups.pop(at, [])) > 1:
                books |= {book[0]: book for book in gathered((each, self._entry(each)) for each in places)}
            if book := books.pop(at, places):
                count += 1
                yield from self._book([self._entry(each) for each in book], count)
            elif refusal := self._refused.get(at):
                count += refusal.message is not None and refusal.message.severity == "error"
                yield refusal

    def _unread(self) -> Iterator[str]:
        if self._unknown and self._alike and not self._has_call_number and self._vocabulary.needs_title:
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

    def _entry(self, place: int) -> Entry:
        return Entry.unpacked(self._known, self._spool[place])

    def _book(self, entries: list[Entry], count: int) -> Iterator[RawRecord]:
        first = entries[0]
        place = Place(self._name, count, line=first.number)
        has_title = any(column.meaning.startswith(("title", "245")) for column, _ in first.each())
        if self._vocabulary.needs_title and not has_title:
            yield from (self._untitled(entry, place._replace(line=entry.number)) for entry in entries)
            return
        book = Book(entries, self._vocabulary, self._dewey_lead)
        fields = book.fields()
        warn_of_shared_barcodes(book.copies, self._barcode_rows)
        packed = json.dumps([book.id, book.fixed_data(), fields, book.warnings])
        yield RawRecord("spreadsheet", packed.encode(), place)
        for row in [first.number + 1] * (first.times > 1) + [entry.number for entry in entries[1:]]:
            text = f"row {row} was read as another copy of the book in row {first.number}"
            yield no_record(place._replace(line=row), "another-copy", text, "notice")

    def _untitled(self, entry: Entry, place: Place) -> RawRecord:
        """A row with nothing in a listed column may be no book at all, but a number that awaits one."""
        if entry.is_listed:
            text = f"row {entry.number} has no title; marc-render fetch can look one up by its ISBN"
            return no_record(place, "no-title", text)
        text = f"row {entry.number} has no title, and was left out"
        return RawRecord("", b"", place, message=Message("warning", "cell-left-out", text, place))
