"""Marks that meet, marks that are missing, and tracings that a cataloguer would strike out."""

import pytest
from support import on_card, own_profile, record, said, shipped

import renderer


@pytest.mark.parametrize(
    ("fields", "prints"),
    [
        ("490 0# $aHarbour studies ;$v52.", "(Harbour studies ; 52)"),
        ("490 0# $aS. prt.", "(S. prt.)"),
        ("830 #0 $aHarbour studies.$v52", "I. Series: Harbour studies ; 52."),
        ("610 20 $aMoor Academy.$xHistory,$vCongresses.", "1. Moor Academy--History--Congresses."),
        ("600 10 $aMoor, A. B.$vDiaries.", "1. Moor, A. B.--Diaries."),
        ("773 0# $tMoor papers,$d1714 ;$gp. 3", "In Moor papers -- 1714 -- p. 3."),
        ('520 ## $a"A tale"--$cProvided by publisher.', 'Summary: "A tale"--Provided by publisher.'),
        ("700 1# $aMoor, Ann,$d1743-1826$eformer owner.", "I. Moor, Ann, 1743-1826, former owner."),
        ("711 2# $aMoor Congress.$jauthor.", "I. Moor Congress, author."),
        ("264 #1 $aWhitby :$bMoor,$c2016.\n264 #4 $c2015", "Whitby : Moor, 2016, ©2015"),
        ("264 #4 $c℗2015", "℗2015"),
        ("100 1# $aMoor, A.$qAnn$d1900-1980", "Moor, A. (Ann), 1900-1980"),
        ("100 1# $aMoor, Ann$c(Musician)", "Moor, Ann (Musician)"),
        ("110 1# $aEngland$bParliament", "England. Parliament"),
        ("111 2# $aCongress$n3rd$d1990$cLeeds", "Congress (3rd : 1990 : Leeds)"),
        ("111 2# $aCongress,$n3d,$cLeeds,$d1950.", "Congress, 3d, Leeds, 1950."),
        ("245 00 $aWhy?$hmap$ba study$cAnn Moor", "Why? [map] : a study / Ann Moor"),
        ("245 00 $aReeds.$cBy Ann Moor.", "Reeds. By Ann Moor."),
        ("245 00 $aReeds$b= Roseaux/$cAnn Moor", "Reeds = Roseaux/ Ann Moor"),
        ("260 ## $aWashington, D.C.$aLeeds$bMoor$c2010", "Washington, D.C. ; Leeds : Moor, 2010"),
        ("300 ## $a200 p.$bports.$c23 cm$e1 map", "200 p. : ports. ; 23 cm + 1 map"),
        ("305 ## $a1 disc.$b33 1/3 rpm.", "1 disc. 33 1/3 rpm."),
        ("321 ## $aMonthly,$b1950-1960", "Former frequency: Monthly, 1950-1960."),
        ("780 00 $tSupersedes: Fen notes", "Supersedes: Fen notes."),
        ("020 ## $a0140439129 (pbk.)\n020 ## $a9780140439120 (pbk.)", "ISBN 978-0-14-043912-0 (pbk.)"),
        ("245 10 $aReeds.\n246 3# $aReeds", "Reeds."),
        ("650 12 $aSeawater\n655 #2 $aPeriodicals\n655 #0 $aElectronic books.", "1. Seawater."),
    ],
)
def test_one_statement(fields, prints):
    assert on_card(fields) == [prints]


def test_an_isbn_10_gives_way_only_to_its_own_valid_isbn_13():
    assert len(on_card("020 ## $a0140439129\n020 ## $z9780140439120\n020 ## $a9780306406157")) == 3


def test_only_one_series_is_traced_bare():
    assert on_card("440 #0 $aOne\n440 #0 $aTwo")[2:] == ["I. Series.", "II. Series: Two."]


def test_a_library_can_ask_for_genres(tmp_path):
    path = own_profile(tmp_path, 'settings.subject_vocabularies = ["lcsh", "lcgft"]', "oclc")
    described = renderer.Renderer(path).describe(record("655 #7 $aSea stories.$2lcgft"), purpose="cards")
    assert said(described) == ["1. Sea stories."]


@pytest.mark.parametrize(
    ("typed", "prints"),
    [
        ("785 02 $tCoastal review.$x0000-0019", "Superseded by: Coastal review. ISSN 0000-0019"),
        ("040 ## $erda\n785 02 $tCoastal review.$x0000-0019", "Superseded by: Coastal review."),
        (
            "773.00$x0000-0019$gp. 3$dLeeds$tCoastal review$aMoor Club",
            "In: Moor Club. Coastal review. Leeds, p. 3. ISSN 0000-0019",
        ),
    ],
)
def test_typed_examples(typed, prints):
    [read] = renderer.read(typed.encode())
    assert said(shipped().describe(read, purpose="cards")) == [prints]
