"""What a main entry card says about where the work is, and how to reach it."""

import pytest
from support import cards_of, on_card, own_profile, record

import renderer

CATALOGUED = "040 ## $aX\n245 10 $aTides.\n"


@pytest.mark.parametrize(
    ("fields", "notes"),
    [
        ("049 ## $a[DVD]XXXA\n090 ## $aPN1997$b.T5", ["Location: DVD."]),
        ("049 ## $a[Computer][disc] XXXA", ["Location: Computer disc."]),
        ("049 ## $aXXXA\n090 ## $aPN1997$b.T5", []),
        ("852 ## $bAnnex$hVK6\n852 ## $bMain$hVK6", ["Location: Annex; Main."]),
        ("852 ## $bMain$hVK6", []),
        ("852 ## $bMain$p31234000012345", ["Location: Main."]),
        ("049 ## $a[Video-][cassette]XXXA", ["Location: Videocassette."]),
        ("049 ## $a[DVD]XXXA\n852 ## $bAnnex$hVK6", ["Location: Annex (DVD)."]),
        ("852 ## $bMain$hShelved by the door", ["Location: Main (Shelved by the door)."]),
        (
            "852 ## $bMain\n852 ## $bAnnex$hVK6\n866 40 $av.1(1990),v.3(1992)",
            [
                "Location: Annex. Call number: VK6. Library has: v.1(1990), v.3(1992).",
                "Location: Main. No call number.",
            ],
        ),
        (
            "852 ## $bAnnex$hVK6$zAsk first\n866 40 $av.1-",
            ["Location: Annex."],
        ),
    ],
)
def test_a_card_names_a_location_that_the_call_number_does_not_lead_to(fields, notes):
    assert [text for text in on_card(CATALOGUED + fields) if text.startswith("Location")] == notes


def test_a_consortiums_locations_do_not_fill_the_card():
    copies = "".join(f"852 ## $bAnnex {number}$hVK{number}\n" for number in range(1, 21))
    notes = [text for text in on_card(CATALOGUED + copies) if text.startswith("Location")]
    assert notes[6:] == ["Location: Annex 7. Call number: VK7.", "Location: others (see the shelflist)."]


def test_a_long_list_of_volumes_gives_its_first_and_last():
    copies = "".join(f"852 ## $bAnnex$hVK6$3v.{number}$p312340000{number:05}\n" for number in range(1, 99, 2))
    assert "Library has: volumes between v.1 and v.97 (details in the shelflist)." in on_card(
        CATALOGUED + copies
    )


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        ("$yView online (Campus only)", " (Campus only)"),
        ("$zSubscribers only.", " (Subscribers only)"),
        ("$zPDF", ""),
    ],
)
def test_an_address_says_who_may_use_it(note, printed):
    assert (
        on_card(CATALOGUED + "856 40 $uhttps://o.test/t" + note)[-1]
        == f"Electronic resource: https://o.test/t{printed}"
    )


def test_a_profile_can_take_the_volumes_off_a_location(tmp_path):
    profile = own_profile(tmp_path, "rules.copy-notes.print = false", "oclc")
    assert on_card(CATALOGUED + "852 ## $bAnnex$hVK6\n866 40 $av.1-3", profile)[2] == "Location: Annex."


def test_a_short_location_is_at_the_top_of_every_entrys_first_card():
    book = record(CATALOGUED + "100 1# $aMoor, Ann.\n852 ## $bAnnex$hVK6")
    main, title = cards_of(book, set="main,title")
    assert [line.strip() for line in main["lines"][:4]] == ["Location: Annex.", "", "", "VK6      Moor, Ann."]
    assert [line.strip() for line in title["lines"][:4]] == [
        "Location: Annex.",
        "Tides.",
        "",
        "VK6      Moor, Ann.",
    ]


def test_a_book_that_has_moved_to_the_annex_needs_new_cards():
    before, after = (record(f"{CATALOGUED}852 ## $b{place}$hVK6") for place in ("Main", "Annex"))
    assert "Location: Annex." in renderer.render_cards([after], except_=[before]).text()


