"""A shipped refinement never undoes a house rule, and never shows what a profile hides."""

import pytest
from support import own_profile, record, said

import renderer

TITLE = "040 ## $aX\n245 00 $aTides.\n"
ITEM = "952 ## $aMAIN$oVK1 .H3$p31234000000017$yBK\n"
LOCATIONS = '[rules.location-note]\npattern = "."\n'


def described(tmp_path, profile, fields, purpose="display"):
    return renderer.Renderer(own_profile(tmp_path, profile)).describe(record(TITLE + fields), purpose=purpose)


@pytest.mark.parametrize(
    ("profile", "fields", "line"),
    [
        (
            "[fields.264]\nprint = false",
            "260 ## $aLeeds :$bMoor,$c1901\n264 #1 $aLeeds :$bMoor,$c1901",
            "Leeds : Moor, 1901",
        ),
        (
            "[fields.264]\nprint = true",
            "264 #1 $aLeeds :$bMoor,$c1901\n264 #1 $aLeeds :$bMoor,$c1950",
            "Leeds : Moor, 1901",
        ),
        ('[fields.520]\nconstant = "Abstract:"', "520 ## $aOne.\n520 ## $aTwo.", "Abstract: Two."),
        ('[fields.020]\nsilent = "cq"', "020 ## $a0306406152$bbound", "ISBN 0-306-40615-2"),
        ('[settings]\ncall_numbers = ["copy"]', "852 8# $bMAIN$hDVD Drama: Smith", "DVD Drama: Smith"),
        (
            LOCATIONS + "[fields.856]\nprint = false",
            "338 ## $bcr\n856 40 $uhttp://a.example/",
            "Location: Online.",
        ),
    ],
)
def test_a_card_has_what_the_house_rule_asks_for(tmp_path, profile, fields, line):
    assert line in said(described(tmp_path, profile, fields, "cards"))


@pytest.mark.parametrize(
    ("profile", "fields"),
    [
        ('[codes.locations]\n"Staff only safe" = ""', "852 ## $aStaff only safe"),
        ('[settings]\nlibraries = ["MAIN"]', "852 ## $aEast Branch Library"),
    ],
)
def test_a_hidden_location_is_not_named_as_a_repository(tmp_path, profile, fields):
    assert said(described(tmp_path, profile, ITEM + fields))[-1] == "MAIN: VK1 .H3"


@pytest.mark.parametrize(
    ("profile", "field", "label"),
    [
        ('[labels]\ncontributor = "Names"', "710 2# $aSmith Collection.", "Names"),
        ('[labels]\ncontributor = "Names"', "791 2# $aSmith Fund.", "Names"),
        ('[conditions]\ncollection = [{ "245" = true }]', "710 2# $aRoyal Society.", "Contributors"),
    ],
)
def test_a_name_keeps_the_librarys_label(tmp_path, profile, field, label):
    assert described(tmp_path, profile, field).statements[-1].label == label


@pytest.mark.parametrize(
    "fields",
    [
        "949 ## $aLibrary has v.1-3\n949 ## $aVK1 .H3$wLC$i31234000000017$lSTACKS$mMAIN",
        "960 ## $aLibrary has v.1$mo\n" + ITEM,
    ],
)
def test_a_suggested_rule_does_not_cost_the_copies(tmp_path, fields):
    book = record(TITLE + fields)
    renderer.suggest([book], report=lambda message: None).write(tmp_path / "house.toml")
    assert renderer.Renderer(tmp_path / "house.toml").describe(book).holdings[0].call_number == "VK1 .H3"
