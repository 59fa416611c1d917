"""Run the benchmarks, and print the table of docs/performance.md. That page explains the method."""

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
from timing import HERE, Measurement, PythonCommand, Timer, pin_to_one_core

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
# This program reads lines that hold a finishing time and an API call. It repeats the call for every record
# until that time, and prints the records done per second of processor time.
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


def marc_render(*arguments: object, jobs: int | None = 1, tree: Path = HERE) -> PythonCommand:
    """Return a marc-render command to be timed. With `jobs=None`, the command chooses how many processes."""
    jobs_option = ["--jobs", jobs] if jobs else []
    return PythonCommand(["-m", "renderer", *arguments, *jobs_option], tree)


def print_row(what: str, figure: str, ratio: str = "", measure: Measurement | None = None) -> None:
    """Print one row of the Markdown table of results."""
    memory = f"{measure.megabytes:.0f} MB" if measure else ""
    print(f"| {what} | {figure} | {ratio} | {memory} |", flush=True)


class Benchmarks:
    """The benchmarks. Each public method is one choice of --only, and prints its rows of the table."""

    def __init__(self, given: argparse.Namespace, folder: Path) -> None:
        self.inputs, self.timer = Inputs(given.file, folder), Timer(folder)
        self.count, self.rounds = given.records, given.rounds
        self.trees = {PURE: HERE}
        if given.wheel:
            shutil.unpack_archive(given.wheel, folder / "wheel", "zip")
            self.trees["compiled"] = folder / "wheel"
        if given.against:
            self.trees["other checkout"] = given.against.resolve()
        # An installed package has bytecode, but containers often stop Python from writing it.
        for tree in self.trees.values():
            compileall.compile_dir(tree / "renderer", quiet=1)

    def api(self) -> None:
        """Time calls to the Python API, on records that have already been read."""
        line = [sys.executable, "-c", CALLER, self.inputs.file(min(self.count, 200))]
        pipes = {
            "stdin": subprocess.PIPE,
            "stdout": subprocess.PIPE,
            "text": True,
            "preexec_fn": pin_to_one_core,
        }
        callers = {name: subprocess.Popen(line, cwd=tree, **pipes) for name, tree in self.trees.items()}

        def rates(call: str, seconds: float) -> dict[str, float]:
            """Have every checkout repeat a call for so many seconds, and return its records per second."""
            for caller in callers.values():
                print(time.time() + seconds, call, file=caller.stdin, flush=True)
            return {name: float(caller.stdout.readline()) for name, caller in callers.items()}

        for what, call in CALLS.items():
            rates(call, 0)  # This round compiles the templates and fills the caches.
            rounds = [rates(call, len(callers) * 0.6) for _ in range(self.rounds)]
            for name in callers:
                rate = median(each[name] for each in rounds)
                ratio = median(each[name] / each[PURE] for each in rounds)
                gain = "" if name == PURE else f"{ratio:.2f} times pure"
                print_row(f"API, {what}, {name}", f"{rate:,.0f} records/s", gain)
        for caller in callers.values():
            caller.communicate()

    def commands(self) -> None:
        """Time whole commands, against a baseline of pymarc only reading the same records."""
        file, page = self.inputs.file(self.count), self.timer.folder / "page.html"
        baseline = f"pymarc reads and walks {self.count:,} records"
        commands = {
            baseline: PythonCommand(["-c", BASELINE, file]),
            "Full HTML display": marc_render("display", file),
            "The same from MARCXML": marc_render("display", self.inputs.file(self.count, format="marcxml")),
            "Text main cards": marc_render("cards", file),
            "Typeset main cards as HTML": marc_render("cards", file, "--style", "typeset", "-o", page),
            "Spine labels as HTML": marc_render("labels", file, "-o", page, jobs=None),
            "`check`": marc_render("check", file),
            "Full displays as one linked page": marc_render("display", file, "-o", page),
            "A folder to browse": self._website_command(file),
        }
        found = self.timer.in_turn(commands, max(1, self.rounds // 2))
        for what in commands:
            ratio = (
                "the baseline" if what == baseline else f"{found.ratio(baseline, what):.2f} of the baseline"
            )
            print_row(
                what, f"{self.count / found.median_of(what).cpu:,.0f} records/s", ratio, found.median_of(what)
            )

    def jobs(self) -> None:
        """Compare two processes with one, and check that their output is the same."""
        file = self.inputs.file(self.count)
        for what, command in ("Full HTML display", "display"), ("Text main cards", "cards"):
            found = self.timer.in_turn(
                {n: marc_render(command, file, jobs=int(n)) for n in "12"}, self.rounds
            )
            is_same = filecmp.cmp(self.timer.folder / "1", self.timer.folder / "2", shallow=False)
            gain = f"{found.ratio('1', '2', 'seconds'):.2f} times one process"
            gain += ", bytes identical" if is_same else ", bytes DIFFERENT"
            two = found.median_of("2")
            print_row(f"{what}, `--jobs 2`", f"{self.count / two.seconds:,.0f} records/s", gain, two)

    def start(self) -> None:
        """Time the command on one record, against importing pymarc and Jinja alone."""
        one = marc_render("cards", self.inputs.file(1), jobs=None)
        found = self.timer.in_turn({"one": one, "imports": PythonCommand(["-c", "import pymarc, jinja2"])}, 9)
        ratio = f"{found.ratio('one', 'imports'):.2f} times `import pymarc, jinja2`"
        print_row("One record to text", f"{found.median_of('one').cpu:.2f} s", ratio, found.median_of("one"))

    def pdf(self) -> None:
        """Time typed and typeset cards as PDF."""
        cards = partial(marc_render, "cards", self.inputs.file(max(1, self.count // 14)))
        entrants = {f"typed, {name}": partial(cards, tree=tree) for name, tree in self.trees.items()}
        entrants.pop("typed, compiled", None)  # Nearly all the time is WeasyPrint's, compiled or not.
        entrants[f"typeset, {PURE}"] = partial(cards, "--style", "typeset")
        commands = {name: each("--format", "pdf") for name, each in entrants.items()}
        found = self.timer.at_once(commands, max(1, self.rounds // 2))
        for name, each in entrants.items():
            self.timer.once(each("--format", "json"))
            count = (self.timer.folder / "out").read_bytes().count(b'"lines":')
            ratio = f"time {found.ratio(name, f'typed, {PURE}'):.2f} times that of typed"
            print_row(
                f"PDF of {count:,} cards, {name}",
                f"{count / found.median_of(name).cpu:.0f} cards/s",
                ratio,
                found.median_of(name),
            )

    def growth(self) -> None:
        """Show how time and memory grow with ten times as many records, for each output and input format."""
        size = max(2, self.count // 5)
        file, one = partial(self.inputs.file, sample=size), self.inputs.file(1)
        self._print_tenfold_growth("Full HTML display", size, lambda n: marc_render("display", file(n)))
        self._print_tenfold_growth("Text main cards", size, lambda n: marc_render("cards", file(n)))
        self._print_tenfold_growth(
            "Full sets, sorted", size, lambda n: marc_render("cards", file(n), "--set", "full", "--sort")
        )
        self._print_tenfold_growth(
            "Index of related records", size, lambda n: marc_render("cards", one, "--related", file(n))
        )
        self._print_tenfold_growth("A folder to browse", size, lambda n: self._website_command(file(n)))
        for name in WRITERS:
            self._print_tenfold_growth(
                f"Reading {name}",
                size,
                lambda n, f=name: PythonCommand(["-c", READING, file(n, format=f), n]),
            )

    def lists(self) -> None:
        """Show how time and memory grow from a list of 1,000 books to one of 10,000, at the default size."""
        size = max(2, self.count // 10)
        file = partial(self.inputs.file, sample=size)
        for by, format in ("shelf", "html"), ("shelf", "pdf"), ("author", "pdf"):
            self._print_tenfold_growth(
                f"A list by {by} as {format.upper()}",
                size,
                lambda n, b=by, f=format: marc_render("list", file(n), "--by", b, "--format", f),
            )

    def histories(self) -> None:
        """Show how time and memory grow with ten times as many serials in one family."""
        size = max(2, self.count // 50)
        for shape in self.inputs.chain, self.inputs.star:
            what = f"a {shape.__name__} of serials"
            history = "--view", "history", "--format", "text"
            self._print_tenfold_growth(
                f"Histories of {what}", size, lambda n, s=shape, h=history: marc_render("display", s(n), *h)
            )
            self._print_tenfold_growth(
                f"A folder of {what}", size, lambda n, s=shape: self._website_command(s(n))
            )

    def server(self) -> None:
        """Run benchmarks/server.py, and turn its report into rows."""
        self.timer.once(
            PythonCommand(["benchmarks/server.py", self.inputs.file(200), "--seconds", self.rounds * 3])
        )
        figures = dict(re.findall(r"(.+?)  +(.+)", (self.timer.folder / "out").read_text()))
        waits = (
            f"median {figures['median']}, 99th percentile {figures['99th percentile']}; {figures['memory']}"
        )
        print_row(f"The server, clients: {figures['clients']}", f"answers: {figures['answers']}", waits)
        for case, outcome in figures.items():
            if case.startswith("embed, "):
                print_row(f"The server, `/api/embed`, with {case.removeprefix('embed, ')}", outcome)
            elif "answered" in outcome:
                print_row(f"The server, a page of 20 results, {case}", outcome)

    def _print_tenfold_growth(self, what: str, size: int, command: Callable[[int], PythonCommand]) -> None:
        """Run a command on `size` records and on ten times as many, and print a row that compares them."""
        few, many = (self.timer.once(command(count)) for count in (size, size * 10))
        slower, larger = many.cpu / few.cpu, many.megabytes / few.megabytes
        growth = f"time {slower:.1f} and memory {larger:.2f} times that of {size:,}"
        print_row(f"{what}, {size * 10:,} records", f"{many.cpu:.1f} s", growth, many)

    def _website_command(self, file: Path) -> PythonCommand:
        """Return the command that writes a static website, without the search index that Pagefind makes."""
        return marc_render("display", file, "--no-search", "-o", f"{self.timer.catalogue}/")


PARTS = ("api", "commands", "jobs", "start", "pdf", "growth", "lists", "histories", "server")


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
    os.environ.pop("PYTHONUNBUFFERED", None)  # Containers often set this, and it slows the output.
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Figure | Ratio | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Benchmarks(given, Path(folder))
        for name in given.only:
            getattr(bench, name)()


if __name__ == "__main__":
    main()
