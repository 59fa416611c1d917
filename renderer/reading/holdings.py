"""Joining holdings records to the bibliographic record that they follow."""

import re
from collections.abc import Sequence

from pymarc import Record

from renderer.messages import Place
from renderer.reading.kinds import kind_of
from renderer.reading.record import SourcedRecord

_AGENCY = re.compile(r"^\([^()]*\)")


def number_in(record: Record, tag: str) -> str:
    """Return a record's 001 or 004, in the form in which the two are compared."""
    field = record.get(tag)
    return _AGENCY.sub("", (field.data or "").strip()).strip().casefold() if field else ""


def belongs_to(holdings: Record, record: Record) -> bool:
    return number_in(holdings, "004") == number_in(record, "001") != ""


def with_holdings(record: Record, holdings: Sequence[Record]) -> SourcedRecord:
    """Return a record that shares this one's fields, since a caller's own must not change."""
    joined = SourcedRecord()
    joined.leader, joined.fields, joined.dialect = record.leader, record.fields, kind_of(record)
    joined.place = getattr(record, "place", Place(id=record["001"].data))
    joined.leader_assumed = getattr(record, "leader_assumed", False)
    joined.holdings = (*getattr(record, "holdings", ()), *holdings)
    return joined
