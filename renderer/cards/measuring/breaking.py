"""Breaking text into lines, by the widths of any ruler."""

from renderer.cards.measuring.rulers import Ruler
from renderer.cards.measuring.unspaced import last_break
from renderer.cards.text import GLUE
from renderer.describing.punctuation import balanced

_SPACES = " " + GLUE
_OMISSION = " ..."
_LONGEST_WORD = 400  # characters: more than any line holds
_SEAMS = ("--", GLUE, "/", "&", "?", "-", "_", ".", ",")


def break_lines(text: str, first_room: float, later_room: float, ruler: Ruler) -> list[str]:
    """A word is divided only if it has no spaces to break at and must be."""
    lines: list[str] = []
    start, room, length = 0, first_room, len(text)
    while start < length or not lines:
        end = _line_end(text, start, room, later_room, ruler)
        lines.append(text[start:end].replace(GLUE, " ").rstrip())
        start, room = end, later_room
        while start < length and text[start] in _SPACES:
            start += 1
    return lines


def abridged(text: str, room: float, ruler: Ruler) -> str:
    """Return as much of a text as fits on one line, with marks of omission if that is not all."""
    return text if ruler.width(text) <= room else with_omission(text, room, ruler)


def with_omission(text: str, room: float, ruler: Ruler) -> str:
    """End a line with marks of omission, giving up its last words if need be, and close its brackets."""
    for closers in "", ")", "])", ")])":  # room for as many as turn out to be needed
        left = max(room - ruler.width(_OMISSION + closers), ruler.width("00"))
        line = text[: _line_end(text, 0, left, left, ruler)].replace(GLUE, " ").rstrip()
        kept = line.rstrip(" ,;:/-—([") + _OMISSION
        closed = kept + balanced(kept).partition(kept)[2]
        if ruler.width(closed) <= room:
            return closed
    return kept


def _line_end(text: str, start: int, room: float, later_room: float, ruler: Ruler) -> int:
    """Break at the last space, unless the word that crosses the margin is too long for any line."""
    end = ruler.reach(text, start, room)
    if end >= len(text):
        return end
    space = text.rfind(" ", start, end + 1)
    if space == end:
        return space
    begins = max(space + 1, start)
    # A space near the margin is the better break, since it parts words.
    if not text.isascii() and (space <= start or end - space > 6) and (cut := last_break(text, begins, end)):
        return cut
    for dash in "—", "--":
        if (at := text.rfind(dash, begins + 1, end)) > 0 and text[at + len(dash)].isalnum():
            return at + len(dash)
    word = text[begins : begins + _LONGEST_WORD].partition(" ")[0]
    if space > start and ruler.width(word.rstrip(GLUE)) <= later_room:
        return space
    for seam in _SEAMS:
        at = text.rfind(seam, begins + 1, end)
        if at > 0 and (seam in ("--", GLUE) or at > end - 12):
            return at + len(seam)
    return space if space > start and end - space < 12 else end
