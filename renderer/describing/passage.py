"""The text of a statement, with a record of which characters came from the field and which were supplied.

In "Tides. -- Vol. 2", the rule supplied " -- " and the rest is recorded data. The text is kept as one string,
with a "span range" for each span that is not plain data: here (6, 10, "punctuation", ""). HTML uses the spans
to mark up constants and links. Other modules leave the arithmetic of character positions to this one.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterable
from operator import itemgetter
from typing import NamedTuple

from pymarc import Record

_CONTEXT_LENGTH = 100  # no rule of punctuation needs to see more characters than this

_SpanRange = tuple[int, int, str, str]  # the start, end, kind and url of a span that is not plain data
# A statement stores ranges, and is cut into spans only when an output asks for them. Cards never ask, and
# cutting every text in advance would make describing a fifth slower.
SpanRanges = tuple[_SpanRange, ...]
Piece = tuple[str, str, str]  # a span's kind, text and url, as a plain tuple


class Span(NamedTuple):
    """A run of a statement's text that has one origin.

    `kind` is "data" for recorded text, and "constant" or "punctuation" for text that the rule supplied. A
    "phrase" is recorded text that replaces the constant, such as a 776 $i. "room" is the space after an open
    date such as "1924-". A "link" has a `url`.

    In the marc view, a field begins with a span of the kind "tag", and each subfield code is a "constant".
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
    entry: str = ""  # the name's first subfield, such as "Moor, Ann" in $aMoor, Ann,$d1901-1980


class Stretch(NamedTuple):
    """The start and end of some words in a `Passage`, counted in characters as for a slice.

    Other modules do not read the numbers. They pass the stretch to the passage's methods, such as `text_of`.
    """

    start: int
    end: int

    def through(self, last: "Stretch") -> "Stretch":
        """Return the stretch from the start of this one to the end of `last`."""
        return Stretch(self.start, last.end)

    def covering(self, text: str) -> "Stretch":
        """Return the stretch that starts where this one does, and is as long as `text`."""
        return Stretch(self.start, self.start + len(text))


