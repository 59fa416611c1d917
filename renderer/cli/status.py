"""Running the command: its exit status, and errors as one line."""

import gc
import sys

import click

from renderer import RendererError
from renderer.cli.commands import command
from renderer.cli.signals import discard
from renderer.cli.tally import say


def exit_status() -> int:
    gc.freeze()  # the collector then passes over our imports: 18% of a run on one record
    try:
        status: int | None = command.main(prog_name="marc-render", standalone_mode=False)
        if sys.stdout:
            sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        say(f"error: {' '.join(error.format_message().split())}")
        return 2
    except (RendererError, OSError) as error:
        if isinstance(error, OSError):
            discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return 0
        say(f"error: {error}")
        return 2
    return status or 0
