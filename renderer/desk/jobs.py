"""Print cards or labels for the desk, in two steps.

First the browser asks how many cards each book has, and puts them in filing order itself. Then it asks for
sheets of particular cards, a few at a time.
"""

import io
from collections.abc import Sequence
from typing import Any, cast

from pymarc import Record

from renderer.api import for_desk
from renderer.api.cards import CardJob, RecordCards
from renderer.api.for_desk import job_of, pages_of
from renderer.api.labels import RecordLabels
from renderer.api.printed import Job, OnStock
from renderer.api.renderer import Renderer
from renderer.api.selection import Printable
from renderer.cards.drawer import RenderedEntry
from renderer.cards.stock import load_label_stock
from renderer.desk.books import messages_as_json, sortable_in_javascript
from renderer.desk.references import PackedCard, PrintableReference
from renderer.files import File
from renderer.messages import RendererError, Report
from renderer.writing.workers import Workers

# Three indexes from 0 that identify one card or label: the record, the entry or label within that record,
# and the card within that entry. (0, 2, 1) is the second card of the first record's third entry.
Pick = tuple[int, int, int]


def count_parts(product: OnStock, records: Sequence[Record | PackedCard]) -> list[dict[str, Any]]:
    """Return each book's card entries or labels under "parts", and any layout messages under "notes".

    `product` is a Cards or Labels object, which supplies the printing options. Each entry or label has its
    filing "key", its "count" of cards, and the "fingerprint" by which the browser recognises what it has
    already printed. "print" is the fingerprint that the first print desk stored.
    """
    job = job_of(product, "html")
    books = []
    for record in records:
        printable = _printable(job, record)
        entries, messages = printable.rendered(range(len(printable.parts)))
        fingerprints = printable.fingerprints()
        if isinstance(printable, PrintableReference):
            released = fingerprints  # the first print desk had no such cards
        else:
            released = cast("RecordCards | RecordLabels", printable).released_fingerprints()
            # Leave out the messages from describing the record, because the desk's list of books shows them.
            messages = [message for message in messages if message not in printable.description.messages]
        parts = [
            {
                "position": position,
                "kind": entry.kind,
                "heading": entry.heading,
                "key": sortable_in_javascript(entry.key),
                "count": len(entry.cards),
                "fingerprint": fingerprints[position],
                "print": released[position],
            }
            for position, entry in entries.items()
        ]
        books.append({"parts": parts, "notes": messages_as_json(messages)})
    return books


def _printable(job: Job, record: Record | PackedCard) -> Printable | PrintableReference:
    """Return a record's cards or labels, or a reference card, ready to be rendered."""
    if not isinstance(record, PackedCard):
        return job.printable(record)
    if not isinstance(job, CardJob):
        raise RendererError("a reference card has no labels")
    return PrintableReference(job, record)


def render_sheets(
    product: OnStock,
    records: Sequence[Record | PackedCard],
    picks: Sequence[Pick],
    format: str,
    characters: str,
    report: Report,
) -> bytes:
    """Lay out the picked cards or labels on sheets, in the order of the `picks`.

    `product` is a Cards or Labels object, which supplies the stock and options. `format` is "pdf", "page" for
    a whole HTML document, or "html" for a fragment. A whole document embeds its fonts, and the job's other
    sheets use those fonts too. `characters` lists the extra characters that those sheets need.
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


def _render_picks(
    job: Job, records: Sequence[Record | PackedCard], picks: Sequence[Pick]
) -> list[RenderedEntry]:
    """Render each picked card as an entry of its own. Raise LookupError if a pick names no card."""
    positions_by_record: dict[int, set[int]] = {}
    for record_index, position, _ in picks:
        positions_by_record.setdefault(record_index, set()).add(position)
    entries_by_record = {}
    for record_index, positions in positions_by_record.items():
        entries_by_record[record_index], _messages = _printable(job, records[record_index]).rendered(
            positions
        )
    picked = []
    for record_index, position, card_index in picks:
        entry = entries_by_record[record_index][position]
        heading = entry.heading if card_index == 0 else ""
        picked.append(RenderedEntry([entry.cards[card_index]], heading, "", entry.kind))
    return picked


def measure_stock(stock: File) -> dict[str, Any]:
    """Return a stock's measurements, from which the desk draws a sheet.

    "sheet" is the paper's width and height, and "piece" is one card's or label's. "places" has the left and
    top of each card or label, row by row.
    """
    loaded = load_label_stock(stock)
    return {
        "sheet": (loaded.sheet_width, loaded.sheet_height),
        "piece": (loaded.card_width, loaded.card_height),
        "places": loaded.positions,
    }


def calibration_sheet(
    renderer: Renderer, stock: str, offset: tuple[float, float], labels: bool, format: str
) -> bytes:
    """Return the sheet from which the user reads the printer's offset, with instructions for the desk.

    This only passes the call on, because the server is not allowed to import `renderer.api` itself.
    """
    return for_desk.calibration_sheet(renderer, stock, offset, labels, format)
