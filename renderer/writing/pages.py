"""Sheets of stock as HTML, and as one PDF that is made in batches."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import BinaryIO, NamedTuple, Protocol

from renderer.cards.drawer import Drawer, RenderedEntry
from renderer.cards.measuring.fonts import Typeface
from renderer.cards.sheets import Printing, Sheet, cut_marks, fill_sheets
from renderer.messages import InputError, Report
from renderer.writing import pdf
from renderer.writing.font_faces import Address, data_url, font_faces
from renderer.writing.templates import Templates
from renderer.writing.workers import Workers, batched

_CARDS_A_BATCH = 300  # WeasyPrint's memory grows with the document, but each batch costs 0.2 s to begin

Progress = Callable[[int, int], object]


class Pages(NamedTuple):
    """Places rendered cards or labels on sheets of stock, and writes the sheets as HTML or PDF."""

    title: str
    printing: Printing
    product: str  # "cards" or "labels"
    folder: str  # of the templates: "cards", "typeset" or "labels"
    typefaces: Sequence[Typeface]  # the typefaces that the lines were measured in
    characters: str = ""  # more characters to embed, for other sheets that will share these fonts
    captions: Sequence[str] = ()  # for the top margin of each sheet in turn, such as "Sheet 7"

    def html(self, templates: Templates, entries: Iterable[RenderedEntry], standalone: bool) -> Iterator[str]:
        """Yield the sheets as pieces of HTML: a whole page if `standalone`, or else a fragment."""
        template = f"{self.folder}/{'page' if standalone else 'sheets'}.html"
        return self._stream_html(templates, self._sheets(entries), template, data_url)

    def write_pdf(
        self,
        output: BinaryIO,
        entries: Iterable[RenderedEntry],
        workers: Workers,
        report: Report,
        progress: Progress | None,
    ) -> None:
        """Print the sheets in batches, and join them into one PDF.

        The job that `workers` holds must have a `templates` attribute. Raise InputError if there is no sheet.
        """
        drawer = Drawer(entries)  # unsorted cards go in a drawer too, because it counts them for `progress`
        sheets_per_batch = max(1, _CARDS_A_BATCH // len(self.printing.stock.positions))
        batches = batched(self._sheets(drawer), sheets_per_batch)

        def show_progress(done: int) -> None:
            if progress:
                progress(done, drawer.cards)

        printed = workers.map(partial(_print_batch, self), batches, worth=2)
        renumbered = (
            (batch, [(heading, number * sheets_per_batch + page) for heading, page in bookmarks], count)
            for number, (batch, bookmarks, count) in enumerate(printed)
        )
        if not pdf.join_batches(renumbered, output, self.title, report, show_progress):
            raise InputError(
                f"these records give no {self.product} of the kinds asked for, so there is no PDF"
            )

    def _sheets(self, entries: Iterable[RenderedEntry]) -> Iterator[Sheet]:
        """Place the entries on sheets, and give each sheet its caption if it has one."""
        captions = iter(self.captions)
        for sheet in fill_sheets(entries, self.printing):
            yield Sheet(sheet.cards, next(captions, ""))

    def _stream_html(
        self, templates: Templates, on_sheets: Iterable[Sheet], template: str, address: Address
    ) -> Iterator[str]:
        """Render the sheets through a template, and yield the HTML in pieces.

        The characters on each sheet are collected as it passes. The template embeds the fonts after the last
        sheet, so they can be cut down to those characters. `address` turns a font's bytes into a URL.
        """
        stock, _, offset = self.printing
        characters = set(self.characters)

        def noting_characters() -> Iterator[Sheet]:
            for sheet in on_sheets:
                characters.update(*(card.html for card in sheet.cards))
                yield sheet

        return templates.stream(
            template,
            sheets=noting_characters(),
            stock=stock,
            cut_marks=cut_marks(stock, offset),
            title=self.title,
            folder=self.folder,
            places=self.printing.places,
            font_faces=lambda: font_faces(self.typefaces, characters, f".marc-{self.product}", address),
        )


class _HasTemplates(Protocol):
    @property
    def templates(self) -> Templates: ...


def _print_batch(
    pages: Pages, job: _HasTemplates, batch: list[Sheet]
) -> tuple[pdf.PrintedPdf, list[tuple[str, int]], int]:
    """Print one batch of sheets. Return its PDF, its bookmarks and its number of cards or labels.

    A bookmark is a heading and a page number within the batch, counted from 0.
    """
    fonts = pdf.StoredFonts()
    # bare.html makes a PDF 10% sooner than page.html, but would ignore captions and a user's templates.
    is_bare = pages.product == "cards" and len(job.templates.folders) == 1 and not pages.captions
    template = "cards/bare.html" if is_bare else f"{pages.folder}/page.html"
    html = "".join(pages._stream_html(job.templates, batch, template, fonts.address))
    printed = pdf.print_html(html, job.templates.folders, fonts)
    count = sum(len(sheet.cards) for sheet in batch)
    if count > _CARDS_A_BATCH / 2 and gc.isenabled():
        gc.collect()  # WeasyPrint's layout has many cycles, and several batches' worth would pile up
    headings = [
        (card.bookmark[:80], page)
        for page, sheet in enumerate(batch)
        for card in sheet.cards
        if card.bookmark
    ]
    return printed, headings, count
