"""Writes a list's lines as text, as a page of HTML, or as one PDF that is made in batches."""

import gc
from collections.abc import Iterable, Iterator
from functools import partial
from typing import BinaryIO, NamedTuple, Protocol

from renderer.cards.measuring.columns import width
from renderer.lists.forms import FORMS, PAPERS
from renderer.lists.lines import FiledLines, ListLine
from renderer.lists.paging import FACES, Pager, SetPage, in_sections, running_title
from renderer.messages import Report, printable
from renderer.profiles import Wording
from renderer.writing import pdf
from renderer.writing.font_faces import Address, data_url, font_faces
from renderer.writing.pages import Progress
from renderer.writing.templates import Templates
from renderer.writing.workers import Workers, batched

_PAGES_A_BATCH = 10  # WeasyPrint's memory grows with the document
_WIDEST_TEXT_COLUMN = 50  # characters; a longer value pushes the rest of its line to the right


class ListPages(NamedTuple):
    """Files lines and writes them as a list. It needs no records, so the lines may come from anywhere."""

    form: str  # a name in FORMS
    paper: str  # a name in PAPERS
    title: str
    library_name: str
    date: str
    subtitle: str = ""

    def limited_to(self, only: Iterable[str]) -> "ListPages":
        """Show the search texts beside the title, so that part of a list is not taken for the whole."""
        return self._replace(subtitle=printable("; ".join(only)))

    def text(self, templates: Templates, wording: Wording, lines: Iterable[ListLine]) -> Iterator[str]:
        """Yield the list as pieces of plain text, with one line of text for each of its lines."""
        form = FORMS[self.form]
        widths = {column.value: 0 for column in form.columns}

        def measured() -> Iterator[ListLine]:
            """Widen the columns as the lines are filed, which is finished before the first is written."""
            for line in lines:
                for value, widest in widths.items():
                    widths[value] = max(widest, min(width(getattr(line, value)), _WIDEST_TEXT_COLUMN))
                yield line

        sections = in_sections(FiledLines(measured()), form, wording.say)
        return templates.stream("lists/list.txt", sections=sections, widths=widths, **self._variables())

    def html(self, templates: Templates, wording: Wording, lines: Iterable[ListLine]) -> Iterator[str]:
        """Yield the list as pieces of a whole page of HTML, which prints as the PDF does."""
        pages = self._pager(wording).pages(FiledLines(lines))
        return self._stream_html(templates, wording, pages, data_url)

    def write_pdf(
        self,
        output: BinaryIO,
        wording: Wording,
        lines: Iterable[ListLine],
        workers: Workers,
        report: Report,
        progress: Progress | None,
    ) -> None:
        """Print the pages in batches, and join them into one PDF with a bookmark for each page.

        The job that `workers` holds must have a `templates` attribute.
        """
        filed = FiledLines(lines)
        batches = batched(self._pager(wording).pages(filed), _PAGES_A_BATCH)

        def show_progress(done: int) -> None:
            if progress:
                progress(done, filed.count)

        printed = workers.map(partial(_print_batch, self, wording), batches, worth=2)
        pdf.join_batches(printed, output, self.title, report, show_progress)

    def _pager(self, wording: Wording) -> Pager:
        return Pager(FORMS[self.form], PAPERS[self.paper], wording.say)

    def _variables(self) -> dict[str, object]:
        """Return the variables that the templates of every format get."""
        return {
            "form": FORMS[self.form],
            "title": self.title,
            "subtitle": self.subtitle,
            "library_name": self.library_name,
            "date": self.date,
        }

    def _stream_html(
        self, templates: Templates, wording: Wording, pages: Iterable[SetPage], address: Address
    ) -> Iterator[str]:
        """Render pages through the template, and yield the HTML in pieces.

        The template embeds the fonts after the last page, cut down to the characters that have passed.
        `address` turns a font's bytes into a URL.
        """
        frame = self._pager(wording).frame
        head = running_title(self.library_name, self.title, frame)
        characters = {
            *head,
            *self.library_name,
            *self.date,
            *self.subtitle,
            *wording.say("There is nothing to list."),
        }

        def noting_characters() -> Iterator[SetPage]:
            for page in pages:
                characters.update(page.guide)
                for rows in page.columns:
                    characters.update(*(text for row in rows for cell in row.cells for text in cell.lines))
                yield page

        typefaces = [typeface for typeface, _ in FACES.values()]
        return templates.stream(
            "lists/page.html",
            pages=noting_characters(),
            frame=frame,
            faces=FACES,
            running_title=head,
            font_faces=lambda: font_faces(typefaces, characters, ".marc-list", address),
            **self._variables(),
        )


class _ListEngine(Protocol):
    """What a worker process needs to print a batch."""

    templates: Templates


def _print_batch(
    list_pages: ListPages, wording: Wording, job: _ListEngine, batch: list[SetPage]
) -> tuple[pdf.PrintedPdf, list[tuple[str, int]], int]:
    """Print one batch of pages. Return its PDF, its bookmarks and its number of lines."""
    fonts = pdf.StoredFonts()
    html = "".join(list_pages._stream_html(job.templates, wording, batch, fonts.address))
    printed = pdf.print_html(html, job.templates.folders, fonts)
    if len(batch) == _PAGES_A_BATCH and gc.isenabled():
        gc.collect()  # WeasyPrint's layout has many cycles, and several batches' worth would pile up
    bookmarks = [(page.guide, page.number - 1) for page in batch if page.guide]
    count = sum(1 for page in batch for rows in page.columns for row in rows if row.line)
    return printed, bookmarks, count
