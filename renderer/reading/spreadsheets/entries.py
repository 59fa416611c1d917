"""One row of a list, read by the meanings of its columns."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from stdnum import isbn

from renderer.reading.builder import quoted
from renderer.reading.spreadsheets.columns import Column
from renderer.reading.spreadsheets.grid import Row, Shown
from renderer.reading.spreadsheets.values import value_of

# Another code page, read as Windows-1252: a word of accents alone, or a sign in a word.
_GARBLED = re.compile(r"[\xa1-\xff]{4,}|(?:ƒ.){2,}|[a-zó][£¥³¹±¶¾¿][a-zóê]")
_DITTO = re.compile(r"""["”“〃„]|''|-"-|do\.|ditto|(?i:(?:same )?as above)""")
_ISBN = re.compile(
    r"(?i)(?:(?:urn:)?(?:e-?)?(?:I?SBN|EAN)(?:[ -]?1[03](?![0-9]))?[ :#=.]*(?:no\.? *)?)?"
    r"([0-9][0-9 .-]{5,20}[0-9X])(?: *(\(.*)| +([a-z][a-z. ]+))?\.?"
)
# Kinds that are advice. A column that is known only by its words gets no other: it may be meant otherwise.
_ADVICE = ("cell-read-as", "name-read-as", "shared-barcode")


@dataclass
class Entry:
    columns: Mapping[int, Column]  # the known ones, by number
    number: int
    times: int = 1
    is_listed: bool = False  # it has something in a column that is not known only by its words
    cells: dict[int, str] = field(default_factory=dict)
    warnings: list[tuple[str, str]] = field(default_factory=list)  # each a kind and a text

    def read(self, row: Row, above: Mapping[int, str]) -> None:
        """`above` are the cells of the entry before this one."""
        known = {n: cell for n, cell in row.cells.items() if n in self.columns}
        for n, cell in known.items():
            column = self.columns[n]
            text, cause, kind = value_of(cell, column.meaning)
            self.is_listed |= column.is_listed and not (isinstance(cell, Shown) and cell.is_error)
            if n in above and _DITTO.fullmatch(text.lower() if column.meaning != "title" else text):
                text = above[n]
                kind, cause = "cell-read-as", f"was read as the cell above, {quoted(text)}"
            elif column.meaning in ("isbn", "020$a"):
                text = "\n".join(self._isbns(column, text))
            if cause:
                self.warn(kind, column, cell, cause)
            if _GARBLED.search(text):
                advice = "save the file as CSV UTF-8, or name its encoding with --encoding"
                self.warn("encoding", column, text, f"looks garbled; {advice}")
            if text:
                self.cells[n] = text
        if max(row.cells) >= row.width:
            text = f"row {self.number} has more cells than there are headings; is a separator in its text?"
            self.warnings.append(("extra-cells", text))
        if spoilt := [self.columns[n] for n, cell in known.items() if "\ufffd" in cell]:
            kind = "undecodable" if any(column.is_listed for column in spoilt) else "cell-read-as"
            text = f"row {self.number} has bytes that show as \ufffd; --encoding may help"
            self.warnings.append((kind, text))

    def _isbns(self, column: Column, cell: str) -> Iterator[str]:
        cell = re.sub("[\u2010-\u2015\u2212\uff0d]", "-", cell).replace("\xa0", " ")
        for part in re.split(r"[;,|\n]|/(?![^(]*\))|(?<=[0-9X]{10}) (?=[0-9]{9}|ISBN)", cell):
            text = part.strip("[]' ")
            found = _ISBN.fullmatch(text)
            number = isbn.compact(found[1].replace(".", "")).zfill(10) if found else ""
            if found and isbn.is_valid(number):
                yield number + (f" {found[2]}" if found[2] else f" ({found[3]})" if found[3] else "")
            elif re.search("[0-9]", text):
                self.warn("isbn", column, text, "is not a valid ISBN, and was left out")

    def each(self, *meanings: str) -> list[tuple[Column, str]]:
        found = [(self.columns[n], text) for n, text in self.cells.items()]
        if not meanings:
            return found
        return [cell for meaning in meanings for cell in found if cell[0].meaning == meaning]

    def all(self, *meanings: str) -> list[str]:
        return [text for _, text in self.each(*meanings)]

    def first(self, *meanings: str) -> str:
        # Not by way of `each`, which would make `check` on a list take 14% longer.
        for meaning in meanings:
            for n, text in self.cells.items():
                if self.columns[n].meaning == meaning:
                    return " ".join(text.split())
        return ""

    def warn(self, kind: str, column: Column, text: str, cause: str) -> None:
        if not column.is_listed and kind not in _ADVICE:
            kind = "cell-read-as" if kind in ("encoding", "copies") else "cell-left-out"
        where = f"row {self.number}, column {column.letter} ({column.heading[:40]})"
        self.warnings.append((kind, f"{where}: {quoted(text)} {cause}"))

    def packed(self) -> str:
        return json.dumps([self.number, self.times, self.is_listed, list(self.cells.items()), self.warnings])

    @classmethod
    def unpacked(cls, columns: Mapping[int, Column], text: str) -> "Entry":
        number, times, is_listed, cells, warnings = json.loads(text)
        return cls(columns, number, times, is_listed, dict(cells), list(map(tuple, warnings)))
