"""Pack a record as text that the browser keeps and sends back, and unpack it again.

MARC-in-JSON is not used, because it would lose the record's dialect and its holdings records.
"""

import json
from typing import Any

from pymarc import Record

from renderer.messages import Place, RendererError
from renderer.reading import kind_of
from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import Unreadable
from renderer.reading.record import SourcedRecord, analytic_level, provenance_of


def packed(record: Record) -> str:
    """Return a record and its holdings records as compact JSON, which `unpacked` reads."""
    records = [record, *provenance_of(record).holdings]
    return json.dumps([_record_as_list(each) for each in records], separators=(",", ":"))


def unpacked(text: str, number: int) -> Record:
    """Rebuild a record and its holdings from packed text. `number` is its position in the request."""
    try:
        record, *holdings = (_build_record(Place(number=number), *parts) for parts in json.loads(text))
    except (TypeError, ValueError, LookupError, AttributeError, RecursionError, Unreadable):
        raise RendererError(f"record {number} is not as desk/read gave it") from None
    record.holdings = tuple(holdings)
    return record


def _record_as_list(record: Record) -> list[Any]:
    """Return a record as [leader, dialect, fields, is it from a spreadsheet?], ready for JSON.

    The leader is None if the input had none.

    A control field is [tag, data], and a data field is [tag, indicator, indicator, subfields, level]. The
    level is UKMARC's analytic level, which is 0 for a field that describes the whole item.
    """
    fields: list[list[Any]] = []
    for field in record.fields:
        if field.control_field:
            fields.append([field.tag, field.data or ""])
        else:
            indicators = field.indicators or "  "
            fields.append([field.tag, *indicators, field.subfields, analytic_level(field)])
    leader = None if provenance_of(record).leader_assumed else str(record.leader)
    return [leader, kind_of(record), fields, provenance_of(record).is_from_spreadsheet]


def _build_record(
    place: Place, leader: str | None, dialect: str, fields: list[Any], is_from_spreadsheet: bool = False
) -> SourcedRecord:
    """Make a record from the lists of `_record_as_list`, with the same checks as for any other input."""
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
    record.is_from_spreadsheet = bool(is_from_spreadsheet)
    return record
