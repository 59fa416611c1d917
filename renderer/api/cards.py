"""Catalogue cards for some records, in any of their formats."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import BinaryIO

from pymarc import Record

from renderer.api import fingerprints, released_fingerprints
from renderer.api.engine import Engine
from renderer.api.output import Feed
from renderer.api.picture import write_picture
from renderer.api.printed import Job, OnStock
from renderer.api.reference_cards import references_to_print
from renderer.cards.compositor import Composed
from renderer.cards.content.sets import CardSet, Entry, SetOptions
from renderer.cards.drawer import RenderedEntry
from renderer.cards.measuring.measure import Card
from renderer.cards.references import CrossReference
from renderer.cards.sheets import Printing
from renderer.cards.stock import CardStock
from renderer.cards.styles import STYLES, TooManyCards, compose_set
from renderer.describing.description import Description
from renderer.lists.lines import BookLines, ListLine
from renderer.lists.pulling import card_line
from renderer.messages import Message
from renderer.writing.json_form import json_line
from renderer.writing.pages import Pages, Progress


@dataclass
class CardJob(Job):
    """The settings that a worker process needs to render cards."""

    options: SetOptions
    stock: CardStock
    style: str

    def printable(self, record: Record) -> "RecordCards":
        """Describe a record, and return its card set, ready to be rendered."""
        return RecordCards(self, record)


class Cards(OnStock):
    """Catalogue cards for some records, as returned by `Renderer.cards`. A notebook shows them as HTML."""

    _FORMATS = (*OnStock._FORMATS, "png")
    _PLURAL_NAME = "cards"
    _STYLESHEETS = ("cards/cards.css", "typeset/cards.css")

    def __init__(
        self,
        engine: Engine,
        feed: Feed,
        options: SetOptions,
        stock: CardStock,
        printing: Printing,
        references: Sequence[CrossReference] | None = None,
        earlier_references: Sequence[CrossReference] | None = None,
    ) -> None:
        self._style = options.settings.get("style") or engine.describer("cards").profile.settings["style"]
        pages = Pages("Catalogue cards", printing, "cards", *STYLES[self._style])
        super().__init__(engine, feed, pages, is_filed=bool(options.catalogue))
        self._options = options
        self._stock = stock
        self._references = references
        self._earlier_references = earlier_references

    def png(self) -> bytes:
        """Return a 300 dpi picture of up to 12 cards, one under another. It needs the `png` extra."""
        return self._bytes("png")

    def _write(
        self, output: BinaryIO, format: str, jobs: int | None = 1, progress: Progress | None = None
    ) -> None:
        if format == "png":
            write_picture(self, output, jobs)
        else:
            super()._write(output, format, jobs, progress)

    def _job(self, format: str) -> CardJob:
        """Return the settings that the workers need to render cards in this format."""
        style = "typed" if format == "text" else self._style  # a terminal has only the one font
        return CardJob(self._engine, format, self._options, self._stock, style)

    def _reference_entries(self, job: Job, jobs: int | None) -> list[RenderedEntry]:
        assert isinstance(job, CardJob)
        return references_to_print(
            job, self._references, self._feed, self._earlier, self._earlier_references, jobs
        )


class RecordCards:
    """One record's card set, as a `Printable`. Each entry of the set is one part."""

    def __init__(self, job: CardJob, record: Record) -> None:
        self._job = job
        self._record = record
        describer = job.engine.describer("cards", record, for_filing=bool(job.options.catalogue))
        self.description = describer.describe(record, job.engine.surroundings())
        self._wording = describer.wording
        self._settings = {**describer.profile.settings, **job.options.settings}
        self._set = CardSet(self.description, self._wording, self._settings, job.options)
        self.entries = self._set.entries
        self.parts = [(None, entry.kind) for entry in self.entries]

    def fingerprints(self) -> list[str]:
        """Return a digest of each entry's words, by which it is recognised as already printed."""
        return fingerprints.of_entries(self.entries, self._settings["added_entries"] == "short")

    def released_fingerprints(self) -> list[str]:
        """Return each entry's fingerprint as the first print desk stored it."""
        return released_fingerprints.of_entries(self.description, self.entries)

    def lines_to_pull(self) -> list[ListLine]:
        """Return the line that each entry would have in a list of cards to pull. The cards must be filed."""
        describer = self._job.engine.describer("cards", self._record, for_filing=True)
        book = BookLines(self.description, describer).of_book()
        return [card_line(entry, book) for entry in self.entries]

    def rendered(self, wanted: Collection[int]) -> tuple[dict[int, RenderedEntry], Sequence[Message]]:
        """Lay out and render the entries at the wanted positions, and return them by position, with messages.

        In JSON all the entries make one line, at position 0. If the record needs too many cards, return no
        entries and an error message.
        """
        job, description = self._job, self.description
        positions = sorted(wanted)
        entries = [self.entries[position] for position in positions]
        added_entries = self._settings["added_entries"]
        try:
            composed = compose_set(
                self._set.main, entries, job.style, job.stock, self._wording, added_entries, job.options.fit
            )
        except TooManyCards as refusal:
            return {}, [Message("error", "limit", str(refusal), description.place)]
        messages = [*description.messages, *_layout_messages(description, composed)]
        if job.format == "json":
            return {0: _as_json(description, composed)}, messages
        rendered = {}
        for position, (entry, (cards, _)) in zip(positions, composed, strict=True):
            texts = list(map(self._render_card, cards))
            rendered[position] = RenderedEntry(texts, entry.name, entry.key, entry.kind)
        return rendered, messages

    def _render_card(self, card: Card) -> str:
        """Render one laid-out card through its template, as text or as HTML."""
        job = self._job
        template = "cards/card.txt" if job.format == "text" else f"{STYLES[job.style].folder}/card.html"
        return job.templates.render(
            template, card=card, stock=job.stock, record=self.description, marc=self._record
        )


def _layout_messages(description: Description, composed: list[tuple[Entry, Composed]]) -> Iterator[Message]:
    """Yield a message if the record's card is blank, and one for each entry that was abridged to fit."""
    if not (description.statements or description.omissions):
        yield Message("warning", "blank-card", "none of its fields prints on a card", description.place)
    for _, (_, is_abridged) in composed:
        if is_abridged:
            yield Message("notice", "abridged", "entries had their notes abridged to fit", description.place)


def _as_json(description: Description, composed: list[tuple[Entry, Composed]]) -> RenderedEntry:
    """Return all of a record's cards as one line of JSON, which files where its main entry would."""
    composed = sorted(composed, key=lambda pair: pair[0].key)
    main_keys = [entry.key for entry, _ in composed if entry.kind == "main"]
    keys = main_keys or [entry.key for entry, _ in composed]
    line = json_line(description, [card for _, (cards, _) in composed for card in cards])
    return RenderedEntry([line], "", keys[0] if keys else "", "")
