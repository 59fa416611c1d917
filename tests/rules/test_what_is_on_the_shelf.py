"""Holdings say what a reader will find on the shelf, once, and no more than the record shows."""

import pytest
from support import record, shipped

from renderer.describing.choices.long_holdings import years_held
from renderer.describing.copies import as_runs
from renderer.profiles import Wording, load_profile

TITLE = "040 ## $aX\n245 00 $aTides.\n"
ONLINE = "338 ## $bcr\n856 40 $uhttp://a.example/\n"


def item(barcode, more=""):
    return f"952 ## $aMAIN$oVK6 .T5$yBK$p3123400000001{barcode}{more}\n"


def said(fields, role, purpose="display"):
    statements = shipped().describe(record(TITLE + fields), purpose=purpose).statements
    return [statement.text for statement in statements if statement.role == role]


@pytest.mark.parametrize(
    ("fields", "holdings"),
    [
        (item(1) + item(1), ["MAIN: VK6 .T5"]),
        (item(1) + item(2), ["MAIN: VK6 .T5, 2 copies"]),
        (
            item(1, "$hv.1") + item(2, "$hv.1") + item(3, "$hv.2") + item(4, "$hv.2"),
            ["MAIN: VK6 .T5. Library has: v.1-2, 2 copies"],
        ),
        (item(1, "$hv.1") + item(2, "$hv.1") + item(3, "$hv.2"), ["MAIN: VK6 .T5. Library has: v.1-2"]),
        (ONLINE + "852 ## $bMAIN$pABCD-0253-00001", []),
        ("852 ## $bMAIN$hStaff Shelf: Moor", ["MAIN (Staff Shelf: Moor)"]),
    ],
)
def test_the_holdings_in_a_display(fields, holdings):
    assert said(fields, "holdings") == holdings


def test_the_parts_of_a_volume_are_joined_and_dated_in_one_style():
    assert as_runs(["v.9:pt.1 1892", "v.9:pt.2 1892", "v.11 1894"]) == ["v.9:pt.1-2 (1892)", "v.11 (1894)"]


def test_the_card_takes_the_number_that_the_holdings_confirm():
    reel = "952 ## $aMAIN$oM68.1$yMF$p31234000000011\n952 ## $aMAIN$oM68.16$yMF$p31234000000012\n"
    assert said(reel + "852 ## $bMAIN$hM68.16", "call-number", "cards") == ["M68.16"]


def test_a_card_admits_to_volumes_that_its_summary_leaves_out():
    volumes = "".join(f"876 ## $3v.{number}$p31234000000{number}\n" for number in range(101, 199, 2))
    notes = said(f"852 ## $bAnnex$hVK6\n866 40 $av.1-8\n{volumes}", "note", "cards")
    assert notes[-1] == "Library has: v.1-8; also other volumes or issues."


def test_a_very_long_list_of_volumes_shows_its_years_and_its_gaps():
    years = [*range(1851, 1916), *range(2003, 2006)]
    reels = "".join(f"876 ## $3Jan.-June {year}$p3123400000{year}\n" for year in years)
    assert said(f"852 ## $bMain$hVK6\n{reels}", "holdings") == [
        "Main: VK6. Library has: 1851-1915, 2003-2005 (may be incomplete)"
    ]


def test_an_index_follows_the_volumes():
    assert as_runs(["Index: v.1-2", "v.2", "v.1"]) == ["v.1-2", "Index: v.1-2"]


def test_a_volume_may_be_recorded_with_the_copy_number():
    assert said("852 ## $bMain$hCD 312$tc. 1, v. 6", "call-number", "cards") == ["CD 312 v. 6"]


def test_a_copy_on_order_comes_last_and_has_no_shelf():
    fields = "090 ## $aVK6\n852 ## $bEAST$cON-ORDER$hPO-12\n852 ## $bMAIN$cGEN$hVK6"
    assert said(fields, "holdings") == ["MAIN, GEN: VK6", "EAST (On order)"]


def test_a_librarys_shelves_are_listed_together():
    fields = "852 ## $bMAIN$cGEN$hVK6\n852 ## $bEAST$hVK6\n852 ## $bMAIN$cREF$hVK6"
    assert said(fields, "holdings") == ["MAIN, GEN: VK6", "MAIN, REF: VK6", "EAST: VK6"]


