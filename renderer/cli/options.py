"""Click decorators for the options that several subcommands share."""

from collections.abc import Callable, Iterable
from typing import Any

import click

import renderer
from renderer.options import Option

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def combine(*options: Decorator) -> Decorator:
    """Return one decorator that adds all these options to a command, in this order."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        """Decorate the command, last option first, as a stack of decorators would."""
        for option in reversed(options):
            function = option(function)
        return function

    return apply


def from_table(options: Iterable[Option]) -> Decorator:
    """Return a decorator that adds options from the tables of `renderer.options` to a command.

    The server and the previews use the same tables. An option that the user does not give is None.
    """
    return combine(*map(_as_click_option, options))


def _as_click_option(option: Option) -> Decorator:
    """Turn an option from `renderer.options` into a Click flag, or a Click option that parses its value."""
    if option.kind is bool:
        return click.option(f"--{option.name}", is_flag=True, default=None, help=option.help)

    def parse(_context: click.Context, _parameter: click.Parameter, text: str | None) -> Any:
        """Parse the option's text for Click, or return None if the user did not give the option."""
        return None if text is None else option.parse(text)

    return click.option(
        f"--{option.name}",
        metavar=option.metavar or f"[{'|'.join(option.choices)}]",
        help=option.help,
        callback=parse,
    )


files = click.argument("files", nargs=-1, metavar="[FILE]...")
profile = click.option(
    "--profile",
    metavar="NAME|FILE",
    help=f"The printing rules: {', '.join(renderer.PROFILES)}, or a TOML file of your own.",
)
templates = click.option("--templates", metavar="DIR", help="A folder of your own templates.")
output = click.option("-o", "--output", metavar="OUT", help="The file to write. [default: standard output]")
related = click.option(
    "--related",
    multiple=True,
    metavar="FILE",
    help="More records to consult: holdings, or the titles that fields such as 773 and 780 link to. "
    "Repeatable.",
)
references = click.option(
    "--references",
    multiple=True,
    metavar="FILE",
    help="A file of see and see-also references, as authority records or a spreadsheet. Repeatable.",
)
strict = click.option("--strict", is_flag=True, help="Exit with status 1 if there is a warning.")
verbose = click.option("--verbose", is_flag=True, help="Show every message, even the repeated ones.")
calibrate = click.option(
    "--calibrate", is_flag=True, help="Write a test sheet for lining up the printer. No records are read."
)

only = click.option(
    "--only",
    multiple=True,
    metavar="TEXT",
    help="Include only the books that match TEXT. TEXT can be words from a title or an author's name, a call "
    "number, a barcode or a 001. It can also be subject:WORDS or location:WORDS. Repeatable.",
)
earlier = click.option(
    "--except",
    "earlier",
    multiple=True,
    metavar="FILE",
    help="An earlier file of your books. Whatever you printed from that file is left out. Repeatable.",
)
earlier_profile = click.option(
    "--except-profile",
    "earlier_profile",
    metavar="NAME|FILE",
    help="Your old profile, if your rules have changed since you printed the --except file.",
)
selection_options = combine(only, earlier, earlier_profile)
sheet = click.option(
    "--sheet",
    metavar="NAME|all",
    help="Which sheet of a workbook to read, or all for every sheet. [default: the first sheet of books]",
)
input_format_options = combine(
    click.option(
        "--from",
        "input_format",
        type=click.Choice(["iso2709", "marcxml", "json", "mrk", "aleph", "typed", "spreadsheet"]),
        help="The input format. [default: detected from the content]",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The input encoding, such as marc-8. [default: detected from the content]",
    ),
    sheet,
)
language = click.option(
    "--language",
    default="en",
    metavar="CODE",
    help=f"The language of the words that marc-render supplies: {', '.join(renderer.LANGUAGES)}.",
)
input_options = combine(files, profile, templates, language, related, input_format_options, strict, verbose)


def output_options(*formats: str) -> Decorator:
    """Return a decorator that adds -o, --format and --jobs. The first of the `formats` is the default."""
    return combine(
        output,
        click.option(
            "--format",
            type=click.Choice(formats),
            help=f"The format to write. [default: the extension of the -o file, or else {formats[0]}]",
        ),
        click.option(
            "--jobs",
            type=click.IntRange(1, 256),
            metavar="N",
            help="How many processes to use. [default: all cores for a large input]",
        ),
    )


def source(required: bool) -> Decorator:
    """Return a decorator that adds --source, which names the SRU services to search."""
    help = (
        f"The catalogue in which to look up books: {', '.join(renderer.SOURCES)}, or a TOML file that "
        "describes an SRU service. Repeat the option to try several catalogues in turn."
    )
    return click.option(
        "--source", "sources", multiple=True, required=required, metavar="NAME|FILE", help=help
    )
