"""Cards as they are typed."""

import pytest
from support import cards_of, record, sample

import renderer
from renderer.cards.measuring.columns import width


def typed(card):
    return "\n".join(card["lines"]).rstrip()


def test_a_main_card():
    assert (
        renderer.render_cards(sample("sample-01")).text()
        == """\
+---------------------------------------------------------+
|                                                         |
|                                                         |
|                                                         |
| QH365    Darwin, Charles, 1809-1882.                    |
| .O2        The origin of species / Charles Darwin. --   |
| 1998     6th ed. -- Leeds : Moor Press, 1998.           |
|            xxi, 458 p. : ill. ; 20 cm.                  |
|            ISBN 0-14-043912-9 (paperback)               |
|                                                         |
|            1. Evolution (Biology) 2. Natural selection. |
|          I. Wallace, Alfred Russel, 1823-1913.          |
|          II. Title.                                     |
|                                                         |
|                                                         |
| QH365.O2 1998                                  98-12345 |
| 576.8'2--dc21                                           |
|                                                         |
+---------------------------------------------------------+

"""
    )


def test_a_title_main_entry_hangs_and_open_dates_have_room():
    assert (
        typed(cards_of(sample("sample-08"))[0])
        == """


         Coastal review. Navigation. -- No. 1 (spring
           2006)-    . -- Whitby : Eskmouth Harbour
           Society, 2006-
           v. ; 30 cm.

           Title varies: Navigation review, 2006-2008.
           Source of description: No. 4 (winter 2006);
         title from cover.
           Continues in part: Coastal review.

           I. Title: Navigation review."""
    )
    assert "Smith, John, 1924-     defendant." in typed(
        cards_of(record("700 1# $aSmith, John,$d1924-$edefendant."))[0]
    )


@pytest.mark.parametrize("mark", [",", ":", ";", "/"])
def test_no_line_begins_with_a_mark_that_was_recorded_after_a_space(mark):
    for length in range(1, 20):
        (card,) = cards_of(record(f"245 00 $aTide tables for the coast of {'o' * length} {mark} more words."))
        assert not [line for line in card["lines"] if line.lstrip().startswith(mark)]


def test_a_long_entry_continues():
    first, second = cards_of(sample("sample-04"))
    assert first["lines"][14].endswith("(Continued on next card)")
    assert second["lines"][:2] == [
        "JUV      Carroll, Lewis, 1832-1898, author.",
        "CAR        Alice's adventures ... 2019 (Card 2)",
    ]
    assert "Continued" not in typed(second)


def test_a_call_number_too_wide_for_the_margin_goes_across_the_top():
    assert cards_of(sample("sample-16"))[0]["lines"][:4] == [
        "I 19.81:43124-C 3",
        "",
        "",
        "         Moor Field Club.",
    ]


def test_a_full_set():
    cards = cards_of(sample("sample-01"), set="full")
    assert [(card["kind"], card["lines"][1].strip()) for card in cards] == [
        *(("main", ""), ("shelflist", "Shelflist"), ("subject", "EVOLUTION (BIOLOGY)")),
        *(("subject", "NATURAL SELECTION."), ("name", "Wallace, Alfred Russel, 1823-1913.")),
        ("title", "The origin of species."),
    ]
    assert {tuple(card["lines"][3:]) for card in cards} == {tuple(cards[0]["lines"][3:])}


def test_kinds_one_by_one_and_red_subjects():
    cards = renderer.render_cards(sample("sample-01"), set="subject", subject_headings="red").html()
    assert cards.count("<pre") == 2
    assert '<span class="marc-red">Natural selection.</span>' in cards


def test_the_shelflist_card_alone_has_the_holdings():
    main, shelflist = map(typed, cards_of(sample("sample-20"), set="main,shelflist"))
    assert "30001002" in shelflist
    assert "30001002" not in main


def test_a_long_heading_pushes_the_body_down():
    [card] = cards_of(record("245 00 $aTides.\n710 2# $a" + "Harbour Trust. " * 14), set="name")
    lines = card["lines"]
    assert [len(line) - len(line.lstrip()) for line in lines[:5]] == [11, 13, 13, 13, 13]
    assert lines[lines.index("         Tides.") - 1] == ""


@pytest.mark.parametrize(
    ("identifier", "setting", "cards", "pointer"),
    [("sample-04", None, 1, True), ("sample-04", "full", 2, False), ("sample-01", None, 1, False), ("sample-01", "short", 1, True)],
)  # fmt: skip
def test_what_an_added_entry_carries(identifier, setting, cards, pointer):
    found = cards_of(sample(identifier), set="title", added_entries=setting)
    assert len(found) == cards
    assert ("See main entry for full information" in typed(found[0])) is pointer
    assert "Moor Press" in typed(found[0])


def test_a_short_entry_is_one_card_however_long_the_title():
    [card] = cards_of(record("245 00 $a" + "A very long title. " * 80 + "\n650 #0 $aTides."), set="subject")
    assert card["lines"][12].endswith(" ...")
    assert card["lines"][13].strip() == "See main entry for full information"


def test_the_original_script_stands_beside_its_partner():
    assert cards_of(sample("sample-22"), set="name")[0]["lines"][:2] == [
        "           Ibn al-Muqaffaʻ, translator.",
        "           ابن المقفع.",
    ]


def test_the_grid_can_be_set():
    [card] = cards_of(sample("sample-03"), columns=49, lines=20, indentions=(8, 12, 14))
    assert len(card["lines"]) == 20
    assert max(map(len, card["lines"])) <= 49
    assert card["lines"][3:5] == [
        "PR5364  Wilde, Oscar, 1854-1900.",
        ".A1         A woman of no importance ; An ideal",
    ]


@pytest.mark.parametrize(
    ("text", "columns"), [("abc", 3), ("t\u0361s", 2), ("東京", 4), ("한국", 4), ("שָׁלוֹם", 4)]
)
def test_width(text, columns):
    assert width(text) == columns


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"set": "all"}, "set: 'all' is not allowed; the values are 'full', 'main'"),
        ({"columns": 12}, "columns: 12 leaves fewer than 16"),
        ({"lines": 5}, "lines: 5 leaves 3 above the hole"),
        ({"indentions": (9, 5, 13)}, "indentions: must be three numbers in rising order"),
        ({"start": 4, "stock": "a4"}, "start must be from 1 to 3"),
        ({"start": 1.5, "stock": "a4"}, "start must be from 1 to 3 on this stock, not 1.5"),
        ({"offset": (float("nan"), 0)}, "offset must be two lengths"),
        ({"stock": "a5"}, "no stock 'a5'.*avery-5388"),
    ],
)
def test_wrong_options(options, complaint):
    with pytest.raises(renderer.RendererError, match=complaint):
        renderer.render_cards(sample("sample-01"), **options)


def test_a_start_may_be_a_whole_float():
    whole, as_float = (renderer.render_cards(sample("sample-01"), stock="a4", start=n) for n in (2, 2.0))
    assert as_float.html(standalone=True) == whole.html(standalone=True)


def test_cards_that_would_run_off_a_users_sheet(tmp_path):
    path = tmp_path / "stock.toml"
    path.write_text(
        "format = 1\ncard = { width = 125, height = 75 }\nsheet = { width = 210, height = 297, down = 4 }"
    )
    with pytest.raises(renderer.RendererError, match=r"stock\.toml: sheet\.down: the cards reach 300 mm"):
        renderer.render_cards(sample("sample-01"), stock=path)
