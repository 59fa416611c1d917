"""Attaches holdings records to the bibliographic record that they follow in a file."""

import re
from collections.abc import Sequence

from pymarc import Record

from renderer.messages import Place
from renderer.reading.kinds import kind_of
from renderer.reading.record import SourcedRecord, place_in_input, provenance_of

_AGENCY = re.compile(r"^\([^()]*\)")


def number_in(record: Record, tag: str) -> str:
    """Return a record's 001 or 004 in the form in which the two are compared: "(DLC)AB12" gives "ab12"."""
    field = record.get(tag)
    return _AGENCY.sub("", (field.data or "").strip()).strip().casefold() if field else ""


def belongs_to(holdings: Record, record: Record) -> bool:
    """Say whether a holdings record's 004 names the bibliographic record's 001."""
    number = number_in(holdings, "004")
    return bool(number) and number == number_in(record, "001")


def with_holdings(record: Record, holdings: Sequence[Record]) -> SourcedRecord:
    """Return a new record with the same fields and these holdings attached. The original is not changed."""
    joined = SourcedRecord()
    joined.leader, joined.fields, joined.dialect = record.leader, record.fields, kind_of(record)
    provenance = provenance_of(record)
    joined.place = place_in_input(record, Place(id=record["001"].data))
    joined.leader_assumed = provenance.leader_assumed
    joined.holdings = (*provenance.holdings, *holdings)
    return joined
