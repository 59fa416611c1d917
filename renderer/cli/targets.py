"""Where a command may write."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import click

import renderer


def target(output: str | None) -> str | BinaryIO:
    if output is not None and output != "-":
        return output
    if not sys.stdout:
        raise click.UsageError("standard output is closed; name a file with -o")
    return sys.stdout.buffer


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
    if _is_file(output) and _holds_records(str(output)):
        raise click.UsageError(
            f"{output} holds records, and would be overwritten; name another file, or delete it"
        )


def _is_file(output: str | None) -> bool:
    return output not in (None, "-") and os.path.isfile(str(output))  # noqa: PTH113 (it takes any name)


def _holds_records(name: str) -> bool:
    """A line of our own text may look like a field, so it takes a title or a leader to make a record."""

    def report(message: renderer.Message) -> None:
        if message.kind in ("authority", "holdings", "unimarc", "danmarc", "truncated", "directory"):
            raise _Found

    try:
        record = next(iter(renderer.read(name, report=report, max_bytes=2**30)), None)
    except _Found:
        return True
    except renderer.InputError:
        return False
    return record is not None and bool(record.get("245") or not getattr(record, "leader_assumed", False))


class _Found(Exception):
    pass
