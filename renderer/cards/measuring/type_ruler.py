"""The widths of proportional type."""

import re
from bisect import bisect_right
from unicodedata import category

from renderer.cards.measuring.fonts import Typeface, word_width
from renderer.cards.text import GLUE

POINT = 25.4 / 72  # mm
# A space, or a word. A very long one is taken in parts, so that measuring stays linear.
_PIECE = re.compile(f"[ {GLUE}]|[^ {GLUE}]{{1,80}}")


class TypeRuler:
    """A Ruler in mm, for a typeface at a size in points."""

    def __init__(self, typeface: Typeface, size: float) -> None:
        self._typeface = typeface
        self._em = size * POINT

    def width(self, text: str) -> float:
        return sum(map(self._piece_width, _PIECE.findall(text)))

    def reach(self, text: str, start: int, room: float) -> int:
        for piece in _PIECE.finditer(text, start):
            width = self._piece_width(piece[0])
            if width > room:
                return max(piece.start() + self._letters_in(piece[0], room), start + 1)
            room -= width
        return len(text)

    def _letters_in(self, word: str, room: float) -> int:
        """Return how much of a word fits. A combining mark stays with its letter."""
        count = bisect_right(range(1, len(word)), room, key=lambda count: self._piece_width(word[:count]))
        while count and category(word[count])[0] == "M":
            count -= 1
        return count

    def _piece_width(self, piece: str) -> float:
        return word_width(" " if piece == GLUE else piece, self._typeface) * self._em
