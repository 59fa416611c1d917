"""A list of books as a spreadsheet."""

import csv
import datetime
import io

import openpyxl
import pytest
from odf import opendocument, table, text
from reading.writers import kinds
from support import own_profile, run, said, shipped

import renderer


def read(data):
    messages = []
    return list(renderer.read(data, report=messages.append)), messages


def as_text(rows, separator=",", encoding="utf-8"):
    csv.writer(data := io.StringIO(), delimiter=separator).writerows(rows)
    return data.getvalue().encode(encoding)


def as_xlsx(rows):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me first"])
    for sheet in workbook.create_sheet("Books"), workbook.create_sheet("Loans"):
        for row in rows:
            sheet.append(row)
    workbook.save(data := io.BytesIO())
    return data.getvalue()


def as_ods(rows):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Books")
    document.spreadsheet.addElement(sheet)
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for value in cells or [""]:
            row.addElement(cell := table.TableCell(valuetype="string"))
            for line in str(value).split("\n"):
                cell.addElement(text.P(text=line))
    document.write(data := io.BytesIO())
    return data.getvalue()


ROWS = [
    ["Our books"],
    [],
    ["TITLE", "author(s)", "Year", "ISBN", "Notes", "Lent to", "Call No."],
    ['The "marées": a study', "Anaïs Moor", 1998, 140439129, "Worn.\nSigned", "Tom", "551 MOO"],
    [],
    ["Reeds", "", datetime.date(2001, 5, 1), 9780140439120, "", "", ""],
]


@pytest.mark.parametrize(
    "data",
    [
        *(
            as_text(ROWS, separator, encoding)
            for separator in ",;\t|"
            for encoding in ("utf-8-sig", "cp1252", "utf-16")
        ),
        as_xlsx(ROWS),
        as_ods(ROWS),
    ],
    ids=range(14),
)
def test_every_form_gives_the_same_cards(data):
    records, messages = read(data)
    assert [said(shipped().describe(each, purpose="cards")) for each in records] == [
        [
            "551 MOO",
            "Moor, Anaïs.",
            'The "marées" : a study.',
            "1998.",
            "Worn.",
            "Signed.",
            "ISBN 0-14-043912-9",
            "I. Title.",
            "551 MOO",
        ],
        ["Reeds.", "2001.", "ISBN 978-0-14-043912-0"],
    ]
    assert [(each["245"].indicators, each.place.line) for each in records] == [
        (("1", "5"), 4),
        (("0", "0"), 6),
    ]
    assert messages[0].text == "these columns are not known, and do not print: Lent to"
    assert {message.severity for message in messages if message.kind != "other-sheet"} == {"notice"}
    assert list(renderer.check(records)) == []


def fields(**cells):
    [record], messages = read(as_text([["title", *cells], [cells.get("Title", "Reeds"), *cells.values()]]))
    assert messages == []
    return [str(field)[1:].replace("\\", "#") for field in record.fields if field.tag not in ("008", "245")]


@pytest.mark.parametrize(
    ("author", "expected"),
    [
        ("Ursula K. Le Guin", ["100  1#$aLe Guin, Ursula K."]),
        ("Ludwig van Beethoven (1770-1827)", ["100  1#$aBeethoven, Ludwig van,$d1770-1827."]),
        ("Martin Luther King, Jr.", ["100  1#$aKing, Martin Luther,$cJr."]),
        ("García Márquez, Gabriel José", ["100  1#$aGarcía Márquez, Gabriel José."]),
        ("Homer", ["100  0#$aHomer."]),
        ("Ann Moor and Tom Hill", ["100  1#$aMoor, Ann.", "700  1#$aHill, Tom."]),
        ("Ann Moor (ed.)", ["700  1#$aMoor, Ann,$eeditor."]),
        ("Fen and Marsh Society", ["110  2#$aFen and Marsh Society."]),
        ("Unknown", []),
    ],
)
def test_names(author, expected):
    assert fields(author=author) == expected


