"""Lays out a record's card set in the typed or typeset style, and chooses each entry's type size."""

from functools import lru_cache
from typing import NamedTuple

from renderer.cards.compositor import Composed, Compositor
from renderer.cards.content.sets import Entry
from renderer.cards.measuring import typeset
from renderer.cards.measuring.fonts import MONO, Typeface
from renderer.cards.measuring.measure import Measure
from renderer.cards.measuring.typewriter import Typewriter
from renderer.cards.stock import CardStock
from renderer.profiles import Wording


class CardStyle(NamedTuple):
    """The templates and typefaces that one style of card uses."""

    folder: str  # the folder of the style's templates
    typefaces: tuple[Typeface, ...]


STYLES = {"typed": CardStyle("cards", (MONO,)), "typeset": CardStyle("typeset", typeset.TYPEFACES)}
# Each tracing lengthens the main entry, and also adds a copy of the whole entry to the set. A record with
# thousands of tracings would therefore take far too many cards, so the size of a full set is limited.
_MAX_FULL_SET_CARDS = 20_000  # cards


class TooManyCards(Exception):
    """A record's added entries, printed in full, would take more cards than the limit."""


def compose_set(
    main_entry: Entry,
    entries: list[Entry],
    style: str,
    stock: CardStock,
    wording: Wording,
    added_entries: str,
    fit: int | None,
) -> list[tuple[Entry, Composed]]:
    """Lay out each of a record's entries on cards, and return each entry with its cards.

    `style` is "typed" or "typeset". `added_entries` is "full", "short" or "auto". With "auto", added entries
    are short if the main entry takes more than one card, so `main_entry` is needed even if it is not in
    `entries`. With `fit`, notes are abridged in an entry that would take more than that many cards.

    Raise TooManyCards if the added entries are full and would exceed the limit for one record.
    """
    compositors = [Compositor(measure, wording) for measure in _measures(style, stock)]
    main = _compose_on_fewest_cards(main_entry, compositors, fit)
    short = added_entries == "short" or (added_entries == "auto" and len(main.cards) > 1)
    added_count = sum(1 for entry in entries if entry.is_added)
    count = len(main.cards) * added_count
    if not short and count > _MAX_FULL_SET_CARDS:
        advice = f"the limit is {_MAX_FULL_SET_CARDS:,}; use --added-entries short"
        raise TooManyCards(f"its added entries in full would take {count:,} cards, and {advice}")
    # Short entries use a fairly large type: the third of the seven typeset sizes, or the only typed one.
    short_compositor = compositors[len(compositors) // 3]
    composed = []
    for entry in entries:
        if entry is main_entry:
            composed.append((entry, main))
            continue
        if short and entry.is_added:
            composed.append((entry, short_compositor.compose(entry, short=True)))
            continue
        result = _compose_on_fewest_cards(entry, compositors, fit)
        # A typeset main entry that only just fits on one card may leave no room for an added heading.
        is_crowded = entry.is_added and len(result.cards) > 1 and len(compositors) > 1
        if is_crowded and added_entries == "auto":
            result = short_compositor.compose(entry, short=True)
        composed.append((entry, result))
    return composed


@lru_cache(maxsize=16)
def _measures(style: str, stock: CardStock) -> list[Measure]:
    """Return a measure for each type size that the style offers on this stock, largest first."""
    if style == "typed":
        return [Typewriter(stock.grid)]
    return [typeset.Typesetter(stock, *setting) for setting in typeset.SETTINGS]


def _compose_on_fewest_cards(entry: Entry, compositors: list[Compositor], fit: int | None) -> Composed:
    """Lay out an entry in the largest type that takes no more cards than the smallest type does.

    There is one compositor for each type size, largest first. `fit` is the most cards that the entry should
    take, and notes are abridged to meet it only in the smallest type. Only that type may run into the foot.
    """
    *larger, smallest = compositors
    if larger and (single := _first_that_fits(1, entry, larger)):
        return single
    fewest = smallest.compose(entry, fit=fit, use_foot=True)
    if not larger or fewest.is_abridged or len(fewest.cards) == 1:
        return fewest
    return _first_that_fits(len(fewest.cards), entry, larger) or fewest


def _first_that_fits(cards: int, entry: Entry, compositors: list[Compositor]) -> Composed | None:
    """Lay out an entry with the first compositor that fits it on at most `cards` cards, or return None."""
    attempts = (compositor.compose(entry) for compositor in compositors if compositor.may_fit(entry, cards))
    return next((attempt for attempt in attempts if len(attempt.cards) <= cards), None)
