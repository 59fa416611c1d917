"""Print messages on standard error, and sum up those that repeat."""

import sys
from collections import Counter
from typing import IO

from renderer import Message
from renderer.cli.signals import discard_output

# How many messages of one kind are shown in full, by severity. Many errors are shown, because each names a
# record that could not be read or rendered, and the user must be able to find that record.
_MAX_SHOWN = {"error": 100, "warning": 5, "notice": 0}
# The kinds of message that are always shown in full, however many there are.
_ALWAYS_SHOWN = {
    "chosen",
    "class-numbers",
    "odd-codes",
    "unread-copies",
    "unknown-columns",
    "other-sheet",
    "hidden-columns",
    "hidden-rows",
    "no-search",
    "no-reference",
    "left-out",
    "several-hits",
    "not-found",
    "subfields-revealed",
}
# The kinds of notice that name one book or row. The summary gives the first in full, and counts the others.
_ABOUT_ONE_BOOK = {"withdrawn", "another-copy", "totals", "banner"}


def is_terminal(stream: IO[str] | None) -> bool:
    return bool(stream and stream.isatty())


def print_message(text: str) -> None:
    """Print a line on standard error. If that stream is closed, the line is dropped and the work goes on."""
    try:
        if sys.stderr:
            # If a progress bar may be showing, tqdm prints the line and draws the bar again below it.
            tqdm_module = sys.modules.get("tqdm")
            write_line = tqdm_module.tqdm.write if tqdm_module else print
            write_line(f"marc-render: {text}", file=sys.stderr)
            sys.stderr.flush()
    except OSError:
        discard_output(sys.stderr)


class MessageLog:
    """Prints the API's messages as they come, and counts them for the summary and the exit status."""

    def __init__(self, verbose: bool) -> None:
        self._verbose = verbose
        self._failing_severities: set[str] = set()
        self._counts: Counter[tuple[str, str]] = Counter()
        self._first_unshown: dict[tuple[str, str], Message] = {}

    def __call__(self, message: Message) -> None:
        """Count a message, and print it unless enough of its kind have been printed already."""
        key = message.severity, message.kind
        self._counts[key] += 1
        if not message.is_advice:
            self._failing_severities.add(message.severity)
        if (
            self._verbose
            or message.kind in _ALWAYS_SHOWN
            or self._counts[key] <= _MAX_SHOWN[message.severity]
        ):
            print_message(f"{message.severity}: {message}")
        else:
            self._first_unshown.setdefault(key, message)

    def has(self, severity: str) -> bool:
        """Has a message of this severity been logged? Advice is ignored, as it never affects the status."""
        return severity in self._failing_severities

    def print_summary(self) -> None:
        """Print a line for each kind of message of which some were not printed, with a count."""
        for (severity, kind), first in self._first_unshown.items():
            count = self._counts[severity, kind] - _MAX_SHOWN[severity]
            if severity != "notice":
                print_message(f'{severity}: {count:,} more of the kind "{kind}"; --verbose shows them all')
            elif kind in _ABOUT_ONE_BOOK:
                others = f" (and {count - 1:,} more like it; --verbose shows them all)" if count > 1 else ""
                print_message(f"notice: {first}{others}")
            else:
                print_message(f"notice: {first.text} ({count:,} in all)")
