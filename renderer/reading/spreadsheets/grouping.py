"""Finds which rows of a spreadsheet are the same book, and lists the copies that those rows stand for."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from renderer.reading.raw_record import MAX_FIELDS
from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.columns import Column
from renderer.reading.spreadsheets.name_words import NameWords
from renderer.reading.spreadsheets.values import YEAR, without_thousands_separators, without_zero_decimals

MOST_COPIES = 999
# Two rows can be copies of one book although they differ in these columns.
_MAY_DIFFER = {"barcode", "accession", "copies", "copy-number", "location", "status"}
_MAY_DIFFER |= {"notes", "subjects", "summary"}
_NAME_MEANINGS = {
    "author",
    "inverted-author",
    "other-authors",
    "editor",
    "illustrator",
    "translator",
    "100$a",
}
# A copy number at the end of a call number, as in "551.46 QUI c.2".
COPY_SUFFIX = re.compile(r"(?i) \(?(?:c\.|cop\.|copy) ?([0-9]{1,3})\)?$")
# Two numbers with a dash or a word between them, as in "B101-B105", "101 to 105" or "017-019/2024".
_RUN = re.compile(
    r"(?P<prefix>.{0,20}?)(?<![0-9])(?P<first>[0-9]{1,15})(?P<suffix>(?:/[\w/]{1,20})?)"
    r"(?: ?(?:[-–—]|\.{2,3}) ?| [^\s0-9]{1,7} )(?P=prefix)?(?P<last>[0-9]{1,15})(?P<ending>(?:/[\w/]{1,20})?)"
)
_MOST_COMPARED = 20  # a row is compared with at most this many books of the same title and author


class ListedCopy(NamedTuple):
    """One physical copy, and the row that lists it."""

    book_row: BookRow
    barcode: str
    accession: str  # blank if there is no barcode, since the accession number then serves as one
    number: str  # the copy number


def _comparison_form(text: str) -> str:
    """Return text without its case, spaces and punctuation, apart from the + and # of "C++" and "C#"."""
    composed = unicodedata.normalize("NFKC", text)  # an accent may be typed as a character of its own
    return "".join(re.findall(r"[\w+#]+", composed.casefold())) or text


def _name_form(text: str, words: NameWords) -> str:
    """Return a name's letters in sorted order, so that "Roald Dahl" and "Dahl, Roald" are the same.

    Titles such as "Dr" and degrees such as "PhD" are ignored, because the heading leaves them out too.
    """
    name = re.sub(" (?:and|with) ", " ", text).split()
    kept = [word for word in name if not (words.is_listed_as(word, "titles") or words.is_degree(word))]
    return "".join(sorted(_comparison_form(" ".join(kept))))


def grouping_key(book_row: BookRow, words: NameWords) -> int:
    """Return a hash of a row's title and author. Only rows with the same key can be one book.

    A row with no title uses its ISBN or LCCN instead, or else its row number.
    """
    title = (
        book_row.first("title", "245$a")
        or book_row.first("isbn", "020$a", "lccn", "010$a")
        or str(book_row.number)
    )
    return hash(
        (
            _comparison_form(title),
            _name_form(book_row.first("author", "inverted-author", "surname", "100$a"), words),
        )
    )


def group_into_books(book_rows: Iterable[tuple[int, BookRow]], words: NameWords) -> list[list[int]]:
    """Divide rows with the same grouping key into books, and return the positions of each book's rows.

    Each item of `book_rows` is a position in the spool and the row that is stored there. Rows are one book if
    their bibliographic cells agree. A blank cell agrees with any other. The fullest rows are placed first, so
    that the order of the sheet does not decide which edition a row with blanks belongs to.
    """
    books: list[tuple[dict[int, str], list[int]]] = []
    described = [
        (_bibliographic_facts(book_row, words), position, book_row.times) for position, book_row in book_rows
    ]
    described.sort(key=lambda row: (-len(row[0]), list(row[0].items())))
    for facts, position, times in described:
        for known, rows in books[-_MOST_COMPARED:]:
            if len(rows) < MOST_COPIES and all(known.get(n, fact) == fact for n, fact in facts.items()):
                known.update(facts)
                rows += [position] * times
                break
        else:
            books.append((facts, [position] * times))
    return [sorted(set(rows)) for _, rows in books]


def _bibliographic_facts(book_row: BookRow, words: NameWords) -> dict[int, str]:
    """Return the cells that all copies of a book must agree in, by column and in their comparison form."""
    facts = {}
    for n, text in book_row.cells.items():
        meaning = book_row.columns[n].meaning
        if meaning in _MAY_DIFFER or (meaning == "volume" and volume_of(book_row)):
            continue
        if meaning == "call-number" and book_row.first("fetched-record"):
            continue  # copies of one scanned book may stand on different shelves
        if meaning in _NAME_MEANINGS:
            facts[n] = _name_form(text, words)
        else:
            facts[n] = _comparison_form(COPY_SUFFIX.sub("", text) if meaning == "call-number" else text)
    return facts


