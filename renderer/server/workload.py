"""Measure how much work a request asks for, so that a thread is only given work that is short.

The size of a body says little: the spreadsheet row `Tides,999` asks for 999 labels. So a request's records
are weighed as they are read, before anything is rendered. The unit is the work of displaying one subfield,
which takes about 25 microseconds.
"""

import math
import time
from collections.abc import Iterable, Iterator

from pymarc import Record

from renderer.server.replies import Refusal

_UNITS_PER_RECORD = 20
_CHARACTERS_PER_UNIT = 40


class TooMuchWork(Exception):
    """The request is too large for the queue that it was tried in, and must start again in a slower one."""


def out_of_time(seconds: float) -> Refusal:
    """Return the refusal for a request that has run for longer than `--max-seconds`."""
    return Refusal(413, f"the work passed the limit of {seconds:g} s; send fewer records at a time")


class WorkMeter:
    """Adds up one request's work, and stops the request if it is too large, too slow or no longer wanted.

    A thread cannot be killed, so the request itself calls the meter between one record and the next.
    A worker process can be killed, and gets a meter with no limits.
    """

    def __init__(self, max_units: float = math.inf, max_seconds: float = math.inf) -> None:
        self.max_units = max_units
        self._max_seconds = max_seconds
        self._units = 0
        self._deadline = math.inf
        self._is_cancelled = False

    def start(self) -> None:
        """Start the clock. Time spent waiting in a queue does not count."""
        self._deadline = time.monotonic() + self._max_seconds

    def cancel(self) -> None:
        """Make the request stop at its next record. Any thread may call this."""
        self._is_cancelled = True

    def check(self) -> None:
        """Raise a Refusal if the request has been cancelled or has run out of time."""
        if self._is_cancelled:
            raise Refusal(503, "the request was cancelled")
        if time.monotonic() > self._deadline:
            raise out_of_time(self._max_seconds)

    def add(self, units: int) -> None:
        """Count work that is still to be done, and raise TooMuchWork if the total is over the limit."""
        self.check()
        self._units += units
        if self._units > self.max_units:
            raise TooMuchWork


class MeteredRecords(list[Record]):
    """A list of records whose iteration raises a Refusal once the request is cancelled or out of time.

    The rendering code knows nothing of the meter, so this list is what stops it between two records.
    """

    def __init__(self, records: Iterable[Record], meter: WorkMeter) -> None:
        super().__init__(records)
        self._meter = meter

    def __iter__(self) -> Iterator[Record]:
        for record in super().__iter__():
            self._meter.check()
            yield record


def units_to_display(record: Record) -> int:
    """Estimate the work of displaying a record, from its fields, its subfields and their length."""
    subfields = [subfield for field in record.fields for subfield in field.subfields]
    characters = sum(len(subfield.value) for subfield in subfields)
    return _UNITS_PER_RECORD + len(record.fields) + len(subfields) + characters // _CHARACTERS_PER_UNIT
