"""Hold many snippet clients against `marc-render serve` on loopback, and report latency and memory.

    python benchmarks/server.py [RECORDS] [--clients 50] [--seconds 30] [--pdf]

Each client keeps one connection, posts one record, and posts the next as soon as it has the answer. Every
answer is compared with what the library gives. --pdf keeps a PDF in progress all the while.
The exit status is 1 if any request failed.
"""

import argparse
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import psutil

import renderer

_WARM_UP = 3  # seconds, in which templates compile and caches fill


class Exchange(NamedTuple):
    address: str
    body: bytes
    expected: bytes  # how the answer begins


def _ignore(_: renderer.Message) -> None:
    """The server's speed is measured here, not the records' faults."""


def _snippets(path: Path) -> list[Exchange]:
    maker, exchanges = renderer.Renderer(), []
    for record in islice(renderer.read(path, report=_ignore), 200):
        body = record.as_json().encode()
        records = list(renderer.read(body, report=_ignore))
        exchanges += [
            Exchange("/api/display", body, maker.display(records, report=_ignore).html().encode()),
            Exchange("/api/cards", body, maker.cards(records, report=_ignore).html().encode()),
        ]
    return exchanges


def _client(port: int, exchanges: list[Exchange], first: int, until: float) -> tuple[list[float], list[str]]:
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


def _hold(port: int, server: psutil.Process, snippets: list[Exchange], options: argparse.Namespace) -> int:
    batch = b"\n".join(exchange.body for exchange in islice(cycle(snippets), 0, 60, 2))
    printing = [Exchange("/api/cards?format=pdf&set=full", batch, b"%PDF")]
    with ThreadPoolExecutor(options.clients + 1) as pool:
        until = time.perf_counter() + _WARM_UP
        warming = [pool.submit(_client, port, snippets, n, until) for n in range(options.clients)]
        errors = Counter(error for client in warming for error in client.result()[1])
        before, start = server.memory_info().rss, time.perf_counter()
        until = start + options.seconds
        printer = pool.submit(_client, port, printing, 0, until if options.pdf else 0)
        clients = [pool.submit(_client, port, snippets, n, until) for n in range(options.clients)]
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
    return int(bool(errors))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "records", nargs="?", type=Path, default=Path(__file__).parents[1] / "samples/records.txt"
    )
    parser.add_argument("--clients", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--pdf", action="store_true")
    options = parser.parse_args()
    try:
        snippets = _snippets(options.records)
    except renderer.RendererError as error:
        sys.exit(str(error))
    if not snippets:
        sys.exit(f"{options.records}: no record could be read")
    command = [sys.executable, "-m", "renderer", "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server, ThreadPoolExecutor(1) as log:
        assert server.stderr
        try:
            said = server.stderr.readline()
            if not (port := re.search(r":([0-9]+)/", said)):
                sys.exit(f"the server did not start: {said}")
            log.submit(sys.stderr.writelines, server.stderr)  # a full pipe would stall it
            return _hold(int(port[1]), psutil.Process(server.pid), snippets, options)
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(main())
