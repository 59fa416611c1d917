"""The subcommands. Each hands its options to the public API."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any, BinaryIO

import click
from pymarc import Record

import renderer
from renderer.cli import options
from renderer.cli.running import run
from renderer.files import output_file
from renderer.options import CARDS, DISPLAY, PRINTER, keywords

_CARD_OPTIONS = [*CARDS.values(), *PRINTER.values()]
# Commands that live in their own modules, some of which need an extra.
_ELSEWHERE = {"refresh": "renderer.cli.refresh", "serve": "renderer.cli.serve"}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *_ELSEWHERE]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _ELSEWHERE:
            found: click.Command = getattr(import_module(_ELSEWHERE[cmd_name]), cmd_name)
            return found
        return self.commands.get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # click would exit 1, which here means that a record was lost
            return 0


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="marc-renderer")
def command() -> None:
    """Turn MARC records into catalogue cards and OPAC displays.

    No FILE, or -, is standard input. Exit status: 0 if every record rendered; 1 if some did not, or on a
    warning under --strict; 2 for bad usage, or if nothing was readable.
    """


@command.command()
@options.writing("text", "html", "pdf", "json")
@options.shared(_CARD_OPTIONS)
@click.option(
    "--calibrate", is_flag=True, help="Write the stock's calibration sheet as a PDF, and read no records."
)
@options.reading
def cards(output: str | None, format: str | None, jobs: int | None, calibrate: bool, **given: Any) -> int:
    """Print catalogue cards as text, HTML, PDF or JSON."""
    is_pdf = format == "pdf" if format else (output or "").lower().endswith(".pdf")
    if calibrate and not is_pdf:
        raise click.UsageError("the calibration sheet is a PDF; name a .pdf file with -o")
    if is_pdf and output in (None, "-") and sys.stdout.isatty():
        raise click.UsageError("a PDF cannot be shown in a terminal; name a file with -o")
    if calibrate:
        _calibrate(output, given)
        return 0

    def write(chosen: renderer.Renderer, records: Iterable[Record], **rest: Any) -> None:
        with _progress(is_pdf) as progress:
            chosen.cards(records, **keywords(_CARD_OPTIONS, rest)).write(
                _target(output), format, jobs=jobs, progress=progress
            )

    return run(write, output, **given)


@command.command()
@options.writing("html", "text", "json")
@options.shared(DISPLAY.values())
@options.reading
def display(output: str | None, format: str | None, jobs: int | None, **given: Any) -> int:
    """Show records as a catalogue does, as HTML, text or JSON.

    HTML is fragments on standard output, one page with -o FILE.html, and a page a record with -o DIR/.
    """

    def write(chosen: renderer.Renderer, records: Iterable[Record], **rest: Any) -> None:
        chosen.display(records, **keywords(DISPLAY.values(), rest)).write(_target(output), format, jobs=jobs)

    return run(write, output, **given)


@command.command()
@click.option(
    "--for", "purpose", type=click.Choice(["cards", "display"]), help="[default: the profile's own]"
)
@options.reading
def explain(purpose: str | None, **given: Any) -> int:
    """Say why each field and subfield printed, or did not."""

    def write(chosen: renderer.Renderer, records: Iterable[Record]) -> None:
        explained = False
        for record in records:
            sys.stdout.buffer.write(chosen.explain(record, purpose=purpose).encode())
            explained = True
        if not explained:
            raise renderer.InputError("no bibliographic record could be read")

    return run(write, None, **given)


@command.command()
@click.argument("tag", required=False)
@options.profile
@options.templates
def rules(tag: str | None, profile: str | None, templates: str | None) -> None:
    """State a profile's rules, or one tag's, in words."""
    sys.stdout.buffer.write(renderer.Renderer(profile, templates=templates).rules(tag).encode())


@command.command()
@options.templates
def stylesheet(templates: str | None) -> None:
    """Print the CSS that HTML fragments need."""
    sys.stdout.buffer.write(renderer.Renderer(templates=templates).stylesheet().encode())


def _calibrate(output: str | None, given: dict[str, Any]) -> None:
    maker = renderer.Renderer(templates=given["templates"], language=given["language"])
    sheet = maker.calibration_sheet(**keywords([CARDS["stock"], PRINTER["offset"]], given))
    with output_file(_target(output)) as file:
        file.write(sheet)


def _target(output: str | None) -> str | BinaryIO:
    return sys.stdout.buffer if output is None or output == "-" else output


@contextmanager
def _progress(wanted: bool) -> Iterator[Callable[[int, int], object] | None]:
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would rule out forking the workers
    with tqdm(desc="PDF", unit=" cards", leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance
