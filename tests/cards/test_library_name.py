"""The library's name on cards and labels."""

import json

import pytest
from support import cards_of, own_profile, record

import renderer

BOOK = "010 ## $a   98012345\n082 04 $a584.9\n100 1# $aMoor, Ann.\n245 10 $aReeds.\n852 ## $h584.9 MOO$p101"


def named(folder, name, more=""):
    return own_profile(folder, f'[settings]\nlibrary_name = "{name}"\n{more}', extends="oclc")


@pytest.mark.parametrize("style", ["typed", "typeset"])
@pytest.mark.parametrize("added_entries", ["full", "short"])
@pytest.mark.parametrize(
    "name", ["Fen School", "St Mary and All Saints Church of England Primary School Library"]
)
def test_every_card_of_a_set_has_the_whole_name_and_loses_nothing(tmp_path, style, added_entries, name):
    options = {"set": "full", "style": style, "added_entries": added_entries}
    plain, signed = (
        cards_of(record(BOOK), **options),
        cards_of(record(BOOK), profile=named(tmp_path, name), **options),
    )
    assert len(signed) == len(plain) == 3
    for before, after in zip(plain, signed, strict=True):
        assert sorted(" ".join(after["lines"]).split()) == sorted(" ".join([*before["lines"], name]).split())


def test_the_name_is_below_the_control_number_and_clear_of_the_hole(tmp_path):
    [card] = cards_of(record(BOOK), profile=named(tmp_path, "Fenside Primary School Library"))
    assert [line[32:].strip() for line in card["lines"][-3:]] == [
        "98-12345",
        "Fenside Primary School",
        "Library",
    ]


@pytest.mark.parametrize(
    ("more", "kinds"), [("", ["pocket", "barcode"]), ('library_name_on = ["barcode"]', ["barcode"])]
)
def test_labels_have_the_name_where_it_is_asked_for(tmp_path, more, kinds):
    profile = named(tmp_path, "Fen School", more)
    labels = json.loads(
        renderer.render_labels(record(BOOK), profile=profile, label="spine,pocket,barcode").json()
    )
    assert [label["kind"] for label in labels["labels"] if label["lines"][0] == "Fen School"] == kinds
    assert ("Fen School" in renderer.render_cards(record(BOOK), profile=profile).text()) == (not more)


def test_a_name_that_would_crowd_a_label_is_left_off_with_a_warning(tmp_path):
    messages = []
    profile = named(tmp_path, "The Fen School " * 15)
    options = {"label": "barcode", "stock": "avery-l7651", "report": messages.append}
    labels = json.loads(renderer.render_labels(record(BOOK), profile=profile, **options).json())
    assert labels["labels"][0]["lines"] == ["584.9 MOO", "Reeds", "101"]
    assert [message.kind for message in messages] == ["label-too-small"]
