"""A sheet's rows and cells, whatever kind of file they came from, and the limits on them."""

from datetime import date
from itertools import repeat
from typing import NamedTuple

from renderer.reading.raw_record import MAX_BYTES

MOST_CHARACTERS = MAX_BYTES // 50  # in one row
MOST_COLUMNS = 16_384  # as in Excel and LibreOffice
MOST_CELLS = 20_000_000
_MOST_REPEATED = 2_000_000  # of them, since a few bytes of ODS can stand for any number
TOO_MANY_CELLS = f"it spreads over more than {MOST_CELLS:,} cells"


class Shown(str):
    """What a workbook shows in a cell that is not text, with the value behind it."""

    number: float | None = None
    day: date | None = None
    is_error: bool = False


class Row(NamedTuple):
    number: int
    cells: dict[int, str]  # by column, from 0. None is blank, so empty space costs nothing
    width: int = MOST_COLUMNS  # in a text file, how many cells the line has
    times: int = 1  # ODS writes a run of equal rows once


def shown(text: str, number: float | None = None, day: date | None = None, is_error: bool = False) -> Shown:
    cell = Shown(text.strip())
    cell.number, cell.day, cell.is_error = number, day, is_error
    return cell


def in_full(number: float) -> str:
    """Return a number with the 15 digits that a spreadsheet keeps, however narrow its column."""
    return f"{number:.15G}"


def letter_of(column: int) -> str:
    return (letter_of(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


class RowMaker:
    """Gathers a workbook's cells into rows. Raises ValueError past a limit."""

    def __init__(self) -> None:
        self._cells: dict[int, str] = {}
        self._merged: dict[int, tuple[str, int]] = {}  # by column: the text, and the last row that shows it
        self._characters = self._count = self._repeated = 0

    def add(self, column: int, text: str, times: int = 1, down_to: int = 0) -> None:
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
        if self._characters <= MOST_CHARACTERS:  # enough for the row to be refused
            self._characters += len(text) * times
            self._cells.update(zip(range(column, column + times), repeat(text)))
        if down_to:
            self._merged[column] = text, down_to

    def row(self, number: int, times: int = 1) -> Row:
        """A cell that is merged down the sheet is in each row that has something of its own."""
        cells, self._cells, self._characters = self._cells, {}, 0
        if cells and self._merged:
            self._merged = {column: pair for column, pair in self._merged.items() if pair[1] >= number}
            self._count += len(self._merged)
            cells = dict(sorted(({n: text for n, (text, _) in self._merged.items()} | cells).items()))
        return Row(number, cells, times=times)
