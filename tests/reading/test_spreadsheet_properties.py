"""Whatever is typed in a spreadsheet, each book is read, and no word is dropped without a message."""

import csv
import io
from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from reading.generated import lost_words, pieced_together, read, text_in, warns
from reading.test_workbooks import cell, ods, row, zipped

from renderer.api.records import columns_in

PUNCTUATION = [*",,,.;:()[]/&|-'\"?…，", "\n", "\xa0", "\u0301", "--", " - "]
NAME_WORDS = """Ann Tom Peter Moor T. T.K. TK J.-P. X II V Dr. Sir Sister St. King Pope Jr. PhD MA van de la y of
and with by for The the ed. (eds.) Editor: illustrated translator Church Society Co et al. others unknown
1950 1900-1980 b. 李 ß"""
VALUE_WORDS = """0 1 2 12 020.5 551,46 1999 2004-03-01 31/12/99 99999 1,234 1.000 9781900000116 9.78E+12 ² ٣ x
c.2 p. Mar ditto n/a #N/A #1) = The A ISBN eng"""
NAME_HEADINGS = ["Author", "Other authors", "Editor", "Author l-f", "Surname", "Forename", "Corporate author"]
TEXT_HEADINGS = ["Subtitle", "Publisher", "Place", "Edition", "Series", "Subjects", "Notes", "Summary"]
TEXT_HEADINGS += ["Pages", "Call number", "Cutter", "Location", "Barcode", "Accession no", "500$a", "650$x"]
OTHER_HEADINGS = ["Year", "Date", "ISBN", "Copies", "Copy number", "Volume", "Series number", "Dewey", "=001"]
OTHER_HEADINGS += ["Class", "Language", "Publication", "Middle name", "Sort character", "245$b", "Unheard of"]

names = pieced_together(PUNCTUATION + NAME_WORDS.split())
values = pieced_together(PUNCTUATION + VALUE_WORDS.split(), 4)


def as_text(rows, separator=","):
    csv.writer(data := io.StringIO(), delimiter=separator).writerows(rows)
    return data.getvalue().encode()


def workbook(rows, format_code=""):
    """Return an XLSX file with these rows of XML. A cell of style 0 has the format."""
    styles = (
        f'<numFmt numFmtId="164" formatCode={quoteattr(format_code)}/><cellXfs><xf numFmtId="164"/></cellXfs>'
    )
    sheet = "".join(f"<row>{''.join(cells)}</row>" for cells in rows)
    return zipped(
        {
            "xl/workbook.xml": '<workbook><sheet name="Books" r:id="a"/></workbook>',
            "xl/_rels/workbook.xml.rels": '<all><Relationship Id="a" Target="/xl/one.xml"/></all>',
            "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
            "xl/one.xml": f"<worksheet><sheetData>{sheet}</sheetData></worksheet>",
        }
    )


def text_cell(text):
    return f'<c t="inlineStr"><is><t>{escape(text)}</t></is></c>'


def as_xlsx(rows):
    return workbook(map(text_cell, cells) for cells in rows)


def as_ods(rows):
    return ods(*(row(*map(escape, cells)) for cells in rows))


WRITERS = {
    "csv": as_text,
    "semicolons": lambda rows: as_text(rows, ";"),
    "tsv": lambda rows: as_text(rows, "\t"),
    "xlsx": as_xlsx,
    "ods": as_ods,
}


@st.composite
def book_lists(draw):
    """Return headings and rows, where each row has a different title."""
    choices = st.sampled_from(NAME_HEADINGS + TEXT_HEADINGS + OTHER_HEADINGS)
    headings = draw(st.lists(choices, min_size=1, max_size=5, unique=True))
    cells = st.tuples(*(names if heading in NAME_HEADINGS else values for heading in headings))
    rows = draw(st.lists(cells, min_size=1, max_size=3))
    return [["Title", *headings], *([f"Book {number}", *each] for number, each in enumerate(rows))]


@pytest.mark.parametrize("format", WRITERS)
@given(book_lists())
def test_each_row_with_a_title_is_a_book(format, rows):
    data = WRITERS[format](rows)
    books, _ = read(data)
    assert [book["245"]["a"][:6] for book in books] == [cells[0] for cells in rows[1:]]
    assert [column.heading for column in columns_in(data)] == rows[0]


@given(st.sampled_from(NAME_HEADINGS[:5]), names)
@example("Author", "Ann Moor; (Zorbel Quenby)")
def test_no_word_of_a_name_is_dropped(heading, text):
    [book], _ = read(as_text([["Title", heading], ["Tides", text]]))
    assert not lost_words(text, text_in(book))


