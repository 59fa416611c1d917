"""Reports what each column of a spreadsheet holds and what it was taken to mean, for a user to check."""

from collections.abc import Iterable
from itertools import islice
from typing import IO, NamedTuple

from renderer.messages import InputError
from renderer.reading.archives import opened_zip
from renderer.reading.detection import format_of
from renderer.reading.encodings.charsets import encoding_named
from renderer.reading.source import ReadingOptions, Source
from renderer.reading.spreadsheets.cells import SEPARATORS, is_workbook, text_rows, workbook_sheets
from renderer.reading.spreadsheets.columns import Column, Vocabulary
from renderer.reading.spreadsheets.grid import Row, letter_of
from renderer.reading.spreadsheets.guessing import guess
from renderer.reading.spreadsheets.rows import headings_in, layout_of
from renderer.reading.typed.lines import lines_of

_MOST_ROWS = 200
_MOST_VALUES = 3


class SurveyedColumn(NamedTuple):
    """One column of a spreadsheet, with sample values and its meaning."""

    letter: str
    heading: str
    values: tuple[str, ...]  # a few different values from the column
    meaning: str  # as in a profile's [columns]; "" if it does not print
    guess: str  # a likely meaning for a column that has none, or ""


def survey(
    stream: IO[bytes], name: str, vocabulary: Vocabulary, encoding: str | None = None
) -> list[SurveyedColumn]:
    """Return each column of a spreadsheet, with sample values and its meaning or a guess at one.

    This works even if no heading is known. Return an empty list if the input is not a spreadsheet.
    """
    options = ReadingOptions(None, encoding and encoding_named(encoding), None, lambda: vocabulary)
    source = Source(stream, name, options)
    if source.head.startswith(b"PK") and source.is_archive:
        with opened_zip(source) as archive:
            sheets = workbook_sheets(archive, name, None) if is_workbook(archive) else ()
            return _survey_sheets([_opening_rows(rows) for _, rows in sheets], vocabulary)
    try:
        if format_of(source) != "spreadsheet":
            return []
    except InputError:  # it may be a table whose headings are all unknown
        if source.is_archive or b"\0" in source.head or source.head.lstrip()[:1] in b"<{[%":
            return []
    source.read_as_text()
    separator, known = layout_of(source.head, vocabulary)
    lines = list(islice(lines_of(source), _MOST_ROWS))
    if not known:
        separator = max(SEPARATORS, key=lambda each: sum(each.encode() in line.data for line in lines))
    rows = _opening_rows(text_rows(lines, separator))
    widths = [row.width for row in rows]
    is_table = len(rows) > 1 and 2 * widths.count(max(widths, key=widths.count)) > len(rows)
    return _survey_sheets([rows], vocabulary) if known or is_table else []


def _opening_rows(rows: Iterable[Row]) -> list[Row]:
    """Return the first rows that are not empty, which are enough to judge the columns by."""
    return list(islice((row for row in rows if row.cells), _MOST_ROWS))


def _survey_sheets(sheets: list[list[Row]], vocabulary: Vocabulary) -> list[SurveyedColumn]:
    """Describe the first sheet that has known headings, or else the first that looks like a table."""
    for rows in sheets:
        columns, below = headings_in(rows, vocabulary)
        if columns:
            return _describe_columns(columns, list(below), vocabulary)
    for rows in sheets:
        widest = max((len(row.cells) for row in rows), default=0)
        for position, row in enumerate(rows):
            if len(row.cells) > max(1, widest / 2):  # a row with fewer cells is a title above the headings
                columns = {n: Column(letter_of(n), text.strip(), "") for n, text in row.cells.items()}
                return _describe_columns(columns, rows[position + 1 :], vocabulary)
    return []


def _describe_columns(
    columns: dict[int, Column], rows: list[Row], vocabulary: Vocabulary
) -> list[SurveyedColumn]:
    """Return each column's sample values and meaning, with a guess for each column that has no meaning."""
    taken = {column.meaning for column in columns.values()}
    described = []
    for n in sorted({*columns, *(n for row in rows for n in row.cells)}):
        column = columns.get(n) or Column(letter_of(n), "", "")
        values = [" ".join(row.cells[n].split()) for row in rows if n in row.cells]
        likely = "" if column.meaning else guess(column.heading, values, taken, vocabulary)
        taken.add(likely)
        few = tuple(dict.fromkeys(values))[:_MOST_VALUES]
        described.append(SurveyedColumn(column.letter, column.heading, few, column.meaning, likely))
    return described
