"""The options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

import renderer

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Numbers(click.ParamType):  # type: ignore[type-arg]
    """So many numbers with commas between them."""

    name = "numbers"

    def __init__(self, kind: type[int] | type[float], example: str) -> None:
        self._kind, self._example = kind, example

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[float, ...]:
        try:
            numbers = tuple(map(self._kind, value.split(",")))
        except ValueError:
            numbers = ()
        if len(numbers) != self._example.count(",") + 1:
            self.fail(f"{value!r} is not like {self._example}", param, ctx)
        return numbers


def together(*options: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            function = option(function)
        return function

    return apply


profile = click.option(
    "--profile", metavar="NAME|FILE", help=f"{', '.join(renderer.PROFILES)}, or a TOML file."
)
templates = click.option("--templates", metavar="DIR", help="A folder of templates that override ours.")

reading = together(
    click.argument("files", nargs=-1, metavar="[FILE]..."),
    profile,
    templates,
    click.option(
        "--language",
        default="en",
        metavar="CODE",
        help=f"Of constants and labels: {', '.join(renderer.LANGUAGES)}.",
    ),
    click.option(
        "--related", multiple=True, metavar="FILE", help="Records that links may lead to. Repeatable."
    ),
    click.option(
        "--from",
        "input_format",
        type=click.Choice(["iso2709", "marcxml", "json", "mrk", "aleph", "typed"]),
        help="The input format. [default: told by content]",
    ),
    click.option(
        "--encoding", metavar="NAME", help="The input encoding, such as marc-8. [default: told by content]"
    ),
    click.option("--strict", is_flag=True, help="Exit 1 on a warning too."),
    click.option("--verbose", is_flag=True, help="Show every message, and sum up none."),
)


def writing(*formats: str) -> Decorator:
    return together(
        click.option("-o", "--output", metavar="OUT", help="Where to write. [default: standard output]"),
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
