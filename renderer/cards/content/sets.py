"""A record's card set: the main card, the shelflist card, and a card for each tracing and reference."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from renderer.cards.content.main_entry import DESCRIPTIVE, EntryContent, Reminder, main_entry, margin_lines
from renderer.cards.content.shelflist import shelves
from renderer.cards.filing import FilingKeys
from renderer.cards.text import ITALIC, Block, Style
from renderer.describing.description import Description, Statement
from renderer.messages import RendererError
from renderer.profiles import ENTRY_KINDS, Wording
from renderer.profiles.schema import SETTINGS
from renderer.tomlfile import Fault, number, one_of

KINDS = ("main", "shelflist", *ENTRY_KINDS)


class SetOptions(NamedTuple):
    kinds: frozenset[str]
    catalogue: str | None  # None leaves the cards in input order
    settings: Mapping[str, str]  # over the profile's
    fit: int | None  # the most cards for an entry


def check_set_options(
    kinds: str | Iterable[str],
    catalogue: str,
    sort: bool,
    added_entries: str | None,
    subject_headings: str | None,
    style: str | None,
    fit: int | None,
) -> SetOptions:
    """Check a caller's choices. `kinds` is "full", or a list such as "main,subject"."""
    asked = [name.strip() for name in (kinds.split(",") if isinstance(kinds, str) else kinds)]
    given = {"added_entries": added_entries, "subject_headings": subject_headings, "style": style}
    try:
        for name in asked or [""]:
            one_of("full", *KINDS)(name, "set")
        one_of("dictionary", "divided")(catalogue, "catalogue")
        if fit is not None:
            number(1, 1000, whole=True)(fit, "fit")
        settings = SETTINGS({key: value for key, value in given.items() if value is not None}, "")
    except Fault as fault:
        raise RendererError(str(fault)) from None
    return SetOptions(
        frozenset(KINDS if "full" in asked else asked), catalogue if sort else None, settings, fit
    )


class Entry(NamedTuple):
    """What one card of a set says, with any continuations."""

    kind: str
    content: EntryContent
    name: str  # for a bookmark
    key: str  # its place in filing order
    owner: str  # the library's name, for the foot
    above: Sequence[Block] = ()  # the added heading
    legend: str = ""  # in the top right corner
    is_added: bool = False  # so it may be cut short, and point to the main entry

    @property
    def matter(self) -> EntryContent:
        return self.content


class CardSet:
    def __init__(
        self, description: Description, wording: Wording, settings: Mapping[str, Any], options: SetOptions
    ) -> None:
        self._description = description
        self._wording = wording
        self._kinds = options.kinds
        self._subject_headings = settings["subject_headings"]
        self._keys = FilingKeys(description, options.catalogue)
        self._closing_stops = settings["closing_stops"]
        content = main_entry(description, self._closing_stops)
        name = content.reminder.heading.replace(ITALIC, "") or description.title or wording.phrase("untitled")
        self._owner = settings["library_name"].strip() if "card" in settings["library_name_on"] else ""
        self.main = Entry("main", content, name, self._keys.main(), self._owner)
        self.entries = list(self._of_kinds())

    def _of_kinds(self) -> Iterator[Entry]:
        if "main" in self._kinds:
            yield self.main
        if "shelflist" in self._kinds:
            yield from self._shelflist()
        statements = self._description.statements
        for statement, following in zip_longest(statements, statements[1:]):
            if statement.heading and statement.kind in self._kinds:
                is_reference = statement.role == "reference"
                yield self._reference(statement) if is_reference else self._added(statement, following)

    def _shelflist(self) -> Iterator[Entry]:
        description = self._description
        # Each card lists its own copies, so none needs the note that names them all.
        own = tuple(statement for statement in description.statements if not statement.of_copies)
        content = self.main.content
        if description.copies:
            content = main_entry(description._replace(statements=own), self._closing_stops)
        # The copies come before the notes, so that they are on the first card.
        described = [block for block in content.blocks if block.role in DESCRIPTIVE]
        rest = [block for block in content.blocks if block.role not in DESCRIPTIVE]
        for call_number, scheme, blocks in shelves(description, self._wording):
            yield Entry(
                "shelflist",
                content._replace(
                    blocks=described + blocks + rest if blocks else content.blocks,
                    call_number=call_number,
                    call_number_lines=margin_lines(call_number, scheme),
                ),
                call_number or self.main.name,
                self._keys.shelflist(call_number, scheme),
                self._owner,
                legend=self._wording.phrase("shelflist"),
            )

    def _added(self, tracing: Statement, following: Statement | None) -> Entry:
        above = [self._added_heading(tracing, tracing.heading)]
        if following and following.vernacular:
            above.append(self._added_heading(following, following.text))
        key = self._keys.added(tracing)
        return Entry(tracing.kind, self.main.content, tracing.heading, key, self._owner, above, is_added=True)

    def _added_heading(self, statement: Statement, text: str) -> Block:
        manner = self._subject_headings if statement.kind == "subject" else ""
        style = Style("heading", statement.direction, red=manner == "red")
        return Block("added-heading", text.upper() if manner == "capitals" else text, 2, 3, style)

    def _reference(self, reference: Statement) -> Entry:
        blocks = [Block("heading", reference.heading, 1, 3, Style("heading"))]
        if instruction := reference.text[len(reference.heading) :].lstrip(" ."):
            blocks.append(Block("reference", instruction, 2, 3, Style("title"), spaced=True))
        content = EntryContent(blocks, Reminder(reference.heading))
        return Entry(reference.kind, content, reference.heading, self._keys.added(reference), self._owner)


set_options = check_set_options