@given(names, names, names)
@example("Moor, Jr.", "Zorbel", "")
def test_no_word_of_a_name_in_three_columns_is_dropped(surname, forename, middle):
    rows = [["Title", "Surname", "Forename", "Middle name"], ["Tides", surname, forename, middle]]
    [book], _ = read(as_text(rows))
    assert not lost_words(f"{surname} {forename} {middle}", text_in(book))


@given(st.sampled_from(TEXT_HEADINGS), values, values)
@example("Subtitle", ": Zorbel", "")
@example("Summary", "Zorbel", "Zorbel meets Quenby.")
def test_no_word_of_a_title_or_other_text_is_dropped_in_silence(heading, title, text):
    books, messages = read(as_text([["Title", heading], [title, text], ["Tides", ""]]))
    assert warns(messages) or not lost_words(f"{title} {text}", " ".join(map(text_in, books)))


@given(st.sampled_from(["Copies", "Barcode", "Accession no", "Volume", "Call number", "Notes"]), st.data())
def test_rows_with_one_title_are_books_or_copies(heading, data):
    cells = data.draw(st.lists(st.tuples(values, values), min_size=2, max_size=4))
    books, messages = read(as_text([["Title", "Copies", heading], *(["Tides", *each] for each in cells)]))
    assert len(books) + sum(message.kind == "another-copy" for message in messages) == len(cells)


@given(st.lists(pieced_together([*',,;\t|""', '""', "\0", "\x1a", "12"]), max_size=5))
def test_stray_quotation_marks_and_separators_cost_no_word_in_silence(lines):
    text = "".join(f"Book {number}{line}\n" for number, line in enumerate(lines))
    books, messages = read(f"Title,Notes\nTides,\n{text}".encode())
    assert warns(messages) or not lost_words(text, " ".join(map(text_in, books)))


@pytest.mark.parametrize(
    ("cells", "tag", "subfields"),
    [
        ({"Surname": "Moor, Jr.", "Forename": "Tom"}, "100", ["Moor, Tom,", "Jr."]),
        ({"Surname": "Moor, Ann", "Forename": "Ann"}, "100", ["Moor, Ann."]),
        ({"Surname": "Moor, Ann", "Forename": "Ann Louise"}, "100", ["Moor, Ann Louise."]),
        ({"Author": "(Ann Moor)"}, "100", ["Moor, Ann."]),
        ({"Summary": "Tides are caused by the moon."}, "520", ["Tides are caused by the moon."]),
        ({"Summary": "Tides: a guide by Ann Moor (1998)"}, "520", []),
        ({"Subjects": "-- Owls -- Food"}, "650", ["Owls", "Food."]),
    ],
)
def test_where_the_words_of_an_unusual_cell_go(cells, tag, subfields):
    [book], _ = read(as_text([["Title", *cells], ["Tides", *cells.values()]]))
    assert [value for field in book.get_fields(tag) for _, value in field.subfields] == subfields


numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-10, 3_000_000)
NUMBER_HEADINGS = ["Year", "Date", "Barcode", "Dewey", "Copies", "Pages", "ISBN", "Notes"]
FORMAT_PIECES = [*'0#?.,%/;@*_\\"[]-: ', "00", "E+00", "yyyy", "mmm", "d", "h", "ss", "[h]", "[<=9]", "[Red]"]
FORMAT_PIECES += ["[$-409]", "AM/PM", "General"]


@given(st.sampled_from(NUMBER_HEADINGS), numbers, st.lists(st.sampled_from(FORMAT_PIECES), max_size=6))
def test_a_number_in_any_of_excels_formats_costs_no_book(heading, number, pieces):
    rows = [map(text_cell, ["Title", heading]), [text_cell("Tides"), f"<c><v>{number}</v></c>"]]
    books, _ = read(workbook(rows, "".join(pieces)))
    assert [book.title for book in books] == ["Tides."]


typed_values = numbers.map('office:value="{}"'.format) | st.builds(
    'office:date-value="{:04}-{:02}-{:02}"'.format,
    st.integers(0, 9999),
    st.integers(0, 12),
    st.integers(0, 31),
)


@given(st.sampled_from(NUMBER_HEADINGS), typed_values, values)
@example("Year", 'office:date-value="0000-00-00"', "")
def test_a_number_or_date_in_ods_costs_no_book(heading, attribute, text):
    books, _ = read(ods(row("Title", heading), row("Tides", cell(escape(text), attribute))))
    assert [book.title for book in books] == ["Tides."]
