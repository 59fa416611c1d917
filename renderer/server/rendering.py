"""Answer the requests of the HTTP API and of the MARC preview, with a function for each route."""

import json
import re
from itertools import islice

from pymarc import Record

from renderer import Cards, Display, Labels, Problem, Problems
from renderer.desk.unprinted import reasons_for_blank_panes
from renderer.options import DISPLAY, NEEDING_NEIGHBOURS, keywords
from renderer.server.embedding import as_in_opac
from renderer.server.limits import count_within_limit, read_records
from renderer.server.replies import Reply, json_reply, text_reply
from renderer.server.request import Request

_MAX_PREVIEWED_RECORDS = 20  # A browser is too slow to lay out thousands of records at each change.
_MAX_PROBLEMS = 100


def display(request: Request, body: bytes) -> Reply:
    """Answer /api/display with the records' displays."""
    options = keywords(DISPLAY.values(), request.given)
    if options.get("view") in NEEDING_NEIGHBOURS:
        # The history view links the request's records by itself. If they were also given as related records,
        # the view would treat them as the whole catalogue, and mark every other title as not held.
        records = read_records(request, body)
    else:
        records = _read_and_link_records(request, body)
    return _reply_in_format(request, request.renderer.display(records, report=request.messages, **options))


def cards_or_labels(request: Request, body: bytes) -> Reply:
    """Answer /api/cards or /api/labels, unless the records make more than the limit."""
    records = as_in_opac(request, _read_and_link_records(request, body))
    output = request.cards_or_labels(records)
    count_within_limit(request, records)
    if request.format == "pdf":
        return _pdf_reply(request, request.product, output.pdf())
    return _reply_in_format(request, output)


def check(request: Request, body: bytes) -> Reply:
    """Answer /api/check with the cataloguing mistakes in the records."""
    records = _read_and_link_records(request, body)
    return _reply_in_format(request, request.renderer.check(records, report=request.messages))


def explain(request: Request, body: bytes) -> Reply:
    """Answer /api/explain with the reason why each field printed, or did not."""
    return text_reply("plain", _explanation(request, _read_and_link_records(request, body)), request.messages)


def calibration(request: Request, _: bytes) -> Reply:
    """Answer /api/calibration with the sheet from which a printer's offset is read."""
    options = {**request.print_options, "labels": request.for_labels}
    if request.format == "pdf":
        return _pdf_reply(request, "calibration", request.renderer.calibration_sheet(**options))
    page = request.renderer.calibration_sheet(format="html", **options)
    return text_reply("html", page.decode(), request.messages)


def choices(request: Request, _: bytes) -> Reply:
    """Answer /api/choices with the profiles, stocks, views, languages and limits on offer."""
    return Reply(200, {"Content-Type": "application/json"}, json.dumps(request.service.choices()).encode())


def stylesheet(request: Request, _: bytes) -> Reply:
    """Answer /api/stylesheet.css with the CSS that HTML fragments need."""
    return text_reply("css", request.service.stylesheet)


def preview(request: Request, body: bytes) -> Reply:
    """Answer the MARC preview tab with the display, cards, problems and explanation of the first records."""
    view = request.given.get("view", "full")
    messages = request.messages
    unlinked_renderer = request.renderer
    records = _read_and_link_records(request, body)
    shown = records[:_MAX_PREVIEWED_RECORDS]
    cards = request.cards_or_labels(shown)
    problems = islice(request.renderer.check(shown, report=messages), _MAX_PROBLEMS)
    # The history view links the shown records by itself, so it needs an index only if some are not shown.
    if view in NEEDING_NEIGHBOURS and len(records) == len(shown):
        display_renderer = unlinked_renderer
    else:
        display_renderer = request.renderer
    content = {
        "recordCount": len(records),
        "shownCount": len(shown),
        "cardCount": count_within_limit(request, shown),
        "display": display_renderer.display(shown, view=view, report=messages).html(),
        "cards": cards.html(),
        "unprinted": reasons_for_blank_panes(request.renderer, shown, view),
        "problems": [_problem_as_json(problem) for problem in problems],
        "explanation": _explanation(request, shown),
    }
    return json_reply(content, messages)


def _problem_as_json(problem: Problem) -> dict[str, object]:
    """Return a cataloguing mistake as a JSON object, with its record's number, ID and line in the input."""
    kind, tag, text, place = problem
    return {
        "kind": kind,
        "tag": tag,
        "text": text,
        "record": place.number,
        "id": place.id,
        "line": place.line,
    }


def _read_and_link_records(request: Request, body: bytes) -> list[Record]:
    """Read the body's records, and give the request a renderer that resolves their links to one another."""
    records = read_records(request, body)
    if len(records) > 1:
        request.renderer = request.renderer.with_related(records)
    return records


def _reply_in_format(request: Request, output: Cards | Display | Labels | Problems) -> Reply:
    """Return an output as JSON, text, an HTML fragment or a whole page, as the request asked."""
    if request.format == "json":
        lines = output.json().rstrip("\n").split("\n")
        return json_reply({"records": list(map(json.loads, lines))}, request.messages)
    if request.format == "text" or isinstance(output, Problems):
        return text_reply("plain", output.text(), request.messages)
    return text_reply("html", output.html(standalone=request.format == "page"), request.messages)


def _explanation(request: Request, records: list[Record]) -> str:
    """Return the text that says why each field of the records printed, or did not."""
    text = request.renderer.explain(records, purpose=request.given.get("for"), report=request.messages)
    return re.sub(r"(?m)^input, record", "Record", text)  # A request has no file name to show.


def _pdf_reply(request: Request, product: str, pdf: bytes) -> Reply:
    """Return a PDF as a download, named after its product and stock, such as cards-125x75.pdf."""
    name = re.sub(r"[^A-Za-z0-9]+", "-", f"{product} {request.stock_name}").strip("-")
    headers = {"Content-Type": "application/pdf", "Content-Disposition": f'attachment; filename="{name}.pdf"'}
    return Reply(200, headers | request.messages.headers(), pdf)
