"""Interprets one row of a spreadsheet by the meanings of its columns."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from stdnum import isbn, issn

from renderer.reading.builder import quoted
from renderer.reading.spreadsheets.columns import Column
from renderer.reading.spreadsheets.grid import FormattedCell, Row
from renderer.reading.spreadsheets.values import read_cell

# Text in another code page that was read as Windows-1252, such as "Òîëñòîé" or "Ma³y".
_GARBLED = re.compile(r"[\xa1-\xff]{4,}|(?:ƒ.){2,}|[a-zó][£¥³¹±¶¾¿][a-zóê]")
_DITTO = re.compile(r"""["”“〃„]|''|-"-|do\.|ditto|(?i:(?:same )?as above)""")
# A status such as "Withdrawn 2024", "Lost by reader" or "Perdu", but not "Lost, then found".
_GONE = re.compile(
    r"(?i)\W*(?:withdrawn|lost|discarded|weeded|deaccessioned|perdue?|retirée?|pilonnée?)\b(?!.*\bfound\b)"
)
_ISBN = re.compile(
    r"(?i)(?:(?:urn:)?(?:e-?)?(?:I?SBN|EAN)(?:[ -]?1[03](?![0-9]))?[ :#=.]*(?:no\.? *)?)?"
    r"([0-9][0-9 .-]{5,20}[0-9X])(?: *(\(.*)| +([a-z][a-z. ]+))?\.?"
)
# An ISBN with any qualifier, and the space between it and another ISBN.
_BEFORE_NEXT_ISBN = re.compile(r"((?:[0-9]-?){9}[0-9Xx](?: ?\([^()]{1,40}\))?) +(?=(?:[0-9]-?){9}|ISBN)")
ISSN = re.compile("[0-9]{4}-[0-9]{3}[0-9X]")
# A heading that was matched only by its words may have been misunderstood. Warnings about such a column
# therefore use one of these kinds, or "cell-left-out". They never use a kind that claims a definite error.
_ADVISORY_KINDS = ("cell-read-as", "name-read-as", "shared-barcode")


@dataclass
class BookRow:
    """One row's cleaned values, which can be looked up by meaning, and the warnings about them."""

    columns: Mapping[int, Column]  # the columns that have a meaning, by number
    number: int
    times: int = 1  # how many equal rows this row stands for
    is_listed: bool = False  # the row has a value under a tag, or under a heading in [columns]
    cells: dict[int, str] = field(default_factory=dict)
    warnings: list[tuple[str, str]] = field(default_factory=list)  # each a kind and a text

    def read(self, row: Row, above: Mapping[int, str]) -> None:
        """Clean and store the row's cells, and add a warning for each doubtful one.

        `above` holds the previous row's cleaned cells, by column number. A ditto mark repeats the cell above.
        """
        known = {n: cell for n, cell in row.cells.items() if n in self.columns}
        for n, cell in known.items():
            column = self.columns[n]
            text, cause, kind = read_cell(cell, column.meaning)
            self.is_listed |= column.is_listed and not (isinstance(cell, FormattedCell) and cell.is_error)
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
            advice = "check for a comma or other separator inside a cell"
            text = f"row {self.number} has more cells than there are headings; {advice}"
            self.warnings.append(("extra-cells", text))
        if undecodable := [self.columns[n] for n, cell in known.items() if "\ufffd" in cell]:
            kind = "undecodable" if any(column.is_listed for column in undecodable) else "cell-read-as"
            text = f"row {self.number} has bytes that show as \ufffd; --encoding may help"
            self.warnings.append((kind, text))

    def _isbns(self, column: Column, cell: str) -> Iterator[str]:
        """Yield each valid ISBN in a cell, without hyphens and with any qualifier. Warn of invalid ones.

        Under a heading such as "ISBN/ISSN", an ISSN is yielded too, with its hyphen.
        """
        cell = re.sub("[\u2010-\u2015\u2212\uff0d]", "-", cell).replace("\xa0", " ")
        for part in re.split(r"[;,|\n]|/(?![^(]*\))", _BEFORE_NEXT_ISBN.sub(r"\1;", cell)):
            text = part.strip("[]' ")
            found = _ISBN.fullmatch(text)
            number = isbn.compact(found[1].replace(".", "")).zfill(10) if found else ""
            if "issn" in column.heading.lower() and issn.is_valid(text):
                yield issn.format(text)
            elif found and isbn.is_valid(number):
                if found[2]:  # a qualifier in brackets
                    yield f"{number} {found[2]}"
                elif found[3]:  # a qualifier without brackets, such as "pbk."
                    yield f"{number} ({found[3]})"
                else:
                    yield number
            elif re.search("[0-9]", text):
                self.warn("isbn", column, text, "is not a valid ISBN, and was left out")

    @property
    def is_gone(self) -> bool:
        """Does the Status column say that the row's copies are withdrawn or lost?"""
        return bool(_GONE.match(self.first("status")))

    def cells_for(self, *meanings: str) -> list[tuple[Column, str]]:
        """Return the column and text of each cell with one of these meanings, in the order of the meanings.

        If no meaning is given, return every cell.
        """
        found = [(self.columns[n], text) for n, text in self.cells.items()]
        if not meanings:
            return found
        return [cell for meaning in meanings for cell in found if cell[0].meaning == meaning]

    def all(self, *meanings: str) -> list[str]:
        """Return the text of each cell that has one of these meanings."""
        return [text for _, text in self.cells_for(*meanings)]

    def first(self, *meanings: str) -> str:
        """Return, on one line, the text for the first of these meanings that the row has, or ""."""
        # Calling `cells_for` here would make `check` on a list take 14% longer.
        for meaning in meanings:
            for n, text in self.cells.items():
                if self.columns[n].meaning == meaning:
                    return " ".join(text.split())
        return ""

    def warn(self, kind: str, column: Column, text: str, cause: str) -> None:
        """Add a warning that names the row and column, quotes the cell's `text`, and ends with the `cause`.

        If the column's heading was matched only by its words, `kind` is changed to an advisory kind.
        """
        if not column.is_listed and kind not in _ADVISORY_KINDS:
            kind = "cell-read-as" if kind in ("encoding", "copies") else "cell-left-out"
        where = f"row {self.number}, column {column.letter} ({column.heading[:40]})"
        self.warnings.append((kind, f"{where}: {quoted(text)} {cause}"))

    def packed(self) -> str:
        """Return the row as JSON, to be stored in a spool."""
        return json.dumps([self.number, self.times, self.is_listed, list(self.cells.items()), self.warnings])

    @classmethod
    def unpacked(cls, columns: Mapping[int, Column], text: str) -> "BookRow":
        """Rebuild a row from the JSON that `packed` returned."""
        number, times, is_listed, cells, warnings = json.loads(text)
        return cls(columns, number, times, is_listed, dict(cells), list(map(tuple, warnings)))
