"""Setting an entry in lines, by any measure, and dealing the lines onto cards."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from renderer.cards.content.matter import DESCRIPTIVE, Matter, Reminder
from renderer.cards.content.sets import CardSet, Entry
from renderer.cards.measuring.breaking import abridged, break_lines, with_omission
from renderer.cards.measuring.measure import Card, Measure
from renderer.cards.text import Block, Layout, Line, Style
from renderer.profiles import Wording

_SMALL, _TITLE, _HEADING = Style("small"), Style("title"), Style("heading")
_MOST_IN_MARGIN = 6  # lines of a call number


class Foot(NamedTuple):
    left: list[Line]
    right: list[Line]
    too_wide: list[Line]  # what does not fit beside the hole, and so goes above it


class Galley(NamedTuple):
    """An entry in lines, before they are dealt onto cards."""

    kind: str
    margin: list[Line]  # the call number, down the left margin
    banner: list[Line]  # or across the top, when it is too long for that
    above: list[Line]  # the added heading
    body: list[Line]
    foot: Foot
    reminder: Reminder


class Compositor:
    """For the entries of one record, whose paragraphs it breaks only once."""

    def __init__(self, measure: Measure, wording: Wording) -> None:
        self._measure = measure
        self._wording = wording
        self._blank = Line("", 0, measure.blank)
        self._broken: dict[Block, list[Line]] = {}

    def compose_set(self, card_set: CardSet, added_entries: str) -> list[tuple[Entry, list[Card]]]:
        """With "auto", added entries are short if the main entry takes more than one card."""
        main = self._cards(card_set.main)
        short = added_entries == "short" or (added_entries == "auto" and len(main) > 1)
        return [
            (entry, main if entry is card_set.main else self._cards(entry, short and entry.is_added))
            for entry in card_set
        ]

    def _cards(self, entry: Entry, short: bool = False) -> list[Card]:
        """A `short` entry has as much of the description as fits, and a pointer to the main entry."""
        matter = entry.matter
        margin, banner = self._call_number(matter)
        above = self._legend(entry.legend) if entry.legend else self._lines(entry.above)
        if short:
            body, foot = self._short_body(matter, self._top(banner, above)), Foot([], [], [])
        else:
            body, foot = self._lines(matter.blocks), self._foot(matter.class_numbers, matter.control_numbers)
        galley = Galley(entry.kind, margin, banner, above, body + foot.too_wide, foot, matter.reminder)
        return [self._measure.card(layout) for layout in self._deal(galley)]

    # ---- Setting

    def _lines(self, blocks: Iterable[Block]) -> list[Line]:
        indentions = self._measure.indentions
        lines = []
        for block in blocks:
            if block not in self._broken:
                first, runover = indentions[block.indention - 1], indentions[block.runover - 1]
                self._broken[block] = self._set(block.text, first, runover, block.style)
            lines += [self._blank, *self._broken[block]] if block.spaced else self._broken[block]
        return lines

    def _set(self, text: str, first: float, runover: float, style: Style) -> list[Line]:
        measure = self._measure
        texts = break_lines(text, measure.width - first, measure.width - runover, measure.ruler(style))
        height = measure.leading(style)
        return [Line(text, runover if number else first, height, style) for number, text in enumerate(texts)]

    def _line(self, text: str, indent: float, style: Style) -> Line:
        return Line(text, indent, self._measure.leading(style), style)

    def _flush_right(self, text: str, style: Style) -> Line:
        return self._line(text, self._measure.width - self._measure.ruler(style).width(text), style)

    def _with_omission(self, line: Line) -> Line:
        room = self._measure.width - line.indent
        return replace(line, text=with_omission(line.text, room, self._measure.ruler(line.style)))

    def _call_number(self, matter: Matter) -> tuple[list[Line], list[Line]]:
        """Return its lines for the margin, or else for the top."""
        ruler, parts = self._measure.ruler(_TITLE), matter.call_number_lines
        room = self._measure.indentions[0] - ruler.width(" ")
        if 0 < len(parts) <= _MOST_IN_MARGIN and max(map(ruler.width, parts)) <= room:
            return [self._line(part, 0, _TITLE) for part in parts], []
        return [], self._set(matter.call_number, 0, ruler.width("00"), _TITLE) if matter.call_number else []

    def _legend(self, text: str) -> list[Line]:
        room = self._measure.width - self._measure.indentions[0]
        return [self._flush_right(abridged(text, room, self._measure.ruler(_SMALL)), _SMALL)]

    def _foot(self, class_numbers: Sequence[str], right_texts: Sequence[str]) -> Foot:
        """Class numbers go left of the hole, or right of it if there is room only there."""
        measure = self._measure
        width = measure.ruler(_SMALL).width
        foot = Foot([], [], [])
        for text, may_go_left in [(text, False) for text in right_texts] + [(n, True) for n in class_numbers]:
            if may_go_left and len(foot.left) < measure.foot_lines and width(text) <= measure.hole[0]:
                foot.left.append(self._line(text, 0, _SMALL))
            elif len(foot.right) < measure.foot_lines and width(text) <= measure.width - measure.hole[1]:
                foot.right.append(self._flush_right(text, _SMALL))
            else:
                foot.too_wide.extend(self._set(text, measure.indentions[0], measure.indentions[1], _SMALL))
        return foot

    def _short_body(self, matter: Matter, top: list[Line]) -> list[Line]:
        pointer = self._lines([Block("pointer", self._wording.phrase("see-main-entry"), 2, 1)])
        room = self._measure.body_depth - _depth(top) - _depth(pointer)
        body = self._lines(block for block in matter.blocks if block.role in DESCRIPTIVE)
        kept = max(_how_many_fit(body, room), 2)
        if len(body) > kept:
            body = [*body[: kept - 1], self._with_omission(body[kept - 1])]
        return [*body, self._blank, *pointer] if _depth([*body, self._blank]) <= room else body + pointer

    def _top(self, banner: list[Line], above: list[Line]) -> list[Line]:
        """Return the lines before the main entry, with a blank one under an added heading."""
        top = banner + above
        if above:
            top = [self._blank, *top, self._blank] if len(top) == 1 else [*top, self._blank]
        spare = self._measure.heading_top - _depth(top)
        return [*top, Line("", 0, spare)] if spare > 0 else top

    def _reminder_lines(self, reminder: Reminder, number: int) -> list[Line]:
        """Return the lines that open a continuation card: heading, short title and date, and its number."""
        measure = self._measure
        first, second, _ = measure.indentions
        heading, title, date = reminder
        lines = []
        if heading:
            lines.append(
                self._line(abridged(heading, measure.width - first, measure.ruler(_HEADING)), first, _HEADING)
            )
        indent, ruler = second if heading else first, measure.ruler(_TITLE)
        label = abridged(self._wording.phrase("card-number", number=number), measure.width - indent, ruler)
        room = measure.width - indent - ruler.width(" " + label)
        if date and not date.startswith("-") and room - ruler.width(date) > ruler.width("0" * 20):
            label, room = f"{date} {label}", room - ruler.width(date + " ")
        if title and room > ruler.width("0" * 6):
            label = (
                f"{abridged(title if title.endswith(('.', '?', '!')) else title + '.', room, ruler)} {label}"
            )
        return [*lines, self._line(label, indent, _TITLE), self._blank]

    # ---- Dealing

    def _deal(self, galley: Galley) -> list[Layout]:
        depth = self._measure.body_depth
        top = self._top(galley.banner, galley.above)
        lines = top + galley.body
        if _depth(lines) <= depth:
            return [self._layout(galley, 1, lines, galley.foot)]
        continued = self._foot([], [self._wording.phrase("continued")])
        room = depth - _depth(continued.too_wide)
        reminder = self._reminder_lines(galley.reminder, 2)
        again = self._repeated_top(galley, room - _depth(reminder))
        later = _depth(again + reminder)
        closed_up = top + [line for line in galley.body if line.text]
        lines = min(lines, closed_up, key=lambda lines: self._cards_needed(_depth(lines), room, later))
        layouts: list[Layout] = []
        opening: list[Line] = []
        waiting, left = deque(lines), _depth(lines)
        while waiting and _depth(opening) + left > depth:
            taken = [waiting.popleft() for _ in range(max(_how_many_fit(waiting, room - _depth(opening)), 1))]
            layouts.append(
                self._layout(galley, len(layouts) + 1, opening + taken + continued.too_wide, continued)
            )
            if waiting and not waiting[0].text:  # no card begins with a blank
                taken.append(waiting.popleft())
            left -= _depth(taken)
            if len(layouts) > 1:
                reminder = self._reminder_lines(galley.reminder, len(layouts) + 1)
            opening = again + reminder
        return [*layouts, self._layout(galley, len(layouts) + 1, [*opening, *waiting], galley.foot)]

    def _repeated_top(self, galley: Galley, room: float) -> list[Line]:
        """Return the call number and one line of the added heading, if they leave room for some text."""
        above = galley.above if len(galley.above) <= 1 else [self._with_omission(galley.above[0])]
        again = galley.banner + above
        return again if _depth(again) + 3 * self._measure.leading(_SMALL) <= room else []

    def _cards_needed(self, depth: float, room: float, opening: float) -> float:
        if depth <= self._measure.body_depth:
            return 1
        rest = depth - room - (self._measure.body_depth - opening)
        return 2 + max(0, -(-rest // max(room - opening, 1)))

    def _layout(self, galley: Galley, number: int, body: list[Line], foot: Foot) -> Layout:
        measure = self._measure
        margin_top = (
            min(measure.heading_top, measure.body_depth - _depth(galley.margin)) if number == 1 else 0
        )
        return Layout(galley.kind, number, body, galley.margin, margin_top, foot.left, foot.right)


def _depth(lines: Iterable[Line]) -> float:
    return sum([line.height for line in lines])


def _how_many_fit(lines: Iterable[Line], room: float) -> int:
    count = 0
    for line in lines:
        room -= line.height
        if room < 0:
            break
        count += 1
    return count
