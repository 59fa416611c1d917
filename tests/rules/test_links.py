"""Following $w to a record, linking to a catalogue, and Wellcome's practice."""

import pickle

import pytest
from support import displayed, own_profile, record, said

import renderer


def linked(statement):
    return [(span.text, span.url) for span in statement.spans if span.url]


@pytest.mark.parametrize(
    ("number", "identity", "found"),
    [
        ("(OCoLC)123", "035 ## $a(OCoLC)ocm00000123", True),
        ("(OCoLC)ocn000000123", "001 123\n003 OCoLC", True),
        ("(OCoLC)123", "001 on0000000123", True),
        ("(DLC)   75001234 ", "010 ## $a75-1234", True),
        ("(DLC)sn 86032686", "010 ## $asn86032686 //r87", True),
        ("(DLC)  2001203401", "001 2001203401\n003 DLC", True),
        ("(DE-600)21149-2", "035 ## $a(DE-600)21149-2", True),
        ("b77", "001 b77", True),
        ("(DLC)75001234", "035 ## $a(OCoLC)75001234", False),
        ("(OCoLC)123", "001 123", False),
        ("(Uk)123", "001 123\n003 DLC", False),
        ("123", "001 123\n003 OCoLC", False),
        ("123", "035 ## $a123", False),
    ],
)
def test_a_number_finds_its_record_and_no_other_agencys(number, identity, found):
    related = record(f"{identity}\n110 2# $aMoor Club,$eauthor.\n245 10 $aMosses /$cthe Club.")
    description = renderer.Renderer(related=[related]).describe(
        record(f"780 00 $g1971$w{number}"), purpose="cards"
    )
    assert (said(description) == ["Continues: Moor Club. Mosses, 1971."]) is found
    assert [message.kind for message in description.messages] == ([] if found else ["unresolved-link"])


def test_an_unresolved_link_says_what_it_points_to():
    assert displayed("774 0# $w(OCoLC)ocm0123\n774 0# $wb7\n780 00 $wb8") == [
        "Constituent unit: OCLC record 123.",
        "Continues: record b8.",
    ]


def test_a_callers_own_resolver():
    asked = []

    def resolver(agency, number):
        asked.append((agency, number))
        return record("245 00 $aMosses.")

    assert (
        said(renderer.Renderer(resolver=resolver).describe(record("773 0# $w(OCoLC)ocm07")))[-1]
        == "In Mosses."
    )
    assert asked == [("OCoLC", "7")]


def test_a_renderer_with_an_index_can_be_pickled():
    original = renderer.Renderer(related=[record("001 b1\n245 00 $aMosses.")])
    assert said(pickle.loads(pickle.dumps(original)).describe(record("773 0# $wb1"))) == ["In Mosses."]


@pytest.mark.parametrize(
    ("catalogue", "address"),
    [
        ("koha", "/cgi-bin/koha/opac-search.pl?q=au:%22Morris%2C%20William%22"),
        ("vufind", "/Search/Results?type=Author&lookfor=%22Morris%2C%20William%22"),
        ("blacklight", "/catalog?search_field=all_fields&q=%22Morris%2C%20William%22"),
    ],
)
def test_catalogue_presets(tmp_path, catalogue, address):
    profile = own_profile(tmp_path, f'[links]\ncatalogue = "{catalogue}"\nbase = "https://example.org/"')
    statement = (
        renderer.Renderer(profile).describe(record("700 1# $aMorris, William,$eeditor.")).statements[-1]
    )
    assert linked(statement) == [("Morris, William", f"https://example.org{address}")]


@pytest.mark.parametrize(
    ("fields", "links"),
    [
        ("780 00 $aClub.$tTides.$x0000-0019", [("Tides", "/t/Tides")]),
        ("700 12 $iContainer of:$aMorris, W.,$eauthor.$tNews.$lFrench.", [("News. French", "/t/News.%20French")]),
        ("700 1# $aMorris, W.", [("Morris, W.", "/a/Morris%2C%20W.")]),
        ("650 #0 $aTides$vTables.", [("Tides", "/s/Tides"), ("Tables", "/s/Tides%20Tables")]),
        ('730 0# $aA&B/"C"?#', [('A&B/"C"?#', "/t/A%26B%2F%20C%20%3F%23")]),
        ("785 07 $tAa$x0000-0019\n785 07 $tBb$wb1", [("Aa", "/t/Aa"), ("Bb", "/r/b1")]),
        ("580 ## $aJoined Aa (Leeds), as Bb.\n785 07 $tAa (Leeds)\n785 07 $tBb", [("Aa (Leeds)", "/t/Aa%20%28Leeds%29"), ("Bb", "/t/Bb")]),
        ("580 ## $aNow Bb.\n785 10 $tBb$wb1", [("Bb", "/r/b1")]),
        ("774 0# $wb2", []),
    ],
)  # fmt: skip
def test_only_the_name_or_title_is_the_link(tmp_path, fields, links):
    patterns = (
        '[links]\nauthor = "/a/{query}"\ntitle = "/t/{query}"\nsubject = "/s/{query}"\nrecord = "/r/{id}"'
    )
    chosen = renderer.Renderer(own_profile(tmp_path, patterns), related=[record("001 b1\n245 00 $aBb")])
    assert linked(chosen.describe(record(fields)).statements[-1]) == links


def test_wellcomes_parent_parts_and_series():
    parent = record("001 650815i\n245 00 $aDrawings.\n774 0# $w(UkLW)b1")
    children = [record(f"001 b{n}\n003 UkLW\n245 00 $aDrawing {n}.\n773 0# $w650815i") for n in (1, 2)]
    wellcome = renderer.Renderer("wellcome", related=[parent, *children])

    def link(of):
        return next(
            (s.label, s.text) for s in wellcome.describe(of).statements if s.tags[0] in ("773", "774")
        )

    assert link(parent) == ("Parts", "Has part: Drawing 1.")
    assert link(children[0]) == ("Part of", "Part of: Drawings.")
    assert link(children[1]) == ("Series", "In series: Drawings.")


def test_wellcomes_local_practice():
    fields = "700 1# $aMorris, William,$ezinester.$5UkLW\n759 ## $ahcwtrust\n530 ## $aAlso issued as Tides.\n776 0# $tTides\n780 10 $tOld"
    assert displayed(fields, "wellcome") == [
        *("Also issued as Tides.", "Available in other form: Tides."),
        "Morris, William, zinester. (Copy held by Wellcome Collection)",
    ]


@pytest.mark.parametrize(
    ("address", "profile", "is_link"),
    [
        ('"https://wellcomecollection.org/works/a1"', "wellcome", True),
        ('https://wellcomecollection.org/works/a1"', "wellcome", True),
        ('"https://wellcomecollection.org/works/a1"', "marc21", False),
        ('"http://wellcomecollection.org/works/a1"', "wellcome", False),
        ('"https://wellcomecollection.org.example.org/"', "wellcome", False),
        ('"https://example.org\\@wellcomecollection.org/"', "wellcome", False),
        ('"javascript:alert(1)"', "wellcome", False),
        ('"https://wellcomecollection.org/" onclick="x()"', "wellcome", False),
    ],
)
def test_an_anchor_in_787(address, profile, is_link):
    markup = f"<a href={address}>WT/D/1</a>"
    statement = renderer.Renderer(profile).describe(record(f"787 0# $iTaken by:$a{markup}")).statements[-1]
    assert statement.text == f"Taken by: {'WT/D/1' if is_link else markup}."
    assert linked(statement) == ([("WT/D/1", "https://wellcomecollection.org/works/a1")] if is_link else [])
