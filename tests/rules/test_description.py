"""The fields outside 7XX."""

import pytest
from support import displayed, on_card, record, shipped

import renderer


@pytest.mark.parametrize(
    ("fields", "prints"),
    [
        ("010 ## $a   68004897 ", ["68-4897"]),
        ("010 ## $a  2009008593", ["2009008593"]),
        ("020 ## $a0870686933$qv. 1$z087064302", ["ISBN 0-87068-693-3 (v. 1) ISBN (invalid) 087064302"]),
        ("020 ## $a9780141439518 (pbk.) :$c£5", ["ISBN 978-0-14-143951-8 (pbk.) : £5"]),
        ("022 0# $a0000-0019\n222 #0 $aTides$b(Whitby)", ["ISSN 0000-0019 = Tides (Whitby)"]),
        ("022 0# $a0000-0019\n022 0# $a0000-0027\n222 #0 $aTides", ["ISSN 0000-0019 = Tides", "ISSN 0000-0027"]),
        ("222 #0 $aTides", ["Key title: Tides"]),
        ("050 10 $aHF5726$b.B27 1980", ["HF5726.B27 1980", "[HF5726.B27 1980]"]),
        ("050 10 $aISSN RECORD", []),
        ("082 00 $a659.1 s$a659.1/57$222", ["659.1 s [659.1'57]--dc22"]),
        ("100 1# $aMorris, William,$4aut", ["Morris, William"]),
        ("240 10 $aWorks.$lFrench\n243 00 $aHidden", ["[Works. French]"]),
        ("110 2# $aClub.\n245 10 $aMoors$h[map] :$bpaths /$cthe Club.", ["Club.", "Moors [map] : paths / the Club.", "I. Title."]),
        ("246 14 $aA\n246 30 $aB\n246 21 $aC\n246 0# $iOn box:$aD", ["Cover title: A.", "On box: D.", "I. Title: A.", "II. Title: B."]),
        ("246 3# $aMoors$h[map] :$bpaths", ["I. Title: Moors : paths."]),
        ("247 10 $aOld$f1948-57\n247 01 $aOlder", ["Title varies: Old, 1948-57.", "I. Title: Old."]),
        ("321 ## $aWeekly,$b1950-57\n310 ## $aMonthly,$b1958-", ["Monthly, 1958-", "Former frequency: Weekly, 1950-57."]),
        ("362 1# $aBegan in 1962.$zCf. Letter.", ["Began in 1962. -- Cf. Letter."]),
        ("440 #0 $aReports,$x0000-0019 ;$v5", ["(Reports, ISSN 0000-0019 ; 5)", "I. Series."]),
        ("490 0# $a(Old series)", ["(Old series)"]),
        ("505 0# $aContents: One.", ["Contents: One."]),
        ("505 8# $aTwo.\n511 1# $aA.\n508 ## $aB.", ["Two.", "Cast: A.", "Credits: B."]),
        ("510 2# $aGeoRef$x0000-0019\n510 2# $aTides", ["Indexed selectively by: GeoRef, ISSN 0000-0019; Tides."]),
        ("520 ## $aA.\n520 3# $aB.\n521 1# $a8-12.", ["Summary: A.", "Abstract: B.", "Interest age level: 8-12."]),
        ("526 0# $aClub$xstaff\n583 1# $aRebound$xcost", ["Reading program: Club", "Rebound"]),
        ("541 0# $aA\n542 0# $aB\n561 0# $aC\n583 0# $aD\n561 1# $aPublic.", ["Public."]),
        ("586 ## $aA prize, 1981\n586 ## $aAnother, 1982", ["Awards: A prize, 1981; Another, 1982."]),
        ("600 10 $aMorris, William,$d1834-$vFiction", ["1. Morris, William, 1834- --Fiction."]),
        ("658 ## $aHealth$bawareness$cN1$dhigh.$2x", ["1. Health: awareness [N1]-high."]),
        ("700 1# $aA. B.,$uLab.$tWork", ["I. A. B. Work."]),
        ("830 #0 $aReports,$x0000-0019 ;$v5", ["I. Series: Reports ; 5."]),
    ],
)  # fmt: skip
def test_on_a_card(fields, prints):
    assert on_card(fields) == prints


def test_the_key_title_before_aacr2():
    assert on_card("022 ## $a0000-0019\n222 #0 $aTides", form=" ") == ["Key title: Tides, ISSN 0000-0019"]


