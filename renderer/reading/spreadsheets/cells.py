"""The rows of a text file with separators, or of a workbook."""

import csv
import zipfile
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TypeVar

from renderer.messages import InputError
from renderer.reading.encodings.charsets import is_mostly_utf8
from renderer.reading.source import TooLarge
from renderer.reading.spreadsheets.grid import MOST_CHARACTERS, Row
from renderer.reading.typed.lines import Line

_Item = TypeVar("_Item")

SEPARATORS = "\t;,|"
_MOST_LINES = 200  # in one cell
_MOST_UNPACKED = 200 * 2**20


def text_rows(lines: Iterable[Line], separator: str) -> Iterator[Row]:
    """A quoted cell may run over lines. Quotation marks that do not pair are text, and cost no later row."""
    lines = iter(lines)
    ahead: deque[Line] = deque()
    joined = 0  # lines that were part of an earlier row
    while first := ahead.popleft() if ahead else next(lines, None):
        text, count = _decoded(first.data), 0
        while (
            (cells := _split(text, separator)) == [] and count < _MOST_LINES and len(text) < MOST_CHARACTERS
        ):
            if len(ahead) <= count and (line := next(lines, None)):
                ahead.append(line)
            if len(ahead) <= count:
                break
            text, count = f"{text}\n{_decoded(ahead[count].data)}", count + 1
        texts = cells or _decoded(first.data).split(separator)
        filled = {n: text for n, text in enumerate(texts) if text.strip()}
        yield Row(first.number - joined, filled, len(texts))
        taken = [ahead.popleft() for _ in range(count if cells else 0)]
        joined += taken[-1].number - first.number if taken else 0


def _split(text: str, separator: str) -> list[str] | None:
    """Return nothing if a quotation is still open, and None if the marks are not those of a quoted cell."""
    try:
        return next(csv.reader([text], delimiter=separator, strict=True, skipinitialspace=separator != "\t"))
    except csv.Error as error:
        return [] if "end of data" in str(error) else None


def _decoded(data: bytes) -> str:
    """Excel on Windows saves in the system's code page unless it is asked for UTF-8."""
    return data.decode("utf-8" if is_mostly_utf8(data, margin=1) else "cp1252", "replace")


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    return "xl/workbook.xml" in names or ("content.xml" in names and "mimetype" in names)


def workbook_sheets(
    archive: zipfile.ZipFile, name: str, most: int | None
) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of each sheet that is not hidden. Its rows can be read until the next is."""
    from renderer.reading.spreadsheets import ods, xlsx

    most = min(most or _MOST_UNPACKED, _MOST_UNPACKED)
    if sum(entry.file_size for entry in archive.infolist()) > most:
        raise TooLarge(f"{name}: over the limit of {most / 2**20:g} MB once unpacked")
    reader = xlsx if "xl/workbook.xml" in archive.namelist() else ods
    for sheet, rows in _guarded(reader.sheets(archive), name):
        yield sheet, _guarded(rows, name)


def _guarded(items: Iterator[_Item], name: str) -> Iterator[_Item]:
    try:
        yield from items
    except Exception as error:  # the archive, its XML and its numbers each have errors of their own
        raise InputError(
            f"{name}: this office document cannot be read as a spreadsheet ({error}); save it as CSV"
        ) from None
