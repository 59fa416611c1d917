"""One row of a spreadsheet, catalogued as a book."""

import re
from collections.abc import Iterator, Sequence

from stdnum import isbn

from renderer.articles import nonfiling_count
from renderer.reading.builder import quoted
from renderer.reading.spreadsheets.columns import Column, Vocabulary
from renderer.reading.spreadsheets.names import Name, names_in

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
_INDICATORS = dict.fromkeys(("100", "700"), "1 ") | dict.fromkeys(("110", "111", "710", "711"), "2 ")
_INDICATORS |= {
    "050": " 4",
    "082": "04",
    "246": "3 ",
    "264": " 1",
    "490": "0 ",
    "505": "0 ",
    "600": "14",
    "610": "24",
}
_INDICATORS |= {
    "650": " 4",
    "651": " 4",
    "655": " 4",
    "130": "0 ",
    "730": "0 ",
    "740": "0 ",
    "830": " 0",
    "856": "4 ",
}
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]+")
_FORMULA_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|##+)")
_NO_VALUE = {"n/a", "N/A", "NaN", "nan", "NULL", "-", "–"}
_WHOLE_NUMBERS = {"year", "pages", "copies", "edition", "series-number", "isbn", "barcode"}
# Another code page, read as Windows-1252: a word of accents alone, or a sign in a word.
_GARBLED = re.compile(r"[\xa1-\xff]{4,}|(?:ƒ.){2,}|[a-zó][£¥³¹±¶¾¿][a-zóê]")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_SERIES_IN_TITLE = re.compile(r" \(([^()#]+?),? #([0-9.-]+)\)$")  # as Goodreads has it
_PUBLICATION = re.compile(
    r"(?:([^:,(]{1,60}(?:, [^:,(]{1,30})?) ?: )?([^(]*?)[ ,]*(?:\(|c?[0-9]{4}|, Edition|, Paperback"
    r"|, Hardcover|$)"
)
_MOST_COPIES = 999


