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
    In the marc view a field begins with its "tag", and each subfield code is a "constant".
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
        spans = []
        done = 0
        for start, end, kind, url in self.marks:
            if start > done:
                spans.append(Span("data", self.text[done:start]))
            spans.append(Span(kind, self.text[start:end], url))
            done = end
        return [*spans, Span("data", self.text[done:])] if done < len(self.text) else spans

    @property
    def pieces(self) -> list[tuple[str, str, str]]:
        """The spans that markup tells apart: data and punctuation run together as "text".

        With a direction, an empty "isolate" and "end" stand round what follows the constant.
        """
        text, marks = self.text, self.marks
        if not (marks or self.direction):
            return [("text", text, "")]
        if self.direction:
            body = self.opening + text.startswith(" ", self.opening)
            marks = sorted([*marks, (body, body, "isolate", ""), (len(text), len(text), "end", "")])
        pieces = []
        done = 0
        for start, end, kind, url in marks:
            if kind != "punctuation" and kind != "room":
                if start > done:
                    pieces.append(("text", text[done:start], ""))
                pieces.append((kind, text[start:end], url))
                done = end
        if done < len(text):
            pieces.append(("text", text[done:], ""))
        return pieces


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
