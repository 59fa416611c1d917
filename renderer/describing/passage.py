"""Text that remembers where each span came from. This is the only module that knows about positions."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

from pymarc import Record

_ENDING = 100  # characters: more than any rule of punctuation looks back


class Span(NamedTuple):
    """A stretch of a statement with one origin.

    `kind` is "data" (as recorded), "phrase" (recorded words in a constant's place), "constant" or
    "punctuation" (supplied), "room" (the space after an open date) or "link" (with its `url`).
    In the marc view a field begins with its "tag", and each subfield code is a "constant".
    """

    kind: str
    text: str
    url: str = ""


class Referent(NamedTuple):
    """What some words stand for: a related record if it was found, or else a heading to search for."""

    search: str
    heading: str
    record: Record | None = None


class Stretch(NamedTuple):
    """A part of a Passage, to be handed back to it."""

    start: int
    end: int

    def through(self, last: "Stretch") -> "Stretch":
        return Stretch(self.start, last.end)

    def covering(self, text: str) -> "Stretch":
        """Return the stretch that begins here and holds just this text."""
        return Stretch(self.start, self.start + len(text))


class Passage:
    """The words of a statement, built by adding spans at the end."""

    __slots__ = (
        "_earlier",
        "_length",
        "_referents",
        "_separator",
        "_supplied",
        "_values",
        "ending",
        "language",
    )

    def __init__(self) -> None:
        self.ending = ""  # the whole text, or the last of a very long one, so that adding stays linear
        self.language = ""
        self._earlier = ""
        self._length = 0
        self._supplied: list[tuple[int, int, str, str]] = []  # start, end, kind and url of all but data
        self._values: list[tuple[int, int]] = []
        self._referents: list[tuple[Stretch, Referent]] = []
        self._separator: re.Pattern[str] | None = None

    @property
    def text(self) -> str:
        return self._earlier + self.ending

    @property
    def last_kind(self) -> str:
        supplied = self._supplied
        return supplied[-1][2] if supplied and supplied[-1][1] == self._length else "data"

    def add(self, text: str, kind: str = "data", url: str = "") -> None:
        start = self._length
        self._length += len(text)
        if kind != "data" and text:
            self._supplied.append((start, self._length, kind, url))
        if len(self.ending) > 200 * _ENDING:
            self._earlier, self.ending = self._earlier + self.ending[:-_ENDING], self.ending[-_ENDING:]
        self.ending += text

    def add_value(self, text: str, url: str = "", bracket: str = "") -> None:
        """Add a subfield, which `values` can find again, and any supplied bracket that closes after it."""
        start = self._length
        self.add(text, "link" if url else "data", url)
        if bracket:
            self.add(bracket, "punctuation")
        self._values.append((start, self._length))

    def extend(self, other: "Passage") -> None:
        by = self._length
        self._supplied += [(start + by, end + by, kind, url) for start, end, kind, url in other._supplied]
        self._referents += [(Stretch(start + by, end + by), to) for (start, end), to in other._referents]
        self.add(other.text)

    def revise_ending(self, revised: str) -> None:
        """Replace `ending` with a form of it that has other closing marks."""
        length = self._length = self._length + len(revised) - len(self.ending)
        self.ending = revised
        if self._supplied and self._supplied[-1][1] > length:
            self._supplied = [
                (a, min(b, length), kind, url) for a, b, kind, url in self._supplied if a < length
            ]
        if self._values and self._values[-1][1] > length:
            self._values[-1] = self._values[-1][0], length

    def values(self, first: int, last: int) -> Stretch:
        """Return the stretch from one subfield to another, counted as they were added."""
        return Stretch(self._values[first][0], self._values[last][1])

    def find_all(self, pattern: re.Pattern[str]) -> list[Stretch]:
        return [Stretch(*found.span()) for found in pattern.finditer(self.text)]

    def text_of(self, stretch: Stretch) -> str:
        return self.text[stretch.start : stretch.end]

    def text_through(self, stretch: Stretch) -> str:
        return self.text[: stretch.end]

    def text_after(self, stretch: Stretch) -> str:
        """Return enough of what follows to see its marks."""
        return self.text[stretch.end : stretch.end + _ENDING]

    def refer(self, stretch: Stretch, referent: Referent) -> None:
        """Note what some words stand for. The note goes with them into any longer passage."""
        self._referents.append((stretch, referent))

    def link(self, address_of: Callable[[Referent], str]) -> None:
        """Make a link of the words for each referent that has an address, unless some are one already."""
        for (start, end), referent in self._referents:
            if address := address_of(referent):
                self._make_link(start, min(end, self._length), address)

    def _make_link(self, start: int, end: int, address: str) -> None:
        first = bisect_right(self._supplied, start, key=lambda mark: mark[1])
        inside = slice(first, bisect_left(self._supplied, end, first, key=lambda mark: mark[0]))
        if end > start and not any(kind == "link" for _, _, kind, _ in self._supplied[inside]):
            self._supplied[inside] = [(start, end, "link", address)]

    def make_list(self, separator: re.Pattern[str]) -> None:
        """Say that the passage is a list, whose items this pattern parts."""
        self._separator = separator

    def items(self) -> list[tuple[Span, ...]]:
        """Return the spans of each item, if the passage is a list of several."""
        if not self._separator or not (gaps := self.find_all(self._separator)):
            return []
        starts, ends = [0, *(gap.end for gap in gaps)], [*(gap.start for gap in gaps), self._length]
        text, marks, items = self.text, self._supplied[::-1], []
        for start, end in zip(starts, ends):
            own = []
            while marks and marks[-1][0] < end:
                a, b, kind, url = marks.pop()
                if b > start:
                    own.append((max(a, start) - start, min(b, end) - start, kind, url))
            items.append(_spans(text[start:end], own))
        return [item for item in items if item]

    def spans(self) -> tuple[Span, ...]:
        return _spans(self.text, self._supplied)


def _spans(text: str, supplied: list[tuple[int, int, str, str]]) -> tuple[Span, ...]:
    spans = []
    done = 0
    for start, end, kind, url in supplied:
        if start > done:
            spans.append(Span("data", text[done:start]))
        spans.append(Span(kind, text[start:end], url))
        done = end
    if done < len(text):
        spans.append(Span("data", text[done:]))
    return tuple(spans)
