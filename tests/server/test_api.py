import gzip
import io
import json
from pathlib import Path

import pdfplumber
import pytest

import renderer

SAMPLES = Path(__file__).parents[2] / "samples"
BOOK = (SAMPLES / "book.txt").read_bytes()
BINARY = next(iter(renderer.read(BOOK))).as_marc()
DOUBTFUL = '001 é"1\n245 00 $a<script>alert(1)</script>\n780 04 $tשלום\n'.encode()


def refusal(response, status):
    assert (response.status_code, response.headers["content-type"]) == (status, "application/json")
    return response.json()["error"]


def test_it_listens_on_loopback(api):
    assert api.base_url.host == "127.0.0.1"


@pytest.mark.parametrize("body", [BOOK, BINARY, gzip.compress(BINARY)], ids=["typed", "binary", "gzip"])
def test_a_fragment_is_the_librarys_own(api, body):
    response = api.post("api/display?view=isbd&language=fr", content=body)
    assert response.headers["content-type"] == "text/html; charset=utf-8"
    assert response.text == renderer.Renderer(language="fr").display(renderer.read(BOOK), view="isbd").html()


def test_cards_take_the_commands_options(api):
    response = api.post(
        "api/cards?format=text&set=full&catalogue=divided&columns=44&indentions=6,8,10", content=BOOK
    )
    options = {"set": "full", "sort": True, "catalogue": "divided", "columns": 44, "indentions": (6, 8, 10)}
    assert response.text == renderer.render_cards(renderer.read(BOOK), **options).text()


def test_json_a_page_and_an_explanation(api):
    answer = api.post("api/cards?format=json", content=BOOK).json()
    assert answer == {
        "records": [json.loads(renderer.render_cards(renderer.read(BOOK)).json())],
        "messages": [],
    }
    assert api.post("api/display?format=page", content=BOOK).text.startswith("<!DOCTYPE html>")
    assert "on cards, under the profile oclc" in api.post("api/explain?for=cards", content=BOOK).text
    assert api.get("api/stylesheet.css").text == renderer.Renderer().stylesheet()


def test_a_pdf_in_the_users_own_profile_and_stock(api):
    assert api.get("api/choices").json()["profiles"] == [*renderer.PROFILES, "profile"]
    response = api.post(
        "api/cards?format=pdf&profile=profile&stock=stock", content=b"245 00 $aTides.\n773 0# $tNotes"
    )
    assert response.headers["content-disposition"] == 'attachment; filename="cards-stock.pdf"'
    with pdfplumber.open(io.BytesIO(response.content)) as pdf:
        assert round(pdf.pages[0].width) == 11 * 72
        assert "Part of: Notes" in pdf.pages[0].extract_text()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"profile": str(SAMPLES / "profile.toml")}, "the profiles are marc21"),
        ({"stock": str(SAMPLES / "stock.toml")}, "the stocks are 125x75"),
        ({"language": "../fr"}, "the languages are en"),
        ({"templates": str(SAMPLES)}, "no parameter 'templates'"),
        ({"format": "docx"}, "the formats are html"),
        ({"set": "all"}, "set"),
        ({"from": "csv"}, "unknown format 'csv'"),
        ({"encoding": "zip"}, "zip"),
        ({"columns": "wide"}, "columns must be a whole number"),
        ({"offset": "nan,0"}, "offset must be"),
        ({"indentions": "1,2"}, "indentions"),
        ({"stock": "stock", "columns": "5"}, "stock stock: columns"),
        ([("set", "main"), ("set", "full")], "given twice"),
    ],
)
def test_a_bad_parameter_is_named(api, query, cause):
    assert cause in refusal(api.post("api/cards", params=query, content=BOOK), 400)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "this is a PDF document"),
        (BINARY + BINARY[:200], "record 2"),
        (b"LDR 00000nz  a2200000n  4500\n100 1# $aEliot, George.", "authority"),
        (gzip.compress(BOOK)[:-20], "gzip data is damaged"),
        (gzip.compress(gzip.compress(BOOK)), "compressed twice"),
    ],
    ids=["empty", "pdf", "cut-short", "authority", "broken-gzip", "gzip-twice"],
)
def test_bad_records_get_a_400_with_the_cause(api, body, cause):
    assert cause in refusal(api.post("api/display", content=body), 400)


