"""Describe a scanned book for the desk's list of scans, and turn that list into a spreadsheet.

The desk prints its scans by reading this same spreadsheet. A saved copy therefore gives the same cards.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.api.for_desk import profile_of
from renderer.api.renderer import Renderer
from renderer.cards.call_numbers import scheme_of
from renderer.desk.workbook import write_workbook
from renderer.fetching import local_fields
from renderer.fetching.numbers import numbers_in, search_forms
from renderer.labels.content import author_of
from renderer.messages import InputError
from renderer.reading.fetched.record_cell import FetchedRecord

# The spreadsheet's columns in order, by meaning.
_HEADINGS = {
    "title": "Title",
    "author": "Author",
    "call-number": "Call number",
    "barcode": "Barcode",
    "isbn": "ISBN",
    "lccn": "LCCN",
    "copy-number": "Copy no.",
    "subtitle": "Subtitle",
    "responsibility": "Statement of responsibility",
    "other-authors": "Other authors",
    "edition": "Edition",
    "place": "Place",
    "publisher": "Publisher",
    "year": "Year",
    "pages": "Pages",
    "series": "Series",
    "subjects": "Subjects",
    "notes": "Notes",
    "summary": "Summary",
}
_RECORD_HEADING = "Fetched record (do not edit)"
_LONGEST_CELL = 32_000  # Excel's limit is 32,767 characters, so a longer record continues in another column


class Scan(NamedTuple):
    """One scanned copy, as the browser stores it."""

    number: str  # the ISBN or LCCN, as it was scanned or typed
    fields: str  # the fetched record as keyed-in MARC, or "" if none was found
    title: str
    author: str
    call_number: str
    barcode: str


def describe_scan(renderer: Renderer, fields: str, call_numbers: Sequence[str]) -> dict[str, str]:
    """Return the title, author and suggested call number of a fetched record.

    The suggestion is the record's Dewey or LC number, as the profile or else the list's `call_numbers`
    choose. If the record has no number in that scheme, the suggestion is blank, and "lacks" names the scheme.
    """
    record = _read_record(renderer, fields)
    scheme = local_fields.scheme_of_profile(profile_of(renderer))
    scheme = scheme or local_fields.commoner_scheme(scheme_of(number, "") for number in call_numbers)
    lacks = scheme.name if scheme and not local_fields.shelve_by(scheme, record) else ""
    description = renderer.describe(record, purpose="cards")
    numbers = (statement.text for statement in description.statements if statement.role == "call-number")
    return {
        "title": description.title,
        "author": author_of(description),
        "callNumber": "" if lacks else next(numbers, ""),
        "lacks": lacks,
    }


def scans_as_workbook(renderer: Renderer, scans: Sequence[Scan]) -> bytes:
    """Return an XLSX file with a row for each scan, which has any fetched record packed in its last cells."""
    cells_by_book: dict[object, tuple[dict[str, str], list[str]]] = {}
    copy_counts = Counter(map(_book_key, scans))
    copies_seen: Counter[object] = Counter()
    rows = []
    for scan in scans:
        key = _book_key(scan)
        if key not in cells_by_book:
            cells_by_book[key] = _book_cells(renderer, scan)
        book_cells, record_cells = cells_by_book[key]
        cells = book_cells | {"call-number": scan.call_number, "barcode": scan.barcode}
        copies_seen[key] += 1
        if copy_counts[key] > 1:
            cells["copy-number"] = str(copies_seen[key])
        rows.append([cells.get(meaning, "")[:_LONGEST_CELL] for meaning in _HEADINGS] + record_cells)
    width = max(map(len, rows), default=0)
    headings = [*_HEADINGS.values(), *[_RECORD_HEADING] * (width - len(_HEADINGS))]
    return write_workbook([headings, *(row + [""] * (width - len(row)) for row in rows)])


def _book_key(scan: Scan) -> object:
    """Return a value that is equal for scans that are copies of one book."""
    return scan.fields or (scan.title, scan.author, frozenset(search_forms(scan.number)) or scan.number)


def _book_cells(renderer: Renderer, scan: Scan) -> tuple[dict[str, str], list[str]]:
    """Return the cells that all copies of a book share: the ordinary ones by meaning, and the record's."""
    if not scan.fields:
        return {"title": scan.title, "author": scan.author} | _number_cell(scan.number, None), []
    record = _read_record(renderer, scan.fields)
    fetched = FetchedRecord.of(record, _number_cell(scan.number, record))
    packed = fetched.packed()
    return fetched.cells(), [packed[at : at + _LONGEST_CELL] for at in range(0, len(packed), _LONGEST_CELL)]


def _number_cell(typed: str, record: Record | None) -> dict[str, str]:
    """Return {"isbn": digits} or {"lccn": digits} for a scanned number, without any price add-on.

    Ten digits can be valid as both, and then the record that was found decides. A number that is neither is
    kept as an ISBN, so that the user can correct it.
    """
    forms = search_forms(typed)
    if not forms:
        return {"isbn": typed}
    recorded = numbers_in(record) if record else []
    kind = next((form.kind for form in forms if form in recorded), forms[0].kind)
    return {kind: next(form.digits for form in forms if form.kind == kind)}


def _read_record(renderer: Renderer, fields: str) -> Record:
    """Read a fetched record from the keyed-in MARC that its lookup gave."""
    lines = fields.split("\n")
    # In keyed-in MARC a second 001 would begin another record, so only the first is kept.
    repeated_ids = [at for at, line in enumerate(lines) if line.startswith("001 ")][1:]
    data = "\n".join(line for at, line in enumerate(lines) if at not in repeated_ids).encode(errors="replace")
    for record in renderer.read(data, format="typed", report=lambda _: None):
        return record
    raise InputError("a scanned book's record cannot be read; remove the book, and scan it again")
