"""The description of a record: the one result of applying the rules, from which every output is made."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from renderer.describing.copies import Copy, Holding
from renderer.describing.passage import Piece, Span, SpanRanges, cut_into_spans
from renderer.messages import Message, Place

Citation = Mapping[str, Sequence[str]]


class TitleParts(NamedTuple):
    """A title statement (245), divided so that a page can set each part differently."""

    short: str  # the title proper
    whole: str  # the title proper and any subtitle
    responsibility: str


class Heading(NamedTuple):
    """A name, title or subject under which a static website lists a record."""

    kind: str  # "author", "title", "subject" or "series"
    words: str
    filing: str  # the words that the heading is sorted by, without an initial article
    part: str = ""  # the record's number within a series


class ForCards(NamedTuple):
    """The details of a statement that only catalogue cards need."""

    essential: bool = False  # the note is kept whole when a card is abridged
    italics: tuple[str, ...] = ()  # the words that a typeset card sets in italic
    unbroken: tuple[str, ...] = ()  # the words that stay on one line if they can, such as a call number
    at_top: bool = False  # it is a short location, which prints above the heading


class ForPage(NamedTuple):
    """The details of a statement that only the full and brief views need, such as its section."""

    section: str = "notes"  # the section of the full view that has the statement
    constant_shows: str = "text"  # the full view shows the constant in the "text", as the "label", or "never"
    reads_on: bool = False  # the label is a constant with no colon, such as "In", and the text continues it
    title: TitleParts | None = None  # set only for the title statement
    brief: bool = False  # the statement is in the brief view
    in_brief: str = ""  # shorter words for the brief view, such as only the year of an imprint


class Statement(NamedTuple):
    """One finished heading, area, note or tracing, such as "Continues: Port news." from a 780."""

    role: str  # what the statement is for, such as "title" or "note"
    label: str  # the caption beside it in a labelled display
    text: str
    marks: SpanRanges = ()  # where the text's spans begin and end; read them through `spans`
    tags: tuple[str, ...] = ()  # the tags of the fields that it came from
    fields: tuple[int, ...] = ()  # the positions of those fields in the record, from 0; the leader is -1
    opening: int = 0  # how many spans at the start are the numeral and the constant
    direction: str = ""  # "rtl" or "ltr" when the text needs isolating from its neighbours
    vernacular: bool = False  # it came from an 880, and follows the statement of the 880's partner
    kind: str = ""  # a tracing's kind of entry, or a call number's scheme
    heading: str = ""  # for a tracing or reference, the words at the top of its card
    filing: str = ""  # the words that its card is filed by
    language: str = ""  # a language tag for HTML, such as "ru-Latn"
    items: tuple["Statement", ...] = ()  # the items of a list, such as the chapters in a 505
    of_copies: bool = False  # it is a summary of the description's copies
    card: ForCards = ForCards()
    page: ForPage = ForPage()

    @property
    def reads_on(self) -> bool:
        """Whether the text continues its label as one phrase, as in "In Tides", with no colon between."""
        return self.page.reads_on

    @property
    def spans(self) -> list[Span]:
        """The whole text, cut into spans of recorded data, constants, supplied punctuation and links."""
        return list(map(Span._make, cut_into_spans(self.text, self.marks)))

    @property
    def pieces(self) -> list[Piece]:
        """The text as (kind, text, url) tuples for a template, cut only where the markup changes.

        Data and punctuation are merged into pieces of the kind "text". If the statement has a direction,
        an empty "isolate" piece follows the numeral and constant, and an empty "end" piece comes last.
        """
        pieces = [("text", self.text, "")]
        if self.marks:
            pieces = cut_into_spans(self.text, self.marks, plain_kind="text", merged=("punctuation", "room"))
        if not self.direction:
            return pieces
        opening, body = pieces[: self.opening], pieces[self.opening :]
        if body and body[0][1].startswith(" "):  # the space after the constant stays outside the isolate
            opening.append(("text", " ", ""))
            rest = body.pop(0)[1].removeprefix(" ")
            if rest:
                body.insert(0, ("text", rest, ""))
        return [*opening, ("isolate", "", ""), *body, ("end", "", "")]


class Description(NamedTuple):
    """A record's statements in printing order, with its copies and the messages about it.

    `citation` has the plain facts that a citation needs, such as "title" and "date". `omissions` has a
    field's position and a reason, for each statement that a rule would print but that was left out.
    """

    id: str | None
    statements: tuple[Statement, ...]
    citation: Citation
    messages: tuple[Message, ...] = ()
    omissions: tuple[tuple[int, str], ...] = ()
    place: Place = Place()
    copies: tuple[Copy, ...] = ()  # for staff: the shelflist and labels
    holdings: tuple[Holding, ...] = ()  # for readers
    held_elsewhere: bool = False  # the record has copies, but all belong to other libraries
    headings: tuple[Heading, ...] = ()  # filled in only for a static website
    # "local" if the call number is the library's own, "class" if it is only a class number, such as an 082,
    # and "" if there is none.
    call_number_source: str = ""

    @property
    def title(self) -> str:
        """The title proper, or "" if there is none."""
        return next(iter(self.citation.get("title", ())), "")
