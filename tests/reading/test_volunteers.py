"""A spreadsheet's headings, names, cells and rows, as volunteers type them."""

import csv
import datetime
import io

import openpyxl
import pytest
from reading.writers import kinds
from support import own_profile, run

import renderer
from renderer.api.records import columns_in
from renderer.profiles import load_profile


def as_csv(*rows):
    csv.writer(data := io.StringIO()).writerows(rows)
    return data.getvalue().encode()


def as_xlsx(*sheets):
    """A cell is a value, or a value and its format."""
    workbook = openpyxl.Workbook()
    for rows in sheets:
        sheet = workbook.create_sheet()
        for number, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(number, column, value).number_format = code
    workbook.save(data := io.BytesIO())
    return data.getvalue()


def read(data):
    messages = []
    return list(renderer.read(data, report=messages.append)), messages


def shown(record):
    return [f"{field.tag} {str(field)[8:]}" for field in record.fields if field.tag not in ("008", "245")]


def book(cells, write=as_csv):
    """Return a row's fields, and its warnings, all of which must be advice that names the row."""
    [record], messages = read(write(["Title", *cells], ["Reeds", *cells.values()]))
    warnings = [message for message in messages if message.severity != "notice"]
    assert all(message.is_advice and "row 2" in message.text for message in warnings)
    return shown(record), " ".join(message.text for message in warnings)


HEADINGS = {
    "title": "Title of Book|Name of the book|Book Name|BookTitle|Title & Subtitle|Titre du livre",
    "author": "Author's Name|Name of Author|Author 1|First Author|Author (Last, First)|Author/Editor|Written by",
    "other-authors": "Co-authors|Author 2|Author #2|2nd Author|Second author|Joint author",
    "surname": "Author Surname|Last Name|lastname|Author Last Name",
    "class": "Class No.|Class #|Classification|Class",
    "call-number": "Call Nº|Shelf No|Spine label|call_num",
    "dewey": "Dewey Class|DDC No|Dewey Decimal Classification",
    "cutter": "Cutter|Cutter No.|Author letters",
    "accession": "Acc. No.|Accession #|Stock No",
    "subjects": "Subject 1|Subject heading 2|Topic|Keywords",
    "year": "Year of Publication|Pub. Year|Copyright date",
    "copies": "No of copies|# Copies|Qty",
    "copy-number": "Copy|Copy #",
    "series": "Series Title",
    "series-number": "No. in series",
    "role": "Primary Author Role|Secondary Author Roles",
    "isbn": "ISBN No.|ISBN (13 digit)",
    "": "Original title|Author nationality|Date added|Year group|Accession date|Notes (private)|Private Notes|Comments"
    "|Number of titles|Book Id|Owned Copies|Original Publication Year|Volumes|First name",
}


@pytest.mark.parametrize("meaning", HEADINGS)
def test_a_heading_is_matched_by_its_words(meaning):
    headings = HEADINGS[meaning].split("|")
    found = {
        each: columns_in(as_csv(["LCCN", "ISSN", each], ["1", "2", "3"]))[2].meaning for each in headings
    }
    assert found == dict.fromkeys(headings, meaning)


def test_a_librarys_own_headings_win(tmp_path):
    own = '[columns]\nNotes = ""\n"Class No." = "location"\nSpot = "call-number"\nDate = "year"\nNotch = "260$b"'
    profile = load_profile(own_profile(tmp_path, own))
    headings = [
        "Title",
        "Notes 2",
        "General notes",
        "Class No.",
        "Shelf No.",
        "Spot",
        "Date",
        "Pub. year",
        "Notch",
        "Town",
    ]
    meanings = [column.meaning for column in columns_in(as_csv(headings, ["x"] * 10), profile)]
    assert meanings == ["title", "", "", "location", "", "call-number", "year", "", "260$b", ""]


