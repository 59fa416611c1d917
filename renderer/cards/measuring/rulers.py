"""The widths of text: in mm for proportional type, and in columns for a typewriter."""

import math
import re
from bisect import bisect_left, bisect_right
from functools import lru_cache
from itertools import accumulate
from unicodedata import category

from renderer.cards.measuring.columns import is_wide, width
from renderer.cards.measuring.fonts import MONO, SERIF_ITALIC, Typeface, word_width
from renderer.cards.text import GLUE, ITALIC

POINT = 25.4 / 72  # mm
_COLUMN = 0.6  # ems
# A space, or a word. A very long one is taken in parts, so that measuring stays linear.
_PIECE = re.compile(f"[ {GLUE}]|[^ {GLUE}]{{1,80}}")
# Our monospaced font gives exactly a column to the common Latin, Greek and Cyrillic letters, and some marks.
UNEVEN = re.compile("[^\x00-\xac\xae-\u017f\u02b9-\u02bf\u0391-\u03a1\u03a3-\u03ce\u0400-\u045f‘’“”–]")


class Ruler:
    """The widths of one face. Each word is shaped by itself, so that its width can be remembered."""

    def width(self, text: str) -> float:
        return sum(map(self._word_width, _PIECE.findall(text)))

    def reach(self, text: str, start: int, room: float) -> int:
        """Return where the text that fits in `room` ends, and at least one letter on."""
        known, room = self._known_to_fit(text, start, room)
        for piece in _PIECE.finditer(text, known):
            needed = self._word_width(piece[0])
            if needed > room:
                return max(piece.start() + self._letters_in(piece[0], room), start + 1)
            room -= needed
        return len(text)

    def _known_to_fit(self, text: str, start: int, room: float) -> tuple[int, float]:
        """Return where to begin measuring word by word, and the room that is left there."""
        return start, room

    def _letters_in(self, word: str, room: float) -> int:
        """Return how much of a word fits. A combining mark stays with its letter."""
        count = bisect_right(range(1, len(word)), room, key=lambda count: self._word_width(word[:count]))
        while count and category(word[count])[0] == "M":
            count -= 1
        return count

    def _word_width(self, word: str) -> float:
        raise NotImplementedError


class TypeRuler(Ruler):
    """In mm, for a typeface at a size in points."""

    def __init__(self, typeface: Typeface, size: float) -> None:
        self._typeface = typeface
        self._em = size * POINT

    def width(self, text: str) -> float:
        return _measured(text, self._typeface)[1][-1] * self._em

    def _known_to_fit(self, text: str, start: int, room: float) -> tuple[int, float]:
        starts, ems = _measured(text, self._typeface)
        first = bisect_left(starts, start)
        if starts[first] != start:  # a word was divided
            return start, room
        last = max(bisect_left(ems, ems[first] + room / self._em, first) - 1, first)
        return starts[last], room - (ems[last] - ems[first]) * self._em

    def _word_width(self, word: str) -> float:
        return _ems(word, self._typeface) * self._em


@lru_cache(maxsize=200)
def _measured(text: str, typeface: Typeface) -> tuple[list[int], list[float]]:
    """Return where each piece of a text starts, and the ems before it.

    A paragraph is tried in several sizes, and measuring it only once saves a fifth of the time.
    """
    pieces = _PIECE.findall(text)
    widths = [_ems(piece, typeface) for piece in pieces]
    return list(accumulate(map(len, pieces), initial=0)), list(accumulate(widths, initial=0.0))


def _ems(word: str, typeface: Typeface) -> float:
    if word[0] == ITALIC:
        return word_width(word[1:], SERIF_ITALIC)
    return word_width(" " if word == GLUE else word, typeface)


class ColumnRuler(Ruler):
    """A word takes its columns on a terminal or on paper, whichever are more."""

    def width(self, text: str) -> float:
        return len(text) if text.isascii() or not UNEVEN.search(text) else super().width(text)

    def reach(self, text: str, start: int, room: float) -> int:
        end = start + int(room)
        if text.isascii() or not UNEVEN.search(text, start, end + 1):
            return end
        return super().reach(text, start, room)

    def _word_width(self, word: str) -> float:
        return _columns_on_paper(word)


@lru_cache(maxsize=50_000)
def _columns_on_paper(word: str) -> int:
    # Any font's CJK character fits two columns, so none need be looked for.
    if all(map(is_wide, UNEVEN.findall(word))):
        return width(word)
    return max(width(word), math.ceil(word_width(word, MONO) / _COLUMN - 0.01))
