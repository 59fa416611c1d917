"""The Renderer, which holds a profile and templates and makes every kind of output."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pymarc import Record

from renderer.api.cards import Cards
from renderer.api.display import Display
from renderer.api.engine import Engine
from renderer.api.labels import Labels
from renderer.api.lists import BookList
from renderer.api.option_types import (
    AddedEntries,
    CalibrationFormat,
    CardKinds,
    CatalogueKind,
    InputFormat,
    LabelKinds,
    ListOrder,
    Paper,
    Purpose,
    Severity,
    StyleName,
    SubjectHeadings,
    ViewName,
)
from renderer.api.output import Feed
from renderer.api.problems import Problems
from renderer.api.records import Input, Records, SomeRecords
from renderer.api.references import SomeReferences, load_references
from renderer.api.withdrawals import Withdrawals
from renderer.cards.content.sets import check_set_options
from renderer.cards.sheets import Printing, cut_marks
from renderer.cards.stock import LABEL_STOCKS, Stock, load_label_stock, load_stock
from renderer.describing.control_numbers import Resolver
from renderer.describing.description import Description
from renderer.files import File
from renderer.messages import RendererError, Report
from renderer.profiles import LANGUAGES, Profile, load_profile
from renderer.reading.undecoded import as_text
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.api.suggestion import Suggestion

_LARGEST_OFFSET = 30  # mm
_STYLESHEETS = "display/display.css", "cards/cards.css", "typeset/cards.css", "labels/labels.css"


class Renderer:
    """A profile and templates, ready for any number of records. It can be pickled, and shared by threads.

    Args:
        profile: A name in `PROFILES`, or the path of a house profile. Without one, each record gets the
            default for its dialect, MARC 21 or UKMARC.
        templates: A folder whose files override the shipped templates of the same names.
        language: The language of labels and display constants, such as "fr".
        related: Records that linking entries may lead to. They are indexed on disk at once.
        resolver: A function that finds a related record which is not in `related`. For `$w(OCoLC)123` it is
            called as `resolver("OCoLC", "123")`. It returns a record or None.
        variables: Values and functions that your templates can use by name, such as Flask's `url_for`.
    """

    def __init__(
        self,
        profile: File | None = None,
        *,
        templates: File | None = None,
        language: str = "en",
        related: Iterable[Record] | None = None,
        resolver: Resolver | None = None,
        variables: Mapping[str, Any] | None = None,
    ) -> None:
        loaded = None if profile is None else load_profile(profile)
        folder = None if templates is None else Path(templates)
        resolvers = [] if resolver is None else [resolver]
        self._engine = Engine(loaded, folder, language, resolvers=resolvers, variables=dict(variables or {}))
        if related is not None:
            self._engine = _engine_with_related(self._engine, related)

    def read(
        self,
        *sources: Input,
        format: InputFormat | None = None,
        encoding: str | None = None,
        name: str | None = None,
        report: Report | None = None,
        max_bytes: int | None = None,
        sheet: str | None = None,
    ) -> Iterable[Record]:
        """Read records as `renderer.read` does, and use the profile's headings for a spreadsheet's columns.

        Args:
            sources: Paths, binary streams or bytes. For MARC in a string, pass `text.encode()`.
            format: The format of the sources. None recognises it from their content.
            encoding: The character encoding, such as "cp1252". None recognises it from their content.
            name: The file name to show in messages, for a source that is a stream or bytes.
            report: Called with each `Message`. Without it, an unreadable record raises `InputError`.
            max_bytes: The size limit for a source, once unpacked. Past that, reading stops with an error of
                the kind "too-large".
            sheet: The name of the sheet to read from a workbook, or "all". None reads one list of books, and
                reports the other sheets.
        """
        return Records(sources, format, encoding, name, report, max_bytes, self._engine.vocabulary, sheet)

    def with_related(self, records: Iterable[Record]) -> "Renderer":
        """Return a Renderer like this one, whose links are resolved among these `records` first."""
        return self._with_engine(_engine_with_related(self._engine, records))

    @staticmethod
    def sharing_related(renderers: Sequence["Renderer"], records: Iterable[Record]) -> list["Renderer"]:
        """Return a copy of each of the `renderers`, all sharing one index of the related `records`.

        This is for a server that is open to the public, so the index holds only what readers may see.
        Whatever one renderer's profile hides is hidden from every renderer. Holdings records in `records` are
        never attached to a record that a client posts, because they may hold private data.
        """
        from renderer.api.indexing import public_index

        index = public_index(Feed(records, None), [each._engine for each in renderers])
        return [each._with_engine(each._engine.with_index(index)) for each in renderers]

    def with_public_copies(self, record: Record) -> Record:
        """Return a record that an OPAC sent without item fields, with its copies from `sharing_related`.

        Only the copies' public locations and call numbers are taken. If no copy confirms the record's call
        number, a display of the result leaves the number out, and a card says that it is a class number only.
        """
        from renderer.api.embedding import with_public_copies

        return with_public_copies(self._engine, record)

    def variant(self, *, language: str | None = None, links: str = "", base: str = "") -> "Renderer":
        """Return a Renderer like this one, with the same related records, but another language or links.

        Args:
            language: One of `languages`. None keeps the present language.
            links: The library system whose URL patterns to use for links, such as "koha". It is ignored if
                the profile's [links] table already names a catalogue.
            base: The URL of the library's OPAC. It is used only together with `links`.
        """
        presets = self._engine.describer("display").profile.catalogues
        if links and links not in presets:
            raise RendererError(f"no links for {links[:60]!r}: the catalogues are {', '.join(presets)}")
        link_settings = {"catalogue": links, "base": base} if links else {}
        return self._with_engine(self._engine.variant(language, link_settings))

    @property
    def languages(self) -> tuple[str, ...]:
        """The shipped languages, and any that the profile adds."""
        profile = self._engine.profile
        added = profile.translations if profile else ()
        return tuple(dict.fromkeys((*LANGUAGES, *added)))

    def _with_engine(self, engine: Engine) -> "Renderer":
        """Return a copy of this Renderer that uses another engine."""
        other = copy(self)
        other._engine = engine
        return other

    def cards(
        self,
        records: SomeRecords,
        *,
        set: CardKinds = "main",
        sort: bool = False,
        catalogue: CatalogueKind = "dictionary",
        added_entries: AddedEntries | None = None,
        subject_headings: SubjectHeadings | None = None,
        style: StyleName | None = None,
        fit: int | None = None,
        stock: File = "125x75",
        columns: int | None = None,
        lines: int | None = None,
        indentions: tuple[int, int, int] | None = None,
        start: int = 1,
        offset: tuple[float, float] = (0, 0),
        only: str | Iterable[str] | None = None,
        except_: SomeRecords | None = None,
        except_profile: File | None = None,
        references: SomeReferences | None = None,
        except_references: SomeReferences | None = None,
        report: Report | None = None,
    ) -> Cards:
        """Return the records' catalogue cards. Ask the result for `text()`, `html()`, `pdf()` or `write()`.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            set: The kinds of card to make. "main" makes only the main entry, and "full" makes every kind. You
                can also list kinds, as in "main,subject".
            sort: True to put the cards in filing order, and not in the order of the records.
            catalogue: How sorted cards are filed. "dictionary" files them all in one sequence. "divided"
                files authors, titles and subjects separately.
            added_entries: How much text an added entry, such as a subject card, carries. "full" repeats the
                whole main entry, "short" shortens it to one card, and "auto" shortens only a long entry. None
                uses the profile's setting.
            subject_headings: Whether subject headings print in "capitals" or in "red". None uses the
                profile's setting.
            style: "typed" looks like a typewriter's work, and "typeset" like a printed card. None uses the
                profile's setting. Text output always has the typewriter style.
            fit: The greatest number of cards that one entry may take. Notes are shortened or dropped to fit.
            stock: A name in `STOCKS`, or the path of a stock file.
            columns: The number of characters on a line in the typewriter style. None uses the stock's.
            lines: The number of lines on a card in the typewriter style. None uses the stock's.
            indentions: The first, second and third indentions, in characters. None uses the stock's.
            start: The position on the first sheet at which to begin, counted from 1. If three positions of
                the sheet are already used, pass 4.
            offset: How far to shift the printing to the right and down, in mm.
            only: Print only the books that match this search text, or any of several texts. A text may be
                words from the title and authors, the start of a call number, a barcode or an 001. It may
                also be like "subject:Tides" or "location:JUV".
            except_: Records that were printed before, such as last month's export. Anything that they
                would produce is left out, so that only new and changed ones print.
            except_profile: The profile that the `except_` records were printed with, if it was another.
                With the same records in both places, only what the change of profile alters prints.
            references: See and see-also references: a file of MARC 21 authority records, a spreadsheet with
                the columns Heading, See and See also, a `pymarc.Record`, or a list of these. Those that lead
                to a heading of these books get cards, if `set` includes "reference".
            except_references: The references that the `except_` records were printed with, if different.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        options = check_set_options(set, catalogue, sort, added_entries, subject_headings, style, fit)
        card_stock = load_stock(stock, columns, lines, indentions)
        feed = Feed(records, report)
        printing = _checked_printing(card_stock, start, offset)
        loaded = None if references is None else load_references(references, feed.report)
        if except_references is not None and except_ is None:
            raise RendererError("except_references needs except_, the records that were printed with them")
        earlier = None if except_references is None else load_references(except_references, feed.report)
        return Cards(self._engine, feed, options, card_stock, printing, loaded, earlier)._select(
            only, except_, _earlier_profile(except_, except_profile)
        )

    def labels(
        self,
        records: SomeRecords,
        *,
        label: LabelKinds = "spine",
        sort: bool = False,
        stock: File = "avery-5160",
        start: int = 1,
        offset: tuple[float, float] = (0, 0),
        only: str | Iterable[str] | None = None,
        except_: SomeRecords | None = None,
        except_profile: File | None = None,
        report: Report | None = None,
    ) -> Labels:
        """Return labels for the records' copies. Ask the result for `text()`, `html()`, `pdf()` or `write()`.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            label: The kinds of label to make for each copy: "spine", "pocket", "barcode", or a list of them.
            sort: True to put the labels in shelf order, and not in the order of the records.
            stock: A name in `LABEL_STOCKS` or `STOCKS`, or the path of a stock file.
            start: The position on the first sheet at which to begin, counted from 1. If three positions of
                the sheet are already used, pass 4.
            offset: How far to shift the printing to the right and down, in mm.
            only: Print only the books that match this search text, or any of several texts. A text may be
                words from the title and authors, the start of a call number, a barcode or an 001. It may
                also be like "subject:Tides" or "location:JUV".
            except_: Records that were printed before, such as last month's export. Anything that they
                would produce is left out, so that only new and changed ones print.
            except_profile: The profile that the `except_` records were printed with, if it was another.
                With the same records in both places, only what the change of profile alters prints.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        printing = _checked_printing(load_label_stock(stock), start, offset)
        return Labels(self._engine, Feed(records, report), label, sort, printing)._select(
            only, except_, _earlier_profile(except_, except_profile)
        )

    def book_list(
        self,
        records: SomeRecords,
        *,
        by: ListOrder = "shelf",
        paper: Paper = "a4",
        only: str | Iterable[str] | None = None,
        except_: SomeRecords | None = None,
        report: Report | None = None,
    ) -> BookList:
        """Return a list of the books, to print. Ask the result for `text()`, `html()`, `pdf()` or `write()`.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            by: "shelf" or "accession" for a line for each copy, or "author", "title" or "subject" for a
                catalogue in book form.
            paper: The size of a page, "a4" or "letter".
            only: List only the books that match this search text, or any of several texts, as for `cards`.
            except_: Earlier records, such as last month's export. Only new books and copies are listed.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        return BookList(self._engine, Feed(records, report), by, paper, only, except_)

    def withdrawals(
        self,
        records: SomeRecords,
        *,
        since: SomeRecords,
        set: CardKinds = "full",
        catalogue: CatalogueKind = "dictionary",
        added_entries: AddedEntries | None = None,
        subject_headings: SubjectHeadings | None = None,
        paper: Paper = "a4",
        only: str | Iterable[str] | None = None,
        references: SomeReferences | None = None,
        since_references: SomeReferences | None = None,
        report: Report | None = None,
    ) -> Withdrawals:
        """Return the list of cards to pull. Ask the result for `text()`, `html()`, `pdf()` or `write()`.

        Args:
            records: The whole catalogue as it is now.
            since: The earlier records, whose cards are in the drawers.
            set: The kinds of card that the drawers hold, as for `cards`.
            catalogue: How the drawers are filed, "dictionary" or "divided".
            added_entries: How much text the added entries carry, as for `cards`.
            subject_headings: Whether subject headings are in "capitals" or in "red", as for `cards`.
            paper: The size of a page, "a4" or "letter".
            only: List only the cards of the earlier books that match this search text, or any of several.
            references: The see and see-also references that the drawers hold, as for `cards`.
            since_references: The references that went with the `since` records, if they were others.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        options = check_set_options(set, catalogue, True, added_entries, subject_headings, None, None)
        feed = Feed(records, report)
        loaded = [] if references is None else load_references(references, feed.report)
        earlier = None if since_references is None else load_references(since_references, feed.report)
        return Withdrawals(self._engine, feed, since, options, paper, only, loaded, earlier)

    def display(
        self,
        records: SomeRecords,
        *,
        view: ViewName = "full",
        excerpt: bool = False,
        heading_level: int = 2,
        report: Report | None = None,
    ) -> Display:
        """Return the records' display for the screen. Ask the result for `html()`, `text()` or `write()`.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            view: "full" or "brief" for readers, "isbd" or "marc" for cataloguers, or a serial's "history".
            excerpt: True to quote the display in another document. It then has no HTML heading and no
                citation metadata, and a record without a title gets no stand-in title.
            heading_level: The level of the title's HTML heading, from 1 to 6.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        return Display(self._engine, Feed(records, report), view, excerpt, heading_level)

    def check(
        self,
        records: SomeRecords,
        *,
        severity: Severity = "advice",
        ignore: str | Iterable[str] = (),
        report: Report | None = None,
    ) -> Problems:
        """Return the records' cataloguing mistakes. Loop over the result for each `Problem`.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            severity: "error" for errors alone, or "advice" for advice as well.
            ignore: A kind of problem to leave out, such as "isbn", or several kinds.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        return Problems(self._engine, Feed(records, report), severity, ignore)

    def suggest(self, records: SomeRecords, *, report: Report | None = None) -> "Suggestion":
        """Suggest a house profile, which says where these records keep their copies and call numbers.

        For a spreadsheet, the profile says what each column holds.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        from renderer.api.suggestion import suggestion_for

        return suggestion_for(self._engine, records, report)

    def describe(self, record: Record, *, purpose: Purpose = "display") -> Description:
        """Return a record's statements in printing order, before any template is applied.

        The `purpose` chooses between the rules for "cards" and those for a "display".
        """
        return self._engine.describe(as_text(record), _checked_purpose(purpose))

    def explain(
        self, records: SomeRecords, *, purpose: Purpose | None = None, report: Report | None = None
    ) -> str:
        """Return a text that says why each field and subfield printed, or did not.

        Args:
            records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
            purpose: Whether to explain "cards" or a "display". None takes the profile's setting.
            report: A function that is called with each `Message`. Without one, a record that cannot be read
                or rendered raises `InputError`, and warnings go to the "renderer" log.
        """
        from renderer.api.explaining import explain_record

        default_purpose = self._engine.describer("display").profile.settings["purpose"]
        job = self._engine, _checked_purpose(purpose or default_purpose)
        return "".join(Feed(records, report).results(Workers(job, 1), explain_record))

    def rules(self, tag: str | None = None) -> str:
        """Return the profile's rules in words: those for one `tag`, such as "773", or else all of them."""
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
        format: CalibrationFormat = "pdf",
    ) -> bytes:
        """Return a sheet of the stock's outlines, from which to measure a printer's offset.

        Args:
            stock: A name in `STOCKS` or `LABEL_STOCKS`, or the path of a stock file.
            offset: How far to shift the printing to the right and down, in mm.
            labels: True if `stock` is the path of a stock file for labels, and not for cards.
            format: "pdf", or "html" for a page to print from a browser.
        """
        return self._calibration(stock, offset, labels, format, for_page=False)

    def _calibration(
        self, stock: File, offset: tuple[float, float], labels: bool, format: str, for_page: bool
    ) -> bytes:
        """Make a calibration sheet, as `calibration_sheet` describes.

        With `for_page`, the instructions name the boxes on the print desk's web page, and not the command's
        options.
        """
        from renderer.writing.pdf import print_html

        if format not in ("pdf", "html"):
            raise RendererError(f"no format {format!r} here: the formats are pdf, html")
        is_for_labels = labels or stock in LABEL_STOCKS
        loaded = load_label_stock(stock) if is_for_labels else load_stock(stock)
        templates = self._engine.templates
        html = templates.render(
            "labels/calibration.html" if is_for_labels else "cards/calibration.html",
            stock=loaded,
            offset=offset,
            cut_marks=cut_marks(loaded, _checked_offset(offset)),
            font_faces=lambda: "",  # the sheet embeds no fonts
            for_page=for_page,
        )
        return html.encode() if format == "html" else print_html(html, templates.folders).pdf