def test_a_sheet_of_loans_is_not_taken_for_the_list():
    loans = [["Title of book", "Borrower"], ["Tides", "Tom"]]
    [record], messages = read(as_xlsx(loans, [["Title", "Author"], ["Reeds", "Ann Moor"]]))
    assert (record.title, kinds(messages)) == ("Reeds.", ["other-sheet"])


def test_a_list_with_no_call_number_says_so_first():
    _, messages = read(as_csv(["Title", "Price", "Spot", "ISBN"], ["Reeds", "4.50", "584.9 MOO", "123"]))
    assert messages[0].text.startswith(
        "no book has a call number. If column C (Spot) has them, change its heading"
    )
    assert '"Spot" = "call-number"' in messages[0].text
    _, messages = read(as_csv(["Title", "Price", "Dewey"], ["Reeds", "4.50", ""], ["Tides", "", "551"]))
    assert [message.text for message in messages] == ["these columns are not known, and do not print: Price"]


def test_an_unknown_column_gets_a_guess():
    columns = columns_in(
        as_csv(
            ["Our books"],
            ["Teitl", "Awdur", "Rhif", "Cod", "Pryd", "Genre", "Lent to", "Book No."],
            ["Hesg y gors", "Ann Moor", "584.9 MOO", "9781900000116", "1998", "Nature", "Tom Hill", "12"],
            ["Y llanw", "Hill, Tom", "FIC HIL", "0140439129", "2001", "Nature", "Jo Lea", "13"],
        )
    )
    assert [each.guess for each in columns] == [
        "title",
        "author",
        "call-number",
        "isbn",
        "year",
        "subjects",
        "",
        "accession",
    ]
    assert columns[5] == ("F", "Genre", ("Nature",), "", "subjects", False)
    assert columns_in(b"100 1  Moor, Ann.\n245 10 Reeds, sedges.") == []


def names(cell, **more):
    fields, warnings = book({"Author": cell, **more})
    found = [("body " * (field[1] == "1") + field[6:]).rstrip(".") for field in fields if field[0] in "17"]
    return " + ".join(found), bool(warnings)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            "Ann Moor, Tom Hill|Ann Moor/Tom Hill|Ann Moor with Tom Hill|Moor, Ann, Hill, Tom|Moor, Ann, and Tom Hill",
            "Moor, Ann + Hill, Tom",
        ),
        (
            "Ann Moor, PhD, Tom Hill, MD|Ann Moor as told to Tom Hill|Moor, Ann / Hill, Tom|Ann Moor + Tom Hill",
            "Moor, Ann + Hill, Tom",
        ),
        ("Moor, A., Hill, T.|Moor A, Hill T|A. Moor & T. Hill", "Moor, A + Hill, T"),
        (
            "Peter and Jane Whitlow|Whitlow, Peter & Jane|Rev. Peter and Jane Whitlow",
            "Whitlow, Peter + Whitlow, Jane",
        ),
        (
            "Tom Hill et al.|Hill, Tom, et al|Tom Hill and others|Tom Hill ... [et al.]|by Tom Hill|By: Tom Hill|Tom Hill.|Tom Hill,",
            "Hill, Tom",
        ),
        (
            "The Rt Revd Dr Tom Hill|Hill, Rev. Tom|Hill, Tom (Rev.)|Fr. Tom Hill SJ|Tom Hill, M.A., D.Phil.|Hill, Tom, Ph.D.",
            "Hill, Tom",
        ),
        ("Written and illustrated by Tom Hill|Tom Hill (author)", "Hill, Tom"),
        (
            "edited by Tom Hill|Ed. by Tom Hill|ed. Tom Hill|Editor: Tom Hill|Tom Hill, ed.|Tom Hill - Editor",
            "Hill, Tom,$eeditor",
        ),
        (
            "Edited by Ann Moor and Tom Hill|Ann Moor & Tom Hill (eds)",
            "Moor, Ann,$eeditor + Hill, Tom,$eeditor",
        ),
        (
            "Ann Moor, illustrated by Tom Hill|Ann Moor (illus. Tom Hill)|Retold by Ann Moor with pictures by Tom Hill",
            "Moor, Ann + Hill, Tom,$eillustrator",
        ),
        ("Wrenn T.K.|Wrenn TK|TK Wrenn|T.K.Wrenn", "Wrenn, T.K"),
        ("Ed Young|Young, Ed", "Young, Ed"),
        ("BRAY Helen|Helen BRAY", "BRAY, Helen"),
        ("Wrenn, M.D.", "Wrenn, M.D"),
        ("Yo-Yo Ma", "Ma, Yo-Yo"),
        ("Stephen King|King, Stephen", "King, Stephen"),
        ("Martin Luther King Jr|King Jr., Martin Luther", "King, Martin Luther,$cJr"),
        ("Sir Walter Scott", "Scott, Walter,$cSir"),
        ("Dr. Seuss|Seuss, Dr.", "Seuss,$cDr"),
        ("Mother Teresa", "Teresa,$cMother"),
        ("Pope John Paul II", "John Paul$bII,$cPope"),
        ("St. Francis of Assisi", "Francis,$cof Assisi,$cSaint"),
        ("Daphne du Maurier", "Du Maurier, Daphne"),
        ("José Ortega y Gasset", "Ortega y Gasset, José"),
        ("Ruiz Zafón, Xabier Iker;", "Ruiz Zafón, Xabier Iker"),
        ("村上 春樹", "村上 春樹"),
        ("Charlotte Church|Church, Charlotte", "Church, Charlotte"),
        ("St. Oswin's Church", "body St. Oswin's Church"),
        ("The Diocese of Bath and Wells", "body Diocese of Bath and Wells"),
        (
            "Ann Moor and the Fen Society|Ann Moor for the Fen Society|Ann Moor/Fen Society",
            "Moor, Ann + body Fen Society",
        ),
        ("HIV/AIDS Alliance", "body HIV/AIDS Alliance"),
        ("Various authors|N/A|Anon.|???|et al.|(ed.)|(ed.) & (tr.)", ""),
    ],
)
def test_a_name_that_is_plain_needs_no_message(cells, expected):
    assert {cell: names(cell) for cell in cells.split("|")} == dict.fromkeys(
        cells.split("|"), (expected, False)
    )


