"""The values that pass between what a card says and how it is measured."""

from dataclasses import dataclass
from typing import NamedTuple

GLUE = "\x01"  # a space at which a line should not break; statements hold no control characters
ITALIC = "\x02"  # before a word that is in italic


class Style(NamedTuple):
    face: str = "small"  # or "heading", "title" or "call-number". A typewriter has one face for all
    direction: str = ""
    red: bool = False


_PLAIN = Style()


class Block(NamedTuple):
    """A paragraph that is still to be broken. Indentions are the first, second and third, by number."""

    role: str
    text: str
    indention: int
    runover: int
    style: Style = _PLAIN
    spaced: bool = False  # a blank line comes before it, if that costs no card
    may_abridge: bool = False


@dataclass(slots=True)
class Line:
    """Lengths are in the units of the measure that made it. With no text it is a blank."""

    text: str
    indent: float
    height: float
    style: Style = _PLAIN


class Layout(NamedTuple):
    """The lines of one card."""

    kind: str
    number: int  # 1, or a continuation's number
    body: list[Line]  # from the top down
    margin: list[Line]  # the call number
    margin_top: float
    left_foot: list[Line]  # beside the hole
    right_foot: list[Line]
