"""Lists on paper, and choosing books by subject or location."""

import io
import re

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import renderer
from renderer.cli.commands import command
from renderer.writing import list_pages

MAKER = renderer.Renderer()
HEADINGS = "Title,Author,Year,Subjects,Call number,Location,Barcode\n"
BOOKS = """\
Tide tables,Ann Quill,1985,Tides--Tables; Harbors,551.46 QUI,Main,10
The secret garden,Frances Burnett,1911,Gardens,FIC BUR,JUV,9
The secret garden,Frances Burnett,1911,Gardens,FIC BUR,Main,200
Reeds,Tom Reed,1990,,092 REE,Main,11
Almanac,,2001,Tides--Tables,030,,
"""


def books(rows=BOOKS):
    return MAKER.read((HEADINGS + rows).encode(), report=lambda message: None)


def many(count):
    return books("".join(f"Book {n},Ann Quill,1985,Tides,{n:03} QUI,Main,B{n}\n" for n in range(count)))


def listed(records, **options):
    """Return the lines after the title, with a bar between columns."""
    lines = MAKER.book_list(records, **options).text().splitlines()[1:]
    return [re.sub("  +", " | ", line.strip()) for line in lines if line]


def page_texts(pdf):
    return [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]


def test_a_shelf_list_has_each_copy_under_its_location():
    assert listed(books()) == [
        "JUV",
        "[ ] FIC BUR c. 1 | Burnett, Frances | The secret garden | 9",
        "Main",
        "[ ] 092 REE | Reed, Tom | Reeds | 11",
        "[ ] 551.46 QUI | Quill, Ann | Tide tables | 10",
        "[ ] FIC BUR c. 2 | Burnett, Frances | The secret garden | 200",
        "No location",
        "[ ] 030 | Almanac",
    ]


def test_a_catalogue_by_subject_loses_no_book():
    assert listed(books(), by="subject") == [
        "Gardens",
        "- Burnett, Frances. The secret garden. 1911. | JUV: FIC BUR; Main: FIC BUR",
        "Harbors",
        "- Quill, Ann. Tide tables. 1985. | Main: 551.46 QUI",
        "Tides — Tables",
        "- Almanac. 2001. | 030",
        "- Quill, Ann. Tide tables. 1985. | Main: 551.46 QUI",
        "No subject",
        "- Reed, Tom. Reeds. 1990. | Main: 092 REE",
    ]


def test_a_catalogue_by_author_has_added_entries():
    record = b"100 1# $aQuill, Ann.\n245 10 $aTides.\n260 ## $cc1985.\n700 1# $aMoor, Jo,$eillustrator."
    assert listed(MAKER.read(record), by="author") == [
        "Moor, Jo",
        "- Quill, Ann. Tides. 1985.",
        "Quill, Ann",
        "- Tides. 1985.",
    ]


def test_titles_file_without_their_articles_and_numbers_by_value():
    assert listed(books(), by="title")[::2] == ["A", "R", "S", "T"]
    assert [re.findall(r"\w+", line)[0] for line in listed(books(), by="accession")] == [
        "9",
        "10",
        "11",
        "200",
        "Almanac",
    ]


def test_headings_that_only_file_alike_stay_apart():
    lines = listed(books("One,,,C++,,,\nTwo,,,C,,,\nThree,,,C++,,,\n"), by="subject")
    assert lines == ["C.", "- Two.", "C++", "- One.", "- Three."]


def test_a_hidden_record_is_counted_on_the_shelf_but_not_shown_to_readers():
    records = list(MAKER.read(b"245 00 $aSecret.\n942 ## $n1\n\n245 00 $aTides."))
    assert listed(records) == ["[ ] | Secret", "[ ] | Tides"]
    assert listed(records, by="title") == ["T", "- Tides."]


def test_a_corrected_book_is_not_new_but_another_copy_is():
    june = (
        BOOKS.replace("Tide tables", "Tidal tables") + "Reeds,Tom Reed,1990,,092 REE,Main,12\nFens,,,,,,13\n"
    )
    assert listed(books(june), except_=books(), by="title") == ["F", "- Fens."]
    assert [line.split()[1] for line in listed(books(june), except_=books(), by="accession")] == ["12", "13"]
    assert listed(books(), except_=books()) == ["There is nothing to list."]


def test_only_chooses_by_subject_and_location_for_lists_cards_and_labels():
    assert listed(books(), only="location:juv") == [
        "JUV",
        "[ ] FIC BUR c. 1 | Burnett, Frances | The secret garden | 9",
    ]
    assert listed(books(), only="subject:tides", by="title")[::2] == ["A", "T"]
    assert MAKER.labels(books(), only="location:JUV").text().count("BUR") == 1
    assert len(MAKER.cards(books(), only="Subject: Tides").json().splitlines()) == 2
    with pytest.raises(renderer.InputError, match="no book matches"):
        listed(books(), only="subject:Tides Harbors")  # the words are in two different headings
    with pytest.raises(renderer.RendererError, match="after location:"):
        listed(books(), only="location:")


@pytest.mark.parametrize("options", [{"by": "colour"}, {"paper": "a3"}])
def test_an_unknown_choice_is_refused(options):
    with pytest.raises(renderer.RendererError, match=r"no (list by|paper)"):
        MAKER.book_list(books(), **options)


def test_a_record_stays_text_and_a_huge_title_fits_its_page():
    html = MAKER.book_list(books(f"<script>x {'word ' * 1500},,,,,,\n")).html()
    assert "<script>" not in html
    assert "&lt;script&gt;" in html
    assert html.count("<section") == 1
    assert 20 < html.count("word") < 100


def test_heads_and_page_numbers_carry_on_across_batches(monkeypatch):
    monkeypatch.setattr(list_pages, "_PAGES_A_BATCH", 2)
    pages = page_texts(MAKER.book_list(many(100), paper="letter").pdf())
    assert [text.split()[-1] for text in pages] == ["1", "2", "3"]
    assert re.findall(r"B(\d+)", "".join(pages)) == [str(n) for n in range(100)]
    assert "Main (continued)" in pages[2]
    assert re.search(r"Shelflist\s+0\d\d QUI – 099 QUI", pages[2])


@pytest.mark.parametrize("by", ["shelf", "author"])
def test_a_browser_prints_the_pages_that_were_set(browser, by):
    html = MAKER.book_list(many(130), by=by).html()
    page = browser.new_page()
    page.set_content(html)
    page.evaluate("document.fonts.ready")
    too_wide = (
        "[...document.querySelectorAll('.marc-list-column p')].filter(p => p.scrollWidth > p.clientWidth + 1)"
    )
    assert page.evaluate(f"{too_wide}.length") == 0
    assert len(page_texts(page.pdf(prefer_css_page_size=True))) == html.count("<section") > 1
    page.close()


@pytest.mark.parametrize("name", ["list.txt", "list.html"])
def test_the_command_writes_over_its_own_list_without_a_backup(tmp_path, name):
    (tmp_path / "books.csv").write_text(HEADINGS + "Tides,,,,,,245\n")
    arguments = ["list", str(tmp_path / "books.csv"), "--by", "accession", "-o", str(tmp_path / name)]
    for _ in range(2):
        assert CliRunner().invoke(command, arguments, standalone_mode=False).return_value == 0
    assert {path.name for path in tmp_path.iterdir()} == {"books.csv", name}
    assert "Accession register" in (tmp_path / name).read_text(encoding="utf-8")
