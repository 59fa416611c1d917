"""Print cards or labels for the desk, in two steps.

First the browser asks how many cards each book has, and puts them in filing order itself. Then it asks for
sheets of particular cards, a few at a time.
"""

import io
from collections.abc import Sequence
from typing import Any

from pymarc import Record

from renderer.api import for_desk
from renderer.api.for_desk import job_of, pages_of
from renderer.api.printed import Job, OnStock
from renderer.api.renderer import Renderer
from renderer.cards.drawer import RenderedEntry
from renderer.cards.stock import load_label_stock
from renderer.desk.books import messages_as_json
from renderer.files import File
from renderer.messages import RendererError, Report
from renderer.writing.workers import Workers

# One card or label, by three positions: of its record, of the entry or label among that record's, and of
# the card within the entry.
Pick = tuple[int, int, int]


def count_parts(product: OnStock, records: Sequence[Record]) -> list[dict[str, Any]]:
    """Return each book's entries or labels, with the filing key and the number of cards of each."""
    job = job_of(product, "html")
    books = []
    for record in records:
        printable = job.printable(record)
        entries, messages = printable.rendered(range(len(printable.parts)))
        fingerprints = printable.fingerprints()
        parts = [
            {
                "position": position,
                "kind": entry.kind,
                "heading": entry.heading,
                "key": _sortable_in_javascript(entry.key),
                "count": len(entry.cards),
                "print": fingerprints[position],
            }
            for position, entry in entries.items()
        ]
        # The list of books already shows the messages about the description.
        layout_messages = [message for message in messages if message not in printable.description.messages]
        books.append({"parts": parts, "notes": messages_as_json(layout_messages)})
    return books


def _sortable_in_javascript(key: str) -> str:
    """Return a filing key with a character for each UTF-8 byte, so that the browser sorts it as we do.

    JavaScript compares UTF-16 code units, which puts some characters in another order.
    """
    return key.encode(errors="replace").decode("latin-1")


def render_sheets(
    product: OnStock,
    records: Sequence[Record],
    picks: Sequence[Pick],
    format: str,
    characters: str,
    report: Report,
) -> bytes:
    """Return the picked cards or labels on sheets, in order, as "pdf", a "page" or an "html" fragment.

    A page's embedded fonts also cover the `characters`, which the other sheets of the same job need.
    """
    job = job_of(product, "html")
    try:
        entries = _render_picks(job, records, picks)
    except LookupError:
        raise RendererError("picks: these records have no such card or label") from None
    pages = pages_of(product)._replace(characters=characters)
    if format != "pdf":
        return "".join(pages.html(job.templates, entries, standalone=format == "page")).encode()
    output = io.BytesIO()
    with Workers(job, 1) as workers:
        pages.write_pdf(output, entries, workers, report, None)
    return output.getvalue()


def _render_picks(job: Job, records: Sequence[Record], picks: Sequence[Pick]) -> list[RenderedEntry]:
    """Render each picked card as an entry of its own. Raise LookupError if a pick names no card."""
    positions_by_record: dict[int, set[int]] = {}
    for record_index, position, _ in picks:
        positions_by_record.setdefault(record_index, set()).add(position)
    entries_by_record = {}
    for record_index, positions in positions_by_record.items():
        entries_by_record[record_index], _messages = job.printable(records[record_index]).rendered(positions)
    picked = []
    for record_index, position, card_index in picks:
        entry = entries_by_record[record_index][position]
        heading = entry.heading if card_index == 0 else ""
        picked.append(RenderedEntry([entry.cards[card_index]], heading, "", entry.kind))
    return picked


def measure_stock(stock: File) -> dict[str, Any]:
    """Return a stock's measurements, from which the desk draws a sheet."""
    loaded = load_label_stock(stock)
    return {
        "sheet": (loaded.sheet_width, loaded.sheet_height),
        "piece": (loaded.card_width, loaded.card_height),
        "places": loaded.positions,
    }


def calibration_sheet(
    renderer: Renderer, stock: str, offset: tuple[float, float], labels: bool, format: str
) -> bytes:
    """Return the desk's calibration sheet. The server cannot import it from `api` directly."""
    return for_desk.calibration_sheet(renderer, stock, offset, labels, format)
