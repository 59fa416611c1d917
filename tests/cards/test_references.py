"""See and see-also references, on cards and in a website's lists."""

import gzip
import io
import json
import re

import openpyxl
import pymarc
import pytest
from support import record, run, shipped

import renderer
from renderer.api.reference_cards import ReferenceCards
from renderer.api.references import load_references
from renderer.cards.content.sets import check_set_options

ELIOT = "100 1# $aEliot, George,$d1819-1880,$eauthor.\n245 10 $aSilas Marner."
EVANS = "100 1# $aEliot, George,$d1819-1880\n400 1# $aEvans, Mary Ann"
PORTS = b"Heading,See,See also\nPorts,Harbors,\n"
SHIPPING = b"Heading,See,See also\nShipping,,Piers; Canals\nShipping,,Docks\n"


def authority(fields, status="n"):
    made = record(fields)
    made.leader = pymarc.Leader(f"00000{status}z  a2200000n  4500")
    return made


def about(*subjects):
    return [record(f"245 00 $aA book.\n650 #0 $a{subject}") for subject in subjects]


def cards(books, references, messages=None, **options):
    """Return the words of each card, with a slash between its lines."""
    report = ([] if messages is None else messages).append
    options.setdefault("set", "reference")
    text = renderer.render_cards(books, references=references, report=report, **options).text()
    lines = [[line.strip("| ") for line in card.split("\n")[1:-1]] for card in text.split("\n\n") if card]
    return [" / ".join(filter(None, card)) for card in lines]


def test_a_name_reference_loses_its_control_subfields_and_relator():
    names = authority(f"{EVANS}\n500 1# $wr$iAlter ego:$aCross, M.$q(Marian),$eeditor.$0(X)1")
    assert cards(record(ELIOT), names) == [
        "Cross, M. (Marian) / see also / Eliot, George, 1819-1880",
        "Evans, Mary Ann / see / Eliot, George, 1819-1880",
    ]


@pytest.mark.parametrize(
    ("control", "count"),
    [("nnaa", 0), ("nnnb", 0), ("nnnc", 0), ("gnnd", 0), ("nna", 1), ("a", 1), ("nnnn", 1)],
)
def test_only_position_3_of_the_control_subfield_suppresses(control, count):
    assert len(cards(about("Harbors."), authority(f"150 ## $aHarbors\n450 ## $w{control}$aPorts"))) == count


def test_a_deleted_authority_record_or_book_makes_no_reference():
    assert cards(record(ELIOT), authority(EVANS, status="d")) == []
    deleted = record(ELIOT)
    deleted.leader[5] = "d"
    assert cards([deleted, *about("Tides.")], authority(EVANS)) == []


@pytest.mark.parametrize(
    ("used", "established", "is_blind"),
    [
        ("650 #0 $aHarbors$zEngland$vMaps.", "150 ## $aHarbors$zEngland", False),
        ("650 #0 $aHarbors--England.", "150 ## $aHarbors", False),
        ("650 #0 $aHarbors.", "150 ## $aHarbors$zEngland", True),
        ("650 #0 $aHarbors of refuge.", "150 ## $aHarbors", True),
        ("650 #0 $aC++ (Computer program language)", "150 ## $aC (Computer program language)", True),
        ("650 #0 $aTides.\n650 #7 $aHarbors.$2fast", "150 ## $aHarbors", True),
        ("246 30 $aHarbors", "150 ## $aHarbors", True),
        ("700 1# $aQuill, Ann,$d1950-", "100 1# $aQuill, Ann", True),
        ("700 1# $aQuill, A.$q(Ann)", "100 1# $aQuill, A.", True),
        ("700 1# $aQuill, Ann,$d1950-$tTides.", "100 1# $aQuill, Ann,$d1950-", False),
        ("100 1# $aQuill, Ann.\n240 10 $aTides.$lFrench", "100 1# $aQuill, Ann.$tTides", False),
        ("710 1# $aWales.$bTide Office.", "151 ## $aWales", False),
        ("830 #0 $aSea books ;$v3.", "130 #0 $aSea books", False),
        ("730 4# $aThe Tide book.", "130 #4 $aThe Tide book", False),
    ],
)
def test_a_card_points_only_to_a_heading_in_use(used, established, is_blind):
    references = authority(f"{established}\n4{established[1:3]} 00 $aOther")
    assert len(cards(record(f"{used}\n245 10 $aA book."), references)) == (0 if is_blind else 1)


