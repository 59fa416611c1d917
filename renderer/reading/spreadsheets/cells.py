"""The rows of a text file with separators, or of a workbook."""

import csv
import re
import zipfile
from collections import deque
from collections.abc import Iterable, Iterator
from typing import IO

from renderer.messages import InputError
from renderer.reading.encodings.charsets import is_mostly_utf8
from renderer.reading.frame import MAX_BYTES
from renderer.reading.source import Source, TooLarge
from renderer.reading.typed.lines import Line

Row = tuple[int, list[str]]  # its number, and its cells

SEPARATORS = "\t;,|"
_MOST_LINES = 200  # in one cell
_MOST_UNPACKED = 200 * 2**20  # a workbook is read into memory
_MOST_CELLS = 20_000_000
_CELL_WITH_VALUE = re.compile(
    rb'<(?:\w{1,20}:)?c [^<>]{0,200}?\br="([A-Z]{1,7})([0-9]{1,10})"[^<>]{0,200}(?<!/)>'
)


def text_rows(lines: Iterable[Line], separator: str) -> Iterator[Row]:
    """A quoted cell may run over lines. Quotation marks that do not pair are text, and cost no later row."""
    lines = iter(lines)
    ahead: deque[Line] = deque()
    joined = 0  # lines that were part of an earlier row
    while first := ahead.popleft() if ahead else next(lines, None):
        text, count = _decoded(first.data), 0
        while (
            (cells := _split(text, separator)) == [] and count < _MOST_LINES and len(text) < MAX_BYTES // 50
        ):
            if len(ahead) <= count and (line := next(lines, None)):
                ahead.append(line)
            if len(ahead) <= count:
                break
            text, count = f"{text}\n{_decoded(ahead[count].data)}", count + 1
        yield first.number - joined, cells or _decoded(first.data).split(separator)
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
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("utf-8" if is_mostly_utf8(data, margin=1) else "cp1252", "replace")


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    return "xl/workbook.xml" in names or ("content.xml" in names and "mimetype" in names)


def workbook_sheets(
    archive: zipfile.ZipFile, file: IO[bytes], source: Source, most: int | None
) -> Iterator[tuple[str, list[Row]]]:
    """Yield the name and rows of each sheet that is not hidden."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    most = min(most or _MOST_UNPACKED, _MOST_UNPACKED)
    if sum(entry.file_size for entry in archive.infolist()) > most:
        raise TooLarge(f"{source.name}: over the limit of {most / 2**20:g} MB once unpacked")
    try:
        _check_extent(archive)
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(file)
        for each in workbook.sheets_metadata:
            if each.visible == SheetVisibleEnum.Visible:
                rows = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
                yield each.name, [(number, list(map(_as_text, row))) for number, row in enumerate(rows, 1)]
    except (KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # a fault in its Rust code is no Exception
        raise InputError(
            f"{source.name}: this office document cannot be read as a spreadsheet ({error}); save it as CSV"
        ) from None


def _check_extent(archive: zipfile.ZipFile) -> None:
    """The library makes room for every cell up to the farthest. This also finds a size that is misstated."""
    for name in archive.namelist():
        cells = _CELL_WITH_VALUE.findall(archive.read(name))
        last = max(
            (letters for letters, _ in cells), key=lambda letters: (len(letters), letters), default=b""
        )
        width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(last)))
        if width * max((int(row) for _, row in cells), default=0) > _MOST_CELLS:
            raise ValueError(f"it spreads over more than {_MOST_CELLS:,} cells")


def _as_text(value: object) -> str:
    return (
        str(int(value))
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e15
        else str(value)
    )
