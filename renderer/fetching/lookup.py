"""Finds the one right record for a book, trying one service after another."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pymarc import Record

from renderer.describing.fields.carriers import Carriers
from renderer.fetching.client import Client
from renderer.fetching.numbers import Number, numbers_in
from renderer.fetching.replies import Failure, ResultPage, parse_page
from renderer.fetching.services import SruService
from renderer.profiles import load_profile

_MOST_PAGES = 5
_ELECTRONIC = ("online", "electronic")


class LookupResult(NamedTuple):
    """The record that was found for a book, if any, and the services that failed on the way."""

    record: Record | None
    choice: str = ""  # how it was chosen, if there were several
    failures: Sequence[tuple[SruService, Failure]] = ()


class Lookup:
    """Looks books up in a list of SRU services."""

    def __init__(self, services: Sequence[SruService], cache: Path | None) -> None:
        self.services = services
        self._clients = {service: Client(service, cache) for service in services}
        self._carriers = Carriers(load_profile("marc21"))

    def find(self, numbers: Sequence[Number], services: Sequence[SruService]) -> LookupResult:
        """Search the SRU services in order for a book's ISBNs or LCCNs, and stop at the first match.

        A printed book is preferred if several records match. The result also lists the services that failed.
        """
        failures: dict[SruService, Failure] = {}
        for service in services:
            for number in numbers:
                try:
                    page = _page_with_hit(number, self._clients[service])
                except Failure as failure:
                    failures[service] = failure
                    if failure.is_general:
                        break
                    continue
                if page:
                    failures.pop(service, None)
                    record = min(_records_with_number(number, page), key=self._rank)
                    form = "electronic" if self._rank(record)[0] else "not electronic"
                    choice = (
                        f"{service.description} has {page.total} records for {number}; took the first "
                        f"that has that number and is {form}"
                    )
                    return LookupResult(record, choice if page.total > 1 else "", list(failures.items()))
        return LookupResult(None, "", list(failures.items()))

    def _rank(self, record: Record) -> tuple[bool, bool]:
        """Return a sort key that puts printed books first, then microforms, and then electronic resources."""
        carrier = self._carriers.of(record)
        return carrier in _ELECTRONIC, carrier.startswith("micro")


def _page_with_hit(number: Number, client: Client) -> ResultPage | None:
    """Return the first page of search results with a record that has this number, or None if there is none.

    The outcome is cached either way. Raise Failure if the service gave no definite answer.
    """
    address = client.service.address(*number)
    if not address:
        return None
    cached = client.cached(address)
    if cached == b"":  # an earlier search found nothing
        return None
    if cached:
        with suppress(Failure):
            page = parse_page(cached)
            if _records_with_number(number, page):
                return page
    start, fault = 1, None
    for _ in range(_MOST_PAGES):
        page = client.ask(client.service.address(*number, start), partial(_parse_reply, number))
        if _records_with_number(number, page):
            client.store(address, page.data)
            return page
        fault = fault or page.fault  # a record that is missing from this page may be the one wanted
        if page.next_start <= start:
            break
        start = page.next_start
    else:
        cause = (
            f"it has {page.total:,} records for {number}, and none of the first {start - 1:,} has that number"
        )
        fault = Failure(cause, is_general=False)
    if fault:
        raise fault
    client.store(address, b"")
    return None


def _parse_reply(number: Number, reply: bytes) -> ResultPage:
    """Parse the reply to a search for `number`.

    If the reply reports a temporary error and lacks the wanted record, raise that error so that `Client.ask`
    tries again.
    """
    page = parse_page(reply)
    if page.fault and page.fault.is_temporary and not _records_with_number(number, page):
        raise page.fault
    return page


def _records_with_number(number: Number, page: ResultPage) -> list[Record]:
    """Return the search results that have the number in 020 $a or 010 $a.

    The results need this filter because a server also matches $z, which may be another edition's number.
    """
    return [record for record in page.records if number in numbers_in(record)]
