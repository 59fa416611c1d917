"""Breaks text into lines, or shortens it to one line, using the widths that a ruler gives."""

import re

from renderer.cards.measuring.rulers import Ruler
from renderer.cards.measuring.unspaced import last_cjk_break
from renderer.cards.text import GLUE
from renderer.describing.punctuation import balanced

_SPACES = " " + GLUE
_ELLIPSIS = " ..."
_LONGEST_WORD = 400  # characters; a longer word cannot fit on any line, so only this many are measured
# A word that is too long for a line, such as a URL, is divided after one of these. The best come first.
_GOOD_DIVIDERS = ("/&?", "-,;")
_POOR_DIVIDERS = ("_=+", ".:")
_GOOD_DIVIDER = re.compile(f"[{re.escape(''.join(_GOOD_DIVIDERS))}]")
# A caption that belongs with the number after it: a short abbreviation, such as "no." or "Oct.", or a word.
_CAPTION_WORDS = "page|leaf|leaves|volume|number|part|chapter|section|copy|copies|disc|ISBN|ISSN"
_CAPTION = re.compile(rf"(?<![^\W\d])(?:[^\W\d]{{1,5}}\.|(?:{_CAPTION_WORDS})s?)$", re.IGNORECASE)
_NEXT_TRACING = re.compile(rf"\d+\.{GLUE}")
_LONGEST_CAPTION = 24  # characters, with anything that is joined to the front of the caption
# Articles, prepositions and conjunctions, which should not be the last words before an ellipsis.
_SMALL_WORDS = "a an and at by for from in of on or the to with & am de del der des di du et la le und y"
_DANGLING_WORDS = frozenset([*_SMALL_WORDS.split(), "..."])


def break_lines(text: str, first_room: float, later_room: float, ruler: Ruler) -> list[str]:
    """Break text into lines. The first line may be `first_room` wide, and the others `later_room`.

    There is always at least one line. A word is divided only at a dash, or if it is too long for any line.
    """
    lines: list[str] = []
    start, room, length = 0, first_room, len(text)
    while start < length or not lines:
        end = _line_end(text, start, room, later_room, ruler)
        if end + 1 < length and text[end + 1] in "0123456789[":
            end = _end_before_caption(text, start, end)
        lines.append(text[start:end].replace(GLUE, " ").rstrip())
        start, room = end, later_room
        while start < length and text[start] in _SPACES:
            start += 1
    return lines


def shorten_to_fit(text: str, room: float, ruler: Ruler) -> str:
    """Return the text if it fits in the width `room`, or else as much of it as fits, followed by "..."."""
    return text if ruler.width(text) <= room else with_ellipsis(text, room, ruler)


def shorten_cleanly(text: str, room: float, ruler: Ruler) -> str:
    """Shorten text as `shorten_to_fit` does, but give "Journal ..." and not "Journal of the ..."."""
    if ruler.width(text) <= room:
        return text
    kept, ellipsis, closers = with_ellipsis(text, room, ruler).rpartition(_ELLIPSIS)
    words = kept.split(" ")
    while len(words) > 1 and words[-1] in _DANGLING_WORDS:
        words.pop()
    return " ".join(words).rstrip(" ,;:").removesuffix("..") + ellipsis + closers


def with_ellipsis(text: str, room: float, ruler: Ruler) -> str:
    """End a line with "...", and close any open brackets. The last words are dropped if room is needed."""
    # Each attempt leaves room for one more closing bracket.
    for closers in "", ")", "])", ")])":
        left = max(room - ruler.width(_ELLIPSIS + closers), ruler.width("00"))
        line = text[: _line_end(text, 0, left, left, ruler)].replace(GLUE, " ").rstrip()
        kept = line.rstrip(" ,;:/-—([") + _ELLIPSIS
        closed = kept + balanced(kept).partition(kept)[2]
        if ruler.width(closed) <= room:
            return closed
    return kept


