"""What every list on paper has in common: its lines are made, and then written as text, HTML or PDF."""

import datetime
from collections.abc import Iterable
from typing import BinaryIO

from renderer.api.engine import Engine
from renderer.api.option_types import ListFormat
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.files import Target
from renderer.lists.forms import FORMS, PAPERS
from renderer.lists.lines import ListLine
from renderer.messages import RendererError
from renderer.writing import pdf
from renderer.writing.list_pages import ListPages
from renderer.writing.pages import Progress
from renderer.writing.workers import Workers


def list_pages(engine: Engine, form: str, paper: str, only_new: bool = False) -> ListPages:
    """Return the writer for one kind of list, with its title, the library's name and today's date.

    `form` is a name in `FORMS`. With `only_new`, the title says that the list has only new books.
    """
    if paper not in PAPERS:
        raise RendererError(f"no paper {str(paper)[:60]!r}: the papers are {', '.join(PAPERS)}")
    describer = engine.describer("cards")
    wording = describer.wording
    today = datetime.date.today()
    month = wording.code_list("months")[f"{today.month:02}"]
    return ListPages(
        form,
        paper,
        title=wording.say(FORMS[form].title_if_new if only_new else FORMS[form].title),
        library_name=" ".join(describer.profile.settings["library_name"].split()),
        date=wording.phrase("day", day=today.day, month=month, year=today.year),
    )


class OnPaper(Output):
    """The base of BookList and Withdrawals."""

    _FORMATS = ("text", "html", "pdf")

    def __init__(self, engine: Engine, feed: Feed, pages: ListPages) -> None:
        super().__init__(engine, feed)
        self._pages = pages

    def html(self) -> str:
        """Return a whole page of HTML, which a browser prints with the same pages as the PDF."""
        return self._bytes("html").decode()

    def pdf(self) -> bytes:
        """Return the list as a PDF."""
        return self._bytes("pdf")

    def write(
        self,
        target: Target,
        format: ListFormat | None = None,
        *,
        jobs: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        """Write the list. A failure leaves an existing file as it was.

        Args:
            target: A path or a binary stream.
            format: "text", "html" or "pdf". None goes by the path's extension, or else is text.
            jobs: The number of processes. None uses all cores for a large input.
            progress: Called as `progress(done, total)` with counts of lines, as a PDF is made.
        """
        chosen_format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            self._write(output, chosen_format, jobs, progress)

    def _lines(self, jobs: int | None) -> Iterable[ListLine]:
        """Read the records, and yield the list's lines in any order."""
        raise NotImplementedError

    def _write(
        self, output: BinaryIO, format: str, jobs: int | None = 1, progress: Progress | None = None
    ) -> None:
        """Make the lines, and write them to a stream."""
        self._format(output, format)  # refuses JSON, which every other output has
        templates, wording = self._engine.templates, self._engine.describer("cards").wording
        if format == "pdf":
            pdf.import_weasyprint()  # fails early if Pango is missing, and forked workers inherit the import
            with Workers(self._engine, jobs) as workers:
                self._pages.write_pdf(
                    output, wording, self._lines(jobs), workers, self._feed.report, progress
                )
        elif format == "html":
            write_all(output, self._pages.html(templates, wording, self._lines(jobs)))
        else:
            write_all(output, self._pages.text(templates, wording, self._lines(jobs)))