@pytest.mark.parametrize(
    ("cell", "more", "expected"),
    [
        ("Ola Nwosu, Chidi Okoro", {}, "Nwosu, Ola + Okoro, Chidi"),
        ("Moor, Hill and Lea", {}, "Moor + Hill + Lea"),
        ("Chidi and Ola Nwosu", {}, "Nwosu, Chidi + Nwosu, Ola"),
        ("Bray Helen", {}, "Helen, Bray"),
        ("Sister Mary Clement", {}, "Clement, Mary,$cSister"),
        ("Walter de la Mare", {}, "De la Mare, Walter"),
        ("Fenwick Church", {}, "body Fenwick Church"),
        ("Harbour Lights", {"Publisher": "Harbour Lights"}, "body Harbour Lights"),
        ("Gabriel García Márquez", {"Call number": "FIC GAR"}, "García Márquez, Gabriel"),
        ("Qiu Xiaolong", {"Cutter": "QIU"}, "Qiu, Xiaolong"),
    ],
)
def test_a_name_that_can_be_read_two_ways_gets_a_message(cell, more, expected):
    assert names(cell, **more) == (expected, True)


def test_a_biographys_letters_say_nothing_of_its_author():
    assert names("Ann Thorne Moor", Class="B", Cutter="THO") == ("Moor, Ann Thorne", False)