def test_see_also_references_share_a_card_and_a_notice_names_the_unused():
    messages = []
    assert cards(about("Piers.", "Docks."), SHIPPING, messages) == ["SHIPPING / see also / DOCKS / PIERS"]
    assert [m.text for m in messages] == ['no book has the heading "Canals", so no card sends readers there']


def test_a_long_list_continues_under_its_heading():
    subjects = [f"Topic {number}" for number in range(1, 16)]
    first, second = cards(about(*subjects), f"Heading,See also\nSea,{';'.join(subjects)}".encode())
    assert first.endswith("(Continued on next card)")
    assert second.startswith("SEA see also / (Card 2)")
    assert re.findall(r"TOPIC (\d+)", first + second) == [str(number) for number in range(1, 16)]


def test_a_reference_that_files_with_its_target_is_dropped():
    assert cards(about("Cafés."), "Heading,See\nCafes,Cafés".encode()) == []


def test_a_reference_files_before_the_entries_of_its_kind():
    books = [record("100 0# $aShipping.\n245 10 $aZebras."), *about("Shipping.", "Docks.")]
    filed = cards(books, SHIPPING, set="main,subject,reference", sort=True)
    assert [card.split(" / ")[:2] for card in filed[-3:]] == [
        ["Shipping.", "Zebras."],
        ["SHIPPING", "see also"],
        ["SHIPPING.", "A book."],
    ]


def test_a_divided_catalogue_has_a_reference_among_both_authors_and_subjects():
    books = [record(ELIOT), record("245 00 $aA life.\n600 10 $aEliot, George,$d1819-1880.")]
    filed = cards(books, authority(EVANS), set="main,title,subject,reference", sort=True, catalogue="divided")
    assert [card[:5] for card in filed] == ["Eliot", "Evans", "A lif", "Silas", "ELIOT", "EVANS"]


def test_subject_references_can_be_red():
    html = renderer.render_cards(
        about("Harbors."), set="reference", references=PORTS, subject_headings="red"
    ).html()
    assert re.findall('class="marc-red">([^<]*)', html) == ["Ports", "Harbors"]


def test_except_prints_only_new_and_changed_references():
    may = about("Harbors.", "Piers.")
    june = [*may, *about("Docks.")]
    assert cards(june, [PORTS, SHIPPING], except_=may) == ["SHIPPING / see also / DOCKS / PIERS"]
    assert cards(may, [PORTS, SHIPPING], except_=june) == ["SHIPPING / see also / PIERS"]
    assert cards(may, [PORTS, SHIPPING], except_=may) == []


def test_only_chooses_by_the_book_or_by_the_heading_of_the_reference():
    books = about("Harbors.", "Piers.", "Docks.")
    assert cards(books, [PORTS, SHIPPING], only="subject:Piers") == ["SHIPPING / see also / DOCKS / PIERS"]
    assert cards(books, [PORTS, SHIPPING], only="ports") == ["PORTS / see / HARBORS"]


def test_json_has_a_line_for_each_reference():
    line = (
        renderer.render_cards(iter(about("Harbors.")), set="reference", references=PORTS)
        .json()
        .splitlines()[-1]
    )
    reference = json.loads(line)
    assert reference["statements"][0]["text"] == "Ports see Harbors"
    assert [card["kind"] for card in reference["cards"]] == ["reference"]


def test_cards_can_be_made_from_plain_data():
    references = json.loads(json.dumps(load_references(PORTS, print)))
    options = check_set_options("reference", "dictionary", True, None, None, None, None)
    made = ReferenceCards(shipped()._engine, options, references, ["subject:harbors"])
    assert made.summaries == ["see Harbors"]


def as_workbook(*rows):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Title"])
    sheet = workbook.create_sheet("References")
    for row in rows:
        sheet.append(row)
    workbook.save(data := io.BytesIO())
    return data.getvalue()