def test_partial_gives_the_rest_and_says_what_was_lost(api):
    response = api.post("api/display?partial", content=BINARY + BINARY[:200])
    assert (response.text.count("<article"), response.headers["marc-errors"]) == (1, "1")
    assert json.loads(response.headers["marc-messages"])[0]["record"] == 2


@pytest.mark.parametrize("address", ["display", "display?format=page", "cards", "cards?format=page"])
def test_warnings_arrive_and_a_records_text_stays_text(api, address):
    response = api.post(f"api/{address}", content=DOUBTFUL)
    assert "<script>alert" not in response.text
    assert "&lt;script&gt;alert" in response.text
    assert response.headers["marc-messages"].isascii()
    (message,) = json.loads(response.headers["marc-messages"])
    assert (message["severity"], message["id"], message["tag"]) == ("warning", 'é"1', "780")


def test_many_warnings_do_not_swell_the_headers(api):
    response = api.post("api/display?format=json", content=b"\n".join([DOUBTFUL] * 50))
    assert response.headers["marc-warnings"] == "50"
    assert len(response.json()["messages"]) == 50
    assert 0 < len(json.loads(response.headers["marc-messages"])) < 50
    assert sum(len(name) + len(value) + 4 for name, value in response.headers.raw) < 4000


def test_a_form_or_a_wrong_address_is_told_what_to_do(api):
    assert "as the body" in refusal(api.post("api/display", files={"file": BOOK}), 415)
    assert "gzip" in refusal(api.post("api/display", content=BOOK, headers={"Content-Encoding": "br"}), 415)
    assert "takes POST" in refusal(api.get("api/display"), 405)
    assert "api/cards" in refusal(api.post("api/card"), 404)


OVER = BOOK.ljust(10 * 2**20 + 1)


@pytest.mark.parametrize(
    "send",
    [bytes, lambda body: iter([body[:99], body[99:]]), gzip.compress],
    ids=["declared", "chunked", "gzip"],
)
def test_ten_megabytes_is_the_limit_however_they_are_sent(api, send):
    assert "limit of 10 MB" in refusal(api.post("api/display", content=send(OVER)), 413)


def test_ten_megabytes_is_allowed(api):
    body = (BINARY + b" " * 2**20) * 9
    assert api.post("api/display", content=body.ljust(10 * 2**20)).text.count("<article") == 9


def test_the_limit_on_records(api):
    assert api.post("api/display", content=BINARY * 50).status_code == 200
    assert "more than 50 records" in refusal(api.post("api/display", content=BINARY * 51), 413)


def test_the_limit_on_cards(api):
    two_cards = b"245 10 $aTides.\n100 1# $aWhewell, William.\n\n"
    assert api.post("api/cards?set=main,title", content=two_cards * 50).text.count("<pre") == 100
    cause = refusal(api.post("api/cards?set=full&format=pdf", content=two_cards * 50), 413)
    assert "more than 100 cards" in cause
    assert "at record 34 of 50" in cause


def test_one_record_cannot_multiply_into_endless_cards(api):
    body = b"245 00 $aTides.\n" + b"".join(b"650 #0 $aTides of port number %d.\n" % n for n in range(1000))
    assert "too long for a card set" in refusal(
        api.post("api/cards?set=full&added-entries=full", content=body), 413
    )


def test_labels(api):
    fields = "245 00 $aTides.\n952 ## $aMAIN$oFIC WIL$p77$yBK"
    [labelled] = api.post("/api/labels?format=json&label=spine,barcode", content=fields).json()["records"]
    assert [label["lines"] for label in labelled["labels"]] == [["FIC", "WIL"], ["FIC WIL", "Tides", "77"]]
    assert api.post("/api/labels?label=jacket", content=fields).status_code == 400
    assert api.post("/api/labels", content=fields + "\n952 ## $aM$oA$yBK" * 2000).status_code == 413
    assert api.get("/api/calibration?stock=avery-5160").content.startswith(b"%PDF")


def test_check(api):
    body = "245 00 $aTides.\n780 10 $tEbb"
    [found] = api.post("/api/check?format=json", content=body).json()["records"]
    assert [(problem["kind"], problem["line"]) for problem in found["problems"]] == [("no-note", 2)]
    assert "1 problem in 1 of 1 record" in api.post("/api/check", content=body).text
