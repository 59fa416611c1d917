"""Typeset cards, and abridging in either style."""

import io
import json
import random
import re

import pdfplumber
import pytest
from cards.test_pdf import MM, pages
from cards.test_properties import random_record
from support import SAMPLES, cards_of, own_profile, record, run, sample

import renderer
from renderer.cards.measuring.fonts import MONO, word_width
from renderer.cards.measuring.rulers import UNEVEN

pytestmark = pytest.mark.slow

NOTE = "Long note of many words. "


def characters(made):
    with pdfplumber.open(io.BytesIO(made.pdf())) as document:
        return [page.chars for page in document.pages]


def test_a_typeset_card():
    assert cards_of(sample("sample-01"), style="typeset")[0]["lines"] == [
        *("QH365", ".O2", "1998", "Darwin, Charles, 1809-1882."),
        *("The origin of species / Charles Darwin. — 6th ed. — Leeds :", "Moor Press, 1998."),
        *("xxi, 458 p. : ill. ; 20 cm.", "ISBN 0-14-043912-9 (paperback)"),
        *("1. Evolution (Biology) 2. Natural selection. I. Wallace, Alfred Russel,", "1823-1913. II. Title."),
        *("QH365.O2 1998", "576.8'2—dc21", "98-12345"),
    ]


def test_faces_and_sizes():
    fields = "100 1# $aZz,$eQq.\n245 10 $aJj.\n500 ## $aKk\n773 0# $tWw"
    [printed] = characters(renderer.render_cards(record(fields), style="typeset"))
    found = {
        c["text"]: (c["fontname"].partition("+")[2].removesuffix("-Semi-Condensed"), round(c["size"]))
        for c in reversed(printed)
    }
    assert [found[letter] for letter in "ZQJKIW"] == [
        *(("Marc-Serif-Bold", 10), ("Marc-Serif-Italic", 10), ("Marc-Serif", 10)),
        *(("Marc-Serif", 8), ("Marc-Serif-Italic", 8), ("Marc-Serif", 8)),
    ]


def test_type_steps_down_before_another_card_is_taken_and_never_below_7_pt():
    def sizes_and_cards(words):
        html = renderer.render_cards(
            record(f"245 00 $aTides.\n500 ## $a{NOTE * words}"), style="typeset"
        ).html()
        return min(map(float, re.findall(r"font-size: ([\d.]+)pt", html))), html.count('"marc-card ')

    assert [sizes_and_cards(words) for words in (10, 50, 70)] == [(8, 1), (7, 1), (8, 2)]


def test_a_dash_in_an_address_or_a_date_stays_two_hyphens():
    [card] = cards_of(
        record("260 ## $c[19--?]\n500 ## $ahttp://xn--a.example--b\n650 #0 $aA$xB"), style="typeset"
    )
    assert card["lines"] == ["[19--?]", "http://xn--a.example--b", "1. A—B."]


def test_the_style_is_a_setting_too_and_text_is_always_typed(tmp_path):
    profile = own_profile(tmp_path, 'settings.style = "typeset"', "oclc")
    book = sample("sample-01")
    assert cards_of(book, profile=profile) == cards_of(book, style="typeset")
    assert cards_of(book, profile=profile, style="typed") == cards_of(book)
    assert renderer.render_cards(book, profile=profile).text() == renderer.render_cards(book).text()


def test_most_of_lcs_books_take_one_card(shared):
    books = renderer.read(shared / "corpus/formats/lc-books.xml")
    assert sum(len(cards_of(book, style="typeset")) == 1 for book in books) >= 85


@pytest.mark.parametrize("seed", range(60))
def test_no_word_is_lost(seed):
    made, words = random_record(random.Random(seed))
    text = ""
    for card in cards_of(made, style="typeset"):
        lines = card["lines"]
        start = next(n for n, line in enumerate(lines) if "(Card" in line) + 1 if card["number"] > 1 else 0
        text += "".join(lines[start:]).replace("(Continued on next card)", "")
    assert [word for word in words if word not in text.replace(" ", "")] == []


