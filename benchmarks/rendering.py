"""Rendering speed as a ratio to pymarc's bare reading, with peak memory: rendering.py FILE

Each figure is a whole process, from file to file. The file's records are repeated to make up each size.
"""

import argparse
import compileall
import filecmp
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from typing import NamedTuple

import pymarc

import renderer

COMMAND = [sys.executable, "-m", "renderer"]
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
for record in renderer.read(sys.argv[1], report=lambda message: None):
    pass
"""
ONE_DOCUMENT = """
import gc, sys, renderer, weasyprint
gc.freeze(); gc.set_threshold(20_000)  # as the command does, so that only batching and processes differ
html = renderer.render_cards(renderer.read(sys.argv[1])).html(standalone=True)
weasyprint.HTML(string=html).write_pdf(sys.argv[2])
"""
# A child's peak memory starts from its parent's, so each command is started by this small process.
LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss, file=open(sys.argv[1], "w"))
"""


class Measure(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process


class Rounds:
    """Medians, since the best of several runs would favour whichever command is shortest."""

    def __init__(self, rounds: list[dict[str, Measure]]) -> None:
        self._rounds = rounds

    def __getitem__(self, name: str) -> Measure:
        return Measure(*map(median, zip(*(one[name] for one in self._rounds), strict=True)))

    def ratio(self, name: str, other: str) -> float:
        return median(one[name].seconds / one[other].seconds for one in self._rounds)


class Bench:
    def __init__(self, source: Path, folder: Path, rounds: int) -> None:
        self.folder, self.rounds = folder, rounds
        self.records, self.elements = [], []
        for record in renderer.read(source, report=lambda message: None):
            record.force_utf8 = True
            self.records.append(record.as_marc())
            self.elements.append(pymarc.record_to_xml(record) + b"\n")

    def file(self, count: int) -> Path:
        path = self.folder / f"{count}.mrc"
        with path.open("wb") as file:
            file.writelines(islice(cycle(self.records), count))
        return path

    def xml_file(self, count: int) -> Path:
        path = self.folder / f"{count}.xml"
        with path.open("wb") as file:
            file.writelines([b"<collection>", *islice(cycle(self.elements), count), b"</collection>"])
        return path

    def catalogue(self, file: Path) -> list[object]:
        """Return the command that makes a folder. Its search index is Pagefind's work, and is left out."""
        return [*COMMAND, "display", file, "--jobs", 1, "--no-search", "-o", f"{self.folder}/catalogue/"]

    def once(self, command: list[object], output: str = "out") -> Measure:
        shutil.rmtree(self.folder / "catalogue", ignore_errors=True)
        report = self.folder / "usage"
        with (self.folder / output).open("wb") as file:
            start = time.perf_counter()
            arguments = [sys.executable, "-S", "-c", LAUNCHER, report, *command]
            done = subprocess.run(list(map(str, arguments)), stdout=file, stderr=subprocess.PIPE, check=True)
            seconds = time.perf_counter() - start
        status, peak = map(int, report.read_text().split())
        if status and not (status == 1 and "check" in command):  # which means that it found mistakes
            sys.exit(f"{command} failed: {done.stderr.decode()}")
        return Measure(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))

    def in_turn(self, commands: dict[str, list[object]], rounds: int | None = None) -> "Rounds":
        """Take turns, so that a change in the machine's load falls on neighbouring commands alike."""
        count = rounds or self.rounds
        return Rounds(
            [{name: self.once(line, name) for name, line in commands.items()} for _ in range(count)]
        )

    def same(self, one: str, other: str) -> str:
        return (
            "identical" if filecmp.cmp(self.folder / one, self.folder / other, shallow=False) else "DIFFERENT"
        )


def row(what: str, figure: str, ratio: str, measure: Measure) -> None:
    print(f"| {what} | {figure} | {ratio} | {measure.megabytes:.0f} MB |", flush=True)


def throughput(bench: Bench, count: int) -> None:
    file = bench.file(count)
    commands = {
        "xml": [*COMMAND, "display", bench.xml_file(count), "--jobs", 1],
        "display2": [*COMMAND, "display", file, "--jobs", 2],
        "display": [*COMMAND, "display", file, "--jobs", 1],
        "pymarc": [sys.executable, "-c", BASELINE, file],
        "cards": [*COMMAND, "cards", file, "--jobs", 1],
        "cards2": [*COMMAND, "cards", file, "--jobs", 2],
    }
    found = bench.in_turn(commands)
    rate = {name: f"{count / found[name].seconds:,.0f} records/s" for name in commands}
    row(f"pymarc reads and walks {count:,} records", rate["pymarc"], "the baseline", found["pymarc"])
    names = {
        "display": "Full HTML display",
        "xml": "The same from MARCXML",
        "cards": "Text main cards",
    }
    for name, what in names.items():
        row(what, rate[name], f"{found.ratio('pymarc', name):.2f} of the baseline", found[name])
    for name in "display", "cards":
        two = f"{name}2"
        gain = f"{found.ratio(name, two):.2f} times one process, bytes {bench.same(name, two)}"
        row(f"{names[name]}, `--jobs 2`", rate[two], gain, found[two])


