"""What a record says to a reader: the one result that every output is made from."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from renderer.describing.copies import Copy, Holding
from renderer.describing.passage import Marks, Piece, Span, spans_of
from renderer.messages import Message, Place

Citation = Mapping[str, Sequence[str]]


class TitleParts(NamedTuple):
    short: str  # the title proper
    whole: str  # with any subtitle
    responsibility: str


class Heading(NamedTuple):
    """An entry for a record in a list that one can browse."""

    kind: str  # "author", "title", "subject" or "series"
    words: str
    filing: str  # the same, without an article
    part: str = ""  # its number in a series


class ForCards(NamedTuple):
    essential: bool = False  # a note that is never abridged
    italics: tuple[str, ...] = ()  # the words that a printer sets in italic


class ForPage(NamedTuple):
    section: str = "notes"  # its part of the full view
    constant_shows: str = "text"  # there: or as the "label", or "never"
    reads_on: bool = False  # from its label, which is a constant with no colon, such as "In"
    title: TitleParts | None = None
    brief: bool = False
    in_brief: str = ""  # its words in the brief view, if they are fewer


class Statement(NamedTuple):
    """One heading, area, note or tracing, as it reads."""

    role: str
    label: str
    text: str
    marks: Marks = ()
    tags: tuple[str, ...] = ()
    fields: tuple[int, ...] = ()  # positions in the record, from 0; the leader is -1
    opening: int = 0  # how many of the spans are the numeral and constant that open it
    direction: str = ""  # "rtl" or "ltr" when the text needs isolating from its neighbours
    vernacular: bool = False  # an 880, after the statement that it parallels
    kind: str = ""  # a tracing's kind of entry, or a call number's scheme
    heading: str = ""
    filing: str = ""
    language: str = ""
    items: tuple["Statement", ...] = ()  # what follows the opening, if that is a list
    of_copies: bool = False  # it sums up the description's copies
    card: ForCards = ForCards()
    page: ForPage = ForPage()

    @property
    def reads_on(self) -> bool:
        return self.page.reads_on

    @property
    def spans(self) -> list[Span]:
        """The whole text, cut by origin."""
        return list(map(Span._make, spans_of(self.text, self.marks)))

    @property
    def pieces(self) -> list[Piece]:
        """The spans that markup tells apart: data and punctuation run together as "text".

        With a direction, an empty "isolate" and "end" stand round what follows the opening.
        """
        pieces = [("text", self.text, "")]
        if self.marks:
            pieces = spans_of(self.text, self.marks, rest="text", unmarked=("punctuation", "room"))
        if not self.direction:
            return pieces
        opening, body = pieces[: self.opening], pieces[self.opening :]
        if body and body[0][1].startswith(" "):
            opening.append(("text", " ", ""))
            body[:1] = [("text", rest, "")] if (rest := body[0][1].removeprefix(" ")) else []
        return [*opening, ("isolate", "", ""), *body, ("end", "", "")]


class Description(NamedTuple):
    """A record's statements in printing order.

    `citation` has the bare facts that a citation needs, such as "title" and "date".
    `omissions` says, by field position, why a statement that its rule would print was left out.
    """

    id: str | None
    statements: tuple[Statement, ...]
    citation: Citation
    messages: tuple[Message, ...] = ()
    omissions: tuple[tuple[int, str], ...] = ()
    place: Place = Place()
    copies: tuple[Copy, ...] = ()  # for staff: the shelflist and labels
    holdings: tuple[Holding, ...] = ()  # for readers
    held_elsewhere: bool = False  # it has copies, but all are other libraries'
    headings: tuple[Heading, ...] = ()  # only in a folder

    @property
    def title(self) -> str:
        """The title proper, or "" if there is none."""
        return next(iter(self.citation.get("title", ())), "")