def _line_end(text: str, start: int, room: float, later_room: float, ruler: Ruler) -> int:
    """Return the index at which the line that begins at `start` should end.

    That is usually the last space that fits in the width `room`. A line may also end after a dash, between
    Chinese or Japanese characters, or inside a word that is wider than the next line's width, `later_room`.
    """
    end = ruler.end_of_fit(text, start, room)
    if end >= len(text):
        return end
    space = text.rfind(" ", start, end + 1)
    if space == end:
        return space
    word_start = max(space + 1, start)
    # Chinese and Japanese may break between characters, but a space near the margin is the better break.
    is_space_near = space > start and end - space <= 6
    if not is_space_near and not text.isascii():
        cut = last_cjk_break(text, word_start, end)
        if cut:
            return cut
    word = text[word_start : word_start + _LONGEST_WORD].partition(" ")[0]
    if ("--" in word or "—" in word) and (cut := _after_dash(text, word_start, end)):
        return cut
    if space > start and ruler.width(word.rstrip(GLUE)) <= later_room:
        return space
    return _end_in_long_word(text, word, start, space, end)


def _after_dash(text: str, word_start: int, end: int) -> int | None:
    """Return the index after the last dash that fits, as in "Tides--England", or None if there is none."""
    for dash in "—", "--":
        at = text.rfind(dash, word_start + 1, end)
        if at > 0 and text[at + len(dash)].isalnum():
            return at + len(dash)
    return None


def _end_in_long_word(text: str, word: str, start: int, space: int, end: int) -> int:
    """Return where a line should end if its last `word`, such as a URL, is too long for any line.

    The line begins at `start`, and is full at `end`. `space` is the index of its last space, or -1.
    """
    word_start = max(space + 1, start)
    for divider in "--", GLUE:
        at = text.rfind(divider, word_start + 1, end)
        if at > 0:
            return at + len(divider)
    earliest = max(word_start + 1, end - max((end - start) // 2, 12))  # at least half of the line is filled
    if cut := _after_divider(text, earliest, end, _GOOD_DIVIDERS):
        leaves_only_scheme = space > start and text.endswith("://", 0, cut)
        # A fresh line is better than one that ends in "https://", if it will reach a later divider.
        if leaves_only_scheme and _GOOD_DIVIDER.search(word, cut - word_start, end - start):
            return space
        return cut
    if space > start and _GOOD_DIVIDER.search(word, 0, end - start):  # a fresh line will reach that divider
        return space
    if cut := _after_divider(text, earliest, end, _POOR_DIVIDERS):
        return cut
    escape = text.rfind("%", earliest, end + 1)  # an escape in a URL, such as "%20", begins the next line
    if escape > 0:
        return escape
    return space if space > start and end - space < 12 else end


def _after_divider(text: str, earliest: int, end: int, groups: tuple[str, ...]) -> int | None:
    """Return the index after the last divider between `earliest` and `end`, or None if there is no divider.

    Each of the `groups` is a string of dividers, and an earlier group is preferred.
    """
    if text[end] == "/":  # the two slashes of "https://" stay together, and with their colon
        end -= 1
    for dividers in groups:
        at = max([text.rfind(divider, earliest, end) for divider in dividers])
        if at > 0 and text[at + 1] != "/":
            return at + 1
    return None


def _end_before_caption(text: str, start: int, end: int) -> int:
    """Move the end of a line back, if the line ends with the caption of the next line's first number.

    "no. 42" and "page 5" then go to the next line whole.
    """
    earliest = max(start + 1, end - _LONGEST_CAPTION)
    if text[end] != " ":
        return end
    caption = _CAPTION.search(text, max(start, end - 8), end)
    if not caption or _NEXT_TRACING.match(text, end + 1):
        return end
    if text.endswith(("--", "—"), earliest, caption.start()):
        return caption.start()
    space = text.rfind(" ", earliest, end)
    return space if space > 0 else end
