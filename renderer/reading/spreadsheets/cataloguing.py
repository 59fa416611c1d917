"""Makes the MARC fields for one book from its rows in a spreadsheet."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from renderer.articles import nonfiling_count
from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.columns import NAME_PARTS, Column, Vocabulary
from renderer.reading.spreadsheets.fields import (
    USUAL_INDICATORS,
    Field,
    Subfields,
    optional_field,
    punctuated,
)
from renderer.reading.spreadsheets.grouping import (
    COPY_SUFFIX,
    copies_of,
    in_copy_order,
    merged_row,
    notes_on_copy,
    volume_of,
)
from renderer.reading.spreadsheets.names import names_in
from renderer.reading.spreadsheets.people import NameHeading, NameWords, is_addition, lookup_form
from renderer.reading.spreadsheets.values import YEAR

_SERIES_IN_TITLE = re.compile(r" \(([^()#]+?),? #([0-9.-]+)\)$")  # Goodreads: "Reeds (Fen books, #2)"
# The place and publisher in a cell such as LibraryThing's "Leeds : Moor Press (1998), Paperback".
_PUBLICATION = re.compile(
    r"(?:([^:,(]{1,60}(?:, [^:,(]{1,30})?) ?: )?([^(]*?)[ ,]*(?:\(|c?[0-9]{4}|, Edition|, Paperback"
    r"|, Hardcover|$)"
)
_AFTER_CITED_TITLE = re.compile(r"(?:(?:(?::| \().{1,200})? by [^()]{1,80})?(?: \([^()]{1,40}\))?\.?")
_SHORT_DEWEY = re.compile(r"[0-9]{1,2}(?=$|[. ])")  # a spreadsheet makes 20.5 of 020.5
# The author's letters that end a call number, as in "551.46 QUI". Biographies (B, BIO, 92, 920 and 921) do
# not match, because their letters come from the subject's name.
_SHELF_LETTERS = re.compile(r"(?!(?:B|BIO|92[01]?) ).+ ([^\W\d_]{3,})")
# What a comma does in some kinds of column: it inverts one name, or it separates two.
_COMMA_MEANINGS = {"inverted-author": "invert", "other-authors": "separate", "surname": "invert"}


class BookCataloguer:
    """Catalogues one book from its rows, each of which stands for one or more copies.

    `dewey_majority` is the number of class numbers in the whole list that start with three digits, less the
    number that start with more or fewer. It shows whether the library uses Dewey.
    """

    def __init__(self, book_rows: Sequence[BookRow], vocabulary: Vocabulary, dewey_majority: int) -> None:
        book_rows = in_copy_order(book_rows)
        self._book_rows, self._vocabulary, self._words = book_rows, vocabulary, NameWords(vocabulary)
        self._book_row = merged_row(book_rows)
        self._all, self._first = self._book_row.all, self._book_row.first
        self._date, self._dewey = self._first("year", "date"), _with_leading_zeros(self._first("dewey"))
        self._language = vocabulary.languages.get(re.split("[,;]", self._first("language").casefold())[0], "")
        self._call_number, self._scheme = self._choose_call_number(dewey_majority)
        self.id = self._first("001")
        # Withdrawn copies are numbered with the rest, so that copy 2 stays copy 2 when copy 1 has gone.
        copies = copies_of(book_rows)
        self.copies = [copy for copy in copies if not copy.book_row.is_gone]
        self._withdrawn_copies = [copy for copy in copies if copy.book_row.is_gone]

    @property
    def warnings(self) -> list[tuple[str, str]]:
        """The kind and text of each warning about the book. Call `fields` first, since it adds warnings."""
        return list(
            dict.fromkeys(
                each for book_row in (*self._book_rows, self._book_row) for each in book_row.warnings
            )
        )

    def fields(self) -> list[Field]:
        """Return the book's data fields in tag order, with their punctuation."""
        fields = [
            *self._number_fields(),
            *self._name_fields(),
            *self._descriptive_fields(),
            *self._note_and_subject_fields(),
            *self._fields_from_tagged_columns(),
            *self._copy_fields(),
        ]
        has_heading = any(tag[0] == "1" for tag, _, _ in fields)
        finished = []
        for tag, indicators, subfields in sorted(fields, key=lambda field: field[0]):
            if tag == "245":
                indicators = f"{int(has_heading)}{self._nonfiling_count(subfields)}"
            finished.append((tag, indicators, punctuated(tag, subfields)))
        return finished

    def fixed_data(self) -> str:
        """Return the book's 008 field, with its year and language."""
        year = YEAR.search(self._date)
        dates = f"s{year[0]}    " if year else "nuuuuuuuu"
        return f"{'':6}{dates}xx {'':17}{self._language:3} d"

    def _number_fields(self) -> Iterator[Field]:
        """Yield the fields for standard numbers and class numbers: 010, 020, 022, 050 and 082."""
        isbns = [number for cell in self._all("isbn", "020$a") for number in cell.split("\n")]
        yield from (("020", "  ", [("a", number)]) for number in dict.fromkeys(isbns))
        for meaning, tag in ("lccn", "010"), ("issn", "022"), ("lc-class", "050"):
            yield from optional_field(tag, a=self._first(meaning))
        yield from optional_field("082", a=self._dewey)

    def _choose_call_number(self, dewey_majority: int) -> tuple[str, str]:
        """Return the call number, and 852's first indicator: "0" for LC, "1" for Dewey, or else a blank.

        A prefix or Cutter number that has a column of its own is not included. If the list seems to use
        Dewey, "20.5" becomes "020.5" with a warning.
        """
        for column, text in self._book_row.cells_for("call-number", "dewey", "class", "lc-class")[:1]:
            text = " ".join(text.split())
            if column.meaning in ("dewey", "lc-class"):
                return (self._dewey, "1") if column.meaning == "dewey" else (text, "0")
            # A short number has lost its leading zeros if the rest of the list is Dewey. A decimal point
            # counts as one more vote for Dewey.
            votes = dewey_majority + 1 if "." in text else dewey_majority
            if re.fullmatch(r"[0-9]{1,2}(?:\.[0-9]+)?", text) and votes >= 0:
                typed, text = text, _with_leading_zeros(text)
                self._book_row.warn("cell-read-as", column, typed, f"was read as the Dewey number {text}")
            if len(self._book_rows) > 1:
                text = COPY_SUFFIX.sub("", text)
            return text, "1" if column.meaning == "class" and re.match(r"[0-9]{3}\b", text) else " "
        return "", " "

    def _name_fields(self) -> Iterator[Field]:
        """Yield a 100 or 110 for the first name, and a 700 or 710 for each other name.

        The first name also gets a 700 or 710 if it has a role such as editor, or if a column headed by a 1XX
        tag supplies the main entry.
        """
        book_row = self._book_row
        authors = (
            book_row.cells_for("inverted-author")
            or book_row.cells_for("author")
            or list(self._names_from_parts())
        )
        names = [name for cell in authors for name in self._names_in(*cell, is_first=cell is authors[0])]
        names += [NameHeading(True, "2", [("a", cell)]) for cell in self._all("corporate-author")]
        for cell in book_row.cells_for("other-authors", "editor", "illustrator", "translator"):
            names += self._names_in(*cell)
        has_heading = any(column.meaning[0] == "1" for column, _ in book_row.cells_for())
        seen: set[tuple[tuple[str, str], ...]] = set()
        for name in names:
            if tuple(name.subfields) not in seen:
                is_main = not (seen or name.role or has_heading)
                seen.add(tuple(name.subfields))
                main_tag, added_tag = ("110", "710") if name.is_body else ("100", "700")
                relator = [("e", name.role)] if name.role else []
                yield main_tag if is_main else added_tag, f"{name.indicator} ", name.subfields + relator

    def _names_from_parts(self) -> Iterator[tuple[Column, str]]:
        """Yield "Surname, Forenames" for each author whose name is spread over several columns.

        The first surname column goes with the first forename column, and so on.
        """
        columns = self._book_row.columns
        parts = ([n for n, column in columns.items() if column.meaning == part] for part in NAME_PARTS)
        for numbers in zip_longest(*parts, fillvalue=-1):
            surname, *given = (" ".join(self._book_row.cells.get(n, "").split()) for n in numbers)
            if "," in surname:
                yield columns[numbers[0]], self._completed_name(surname, " ".join(given))
            elif surname or any(given):
                text = f"{surname}, {' '.join(given)}".strip().lstrip(", ")
                yield columns[next(n for n in numbers if n >= 0)], text

    def _completed_name(self, surname: str, forenames: str) -> str:
        """Add the forenames to a surname cell that has a comma, unless the cell has them already.

        "Moor, Jr." and "Tom" give "Moor, Tom, Jr.", but "Moor, Ann" and "Ann" give "Moor, Ann".
        """
        present = {lookup_form(word) for word in surname.replace(",", " ").split()}
        missing = " ".join(word for word in forenames.split() if lookup_form(word) not in present)
        if not missing:
            return surname
        before_comma, _, after_comma = surname.partition(",")
        if after_comma.split() and is_addition(after_comma.split(), before_comma.split(), self._words):
            return f"{before_comma}, {missing},{after_comma}"
        return f"{surname} {missing}"

    def _names_in(self, column: Column, cell: str, is_first: bool = False) -> list[NameHeading]:
        """Return the name headings in one cell, and warn if the cell could be read in another way.

        `is_first` is true for the first author's cell. The letters in the call number can then show where the
        surname begins.
        """
        role = column.meaning if column.meaning in ("editor", "illustrator", "translator") else ""
        shelved = _SHELF_LETTERS.fullmatch(f"{self._call_number or '-'} {self._first('cutter')}".strip())
        letters = shelved[1] if shelved and is_first else ""
        text = cell if column.meaning in NAME_PARTS else cell.rstrip(", ")
        names = names_in(text, self._words, role, letters, _COMMA_MEANINGS.get(column.meaning, ""))
        is_publisher = text == self._first("publisher") and not self._words.is_like_a_name(text)
        if is_publisher and names and not names[0].is_body:
            names = [NameHeading(True, "2", [("a", text)], role, is_doubtful=True)]
        if any(name.is_doubtful for name in names):
            read = " and ".join(map(_quoted_name, names[:5]))
            advice = 'if that is wrong, type each name as "Surname, Forenames;"'
            self._book_row.warn("name-read-as", column, cell, f"was read as {read}; {advice}")
        return names

    def _descriptive_fields(self) -> Iterator[Field]:
        """Yield the title, edition, imprint, extent and series: 245, 250, 260, 300 and 490."""
        title, series, number = self._first("title"), self._first("series"), self._first("series-number")
        if series and not number:
            number = self._first("volume")
        if not series and (found := _SERIES_IN_TITLE.search(title)):
            title, series, number = title[: found.start()], found[1], found[2]
        title, _, subtitle = title.removeprefix(": ").partition(": ")
        if found := re.fullmatch("(.+), (The|An?)", title):
            title = f"{found[2]} {found[1]}"
        if title:
            subtitle = " : ".join(filter(None, [subtitle, self._first("subtitle")]))
            yield from optional_field("245", a=title.strip(), b=subtitle, c=self._first("responsibility"))
        yield from optional_field("250", a=_edition_statement(self._first("edition")))
        imprint = _PUBLICATION.match(self._first("publication"))
        place, publisher = imprint.groups("") if imprint else ("", "")
        place, publisher = self._first("place") or place.strip(), self._first("publisher") or publisher
        yield from optional_field("260", a=place, b=publisher, c=self._date)
        pages = re.sub(r"(?i)^((?:[ivxl]+, )?[0-9]+) ?(?:pp?\.?|pages)?$", r"\1 p.", self._first("pages"))
        yield from optional_field("300", a="" if pages == "0 p." else pages)
        if series:
            yield from optional_field("490", a=series, v=number)

    def _nonfiling_count(self, subfields: Subfields) -> int:
        """Return how many characters to skip when filing the title, such as 4 for "The tides"."""
        start = self._first("sort-character")  # LibraryThing's column, which counts from 1
        if re.fullmatch("[2-9]", start):
            return int(start) - 1
        return nonfiling_count(subfields[0][1], self._vocabulary.articles, self._language)

    def _note_and_subject_fields(self) -> Iterator[Field]:
        """Yield a 500 for each line of the notes, a 520 for the summary, and a 650 for each subject."""
        for cell in self._all("notes"):
            yield from (field for line in cell.split("\n") for field in optional_field("500", a=line.strip()))
        if not _only_cites_the_book(self._first("summary"), self._first("title")):
            yield from optional_field("520", a=self._first("summary"))
        subjects = [
            subject
            for cell in self._book_row.cells_for("subjects")
            for subject in self._split_subjects(*cell)
        ]
        for subject in filter(None, dict.fromkeys(subjects)):
            first, *levels = re.split(r"\s*(?:--|—| > | – | - )\s*", re.sub(r"^(?:--|—)+\s*", "", subject))
            heading = first[:1].upper() + first[1:]
            yield "650", " 4", [("a", heading), *(("x", level) for level in levels if level)]

    def _split_subjects(self, column: Column, cell: str) -> Iterator[str]:
        """Yield each subject in a cell.

        A semicolon always separates subjects. A comma does so in "Owls, Bats, Mice", but not in "Thorne,
        Hilda" or "Cooking, French".
        """
        if re.search("[;|]", cell):
            yield from map(str.strip, re.split(r"[;|\n]", cell))
            return
        for line in map(str.strip, cell.split("\n")):
            pieces = [piece.strip() for piece in line.split(",") if piece.strip()]
            if len(pieces) < 2 or re.search(r"--|—| > |\(|, ?(?:[0-9]{3}|etc)", line):
                yield line
            elif len(pieces) == 2 and not pieces[1].islower():
                if not self._words.is_forename_or_initials(pieces[1].split()[0]):
                    self._book_row.warn(
                        "cell-read-as", column, line, 'was read as one subject; ";" parts two'
                    )
                yield line
            else:
                cause = f'was read as {len(pieces)} subjects; if it is one, end it with ";"'
                self._book_row.warn("cell-read-as", column, line, cause)
                yield from pieces

    def _fields_from_tagged_columns(self) -> Iterator[Field]:
        """Yield the fields for columns that are headed by a tag and code, such as 650$a and 650$x.

        Columns with the same tag make one field, and a second $a starts another.
        """
        fields: dict[str, list[Subfields]] = {}
        for column, text in self._book_row.cells_for():
            tag, is_tag, code = column.meaning.partition("$")
            if is_tag and column.meaning != "020$a":
                same_tag = fields.setdefault(tag, [[]])
                if code == "a" and any(other == "a" for other, _ in same_tag[-1]):
                    same_tag.append([])
                same_tag[-1].append((code, " ".join(text.split())))
        for tag, same_tag in fields.items():
            for subfields in same_tag:
                yield tag, USUAL_INDICATORS.get(tag, "  "), subfields

    def _other_shelf(self, book_row: BookRow) -> str:
        """Return the call number of a scanned copy if it differs from the first copy's, or else ""."""
        call_number = book_row.first("call-number") if book_row.first("fetched-record") else ""
        return "" if call_number == self._first("call-number") else COPY_SUFFIX.sub("", call_number)

    def _copy_fields(self) -> Iterator[Field]:
        """Yield an 852 for each copy, with its location, call number and barcode.

        A withdrawn copy leaves only its cancelled barcode, in 876 $r, by which the book is still known.
        """
        number, prefix, cutter = self._call_number, self._first("call-prefix"), self._first("cutter")
        if cutter.casefold().lstrip(".") in (word.lstrip(".") for word in number.casefold().split()[1:]):
            cutter = ""
        if not number:
            number, cutter = cutter, ""
        for copy in self.copies:
            yield from optional_field(
                "852",
                f"{self._scheme} ",
                **{"3": volume_of(copy.book_row)},
                b=copy.book_row.first("location"),
                k="" if number.startswith(f"{prefix} ") else prefix,
                h=self._other_shelf(copy.book_row) or number,
                i=cutter,
                p=copy.barcode,
                t=copy.number,
                x=copy.accession and f"Accession no. {copy.accession}",
                z=notes_on_copy(copy.book_row, self._book_row),
            )
        for copy in self._withdrawn_copies:
            for cancelled in copy.barcode, copy.accession:
                yield from optional_field("876", r=cancelled)