CROWDED = record(
    "010 ## $a  2009008593\n050 00 $aQA76.73.P22$bM33 2000 v.12\n082 00 $a005.13/3/0285/536$221\n"
    f"100 1# $a{'WWWW ' * 20},$eformer owner.\n245 10 $a{'MMMMM ⅓⅓⅓ ᾯᾯ ' * 20}\n500 ## $a{'東京' * 60}\n"
    f"500 ## $a{'தமிழ்நாடு ' * 20}\n500 ## $a{'شششش ' * 30}\n500 ## $a{'ששש ' * 30}\n500 ## $a{'B♭ t͡s ' * 30}"
)


@pytest.mark.parametrize("style", ["typed", "typeset"])
def test_nothing_overlaps_or_passes_the_edge_or_the_hole(style):
    records = [CROWDED, *(random_record(random.Random(seed))[0] for seed in range(4))]
    records += renderer.read(SAMPLES / "scripts.txt", SAMPLES / "copies.txt")
    options = {"style": style, "set": "main,shelflist,subject"}
    printed = pages(renderer.render_cards(records, report=lambda message: None, **options).pdf())
    assert len(printed) == len(cards_of(records, **options))
    for _, boxes in printed:
        for text, left, top, right, bottom in boxes:
            assert left > 3.9 and right < 121.1 and top > 3 and bottom < 73, text
            assert not (right > 56.5 and left < 68.5 and bottom > 61.3), text
        # Kerning draws letters a little way into each other's boxes, so their middles are compared.
        middles = sorted(
            ((a + c) / 2, (b + d) / 2, c - a, d - b)
            for text, a, b, c, d in boxes
            if text.isascii() and text.isalnum()
        )
        for number, (x, y, width, height) in enumerate(middles):
            near = [m for m in middles[number + 1 : number + 40] if m[0] - x < min(width, m[2]) / 2]
            assert [m for m in near if abs(m[1] - y) < min(height, m[3]) * 0.9] == []


def test_a_browser_and_the_pdf_agree(browser):
    def words(data):
        with pdfplumber.open(io.BytesIO(data)) as document:
            return [
                sorted(
                    (c["text"], c["x0"] * MM, (page.height - c["matrix"][5]) * MM)
                    for c in page.chars
                    if c["text"] in "DMLQ"
                )
                for page in document.pages
            ]

    cards = renderer.render_cards(
        [sample("sample-01"), sample("sample-04")], style="typeset", set="main,name"
    )
    page = browser.new_page()
    page.set_content(cards.html(standalone=True))
    page.evaluate("document.fonts.ready")
    printed = words(page.pdf(prefer_css_page_size=True))
    page.close()
    for ours, theirs in zip(words(cards.pdf()), printed, strict=True):
        assert len(ours) == len(theirs) > 0
        for text, x, y in ours:
            assert any(t == text and abs(x - a) < 0.5 and abs(y - b) < 0.5 for t, a, b in theirs), text


@pytest.mark.parametrize("style", ["typed", "typeset"])
@pytest.mark.parametrize(
    ("stock", "start"), [("125x75", 1), ("a4", 2), (SAMPLES / "stock.toml", 4), ("borderless", 1)]
)
def test_the_quick_way_to_a_pdf_prints_what_the_page_does(tmp_path, monkeypatch, style, stock, start):
    monkeypatch.setattr("renderer.writing.pages._CARDS_A_BATCH", 8)
    if stock == "borderless":
        stock = tmp_path / "stock.toml"
        stock.write_text(
            "format = 1\n[card]\nwidth = 125\nheight = 75\nmargin = 0\n[sheet]\nwidth = 125\nheight = 75"
        )
    records = [sample("sample-01"), sample("sample-04")]

    def places(templates):
        options = {"style": style, "set": "full", "stock": stock, "start": start, "offset": (-1, 2)}
        data = renderer.Renderer(templates=templates).cards(records, **options).pdf()
        with pdfplumber.open(io.BytesIO(data)) as document:
            return [
                number
                for page in document.pages
                for mark in page.chars + page.rects
                for number in (page.page_number, *(mark[edge] * MM for edge in ("x0", "top", "x1", "bottom")))
            ]

    assert places(None) == pytest.approx(places(tmp_path), abs=0.01)


def test_italic_words_that_follow_each_other_are_one_phrase():
    html = renderer.render_cards(record("100 1# $aMoor,$eformer owner.\n245 10 $aA."), style="typeset").html()
    assert "Moor, <i>former owner.</i></div>" in html


