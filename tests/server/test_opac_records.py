"""What the embedded display and its card say of a record that an OPAC sends: its call number and its links."""

import json
import re
from html import unescape
from urllib.parse import unquote

import pytest

from renderer.server.routes import answer
from renderer.server.service import Limits, Service

EXPORT = """050 00 $aGC301$b.Q5
245 00 $aTides.
952 ## $01$aMAIN$oWITHDRAWN 1$yBK
952 ## $aMAIN$o551.46 QUI$pBARCODE$xSTAFF$yBK
999 ## $c1

035 ## $a(OCoLC)7
245 00 $aReeds.
952 ## $aMAIN$o584 FIRST$yBK
999 ## $c2

035 ## $a(OCoLC)7
245 00 $aReeds.
952 ## $aMAIN$o584 SECOND$yBK
999 ## $c3

001 h
245 00 $aSecrets.
942 ## $n1
952 ## $aMAIN$oHIDDEN 1$yBK
999 ## $c4

001 p
035 ## $a(OCoLC)9
245 00 $aPort news.
999 ## $c5
"""
NOTE = "Class number only: copies may be shelved elsewhere."


def serving(folder, profiles=()):
    (folder / "export.txt").write_text(EXPORT)
    return Service(profiles, (), None, Limits(), related=folder / "export.txt")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    return serving(tmp_path_factory.mktemp("library"))


def page(service, fields, **query):
    query = {"show": "full", "links": "koha", **query}
    return json.loads(answer(service, "/api/embed", list(query.items()), fields.encode()).body)["html"]


def card(service, fields, **query):
    query = {"format": "text", "opac-copies": "true", **query}
    return " ".join(
        answer(service, "/api/cards", list(query.items()), fields.encode())
        .body.decode()
        .replace("|", " ")
        .strip("+- \n")
        .split()
    )


def links(html):
    return [unquote(unescape(address)) for address in re.findall(r'<a href="([^"]*)"', html)]


@pytest.mark.parametrize(
    ("fields", "number"),
    [
        ("245 00 $aTides.\n999 ## $c1", "551.46"),
        ("035 ## $a(OCoLC)7\n245 00 $aReeds.\n999 ## $c3", "SECOND"),
        ("245 00 $aTides.\n952 ## $aMAIN$oMOVED 2$yBK\n999 ## $c1", "MOVED"),
    ],
)
def test_the_call_number_is_a_public_copys(service, fields, number):
    fields = f"050 00 $aGC301$b.Q5\n{fields}"
    for text in page(service, fields), card(service, fields):
        assert re.findall("551.46|FIRST|SECOND|MOVED|WITHDRAWN|BARCODE|STAFF|Class number only", text) == [
            number
        ]


@pytest.mark.parametrize(
    "fields",
    [
        "245 00 $aCatalogued today.\n999 ## $c99",
        "245 00 $aAnother book with that number.\n999 ## $c1",
        "035 ## $a(OCoLC)7\n245 00 $aReeds.",
        "035 ## $a(OCoLC)7\n245 00 $aReeds.\n999 ## $c99",
        "001 h\n245 00 $aSecrets.\n999 ## $c4",
        "001 p\n245 00 $aPort news.",
    ],
)
def test_with_no_copy_known_the_page_has_no_call_number_and_the_card_says_so(service, fields):
    fields += "\n050 00 $aGC301$b.Q5"
    assert not re.search("Call number|551|584|HIDDEN", page(service, fields))
    assert card(service, fields).startswith("GC301")
    assert NOTE in card(service, fields)


def test_an_ordinary_card_has_no_note_and_no_copy_from_the_export(service):
    text = card(service, "050 00 $aGC301$b.Q5\n245 00 $aTides.\n999 ## $c1", **{"opac-copies": "false"})
    assert (text[:5], NOTE in text) == ("GC301", False)


def test_a_library_that_shelves_by_the_050_keeps_it(tmp_path):
    (tmp_path / "lc.toml").write_text(
        'format = 1\nextends = "default"\nsettings.call_numbers = ["050", "copy"]'
    )
    service, fields = serving(tmp_path, tmp_path / "lc.toml"), "050 00 $aGC301$b.Q5\n245 00 $aNew."
    assert "GC301" in page(service, fields, profile="lc")
    assert NOTE not in card(service, fields, profile="lc")


@pytest.mark.parametrize(
    ("field", "search"),
    [
        ("700 1# $aMoor, A. B.$q(Ann Beth),$d1901-1980.", 'au:"Moor, A. B."'),
        ("710 2# $aSt. Hilda Press.$bMap Room.", 'au:"St. Hilda Press"'),
        ("700 12 $aMoor, Ann,$d1901-1980.$tMeres.", 'au:"Moor, Ann" AND ti:"Meres"'),
        ("787 08 $aMoor, Ann, 1901-1980.$tReeds", 'au:"Moor, Ann" AND ti:"Reeds"'),
        ("787 08 $aEskmouth. Harbour Board.$tReeds", 'au:"Eskmouth" AND ti:"Reeds"'),
    ],
)
def test_koha_is_searched_for_a_names_first_subfield(service, field, search):
    assert links(page(service, f"245 00 $aNew.\n{field}")) == [f"./cgi-bin/koha/opac-search.pl?q={search}"]


def test_blacklight_is_searched_for_a_title_in_all_fields(service):
    html = page(service, "245 00 $aNew.\n787 08 $tReeds (London)", links="blacklight")
    assert links(html) == ['./catalog?search_field=all_fields&q="Reeds (London)"']


@pytest.mark.parametrize(
    "link", ["$tNot held", "$tSecrets$wh", "$tPort news", "$tPort news (Online)$w(OCoLC)9"]
)
def test_no_link_leads_to_an_absent_title_or_to_the_record_itself(service, link):
    html = page(service, f"001 p\n035 ## $a(OCoLC)9\n245 00 $aPort news.\n787 08 {link}\n999 ## $c5")
    assert "Related" in html
    assert links(html) == []


def test_with_no_export_no_title_is_known_to_be_absent():
    html = page(Service((), (), None, Limits()), "245 00 $aNew.\n787 08 $tNot held")
    assert links(html) == ['./cgi-bin/koha/opac-search.pl?q=ti:"Not held"']


def test_a_wrong_list_of_fields_is_refused(service):
    reply = answer(service, "/api/embed", [("without", "856")], b"245 00 $aNew.")
    assert (reply.status, b"such as 856$9" in reply.body) == (400, True)
