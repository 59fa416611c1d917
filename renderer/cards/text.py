"""Defines the paragraphs and lines that pass from a card's content to the code that measures and sets it."""

from dataclasses import dataclass
from typing import NamedTuple

# These two characters can serve as markers because a statement never contains a control character.
GLUE = "\x01"  # prints as a space, but a line should not break there
ITALIC = "\x02"  # puts the next word in italic


class Style(NamedTuple):
    """The typeface, direction and colour of a paragraph or line."""

    face: str = "small"  # or "heading", "title" or "call-number"; typed cards print all faces alike
    direction: str = ""  # "rtl" or "ltr", for text that needs its direction stated
    red: bool = False


_PLAIN = Style()


class TextBlock(NamedTuple):
    """A paragraph of a card, not yet broken into lines.

    Cataloguers number a card's three indentions from the left, so `indention` and `runover` are 1, 2 or 3.
    """

    role: str
    text: str
    indention: int  # the indention of the first line
    runover: int  # the indention of the later lines
    style: Style = _PLAIN
    spaced: bool = False  # a blank line comes first, unless the entry would then need another card
    may_abridge: bool = False  # True for a note that the `fit` option may shorten


@dataclass(slots=True)
class CardLine:
    """One line of a card. A line with no text is blank space.

    `indent` and `height` are in columns and lines on a typed card, and in mm on a typeset card.
    """

    text: str
    indent: float
    height: float
    style: Style = _PLAIN
    keeps_with_next: bool = False  # a card should not end with this line, as in the middle of a web address


class CardLayout(NamedTuple):
    """The lines of one card, grouped by the part of the card that they print in."""

    kind: str  # the kind of entry, such as "main" or "subject"
    number: int  # the card's number within its entry, from 1
    body: list[CardLine]  # from the top down
    margin: list[CardLine]  # the call number
    margin_top: float  # how far down the call number begins
    left_foot: list[CardLine]  # left of the hole for the drawer's rod
    right_foot: list[CardLine]
