"""Measures and builds typed cards, whose characters stand on a grid as a typewriter's do."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from renderer.cards.measuring.columns import width
from renderer.cards.measuring.rulers import ColumnRuler
from renderer.cards.stock import Grid
from renderer.cards.text import ITALIC, CardLayout, CardLine, Style

_RULER = ColumnRuler()


class Run(NamedTuple):
    """A stretch of a typed card's text in one style.

    `style` is "" for plain text, or else words from "red", "rtl" and "ltr". `column` is the column at which a
    styled run begins, from 0.
    """

    text: str
    style: str = ""
    column: int = 0


class TypedCard(NamedTuple):
    """A finished typed card, ready for its template."""

    kind: str
    number: int
    lines: list[str]  # always as many as the stock has
    styled: Mapping[int, CardLine]  # by row number, the lines that are red, have a direction or are not ASCII

    @property
    def runs(self) -> list[Run]:
        """The card's whole text, newlines included, split wherever the style changes."""
        runs = []
        plain = ""
        for row, typed in enumerate(self.lines):
            if line := self.styled.get(row):
                before = typed.removesuffix(line.text)
                colour = "red" if line.style.red else ""
                style = f"{colour} {line.style.direction}".strip() or "ltr"
                runs += [Run(plain + before), Run(line.text, style, width(before))]
                plain = "\n"
            else:
                plain += typed + "\n"
        return [*runs, Run(plain.rstrip("\n"))]


class Typewriter:
    """The `Measure` for typed cards. Widths are in columns, and heights in lines."""

    heading_top: float = 3
    blank: float = 1

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.width = float(grid.columns)
        self.indentions: tuple[float, float, float] = grid.indentions
        self.hole: tuple[float, float] = grid.hole
        self.body_depth = float(grid.body_lines)
        self.foot_lines = grid.lines - grid.body_lines

    def printed_form(self, text: str) -> str:
        """Remove the ITALIC markers from text, because a typed card has no italics."""
        return text.replace(ITALIC, "")

    def ruler(self, style: Style) -> ColumnRuler:
        """Return the ruler that measures text in columns. All styles have the same widths."""
        return _RULER

    def leading(self, style: Style) -> float:
        """Return the height of a line, which is one row of the grid in every style."""
        return 1

    def card(self, layout: CardLayout) -> TypedCard:
        """Write a card's body, foot and call number into the rows of the grid."""
        rows = [""] * self._grid.lines
        styled = {}
        parts = [(0, layout.body), (self._grid.body_lines, self._foot_rows(layout))]
        for row, lines in parts:
            for line in lines:
                if line.text:
                    rows[row] = " " * int(line.indent) + line.text
                    # A character outside ASCII may print in a fallback font, which can make its line taller.
                    # Listing the line in `styled` gives it an HTML element of its own, which prevents that.
                    if line.style.red or line.style.direction or not line.text.isascii():
                        styled[row] = line
                row += int(line.height)
        for row, line in enumerate(layout.margin, int(layout.margin_top)):
            rows[row] = line.text + rows[row][int(_RULER.width(line.text)) :]
        return TypedCard(layout.kind, layout.number, rows, styled)

    def _foot_rows(self, layout: CardLayout) -> list[CardLine]:
        """Merge the left and right sides of the foot into one line for each row."""
        lines = []
        for left, right in zip_longest(layout.left_foot, layout.right_foot):
            if left and right:
                gap = " " * int(right.indent - left.indent - _RULER.width(left.text))
                left = replace(left, text=left.text + gap + right.text)
            lines.append(left or right)
        return lines
