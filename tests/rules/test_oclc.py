"""OCLC's "Printing" paragraphs, and its "Prints as" and "User Display" examples."""

import pytest
from support import displayed, on_card, record, shipped

INTERPOL = "773 0# $7nnam$tGreat cases of Interpol.$b1st ed.$dPleasantville, N.Y. : Reader's Digest Association, c1982.$w(OCoLC)8451518"
IN_INTERPOL = (
    "In Great cases of Interpol. -- 1st ed. -- Pleasantville, N.Y. : Reader's Digest Association, c1982."
)


@pytest.mark.parametrize(
    ("fields", "prints"),
    [
        ("700 1# $aSmith, John,$d1924-$edefendant.", "I. Smith, John, 1924- defendant."),
        ("790 1# $aSmith, John,$d1924-$edefendant.", "I. Smith, John, 1924- defendant."),
        ("752 ## $aUnited States$bOhio$dDublin.", "I. Place: United States--Ohio--Dublin."),
        ("753 ## $aIBM PC$cDOS 3.3.", "I. IBM PC--DOS 3.3."),
        (INTERPOL, IN_INTERPOL),
        ("780 00 $aAmerican Hospital Association.$tBulletin of the American Hospital Association$w(OCoLC)1777831", "Continues: American Hospital Association. Bulletin of the American Hospital Association."),
        ("780 01 $tAnnales scientifiques$w(OCoLC)6179013", "Continues in part: Annales scientifiques."),
        ("780 02 $tHespéris$w(OCoLC)1752037", "Supersedes: Hespéris."),
        ("780 03 $tElevage", "Supersedes in part: Elevage."),
        ("780 04 $tAdvances in pharmacology\n780 04 $tAdvances in chemotherapy", "Formed by the union of: Advances in pharmacology and: Advances in chemotherapy."),
        ("780 05 $aAmerican Society of International Law.$tProceedings$g1971", "Absorbed: American Society of International Law. Proceedings, 1971."),
        ("780 06 $tGraphic notices and supplemental data$w(OCoLC)4276671", "Absorbed in part: Graphic notices and supplemental data."),
        ("780 07 $aBritish Columbia. Ministry of Provincial Secretary and Government Services.$tAnnual report$x0226-0883", "Separated from: British Columbia. Ministry of Provincial Secretary and Government Services. Annual report."),
        ("785 00 $tTEIC quarterly seismological bulletin$x0741-1898$w(DLC)sc 83007721", "Continued by: TEIC quarterly seismological bulletin."),
        ("785 01 $aSoutheastern College Art Conference.$tSECAC newsletter", "Continued in part by: Southeastern College Art Conference. SECAC newsletter."),
        ("785 03 $tTide tables", "Superseded in part by: Tide tables."),
        ("785 04 $tBusiness week$gOct. 1940$x0007-7135", "Absorbed by: Business week, Oct. 1940."),
        ("785 05 $tSheet metal worker$x0096-9249", "Absorbed in part by: Sheet metal worker."),
        ("785 06 $tHospital practice (Hospital ed.)\n785 06 $tHospital practice (Office ed.)", "Split into: Hospital practice (Hospital ed.) and: Hospital practice (Office ed.)."),
        ("785 07 $tAdvances in pharmacology\n785 07 $tAdvances in pharmacology and chemotherapy$x0065-3144", "Merged with: Advances in pharmacology to form: Advances in pharmacology and chemotherapy."),
        ("785 08 $aLos Angeles (Calif.). Dept. of City Planning.$tAnnual report of the Department of City Planning (1966)", "Changed back to: Los Angeles (Calif.). Dept. of City Planning. Annual report of the Department of City Planning (1966)."),
    ],
)  # fmt: skip
def test_prints_as(fields, prints):
    assert on_card(fields) == [prints]


@pytest.mark.parametrize(
    ("field", "prints"),
    [
        ("780 00 $tBehavior science notes$x0005-7886", "Continues: Behavior science notes ISSN 0005-7886"),
        ("785 02 $tBritish Columbia medical journal.$x0007-0556", "Superseded by: British Columbia medical journal. ISSN 0007-0556"),
        ("785 00 $tSurface technology$x0376-4583", "Continued by: Surface technology ISSN 0376-4583"),
    ],
)  # fmt: skip
def test_the_issn_prints_before_aacr2_only(field, prints):
    assert on_card(field, form=" ") == on_card(field, form="i") == [prints]
    assert "ISSN" not in on_card(f"040 ## $erda\n{field}", form="i")[0] + on_card(field)[0]


