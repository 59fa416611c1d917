"""Placing cards on sheets of stock."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from renderer.cards.drawer import RenderedEntry
from renderer.cards.stock import Stock

_MARK_GAP, _MARK_LENGTH = 2.0, 6.0


class Printing(NamedTuple):
    """The stock, and how it lies in the printer."""

    stock: Stock
    start: int  # the first free position of the first sheet, from 1
    offset: tuple[float, float]

    @property
    def places(self) -> list[tuple[float, float]]:
        """The left and top of each card of a sheet."""
        return [(left + self.offset[0], top + self.offset[1]) for left, top in self.stock.positions]


class Placed(NamedTuple):
    left: float
    top: float
    html: str
    bookmark: str  # its heading, on the first card of an entry


class Sheet(NamedTuple):
    cards: list[Placed]


def fill_sheets(entries: Iterable[RenderedEntry], printing: Printing) -> Iterator[Sheet]:
    places = printing.places
    sheet = Sheet([])
    position = printing.start - 1
    for entry in entries:
        for number, card in enumerate(entry.cards):
            sheet.cards.append(Placed(*places[position], card, "" if number else entry.heading))
            position = (position + 1) % len(places)
            if not position:
                yield sheet
                sheet = Sheet([])
    if sheet.cards:
        yield sheet


def cut_marks(stock: Stock, offset: tuple[float, float]) -> list[tuple[float, float, float, float]]:
    """Return the left, top, width and height of a short rule in the margins for each cut."""
    if not stock.cut_marks:
        return []
    upright = sorted({round(left + side, 3) for left, _ in stock.positions for side in (0, stock.card_width)})
    level = sorted({round(top + side, 3) for _, top in stock.positions for side in (0, stock.card_height)})
    reach = _MARK_GAP + _MARK_LENGTH
    marks = [(x, y, 0.0, _MARK_LENGTH) for x in upright for y in (level[0] - reach, level[-1] + _MARK_GAP)]
    marks += [(x, y, _MARK_LENGTH, 0.0) for y in level for x in (upright[0] - reach, upright[-1] + _MARK_GAP)]
    return [(x + offset[0], y + offset[1], width, height) for x, y, width, height in marks]


sheets = fill_sheets
