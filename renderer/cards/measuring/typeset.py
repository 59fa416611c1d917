"""Measures and builds typeset cards, which use proportional type. Lengths are in mm."""

import re
from dataclasses import replace
from typing import NamedTuple

from renderer.cards.measuring.fonts import SERIF, SERIF_BOLD, SERIF_ITALIC, font_of
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.cards.stock import CardStock
from renderer.cards.text import ITALIC, CardLayout, CardLine, Style
from renderer.describing.punctuation import with_real_dashes

TYPEFACES = SERIF, SERIF_BOLD, SERIF_ITALIC
# The type sizes, in the order in which they are tried. Each has the points of the heading and title, the
# points of other text, and the mm above the heading on a card 75 mm high. The Library of Congress left 19 mm
# for an added heading, so only the smallest sizes reduce that space.
SETTINGS = (10, 8, 19), (9.5, 8, 19), (9, 7.5, 19), (8.5, 7.5, 19), (8, 7, 19), (8, 7, 14), (7.5, 7, 10)
_CALL_NUMBER_SIZE = 9
_BOLD = ("heading", "call-number")
_LEADING = 1.15  # line height, as a multiple of the type size
_PIXEL = 25.4 / 96
_SLACK = 0.5  # spare width, for a browser's rounding and for kerning across a space
_TALLER = 1.25  # multiplies the height of Arabic and Hebrew lines, whose letters reach further down
_NOT_ASCII = re.compile("[^\x00-\x7f]")
# A run of italic words on one line, with the spaces between them.
_ITALICS = re.compile(f"((?:{ITALIC}[^ \n]* )*{ITALIC}[^ \n]*)")


class Slug(NamedTuple):
    """Consecutive lines in one style, which print as one HTML box. "Slug" is a printer's word for cast type.

    Positions are in mm from the top left corner inside the card's margins. Lines share a box because a box
    for each line would halve the speed of making a PDF. A line that needs a deeper indent begins with a tab.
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
    alone: bool  # True for a single line in a fallback font, whose height the template must fix

    @property
    def height(self) -> float:
        return self.leading * len(self.lines)

    @property
    def phrases(self) -> list[tuple[str, bool]]:
        """The slug's text in pieces, each with True if the piece is in italic."""
        pieces = _ITALICS.split("\n".join(self.lines))
        # Splitting on a captured group puts the italic runs at the odd positions.
        return [(text.replace(ITALIC, ""), number % 2 == 1) for number, text in enumerate(pieces) if text]


class TypesetCard(NamedTuple):
    """A finished typeset card, ready for its template."""

    kind: str
    number: int
    slugs: list[Slug]  # the call number, the body and the foot
    tab: float  # the distance from the first indention to the second

    @property
    def lines(self) -> list[str]:
        """The card's lines as plain text, without indents or italics."""
        return [line.lstrip("\t").replace(ITALIC, "") for slug in self.slugs for line in slug.lines]


class Typesetter:
    """The `Measure` for typeset cards in one type size.

    `large` is the size in points of the heading and title, and `small` is the size of other text. `above` is
    the space in mm above the main heading. The three come from one row of SETTINGS.
    """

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
        hole_centre = stock.hole_centre - stock.margin
        clearance = stock.hole_width / 2 + _SLACK
        self.hole = max(hole_centre - clearance, 0), min(hole_centre + clearance, self.width)
        self.heading_top = max(above * min(stock.card_height / 75, 1) - stock.margin, 0)
        self.blank = small * POINT * 0.45
        depth, foot_line = stock.card_height - 1.75 * stock.margin, self.leading(Style("small"))
        self.body_depth = min(stock.card_height - stock.hole_height - stock.margin, depth - 2 * foot_line)
        self.foot_lines = int((depth - self.body_depth) / foot_line + 0.01)
        self._depth = depth

    def printed_form(self, text: str) -> str:
        """Replace typewriter dashes ("--") in text with true dashes."""
        return with_real_dashes(text)

    def ruler(self, style: Style) -> TypeRuler:
        """Return the ruler that measures text in mm, in the typeface and size of this style."""
        return self._rulers[style.face]

    def leading(self, style: Style) -> float:
        """Return the height in mm of a line in this style. Right-to-left lines are taller."""
        height = self._sizes[style.face] * POINT * _LEADING
        return height * _TALLER if style.direction == "rtl" else height

    def card(self, layout: CardLayout) -> TypesetCard:
        """Position a card's call number, body and foot, and group their lines into slugs."""
        left, beside_hole = self._split_left_foot(layout.left_foot)
        rows = max(len(left), len(layout.right_foot))
        foot_top = (self.body_depth + self._depth - rows * self.leading(Style("small"))) / 2
        columns = [(layout.margin, layout.margin_top), (layout.body, 0)]
        columns += [(left, foot_top), (beside_hole, foot_top), (layout.right_foot, foot_top)]
        slugs = [slug for lines, top in columns for slug in self._group_into_slugs(lines, top)]
        return TypesetCard(layout.kind, layout.number, slugs, self._tab)

    def _split_left_foot(self, lines: list[CardLine]) -> tuple[list[CardLine], list[CardLine]]:
        """Divide the left foot's lines into those at the margin and those beside the hole.

        Two class numbers share one row if there is room for both. An indented line is the end of the body,
        and an empty line is space, so neither shares its row.
        """
        if len(lines) == 2 and lines[0].text and not lines[0].indent:
            first, second = (self.ruler(line.style).width(line.text) for line in lines)
            if first + second + 6 <= self.hole[0]:
                return lines[:1], [replace(lines[1], indent=self.hole[0] - second)]
        return lines, []

    def _group_into_slugs(self, lines: list[CardLine], top: float) -> list[Slug]:
        """Group a column of lines, which begins at the height `top`, into slugs."""
        slugs: list[Slug] = []
        joinable = None  # the style and left margin that a line must have to join the last slug
        for line in lines:
            if not line.text:
                joinable = None
            else:
                left, right, text = self._margins_and_text(line)
                # A fallback font may make a line taller, which would push down the later lines of its slug.
                # Such a line therefore gets a slug to itself.
                alone = bool(line.style.direction) or _needs_fallback(line.text)
                if not alone and joinable == (line.style, left):
                    slugs[-1].lines.append(text)
                else:
                    face, direction, red = line.style
                    lettering = self._sizes[face], face in _BOLD, red, direction
                    slugs.append(Slug([text], left, right, top, line.height, *lettering, alone))
                joinable = None if alone else (line.style, left)
            top += line.height
        return slugs

    def _margins_and_text(self, line: CardLine) -> tuple[float, float, str]:
        """Return a line's left margin, its right margin, and its text, which may now begin with a tab."""
        first, second, _ = self.indentions
        if line.style.direction == "rtl":  # Arabic and Hebrew are indented from the right
            return first, line.indent - first, line.text
        if line.indent == second and self._tab and not line.style.direction:
            return first, 0, "\t" + line.text
        return line.indent, 0, line.text


def _needs_fallback(text: str) -> bool:
    """Does the text have a character that one of the card's typefaces lacks?"""
    return not all(font_of(face).has(letter) for letter in _NOT_ASCII.findall(text) for face in TYPEFACES)
