"""Unions, splits and mergers, and the 580 that may tell them instead."""

import pytest
from support import displayed, on_card, record, shipped


def links(*pairs):
    return "\n".join(f"{start} $t{title}" for start, title in zip(pairs[::2], pairs[1::2], strict=True))


@pytest.mark.parametrize(
    ("start", "titles", "sentence"),
    [
        ("780 04", "Aa Bb Cc", "Formed by the union of: Aa; Bb; and: Cc."),
        ("785 06", "Aa Bb Cc Dd", "Split into: Aa; Bb; Cc; and: Dd."),
        ("785 07", "Aa Bb Cc", "Merged with: Aa; and: Bb; to form: Cc."),
        ("785 07", "Aa Bb Cc Dd", "Merged with: Aa; Bb; and: Cc; to form: Dd."),
        ("785 06", "Tides. Bull. Notes.", "Split into: Tides; Bull.; and: Notes."),
    ],
)
def test_a_group_is_one_sentence(start, titles, sentence):
    fields = "\n".join(f"{start} $t{title}" for title in titles.split())
    assert on_card(fields) == displayed(fields) == [sentence]


@pytest.mark.parametrize(
    ("fields", "sentence"),
    [
        (links("780 04", "Aa"), "Formed by a union that included: Aa."),
        (links("785 06", "Aa"), "Split into titles that include: Aa."),
        (links("785 07", "Aa"), "Merged with or into: Aa."),
        (links("785 07", "Aa", "785 17", "Bb"), "Merged with: Aa."),
        (links("785 17", "Aa", "785 07", "Bb"), "Merged to form: Bb."),
        (links("785 07", "Aa", "785 07", "Bb", "785 17", "Cc"), "Merged with: Aa and: Bb."),
        (links("780 04", "Aa", "780 04", ""), "Formed by a union that included: Aa."),
    ],
)
def test_an_incomplete_group_claims_no_more_than_the_record_and_warns(fields, sentence):
    description = shipped().describe(record(fields), purpose="cards")
    assert [statement.text for statement in description.statements] == [sentence]
    assert [message.kind for message in description.messages] == ["incomplete-group"]


def test_groups_of_different_kinds_stay_apart():
    fields = links("780 04", "Aa", "780 00", "Xx", "780 04", "Bb", "785 06", "Cc", "785 06", "Dd")
    assert on_card(fields) == [
        "Formed by the union of: Aa and: Bb.",
        "Continues: Xx.",
        "Split into: Cc and: Dd.",
    ]


def test_a_members_own_phrase_takes_the_place_of_the_joining_words():
    assert displayed("785 07 $ijoined (work):$tAa\n785 07 $ibecoming:$tBb") == ["Joined: Aa; Becoming: Bb."]
    assert displayed("780 04 $iMerger of:$tAa\n780 04 $iMerger of:$tBb") == ["Merger of: Aa and: Bb."]


@pytest.mark.parametrize(
    ("note", "alone"),
    [
        ("Merged in 1990 with: Tide tables, to form: Tide tables and charts.", True),
        ("Merged with TIDE TABLES to form “Tide tables and charts”", True),
        ("Merged to form: Tide tables and charts.", False),
        ("Companion to: Harbour notes.", False),
    ],
)
def test_a_580_that_names_every_title_prints_alone(note, alone):
    fields = f"580 ## $a{note}\n" + links(
        "785 07", "Tide tables (Online)", "785 07", "Tide tables and charts"
    )
    sentence = "Merged with: Tide tables (Online) to form: Tide tables and charts."
    assert on_card(fields) == ([note] if alone else [note, sentence])


def test_a_title_with_another_qualifier_is_another_title():
    fields = "580 ## $aSplit into: News (Kent) and News (Essex).\n"
    assert len(on_card(fields + links("785 06", "News (Kent)", "785 06", "News (Surrey)"))) == 2


def test_a_single_link_gives_way_only_to_a_note_of_the_same_relationship():
    assert on_card("580 ## $aContinued in 1983 by: Aa.\n785 00 $tAa") == ["Continued in 1983 by: Aa."]
    assert on_card("580 ## $aSupplement to: Aa.\n785 00 $tAa") == ["Supplement to: Aa.", "Continued by: Aa."]