def test_librarything_and_calibre():
    library_thing = {
        "Primary Author": "Moor, Ann",
        "Secondary Author": "Hill, Tom|Lea, Jo",
        "Publication": "Moor Press (1998), Edition: 1, Paperback, 212 pages",
        "Date": "1998",
        "ISBN": "[0140439129]",
        "ISBNs": "0140439129, 9780140439120",
        "Summary": "Reeds by Ann Moor (1998)",
        "Subjects": "Fens > England|Reeds",
    }
    assert fields(**library_thing) == [
        *(
            "020  ##$a0140439129",
            "020  ##$a9780140439120",
            "100  1#$aMoor, Ann.",
            "260  ##$bMoor Press,$c1998.",
        ),
        *("650  #4$aFens$xEngland.", "650  #4$aReeds.", "700  1#$aHill, Tom.", "700  1#$aLea, Jo."),
    ]
    calibre = {
        "authors": "Ann de la Moor & Tom Hill",
        "author_sort": "De la Moor, Ann & Hill, Tom",
        "pubdate": "0101-01-01T00:00:00+00:00",
        "series": "Fen books",
        "series_index": "2.0",
    }
    assert fields(**calibre) == [
        "100  1#$aDe la Moor, Ann.",
        "490  0#$aFen books ;$v2",
        "700  1#$aHill, Tom.",
    ]


def test_each_copy_has_the_call_number():
    assert fields(dewey="20.5", barcode="001; 002", copies="3") == [
        *("082  04$a020.5", "852  1#$h020.5$p001$t1", "852  1#$h020.5$p002$t2", "852  1#$h020.5$t3")
    ]


def test_what_is_wrong_with_a_row_is_named():
    records, messages = read(b'Title,ISBN\nReeds,9.78014E+12\n,0140439129\n"Tides,123\nEbb,,1')
    assert [record.title for record in records] == ["Reeds.", '"Tides.', "Ebb."]
    assert kinds(messages) == ["rounded-number", "no-title", "isbn", "extra-cells"]
    assert messages[0].text.startswith('row 2, column B (ISBN): "9.78014E+12"')


def test_a_library_adds_headings(tmp_path):
    profile = own_profile(tmp_path, '[columns]\nTeitl = "title"\nDonor = "590$a"\nNotes = ""')
    done = run("cards", "--profile", profile, stdin="Teitl,Donor,Notes,Price\nHesg,Gift of the Club,Lent,3")
    assert ("Hesg." in done.stdout, "Gift of the Club" in done.stdout, "Lent" in done.stdout) == (
        True,
        True,
        False,
    )
    assert done.stderr.count("do not print: Notes, Price") == 1


def test_what_is_refused():
    for content, words in (
        (b"510\tCounting tides\tMoor, Ann", "row of headings"),
        (as_xlsx([["a"]]), "row of headings"),
    ):
        with pytest.raises(renderer.InputError, match=words):
            list(renderer.read(content))


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Война и мир", "cp1251"),
        ("红楼梦", "gbk"),
        ("ノルウェイの森", "cp932"),
        ("Ziemia obiecana. Część pierwsza: Wisła", "cp1250"),
    ],
)
def test_another_code_page_gets_a_warning(title, encoding):
    _, messages = read(as_text([["Title", "Year"], [title, "1990"]], encoding=encoding))
    assert "encoding" in kinds(messages)


def test_a_stray_byte_does_not_garble_its_row():
    [book], messages = read("Title,Year\nÉté déjà passé X,1990".encode().replace(b"X", b"\xff"))
    assert (book.title, kinds(messages)) == ("Été déjà passé \ufffd.", ["undecodable"])


def test_what_a_spreadsheet_adds_to_a_list_does_not_print():
    rows = [
        ["Title", "Publisher", "Place", "Year", "Pages"],
        ["Total war", "#REF!", "n/a", "1854.0", "357.0"],
        ["Total", "", "", "", "357"],
    ]
    [book], messages = read(as_text(rows))
    assert [book[tag].value() for tag in ("245", "260", "300")] == ["Total war.", "1854.", "357 p."]
    assert kinds(messages) == ["formula-error", "totals"]
