"""Catalogue cards for some records, in any of their formats."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Task
from renderer.api.printed import OnStock
from renderer.cards.compositor import Composed
from renderer.cards.content.sets import CardSet, Entry, SetOptions
from renderer.cards.drawer import RenderedEntry
from renderer.cards.sheets import Printing
from renderer.cards.stock import CardStock
from renderer.cards.styles import STYLES, TooManyCards, compose_set
from renderer.describing.description import Description
from renderer.messages import Message
from renderer.writing.json_form import json_line
from renderer.writing.pages import Pages
from renderer.writing.templates import Templates


class _CardJob(NamedTuple):
    engine: Engine
    options: SetOptions
    stock: CardStock
    style: str
    format: str

    @property
    def templates(self) -> Templates:
        return self.engine.templates


class Cards(OnStock):
    """Made by `Renderer.cards`. In a notebook it shows itself."""

    _STYLESHEETS = ("cards/cards.css", "typeset/cards.css")

    def __init__(
        self, engine: Engine, feed: Feed, options: SetOptions, stock: CardStock, printing: Printing
    ) -> None:
        self._style = options.settings.get("style") or engine.describer("cards").profile.settings["style"]
        pages = Pages("Catalogue cards", printing, "cards", *STYLES[self._style])
        super().__init__(engine, feed, pages, is_filed=bool(options.catalogue))
        self._options = options
        self._stock = stock

    def _job_and_task(self, format: str) -> tuple[_CardJob, Task[list[RenderedEntry]]]:
        style = "typed" if format == "text" else self._style  # a terminal has only the one font
        return _CardJob(self._engine, self._options, self._stock, style, format), _render_set


def _render_set(job: _CardJob, record: Record, _: int) -> tuple[list[RenderedEntry], Sequence[Message]]:
    options = job.options
    describer = job.engine.describer("cards", record, for_filing=bool(options.catalogue))
    description = describer.describe(record, job.engine.surroundings())
    settings = {**describer.profile.settings, **options.settings}
    card_set = CardSet(description, describer.wording, settings, options)
    try:
        composed = compose_set(
            card_set, job.style, job.stock, describer.wording, settings["added_entries"], options.fit
        )
    except TooManyCards as refusal:
        return [], [Message("error", "limit", str(refusal), description.place)]
    messages = [*description.messages, *_messages(description, composed)]
    if job.format == "json":
        return [_as_json(description, composed)], messages
    template = "cards/card.txt" if job.format == "text" else f"{STYLES[job.style].folder}/card.html"
    return [
        RenderedEntry(
            [
                job.templates.render(template, card=card, stock=job.stock, record=description)
                for card in cards
            ],
            entry.name,
            entry.key,
            entry.kind,
        )
        for entry, (cards, _) in composed
    ], messages


def _messages(description: Description, composed: list[tuple[Entry, Composed]]) -> Iterator[Message]:
    if not (description.statements or description.omissions):
        yield Message("warning", "blank-card", "none of its fields prints on a card", description.place)
    for _, (_, is_abridged) in composed:
        if is_abridged:
            yield Message("notice", "abridged", "entries had their notes abridged to fit", description.place)


def _as_json(description: Description, composed: list[tuple[Entry, Composed]]) -> RenderedEntry:
    """JSON is a line a record, so filing orders the records, and then the cards of each."""
    composed = sorted(composed, key=lambda pair: pair[0].key)
    keys = [entry.key for entry, _ in composed if entry.kind == "main"] or [
        entry.key for entry, _ in composed
    ]
    line = json_line(description, [card for _, (cards, _) in composed for card in cards])
    return RenderedEntry([line], "", keys[0] if keys else "", "")
