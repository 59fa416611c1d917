"""The spreadsheet that the desk saves of its scans: it gives the fetched records back, with any corrections."""

import csv
import io
import random

import openpyxl
import pytest

import renderer
from renderer.desk.scans import Scan, describe_scan, scans_as_workbook

REEDS = """LDR 00000cam#a2200000#a#4500
001 p7
008 980101s1998####enka##########000#0#eng#d
010 ## ‡a 98000123
020 ## ‡a 0000000019 (pbk.) : ‡c $4.95
050 00 ‡a QK1 ‡b .M6 1998
082 00 ‡a 584/.9 ‡2 21
100 1# ‡a Moor, Ann, ‡d 1950-
240 10 ‡a Roseaux. ‡l English
245 14 ‡a The reeds / ‡c Ann Moor ; drawings by Ivy Lea.
250 ## ‡a 2nd ed.
260 ## ‡a Leeds : ‡b Fen Press, ‡c c1998.
300 ## ‡a xii, 212 p. : ‡b ill. ; ‡c 24 cm.
490 1# ‡a Fen books ; ‡v 2
500 ## ‡a Maps on lining papers; one folded.
500 ## ‡a Includes index.
505 0# ‡a Spring -- Autumn.
600 10 ‡a Thorne, Hilda, ‡d 1900-1980.
650 #0 ‡a Reeds (Plants) ‡z England.
651 #0 ‡a Fens, The (England)
700 1# ‡a Lea, Ivy, ‡e illustrator.
710 2# ‡a Great Britain. ‡b Hydrographic Office.
830 #0 ‡a Fen books ; ‡v 2."""
RENDERER = renderer.Renderer()


def scan(number="9780000000019", fields=REEDS, call_number="584 MOO", barcode="0071", title=""):
    return Scan(number, fields, title, "", call_number, barcode)


def saved_rows(*scans):
    sheet = openpyxl.load_workbook(io.BytesIO(scans_as_workbook(RENDERER, scans))).active
    return [[cell.value or "" for cell in row] for row in sheet]


def reopened(rows):
    """Save the rows as CSV, and return each record's lines, with the warnings."""
    file, messages = io.StringIO(), []
    csv.writer(file).writerows(rows)
    records = list(RENDERER.read(file.getvalue().encode(), report=messages.append))
    return list(map(lines_of, records)), [each.text for each in messages if each.severity != "notice"]


def lines_of(record):
    return [str(field).replace("\\", "#") for field in record.fields]


def test_an_untouched_row_gives_the_fetched_record_and_its_cards():
    messages = []
    (saved,) = RENDERER.read(scans_as_workbook(RENDERER, [scan()]), report=messages.append)
    (fetched,) = RENDERER.read(f"{REEDS}\n852 ## ‡h 584 MOO ‡p 0071".encode())
    assert lines_of(saved) == lines_of(fetched)
    assert RENDERER.cards(saved, set="full").text() == RENDERER.cards(fetched, set="full").text()
    assert messages == []


@pytest.mark.parametrize(
    ("heading", "old", "new", "gone", "added"),
    [
        ("Title", "The reeds", "A rush", "245", ["=245  12$aA rush /$cAnn Moor ; drawings by Ivy Lea."]),
        (
            "Subtitle",
            "",
            "a guide",
            "245",
            ["=245  14$aThe reeds :$ba guide /$cAnn Moor ; drawings by Ivy Lea."],
        ),
        (
            "Statement of responsibility",
            "Ann Moor ; drawings by Ivy Lea",
            "",
            "245",
            ["=245  14$aThe reeds."],
        ),
        ("Author", "Moor", "Moore", "100", ["=100  1#$aMoore, Ann,$d1950-"]),
        ("Other authors", "Lea, Ivy", "Lee, Ivy", "700", ["=700  1#$aLee, Ivy."]),
        ("Publisher", "Fen", "Marsh", "260", ["=260  ##$aLeeds :$bMarsh Press,$cc1998."]),
        ("Edition", "2nd ed", "", "250", []),
        ("Subjects", "Reeds (Plants)", "Rushes", "650", ["=650  #0$aRushes$xEngland."]),
        ("Notes", "Includes index", "No index", "500", ["=500  ##$aNo index."]),
        ("Summary", "", "On reeds", "", ["=520  ##$aOn reeds."]),
        ("ISBN", "9780000000019", "9780000000033", "020", ["=020  ##$a9780000000033"]),
        ("Call number", "584", "585", "852", ["=852  ##$h585 MOO$p0071"]),
    ],
)
def test_a_corrected_cell_changes_only_what_it_showed(heading, old, new, gone, added):
    rows = saved_rows(scan())
    (before,), _ = reopened(rows)
    at = rows[0].index(heading)
    rows[1][at] = rows[1][at].replace(old, new)
    (after,), warnings = reopened(rows)
    assert [line for line in after if line not in before] == added
    assert "".join(line[1:4] for line in before if line not in after) == gone
    assert warnings == []


