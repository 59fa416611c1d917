"""How many columns of a typewriter each character takes."""

import re
from functools import lru_cache
from unicodedata import category

# Anything but Latin, Greek, Cyrillic and common punctuation, which all take one column.
_OTHER_WIDTH = re.compile(
    "[^\x00-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2030-\u205e\u2070-\u20cf]"
)


def width(text: str) -> int:
    """Return the columns that text takes: none for a combining mark, two for a CJK character."""
    if text.isascii() or not _OTHER_WIDTH.search(text):
        return len(text)
    return sum(map(columns_of, text))


@lru_cache(maxsize=20000)
def columns_of(character: str) -> int:
    if character < "\u0300":
        return 1
    from wcwidth import wcwidth

    # South and Southeast Asian scripts have no monospaced font, and their letters run wide.
    if "\u0900" <= character <= "\u0dff" or "\u1000" <= character <= "\u1aff":
        return {"Mn": 0, "Lo": 2}.get(category(character), 1)
    return max(int(wcwidth(character)), 0)
