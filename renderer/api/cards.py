"""Catalogue cards for some records, in any of their formats."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Output, Run, write_all
from renderer.cards.drawer import Drawer, Rendered
from renderer.cards.sets import SetMaker, SetOptions
from renderer.cards.sheets import Sheet, cut_marks, sheets
from renderer.cards.stock import Stock
from renderer.messages import InputError, Message, printable
from renderer.writing.files import Target, output_file
from renderer.writing.json_form import json_line
from renderer.writing.workers import Workers, batched

if TYPE_CHECKING:
    from renderer.writing.pdf import Printed

_CARDS_A_BATCH = 150  # WeasyPrint's memory grows with the document, and each batch embeds the fonts again


Progress = Callable[[int, int], object]


class Printing(NamedTuple):
    """The stock, and how it lies in the printer."""

    stock: Stock
    start: int
    offset: tuple[float, float]


class _Job(NamedTuple):
    engine: Engine
    options: SetOptions
    printing: Printing
    format: str
    title: str


class Cards(Output):
    """Made by `Renderer.cards`. In a notebook it shows itself."""

    _FORMATS = ("text", "html", "pdf", "json")

    def __init__(self, engine: Engine, run: Run, options: SetOptions, printing: Printing) -> None:
        super().__init__(engine, run)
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
        title += f": {printable(self._run.name)}" if self._run.name not in ("", "input", "<stdin>") else ""
        job = _Job(engine, self._options, self._printing, format, title)
        if format == "pdf":
            from renderer.writing import pdf

            pdf.weasyprint()  # before any work, and before any fork
        with Workers(job, jobs) as workers:
            entries: Iterable[Rendered] = chain.from_iterable(self._run.results(workers, _entries))
            if format == "pdf":  # through the drawer even unsorted, to know how many cards there are
                self._write_pdf(output, Drawer(entries), workers, title, progress)
                return
            if self._options.catalogue:
                entries = Drawer(entries)
            if format in ("text", "json"):
                write_all(output, ("".join(entry.cards) for entry in entries))
            else:
                template = "cards/page.html" if format == "html" else "cards/sheets.html"
                write_all(output, _page(job, template, sheets(entries, *self._printing)))

    def _write_pdf(
        self,
        output: BinaryIO,
        drawer: Drawer,
        workers: Workers,
        title: str,
        progress: Progress | None,
    ) -> None:
        from renderer.writing import fonts, pdf

        bookmarks: list[tuple[str, int]] = []
        told: set[Message] = set()
        size = max(1, _CARDS_A_BATCH // len(self._printing.stock.positions))
        all_sheets = sheets(drawer, *self._printing)
        done = 0
        with tempfile.TemporaryDirectory(prefix="marc-render-") as folder:
            parts: list[Path] = []
            for printed, headings, count in workers.map(_print, batched(all_sheets, size), worth=2):
                bookmarks += [(heading, len(parts) * size + page) for heading, page in headings]
                parts.append(Path(folder, f"{len(parts)}.pdf"))
                parts[-1].write_bytes(printed.pdf)
                messages = [fonts.missing_font(character) for character in sorted(printed.missing)]
                for url in sorted(printed.refused):
                    text = (
                        f"a template asks for {url}, which is outside the template folders; it was not loaded"
                    )
                    messages.append(Message("warning", "refused-fetch", text))
                for message in messages:
                    if message not in told:
                        told.add(message)
                        self._run.report(message)
                done += count
                if progress:
                    progress(done, drawer.cards)
            if not parts:
                raise InputError("these records give no cards of the kinds asked for, so there is no PDF")
            pdf.join(parts, output, title, bookmarks)


def _entries(job: _Job, record: Record, _: int) -> tuple[list[Rendered], Sequence[Message]]:
    engine, options, stock = job.engine, job.options, job.printing.stock
    describer = engine.describer("cards", record, for_filing=bool(options.catalogue))
    description = describer.describe(record, engine.surroundings())
    entries = list(
        SetMaker(stock.grid, describer.wording, describer.profile.settings, options).entries(description)
    )
    messages = description.messages
    if not description.statements:
        messages += (
            Message("warning", "blank-card", "none of its fields prints on a card", description.place),
        )
    if job.format == "json":  # a line a record, so filing orders the records and then the cards of each
        entries.sort(key=lambda entry: entry.key)
        key = next(
            (entry.key for entry in entries if entry.cards[0].kind == "main"),
            entries[0].key if entries else "",
        )
        line = json_line(description, [card for entry in entries for card in entry.cards])
        return [Rendered([line], "", key, "")], messages
    template = "cards/card.txt" if job.format == "text" else "cards/card.html"
    render = engine.templates.render
    return [
        Rendered(
            [render(template, card=card, stock=stock, record=description) for card in cards],
            heading,
            key,
            cards[0].kind,
        )
        for cards, heading, key in entries
    ], messages


def _page(job: _Job, template: str, on_sheets: Iterable[Sheet]) -> Iterator[str]:
    stock, _, offset = job.printing
    marks = cut_marks(stock, offset)
    return job.engine.templates.stream(
        template, sheets=on_sheets, stock=stock, cut_marks=marks, title=job.title
    )


def _print(job: _Job, batch: list[Sheet]) -> tuple["Printed", list[tuple[str, int]], int]:
    from renderer.writing import pdf

    printed = pdf.print_html("".join(_page(job, "cards/page.html", batch)), job.engine.templates.folders)
    headings = [
        (card.bookmark[:80], page)
        for page, sheet in enumerate(batch)
        for card in sheet.cards
        if card.bookmark
    ]
    return printed, headings, sum(len(sheet.cards) for sheet in batch)
