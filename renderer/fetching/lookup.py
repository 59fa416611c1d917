"""Finding the one right record for a book, in one service after another."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pymarc import Record

from renderer.describing.fields.carriers import Carriers
from renderer.fetching.client import Client
from renderer.fetching.numbers import Number, numbers_in
from renderer.fetching.replies import Failure, Page, page_of
from renderer.fetching.services import SruService
from renderer.profiles import load_profile

_MOST_PAGES = 5
_ELECTRONIC = ("online", "electronic")


class Answer(NamedTuple):
    record: Record | None
    choice: str = ""  # how it was chosen, if there were several
    failures: Sequence[tuple[SruService, Failure]] = ()


class Lookup:
    def __init__(self, services: Sequence[SruService], cache: Path | None) -> None:
        self.services = services
        self._clients = {service: Client(service, cache) for service in services}
        self._carriers = Carriers(load_profile("marc21"))

    def find(self, numbers: Sequence[Number], services: Sequence[SruService]) -> Answer:
        failures: dict[SruService, Failure] = {}
        for service in services:
            for number in numbers:
                try:
                    page = _page_with(number, self._clients[service])
                except Failure as failure:
                    failures[service] = failure
                    if failure.is_general:
                        break
                    continue
                if page:
                    failures.pop(service, None)
                    record = min(_true_hits(number, page), key=self._rank)
                    form = "electronic" if self._rank(record)[0] else "not electronic"
                    choice = (
                        f"{service.description} has {page.total} records for {number}; took the first "
                        f"that has that number and is {form}"
                    )
                    return Answer(record, choice if page.total > 1 else "", list(failures.items()))
        return Answer(None, "", list(failures.items()))

    def _rank(self, record: Record) -> tuple[bool, bool]:
        carrier = self._carriers.of(record)
        return carrier in _ELECTRONIC, carrier.startswith("micro")


def _page_with(number: Number, client: Client) -> Page | None:
    """Return the first page that has a true hit. That, or that there is none, is what is kept."""
    if not (address := client.service.address(*number)) or (kept := client.kept(address)) == b"":
        return None
    with suppress(Failure):
        if kept and _true_hits(number, page := page_of(kept)):
            return page
    start, fault = 1, None
    for _ in range(_MOST_PAGES):
        page = client.ask(client.service.address(*number, start), partial(_read, number))
        if _true_hits(number, page):
            client.keep(address, page.data)
            return page
        fault = fault or page.fault  # the record that it lacks may be the one
        if page.following <= start:
            break
        start = page.following
    else:
        cause = (
            f"it has {page.total:,} records for {number}, and none of the first {start - 1:,} has that number"
        )
        fault = Failure(cause, is_general=False)
    if fault:
        raise fault
    client.keep(address, b"")
    return None


def _read(number: Number, reply: bytes) -> Page:
    page = page_of(reply)
    if page.fault and page.fault.may_pass and not _true_hits(number, page):
        raise page.fault
    return page


def _true_hits(number: Number, page: Page) -> list[Record]:
    return [record for record in page.records if number in numbers_in(record)]
