"""Stop the command cleanly on Ctrl-C and other signals.

Only the command handles signals. The Python API does not, because it runs inside other people's programs.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
_CLEAN_UP_SECONDS = 3  # After one signal, others are ignored for this long.


def quit_on_signals() -> None:
    """Make a signal end the process at once, without raising an exception.

    This is for start-up, when there is nothing to clean up, and an import might swallow an exception.
    """
    for number in signals_to_handle():
        signal.signal(number, lambda number, _: os._exit(128 + number))


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Make a signal raise SystemExit within this block, so that temporary files and workers are cleaned up.

    Further signals are ignored for a few seconds, so that a second Ctrl-C does not interrupt the clean-up.
    """
    stopped_by = 0  # the signal's number
    ignore_until = 0.0

    def stop(number: int, _: object) -> None:
        """Handle a signal by raising SystemExit, unless a clean-up has only just begun."""
        nonlocal stopped_by, ignore_until
        if time.monotonic() >= ignore_until:
            stopped_by = number
            ignore_until = time.monotonic() + _CLEAN_UP_SECONDS
            # Python flushes standard output as it exits, and would hang if a pipe's reader had stalled.
            discard_output(sys.__stdout__)
            sys.exit(128 + number)

    def resend_lost_signal(lost: "sys.UnraisableHookArgs") -> None:
        """Send the signal again if Python has discarded the SystemExit that `stop` raised.

        Python discards an exception that is raised while a finalizer is running, and every import runs a
        finalizer. Without this hook, a Ctrl-C at that moment would not stop the command.
        """
        nonlocal ignore_until
        if lost.exc_type is SystemExit and stopped_by:
            threading.Timer(0.1, signal.raise_signal, [stopped_by]).start()
            ignore_until = 0
        else:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = resend_lost_signal
    for number in signals_to_handle():
        signal.signal(number, stop)
    try:
        yield
    finally:
        # As Python exits it restores the default handlers, and a signal would then cut its clean-up short.
        for number in SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        if stopped_by:  # A library may have caught our SystemExit and raised something else.
            sys.exit(128 + stopped_by)


def signals_to_handle() -> list[int]:
    """Return the signals that should stop us. One that is being ignored, as under nohup, is left out."""
    return [number for number in SIGNALS if signal.getsignal(number) != signal.SIG_IGN]


def discard_output(stream: IO[Any] | None) -> None:
    """Redirect a stream to the null device, so that Python cannot fail to flush it on exit."""
    if stream:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
