"""Hold many snippet clients against `marc-render serve` on loopback, and report latency and memory.

    python benchmarks/server.py [RECORDS] [--clients 50] [--seconds 30] [--pdf] [--only embed]

Each client keeps one connection, posts one record, and posts the next as soon as it has the answer. Every
answer is compared with what the library gives. --pdf keeps a PDF in progress all the while.
Then a page of 20 results is posted as MARCXML: alone, 30 at once, and both again while a PDF is made.
Last, /api/embed is timed while two clients keep sending small bodies that ask for much work.
The exit status is 1 if any request failed, or if /api/embed took 200 ms or more under that load.
"""

import argparse
import re
import statistics
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import psutil
import pymarc

import renderer

_PARTS = ("snippets", "results", "embed")
_WARM_UP = 3  # Templates compile and caches fill during these first seconds.
_RESULTS = 20  # records in a page of results
_AT_ONCE = 30  # pages that are requested together
_HEAVY_CLIENTS = 2
_EMBED_REQUESTS = 100
_EMBED_INTERVAL = 0.03  # seconds
_EMBED_TARGET = 0.2  # seconds


class Exchange(NamedTuple):
    """A request to post, and the answer to expect."""

    address: str
    body: bytes
    expected: bytes  # how the answer begins


def _ignore_message(_: renderer.Message) -> None:
    """Drop a message, since only the server's speed is measured here."""


def _snippet_exchanges(path: Path) -> list[Exchange]:
    """Return a display request and a card request for each of a file's first 200 records."""
    maker, exchanges = renderer.Renderer(), []
    for record in islice(renderer.read(path, report=_ignore_message), 200):
        body = record.as_json().encode()
        records = list(renderer.read(body, report=_ignore_message))
        exchanges += [
            Exchange("/api/display", body, maker.display(records, report=_ignore_message).html().encode()),
            Exchange("/api/cards", body, maker.cards(records, report=_ignore_message).html().encode()),
        ]
    return exchanges


def _results_page_exchange(path: Path) -> Exchange:
    """Return a request for a page of search results, in indented MARCXML as a catalogue sends it.

    The body is padded to 64 KB if need be, so that it is too large for the queue of snippets.
    """
    records = islice(cycle(islice(renderer.read(path, report=_ignore_message), _RESULTS)), _RESULTS)
    xml = b"".join(pymarc.record_to_xml(record) for record in records).replace(b"><", b">\n  <")
    body = b"<collection>%s</collection>" % xml.ljust(64 * 1024)
    return Exchange("/api/display?view=brief", body, b'<article class="marc-record marc-view-brief"')


def _pdf_exchange(snippets: list[Exchange]) -> Exchange:
    """Return a request for the full card sets of 30 records, as a PDF."""
    batch = b"\n".join(exchange.body for exchange in islice(cycle(snippets), 0, 60, 2))
    return Exchange("/api/cards?format=pdf&set=full", batch, b"%PDF")


def _run_client(
    port: int, exchanges: list[Exchange], first: int, until: float
) -> tuple[list[float], list[str]]:
    """Post the exchanges in rotation on one connection `until` a time. Return the latencies and errors."""
    latencies, errors = [], []
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for address, body, expected in islice(cycle(exchanges), first, None):
            if (start := time.perf_counter()) > until:
                break
            try:
                connection.request("POST", address, body)
                response = connection.getresponse()
                if response.read().startswith(expected) and response.status == 200:
                    latencies.append(time.perf_counter() - start)
                else:
                    errors.append(f"a wrong answer, with status {response.status}")
            except (OSError, HTTPException) as error:
                errors.append(type(error).__name__)
                connection.close()
    return latencies, errors


def _time_snippets(
    port: int, server: psutil.Process, snippets: list[Exchange], options: argparse.Namespace
) -> int:
    """Have many clients ask for snippets, and print the rate, latency and memory. Return 1 if any fails."""
    printing = [_pdf_exchange(snippets)]
    with ThreadPoolExecutor(options.clients + 1) as pool:
        until = time.perf_counter() + _WARM_UP
        warming = [pool.submit(_run_client, port, snippets, n, until) for n in range(options.clients)]
        errors = Counter(error for client in warming for error in client.result()[1])
        before, start = server.memory_info().rss, time.perf_counter()
        until = start + options.seconds
        printer = pool.submit(_run_client, port, printing, 0, until if options.pdf else 0)
        clients = [pool.submit(_run_client, port, snippets, n, until) for n in range(options.clients)]
        latencies = [latency for client in clients for latency in client.result()[0]]
        elapsed, after = time.perf_counter() - start, server.memory_info().rss
        errors.update(error for client in (*clients, printer) for error in client.result()[1])
    print(f"clients          {options.clients} for {elapsed:.0f} s, on {psutil.cpu_count()} cores")
    print(f"answers          {len(latencies):,} ({len(latencies) / elapsed:,.0f} a second)")
    if options.pdf:
        print(f"PDFs meanwhile   {len(printer.result()[0])}")
    print(f"errors           {errors.total()}", *(f"({count} {name})" for name, count in errors.items()))
    if len(latencies) > 1:
        print(f"median           {statistics.median(latencies) * 1000:.1f} ms")
        print(f"99th percentile  {statistics.quantiles(latencies, n=100)[98] * 1000:.1f} ms")
    print(f"memory           {before / 2**20:.1f} MB at the start, {after / 2**20:.1f} MB at the end")
    return 1 if errors else 0


