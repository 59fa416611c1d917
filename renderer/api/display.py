"""Displays of some records: fragments of HTML, one page, or a static website."""

import os
from collections.abc import Iterator
from contextlib import closing, nullcontext
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from renderer.api import views
from renderer.api.engine import Engine
from renderer.api.option_types import DisplayFormat
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.api.viewer import RenderedRecord, Viewer
from renderer.api.web_frameworks import HtmlFragment
from renderer.files import BackupPolicy, File, Target, output_folder
from renderer.messages import RendererError
from renderer.writing.unlisted_pages import UnlistedPages
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.api.references import SomeReferences
    from renderer.describing.links.index import Index

VIEWS = tuple(views.VIEWS)


def _names_folder(path: File) -> bool:
    """Is the path an existing folder, or does it end in a slash?"""
    return os.fspath(path).endswith(("/", os.sep)) or Path(path).is_dir()


class Display(HtmlFragment, Output):
    """Some records in one view, as returned by `Renderer.display`. A notebook shows them as HTML."""

    _FORMATS = ("html", "text", "json")

    def __init__(self, engine: Engine, feed: Feed, view: str, excerpt: bool, heading_level: int = 2) -> None:
        if view not in VIEWS:
            raise RendererError(f"no view {view!r}: the views are {', '.join(VIEWS)}")
        if not (isinstance(heading_level, int) and 1 <= heading_level <= 6):
            raise RendererError(f"the heading level must be from 1 to 6, not {heading_level!r}")
        super().__init__(engine, feed)
        self._view = view
        self._viewer = partial(Viewer, engine, view, excerpt, heading_level=heading_level)

    def html(self, *, standalone: bool = False) -> str:
        """Return a fragment of HTML for each record, which needs `Renderer.stylesheet()`.

        With `standalone`, return one whole page.
        """
        return self._bytes("page" if standalone else "html").decode()

    def embedded(self, *, details: bool = False) -> str:
        """Return the HTML that embed.js adds to each record's page in an OPAC.

        It has the record's related titles and its history. With `details`, the whole view takes the place of
        the related titles.
        """
        from renderer.api.embedding import render_embedded

        self._feed.make_rereadable()
        with (
            self._index_neighbours(1, shown=False) as index,
            Workers(self._viewer("html", index), 1) as workers,
        ):
            return "".join(self._feed.results(workers, partial(render_embedded, details)))

    def write(
        self,
        target: Target,
        format: DisplayFormat | None = None,
        *,
        jobs: int | None = 1,
        search: bool | None = None,
        references: "SomeReferences | None" = None,
    ) -> None:
        """Write the display as it is made. A failure leaves an existing file as it was.

        Args:
            target: A binary stream, which gets fragments of HTML; a file, which gets a whole page; or a
                folder, which gets a static website. A folder must exist, or its name must end in a slash.
            format: "html", "text" or "json". None goes by the path's extension, or else is HTML.
            jobs: The number of processes. None uses all cores for a large input.
            search: Whether a website has a search box. With None it has one if Pagefind is installed and
                the catalogue is not too large.
            references: See and see-also references for a website's lists of names and subjects, given as for
                `Renderer.cards`.
        """
        if isinstance(target, str | os.PathLike) and _names_folder(target):
            if format not in (None, "html"):
                raise RendererError(
                    f"{os.fspath(target)}: a folder of pages is HTML; give a file name for {format}"
                )
            self._write_folder(target, jobs, search, references)
            return
        if references is not None:
            raise RendererError("only a folder's lists show references; give a name that ends in a slash")
        if search:
            raise RendererError("only a folder has a search box; give a name that ends in a slash")
        chosen_format = self._format(target, format)
        if chosen_format == "html" and isinstance(target, str | os.PathLike):
            chosen_format = "page"
        with opened_file(target, self._feed.report) as output:
            self._write(output, chosen_format, jobs)

    def _repr_html_(self) -> str:
        return f"<style>{self._engine.templates.render('display/display.css')}</style>\n{self.html()}"

    def _write(self, output: BinaryIO, format: str, jobs: int | None = 1) -> None:
        """Render the records to a stream. The format "page" is HTML as one whole page."""
        is_page = format == "page"
        is_indexed = is_page or views.VIEWS[self._view].needs_neighbours
        neighbours = self._index_neighbours(jobs, is_page) if is_indexed else nullcontext()
        with neighbours as index:
            viewer = self._viewer("html" if is_page else format, index)
            with Workers(viewer, jobs) as workers:
                records = self._feed.results(workers, Viewer.show)
                if is_page:
                    write_all(output, self._stream_page(records))
                else:
                    write_all(output, (rendered.html for rendered in records))

    def _write_folder(
        self, target: File, jobs: int | None, search: bool | None, references: "SomeReferences | None"
    ) -> None:
        """Write a static website, remove what interrupted runs left in it, and warn of outdated pages."""
        from renderer.api.folder import write_folder
        from renderer.api.references import load_references
        from renderer.writing.leftovers import clearing_killed_runs, pages_not_rewritten, warn_of_stale_pages
        from renderer.writing.search import check_installed

        if search:
            check_installed()
        loaded = None if references is None else load_references(references, self._feed.report)
        website = Path(target)
        keeper = BackupPolicy(UnlistedPages(website, self._engine.templates).backup_reason, self._feed.report)
        with (
            output_folder(target, keeper) as folder,
            self._index_neighbours(jobs, shown=True, is_website=True) as index,
        ):
            viewer = self._viewer("html", index, "{page}.html", is_catalogue=True)
            with clearing_killed_runs(website, folder):
                write_folder(folder, self._feed, viewer, jobs, search, loaded)
            old_pages = pages_not_rewritten(website, folder)
        warn_of_stale_pages(website, old_pages, self._feed.report)

    def _stream_page(self, records: Iterator[RenderedRecord]) -> Iterator[str]:
        """Yield the pieces of one HTML page of records. A page with one record takes that record's title."""
        opening = list(islice(records, 2))
        title = opening[0].title if len(opening) == 1 else ""
        return self._engine.templates.stream(
            "display/page.html", records=chain(opening, records), title=title, index=""
        )

    def _index_neighbours(self, jobs: int | None, shown: bool, is_website: bool = False) -> "closing[Index]":
        """Index the input's records before rendering any, since a link may lead to a later record.

        `shown` is True if the records will be on the same page or website, so that links can point to them.
        `is_website` is True if each will have a page of its own, whose name must last.
        """
        from renderer.api.indexing import indexed

        self._feed.make_rereadable()
        return closing(
            indexed(self._feed, self._engine, shown=shown, is_website=is_website, quiet=True, jobs=jobs)
        )
