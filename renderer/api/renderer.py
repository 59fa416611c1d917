"""The reusable Renderer, and the calls that need none."""

import math
from collections.abc import Iterable, Sequence
from copy import copy
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pymarc import Record

from renderer.api.cards import Cards
from renderer.api.display import Display
from renderer.api.engine import Engine
from renderer.api.labels import Labels
from renderer.api.output import Feed
from renderer.api.problems import Problems
from renderer.api.records import Input, Records, SomeRecords
from renderer.cards.content.sets import check_set_options
from renderer.cards.sheets import Printing, cut_marks
from renderer.cards.stock import LABEL_STOCKS, Stock, load_label_stock, load_stock
from renderer.describing.control_numbers import Resolver
from renderer.describing.description import Description
from renderer.files import File
from renderer.messages import RendererError, Report
from renderer.profiles import LANGUAGES, PROFILES, load_profile
from renderer.reading.undecoded import as_text
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.api.suggestion import Suggestion

_MOST_OFFSET = 30  # mm
_STYLESHEETS = "display/display.css", "cards/cards.css", "typeset/cards.css", "labels/labels.css"


class Renderer:
    """A profile and templates, ready for any number of records. It can be pickled, and shared by threads.

    `profile` is a shipped name or a path; without one, each record gets the default for its dialect.
    `templates` is a folder whose files override ours. Links are resolved among the `related` records, which
    are indexed on disk at once, and then by `resolver(agency, number)`, which returns a record or None.
    """

    def __init__(
        self,
        profile: File | None = None,
        *,
        templates: File | None = None,
        language: str = "en",
        related: Iterable[Record] | None = None,
        resolver: Resolver | None = None,
    ) -> None:
        loaded = None if profile is None else load_profile(profile)
        folder = None if templates is None else Path(templates)
        self._engine = Engine(loaded, folder, language, resolvers=[] if resolver is None else [resolver])
        if related is not None:
            self._engine = _with_related(self._engine, related)

    def read(
        self,
        *sources: Input,
        format: str | None = None,
        encoding: str | None = None,
        name: str | None = None,
        report: Report | None = None,
        max_bytes: int | None = None,
    ) -> Iterable[Record]:
        """As `renderer.read`, but a spreadsheet may have the headings that this profile adds."""
        return Records(sources, format, encoding, name, report, max_bytes, self._engine.vocabulary)

    def with_related(self, records: Iterable[Record]) -> "Renderer":
        """Return a Renderer like this one, whose links are resolved among these records first."""
        return self._with(_with_related(self._engine, records))

    @staticmethod
    def sharing_related(renderers: Sequence["Renderer"], records: Iterable[Record]) -> list["Renderer"]:
        """Return each Renderer with these related records, indexed once, for a service that anyone may ask.

        What any profile of your own hides is hidden from all, and no holdings record joins a caller's record.
        """
        from renderer.api.indexing import indexed

        index = indexed(Feed(records, None), *(each._engine for each in renderers), shown=False)
        return [each._with(each._engine.with_index(index)) for each in renderers]

    def variant(self, *, language: str | None = None, links: str = "", base: str = "") -> "Renderer":
        """Return a Renderer like this one, with the same related records, in another `language`.

        `links` and `base` name a catalogue's preset and address, for a profile that does not name its own.
        """
        presets = self._engine.describer("display").profile.catalogues
        if links and links not in presets:
            raise RendererError(f"no links for {links[:60]!r}: the catalogues are {', '.join(presets)}")
        return self._with(self._engine.variant(language, {"catalogue": links, "base": base} if links else {}))

    @property
    def languages(self) -> tuple[str, ...]:
        """The shipped languages, and any that the profile adds."""
        profile = self._engine.profile
        return tuple(dict.fromkeys((*LANGUAGES, *(profile.translations if profile else ()))))

    def _with(self, engine: Engine) -> "Renderer":
        other = copy(self)
        other._engine = engine
        return other

    def cards(
        self,
        records: SomeRecords,
        *,
        set: str | Iterable[str] = "main",
        sort: bool = False,
        catalogue: str = "dictionary",
        added_entries: str | None = None,
        subject_headings: str | None = None,
        style: str | None = None,
        fit: int | None = None,
        stock: File = "125x75",
        columns: int | None = None,
        lines: int | None = None,
        indentions: tuple[int, int, int] | None = None,
        start: int = 1,
        offset: tuple[float, float] = (0, 0),
        only: str | Iterable[str] | None = None,
        except_: SomeRecords | None = None,
        report: Report | None = None,
    ) -> Cards:
        """Return the records' cards. The options are those of `marc-render cards`.

        What the records of `except_` would print is left out.
        """
        options = check_set_options(set, catalogue, sort, added_entries, subject_headings, style, fit)
        loaded = load_stock(stock, columns, lines, indentions)
        cards = Cards(self._engine, Feed(records, report), options, loaded, _printing(loaded, start, offset))
        return cards._select(only, except_)

    def labels(
        self,
        records: SomeRecords,
        *,
        label: str | Iterable[str] = "spine",
        sort: bool = False,
        stock: File = "avery-5160",
        start: int = 1,
        offset: tuple[float, float] = (0, 0),
        only: str | Iterable[str] | None = None,
        except_: SomeRecords | None = None,
        report: Report | None = None,
    ) -> Labels:
        """Return labels for the records' copies. The options are those of `marc-render labels`."""
        printing = _printing(load_label_stock(stock), start, offset)
        return Labels(self._engine, Feed(records, report), label, sort, printing)._select(only, except_)

    def display(
        self,
        records: SomeRecords,
        *,
        view: str = "full",
        excerpt: bool = False,
        heading_level: int = 2,
        report: Report | None = None,
    ) -> Display:
        """Return the records' display in the "full", "brief", "isbd", "marc" or "history" view.

        An `excerpt` is for quoting in a document: it has no HTML heading, no metadata and no made-up title.
        Otherwise the title is an HTML heading of the `heading_level`, from 1 to 6.
        """
        return Display(self._engine, Feed(records, report), view, excerpt, heading_level)

    def check(
        self,
        records: SomeRecords,
        *,
        severity: str = "advice",
        ignore: str | Iterable[str] = (),
        report: Report | None = None,
    ) -> Problems:
        """Return the cataloguing mistakes of this severity or worse, but for the kinds to `ignore`."""
        return Problems(self._engine, Feed(records, report), severity, ignore)

    def suggest(self, records: SomeRecords, *, report: Report | None = None) -> "Suggestion":
        """Return a profile that extends this one, and reads the records' copies, call numbers and columns."""
        from renderer.api.suggestion import suggestion_for

        return suggestion_for(self._engine, records, report)

    def describe(self, record: Record, *, purpose: str = "display") -> Description:
        """Return what a record says, for "cards" or "display", before any template."""
        return self._engine.describe(as_text(record), _purpose(purpose))

    def explain(
        self, records: SomeRecords, *, purpose: str | None = None, report: Report | None = None
    ) -> str:
        """Return why each field and subfield printed, or did not. `purpose` defaults to the profile's own."""
        from renderer.api.explaining import explain_record

        job = self._engine, _purpose(purpose or self._engine.describer("display").profile.settings["purpose"])
        return "".join(Feed(records, report).results(Workers(job, 1), explain_record))

    def rules(self, tag: str | None = None) -> str:
        """Return the rule for a tag, or all the profile's rules, in words."""
        from renderer.api.explaining import rules_text

        return rules_text(self._engine, tag)

    def stylesheet(self) -> str:
        """Return the CSS that the HTML fragments of displays, cards and labels need."""
        return "\n".join(map(self._engine.templates.render, _STYLESHEETS))

    def calibration_sheet(
        self,
        *,
        stock: File = "125x75",
        offset: tuple[float, float] = (0, 0),
        labels: bool = False,
        format: str = "pdf",
    ) -> bytes:
        """Return a PDF, or an "html" page, of the stock's outlines, from which to read a printer's offset.

        `labels` says that a stock file of your own is for labels.
        """
        return self._calibration(stock, offset, labels, format, for_page=False)

    def _calibration(
        self, stock: File, offset: tuple[float, float], labels: bool, format: str, for_page: bool
    ) -> bytes:
        """A sheet `for_page` names the page's boxes, and not the command's options."""
        from renderer.writing.pdf import print_html

        if format not in ("pdf", "html"):
            raise RendererError(f"no format {format!r} here: the formats are pdf, html")
        labels = labels or stock in LABEL_STOCKS
        templates, loaded = self._engine.templates, load_label_stock(stock) if labels else load_stock(stock)
        template = "labels/calibration.html" if labels else "cards/calibration.html"
        marks = cut_marks(loaded, _checked(offset))
        html = templates.render(
            template, stock=loaded, offset=offset, cut_marks=marks, font_faces=str, for_page=for_page
        )
        return html.encode() if format == "html" else print_html(html, templates.folders).pdf


