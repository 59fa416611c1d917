"""Reads the sheets of an OpenDocument (ODS) workbook, which saves each cell's text as it is shown."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from renderer.reading.spreadsheets.grid import (
    MOST_CHARACTERS,
    Row,
    RowMaker,
    formatted_cell,
    in_full,
    uncalculated_formula,
)
from renderer.reading.spreadsheets.markup import XmlTag, tags_in

_SPACES = {"s": " ", "tab": " ", "line-break": "\n", "/p": "\n"}


def sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of each sheet that is not hidden."""
    with archive.open("mimetype") as file:
        if b"spreadsheet" not in file.read(100):
            raise ValueError("it is another kind of document")
    tags = tags_in(archive, "content.xml")
    style, hidden = "", set()
    for name, attributes, _ in tags:
        if name == "style":
            style = attributes.get("name", "")
        elif name == "table-properties" and attributes.get("display") == "false":
            hidden.add(style)
        elif name == "table" and attributes.get("style-name") not in hidden:
            yield attributes.get("name", ""), _rows(tags)


def _rows(tags: Iterator[XmlTag]) -> Iterator[Row]:
    """Yield the rows of the sheet whose start tag has just been read."""
    maker = RowMaker()
    number, column, rows = 1, 0, 1
    declared_columns, is_hidden = 0, False
    for name, attributes, _ in tags:
        if name == "table-column":
            times = _count_attribute(attributes, "number-columns-repeated")
            if _is_hidden(attributes):
                maker.hide_columns(declared_columns, times)
            declared_columns += times
        elif name == "table-row":
            is_hidden = _is_hidden(attributes)
            column, rows = 0, _count_attribute(attributes, "number-rows-repeated")
        elif name in ("table-cell", "covered-table-cell"):
            times = _count_attribute(attributes, "number-columns-repeated")
            span = _count_attribute(attributes, "number-rows-spanned")
            text = _read_cell_text(tags)
            if name == "table-cell":
                down_to = number + span - 1 if span > 1 else 0
                across = _count_attribute(attributes, "number-columns-spanned")
                maker.add(column, _cell_with_value(text, attributes), times, down_to, across)
            column += times
        elif name == "/table-row":
            yield maker.row(number, rows, is_hidden)
            number += rows
        elif name == "/table":
            return


def _is_hidden(attributes: dict[str, str]) -> bool:
    """Do a row's or a column's attributes say that the user or a filter has hidden it?"""
    return attributes.get("visibility") in ("collapse", "filter")


def _count_attribute(attributes: dict[str, str], name: str) -> int:
    """Return an attribute that counts repeated or spanned cells. It is at least 1."""
    return max(1, int(attributes.get(name, 1)))


def _read_cell_text(tags: Iterator[XmlTag]) -> str:
    """Read to the end of a cell and return its text, without any comment or drawing that the cell holds.

    Each paragraph ends with a line break, so the result is "" only if the cell has no paragraph.
    """
    text, depth = "", 0
    skipped_depth = 0  # the depth of the comment or drawing that is being skipped, or 0
    for name, _, before in tags:
        if depth and not skipped_depth and len(text) <= MOST_CHARACTERS:
            text += before + _SPACES.get(name, "")
        depth += -1 if name[0] == "/" else 1
        if depth < 0:
            break
        if depth < skipped_depth:
            skipped_depth = 0
        elif not skipped_depth and (name == "annotation" or (depth == 1 and name[0] != "/" and name != "p")):
            skipped_depth = depth
    return text


def _cell_with_value(text: str, attributes: dict[str, str]) -> str:
    """Return a cell's text, as a FormattedCell if its attributes give a number, a date or an error."""
    if not text and "formula" in attributes and "value-type" not in attributes:
        return uncalculated_formula()
    text = text.strip()
    if attributes.get("value-type") == "error":
        return formatted_cell(text or "#N/A", is_error=True)
    if day := re.match("[0-9]{4}-[0-9]{2}-[0-9]{2}", attributes.get("date-value", "")):
        with suppress(ValueError):  # an impossible date, such as 0000-00-00, is only text
            return formatted_cell(text or day[0], day=date.fromisoformat(day[0]))
    if attributes.get("value") and attributes.get("value-type") != "string":
        number = float(attributes["value"])
        return formatted_cell(text if text and "E+" not in text else in_full(number), number)
    return text or attributes.get("string-value", "")
