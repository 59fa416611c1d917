"""Where lines and cards end, and what a continuation card says at its top."""

import pytest
from support import cards_of, record

from renderer.cards.measuring.breaking import break_lines
from renderer.cards.measuring.rulers import ColumnRuler
from renderer.cards.text import GLUE

BOOK = "100 1# $aMoor, Ann.\n245 10 $aReeds.\n"
FEN = "100 1# $aMoor, Ann.\n245 10 $aReeds of the Whitby fen.\n"
FULL_LINE = "Reeds and rushes of the fen and of the marsh "


def notes(count):
    """Return that many notes of one line each. The first card of BOOK has room for nine."""
    return "".join(f"500 ## $aNote {number}.\n" for number in range(count))


def texts(fields, **options):
    """Return each card's lines that have text, without their indents."""
    cards = cards_of(record(fields), **options)
    return [[line.strip() for line in card["lines"] if line.strip()] for card in cards]


def test_a_short_last_line_goes_left_of_the_hole():
    [card] = cards_of(record("010 ## $a   85012345\n082 04 $a584\n" + BOOK + notes(9)))
    assert card["lines"][13:] == [
        "           Note 8.",
        "           I. Title.",
        "584                                            85-12345",
        "",
    ]


def test_a_line_that_would_cross_the_hole_goes_to_the_next_card():
    _, second = texts(BOOK + notes(9) + "650 #0 $aReeds$zEngland.\n")
    assert second[-1] == "1. Reeds--England. I. Title."


def test_a_short_edition_statement_stays_together():
    [card] = texts("245 00 $aReeds and rushes of the northern marsh.\n250 ## $a2. éd.")
    assert card[1] == "2. éd."


def test_initials_stay_together():
    [card] = texts("245 00 $aReeds and rushes of the northern marshes / D. H. Moor.")
    assert card[1].startswith("D. H. Moor")


def test_the_foot_is_not_used_when_its_numbers_leave_no_room():
    numbers = "010 ## $a   85012345\n"
    subjects = "650 #0 $aRushes and reeds$zEngland$xHistory.\n"
    first, second = texts(numbers + BOOK + notes(9) + subjects)
    assert first[-2:] == ["Note 7.", "(Continued on next card)"]
    assert second[2:] == ["Note 8.", "1. Rushes and reeds--England--History.", "I. Title.", "85-12345"]


def test_an_added_entry_uses_the_foot_as_the_main_entry_does():
    main, title = texts(BOOK + notes(9), set="main,title")
    assert title == ["Reeds.", *main]


def test_a_typeset_entry_uses_the_foot_only_in_the_smallest_type():
    counts = range(10, 25)
    most = max(count for count in counts if len(texts(BOOK + notes(count), style="typeset")) == 1)
    _, second = texts(BOOK + notes(most + 1), style="typeset")
    assert len(second) > 3
    assert texts(BOOK + notes(most), style="typeset")[0][-1] == "I. Title."


@pytest.mark.parametrize(
    ("before", "length", "on_first_card"),
    [(8, 2, 0), (7, 3, 0), (8, 6, 0), (6, 4, 0), (3, 7, 5), (3, 9, 5)],
)
def test_no_lone_line_is_left_or_carried(before, length, on_first_card):
    first, _ = texts(BOOK + notes(before) + f"500 ## $a{FULL_LINE * (length - 1)}end.\n" + "504 ## $aIndex.")
    assert sum("rushes" in line for line in first) == on_first_card


def test_a_paragraph_is_divided_if_moving_it_would_take_another_card():
    _, second = texts(BOOK + notes(8) + f"500 ## $a{FULL_LINE * 10}end.\n650 #0 $aRushes and reeds$zEngland.")
    assert sum("rushes" in line for line in second) == 9


