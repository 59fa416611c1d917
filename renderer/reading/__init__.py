"""Reads records from files and streams, in any format or encoding, and repairs damaged ones.

Reading has two steps, so that the second can run in other processes:

    for raw_record in raw_records(stream, "books.mrc"):
        record, messages = parse(raw_record)
"""

from renderer.reading.formats import FORMATS, parse, raw_records
from renderer.reading.kinds import kind_of
from renderer.reading.raw_record import RawRecord
from renderer.reading.record import (
    AnalyticField,
    SourcedRecord,
    analytic_level,
    place_in_input,
    provenance_of,
)

__all__ = [
    "FORMATS",
    "AnalyticField",
    "RawRecord",
    "SourcedRecord",
    "analytic_level",
    "kind_of",
    "parse",
    "place_in_input",
    "provenance_of",
    "raw_records",
]
