"""The fetch command: records for a list of ISBNs or LCCNs."""

import click

import renderer
from renderer.cli import options
from renderer.cli.printing import progress_bar
from renderer.cli.tally import Tally, say
from renderer.cli.targets import check_not_input, standard_input, target


@click.command()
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
