"""Displays of some records: fragments, one page, or a folder of pages."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Output, write_all
from renderer.describing.description import Description, Statement
from renderer.describing.views.excerpt import excerpt
from renderer.describing.views.paragraphs import paragraphs
from renderer.describing.views.readers import brief, page_of
from renderer.describing.views.tagged import tagged
from renderer.files import Target, output_file, output_folder
from renderer.messages import Message, RendererError
from renderer.writing.json_form import json_line
from renderer.writing.metadata import coins, json_ld
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.describing.links.index import Index

VIEWS = ("full", "brief", "isbd", "marc")


class _DisplayJob(NamedTuple):
    engine: Engine
    view: str
    excerpt: bool
    format: str
    neighbours: "Index | None" = None
    folder: Path | None = None


class Shown(NamedTuple):
    """A record in a page or an index."""

    html: str
    title: str


class Display(Output):
    """Made by `Renderer.display`. In a notebook it shows itself."""

    _FORMATS = ("html", "text", "json")

    def __init__(self, engine: Engine, feed: Feed, view: str, excerpt: bool) -> None:
        if view not in VIEWS:
            raise RendererError(f"no view {view!r}: the views are {', '.join(VIEWS)}")
        super().__init__(engine, feed)
        self._view = view
        self._excerpt = excerpt

    def html(self, *, standalone: bool = False) -> str:
        """Return a fragment for each record, which needs `Renderer.stylesheet()`, or one whole page."""
        return self._bytes("page" if standalone else "html").decode()

    def write(self, target: Target, format: str | None = None, *, jobs: int | None = 1) -> None:
        """Stream to a path or a binary stream. A failure leaves an existing file as it was.

        HTML is fragments for a stream and a whole page for a file. For a folder (one that exists, or a name
        that ends in a slash) it is a page for each record, and an index. `jobs=None` uses all cores.
        """
        is_path = isinstance(target, str | os.PathLike)
        if isinstance(target, str | os.PathLike) and (
            os.fspath(target).endswith(("/", os.sep)) or Path(target).is_dir()
        ):
            if format not in (None, "html"):
                raise RendererError(
                    f"{os.fspath(target)}: a folder of pages is HTML; give a file name for {format}"
                )
            self._write_folder(target, jobs)
            return
        format = self._format(target, format)
        with output_file(target) as output:
            self._write(output, "page" if is_path and format == "html" else format, jobs)

    def _repr_html_(self) -> str:
        return f"<style>{self._engine.templates.render('display/display.css')}</style>\n{self.html()}"

    def _write(self, output: BinaryIO, format: str, jobs: int | None = 1) -> None:
        if format != "page":
            with Workers(_DisplayJob(self._engine, self._view, self._excerpt, format), jobs) as workers:
                write_all(output, (shown.html for shown in self._feed.results(workers, _show)))
            return
        with (
            self._neighbours(jobs) as index,
            Workers(_DisplayJob(self._engine, self._view, self._excerpt, "html", index), jobs) as workers,
        ):
            write_all(output, self._page("display/page.html", self._feed.results(workers, _show)))

    def _write_folder(self, target: str | os.PathLike[str], jobs: int | None) -> None:
        with (
            output_folder(target) as folder,
            self._neighbours(jobs) as index,
            Workers(
                _DisplayJob(self._engine, self._view, self._excerpt, "html", index, folder), jobs
            ) as workers,
            (folder / "index.html").open("wb") as output,
        ):
            write_all(output, self._page("display/index.html", self._feed.results(workers, _write_page)))

    def _page(self, template: str, records: Iterator[Shown]) -> Iterator[str]:
        opening = list(islice(records, 2))
        title = opening[0].title if len(opening) == 1 else ""
        return self._engine.templates.stream(template, records=chain(opening, records), title=title, index="")

    @contextmanager
    def _neighbours(self, jobs: int | None) -> Iterator["Index"]:
        """Read the records once beforehand, since a link may lead to one that comes later."""
        from renderer.api.indexing import indexed

        self._feed.keep()
        index = indexed(self._feed, shown=True, jobs=jobs)
        try:
            yield index
        finally:
            index.close()


def _show(job: _DisplayJob, record: Record, serial: int) -> tuple[Shown, Sequence[Message]]:
    viewed = _in_view(job, record, _described(job, record), job.view)
    anchor = job.neighbours.page(serial) if job.neighbours else ""
    return Shown(_rendered(job, record, viewed, job.view, anchor), viewed.title), viewed.messages


def _write_page(job: _DisplayJob, record: Record, serial: int) -> tuple[Shown, Sequence[Message]]:
    """Write a record's own page, and return its line in the index."""
    assert job.neighbours and job.folder
    name = job.neighbours.page(serial)
    description = _described(job, record)
    viewed = _in_view(job, record, description, job.view)
    records = [Shown(_rendered(job, record, viewed, job.view, name), description.title)]
    page = job.engine.templates.render(
        "display/page.html", records=records, title=description.title, index="index.html"
    )
    try:
        (job.folder / f"{name}.html").write_bytes(page.encode())
    except OSError as error:
        raise RendererError(f"{name}.html: cannot write: {error.strerror}") from None
    brief = _rendered(job, record, _in_view(job, record, description, "brief"), "brief", "", f"{name}.html")
    return Shown(brief, ""), viewed.messages


def _described(job: _DisplayJob, record: Record) -> Description:
    surroundings = job.engine.surroundings(job.neighbours, "{page}.html" if job.folder else "#{page}")
    return job.engine.describer("isbd" if job.view == "isbd" else "display", record).describe(
        record, surroundings
    )


def _in_view(job: _DisplayJob, record: Record, description: Description, view: str) -> Description:
    """Return the description with the statements that a view shows."""
    if view == "marc":
        description = tagged(record, description)
    elif view == "brief":
        description = brief(description)
    return excerpt(record, description, view) if job.excerpt else description


def _rendered(
    job: _DisplayJob, record: Record, description: Description, view: str, anchor: str, url: str = ""
) -> str:
    if job.format == "json":
        return json_line(description)
    describer = job.engine.describer("display", record)
    titles: list[Statement] = []
    sections: dict[str, list[Statement]] = {}
    for statement in description.statements:
        (titles if statement.role == "title" else sections.setdefault(statement.label, [])).append(statement)
    untitled = "" if job.excerpt else describer.wording.phrase("untitled")
    statements = (
        description.statements if titles else (Statement("title", "", untitled), *description.statements)
    )
    return job.engine.templates.render(
        f"display/{view}.{'html' if job.format == 'html' else 'txt'}",
        record=description,
        titles=titles or [Statement("title", "", untitled)],
        sections=sections,
        page=lambda: page_of(description._replace(statements=statements), describer.wording),
        anchor=anchor,
        url=url or (describer.addresses.of_record(record) if view == "brief" else ""),
        excerpt=job.excerpt,
        paragraphs=paragraphs,
        # Search engines and citation managers would take an example for a real book.
        json_ld=_nothing if job.excerpt else json_ld,
        coins=_nothing if job.excerpt else coins,
    )


def _nothing(_: object) -> str:
    return ""
