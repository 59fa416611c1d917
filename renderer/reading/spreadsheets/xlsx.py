"""Reads the sheets of an Excel (XLSX) workbook, and formats each number as Excel would show it."""

import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from xlfmt import format_value

from renderer.reading.source import CHUNK
from renderer.reading.spreadsheets.grid import (
    MOST_CELLS,
    MOST_CHARACTERS,
    TOO_MANY_CELLS,
    Row,
    RowMaker,
    formatted_cell,
    in_full,
)
from renderer.reading.spreadsheets.markup import XmlTag, tags_in
from renderer.reading.spreadsheets.spool import Spool

# The formats that a workbook names only by number. Excel shows a whole date in the style of the user's
# country, which the file does not record, so those formats are read as yyyy-mm-dd.
_BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"}
_BUILT_IN |= {15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm"}
_BUILT_IN |= {21: "h:mm:ss", 22: "yyyy-mm-dd h:mm", 45: "mm:ss", 46: "[h]:mm:ss"}
_BUILT_IN |= dict.fromkeys((14, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd")
_LONGEST_FORMAT = 255  # as in Excel
_MOST_LISTED = 200_000  # sheets, styles or merged cells
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_MERGED = re.compile(rb"mergeCell\s+ref=.([A-Z]{1,3}([0-9]{1,7})):[A-Z]{1,3}([0-9]{1,7})[\"']")


class _Workbook(NamedTuple):
    """What all the sheets of a workbook share."""

    strings: Spool
    formats: dict[str, str]  # number formats, by the number of a cell's style
    is_1904: bool  # dates count from 1904, as in old Macintosh workbooks


def sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of each sheet that is not hidden."""
    names = {name.lower(): name for name in archive.namelist()}
    parts = {"sharedStrings": names.get("xl/sharedstrings.xml", ""), "styles": names.get("xl/styles.xml", "")}
    for _, link, _ in _tags_named(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        path = posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
        parts[link["Id"]] = parts[posixpath.basename(link.get("Type", ""))] = names.get(path.lower(), "")
    listed = _tags_named(archive, "xl/workbook.xml", "workbookPr", "sheet")
    is_1904 = any(tag.attributes.get("date1904") in ("1", "true") for tag in listed)
    with closing(Spool()) as strings:
        tags = tags_in(archive, parts["sharedStrings"]) if parts["sharedStrings"] else iter(())
        for tag in tags:
            if tag.name == "si":
                strings.append(_read_content(tags, "/si") or "")
        workbook = _Workbook(
            strings, _number_formats(archive, parts["styles"]) if parts["styles"] else {}, is_1904
        )
        for name, sheet, _ in listed:
            if name == "sheet" and sheet.get("state", "visible") == "visible" and sheet.get("id"):
                yield sheet.get("name", ""), _rows(archive, parts[sheet["id"]], workbook)


def _tags_named(archive: zipfile.ZipFile, part: str, *names: str) -> list[XmlTag]:
    """Return the tags with these names from one XML file in the workbook."""
    found = list(islice((tag for tag in tags_in(archive, part) if tag.name in names), _MOST_LISTED + 1))
    if len(found) > _MOST_LISTED:
        raise ValueError(f"{part} lists more than {_MOST_LISTED:,} things")
    return found


def _number_formats(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """Return the number format of each cell style, such as "0.00", by the style's number."""
    codes = dict(_BUILT_IN)
    styles: list[str] = []
    for name, attributes, _ in _tags_named(archive, part, "numFmt", "cellXfs", "xf", "/cellXfs"):
        if name == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:_LONGEST_FORMAT]
        elif name == "cellXfs":  # any earlier xf elements belong to named styles, and not to cells
            styles = []
        elif name == "xf":
            styles.append(codes.get(int(attributes.get("numFmtId", 0)), ""))
        else:
            break
    return {str(style): code for style, code in enumerate(styles)}


def _rows(archive: zipfile.ZipFile, part: str, workbook: _Workbook) -> Iterator[Row]:
    """Yield the rows of the sheet that is stored in the file `part`."""
    merged = _merged_down(archive, part)
    maker = RowMaker()
    number = column = 0
    tags = tags_in(archive, part)
    for name, attributes, _ in tags:
        if name == "row":
            number, column = int(attributes.get("r", number + 1)), -1
        elif name == "c":
            address = attributes.get("r", "")
            column = _column_number(address.rstrip("0123456789")) if address else column + 1
            text = _cell_text(_read_content(tags, "/c"), attributes, workbook)
            maker.add(column, text, down_to=merged.get(address, 0))
        elif name == "/row":
            yield maker.row(number)
        elif name == "/sheetData":
            return


def _merged_down(archive: zipfile.ZipFile, part: str) -> dict[str, int]:
    """Map the address of each merged cell to the last row that it covers: A2:A5 gives {"A2": 5}.

    A cell that is merged only across columns gives 0. A sheet lists its merged cells after its rows, so this
    is a separate, quick pass through the sheet's file, `part`.
    """
    merged, cells, tail = {}, 0, b""
    with archive.open(part) as file:
        while chunk := file.read(CHUNK):
            cells += chunk.count(b"<c")
            if cells > MOST_CELLS:
                raise ValueError(TOO_MANY_CELLS)
            for address, first, last in _MERGED.findall(tail + chunk):
                merged[address.decode()] = int(last) if last != first else 0
            if len(merged) > _MOST_LISTED:
                raise ValueError(f"it has more than {_MOST_LISTED:,} merged cells")
            tail = chunk[-100:]
    return merged


def _column_number(letters: str) -> int:
    """Return the number of the column with these letters: 0 for A, and 26 for AA."""
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError("a cell's address is damaged")
    return sum((ord(letter) - ord("@")) * 26**n for n, letter in enumerate(letters.upper()[::-1])) - 1


def _read_content(tags: Iterator[XmlTag], end: str) -> str | None:
    """Read to the end of a cell or a shared string, and return its text without any phonetic guide.

    `end` is the closing tag, "/c" or "/si". Return None for a formula that has no saved value.
    """
    text, is_formula, is_phonetic = "", False, False
    for name, _, before in tags:
        if name == end:
            break
        if name in ("/t", "/v") and not is_phonetic and len(text) <= MOST_CHARACTERS:
            text += before
        is_formula |= name == "f"
        is_phonetic = name == "rPh" or (is_phonetic and name != "/rPh")
    return None if is_formula and not text else _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def _cell_text(text: str | None, attributes: dict[str, str], workbook: _Workbook) -> str:
    """Return what a cell shows, given its stored content and the type and style in its attributes."""
    kind = attributes.get("t", "n")
    if text is None and kind == "n":  # a formula, saved by a program that does not calculate
        return formatted_cell("=…", is_error=True)
    if not text:
        return ""
    if kind == "s":
        return workbook.strings[int(text)]
    if kind == "e":
        return formatted_cell(text, is_error=True)
    if kind == "b":
        return "FALSE" if text == "0" else "TRUE"
    with suppress(ValueError):
        if kind == "d":
            return formatted_cell(text[:10], day=date.fromisoformat(text[:10]))
        if kind == "n" and math.isfinite(number := float(text)):
            return _format_number(
                number, workbook.formats.get(attributes.get("s", "0"), ""), workbook.is_1904
            )
    return text


def _format_number(number: float, code: str, is_1904: bool) -> str:
    """Return a number as Excel shows it in the format `code`, such as "000.00" or "mmm-yy".

    If the format cannot be applied, the number is given in full. `is_1904` says that the workbook counts its
    dates from 1904.
    """
    # General and scientific formats are ignored, since they would round a long number such as an ISBN.
    if code.lower() not in ("", "general", "@") and abs(number) < 1e15:
        with suppress(ArithmeticError, LookupError, ValueError):
            day = None
            if re.search("(?i)[yd]|mmm", _LITERAL.sub("", code)):
                day = (date(1904, 1, 1) if is_1904 else date(1899, 12, 30)) + timedelta(int(number))
            if "E+" not in (text := format_value(number, code, is_1904)):
                return formatted_cell(text, number, day)
    return formatted_cell(in_full(number), number)