def test_an_online_work_may_be_on_microfiche_too():
    assert said(ONLINE + "852 3# $bDOCS$kFICHE$hY 4.2:T 43", "holdings") == ["DOCS: FICHE Y 4.2:T 43"]


def test_a_holding_that_only_gives_an_address_is_no_shelf():
    fields = "852 ## $bMAIN$cWEB2$Aavailable at http://a.example/\n856 41 $uhttp://a.example/\n050 00 $aVK6"
    assert said(fields, "holdings") == said(fields, "call-number", "cards") == []


def test_an_accompanying_disc_does_not_stand_for_the_work():
    fields = "852 ## $bStore$kCDROM$hThesis 12\n852 ## $bStore$hThesis 12"
    assert said(fields, "call-number", "cards") == ["Thesis 12"]
    assert "Accompanying disc: CDROM Thesis 12." in said(fields, "note", "cards")


@pytest.mark.parametrize(
    ("description", "holding"),
    [
        ("300 ## $a3 v.", "MAIN: VK6 .T5. Library has: Bd.2"),
        ("300 ## $a200 p.", "MAIN: VK6 .T5 Bd.2"),
        ("300 ## $a3 v.\n490 0# $aSea studies ;$vBd. 2", "MAIN: VK6 .T5 Bd.2"),
    ],
)
def test_the_only_volume_of_a_set_is_not_left_in_its_call_number(description, holding):
    assert said(f"{description}\n852 ## $bMAIN$hVK6 .T5 Bd.2", "holdings") == [holding]


def test_a_long_list_of_issues_is_summed_up_by_volumes():
    issues = [f"v.{n} {half} {1980 + n}" for n in (*range(1, 9), 11, 12) for half in ("Jan-June", "July-Dec")]
    fields = "".join(f"852 ## $bMAIN$hVK6$3{issue}\n" for issue in [*issues, "Index v.1-8"])
    held = "v.1-8 (1981-1988), v.11-12 (1991-1992) (may be incomplete); Index v.1-8"
    assert said(fields, "holdings") == [f"MAIN: VK6. Library has: {held}"]


def test_a_long_run_keeps_its_middle_years_in_a_summary():
    assert years_held(["1857-1901", "1902-1985"], Wording(load_profile("default"))).startswith("1857-1985 ")


def test_coded_volumes_of_one_year_give_the_year_once():
    fields = "852 ## $bMAIN$hVK6\n853 20 $81$av.$i(year)\n863 40 $81.1$a1-3$i1939"
    assert said(fields, "holdings") == ["MAIN: VK6. Library has: v.1-v.3 (1939)"]


@pytest.mark.parametrize(
    ("entries", "years"),
    [
        (["1912", "1913 Jun-Dec 1922"], "1912-1913, 1922"),
        (["v.37,43 (1913-1925)"], "1913, 1925"),
        (["v.9 1895", "v.10 1996", "v.11 1896"], "1895-1896"),
    ],
)
def test_a_summary_claims_no_year_that_the_volumes_do_not_show(entries, years):
    assert years_held(entries, Wording(load_profile("default"))) == f"{years} (may be incomplete)"


def test_a_summary_by_years_covers_the_parts_of_its_whole_years():
    fields = "852 ## $bMAIN$hVK6\n866 #0 $a1980 - 1987:A-F\n876 ## $31980:v.1$p1\n876 ## $31987:P$p2"
    assert said(fields, "holdings") == ["MAIN: VK6. Library has: 1980 - 1987:A-F; Volumes: 1987:P"]


def test_a_bound_volume_that_restates_the_summary_is_not_listed_again():
    fields = "852 ## $bMAIN$hVK6\n866 #0 $a1927:no.6, 1927:no.8\n876 ## $31927: no.6, 8$p1"
    assert said(fields, "holdings") == ["MAIN: VK6. Library has: 1927:no.6, 1927:no.8"]


def test_an_archives_repository_is_named_beside_its_location_codes():
    fields = "852 ## $aMoor University$bSpecial Collections Centre\n" + item(1)
    assert said(fields, "holdings") == ["MAIN: VK6 .T5 (Special Collections Centre)"]


def test_a_copy_that_is_shelved_by_title_says_so():
    assert said("852 5# $bMAIN$cPER", "holdings") == ["MAIN, PER (Shelved by title)"]


