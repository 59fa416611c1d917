"""PDFs, read back."""

import io
import subprocess

import pdfplumber
import programs
import pypdf
import pytest
from support import SAMPLES, cards_of, record, sample

import renderer
from renderer.writing import pdf

MM = 25.4 / 72
# Sheet, card, and each card's left and top, in mm.
STOCKS = {
    "125x75": ((125, 75), (125, 75), [(0, 0)]),
    "5x3": ((127, 76.2), (127, 76.2), [(0, 0)]),
    "avery-5388": ((215.9, 279.4), (127, 76.2), [(44.45, 25.4), (44.45, 101.6), (44.45, 177.8)]),
    "a4": ((210, 297), (125, 75), [(42.5, 36), (42.5, 111), (42.5, 186)]),
    "letter": ((215.9, 279.4), (125, 75), [(45.45, 27.2), (45.45, 102.2), (45.45, 177.2)]),
    SAMPLES / "stock.toml": ((279.4, 215.9), (125, 75), [(14.7, 30), (139.7, 30), (14.7, 110), (139.7, 110)]),
}


def pages(data):
    """Return each page's size, and its characters as (text, left, top, right, bottom), in mm.

    Top and bottom are a typical ascender and descender from the baseline: fonts claim far more than they ink.
    """

    def box(character, page):
        baseline, size = page.height - character["matrix"][5], character["size"]
        edges = character["x0"], baseline - 0.85 * size, character["x1"], baseline + 0.25 * size
        return character["text"], *(edge * MM for edge in edges)

    with pdfplumber.open(io.BytesIO(data)) as document:
        return [
            (
                (page.width * MM, page.height * MM),
                [box(c, page) for c in page.chars if c["text"].strip()],
            )
            for page in document.pages
        ]


def assert_in_place(data, stock, count, start=1, offset=(0, 0)):
    """The sample's call number begins in column 0 of line 3, which shows where each card is."""
    sheet, (_, height), positions = STOCKS[stock]
    line = (height - 7) / 17
    found = []
    for size, characters in pages(data):
        assert size == pytest.approx(sheet, abs=0.3)
        tops = [c for n, c in enumerate(characters) if c[0] == "Q" and characters[n + 5][0] == "D"]
        found += [
            (left - 4 - offset[0], (top + bottom) / 2 - 4 - 3.5 * line - offset[1])
            for _, left, top, _, bottom in tops
        ]
    expected = (positions * (count + 1))[start - 1 :][:count]
    assert [length for place in found for length in place] == pytest.approx(
        [n for place in expected for n in place], abs=0.5
    )


@pytest.mark.parametrize("stock", STOCKS, ids=lambda stock: getattr(stock, "name", stock))
def test_page_size_and_card_positions(stock):
    assert_in_place(renderer.render_cards(sample("sample-01"), set="full", stock=stock).pdf(), stock, 6)


def test_a_part_used_sheet_and_a_printers_offset():
    placing = {"start": 3, "offset": (1.5, -2)}
    data = renderer.render_cards(sample("sample-01"), set="full", stock="avery-5388", **placing).pdf()
    assert_in_place(data, "avery-5388", 6, **placing)


@pytest.mark.parametrize("stock", ["125x75", "avery-5388"])
def test_html_cards_print_true_from_a_browser(browser, stock):
    page = browser.new_page()
    page.set_content(
        renderer.render_cards(sample("sample-01"), set="full", stock=stock).html(standalone=True)
    )
    data = page.pdf(prefer_css_page_size=True)
    page.close()
    assert len(pages(data)) == 6 // len(STOCKS[stock][2])
    assert_in_place(data, stock, 6)


@pytest.mark.parametrize("grid", [{}, {"columns": 40, "lines": 13}, {"columns": 72, "lines": 22}])
def test_every_word_is_there_and_none_is_over_the_hole_or_off_the_card(grid):
    programs.require_font("Noto Sans CJK JP")
    crowded = record(
        "010 ## $a  2009008593\n050 00 $aQA76.73.P22$bM33 2000 v.12\n082 00 $a005.13/3/0285/536$221\n086 0# $aY 4.J 89/2:S.HRG.117-88\n"
        f"245 10 $a{'MMMMM WWWW ' * 40}\n500 ## $ahttps://example.org/{'x' * 200}\n500 ## $a{'東京' * 60}\n500 ## $a{'தமிழ்நாடு ' * 20}"
    )
    records = [*renderer.read(SAMPLES / "records.txt", SAMPLES / "scripts.txt"), crowded]
    cards = cards_of(records, **grid)
    printed = pages(renderer.render_cards(records, **grid).pdf())
    assert len(printed) == len(cards)
    for card, (_, characters) in zip(cards, printed, strict=True):
        if all(line.isascii() for line in card["lines"]):
            assert "".join(c[0] for c in characters) == "".join("".join(card["lines"]).split())
        for text, left, top, right, bottom in characters:
            assert left > 3 and right < 123 and top > 2 and bottom < 73.5, text
            assert not (right > 56.5 and left < 68.5 and bottom > 61), text


def test_html_breaks_lines_and_cards_where_text_does(browser):
    records = list(renderer.read(SAMPLES / "records.txt", SAMPLES / "scripts.txt"))
    page = browser.new_page()
    page.set_content(renderer.render_cards(records, set="full").html(standalone=True))
    shown = page.locator(".marc-card").all_text_contents()
    page.close()
    assert shown == ["\n".join(card["lines"]).rstrip("\n") for card in cards_of(records, set="full")]