@pytest.mark.parametrize(
    ("cells", "expected", "says"),
    [
        (
            {"Surname": "Le Guin", "First name": "Ursula", "Middle initial": "K."},
            ["100 $aLe Guin, Ursula K."],
            "",
        ),
        ({"Author": "Moor", "Forename": "Ann"}, ["100 $aMoor, Ann."], ""),
        (
            {"Surname 1": "Moor", "Surname 2": "Hill", "Forename 1": "Ann", "Forename 2": "Tom"},
            ["100 $aMoor, Ann.", "700 $aHill, Tom."],
            "",
        ),
        (
            {"Author": "Ann Moor", "Lent": "", "Surname": "Hill", "First name": "Tom"},
            ["100 $aMoor, Ann."],
            "",
        ),
        ({"Surname": "Fen Society", "First name": ""}, ["110 $aFen Society."], ""),
        (
            {"Prefix": "", "Call prefix": "REF", "Class": "584.9", "Cutter": "M66"},
            ["852 $kREF$h584.9$iM66"],
            "",
        ),
        ({"Call number": "584.9 MOO", "Cutter": "Moo"}, ["852 $h584.9 MOO"], ""),
        ({"Class": "4B", "Dewey": "584.9"}, ["082 $a584.9", "852 $h584.9"], ""),
        ({"Class No.": "5.133"}, ["852 $h005.133"], "Dewey number 005.133"),
        ({"Class No.": "584,9 MOO"}, ["852 $h584.9 MOO"], "Dewey number 584.9"),
        ({"Accession": "0004512"}, ["852 $p0004512"], ""),
        ({"Accession": "98.123", "Barcode": "'00771"}, ["852 $p00771$xAccession no. 98.123"], ""),
        ({"Barcode": "31,234,000,000,017"}, ["852 $p31234000000017"], "read as 31234000000017"),
        ({"Barcode": "12,000"}, ["852 $p12000"], "read as 12000"),
        ({"Barcode": "4512.0"}, ["852 $p4512"], ""),
        ({"Barcode": "101,102"}, ["852 $p101$t1", "852 $p102$t2"], "101 and 102"),
        ({"Barcode": "101,205", "Copies": "2 copies"}, ["852 $p101$t1", "852 $p205$t2"], ""),
        ({"Pages": "1,240", "Year": "1.998"}, ["260 $c1998.", "300 $a1240 p."], ""),
        ({"Date": "12/01/2026", "Year of publication": "1998"}, ["260 $c1998."], ""),
        ({"Date": "12/01/2026"}, ["260 $c2026."], "date of publication"),
        *(
            ({"Year": text}, ["260 $c2004."], "")
            for text in ("1/3/2004", "March 2004", "2004-03", "20040301", "٢٠٠٤")
        ),
        *(({"Year": text}, ["260 $c2004."], "a date in 2004") for text in ("Mar-04", "1/3/04", "1-Mar-04")),
        *(({"Year": text}, [], "is no year") for text in ("38047", "1-Mar", "unknown")),
        *(({"Year": text}, [f"260 $c{text}"], "") for text in ("n.d.", "[1998?]", "1998-")),
        *(
            ({"Place": text}, [], "own error")
            for text in ("#SPILL!", "#NV", "#¡VALOR!", "#Н/Д", "#ЗНАЧ!", "#NOM?", "Err:502")
        ),
        ({"Series": "#GIRLBOSS"}, ["490 $a#GIRLBOSS"], ""),
        *(
            ({"ISBN": text}, ["020 $a9781900000116"], "")
            for text in (
                "ISBN-13: 9781900000116",
                "isbn 978–1–900000–11–6",
                "٩٧٨١٩٠٠٠٠٠١١٦",
                "９７８１９００００0116",
                "\u200e978-1900000116",
                "9,781,900,000,116",
            )
        ),
        (
            {"ISBN": "0140439129 pbk / 9781900000116 (hbk)"},
            ["020 $a0140439129 (pbk)", "020 $a9781900000116 (hbk)"],
            "",
        ),
        ({"ISBN no.": "12345678"}, [], "not a valid ISBN"),
        ({"Subject": "Owls, Bats, Mice"}, ["650 $aOwls.", "650 $aBats.", "650 $aMice."], "3 subjects"),
        ({"Subject": "Cooking, French"}, ["650 $aCooking, French."], "one subject"),
        (
            {"Subject": "Thorne, Hilda", "Subject 2": "Bible - Psalms"},
            ["650 $aThorne, Hilda.", "650 $aBible$xPsalms."],
            "",
        ),
    ],
    ids=str,
)
def test_cells(cells, expected, says):
    fields, warnings = book(cells)
    assert (fields, bool(warnings)) == (expected, bool(says))
    assert says in warnings


