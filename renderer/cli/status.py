"""Run the command line, print any error as one line, and decide the exit status."""

import gc
import sys

import click

from renderer import RendererError
from renderer.cli.commands import command
from renderer.cli.reporting import print_message
from renderer.cli.signals import discard_output


def run_command_line() -> int:
    """Run the subcommand that the arguments name, and return its exit status, or 2 after an error."""
    # Make the garbage collector skip everything imported so far. This saves 18% of a run on one record.
    gc.freeze()
    try:
        status: int | None = command.main(prog_name="marc-render", standalone_mode=False)
        if sys.stdout:
            sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        print_message(f"error: {' '.join(error.format_message().split())}")
        return 2
    except (RendererError, OSError) as error:
        if isinstance(error, OSError):
            discard_output(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return 0
        print_message(f"error: {error}")
        return 2
    return status or 0
