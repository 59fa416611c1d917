"""A request's body as records, within the limits."""

import json
from itertools import islice
from typing import Any

from pymarc import Record

import renderer
from renderer.server.orders import Order
from renderer.server.replies import Messages, Refusal

PACKED = (b"\x1f\x8b", b"PK")
# Fields times main-entry cards. A real record with 300 fields on 30 cards comes to 9,000.
_LARGEST_SET = 50_000


def too_large(limit: int, how: str = "") -> Refusal:
    return Refusal(413, f"the records are over the limit of {limit / 2**20:g} MB{how}; send fewer at a time")


def records_of(body: bytes, order: Order, messages: Messages) -> list[Record]:
    most = order.limits.records

    def report(message: renderer.Message) -> None:
        if message.kind == "too-large":
            raise too_large(order.limits.bytes, " once unpacked")
        if message.kind == "unreadable-file" and "gzip data" in message.text:  # however much was read before
            raise Refusal(400, "the gzip data is damaged or cut short")
        messages(message)

    asked = {"format": order.input_format, "encoding": order.encoding}
    records = list(
        islice(order.renderer.read(body, report=report, max_bytes=order.limits.bytes, **asked), most + 1)
    )
    if len(records) > most:
        raise Refusal(413, f"there are more than {most:,} records, which is the limit; send fewer at a time")
    if not records:
        raise Refusal(400, messages.first_error() or "there is no bibliographic record")
    check_none_lost(order, messages)
    return records


def check_none_lost(order: Order, messages: Messages) -> None:
    if messages.counts["error"] and not order.partial:
        raise Refusal(400, messages.first_error())


def count_cards(records: list[Record], order: Order) -> int:
    """Type the cards without laying them out, which is the slow part, and stop at the limit."""
    most, total = order.limits.cards, 0
    for number, record in enumerate(records, 1):
        count = _count(record, order, set="main")
        if order.print_options.get("set", "main") != "main":
            if count * len(record.fields) > _LARGEST_SET:
                raise Refusal(
                    413, f"record {number} is too long for a card set; ask for its main entry alone"
                )
            count = _count(record, order)
        total += count
        if total > most:
            raise Refusal(
                413,
                f"these records make more than {most:,} cards, which is the limit; "
                f"it was passed at record {number:,} of {len(records):,}",
            )
    return total


def count_labels(records: list[Record], order: Order) -> int:
    """The limit on cards is the limit on labels too."""
    most, total = order.limits.cards, 0
    for record in records:
        lines = order.renderer.labels(record, report=lambda message: None, **order.print_options).json()
        total += sum(len(json.loads(line)["labels"]) for line in lines.split("\n") if line)
        if total > most:
            raise Refusal(413, f"these records make more than {most:,} labels, which is the limit")
    return total


def _count(record: Record, order: Order, **changes: Any) -> int:
    messages: list[renderer.Message] = []  # they come again when the cards are made
    try:
        line = order.renderer.cards(record, report=messages.append, **order.print_options | changes).json()
    except renderer.InputError:
        return 0
    return len(json.loads(line)["cards"]) if line else 0