class Passage:
    """The words of a statement, built by adding spans at the end.

    After `add_value("Tides.")`, `add(" -- ", "punctuation")` and `add_value("Vol. 2")`, `text` is "Tides. --
    Vol. 2" and `text_of_values(1, 1)` is "Vol. 2". A "value" is the text of one subfield.
    """

    def __init__(self, text: str = "") -> None:
        self.text = text
        self._ranges: list[_SpanRange] = []
        self._subfield_ranges: list[tuple[int, int]] = []  # the start and end of each subfield
        self._referents: list[tuple[Stretch, Referent]] = []

    @property
    def last_kind(self) -> str:
        """The kind of the span that ends the text, such as "data" or "link"."""
        ranges = self._ranges
        if ranges and ranges[-1][1] == len(self.text):
            return ranges[-1][2]
        return "data"

    @property
    def addresses(self) -> list[str]:
        """The URL of each link in the text."""
        return [url for _, _, _, url in self._ranges if url] if self._ranges else []

    def add(self, text: str, kind: str = "data", url: str = "") -> None:
        """Append text as a span of this `kind`, such as "punctuation". It does not count as a subfield."""
        if kind != "data" and text:
            start = len(self.text)
            self._ranges.append((start, start + len(text), kind, url))
        self.text += text

    def add_value(self, text: str, url: str = "", bracket: str = "") -> None:
        """Append one subfield's text, and remember its position so that `values` can find it again.

        The text is a link if there is a `url`. `bracket` is a closing bracket that the rule supplies after
        the text, and it counts as part of the subfield.
        """
        start = len(self.text)
        self.text += text
        if url:
            self._ranges.append((start, len(self.text), "link", url))
        if bracket:
            self.add(bracket, "punctuation")
        self._subfield_ranges.append((start, len(self.text)))

    def extend(self, other: "Passage") -> None:
        """Append another passage, with its spans and link targets. The whole of it counts as one subfield."""
        offset = len(self.text)
        for start, end, kind, url in other._ranges:
            self._ranges.append((start + offset, end + offset, kind, url))
        for (start, end), referent in other._referents:
            self._referents.append((Stretch(start + offset, end + offset), referent))
        self.add_value(other.text)

    def continue_with(self, other: "Passage") -> None:
        """Append a passage that has more of the same field. Its subfields keep their numbering."""
        offset = len(self.text)
        self.extend(other)
        self._subfield_ranges[-1:] = [(start + offset, end + offset) for start, end in other._subfield_ranges]

    def revise_ending(self, revised: str) -> None:
        """Change the passage's final punctuation, and shorten any span that would reach past the new end.

        `revised` is the new text, and must differ from the old text only at its end. For example,
        "Tides /" may be revised to "Tides".
        """
        length = len(revised)
        self.text = revised
        if self._ranges and self._ranges[-1][1] > length:
            self._ranges = [
                (start, min(end, length), kind, url)
                for start, end, kind, url in self._ranges
                if start < length
            ]
        if self._subfield_ranges and self._subfield_ranges[-1][1] > length:
            self._subfield_ranges[-1] = self._subfield_ranges[-1][0], length

    def values(self, first: int, last: int) -> Stretch:
        """Return the stretch of text that a run of subfields occupies, from `first` to `last` inclusive.

        Subfields are numbered from 0, in the order in which they were added.
        """
        return Stretch(self._subfield_ranges[first][0], self._subfield_ranges[last][1])

    def text_of_values(self, first: int, last: int) -> str:
        """Return the text from subfield `first` to subfield `last`, numbered as for `values`."""
        return self.text[self._subfield_ranges[first][0] : self._subfield_ranges[last][1]]

    def find_all(self, pattern: re.Pattern[str]) -> list[Stretch]:
        """Return the stretch of each match of the pattern."""
        return [Stretch(*found.span()) for found in pattern.finditer(self.text)]

    def text_of(self, stretch: Stretch) -> str:
        """Return the words within the stretch."""
        return self.text[stretch.start : stretch.end]

    def text_through(self, stretch: Stretch) -> str:
        """Return the text from the beginning of the passage to the end of the stretch."""
        return self.text[: stretch.end]

    def text_before(self, stretch: Stretch) -> str:
        """Return the text from the beginning of the passage to the start of the stretch."""
        return self.text[: stretch.start]

    def text_from(self, stretch: Stretch) -> str:
        """Return the text from the start of the stretch to the end of the passage."""
        return self.text[stretch.start :]

    def text_after(self, stretch: Stretch) -> str:
        """Return up to 100 characters after the stretch, which is enough to see what punctuation follows."""
        return self.text[stretch.end : stretch.end + _CONTEXT_LENGTH]

    def refer(self, stretch: Stretch, referent: Referent) -> None:
        """Record the search or record that some words should link to. `link` later makes the link."""
        self._referents.append((stretch, referent))

    def link(self, address_of: Callable[[Referent], str]) -> None:
        """Make a link of each stretch that was passed to `refer`.

        `address_of` returns the URL for a referent. If it returns "", the words stay as they are.
        """
        for stretch, referent in self._referents:
            if address := address_of(referent):
                self.make_link(stretch, address)

    def make_link(self, stretch: Stretch, address: str) -> None:
        """Turn a stretch into a link to the URL `address`, unless part of the stretch is a link already.

        The link replaces any other spans that overlap the stretch, such as supplied punctuation.
        """
        start, end = stretch.start, min(stretch.end, len(self.text))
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
        gaps = self._between_subfields(gaps)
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

    def _between_subfields(self, gaps: list[Stretch]) -> list[Stretch]:
        """Keep only the gaps that are between subfields, if nearly all are.

        In a 505 with a $t for each title, a dash inside one $t is part of that title.
        """
        starts = {len(self.text), *(start for start, _ in self._subfield_ranges)}
        between = [gap for gap in gaps if not starts.isdisjoint(range(gap.start, gap.end + 1))]
        return between if len(between) >= 0.8 * len(gaps) else gaps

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
