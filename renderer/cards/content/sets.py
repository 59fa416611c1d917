"""Lists the entries of a record's card set: main, shelflist, and one for each tracing and reference."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from renderer.cards.content.main_entry import (
    SHORT_ENTRY_ROLES,
    ContinuationHeader,
    EntryContent,
    main_entry_content,
    margin_lines,
    with_stand_in_title,
)
from renderer.cards.content.shelflist import copies_by_call_number
from renderer.cards.filing import FilingKeys
from renderer.cards.text import ITALIC, Style, TextBlock
from renderer.describing.description import Description, Statement
from renderer.messages import RendererError
from renderer.profiles import ENTRY_KINDS, Wording
from renderer.profiles.schema import SETTINGS
from renderer.tomlfile import Fault, number, one_of

KINDS = ("main", "shelflist", *ENTRY_KINDS)


class SetOptions(NamedTuple):
    """The caller's choices of which entries to make and how to file them, already checked."""

    kinds: frozenset[str]
    catalogue: str | None  # "dictionary" or "divided"; None leaves the cards in input order
    settings: Mapping[str, str]  # these override the profile's settings
    fit: int | None  # notes are abridged so that an entry takes at most this many cards


def check_set_options(
    kinds: str | Iterable[str],
    catalogue: str,
    sort: bool,
    added_entries: str | None,
    subject_headings: str | None,
    style: str | None,
    fit: int | None,
) -> SetOptions:
    """Check a caller's options for a card set and return them as SetOptions, or raise RendererError.

    `kinds` is "full", or a list such as "main,subject". `catalogue` is "dictionary" or "divided", and takes
    effect only with `sort`. `added_entries`, `subject_headings` and `style` override the profile's settings
    unless they are None. `fit` is the most cards that an entry should take.
    """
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
    wanted_kinds = frozenset(KINDS if "full" in asked else asked)
    return SetOptions(wanted_kinds, catalogue if sort else None, settings, fit)


class Entry(NamedTuple):
    """Everything that is filed under one heading for one book, before it is laid out on cards."""

    kind: str
    content: EntryContent
    name: str  # the heading that names the entry in a PDF's bookmarks
    key: str  # sorts the entry into filing order
    library_name: str  # prints in the foot
    above: Sequence[TextBlock] = ()  # the added heading, which prints above the main heading
    legend: str = ""  # prints in the top right corner
    is_added: bool = False  # an added entry may be cut short, with a pointer to the main entry


class CardSet:
    """The entries of one record.

    `entries` has the kinds that the caller asked for. `main` is the main entry, which is made even if it was
    not asked for, because the added entries repeat its text.
    """

    def __init__(
        self, description: Description, wording: Wording, settings: Mapping[str, Any], options: SetOptions
    ) -> None:
        self._keys = FilingKeys(description, options.catalogue)
        if not description.title:
            description = with_stand_in_title(description, wording.phrase("untitled"))
        self._description = description
        self._wording = wording
        self._kinds = options.kinds
        self._subject_headings = settings["subject_headings"]
        self._closing_stops = settings["closing_stops"]
        content = main_entry_content(description, self._closing_stops)
        name = content.header.heading.replace(ITALIC, "") or description.title or wording.phrase("untitled")
        self._library_name = ""
        if "card" in settings["library_name_on"]:
            self._library_name = settings["library_name"].strip()
        self.main = Entry("main", content, name, self._keys.main(), self._library_name)
        self.entries = list(self._wanted_entries())

    def _wanted_entries(self) -> Iterator[Entry]:
        """Yield the record's entries of the kinds that the options ask for."""
        if "main" in self._kinds:
            yield self.main
        if "shelflist" in self._kinds:
            yield from self._shelflist_entries()
        statements = self._description.statements
        for statement, following in zip_longest(statements, statements[1:]):
            if statement.heading and statement.kind in self._kinds:
                if statement.role == "reference":
                    yield self._reference_entry(statement)
                else:
                    yield self._added_entry(statement, following)

    def _shelflist_entries(self) -> Iterator[Entry]:
        """Yield a shelflist entry for each call number that the record's copies have."""
        description = self._description
        # Each shelflist card lists its copies, so the main entry's note about all the copies is left out.
        without_copies = tuple(statement for statement in description.statements if not statement.of_copies)
        content = self.main.content
        if description.copies:
            content = main_entry_content(description._replace(statements=without_copies), self._closing_stops)
        # The copies come before the notes, so that they are on the first card.
        described = [block for block in content.blocks if block.role in SHORT_ENTRY_ROLES]
        rest = [block for block in content.blocks if block.role not in SHORT_ENTRY_ROLES]
        for call_number, scheme, blocks in copies_by_call_number(description, self._wording):
            yield Entry(
                "shelflist",
                content._replace(
                    blocks=described + blocks + rest if blocks else content.blocks,
                    call_number=call_number,
                    call_number_lines=margin_lines(call_number, scheme),
                ),
                call_number or self.main.name,
                self._keys.shelflist(call_number, scheme),
                self._library_name,
                legend=self._wording.phrase("shelflist"),
            )

    def _added_entry(self, tracing: Statement, following: Statement | None) -> Entry:
        """Make the added entry for a tracing: the main entry, with the traced heading above it.

        If the `following` statement is the same heading in its original script, that prints too.
        """
        above = [self._added_heading(tracing, tracing.heading)]
        if following and following.vernacular:
            above.append(self._added_heading(following, following.text))
        key = self._keys.added(tracing)
        return Entry(
            tracing.kind, self.main.content, tracing.heading, key, self._library_name, above, is_added=True
        )

    def _added_heading(self, statement: Statement, text: str) -> TextBlock:
        """Make the paragraph for an added heading. The settings may put a subject in red or in capitals."""
        emphasis = self._subject_headings if statement.kind == "subject" else ""
        style = Style("heading", statement.direction, red=emphasis == "red")
        return TextBlock("added-heading", text.upper() if emphasis == "capitals" else text, 2, 3, style)

    def _reference_entry(self, reference: Statement) -> Entry:
        """Make the entry for a cross-reference: a heading, and where to look, as in "see Tides"."""
        blocks = [TextBlock("heading", reference.heading, 1, 3, Style("heading"))]
        if instruction := reference.text[len(reference.heading) :].lstrip(" ."):
            blocks.append(TextBlock("reference", instruction, 2, 3, Style("title"), spaced=True))
        content = EntryContent(blocks, ContinuationHeader(reference.heading))
        return Entry(
            reference.kind, content, reference.heading, self._keys.added(reference), self._library_name
        )