@pytest.mark.parametrize(("identifier", "letter"), [("sample-22", "ك"), ("sample-23", "ב")])
def test_right_to_left_text_begins_at_the_right_margin(identifier, letter):
    [(_, characters)] = pages(renderer.render_cards(sample(identifier)).pdf())
    rightmost = [c for c in characters if c[3] > 119.5 and not c[0].isascii()]
    assert letter in [c[0][0] for c in rightmost]


def test_batches_join_in_order_with_a_title_bookmarks_and_embedded_fonts(tmp_path, monkeypatch):
    monkeypatch.setattr("renderer.writing.pages._CARDS_A_BATCH", 2)
    counted = []
    records = [record(f"245 00 $aTitle {number}") for number in range(9)]
    renderer.render_cards(records).write(
        tmp_path / "cards.pdf", jobs=2, progress=lambda *counts: counted.append(counts)
    )
    assert counted == [(2, 9), (4, 9), (6, 9), (8, 9), (9, 9)]
    assert ["".join(c[0] for c in page) for _, page in pages((tmp_path / "cards.pdf").read_bytes())] == [
        f"Title{number}" for number in range(9)
    ]
    document = pypdf.PdfReader(tmp_path / "cards.pdf", strict=True)
    assert (document.metadata.title, document.metadata.creator) == ("Catalogue cards", "marc-renderer")
    assert document.viewer_preferences.print_scaling == "/None"
    assert document.viewer_preferences.display_doctitle.value is True
    bookmarks = [(item.title, document.get_destination_page_number(item)) for item in document.outline]
    assert bookmarks == [(f"Title {number}", number) for number in range(9)]
    fonts = [font for page in document.pages for font in page["/Resources"]["/Font"].values()]
    assert len(fonts) >= 9
    assert all("/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts)


def test_joining_gives_the_same_bytes_every_time(tmp_path):
    parts = [tmp_path / "0.pdf", tmp_path / "1.pdf"]
    for part in parts:
        renderer.render_cards(record("245 00 $aTides")).write(part)
    first, second = io.BytesIO(), io.BytesIO()
    for output in first, second:
        pdf.join(parts, output, "Cards", [("Marées", 1)])
    assert first.getvalue() == second.getvalue()


def test_other_scripts_are_searchable():
    programs.require("pdftotext")
    data = renderer.render_cards(renderer.read(SAMPLES / "scripts.txt")).pdf()
    text = subprocess.run(
        ["pdftotext", "-", "-"], input=data, capture_output=True, check=True
    ).stdout.decode()
    assert [word for word in ("Sōseki", "吾輩は猫である", "ترجمة", "שירים") if word not in text] == []


def test_a_character_that_no_font_has_gives_one_warning():
    messages = []
    renderer.render_cards(
        [record("245 00 $a\U0010fffd \U0010fffd \U00018b00")] * 2, report=messages.append
    ).pdf()
    first, second = (message.text for message in messages)
    assert "U+18B00 KHITAN SMALL SCRIPT" in first
    assert "install the font package fonts-noto-core" in first
    assert "U+10FFFD" in second


def test_only_the_template_folders_can_be_fetched(tmp_path):
    folder = tmp_path / "templates"
    (folder / "cards").mkdir(parents=True)
    (folder / "own.css").write_text('.marc-card::before { content: "OWN" }')
    (tmp_path / "outside.css").write_text('.marc-card::after { content: "OUTSIDE" }')
    (folder / "cards" / "page.html").write_text(
        '{% extends "default/cards/page.html" %}{% block head %}<link rel="stylesheet" href="own.css">'
        '<link rel="stylesheet" href="../outside.css">{% endblock %}'
    )
    messages = []
    data = renderer.Renderer(templates=folder).cards(record("245 00 $aTides"), report=messages.append).pdf()
    assert "".join(c[0] for c in pages(data)[0][1]) == "OWNTides"
    assert [(message.kind, "outside.css" in message.text) for message in messages] == [
        ("refused-fetch", True)
    ]
    assert not pdf._template_file("https://example.org/a.css", [folder])


def test_cut_marks_are_outside_the_cards():
    with pdfplumber.open(
        io.BytesIO(renderer.render_cards(sample("sample-01"), stock="a4").pdf())
    ) as document:
        boxes = {
            tuple(round(shape[k] * MM) for k in ("x0", "top", "x1", "bottom"))
            for shape in document.pages[0].rects
        }
    assert {top for _, top, right, _ in boxes if right < 42} == {36, 111, 186, 261}


def test_the_calibration_sheet_has_a_frame_10_mm_inside_each_card():
    data = renderer.Renderer().calibration_sheet(stock="avery-5388", offset=(1, 2))
    with pdfplumber.open(io.BytesIO(data)) as document:
        [page] = document.pages
        frames = [
            (r["x0"] * MM, r["top"] * MM)
            for r in page.rects
            if r["width"] * MM == pytest.approx(107, abs=0.1)
        ]
    assert [n for frame in frames for n in frame] == pytest.approx(
        [55.45, 37.4, 55.45, 113.6, 55.45, 189.8], abs=0.1
    )


@pytest.mark.parametrize("marked", ["t\u0361s", "k\u0332h\u0332", "g\u0333h\u0333"])
def test_a_combining_mark_takes_no_column_on_paper(marked):
    def last_letter(word):
        [(_, characters)] = pages(renderer.render_cards(record(f"245 00 $a{word * 12}Z")).pdf())
        return next(left for text, left, *_ in characters if text == "Z")

    assert last_letter(marked) == pytest.approx(last_letter("ts"), abs=0.5)
