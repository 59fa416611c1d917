"""The marc-render command.

This module imports nothing at the top, so that Ctrl-C is handled cleanly from the first moment.
"""


def main() -> None:
    """Set up the handling of signals, run the command line, and exit with its status."""
    try:
        from renderer.cli import signals

        signals.quit_on_signals()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    from renderer.cli.status import run_command_line

    with signals.unwinding_on_signals():
        raise SystemExit(run_command_line())
