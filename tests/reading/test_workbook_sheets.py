"""What a workbook hides, merges, leaves uncalculated or keeps on another sheet is never misread in silence."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from reading.test_workbooks import cell, inline, ods, row, xlsx, zipped
from reading.writers import kinds

import renderer
from renderer.api.records import columns_in


def read(data, reader=renderer.read, **options):
    messages = []
    return list(reader(data, report=messages.append, **options)), messages


def titles(books):
    return [book.title for book in books]


def workbook(change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
        change(sheet)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "title"),
    [
        ('t="inlineStr"><v>Old</v><is><t>Reeds</t></is>', "Reeds."),
        ('t="str"><v>Reeds</v><is><t>Reeds</t></is>', "Reeds."),
        ('t="inlineStr"><v>Reeds</v>', "Reeds."),
        ('t="str"><v>Ann_x2019_s _xD842__xDFB7_ _x005F_x0041_</v>', "Ann’s 𠮷 _x0041_."),
    ],
)
def test_a_cell_is_read_once_and_unescaped(content, title):
    assert titles(read(xlsx(f"<row><c {content}</c></row>"))[0]) == [title]


@pytest.mark.parametrize(
    "data",
    [
        xlsx('<row><c t="str"><f>"Kim"</f></c></row>'),
        xlsx('<row><c t="inlineStr"><f>"Kim"</f></c></row>'),
        workbook(Books=[["Title"], ['="Kim"']]),
        ods(row("Title"), row('<table:table-cell table:formula="of:=B2"/>')),
        zipped(
            {
                "xl/workbook.xml": '<workbook><sheet name="B" r:id="a"/><calcPr fullCalcOnLoad="1"/></workbook>',
                "xl/_rels/workbook.xml.rels": '<R><Relationship Id="a" Target="one.xml"/></R>',
                "xl/one.xml": f"<w><row>{inline('A1', 'Title')}</row><row><c><f>B2</f><v>0</v></c></row></w>",
            }
        ),
    ],
    ids=range(5),
)
def test_a_formula_that_was_never_calculated_is_named_as_the_cause(data):
    books, [message] = read(data)
    assert (books, message.is_advice) == ([], True)
    assert "is a formula with no value" in message.text


def test_a_formula_whose_result_is_empty_is_a_blank():
    for data in (
        xlsx(f'<row>{inline("A2", "Reeds")}</row><row><c t="str"><f>""</f><v/></c></row>'),
        ods(row("Title"), row("Reeds"), row(cell("", 'table:formula="of:=B2"'))),
    ):
        books, messages = read(data)
        assert (titles(books), messages) == (["Reeds."], [])


def hide(sheet):
    sheet.column_dimensions.group("B", "C", hidden=True)
    sheet.row_dimensions[3].hidden = True


HIDING = [
    ["Title", "Notes", "Status"],
    ["Reeds", "Given by Tom", ""],
    ["Tides", "", ""],
    ["Owls", "", "Lost"],
]


@pytest.mark.parametrize(
    "data",
    [
        workbook(hide, Books=HIDING),
        ods(
            '<table:table-column/><table:table-column table:visibility="collapse" table:number-columns-repeated="2"/>',
            *(row(*cells) for cells in HIDING[:2]),
            row(*HIDING[2]).replace(">", ' table:visibility="filter">', 1),
            row(*HIDING[3]),
        ),
    ],
    ids=["xlsx", "ods"],
)
def test_a_hidden_column_prints_only_if_given_a_meaning_and_a_hidden_row_is_read(data, tmp_path):
    books, messages = read(data)
    assert (titles(books), books[0].get("500")) == (["Reeds.", "Tides."], None)
    assert [(each.kind, each.text.rpartition(": ")[2]) for each in messages[:2]] == [
        ("hidden-columns", "Notes"),
        ("hidden-rows", "3"),
    ]
    assert columns_in(data)[1][3:] == ("", "", True)
    (profile := tmp_path / "ours.toml").write_text(
        'format = 1\nextends = "default"\n[columns]\nNotes = "notes"'
    )
    books, messages = read(data, renderer.Renderer(profile).read)
    assert books[0]["500"]["a"] == "Given by Tom."
    assert "hidden-columns" not in kinds(messages)


def test_a_banner_is_no_book_but_a_wide_title_is():
    def merge(sheet):
        for cells in "A1:B1", "A2:C2", "A3:B3":
            sheet.merge_cells(cells)

    two, three = (f'table:number-columns-spanned="{count}"' for count in (2, 3))
    for data in (
        workbook(merge, Books=[["Title", None, "Author"], ["FICTION"], ["Reeds"]]),
        ods(row("Title", "", "Author"), row(cell("FICTION", three)), row(cell("Reeds", two))),
    ):
        books, messages = read(data)
        assert (titles(books), kinds(messages)) == (["Reeds."], ["banner"])


def test_a_quoted_cell_may_have_many_lines():
    lines = "\n".join(f'Chapter ""{number}""' for number in range(600))
    books, messages = read(f'Title,Summary\nReeds,"{lines}"\nTides,\n'.encode())
    assert [(book.title, book.place.line) for book in books] == [("Reeds.", 2), ("Tides.", 3)]
    assert 'Chapter "599"' in books[0]["520"]["a"]
    assert not messages


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ('Tides,a\nOwls,b\nEels,12"', "4 lines that look like rows"),
        (("x" * 999 + ",\n") * 110, "does not end"),
    ],
    ids=["swallowed", "endless"],
)
def test_a_doubtful_quoted_cell_gets_a_warning(rest, words):
    _, messages = read(f'Title,Notes\nReeds,"Torn\n{rest}'.encode())
    assert words in messages[0].text


SHEETS = workbook(
    Adult=[["Title"], ["Reeds"]],
    Junior=[["Author", "Title"], ["", "Tides"], ["", "Owls"]],
    Key=[["x"]],
    Blank=[],
)


def test_each_sheet_that_is_not_read_is_reported_with_its_size():
    books, messages = read(SHEETS)
    assert titles(books) == ["Reeds."]
    assert [(each.severity, each.is_advice, each.text.partition(" was")[0]) for each in messages] == [
        ("warning", True, 'the sheet "Junior" (2 rows)'),
        ("notice", True, 'the sheet "Key" (1 row)'),
    ]


def test_a_sheet_is_chosen_by_name_or_all_are_read():
    assert titles(read(SHEETS, sheet="junior")[0]) == ["Tides.", "Owls."]
    assert [str(book.place) for book in read(SHEETS, sheet="all")[0]] == [
        'input, sheet "Adult", row 2',
        'input, sheet "Junior", row 2',
        'input, sheet "Junior", row 3',
    ]
    assert [column.letter for column in columns_in(SHEETS, sheet="all")] == ["A", "Junior!A"]


@pytest.mark.parametrize(
    ("sheet", "words"), [("Teen", 'the sheets are "Adult", "Junior"'), ("Key", "headings")]
)
def test_a_sheet_that_cannot_be_read_is_an_error(sheet, words):
    with pytest.raises(renderer.InputError, match=words):
        list(renderer.read(SHEETS, sheet=sheet))


def test_the_command_reads_the_same_sheets_of_an_earlier_file(tmp_path):
    (tmp_path / "june.xlsx").write_bytes(SHEETS)
    (tmp_path / "may.xlsx").write_bytes(workbook(Adult=[["Title"], ["Reeds"]], Junior=[["Title"], ["Tides"]]))
    command = [
        sys.executable,
        "-m",
        "renderer",
        "cards",
        "june.xlsx",
        "--except",
        "may.xlsx",
        "--sheet",
        "all",
    ]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert [title in printed for title in ("Reeds", "Tides", "Owls")] == [False, False, True]


@pytest.mark.parametrize("separator", "/\\")
def test_the_workbook_is_found_through_the_relationships(separator):
    archive = zipfile.ZipFile(io.BytesIO(workbook(Books=[["Title"], ["Reeds"]])))

    def moved(text):
        return text.replace("xl/", "book/").replace("workbook.xml", "main.xml")

    parts = {
        moved(name).replace("/", separator): moved(archive.read(name).decode()) for name in archive.namelist()
    }
    assert titles(read(zipped(parts))[0]) == ["Reeds."]


@pytest.mark.parametrize(
    "data",
    [
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
        zipped({"Index/Document.iwa": "x", "preview.jpg": "x"}),
        zipped({"[Content_Types].xml": "<Types/>", "xl/workbook.bin": "x"}),
        b'<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
    ],
    ids=["xls", "numbers", "xlsb", "xml"],
)
def test_another_kind_of_workbook_is_told_how_to_become_xlsx(data):
    with pytest.raises(renderer.InputError, match=r"choose File > .* as XLSX"):
        list(renderer.read(data))