CAFES = authority("150 ## $aCafés$zWales\n450 ## $aTea rooms")
FORMS = {
    "iso2709": CAFES.as_marc(),
    "gzip": gzip.compress(CAFES.as_marc()),
    "marcxml": pymarc.record_to_xml(CAFES),
    "json": CAFES.as_json().encode(),
    "mrk": str(CAFES).encode(),
    "aleph": "000000001 LDR   L 00000nz^^a2200000n^^4500\n000000001 150   L $$aCafés$$zWales\n"
    "000000001 450   L $$aTea rooms\n".encode(),
    "no leader": "150 ## $aCafés$zWales\n450 ## $aTea rooms".encode(),
    "windows": "Our references\r\n\r\nSEE;Heading \r\ncafés — Wales.;Tea rooms\r\n".encode("cp1252"),
    "utf-16": "Heading\tSee\r\nTea rooms\tCafés -- Wales\r\n".encode("utf-16"),
    "xlsx": as_workbook(["Heading", "See"], ["Tea rooms", "Inns\nCafés--Wales"]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_gives_the_same_card(form):
    for source in FORMS[form], io.BytesIO(FORMS[form]), renderer.read(FORMS[form]):
        assert cards(about("Cafés$zWales."), source) == ["TEA ROOMS / see / CAFÉS--WALES"]


@pytest.mark.parametrize(
    ("row", "cause"), [(",Harbors", "Heading is empty"), ("Ports, Sea,Harbors", "comma")]
)
def test_a_doubtful_row_gets_a_warning(row, cause):
    messages = []
    assert cards(about("Harbors."), f"Heading,See\n{row}".encode(), messages) == []
    assert messages[0].severity == "warning"
    assert re.match(f"row 2 .*{cause}", messages[0].text)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ELIOT.encode(), "need authority records"),
        (b"Title,Author\nTides,Quill", "headed Heading, See and See also"),
        (as_workbook(["Name", "Refer to"]), "headed Heading, See and See also"),
        (b"", "empty"),
    ],
    ids=["books", "book list", "workbook", "empty"],
)
def test_the_wrong_file_is_refused(data, cause):
    with pytest.raises(renderer.InputError, match=cause):
        cards(about("Harbors."), data)


@pytest.mark.parametrize(
    ("references", "kinds", "cause"),
    [
        (None, "reference", "give --references"),
        (b"Heading,See\n", "reference", "gives no card"),
        (PORTS, "main", "set"),
    ],
)
def test_a_notice_says_why_no_reference_prints(references, kinds, cause):
    messages = []
    cards(about("Harbors."), references, messages, set=kinds)
    [notice] = messages
    assert (notice.severity, notice.kind) == ("notice", "no-reference")
    assert cause in notice.text


def test_the_command_prints_references_without_being_given_a_set(tmp_path):
    (tmp_path / "ports.csv").write_bytes(PORTS)
    done = run(
        "cards", "--references", "ports.csv", "--language", "fr", stdin="650 #0 $aHarbors.", cwd=tmp_path
    )
    assert re.search("PORTS.*voir.*HARBORS", done.stdout, re.S)
    refused = run("cards", "--references", "ports.csv", "-o", "ports.csv", stdin=ELIOT, cwd=tmp_path)
    assert refused.returncode == 2
    assert (tmp_path / "ports.csv").read_bytes() == PORTS


def test_a_website_links_each_reference_to_its_records(tmp_path):
    books = [record(ELIOT), *about("Harbors$zEngland.", "Shipping.", "Piers.")]
    references = [authority(EVANS), PORTS, SHIPPING, b"Heading,See also\nHarbors,Piers\n<Quays>,Piers"]
    renderer.render_display(books).write(tmp_path, references=references, search=False)

    def entry(page, anchor_or_heading):
        entries = (tmp_path / page).read_text(encoding="utf-8").split('<div class="marc-entry"')[1:]
        return next(each for each in entries if re.search(anchor_or_heading, each))

    for page, heading, instruction, target in [
        ("names-e.html", "Evans, Mary Ann", "see", "Eliot, George, 1819-1880"),
        ("subjects-p.html", "Ports", "see", "Harbors — England"),
        ("subjects-s.html", "Shipping", "see also", "Piers"),
        ("subjects-q.html", "&lt;Quays&gt;", "see also", "Piers"),
    ]:
        html = entry(page, f"<h2><bdi>{heading}<")
        assert f"<i>{instruction}</i>" in html
        [link] = re.findall(r'href="([^"#]+)#([^"]+)"', html)
        assert f"<h2><bdi>{target}<" in entry(link[0], f'id="{link[1]}"')
    assert "A book" in entry("subjects-s.html", "Shipping")


def test_a_display_that_is_not_a_website_refuses_references():
    with pytest.raises(renderer.RendererError, match="only a folder"):
        renderer.render_display(record(ELIOT)).write(io.BytesIO(), references=PORTS)
