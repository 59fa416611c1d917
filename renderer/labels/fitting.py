"""Fitting a label's lines to its stock: smaller type first, and marks of omission only as a last resort."""

from collections.abc import Sequence
from typing import NamedTuple

from renderer.cards.measuring.breaking import break_lines, with_omission
from renderer.cards.measuring.fonts import SANS, SANS_BOLD
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.labels.content import Legend

TYPEFACES = SANS, SANS_BOLD
SMALLEST = 6  # points
_LEADING = 1.12


class Fitted(NamedTuple):
    legends: list[Legend]  # one for each line
    size: float  # points
    is_whole: bool = True

    @property
    def leading(self) -> float:
        return self.size * POINT * _LEADING


def fitted(legends: Sequence[Legend], width: float, depth: float, largest: int, may_run_over: bool) -> Fitted:
    """Unless lines `may_run_over`, they do so only at the smallest size."""
    for half_points in range(2 * largest, 2 * SMALLEST - 1, -1):
        size = half_points / 2
        lines = [
            legend._replace(text=text)
            for legend in legends
            for text in break_lines(legend.text, width, width, _ruler(legend, size))
        ]
        attempt = Fitted(lines, size)
        room = max(int(depth / attempt.leading), 1)
        is_unbroken = len(lines) == len(legends)
        if len(lines) * attempt.leading <= depth and (is_unbroken or may_run_over or size == SMALLEST):
            return attempt
    last = lines[room - 1]
    last = last._replace(text=with_omission(last.text, width, _ruler(last, size)))
    return Fitted([*lines[: room - 1], last], size, is_whole=False)


def _ruler(legend: Legend, size: float) -> TypeRuler:
    return TypeRuler(SANS_BOLD if legend.bold else SANS, size)
