"""Packs a fetched record into the "Fetched record" cell of a spreadsheet, and unpacks it again.

The cell is compressed JSON in Base64. Being plain ASCII, it survives Find and Replace and saving as CSV, and
zlib's checksum shows any damage. Users keep these files, so a new layout needs a new prefix.
"""

import json
import re
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pymarc import Record

from renderer.reading.raw_record import MAX_BYTES
from renderer.reading.spreadsheets.fields import Field, Subfields

MEANING = "fetched-record"
_PREFIX = "MARC1:"

# The columns that each show one subfield: the tags to look in, and the subfield's code.
SUBFIELD_COLUMNS = {
    "title": (("245",), "a"),
    "subtitle": (("245",), "b"),
    "responsibility": (("245",), "c"),
    "edition": (("250",), "a"),
    "place": (("260", "264"), "a"),
    "publisher": (("260", "264"), "b"),
    "year": (("260", "264"), "c"),
    "pages": (("300",), "a"),
    "series": (("490", "440"), "a"),
    "summary": (("520",), "a"),
}
# The columns that list whole fields: their tags, and what separates two fields in the cell.
LIST_COLUMNS = {
    "author": (("100", "110", "111"), "; "),
    "other-authors": (("700", "710", "711"), "; "),
    "subjects": (("600", "610", "611", "630", "650", "651", "655"), "; "),
    "notes": (("500",), "\n"),
    "isbn": (("020",), "\n"),
    "lccn": (("010",), "\n"),
}
# The ISBD punctuation that ends a subfield. The full stop of an initial, as in "Moor, A.", is not matched.
ENDING = re.compile(r" [:;/=+]$|,$|(?<!\b\w)(?<!\.)\.$")
_SUBDIVISIONS = "vxyz"
_UNLISTED_CODES = "eij"  # relator terms, such as "illustrator"


class FetchedRecord(NamedTuple):
    """A fetched record, and what the ordinary cells of its row said when the row was saved."""

    leader: str
    control_fields: list[tuple[str, str]]
    fields: list[Field]
    # For each column's meaning, the texts in its cell. Each text has the position of its field in `fields`.
    shown: dict[str, list[tuple[str, int]]]

    @classmethod
    def of(cls, record: Record, numbers: Mapping[str, str]) -> "FetchedRecord":
        """Work out the cells for a record. `numbers` has the number that was scanned, as {"isbn": digits}."""
        control_fields = [(field.tag, field.data or "") for field in record.fields if field.control_field]
        fields: list[Field] = [
            (field.tag, "".join(field.indicators or "  "), [(code, text) for code, text in field.subfields])
            for field in record.fields
            if not field.control_field
        ]
        shown = {meaning: _first_subfield(fields, *place) for meaning, place in SUBFIELD_COLUMNS.items()}
        for meaning in ("author", "other-authors", "subjects", "notes"):
            shown[meaning] = list(_listed_fields(fields, meaning))
        for meaning, digits in numbers.items():
            shown[meaning] = [(digits, at) for at in _positions_of_number(fields, meaning, digits)]
        shown["title"] = shown["title"] or [("[No title]", -1)]  # a row without a title would be left out
        return cls(str(record.leader), control_fields, fields, shown)

    def cells(self) -> dict[str, str]:
        """Return the text of each ordinary cell, by the meaning of its column."""
        cells = {}
        for meaning, items in self.shown.items():
            separator = LIST_COLUMNS[meaning][1] if meaning in LIST_COLUMNS else ""
            cells[meaning] = separator.join(dict.fromkeys(text for text, _ in items))
        return cells

    def packed(self) -> str:
        """Return the text of the "Fetched record" cell."""
        return _PREFIX + b64encode(zlib.compress(json.dumps(self).encode(), 9)).decode()

    @classmethod
    def unpacked(cls, cell: str) -> "FetchedRecord | None":
        """Rebuild a record from the text that `packed` returned. Return None if that text was changed."""
        if not cell.startswith(_PREFIX):
            return None
        try:
            unzipper = zlib.decompressobj()
            data = unzipper.decompress(b64decode(cell.removeprefix(_PREFIX)), MAX_BYTES)
            leader, control_fields, fields, shown = json.loads(data)
            record = cls(
                str(leader),
                [(str(tag), str(text)) for tag, text in control_fields],
                [_checked_field(*field) for field in fields],
                {meaning: [(str(text), int(at)) for text, at in items] for meaning, items in shown.items()},
            )
        except (ValueError, TypeError, AttributeError, RecursionError, zlib.error):
            return None
        are_positions_sound = all(at < len(fields) for items in record.shown.values() for _, at in items)
        return record if unzipper.eof and are_positions_sound else None


def _checked_field(tag: object, indicators: object, subfields: Subfields) -> Field:
    """Return a field from unpacked JSON, with text in every part and two indicators."""
    return str(tag), f"{indicators!s:2}", [(str(code), str(text)) for code, text in subfields]


def _first_subfield(fields: list[Field], tags: tuple[str, ...], code: str) -> list[tuple[str, int]]:
    """Return a list with the text and field position of the first such subfield, or an empty list."""
    for at, (tag, _, subfields) in enumerate(fields):
        for each_code, text in subfields:
            if tag in tags and each_code == code:
                return [(ENDING.sub("", text.strip()), at)]
    return []


def _listed_fields(fields: list[Field], meaning: str) -> Iterator[tuple[str, int]]:
    """Yield the text and position of each field that a column lists, such as "Tides -- Fiction" for a 650."""
    tags, separator = LIST_COLUMNS[meaning]
    for at, (tag, _, subfields) in enumerate(fields):
        if tag not in tags:
            continue
        words = []
        for code, value in subfields:
            if code.isalpha() and code not in _UNLISTED_CODES:
                is_subdivision = meaning == "subjects" and code in _SUBDIVISIONS
                words.append(f"-- {value}" if is_subdivision else value)
        text = ENDING.sub("", " ".join(" ".join(words).split()))
        if text:
            yield text.replace(";", ",") if ";" in separator else text, at


def _positions_of_number(fields: list[Field], meaning: str, digits: str) -> list[int]:
    """Return the positions of the 020s or 010s that have a scanned number, or [-1] if none has.

    An ISBN is matched by the nine digits that its two lengths share.
    """
    wanted = digits[-10:-1] if meaning == "isbn" else digits[-4:]
    tags = LIST_COLUMNS[meaning][0]
    positions = [
        at
        for at, (tag, _, subfields) in enumerate(fields)
        if tag in tags and wanted in dict(subfields).get("a", "").replace("-", "")
    ]
    return positions or [-1]
