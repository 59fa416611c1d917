"""The options that several commands share."""

from collections.abc import Callable, Iterable
from typing import Any

import click

import renderer
from renderer.options import Option

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*options: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            function = option(function)
        return function

    return apply


def shared(options: Iterable[Option]) -> Decorator:
    """Offer options that the server and the previews have too. One that is not given is None."""
    return together(*map(_as_click_option, options))


def _as_click_option(option: Option) -> Decorator:
    if option.kind is bool:
        return click.option(f"--{option.name}", is_flag=True, default=None, help=option.help)
    return click.option(
        f"--{option.name}",
        metavar=option.metavar or f"[{'|'.join(option.choices)}]",
        help=option.help,
        callback=lambda _context, _parameter, text: None if text is None else option.parse(text),
    )


files = click.argument("files", nargs=-1, metavar="[FILE]...")
profile = click.option(
    "--profile", metavar="NAME|FILE", help=f"{', '.join(renderer.PROFILES)}, or a TOML file."
)
templates = click.option("--templates", metavar="DIR", help="A folder of templates that override ours.")
output = click.option("-o", "--output", metavar="OUT", help="Where to write. [default: standard output]")
related = click.option(
    "--related", multiple=True, metavar="FILE", help="Records that links may lead to. Repeatable."
)
strict = click.option("--strict", is_flag=True, help="Exit 1 on a warning too.")
verbose = click.option("--verbose", is_flag=True, help="Show every message, and sum up none.")
calibrate = click.option(
    "--calibrate", is_flag=True, help="Write the stock's calibration sheet, and read no records."
)

choosing = together(
    click.option(
        "--only",
        multiple=True,
        metavar="TEXT",
        help="Choose by words of the title or author, or a call number, barcode or 001. Repeatable.",
    ),
    click.option(
        "--except",
        "earlier",
        multiple=True,
        metavar="FILE",
        help="Leave out what is unchanged in an earlier file. Repeatable.",
    ),
)
input_form = together(
    click.option(
        "--from",
        "input_format",
        type=click.Choice(["iso2709", "marcxml", "json", "mrk", "aleph", "typed", "spreadsheet"]),
        help="The input format. [default: told by content]",
    ),
    click.option(
        "--encoding", metavar="NAME", help="The input encoding, such as marc-8. [default: told by content]"
    ),
)
language = click.option(
    "--language",
    default="en",
    metavar="CODE",
    help=f"Of constants and labels: {', '.join(renderer.LANGUAGES)}.",
)
reading = together(files, profile, templates, language, related, input_form, strict, verbose)


def writing(*formats: str) -> Decorator:
    return together(
        output,
        click.option(
            "--format", type=click.Choice(formats), help=f"[default: by OUT's extension, else {formats[0]}]"
        ),
        click.option(
            "--jobs",
            type=click.IntRange(1, 256),
            metavar="N",
            help="Processes. [default: all cores for a large input]",
        ),
    )


def source(required: bool) -> Decorator:
    help = f"An SRU service: {', '.join(renderer.SOURCES)}, or a TOML file. Repeat it to try several in turn."
    return click.option(
        "--source", "sources", multiple=True, required=required, metavar="NAME|FILE", help=help
    )
