"""The two styles of card, and a record's whole set in either."""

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
    folder: str  # of its templates
    typefaces: tuple[Typeface, ...]


STYLES = {"typed": CardStyle("cards", (MONO,)), "typeset": CardStyle("typeset", typeset.TYPEFACES)}
# The entry grows with each tracing and is repeated for each, so a full set is quadratic.
_MOST_IN_FULL = 20_000  # cards


class TooManyCards(Exception):
    pass


def compose_set(
    main_entry: Entry,
    entries: list[Entry],
    style: str,
    stock: CardStock,
    wording: Wording,
    added_entries: str,
    fit: int | None,
) -> list[tuple[Entry, Composed]]:
    """With "auto", added entries are short if the main entry takes more than one card."""
    compositors = [Compositor(measure, wording) for measure in _measures(style, stock)]
    main = _on_fewest_cards(main_entry, compositors, fit)
    short = added_entries == "short" or (added_entries == "auto" and len(main.cards) > 1)
    if not short and (count := len(main.cards) * sum(entry.is_added for entry in entries)) > _MOST_IN_FULL:
        advice = f"the limit is {_MOST_IN_FULL:,}; use --added-entries short"
        raise TooManyCards(f"its added entries in full would take {count:,} cards, and {advice}")
    composed = []
    for entry in entries:
        if entry is main_entry:
            composed.append((entry, main))
            continue
        whole = None if short and entry.is_added else _on_fewest_cards(entry, compositors, fit)
        # A main entry that was set close may leave no room for a heading above it.
        is_crowded = whole and len(whole.cards) > 1 and entry.is_added and len(compositors) > 1
        if whole is None or (is_crowded and added_entries == "auto"):
            whole = compositors[len(compositors) // 3].compose(entry, short=True)
        composed.append((entry, whole))
    return composed


@lru_cache(maxsize=16)
def _measures(style: str, stock: CardStock) -> list[Measure]:
    """Largest first."""
    if style == "typed":
        return [Typewriter(stock.grid)]
    return [typeset.Typesetter(stock, *setting) for setting in typeset.SETTINGS]


def _on_fewest_cards(entry: Entry, compositors: list[Compositor], fit: int | None) -> Composed:
    """Use the largest type that takes no more cards than the smallest does. Only that is abridged."""
    *larger, smallest = compositors
    if single := _first_within(1, entry, larger):
        return single
    fewest = smallest.compose(entry, fit=fit)
    if fewest.is_abridged or len(fewest.cards) == 1:
        return fewest
    return _first_within(len(fewest.cards), entry, larger) or fewest


def _first_within(cards: int, entry: Entry, compositors: list[Compositor]) -> Composed | None:
    attempts = (compositor.compose(entry) for compositor in compositors if compositor.may_fit(entry, cards))
    return next((attempt for attempt in attempts if len(attempt.cards) <= cards), None)
