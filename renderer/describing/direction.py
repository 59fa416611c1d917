"""Which way a text runs."""

import re

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LETTER = re.compile(r"[^\W\d_]")


def direction_of(text: str) -> str:
    """Text with any right-to-left script runs as most of its letters do, or as its first one does."""
    if text.isascii() or not _RIGHT_TO_LEFT.search(text):
        return ""
    letters = "".join(_LETTER.findall(text))
    mostly = len(_RIGHT_TO_LEFT.findall(letters)) * 2 >= len(letters)
    return "rtl" if mostly or _RIGHT_TO_LEFT.match(letters) else "ltr"
