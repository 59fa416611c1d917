"""A card or display leaves out what it has said already, and what is of use only to staff."""

import pytest
from support import displayed, on_card, own_profile, record

import renderer

TITLE = "040 ## $aX\n245 10 $aTides.\n"
STORIES = (
    "100 1# $aMoor, Ann.\n245 10 $aTides.\n505 0# $aThe ebb -- Slack water.\n700 12 $aMoor, Ann.$tEbb.\n"
)


def full_view(typed, **options):
    return " ".join(renderer.render_display(record(typed), **options).text().split())


def test_a_name_that_is_the_main_entry_is_not_traced():
    said = on_card("100 1# $aMoor, Ann.\n245 00 $aTides.\n700 1# $aMoor, Ann.$4cnd\n700 1# $aHill, Tom.")
    assert said[2:] == ["I. Hill, Tom."]


def test_a_price_prints_in_one_script():
    said = on_card(TITLE + "020 ## $6880-01$cRu. 4\n880 ## $6020-01$cरु. 4")
    assert said[1:] == ["Price: Ru. 4"]


@pytest.mark.parametrize(
    "fields",
    ["541 ## $cPurchase;$aMoor Books", "583 1# $aformer call number: E G5", "546 ## $aEnglish"],
)
def test_a_card_leaves_out_a_note_for_staff(fields):
    assert on_card(TITLE + fields) == ["Tides."]


def test_a_card_has_only_the_valid_issn():
    assert on_card(TITLE + "022 ## $a0000-0019$y0000-0027")[1:] == ["ISSN 0000-0019"]


def test_an_isbn_of_an_unknown_range_has_no_hyphens():
    assert displayed("020 ## $a9786613623461") == ["ISBN 9786613623461"]


def test_a_language_note_takes_the_place_of_the_codes_that_it_names():
    assert displayed("041 0# $aeng$afre\n546 ## $aParallel text in French and English.") == [
        "Parallel text in French and English."
    ]


def test_analytical_entries_that_repeat_the_contents_are_left_out():
    assert "Contains" not in full_view(STORIES)
    assert "Contains Moor, Ann. Ebb." in full_view(STORIES + "700 12 $aHill, Tom.$tSlack water.")


def test_analytical_entries_stay_if_they_are_hyperlinks(tmp_path):
    profile = own_profile(tmp_path, '[links]\ntitle = "https://o.test/?t={query}"')
    assert "Contains Moor, Ann. Ebb." in full_view(STORIES, profile=profile)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("773 18 $tBound with: Neaps", "Bound with Neaps."),
        ("856 42 $uhttps://o.test/t$zSample code", "Related online Sample code <"),
        ("856 48 $aTable of contents$uhttps://o.test/t", "Related online Table of contents <"),
        ("856 40 $uhttps://o.test/openurl?id=1", "Online View online <"),
        ("852 ## $bMain$hVK6\n866 40 $a1983-1984", "Main: VK6. Library has: 1983-1984"),
    ],
)
def test_a_displays_wording(fields, words):
    assert words in full_view(TITLE + fields)


@pytest.mark.parametrize(
    ("relators", "line"),
    [
        ("$eauthor.", "Author Moor, Ann. Type"),
        ("$eauthor,$eillustrator.", "Creator Moor, Ann, author, illustrator."),
    ],
)
def test_an_author_is_called_so_once(relators, line):
    assert line in full_view(f"{TITLE}100 1# $aMoor, Ann,{relators}")


def test_a_recorded_closing_bracket_is_not_doubled():
    assert displayed("260 ## $aLeeds :$bMoor,$c1949$eYork :$fFen)") == ["Leeds : Moor, 1949 (York : Fen)"]


def test_another_formats_isbn_prints_once_in_its_longer_form():
    isbns = "338 ## $aonline resource\n020 ## $z9780306406157$q(hardcover)\n020 ## $z0306406152"
    assert on_card(isbns) == ["ISBN (other edition) 978-0-306-40615-7 (hardcover)"]


@pytest.mark.parametrize(
    ("publishers", "printed"),
    [
        (["Moor", "Moor", "Fen", "Moor"], "A1 (Moor); A2; A3 (Fen); A4 (Moor)"),
        (["Moor (set)", "Moor (disc)", "Moor"], "A1 (Moor, set); A2 (disc); A3"),
    ],
)
def test_the_publisher_of_several_numbers_is_named_once(publishers, printed):
    fields = "".join(f"028 42 $aA{number}$b{name}\n" for number, name in enumerate(publishers, 1))
    assert displayed("040 ## $aX\n" + fields) == [f"Publisher's no.: {printed}"]


def test_the_publisher_is_named_again_for_another_kind_of_number():
    assert on_card("040 ## $aX\n028 32 $aA1$bMoor\n028 22 $aP7$bMoor")[-1] == "Pl. no.: P7 (Moor)"
