"""Spreadsheets that applications export, and spreadsheets in Indonesian, Portuguese and Spanish."""

import pytest
from reading.test_volunteers import as_csv, book, names, read, shown
from support import own_profile

from renderer.api.records import columns_in
from renderer.profiles import load_profile


def test_slims():
    cells = {
        "gmd_name": "Text",
        "isbn_issn": "0000-0019",
        "publisher_name": "Pustaka Rawa",
        "publish_year": "2011",
        "collation": "xii, 200 hlm. : ilus. ; 21 cm",
        "place_name": "Bogor",
        "authors": "<Wulandari, Sari><Budi Hartono>",
        "topics": "<Sungai, Danau><Rawa>",
        "item_code": "<B001><B002>",
    }
    assert book(cells) == (
        [
            "022 $a0000-0019",
            "100 $aWulandari, Sari.",
            "260 $aBogor :$bPustaka Rawa,$c2011.",
            "300 $axii, 200 hlm. :$bilus. ;$c21 cm.",
            "650 $aSungai, Danau.",
            "650 $aRawa.",
            "700 $aHartono, Budi.",
            "852 $pB001$t1",
            "852 $pB002$t2",
        ],
        "",
    )


def test_libibs_vague_headings_have_a_meaning_only_in_its_export(tmp_path):
    cells = {"description": "<p>Eels &amp; <b>pike</b>.</p>", "publish_date": "1998-04-01", "length": "212"}
    assert book({**cells, "ean_isbn13": ""})[0] == ["260 $c1998.", "300 $a212 p.", "520 $aEels & pike."]
    assert book(cells)[0] == ["260 $c1998."]
    profile = load_profile(own_profile(tmp_path, '[columns]\nLength = ""'))
    assert columns_in(as_csv(["Title", "ean_isbn13", "length"], "abc"), profile)[2].meaning == ""


ZOTERO = ["Publication Year", "Author", "Title", "Publication Title", "ISBN", "ISSN", "Pages", "Num Pages"]
ZOTERO += ["Issue", "Volume", "Publisher", "Place", "Book Author"]


@pytest.mark.parametrize(
    ("row", "level", "expected"),
    [
        (
            "Fen essays|0140439129||41-52||||Pier Press|Leeds|Hill, Tom",
            "a",
            ["773 $aHill, Tom.$tFen essays.$dLeeds : Pier Press, 2001.$gp. 41-52$z0140439129"],
        ),
        (
            "Fen studies||0000-0019|11-19||2|4|||",
            "a",
            ["773 $tFen studies.$gVol. 4, no. 2 (2001), p. 11-19$x0000-0019"],
        ),
        ("||||212|||Pier Press|Leeds|", "m", ["260 $aLeeds :$bPier Press,$c2001.", "300 $a212 p."]),
    ],
)
def test_zoteros_chapters_articles_and_books(row, level, expected):
    [record], _ = read(as_csv(ZOTERO, ["2001", "Marsh, Ivy", "Eels", *row.split("|")]))
    assert shown(record) == ["100 $aMarsh, Ivy.", *expected]
    assert record["008"].data[7:11] == "2001"
    assert record.leader[7] == level


def test_librarythings_roles():
    cells = {"Primary Author": "Moor, Ann", "Primary Author Role": "Editor"}
    cells |= {
        "Secondary Author": "Hill, Tom|Lea, Jo|Fen, Ivy",
        "Secondary Author Roles": "Translator||Narrator",
    }
    assert book(cells) == (
        [
            "700 $aMoor, Ann,$eeditor.",
            "700 $aHill, Tom,$etranslator.",
            "700 $aLea, Jo.",
            "700 $aFen, Ivy,$enarrator.",
        ],
        "",
    )
    fields, warning = book(cells | {"Primary Author Role": "Author", "Secondary Author Roles": "Translator"})
    assert fields[:2] == ["100 $aMoor, Ann.", "700 $aHill, Tom."]
    assert "not one role for each name" in warning


@pytest.mark.parametrize(
    ("direct", "inverted", "expected"),
    [
        ("Ana Ruiz Soto", "Ruiz Soto, Ana", "Ruiz Soto, Ana"),
        ("Ana Ruiz Soto; Tom Hill", "Ruiz Soto, A.", "Ruiz Soto, A + Hill, Tom"),
        ("Mao Dun", "Mao, Dun", "Mao, Dun"),
        ("Tom Moor", "Moor, A.", "Moor, Tom + Moor, A"),
    ],
)
def test_one_person_in_two_author_columns(direct, inverted, expected):
    assert names(direct, **{"Author (Last, First)": inverted}) == (expected, False)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<div><p>One.</p><p class='x'>Two <i>eels</i>.</p></div>", ["One.", "Two eels."]),
        ("One.<BR>Two&#39;s.", ["One.", "Two's."]),
        ("The <b> element, R&D; 1 < 2 &notes;.", ["The <b> element, R&D; 1 < 2 &notes;."]),
    ],
)
def test_html_does_not_print(cell, expected):
    assert book({"Notes": cell}) == ([f"500 $a{note}" for note in expected], "")


