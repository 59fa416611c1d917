"""A subfield that qualifies another reads as doing so, and a code does not read as a note."""

import pytest
from support import cards_of, displayed, on_card, own_profile, record, shipped


@pytest.mark.parametrize(
    ("field", "line"),
    [
        ("008 860312i19451991", "Date: 1945-1991"),
        ("008 860312c19519999", "Date: 1951-"),
        ("010 ## $a74143858 //r903", "LCCN: 74-143858"),
        ("028 12 $aXC 7$bFen\n028 12 $aXC 8", "Identifiers: Matrix no.: XC 7 (Fen); XC 8"),
        ("041 0# $aeng$deng", "Language: English"),
        ("506 ## $aMembers only.$5XX-Moor", "Access: Members only. (Applies at XX-Moor)"),
        ("521 2# $a7-12.$bFen Books", "Audience: Interest grade level: 7-12. (Fen Books)"),
        ("541 ## $cBought with a gift from the$aFen Trust", "Acquisition: Bought with a gift from the Fen Trust"),
        ("546 ## $bStaff notation.", "Script or notation: Staff notation."),
        ("700 1# $aMoor, Ann,$eComp.", "Contributors: Moor, Ann, compiler."),
        ("740 01 $aEbb.", "Other titles: Ebb."),
        ("020 ## $a5-362-00062-4", "Identifiers: ISBN 5-362-00062-4"),
        ("090 ## $aG4324.T2 2012$b.T3", "Call number: G4324.T2 2012 .T3"),
        ("260 ## $c1966$eLeeds :$fMoor Press", "Published: 1966 (Leeds : Moor Press)"),
        ("264 #4 $ccopyright 2012", "Copyright: ©2012"),
        ("300 ## $ap. 397-413.$bport.", "Description: p. 397-413 : port."),
        ("260 ## $aLeeds :$bMoor Press,$31968-1971.", "Published: 1968-1971: Leeds : Moor Press"),
        ("008 850312nuuuu\n740 0# $aEbb.", "Other titles: Ebb."),
        ("338 ## $aonline resource\n856 ## $xstaff\n500 ## $aAsk.$5XX-Moor", "Notes: Ask. (Applies at XX-Moor)"),
        ("070 0# $a1$bAg84", "NAL classification: 1 Ag84"),
        ("260 ## $aLeeds :.", "Published: Leeds"),
        ("502 ## $gRecital$bM.Mus.$cFen College", "Dissertation: Thesis: Recital; M.Mus., Fen College."),
        ("024 8# $a2724", "Identifiers: Other no.: 2724"),
        ("084 ## $aAK 395$2rvk", "Classification: AK 395 (RVK)"),
        ("260 ## $a[Leeds :]$b[Moor Press,]$c1947", "Published: [Leeds :] [Moor Press,] 1947"),
        ("340 ## $acanvas$ewood", "Physical details: material: canvas; support: wood"),
        ("342 01 $aPolyconic$g0.9$i500", "Spatial reference: Polyconic; central meridian 0.9; false easting 500"),
        ("351 ## $cSeries$bBy date", "Arrangement: Series: By date"),
        ("370 ## $gLeeds$s1900$t1910", "Place of origin: Leeds from 1900 until 1910"),
        ("382 1# $apiano", "Scored in part for: piano"),
        ("383 ## $ano. 4$bop. 2$eMoor", "Work number: no. 4, op. 2 (Moor)"),
        ("383 ## $cMW 41$dMoorwick$2mlati", "Work number: MW 41 (Moorwick)"),
        ("384 1# $aE minor", "Transposed key: E minor"),
        ("385 ## $aChildren$aTeenagers$mAge group$nage", "Audience: Age group: Children; Teenagers"),
        ("386 ## $iauthor$aFenlanders", "About its creators: Author: Fenlanders"),
        ("388 2# $a20th century", "Period of compilation: 20th century"),
        ("504 ## $aBibliography: p. 9.$b12", "Bibliography: Bibliography: p. 9. (references: 12)"),
        ("536 ## $aFen Trust$bN-14$cFT grant 7", "Funding: Fen Trust; contract N-14; FT grant 7"),
        ("541 ## $aAda Quill$e81-3", "Acquisition: Ada Quill; accession no. 81-3"),
        ("542 ## $dMoor Press$g1994$h2001", "Rights: copyright holder: Moor Press; copyright 1994; renewed 2001"),
        ("546 ## $aSerbian$bCyrillic alphabet", "Language: Serbian (Cyrillic alphabet)"),
        ("655 #7 $aBookplates.$2rbprov$5XX-Moor", "Form or genre: Bookplates. (Copy held by XX-Moor)"),
    ],
)  # fmt: skip
def test_a_qualifier(field, line):
    [statement] = [s for s in shipped("marc21").describe(record(field)).statements if s.tags != ("LDR",)]
    assert f"{statement.label}: {statement.text}" == line


