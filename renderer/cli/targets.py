"""Where a command may write."""

import os
import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

import click

import renderer
from renderer.cli.tally import Tally
from renderer.files import Keeper, output_file
from renderer.overwriting import holds_records, why_keep


def target(output: str | None) -> str | BinaryIO:
    if output is not None and output != "-":
        return output
    if not sys.stdout:
        raise click.UsageError("standard output is closed; name a file with -o")
    return sys.stdout.buffer


def opened(output: str | None) -> AbstractContextManager[BinaryIO]:
    """For what the API returns and does not write itself."""
    return output_file(target(output), Keeper(partial(why_keep, renderer.read), Tally(verbose=True)))


def standard_input() -> BinaryIO:
    if not sys.stdin:
        raise click.UsageError("standard input is closed; name a file")
    return sys.stdin.buffer


def check_not_input(output: str | None, inputs: Iterable[str]) -> None:
    for name in inputs if _is_file(output) else ():
        with suppress(OSError, ValueError):
            read = os.fstat(standard_input().fileno()) if name == "-" else Path(name).stat()
            if os.path.samestat(read, Path(str(output)).stat()):
                raise click.UsageError(f"{output} is also an input, and would be overwritten")


def check_not_records(output: str | None) -> None:
    """`-o *.mrc` makes the first of the files the output."""
    if _is_file(output) and holds_records(renderer.read, Path(str(output))):
        raise click.UsageError(
            f"{output} holds records, and would be overwritten; name another file, or delete it"
        )


def _is_file(output: str | None) -> bool:
    return output not in (None, "-") and os.path.isfile(str(output))  # noqa: PTH113 (it takes any name)
