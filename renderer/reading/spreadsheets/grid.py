"""Defines a sheet's rows and cells, whatever kind of file they came from, and the limits on them."""

from collections.abc import Container
from datetime import date
from itertools import repeat
from typing import NamedTuple

from renderer.reading.raw_record import MAX_BYTES

MOST_CHARACTERS = MAX_BYTES // 50  # in one row
MOST_COLUMNS = 16_384  # as in Excel and LibreOffice
MOST_CELLS = 20_000_000
_MOST_REPEATED = 2_000_000  # a few bytes of ODS can stand for any number of repeated cells
TOO_MANY_CELLS = f"it spreads over more than {MOST_CELLS:,} cells"


class FormattedCell(str):
    """The text that a workbook shows for a number, date or error, together with the underlying value."""

    number: float | None = None
    day: date | None = None
    is_error: bool = False


class Row(NamedTuple):
    """One row of a sheet as it was read, before its cells are interpreted."""

    number: int
    cells: dict[int, str]  # by column number, from 0; blank cells are left out
    width: int = MOST_COLUMNS  # in a text file, how many cells the line has
    times: int = 1  # how many equal rows this row stands for, since ODS writes them only once
    is_hidden: bool = False  # the workbook hides the row, or a filter does
    hidden_columns: Container[int] = ()  # the numbers of the columns that the sheet hides
    merged_columns: range = range(0)  # if the row has only one cell of its own, the columns that it covers
    doubt: str = ""  # in a text file, why the row's quotation marks may have been misread


def formatted_cell(
    text: str, number: float | None = None, day: date | None = None, is_error: bool = False
) -> FormattedCell:
    """Make a FormattedCell from the text that is shown and the value behind it."""
    cell = FormattedCell(text.strip())
    cell.number, cell.day, cell.is_error = number, day, is_error
    return cell


def uncalculated_formula() -> FormattedCell:
    """Make the cell for a formula that was saved by a program that does not calculate."""
    return formatted_cell("=…", is_error=True)


def in_full(number: float) -> str:
    """Return a number with the 15 digits that a spreadsheet keeps, however narrow its column."""
    return f"{number:.15G}"


def letter_of(column: int) -> str:
    """Return the letters that a spreadsheet gives a column: A for 0, and AA for 26."""
    return (letter_of(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


class RowMaker:
    """Gathers a workbook's cells into rows, and raises ValueError if the sheet passes a limit."""

    def __init__(self) -> None:
        self._cells: dict[int, str] = {}
        self._merged: dict[int, tuple[str, int]] = {}  # by column: the text, and the last row that shows it
        self._characters = self._count = self._repeated = 0
        self._hidden_columns: set[int] = set()
        self._last_span = range(0)  # the columns that the latest cell covers

    def hide_columns(self, first: int, count: int) -> None:
        """Note that the sheet hides `count` adjacent columns. `first` counts from 0."""
        columns = range(max(first, 0), min(first + count, MOST_COLUMNS))
        self._repeated += len(columns)
        if self._repeated > _MOST_REPEATED:
            raise ValueError(f"it hides more than {_MOST_REPEATED:,} columns")
        self._hidden_columns.update(columns)

    def add(self, column: int, text: str, times: int = 1, down_to: int = 0, across: int = 1) -> None:
        """Put text in `times` adjacent cells of the current row.

        If the cell is merged with those below it, `down_to` is the last row that shows it. `across` is the
        number of columns that a merged cell covers.
        """
        if not text.strip():
            return
        self._count += times
        self._repeated += times - 1
        if column + times > MOST_COLUMNS:
            raise ValueError(f"it has more than {MOST_COLUMNS:,} columns")
        if self._count > MOST_CELLS:
            raise ValueError(TOO_MANY_CELLS)
        if self._repeated > _MOST_REPEATED:
            raise ValueError(f"more than {_MOST_REPEATED:,} cells repeat the one beside them")
        if self._characters <= MOST_CHARACTERS:  # a longer row will be refused, so the rest is not kept
            self._characters += len(text) * times
            self._cells.update(zip(range(column, column + times), repeat(text)))
        self._last_span = range(column, column + across)
        if down_to:
            self._merged[column] = text, down_to

    def row(self, number: int, times: int = 1, is_hidden: bool = False) -> Row:
        """Finish the current row and return it.

        Unless the row is empty, it includes any cells that are merged down from above.
        """
        cells, self._cells, self._characters = self._cells, {}, 0
        merged_columns = self._last_span if len(cells) == 1 else range(0)
        if cells and self._merged:
            self._merged = {column: pair for column, pair in self._merged.items() if pair[1] >= number}
            self._count += len(self._merged)
            from_above = {column: text for column, (text, _) in self._merged.items()}
            cells = dict(sorted((from_above | cells).items()))
        return Row(number, cells, MOST_COLUMNS, times, is_hidden, self._hidden_columns, merged_columns)
