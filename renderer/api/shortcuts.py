"""Functions that render in one call, for a program that does not keep a Renderer."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from renderer.api.cards import Cards
from renderer.api.display import Display
from renderer.api.labels import Labels
from renderer.api.option_types import (
    AddedEntries,
    CardKinds,
    CatalogueKind,
    LabelKinds,
    Severity,
    StyleName,
    SubjectHeadings,
    ViewName,
)
from renderer.api.problems import Problems
from renderer.api.records import SomeRecords
from renderer.api.references import SomeReferences
from renderer.api.renderer import Renderer
from renderer.files import File
from renderer.messages import Report
from renderer.profiles import PROFILES

if TYPE_CHECKING:
    from renderer.api.suggestion import Suggestion


def render_cards(
    records: SomeRecords,
    *,
    profile: File | None = None,
    templates: File | None = None,
    language: str = "en",
    variables: Mapping[str, Any] | None = None,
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
        profile: A name in `PROFILES`, or the path of a house profile. With None, each record gets the default
            profile for its dialect, MARC 21 or UKMARC.
        templates: A folder whose files override the shipped templates of the same names.
        language: The language of labels and display constants, such as "fr".
        variables: Values and functions that your templates can use by name, such as Flask's `url_for`.
        set: The kinds of card to make. "main" makes only the main entry, and "full" makes every kind. You can
            also list kinds, as in "main,subject".
        sort: True to put the cards in filing order, and not in the order of the records.
        catalogue: How sorted cards are filed. "dictionary" files them all in one sequence. "divided" files
            authors, titles and subjects separately.
        added_entries: How much text an added entry, such as a subject card, carries. "full" repeats the whole
            main entry, "short" shortens it to one card, and "auto" shortens only a long entry. None uses the
            profile's setting.
        subject_headings: Whether subject headings print in "capitals" or in "red". None uses the profile's
            setting.
        style: "typed" looks like a typewriter's work, and "typeset" like a printed card. None uses the
            profile's setting. Text output always has the typewriter style.
        fit: The greatest number of cards that one entry may take. Notes are shortened or dropped to fit.
        stock: A name in `STOCKS`, or the path of a stock file.
        columns: The number of characters on a line in the typewriter style. None uses the stock's.
        lines: The number of lines on a card in the typewriter style. None uses the stock's.
        indentions: The first, second and third indentions, in characters. None uses the stock's.
        start: The position on the first sheet at which to begin, counted from 1. If three positions of the
            sheet are already used, pass 4.
        offset: How far to shift the printing to the right and down, in mm.
        only: Print only the books that match this search text, or any of several texts. A text may be words
            from the title and authors, the start of a call number, a barcode or an 001.
        except_: Records that were printed before, such as last month's export. A card or label that these
            records also give is left out, so that only new and changed ones print.
        except_profile: The profile that the `except_` records were printed with, if it was another.
            With the same records in both places, only what the change of profile alters prints.
        references: See and see-also references: a file of MARC 21 authority records, a spreadsheet with the
            columns Heading, See and See also, a `pymarc.Record`, or a list of these. Those that lead to a
            heading of these books get cards, if `set` includes "reference".
        except_references: The references that the `except_` records were printed with, if different.
        report: A function that is called with each `Message`. Without one, a record that cannot be read or
            rendered raises `InputError`, and warnings go to the "renderer" log.
    """
    return _renderer_for(profile, templates, language, variables).cards(
        records,
        set=set,
        sort=sort,
        catalogue=catalogue,
        added_entries=added_entries,
        subject_headings=subject_headings,
        style=style,
        fit=fit,
        stock=stock,
        columns=columns,
        lines=lines,
        indentions=indentions,
        start=start,
        offset=offset,
        only=only,
        except_=except_,
        except_profile=except_profile,
        references=references,
        except_references=except_references,
        report=report,
    )


