"""Read a request's records and count its cards or labels, and refuse the request if it passes a limit."""

import json
from itertools import islice
from typing import Any

from pymarc import Record

import renderer
from renderer.server.replies import Refusal
from renderer.server.request import Request

# The limit on a card set's size, estimated as the record's fields multiplied by its main entry's cards.
# A very long real record, with 300 fields on 30 cards, comes to 9,000.
_LARGEST_SET = 50_000
_UNITS_PER_MESSAGE = 2


def too_large(limit: int, qualifier: str = "") -> Refusal:
    """Return the refusal for a body of more than `limit` bytes.

    The `qualifier` follows the size in the message, as in "over the limit of 10 MB once unpacked".
    """
    cause = f"the records are over the limit of {limit / 2**20:g} MB{qualifier}; send fewer at a time"
    return Refusal(413, cause)


def read_records(request: Request, body: bytes) -> list[Record]:
    """Read the records in a request's body.

    Refuse the request if there are too many records or none, or if one is unreadable and `partial` was not
    given.
    """
    max_bytes = request.service.limits.bytes
    max_records = request.service.limits.records

    def report(message: renderer.Message) -> None:
        """Collect a message, or refuse the request at once if the whole upload is at fault."""
        if message.kind == "too-large":
            raise too_large(max_bytes, " once unpacked")
        # A broken upload is refused even with partial=true, and even if some records came before the break.
        if message.kind == "unreadable-file" and "gzip data" in message.text:
            raise Refusal(400, "the gzip data is damaged or cut short")
        request.meter.add(_UNITS_PER_MESSAGE)  # An unreadable record takes work too.
        request.messages(message)

    format, encoding = request.given.get("from"), request.given.get("encoding")
    reader = request.renderer.read(
        body,
        report=report,
        max_bytes=max_bytes,
        format=format,
        encoding=encoding,
        sheet=request.given.get("sheet"),
    )
    records = request.weigh(islice(reader, max_records + 1))
    if len(records) > max_records:
        cause = f"there are more than {max_records:,} records, which is the limit; send fewer at a time"
        raise Refusal(413, cause)
    if not records:
        raise Refusal(400, request.messages.first_error() or "there is no bibliographic record")
    request.refuse_if_records_lost()
    return records


def count_within_limit(request: Request, records: list[Record]) -> int:
    """Return how many cards or labels the records make, and refuse the request as soon as there are too many.

    A record that is too long for a card set is refused too. The count is quick, because the cards are not
    placed on pages, which is the slow part of printing.
    """
    max_cards = request.service.limits.cards
    total = 0
    for number, record in enumerate(records, 1):
        if (
            request.wants_card_set
            and _count_for_record(request, record, set="main") * len(record.fields) > _LARGEST_SET
        ):
            raise Refusal(413, f"record {number} is too long for a card set; ask for its main entry alone")
        total += _count_for_record(request, record)
        if total > max_cards:
            cause = f"these records make more than {max_cards:,} {request.product}, which is the limit"
            if not request.for_labels:
                cause += f"; it was passed at record {number:,} of {len(records):,}"
            raise Refusal(413, cause)
    return total


def _count_for_record(request: Request, record: Record, **changes: Any) -> int:
    """Return how many cards or labels one record makes, with any `changes` to the request's options.

    Messages are dropped, because they will be reported when the cards are really made.
    """
    json_line = request.cards_or_labels([record], report=lambda message: None, **changes).json()
    return len(json.loads(json_line)[request.product]) if json_line else 0
