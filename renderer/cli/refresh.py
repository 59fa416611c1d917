"""The refresh command: text renderings under the marc blocks of Markdown files."""

from pathlib import Path

import click

import renderer
from renderer.cli import options
from renderer.cli.tally import say
from renderer.files import output_file
from renderer.options import DISPLAY


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--check", is_flag=True, help="Change nothing, and exit 1 if a rendering is out of date.")
@click.option(
    "--problems", is_flag=True, help="Report what marc-render check finds in every block, and exit 1."
)
@options.strict
@options.profile
@options.templates
@options.shared([DISPLAY["view"]])
@click.option("--stock", metavar="NAME|FILE", help="[default: 125x75]")
@click.option("--language", metavar="CODE", help="[default: en]")
def refresh(files: tuple[str, ...], check: bool, problems: bool, strict: bool, **given: str | None) -> int:
    """Put a text rendering under each marc block of Markdown files.

    A block's own options follow its name, as in ```marc cards profile=oclc, and override those given here.
    """
    from renderer.previews.options import site_defaults
    from renderer.previews.refreshing import refreshed

    defaults = site_defaults({**given, "check": problems}, Path())
    status = 0
    for name in files:
        try:
            text, stale, remarks = refreshed(_read(name), Path(name).parent, defaults)
            for remark in remarks:
                say(f"{remark.severity}: {name}:{remark.line}: {remark.text}")
            if check:
                for line in stale:
                    say(f"{name}:{line}: the rendering is out of date; run marc-render refresh")
            elif stale:
                with output_file(name) as file:  # a full disk or Ctrl-C must not leave half of a manual
                    file.write(text.encode())
                say(f"{name}: refreshed {len(stale)} rendering{'s' * (len(stale) > 1)}")
        except (OSError, renderer.RendererError) as error:
            say(f"error: {name}: {str(getattr(error, 'strerror', error)).removeprefix(f'{name}: ')}")
            status = 2
            continue
        severities = {remark.severity for remark in remarks} - {"notice"}
        if (check and stale) or severities - {"warning"} or (strict and severities):
            status = status or 1
    return status


def _read(name: str) -> str:
    data = Path(name).read_bytes()
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise renderer.InputError(f"line {line} is not UTF-8, so the file was left as it is") from None
