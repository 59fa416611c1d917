"""Answer the requests of the print desk's web page. These routes are not promised to other programs."""

import json
from typing import Any

from pymarc import Record

from renderer import RendererError
from renderer.desk import books, choices, jobs, packing, paper_lists, references, sheet_numbers, workbook
from renderer.options import CARDS, LABELS, PRINTER
from renderer.server import guides
from renderer.server.replies import Refusal, Reply, json_reply, text_reply
from renderer.server.request import Request, Route

_RULE_PARAMETERS = ("profile", "language")
_PRINT_PARAMETERS = ("labels", *(CARDS | LABELS | PRINTER), *_RULE_PARAMETERS)
_CHARACTERS_PER_UNIT = 20  # of a packed reference card, as an estimate of the work of laying it out


def describe_stocks(request: Request, _: bytes) -> Reply:
    """Answer with the measurements of every card and label stock that the server offers."""
    stocks = request.service.label_stocks | request.service.stocks
    measurements = {name: jobs.measure_stock(stock) for name, stock in stocks.items()}
    return json_reply({"stocks": measurements}, request.messages)


def read_file(request: Request, body: bytes) -> Reply:
    """Read an uploaded file, using any meanings that the user has given to its columns."""
    column_meanings = _parse_object(request.given.get("meanings", "{}"))
    renderer = choices.renderer_with_choices(request.renderer, {"columns": column_meanings})
    reading = books.read_file(renderer, body, request.service.limits.bytes, request.given.get("sheet"))
    return json_reply(reading, request.messages)


def list_books(request: Request, body: bytes) -> Reply:
    """Answer with what the desk's list of books shows for each record that was sent."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    summaries = books.summarise_books(request.renderer, _unpack_records(request, sent))
    return json_reply({"books": summaries}, request.messages)


def count_cards(request: Request, body: bytes) -> Reply:
    """Answer with each record's card entries or labels, and the number of cards that each entry takes."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    counts = jobs.count_parts(request.cards_or_labels(()), _unpack_records_and_cards(request, sent))
    return json_reply({"books": counts}, request.messages)


def print_sheets(request: Request, body: bytes) -> Reply:
    """Answer with the cards or labels that the browser has picked, laid out on sheets."""
    sent = _parse_object(body)
    picks = _list_at(sent, "picks", list)
    if not picks or not all(map(_is_pick, picks)):
        raise RendererError("picks: each must be three whole numbers")
    max_cards = request.service.limits.cards
    if len(picks) > max_cards:
        raise Refusal(413, f"there are more than {max_cards:,} cards or labels, which is the limit")
    _apply_choices(request, sent)
    product = request.cards_or_labels(())
    records = _unpack_records_and_cards(request, sent)
    request.meter.add(len(picks))
    if "captions" in sent:
        sheet_numbers.number_sheets(product, _list_at(sent, "captions", str))
    characters = str(sent.get("characters", ""))
    document = jobs.render_sheets(product, records, picks, request.format, characters, request.messages)
    return _document_reply(request, document)


def print_calibration(request: Request, _: bytes) -> Reply:
    """Answer with the sheet from which the user reads the printer's offset, as a PDF or a page."""
    stock = request.print_options["stock"]
    offset = request.print_options.get("offset", (0, 0))
    format = "pdf" if request.format == "pdf" else "html"
    sheet = jobs.calibration_sheet(request.renderer, stock, offset, request.for_labels, format)
    return _document_reply(request, sheet)


def save_profile(request: Request, body: bytes) -> Reply:
    """Answer with the user's choices as a TOML profile, for use with `marc-render --profile`."""
    text = choices.profile_text(request.renderer, *_choices_and_dialect(_parse_object(body)))
    return text_reply("plain", text)


def save_spreadsheet(_: Request, body: bytes) -> Reply:
    """Answer with the rows that were sent, as an XLSX workbook."""
    rows = _list_at(_parse_object(body), "rows", list)
    if not rows or not all(map(_is_row_of_texts, rows)):
        raise RendererError("rows: each must be a list of texts")
    return Reply(200, {"Content-Type": workbook.MEDIA_TYPE}, workbook.write_workbook(rows))


def read_references(request: Request, body: bytes) -> Reply:
    """Answer with the see and see-also references in an uploaded file."""
    return json_reply(references.read_references(body, request.service.limits.bytes), request.messages)


def list_headings(request: Request, body: bytes) -> Reply:
    """Answer with the headings of each record that a reference may lead to."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    headings = references.list_headings(request.renderer, _unpack_records(request, sent))
    return json_reply({"books": headings}, request.messages)


def list_reference_cards(request: Request, body: bytes) -> Reply:
    """Answer with the cards that some references give, in a catalogue that has the headings sent."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    values, headings = _list_at(sent, "references", list), _list_at(sent, "headings", str)
    cards = references.summarise_cards(request.renderer, values, headings)
    return json_reply({"cards": cards}, request.messages)


def list_lines(request: Request, body: bytes) -> Reply:
    """Answer with each record's lines in a list on paper."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    lines = paper_lists.list_lines(request.renderer, _unpack_records(request, sent), sent.get("by"))
    return json_reply({"books": lines}, request.messages)


def print_book_list(request: Request, body: bytes) -> Reply:
    """Answer with a list of books, made of the lines that the browser has collected, as a page to print."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    lines, paper = _list_at(sent, "lines", list), str(sent.get("paper"))
    page = paper_lists.book_list_page(request.renderer, lines, sent.get("by"), paper, sent.get("books"))
    return _document_reply(request, page.encode())


