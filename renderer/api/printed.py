"""What cards and labels have in common: they are rendered, filed if asked, and placed on stock."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import BinaryIO, ClassVar, Self

from pymarc import Record

from renderer.api.class_number_tally import source_marker
from renderer.api.engine import Engine
from renderer.api.option_types import PrintFormat
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.api.records import SomeRecords
from renderer.api.selection import Printable, Selection, checked_search_texts, count_in_words
from renderer.api.web_frameworks import HtmlFragment
from renderer.cards.drawer import Drawer, RenderedEntry
from renderer.describing.identity import is_deleted
from renderer.files import Target
from renderer.messages import InputError, Message, printable
from renderer.profiles import Profile
from renderer.reading.record import provenance_of
from renderer.writing.pages import Pages, Progress
from renderer.writing.templates import Templates
from renderer.writing.workers import Workers


@dataclass
class Job:
    """The settings that a worker process needs to render cards or labels."""

    engine: Engine
    format: str
    selection: Selection = field(default=Selection(), kw_only=True)
    # The fingerprints of the labels that `except_` leaves out, by the position of their record in the input.
    printed: Mapping[int, frozenset[str]] = field(default_factory=dict, kw_only=True)

    @property
    def templates(self) -> Templates:
        return self.engine.templates

    def printable(self, record: Record) -> Printable:
        """Describe a record, and return its cards or labels, ready to be chosen from and rendered."""
        raise NotImplementedError


class OnStock(HtmlFragment, Output):
    """The base of Cards and Labels, which are both printed on sheets of stock."""

    _FORMATS: ClassVar[tuple[str, ...]] = ("text", "html", "pdf", "json")
    _PLURAL_NAME: ClassVar[str]  # "cards" or "labels", for messages
    _STYLESHEETS: ClassVar[tuple[str, ...]]

    def __init__(self, engine: Engine, feed: Feed, pages: Pages, is_filed: bool) -> None:
        super().__init__(engine, feed)
        title = engine.describer("cards").wording.say(pages.title)
        if feed.name not in ("", "input", "<stdin>"):
            title += f": {printable(feed.name)}"
        self._pages = pages._replace(title=title)
        self._is_filed = is_filed
        self._only: tuple[str, ...] = ()
        self._earlier: Feed | None = None
        self._earlier_profile: Profile | None = None

    def _select(
        self,
        only: str | Iterable[str] | None,
        earlier: SomeRecords | None,
        earlier_profile: Profile | None = None,
    ) -> Self:
        """Set which cards or labels to print, and return this object.

        A book must match one of the search texts in `only`. Any card or label that the `earlier` records also
        give is left out. They are read under `earlier_profile` if they were printed with another profile.
        """
        self._only = checked_search_texts(only)
        self._earlier = None if earlier is None else Feed(earlier, raise_if_file_unreadable)
        self._earlier_profile = earlier_profile
        return self

    def html(self, *, standalone: bool = False) -> str:
        """Return a fragment of HTML, which needs `Renderer.stylesheet()`.

        With `standalone`, return a whole page, which prints at the stock's exact size.
        """
        return self._bytes("html" if standalone else "fragment").decode()

    def pdf(self) -> bytes:
        """Return a PDF with a page for each sheet of stock."""
        return self._bytes("pdf")

    def write(
        self,
        target: Target,
        format: PrintFormat | None = None,
        *,
        jobs: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        """Write the output as it is made. A failure leaves an existing file as it was.

        Args:
            target: A path or a binary stream.
            format: "text", "html", "pdf", "json" or, for cards, "png". None goes by the path's extension,
                or else is text.
            jobs: The number of processes. None uses all cores for a large input.
            progress: Called as `progress(done, total)` with counts of cards or labels, as a PDF is made.
        """
        chosen_format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            self._write(output, chosen_format, jobs, progress)

    def _job(self, format: str) -> Job:
        """Return the settings that the workers need to render in this format."""
        raise NotImplementedError

    def _reference_entries(self, job: Job, jobs: int | None) -> list[RenderedEntry]:
        """Return the see and see-also cards, which belong to no one record. Labels have none."""
        return []

    def _repr_html_(self) -> str:
        styles = "".join(map(self._engine.templates.render, self._STYLESHEETS))
        return f"<style>{styles}</style>\n{self.html()}"

    def _write(
        self, output: BinaryIO, format: str, jobs: int | None = 1, progress: Progress | None = None
    ) -> None:
        """Render the chosen cards or labels to a stream. The format "fragment" is HTML without a page."""
        if format == "pdf":
            from renderer.writing import pdf

            pdf.import_weasyprint()  # fails early if Pango is missing, and forked workers inherit the import
        if self._earlier is None:
            job = replace(self._job(format), selection=Selection(self._only))
        else:
            self._earlier.make_rereadable()
            job = self._job_without(self._earlier, format, jobs)
        references = self._reference_entries(job, jobs)
        with Workers(job, jobs) as workers:
            results = self._feed.results(workers, _render_record)
            entries: Iterable[RenderedEntry] = chain(
                self._report_count(results, format, bool(references)), references
            )
            if format == "pdf":
                self._pages.write_pdf(output, entries, workers, self._feed.report, progress)
                return
            if self._is_filed:
                entries = Drawer(entries)
            if format in ("text", "json"):
                write_all(output, ("".join(entry.cards) for entry in entries))
            else:
                write_all(output, self._pages.html(job.templates, entries, standalone=format == "html"))

    def _earlier_job(self) -> Job:
        """Return the job that says what the `except_` records were printed as."""
        job = self._job("json")
        if self._earlier_profile is None:
            return job
        return replace(job, engine=job.engine.with_profile(self._earlier_profile))

    def _job_without(self, earlier: Feed, format: str, jobs: int | None) -> Job:
        """Return the job that leaves out each card whose words the `earlier` records also give."""
        with Workers(self._earlier_job(), jobs) as workers:
            printed = frozenset(chain.from_iterable(earlier.results(workers, _fingerprint_record)))
        return replace(self._job(format), selection=Selection(self._only, printed))

    def _report_count(
        self, results: Iterable[list[RenderedEntry] | None], format: str, has_references: bool
    ) -> Iterator[RenderedEntry]:
        """Yield the entries of the chosen records, and then report how many `only` and `except_` chose.

        A result of None is a record that was not chosen. Choosing no record raises InputError, unless
        `except_` was given and the format is not PDF, or there are reference cards to print.
        """
        chosen = total = 0
        for entries in results:
            total += 1
            if entries is not None:
                chosen += 1
                yield from entries
        is_compared = self._earlier is not None
        if not (self._only or is_compared):
            return
        text = count_in_words(chosen, total, self._only, self._PLURAL_NAME if is_compared else "")
        if has_references and not chosen:
            text = "only reference cards were made"
        if not (chosen or has_references) and (format == "pdf" or not is_compared):
            raise InputError(f"{text}, so there is nothing to print")
        self._feed.report(Message("notice", "chosen", text))


def _render_record(
    job: Job, record: Record, serial: int
) -> tuple[list[RenderedEntry] | None, Sequence[Message]]:
    """Render a record's chosen cards or labels. The result is None if the record is not chosen."""
    if is_deleted(record):
        return None, [deleted_notice(record)]
    parts = job.printable(record)
    selection = job.selection
    if serial in job.printed:
        selection = selection._replace(earlier=job.printed[serial])
    if (wanted := selection.wanted(parts)) is None:
        return None, ()
    entries, messages = parts.rendered(wanted)
    return list(entries.values()), [*messages, *source_marker(parts.description)]


def _fingerprint_record(job: Job, record: Record, _: int) -> tuple[list[str], Sequence[Message]]:
    """Return the fingerprints of all of a record's cards or labels, with no messages."""
    if is_deleted(record):
        return [], ()
    return job.printable(record).fingerprints(), ()


def deleted_notice(record: Record) -> Message:
    """Return the notice that a deleted record is left out."""
    text = "a record that is marked as deleted gets no cards or labels"
    return Message("notice", "withdrawn", text, provenance_of(record).place)


def raise_if_file_unreadable(message: Message) -> None:
    """Handle a message about the `except_` records, and stop only if their whole file is unreadable.

    One unreadable record there is harmless, since its book just prints again.
    """
    if message.kind in ("unreadable-file", "too-large"):
        raise InputError(str(message))
