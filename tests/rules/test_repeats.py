"""Nothing is said twice, and nothing is lost for being like something else."""

import pytest
from support import displayed, on_card, own_profile, record, said

import renderer

SERIES = "830 #0 $aOccasional publication (Moor Field Club) ;$vno. 40."
TRACED = "Occasional publication (Moor Field Club) ; no. 40."


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (f"490 1# $aWinter papers ;$v12\n{SERIES}", [TRACED, "Winter papers ; 12"]),
        (f"490 1# $aOccasional publication / the Moor Field Club ;$vnumber 40\n{SERIES}", [TRACED]),
        (f"490 1# $aOccasional publication ;$v4\n{SERIES}", [TRACED, "Occasional publication ; 4"]),
        ("490 1# $6880-01$aPrilivy\n830 #0 $aPrilivy.\n880 1# $6490-01$aПриливы", ["Prilivy.", "Приливы"]),
        ("650 #0 $aTides$xResearch.\n650 #4 $aTides — Research\n653 ## $aTides--research", ["Tides--Research."]),
        ("020 ## $a9780000000002$q(cased)\n020 ## $a978-0-00-000000-2$qset", ["ISBN 978-0-00-000000-2 (cased) (set)"]),
        ("020 ## $a0000000000\n020 ## $a9780000000002", ["ISBN 978-0-00-000000-2"]),
        ("245 00 $aEbb and flow.\n740 0# $aEbb & flow.", ["Ebb and flow."]),
        ("020 ## $a9780000000002\n024 3# $a9780000000002", ["ISBN 978-0-00-000000-2"]),
        ("020 ## $a9780000000002\n020 ## $a9780000000003", ["ISBN 978-0-00-000000-2", "ISBN 978-0-00-000000-3"]),
        ("264 #1 $c2015\n264 #1 $aLeeds :$bMoor Press,$c[2015]", ["Leeds : Moor Press, [2015]"]),
        ("300 ## $a9 p. ;$c24 cm\n340 ## $b24 cm.", ["9 p. ; 24 cm"]),
        ("541 ## $cGift$d1974.\n541 ## $cGift.$d1974", ["Gift; 1974."]),
        ("500 ## $aScale 1.5\n500 ## $aScale 15", ["Scale 1.5", "Scale 15"]),
        ("856 48 $yRead$uhttp://example.org/1\n856 48 $yRead$uhttp://example.org/2", ["Read", "Read"]),
        ("022 ## $a0000-0019$l0000-0019", ["ISSN 0000-0019"]),
        ("022 ## $a0000-0019$l0000-0027", ["ISSN 0000-0019; ISSN-L 0000-0027"]),
        ("088 ## $aReport no. 12", ["Report no.: 12"]),
        ("099 ## $aVK600.D2A57 1997\n050 00 $aVK600.D2$bA57 1997", ["VK600.D2A57 1997"]),
        ("022 ## $a0000-0019 (print)\n022 ## $l0000-0019", ["ISSN 0000-0019 (print)"]),
        ("022 ## $a0000-0019 (print)$l0000-0019", ["ISSN 0000-0019 (print)"]),
        ("650 #0 $aTides$vPeriodicals.\n650 #4 $aTides.", ["Tides--Periodicals."]),
        ("490 1# $aEbb ;$v2, 4\n830 #0 $aEbb ;$v2.\n830 #0 $aEbb ;$v4.", ["Ebb ; 2.", "Ebb ; 4."]),
        ("490 0# $aEbb books\n730 0# $aEbb books.", ["Ebb books"]),
        ("520 3# $aSUMMARY: Mud.", ["SUMMARY: Mud."]),
        ("240 10 $aEbb\n245 10 $aEbb :$ba play.", ["Ebb : a play."]),
        ("240 10 $aPoems\n245 10 $aLast poems.", ["Poems", "Last poems."]),
        ("028 40 $aM1$bFen\n028 41 $aM1$bFen", ["Publisher's no.: M1 (Fen)"]),
        ("110 2# $aFen Club.\n710 2# $aFen Club\n710 2# $aFen Club.$bCouncil.", ["Fen Club.", "Fen Club. Council."]),
        ("024 1# $a884088924522\n024 7# $a00884088924522$2gtin-14", ["UPC 884088924522"]),
        ("245 04 $aThe Fen.\n210 0# $aFen", ["The Fen."]),
    ],
)  # fmt: skip
def test_a_display(fields, expected):
    assert displayed(fields) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("099 ## $aPAM\n050 00 $aVK600$b.T5\n050 14 $aVK600$b.T5", ["PAM", "VK600.T5"]),
        ("099 ## $aPAM\n082 00 $a551.4/6$222\n082 04 $a551.46$223", ["PAM", "551.4'6--dc22"]),
        ("020 ## $a9780000000002\n020 ## $a9780000000002$q(paperback)", ["ISBN 978-0-00-000000-2 (paperback)"]),
        ("533 ## $aMicrofilm.\n533 ## $aMicrofilm.$7s1983", ["Microfilm."]),
        ("099 ## $aPAM\n082 04 $a630.82$2unknown", ["PAM", "630.82"]),
        ("020 ## $a0000000000$q(v. 2)\n020 ## $a9780000000002", ["ISBN 978-0-00-000000-2 (v. 2)"]),
    ],
)  # fmt: skip
def test_a_card(fields, expected):
    assert on_card(fields) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("007 vd csaizq\n347 ## $bBlu-ray.", ["Blu-ray"]),
        ("007 vd cvaizq\n347 ## $avideo file$bDVD video$eregion 2\n538 ## $aDVD.", ["DVD", "region 2"]),
        ("007 vd cvaizq\n538 ## $aDVD; PAL.", ["DVD", "DVD; PAL."]),
    ],
)  # fmt: skip
def test_the_format_is_given_once(fields, expected):
    video = record(fields)
    video.leader[6] = "g"
    assert [s.text for s in renderer.Renderer().describe(video).statements] == expected


def test_a_library_that_kept_its_490s_still_does(tmp_path):
    chosen = renderer.Renderer(own_profile(tmp_path, "[fields.490]\ngives_way_to = []"))
    assert len(said(chosen.describe(record(f"490 1# $aOccasional publication\n{SERIES}")))) == 2


def test_a_phrase_that_is_the_label_shows_once():
    assert renderer.render_display(record("730 02 $iContains (work):$aEbb.")).text().count("Contains") == 1
    assert renderer.render_display(record("246 33 $aEbb")).text().count("Other title") == 1
    assert renderer.render_display(record("730 02 $iContainer of (work):$aEbb.")).text().count("Contain") == 1


def test_an_imprint_that_is_left_out_dates_nothing():
    described = renderer.Renderer().describe(
        record("264 #1 $c2015\n264 #1 $aYork,$c2016\n264 #1 $aLeeds,$c[2015]")
    )
    assert described.citation["date"] == ["2016", "[2015]"]


@pytest.mark.parametrize(("traced", "label"), [(SERIES, "Series as printed"), ("", "Series")])
def test_a_series_that_is_traced_in_other_words_has_its_own_label(traced, label):
    statements = renderer.Renderer().describe(record(f"490 1# $aWinter papers\n{traced}")).statements
    assert [s.label for s in statements if s.text == "Winter papers"] == [label]
