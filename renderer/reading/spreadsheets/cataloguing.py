"""Makes the MARC fields for one book from its rows in a spreadsheet."""

import re
from collections.abc import Iterator, Sequence

from renderer.articles import nonfiling_count
from renderer.reading.leader import DEFAULT_LEADER
from renderer.reading.spreadsheets.book_row import ISSN, BookRow
from renderer.reading.spreadsheets.columns import Column, Vocabulary
from renderer.reading.spreadsheets.credits import Credits
from renderer.reading.spreadsheets.fields import (
    USUAL_INDICATORS,
    Field,
    Subfields,
    edition_statement,
    extent_field,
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
from renderer.reading.spreadsheets.host import take_host
from renderer.reading.spreadsheets.name_words import NameWords
from renderer.reading.spreadsheets.values import YEAR

_SERIES_IN_TITLE = re.compile(r" \(([^()#]+?),? #([0-9.-]+)\)$")  # Goodreads: "Reeds (Fen books, #2)"
# The place and publisher in a cell such as LibraryThing's "Leeds : Moor Press (1998), Paperback".
_PUBLICATION = re.compile(
    r"(?:([^:,(]{1,60}(?:, [^:,(]{1,30})?) ?: )?([^(]*?)[ ,]*(?:\(|c?[0-9]{4}|, Edition|, Paperback"
    r"|, Hardcover|$)"
)
_AFTER_CITED_TITLE = re.compile(r"(?:(?:(?::| \().{1,200})? by [^()]{1,80})?(?: \([^()]{1,40}\))?\.?")
_SHORT_DEWEY = re.compile(r"[0-9]{1,2}(?=$|[. ])")  # a spreadsheet makes 20.5 of 020.5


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
        language = re.split("[,;]", self._first("language").casefold())[0]
        without_region = re.sub("[-_][a-z]{2}$", "", language)  # as in "pt-BR"
        self._language = vocabulary.languages.get(language) or vocabulary.languages.get(without_region, "")
        self._host_fields = take_host(self._book_row)
        # Leader/07 is "a" for a part of a larger work.
        self.leader = DEFAULT_LEADER.replace("nam", "naa") if self._host_fields else DEFAULT_LEADER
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
            *Credits(self._book_row, self._words, self._call_number).fields(),
            *self._descriptive_fields(),
            *self._note_and_subject_fields(),
            *self._host_fields,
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
        for number in dict.fromkeys(isbns):
            yield from optional_field("022" if ISSN.fullmatch(number) else "020", a=number)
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
        yield from optional_field("250", a=edition_statement(self._first("edition")))
        imprint = _PUBLICATION.match(self._first("publication"))
        place, publisher = imprint.groups("") if imprint else ("", "")
        place, publisher = self._first("place") or place.strip(), self._first("publisher") or publisher
        yield from optional_field("260", a=place, b=publisher, c=self._first("year", "date"))
        yield from extent_field(self._first("pages", "extent"))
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
                        "cell-read-as",
                        column,
                        line,
                        "was read as one subject; if it is more, put semicolons between them",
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
