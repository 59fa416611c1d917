"""Catalogue cards for some records, in any of their formats."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import BinaryIO, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Output, write_all
from renderer.cards.compositor import Compositor
from renderer.cards.content.sets import CardSet, Entry, SetOptions
from renderer.cards.drawer import Drawer, RenderedEntry
from renderer.cards.measuring.measure import Card
from renderer.cards.measuring.typewriter import Typewriter
from renderer.cards.sheets import Printing
from renderer.cards.stock import Stock
from renderer.describing.description import Description
from renderer.files import Target, output_file
from renderer.messages import Message, printable
from renderer.writing.json_form import json_line
from renderer.writing.pages import Pages, Progress
from renderer.writing.templates import Templates
from renderer.writing.workers import Workers


class _CardJob(NamedTuple):
    engine: Engine
    options: SetOptions
    stock: Stock
    format: str

    @property
    def templates(self) -> Templates:
        return self.engine.templates


class Cards(Output):
    """Made by `Renderer.cards`. In a notebook it shows itself."""

    _FORMATS = ("text", "html", "pdf", "json")

    def __init__(self, engine: Engine, feed: Feed, options: SetOptions, printing: Printing) -> None:
        super().__init__(engine, feed)
        self._options = options
        self._printing = printing

    def html(self, *, standalone: bool = False) -> str:
        """Return a fragment, which needs `Renderer.stylesheet()`, or a whole page that prints true."""
        return self._bytes("html" if standalone else "fragment").decode()

    def pdf(self) -> bytes:
        return self._bytes("pdf")

    def write(
        self,
        target: Target,
        format: str | None = None,
        *,
        jobs: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        """Stream to a path or a binary stream. A failure leaves an existing file as it was.

        `jobs=None` uses all cores for a large input. `progress(done, total)` counts a PDF's cards.
        """
        format = self._format(target, format)
        with output_file(target) as output:
            self._write(output, format, jobs, progress)

    def _repr_html_(self) -> str:
        return f"<style>{self._engine.templates.render('cards/cards.css')}</style>\n{self.html()}"

    def _write(
        self,
        output: BinaryIO,
        format: str,
        jobs: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        engine = self._engine
        title = engine.describer("cards").wording.say("Catalogue cards")
        title += f": {printable(self._feed.name)}" if self._feed.name not in ("", "input", "<stdin>") else ""
        pages = Pages(title, self._printing)
        if format == "pdf":
            from renderer.writing import pdf

            pdf.weasyprint()  # before any work, and before any fork
        with Workers(_CardJob(engine, self._options, self._printing.stock, format), jobs) as workers:
            entries: Iterable[RenderedEntry] = chain.from_iterable(self._feed.results(workers, _render_set))
            if format == "pdf":
                pages.write_pdf(output, entries, workers, self._feed.report, progress)
                return
            if self._options.catalogue:
                entries = Drawer(entries)
            if format in ("text", "json"):
                write_all(output, ("".join(entry.cards) for entry in entries))
            else:
                write_all(output, pages.html(engine.templates, entries, standalone=format == "html"))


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