def render_cards(records: SomeRecords, *, profile: File | None = None, **options: Any) -> Cards:
    """Return cards in one call: `render_cards(record).text()`. The options are those of `Renderer.cards`."""
    return _renderer(profile).cards(records, **options)


def render_display(records: SomeRecords, *, profile: File | None = None, **options: Any) -> Display:
    """Return a display in one call: `render_display(record).html()`. See `Renderer.display`."""
    return _renderer(profile).display(records, **options)


def render_labels(records: SomeRecords, *, profile: File | None = None, **options: Any) -> Labels:
    """Return labels in one call: `render_labels(record).pdf()`. See `Renderer.labels`."""
    return _renderer(profile).labels(records, **options)


def check(records: SomeRecords, *, profile: File | None = None, **options: Any) -> Problems:
    """Return problems in one call: `list(check(record))`. See `Renderer.check`."""
    return _renderer(profile).check(records, **options)


def suggest(records: SomeRecords, *, profile: File | None = None, **options: Any) -> "Suggestion":
    """Return a profile in one call: `suggest(read("export.mrc")).text()`. See `Renderer.suggest`."""
    return _renderer(profile).suggest(records, **options)


def _with_related(engine: Engine, records: Iterable[Record]) -> Engine:
    from renderer.api.indexing import indexed

    index = indexed(Feed(records, None), engine, shown=False)
    return engine.with_index(index, index.holdings)


def _renderer(profile: File | None) -> Renderer:
    """A user's file is read each time, since it may have been edited."""
    return _shipped(profile) if profile is None or profile in PROFILES else Renderer(profile)


@cache
def _shipped(profile: str | None) -> Renderer:
    return Renderer(profile)


def _purpose(purpose: str) -> str:
    if purpose not in ("cards", "display"):
        raise RendererError(f"no purpose {purpose!r}: the purposes are cards, display")
    return purpose


def _printing(stock: Stock, start: int, offset: tuple[float, float]) -> Printing:
    if start not in range(1, len(stock.positions) + 1):
        raise RendererError(f"start must be from 1 to {len(stock.positions)} on this stock, not {start!r}")
    return Printing(stock, int(start), _checked(offset))


def _checked(offset: tuple[float, float]) -> tuple[float, float]:
    if len(offset) != 2 or not all(
        math.isfinite(length) and abs(length) <= _MOST_OFFSET for length in offset
    ):
        raise RendererError(
            f"offset must be two lengths of at most {_MOST_OFFSET} mm either way, not {offset}"
        )
    return offset
