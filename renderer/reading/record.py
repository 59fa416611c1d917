"""pymarc's records and fields, with what reading learns about them."""

from collections.abc import Sequence

import pymarc

from renderer.messages import Place


class SourcedRecord(pymarc.Record):
    """A record that knows where it was read, and whether it is "marc21" or "ukmarc"."""

    place: Place = Place()
    dialect: str = "marc21"
    leader_assumed: bool = False  # the input had none, so this is an AACR2 monograph's
    lines: Sequence[int | None] = ()  # where each field was in a text file
    holdings: tuple[pymarc.Record, ...] = ()  # the holdings records that followed it


class AnalyticField(pymarc.Field):
    """A UKMARC field that describes a part of the item, as the 1 in `245.10:1` says."""

    level: int = 1
