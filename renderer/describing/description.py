"""What a record says to a reader: the one result that every output is made from."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from renderer.messages import Message, Place

# (start, end, kind, address): a stretch of a statement's text that is not plain recorded data.
Mark = tuple[int, int, str, str]


class Span(NamedTuple):
    """A stretch of a statement with one origin.

    `kind` is "data" (as recorded), "phrase" (recorded words in a constant's place), "constant" or
    "punctuation" (supplied), "room" (the space after an open date) or "link" (with its `url`).
    """

    kind: str
    text: str
    url: str = ""


class Statement(NamedTuple):
    """One heading, area, note or tracing, as it reads."""

    role: str
    label: str
    text: str
    tags: tuple[str, ...] = ()
    fields: tuple[int, ...] = ()  # positions in the record, from 0; the leader is -1
    marks: Sequence[Mark] = ()
    opening: int = 0  # the length of the numeral and constant that open the text
    direction: str = ""  # "rtl" or "ltr" when the text needs isolating from its neighbours
    vernacular: bool = False  # an 880, after the statement that it parallels
    kind: str = ""  # a tracing's kind of entry, or a call number's scheme
    heading: str = ""
    filing: str = ""
    brief: bool = False

    @property
    def spans(self) -> list[Span]:
        """The whole text, cut by origin."""
        return self._cut(0, len(self.text))

    @property
    def lead(self) -> list[Span]:
        """The spans of the numeral and constant, with the space after them."""
        return self._cut(0, self._body_start)

    @property
    def body(self) -> list[Span]:
        """The spans after those."""
        return self._cut(self._body_start, len(self.text))

    @property
    def _body_start(self) -> int:
        return self.opening + self.text.startswith(" ", self.opening)

    def _cut(self, done: int, limit: int) -> list[Span]:
        text, new = self.text, tuple.__new__  # several times quicker than Span(...)
        spans = []
        for start, end, kind, url in self.marks:
            if done <= start < limit:
                if start > done:
                    spans.append(new(Span, ("data", text[done:start], "")))
                spans.append(new(Span, (kind, text[start:end], url)))
                done = end
        if done < limit:
            spans.append(new(Span, ("data", text[done:limit], "")))
        return spans


class Description(NamedTuple):
    """A record's statements in printing order.

    `citation` has the bare facts that a citation needs, such as "title" and "date".
    `omissions` says, by field position, why a statement that its rule would print was left out.
    """

    id: str | None
    statements: tuple[Statement, ...]
    citation: Mapping[str, Sequence[str]]
    messages: tuple[Message, ...] = ()
    omissions: tuple[tuple[int, str], ...] = ()
    place: Place = Place()

    @property
    def title(self) -> str:
        """The title proper, or "" if there is none."""
        return next(iter(self.citation.get("title", ())), "")
