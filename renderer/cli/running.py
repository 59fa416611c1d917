"""Run a subcommand that reads records: make its Renderer, open its input, and decide its exit status."""

import shutil
import tempfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

from pymarc import Record

import renderer
from renderer.cli.reporting import MessageLog
from renderer.cli.targets import check_not_input, check_not_records, standard_input
from renderer.options import InputFormat

_STDIN = "<stdin>"


def run_on_records(
    write: Callable[[renderer.Renderer, Iterable[Record]], int | None],
    output: str | None,
    *,
    files: tuple[str, ...],
    related: tuple[str, ...],
    profile: str | None,
    templates: str | None,
    language: str,
    input_format: InputFormat | None,
    encoding: str | None,
    strict: bool,
    verbose: bool,
    sheet: str | None = None,
    stock: str | None = None,
    looks_like_records: bool = False,
    **_: Any,
) -> int:
    """Call `write` with a Renderer and the input's records, and return the command's exit status.

    The status is 2 if the input could not be read. It is 1 after any other error, after a warning under
    `strict`, or if `write` returns a count of problems above 0. The keywords are the command's options.

    The output may not overwrite an input, the profile, the `stock` file or any file of records. There is one
    exception. `looks_like_records` says that the output could be mistaken for keyed-in MARC, as the MARC view
    can. Such output may overwrite a .txt file of records, because an earlier run probably wrote that file.
    """
    files = files or ("-",)
    check_not_input(output, [*files, *related, *filter(None, [profile, stock])])
    if not (looks_like_records and str(output).lower().endswith(".txt")):
        check_not_records(output)
    log = MessageLog(verbose)

    def report_on_input(message: renderer.Message) -> None:
        """Log a message about the input, unless it is about stray holdings in a file that is also --related.

        A holdings record that does not follow its bibliographic record normally gets a message. The index of
        --related records joins the two wherever they stand in the file, so the message would be wrong.
        """
        if not (message.kind == "holdings" and _command_line_name(message.place.source) in related):
            log(message)

    def report_on_related(message: renderer.Message) -> None:
        """Stop if a --related file cannot be read, and log an unreadable record in it as a warning.

        Such a record costs only a link. If its file is also an input, `report_on_input` logs it instead.
        """
        if message.kind == "unreadable-file":
            raise renderer.InputError(f"--related: {message}")
        if message.severity == "error" and _command_line_name(message.place.source) not in files:
            log(message._replace(severity="warning"))

    with ExitStack() as stack:
        stack.callback(log.print_summary)
        is_stdin_read_twice = "-" in related and "-" in files
        stdin_copy = _copy_stdin_to_file(stack) if is_stdin_read_twice else None

        def source_for(name: str) -> str | BinaryIO:
            """Return a file's name as it is, or for "-" a stream of what came from standard input."""
            if name != "-":
                return name
            if stdin_copy:
                return stack.enter_context(stdin_copy.open("rb"))
            return standard_input()

        def read(names: tuple[str, ...], report: Callable[[renderer.Message], None]) -> Iterable[Record]:
            """Return the records of the named files.

            --from, --encoding and --sheet describe the input, so they apply only if all these files are input
            files.
            """
            sources = [source_for(name) for name in names]
            if set(names) <= set(files):
                return marc_renderer.read(
                    *sources, name=_STDIN, report=report, format=input_format, encoding=encoding, sheet=sheet
                )
            return marc_renderer.read(*sources, name=_STDIN, report=report)

        marc_renderer = renderer.Renderer(profile, templates=templates, language=language)
        records = read(files, report_on_input)
        if related:
            marc_renderer = marc_renderer.with_related(read(related, report_on_related))
        try:
            problem_count = write(marc_renderer, records)
        except renderer.InputError:
            if log.has("error"):  # The cause has already been printed.
                return 2
            raise
    if problem_count or log.has("error"):
        return 1
    return 1 if strict and log.has("warning") else 0


def _command_line_name(source: str) -> str:
    """Return the name that the user typed for the input in a message, which is "-" for standard input."""
    return "-" if source == _STDIN else source


def _copy_stdin_to_file(stack: ExitStack) -> Path:
    """Copy standard input to a temporary file, which is deleted when the `stack` closes."""
    path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="marc-render-")), "stdin")
    with path.open("wb") as file:
        shutil.copyfileobj(standard_input(), file)
    return path
