"""A catalogue's see and see-also cards, which depend on all of its books and belong to no one of them."""

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed
from renderer.api.selection import Selection
from renderer.cards.content.sets import SetOptions
from renderer.cards.drawer import RenderedEntry
from renderer.cards.filing import filing_key
from renderer.cards.references import (
    CrossReference,
    ReferenceGroup,
    group_references,
    heading_id,
    headings_used,
    reference_entry,
)
from renderer.cards.stock import CardStock
from renderer.cards.styles import STYLES, compose_set
from renderer.describing.description import Description, Statement
from renderer.describing.identity import digest, is_deleted
from renderer.messages import Message
from renderer.writing.json_form import json_line
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.api.cards import CardJob

_MOST_NAMED = 3  # how many unused headings a notice names


class ReferenceCards:
    """The reference entries that a catalogue needs. It is made from plain data, and reads no record.

    `references` are `CrossReference`s, or the lists that JSON makes of them. `headings` has what
    `headings_used` gives for all the catalogue's books.
    """

    def __init__(
        self,
        engine: Engine,
        options: SetOptions,
        references: Iterable[Sequence[object]],
        headings: Container[str],
    ) -> None:
        describer = engine.describer("cards")
        self._templates, self._wording = engine.templates, describer.wording
        settings = {**describer.profile.settings, **options.settings}
        self.groups = group_references(
            map(CrossReference._make, references),
            lambda kind, reference: heading_id(kind, reference.target_filing) in headings,
        )
        self.entries = [
            reference_entry(group, self._wording, settings, options.catalogue) for group in self.groups
        ]
        # What each entry says after its heading, such as "see also Docks; Piers".
        self.summaries = list(map(self._summary, self.groups))

    def _summary(self, group: ReferenceGroup) -> str:
        """Return a card's instruction and targets on one line."""
        targets = "; ".join(reference.target for reference in group.references)
        return f"{group.instruction(self._wording)} {targets}"

    def fingerprints(self) -> list[str]:
        """Return a digest of each entry's words, by which it is recognised as already printed."""
        return list(map(_fingerprint, self.groups))

    def rendered(self, position: int, format: str, style: str, stock: CardStock) -> RenderedEntry:
        """Lay out and render one entry. In JSON it is a line like a record's, with no id."""
        entry = self.entries[position]
        [(_, (cards, _))] = compose_set(entry, [entry], style, stock, self._wording, "full", None)
        text = f"{entry.name} {self.summaries[position]}"
        statement = Statement("reference", self._wording.say("References"), text, heading=entry.name)
        description = Description(None, (statement,), {})
        if format == "json":
            texts = [json_line(description, cards)]
        else:
            template = "cards/card.txt" if format == "text" else f"{STYLES[style].folder}/card.html"
            texts = [
                self._templates.render(template, card=card, stock=stock, record=description) for card in cards
            ]
        return RenderedEntry(texts, entry.name, entry.key, entry.kind)


def _fingerprint(group: ReferenceGroup) -> str:
    """Return the digest of a card's headings. Capitals, red type and the language of "see" do not count."""
    targets = [reference.target for reference in group.references]
    return digest("reference", group.kind, str(group.first.is_see_also), group.first.source, *targets)


class _BookHeadings(NamedTuple):
    """What reference cards need to know of one book."""

    headings: set[str]
    is_chosen: bool  # the book matches the `only` option
    has_references: bool  # the record has references of its own, as in UKMARC's 9XX


def catalogue_headings(engine: Engine, feed: Feed, jobs: int | None) -> set[str]:
    """Read a catalogue without reporting on it, and return the headings that its books are filed under."""
    feed.make_rereadable()
    with Workers(engine, jobs) as workers:
        return {
            heading
            for headings in feed.results(workers, headings_of_record, quiet=True)
            for heading in headings
        }


def headings_of_record(engine: Engine, record: Record, _: int) -> tuple[set[str], Sequence[Message]]:
    """Return the headings that a book is filed under, with no messages. A withdrawn book has none."""
    if is_deleted(record):
        return set(), ()
    description = engine.describer("cards", record, for_filing=True).describe(record, engine.surroundings())
    return headings_used(description), ()


