"""Number the desk's sheets outside their cards or labels, so that nobody has to count them after a jam."""

from collections.abc import Sequence

from renderer.api.for_desk import caption_sheets, pages_of
from renderer.api.printed import OnStock
from renderer.cards.stock import Stock

_MIN_TOP_MARGIN = 10  # mm: 5 for the number, and 5 at the paper's edge that many printers cannot reach
_MAX_CHARACTERS = 40


def has_room_for_number(stock: Stock) -> bool:
    """Is the margin above the first card or label deep enough for a sheet's number?"""
    _, top = stock.positions[0]
    return top >= _MIN_TOP_MARGIN


def number_sheets(product: OnStock, captions: Sequence[str]) -> None:
    """Give the product's sheets their captions, such as "Part 2, sheet 7", if the stock has room for them."""
    if has_room_for_number(pages_of(product).printing.stock):
        caption_sheets(product, tuple(caption[:_MAX_CHARACTERS] for caption in captions))
