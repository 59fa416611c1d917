"""Open the command's output and standard input, and refuse an output that would overwrite the user's data."""

import os
import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

import click

import renderer
from renderer.cli.reporting import MessageLog
from renderer.files import BackupPolicy, output_file
from renderer.overwriting import backup_reason, holds_records


def output_target(output: str | None) -> str | BinaryIO:
    """Return the path given with -o, or standard output's binary stream if there is none or it is "-"."""
    if output is not None and output != "-":
        return output
    if not sys.stdout:
        raise click.UsageError("standard output is closed; name a file with -o")
    return sys.stdout.buffer


def open_output(output: str | None) -> AbstractContextManager[BinaryIO]:
    """Open the -o file, or standard output, for writing bytes.

    An existing file is backed up before it is replaced if `backup_reason` says so, as it does for a PDF that
    marc-render did not write.
    """
    return output_file(
        output_target(output), BackupPolicy(partial(backup_reason, renderer.read), MessageLog(verbose=True))
    )


def standard_input() -> BinaryIO:
    """Return standard input's binary stream, or raise a usage error if it is closed."""
    if not sys.stdin:
        raise click.UsageError("standard input is closed; name a file")
    return sys.stdin.buffer


def check_not_input(output: str | None, inputs: Iterable[str]) -> None:
    """Raise a usage error if the output is the same file as one of the inputs, under any name."""
    if not _is_existing_file(output):
        return
    for name in inputs:
        with suppress(OSError, ValueError):
            input_stat = os.fstat(standard_input().fileno()) if name == "-" else Path(name).stat()
            if os.path.samestat(input_stat, Path(str(output)).stat()):
                raise click.UsageError(f"{output} is also an input, and would be overwritten")


def check_not_records(output: str | None) -> None:
    """Raise a usage error if the output is an existing file of records.

    That happens when the output's name is forgotten: `-o *.mrc` makes the first input the output.
    """
    if _is_existing_file(output) and holds_records(renderer.read, Path(str(output))):
        raise click.UsageError(
            f"{output} holds records, and would be overwritten; name another file, or delete it"
        )


def _is_existing_file(output: str | None) -> bool:
    """Does the value of -o name a file that already exists? None and "-" mean standard output."""
    return output not in (None, "-") and os.path.isfile(str(output))  # noqa: PTH113 (Path may raise)