def render_display(
    records: SomeRecords,
    *,
    profile: File | None = None,
    templates: File | None = None,
    language: str = "en",
    variables: Mapping[str, Any] | None = None,
    view: ViewName = "full",
    excerpt: bool = False,
    heading_level: int = 2,
    report: Report | None = None,
) -> Display:
    """Return the records' display for the screen. Ask the result for `html()`, `text()` or `write()`.

    Args:
        records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
        profile: A name in `PROFILES`, or the path of a house profile. With None, each record gets the default
            profile for its dialect, MARC 21 or UKMARC.
        templates: A folder whose files override the shipped templates of the same names.
        language: The language of labels and display constants, such as "fr".
        variables: Values and functions that your templates can use by name, such as Flask's `url_for`.
        view: "full" or "brief" for readers, "isbd" or "marc" for cataloguers, or a serial's "history".
        excerpt: True to quote the display in another document. It then has no HTML heading and no citation
            metadata, and a record without a title gets no stand-in title.
        heading_level: The level of the title's HTML heading, from 1 to 6.
        report: A function that is called with each `Message`. Without one, a record that cannot be read or
            rendered raises `InputError`, and warnings go to the "renderer" log.
    """
    return _renderer_for(profile, templates, language, variables).display(
        records, view=view, excerpt=excerpt, heading_level=heading_level, report=report
    )


def render_labels(
    records: SomeRecords,
    *,
    profile: File | None = None,
    templates: File | None = None,
    language: str = "en",
    variables: Mapping[str, Any] | None = None,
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
        profile: A name in `PROFILES`, or the path of a house profile. With None, each record gets the default
            profile for its dialect, MARC 21 or UKMARC.
        templates: A folder whose files override the shipped templates of the same names.
        language: The language of labels and display constants, such as "fr".
        variables: Values and functions that your templates can use by name, such as Flask's `url_for`.
        label: The kinds of label to make for each copy: "spine", "pocket", "barcode", or a list of them.
        sort: True to put the labels in shelf order, and not in the order of the records.
        stock: A name in `LABEL_STOCKS` or `STOCKS`, or the path of a stock file.
        start: The position on the first sheet at which to begin, counted from 1. If three positions of the
            sheet are already used, pass 4.
        offset: How far to shift the printing to the right and down, in mm.
        only: Print only the books that match this search text, or any of several texts. A text may be words
            from the title and authors, the start of a call number, a barcode or an 001.
        except_: Records that were printed before, such as last month's export. A card or label that these
            records also give is left out, so that only new and changed ones print.
        except_profile: The profile that the `except_` records were printed with, if it was another.
            With the same records in both places, only what the change of profile alters prints.
        report: A function that is called with each `Message`. Without one, a record that cannot be read or
            rendered raises `InputError`, and warnings go to the "renderer" log.
    """
    return _renderer_for(profile, templates, language, variables).labels(
        records,
        label=label,
        sort=sort,
        stock=stock,
        start=start,
        offset=offset,
        only=only,
        except_=except_,
        except_profile=except_profile,
        report=report,
    )


def check(
    records: SomeRecords,
    *,
    profile: File | None = None,
    severity: Severity = "advice",
    ignore: str | Iterable[str] = (),
    report: Report | None = None,
) -> Problems:
    """Return the records' cataloguing mistakes. Loop over the result for each `Problem`.

    Args:
        records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
        profile: A name in `PROFILES`, or the path of a house profile. With None, each record gets the default
            profile for its dialect, MARC 21 or UKMARC.
        severity: "error" for errors alone, or "advice" for advice as well.
        ignore: A kind of problem to leave out, such as "isbn", or several kinds.
        report: A function that is called with each `Message`. Without one, a record that cannot be read or
            rendered raises `InputError`, and warnings go to the "renderer" log.
    """
    return _renderer_for(profile).check(records, severity=severity, ignore=ignore, report=report)


def suggest(
    records: SomeRecords, *, profile: File | None = None, report: Report | None = None
) -> "Suggestion":
    """Suggest a house profile, which says where these records keep their copies and call numbers.

        For a spreadsheet, the profile says what each column holds.

    Args:
        records: A `pymarc.Record`, or any iterable of them, such as `read` returns.
        profile: A name in `PROFILES`, or the path of a house profile. With None, each record gets the default
            profile for its dialect, MARC 21 or UKMARC.
        report: A function that is called with each `Message`. Without one, a record that cannot be read or
            rendered raises `InputError`, and warnings go to the "renderer" log.
    """
    return _renderer_for(profile).suggest(records, report=report)


def _renderer_for(
    profile: File | None,
    templates: File | None = None,
    language: str = "en",
    variables: Mapping[str, Any] | None = None,
) -> Renderer:
    """Return a Renderer for these settings. A user's files are read afresh, since they may have changed."""
    if templates is None and (profile is None or profile in PROFILES):
        return _cached_renderer(profile, language)
    return Renderer(profile, templates=templates, language=language, variables=variables)


@cache
def _cached_renderer(profile: str | None, language: str) -> Renderer:
    return Renderer(profile, language=language)