@pytest.mark.parametrize("before", range(3, 10))
def test_a_web_address_in_a_note_is_on_one_card(before):
    address = "https://example.org/find?" + "&".join(f"key{number}=value" for number in range(18))
    cards = texts(BOOK + notes(before) + f"500 ## $aSee {address}")
    assert any(address in "".join(card) for card in cards)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Library has all no. 42(1992)", ["Library has all", "no. 42(1992)"]),
        ('"Of the sea"--page 15.', ['"Of the sea"--', "page 15."]),
        ("A bulletin ; (Vol. 12)", ["A bulletin ;", "(Vol. 12)"]),
        ("Printed in Whitby 1990", ["Printed in Whitby", "1990"]),
        (f"Tides and fine Art. 2.{GLUE}Sea.", ["Tides and fine Art.", "2. Sea."]),
        ("v.1(1960)-v.68:no.1229(1963)", ["v.1(1960)-", "v.68:no.1229(1963)"]),
        ("Library: v.68:no.1229(1963)-v.69", ["Library:", "v.68:no.1229(1963)-", "v.69"]),
        ("find?a=b&coverage=true&c=d", ["find?a=b&", "coverage=true&c=d"]),
        ("a&the_full_coverage=true", ["a&the_full_coverage=", "true"]),
        ("Reeds%20and%20rushes%20x", ["Reeds%20and%20rushes", "%20x"]),
        ("Reeds%20and%20bulrushes", ["Reeds%20and", "%20bulrushes"]),
        ("Of reeds -- Chapter 8", ["Of reeds --", "Chapter 8"]),
        ("Online at: https://tides.example.org/a", ["Online at: https://", "tides.example.org/a"]),
        (
            "see https://example.org/a/long/path/index.html",
            ["see", "https://example.org/", "a/long/path/", "index.html"],
        ),
        ("吾輩は猫である名前は。まだ無い", ["吾輩は猫である名前", "は。まだ無い"]),
        ("cover: 沿海地区潮汐1921年版", ["cover: 沿海地区潮汐", "1921年版"]),
        ("沿海地区潮汐观测1921-1946年", ["沿海地区潮汐观测", "1921-1946年"]),
        ("沿海地区潮汐观测1921年版", ["沿海地区潮汐观测", "1921年版"]),
        ("沿海地区潮汐观测一九二一年", ["沿海地区潮汐观测", "一九二一年"]),
        ("沿海地区潮汐观测１９２１年", ["沿海地区潮汐观测", "１９２１年"]),
        ("1. 沿海地区潮汐观测记,录汇编", ["1. 沿海地区潮汐观测", "记,录汇编"]),
        ("on: 沿海地区潮汐观测,记录", ["on: 沿海地区潮汐观", "测,记录"]),
        ("沿海地区潮汐观测记《录》", ["沿海地区潮汐观测记", "《录》"]),
        ("沿海地区潮汐观测GIS-based应用", ["沿海地区潮汐观测", "GIS-based应用"]),
        ("東京の新しいコンピューター", ["東京の新しいコン", "ピューター"]),
        ("대한민국 역사박물관연구소", ["대한민국", "역사박물관연구소"]),
        ("x" * 19 + "t\u0361s", ["x" * 19 + "t\u0361", "s"]),
        ("on Tides--Wales--History", ["on Tides--Wales--", "History"]),
        ("one two three-and-four-five", ["one two", "three-and-four-five"]),
    ],
)
def test_where_a_line_ends(text, lines):
    assert break_lines(text, 20, 20, ColumnRuler()) == lines


@pytest.mark.parametrize(
    ("fields", "header"),
    [
        (
            "100 1# $aFeatherstone, Annabel,$d1901-1999,$ejoint author.\n245 10 $aReeds.",
            ["Featherstone, Annabel, 1901-1999", "Reeds. (Card 2)"],
        ),
        (
            "100 1# $aFeatherstone, Annabel M.$q(Annabel Mary),$d1901-1999.\n245 10 $aReeds.",
            ["Featherstone, Annabel M. (Annabel Mary)", "Reeds. (Card 2)"],
        ),
        (
            "110 2# $aFen Club.\n245 14 $aThe ... annual report of the Whitby Fen Club.\n260 ## $c1992-",
            ["Fen Club.", "Annual report ... 1992- (Card 2)"],
        ),
        (
            "100 1# $aMoor, Ann.\n245 10 $aReeds, rushes, sedges, and watercresses of the fen.",
            ["Moor, Ann.", "Reeds, rushes, sedges ... (Card 2)"],
        ),
        (BOOK + "260 ## $aTaibei,$cMinguo 44 [1955]", ["Moor, Ann.", "Reeds. Minguo 44 [1955] (Card 2)"]),
        (
            FEN + "260 ## $aTaibei,$cMinguo 44 [1955]",
            ["Moor, Ann.", "Reeds of the Whitby fen. 1955 (Card 2)"],
        ),
        (FEN + "260 ## $aLeeds,$cJanuary 1955-", ["Moor, Ann.", "Reeds of the Whitby fen. 1955- (Card 2)"]),
    ],
)
def test_the_top_of_a_continuation_card(fields, header):
    assert texts(fields + "\n" + notes(15))[1][:2] == header


