"""The rows that are one book, and the copies that they stand for."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from renderer.reading.raw_record import MAX_FIELDS
from renderer.reading.spreadsheets.entries import Entry
from renderer.reading.spreadsheets.values import ungrouped, whole

MOST_COPIES = 999
# In these, the rows of one book may differ.
_OF_A_COPY = {"barcode", "accession", "copies", "copy-number", "location", "notes", "subjects", "summary"}
COPY_MARK = re.compile(r"(?i) \(?(?:c\.|cop\.|copy) ?([0-9]{1,3})\)?$")
_MOST_COMPARED = 20  # books with one title and author, to which a row may belong


class Copy(NamedTuple):
    entry: Entry
    barcode: str
    accession: str  # if it is not the barcode
    number: str


def _folded(text: str) -> str:
    return "".join(re.findall(r"[\w+#]+", text.casefold())) or text


def likeness(entry: Entry) -> int:
    """Return what is the same for all the rows of a book."""
    title = (
        entry.first("title", "245$a") or entry.first("isbn", "020$a", "lccn", "010$a") or str(entry.number)
    )
    return hash((_folded(title), _folded(entry.first("author", "inverted-author", "surname", "100$a"))))


def gathered(entries: Iterable[tuple[int, Entry]]) -> list[list[int]]:
    """Sort numbered rows that are alike into books. A blank cell agrees with any other."""
    books: list[tuple[dict[int, str], list[int]]] = []
    for place, entry in entries:
        facts = {
            n: _folded(COPY_MARK.sub("", text) if entry.columns[n].meaning == "call-number" else text)
            for n, text in entry.cells.items()
            if entry.columns[n].meaning not in _OF_A_COPY
            and not (entry.columns[n].meaning == "volume" and volume_of(entry))
        }
        for known, rows in books[-_MOST_COMPARED:]:
            if len(rows) < MOST_COPIES and all(known.get(n, fact) == fact for n, fact in facts.items()):
                known.update(facts)
                rows += [place] * entry.times
                break
        else:
            books.append((facts, [place] * entry.times))
    return [list(dict.fromkeys(rows)) for _, rows in books]


def as_one(entries: Sequence[Entry]) -> Entry:
    """Return the first row, with its blanks filled from the others, and the notes and subjects of all."""
    book = Entry(entries[0].columns, entries[0].number)
    for n, column in book.columns.items():
        if texts := list(dict.fromkeys(entry.cells[n] for entry in entries if n in entry.cells)):
            book.cells[n] = "\n".join(texts) if column.meaning in ("notes", "subjects") else texts[0]
    return book


def volume_of(entry: Entry) -> str:
    """Beside a series that has no other number, a volume is the series'."""
    return "" if entry.first("series") and not entry.first("series-number") else entry.first("volume")


def copies_of(entries: Sequence[Entry]) -> list[Copy]:
    volumes: dict[str, list[Entry]] = {}
    for entry in entries:
        volumes.setdefault(volume_of(entry), []).extend([entry] * entry.times)
    return [copy for rows in volumes.values() for copy in _numbered(_copies(rows))]


def _copies(entries: Sequence[Entry]) -> list[Copy]:
    counts = [_count(entry) for entry in entries]
    # On a row for each copy, a column of copies may have their total, or their numbers.
    if len(entries) > 1 and (set(counts) == {len(entries)} or counts == list(range(1, len(entries) + 1))):
        column, text = entries[-1].each("copies")[0]
        entries[-1].warn("cell-read-as", column, text, "was read as counting this book's rows, each one copy")
        counts = [1] * len(entries)
    copies: list[Copy] = []
    seen: set[tuple[str, str]] = set()
    for entry, count in zip(entries, counts, strict=True):
        barcodes, accessions = (_codes(entry, meaning, count) for meaning in ("barcode", "accession"))
        pairs = list(zip_longest(barcodes, accessions, fillvalue=""))
        pairs += [("", "")] * (count - len(pairs))
        mark = COPY_MARK.search(entry.first("call-number")) if len(entries) > 1 else None
        number = (mark[1] if mark else entry.first("copy-number")) if len(pairs) == 1 else ""
        for barcode, accession in pairs:
            if (barcode or accession) and (barcode, accession) in seen:
                column, _ = entry.each("barcode", "accession")[0]
                entry.warn("shared-barcode", column, barcode or accession, "is there twice, and is one copy")
                continue
            seen.add((barcode, accession))
            copies.append(Copy(entry, barcode or accession, accession if barcode else "", number))
        if len(copies) > MAX_FIELDS:  # enough for the record to be refused
            break
    return copies


def _numbered(copies: list[Copy]) -> list[Copy]:
    taken = {copy.number for copy in copies}
    free = (str(n) for n in range(1, 2 * len(copies) + 1) if str(n) not in taken)
    return [copy._replace(number=copy.number or next(free)) for copy in copies] if len(copies) > 1 else copies


def _count(entry: Entry) -> int:
    count = 1
    for column, text in entry.each("copies"):
        found = re.fullmatch(r"(?i)[x×]? ?([0-9]{1,9}) ?(?:[x×]|cop(?:y|ies))?", text)
        if found and int(found[1]) <= MOST_COPIES:
            count = int(found[1])
        else:
            cause = f"is not a number of copies up to {MOST_COPIES}, so one was assumed"
            entry.warn("copies", column, text, cause)
    return count


def _codes(entry: Entry, meaning: str, count: int) -> list[str]:
    codes: list[str] = []
    for column, cell in entry.each(meaning):
        for text in re.split(r"[;|\n]|, |(?<=\w{6}) (?=\w{6})", cell):
            text = text.strip()
            pieces = [whole(text)] if whole(text) != text else text.split(",")
            # An accession number is often a year, a stop and a number.
            if (digits := ungrouped(text)) and not (meaning == "accession" and text.count(".") == 1):
                is_run = all(
                    a.isdigit() and b.isdigit() and int(b) - int(a) == 1 for a, b in pairwise(pieces)
                )
                if len(pieces) == 1 or len(pieces[0]) < 3 or not (is_run or len(pieces) == count):
                    pieces = [digits]
                if len(pieces) != count or count == 1:
                    entry.warn("cell-read-as", column, text, f"was read as {' and '.join(pieces)}")
            codes += filter(None, map(str.strip, pieces))
    return codes


def warn_of_shared_barcodes(copies: Sequence[Copy], rows: dict[tuple[bool, str], int]) -> None:
    """`rows` gains the row in which each barcode or accession number was first seen."""
    for entry, barcode, accession, _ in copies:
        for is_barcode, code in (True, barcode), (False, accession):
            if code and (row := rows.setdefault((is_barcode, code), entry.number)) != entry.number:
                column, _ = (entry.each("barcode", "accession") if is_barcode else entry.each("accession"))[0]
                entry.warn("shared-barcode", column, code, f"is also on the book in row {row}")
