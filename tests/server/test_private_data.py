"""No request brings out of a server's export what readers may not see.

Every private value in the export has "QZQ" in it, and no answer may.
"""

import json
import re
import string
from itertools import product
from pathlib import Path

import pytest

from renderer import VIEWS
from renderer.server.routes import ROUTES, answer
from renderer.server.service import Limits, Service

HOUSE = """format = 1
extends = "default"
links = { catalogue = "koha", base = "https://opac.example.org" }
hidden_copies = { locations = ["*office"], item_types = ["ILL"], statuses = ["lost"] }
codes.locations.MAIN = "Main Library"
conditions.embargoed = [{ "998$a" = ["embargo"] }]
fields.110.when.embargoed.print = false
fields.246.when."ind1=3".private = true
fields.245.silent = "c"
fields.95X.silent = "8"

[copies.ours]
tags = ["ITM"]
shape = ["$i"]
place = ["f"]
call_number = "i"
barcode = "9"
"""
# It hides nothing, and tries to show what the other profiles hide.
LAX = """format = 1
extends = "marc21"
conditions.hidden-record = []
copies.koha = { note = "x", call_number = "o", hidden = { 0 = "" } }
fields."583 856" = { private = false, nonpublic = "" }
"""
EXPORT = """LDR 00000nas a2200000 a 4500
001 100
035 ## $a(OCoLC)100$zQZQcancelled
040 ## $aQZQcataloguer
090 ## $aGC1$b.H3$9QZQlocal
110 2# $aQZQEmbargoed Society.
245 00 $aHarbour notes /$cQZQcompiler.$9QZQlocal
246 3# $aQZQworking title
500 ## $aQZQ is not needed by any link
541 0# $aQZQdonor
583 0# $aQZQaction$xQZQnote
785 00 $w200$9QZQlocal
856 40 $uhttps://example.org/h$xQZQpassword
942 ## $n0$aQZQsource
952 ## $aMAIN$8QZQcollection$oPER HAR$pQZQ31234$yBK$gQZQ12.99$eQZQvendor$xQZQlent to J. Smith
952 ## $01$aQZQWITHDRAWN$oQZQ GONE$pQZQ2$yBK
952 ## $aMAIN$cQZQOffice$oQZQ OFFICE$yBK
952 ## $aMAIN$oQZQ BORROWED$yILL
952 ## $12$aMAIN$oQZQ LOST$yBK
998 ## $aembargo$bQZQreason
999 ## $c100$dQZQbiblioitem

001 200
100 1# $aQZQHidden, Author.
245 10 $aQZQHidden review.
780 00 $w100
785 00 $w300
942 ## $n1
952 ## $aMAIN$oQZQHID 1$yBK

001 300
022 ## $a0000-0035
222 #0 $aCoastal review
245 00 $aCoastal review.
780 00 $w200

LDR 00000nx##a2200000un#4500
001 QZQh1
004 300
561 0# $aQZQprovenance
852 01 $bMAIN$hPER$iCOA$pQZQ5$xQZQstaff only
876 ## $aQZQitem$cQZQ9.99$pQZQ6$xQZQnote

LDR 00000nx##a2200000un#4500
004 300
852 01 $bQZQoffice$hQZQ DESK
876 ## $pQZQ7$3QZQvolume

001 400
245 00 $aQZQAll its copies are hidden.
780 00 $w100
952 ## $11$aMAIN$oQZQ 4$yBK

001 500
245 00 $aQZQIts only holdings are hidden.
780 00 $w100

001 600
245 00 $aTide tables.

001 700
245 00 $aSea charts.
ITM ## $fMAIN$iMAP 7$9QZQ8$xQZQnote

LDR 00000nx##a2200000un#4500
004 200
852 ## $aQZQroom$hQZQ 2

LDR 00000nx##a2200000un#4500
004 500
852 ## $bQZQoffice$hQZQ 5

LDR 00000nx##a2200000un#4500
004 600
852 ## $bMAIN$hVK 6$xQZQnote

LDR 00000dx##a2200000un#4500
004 600
852 ## $bQZQdeleted$hQZQ 6
"""
NUMBERS = range(100, 800, 100)
# A part of each record, a link to each, and each record's own number with a part beside it.
BODIES = [
    "\n\n".join(f"245 00 $aPart.\n773 0# $w{n}\n780 00 $w{n}\n776 08 $w{n}" for n in NUMBERS),
    "\n\n".join(f"001 {n}\n245 00 $aHost.\n\n245 00 $aPart.\n773 0# $w{n}" for n in NUMBERS),
    "LDR 00000nas a2200000 a 4500\n001 100\n245 00 $aHarbour notes.\n785 00 $w200\n785 00 $w400\n773 0# $w100",
]
PROFILES = ["", "house", "lax", "british", "oclc", "ukmarc"]
TAGS = sorted({line[:3] for line in EXPORT.split("\n") if line[:3] >= "010" and line[:3] != "LDR"})
QUERIES = {
    "/api/display": [{"view": view} for view in VIEWS] + [{"format": "json"}],
    "/api/cards": [{"set": "full", "format": "json"}, {"set": "full", "format": "json", "opac-copies": "1"}],
    "/api/labels": [{"label": "spine,pocket,barcode", "format": "json"}],
    "/api/check": [{}],
    "/api/explain": [{"for": "cards"}, {"for": "display"}],
    "/api/embed": [{"show": "full", "links": "koha"}, {"language": "fr"}],
    "/preview": [{"view": "history"}],
    "/desk/read": [{}],
}
DESK_QUERIES = {
    "/desk/list": [{}],
    "/desk/count": [{"set": "full"}],
    "/desk/sheets": [{"set": "full", "format": "html"}, {"labels": "1", "format": "html"}],
}