def _engine_with_related(engine: Engine, records: Iterable[Record]) -> Engine:
    """Index the records, and return an engine that resolves links among them first."""
    from renderer.api.indexing import indexed

    index = indexed(Feed(records, None), engine, shown=False)
    return engine.with_index(index, index.holdings)


def _earlier_profile(earlier: SomeRecords | None, name: File | None) -> Profile | None:
    """Load the profile that the `earlier` records were printed with, or return None if none is named."""
    if name is None:
        return None
    if earlier is None:
        raise RendererError("except_profile needs except_, the records that were printed with that profile")
    return load_profile(name)


def _checked_purpose(purpose: str) -> str:
    if purpose not in ("cards", "display"):
        raise RendererError(f"no purpose {purpose!r}: the purposes are cards, display")
    return purpose


def _checked_printing(stock: Stock, start: int, offset: tuple[float, float]) -> Printing:
    """Check the starting position and the offset, and return them together with the stock."""
    if start not in range(1, len(stock.positions) + 1):
        raise RendererError(f"start must be from 1 to {len(stock.positions)} on this stock, not {start!r}")
    return Printing(stock, int(start), _checked_offset(offset))


def _checked_offset(offset: tuple[float, float]) -> tuple[float, float]:
    """Return the offset unchanged, or raise an error unless it is two lengths in mm within the limit."""
    is_pair = len(offset) == 2
    if not is_pair or not all(math.isfinite(mm) and abs(mm) <= _LARGEST_OFFSET for mm in offset):
        raise RendererError(
            f"offset must be two lengths of at most {_LARGEST_OFFSET} mm either way, not {offset}"
        )
    return offset
