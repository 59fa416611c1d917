"""Text that remembers where each span came from. This is the only module that knows about positions."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterable
from operator import itemgetter
from typing import NamedTuple

from pymarc import Record

_ENDING = 100  # characters: more than any rule of punctuation looks back
_LONG = 20_000

_Mark = tuple[int, int, str, str]  # the start, end, kind and url of a span that is not plain data
# How a finished text is cut into spans, for `spans_of` alone to read. Cards never ask, and cutting
# every text at once would make describing a fifth slower.
Marks = tuple[_Mark, ...]
Piece = tuple[str, str, str]  # kind, text and url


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
    name: str = ""  # of the author, if the heading is a title
    short: str = ""  # the name without its qualifiers, for a catalogue that does not index them
    shown: str = ""  # the heading as it prints, unless it is only that of a linking field
    nonfiling: int = 0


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

    def __init__(self, text: str = "") -> None:
        self.ending = text  # the whole text, or the last of a very long one, so that adding stays linear
        self._marks: list[_Mark] = []
        self._earlier = ""
        self._values: list[tuple[int, int]] = []
        self._referents: list[tuple[Stretch, Referent]] = []

    @property
    def text(self) -> str:
        return self._earlier + self.ending

    @property
    def last_kind(self) -> str:
        marks = self._marks
        return marks[-1][2] if marks and marks[-1][1] == len(self._earlier) + len(self.ending) else "data"

    @property
    def addresses(self) -> list[str]:
        return [url for _, _, _, url in self._marks if url]

    def add(self, text: str, kind: str = "data", url: str = "") -> None:
        if kind != "data" and text:
            start = len(self._earlier) + len(self.ending)
            self._marks.append((start, start + len(text), kind, url))
        self.ending += text

    def add_value(self, text: str, url: str = "", bracket: str = "") -> None:
        """Add a subfield, which `values` can find again, and any supplied bracket that closes after it."""
        if len(self.ending) > _LONG:
            self._earlier, self.ending = self._earlier + self.ending[:-_ENDING], self.ending[-_ENDING:]
        start = len(self._earlier) + len(self.ending)
        end = start + len(text)
        self.ending += text
        if url:
            self._marks.append((start, end, "link", url))
        if bracket:
            self.add(bracket, "punctuation")
        self._values.append((start, end + len(bracket)))

    def extend(self, other: "Passage") -> None:
        """Add another passage, as one value."""
        by = len(self._earlier) + len(self.ending)
        for start, end, kind, url in other._marks:
            self._marks.append((start + by, end + by, kind, url))
        for (start, end), referent in other._referents:
            self._referents.append((Stretch(start + by, end + by), referent))
        self.add_value(other.text)

    def revise_ending(self, revised: str) -> None:
        """Replace `ending` with a form of it that has other closing marks."""
        length = len(self._earlier) + len(revised)
        self.ending = revised
        if self._marks and self._marks[-1][1] > length:
            self._marks = [(a, min(b, length), kind, url) for a, b, kind, url in self._marks if a < length]
        if self._values and self._values[-1][1] > length:
            self._values[-1] = self._values[-1][0], length

    def values(self, first: int, last: int) -> Stretch:
        """Return the stretch from one subfield to another, counted as they were added."""
        return Stretch(self._values[first][0], self._values[last][1])

    def text_of_values(self, first: int, last: int) -> str:
        return self.text[self._values[first][0] : self._values[last][1]]

    def find_all(self, pattern: re.Pattern[str]) -> list[Stretch]:
        return [Stretch(*found.span()) for found in pattern.finditer(self.text)]

    def text_of(self, stretch: Stretch) -> str:
        return self.text[stretch.start : stretch.end]

    def text_through(self, stretch: Stretch) -> str:
        return self.text[: stretch.end]

    def text_before(self, stretch: Stretch) -> str:
        return self.text[: stretch.start]

    def text_from(self, stretch: Stretch) -> str:
        return self.text[stretch.start :]

    def text_after(self, stretch: Stretch) -> str:
        """Return enough of what follows to see its marks."""
        return self.text[stretch.end : stretch.end + _ENDING]

    def refer(self, stretch: Stretch, referent: Referent) -> None:
        """Note what some words stand for. The note goes with them into any longer passage."""
        self._referents.append((stretch, referent))

    def link(self, address_of: Callable[[Referent], str]) -> None:
        """Make a link of the words for each referent that has an address."""
        for stretch, referent in self._referents:
            if address := address_of(referent):
                self.make_link(stretch, address)

    def make_link(self, stretch: Stretch, address: str) -> None:
        """Nothing changes if some of the words are a link already."""
        start, end = stretch.start, min(stretch.end, len(self._earlier) + len(self.ending))
        first = bisect_right(self._marks, start, key=itemgetter(1))
        inside = slice(first, bisect_left(self._marks, end, first, key=itemgetter(0)))
        if end > start and not any(kind == "link" for _, _, kind, _ in self._marks[inside]):
            self._marks[inside] = [(start, end, "link", address)]

    def items(self, separator: re.Pattern[str], closing: str = "") -> list[tuple[str, Marks]]:
        """Return the text and marks of each item, if there are several. `closing` is no part of the last."""
        if not (gaps := self.find_all(separator)):
            return []
        text, marks, items = self.text, self._marks[::-1], []
        starts = [0, *(gap.end for gap in gaps)]
        ends = [*(gap.start for gap in gaps), len(text) - len(closing)]
        for start, end in zip(starts, ends):
            own = []
            while marks and marks[-1][0] < end:
                a, b, kind, url = marks.pop()
                if b > start:
                    own.append((max(a, start) - start, min(b, end) - start, kind, url))
            items.append((text[start:end], tuple(own)))
        return [item for item in items if item[0]]

    def marks(self) -> Marks:
        return tuple(self._marks)


def join_spans(spans: Iterable[Piece]) -> tuple[str, Marks]:
    """Return the text and marks from which `spans_of` gives these spans."""
    texts, marks, length = [], [], 0
    for kind, text, url in spans:
        if kind != "data" and text:
            marks.append((length, length + len(text), kind, url))
        texts.append(text)
        length += len(text)
    return "".join(texts), tuple(marks)


def spans_of(text: str, marks: Marks, rest: str = "data", unmarked: Container[str] = ()) -> list[Piece]:
    """Cut a text at its marks. The `rest` has one kind, and marks of the `unmarked` kinds are part of it."""
    spans = []
    done = 0
    for start, end, kind, url in marks:
        if kind not in unmarked:
            if start > done:
                spans.append((rest, text[done:start], ""))
            spans.append((kind, text[start:end], url))
            done = end
    return [*spans, (rest, text[done:], "")] if done < len(text) else spans


joined = join_spans  # former name