def _quoted_name(name: NameHeading) -> str:
    """Return a name as a warning quotes it."""
    text = ", ".join(value for _, value in name.subfields)[:60]
    return f'the body "{text}"' if name.is_body else f'"{text}"'


def _only_cites_the_book(summary: str, title: str) -> bool:
    """Is the summary only the title and author, such as LibraryThing's "Reeds by Ann Moor (1998)"?"""
    main_title = title.partition(":")[0]
    if not main_title or not summary.startswith(main_title):
        return False
    rest = summary.removeprefix(title if summary.startswith(title) else main_title)
    return bool(_AFTER_CITED_TITLE.fullmatch(rest))


def _with_leading_zeros(dewey: str) -> str:
    """Restore the zeros that a spreadsheet drops from a Dewey number, so that 20.5 becomes 020.5."""
    found = _SHORT_DEWEY.match(dewey)
    return "0" * (3 - found.end()) + dewey if found else dewey


def _edition_statement(text: str) -> str:
    """Complete a bare edition, so that "2" becomes "2nd ed." and "revised" becomes "revised ed."."""
    if re.fullmatch("[0-9]{1,3}", text):
        text += "th" if text[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(text[-1], "th")
    lacks_word = re.fullmatch(r"(?i)[0-9]+(st|nd|rd|th)|first|second|third|revised|rev\.?|new", text)
    return f"{text} ed." if lacks_word else text
