"""The files that are timed: a sample of records in any format and size, and families of serials."""

import gzip
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

import pymarc

import renderer


def _field_lines(record: pymarc.Record, control: str, data: str, subfield: str) -> list[str]:
    """Return a line for each field, using format strings for a control field, a data field and a subfield."""
    lines = []
    for field in record.fields:
        if field.control_field:
            lines.append(control.format(field.tag, field.data))
        else:
            start = data.format(field.tag, field.indicator1 + field.indicator2)
            lines.append(start + "".join(subfield.format(*pair) for pair in field.subfields))
    return lines


def _as_mrk(record: pymarc.Record, _: int) -> bytes:
    """Write a record as MarcEdit text."""
    text = "\n".join([f"=LDR  {record.leader}", *_field_lines(record, "={}  {}", "={}  {}", "\x1f{}{}")])
    return text.replace("$", "{dollar}").replace("\x1f", "$").encode() + b"\n\n"


def _as_aleph(record: pymarc.Record, number: int) -> bytes:
    """Write a record as Aleph sequential, with `number` as its system number."""
    lines = [f"LDR   L {record.leader}", *_field_lines(record, "{}   L {}", "{}{} L ", "$${}{}")]
    return "".join(f"{number:09} {line}\n" for line in lines).encode()


def _as_typed(record: pymarc.Record, _: int) -> bytes:
    """Write a record as a cataloguer would type or paste it."""
    return (
        "\n".join([str(record.leader), *_field_lines(record, "{} {}", "{} {}", " ‡{} {}")]).encode() + b"\n\n"
    )


# For each format: what comes before the records, one record, and what comes after.
WRITERS: dict[str, tuple[bytes, Callable[[pymarc.Record, int], bytes], bytes]] = {
    "iso2709": (b"", lambda record, _: record.as_marc(), b""),
    "iso2709.gz": (b"", lambda record, _: gzip.compress(record.as_marc(), 1), b""),
    "marcxml": (b"<collection>", lambda record, _: pymarc.record_to_xml(record) + b"\n", b"</collection>"),
    "json": (b"", lambda record, _: record.as_json().encode() + b"\n", b""),
    "mrk": (b"", _as_mrk, b""),
    "aleph": (b"", _as_aleph, b""),
    "typed": (b"", _as_typed, b""),
}


class Inputs:
    """Writes the benchmarks' input files into a folder, from one source file of records."""

    def __init__(self, source: Path, folder: Path) -> None:
        self._folder = folder
        self._records = list(renderer.read(source, report=lambda message: None))
        for record in self._records:
            record.force_utf8 = True

    def file(self, count: int, sample: int | None = None, format: str = "iso2709") -> Path:
        """Return a file of `count` records: a `sample` taken evenly from the source, and repeated."""
        path = self._folder / f"{count}-{sample}.{format}"
        if not path.exists():
            start, write, end = WRITERS[format]
            size = sample or count
            available = len(self._records)
            span = max(available, size)  # A sample larger than the file goes round it again.
            chosen = (self._records[n * span // size % available] for n in range(size))
            written = [write(record, number) for number, record in enumerate(chosen)]
            with path.open("wb") as file:
                file.writelines([start, *islice(cycle(written), count), end])
        return path

    def chain(self, size: int) -> Path:
        """Return a file of `size` serials, each of which continues the one before."""
        return self._write_serials(
            {n: [("780 00", n - 1), ("785 00", n + 1)] for n in range(2, size + 2)}, "chain"
        )

    def star(self, size: int) -> Path:
        """Return a file of `size` serials, one of which absorbed all the others."""
        absorbed = range(2, size + 1)
        links = {1: [("780 05", n) for n in absorbed]} | {n: [("785 04", 1)] for n in absorbed}
        return self._write_serials(links, "star")

    def _write_serials(self, serials: dict[int, list[tuple[str, int]]], shape: str) -> Path:
        """Write a file of serials. Each has a number, and links such as ("780 00", another's number)."""
        lines = []
        for number, links in serials.items():
            lines += [f"035 ## $a(OCoLC){number}", f"245 00 $aTitle {number}"]
            lines += [*(f"{link} $tTitle {other}$w(OCoLC){other}" for link, other in links), ""]
        path = self._folder / f"{shape}-{len(serials)}.txt"
        path.write_text("\n".join(lines))
        return path
