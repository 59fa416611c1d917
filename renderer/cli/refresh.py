"""The refresh command, which writes a text rendering under each marc code block of a Markdown file."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

import renderer
from renderer.cli import options
from renderer.cli.reporting import print_message
from renderer.files import output_file
from renderer.options import DISPLAY

if TYPE_CHECKING:
    from renderer.previews.options import ExampleOptions


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--check", is_flag=True, help="Change nothing. Exit with status 1 if a result is out of date.")
@click.option(
    "--problems",
    is_flag=True,
    help="Report cataloguing errors in the examples. Exit with status 1 if there are any.",
)
@options.strict
@options.profile
@options.templates
@options.from_table([DISPLAY["view"]])
@click.option("--stock", metavar="NAME|FILE", help="The size of the cards. [default: 125x75]")
@click.option(
    "--language", metavar="CODE", help="The language of the words that marc-render supplies. [default: en]"
)
def refresh(files: tuple[str, ...], check: bool, problems: bool, strict: bool, **given: str | None) -> int:
    """Update the cards and displays in a Markdown manual.

    An example is a code block that begins with ```marc. The command writes each example's result below it, as
    text. An example can have options of its own, as in ```marc cards profile=oclc. An example's options
    override the command's.
    """
    from renderer.previews.options import site_defaults

    defaults = site_defaults({**given, "check": problems}, Path())
    status = 0
    for name in files:
        try:
            has_failed = _refresh_file(name, defaults, check, strict)
        except (OSError, renderer.RendererError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            print_message(f"error: {name}: {str(cause).removeprefix(f'{name}: ')}")
            status = 2
        else:
            if has_failed:
                status = max(status, 1)
    return status


def _refresh_file(name: str, defaults: "ExampleOptions", check: bool, strict: bool) -> bool:
    """Update one Markdown file's renderings, or with `check` only report those that are out of date.

    Return True if the command should exit with 1: after an error in a block, a warning under `strict`, or an
    outdated rendering under `check`.
    """
    from renderer.previews.refreshing import refreshed

    text, stale_lines, remarks = refreshed(_read_utf8(name), Path(name).parent, defaults)
    for remark in remarks:
        print_message(f"{remark.severity}: {name}:{remark.line}: {remark.text}")
    if check:
        for line in stale_lines:
            print_message(f"{name}:{line}: the rendering is out of date; run marc-render refresh")
    elif stale_lines:
        # The file is replaced whole, so that a full disk or Ctrl-C cannot leave half of a manual.
        with output_file(name) as file:
            file.write(text.encode())
        noun = "rendering" if len(stale_lines) == 1 else "renderings"
        print_message(f"{name}: refreshed {len(stale_lines)} {noun}")
    if check and stale_lines:
        return True
    tolerated = {"notice"} if strict else {"notice", "warning"}
    return any(remark.severity not in tolerated for remark in remarks)


def _read_utf8(name: str) -> str:
    """Return a file's text with its line endings unchanged.

    If the file is not UTF-8, raise an InputError that names the first bad line.
    """
    data = Path(name).read_bytes()
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise renderer.InputError(f"line {line} is not UTF-8, so the file was left as it is") from None
