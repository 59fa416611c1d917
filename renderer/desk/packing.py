"""A record as text for the browser to send back. MARC-in-JSON would lose its dialect and holdings."""

import json
from typing import Any

from pymarc import Record

from renderer.messages import Place, RendererError
from renderer.reading import kind_of
from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import Unreadable
from renderer.reading.record import SourcedRecord


def packed(record: Record) -> str:
    return json.dumps(list(map(_plain, [record, *getattr(record, "holdings", ())])), separators=(",", ":"))


def unpacked(text: str, number: int) -> Record:
    try:
        record, *holdings = (_record(Place(number=number), *plain) for plain in json.loads(text))
    except (TypeError, ValueError, LookupError, AttributeError, RecursionError, Unreadable):
        raise RendererError(f"record {number} is not as desk/read gave it") from None
    record.holdings = tuple(holdings)
    return record


def _plain(record: Record) -> list[Any]:
    fields = [
        [f.tag, f.data or ""]
        if f.control_field
        else [f.tag, *(f.indicators or "  "), f.subfields, getattr(f, "level", 0)]
        for f in record.fields
    ]
    leader = None if getattr(record, "leader_assumed", False) else str(record.leader)
    return [leader, kind_of(record), fields]


def _record(place: Place, leader: str | None, dialect: str, fields: list[Any]) -> SourcedRecord:
    builder = RecordBuilder(place)
    builder.kind = str(dialect)
    if leader is not None:
        builder.set_leader(leader)
    for field in fields:
        if len(field) == 2:
            builder.add_control(*field)
        else:
            builder.add_data(*field)
    record, _ = builder.finish(with_holdings=True)
    if record is None:
        raise ValueError
    return record
