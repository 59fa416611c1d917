"""Show that reading takes linear time and flat memory in every format.

    python benchmarks/reading.py records.mrc [--small 10000] [--large 100000]

The records are repeated up to each count, written in each format, and read in a fresh process. Ten times the
records should take about ten times as long, in the same memory.
"""

import argparse
import gzip
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

import pymarc

from renderer.reading import frames, parse


def _lines(record: pymarc.Record, control: str, data: str, subfield: str) -> list[str]:
    return [
        control.format(field.tag, field.data)
        if field.control_field
        else data.format(field.tag, field.indicator1 + field.indicator2)
        + "".join(subfield.format(*pair) for pair in field.subfields)
        for field in record.fields
    ]


def _mrk(record: pymarc.Record, _: int) -> bytes:
    text = "\n".join([f"=LDR  {record.leader}", *_lines(record, "={}  {}", "={}  {}", "\x1f{}{}")])
    return text.replace("$", "{dollar}").replace("\x1f", "$").encode() + b"\n\n"


def _aleph(record: pymarc.Record, number: int) -> bytes:
    lines = [f"LDR   L {record.leader}", *_lines(record, "{}   L {}", "{}{} L ", "$${}{}")]
    return "".join(f"{number:09} {line}\n" for line in lines).encode()


def _typed(record: pymarc.Record, _: int) -> bytes:
    return "\n".join([str(record.leader), *_lines(record, "{} {}", "{} {}", " ‡{} {}")]).encode() + b"\n\n"


# For each format: what comes before the records, one record, and what comes after.
WRITERS: dict[str, tuple[bytes, Callable[[pymarc.Record, int], bytes], bytes]] = {
    "iso2709": (b"", lambda record, _: record.as_marc(), b""),
    "iso2709.gz": (b"", lambda record, _: gzip.compress(record.as_marc(), 1), b""),
    "marcxml": (b"<collection>", lambda record, _: pymarc.record_to_xml(record) + b"\n", b"</collection>"),
    "json": (b"", lambda record, _: record.as_json().encode() + b"\n", b""),
    "mrk": (b"", _mrk, b""),
    "aleph": (b"", _aleph, b""),
    "typed": (b"", _typed, b""),
}


def read(path: Path) -> None:
    """Read one file, and print the records read, processor seconds and peak megabytes."""
    start = time.process_time()
    with path.open("rb") as stream:
        count = sum(parse(frame)[0] is not None for frame in frames(stream, path.name))
    print(json.dumps([count, time.process_time() - start, _peak_megabytes()]))


def _peak_megabytes() -> float:
    # On Linux, ru_maxrss starts at the size of the parent process.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def measure(start: bytes, records: list[bytes], end: bytes, count: int) -> tuple[float, float]:
    """Return the seconds and megabytes that it takes to read `count` records."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records")
        with path.open("wb") as stream:
            stream.writelines([start, *islice(cycle(records), count), end])
        command = [sys.executable, __file__, str(path), "--read"]
        found, seconds, megabytes = json.loads(subprocess.check_output(command))
    if found != count:
        sys.exit(f"{count} records were written, but {found} were read")
    return seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file", type=Path, help="two or more MARC records, in any format")
    parser.add_argument("--small", type=int, default=10_000)
    parser.add_argument("--large", type=int, default=100_000)
    parser.add_argument("--read", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.read:
        read(options.file)
        return
    with options.file.open("rb") as stream:
        parsed = (parse(frame)[0] for frame in frames(stream, options.file.name))
        records = list(islice(filter(None, parsed), options.small))
    small, large = f"{options.small:,}", f"{options.large:,}"
    print(f"| Format | s, {small} | s, {large} | Time ratio | MB, {small} | MB, {large} | Memory ratio |")
    print("|---|" + "--:|" * 6)
    for name, (start, write, end) in WRITERS.items():
        written = [write(record, number) for number, record in enumerate(records)]
        (time1, peak1), (time2, peak2) = (
            measure(start, written, end, count) for count in (options.small, options.large)
        )
        times = f"{time1:.2f} | {time2:.2f} | {time2 / time1:.1f}"
        print(f"| {name} | {times} | {peak1:.0f} | {peak2:.0f} | {peak2 / peak1:.2f} |", flush=True)


if __name__ == "__main__":
    main()
