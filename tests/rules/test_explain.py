"""`explain` and `rules`."""

import pytest
from support import record, shipped

import renderer


def test_an_explanation():
    fields = "001 a1\n987 ## $aLocal\n245 00 $aTides\n541 0# $aDonor\n650 #7 $aSeas$2fast\n650 #0 $aOceans\n780 05 $tNotes$g1971$x0000-0019$w(XX)b1"
    assert shipped("oclc").explain(record(fields)).splitlines() == [
        "record (001 a1): on cards, under the profile oclc",
        "",
        "001 a1",
        "    suppressed: the whole field, because the profile hides it",
        "987 ## $a Local",
        "    suppressed: the whole field, because the profile has no rule for its tag",
        "245 00 $a Tides",
        "    prints as the title: Tides",
        "541 0# $a Donor",
        "    suppressed: the whole field, because the profile treats it as private when the first indicator is 0",
        "650 #7 $a Seas $2 fast",
        "    suppressed: the whole field, because its vocabulary, fast, is not one that the profile traces",
        "650 #0 $a Oceans",
        "    prints as a tracing: 1. Oceans.",
        '    supplied: "1.", "."',
        "780 05 $t Notes $g 1971 $x 0000-0019 $w (XX)b1",
        "    prints as a note: Absorbed: Notes, 1971.",
        '    supplied: "Absorbed:", ",", "."',
        "    suppressed: $x, because the profile hides it",
        "    suppressed: $w, because it is a control subfield",
        "",
    ]


@pytest.mark.parametrize(
    ("slip", "sound", "words"),
    [
        ("785 07 $tAa", "785 07 $tAa\n785 07 $tBb", '"Merged with:" needs at least two 785 fields'),
        ("780 10 $tAa", "580 ## $aNote.\n780 10 $tAa", "first indicator 1 leaves the note to a 580, but the record has none"),
        ("780 00 $tContinues: Aa", "780 00 $tAa", 'the constant "Continues:" is typed into the data'),
        ("776 08 $tAa", "776 08 $iOnline:$tAa", "second indicator 8 asks for no constant, but there is no $i"),
    ],
)  # fmt: skip
def test_slips(slip, sound, words):
    assert f"cataloguing error: {words}" in shipped().explain(record(f"245 00 $aT\n{slip}"))
    assert "cataloguing error" not in shipped().explain(record(f"245 00 $aT\n{sound}"))


def test_a_rule_in_words():
    cards, displays = shipped("oclc").rules("773").split("In displays")
    assert 'It begins with the constant "In".' in cards
    assert "Suppressed: $h, $l, $m, $n, $o, $r, $u, $x, $y and $z." in cards
    assert 'Before any subfield anywhere after $t comes " -- ".' in cards
    assert "When the first indicator is 1:\n      It does not print." in cards
    assert "When Leader/18 is blank or n:" in cards
    assert " -- " not in displays


def test_a_tag_that_does_not_print_and_one_that_is_none():
    assert "On cards it does not print." in shipped("oclc").rules("776")
    with pytest.raises(renderer.RendererError, match="'title' is not a tag"):
        shipped().rules("title")


@pytest.mark.parametrize("name", renderer.PROFILES)
def test_all_of_a_profiles_rules(name):
    assert "\n785\n" in shipped(name).rules()


def test_what_cards_and_displays_share_is_said_once():
    lines = shipped("marc21").rules("773").splitlines()[3:]
    assert lines[1] == "  On cards and in displays"
    rules = [line for line in lines if not line.endswith(":")]  # a condition may head two groups of rules
    assert len(set(rules)) == len(rules) < 50


def test_with_no_profile_named_the_rules_are_those_that_cards_and_displays_follow():
    assert "Annuaire" not in shipped().cards(record("245 00 $aTides.\n765 0# $tAnnuaire")).text()
    assert "On cards it does not print." in shipped().rules("765")