@pytest.mark.parametrize(
    ("field", "shows"),
    [
        ("100 1# $aTolkien, J. R. R.$qJohn Ronald Reuel$d1892-1973$eauthor", "Tolkien, J. R. R. (John Ronald Reuel), 1892-1973, author."),
        ("110 1# $aUnited States$bCongress$n87th$d1962", "United States. Congress (87th : 1962)"),
        ("111 2# $aAsian Games$n9th$d1982$cDelhi", "Asian Games (9th : 1982 : Delhi)"),
        ("245 00 $aReports$nPart 2$pTides$ba guide$cthe Club", "Reports. Part 2, Tides : a guide / the Club"),
        ("245 00 $aAlready :$bmarked /$cso.", "Already : marked / so."),
        ("264 #1 $aLeeds$aYork$bMoor Press$c2019", "Leeds ; York : Moor Press, 2019"),
        ("300 ## $a12 p.$bill.$c20 cm$e1 map", "12 p. : ill. ; 20 cm + 1 map"),
        ("505 00 $tOne$rA$tTwo$rB", "Contents: One / A -- Two / B"),
        ("700 12 $aElgar, Edward$d1857-1934$tSerenades$mstrings$nop. 20", "Elgar, Edward, 1857-1934. Serenades, strings, op. 20."),
    ],
)  # fmt: skip
@pytest.mark.parametrize("form", "cn")
def test_omitted_punctuation_is_supplied(field, shows, form):
    assert displayed(field, form=form) == [shows]


def test_the_call_number_is_the_first_that_the_setting_names(tmp_path):
    fields = [
        "852 ## $hG",
        "099 ## $aA",
        "090 ## $aB1",
        "092 ## $a100",
        "096 ## $aWA 1",
        "050 00 $aC1",
        "060 00 $aWB 1",
        "082 00 $a200",
        "086 0# $aF 1",
    ]
    for start, expected in enumerate(["G", "A", "B1", "100", "WA 1", "C1", "WB 1", "200", "F 1"]):
        assert on_card("\n".join(reversed(fields[start:])))[0] == expected
    path = tmp_path / "own.toml"
    path.write_text('format = 1\nextends = "oclc"\nsettings.call_numbers = ["086", "050"]')
    assert (
        renderer.Renderer(path).describe(record("\n".join(fields)), purpose="cards").statements[0].text
        == "F 1"
    )


def test_subject_vocabularies(tmp_path):
    others = "650 #7 $aFast.$2fast\n650 #2 $aMedical."
    assert on_card(f"{others}\n650 #0 $aLibrary.") == ["1. Library."]
    assert on_card(others) == ["1. Fast.", "2. Medical."]
    path = tmp_path / "own.toml"
    path.write_text('format = 1\nextends = "oclc"\nsettings.subject_vocabularies = ["mesh"]')
    assert on_card(f"{others}\n650 #0 $aLibrary.", path) == ["1. Medical."]


def test_no_heading_is_traced_twice():
    fields = "100 0# $aAnn.\n245 10 $aTides.\n246 3# $aTides\n650 #0 $aTides\n651 #0 $aTides.\n710 2# $aClub\n791 2# $aClub."
    assert on_card(fields) == ["Ann.", "Tides.", "1. Tides.", "I. Club.", "II. Title."]


def test_an_880_follows_its_partner_and_its_partners_rule():
    fields = "780 00 $6880-01$tSi ku\n500 ## $aNote.\n880 00 $6780-01$t四庫$w(OCoLC)9"
    assert displayed(fields) == ["Continues: Si ku.", "Continues: 四庫.", "Note."]
    assert displayed("541 0# $6880-01$aGift\n880 ## $6541-01$a贈\n880 10 $6780-00$t隱") == []


def test_a_group_has_a_sentence_in_the_original_script():
    fields = "785 07 $6880-01$tAa\n785 07 $tBb\n880 07 $6785-01$t甲"
    assert on_card(fields) == ["Merged with: Aa to form: Bb.", "Merged with: 甲 to form: Bb."]


def test_an_unpaired_880_stands_for_its_tag():
    fields = "880 10 $6245-00/(3/r$a\u200fكليلة.\u200f\n880 1# $6700-05$a夏目"
    statements = shipped().describe(record(fields), purpose="cards").statements
    assert [(s.text, s.direction) for s in statements] == [
        ("كليلة.", "rtl"),
        ("I. 夏目.", "ltr"),
    ]


def test_an_880_with_no_linkage_is_warned_of():
    assert [m.kind for m in shipped().describe(record("880 ## $a夏目")).messages] == ["no-linkage"]


def test_odd_fields_do_no_harm():
    fields = "245 99 $a$b  $cby\n987 ## $aUnknown\n780 x9 $tOdd\n650 #0 $a$xOnly\n700 1#"
    assert on_card(fields) == ["by", "Preceded by: Odd.", "1. Only."]
