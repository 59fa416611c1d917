"""Serve embed.js, which an OPAC's web pages load, and answer the requests that the script makes."""

import json
import re
import tomllib
from functools import cache
from pathlib import Path

from pymarc import Record

from renderer.server.limits import count_within_limit, read_records
from renderer.server.replies import Refusal, Reply, json_reply, text_reply
from renderer.server.request import Query, Request, closest_language, one_of

_FOLDER = Path(__file__).parent / "embed"
_SUBFIELD_NAME = re.compile(r"\w{3}\$\w")


def script(_: Request, __: bytes) -> Reply:
    """Answer with embed.js, which browsers may keep for ten minutes."""
    return text_reply("javascript", _script_with_presets()).with_headers({"Cache-Control": "max-age=600"})


def embed(request: Request, body: bytes) -> Reply:
    """Answer with the HTML and CSS that embed.js adds to one record's page in a catalogue."""
    given = request.given
    [record] = _read_one_record(request, body)
    show = one_of(given.get("show", "related"), ("related", "full"), "show")
    language = request.language
    if "language" not in given:
        # Use the language of the OPAC's page, or the default language if there is no such translation.
        language = closest_language(given.get("page-language", ""), request.renderer.languages) or language
    renderer = request.service.renderer(request.profile, language, given.get("links", ""))
    record = renderer.with_public_copies(_without_unwanted_fields(request, record))
    display = renderer.display(record, heading_level=given.get("heading-level", 2), report=request.messages)
    html = display.embedded(details=show == "full")
    content = {"html": html, "css": request.service.stylesheet, "language": language}
    return json_reply(content, request.messages)


def card_to_print(request: Request, body: bytes) -> Reply:
    """Answer with one record's main card, as an HTML document. This is /api/cards under `--embed-only`."""
    records = as_in_opac(request, _read_one_record(request, body))
    count_within_limit(request, records)
    return text_reply("html", request.cards_or_labels(records).html(standalone=True), request.messages)


def is_card_query(query: Query) -> bool:
    """Is this the query that embed.js sends to /api/cards when a reader asks to print a card?"""
    names = {name for name, _ in query}
    return ("format", "page") in query and names <= {
        "format",
        "profile",
        "language",
        "opac-copies",
        "without",
    }


def as_in_opac(request: Request, records: list[Record]) -> list[Record]:
    """Apply to the records the two parameters that embed.js sends for a card: `without` and `opac-copies`."""
    records = [_without_unwanted_fields(request, record) for record in records]
    if request.given.get("opac-copies"):
        return list(map(request.renderer.with_public_copies, records))
    return records


def _without_unwanted_fields(request: Request, record: Record) -> Record:
    """Remove the fields that the parameter `without` names, and return the record.

    "856$9,856$w" names each 856 that has a $9 or a $w.
    """
    if "without" not in request.given:
        return record
    unwanted = {name.strip() for name in request.given["without"].split(",")}
    if not all(map(_SUBFIELD_NAME.fullmatch, unwanted)):
        raise Refusal(400, "without must be a list of subfields, such as 856$9,856$w")
    record.fields = [
        field
        for field in record.fields
        if unwanted.isdisjoint(f"{field.tag}${code}" for code, _ in field.subfields)
    ]
    return record


def _read_one_record(request: Request, body: bytes) -> list[Record]:
    """Return the body's record in a list, and refuse a body that has several."""
    records = read_records(request, body)
    if len(records) > 1:
        raise Refusal(400, f"a record's page has one record, but {len(records):,} were sent")
    return records


@cache  # This saves 15% of the time of 500 requests.
def _script_with_presets() -> str:
    """Return the text of embed.js, with each catalogue's preset from opacs.toml written into it."""
    opacs = json.dumps(tomllib.loads((_FOLDER / "opacs.toml").read_text("utf-8")))
    return (_FOLDER / "embed.js").read_text("utf-8").replace("OPACS = {}", f"OPACS = {opacs}")
