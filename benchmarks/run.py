"""The table of docs/performance.md, which gives the method."""

import argparse
import compileall
import filecmp
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from inputs import WRITERS, Inputs
from timing import HERE, Command, Measure, Timer, on_one_core

BASELINE = """
import sys, pymarc
with open(sys.argv[1], "rb") as file:
    for record in pymarc.MARCReader(file):
        for field in record.fields:
            for subfield in field.subfields:
                pass
"""
READING = """
import sys, renderer
assert sum(1 for _ in renderer.read(sys.argv[1], report=lambda message: None)) == int(sys.argv[2])
"""
# For each line that it is sent, it makes that call for every record, again and again until the given time.
CALLER = """
import sys, time, renderer
quiet = lambda message: None
maker, records = renderer.Renderer(), list(renderer.read(sys.argv[1], report=quiet))
for line in sys.stdin:
    until, call = line.split(maxsplit=1)
    call, start, count = eval("lambda record: " + call), time.process_time(), 0
    while not count or time.time() < float(until):
        for record in records:
            call(record)
        count += len(records)
    print(count / (time.process_time() - start), flush=True)
"""
CALLS = {
    "full display": "maker.display(record, report=quiet).html()",
    "brief display": "maker.display(record, view='brief', report=quiet).html()",
    "main card as text": "maker.cards(record, report=quiet).text()",
}
PURE = "pure"


def marc(*arguments: object, jobs: int | None = 1, tree: Path = HERE) -> Command:
    return Command(["-m", "renderer", *arguments, *(["--jobs", jobs] if jobs else [])], tree)


def row(what: str, figure: str, ratio: str = "", measure: Measure | None = None) -> None:
    print(f"| {what} | {figure} | {ratio} | {f'{measure.megabytes:.0f} MB' if measure else ''} |", flush=True)


