"""Text that remembers the origin of each span. Only this module works with character positions."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterable
from operator import itemgetter
from typing import NamedTuple

from pymarc import Record

# When a passage's `ending` grows past _LONG characters, all but the last _ENDING are set aside.
_LONG = 20_000
_ENDING = 100  # further back than any rule of punctuation looks

_SpanRange = tuple[int, int, str, str]  # the start, end, kind and url of a span that is not plain data
# A statement stores these ranges, and `cut_into_spans` makes spans of them on demand. Cards never need
# spans, and cutting every text in advance would make describing a fifth slower.
SpanRanges = tuple[_SpanRange, ...]
Piece = tuple[str, str, str]  # a span's kind, text and url, as a plain tuple


class Span(NamedTuple):
    """A run of a statement's text that has one origin.

    `kind` is "data" (as recorded), "phrase" (recorded words in a constant's place), "constant" or
    "punctuation" (supplied by the rule), "room" (the space after an open date) or "link" (with its `url`). In
    the marc view a field begins with its "tag", and each subfield code is a "constant".
    """

    kind: str
    text: str
    url: str = ""


class Referent(NamedTuple):
    """What a name or title should link to: a related record if one was found, or else a catalogue search."""

    search: str  # the kind of search: "author", "title", "subject" or "series"
    heading: str  # the words to search for
    record: Record | None = None  # the related record
    name: str = ""  # the author's name, if the heading is a title
    short: str = ""  # the name without its qualifiers, for a catalogue that does not index them
    shown: str = ""  # the heading as it prints, or "" for a title in a linking entry
    nonfiling: int = 0  # how many characters at the start of the heading are an article


class Stretch(NamedTuple):
    """The position of some words in a `Passage`. Other modules only hand it back to that passage."""

    start: int
    end: int

    def through(self, last: "Stretch") -> "Stretch":
        """Return the stretch from the start of this one to the end of `last`."""
        return Stretch(self.start, last.end)

    def covering(self, text: str) -> "Stretch":
        """Return the stretch that starts where this one does, and is as long as `text`."""
        return Stretch(self.start, self.start + len(text))


class Passage:
    """The words of a statement, built by adding spans at the end."""

    def __init__(self, text: str = "") -> None:
        # `ending` is normally the whole text. The start of a very long text is moved to `_earlier`,
        # so that each addition does not copy all of it.
        self.ending = text
        self._ranges: list[_SpanRange] = []
        self._earlier = ""
        self._values: list[tuple[int, int]] = []  # the start and end of each subfield
        self._referents: list[tuple[Stretch, Referent]] = []

    @property
    def text(self) -> str:
        return self._earlier + self.ending

    @property
    def last_kind(self) -> str:
        """The kind of the span that ends the text, such as "data" or "link"."""
        ranges = self._ranges
        if ranges and ranges[-1][1] == len(self._earlier) + len(self.ending):
            return ranges[-1][2]
        return "data"

    @property
    def addresses(self) -> list[str]:
        """The address of each link in the text."""
        return [url for _, _, _, url in self._ranges if url]

    def add(self, text: str, kind: str = "data", url: str = "") -> None:
        """Add a span of this kind at the end."""
        if kind != "data" and text:
            start = len(self._earlier) + len(self.ending)
            self._ranges.append((start, start + len(text), kind, url))
        self.ending += text

    def add_value(self, text: str, url: str = "", bracket: str = "") -> None:
        """Add a subfield's text, as a link if there is a `url`, and then any supplied closing bracket.

        The subfield's position is kept, so that `values` can find it again.
        """
        if len(self.ending) > _LONG:
            self._earlier, self.ending = self._earlier + self.ending[:-_ENDING], self.ending[-_ENDING:]
        start = len(self._earlier) + len(self.ending)
        end = start + len(text)
        self.ending += text
        if url:
            self._ranges.append((start, end, "link", url))
        if bracket:
            self.add(bracket, "punctuation")
        self._values.append((start, end + len(bracket)))

    def extend(self, other: "Passage") -> None:
        """Add another passage at the end, with its spans and referents. It counts as one subfield."""
        offset = len(self._earlier) + len(self.ending)
        for start, end, kind, url in other._ranges:
            self._ranges.append((start + offset, end + offset, kind, url))
        for (start, end), referent in other._referents:
            self._referents.append((Stretch(start + offset, end + offset), referent))
        self.add_value(other.text)

    def revise_ending(self, revised: str) -> None:
        """Replace `ending` with the same text with other final punctuation, and trim the spans to fit."""
        length = len(self._earlier) + len(revised)
        self.ending = revised
        if self._ranges and self._ranges[-1][1] > length:
            self._ranges = [
                (start, min(end, length), kind, url)
                for start, end, kind, url in self._ranges
                if start < length
            ]
        if self._values and self._values[-1][1] > length:
            self._values[-1] = self._values[-1][0], length

    def values(self, first: int, last: int) -> Stretch:
        """Return the stretch from subfield `first` to subfield `last`, numbered from 0 as they were added."""
        return Stretch(self._values[first][0], self._values[last][1])

    def text_of_values(self, first: int, last: int) -> str:
        """Return the text from subfield `first` to subfield `last`, numbered as for `values`."""
        return self.text[self._values[first][0] : self._values[last][1]]

    def find_all(self, pattern: re.Pattern[str]) -> list[Stretch]:
        """Return the stretch of each match of the pattern."""
        return [Stretch(*found.span()) for found in pattern.finditer(self.text)]

    def text_of(self, stretch: Stretch) -> str:
        return self.text[stretch.start : stretch.end]

    def text_through(self, stretch: Stretch) -> str:
        """Return the text from the beginning of the passage to the end of the stretch."""
        return self.text[: stretch.end]

    def text_before(self, stretch: Stretch) -> str:
        return self.text[: stretch.start]

    def text_from(self, stretch: Stretch) -> str:
        """Return the text from the start of the stretch to the end of the passage."""
        return self.text[stretch.start :]

    def text_after(self, stretch: Stretch) -> str:
        """Return up to 100 characters after the stretch, which is enough to see what punctuation follows."""
        return self.text[stretch.end : stretch.end + _ENDING]

    def refer(self, stretch: Stretch, referent: Referent) -> None:
        """Record what some words should link to. `link` makes the link later, once addresses are known."""
        self._referents.append((stretch, referent))

    def link(self, address_of: Callable[[Referent], str]) -> None:
        """Turn the words of each referent into a link, if `address_of` gives the referent an address."""
        for stretch, referent in self._referents:
            if address := address_of(referent):
                self.make_link(stretch, address)

    def make_link(self, stretch: Stretch, address: str) -> None:
        """Turn a stretch into a link to the address, unless part of the stretch is a link already."""
        start, end = stretch.start, min(stretch.end, len(self._earlier) + len(self.ending))
        first = bisect_right(self._ranges, start, key=itemgetter(1))
        inside = slice(first, bisect_left(self._ranges, end, first, key=itemgetter(0)))
        if end > start and not any(kind == "link" for _, _, kind, _ in self._ranges[inside]):
            self._ranges[inside] = [(start, end, "link", address)]

    def items(self, separator: re.Pattern[str], closing: str = "") -> list[tuple[str, SpanRanges]]:
        """Split a list, such as a 505's "Ebb -- Flood", and return the text and span ranges of each item.

        `closing` is final punctuation to leave off the last item. A text with no separator gives no items.
        """
        if not (gaps := self.find_all(separator)):
            return []
        text = self.text
        starts = [0, *(gap.end for gap in gaps)]
        ends = [*(gap.start for gap in gaps), len(text) - len(closing)]
        waiting = self._ranges[::-1]  # reversed, so that `pop` gives the next span
        items = []
        for start, end in zip(starts, ends):
            ranges = []
            while waiting and waiting[-1][0] < end:
                span_start, span_end, kind, url = waiting.pop()
                if span_end > start:
                    ranges.append((max(span_start, start) - start, min(span_end, end) - start, kind, url))
            items.append((text[start:end], tuple(ranges)))
        return [item for item in items if item[0]]

    def span_ranges(self) -> SpanRanges:
        """Return the start, end, kind and url of each span that is not plain data."""
        return tuple(self._ranges)


def join_spans(spans: Iterable[Piece]) -> tuple[str, SpanRanges]:
    """Join spans into one text and its span ranges. This is the reverse of `cut_into_spans`."""
    texts, ranges, length = [], [], 0
    for kind, text, url in spans:
        if kind != "data" and text:
            ranges.append((length, length + len(text), kind, url))
        texts.append(text)
        length += len(text)
    return "".join(texts), tuple(ranges)


def cut_into_spans(
    text: str, ranges: SpanRanges, plain_kind: str = "data", merged: Container[str] = ()
) -> list[Piece]:
    """Cut a text into (kind, text, url) tuples at its span ranges.

    The text between the ranges gets `plain_kind`. Ranges of the `merged` kinds count as part of that text.
    """
    spans = []
    done = 0
    for start, end, kind, url in ranges:
        if kind not in merged:
            if start > done:
                spans.append((plain_kind, text[done:start], ""))
            spans.append((kind, text[start:end], url))
            done = end
    if done < len(text):
        spans.append((plain_kind, text[done:], ""))
    return spans
