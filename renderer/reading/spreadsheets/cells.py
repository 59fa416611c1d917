"""Reads the rows of a CSV or TSV file, or of each sheet in a workbook."""

import csv
import zipfile
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TypeVar

from renderer.messages import InputError
from renderer.reading.encodings.charsets import decode_utf8_or_windows
from renderer.reading.source import TooLarge
from renderer.reading.spreadsheets.grid import MOST_CHARACTERS, Row
from renderer.reading.typed.lines import InputLine

_Item = TypeVar("_Item")

SEPARATORS = "\t;,|"
_MOST_LINES = 200  # in one cell
_MOST_UNPACKED = 200 * 2**20  # bytes in a workbook, once it is unzipped


def text_rows(lines: Iterable[InputLine], separator: str) -> Iterator[Row]:
    """Split the lines of a CSV or TSV file into rows of cells.

    A quoted cell may run over several lines. A quotation mark that is never closed is read as text, so that
    it does not swallow the rows below.
    """
    lines = iter(lines)
    ahead: deque[InputLine] = deque()
    joined = 0  # lines that continued a quoted cell; a line's number less this is its row's number
    while True:
        first = ahead.popleft() if ahead else next(lines, None)
        if first is None:
            return
        text, count = decode_utf8_or_windows(first.data), 0
        cells = _split_cells(text, separator)
        while cells == [] and count < _MOST_LINES and len(text) < MOST_CHARACTERS:  # a quoted cell is open
            if len(ahead) <= count and (line := next(lines, None)):
                ahead.append(line)
            if len(ahead) <= count:
                break
            text, count = f"{text}\n{decode_utf8_or_windows(ahead[count].data)}", count + 1
            cells = _split_cells(text, separator)
        texts = cells or decode_utf8_or_windows(first.data).split(separator)
        filled = {n: text for n, text in enumerate(texts) if text.strip()}
        yield Row(first.number - joined, filled, len(texts))
        if cells and count:
            taken = [ahead.popleft() for _ in range(count)]
            joined += taken[-1].number - first.number


def _split_cells(text: str, separator: str) -> list[str] | None:
    """Split one row into cells.

    Return [] if a quoted cell is still open, and None if the quoting is invalid.
    """
    try:
        return next(csv.reader([text], delimiter=separator, strict=True, skipinitialspace=separator != "\t"))
    except csv.Error as error:
        return [] if "end of data" in str(error) else None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Is the zip archive an XLSX workbook or an OpenDocument file?"""
    names = archive.namelist()
    return "xl/workbook.xml" in names or ("content.xml" in names and "mimetype" in names)


def workbook_sheets(
    archive: zipfile.ZipFile, name: str, max_bytes: int | None
) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of each sheet that is not hidden.

    A sheet's rows can be read only until the next sheet is asked for. `name` is the file's name, for
    messages. Raise TooLarge if the unzipped workbook is over `max_bytes` or 200 MB.
    """
    from renderer.reading.spreadsheets import ods, xlsx

    max_bytes = min(max_bytes or _MOST_UNPACKED, _MOST_UNPACKED)
    if sum(member.file_size for member in archive.infolist()) > max_bytes:
        raise TooLarge(f"{name}: over the limit of {max_bytes / 2**20:g} MB once unpacked")
    reader = xlsx if "xl/workbook.xml" in archive.namelist() else ods
    for sheet, rows in _with_input_errors(reader.sheets(archive), name):
        yield sheet, _with_input_errors(rows, name)


def _with_input_errors(items: Iterator[_Item], name: str) -> Iterator[_Item]:
    """Yield the items, and turn any exception from a damaged workbook into an InputError."""
    try:
        yield from items
    except Exception as error:  # zipfile, zlib, expat and int() each raise different errors
        raise InputError(
            f"{name}: this office document cannot be read as a spreadsheet ({error}); save it as CSV"
        ) from None
