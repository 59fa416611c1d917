"""Labels for some records' copies, in any of their formats."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pymarc import Record

from renderer.api import fingerprints, released_fingerprints
from renderer.api.engine import Engine
from renderer.api.output import Feed
from renderer.api.printed import Job, OnStock
from renderer.api.selection import Selection
from renderer.cards.drawer import RenderedEntry
from renderer.cards.sheets import Printing
from renderer.cards.stock import Stock
from renderer.describing.identity import Identity, identity_of, is_deleted, match_books
from renderer.labels.content import LABEL_KINDS, copies_to_label
from renderer.labels.fitting import TYPEFACES
from renderer.labels.maker import LabelMaker
from renderer.messages import Message, RendererError
from renderer.reading.record import provenance_of
from renderer.writing.json_form import labels_line
from renderer.writing.pages import Pages
from renderer.writing.workers import Workers

_KEY_WITHOUT_LABELS = "9"  # files after every call number


@dataclass
class _LabelJob(Job):
    """The settings that a worker process needs to render labels."""

    kinds: Sequence[str]
    stock: Stock
    is_filed: bool  # True if the labels are sorted into shelf order

    def printable(self, record: Record) -> "RecordLabels":
        """Describe a record, and return its copies' labels, ready to be rendered."""
        return RecordLabels(self, record)


class Labels(OnStock):
    """Labels for some records' copies, as returned by `Renderer.labels`. A notebook shows them as HTML."""

    _PLURAL_NAME = "labels"
    _STYLESHEETS = ("labels/labels.css",)

    def __init__(
        self, engine: Engine, feed: Feed, kinds: str | Iterable[str], sort: bool, printing: Printing
    ) -> None:
        if isinstance(kinds, str):
            kinds = kinds.split(",")
        asked = [kind.strip() for kind in kinds]
        for kind in asked or [""]:  # an empty list is refused, as an empty name is
            if kind not in LABEL_KINDS:
                raise RendererError(f"no label {kind[:60]!r}: the labels are {', '.join(LABEL_KINDS)}")
        super().__init__(engine, feed, Pages("Labels", printing, "labels", "labels", TYPEFACES), sort)
        self._kinds = list(dict.fromkeys(asked))

    def _job(self, format: str) -> _LabelJob:
        """Return the settings that the workers need to render labels in this format."""
        return _LabelJob(self._engine, format, self._kinds, self._pages.printing.stock, self._is_filed)

    def _job_without(self, earlier: Feed, format: str, jobs: int | None) -> Job:
        """Return the job that leaves out the labels which the `earlier` records give.

        Two books can have the same spine label, so each present book is first paired with its earlier self.
        """
        self._feed.make_rereadable()
        with Workers(self._earlier_job(), jobs) as workers:
            before = list(filter(None, earlier.results(workers, _identify_labels)))
        with Workers(self._job("json"), jobs) as workers:
            now = list(filter(None, self._feed.results(workers, _identify_labels, quiet=True)))
        pairs = match_books([book.identity for book in before], [book.identity for book in now])
        for_any_book = {label.fingerprint for book in before for label in book.labels}
        printed = {}
        for index, book in enumerate(now):
            earlier_labels = before[pairs[index]].labels if index in pairs else []
            for_this_book = {label.fingerprint for label in earlier_labels}
            printed[book.serial] = frozenset(
                label.fingerprint for label in book.labels if label.is_printed(for_this_book, for_any_book)
            )
        return replace(self._job(format), selection=Selection(self._only, frozenset()), printed=printed)


class _BookLabels(NamedTuple):
    """What is needed to compare one book's labels with another file's."""

    serial: int  # the record's position in its file
    identity: Identity
    labels: list[fingerprints.LabelPrint]


def _identify_labels(job: _LabelJob, record: Record, serial: int) -> tuple[_BookLabels | None, tuple[()]]:
    """Return a record's identity and its labels' fingerprints, or None if it is deleted, with no messages."""
    if is_deleted(record):
        return None, ()
    book = job.printable(record)
    identity = identity_of(record, book.description.copies)
    return _BookLabels(serial, identity, fingerprints.of_labels(book.description, book.parts)), ()


class RecordLabels:
    """One record's labels, as a `Printable`. Each label is one part, and a copy's labels stay together."""

    def __init__(self, job: _LabelJob, record: Record) -> None:
        self._job = job
        self._record = record
        self._describer = job.engine.describer("cards", record)
        self.description = self._describer.describe(record, job.engine.surroundings())
        self._is_from_spreadsheet = provenance_of(record).is_from_spreadsheet
        self.parts = [(copy, kind) for copy in copies_to_label(self.description) for kind in job.kinds]

    def fingerprints(self) -> list[str]:
        """Return a digest of each label's words, by which it is recognised as already printed."""
        return [label.fingerprint for label in fingerprints.of_labels(self.description, self.parts)]

    def released_fingerprints(self) -> list[str]:
        """Return each label's fingerprint as the first print desk stored it."""
        return released_fingerprints.of_labels(self.description, self.parts)

    def rendered(self, wanted: Collection[int]) -> tuple[dict[int, RenderedEntry], Sequence[Message]]:
        """Lay out and render the labels at the wanted positions."""
        job, description = self._job, self.description
        maker = LabelMaker(description, self._describer.profile, self._describer.wording, job.stock)
        labels = {}
        for position in sorted(wanted):
            if label := maker.label(*self.parts[position]):
                labels[position] = label if job.is_filed else label._replace(key="")
        messages = maker.messages
        if self._is_from_spreadsheet:  # "field 852" would mean nothing to the user
            messages = [message._replace(tag=None) for message in messages]
        if job.format == "json":
            # All of a record's labels go on one line, which files where the first of them would.
            filed = sorted(labels.values(), key=lambda label: label.key)
            key = filed[0].key if filed else _KEY_WITHOUT_LABELS
            return {0: RenderedEntry([labels_line(description, filed)], "", key, "")}, messages
        template = "labels/label.txt" if job.format == "text" else "labels/label.html"
        entries = {}
        for position, label in labels.items():
            text = job.templates.render(
                template, label=label, stock=job.stock, record=description, marc=self._record
            )
            entries[position] = RenderedEntry([text], "", label.key, label.kind)
        return entries, messages