def test_one_locations_volumes_and_directions_are_a_note():
    said = on_card(CATALOGUED + "852 ## $bAnnex$hVK6$zAsk first.\n866 40 $av.1-")
    assert said[2:4] == ["Location: Annex.", "Library has: v.1- (Ask first.)"]


def test_the_top_of_the_card_sends_the_reader_to_several_locations():
    [card] = cards_of(record(CATALOGUED + "852 ## $bAnnex$hVK6\n852 ## $bMain$hDVD 12"))
    assert [line.strip() for line in card["lines"] if line.strip()] == [
        "For locations, see the notes.",
        "VK6      Tides.",
        "Location: Annex. Call number: VK6.",
        "Location: Main. Call number: DVD 12.",
    ]


def test_one_location_with_two_call_numbers_is_named_once():
    said = on_card(CATALOGUED + "852 ## $bAnnex$hVK6\n852 ## $bAnnex$hDVD 12")
    assert said[2:4] == ["Location: Annex.", "Also shelved at: DVD 12."]


def test_a_volume_that_is_in_the_corner_is_not_given_again():
    said = on_card(CATALOGUED + "852 ## $bAnnex$hVK6$3v.2$p31234000012345")
    assert said[:3] == ["VK6 v.2", "Tides.", "Location: Annex."]
    assert "Library has: v.2." not in said


def test_a_book_from_a_list_gets_no_note():
    assert "Annex" not in "".join(
        renderer.render_cards([record("245 10 $aTides.\n852 ## $bAnnex$hVK6")]).text()
    )


def test_each_location_has_its_own_note_of_volumes():
    said = on_card(CATALOGUED + "852 ## $bEast$hVK6\n866 40 $av.1-3\n852 ## $bWest$hVK6\n866 40 $av.4-9")
    assert {"Library has: East: v.1-3.", "Library has: West: v.4-9."} <= set(said)


@pytest.mark.parametrize("notes", range(5, 12))
def test_an_address_stays_on_one_card(notes):
    fields = "".join(f"500 ## $aNote {number}.\n" for number in range(notes))
    link = "856 40 $uhttps://o.test/" + "tides/" * 14 + "last"
    text = renderer.render_cards([record(CATALOGUED + fields + link)]).text()
    assert "Continued" not in text[text.index("Electronic resource") : text.index("last")]


def test_many_call_numbers_in_one_location_leave_that_location_at_the_top():
    printed = on_card(CATALOGUED + "".join(f"852 ## $bAnnex$hVK{n}\n" for n in range(1, 11)))
    assert [text for text in printed if text.startswith("Location")] == ["Location: Annex."]
    assert "Call number: others (see the shelflist)." in printed


def test_one_folders_number_does_not_stand_for_an_archive():
    shelves = "852 8# $bRare$hMSS A:29$3Folder 1\n852 8# $bStore$hLibrary Service Center$3Box 1"
    printed = on_card(CATALOGUED + shelves)
    assert printed[0] == "Tides."
    assert "Location: Rare. Call number: MSS A:29. Library has: Folder 1." in printed


def test_a_long_list_of_dated_volumes_is_summed_up_by_its_years():
    volumes = [f"no.{2 * n} ({1980 + n})" for n in range(1, 20)] + ["no.1 (2001)"]
    printed = on_card(CATALOGUED + "".join(f"852 ## $bAnnex$hVK6$3{volume}\n" for volume in volumes))
    assert "Library has: 1981-1999, 2001 (may be incomplete)" in "".join(printed)


def test_the_fullest_shelf_is_not_left_to_the_shelflist():
    branches = "".join(f"852 ## $bBranch {n}$hVK{n}\n" for n in range(1, 10))
    printed = on_card(CATALOGUED + branches + "852 ## $bAnnex$hVK20$3v.1\n852 ## $bAnnex$hVK20$3v.2")
    assert "Location: Annex. Call number: VK20. Library has: v.1-2." in printed


def test_a_house_rule_can_put_a_note_at_the_top(tmp_path):
    profile = own_profile(tmp_path, '[fields.958]\nrole = "note"\nat_top = true')
    card = renderer.Renderer(profile).cards(record("245 00 $aTides.\n958 ## $aOn order")).text()
    assert card.splitlines()[1].endswith(" On order |")
