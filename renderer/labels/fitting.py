"""Fits a label's text to its stock, by using smaller type or, as a last resort, by cutting the text short."""

from collections.abc import Sequence
from typing import NamedTuple

from renderer.cards.measuring.breaking import break_lines, shorten_to_fit, with_ellipsis
from renderer.cards.measuring.fonts import SANS, SANS_BOLD, font_for
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.labels.content import LabelLine

TYPEFACES = SANS, SANS_BOLD
SMALLEST_SIZE = 6  # points
_LEADING = 1.12


class FittedText(NamedTuple):
    """A label's lines, and the type size at which they fit."""

    legends: list[LabelLine]  # the lines as they print; the label template reads this name
    size: float  # points
    is_whole: bool = True  # False if text had to be cut off

    @property
    def leading(self) -> float:
        """The height of a line, in mm."""
        return self.size * POINT * _LEADING


def fit_lines(
    legends: Sequence[LabelLine], width: float, depth: float, largest: int, may_run_over: bool
) -> FittedText:
    """Fit a label's lines (`legends`) in `width` by `depth` mm, in the largest type up to `largest` points.

    With `may_run_over`, a long line may be broken at any size. Otherwise it is broken only at the smallest.
    If even the smallest type does not fit, the text is cut short with "...", and `is_whole` is False.
    """
    for half_points in range(2 * largest, 2 * SMALLEST_SIZE - 1, -1):
        size = half_points / 2
        lines = [
            legend._replace(text=text)
            for legend in legends
            for text in break_lines(legend.text, width, width, _ruler(legend, size))
        ]
        attempt = FittedText(lines, size)
        is_unbroken = len(lines) == len(legends)
        are_breaks_allowed = may_run_over or size == SMALLEST_SIZE
        if len(lines) * attempt.leading <= depth and (is_unbroken or are_breaks_allowed):
            return attempt
    # Even the smallest type does not fit, so keep the lines that there is room for.
    room = max(int(depth / attempt.leading), 1)
    last = lines[room - 1]
    last = last._replace(text=with_ellipsis(last.text, width, _ruler(last, size)))
    return FittedText([*lines[: room - 1], last], size, is_whole=False)


def cut_to_one_line(legend: LabelLine, width: float, size: float) -> LabelLine:
    """Return a line that fits `width` mm at `size` points. If it had to be cut short, it ends in "..."."""
    return legend._replace(text=shorten_to_fit(legend.text, width, _ruler(legend, size)))


def has_fonts_for(text: str) -> bool:
    """Can every character of the text be printed, in our fonts or the system's?"""
    return all(font_for(character, SANS) for character in text)


def _ruler(legend: LabelLine, size: float) -> TypeRuler:
    """Return the ruler that measures a label's line, bold or not, at this size in points."""
    return TypeRuler(SANS_BOLD if legend.bold else SANS, size)
