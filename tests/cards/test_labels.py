"""Labels: what they say, and what a scanner reads from them."""

import io
import json

import pdfplumber
import pytest
from support import SAMPLES, own_profile, record, run

import renderer
from renderer.cards.stock import load_label_stock
from renderer.writing.pdf import import_weasyprint

MM = 25.4 / 72


def labels(fields, **options):
    messages = []
    made = renderer.render_labels(record(fields), report=messages.append, **options)
    return [label["lines"] for label in json.loads(made.json())["labels"]], messages


@pytest.mark.parametrize(
    ("fields", "lines"),
    [
        ("852 01 $hQK495.F67$iQ5 1990$kOversize$mMaps", "Oversize|QK|495|.F67|Q5|1990|Maps"),
        ("050 00 $aQA76.73.P22M33 2000 v. 2", "QA|76.73|.P22|M33|2000|v. 2"),
        ("099 ## $aREF PS3564.E47S46x", "REF|PS|3564|.E47|S46x"),
        ("852 01 $h2nd floor QK495.F67", "2nd|floor|QK|495|.F67"),
        ("099 ## $aRoom 12 QK495.F67", "Room|12|QK|495|.F67"),
        ("099 ## $afQK495.F67 Q5", "f|QK|495|.F67|Q5"),
        ("852 01 $hREF HA201$i1990 A2.B3", "REF|HA|201|1990|A2|.B3"),
        ("099 ## $aG5754.E8:2H3 1971", "G|5754|.E8|:2H3|1971"),
        ("092 ## $a823/.914$bROW", "823.914|ROW"),
        ("086 0# $aY 4.J 89/2:S.HRG.117-88", "Y 4.J 89/2:|S.HRG.117-88"),
        ("099 ## $aC 3.224/3:990 CH-1", "C 3.224/3:|990 CH-1"),
        ("060 00 $aW1$bTI100", "W1|TI100"),
        ("096 ## $aWA 788 S678 1984", "WA|788|S678|1984"),
        ("952 ## $aM$oDVD 11 A349$hv.3$t2$yBK", "DVD|11|A349|v.3|c. 2"),
    ],
)
def test_spine_labels(fields, lines):
    assert labels(fields, stock="avery-6570") == ([lines.split("|")], [])


def test_where_numbers_break_is_a_setting(tmp_path):
    profile = own_profile(tmp_path, 'spine_breaks = { lc = ["space", "cutter"], dewey = ["decimal"] }')
    assert labels("050 00 $aQK495.F67$bQ5", profile=profile)[0] == [["QK495", ".F67", "Q5"]]
    assert labels("082 00 $a823.914", profile=profile)[0] == [["823", ".914"]]


def test_each_copys_labels_stay_together():
    found, _ = labels(
        "100 1# $aWilde, Oscar.\n245 10 $aPlays /$cO.W.\n952 ## $aM$oFIC$p77$t1$yBK",
        label="spine,pocket,barcode",
    )
    assert found == [["FIC"], ["FIC c. 1", "Wilde, Oscar", "Plays"], ["FIC c. 1", "Plays", "77"]]


def test_shelf_order():
    records = [
        record(f"952 ## $aM$o{number}$h{volume}$yBK")
        for number, volume in [("B7", "v10"), ("B7", "v2"), ("A1", "")]
    ]
    lines = renderer.render_labels(records, sort=True).json().splitlines()
    assert [json.loads(line)["labels"][0]["lines"][-1] for line in lines] == ["A1", "v2", "v10"]


def test_text_is_set_smaller_and_then_named():
    def size(title):
        messages = []
        html = renderer.render_labels(
            record(f"245 00 $a{title}"), label="pocket", report=messages.append
        ).html()
        return float(html.partition("font-size: ")[2].partition("pt")[0]), [
            message.kind for message in messages
        ]

    assert size("Tides") == (11, [])
    assert size("Tides of the north " * 14)[0] < 10
    assert size("Tides of the north " * 14)[1] == []
    assert size("Tides of the north " * 60) == (6, ["label-too-small"])


def test_what_cannot_be_made_is_named():
    found, messages = labels("952 ## $aEAST$yBK", label="spine,barcode")
    assert (found, [message.kind for message in messages]) == ([], ["no-call-number", "no-barcode"])
    done = run(
        "labels", "--label", "barcode", stdin="952 ## $aEAST$oFIC$pab1$yBK\n952 ## $aWEST$oFIC$pAB1$yBK"
    )
    assert (done.returncode, "AB1" in done.stdout) == (1, True)
    assert 'the copy EAST, FIC, ab1 gets no barcode label: Code 39 cannot hold "a"' in done.stderr


@pytest.mark.parametrize("name", renderer.LABEL_STOCKS)
def test_every_label_is_inside_its_place(name):
    stock = load_label_stock(name)
    count = len(stock.positions)
    crowded = record(f"050 00 $aQA76.73.P22$bM33 2000\n245 00 $a{'WWW 東京 ' * 60}")
    made = renderer.render_labels(
        [crowded] * count, label="pocket", stock=name, offset=(1, -1), report=lambda m: None
    )
    with pdfplumber.open(io.BytesIO(made.pdf())) as document:
        [page] = document.pages
        assert (page.width * MM, page.height * MM) == pytest.approx(
            (stock.sheet_width, stock.sheet_height), abs=0.2
        )
        boxes = [
            (c["x0"] * MM - 1, c["x1"] * MM - 1, (page.height - c["matrix"][5]) * MM + 1) for c in page.chars
        ]
    homes = [
        [n for n, (x, y) in enumerate(stock.positions) if x + 1 < left <= right < x + stock.card_width - 1 and y + 2 < base < y + stock.card_height - 1]
        for left, right, base in boxes
    ]  # fmt: skip
    assert {tuple(home) for home in homes} == {(n,) for n in range(count)}


def test_a_part_used_sheet_and_the_calibration_sheet(tmp_path):
    page = renderer.render_labels(renderer.read(SAMPLES / "copies.txt"), start=5).html(standalone=True)
    assert page.partition('marc-place" style="')[2].startswith("left: 74.61mm; top: 38.1mm")
    import_weasyprint()  # This skips the rest where Pango is missing.
    assert run("labels", "--calibrate", "-o", tmp_path / "test.pdf").returncode == 0
    with pdfplumber.open(tmp_path / "test.pdf") as document:
        frames = [(r["x0"] * MM, r["top"] * MM) for r in document.pages[0].rects if 62 < r["width"] * MM < 63]
    assert (len(frames), frames[0]) == (30, pytest.approx((6.76, 14.7), abs=0.1))


def test_labels_give_the_notice_of_unread_copies():
    _, messages = labels("050 00 $aPN1997$b.H37\n940 ## $bEAST$cEVID$hPN1997 .H38 2001$nc.1$pM00881201K")
    assert [(message.kind, message.tag) for message in messages] == [("unread-copies", "940")]
