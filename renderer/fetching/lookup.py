"""Finding the one right record for a book, in one service after another."""

import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pymarc import Field, Record

from renderer import reading
from renderer.describing.fields.carriers import Carriers
from renderer.fetching.client import Client, Failure
from renderer.fetching.numbers import Number, numbers_in
from renderer.fetching.services import Service
from renderer.messages import InputError
from renderer.profiles import load_profile
from renderer.profiles.checks import is_among

_NO_HITS = re.compile(rb"numberOfRecords[^<>]{0,200}>\s*0\s*<")
_DIAGNOSTIC = re.compile(rb"<(?:\w+:)?diagnostic[\s>]")
# Another library's copies, call numbers and local notes.
_THEIRS = "049 09X 59X 84X 850 851 852 853 854 855 86X 87X 9XX"
_ELECTRONIC = ("online", "electronic")


class Answer(NamedTuple):
    record: Record | None
    choice: str = ""  # how it was chosen, if there were several
    failures: Sequence[tuple[Service, str]] = ()


class Lookup:
    def __init__(self, services: Sequence[Service], cache: Path | None) -> None:
        self.services = services
        self._clients = {service: Client(service, cache) for service in services}
        self._carriers = Carriers(load_profile("marc21"))

    def find(self, numbers: Sequence[Number], services: Sequence[Service]) -> Answer:
        failures: list[tuple[Service, str]] = []
        for service in services:
            try:
                for number in numbers:
                    hits = self._hits(self._clients[service], number)
                    if right := [hit for hit in hits if number in numbers_in(hit)]:
                        record = min(right, key=self._rank)
                        form = "electronic" if self._rank(record)[0] else "not electronic"
                        choice = (
                            f"{service.description} has {len(hits)} records for {number}; took the first "
                            f"that has that number and is {form}"
                        )
                        return Answer(_without_holdings(record), choice if len(hits) > 1 else "", failures)
            except Failure as failure:
                failures.append((service, str(failure)))
        return Answer(None, "", failures)

    def _rank(self, record: Record) -> tuple[bool, bool]:
        carrier = self._carriers.of(record)
        return carrier in _ELECTRONIC, carrier.startswith("micro")

    def _hits(self, client: Client, number: Number) -> list[Record]:
        if not (address := client.service.address(*number)):
            return []
        if (reply := client.kept(address)) is not None:
            return _records(reply) if reply else []
        reply = client.ask(address)
        hits = [] if _NO_HITS.search(reply) and not _DIAGNOSTIC.search(reply) else _records(reply)
        client.keep(address, reply if hits else b"")
        return hits


def _records(reply: bytes) -> list[Record]:
    try:
        frames = reading.frames(io.BytesIO(reply), "its reply", "marcxml", max_bytes=len(reply) + 1)
        parsed = [reading.parse(frame) for frame in frames]
    except InputError as error:
        raise Failure(str(error)) from None
    if records := [record for record, _ in parsed if record is not None]:
        return list(records)
    raise Failure(f"its reply has no usable record: {parsed[0][1][0].text}")


def _without_holdings(record: Record) -> Record:
    record.fields = [field for field in record.fields if not _is_theirs(field)]
    return record


def _is_theirs(field: Field) -> bool:
    """A field with a $5 is about one library's copy."""
    tag = (field.get("6") or "880")[:3] if field.tag == "880" else field.tag
    return not tag.isdigit() or is_among(tag, _THEIRS) or (not field.control_field and "5" in field)