def other_outputs(bench: Bench, count: int) -> None:
    file, page = bench.file(count), bench.folder / "page.html"
    commands = {
        "Typeset main cards as HTML": [
            *COMMAND,
            "cards",
            file,
            "--style",
            "typeset",
            "--jobs",
            1,
            "-o",
            page,
        ],
        "Spine labels as HTML": [*COMMAND, "labels", file, "-o", page],
        "`check`": [*COMMAND, "check", file, "--jobs", 1],
        "pymarc": [sys.executable, "-c", BASELINE, file],
        "Full displays as one linked page": [*COMMAND, "display", file, "--jobs", 1, "-o", page],
        "A folder to browse": bench.catalogue(file),
    }
    found = bench.in_turn(commands, max(1, bench.rounds // 2))
    for what in commands:
        if what != "pymarc":
            rate = f"{count / found[what].seconds:,.0f} records/s"
            row(what, rate, f"{found.ratio('pymarc', what):.2f} of the baseline", found[what])


def reading(bench: Bench, count: int) -> None:
    files = {"iso": bench.file(count), "xml": bench.xml_file(count)}
    found = bench.in_turn({name: [sys.executable, "-c", READING, file] for name, file in files.items()})
    rate = f"{count / found['xml'].seconds:,.0f} records/s"
    row("Reading MARCXML", rate, f"{found.ratio('xml', 'iso'):.1f} times as long as ISO 2709", found["xml"])


def scaling(bench: Bench, count: int) -> None:
    small, large = bench.file(count), bench.file(count * 10)
    commands = {
        "Full HTML display": lambda file: [*COMMAND, "display", file, "--jobs", 1],
        "Text main cards": lambda file: [*COMMAND, "cards", file, "--jobs", 1],
        "A folder to browse": bench.catalogue,
    }
    for what, command in commands.items():
        few, many = (bench.once(command(file)) for file in (small, large))
        slower, larger = many.seconds / few.seconds, many.megabytes / few.megabytes
        growth = f"time {slower:.1f} and memory {larger:.2f} times that"
        row(f"{what}, {count * 10:,} records", f"{many.seconds:.0f} s", f"{growth} of {count:,}", many)
    filed = bench.once([*COMMAND, "cards", large, "--set", "full", "--sort"])
    row(f"Full sets, sorted, {count * 10:,} records", f"{filed.seconds:.0f} s", "", filed)
    for related in small, large:
        indexed = bench.once([*COMMAND, "cards", bench.file(1), "--related", related])
        row(f"Index of {int(related.stem):,} related records", f"{indexed.seconds:.0f} s", "", indexed)


def start_up(bench: Bench, _: int) -> None:
    found = bench.in_turn(
        {
            "imports": [sys.executable, "-c", "import pymarc, jinja2"],
            "one": [*COMMAND, "cards", bench.file(1)],
        },
        bench.rounds * 3,
    )
    ratio = f"{found.ratio('one', 'imports'):.2f} times `import pymarc, jinja2`"
    row("One record to text, whole process", f"{found['one'].seconds:.2f} s", ratio, found["one"])


def pdf(bench: Bench, cards: int) -> None:
    import pikepdf

    sample = renderer.render_cards(renderer.read(bench.file(200)), report=lambda message: None).json()
    records = max(1, round(cards * 200 / sample.count('"lines":')))
    output = bench.folder / "cards.pdf"

    def rate(command: list[object]) -> tuple[int, float, Measure]:
        measure = bench.once(command)
        with pikepdf.open(output) as document:
            return len(document.pages), len(document.pages) / measure.seconds, measure

    part = bench.file(max(1, records // 4))
    count, alone, measure = rate([sys.executable, "-c", ONE_DOCUMENT, part, output])
    row(f"PDF as one WeasyPrint document, {count:,} cards", f"{alone:.0f} cards/s", "", measure)
    for file, jobs in (part, 1), (part, 2), (bench.file(records), 2):
        count, batched, measure = rate([*COMMAND, "cards", file, "--jobs", jobs, "-o", output])
        what = "PDF in batches" if jobs == 1 else f"PDF in batches, `--jobs {jobs}`"
        ratio = f"{batched / alone:.2f} times one document"
        row(f"{what}, {count:,} cards", f"{batched:.0f} cards/s", ratio, measure)


PARTS = {
    "throughput": throughput,
    "others": other_outputs,
    "reading": reading,
    "start-up": start_up,
    "scaling": scaling,
    "pdf": pdf,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--records", type=int, default=10_000, help="the smaller size, and the PDF's cards")
    parser.add_argument("--rounds", type=int, default=7, help="the median of so many runs is reported")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    given = parser.parse_args()
    # Time the commands as installed: containers often turn off both bytecode and buffering.
    compileall.compile_dir(renderer.__path__[0], quiet=1)
    os.environ.pop("PYTHONUNBUFFERED", None)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Figure | Ratio | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(given.file, Path(folder), given.rounds)
        for name in given.only:
            PARTS[name](bench, given.records)


if __name__ == "__main__":
    main()
