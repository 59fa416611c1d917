"""The rows of one book, catalogued."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from renderer.articles import nonfiling_count
from renderer.reading.spreadsheets.columns import NAME_PARTS, Column, Vocabulary
from renderer.reading.spreadsheets.copies import COPY_MARK, as_one, copies_of, volume_of
from renderer.reading.spreadsheets.entries import Entry
from renderer.reading.spreadsheets.names import names_in
from renderer.reading.spreadsheets.people import Name, Words, bare, is_addition
from renderer.reading.spreadsheets.values import YEAR

Subfields = list[tuple[str, str]]
Field = tuple[str, str, Subfields]  # tag, indicators, subfields

# The mark before each subfield, and under "" the one that ends the field.
_STOP = {"": "."}
_NAME_MARKS = {"c": ",", "d": ",", "e": ",", **_STOP}
_IMPRINT_MARKS = {"b": " :", "c": ",", **_STOP}
_MARKS = {
    **dict.fromkeys(("100", "110", "600", "700", "710"), _NAME_MARKS),
    "245": {"b": " :", "c": " /", "n": ".", "p": ".", "": "."},
    **dict.fromkeys(("260", "264"), _IMPRINT_MARKS),
    "300": {"b": " :", "c": " ;", "": "."},
    "490": {"v": " ;"},
    **dict.fromkeys(("250", "500", "504", "505", "520", "650", "651"), _STOP),
}
_INDICATORS = {
    **dict.fromkeys(("130", "490", "505", "730", "740"), "0 "),
    **dict.fromkeys(("100", "700"), "1 "),
    **dict.fromkeys(("110", "111", "710", "711"), "2 "),
    **dict.fromkeys(("050", "650", "651", "655"), " 4"),
    **{"082": "04", "246": "3 ", "264": " 1", "600": "14", "610": "24", "830": " 0", "856": "4 "},
}
_SERIES_IN_TITLE = re.compile(r" \(([^()#]+?),? #([0-9.-]+)\)$")  # as Goodreads has it
_PUBLICATION = re.compile(
    r"(?:([^:,(]{1,60}(?:, [^:,(]{1,30})?) ?: )?([^(]*?)[ ,]*(?:\(|c?[0-9]{4}|, Edition|, Paperback"
    r"|, Hardcover|$)"
)
_AFTER_CITED_TITLE = re.compile(r"(?:(?:(?::| \().{1,200})? by [^()]{1,80})?(?: \([^()]{1,40}\))?\.?")
_SHORT_DEWEY = re.compile(r"[0-9]{1,2}(?=$|[. ])")  # a spreadsheet makes 20.5 of 020.5
_SHELF_LETTERS = re.compile(r"(?!(?:B|BIO|92[01]?) ).+ ([^\W\d_]{3,})")  # a biography has its subject's
_COMMAS = {"inverted-author": "invert", "other-authors": "part", "surname": "invert"}


class Book:
    """`dewey_lead` is by how many the list's class numbers of three figures outnumber the shorter ones."""

    def __init__(self, entries: Sequence[Entry], vocabulary: Vocabulary, dewey_lead: int) -> None:
        self._entries, self._vocabulary, self._words = entries, vocabulary, Words(vocabulary)
        self._entry = as_one(entries)
        self._all, self._first = self._entry.all, self._entry.first
        self._date, self._dewey = self._first("year", "date"), _padded(self._first("dewey"))
        self._language = vocabulary.languages.get(re.split("[,;]", self._first("language").casefold())[0], "")
        self._call_number, self._scheme = self._classed(dewey_lead)
        self.id = self._first("001")
        self.copies = copies_of(entries)

    @property
    def warnings(self) -> list[tuple[str, str]]:
        """Each is a kind and a text. Some come of making the `fields`."""
        return list(dict.fromkeys(each for entry in (*self._entries, self._entry) for each in entry.warnings))

    def fields(self) -> list[Field]:
        fields = [
            *self._numbers(),
            *self._names(),
            *self._description(),
            *self._notes(),
            *self._tagged(),
            *self._copies(),
        ]
        has_heading = any(tag[0] == "1" for tag, _, _ in fields)
        finished = []
        for tag, indicators, subfields in sorted(fields, key=lambda field: field[0]):
            if tag == "245":
                indicators = f"{int(has_heading)}{self._nonfiling(subfields)}"
            finished.append((tag, indicators, _punctuated(tag, subfields)))
        return finished

    def fixed_data(self) -> str:
        year = YEAR.search(self._date)
        return f"{'':6}{f's{year[0]}    ' if year else 'nuuuuuuuu'}xx {'':17}{self._language:3} d"

    def _numbers(self) -> Iterator[Field]:
        isbns = [number for cell in self._all("isbn", "020$a") for number in cell.split("\n")]
        yield from (("020", "  ", [("a", number)]) for number in dict.fromkeys(isbns))
        for meaning, tag in ("lccn", "010"), ("issn", "022"), ("lc-class", "050"):
            yield from _field(tag, a=self._first(meaning))
        yield from _field("082", a=self._dewey)

    def _classed(self, dewey_lead: int) -> tuple[str, str]:
        """Return the call number, without a prefix or Cutter from another column, and 852's indicator."""
        for column, text in self._entry.each("call-number", "dewey", "class", "lc-class")[:1]:
            text = " ".join(text.split())
            if column.meaning in ("dewey", "lc-class"):
                return (self._dewey, "1") if column.meaning == "dewey" else (text, "0")
            if re.fullmatch(r"[0-9]{1,2}(?:\.[0-9]+)?", text) and dewey_lead + ("." in text) >= 0:
                typed, text = text, _padded(text)
                self._entry.warn("cell-read-as", column, typed, f"was read as the Dewey number {text}")
            if len(self._entries) > 1:
                text = COPY_MARK.sub("", text)
            return text, "1" if column.meaning == "class" and re.match(r"[0-9]{3}\b", text) else " "
        return "", " "

    def _names(self) -> Iterator[Field]:
        entry = self._entry
        authors = entry.each("inverted-author") or entry.each("author") or list(self._joined_names())
        names = [name for cell in authors for name in self._names_in(*cell, is_first=cell is authors[0])]
        names += [Name(True, "2", [("a", cell)]) for cell in self._all("corporate-author")]
        for cell in entry.each("other-authors", "editor", "illustrator", "translator"):
            names += self._names_in(*cell)
        has_heading = any(column.meaning[0] == "1" for column, _ in entry.each())
        seen: set[tuple[tuple[str, str], ...]] = set()
        for name in names:
            if tuple(name.subfields) not in seen:
                is_main = not (seen or name.role or has_heading)
                seen.add(tuple(name.subfields))
                tag = f"{1 if is_main else 7}{int(name.is_body)}0"
                yield tag, f"{name.indicator} ", name.subfields + [("e", name.role)] * bool(name.role)

    def _joined_names(self) -> Iterator[tuple[Column, str]]:
        """The first column of surnames goes with the first of forenames, and so on."""
        columns = self._entry.columns
        parts = ([n for n, column in columns.items() if column.meaning == part] for part in NAME_PARTS)
        for numbers in zip_longest(*parts, fillvalue=-1):
            surname, *given = (" ".join(self._entry.cells.get(n, "").split()) for n in numbers)
            if "," in surname:
                yield columns[numbers[0]], self._completed_name(surname, " ".join(given))
            elif surname or any(given):
                text = f"{surname}, {' '.join(given)}".strip().lstrip(", ")
                yield columns[next(n for n in numbers if n >= 0)], text

    def _completed_name(self, surname: str, forenames: str) -> str:
        """Add the forenames to a surname cell that has a comma, unless the cell has them already.

        "Moor, Jr." and "Tom" give "Moor, Tom, Jr.", but "Moor, Ann" and "Ann" give "Moor, Ann".
        """
        present = {bare(word) for word in surname.replace(",", " ").split()}
        missing = " ".join(word for word in forenames.split() if bare(word) not in present)
        if not missing:
            return surname
        before_comma, _, after_comma = surname.partition(",")
        if after_comma.split() and is_addition(after_comma.split(), before_comma.split(), self._words):
            return f"{before_comma}, {missing},{after_comma}"
        return f"{surname} {missing}"

    def _names_in(self, column: Column, cell: str, is_first: bool = False) -> list[Name]:
        role = column.meaning if column.meaning in ("editor", "illustrator", "translator") else ""
        shelved = _SHELF_LETTERS.fullmatch(f"{self._call_number or '-'} {self._first('cutter')}".strip())
        letters = shelved[1] if shelved and is_first else ""
        text = cell if column.meaning in NAME_PARTS else cell.rstrip(", ")
        names = names_in(text, self._words, role, letters, _COMMAS.get(column.meaning, ""))
        is_publisher = text == self._first("publisher") and not self._words.is_like_a_name(text)
        if is_publisher and names and not names[0].is_body:
            names = [Name(True, "2", [("a", text)], role, is_doubtful=True)]
        if any(name.is_doubtful for name in names):
            read = " and ".join(
                f'{"the body " * name.is_body}"{", ".join(text for _, text in name.subfields)[:60]}"'
                for name in names[:5]
            )
            advice = 'if that is wrong, type each name as "Surname, Forenames;"'
            self._entry.warn("name-read-as", column, cell, f"was read as {read}; {advice}")
        return names

    def _description(self) -> Iterator[Field]:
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
            yield from _field("245", a=title.strip(), b=subtitle, c=self._first("responsibility"))
        yield from _field("250", a=_edition(self._first("edition")))
        imprint = _PUBLICATION.match(self._first("publication"))
        place, publisher = imprint.groups("") if imprint else ("", "")
        place, publisher = self._first("place") or place.strip(), self._first("publisher") or publisher
        yield from _field("260", a=place, b=publisher, c=self._date)
        pages = re.sub(r"(?i)^((?:[ivxl]+, )?[0-9]+) ?(?:pp?\.?|pages)?$", r"\1 p.", self._first("pages"))
        yield from _field("300", a="" if pages == "0 p." else pages)
        if series:
            yield from _field("490", a=series, v=number)

    def _nonfiling(self, subfields: Subfields) -> int:
        start = self._first("sort-character")  # LibraryThing's, counted from 1
        if re.fullmatch("[2-9]", start):
            return int(start) - 1
        return nonfiling_count(subfields[0][1], self._vocabulary.articles, self._language)

    def _notes(self) -> Iterator[Field]:
        for cell in self._all("notes"):
            yield from (field for line in cell.split("\n") for field in _field("500", a=line.strip()))
        if not _only_cites_the_book(self._first("summary"), self._first("title")):
            yield from _field("520", a=self._first("summary"))
        subjects = [subject for cell in self._entry.each("subjects") for subject in self._subjects(*cell)]
        for subject in filter(None, dict.fromkeys(subjects)):
            first, *levels = re.split(r"\s*(?:--|—| > | – | - )\s*", re.sub(r"^(?:--|—)+\s*", "", subject))
            heading = first[:1].upper() + first[1:]
            yield "650", " 4", [("a", heading), *(("x", level) for level in levels if level)]

    def _subjects(self, column: Column, cell: str) -> Iterator[str]:
        """A comma parts subjects in "Owls, Bats, Mice", but not in "Thorne, Hilda" or "Cooking, French"."""
        if re.search("[;|]", cell):
            yield from map(str.strip, re.split(r"[;|\n]", cell))
            return
        for line in map(str.strip, cell.split("\n")):
            pieces = [piece.strip() for piece in line.split(",") if piece.strip()]
            if len(pieces) < 2 or re.search(r"--|—| > |\(|, ?(?:[0-9]{3}|etc)", line):
                yield line
            elif len(pieces) == 2 and not pieces[1].islower():
                if not self._words.is_given(pieces[1].split()[0]):
                    self._entry.warn("cell-read-as", column, line, 'was read as one subject; ";" parts two')
                yield line
            else:
                cause = f'was read as {len(pieces)} subjects; if it is one, end it with ";"'
                self._entry.warn("cell-read-as", column, line, cause)
                yield from pieces

    def _tagged(self) -> Iterator[Field]:
        """Columns with one tag make one field, until its first code comes again."""
        fields: dict[str, list[Subfields]] = {}
        for column, text in self._entry.each():
            tag, is_tag, code = column.meaning.partition("$")
            if is_tag and column.meaning != "020$a":
                own = fields.setdefault(tag, [[]])
                if code == "a" and any(other == "a" for other, _ in own[-1]):
                    own.append([])
                own[-1].append((code, " ".join(text.split())))
        yield from ((tag, _INDICATORS.get(tag, "  "), each) for tag, own in fields.items() for each in own)

    def _copies(self) -> Iterator[Field]:
        number, prefix, cutter = self._call_number, self._first("call-prefix"), self._first("cutter")
        if cutter.casefold().lstrip(".") in (word.lstrip(".") for word in number.casefold().split()[1:]):
            cutter = ""
        if not number:
            number, cutter = cutter, ""
        for copy in self.copies:
            yield from _field(
                "852",
                f"{self._scheme} ",
                **{"3": volume_of(copy.entry)},
                b=copy.entry.first("location"),
                k="" if number.startswith(f"{prefix} ") else prefix,
                h=number,
                i=cutter,
                p=copy.barcode,
                t=copy.number,
                x=copy.accession and f"Accession no. {copy.accession}",
            )


