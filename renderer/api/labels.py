"""Labels for some records' copies, in any of their formats."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Task
from renderer.api.printed import OnStock
from renderer.cards.drawer import RenderedEntry
from renderer.cards.sheets import Printing
from renderer.cards.stock import Stock
from renderer.labels.content import LABEL_KINDS
from renderer.labels.fitting import TYPEFACES
from renderer.labels.making import LabelMaker
from renderer.messages import Message, RendererError
from renderer.writing.json_form import labels_line
from renderer.writing.pages import Pages
from renderer.writing.templates import Templates


class _LabelJob(NamedTuple):
    engine: Engine
    kinds: Sequence[str]
    stock: Stock
    is_filed: bool
    format: str

    @property
    def templates(self) -> Templates:
        return self.engine.templates


class Labels(OnStock):
    """Made by `Renderer.labels`. In a notebook it shows itself."""

    _STYLESHEETS = ("labels/labels.css",)

    def __init__(
        self, engine: Engine, feed: Feed, kinds: str | Iterable[str], sort: bool, printing: Printing
    ) -> None:
        asked = [kind.strip() for kind in (kinds.split(",") if isinstance(kinds, str) else kinds)]
        for kind in asked or [""]:
            if kind not in LABEL_KINDS:
                raise RendererError(f"no label {kind[:60]!r}: the labels are {', '.join(LABEL_KINDS)}")
        super().__init__(engine, feed, Pages("Labels", printing, "labels", "labels", TYPEFACES), sort)
        self._kinds = list(dict.fromkeys(asked))

    def _job_and_task(self, format: str) -> tuple[_LabelJob, Task[list[RenderedEntry]]]:
        return _LabelJob(
            self._engine, self._kinds, self._pages.printing.stock, self._is_filed, format
        ), _render_labels


def _render_labels(job: _LabelJob, record: Record, _: int) -> tuple[list[RenderedEntry], Sequence[Message]]:
    describer = job.engine.describer("cards", record)
    description = describer.describe(record, job.engine.surroundings())
    maker = LabelMaker(description, describer.profile, describer.wording, job.stock)
    labels = maker.labels(job.kinds)
    if not job.is_filed:
        labels = [label._replace(key="") for label in labels]
    if job.format == "json":  # a line a record, so filing orders the records, and then the labels of each
        labels.sort(key=lambda label: label.key)
        return [
            RenderedEntry([labels_line(description, labels)], "", labels[0].key if labels else "9", "")
        ], maker.messages
    template = "labels/label.txt" if job.format == "text" else "labels/label.html"
    return [
        RenderedEntry(
            [job.templates.render(template, label=label, stock=job.stock, record=description)],
            "",
            label.key,
            label.kind,
        )
        for label in labels
    ], maker.messages
