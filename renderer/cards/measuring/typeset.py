"""Measuring by a font's own widths, and the typeset card that comes of it. Lengths are in mm."""

import re
from dataclasses import replace
from typing import NamedTuple

from renderer.cards.measuring.fonts import SERIF, SERIF_BOLD, SERIF_ITALIC, font_of
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.cards.stock import CardStock
from renderer.cards.text import ITALIC, Layout, Line, Style
from renderer.describing.punctuation import with_real_dashes

TYPEFACES = SERIF, SERIF_BOLD, SERIF_ITALIC
# In the order in which they are tried: points of the heading and title, points of the rest, and mm above the
# heading on a card of 75. The Library of Congress left 19 for an added heading, which is given up last.
SETTINGS = (10, 8, 19), (9.5, 8, 19), (9, 7.5, 19), (8.5, 7.5, 19), (8, 7, 19), (8, 7, 14), (7.5, 7, 10)
_CALL_NUMBER_SIZE = 9
_BOLD = ("heading", "call-number")
_LEADING = 1.15
_PIXEL = 25.4 / 96
_SLACK = 0.5  # for a browser's rounding, and for kerning across a space
_TALLER = 1.25  # Arabic and Hebrew reach further below the line
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_ITALICS = re.compile(f"((?:{ITALIC}[^ \n]* )*{ITALIC}[^ \n]*)")  # words of one line, and the spaces between


class Slug(NamedTuple):
    """Lines in one style that follow each other, placed from the top left corner of the card's margins.

    A box for each line would halve the speed of a PDF, so a line is indented within its slug by tabs.
    """

    lines: list[str]
    left: float
    right: float
    top: float
    leading: float
    size: float  # points
    bold: bool
    red: bool
    direction: str
    alone: bool  # a line whose font may be taller than was measured

    @property
    def height(self) -> float:
        return self.leading * len(self.lines)

    @property
    def phrases(self) -> list[tuple[str, bool]]:
        """The text, cut where it turns to italic (true) or back."""
        pieces = _ITALICS.split("\n".join(self.lines))
        return [(text.replace(ITALIC, ""), bool(number % 2)) for number, text in enumerate(pieces) if text]


class TypesetCard(NamedTuple):
    kind: str
    number: int
    slugs: list[Slug]  # the call number, the body and the foot
    tab: float

    @property
    def lines(self) -> list[str]:
        return [line.lstrip("\t").replace(ITALIC, "") for slug in self.slugs for line in slug.lines]


class Typesetter:
    """A Measure for one of the settings."""

    def __init__(self, stock: CardStock, large: float, small: float, above: float) -> None:
        self._sizes = {"heading": large, "title": large, "small": small, "call-number": _CALL_NUMBER_SIZE}
        self._rulers = {
            face: TypeRuler(SERIF_BOLD if face in _BOLD else SERIF, size)
            for face, size in self._sizes.items()
        }
        self.width = stock.card_width - 2 * stock.margin - _SLACK
        first, second, third = (
            columns * self.width / stock.grid.columns for columns in stock.grid.indentions
        )
        self._tab = (second - first) // _PIXEL * _PIXEL  # WeasyPrint rounds a tab down to whole pixels
        self.indentions = first, first + self._tab, third
        beside = stock.hole_centre - stock.margin, stock.hole_width / 2 + _SLACK
        self.hole = max(beside[0] - beside[1], 0), min(beside[0] + beside[1], self.width)
        self.heading_top = max(above * min(stock.card_height / 75, 1) - stock.margin, 0)
        self.blank = small * POINT * 0.45
        depth, foot_line = stock.card_height - 1.75 * stock.margin, self.leading(Style("small"))
        self.body_depth = min(stock.card_height - stock.hole_height - stock.margin, depth - 2 * foot_line)
        self.foot_lines = int((depth - self.body_depth) / foot_line + 0.01)
        self._depth = depth

    def spelled(self, text: str) -> str:
        return with_real_dashes(text)

    def ruler(self, style: Style) -> TypeRuler:
        return self._rulers[style.face]

    def leading(self, style: Style) -> float:
        return self._sizes[style.face] * POINT * _LEADING * (_TALLER if style.direction == "rtl" else 1)

    def card(self, layout: Layout) -> TypesetCard:
        left, beside_hole = self._left_foot(layout.left_foot)
        rows = max(len(left), len(layout.right_foot))
        foot_top = (self.body_depth + self._depth - rows * self.leading(Style("small"))) / 2
        columns = [(layout.margin, layout.margin_top), (layout.body, 0)]
        columns += [(left, foot_top), (beside_hole, foot_top), (layout.right_foot, foot_top)]
        slugs = [slug for lines, top in columns for slug in self._slugs(lines, top)]
        return TypesetCard(layout.kind, layout.number, slugs, self._tab)

    def _left_foot(self, lines: list[Line]) -> tuple[list[Line], list[Line]]:
        """The second class number goes towards the middle, if it keeps clear of the first."""
        if len(lines) == 2:
            first, second = (self.ruler(line.style).width(line.text) for line in lines)
            if first + second + 6 <= self.hole[0]:
                return lines[:1], [replace(lines[1], indent=self.hole[0] - second)]
        return lines, []

    def _slugs(self, lines: list[Line], top: float) -> list[Slug]:
        slugs: list[Slug] = []
        above = None
        for line in lines:
            if line.text:
                left, right, text = self._indented(line)
                # A fallback font may make its line taller, so that line must not push others down.
                alone = bool(line.style.direction) or _needs_fallback(line.text)
                if not alone and above == (line.style, left):
                    slugs[-1].lines.append(text)
                else:
                    face, direction, red = line.style
                    lettering = self._sizes[face], face in _BOLD, red, direction
                    slugs.append(Slug([text], left, right, top, line.height, *lettering, alone))
            above = (line.style, left) if line.text and not alone else None
            top += line.height
        return slugs

    def _indented(self, line: Line) -> tuple[float, float, str]:
        """Return a line's left and right margins, and its text with any tab."""
        first, second, _ = self.indentions
        if line.style.direction == "rtl":  # it is indented from the right
            return first, line.indent - first, line.text
        if line.indent == second and self._tab and not line.style.direction:
            return first, 0, "\t" + line.text
        return line.indent, 0, line.text


def _needs_fallback(text: str) -> bool:
    return not all(font_of(face).has(letter) for letter in _NOT_ASCII.findall(text) for face in TYPEFACES)
