"""Displays of some records: fragments, one page, or a folder of pages."""

import os
from collections.abc import Iterator
from contextlib import closing, nullcontext
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from renderer.api import views
from renderer.api.engine import Engine
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.api.viewer import Shown, Viewer
from renderer.files import BackupPolicy, File, Target, output_folder
from renderer.messages import RendererError
from renderer.writing.unlisted_pages import UnlistedPages
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.describing.links.index import Index

VIEWS = tuple(views.VIEWS)


class Display(Output):
    """Made by `Renderer.display`. In a notebook it shows itself."""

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
        """Return a fragment for each record, which needs `Renderer.stylesheet()`, or one whole page."""
        return self._bytes("page" if standalone else "html").decode()

    def embedded(self, *, details: bool = False) -> str:
        """Return what embed.js adds to each record's page in a catalogue. With `details` it has the view."""
        from renderer.api.embedding import embedded

        self._feed.keep()
        with self._neighbours(1, shown=False) as index, Workers(self._viewer("html", index), 1) as workers:
            return "".join(self._feed.results(workers, partial(embedded, details)))

    def write(
        self, target: Target, format: str | None = None, *, jobs: int | None = 1, search: bool | None = None
    ) -> None:
        """Stream to a path or a binary stream. A failure leaves an existing file as it was.

        HTML is fragments for a stream and a whole page for a file. For a folder (one that exists, or a name
        that ends in a slash) it is a catalogue to browse, with a `search` box if Pagefind is installed and
        it is not too large. `jobs=None` uses all cores.
        """
        is_path = isinstance(target, str | os.PathLike)
        if isinstance(target, str | os.PathLike) and (
            os.fspath(target).endswith(("/", os.sep)) or Path(target).is_dir()
        ):
            if format not in (None, "html"):
                raise RendererError(
                    f"{os.fspath(target)}: a folder of pages is HTML; give a file name for {format}"
                )
            self._write_folder(target, jobs, search)
            return
        if search:
            raise RendererError("only a folder has a search box; give a name that ends in a slash")
        format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            self._write(output, "page" if is_path and format == "html" else format, jobs)

    def _repr_html_(self) -> str:
        return f"<style>{self._engine.templates.render('display/display.css')}</style>\n{self.html()}"

    def _write(self, output: BinaryIO, format: str, jobs: int | None = 1) -> None:
        is_page = format == "page"
        is_indexed = is_page or views.VIEWS[self._view].needs_neighbours
        with self._neighbours(jobs, is_page) if is_indexed else nullcontext() as index:
            viewer = self._viewer("html" if is_page else format, index)
            with Workers(viewer, jobs) as workers:
                records = self._feed.results(workers, Viewer.show)
                write_all(output, self._page(records) if is_page else (shown.html for shown in records))

    def _write_folder(self, target: File, jobs: int | None, search: bool | None) -> None:
        from renderer.api.folder import write_folder
        from renderer.writing.leftovers import clearing_killed_runs, pages_not_rewritten, warn_of_stale_pages
        from renderer.writing.search import check_installed

        if search:
            check_installed()
        website = Path(target)
        keeper = BackupPolicy(UnlistedPages(website, self._engine.templates).backup_reason, self._feed.report)
        with output_folder(target, keeper) as folder, self._neighbours(jobs, shown=True) as index:
            viewer = self._viewer("html", index, "{page}.html", is_catalogue=True)
            with clearing_killed_runs(website, folder):
                write_folder(folder, self._feed, viewer, jobs, search)
            old_pages = pages_not_rewritten(website, folder)
        warn_of_stale_pages(website, old_pages, self._feed.report)

    def _page(self, records: Iterator[Shown]) -> Iterator[str]:
        opening = list(islice(records, 2))
        title = opening[0].title if len(opening) == 1 else ""
        return self._engine.templates.stream(
            "display/page.html", records=chain(opening, records), title=title, index=""
        )

    def _neighbours(self, jobs: int | None, shown: bool) -> "closing[Index]":
        """Read the records once beforehand, since a link may lead to one that comes later."""
        from renderer.api.indexing import indexed

        self._feed.keep()
        return closing(indexed(self._feed, self._engine, shown=shown, quiet=True, jobs=jobs))
