"""The marc-render command: exit statuses, signals, and errors as one line."""

import gc
import sys
from typing import NoReturn

import click

from renderer import RendererError
from renderer.cli.commands import command
from renderer.cli.stopping import discard, ignore_signals, stop_on_signals
from renderer.cli.tally import say


def main() -> NoReturn:
    # Records make many short-lived objects and almost no cycles.
    gc.freeze()
    gc.set_threshold(20_000)
    stop_on_signals()
    try:
        status = command.main(prog_name="marc-render", standalone_mode=False)
        if sys.stdout:
            sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        say(f"error: {' '.join(error.format_message().split())}")
        status = 2
    except (RendererError, OSError) as error:
        if isinstance(error, OSError):
            discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            say(f"error: {error}")
        status = 0 if isinstance(error, BrokenPipeError) else 2
    finally:
        ignore_signals()
    sys.exit(status or 0)
