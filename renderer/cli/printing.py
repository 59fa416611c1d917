"""What the cards and labels commands share: PDF, its progress bar, and the calibration sheet."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli.reporting import is_terminal
from renderer.cli.running import run_on_records
from renderer.cli.targets import check_not_input, check_not_records, open_output, output_target
from renderer.options import CalibrationFormat, Option, PrintFormat, keywords


def print_cards_or_labels(
    product: str,
    options: list[Option],
    output: str | None,
    format: PrintFormat | None,
    jobs: int | None,
    calibrate: bool,
    only: tuple[str, ...],
    earlier: tuple[str, ...],
    earlier_profile: str | None,
    references: tuple[str, ...] = (),
    earlier_references: tuple[str, ...] = (),
    **given: Any,
) -> int:
    """Run the `cards` or `labels` command, whichever `product` names, and return the exit status.

    `options` lists the command's printing options, and `given` holds the values of these and of the input
    options. `jobs` is the number of processes, `only` holds the search texts of --only, and `earlier` holds
    the files of --except. With `calibrate`, the calibration sheet is written and no records are read.
    """
    if format:
        is_pdf = format == "pdf"
        is_html = format == "html"
    else:
        file_name = (output or "").lower()
        is_pdf = file_name.endswith(".pdf")
        is_html = file_name.endswith((".html", ".htm"))
    if calibrate and not (is_pdf or is_html):
        raise click.UsageError(
            "the calibration sheet is a PDF or a page; name a .pdf file with -o, or a .html one"
        )
    if is_pdf and output in (None, "-") and is_terminal(sys.stdout):
        raise click.UsageError("a PDF cannot be shown in a terminal; name a file with -o")
    if format == "png" and output in (None, "-") and is_terminal(sys.stdout):
        raise click.UsageError("a PNG cannot be shown in a terminal; name a file with -o")
    if calibrate:
        check_not_records(output)
        _write_calibration_sheet(product == "labels", output, "pdf" if is_pdf else "html", given)
        return 0
    if "-" in earlier:
        raise click.UsageError("--except needs a file, and cannot read standard input")
    if earlier_profile and not earlier:
        raise click.UsageError(
            "--except-profile needs --except; if only the profile has changed, name the same file again"
        )
    if earlier_references and not (earlier and references):
        raise click.UsageError("--except-references needs both --except and --references")
    check_not_input(output, [*earlier, *references, *earlier_references])
    arguments = keywords(options, given)
    if earlier_references:
        arguments["except_references"] = earlier_references
    if references:
        arguments["references"] = references
        arguments.setdefault("set", "main,reference")  # Naming a file of references implies printing them.

    def write(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> None:
        """Render the chosen records' cards or labels, and write them to the output."""
        destination = output_target(output)
        earlier_records = None
        if earlier:
            earlier_records = marc_renderer.read(
                *earlier, format=given["input_format"], encoding=given["encoding"], sheet=given["sheet"]
            )
        render = marc_renderer.labels if product == "labels" else marc_renderer.cards
        # Standard output is silenced because, without Pango, WeasyPrint prints advice there before it fails.
        with progress_bar("PDF", is_pdf, product) as progress, redirect_stdout(None):
            rendered = render(
                records, only=only, except_=earlier_records, except_profile=earlier_profile, **arguments
            )
            rendered.write(destination, format, jobs=jobs, progress=progress)

    return run_on_records(write, output, **given)


def _write_calibration_sheet(
    labels: bool, output: str | None, format: CalibrationFormat, given: dict[str, Any]
) -> None:
    """Write the sheet from which the user reads the printer's offset, for --calibrate."""
    marc_renderer = renderer.Renderer(templates=given["templates"], language=given["language"])
    shipped_stocks = renderer.LABEL_STOCKS if labels else renderer.STOCKS
    stock = given["stock"] or shipped_stocks[0]
    with redirect_stdout(None):
        sheet = marc_renderer.calibration_sheet(
            stock=stock, offset=given["offset"] or (0, 0), labels=labels, format=format
        )
    with open_output(output) as file:
        file.write(sheet)


@contextmanager
def progress_bar(label: str, wanted: bool, unit: str) -> Iterator[Callable[[int, int], object] | None]:
    """Show a progress bar, and yield the function `advance(done, total)` that moves it.

    Yield None if the bar is not `wanted`, or if standard error is not a terminal.
    """
    if not (wanted and is_terminal(sys.stderr)):
        yield None
        return
    from tqdm import tqdm

    class ProgressBar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # tqdm's monitor thread would make it unsafe to fork the workers.

    with ProgressBar(desc=label, unit=f" {unit}", leave=False) as bar:

        def advance(done: int, total: int) -> None:
            """Move the bar to show that `done` of the `total` items are finished."""
            bar.total = total
            bar.update(done - bar.n)

        yield advance
