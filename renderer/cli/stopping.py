"""Stopping when told, and carrying on when a standard stream is closed."""

import os
import signal
import sys
import time
from typing import IO, Any

SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
_TO_CLEAR_UP = 3  # seconds


def stop_on_signals() -> None:
    """Unwind, so that temporary files and workers are cleared away. More signals do not interrupt that."""
    first: list[float] = []

    def stop(number: int, _: object) -> None:
        if not first or time.monotonic() > first[0] + _TO_CLEAR_UP:
            first[:] = [time.monotonic()]
            discard(sys.stdout)  # or a reader that has stalled would hold up the last flush
            sys.exit(128 + number)

    for number in heeded():
        signal.signal(number, stop)


def heeded() -> list[int]:
    """One that was ignored when we started, as under nohup, stays so."""
    return [number for number in SIGNALS if signal.getsignal(number) != signal.SIG_IGN]


def ignore_signals() -> None:
    """Python restores their defaults as it exits, when they would cut its clearing up short."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def discard(stream: IO[Any] | None) -> None:
    """Send nowhere what is still to be written, or Python would complain of it as it exits."""
    if stream:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
