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
_MOST_UNPACKED = 200 * 2**20  # bytes in a workbook, once it is unzipped


def text_rows(lines: Iterable[InputLine], separator: str) -> Iterator[Row]:
    """Split the lines of a CSV or TSV file into rows of cells.

    A quoted cell may run over several lines. A quotation mark that is never closed is read as text, so that
    it does not swallow the rows below.
    """
    lines = iter(lines)
    ahead: deque[InputLine] = deque()
    joined = 0  # lines that continued a quoted cell; a line's number less this is its row's number
    unclosed_until = 0  # the last line that was searched in vain for a closing quotation mark
    while True:
        first = ahead.popleft() if ahead else next(lines, None)
        if first is None:
            return
        number, doubt = first.number - joined, ""
        text = decode_utf8_or_windows(first.data)
        cells = _split_cells(text, separator)
        # Searching the same lines again for each row would take quadratic time, and would fail again.
        if cells == [] and first.number >= unclosed_until:
            following, is_closed = _rest_of_row(ahead, lines, separator)
            last_number = ahead[len(following) - 1].number if following else first.number
            cells = _split_cells("\n".join([text, *following]), separator) if is_closed else None
            if cells:
                for _ in following:
                    ahead.popleft()
                joined += last_number - first.number
                if _look_like_rows(following, separator, len(cells)):
                    doubt = f"has a cell of {len(following) + 1:,} lines that look like rows"
            else:
                unclosed_until = last_number
                if sum(map(len, following)) > MOST_CHARACTERS:
                    doubt = f"opens a cell that does not end within {MOST_CHARACTERS:,} characters"
        texts = cells or text.split(separator)
        filled = {n: text for n, text in enumerate(texts) if text.strip()}
        yield Row(number, filled, len(texts), doubt=doubt)


def _rest_of_row(
    ahead: deque[InputLine], lines: Iterator[InputLine], separator: str
) -> tuple[list[str], bool]:
    """Look ahead for the end of a row whose first line ends inside a quoted cell.

    Return the text of the lines that were looked at, and whether the last of them ends the row properly. The
    lines come from `ahead` and then from `lines`, and all of them are left in `ahead`.
    """

    def upcoming() -> Iterator[InputLine]:
        yield from ahead
        for line in lines:
            ahead.append(line)
            yield line

    following, length = [], 0
    for line in upcoming():
        following.append(decode_utf8_or_windows(line.data))
        length += len(following[-1])
        cells = _split_cells(f'"{following[-1]}', separator)
        if cells != [] or length > MOST_CHARACTERS:
            return following, bool(cells)
    return following, False


def _look_like_rows(lines: list[str], separator: str, width: int) -> bool:
    """Do most of a quoted cell's lines have `width` cells, as if two stray quotation marks enclosed rows?"""
    full_lines = sum(line.count(separator) == width - 1 for line in lines)
    return full_lines > 1 and 2 * full_lines > len(lines)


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
    from renderer.reading.spreadsheets.package import workbook_part

    return _is_open_document(archive) or bool(workbook_part(archive))


def _is_open_document(archive: zipfile.ZipFile) -> bool:
    """Is the zip archive an OpenDocument file, such as an ODS workbook?"""
    return {"content.xml", "mimetype"} <= set(archive.namelist())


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
    reader = ods if _is_open_document(archive) else xlsx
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