class Bench:
    def __init__(self, given: argparse.Namespace, folder: Path) -> None:
        self.inputs, self.timer = Inputs(given.file, folder), Timer(folder)
        self.count, self.rounds = given.records, given.rounds
        self.trees = {PURE: HERE}
        if given.wheel:
            shutil.unpack_archive(given.wheel, folder / "wheel", "zip")
            self.trees["compiled"] = folder / "wheel"
        if given.against:
            self.trees["other checkout"] = given.against.resolve()
        for tree in self.trees.values():  # as installed: containers often turn off bytecode
            compileall.compile_dir(tree / "renderer", quiet=1)

    def api(self) -> None:
        line = [sys.executable, "-c", CALLER, self.inputs.file(min(self.count, 200))]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "preexec_fn": on_one_core}
        callers = {name: subprocess.Popen(line, cwd=tree, **pipes) for name, tree in self.trees.items()}

        def rates(call: str, seconds: float) -> dict[str, float]:
            for caller in callers.values():
                print(time.time() + seconds, call, file=caller.stdin, flush=True)
            return {name: float(caller.stdout.readline()) for name, caller in callers.items()}

        for what, call in CALLS.items():
            rates(call, 0)  # templates compile, and caches fill
            rounds = [rates(call, len(callers) * 0.6) for _ in range(self.rounds)]
            for name in callers:
                rate, ratio = median(r[name] for r in rounds), median(r[name] / r[PURE] for r in rounds)
                gain = "" if name == PURE else f"{ratio:.2f} times pure"
                row(f"API, {what}, {name}", f"{rate:,.0f} records/s", gain)
        for caller in callers.values():
            caller.communicate()

    def commands(self) -> None:
        file, page = self.inputs.file(self.count), self.timer.folder / "page.html"
        baseline = f"pymarc reads and walks {self.count:,} records"
        commands = {
            baseline: Command(["-c", BASELINE, file]),
            "Full HTML display": marc("display", file),
            "The same from MARCXML": marc("display", self.inputs.file(self.count, format="marcxml")),
            "Text main cards": marc("cards", file),
            "Typeset main cards as HTML": marc("cards", file, "--style", "typeset", "-o", page),
            "Spine labels as HTML": marc("labels", file, "-o", page, jobs=None),
            "`check`": marc("check", file),
            "Full displays as one linked page": marc("display", file, "-o", page),
            "A folder to browse": self._folder(file),
        }
        found = self.timer.in_turn(commands, max(1, self.rounds // 2))
        for what in commands:
            ratio = (
                "the baseline" if what == baseline else f"{found.ratio(baseline, what):.2f} of the baseline"
            )
            row(what, f"{self.count / found.of(what).cpu:,.0f} records/s", ratio, found.of(what))

    def jobs(self) -> None:
        file = self.inputs.file(self.count)
        for what, command in ("Full HTML display", "display"), ("Text main cards", "cards"):
            found = self.timer.in_turn({n: marc(command, file, jobs=int(n)) for n in "12"}, self.rounds)
            is_same = filecmp.cmp(self.timer.folder / "1", self.timer.folder / "2", shallow=False)
            gain = f"{found.ratio('1', '2', 'seconds'):.2f} times one process"
            gain += ", bytes identical" if is_same else ", bytes DIFFERENT"
            two = found.of("2")
            row(f"{what}, `--jobs 2`", f"{self.count / two.seconds:,.0f} records/s", gain, two)

    def start(self) -> None:
        one = marc("cards", self.inputs.file(1), jobs=None)
        found = self.timer.in_turn({"one": one, "imports": Command(["-c", "import pymarc, jinja2"])}, 9)
        ratio = f"{found.ratio('one', 'imports'):.2f} times `import pymarc, jinja2`"
        row("One record to text", f"{found.of('one').cpu:.2f} s", ratio, found.of("one"))

    def pdf(self) -> None:
        cards = partial(marc, "cards", self.inputs.file(max(1, self.count // 14)))
        entrants = {f"typed, {name}": partial(cards, tree=tree) for name, tree in self.trees.items()}
        entrants.pop("typed, compiled", None)  # the time is WeasyPrint's
        entrants[f"typeset, {PURE}"] = partial(cards, "--style", "typeset")
        commands = {name: each("--format", "pdf") for name, each in entrants.items()}
        found = self.timer.at_once(commands, max(1, self.rounds // 2))
        for name, each in entrants.items():
            self.timer.once(each("--format", "json"))
            count = (self.timer.folder / "out").read_bytes().count(b'"lines":')
            ratio = f"time {found.ratio(name, f'typed, {PURE}'):.2f} times that of typed"
            row(
                f"PDF of {count:,} cards, {name}",
                f"{count / found.of(name).cpu:.0f} cards/s",
                ratio,
                found.of(name),
            )

    def growth(self) -> None:
        size = max(2, self.count // 5)
        file, one = partial(self.inputs.file, sample=size), self.inputs.file(1)
        self._tenfold("Full HTML display", size, lambda n: marc("display", file(n)))
        self._tenfold("Text main cards", size, lambda n: marc("cards", file(n)))
        self._tenfold("Full sets, sorted", size, lambda n: marc("cards", file(n), "--set", "full", "--sort"))
        self._tenfold("Index of related records", size, lambda n: marc("cards", one, "--related", file(n)))
        self._tenfold("A folder to browse", size, lambda n: self._folder(file(n)))
        for name in WRITERS:
            self._tenfold(
                f"Reading {name}", size, lambda n, f=name: Command(["-c", READING, file(n, format=f), n])
            )

    def histories(self) -> None:
        size = max(2, self.count // 50)
        for shape in self.inputs.chain, self.inputs.star:
            what = f"a {shape.__name__} of serials"
            history = "--view", "history", "--format", "text"
            self._tenfold(
                f"Histories of {what}", size, lambda n, s=shape, h=history: marc("display", s(n), *h)
            )
            self._tenfold(f"A folder of {what}", size, lambda n, s=shape: self._folder(s(n)))

    def server(self) -> None:
        self.timer.once(
            Command(["benchmarks/server.py", self.inputs.file(200), "--seconds", self.rounds * 3])
        )
        said = dict(re.findall(r"(.+?)  +(.+)", (self.timer.folder / "out").read_text()))
        waits = f"median {said['median']}, 99th percentile {said['99th percentile']}; {said['memory']}"
        row(f"The server, clients: {said['clients']}", f"answers: {said['answers']}", waits)
        for case, outcome in said.items():
            if case.startswith("embed, "):
                row(f"The server, `/api/embed`, with {case.removeprefix('embed, ')}", outcome)
            elif "answered" in outcome:
                row(f"The server, a page of 20 results, {case}", outcome)

    def _tenfold(self, what: str, size: int, command: Callable[[int], Command]) -> None:
        few, many = (self.timer.once(command(count)) for count in (size, size * 10))
        slower, larger = many.cpu / few.cpu, many.megabytes / few.megabytes
        growth = f"time {slower:.1f} and memory {larger:.2f} times that of {size:,}"
        row(f"{what}, {size * 10:,} records", f"{many.cpu:.1f} s", growth, many)

    def _folder(self, file: Path) -> Command:
        """Its search index is Pagefind's work, and is left out."""
        return marc("display", file, "--no-search", "-o", f"{self.timer.catalogue}/")


PARTS = ("api", "commands", "jobs", "start", "pdf", "growth", "histories", "server")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="MARC records, in any format")
    parser.add_argument(
        "--records", type=int, default=10_000, help="for commands; other sizes follow from it"
    )
    parser.add_argument("--rounds", type=int, default=7, help="the median of so many runs is reported")
    parser.add_argument("--wheel", type=Path, help="a compiled wheel, to time beside the pure package")
    parser.add_argument("--against", type=Path, help="another checkout, to time beside this one")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    given = parser.parse_args()
    os.environ.pop("PYTHONUNBUFFERED", None)  # containers often set it
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Figure | Ratio | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(given, Path(folder))
        for name in given.only:
            getattr(bench, name)()


if __name__ == "__main__":
    main()
