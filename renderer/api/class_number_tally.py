"""Counts the records of a run that fall back on a class number, when others have the library's own.

A task may run in another process, and only its messages come back with its result. So a task adds a
marker to its messages, and the `Feed` counts the markers and does not report them.
"""

from collections import Counter

from renderer.describing.description import Description
from renderer.messages import Message, Report

_MARKER_KIND = "call-number-source"
_MARKERS = {source: (Message("notice", _MARKER_KIND, source),) for source in ("local", "class")}


def source_marker(description: Description) -> tuple[Message, ...]:
    """Return the marker for where a record's call number came from, or nothing if it has no call number."""
    return _MARKERS.get(description.call_number_source, ())


class ClassNumberTally:
    """Passes messages on to a report function, except for the markers, which it counts."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._counts: Counter[str] = Counter()

    def add(self, message: Message) -> None:
        if message.kind == _MARKER_KIND:
            self._counts[message.text] += 1
        else:
            self._report(message)

    def finish(self) -> None:
        """Give one notice, if the run had call numbers from both sources."""
        local, fallen_back = self._counts["local"], self._counts["class"]
        if local and fallen_back:
            text = (
                f"{fallen_back:,} of the {local + fallen_back:,} call numbers came from a class number, such"
                " as 050 or 082, and not from the library's own. Check those against the shelf"
            )
            self._report(Message("notice", "class-numbers", text))