@pytest.mark.parametrize(
    ("cells", "expected", "says"),
    [
        ({"Barcode": (4512, "0000000"), "Call number": (30, "000")}, ["852 $h030$p0004512"], ""),
        ({"Barcode": (31234000000017, "#,##0")}, ["852 $p31234000000017"], ""),
        ({"Call number": (551.4833, "0.00")}, ["852 $h551.48"], "holds 551.4833"),
        ({"Year": (datetime.date(1904, 3, 1), "mmm-yy")}, ["260 $c1522."], "formatted as a date"),
        ({"Year": (datetime.date(1924, 3, 1), "mmm-yy")}, ["260 $c1924."], ""),
        ({"Year": (1998, "dd/mm/yyyy")}, ["260 $c1998."], "formatted as a date"),
        ({"Call number": (datetime.date(2026, 1, 2), "d-mmm")}, ["852 $h2-Jan"], "is a date"),
        ({"Publisher": "#N/A"}, [], "own error"),
        ({"Publisher": "=B9"}, [], "no value"),
    ],
    ids=str,
)
def test_a_workbooks_cells(cells, expected, says):
    fields, warnings = book(cells, lambda *rows: as_xlsx(rows))
    assert (fields, bool(warnings)) == (expected, bool(says))
    assert says in warnings


def test_the_rows_of_a_book_are_its_copies():
    records, messages = read(
        as_csv(
            ["Barcode", "Title", "Author", "Year", "Call number", "Location", "Notes"],
            ["1", "Reeds", "Ann Moor", "1998", "584 MOO c.1", "Hall", ""],
            ["2", "Tides", '"', "", "551 MOO", "", ""],
            ["3", "Reeds", "Ann Moor", "2005", "584 MOO", "", ""],
            ["4", "reeds ", "ANN MOOR", "", "584 MOO c.4", "Vestry", "Signed"],
            ["2", "Owls", "", "", "", "", ""],
        )
    )
    assert [(each.title, each.place.number, each.place.line) for each in records] == [
        *(("Reeds.", 1, 2), ("Tides.", 2, 3), ("Reeds.", 3, 4), ("Owls.", 4, 6))
    ]
    assert shown(records[0])[2:] == [
        "852 $bHall$h584 MOO$p1$t1",
        "852 $bVestry$h584 MOO$p4$t4$zSigned",
    ]
    assert [message.text for message in messages] == [
        "row 5 was read as another copy of the book in row 2",
        'row 3, column C (Author): """ was read as the cell above, "Ann Moor"',
        'row 6, column A (Barcode): "2" is also on the book in row 3',
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Copies", ["1", "1"], ["$t1", "$t2"]),
        ("Copies", ["2", "2"], ["$t1", "$t2"]),
        ("Copies", ["2", "1"], ["$t1", "$t2", "$t3"]),
        ("Copy no.", ["3", ""], ["$t1", "$t3"]),
        ("Barcode", ["7", "7"], ["$p7"]),
        ("Vol.", ["1", "2", "2"], ["$31", "$32$t1", "$32$t2"]),
    ],
)
def test_copies_are_counted_once(heading, cells, expected):
    [record], _ = read(as_csv(["Title", heading], *(["Reeds", cell] for cell in cells)))
    assert [field[4:] for field in shown(record)] == expected


def test_what_is_new_fails_no_strict_build():
    rows = [
        ["Accession", "Title", "Author", "ISBN no."],
        ["1", "Reeds", "Bray Helen", "12345678"],
        ["1", "Tides", "#NV"],
        ["2"],
    ]
    done = run("cards", "--strict", stdin=as_csv(*rows).decode())
    assert (done.returncode, done.stderr.count("warning:")) == (0, 5)
