"""The print desk's requests. They are the page's own, and are not promised to other programs."""

import json
from typing import Any

from pymarc import Record

from renderer import RendererError
from renderer.desk import books, choices, jobs, packing, workbook
from renderer.options import CARDS, LABELS, PRINTER
from renderer.server import guides
from renderer.server.replies import Refusal, Reply, json_reply, text_reply
from renderer.server.request import Request, Route

_RULES = ("profile", "language")
_PRINTING = ("labels", *(CARDS | LABELS | PRINTER), *_RULES)


def stocks(request: Request, _: bytes) -> Reply:
    service = request.service
    layouts = {name: jobs.layout_of(stock) for name, stock in (service.label_stocks | service.stocks).items()}
    return json_reply({"stocks": layouts}, request.messages)


def read(request: Request, body: bytes) -> Reply:
    maker = choices.renderer_for(request.renderer, {"columns": _json(request.given.get("meanings", "{}"))})
    return json_reply(books.read_file(maker, body, request.service.limits.bytes), request.messages)


def listing(request: Request, body: bytes) -> Reply:
    sent = _json(body)
    _obey_choices(request, sent)
    return json_reply({"books": books.listed(request.renderer, _records(request, sent))}, request.messages)


def count(request: Request, body: bytes) -> Reply:
    sent = _json(body)
    _obey_choices(request, sent)
    return json_reply({"books": jobs.counted(request.printed(()), _records(request, sent))}, request.messages)


def sheets(request: Request, body: bytes) -> Reply:
    sent, most = _json(body), request.service.limits.cards
    picks = _list(sent, "picks", list)
    if not picks or not all(
        len(pick) == 3 and all(type(n) is int and n >= 0 for n in pick) for pick in picks
    ):
        raise RendererError("picks: each must be three whole numbers")
    if len(picks) > most:
        raise Refusal(413, f"there are more than {most:,} cards or labels, which is the limit")
    _obey_choices(request, sent)
    product, records = request.printed(()), _records(request, sent)
    request.meter.add(len(picks))
    characters = str(sent.get("characters", ""))
    document = jobs.sheets(product, records, picks, request.format, characters, request.messages)
    return _document(request, document)


def calibration(request: Request, _: bytes) -> Reply:
    stock, offset = request.print_options["stock"], request.print_options.get("offset", (0, 0))
    format = "pdf" if request.format == "pdf" else "html"
    return _document(request, jobs.calibration(request.renderer, stock, offset, request.for_labels, format))


def profile(request: Request, body: bytes) -> Reply:
    return text_reply("plain", choices.profile_text(request.renderer, *_choices(_json(body))))


def spreadsheet(_: Request, body: bytes) -> Reply:
    rows = _list(_json(body), "rows", list)
    if not (rows and all(rows) and all(isinstance(cell, str) for row in rows for cell in row)):
        raise RendererError("rows: each must be a list of texts")
    return Reply(200, {"Content-Type": workbook.MEDIA_TYPE}, workbook.workbook(rows))


ROUTES = {
    "/desk/stocks": Route(stocks, method="GET"),
    "/desk/read": Route(read, ("meanings", *_RULES), needs_process=True),
    "/desk/list": Route(listing, _RULES, cost=4),
    "/desk/count": Route(count, _PRINTING, cost=4),
    "/desk/sheets": Route(sheets, ("format", *_PRINTING), ("page", "html", "pdf"), cost=4),
    "/desk/calibration": Route(calibration, ("format", "stock", "offset", "labels"), ("page", "pdf"), "GET"),
    "/desk/profile": Route(profile, _RULES),
    "/desk/spreadsheet": Route(spreadsheet),
    **guides.ROUTES,
}


def _json(text: str | bytes) -> dict[str, Any]:
    try:
        sent = json.loads(text)
    except (ValueError, RecursionError):
        sent = None
    if not isinstance(sent, dict):
        raise RendererError("expected a JSON object")
    return sent


def _list(sent: dict[str, Any], key: str, kind: type) -> list[Any]:
    items = sent.get(key)
    if not (isinstance(items, list) and all(isinstance(item, kind) for item in items)):
        raise RendererError(f"{key}: expected a list of {'texts' if kind is str else 'lists'}")
    return items


def _records(request: Request, sent: dict[str, Any]) -> list[Record]:
    texts, most = _list(sent, "records", str), request.service.limits.records
    if len(texts) > most:
        raise Refusal(413, f"there are more than {most:,} records, which is the limit")
    return request.weigh(packing.unpacked(text, number) for number, text in enumerate(texts, 1))


def _choices(sent: dict[str, Any]) -> tuple[object, str]:
    return sent.get("choices", {}), str(sent.get("dialect"))


def _obey_choices(request: Request, sent: dict[str, Any]) -> None:
    request.renderer = choices.renderer_for(request.renderer, *_choices(sent))


def _document(request: Request, content: bytes) -> Reply:
    kind = "application/pdf" if request.format == "pdf" else "text/html; charset=utf-8"
    return Reply(200, {"Content-Type": kind} | request.messages.headers(), content)
