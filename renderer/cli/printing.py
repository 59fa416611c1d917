"""What the cards and labels commands share: PDF, its progress bar, and the calibration sheet."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli.running import run
from renderer.cli.tally import is_terminal
from renderer.cli.targets import check_not_input, check_not_records, opened, target
from renderer.options import Option, keywords


def print_on_stock(
    product: str,
    options: list[Option],
    output: str | None,
    format: str | None,
    jobs: int | None,
    calibrate: bool,
    only: tuple[str, ...],
    earlier: tuple[str, ...],
    **given: Any,
) -> int:
    """`product` is the Renderer's method: "cards" or "labels"."""
    is_pdf = format == "pdf" if format else (output or "").lower().endswith(".pdf")
    is_html = format == "html" if format else (output or "").lower().endswith((".html", ".htm"))
    if calibrate and not (is_pdf or is_html):
        raise click.UsageError(
            "the calibration sheet is a PDF or a page; name a .pdf file with -o, or a .html one"
        )
    if is_pdf and output in (None, "-") and is_terminal(sys.stdout):
        raise click.UsageError("a PDF cannot be shown in a terminal; name a file with -o")
    if calibrate:
        check_not_records(output)
        _calibrate(product == "labels", output, "pdf" if is_pdf else "html", given)
        return 0
    if "-" in earlier:
        raise click.UsageError("--except needs a file, and cannot read standard input")
    check_not_input(output, earlier)

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> None:
        where = target(output)
        form = {"format": given["input_format"], "encoding": given["encoding"]}
        chosen_by = {"only": only, "except_": chosen.read(*earlier, **form) if earlier else None}
        # Without Pango, WeasyPrint prints advice of its own before it fails.
        with progress_bar("PDF", is_pdf, product) as progress, redirect_stdout(None):
            made = getattr(chosen, product)(records, **chosen_by, **keywords(options, given))
            made.write(where, format, jobs=jobs, progress=progress)

    return run(write, output, **given)


def _calibrate(labels: bool, output: str | None, format: str, given: dict[str, Any]) -> None:
    maker = renderer.Renderer(templates=given["templates"], language=given["language"])
    stock = given["stock"] or (renderer.LABEL_STOCKS if labels else renderer.STOCKS)[0]
    with redirect_stdout(None):
        sheet = maker.calibration_sheet(
            stock=stock, offset=given["offset"] or (0, 0), labels=labels, format=format
        )
    with opened(output) as file:
        file.write(sheet)


@contextmanager
def progress_bar(what: str, wanted: bool, unit: str) -> Iterator[Callable[[int, int], object] | None]:
    if not (wanted and is_terminal(sys.stderr)):
        yield None
        return
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # its thread would rule out forking the workers

    with Bar(desc=what, unit=f" {unit}", leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance
