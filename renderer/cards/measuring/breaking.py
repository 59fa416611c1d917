"""Breaks text into lines, or shortens it to one line, using the widths that a ruler gives."""

from renderer.cards.measuring.rulers import Ruler
from renderer.cards.measuring.unspaced import last_cjk_break
from renderer.cards.text import GLUE
from renderer.describing.punctuation import balanced

_SPACES = " " + GLUE
_ELLIPSIS = " ..."
_LONGEST_WORD = 400  # characters; a longer word cannot fit on any line, so only this many are measured
# A word that is too long for a line, such as a URL, is divided after one of these. The best comes first.
_WORD_DIVIDERS = ("--", GLUE, "/", "&", "?", "-", "_", ".", ",")


def break_lines(text: str, first_room: float, later_room: float, ruler: Ruler) -> list[str]:
    """Break text into lines. The first line may be `first_room` wide, and the others `later_room`.

    There is always at least one line. A word is divided only at a dash, or if it is too long for any line.
    """
    lines: list[str] = []
    start, room, length = 0, first_room, len(text)
    while start < length or not lines:
        end = _line_end(text, start, room, later_room, ruler)
        lines.append(text[start:end].replace(GLUE, " ").rstrip())
        start, room = end, later_room
        while start < length and text[start] in _SPACES:
            start += 1
    return lines


def shorten_to_fit(text: str, room: float, ruler: Ruler) -> str:
    """Return the text if it fits in the width `room`, or else as much of it as fits, followed by "..."."""
    return text if ruler.width(text) <= room else with_ellipsis(text, room, ruler)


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
    for dash in "—", "--":
        at = text.rfind(dash, word_start + 1, end)
        if at > 0 and text[at + len(dash)].isalnum():
            return at + len(dash)
    word = text[word_start : word_start + _LONGEST_WORD].partition(" ")[0]
    if space > start and ruler.width(word.rstrip(GLUE)) <= later_room:
        return space
    for divider in _WORD_DIVIDERS:
        at = text.rfind(divider, word_start + 1, end)
        if at > 0 and (divider in ("--", GLUE) or at > end - 12):
            return at + len(divider)
    return space if space > start and end - space < 12 else end
