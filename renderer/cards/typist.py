"""Typing a description: its paragraphs as indented lines, and those lines dealt onto cards."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from renderer.cards.card import Card
from renderer.cards.stock import Grid
from renderer.cards.wrapping import GLUE, abridged, width, wrap
from renderer.describing.description import Description, Statement
from renderer.describing.views.paragraphs import Paragraph, paragraphs
from renderer.profiles import Wording

_HEADING_LINE = 3  # the lines above it are for an added heading
_ROOM = GLUE * 4  # after an open date, to type the year in later
_OFF_THE_BODY = {"call-number", "class-number", "control-number", "reference", "holdings"}
_SPACED = ("note", "tracing")  # a blank line comes before the first of each, if it costs no card
_DESCRIPTION = {"heading", "uniform-title", "title", "part", "physical"}
_CUTTER = re.compile(r"(?<=\S)(?=\.[A-Z]\d)")


class Styled(str):
    """A line that is red, or that has a direction of its own."""

    style: str


def styled(lines: list[str], style: str) -> list[str]:
    if not style:
        return lines
    marked = [Styled(line) for line in lines]
    for line in marked:
        line.style = style
    return list(marked)


class Typescript(NamedTuple):
    """What every card of a record's set is made from."""

    margin: list[str]  # the call number, down the left margin
    banner: list[str]  # or across the top, when it is too long for that
    body: list[str]  # a blank line is "", and may be left out
    description_lines: int  # how many of them are heading, title and physical description
    reminder: list[str]  # heading and short title, for a continuation card
    left_foot: list[str]
    right_foot: list[str]