def references_to_print(
    job: "CardJob",
    references: Sequence[CrossReference] | None,
    feed: Feed,
    earlier: Feed | None,
    earlier_references: Sequence[CrossReference] | None,
    jobs: int | None,
) -> list[RenderedEntry]:
    """Render the reference cards that go with the books in `feed`, and report why any are missing.

    `references` is None if the caller gave none. A card that the `earlier` books also need is left out.
    Those books had the `earlier_references`, or the same references if that is None.

    With the `only` option, a card prints if it points to a chosen book's heading, or its own heading matches.
    """
    if "reference" not in job.options.kinds:
        if references is not None:
            feed.report(
                _notice('no reference card prints, because the set has neither "reference" nor "full"')
            )
        return []
    if references is None:
        is_only_kind = job.options.kinds == {"reference"}
        if is_only_kind and not any(book.has_references for book in _survey_books(job, feed, jobs)):
            advice = "give --references a file of authority records, or a spreadsheet with the columns"
            feed.report(_notice(f"these records have no references; {advice} Heading, See and See also"))
        return []

    headings: set[str] = set()
    chosen_headings: set[str] = set()
    for book in _survey_books(job, feed, jobs):
        headings |= book.headings
        if book.is_chosen:
            chosen_headings |= book.headings
    cards = ReferenceCards(job.engine, job.options, references, headings)
    for message in _explain_missing(references, headings, has_cards=bool(cards.entries)):
        feed.report(message)

    printed: set[str] = set()
    if earlier is not None:
        earlier_headings = catalogue_headings(job.engine, earlier, jobs)
        if earlier_references is None:
            earlier_references = references
        earlier_cards = ReferenceCards(job.engine, job.options, earlier_references, earlier_headings)
        printed.update(earlier_cards.fingerprints())
    return [
        cards.rendered(position, job.format, job.style, job.stock)
        for position, (group, fingerprint) in enumerate(zip(cards.groups, cards.fingerprints(), strict=True))
        if fingerprint not in printed and is_reference_chosen(group, chosen_headings, job.selection.only)
    ]


def _survey_books(job: "CardJob", feed: Feed, jobs: int | None) -> Iterator[_BookHeadings]:
    """Read the catalogue without reporting on it, and yield each book's headings."""
    feed.make_rereadable()
    # A book's headings have filing words only if its cards are to be filed.
    options = job.options._replace(kinds=frozenset({"reference"}), catalogue="dictionary")
    with Workers(replace(job, options=options, selection=Selection(job.selection.only)), jobs) as workers:
        yield from feed.results(workers, _survey_book, quiet=True)


def _survey_book(job: "CardJob", record: Record, _: int) -> tuple[_BookHeadings, Sequence[Message]]:
    """Return what reference cards need to know of a book, with no messages."""
    if is_deleted(record):
        return _BookHeadings(set(), False, False), ()
    book = job.printable(record)
    is_chosen = job.selection.wanted(book) is not None
    return _BookHeadings(headings_used(book.description), is_chosen, bool(book.parts)), ()


def is_reference_chosen(group: ReferenceGroup, chosen_headings: Container[str], only: Iterable[str]) -> bool:
    """Does the card point to a chosen book's heading, or has its own heading the words of a search text?"""
    if any(heading_id(group.kind, each.target_filing) in chosen_headings for each in group.references):
        return True
    words = set(filing_key(group.first.source.lower()).split())
    return any(words.issuperset(filing_key(text.lower()).split()) for text in only)


def _explain_missing(
    references: Collection[CrossReference], headings: Container[str], has_cards: bool
) -> Iterator[Message]:
    """Yield a notice if some references would be blind, or if there are no references to make cards of."""
    unused = [
        reference.target
        for reference in references
        if not any(heading_id(kind, reference.target_filing) in headings for kind in reference.kinds)
    ]
    if unused:
        yield _notice(_unused_in_words(list(dict.fromkeys(unused))))
    elif not has_cards:
        needed = "a 4XX or 5XX that may be displayed, or a row with See or See also"
        yield _notice(f"the file of references gives no card; a card needs {needed}")


def _unused_in_words(headings: Sequence[str]) -> str:
    """Say that no card points to these headings, and name the first few."""
    named = "; ".join(headings[:_MOST_NAMED])
    if len(headings) == 1:
        return f'no book has the heading "{named}", so no card sends readers there'
    if len(headings) > _MOST_NAMED:
        named += f"; and {len(headings) - _MOST_NAMED:,} more"
    return f"no book has these headings, so no card sends readers to them: {named}"


def _notice(text: str) -> Message:
    return Message("notice", "no-reference", text)