def test_a_corrected_subject_keeps_its_place_in_the_tracing():
    rows = saved_rows(scan())
    rows[1] = [cell.replace("Reeds (Plants)", "Rushes") for cell in rows[1]]
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    cards = " ".join(RENDERER.cards(RENDERER.read(file.getvalue().encode())).text().split())
    assert "2. Rushes" in cards


def test_a_row_that_was_copied_and_typed_over_does_not_inherit_the_record():
    rows = saved_rows(scan())
    rows[1][0], rows[1][4] = "Eels", "9780000000033"
    (lines,), warnings = reopened(rows)
    assert not [line for line in lines if line.startswith(("=240", "=505"))]
    assert "belongs to another title and number" in " ".join(warnings)


def test_a_damaged_record_is_reported_and_the_other_cells_still_print():
    rows = saved_rows(scan())
    rows[1][-1] = rows[1][-1][:255]
    (lines,), warnings = reopened(rows)
    assert any("The reeds" in line for line in lines)
    assert "is damaged" in " ".join(warnings)


def test_a_record_too_long_for_one_cell_continues_in_the_next():
    words = random.Random(1)
    notes = "".join(f"\n505 8# ‡a {words.randbytes(2000).hex()}." for _ in range(20))
    rows = saved_rows(scan(fields=REEDS + notes), scan("9780000000033", "", title="Eels", barcode=""))
    assert max(len(cell) for cell in rows[1]) < 32_767
    (long, _), warnings = reopened(rows)
    assert sum(line.startswith("=505") for line in long) == 21
    assert warnings == []


def test_copies_keep_their_numbers_and_shelves():
    (lines,), _ = reopened(
        saved_rows(scan(barcode="9"), scan("0000000019", call_number="REF 584", barcode="3"))
    )
    assert sorted(lines[-2:]) == ["=852  ##$h584 MOO$p9$t1", "=852  ##$hREF 584$p3$t2"]


@pytest.mark.parametrize(
    ("number", "isbn", "lccn"),
    [
        ("978000000001951995", "9780000000019", ""),
        ("2001012345", "", "2001012345"),
        ("98-123", "", "98000123"),
    ],
)
@pytest.mark.parametrize("fields", [REEDS, ""], ids=["found", "typed"])
def test_a_number_is_saved_as_what_it_is(number, isbn, lccn, fields):
    assert saved_rows(scan(number, fields, title="Reeds"))[1][4:6] == [isbn, lccn]


def test_the_suggested_call_number_follows_the_list():
    assert describe_scan(RENDERER, REEDS, [])["callNumber"].startswith("QK1")
    assert describe_scan(RENDERER, REEDS, ["551.4 QUI", "FIC LEA"])["callNumber"] == "584.9"
    lacking = describe_scan(RENDERER, REEDS.replace("\n082", "\n083"), ["551.4 QUI"])
    assert (lacking["callNumber"], lacking["lacks"]) == ("", "Dewey")


def test_a_record_with_two_control_numbers_stays_whole():
    assert describe_scan(RENDERER, REEDS.replace("001 p7", "001 p7\n001 q8"), [])["title"] == "The reeds"


def test_an_isbn_that_excel_has_rounded_stays_in_the_record():
    rows = saved_rows(scan())
    before, _ = reopened(rows)
    rows[1][4] = "9.78E+12"
    assert reopened(rows)[0] == before
