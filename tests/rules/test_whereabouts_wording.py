"""The words that lead a reader to a copy, a volume or a web address."""

import pytest
from support import displayed, on_card, own_profile, record

import renderer

TITLE = "040 ## $aX\n245 10 $aTides.\n"
ONLINE = TITLE + "338 ## $aonline resource$bcr\n856 40 $uhttps://o.test/t\n"
SCANNED = "001 12\n003 MiAaHDL\n006 m\n007 cr\n245 10 $aTides.\n"


def test_an_online_works_address_and_access_come_before_its_notes():
    assert on_card(ONLINE + "500 ## $aIncludes index.\n506 ## $aStaff only.")[1:] == [
        "Staff only.",
        "Electronic resource: https://o.test/t",
        "Includes index.",
    ]


def test_every_volumes_address_prints():
    links = "856 41 $3v. 1$uhttps://o.test/a\n856 41 $3v. 2$uhttps://o.test/a_1"
    assert on_card(TITLE + links)[1:] == [
        "Electronic version: v. 1: https://o.test/a",
        "Electronic version: v. 2: https://o.test/a_1",
    ]


@pytest.mark.parametrize(
    ("fields", "note"),
    [
        ("856 41 $3PDF version$uhttps://o.test/a", "PDF version: https://o.test/a"),
        ("856 42 $3Finding aid$uhttps://o.test/a", "Finding aid: https://o.test/a"),
        ("505 8# $aEbb -- Flood.", "Contents: Ebb -- Flood."),
        ("264 #1 $aLeeds :$bMoor\n264 31 $32000-$aYork :$bFen", "Published: York : Fen, 2000-"),
        ("264 #1 $aLeeds :$bMoor\n264 31 $aYork :$bFen", "Later published: York : Fen."),
        ("555 ## $aFinding aid in repository.", "Finding aid in repository."),
        ("752 ## $aItaly$dVenice,$epublication place.", "I. Place: Italy--Venice."),
        ("264 #2 $aYork :$bFen", "York : distributed by Fen"),
    ],
)
def test_a_cards_wording(fields, note):
    assert on_card(TITLE + fields)[-1] == note


@pytest.mark.parametrize(
    ("rights", "warning"),
    [
        ("ic und", " (search only; no full text)"),
        ("pd ic", " (full text only for volumes out of copyright)"),
        ("ic pd", " (full text only for volumes out of copyright)"),
        ("pd pdus", ""),
    ],
)
def test_a_scanned_work_in_copyright_says_so(rights, warning):
    volumes = "".join(f"974 ## $r{code}\n" for code in rights.split())
    assert on_card(SCANNED + volumes)[-1].endswith(f"/12{warning}")


def test_a_copy_borrows_no_class_number_when_the_others_are_shelved_in_different_ways():
    copies = "852 ## $bEast$hGC301 .T5\n852 ## $bWest$hDVD 12\n852 ## $bLaw$p31234000012345"
    holdings = renderer.Renderer().describe(record(TITLE + "050 00 $aGC301$b.T5\n" + copies)).holdings
    assert [holding[:2] for holding in holdings] == [("East", "GC301 .T5"), ("West", "DVD 12"), ("Law", "")]


def test_a_true_call_number_goes_in_the_corner_before_one_in_words():
    assert on_card(TITLE + "852 ## $bEast$hLibrary Service Center\n852 ## $bWest$hMS 12")[0] == "MS 12"


def test_an_unfinished_cutter_is_not_a_call_number():
    assert on_card(TITLE + "050 00 $aM1507.A+") == ["Tides.", "M1507.A+"]


def test_a_display_shows_a_stamp_when_it_has_no_holdings():
    assert "Location: Vault" in displayed(TITLE + "049 ## $a[Vault]XXXA")
    assert "Location: Vault" not in displayed(TITLE + "049 ## $a[Vault]XXXA\n852 ## $bEast$hVK6")


def test_a_note_on_one_copy_of_a_volume_names_the_copy():
    copies = "952 ## $aMAIN$oVK6$hv.1$t1$p1$yBK$zSigned\n952 ## $aMAIN$oVK6$hv.1$t2$p2$yBK"
    [holding] = renderer.Renderer().describe(record(TITLE + copies)).holdings
    assert holding.note == "v.1 c. 1: Signed"


@pytest.mark.parametrize(
    ("profile", "words"),
    [("", "Listen online at o.test"), ('phrases.view-online = "Go to {host}"', "Go to o.test")],
)
def test_a_recordings_link_invites_the_reader_to_listen(tmp_path, profile, words):
    recording = record(ONLINE)
    recording.leader.type_of_record = "j"
    assert words in renderer.render_display(recording, profile=own_profile(tmp_path, profile)).text()


def test_a_series_entry_takes_the_parallel_title_of_its_statement():
    assert displayed("490 1# $aMarées = Tides\n830 #0 $aMarées.") == ["Marées = Tides."]


def test_a_local_note_about_access_is_labelled_so():
    view = renderer.render_display(record(ONLINE + "590 ## $aAccess is limited to staff.")).text()
    assert "Access Access is limited to staff." in " ".join(view.split())


def test_an_online_copys_location_may_be_a_limit_on_access():
    assert on_card(ONLINE + "852 ## $bNET$cCampus only")[-2] == "Campus only."