def test_copies_are_numbered_if_a_note_names_them():
    fields = "852 ## $bRARE$hVK6$t2\n852 ## $bMAIN$hVK6$t1\n"
    assert said(fields + "500 ## $aCopy 2 lacks the map of copy 1.", "holdings") == [
        "RARE: VK6 (c. 2)",
        "MAIN: VK6 (c. 1)",
    ]
    assert said(fields, "holdings") == ["RARE: VK6", "MAIN: VK6"]


def test_a_summary_that_was_typed_after_a_call_number_is_read():
    assert said("852 ## $bMAIN$hVK6$i.T5 Library has: 1993-94.", "holdings") == [
        "MAIN: VK6.T5. Library has: 1993-94"
    ]


def test_a_documents_short_year_is_not_called_a_volume():
    fields = "852 3# $bDOCS$hZ 1.1:$3969\n852 3# $bDOCS$hZ 1.1:$3970"
    assert said(fields, "holdings") == ["DOCS: Z 1.1: — Library has: 969-970"]


def test_a_location_is_not_repeated_in_another_case():
    assert said("852 ## $bMEDIA$cmedia$hVK6", "holdings") == ["MEDIA: VK6"]


def test_volumes_are_in_order_of_date_when_the_numbering_begins_again():
    fields = item(1, "$hv.1 (2016)") + item(2, "$hv.30 (2015)")
    assert said(fields, "holdings") == ["MAIN: VK6 .T5. Library has: v.30 (2015), v.1 (2016)"]


def test_a_shared_summary_stands_if_it_goes_on_after_the_last_item():
    shelf = "852 ## $b{}$hVK6\n866 #0 $a1860, 1942, 1958\n876 ## $3{}$p{}\n"
    recent = "852 ## $bDESK$hVK6$32017"
    holdings = said(shelf.format("EAST", 1860, 1) + shelf.format("WEST", 1942, 2) + recent, "holdings")
    assert holdings[:2] == [f"{place}: VK6. Library has: 1860, 1942, 1958" for place in ("EAST", "WEST")]


@pytest.mark.parametrize(
    ("fields", "holdings"),
    [
        ("300 ## $av, 245 p.\n852 ## $bMAIN$hG1800 .M6 v.17", ["MAIN: G1800 .M6 v.17"]),
        ("090 ## $aVK1\n852 0# $bANNEX$xAvailable from https://a.example/", ["ANNEX: VK1"]),
        (ONLINE + "852 0# $bMAIN$hVK1$p3-1234-00000-0017", ["MAIN: VK1"]),
        (
            "852 ## $bMAIN$hVK1\n866 #0 $a1980-1990\n876 ## $31985: index$p1",
            ["MAIN: VK1. Library has: 1980-1990; Volumes: 1985: index"],
        ),
        (
            "852 ## $bMAIN$hVK1\n866 #0 $av.1-9\n876 ## $3v.9$p1\n852 ## $bEAST$hVK1\n866 #0 $av.1-9\n876 ## $3v.2$p2",
            ["MAIN: VK1. Library has: v.1-9", "EAST: VK1. Library has: v.1-9"],
        ),
    ],
)
def test_a_real_holding_is_not_explained_away(fields, holdings):
    assert said(fields, "holdings") == holdings


def test_a_late_issue_with_the_highest_number_is_no_misprint():
    summary = years_held(["no.1 (1900)", "no.2 (1901)", "no.900 (1999)"], Wording(load_profile("default")))
    assert summary.startswith("1900-1901, 1999 ")


def test_a_copy_with_only_a_barcode_gets_no_empty_note():
    assert all(said("852 5# $bMAIN\n852 0# $p31234000000017", "note", "cards"))


@pytest.mark.parametrize("shelf", ["852 ## $aMAIN$hVK6 .T5\n", ""])
def test_one_summary_does_not_put_the_annexs_volumes_in_the_main_library(shelf):
    items = item(1, "$hv.1").replace("MAIN", "ANNEX") + item(2, "$hv.2") + item(3, "$hv.3")
    fields = f"{shelf}866 #0 $av.1-3\n{items}"
    assert said(fields, "holdings") == [
        "ANNEX: VK6 .T5. Library has: v.1",
        "MAIN: VK6 .T5. Library has: v.2-3",
        "All locations together: v.1-3",
    ]
    assert said(fields, "note", "cards")[1:] == [
        "Location: ANNEX. Library has: v.1.",
        "Location: MAIN. Library has: v.2-3.",
        "All locations together: v.1-3.",
    ]
