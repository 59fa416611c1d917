"""What the compositor asks of a way of measuring. Its unit may be a column and a line, or a point."""

from typing import Protocol

from renderer.cards.measuring.rulers import Ruler
from renderer.cards.measuring.typeset import TypesetCard
from renderer.cards.measuring.typewriter import TypedCard
from renderer.cards.text import Layout, Style

Card = TypedCard | TypesetCard  # each gives the templates and JSON its `kind`, `number` and `lines`


class Measure(Protocol):
    """Lengths run from the top left corner of the card's margins."""

    width: float
    indentions: tuple[float, float, float]
    hole: tuple[float, float]  # where the space that is kept clear for it begins and ends
    heading_top: float  # above this is room for an added heading
    body_depth: float  # below this is the foot, either side of the hole
    foot_lines: int
    blank: float  # the height of a blank line

    def spelled(self, text: str) -> str:
        """Return text with the dashes and italics that this kind of card has."""

    def ruler(self, style: Style) -> Ruler: ...

    def leading(self, style: Style) -> float:
        """Return the height of a line."""

    def card(self, layout: Layout) -> Card: ...