class Typist:
    def __init__(self, grid: Grid, wording: Wording) -> None:
        self.grid = grid
        self._wording = wording
        self._continued = wording.phrase("continued")

    def typescript(self, description: Description) -> Typescript:
        first, second, third = self.grid.indentions
        apart = [s for s in description.statements if s.role in _OFF_THE_BODY]
        heading = next((s for s in description.statements if s.role == "heading"), None)
        body: list[str] = []
        described = 0
        spaced = list(_SPACED)
        for paragraph in paragraphs([s for s in description.statements if s.role not in _OFF_THE_BODY]):
            role = paragraph.role
            if role in spaced:
                spaced.remove(role)
                body += [""] if body else []
            if role == "heading":
                body += self.lines(paragraph, first, third)
            elif role == "title" and not heading:  # hanging indention
                body += self.lines(paragraph, first, second)
            else:
                body += self.lines(paragraph, second, first)
            described = len(body) if role in _DESCRIPTION else described
        margin, banner = self._call_number(next((s for s in apart if s.role == "call-number"), None))
        left = [s.text for s in apart if s.role == "class-number"]
        right = [s.text for s in apart if s.role == "control-number"]
        reminder = [
            heading.text if heading else "",
            description.title,
            *description.citation.get("date", ())[:1],
        ]
        reminder = [text[: 8 * self.grid.columns] for text in reminder]  # only a line of each is typed
        return Typescript(margin, banner, body, described, reminder, left, right)

    def lines(self, paragraph: Paragraph, first: int, runover: int) -> list[str]:
        text = ""
        for joint, statement in paragraph.parts:
            text += (_ROOM + joint.replace(" .", ".") if text[-1:] == "-" else joint) + _typed(statement)
        if " :" in text or " ;" in text or " /" in text or " --" in text:
            for mark in ": ", "; ", "/ ", "-- ":  # no line begins with one of these
                text = text.replace(" " + mark, GLUE + mark)
        return styled(wrap(text, first, runover, self.grid.columns), paragraph.direction)

    def deal(self, kind: str, script: Typescript, above: list[str]) -> list[Card]:
        """Return the cards for one entry, with the lines `above` the main entry on the first."""
        grid = self.grid
        top = self._top(script, above, _HEADING_LINE)
        foot, too_wide = self._foot(script.left_foot, script.right_foot)
        body = script.body + too_wide
        if len(top) + len(body) <= grid.body_lines:
            return [self._card(kind, script, top + body, foot, 1)]
        more, announcement = self._foot([], [self._continued])
        room = grid.body_lines - len(announcement)
        again = self._top(script, self._shortened(above), 0)
        heading_lines = len(self._reminder(script, 2))
        if len(again) + heading_lines > room - 3:
            again = []
        later = len(again) + heading_lines
        close = top + [line for line in body if line]
        lines = min(top + body, close, key=lambda lines: self._count(len(lines), room, later))
        cards: list[Card] = []
        opening: list[str] = []
        start = 0
        while len(opening) + len(lines) - start > grid.body_lines:
            end = start + max(room - len(opening), 1)
            page = (opening + lines[start:end])[-room:]
            cards.append(self._card(kind, script, page + announcement, more, len(cards) + 1))
            start = end + (not lines[end])
            opening = again + self._reminder(script, len(cards) + 1)
        return [*cards, self._card(kind, script, opening + lines[start:], foot, len(cards) + 1)]

    def short_entry(self, kind: str, script: Typescript, above: list[str]) -> list[Card]:
        """Return one card with as much of the description as fits, and a pointer to the main entry."""
        first, second, _ = self.grid.indentions
        pointer = wrap(self._wording.phrase("see-main-entry"), second, first, self.grid.columns)
        room = self.grid.body_lines - len(self._top(script, above, _HEADING_LINE)) - len(pointer)
        body = [line for line in script.body[: script.description_lines] if line]
        if len(body) > max(room, 2):
            body = body[: max(room, 2)]
            body[-1] = self._omitting(body[-1])
        spacing = [""] if len(body) < room else []
        return self.deal(
            kind, script._replace(body=body + spacing + pointer, left_foot=[], right_foot=[]), above
        )

    def _count(self, lines: int, room: int, opening: int) -> int:
        """Return how many cards so many lines take."""
        if lines <= self.grid.body_lines:
            return 1
        rest = lines - room - (self.grid.body_lines - opening)
        return 2 + max(0, -(-rest // max(room - opening, 1)))

    def _top(self, script: Typescript, above: list[str], least: int) -> list[str]:
        """Return the lines before the main entry, with a blank one under an added heading."""
        top = script.banner + above
        if len(top) == 1 and above and least == _HEADING_LINE:
            top = ["", *top]
        return top + [""] * max(least - len(top), bool(above) and least == _HEADING_LINE)

    def _shortened(self, above: list[str]) -> list[str]:
        if len(above) <= 1:
            return above
        return [self._omitting(above[0])]

    def _omitting(self, line: str) -> str:
        """End a line with marks of omission, giving up its last words if need be."""
        text = line.lstrip()
        indent = len(line) - len(text)
        kept = wrap(text, indent, indent, self.grid.columns - 4)[0].rstrip(" ,;:/-")
        return styled([kept + " ..."], getattr(line, "style", ""))[0]

    def _reminder(self, script: Typescript, number: int) -> list[str]:
        """Return the lines that open a continuation card: heading, short title and date, and its number."""
        first, second, _ = self.grid.indentions
        columns = self.grid.columns
        heading, title, *date = script.reminder
        lines = [" " * first + abridged(heading, columns - first)] if heading else []
        indent = second if heading else first
        label = abridged(self._wording.phrase("card-number", number=number), columns - indent)
        room = columns - indent - width(label) - 1
        if date and not date[0].startswith("-") and room - width(date[0]) > 20:
            label, room = f"{date[0]} {label}", room - width(date[0]) - 1
        short = (
            abridged(title if title.endswith((".", "?", "!")) else title + ".", room)
            if title and room > 6
            else ""
        )
        return [*lines, " " * indent + f"{short} {label}".lstrip(), ""]

    def _call_number(self, statement: Statement | None) -> tuple[list[str], list[str]]:
        if statement is None:
            return [], []
        parts = (_CUTTER.sub(" ", statement.text) if statement.kind == "lc" else statement.text).split()
        if len(parts) <= 6 and max(map(width, parts)) < self.grid.indentions[0] and statement.kind != "sudoc":
            return parts, []
        return [], wrap(statement.text, 0, 2, self.grid.columns)

    def _foot(self, left: Sequence[str], right: Sequence[str]) -> tuple[list[str], list[str]]:
        """Return the lines beside the hole, and the lines of whatever does not fit there."""
        grid = self.grid
        depth = grid.lines - grid.body_lines
        rooms = grid.hole[0], grid.columns - grid.hole[1]
        sides: tuple[list[str], list[str]] = [], []
        too_wide: list[str] = []
        for texts, choices in (right, (1,)), (left, (0, 1)):
            for text in texts:
                side = next((s for s in choices if len(sides[s]) < depth and width(text) <= rooms[s]), None)
                if side is None:
                    too_wide += wrap(text, grid.indentions[0], grid.indentions[1], grid.columns)
                else:
                    sides[side].append(text)
        lines = sides[0] + [""] * (depth - len(sides[0]))
        for index, text in enumerate(sides[1]):
            lines[index] += " " * (grid.columns - width(lines[index]) - width(text)) + text
        return lines, too_wide

    def _card(self, kind: str, script: Typescript, lines: list[str], foot: list[str], number: int) -> Card:
        lines = lines + [""] * (self.grid.body_lines - len(lines)) + foot
        # Any line beyond ASCII has a style, since a fallback font would make it taller unless it is boxed.
        indents = {
            index: (len(line) - len(line.lstrip()), getattr(line, "style", "ltr"))
            for index, line in enumerate(lines)
            if type(line) is Styled or not line.isascii()
        }
        first = min(_HEADING_LINE, self.grid.body_lines - len(script.margin)) if number == 1 else 0
        for index, part in enumerate(script.margin, first):
            lines[index] = part + lines[index][width(part) :]
            if index in indents:
                indents[index] = indents[index][0] + len(part) - width(part), indents[index][1]
        return Card(kind, lines, indents, number)


def _typed(statement: Statement) -> str:
    """Return a statement's text with room after open dates, and its numeral tied to its first word."""
    text = statement.text
    if "- " in text:
        text = "".join(_ROOM + " " if kind == "room" else piece for kind, piece, _ in statement.spans)
        text = text.replace(_ROOM + " .", _ROOM + ".")
    return text.replace(" ", GLUE, 1) if statement.heading or statement.role == "identifier" else text
