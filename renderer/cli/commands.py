"""The subcommands. Each hands its options to the public API."""

from collections.abc import Iterable
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.printing import print_on_stock, progress_bar
from renderer.cli.refresh import refresh
from renderer.cli.running import run
from renderer.cli.serve import serve
from renderer.cli.tally import Tally, say
from renderer.cli.targets import check_not_input, check_not_records, opened, standard_input, target
from renderer.options import CARDS, DISPLAY, LABELS, PRINTER, keywords

_CARD_OPTIONS = [*CARDS.values(), *PRINTER.values()]
_LABEL_OPTIONS = [*LABELS.values(), *PRINTER.values()]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # click would sort them

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # click would exit 1, which here means that a record was lost
            return 0


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="marc-renderer")
def command() -> None:
    """Turn MARC records into catalogue cards, labels and OPAC displays.

    No FILE, or -, is standard input. Exit status: 0 if every record rendered; 1 if some did not, or on a
    warning under --strict; 2 for bad usage, or if nothing was readable.
    """


@command.command()
@options.writing("text", "html", "pdf", "json")
@options.shared(_CARD_OPTIONS)
@options.choosing
@options.calibrate
@options.reading
def cards(**given: Any) -> int:
    """Print catalogue cards as text, HTML, PDF or JSON."""
    return print_on_stock("cards", _CARD_OPTIONS, **given)


@command.command()
@options.writing("text", "html", "pdf", "json")
@options.shared(_LABEL_OPTIONS)
@options.choosing
@options.calibrate
@options.reading
def labels(**given: Any) -> int:
    """Print spine, pocket and barcode labels, one for each copy."""
    return print_on_stock("labels", _LABEL_OPTIONS, **given)


@command.command()
@options.writing("html", "text", "json")
@options.shared(DISPLAY.values())
@click.option(
    "--search/--no-search",
    default=None,
    help="Give a folder a search box. [default: if Pagefind is installed]",
)
@options.reading
def display(
    output: str | None, format: str | None, jobs: int | None, search: bool | None, **given: Any
) -> int:
    """Show records as a catalogue does, as HTML, text or JSON.

    HTML is fragments on standard output, one page with -o FILE.html, and a catalogue with -o DIR/.
    """

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> None:
        shown = chosen.display(records, **keywords(DISPLAY.values(), given))
        shown.write(target(output), format, jobs=jobs, search=search)

    return run(write, output, is_tagged=given["view"] == "marc", **given)


@command.command()
@options.writing("text", "json")
@click.option(
    "--severity",
    type=click.Choice(["error", "advice"]),
    default="advice",
    help="The least to report. An error changes or loses what prints or files. [default: advice]",
)
@click.option("--ignore", metavar="KIND", multiple=True, help="Leave out a kind of problem. Repeatable.")
@options.reading
def check(
    output: str | None,
    format: str | None,
    jobs: int | None,
    severity: str,
    ignore: tuple[str, ...],
    **given: Any,
) -> int:
    """Find the cataloguing mistakes that spoil what prints. Exit 1 if any is reported."""

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> int:
        problems = chosen.check(records, severity=severity, ignore=ignore)
        return problems.write(target(output), format, jobs=jobs)

    return run(write, output, **given)


@command.command()
@click.option(
    "--for", "purpose", type=click.Choice(["cards", "display"]), help="[default: the profile's own]"
)
@options.output
@options.reading
def explain(purpose: str | None, output: str | None, **given: Any) -> int:
    """Say why each field and subfield printed, or did not."""

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> None:
        with opened(output) as file:
            if not sum(file.write(chosen.explain(record, purpose=purpose).encode()) for record in records):
                raise renderer.InputError("no bibliographic record could be read")

    return run(write, output, is_tagged=True, **given)


@command.command()
@click.argument("tag", required=False)
@options.output
@options.profile
@options.templates
def rules(tag: str | None, output: str | None, profile: str | None, templates: str | None) -> None:
    """State a profile's rules, or one tag's, in words."""
    check_not_input(output, filter(None, [profile]))
    _write(renderer.Renderer(profile, templates=templates).rules(tag), output)


@command.command()
@options.output
@options.templates
def stylesheet(output: str | None, templates: str | None) -> None:
    """Print the CSS that HTML fragments need."""
    _write(renderer.Renderer(templates=templates).stylesheet(), output)


@command.command()
@options.files
@options.output
@options.profile
@options.input_form
def suggest(output: str | None, **given: Any) -> int:
    """Write a profile that reads these files' copies, local call numbers and columns.

    It is a guess, with a few of your values beside each line. With --profile, it extends that one.
    """

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> None:
        suggestion = chosen.suggest(records)
        suggestion.write(target(output))
        say(suggestion.verdict)

    return run(write, output, related=(), templates=None, language="en", strict=False, verbose=False, **given)


@command.command()
@options.files
@options.source(required=True)
@options.output
@click.option(
    "--format",
    type=click.Choice(["marcxml", "iso2709", "json"]),
    help="[default: by OUT's extension, else marcxml]",
)
@options.profile
@click.option("--cache", metavar="DIR", help="Where to keep replies. [default: your cache folder]")
@click.option("--no-cache", is_flag=True, help="Keep no replies, and use none.")
@options.verbose
def fetch(
    files: tuple[str, ...],
    sources: tuple[str, ...],
    output: str | None,
    format: str | None,
    profile: str | None,
    cache: str | None,
    no_cache: bool,
    verbose: bool,
) -> int:
    """Get MARC records for ISBNs or LCCNs, one a line or in a spreadsheet. Exit 1 if any is not found."""
    files = files or ("-",)
    check_not_input(output, [*files, *sources])
    fetcher = renderer.Fetcher(sources, cache=not no_cache and (cache or True), profile=profile)
    lists = [standard_input() if name == "-" else name for name in files]
    tally = Tally(verbose)
    try:
        with progress_bar("Fetching", True, "books") as progress:
            count = fetcher.write(
                target(output), *lists, format=format, name="<stdin>", report=tally, progress=progress
            )
    except renderer.InputError:
        if not tally.has("error"):
            raise
        count = 0
    finally:
        tally.sum_up()
    say(f"wrote {count:,} record{'s' * (count != 1)}")
    return int(tally.has("error"))


command.add_command(refresh)
command.add_command(serve)


def _write(text: str, output: str | None) -> None:
    check_not_records(output)
    with opened(output) as file:
        file.write(text.encode())