def _only_cites_the_book(summary: str, title: str) -> bool:
    """Is the summary only the title and author, such as LibraryThing's "Reeds by Ann Moor (1998)"?"""
    main_title = title.partition(":")[0]
    if not main_title or not summary.startswith(main_title):
        return False
    rest = summary.removeprefix(title if summary.startswith(title) else main_title)
    return bool(_AFTER_CITED_TITLE.fullmatch(rest))


def _padded(dewey: str) -> str:
    return dewey.zfill(len(dewey) + 3 - found.end()) if (found := _SHORT_DEWEY.match(dewey)) else dewey


def _field(tag: str, indicators: str = "", **values: str) -> list[Field]:
    subfields = [(code, value) for code, value in values.items() if value]
    return [(tag, indicators or _INDICATORS.get(tag, "  "), subfields)] if subfields else []


def _edition(text: str) -> str:
    if re.fullmatch("[0-9]{1,3}", text):
        text += "th" if text[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(text[-1], "th")
    lacks_word = re.fullmatch(r"(?i)[0-9]+(st|nd|rd|th)|first|second|third|revised|rev\.?|new", text)
    return f"{text} ed." if lacks_word else text


def _punctuated(tag: str, subfields: Subfields) -> Subfields:
    marks = _MARKS.get(tag, {})
    result = []
    for (code, value), (following, _) in zip(subfields, [*subfields[1:], ("", "")], strict=True):
        mark = marks.get(following, "")
        closing = (".", "?", "!", "-", ")", "]", '."') if mark == "." else (mark.strip(), "-")
        result.append((code, value if value.endswith(closing) else value + mark))
    return result
