"""Holdings say what a reader will find on the shelf, once, and no more than the record shows."""

import pytest
from support import record, shipped

from renderer.describing.copies import as_runs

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
