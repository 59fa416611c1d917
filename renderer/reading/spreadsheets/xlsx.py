"""Reads the sheets of an Excel (XLSX) workbook, and formats each number as Excel would show it."""

import math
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
    uncalculated_formula,
)
from renderer.reading.spreadsheets.markup import XmlTag, tags_in
from renderer.reading.spreadsheets.package import members_by_path, related_parts, workbook_part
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
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_MERGED = re.compile(rb"mergeCell\s+ref=.([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})[\"']")
_TRUE = ("1", "true")


class _Workbook(NamedTuple):
    """What all the sheets of a workbook share."""

    strings: Spool
    formats: dict[str, str]  # number formats, by the number of a cell's style
    is_1904: bool  # dates count from 1904, as in old Macintosh workbooks
    is_uncalculated: bool  # the workbook asks Excel to calculate every formula on opening it


class _Content(NamedTuple):
    """What is stored in a cell or in a shared string."""

    value: str | None  # the <v> element, if there is one
    string: str  # the <t> elements, without any phonetic guide
    is_formula: bool


def sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of each sheet that is not hidden."""
    main_part = workbook_part(archive)
    members = members_by_path(archive)
    parts = related_parts(archive, main_part)
    strings_part = parts.get("sharedStrings") or members.get("/xl/sharedstrings.xml")
    styles_part = parts.get("styles") or members.get("/xl/styles.xml")
    listed = _tags_named(archive, main_part, "workbookPr", "calcPr", "sheet")
    is_1904 = any(tag.attributes.get("date1904") in _TRUE for tag in listed)
    is_uncalculated = any(tag.attributes.get("fullCalcOnLoad") in _TRUE for tag in listed)
    with closing(Spool()) as strings:
        tags = tags_in(archive, strings_part) if strings_part else iter(())
        for tag in tags:
            if tag.name == "si":
                strings.append(_unescaped(_read_content(tags, "/si").string))
        formats = _number_formats(archive, styles_part) if styles_part else {}
        workbook = _Workbook(strings, formats, is_1904, is_uncalculated)
        for name, sheet, _ in listed:
            if name == "sheet" and sheet.get("state", "visible") == "visible" and sheet.get("id"):
                yield _unescaped(sheet.get("name", "")), _rows(archive, parts[sheet["id"]], workbook)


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
    merged = _merged_cells(archive, part)
    maker = RowMaker()
    number = column = 0
    is_hidden = False
    tags = tags_in(archive, part)
    for name, attributes, _ in tags:
        if name == "row":
            number, column = int(attributes.get("r", number + 1)), -1
            is_hidden = attributes.get("hidden") in _TRUE
        elif name == "c":
            address = attributes.get("r", "")
            column = _column_number(address.rstrip("0123456789")) if address else column + 1
            text = _cell_text(_read_content(tags, "/c"), attributes, workbook)
            down_to, across = merged.get(address, (0, 1))
            maker.add(column, text, 1, down_to, across)
        elif name == "/row":
            yield maker.row(number, is_hidden=is_hidden)
        elif name == "col" and (attributes.get("hidden") in _TRUE or attributes.get("width") == "0"):
            first, last = int(attributes["min"]), int(attributes["max"])
            maker.hide_columns(first - 1, last - first + 1)
        elif name == "/sheetData":
            return


def _merged_cells(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[int, int]]:
    """Map each merged cell's address to its last row and its number of columns: A2:B5 gives {"A2": (5, 2)}.

    The last row is 0 for a cell that is merged only across columns. A sheet lists its merged cells after its
    rows, so this is a separate, quick pass through the sheet's file, `part`.
    """
    merged, cells, tail = {}, 0, b""
    with archive.open(part) as file:
        while chunk := file.read(CHUNK):
            cells += chunk.count(b"<c")
            if cells > MOST_CELLS:
                raise ValueError(TOO_MANY_CELLS)
            for found in _MERGED.findall(tail + chunk):
                left, top, right, bottom = (each.decode() for each in found)
                down_to = int(bottom) if bottom != top else 0
                merged[left + top] = down_to, _column_number(right) - _column_number(left) + 1
            if len(merged) > _MOST_LISTED:
                raise ValueError(f"it has more than {_MOST_LISTED:,} merged cells")
            tail = chunk[-100:]
    return merged


def _column_number(letters: str) -> int:
    """Return the number of the column with these letters: 0 for A, and 26 for AA."""
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError("a cell's address is damaged")
    return sum((ord(letter) - ord("@")) * 26**n for n, letter in enumerate(letters.upper()[::-1])) - 1


def _read_content(tags: Iterator[XmlTag], end: str) -> _Content:
    """Read to the closing tag `end` of a cell ("/c") or a shared string ("/si"), and return what it holds."""
    value, string = None, ""
    is_formula = is_phonetic = False
    for name, _, before in tags:
        if name == end:
            break
        if name == "/v":
            value = before
        elif name == "/t" and not is_phonetic and len(string) <= MOST_CHARACTERS:
            string += before
        elif name == "f":
            is_formula = True
        elif name in ("rPh", "/rPh"):
            is_phonetic = name == "rPh"
    return _Content(value, string, is_formula)


def _unescaped(text: str) -> str:
    """Decode Excel's escapes, so that "Caf_x00E9_" becomes "Café"."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    # Each escape is a UTF-16 code unit, so a character such as an emoji takes two, which must be joined.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _lacks_result(content: _Content, kind: str, workbook: _Workbook) -> bool:
    """Was this formula saved without being calculated? `kind` is the cell's type, such as "str" for text."""
    if content.string:
        return False
    if kind == "str":  # an empty value is a true result here, as from =IF(A2="", "", A2)
        return content.value is None
    # Some programs that do not calculate save 0 as the result of every formula.
    return not content.value or (content.value == "0" and kind == "n" and workbook.is_uncalculated)


def _cell_text(content: _Content, attributes: dict[str, str], workbook: _Workbook) -> str:
    """Return what a cell shows, given its stored content and the type and style in its attributes."""
    kind = attributes.get("t", "n")
    if content.is_formula and _lacks_result(content, kind, workbook):
        return uncalculated_formula()
    # Some programs save both a value and a string in one cell. The cell's type says which of them is shown.
    text = content.value or content.string
    if kind == "inlineStr" and content.string:
        text = content.string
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
    return _unescaped(text)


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
