"""Breaking text into lines of a fixed number of columns."""

import re
from functools import lru_cache
from unicodedata import category

GLUE = "\x01"  # a space at which a line should not break; statements hold no control characters

# Anything but Latin, Greek, Cyrillic and common punctuation, which all take one column.
_OTHER_WIDTH = re.compile(
    "[^\x00-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2030-\u205e\u2070-\u20cf]"
)
_NO_LINE_START = "、。，．：；！？）」』】〕》〉ー"
_SEAMS = ("--", GLUE, "/", "&", "?", "-", "_", ".", ",")


def width(text: str) -> int:
    """Return the columns that text takes: none for a combining mark, two for a CJK character."""
    if text.isascii() or not _OTHER_WIDTH.search(text):
        return len(text)
    return sum(map(_columns, text))


def wrap(text: str, first: int, runover: int, columns: int) -> list[str]:
    """Return indented lines. A word is divided only if it has no spaces to break at and must be."""
    even = text.isascii() or not _OTHER_WIDTH.search(text)
    lines = []
    margin, later = " " * first, " " * runover
    start, length = 0, len(text)
    while True:
        room = columns - len(margin)
        end = start + room if even else _reach(text, start, room)
        if end >= length:
            lines.append((margin + text[start:]).replace(GLUE, " ").rstrip())
            return lines
        cut = text.rfind(" ", start, end + 1)
        if cut <= start or not even or text.find(" ", cut + 1, cut + 2 + columns - runover) < 0:
            cut = _awkward_cut(text, start, cut, end, columns - runover)
        lines.append((margin + text[start:cut]).replace(GLUE, " ").rstrip())
        start, margin = cut, later
        while start < length and text[start] in " " + GLUE:
            start += 1
        if start == length:
            return lines


def abridged(text: str, columns: int) -> str:
    """Return as much of a text as fits on one line, with marks of omission if that is not all."""
    if width(text) <= columns:
        return text
    return wrap(text[: columns * 4], 0, 0, max(columns - 4, 2))[0].rstrip(" ,;:/-") + " ..."


def _awkward_cut(text: str, start: int, space: int, end: int, measure: int) -> int:
    """Choose a break when the word that crosses the margin may be too long for any line."""
    begins = max(space + 1, start)
    if space == end:
        return space
    if _is_unspaced(text[end]) and _is_unspaced(text[end - 1]) and (space <= start or end - space > 6):
        return end - 1 if text[end] in _NO_LINE_START and end - 1 > start else end
    word = text[begins : begins + 8 * measure].partition(" ")[0]
    if space > start and width(word.rstrip(GLUE)) <= measure:
        return space
    for seam in _SEAMS:
        at = text.rfind(seam, begins + 1, end)
        if at > 0 and (seam in ("--", GLUE) or at > end - 12):
            return at + len(seam)
    return space if space > start and end - space < 12 else end


def _is_unspaced(character: str) -> bool:
    """Chinese and Japanese may break between characters. Korean is as wide, but has spaces."""
    return character >= "\u2e80" and _columns(character) == 2 and not "\uac00" <= character <= "\ud7a3"


def _reach(text: str, start: int, room: int) -> int:
    """Return where the text that fits in `room` ends. A combining mark stays with its letter."""
    for position in range(start, len(text)):
        room -= _columns(text[position])
        if room < 0:
            return max(position, start + 1)
    return len(text)


@lru_cache(maxsize=20000)
def _columns(character: str) -> int:
    if character < "\u0300":
        return 1
    from wcwidth import wcwidth

    # South and Southeast Asian scripts have no monospaced font, and their letters run wide.
    if "\u0900" <= character <= "\u0dff" or "\u1000" <= character <= "\u1aff":
        return {"Mn": 0, "Lo": 2}.get(category(character), 1)
    return max(int(wcwidth(character)), 0)