@pytest.mark.parametrize("cell", ["0-14-043912-9 978-0-14-043912-0", "0140439129 9780140439120"])
def test_two_isbns_in_a_cell(cell):
    assert book({"ISBN": cell}) == (["020 $a0140439129", "020 $a9780140439120"], "")


@pytest.mark.parametrize(
    ("cell", "copies", "expected", "is_doubtful"),
    [
        ("099-101", "3", "099|100|101", False),
        ("B101 to B102", "2", "B101|B102", False),
        ("017 s/d 018/2024", "2", "017/2024|018/2024", False),
        ("1001-3", "3", "1001|1002|1003", False),
        ("101-103", "", "101-103", True),
        ("101-103", "2", "101-103", True),
        ("2019-23", "", "2019-23", False),
        ("017/2024", "", "017/2024", False),
    ],
)
def test_a_run_of_accession_numbers(cell, copies, expected, is_doubtful):
    [record], messages = read(as_csv(["Title", "Accession no.", "Copies"], ["Reeds", cell, copies]))
    assert [field["p"] for field in record.get_fields("852") if "p" in field] == expected.split("|")
    assert any("if it is a range" in message.text for message in messages) == is_doubtful


@pytest.mark.parametrize(
    "headings",
    [
        "No. Induk|Tanggal Terima|Judul Buku|Nama Pengarang|Penerbit|Tempat|Tahun Terbit|Jumlah Eksemplar|No. Panggil|Harga",
        "Nº de Tombo|Data|Título da obra|Autor(es)|Editora|Local|Ano de publicação|Qtde|Número de chamada|Preço",
        "N.º de registro|Fecha|Nombre del libro|Autor/a|Editorial|Lugar de edición|Año|Cantidad|Signatura topográfica|Precio",
    ],
)
def test_headings_in_other_languages(headings):
    columns = columns_in(as_csv(headings.split("|"), ["52500"] * 10))
    expected = "accession||title|author|publisher|place|year|copies|call-number|"
    assert "|".join(column.meaning for column in columns) == expected
    assert columns[-1].guess == ""


@pytest.mark.parametrize(
    ("cell", "code"), [("Indonesia", "ind"), ("Português", "por"), ("pt-BR", "por"), ("español", "spa")]
)
def test_a_language_in_its_own_words(cell, code):
    [record], _ = read(as_csv(["Title", "Language"], ["Reeds", cell]))
    assert record["008"].data[35:38] == code


@pytest.mark.parametrize(
    "values",
    [
        "50000|75000|52500",
        "125.000|110.500|240.000",
        "Rp 50.000|Rp. 7.500|Rp61.250",
        "9 Mei 2024|10 Agustus 2024|Senin, 3 Juni 2024",
        "9 de maio de 2024|1 de enero de 2023|marzo de 2021",
        "09-May-24|May 10, 2024|June 2024",
    ],
)
def test_prices_and_dates_get_no_guess(values):
    rows = [["0140439129", value] for value in values.split("|")]
    assert columns_in(as_csv(["ISBN", "Rhywbeth"], *rows))[1].guess == ""


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            "Ana Ruiz dkk.|Ana Ruiz,dkk|Ruiz, Ana [dkk.]|Ana Ruiz dan kawan-kawan|Ana Ruiz e outros|Ana Ruiz y otros",
            "Ruiz, Ana",
        ),
        ("Ana Ruiz dan Luis Soto|Ana Ruiz y Luis Soto|Ruiz, Ana e Soto, Luis", "Ruiz, Ana + Soto, Luis"),
        ("Ana Costa e Silva|Costa e Silva, Ana", "Costa e Silva, Ana"),
        ("João Silva Filho", "Silva Filho, João"),
        ("Drs. Budi Hartono, M.Pd.", "Hartono, Budi"),
        ("Ana Ruiz (org.)|editado por Ana Ruiz", "Ruiz, Ana,$eeditor"),
        ("Kementerian Sungai dan Rawa", "body Kementerian Sungai dan Rawa"),
    ],
)
def test_names_in_other_languages(cells, expected):
    for cell in cells.split("|"):
        assert names(cell) == (expected, False)


@pytest.mark.parametrize(
    ("cell", "call_number", "expected"),
    [
        ("Nguyễn Thu Lau", "", ("Lau, Nguyễn Thu", True)),
        ("Kim Min-su", "", ("Min-su, Kim", True)),
        ("Nguyễn Văn Lau", "895.9 NGU", ("Nguyễn, Văn Lau", True)),
        ("Đặng Thu Lau", "895.9 DAN t", ("Đặng, Thu Lau", True)),
        ("Tóth Réka", "894 TO\u0301T", ("Tóth, Réka", True)),
        ("Lu Wen", "895.1 LU", ("Lu, Wen", True)),
        ("Ruiz Soto Ana", "FIC RUI", ("Ruiz Soto, Ana", True)),
        ("Yang Moor", "FIC MOO", ("Moor, Yang", False)),
    ],
)
def test_a_name_that_may_begin_with_its_surname(cell, call_number, expected):
    assert names(cell, **{"Call number": call_number}) == expected