@pytest.mark.parametrize("seed", range(30))
def test_no_size_of_type_is_passed_over_that_would_have_fitted(seed, monkeypatch):
    records = [
        random_record(random.Random(seed))[0],
        record(f"245 00 $aTides.\n500 ## $a{NOTE * (30 + seed)}"),
    ]

    def set_in_type():
        return renderer.render_cards(records, style="typeset", set="main,title").html()

    quick = set_in_type()
    monkeypatch.setattr("renderer.cards.compositor.Compositor.may_fit", lambda *_: True)
    assert set_in_type() == quick


def test_the_letters_that_are_not_measured_are_one_column_wide():
    even = [
        chr(code) for code in range(0x20, 0x2100) if chr(code).isprintable() and not UNEVEN.match(chr(code))
    ]
    assert len(even) > 400
    assert [letter for letter in even if word_width(letter, MONO) != pytest.approx(0.6)] == []


LONG = (
    f"100 1# $aMoor, Ann.\n245 10 $aReeds.\n500 ## $aShort note.\n505 0# $a{NOTE * 90}\n520 ## $a{NOTE * 4}\n"
    "650 #0 $aTides.\n780 00 $tFen notes"
)


@pytest.mark.parametrize("style", ["typed", "typeset"])
@pytest.mark.parametrize("fit", [1, 2])
def test_fit_abridges_the_longest_note_first(style, fit):
    cards = cards_of(record(LONG.replace(NOTE * 90, NOTE * 200)), style=style, fit=fit)
    text = " ".join(" ".join(line for card in cards for line in card["lines"]).split())
    assert len(cards) == fit
    assert re.search(
        r"Short note\. Contents: Long .* \.\.\. Summary: .* Continues: Fen notes\. 1\. Tides\.", text
    )


def test_what_is_never_abridged_gets_the_cards_that_it_needs():
    tracings = "\n".join(f"650 #0 $aSubject number {number}." for number in range(30))
    told = f"580 ## $a{NOTE * 3}Continued by: Fen notes.\n785 10 $tFen notes"
    whole = cards_of(record(f"245 00 $aReeds.\n{told}\n{tracings}"))
    cards = cards_of(record(f"245 00 $aReeds.\n500 ## $a{NOTE * 90}\n{told}\n{tracings}"), fit=1)
    text = " ".join(" ".join(line for card in cards for line in card["lines"]).split())
    assert len(cards) == len(whole) > 1
    assert ("..." in text, "Continued by: Fen notes." in text, "Subject number 29." in text) == (
        True,
        True,
        True,
    )


def test_one_notice_counts_the_entries_abridged():
    done = run("cards", "--fit", 1, "--strict", "--format", "json", stdin=f"{LONG}\n\n245 00 $aA.\n\n{LONG}")
    assert (done.returncode, done.stderr) == (
        0,
        "marc-render: notice: entries had their notes abridged to fit (2 in all)\n",
    )
    assert NOTE * 89 in json.dumps(json.loads(done.stdout.splitlines()[0])["statements"])
    assert "fit: must be a whole number from 1" in run("cards", "--fit", 0, stdin="245 00 $aA.").stderr


def test_a_continuation_heading_closes_its_brackets():
    fields = f"111 2# $aConference on Tides$n(3rd :$d1861 :$cWhitby and many other places)\n245 10 $aA.\n260 ## $a[Whitby,$c1861?]\n500 ## $a{NOTE * 30}"
    assert [line.strip() for line in cards_of(record(fields))[1]["lines"][:2]] == [
        "Conference on Tides (3rd : 1861 : Whitby ...)",
        "A. [1861?] (Card 2)",
    ]


def test_right_to_left_tracings_keep_the_order_of_their_numerals():
    fields = "700 1# $6880-01$aGur, David.\n700 1# $aMoor, Ann.\n880 1# $6700-01$aגור, דוד."
    assert [line.strip() for line in cards_of(record(fields))[0]["lines"] if line] == [
        "I. Gur, David =",
        "גור, דוד.",
        "II. Moor, Ann.",
    ]


def test_a_page_carries_the_box_for_a_character_that_no_font_has():
    import uharfbuzz

    from renderer.cards.measuring.fonts import SERIF, font_of

    assert uharfbuzz.Font(uharfbuzz.Face(font_of(SERIF).subset("a"))).get_glyph_extents(0).width > 0
