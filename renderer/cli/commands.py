"""Define the subcommands of marc-render. Each one passes its options to the public API."""

from collections.abc import Iterable
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.lists import list_books
from renderer.cli.printing import print_cards_or_labels, progress_bar
from renderer.cli.refresh import refresh
from renderer.cli.reporting import MessageLog, print_message
from renderer.cli.running import run_on_records
from renderer.cli.serve import serve
from renderer.cli.targets import (
    check_not_input,
    check_not_records,
    open_output,
    output_target,
    standard_input,
)
from renderer.cli.withdrawals import withdrawals
from renderer.files import refuse_other_format
from renderer.options import (
    CARDS,
    DISPLAY,
    LABELS,
    PRINTER,
    DisplayFormat,
    MarcFormat,
    ProblemFormat,
    Purpose,
    Severity,
    keywords,
)

_CARD_OPTIONS = [*CARDS.values(), *PRINTER.values()]
_LABEL_OPTIONS = [*LABELS.values(), *PRINTER.values()]


class _CommandGroup(click.Group):
    """The marc-render command, which holds the subcommands."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the subcommands' names in the order of their definition, for --help."""
        return list(self.commands)  # Click would sort them by name.

    def invoke(self, ctx: click.Context) -> Any:
        """Run the subcommand. It counts as a success if a reader such as `head` closes the pipe early."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # Click would exit with 1, which would mean that a record failed.
            return 0


@click.group(
    cls=_CommandGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="marc-renderer")
def command() -> None:
    """Turn MARC records into catalogue cards, labels and OPAC displays.

    A command reads standard input if you give no FILE, or if FILE is a hyphen (-).

    The exit status is 0 if every record was rendered, and 1 if some records failed. It is 2 if the command
    could not start, as when an option is wrong or a file is unreadable.
    """


@command.command()
@options.output_options("text", "html", "pdf", "json", "png")
@options.from_table(_CARD_OPTIONS)
@options.selection_options
@options.references
@click.option(
    "--except-references",
    "earlier_references",
    multiple=True,
    metavar="FILE",
    help="Your old references, if they have changed since you printed the --except file. Repeatable.",
)
@options.calibrate
@options.input_options
def cards(**given: Any) -> int:
    """Print catalogue cards as text, HTML, PDF, JSON or PNG."""
    return print_cards_or_labels("cards", _CARD_OPTIONS, **given)


@command.command()
@options.output_options("text", "html", "pdf", "json")
@options.from_table(_LABEL_OPTIONS)
@options.selection_options
@options.calibrate
@options.input_options
def labels(**given: Any) -> int:
    """Print spine, pocket and barcode labels, one for each copy."""
    return print_cards_or_labels("labels", _LABEL_OPTIONS, **given)


@command.command()
@options.output_options("html", "text", "json")
@options.from_table(DISPLAY.values())
@click.option(
    "--search/--no-search",
    default=None,
    help="Give a website a search box. [default: yes, if Pagefind is installed]",
)
@options.references
@options.input_options
def display(
    output: str | None,
    format: DisplayFormat | None,
    jobs: int | None,
    search: bool | None,
    references: tuple[str, ...],
    **given: Any,
) -> int:
    """Show records as a catalogue does, as HTML, text or JSON.

    With -o FILE.html, you get one whole page. With -o DIR/, you get a static website. Without -o, you get a
    fragment of HTML for each record, to put in your own page.
    """
    check_not_input(output, references)

    def write_displays(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> None:
        """Render the records' displays, and write them to the output."""
        displays = marc_renderer.display(records, **keywords(DISPLAY.values(), given))
        displays.write(output_target(output), format, jobs=jobs, search=search, references=references or None)

    return run_on_records(write_displays, output, looks_like_records=given["view"] == "marc", **given)


