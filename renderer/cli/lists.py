"""The list command, and what it shares with withdrawals."""

import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.printing import progress_bar
from renderer.cli.reporting import is_terminal
from renderer.cli.running import run_on_records
from renderer.cli.targets import check_not_input, output_target

paper_option = click.option(
    "--paper", type=click.Choice(["a4", "letter"]), default="a4", help="The size of a page. [default: a4]"
)

# Is given a Renderer, the input's records and the earlier file's records, and returns the list to write.
MakeList = Callable[[renderer.Renderer, Iterable[Record], Any], "renderer.BookList | renderer.Withdrawals"]


@click.command("list")
@options.output_options("text", "html", "pdf")
@click.option(
    "--by",
    type=click.Choice(["shelf", "author", "title", "subject", "accession"]),
    default="shelf",
    help="The order of the list. In shelf or accession order, each copy has a line. [default: shelf]",
)
@paper_option
@options.only
@options.earlier
@options.input_options
def list_books(by: Any, paper: Any, only: tuple[str, ...], **given: Any) -> int:
    """Print a shelflist, a book catalogue or a list of new books."""

    def make(marc_renderer: renderer.Renderer, records: Iterable[Record], earlier: Any) -> renderer.BookList:
        return marc_renderer.book_list(records, by=by, paper=paper, only=only, except_=earlier)

    return print_list(make, "--except", **given)


def print_list(
    make: MakeList,
    earlier_option: str,
    earlier: tuple[str, ...],
    output: str | None,
    format: Any,
    jobs: int | None,
    **given: Any,
) -> int:
    """Write the list that `make` returns, and return the command's exit status.

    `earlier` holds the files to compare the input with, which were given with the option `earlier_option`.
    """
    is_pdf = format == "pdf" if format else (output or "").lower().endswith(".pdf")
    if is_pdf and output in (None, "-") and is_terminal(sys.stdout):
        raise click.UsageError("a PDF cannot be shown in a terminal; name a file with -o")
    if "-" in earlier:
        raise click.UsageError(f"{earlier_option} needs a file, and cannot read standard input")
    check_not_input(output, earlier)

    def write(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> None:
        """Make the list of the records, and write it to the output."""
        destination = output_target(output)
        earlier_records = None
        if earlier:
            earlier_records = marc_renderer.read(
                *earlier, format=given["input_format"], encoding=given["encoding"], sheet=given["sheet"]
            )
        # Standard output is silenced because, without Pango, WeasyPrint prints advice there before it fails.
        with progress_bar("PDF", is_pdf, "lines") as progress, redirect_stdout(None):
            listed = make(marc_renderer, records, earlier_records)
            listed.write(destination, format, jobs=jobs, progress=progress)

    return run_on_records(write, output, **given)
