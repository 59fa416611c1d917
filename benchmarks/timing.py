"""Time processes so that a change in the machine's speed affects all of them alike. This needs Linux."""

import os
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

import renderer

HERE = Path(renderer.__path__[0]).parent
# A child's peak memory starts from its parent's, so each command is started by this small process.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.executable, [sys.executable, *sys.argv[1:]], os.environ), 0)
print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=sys.stderr)
"""


class PythonCommand(NamedTuple):
    """A run of Python to be timed."""

    arguments: list[object]  # the arguments to `python`
    tree: Path = HERE  # the checkout or unpacked wheel whose `renderer` is run


class Measurement(NamedTuple):
    """The time and memory that one run took."""

    seconds: float  # by the clock
    cpu: float  # seconds of processor time
    megabytes: float  # the peak memory of the largest process


class Rounds(list[dict[str, Measurement]]):
    """Several rounds of measurements, each by command name.

    Medians are reported, because the best of several runs would favour whichever command is shortest.
    """

    def median_of(self, name: str) -> Measurement:
        """Return the median time and memory of one command."""
        return Measurement(*map(median, zip(*(one[name] for one in self), strict=True)))

    def ratio(self, name: str, other: str, clock: str = "cpu") -> float:
        """Return the median of one command's time divided by another's, by "cpu" or by "seconds"."""
        return median(getattr(one[name], clock) / getattr(one[other], clock) for one in self)


def pin_to_one_core() -> None:
    """Keep this thread, and the processes that it starts, on a single processor core."""
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])


class Timer:
    """Runs commands and measures them. Each command's output is left in the folder, under its name."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.catalogue = folder / "catalogue"

    def once(self, command: PythonCommand, name: str = "out") -> Measurement:
        """Run a command once and measure it. Exit if the command fails."""
        shutil.rmtree(self.catalogue, ignore_errors=True)
        line = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command.arguments)]
        with (self.folder / name).open("wb") as output:
            start = time.perf_counter()
            done = subprocess.run(line, cwd=command.tree, stdout=output, stderr=subprocess.PIPE, check=True)
            seconds = time.perf_counter() - start
        status, cpu, peak = map(float, done.stderr.split()[-3:])
        found_mistakes = status == 1 and "check" in line
        if status and not found_mistakes:
            sys.exit(f"{command} failed: {done.stderr.decode()}")
        return Measurement(seconds, cpu, peak / 1e3)

    def in_turn(self, commands: dict[str, PythonCommand], rounds: int) -> Rounds:
        """Run the commands one after another, in each of so many rounds."""
        return Rounds({name: self.once(each, name) for name, each in commands.items()} for _ in range(rounds))

    def at_once(self, commands: dict[str, PythonCommand], rounds: int) -> Rounds:
        """Run the commands at the same time on one core, in each of so many rounds."""
        return Rounds(self._race(commands) for _ in range(rounds))

    def _race(self, commands: dict[str, PythonCommand]) -> dict[str, Measurement]:
        """Measure one round of commands on one core.

        A command that ends early runs again, so that the load stays the same for the others.
        """
        measures: dict[str, Measurement] = {}
        over = threading.Event()

        def run(name: str) -> None:
            """Repeat one command until every command has been measured once."""
            try:
                while len(measures) < len(commands) and not over.is_set():
                    measures.setdefault(name, self.once(commands[name], name))
            finally:
                over.set()

        with ThreadPoolExecutor(len(commands), initializer=pin_to_one_core) as pool:
            list(pool.map(run, commands))
        return measures
