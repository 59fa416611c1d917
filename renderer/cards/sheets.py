"""Places cards or labels on sheets of stock. Lengths are in mm."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from renderer.cards.drawer import RenderedEntry
from renderer.cards.stock import Stock

_CUT_MARK_GAP, _CUT_MARK_LENGTH = 2.0, 6.0


class Printing(NamedTuple):
    """The stock to print on, the position to start at, and the printer's offset."""

    stock: Stock
    start: int  # the first free position of the first sheet, from 1
    offset: tuple[float, float]  # how far to shift everything right and down, to correct for the printer

    @property
    def places(self) -> list[tuple[float, float]]:
        """The left and top of each card on a sheet, with the offset added."""
        return [(left + self.offset[0], top + self.offset[1]) for left, top in self.stock.positions]


class PlacedCard(NamedTuple):
    """A card's or label's HTML, and its position on the sheet."""

    left: float
    top: float
    html: str
    bookmark: str  # the entry's heading on its first card, and empty on continuation cards


class Sheet(NamedTuple):
    """The cards or labels that print on one sheet."""

    cards: list[PlacedCard]
    caption: str = ""  # printed in the top margin, such as "Sheet 7"


def fill_sheets(entries: Iterable[RenderedEntry], printing: Printing) -> Iterator[Sheet]:
    """Put the entries' cards in the stock's positions, in order, and yield each sheet as it fills."""
    positions = printing.places
    sheet = Sheet([])
    position = printing.start - 1
    for entry in entries:
        for number, card in enumerate(entry.cards):
            left, top = positions[position]
            bookmark = entry.heading if number == 0 else ""
            sheet.cards.append(PlacedCard(left, top, card, bookmark))
            position = (position + 1) % len(positions)
            if position == 0:
                yield sheet
                sheet = Sheet([])
    if sheet.cards:
        yield sheet


def cut_marks(stock: Stock, offset: tuple[float, float]) -> list[tuple[float, float, float, float]]:
    """Return the short lines in a sheet's margins that show where to cut, if the stock asks for them.

    Each line is its left, top, width and height in mm. `offset` shifts the lines right and down, to correct
    for the printer.
    """
    if not stock.cut_marks:
        return []
    # The cuts run along every edge of every card.
    cut_xs = sorted({round(left + side, 3) for left, _ in stock.positions for side in (0, stock.card_width)})
    cut_ys = sorted({round(top + side, 3) for _, top in stock.positions for side in (0, stock.card_height)})
    lead = _CUT_MARK_GAP + _CUT_MARK_LENGTH  # how far before the first card a cut mark begins
    rules = [
        (x, y, 0.0, _CUT_MARK_LENGTH) for x in cut_xs for y in (cut_ys[0] - lead, cut_ys[-1] + _CUT_MARK_GAP)
    ]
    rules += [
        (x, y, _CUT_MARK_LENGTH, 0.0) for y in cut_ys for x in (cut_xs[0] - lead, cut_xs[-1] + _CUT_MARK_GAP)
    ]
    return [(x + offset[0], y + offset[1], width, height) for x, y, width, height in rules]
