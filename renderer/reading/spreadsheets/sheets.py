"""Finds each sheet's headings, chooses which sheets of a workbook to read, and reports on the others."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from renderer.messages import InputError, Message, Place
from renderer.reading.spreadsheets.columns import Column, Vocabulary, columns_of, heading_key, is_identifying
from renderer.reading.spreadsheets.grid import Row, letter_of

ALL_SHEETS = "all"
MOST_ABOVE = 20  # rows above the headings
# A column with one of these meanings is read even if it is hidden. A status never prints, and ignoring it
# would bring back the withdrawn books. A fetched record is not meant to be looked at in the spreadsheet.
_READ_WHEN_HIDDEN = ("status", "fetched-record")


def count_known(columns: dict[int, Column]) -> int:
    """Count the columns that have a meaning."""
    return sum(bool(column.meaning) for column in columns.values())


def headings_in(rows: Iterable[Row], vocabulary: Vocabulary) -> tuple[dict[int, Column], Iterator[Row]]:
    """Find the row of headings, and return its columns and the rows below it that are not empty.

    Of the first 20 rows that are not empty, the one with the most known headings is chosen, and the earliest
    wins a tie. Each row below is given the `width` of the headings, so that a row with extra cells can be
    noticed. If no row has headings, there are no columns, and all the rows are returned.
    """
    filled = (row for row in rows if row.cells)
    opening = list(islice(filled, MOST_ABOVE))
    candidates = [columns_of(row.cells, vocabulary) for row in opening]
    if not any(candidates):
        return {}, chain(opening, filled)
    at = candidates.index(max(candidates, key=count_known))
    columns = _without_hidden_meanings(candidates[at], opening[at], vocabulary)
    below = chain(opening[at + 1 :], filled)
    return columns, (row._replace(width=opening[at].width) for row in below)


def _without_hidden_meanings(
    columns: dict[int, Column], headings: Row, vocabulary: Vocabulary
) -> dict[int, Column]:
    """Take the meaning away from each hidden column, unless the library's own profile lists its heading."""
    hidden = {
        n: Column(letter_of(n), column.heading, "", is_hidden=True)
        for n, column in columns.items()
        if n in headings.hidden_columns
        and column.meaning not in _READ_WHEN_HIDDEN
        and heading_key(column.heading) not in vocabulary.house_headings
    }
    if not hidden:
        return columns
    # The other headings are read again, because a hidden "Year" must not displace a visible "Date".
    visible = {n: heading for n, heading in headings.cells.items() if n not in hidden}
    return columns | columns_of(visible, vocabulary) | hidden


def is_named(sheet: str, wanted: str) -> bool:
    """Is this the name of the sheet that the user asked for? Capitals and outer spaces are ignored."""
    return sheet.strip().casefold() == wanted.strip().casefold()


def is_better_list(later: dict[int, Column], first: dict[int, Column]) -> bool:
    """Should a later sheet be read in place of the first, when the user has not chosen a sheet?

    It should if it has more known columns, and the first sheet's title column was matched only by its words.
    """
    is_sure = any(column.is_listed and is_identifying(column) for column in first.values())
    return not is_sure and count_known(later) > count_known(first)


def describe_size(rows: Iterable[Row]) -> str:
    """Read the rest of a sheet, and return its size in words, such as "1,204 rows", or "" if it is empty."""
    try:
        count = sum(row.times for row in rows)
    except InputError:  # a fault in a sheet that is not wanted must not stop the others from being read
        return "damaged or too large"
    return rows_in_words(count) if count else ""


def rows_in_words(count: int) -> str:
    """Return "1 row", or a plural such as "1,204 rows"."""
    return "1 row" if count == 1 else f"{count:,} rows"


def unread_sheet_message(
    file_name: str, sheet: str, size: str, has_headings: bool, wanted: str | None
) -> Message:
    """Return the message that a sheet was not read. `wanted` is the user's choice of sheet, if any.

    The message is a warning if the sheet looks like a list of books and the user has made no choice.
    """
    text = f'the sheet "{sheet}" ({size}) was not read'
    if wanted not in (None, ALL_SHEETS):
        return Message("notice", "other-sheet", text, Place(file_name))
    if not has_headings:
        text += ", because it has no heading such as Title"
        return Message("notice", "other-sheet", text, Place(file_name))
    text += "; to read it, name it with --sheet, or use --sheet all"
    return Message("warning", "other-sheet", text, Place(file_name))
