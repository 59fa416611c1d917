"""The script that a catalogue's pages load, and the request that it makes."""

import json
import tomllib
from functools import cache
from pathlib import Path

from pymarc import Record

from renderer.server.limits import count_printed, records_of
from renderer.server.replies import Refusal, Reply, json_reply, text_reply
from renderer.server.request import Query, Request, closest, one_of

_FOLDER = Path(__file__).parent / "embed"


def script(_: Request, __: bytes) -> Reply:
    reply = text_reply("javascript", _script())
    return reply._replace(headers=reply.headers | {"Cache-Control": "max-age=600"})


def embed(request: Request, body: bytes) -> Reply:
    given, records = request.given, _read_one_record(request, body)
    show = one_of(given.get("show", "related"), ("related", "full"), "show")
    language = request.language
    if "language" not in given:  # a page in a language that we lack still gets its links
        language = closest(given.get("page-language", ""), request.renderer.languages) or language
    maker = request.service.renderer(request.profile, language, given.get("links", ""))
    shown = maker.display(records, heading_level=given.get("heading-level", 2), report=request.messages)
    html = shown.embedded(details=show == "full")
    return json_reply(
        {"html": html, "css": request.service.stylesheet, "language": language}, request.messages
    )


def card_to_print(request: Request, body: bytes) -> Reply:
    """Answer with one record's main card, as a page. This is /api/cards under `--embed-only`."""
    records = _read_one_record(request, body)
    count_printed(request, records)
    return text_reply("html", request.printed(records).html(standalone=True), request.messages)


def is_card_query(query: Query) -> bool:
    """Is this the query that embed.js sends to /api/cards when a reader asks to print a card?"""
    names = {name for name, _ in query}
    return ("format", "page") in query and names <= {"format", "profile", "language"}


def _read_one_record(request: Request, body: bytes) -> list[Record]:
    """Return the body's record in a list, and refuse a body that has several."""
    records = records_of(request, body)
    if len(records) > 1:
        raise Refusal(400, f"a record's page has one record, but {len(records):,} were sent")
    return records


@cache  # 15% of a run of 500 requests
def _script() -> str:
    opacs = json.dumps(tomllib.loads((_FOLDER / "opacs.toml").read_text("utf-8")))
    return (_FOLDER / "embed.js").read_text("utf-8").replace("OPACS = {}", f"OPACS = {opacs}")