def _time_exchange(port: int, exchange: Exchange) -> float | None:
    """Return the seconds that one request takes on a new connection, or None if it fails."""
    with (
        closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection,
        suppress(OSError, HTTPException),
    ):
        start = time.perf_counter()
        connection.request("POST", exchange.address, exchange.body)
        if connection.getresponse().read().startswith(exchange.expected):
            return time.perf_counter() - start
    return None


def _time_results_pages(port: int, page: Exchange, printing: Exchange) -> int:
    """Time a page of results, alone and many at once, with and without a PDF. Return 1 if any fails."""
    print(f"\na page of {_RESULTS} results, {len(page.body) / 1024:.0f} KB")
    _time_exchange(port, page)  # Templates compile during the first request.
    failures = 0
    for suffix, load in ("", None), (", with a PDF", printing):
        with _repeating(port, load, 1) as pdf_timings, ThreadPoolExecutor(_AT_ONCE) as pool:
            alone = [_time_exchange(port, page) for _ in range(_AT_ONCE)]
            failures += _print_timings(f"alone{suffix}", alone)
            together = list(pool.map(_time_exchange, [port] * _AT_ONCE, [page] * _AT_ONCE))
            failures += _print_timings(f"{_AT_ONCE} at once{suffix}", together)
        failures += pdf_timings.count(None)
    return 1 if failures else 0


def _heavy_loads() -> dict[str, Exchange]:
    """Return requests whose bodies are under 32 KB, but which take seconds of work, by their descriptions."""
    copies = "Title,Copies\n" + "".join(f"T{number},999\n" for number in range(100))
    books = "".join(f"100 1# $aQuill, Ann.\n245 10 $aTides {n}.\n650 #0 $aTides.\n\n" for n in range(480))
    return {
        "99,900 copies": Exchange("/api/display", copies.encode(), b"<article"),
        "480 card sets": Exchange("/api/cards?set=full", books.encode(), b"<"),
    }


def _time_embed_under_load(port: int, record: bytes) -> int:
    """Time /api/embed alone and under each heavy load. Return 1 if a request fails or misses the target."""
    embed = Exchange("/api/embed?show=full", record, b'{"html"')
    _time_exchange(port, embed)  # Templates compile during the first request.
    print(f"\n/api/embed, {_EMBED_REQUESTS} times, while {_HEAVY_CLIENTS} clients ask for much work")
    status = 0
    for name, load in {"no load": None, **_heavy_loads()}.items():
        with _repeating(port, load, _HEAVY_CLIENTS) as load_timings:
            timings = []
            for _ in range(_EMBED_REQUESTS):
                time.sleep(_EMBED_INTERVAL)
                timings.append(_time_exchange(port, embed))
        failures = _print_timings(f"embed, {name}", timings) + load_timings.count(None)
        if None in load_timings:
            print(f"{load_timings.count(None)} of the {len(load_timings)} heavy requests failed")
        if failures or max(timings) >= _EMBED_TARGET:
            status = 1
    return status


@contextmanager
def _repeating(port: int, exchange: Exchange | None, clients: int) -> Iterator[list[float | None]]:
    """Have clients repeat an exchange, if one is given, until the block ends. Yield their timings."""
    timings: list[float | None] = []
    finished = threading.Event()

    def repeat() -> None:
        while exchange and not finished.is_set():
            timings.append(_time_exchange(port, exchange))

    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(repeat) for _ in range(clients)]
        try:
            yield timings
        finally:
            finished.set()
        for client in running:
            client.result()


def _print_timings(name: str, timings: list[float | None]) -> int:
    """Print a line with the median and the slowest time, and return how many requests failed."""
    milliseconds = [seconds * 1000 for seconds in timings if seconds is not None]
    line = f"{name:<24} {len(milliseconds)} of {len(timings)} answered"
    if milliseconds:
        line += f", median {statistics.median(milliseconds):.0f} ms, slowest {max(milliseconds):.0f} ms"
    print(line)
    return timings.count(None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "records", nargs="?", type=Path, default=Path(__file__).parents[1] / "samples/records.txt"
    )
    parser.add_argument("--clients", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--pdf", action="store_true")
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=_PARTS)
    options = parser.parse_args()
    try:
        snippets = _snippet_exchanges(options.records)
    except renderer.RendererError as error:
        sys.exit(str(error))
    if not snippets:
        sys.exit(f"{options.records}: no record could be read")
    command = [sys.executable, "-m", "renderer", "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server, ThreadPoolExecutor(1) as log:
        assert server.stderr
        try:
            first_line = server.stderr.readline()
            if not (address := re.search(r":([0-9]+)/", first_line)):
                sys.exit(f"the server did not start: {first_line}")
            log.submit(sys.stderr.writelines, server.stderr)  # A full pipe would stall the server.
            port, status = int(address[1]), 0
            if "snippets" in options.only:
                status |= _time_snippets(port, psutil.Process(server.pid), snippets, options)
            if "results" in options.only:
                status |= _time_results_pages(
                    port, _results_page_exchange(options.records), _pdf_exchange(snippets)
                )
            if "embed" in options.only:
                status |= _time_embed_under_load(port, snippets[0].body)
            return status
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(main())
