"""What each of the API's routes replies."""

import json
import re
from itertools import islice

from pymarc import Record

from renderer import Cards, Display, Labels, Problems
from renderer.options import DISPLAY, NEEDING_NEIGHBOURS, keywords
from renderer.server.limits import count_printed, records_of
from renderer.server.replies import Reply, json_reply, text_reply
from renderer.server.request import Request

_PREVIEWED = 20  # records; a browser is slow to lay out thousands at each change
_MOST_PROBLEMS = 100


def display(request: Request, body: bytes) -> Reply:
    options = keywords(DISPLAY.values(), request.given)
    # Such a view finds the others by itself, and would take related ones for the whole catalogue.
    records = (records_of if options.get("view") in NEEDING_NEIGHBOURS else related_records)(request, body)
    return formatted(request, request.renderer.display(records, report=request.messages, **options))


def cards_or_labels(request: Request, body: bytes) -> Reply:
    records = related_records(request, body)
    printed = request.printed(records)
    count_printed(request, records)
    if request.format == "pdf":
        return _pdf(request, request.product, printed.pdf())
    return formatted(request, printed)


def check(request: Request, body: bytes) -> Reply:
    records = related_records(request, body)
    return formatted(request, request.renderer.check(records, report=request.messages))


def explain(request: Request, body: bytes) -> Reply:
    return text_reply("plain", _explanation(request, related_records(request, body)), request.messages)


def calibration(request: Request, _: bytes) -> Reply:
    options = {**request.print_options, "labels": request.for_labels}
    if request.format == "pdf":
        return _pdf(request, "calibration", request.renderer.calibration_sheet(**options))
    page = request.renderer.calibration_sheet(format="html", **options)
    return text_reply("html", page.decode(), request.messages)


def choices(request: Request, _: bytes) -> Reply:
    return Reply(200, {"Content-Type": "application/json"}, json.dumps(request.service.choices()).encode())


def stylesheet(request: Request, _: bytes) -> Reply:
    return text_reply("css", request.service.stylesheet)


def preview(request: Request, body: bytes) -> Reply:
    unrelated, view = request.renderer, request.given.get("view", "full")
    records = related_records(request, body)
    maker, messages, shown = request.renderer, request.messages, records[:_PREVIEWED]
    printed = request.printed(shown)
    problems = islice(maker.check(shown, report=messages), _MOST_PROBLEMS)
    displayer = unrelated if view in NEEDING_NEIGHBOURS and len(records) == len(shown) else maker
    content = {
        "recordCount": len(records),
        "shownCount": len(shown),
        "cardCount": count_printed(request, shown),
        "display": displayer.display(shown, view=view, report=messages).html(),
        "cards": printed.html(),
        "problems": [
            {"kind": kind, "tag": tag, "text": text, "record": at.number, "id": at.id, "line": at.line}
            for kind, tag, text, at in problems
        ],
        "explanation": _explanation(request, shown),
    }
    return json_reply(content, messages)


def related_records(request: Request, body: bytes) -> list[Record]:
    """Read the records, and have the request's renderer resolve their links among them first."""
    records = records_of(request, body)
    if len(records) > 1:
        request.renderer = request.renderer.with_related(records)
    return records


def formatted(request: Request, output: Cards | Display | Labels | Problems) -> Reply:
    if request.format == "json":
        lines = output.json().rstrip("\n").split("\n")
        return json_reply({"records": list(map(json.loads, lines))}, request.messages)
    if request.format == "text" or isinstance(output, Problems):
        return text_reply("plain", output.text(), request.messages)
    return text_reply("html", output.html(standalone=request.format == "page"), request.messages)


def _explanation(request: Request, records: list[Record]) -> str:
    text = request.renderer.explain(records, purpose=request.given.get("for"), report=request.messages)
    return re.sub(r"(?m)^input, record", "Record", text)  # a request has no file name


def _pdf(request: Request, what: str, pdf: bytes) -> Reply:
    name = re.sub(r"[^A-Za-z0-9]+", "-", f"{what} {request.stock_name}").strip("-")
    headers = {"Content-Type": "application/pdf", "Content-Disposition": f'attachment; filename="{name}.pdf"'}
    return Reply(200, headers | request.messages.headers(), pdf)
