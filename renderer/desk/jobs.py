"""A job in two rounds: the browser has its books counted, files the result, and asks for sheets."""

import io
from collections.abc import Sequence
from typing import Any

from pymarc import Record

from renderer.api.printed import OnStock
from renderer.api.renderer import Renderer
from renderer.cards.drawer import RenderedEntry
from renderer.cards.stock import load_label_stock
from renderer.desk.books import notes
from renderer.files import File
from renderer.messages import RendererError, Report
from renderer.writing.workers import Workers

Pick = tuple[int, int, int]  # a record, one of its entries or labels, and one of that entry's cards


def counted(product: OnStock, records: Sequence[Record]) -> list[dict[str, Any]]:
    """Return each book's entries or labels: where each files, and how many cards it takes."""
    job, books = product._job("html"), []
    for record in records:
        printable = job.printable(record)
        entries, messages = printable.rendered(range(len(printable.parts)))
        prints = printable.fingerprints()
        parts = [
            {
                "position": position,
                "kind": entry.kind,
                "heading": entry.heading,
                "key": entry.key.encode(errors="replace").decode("latin-1"),  # JavaScript compares UTF-16
                "count": len(entry.cards),
                "print": prints[position],
            }
            for position, entry in entries.items()
        ]
        own = [message for message in messages if message not in printable.description.messages]
        books.append({"parts": parts, "notes": notes(own)})
    return books


def sheets(
    product: OnStock,
    records: Sequence[Record],
    picks: Sequence[Pick],
    format: str,
    characters: str,
    report: Report,
) -> bytes:
    """Return those cards or labels, in that order, as "pdf", a "page" or an "html" fragment."""
    job = product._job("html")
    wanted: dict[int, set[int]] = {}
    for record, position, _ in picks:
        wanted.setdefault(record, set()).add(position)
    entries = []
    try:
        made = {at: job.printable(records[at]).rendered(positions)[0] for at, positions in wanted.items()}
        for record, position, card in picks:
            entry = made[record][position]
            entries.append(RenderedEntry([entry.cards[card]], "" if card else entry.heading, "", entry.kind))
    except LookupError:
        raise RendererError("picks: these records have no such card or label") from None
    pages = product._pages._replace(characters=characters)
    if format != "pdf":
        return "".join(pages.html(job.templates, entries, standalone=format == "page")).encode()
    output = io.BytesIO()
    with Workers(job, 1) as workers:
        pages.write_pdf(output, entries, workers, report, None)
    return output.getvalue()


def layout_of(stock: File) -> dict[str, Any]:
    """Return a stock's measurements, from which the desk draws a sheet."""
    loaded = load_label_stock(stock)
    return {
        "sheet": (loaded.sheet_width, loaded.sheet_height),
        "piece": (loaded.card_width, loaded.card_height),
        "places": loaded.positions,
    }


def calibration(maker: Renderer, stock: str, offset: tuple[float, float], labels: bool, format: str) -> bytes:
    return maker._calibration(stock, offset, labels, format, for_page=True)