class Book:
    """`warnings` are each a kind and a text."""

    def __init__(
        self, number: int, columns: Sequence[Column], cells: Sequence[str], vocabulary: Vocabulary
    ) -> None:
        self._number = number
        self._vocabulary = vocabulary
        self.warnings: list[tuple[str, str]] = []
        self._cells: list[tuple[Column, str]] = []
        for column, cell in zip(columns, cells, strict=False):
            text = re.sub(r'^="(.*)"$', r"\1", cell.strip()).strip()  # a formula that keeps a number as text
            if column.meaning and _ROUNDED.fullmatch(text):
                self._warn(
                    "rounded-number",
                    column,
                    text,
                    "is a number that the spreadsheet has rounded; format the column as text, and "
                    "type it again",
                )
            elif column.meaning and _FORMULA_ERROR.fullmatch(text):
                self._warn("formula-error", column, text, "is the spreadsheet's own error, and was left out")
            elif column.meaning and text and (text not in _NO_VALUE or column.meaning == "title"):
                if _GARBLED.search(text):
                    advice = "save the file as CSV UTF-8, or name its encoding with --encoding"
                    self._warn("encoding", column, text, f"looks garbled; {advice}")
                if column.meaning in _WHOLE_NUMBERS:
                    text = re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)
                self._cells.append((column, text))
        self.id = self._first("001")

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
        fields.sort(key=lambda field: field[0])
        return [
            (
                tag,
                f"{int(has_heading)}{self._nonfiling(subfields)}" if tag == "245" else indicators,
                _punctuated(tag, subfields),
            )
            for tag, indicators, subfields in fields
        ]

    def fixed_data(self) -> str:
        year = _YEAR.search(self._date())
        return f"{'':6}{f's{year[0]}    ' if year else 'nuuuuuuuu'}xx {'':17}{self._language():3} d"

    def _all(self, *meanings: str) -> list[str]:
        return [text for meaning in meanings for column, text in self._cells if column.meaning == meaning]

    def _first(self, *meanings: str) -> str:
        return " ".join(next(iter(self._all(*meanings)), "").split())

    def _warn(self, kind: str, column: Column, text: str, cause: str) -> None:
        self.warnings.append(
            (
                kind,
                f"row {self._number}, column {column.letter} ({column.heading[:40]}): {quoted(text)} {cause}",
            )
        )

    def _language(self) -> str:
        return self._vocabulary.languages.get(re.split("[,;]", self._first("language").casefold())[0], "")

    def _numbers(self) -> Iterator[Field]:
        isbns = [
            number
            for column, text in self._cells
            if column.meaning in ("isbn", "020$a")
            for number in self._isbns(column, text)
        ]
        yield from (("020", "  ", [("a", number)]) for number in dict.fromkeys(isbns))
        for meaning, tag in ("lccn", "010"), ("issn", "022"), ("lc-class", "050"):
            yield from _field(tag, a=self._first(meaning))
        yield from _field("082", a=self._dewey())

    def _isbns(self, column: Column, cell: str) -> Iterator[str]:
        for text in filter(
            None, (part.strip("[]' ") for part in re.split(r"[;,|\n]|(?<=[0-9X]{10}) (?=[0-9]{9})", cell))
        ):
            found = re.match(r"(?i)(?:ISBN:? *)?([0-9][0-9 -]{5,16}[0-9X])( *\(.*)?$", text)
            number = isbn.compact(found[1]).zfill(10) if found else ""
            if found and isbn.is_valid(number):
                yield number + (found[2] or "")
            elif re.search("[0-9]", text):
                self._warn("isbn", column, text, "is not a valid ISBN, and was left out")

    def _dewey(self) -> str:
        """A spreadsheet makes 20.5 of 020.5."""
        return re.sub(r"^[0-9]{1,2}(?=$|[. ])", lambda found: found[0].zfill(3), self._first("dewey"))

    def _names(self) -> Iterator[Field]:
        words = self._vocabulary.body_words
        authors = self._all("inverted-author") or self._all("author")
        names = [name for cell in authors for name in names_in(cell, words)]
        names += [Name(True, "2", [("a", cell)], "") for cell in self._all("corporate-author")]
        names += [
            name for cell in self._all("other-authors") for name in names_in(cell, words, commas_part=True)
        ]
        for role in "editor", "illustrator", "translator":
            names += [name for cell in self._all(role) for name in names_in(cell, words, role)]
        has_heading = any(column.meaning[0] == "1" for column, _ in self._cells)
        seen: list[Subfields] = []
        for name in names:
            if name.subfields not in seen:
                is_main = not (seen or name.role or has_heading)
                seen.append(name.subfields)
                tag = f"{1 if is_main else 7}{int(name.is_body)}0"
                yield tag, f"{name.indicator} ", name.subfields + [("e", name.role)] * bool(name.role)

    def _description(self) -> Iterator[Field]:
        title, series, number = self._first("title"), self._first("series"), self._first("series-number")
        if not series and (found := _SERIES_IN_TITLE.search(title)):
            title, series, number = title[: found.start()], found[1], found[2]
        title, _, subtitle = title.partition(": ")
        if found := re.fullmatch("(.+), (The|An?)", title):
            title = f"{found[2]} {found[1]}"
        if title:
            subtitle = " : ".join(filter(None, [subtitle, self._first("subtitle")]))
            yield from _field("245", a=title.strip(), b=subtitle, c=self._first("responsibility"))
        yield from _field("250", a=_edition(self._first("edition")))
        imprint = _PUBLICATION.match(self._first("publication"))
        place, publisher = (imprint[1] or "", imprint[2]) if imprint else ("", "")
        yield from _field(
            "260",
            a=self._first("place") or place.strip(),
            b=self._first("publisher") or publisher,
            c=self._date(),
        )
        pages = re.sub(r"(?i)^((?:[ivxl]+, )?[0-9]+) ?(?:pp?\.?|pages)?$", r"\1 p.", self._first("pages"))
        yield from _field("300", a="" if pages == "0 p." else pages)
        if series:
            yield from _field("490", a=series, v=number)

    def _date(self) -> str:
        text = self._first("year")
        if re.search("[0-9]{4}-[0-9]{2}-|[0-9][/.][0-9]{1,2}[/.][0-9]", text):  # of a whole date, the year
            return found[0] if (found := _YEAR.search(text)) else ""
        return text.strip("?") and text

    def _nonfiling(self, subfields: Subfields) -> int:
        start = self._first("sort-character")  # LibraryThing's, counted from 1
        if re.fullmatch("[2-9]", start):
            return int(start) - 1
        return nonfiling_count(subfields[0][1], self._vocabulary.articles, self._language())

    def _notes(self) -> Iterator[Field]:
        for cell in self._all("notes"):
            yield from (field for line in cell.split("\n") for field in _field("500", a=line.strip()))
        # LibraryThing's summary only repeats the title and author.
        if not self._first("summary").startswith(self._first("title").partition(":")[0] or "\n"):
            yield from _field("520", a=self._first("summary"))
        subjects = [subject for cell in self._all("subjects") for subject in re.split(r"\s*[;|\n]\s*", cell)]
        for subject in filter(None, dict.fromkeys(subjects)):
            first, *levels = re.split(r"\s*(?:--|—| > | – )\s*", subject)
            yield (
                "650",
                " 4",
                [("a", first[:1].upper() + first[1:]), *(("x", level) for level in levels if level)],
            )

    def _tagged(self) -> Iterator[Field]:
        """Columns with one tag make one field, until its first code comes again."""
        fields: dict[str, list[Subfields]] = {}
        for column, text in self._cells:
            tag, is_tag, code = column.meaning.partition("$")
            if is_tag and column.meaning != "020$a":
                own = fields.setdefault(tag, [[]])
                if code == "a" and any(other == "a" for other, _ in own[-1]):
                    own.append([])
                own[-1].append((code, " ".join(text.split())))
        yield from ((tag, _INDICATORS.get(tag, "  "), each) for tag, own in fields.items() for each in own)

    def _copies(self) -> Iterator[Field]:
        barcodes = [
            code
            for cell in self._all("barcode")
            for code in re.split(r"\s*[;,|\n]\s*|(?<=\w{6}) (?=\w{6})", cell)
            if code
        ]
        count = 1
        for column, text in (cell for cell in self._cells if cell[0].meaning == "copies"):
            if re.fullmatch("[0-9]{1,9}", text) and int(text) <= _MOST_COPIES:
                count = int(text)
            else:
                self._warn(
                    "copies",
                    column,
                    text,
                    f"is not a number of copies up to {_MOST_COPIES}, so one was assumed",
                )
        own, dewey, place = self._first("call-number"), self._dewey(), self._first("location")
        call_number = own or dewey or self._first("lc-class")
        count = max(count, len(barcodes))
        if call_number or barcodes or place or count > 1:
            for copy in range(count):
                barcode = barcodes[copy] if copy < len(barcodes) else ""
                [(_, _, subfields)] = _field(
                    "852", b=place, h=call_number, p=barcode, t=str(copy + 1) if count > 1 else ""
                )
                yield "852", "  " if own or not call_number else "1 " if dewey else "0 ", subfields


def _field(tag: str, **values: str) -> list[Field]:
    subfields = [(code, value) for code, value in values.items() if value]
    return [(tag, _INDICATORS.get(tag, "  "), subfields)] if subfields else []


def _edition(text: str) -> str:
    if re.fullmatch("[0-9]{1,3}", text):
        text += "th" if text[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(text[-1], "th")
    return (
        f"{text} ed."
        if re.fullmatch("(?i)[0-9]+(st|nd|rd|th)|first|second|third|revised|rev\\.?|new", text)
        else text
    )


def _punctuated(tag: str, subfields: Subfields) -> Subfields:
    marks = _MARKS.get(tag, {})
    result = []
    for (code, value), (following, _) in zip(subfields, [*subfields[1:], ("", "")], strict=True):
        mark = marks.get(following, "")
        is_closed = value.endswith(
            (".", "?", "!", "-", ")", "]", '."') if mark == "." else (mark.strip(), "-")
        )
        result.append((code, value if is_closed else value + mark))
    return result
