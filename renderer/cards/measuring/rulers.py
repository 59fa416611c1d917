"""Measures the width of text: in mm for proportional type, and in columns for a typed card."""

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
_COLUMN = 0.6  # the width of a typed column, in ems
# A piece is a space or a word. A very long word is cut into several pieces, so that measuring stays fast.
_PIECE = re.compile(f"[ {GLUE}]|[^ {GLUE}]{{1,80}}")
# Matches a character that may not be exactly one column wide in our monospaced font. The common Latin, Greek
# and Cyrillic letters and some punctuation are known to be one column.
UNEVEN = re.compile("[^\x00-\xac\xae-\u017f\u02b9-\u02bf\u0391-\u03a1\u03a3-\u03ce\u0400-\u045f‘’“”–]")


class Ruler:
    """Measures text in one typeface and size. Each word is measured alone, so its width can be cached."""

    def width(self, text: str) -> float:
        """Return the width of text on one line, in the subclass's unit: mm or columns."""
        return sum(map(self._word_width, _PIECE.findall(text)))

    def end_of_fit(self, text: str, start: int, room: float) -> int:
        """Return the index at which text, read from `start`, has filled the width `room`.

        The index may be inside a word. It is at least `start + 1`, so that line breaking always advances.
        """
        known, room = self._known_to_fit(text, start, room)
        for piece in _PIECE.finditer(text, known):
            needed = self._word_width(piece[0])
            if needed > room:
                return max(piece.start() + self._letters_that_fit(piece[0], room), start + 1)
            room -= needed
        return len(text)

    def _known_to_fit(self, text: str, start: int, room: float) -> tuple[int, float]:
        """Skip the text that certainly fits, and return the index reached and the room that is left.

        This default skips nothing. A subclass that has cached widths can do better.
        """
        return start, room

    def _letters_that_fit(self, word: str, room: float) -> int:
        """Return how many of a word's characters fit in `room`. A diacritic stays with its letter."""
        count = bisect_right(range(1, len(word)), room, key=lambda count: self._word_width(word[:count]))
        while count and category(word[count])[0] == "M":
            count -= 1
        return count

    def _word_width(self, word: str) -> float:
        """Return the width of one word or space. Each subclass measures in its own unit."""
        raise NotImplementedError


class TypeRuler(Ruler):
    """Measures proportional type in mm. `size` is in points."""

    def __init__(self, typeface: Typeface, size: float) -> None:
        self._typeface = typeface
        self._em = size * POINT

    def width(self, text: str) -> float:
        """Return the width of text on one line, in mm."""
        return _running_widths(text, self._typeface)[1][-1] * self._em

    def _known_to_fit(self, text: str, start: int, room: float) -> tuple[int, float]:
        """Skip the whole words that fit, using the text's cached running widths."""
        starts, ems = _running_widths(text, self._typeface)
        first = bisect_left(starts, start)
        if starts[first] != start:  # the line begins inside a divided word
            return start, room
        last = max(bisect_left(ems, ems[first] + room / self._em, first) - 1, first)
        return starts[last], room - (ems[last] - ems[first]) * self._em

    def _word_width(self, word: str) -> float:
        """Return the width of one word or space, in mm."""
        return _piece_ems(word, self._typeface) * self._em


@lru_cache(maxsize=200)
def _running_widths(text: str, typeface: Typeface) -> tuple[list[int], list[float]]:
    """Return the index at which each word or space of a text starts, and the width in ems up to that index.

    A paragraph is tried in several type sizes, and measuring it only once saves a fifth of the time.
    """
    pieces = _PIECE.findall(text)
    widths = [_piece_ems(piece, typeface) for piece in pieces]
    return list(accumulate(map(len, pieces), initial=0)), list(accumulate(widths, initial=0.0))


def _piece_ems(word: str, typeface: Typeface) -> float:
    """Return the width in ems of a word or a space, allowing for the ITALIC and GLUE markers."""
    if word[0] == ITALIC:
        return word_width(word[1:], SERIF_ITALIC)
    return word_width(" " if word == GLUE else word, typeface)


class ColumnRuler(Ruler):
    """Measures text in the columns of a typed card."""

    def width(self, text: str) -> float:
        """Return how many columns the text takes. Most text takes one column for each character."""
        if text.isascii() or not UNEVEN.search(text):
            return len(text)
        return super().width(text)

    def end_of_fit(self, text: str, start: int, room: float) -> int:
        """Return the index at which text, read from `start`, has filled `room` columns.

        The index may be past the end of the text.
        """
        end = start + int(room)
        if text.isascii() or not UNEVEN.search(text, start, end + 1):
            return end
        return super().end_of_fit(text, start, room)

    def _word_width(self, word: str) -> float:
        """Return how many columns one word or space takes."""
        return _word_columns(word)


@lru_cache(maxsize=50_000)
def _word_columns(word: str) -> int:
    """Return the columns that a word takes on a terminal or in our monospaced font, whichever is more."""
    # A CJK character fits two columns in any font, so there is no need to find a font and measure it.
    if all(map(is_wide, UNEVEN.findall(word))):
        return width(word)
    return max(width(word), math.ceil(word_width(word, MONO) / _COLUMN - 0.01))
