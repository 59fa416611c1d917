"""Subclasses of pymarc's records and fields that also carry what was learned while reading them."""

from collections.abc import Mapping, Sequence
from typing import Any

import pymarc

from renderer.messages import Place


class Provenance:
    """What is known about a record apart from its fields. Read it through `provenance_of`."""

    place: Place = Place()  # the file and position that it was read from
    dialect: str = "marc21"  # or "ukmarc"
    leader_assumed: bool = False  # True if the input had no leader, and an AACR2 monograph's was supplied
    is_from_spreadsheet: bool = False  # True if we made its fields, whose tags its user has never seen
    lines: Sequence[int | None] = ()  # the line number of each field, if it came from a text file
    holdings: tuple[pymarc.Record, ...] = ()  # the holdings records that followed it in the input
    page: str | None = None  # the name of its web page, if it came from an index of records being shown
    is_hidden: bool | None = None  # whether an index found it hidden from readers; None if not yet decided
    # Set only by a server's index: the copies that readers may see, by the path of each house profile.
    public_copies: Mapping[str, list[Any]] | None = None


class SourcedRecord(pymarc.Record, Provenance):
    """A record that we read ourselves, and whose provenance is therefore known."""


class AnalyticField(pymarc.Field):
    """A UKMARC field that describes a part of the item, as the 1 in `245.10:1` says."""

    level: int = 1


_UNKNOWN = Provenance()


def provenance_of(record: pymarc.Record) -> Provenance:
    """Return what reading learned about a record. A plain `pymarc.Record` gets the default values."""
    return record if isinstance(record, Provenance) else _UNKNOWN


def place_in_input(record: pymarc.Record, default: Place) -> Place:
    """Return where a record was read from, or `default` if the caller made the record."""
    return record.place if isinstance(record, Provenance) else default


def analytic_level(field: pymarc.Field) -> int:
    """Return a UKMARC field's analytic level, or 0 for a field that describes the whole item."""
    return field.level if isinstance(field, AnalyticField) else 0