@pytest.mark.parametrize(
    ("field", "shows"),
    [
        ("700 1# $iparaphrase of (work)$aTippett, Michael,$d1905-1998.$tMask of time.", "Paraphrase of Tippett, Michael, 1905-1998. Mask of time."),
        ("700 1# $iparody of (work)$aCarroll, Lewis,$d1832-1898.$tAlice's adventures in Wonderland.", "Parody of Carroll, Lewis, 1832-1898. Alice's adventures in Wonderland."),
        ("700 1# $iLibretto based on$aShakespeare, William,$d1564-1616.$tOthello.", "Libretto based on Shakespeare, William, 1564-1616. Othello."),
        ("710 2# $iin series$aCentral Institute of Indian Languages.$tCIIL linguistic atlas series.", "In series CIIL linguistic atlas series. Central Institute of Indian Languages."),
        ("711 2# $iindex to$aColloquium on the Law of Outer Space.$tProceedings.", "Index to Proceedings. Colloquium on the Law of Outer Space."),
        ("730 0# $icontinues in part$aJournal of youth services in libraries.", "Continues in part Journal of youth services in libraries."),
        ("787 08 $ireproduction of$aVerdi, Giuseppe,$d1813-1901.$tOtello.$dMilan : Ricordi, c1913", "Reproduction of Verdi, Giuseppe, 1813-1901. Otello. Milan : Ricordi, c1913."),
    ],
)  # fmt: skip
def test_user_display(field, shows):
    assert displayed(field, "oclc") == [shows]


@pytest.mark.parametrize(
    ("tags", "silent"),
    [
        ("700 710 711 790 791 792", "ux345012"),
        ("730 793", "x35"),
        ("740", "5"),
        ("751", "02346"),
        ("773", "hmnoruwxyz47"),
        ("780 785", "hmnoruwxyz47"),
    ],
)
def test_silent_subfields(tags, silent):
    for tag in tags.split():
        [text] = on_card(f"{tag} 00 $aShown" + "".join(f"${code}HIDDEN" for code in silent))
        assert "Shown" in text
        assert "HIDDEN" not in text


def test_fields_that_reach_no_card():
    tags = "720 754 758 760 762 765 767 770 772 774 775 776 777 786 787 796 797 798 799"
    assert on_card("\n".join(f"{tag} 0# $aName$tTitle" for tag in tags.split())) == []


def test_the_note_controller_hides_a_link():
    assert on_card("773 1# $tA\n780 10 $tB\n785 16 $tC\n785 16 $tD") == []


def test_the_host_is_the_first_note():
    assert on_card(f"246 14 $aX\n310 ## $aAnnual\n500 ## $aA note.\n{INTERPOL}")[0] == IN_INTERPOL


def test_the_host_has_dashes_only_after_its_title():
    field = "773 0# $aVance, Jack.$sAnome.$tFaceless man.$kDurdane ; 1$gp. 3"
    assert on_card(field) == ["In Vance, Jack. [Anome]. Faceless man. -- (Durdane ; 1) -- p. 3."]


@pytest.mark.parametrize("form", " n")
def test_a_non_isbd_host_stands_in_the_series_position_or_alone(form):
    def roles(fields):
        description = shipped("oclc").describe(record(fields, form=form), purpose="cards")
        return [(statement.role, statement.text) for statement in description.statements]

    assert roles(f"300 ## $a12 p.\n{INTERPOL}") == [
        ("physical", "12 p."),
        ("series", f"({IN_INTERPOL[:-1]})"),
    ]
    assert roles(f"490 0# $aS\n{INTERPOL}") == [("part", f"({IN_INTERPOL[:-1]})"), ("series", "(S)")]


def test_a_relationship_prints_as_input_and_stays_out_of_the_heading():
    assert on_card("780 00 $icontinues (work):$tA") == ["continues (work): A."]
    [tracing] = (
        shipped("oclc").describe(record("730 02 $iContainer of (work):$aBeowulf"), purpose="cards").statements
    )
    assert (tracing.text, tracing.heading) == ("I. Container of (work): Beowulf.", "Beowulf.")


def test_final_stops_of_tracings():
    fields = (
        "700 1# $aA,$d1923-\n710 2# $aB (Firm)\n730 0# $aC?\n751 ## $aD\n752 ## $aE$bF (G)\n753 ## $aH (I)"
    )
    assert on_card(fields) == [
        "I. A, 1923-",
        "II. B (Firm)",
        "III. C?",
        "IV. D.",
        "V. Place: E--F (G).",
        "VI. H (I).",
    ]


def test_the_order_of_tracings():
    fields = "100 0# $aA\n245 10 $aT\n246 3# $aV\n440 #0 $aS\n740 02 $aU\n752 ## $aP\n700 1# $aN\n650 #0 $aM\n830 #0 $aR"
    assert on_card(fields)[3:] == [
        *("1. M.", "I. Place: P.", "II. N.", "III. Title.", "IV. Title: V.", "V. Title: U."),
        *("VI. Series.", "VII. Series: R."),
    ]


def test_roman_numerals_run_on():
    numerals = [text.split()[0] for text in on_card("\n".join(f"710 2# $aBody {n}" for n in range(99)))]
    assert [numerals[n - 1] for n in (4, 9, 14, 40, 49, 99)] == [
        "IV.",
        "IX.",
        "XIV.",
        "XL.",
        "XLIX.",
        "XCIX.",
    ]