def in_copy_order(book_rows: Sequence[BookRow]) -> list[BookRow]:
    """Sort one book's rows so that its first copy comes first, wherever the rows stand in the sheet."""
    return sorted(book_rows, key=_copy_order) if len(book_rows) > 1 else list(book_rows)


def _copy_order(book_row: BookRow) -> tuple[object, ...]:
    """Return a row's sort key: its volume, and then its copy number, accession number and barcode.

    Among rows with none of those numbers, the one with the least to say in its notes is the first copy.
    """
    copy_number = _stated_copy_number(book_row, has_other_rows=True)
    accession, barcode = book_row.first("accession"), book_row.first("barcode")
    return (
        _in_number_order(volume_of(book_row)),
        (_in_number_order(copy_number or "1"), not copy_number),
        (not accession, _in_number_order(accession)),
        (not barcode, _in_number_order(barcode)),
        len(_notes_in(book_row)),
        [text for n, text in sorted(book_row.cells.items()) if book_row.columns[n].meaning != "status"],
    )


def _in_number_order(text: str) -> str:
    """Return a sort key that puts "B9" before "B10"."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), text.casefold())


def _stated_copy_number(book_row: BookRow, has_other_rows: bool) -> str:
    """Return a row's Copy no. cell, or the 2 of "551.46 QUI c.2" if the book has other rows, or ""."""
    suffix = COPY_SUFFIX.search(book_row.first("call-number")) if has_other_rows else None
    return suffix[1] if suffix else book_row.first("copy-number")


def _notes_in(book_row: BookRow) -> list[str]:
    """Return each line of a row's notes."""
    return [line.strip() for cell in book_row.all("notes") for line in cell.split("\n") if line.strip()]


def notes_on_copy(book_row: BookRow, book: BookRow) -> str:
    """Return the notes that belong to a row's copy alone, and not to the `book` that `merged_row` made."""
    book_notes = _notes_in(book)
    return "; ".join(note for note in _notes_in(book_row) if note not in book_notes)


def merged_row(book_rows: Sequence[BookRow]) -> BookRow:
    """Combine all the rows of one book, which are in copy order, into a single row.

    Each column takes its first value that is not blank, and subjects are gathered from every row. Notes are
    gathered only from the first copy of each volume, since a later copy's note is about that copy.
    """
    first_copies: dict[str, BookRow] = {}
    for book_row in book_rows:
        first_copies.setdefault(volume_of(book_row), book_row)
    book = BookRow(book_rows[0].columns, book_rows[0].number)
    for n, column in book.columns.items():
        sources = first_copies.values() if column.meaning == "notes" else book_rows
        if texts := list(dict.fromkeys(book_row.cells[n] for book_row in sources if n in book_row.cells)):
            book.cells[n] = "\n".join(texts) if column.meaning in ("notes", "subjects") else texts[0]
    return book


def volume_of(book_row: BookRow) -> str:
    """Return which volume of the book a row is, or "".

    If the row has a series but no series number, its Volume cell numbers the series instead. In the row of a
    chapter or article, that cell numbers the host.
    """
    if book_row.first("host") or (book_row.first("series") and not book_row.first("series-number")):
        return ""
    return book_row.first("volume")


def copies_of(book_rows: Sequence[BookRow]) -> list[ListedCopy]:
    """Return all the copies in a book's rows. Each volume's copies are numbered separately."""
    volumes: dict[str, list[BookRow]] = {}
    for book_row in book_rows:
        volumes.setdefault(volume_of(book_row), []).extend([book_row] * book_row.times)
    return [copy for rows in volumes.values() for copy in _with_copy_numbers(_copies_of_volume(rows))]


def _copies_of_volume(book_rows: Sequence[BookRow]) -> list[ListedCopy]:
    """Return the copies that the rows of one volume stand for.

    Each barcode or accession number is a copy, and a repeated one is left out with a warning. If a row's
    Copies cell gives a higher count, copies without a barcode make up the difference.
    """
    counts = [_copy_count(book_row) for book_row in book_rows]
    numbered = sorted(zip((book_row.number for book_row in book_rows), counts, strict=True))
    down_the_sheet = [count for _, count in numbered]
    # Three rows whose Copies cells say 3, 3, 3 or 1, 2, 3 are three copies, and not nine or six.
    if len(book_rows) > 1 and (
        set(counts) == {len(book_rows)} or down_the_sheet == list(range(1, len(book_rows) + 1))
    ):
        column, text = book_rows[-1].cells_for("copies")[0]
        book_rows[-1].warn(
            "cell-read-as", column, text, "was read as numbering this book's rows, so each row is one copy"
        )
        counts = [1] * len(book_rows)
    copies: list[ListedCopy] = []
    seen: set[tuple[str, str, bool]] = set()
    for book_row, count in zip(book_rows, counts, strict=True):
        barcodes, accessions = (
            _item_numbers(book_row, meaning, count) for meaning in ("barcode", "accession")
        )
        pairs = list(zip_longest(barcodes, accessions, fillvalue=""))
        pairs.sort(key=lambda pair: (not pair[1], _in_number_order(pair[1] or pair[0])))
        pairs += [("", "")] * (count - len(pairs))
        number = _stated_copy_number(book_row, len(book_rows) > 1) if len(pairs) == 1 else ""
        is_gone = book_row.is_gone  # a replacement may be given the barcode of a lost copy
        for barcode, accession in pairs:
            if (barcode or accession) and (barcode, accession, is_gone) in seen:
                column, _ = book_row.cells_for("barcode", "accession")[0]
                book_row.warn(
                    "shared-barcode",
                    column,
                    barcode or accession,
                    "is listed twice, and was counted as one copy",
                )
                continue
            seen.add((barcode, accession, is_gone))
            copies.append(ListedCopy(book_row, barcode or accession, accession if barcode else "", number))
        if len(copies) > MAX_FIELDS:  # the record will be refused, so more copies would be wasted
            break
    return copies


