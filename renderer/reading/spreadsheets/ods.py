"""The sheets of an OpenDocument workbook, which saves each cell's text as it is shown."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from renderer.reading.spreadsheets.grid import MOST_CHARACTERS, Row, RowMaker, in_full, shown
from renderer.reading.spreadsheets.markup import Tag, tags_in

_SPACES = {"s": " ", "tab": " ", "line-break": "\n", "/p": "\n"}


def sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterator[Row]]]:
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


def _rows(tags: Iterator[Tag]) -> Iterator[Row]:
    maker = RowMaker()
    number, column, rows = 1, 0, 1
    for name, attributes, _ in tags:
        if name == "table-row":
            column, rows = 0, _count(attributes, "number-rows-repeated")
        elif name in ("table-cell", "covered-table-cell"):
            times, span = (_count(attributes, f"number-{n}") for n in ("columns-repeated", "rows-spanned"))
            text = _text(tags)
            if name == "table-cell":
                maker.add(column, _cell(text, attributes), times, number + span - 1 if span > 1 else 0)
            column += times
        elif name == "/table-row":
            yield maker.row(number, rows)
            number += rows
        elif name == "/table":
            return


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _text(tags: Iterator[Tag]) -> str:
    """Read to the end of a cell. A comment or a drawing in it is no part of its text."""
    text, depth, aside = "", 0, 0
    for name, _, before in tags:
        if depth and not aside and len(text) <= MOST_CHARACTERS:
            text += before + _SPACES.get(name, "")
        depth += -1 if name[0] == "/" else 1
        if depth < 0:
            break
        if depth < aside:
            aside = 0
        elif not aside and (name == "annotation" or (depth == 1 and name[0] != "/" and name != "p")):
            aside = depth
    return text.strip()


def _cell(text: str, attributes: dict[str, str]) -> str:
    if attributes.get("value-type") == "error":
        return shown(text or "#N/A", is_error=True)
    if day := re.match("[0-9]{4}-[0-9]{2}-[0-9]{2}", attributes.get("date-value", "")):
        with suppress(ValueError):  # an impossible date, such as 0000-00-00, is only text
            return shown(text or day[0], day=date.fromisoformat(day[0]))
    if attributes.get("value") and attributes.get("value-type") != "string":
        number = float(attributes["value"])
        return shown(text if text and "E+" not in text else in_full(number), number)
    return text or attributes.get("string-value", "")
