"""The marc-render command: exit statuses, signals, and errors as one line."""

import gc
import os
import signal
import sys
from typing import NoReturn

import click

from renderer import RendererError
from renderer.cli.commands import command
from renderer.cli.tally import say


def main() -> NoReturn:
    # Records make many short-lived objects and almost no cycles.
    gc.freeze()
    gc.set_threshold(20_000)
    signal.signal(signal.SIGTERM, _terminate)
    try:
        status = command.main(prog_name="marc-render", standalone_mode=False)
        sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        say(f"error: {' '.join(error.format_message().split())}")
        status = 2
    except (click.Abort, KeyboardInterrupt):
        status = 128 + signal.SIGINT
    except (RendererError, OSError) as error:
        if isinstance(error, OSError):  # or Python would complain of it again as it flushes and exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            say(f"error: {error}")
        status = 0 if isinstance(error, BrokenPipeError) else 2
    sys.exit(status or 0)


def _terminate(number: int, _: object) -> NoReturn:
    """Unwind, so that temporary files and worker processes are cleared away."""
    sys.exit(128 + number)
