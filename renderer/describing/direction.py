"""Decides whether a text runs right to left or left to right."""

import re

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LETTER = re.compile(r"[^\W\d_]")


def direction_of(text: str) -> str:
    """Return "rtl" or "ltr" for a text that has any right-to-left script, and "" for any other text.

    The text is "rtl" if its first letter, or at least half of its letters, run right to left.
    """
    if text.isascii() or not _RIGHT_TO_LEFT.search(text):
        return ""
    letters = "".join(_LETTER.findall(text))
    is_mostly_rtl = len(_RIGHT_TO_LEFT.findall(letters)) * 2 >= len(letters)
    return "rtl" if is_mostly_rtl or _RIGHT_TO_LEFT.match(letters) else "ltr"