def test_a_record_with_no_title_does_not_begin_with_its_imprint():
    imprint = "260 ## $aLeeds :$bMoor Press,$c1990."
    assert texts("001 b1\n100 1# $aMoor, Ann.\n" + imprint) == [
        ["Moor, Ann.", "[Untitled]. -- Leeds : Moor Press, 1990."]
    ]
    assert texts(imprint) == [["Leeds : Moor Press, 1990."]]


def test_the_number_of_a_chapter_stays_with_its_title():
    [card] = texts("505 0# $aReeds of the fen -- Chapter 2. Rushes and sedges.")
    assert card == ["Contents: Reeds of the fen --", "Chapter 2. Rushes and sedges."]


def test_a_header_does_not_turn_a_doubtful_date_into_a_firm_one():
    imprint = "245 00 $aReeds and rushes of the northern marsh.\n260 ## $c[between 1910 and 1935]\n"
    _, second = texts(imprint + notes(14))
    assert second[0].endswith("[1910-1935] (Card 2)")


def test_a_class_number_too_wide_for_the_foot_goes_to_the_bottom_left():
    [card] = cards_of(record("090 ## $aGC1\n086 0# $aY 4.P 96/10:S.HRG.106-618\n" + BOOK))
    assert card["lines"][13] == "Y 4.P 96/10:S.HRG.106-618"


def test_a_long_date_with_no_year_leaves_the_header_to_the_title():
    _, second = texts("245 00 $aReeds and rushes of the fens.\n260 ## $c[200-?] [195-?]\n" + notes(14))
    assert second[0] == "Reeds and rushes of the fens. (Card 2)"


def test_an_online_works_address_follows_its_description_with_no_gap():
    online = "040 ## $aX\n245 00 $aReeds.\n338 ## $bcr\n500 ## $aA note.\n856 40 $uhttp://a.example/"
    [card] = cards_of(record(online))
    assert [line.strip()[:10] for line in card["lines"][3:7]] == ["Reeds.", "Electronic", "", "A note."]


def test_a_line_does_not_end_with_only_the_scheme_of_an_address():
    lines = break_lines(
        "Electronic resource: https://catalogue.library.example/Record/000047070", 42, 44, ColumnRuler()
    )
    assert lines[:2] == ["Electronic resource:", "https://catalogue.library.example/Record/"]


def test_a_limit_on_access_is_not_divided():
    [card] = texts("338 ## $bcr\n856 40 $uhttp://example$zCampus only")
    assert card[-1] == "(Campus only)"


def test_a_header_keeps_a_short_supplied_date_whole():
    _, second = texts("245 00 $aReeds and rushes of the northern marsh.\n260 ## $c[after 1678]\n" + notes(14))
    assert second[0].endswith("[after 1678] (Card 2)")


def test_a_card_does_not_end_with_the_word_that_introduces_a_tracing():
    names = "".join(f"700 1# $aWebb{number}, Mary.\n" for number in range(10)) + "700 1# $aFen, Leo.\n"
    series = "830 #0 $aTransactions of the Whitby Club and Natural History Society of the North ;$vno. 7.\n"
    _, second = texts(BOOK + notes(2) + names + series + "830 #0 $aWhitby papers.")
    assert "Mary. XI. Fen, Leo. XII. Title. XIII. Series:" in second


def test_a_header_closes_its_heading_as_the_first_card_does():
    first, second = texts("040 ## $aX\n100 1# $aMoor, Ann\n245 10 $aReeds.\n" + notes(14))
    assert first[0] == second[0] == "Moor, Ann."