def _with_copy_numbers(copies: list[ListedCopy]) -> list[ListedCopy]:
    """Give the lowest free number to each copy that has none. An only copy needs no number."""
    taken = {copy.number for copy in copies}
    free = (str(n) for n in range(1, 2 * len(copies) + 1) if str(n) not in taken)
    return [copy._replace(number=copy.number or next(free)) for copy in copies] if len(copies) > 1 else copies


def _copy_count(book_row: BookRow) -> int:
    """Return the number in a row's Copies cell, such as 2 for "x2".

    A blank cell gives 1. So does a cell that is unreadable or over the limit, with a warning.
    """
    count = 1
    for column, text in book_row.cells_for("copies"):
        found = re.fullmatch(r"(?i)[x×]? ?([0-9]{1,9}) ?(?:[x×]|cop(?:y|ies))?", text)
        if found and int(found[1]) <= MOST_COPIES:
            count = int(found[1])
        else:
            cause = f"is not a number of copies up to {MOST_COPIES}, so one was assumed"
            book_row.warn("copies", column, text, cause)
    return count


def _item_numbers(book_row: BookRow, meaning: str, count: int) -> list[str]:
    """Return each barcode, or each accession number, in a row whose Copies cell says `count`.

    `meaning` is "barcode" or "accession". "101,102" gives two numbers because they are consecutive, but
    "101,250" gives the one number 101250 unless `count` is 2.
    """
    codes: list[str] = []
    for column, cell in book_row.cells_for(meaning):
        for text in re.split(r"[;|\n]|, |(?<=\w{6}) (?=\w{6})", cell):
            text = text.strip()
            pieces = [without_zero_decimals(text)] if without_zero_decimals(text) != text else text.split(",")
            # "101,102" may be one number with a thousands separator, or two. An accession number such as
            # 2019.123 is a year and a serial number, and is left as it is.
            if (digits := without_thousands_separators(text)) and not (
                meaning == "accession" and text.count(".") == 1
            ):
                is_run = all(
                    a.isdigit() and b.isdigit() and int(b) - int(a) == 1 for a, b in pairwise(pieces)
                )
                if len(pieces) == 1 or len(pieces[0]) < 3 or not (is_run or len(pieces) == count):
                    pieces = [digits]
                if len(pieces) != count or count == 1:
                    book_row.warn("cell-read-as", column, text, f"was read as {' and '.join(pieces)}")
            for piece in filter(None, map(str.strip, pieces)):
                codes += _numbers_in_run(piece, count, book_row, column)
    return codes


def _numbers_in_run(text: str, count: int, book_row: BookRow, column: Column) -> list[str]:
    """Return each number of a run such as "101-103", if the row's Copies cell (`count`) agrees with it.

    Otherwise return the text as one number, since "24-31" may be the 31st book of 2024. An accession number
    that looks like a run then gets a warning.
    """
    found = _RUN.fullmatch(text)
    if not found or found["suffix"] not in ("", found["ending"]):
        return [text]
    first, last = found["first"], found["last"]
    is_shortened = len(last) < len(first)  # as in "1001-3"
    numbers = range(int(first), int(first[: -len(last)] + last) + 1)
    if not 1 < len(numbers) <= MOST_COPIES:
        return [text]
    if len(numbers) == count:
        return [f"{found['prefix']}{number:0{len(first)}}{found['ending']}" for number in numbers]
    starts_with_year = is_shortened and YEAR.fullmatch(first)
    if count > 1 or (column.meaning == "accession" and not starts_with_year):
        cause = f"was read as one number; if it is a range, put {len(numbers)} in a Copies column"
        book_row.warn("cell-read-as", column, text, cause)
    return [text]


def warn_of_shared_barcodes(copies: Sequence[ListedCopy], rows: dict[tuple[bool, str], int]) -> None:
    """Warn of each barcode or accession number that an earlier row has used.

    `rows` maps (is it a barcode?, the number) to the row in which that number was first seen. This function
    adds the numbers of `copies` to `rows`.
    """
    for book_row, barcode, accession, _ in copies:
        for is_barcode, code in (True, barcode), (False, accession):
            if code and (row := rows.setdefault((is_barcode, code), book_row.number)) != book_row.number:
                column, _ = (
                    book_row.cells_for("barcode", "accession")
                    if is_barcode
                    else book_row.cells_for("accession")
                )[0]
                book_row.warn("shared-barcode", column, code, f"is also on the book in row {row}")
