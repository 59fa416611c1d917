"""Catalogue cards for some records, in any of their formats."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Task
from renderer.api.printed import OnStock
from renderer.cards.compositor import Compositor
from renderer.cards.content.sets import CardSet, Entry, SetOptions
from renderer.cards.drawer import RenderedEntry
from renderer.cards.measuring.fonts import MONO
from renderer.cards.measuring.measure import Card
from renderer.cards.measuring.typewriter import Typewriter
from renderer.cards.sheets import Printing
from renderer.cards.stock import CardStock
from renderer.describing.description import Description
from renderer.messages import Message
from renderer.writing.json_form import json_line
from renderer.writing.pages import Pages
from renderer.writing.templates import Templates


class _CardJob(NamedTuple):
    engine: Engine
    options: SetOptions
    stock: CardStock
    format: str

    @property
    def templates(self) -> Templates:
        return self.engine.templates


class Cards(OnStock):
    """Made by `Renderer.cards`. In a notebook it shows itself."""

    _STYLESHEETS = ("cards/cards.css",)

    def __init__(
        self, engine: Engine, feed: Feed, options: SetOptions, stock: CardStock, printing: Printing
    ) -> None:
        super().__init__(
            engine,
            feed,
            Pages("Catalogue cards", printing, "cards", "cards", [MONO]),
            bool(options.catalogue),
        )
        self._options = options
        self._stock = stock

    def _job_and_task(self, format: str) -> tuple[_CardJob, Task[list[RenderedEntry]]]:
        return _CardJob(self._engine, self._options, self._stock, format), _render_set


def _render_set(job: _CardJob, record: Record, _: int) -> tuple[list[RenderedEntry], Sequence[Message]]:
    describer = job.engine.describer("cards", record, for_filing=bool(job.options.catalogue))
    description = describer.describe(record, job.engine.surroundings())
    settings = {**describer.profile.settings, **job.options.settings}
    card_set = CardSet(description, describer.wording, settings, job.options)
    compositor = Compositor(Typewriter(job.stock.grid), describer.wording)
    composed = compositor.compose_set(card_set, settings["added_entries"])
    messages = description.messages
    if not description.statements:
        text = "none of its fields prints on a card"
        messages += (Message("warning", "blank-card", text, description.place),)
    if job.format == "json":
        return [_as_json(description, composed)], messages
    template = "cards/card.txt" if job.format == "text" else "cards/card.html"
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
        for entry, cards in composed
    ], messages


def _as_json(description: Description, composed: list[tuple[Entry, list[Card]]]) -> RenderedEntry:
    """JSON is a line a record, so filing orders the records, and then the cards of each."""
    composed = sorted(composed, key=lambda pair: pair[0].key)
    keys = [entry.key for entry, _ in composed if entry.kind == "main"] or [
        entry.key for entry, _ in composed
    ]
    line = json_line(description, [card for _, cards in composed for card in cards])
    return RenderedEntry([line], "", keys[0] if keys else "", "")
