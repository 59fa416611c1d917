"""Finds where a line of Chinese or Japanese may break, since those languages put no spaces between words."""

import re
from unicodedata import category

from renderer.cards.measuring.columns import is_wide
from renderer.cards.text import GLUE, ITALIC

_HANGUL = re.compile("[\uac00-\ud7a3]")  # Korean has spaces, and breaks only at them
_SMALL_KANA = "ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ"
_NO_LINE_START = _SMALL_KANA + GLUE + "～"
_NO_LINE_END = GLUE + ITALIC + "\"'第"
_DIGIT = r"[\d〇○零一二三四五六七八九十廿卅百千元]"
# A line never breaks inside a number or range, or before its unit: 1921-1946年, 一九二一年, ３巻.
_NUMBER = re.compile(rf"{_DIGIT}(?:[-–－~～〜.,．]?{_DIGIT}){{0,15}}[年月日卷巻册冊期号號輯辑集版頁页]?")
_LONGEST_NUMBER = 32  # characters


def last_cjk_break(text: str, start: int, end: int) -> int | None:
    """Return the last index after `start`, and up to `end`, at which a new line may begin, or None."""
    numbers = [found.span() for found in _NUMBER.finditer(text, start, end + _LONGEST_NUMBER)]
    for at in range(end, start, -1):
        if _may_break_between(text[at - 1], text[at]) and not any(
            first < at < last for first, last in numbers
        ):
            return at
    return None


def _may_break_between(before: str, after: str) -> bool:
    """May a line break between these two characters, by the rules of Chinese and Japanese?"""
    if not (is_wide(before) or is_wide(after)) or _HANGUL.search(before + after):
        return False
    if before in _NO_LINE_END or after in _NO_LINE_START or category(before) in ("Ps", "Pi"):
        return False
    # A line may begin with an opening bracket or quote (Ps, Pi), a letter or a digit, but not ー or 々 (Lm).
    return category(after) in ("Ps", "Pi") or (after.isalnum() and category(after) != "Lm")
