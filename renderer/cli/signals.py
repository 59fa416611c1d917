"""Stopping when told, and carrying on when a standard stream is closed. Only the command does this."""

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
_TO_CLEAR_UP = 3  # seconds


def quit_on_signals() -> None:
    """For the start, when there is nothing to clear away, and an import might swallow an exception."""
    for number in heeded():
        signal.signal(number, lambda number, _: os._exit(128 + number))


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Unwind, so that temporary files and workers are cleared away. More signals do not interrupt that."""
    stopped_by, not_before = 0, 0.0

    def stop(number: int, _: object) -> None:
        nonlocal stopped_by, not_before
        if time.monotonic() >= not_before:
            stopped_by, not_before = number, time.monotonic() + _TO_CLEAR_UP
            discard(sys.__stdout__)  # or a reader that has stalled would hold up the last flush
            sys.exit(128 + number)

    def stop_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a finalizer, and each import runs one."""
        nonlocal not_before
        if lost.exc_type is SystemExit and stopped_by:
            threading.Timer(0.1, signal.raise_signal, [stopped_by]).start()
            not_before = 0
        else:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = stop_again
    for number in heeded():
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in SIGNALS:  # Python restores their defaults as it exits, which would cut that short
            signal.signal(number, signal.SIG_IGN)
        if stopped_by:  # a library may have made another error of our exit
            sys.exit(128 + stopped_by)


def heeded() -> list[int]:
    """One that was ignored when we started, as under nohup, stays so."""
    return [number for number in SIGNALS if signal.getsignal(number) != signal.SIG_IGN]


def discard(stream: IO[Any] | None) -> None:
    """Send nowhere what is still to be written, or Python would complain of it as it exits."""
    if stream:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
