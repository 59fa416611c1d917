"""Cards a second in a PDF, typed and typeset, and beside another checkout: printing.py FILE

The commands share one core and run until all have finished, so any change in the machine's speed falls on
them alike. Each is timed by the processor time of its whole process. It needs Linux.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

import renderer

HERE = Path(renderer.__path__[0]).parent


class Entrant(NamedTuple):
    checkout: Path
    options: list[str]


def write_sample(source: Path, target: Path, count: int) -> None:
    """Take records evenly from the whole file, or repeat them if it has too few."""
    records = list(renderer.read(source, report=lambda message: None))
    with target.open("wb") as file:
        for number in range(count):
            record = records[
                number * len(records) // count if len(records) > count else number % len(records)
            ]
            record.force_utf8 = True
            file.write(record.as_marc())


def command(entrant: Entrant, *arguments: object) -> list[str]:
    return [sys.executable, "-m", "renderer", "cards", "--jobs", "1", *entrant.options, *map(str, arguments)]


def count_cards(entrant: Entrant, sample: Path) -> int:
    line = command(entrant, sample, "--format", "json")
    return subprocess.run(line, cwd=entrant.checkout, capture_output=True, check=True).stdout.count(
        b'"lines":'
    )


def race(entrants: dict[str, Entrant], sample: Path) -> dict[str, float]:
    """Return each one's processor seconds. One that finishes early runs again, to keep the load the same."""
    seconds: dict[str, float] = {}
    over = threading.Event()

    def run(name: str) -> None:
        line = command(entrants[name], sample, "-o", sample.with_name(f"{name}.pdf"))
        while not over.is_set():
            process = subprocess.Popen(line, cwd=entrants[name].checkout, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            seconds.setdefault(name, usage.ru_utime + usage.ru_stime)
            if process.returncode or len(seconds) == len(entrants):
                over.set()
            if process.returncode:
                raise subprocess.CalledProcessError(process.returncode, line)

    with ThreadPoolExecutor(len(entrants)) as pool:
        list(pool.map(run, entrants))
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--against", type=Path, help="a checkout whose typed cards are the baseline")
    parser.add_argument("--records", type=int, default=700)
    parser.add_argument("--rounds", type=int, default=3, help="the median of so many runs is reported")
    parser.add_argument("--stock", nargs="+", default=["125x75", "avery-5388"])
    given = parser.parse_args()
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    for checkout in filter(None, [HERE, given.against]):
        compileall.compile_dir(checkout / "renderer", quiet=1)
    print("| Stock | What | Cards | Cards/s | Ratio |\n|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        sample = Path(folder, "sample.mrc")
        write_sample(given.file, sample, given.records)
        for stock in given.stock:
            entrants = {"Baseline": Entrant(given.against, ["--stock", stock])} if given.against else {}
            entrants["Typed"] = Entrant(HERE, ["--stock", stock])
            entrants["Typeset"] = Entrant(HERE, ["--stock", stock, "--style", "typeset"])
            cards = {name: count_cards(entrant, sample) for name, entrant in entrants.items()}
            rounds = [
                {name: cards[name] / seconds for name, seconds in race(entrants, sample).items()}
                for _ in range(given.rounds)
            ]
            first = next(iter(entrants))
            for name in entrants:
                rate = median(rates[name] for rates in rounds)
                ratio = median(rates[name] / rates[first] for rates in rounds)
                print(f"| {stock} | {name} | {cards[name]:,} | {rate:.0f} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    main()
