"""The suggest command: a profile that reads a library's own files."""

from collections.abc import Iterable
from typing import Any

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.running import run
from renderer.cli.tally import say
from renderer.cli.targets import target


@click.command()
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
