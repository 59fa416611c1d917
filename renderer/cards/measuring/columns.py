"""Counts the columns that text takes on a terminal or a typed card."""

from functools import lru_cache
from unicodedata import category


def width(text: str) -> int:
    """Return the columns that text takes: none for a combining diacritic, and two for a CJK character."""
    return len(text) if text.isascii() else sum(map(columns_of, text))


def terminal_width(text: str) -> int:
    """Return the columns that text takes on a terminal, where South Asian letters are not widened."""
    return sum(map(_terminal_columns_of, text))


def is_wide(character: str) -> bool:
    """Is this a double-width character, as those of Chinese, Japanese and Korean are?"""
    return character >= "\u2e80" and columns_of(character) == 2


@lru_cache(maxsize=20000)
def columns_of(character: str) -> int:
    """Return the columns that one character takes: 0, 1 or 2."""
    # South and Southeast Asian scripts have no monospaced font. Devanagari's letters are about one column
    # wide, but those of the other scripts run wider.
    if "\u0900" <= character <= "\u097f":
        return int(category(character) != "Mn")
    if "\u0980" <= character <= "\u0dff" or "\u1000" <= character <= "\u1aff":
        return {"Mn": 0, "Lo": 2}.get(category(character), 1)
    return _terminal_columns_of(character)


@lru_cache(maxsize=20000)
def _terminal_columns_of(character: str) -> int:
    if character < "\u0300":
        return 1
    from wcwidth import wcwidth

    return max(int(wcwidth(character)), 0)