@command.command()
@options.output_options("text", "json")
@click.option(
    "--severity",
    type=click.Choice(["error", "advice"]),
    default="advice",
    help="With error, report only errors. With advice, report errors and advice. [default: advice]",
)
@click.option(
    "--ignore", metavar="KIND", multiple=True, help="Do not report this kind of problem. Repeatable."
)
@options.input_options
def check(
    output: str | None,
    format: ProblemFormat | None,
    jobs: int | None,
    severity: Severity,
    ignore: tuple[str, ...],
    **given: Any,
) -> int:
    """Find cataloguing errors that spoil a card or display.

    The exit status is 1 if any problem is reported.
    """

    def write_problems(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> int:
        """Write the cataloguing mistakes in the records, and return how many there were."""
        problems = marc_renderer.check(records, severity=severity, ignore=ignore)
        return problems.write(output_target(output), format, jobs=jobs)

    return run_on_records(write_problems, output, **given)


@command.command()
@click.option(
    "--for",
    "purpose",
    type=click.Choice(["cards", "display"]),
    help="Whether to explain the cards or the display. [default: set by the profile]",
)
@options.output
@options.input_options
def explain(purpose: Purpose | None, output: str | None, **given: Any) -> int:
    """Say why each field and subfield printed, or did not."""

    def write_explanations(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> None:
        """Write each record's explanation, and raise InputError if there was nothing to explain."""
        refuse_other_format(output or "", ["text"])
        with open_output(output) as file:
            bytes_written = 0
            for record in records:
                bytes_written += file.write(marc_renderer.explain(record, purpose=purpose).encode())
            if not bytes_written:
                raise renderer.InputError("no bibliographic record could be read")

    return run_on_records(write_explanations, output, looks_like_records=True, **given)


@command.command()
@click.argument("tag", required=False)
@options.output
@options.profile
@options.templates
def rules(tag: str | None, output: str | None, profile: str | None, templates: str | None) -> None:
    """Describe a profile's printing rules in words.

    Give a TAG, such as 773, to see only the rules for that field.
    """
    check_not_input(output, filter(None, [profile]))
    _write_text(renderer.Renderer(profile, templates=templates).rules(tag), output)


@command.command()
@options.output
@options.templates
def stylesheet(output: str | None, templates: str | None) -> None:
    """Print the CSS for displays and cards in your own pages."""
    _write_text(renderer.Renderer(templates=templates).stylesheet(), output)


@command.command()
@options.files
@options.output
@options.profile
@options.input_format_options
def suggest(output: str | None, **given: Any) -> int:
    """Suggest a profile for your item fields or spreadsheet.

    The command guesses what your item fields, local call numbers and spreadsheet headings mean. Check each
    guess against the sample values beside it. To build on a profile that you already use, give --profile.
    """

    def write_profile(marc_renderer: renderer.Renderer, records: Iterable[Record]) -> None:
        """Write the suggested profile to the output, and its verdict on standard error."""
        suggestion = marc_renderer.suggest(records)
        suggestion.write(output_target(output))
        print_message(suggestion.verdict)

    return run_on_records(
        write_profile, output, related=(), templates=None, language="en", strict=False, verbose=False, **given
    )


@command.command()
@options.files
@options.source(required=True)
@options.sheet
@options.output
@click.option(
    "--format",
    type=click.Choice(["marcxml", "iso2709", "json"]),
    help="The format to write. [default: the extension of the -o file, or else marcxml]",
)
@options.profile
@click.option(
    "--cache",
    metavar="DIR",
    help="The folder for the catalogues' saved replies. [default: your cache folder]",
)
@click.option("--no-cache", is_flag=True, help="Look up every number afresh, and save no replies.")
@options.verbose
def fetch(
    files: tuple[str, ...],
    sources: tuple[str, ...],
    output: str | None,
    format: MarcFormat | None,
    profile: str | None,
    cache: str | None,
    no_cache: bool,
    sheet: str | None,
    verbose: bool,
) -> int:
    """Get MARC records for a list of ISBNs or LCCNs.

    FILE has a number on each line, or is a spreadsheet. The exit status is 1 if any number is not found.
    """
    files = files or ("-",)
    check_not_input(output, [*files, *sources])
    cache_setting: str | bool = cache or True  # True means the user's usual cache folder.
    if no_cache:
        cache_setting = False
    fetcher = renderer.Fetcher(sources, cache=cache_setting, profile=profile)
    number_lists = [standard_input() if name == "-" else name for name in files]
    log = MessageLog(verbose)
    try:
        with progress_bar("Fetching", True, "books") as progress:
            count = fetcher.write(
                output_target(output),
                *number_lists,
                sheet=sheet,
                format=format,
                name="<stdin>",
                report=log,
                progress=progress,
            )
    except renderer.InputError:
        if not log.has("error"):
            raise
        count = 0
    finally:
        log.print_summary()
    noun = "record" if count == 1 else "records"
    print_message(f"wrote {count:,} {noun}")
    return 1 if log.has("error") else 0


command.add_command(list_books)
command.add_command(withdrawals)
command.add_command(refresh)
command.add_command(serve)


def _write_text(text: str, output: str | None) -> None:
    """Write text to the -o file or to standard output, but never over a file of records."""
    check_not_records(output)
    refuse_other_format(output or "", ["text"])
    with open_output(output) as file:
        file.write(text.encode())
