"""Defines the interface through which the compositor measures both typed and typeset cards."""

from typing import Protocol

from renderer.cards.measuring.rulers import Ruler
from renderer.cards.measuring.typeset import TypesetCard
from renderer.cards.measuring.typewriter import TypedCard
from renderer.cards.text import CardLayout, Style

Card = TypedCard | TypesetCard  # both have `kind`, `number` and `lines`, for the templates and JSON


class Measure(Protocol):
    """The dimensions of a card and of its type, for one style and type size.

    Lengths run from the top left corner inside the card's margins. A `Typewriter` gives them in columns and
    lines, and a `Typesetter` in mm.
    """

    width: float
    indentions: tuple[float, float, float]
    hole: tuple[float, float]  # the left and right edges of the space kept clear for the hole
    heading_top: float  # where the main heading begins; the space above is for an added heading
    body_depth: float  # where the body ends and the foot begins
    foot_lines: int
    blank: float  # the height of a blank line

    def printed_form(self, text: str) -> str:
        """Return text as this style prints it. Only typeset cards have italics and true dashes."""

    def ruler(self, style: Style) -> Ruler:
        """Return the ruler that gives the widths of text in this style."""

    def leading(self, style: Style) -> float:
        """Return the height of a line in this style."""

    def card(self, layout: CardLayout) -> Card:
        """Turn the lines of one card into the finished card that a template prints."""
