"""From the options that the commands share to a Renderer, its records and an exit status."""

import shutil
import tempfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from pymarc import Record

import renderer
from renderer.cli.tally import Tally
from renderer.cli.targets import check_not_input, check_not_records, standard_input

_STDIN = "<stdin>"


def run(
    write: Callable[[renderer.Renderer, Iterable[Record]], int | None],
    output: str | None,
    *,
    files: tuple[str, ...],
    related: tuple[str, ...],
    profile: str | None,
    templates: str | None,
    language: str,
    input_format: str | None,
    encoding: str | None,
    strict: bool,
    verbose: bool,
    stock: str | None = None,
    is_tagged: bool = False,
    **_: Any,
) -> int:
    """Give `write` a Renderer and the records, and return the exit status. It may return a count of problems.

    Output that `is_tagged` reads as records itself, and may replace an earlier run's.
    """
    files = files or ("-",)
    check_not_input(output, [*files, *related, *filter(None, [profile, stock])])
    if not (is_tagged and str(output).lower().endswith(".txt")):
        check_not_records(output)
    tally = Tally(verbose)

    def about_related(message: renderer.Message) -> None:
        if message.kind == "unreadable-file":
            raise renderer.InputError(f"--related: {message}")
        if message.severity == "error" and _as_given(message.place.source) not in files:
            tally(message._replace(severity="warning"))  # a link may be lost, but no record is

    with ExitStack() as stack:
        stack.callback(tally.sum_up)
        stdin = _kept(stack) if "-" in related and "-" in files else None  # it must be read twice

        def read(names: tuple[str, ...], report: Callable[[renderer.Message], None]) -> Iterable[Record]:
            sources = [
                name if name != "-" else stack.enter_context(stdin.open("rb")) if stdin else standard_input()
                for name in names
            ]
            format, named = (input_format, encoding) if set(names) <= set(files) else (None, None)
            return chosen.read(*sources, name=_STDIN, report=report, format=format, encoding=named)

        def about_input(message: renderer.Message) -> None:
            # The holdings in a file that is also related join their records wherever they stand.
            if not (message.kind == "holdings" and _as_given(message.place.source) in related):
                tally(message)

        chosen = renderer.Renderer(profile, templates=templates, language=language)
        records = read(files, about_input)
        if related:
            chosen = chosen.with_related(read(related, about_related))
        try:
            problems = write(chosen, records)
        except renderer.InputError:
            if tally.has("error"):  # which has said why
                return 2
            raise
    return int(bool(problems) or tally.has("error") or (strict and tally.has("warning")))


def _as_given(source: str) -> str:
    return "-" if source == _STDIN else source


def _kept(stack: ExitStack) -> Path:
    path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="marc-render-")), "stdin")
    with path.open("wb") as file:
        shutil.copyfileobj(standard_input(), file)
    return path