def serving(folder, export=EXPORT, **profiles):
    for name, text in profiles.items():
        (folder / f"{name}.toml").write_text(text)
    (folder / "export.txt").write_text(export)
    paths = [folder / f"{name}.toml" for name in profiles]
    return Service(paths, (), None, Limits(), related=folder / "export.txt")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    british = 'format = 1\nextends = "ukmarc"'
    return serving(tmp_path_factory.mktemp("library"), house=HOUSE, lax=LAX, british=british)


def ask(service, path, body, **query):
    reply = answer(service, path, list(query.items()), body.encode())
    text = f"{reply.body.decode(errors='replace')} {reply.headers}"
    assert reply.status == 200, text
    return text


def assert_public(text):
    without_fonts = re.sub(r"base64,[\w+/=]+", "", text)
    assert not re.findall("(?i)QZQ.{0,30}", without_fonts)


def packed(service, body):
    reply = answer(service, "/desk/read", (), body.encode())
    return [book["record"] for book in json.loads(reply.body)["books"]]


def choices_that_print(holds, codes):
    meanings = [{"code": code, "meaning": "call_number"} for code in codes]
    return {"fields": [{"tag": tag, "holds": holds, "meanings": meanings} for tag in TAGS]}


def test_the_index_itself_has_no_private_value(service):
    [index] = service.default._engine.resolvers
    stored = Path(index._store._path).read_bytes()
    assert b"Harbour notes" in stored
    assert_public(stored.decode("latin-1"))


@pytest.mark.parametrize("profile", PROFILES)
def test_no_view_reveals_a_private_value(service, profile):
    for path, queries in QUERIES.items():
        bodies = BODIES[-1:] if path == "/api/embed" else BODIES
        for query, body in product(queries, bodies):
            assert_public(ask(service, path, body, profile=profile, **query))


@pytest.mark.parametrize("profile", ["", "house", "lax"])
@pytest.mark.parametrize("holds", ["copies", "call-number"])
@pytest.mark.parametrize("codes", ["x", string.ascii_lowercase + string.digits])
def test_no_choice_at_the_desk_reveals_a_private_value(service, profile, holds, codes):
    records = packed(service, BODIES[0])
    picks = [[number, 0, 0] for number in (0, 2)]
    body = json.dumps({"records": records, "choices": choices_that_print(holds, codes), "picks": picks})
    for path, queries in DESK_QUERIES.items():
        for query in queries:
            assert_public(ask(service, path, body, profile=profile, **query))


def test_the_other_routes_reveal_nothing(service):
    for path in ROUTES.keys() - QUERIES.keys() - DESK_QUERIES.keys():
        query = [("format", "page")] if "calibration" in path else []
        assert_public(answer(service, path, query, BODIES[0].encode()).body.decode(errors="replace"))


@pytest.mark.parametrize(
    ("host", "title", "holding"),
    [
        (100, "Harbour notes", "Main Library: PER HAR"),
        (300, "Coastal review", "Main Library: PER COA"),
        (600, "Tide tables", "Main Library: VK 6"),
        (700, "Sea charts", "Main Library: MAP 7"),
    ],
)
def test_a_part_still_gets_its_hosts_title_and_public_copies(service, host, title, holding):
    text = ask(service, "/api/display", f"245 00 $aPart.\n773 0# $w{host}", profile="house", format="text")
    assert title in text
    assert holding in text


def test_a_link_still_leads_to_its_record(service):
    assert "biblionumber=100" in ask(service, "/api/display", "780 00 $w100", profile="house")


def test_a_history_still_has_the_issn_of_a_record_with_a_key_title(service):
    text = ask(service, "/api/display", "245 00 $aTides.\n785 00 $w300", view="history", format="text")
    assert "ISSN 0000-0035" in text


@pytest.mark.parametrize("profile", ['format = 1\nextends = "ukmarc"', LAX])
def test_offering_a_profile_reveals_no_record(tmp_path, profile):
    service = serving(tmp_path, offered=profile)
    for name in "", "offered":
        assert_public(ask(service, "/api/display", "245 00 $aPart.\n773 0# $w200", profile=name))