@pytest.mark.parametrize("says", [displayed, on_card])
def test_the_codes_of_a_reproduction_are_silent(says):
    assert says("533 ## $aMicrofilm.\n539 ## $as$b1982$denk") == ["Microfilm."]


def test_contents_are_not_parted_inside_brackets():
    *_, contents = (
        shipped().describe(record("505 0# $aa) Ebb (parts I -- II and III) -- b) Flow.")).statements
    )
    assert [item.text for item in contents.items] == ["a) Ebb (parts I -- II and III)", "b) Flow"]


ONLINE = "338 ## $aonline resource\n"


@pytest.mark.parametrize(
    ("fields", "addresses"),
    [
        (f"{ONLINE}856 40 $uhttps://example.org/a$zClick here", ["https://example.org/a"]),
        (f"{ONLINE}856 41 $uhttps://example.org/b\n856 40 $uhttps://example.org/a", ["https://example.org/a"]),
        (f"{ONLINE}856 42 $uhttps://example.org/a\n856 41 $3Table of contents$uhttps://example.org/b", []),
        (f"{ONLINE}856 40 $ahttps://example.org/a$yRead", ["https://example.org/a"]),
        (f"{ONLINE}856 40 $3v. 1$uhttp://example.org/1\n856 40 $3v. 2$uhttp://example.org/2", ["v. 1: http://example.org/1", "v. 2: http://example.org/2"]),
        ("338 ## $avolume\n856 41 $uhttps://example.org/a", []),
    ],
)  # fmt: skip
def test_the_card_of_an_item_that_is_only_online_has_an_address_for_each_part(fields, addresses):
    assert on_card(fields) == [f"Electronic resource: {address}" for address in addresses]


@pytest.mark.parametrize("says", [displayed, on_card])
@pytest.mark.parametrize("field", ["583 1# $acommitted to retain$c20181001", "020 ## $cnil"])
def test_what_tells_a_reader_nothing_is_silent(says, field):
    assert says(field) == []


def test_a_dash_inside_a_quotation_parts_no_contents():
    *_, contents = shipped().describe(record('505 0# $a"Well--" -- Flow.')).statements
    assert [item.text for item in contents.items] == ['"Well--"', "Flow"]


def test_a_link_through_a_proxy_names_the_site_behind_it():
    shown = shipped().display(
        record("856 40 $uhttps://proxy.example.org/login?url=https://tides.example.com/1")
    )
    assert "View online at tides.example.com" in shown.text()


def test_a_card_closes_its_heading_and_its_imprint():
    [card] = cards_of(record("100 1# $aMoor, Ann\n245 10 $aEbb\n264 #1 $aLeeds,$c1917"))
    assert [line.strip() for line in card["lines"] if line.strip()][:2] == [
        "Moor, Ann.",
        "Ebb. -- Leeds, 1917.",
    ]


def test_a_genre_from_lcsh_is_not_traced_whatever_its_indicator():
    assert on_card("655 #7 $aAtlases.$2lcsh") == []


def typed_lines(fields):
    return [
        line.strip()
        for card in cards_of(record(fields), columns=70)
        for line in card["lines"]
        if line.strip()
    ]


def test_areas_that_are_repeated_in_another_script_make_their_own_paragraph():
    fields = "245 00 $aПриливы\n245 00 $aPrilivy\n260 ## $aМосква,$c1989.\n260 ## $aMoskva,$c1989."
    assert typed_lines(fields) == ["Приливы. -- Москва, 1989.", "Prilivy. -- Moskva, 1989."]


def test_no_stop_comes_before_a_tracing_in_its_own_script():
    assert typed_lines("700 1# $6880-01$aMur, Anna.\n880 1# $6700-01$aМур, Анна.") == [
        "I. Mur, Anna = Мур, Анна."
    ]


def test_a_copyright_statement_with_a_name_is_an_area_of_its_own():
    assert on_card("260 ## $bFen Entert.\n264 #4 $aLeeds :$bMoor,$c©2001") == [
        "Fen Entert.",
        "Leeds : Moor, ©2001",
    ]


def test_a_library_need_not_name_itself(tmp_path):
    own = own_profile(tmp_path, '[codes.institutions]\nXX-Moor = ""')
    assert displayed("563 ## $aCalf.$5XX-Moor", own) == ["Calf."]


def test_a_local_genre_is_a_genre():
    statements = shipped().describe(record("650 #0 $aTides.\n655 #7 $aDrama.$2local")).statements
    assert statements[-1].label == "Form or genre"


def test_a_game_is_called_one():
    game = record(f"007 co cga\n008 {' ' * 26}g")
    game.leader[6] = "m"
    assert shipped().describe(game).statements[0].text == "Video game (disc)"
