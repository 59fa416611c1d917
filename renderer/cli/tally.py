"""Messages on standard error, with repeats summed up."""

import sys
from collections import Counter
from typing import IO

from renderer import Message
from renderer.cli.signals import discard

# How many of one kind are shown in full. An error is a lost record, which the user must be able to find.
_SHOWN = {"error": 100, "warning": 5, "notice": 0}
_ALWAYS_SHOWN = {
    "chosen",
    "odd-codes",
    "unread-copies",
    "unknown-columns",
    "other-sheet",
    "no-search",
    "left-out",
    "several-hits",
    "not-found",
}


def is_terminal(stream: IO[str] | None) -> bool:
    return bool(stream and stream.isatty())


def say(text: str) -> None:
    """If nobody is listening, the work goes on."""
    try:
        if sys.stderr:
            # tqdm keeps its bar below the line, with no escape code that an old console would show.
            bars = sys.modules.get("tqdm")
            (bars.tqdm.write if bars else print)(f"marc-render: {text}", file=sys.stderr)
            sys.stderr.flush()
    except OSError:
        discard(sys.stderr)


class Tally:
    def __init__(self, verbose: bool) -> None:
        self._verbose = verbose
        self._faults: set[str] = set()
        self._counts: Counter[tuple[str, str]] = Counter()
        self._unshown: dict[tuple[str, str], Message] = {}

    def __call__(self, message: Message) -> None:
        key = message.severity, message.kind
        self._counts[key] += 1
        if not message.is_advice:
            self._faults.add(message.severity)
        if self._verbose or message.kind in _ALWAYS_SHOWN or self._counts[key] <= _SHOWN[message.severity]:
            say(f"{message.severity}: {message}")
        else:
            self._unshown.setdefault(key, message)

    def has(self, severity: str) -> bool:
        return severity in self._faults

    def sum_up(self) -> None:
        for (severity, kind), first in self._unshown.items():
            count = self._counts[severity, kind] - _SHOWN[severity]
            if severity == "notice":
                say(f"notice: {first.text} ({count:,} in all)")
            else:
                say(f'{severity}: {count:,} more of the kind "{kind}"; --verbose shows them all')