def print_pull_list(request: Request, body: bytes) -> Reply:
    """Answer with the list of the cards that the browser has found to be wrong, as a page to print."""
    sent = _parse_object(body)
    _apply_choices(request, sent)
    cards, paper = _list_at(sent, "lines", list), str(sent.get("paper"))
    page = paper_lists.pull_list_page(request.renderer, cards, sent.get("catalogue"), paper)
    return _document_reply(request, page.encode())


ROUTES = {
    "/desk/stocks": Route(describe_stocks, method="GET"),
    "/desk/read": Route(read_file, ("meanings", "sheet", *_RULE_PARAMETERS), needs_process=True),
    "/desk/list": Route(list_books, _RULE_PARAMETERS, cost=4),
    "/desk/count": Route(count_cards, _PRINT_PARAMETERS, cost=4),
    "/desk/sheets": Route(print_sheets, ("format", *_PRINT_PARAMETERS), ("page", "html", "pdf"), cost=4),
    "/desk/calibration": Route(
        print_calibration, ("format", "stock", "offset", "labels"), ("page", "pdf"), "GET"
    ),
    "/desk/profile": Route(save_profile, _RULE_PARAMETERS),
    "/desk/spreadsheet": Route(save_spreadsheet),
    "/desk/references": Route(read_references, needs_process=True),
    "/desk/headings": Route(list_headings, _RULE_PARAMETERS, cost=2),
    "/desk/reference-cards": Route(list_reference_cards, _RULE_PARAMETERS, needs_process=True),
    "/desk/lines": Route(list_lines, _RULE_PARAMETERS, cost=2),
    "/desk/book-list": Route(print_book_list, _RULE_PARAMETERS, ("page",), needs_process=True),
    "/desk/pull-list": Route(print_pull_list, _RULE_PARAMETERS, ("page",), needs_process=True),
    **guides.ROUTES,
}


def _parse_object(text: str | bytes) -> dict[str, Any]:
    """Parse JSON, and refuse anything but an object."""
    try:
        sent = json.loads(text)
    except (ValueError, RecursionError):
        sent = None
    if not isinstance(sent, dict):
        raise RendererError("expected a JSON object")
    return sent


def _list_at(sent: dict[str, Any], key: str, item_type: type) -> list[Any]:
    """Return the list under a key of the request's JSON. Every item must be of the `item_type`."""
    items = sent.get(key)
    if not (isinstance(items, list) and all(isinstance(item, item_type) for item in items)):
        noun = "texts" if item_type is str else "lists"
        raise RendererError(f"{key}: expected a list of {noun}")
    return items


def _is_pick(numbers: list[Any]) -> bool:
    """Is this a valid `jobs.Pick`: three indexes from 0, for a record, an entry in it and a card in that?"""
    return len(numbers) == 3 and all(type(number) is int and number >= 0 for number in numbers)


def _is_row_of_texts(row: list[Any]) -> bool:
    """Does this spreadsheet row have at least one cell, and only strings in its cells?"""
    return bool(row) and all(isinstance(cell, str) for cell in row)


def _packed_texts(request: Request, sent: dict[str, Any]) -> list[str]:
    """Return the packed records that the browser has sent back, or refuse them if there are too many."""
    texts = _list_at(sent, "records", str)
    max_records = request.service.limits.records
    if len(texts) > max_records:
        raise Refusal(413, f"there are more than {max_records:,} records, which is the limit")
    return texts


def _unpack_records(request: Request, sent: dict[str, Any]) -> list[Record]:
    """Rebuild the packed records that the browser has sent back, within the server's limits."""
    texts = _packed_texts(request, sent)
    return request.weigh(packing.unpacked(text, number) for number, text in enumerate(texts, 1))


def _unpack_records_and_cards(request: Request, sent: dict[str, Any]) -> list[Record | references.PackedCard]:
    """Rebuild what a print job has sent back, in which a reference card may stand in place of a record."""
    unpacked: list[Record | references.PackedCard] = []
    for number, text in enumerate(_packed_texts(request, sent), 1):
        if references.is_packed_card(text):
            card = references.unpack_card(text)
            request.meter.add(len(text) // _CHARACTERS_PER_UNIT)
            unpacked.append(card)
        else:
            unpacked += request.weigh([packing.unpacked(text, number)])
    return unpacked


def _choices_and_dialect(sent: dict[str, Any]) -> tuple[object, str]:
    """Return the user's choices from the request's JSON, and whether the file is MARC 21 or UKMARC."""
    return sent.get("choices", {}), str(sent.get("dialect"))


def _apply_choices(request: Request, sent: dict[str, Any]) -> None:
    """Give the request a renderer that follows the user's choices, such as which subfield is the barcode."""
    request.renderer = choices.renderer_with_choices(request.renderer, *_choices_and_dialect(sent))


def _document_reply(request: Request, content: bytes) -> Reply:
    """Return a PDF or an HTML page as a reply, according to the request's format."""
    media_type = "application/pdf" if request.format == "pdf" else "text/html; charset=utf-8"
    return Reply(200, {"Content-Type": media_type} | request.messages.headers(), content)
