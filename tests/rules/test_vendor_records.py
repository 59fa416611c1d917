"""Records from vendors and old systems are miscoded in familiar ways, and still print as a reader expects."""

import pytest
from support import record, said, shipped
from wcwidth import wcwidth

import renderer

CATALOGUED = "040 ## $aX\n245 10 $aTides.\n"
E_BOOK = "008 130627s2013####xx######o###########eng#d\n" + CATALOGUED


def printed(fields, purpose="display"):
    return said(shipped().describe(record(fields), purpose=purpose))


@pytest.mark.parametrize(
    ("leader", "fields", "kind"),
    [
        ("as", "942 ## $cBOOK", "Book"),
        ("as", "942 ## $cBOOK\n310 ## $aAnnual", "Serial"),
        ("as", "008 000828##########\n020 ## $a0306406152", "Book"),
        ("as", "008 000828c19909999\n020 ## $a0306406152", "Serial"),
        ("gs", "310 ## $aIrregular", "Serial"),
        ("gs", "538 ## $aDVD.", "DVD"),
        ("aa", "020 ## $a0306406152\n300 ## $a80 p.\n942 ## $cBK", "Book"),
        ("aa", "020 ## $a0306406152\n300 ## $a8 p.\n942 ## $cBK\n773 0# $tSeas", "Article or chapter"),
        ("bc", "", "Archival collection"),
    ],
)
def test_a_leader_that_the_record_contradicts_does_not_give_the_type(leader, fields, kind):
    made = record(f"245 00 $aTides.\n{fields}")
    made.leader[6:8] = leader
    described = shipped().describe(made)
    assert [statement.text for statement in described.statements if statement.role == "material"] == [kind]


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ("020 ## $z9780306406157$qebk", "ISBN (other format) 978-0-306-40615-7 (ebk)"),
        ("024 7# $a10.1000/182", "DOI 10.1000/182"),
        ("246 3# $gOn verso:$aSea tides", "On verso: Sea tides."),
        ("247 10 $aEbb.\n247 10 $aFlood.", "Title varies: Ebb; Flood."),
        ("260 ## $aLeeds\n260 3# $31986-2016:$aHull :$bMoor", "Hull : Moor, 1986-2016"),
        ("340 ## $aPen and ink on paper.", "Pen and ink on paper."),
        ("382 01 $abig band$t1", "big band"),
        ("541 ## $cAcquired$d2012.", "Acquired 2012."),
        ('520 ## $a"A tale."$cMoor review.', '"A tale." -- Moor review.'),
        ("776 08 $aQuill, Ann,.$tTides :.", "Quill, Ann. Tides."),
        ("700 1# $aQuill, Ann$us.af", "Quill, Ann."),
        ("700 1# $aQuill, Ann.$4voc", "Quill, Ann, vocalist."),
        ("776 08 $tTides.$dMoor, 2003 catalog number$oM-1", "Tides. Moor, 2003 catalog number M-1"),
    ],
)
def test_a_display_words_the_field_plainly(fields, line):
    assert any(line in text for text in printed(CATALOGUED + fields))


@pytest.mark.parametrize(
    "field",
    [
        "386 ## $mGender group:$aWomen$2lcdgt",
        "506 ## $3Use copy$fRestrictions unspecified$5MiAaHDL",
        "583 ## $aRebound.$jLeeds.$kMoor Bindery.",
        "590 ## $aOC 1270-2009/4000 SOLES/17122009",
        "773 0# $t[Unknown host].",
        "776 08 $iOnline version:$tTides",
        "856 4# $ues$qpdf",
    ],
)
def test_a_field_that_tells_a_reader_nothing_is_left_out(field):
    assert printed(E_BOOK + field) == printed(E_BOOK)


@pytest.mark.parametrize("ending", [":", "."])
def test_a_title_has_one_sign_where_its_medium_was(ending):
    assert printed(f"245 00 $aTides{ending}$h[microform] :$ba guide") == ["Tides : a guide"]


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ("260 ## $bMoor", "Moor, [2013]"),
        ("310 ## $aMonthly,$b<2004->", "Monthly, <2004->"),
        ("246 11 $aMarées", "Parallel title: Marées."),
        (
            "264 #1 $aLeeds :$bMoor,$c2013\n264 #1 $aLeeds :$bMoor,$c[2012]",
            "Leeds : Moor, [2012]",
        ),
        ("521 ## $aGrade 4\n521 ## $aGrade 5", "Audience: Grade 4; Grade 5."),
        ("082 04 $a551.46$a551/.46", "551.46"),
        ("505 0# $aTrack titles: Ebb -- Flood.", "Track titles: Ebb -- Flood."),
        ("505 0# $aContents; Ebb; Flood.", "Contents: Ebb; Flood."),
        ("505 0# $aEbb -- Slack --\n505 8# $aFlood.", "Contents: Ebb -- Slack -- Flood."),
        ("520 ## $aOne.\n520 ## $aTwo.", "Two."),
        ("600 30 $aQuill family,$ecreator.", "1. Quill family."),
        ("700 1# $aQuill, Ann,$eedt", "I. Quill, Ann, editor."),
        ("505 0# $av. 1. Ebb.\n505 0# $av. 2. Flood.", "v. 2. Flood."),
    ],
)
def test_a_card_words_the_field_plainly(fields, line):
    assert line in printed(E_BOOK + fields, "cards")


def test_a_bare_number_in_084_stays_off_a_card():
    assert printed(E_BOOK + "084 ## $a706", "cards") == printed(E_BOOK, "cards")


def test_a_dash_inside_one_title_does_not_divide_the_contents():
    titles = "".join(f"$tTide {number} --" for number in range(5))
    *_, contents = shipped().describe(record(f"505 00 {titles}$tEbb -- or flood --")).statements
    assert [item.text for item in contents.items][-2:] == ["Tide 4", "Ebb -- or flood"]


def test_a_series_prints_once_however_its_number_is_padded():
    assert printed("440 #0 $aSea data ;$vSD-029\n830 #0 $aSea data ;$vSD-29.") == ["Sea data ; SD-29."]


def test_a_later_cards_header_keeps_the_number_of_the_part():
    title = "245 00 $aTides and currents of the northern and southern seas.$nVolume 2,$pThe far north.\n"
    assert (
        "... Volume 2. (Card 2)" in renderer.render_cards(record(title + "500 ## $a" + "Ebb. " * 150)).text()
    )


def test_a_card_has_one_imprint():
    older, newer = (
        "260 ## $aLeeds :$bMoor,$c2014.\n",
        "264 #1 $aLeeds :$bMoor,$c2015.\n264 #1 $aLeeds :$bMoor,$c[2016]",
    )
    assert printed(CATALOGUED + older + newer, "cards") == ["Tides.", "Leeds : Moor, [2016]"]


def test_a_uniform_title_that_repeats_the_title_stays_off_a_card():
    assert printed(CATALOGUED + "240 10 $aTides", "cards") == printed(CATALOGUED, "cards")


def test_a_text_cards_border_is_straight_beside_devanagari():
    lines = renderer.render_cards(record("245 00 $aकोपिलाहरू : कविता संग्रह")).text().strip().splitlines()
    assert len({sum(map(wcwidth, line)) for line in lines}) == 1
