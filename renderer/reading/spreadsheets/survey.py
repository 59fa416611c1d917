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
from renderer.reading.spreadsheets.rows import layout_of
from renderer.reading.spreadsheets.sheets import ALL_SHEETS, headings_in, is_better_list, is_named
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
    is_hidden: bool = False  # the column does not print because the workbook hides it


def survey(
    stream: IO[bytes],
    name: str,
    vocabulary: Vocabulary,
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[SurveyedColumn]:
    """Return each column of a spreadsheet, with sample values and its meaning or a guess at one.

    This works even if no heading is known. Return an empty list if the input is not a spreadsheet.
    `sheet` is the name of a workbook's sheet, or "all", or None for the sheet that is read by default.
    """
    options = ReadingOptions(None, encoding and encoding_named(encoding), None, lambda: vocabulary)
    source = Source(stream, name, options)
    if source.head.startswith(b"PK") and source.is_archive:
        sheets = _sheet_openings(source)
        if sheet == ALL_SHEETS:
            return _survey_every_sheet(sheets, vocabulary)
        return _survey_sheets(
            [rows for name, rows in sheets if not sheet or is_named(name, sheet)], vocabulary
        )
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


def sheet_names(stream: IO[bytes], name: str, vocabulary: Vocabulary) -> list[str]:
    """Return the names of a workbook's sheets that are neither hidden nor empty; for other input, none."""
    source = Source(stream, name, ReadingOptions(None, None, None, lambda: vocabulary))
    if not (source.head.startswith(b"PK") and source.is_archive):
        return []
    return [sheet for sheet, rows in _sheet_openings(source) if rows]


def _sheet_openings(source: Source) -> list[tuple[str, list[Row]]]:
    """Return the name and first rows of each visible sheet, if the source's zip archive is a workbook."""
    with opened_zip(source) as archive:
        sheets = workbook_sheets(archive, source.name, None) if is_workbook(archive) else ()
        return [(sheet, _opening_rows(rows)) for sheet, rows in sheets]


def _opening_rows(rows: Iterable[Row]) -> list[Row]:
    """Return the first rows that are not empty, which are enough to judge the columns by."""
    return list(islice((row for row in rows if row.cells), _MOST_ROWS))


def _survey_every_sheet(sheets: list[tuple[str, list[Row]]], vocabulary: Vocabulary) -> list[SurveyedColumn]:
    """Describe the first sheet that has known headings, and then each new heading on the later sheets.

    A later sheet's column has the sheet's name before its letter, as in "Fiction!C".
    """
    described: list[SurveyedColumn] = []
    for sheet, rows in sheets:
        columns, below = headings_in(rows, vocabulary)
        if not columns:
            continue
        prefix = f"{sheet}!" if described else ""
        seen = {column.heading for column in described}
        for column in _describe_columns(columns, list(below), vocabulary):
            if column.heading not in seen:
                described.append(column._replace(letter=prefix + column.letter))
    return described or _survey_sheets([rows for _, rows in sheets], vocabulary)


def _survey_sheets(sheets: list[list[Row]], vocabulary: Vocabulary) -> list[SurveyedColumn]:
    """Describe the sheet that is read by default, or else the first that looks like a table."""
    chosen: dict[int, Column] = {}
    chosen_rows: list[Row] = []
    for rows in sheets:
        columns, below = headings_in(rows, vocabulary)
        if columns and (not chosen or is_better_list(columns, chosen)):
            chosen, chosen_rows = columns, list(below)
    if chosen:
        return _describe_columns(chosen, chosen_rows, vocabulary)
    for rows in sheets:
        widest = max((len(row.cells) for row in rows), default=0)
        for position, row in enumerate(rows):
            if len(row.cells) > max(1, widest / 2):  # a row with fewer cells is a title above the headings
                columns = {
                    n: Column(letter_of(n), text.strip(), "", is_hidden=n in row.hidden_columns)
                    for n, text in row.cells.items()
                }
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
        likely = (
            "" if column.meaning or column.is_hidden else guess(column.heading, values, taken, vocabulary)
        )
        taken.add(likely)
        few = tuple(dict.fromkeys(values))[:_MOST_VALUES]
        described.append(
            SurveyedColumn(column.letter, column.heading, few, column.meaning, likely, column.is_hidden)
        )
    return described
