"""A request's records, cards and labels, held within the limits."""

import json
from itertools import islice
from typing import Any

from pymarc import Record

import renderer
from renderer.server.replies import Refusal
from renderer.server.request import Request

# Fields times main-entry cards. A real record with 300 fields on 30 cards comes to 9,000.
_LARGEST_SET = 50_000
_UNITS_PER_MESSAGE = 2


def too_large(limit: int, how: str = "") -> Refusal:
    return Refusal(413, f"the records are over the limit of {limit / 2**20:g} MB{how}; send fewer at a time")


def records_of(request: Request, body: bytes) -> list[Record]:
    size, most = request.service.limits.bytes, request.service.limits.records

    def report(message: renderer.Message) -> None:
        if message.kind == "too-large":
            raise too_large(size, " once unpacked")
        if message.kind == "unreadable-file" and "gzip data" in message.text:  # however much was read before
            raise Refusal(400, "the gzip data is damaged or cut short")
        request.meter.add(_UNITS_PER_MESSAGE)  # An unreadable record takes work too.
        request.messages(message)

    asked = {"format": request.given.get("from"), "encoding": request.given.get("encoding")}
    records = request.weigh(
        islice(request.renderer.read(body, report=report, max_bytes=size, **asked), most + 1)
    )
    if len(records) > most:
        raise Refusal(413, f"there are more than {most:,} records, which is the limit; send fewer at a time")
    if not records:
        raise Refusal(400, request.messages.first_error() or "there is no bibliographic record")
    request.check_none_lost()
    return records


def count_printed(request: Request, records: list[Record]) -> int:
    """Count cards or labels without laying them out, which is the slow part, and stop at the limit."""
    most, total = request.service.limits.cards, 0
    for number, record in enumerate(records, 1):
        if request.wants_card_set and _count(request, record, set="main") * len(record.fields) > _LARGEST_SET:
            raise Refusal(413, f"record {number} is too long for a card set; ask for its main entry alone")
        total += _count(request, record)
        if total > most:
            cause = f"these records make more than {most:,} {request.product}, which is the limit"
            place = "" if request.for_labels else f"; it was passed at record {number:,} of {len(records):,}"
            raise Refusal(413, cause + place)
    return total


def _count(request: Request, record: Record, **changes: Any) -> int:
    """The messages come again when they are made."""
    line = request.printed([record], report=lambda message: None, **changes).json()
    return len(json.loads(line)[request.product]) if line else 0
