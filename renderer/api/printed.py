"""What cards and labels have in common: each record's are rendered, filed if asked, and placed on stock."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import BinaryIO, ClassVar, Self

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.api.records import SomeRecords
from renderer.api.selection import Printable, Selection, texts_of
from renderer.cards.drawer import Drawer, RenderedEntry
from renderer.files import Target
from renderer.messages import InputError, Message, printable
from renderer.writing.pages import Pages, Progress
from renderer.writing.templates import Templates
from renderer.writing.workers import Workers


@dataclass
class Job:
    """What the workers need."""

    engine: Engine
    format: str
    selection: Selection = field(default=Selection(), kw_only=True)

    @property
    def templates(self) -> Templates:
        return self.engine.templates

    def printable(self, record: Record) -> Printable:
        raise NotImplementedError


class OnStock(Output):
    _FORMATS = ("text", "html", "pdf", "json")
    _STYLESHEETS: ClassVar[tuple[str, ...]]

    def __init__(self, engine: Engine, feed: Feed, pages: Pages, is_filed: bool) -> None:
        super().__init__(engine, feed)
        title = engine.describer("cards").wording.say(pages.title)
        title += f": {printable(feed.name)}" if feed.name not in ("", "input", "<stdin>") else ""
        self._pages = pages._replace(title=title)
        self._is_filed = is_filed
        self._only: tuple[str, ...] = ()
        self._earlier: Feed | None = None

    def _select(self, only: str | Iterable[str] | None, earlier: SomeRecords | None) -> Self:
        self._only = texts_of(only)
        self._earlier = None if earlier is None else Feed(earlier, _about_earlier)
        return self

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

        `jobs=None` uses all cores for a large input. `progress(done, total)` counts a PDF's cards or labels.
        """
        format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            self._write(output, format, jobs, progress)

    def _job(self, format: str) -> Job:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        styles = "".join(map(self._engine.templates.render, self._STYLESHEETS))
        return f"<style>{styles}</style>\n{self.html()}"

    def _write(
        self, output: BinaryIO, format: str, jobs: int | None = 1, progress: Progress | None = None
    ) -> None:
        if format == "pdf":
            from renderer.writing import pdf

            pdf.weasyprint()  # before any work, and before any fork
        job = replace(self._job(format), selection=Selection(self._only, self._earlier_fingerprints(jobs)))
        with Workers(job, jobs) as workers:
            entries: Iterable[RenderedEntry] = self._counted(self._feed.results(workers, _render), format)
            if format == "pdf":
                self._pages.write_pdf(output, entries, workers, self._feed.report, progress)
                return
            if self._is_filed:
                entries = Drawer(entries)
            if format in ("text", "json"):
                write_all(output, ("".join(entry.cards) for entry in entries))
            else:
                write_all(output, self._pages.html(job.templates, entries, standalone=format == "html"))

    def _earlier_fingerprints(self, jobs: int | None) -> frozenset[str] | None:
        if self._earlier is None:
            return None
        self._earlier.keep()
        with Workers(self._job("json"), jobs) as workers:
            return frozenset(each for own in self._earlier.results(workers, _fingerprints) for each in own)

    def _counted(self, results: Iterable[list[RenderedEntry] | None], format: str) -> Iterator[RenderedEntry]:
        """Pass on the entries, and then say how many records were chosen."""
        chosen = total = 0
        for entries in results:
            total += 1
            chosen += entries is not None
            yield from entries or ()
        is_compared = self._earlier is not None
        if not (self._only or is_compared):
            return
        matching = f" that match {' or '.join(map(repr, self._only))}" if self._only else ""
        text = f"{chosen:,} of {total:,}" if chosen else f"none of {total:,}"
        text = f"{'new or changed ' * is_compared}records{matching}: {text}"
        if not chosen and (format == "pdf" or not is_compared):
            raise InputError(f"{text}, so there is nothing to print")
        self._feed.report(Message("notice", "chosen", text))


def _render(job: Job, record: Record, _: int) -> tuple[list[RenderedEntry] | None, Sequence[Message]]:
    parts = job.printable(record)
    if (wanted := job.selection.wanted(parts)) is None:
        return None, ()
    entries, messages = parts.rendered(wanted)
    return list(entries.values()), messages


def _fingerprints(job: Job, record: Record, _: int) -> tuple[list[str], Sequence[Message]]:
    return job.printable(record).fingerprints(), ()


def _about_earlier(message: Message) -> None:
    """A record that is lost from the earlier file only prints again. If the file is lost, they all would."""
    if message.kind in ("unreadable-file", "too-large"):
        raise InputError(str(message))
