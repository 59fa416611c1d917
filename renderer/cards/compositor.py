"""Setting an entry in lines, by any measure."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from renderer.cards.content.main_entry import DESCRIPTIVE, EntryContent, Reminder
from renderer.cards.content.sets import Entry
from renderer.cards.dealing import BrokenBlock, Dealer, depth_of, how_many_fit
from renderer.cards.measuring.breaking import abridged, break_lines, with_omission
from renderer.cards.measuring.measure import Card, Measure
from renderer.cards.text import Block, Layout, Line, Style
from renderer.profiles import Wording

_SMALL, _TITLE, _HEADING, _CALL_NUMBER = map(Style, ("small", "title", "heading", "call-number"))
_MOST_IN_MARGIN = 6  # lines of a call number


class Foot(NamedTuple):
    left: list[Line]
    right: list[Line]
    too_wide: list[Line]  # what does not fit beside the hole, and so goes above it


class Composed(NamedTuple):
    cards: list[Card]
    is_abridged: bool = False


class Compositor:
    """For the entries of one record, whose paragraphs it breaks only once."""

    def __init__(self, measure: Measure, wording: Wording) -> None:
        self._measure = measure
        self._wording = wording
        self._blank = Line("", 0, measure.blank)
        self._broken: dict[Block, BrokenBlock] = {}
        self._reminders: dict[tuple[Reminder, int], list[Line]] = {}

    def compose(self, entry: Entry, short: bool = False, fit: int | None = None) -> Composed:
        """A `short` entry has as much of the description as fits, and a pointer to the main entry.

        With `fit`, notes are abridged if the entry would take more cards than that.
        """
        content = entry.content
        margin, banner = self._call_number(content)
        above = self._legend(entry.legend) if entry.legend else self._lines(entry.above)
        dealer = Dealer(
            self._measure.body_depth,
            self._top(banner, above),
            announcement=lambda: self._continued.too_wide,
            opening=lambda number: self._opening(banner, above, content.reminder, number),
        )
        if short:
            foot = self._foot([], [], entry.owner)
            blocks = self._short_body(content, dealer.top + foot.too_wide)
        else:
            foot = self._foot(content.class_numbers, content.control_numbers, entry.owner)
            blocks = list(map(self._break, content.blocks))
        blocks.append(BrokenBlock([self._blank] * bool(foot.too_wide), foot.too_wide))
        bodies = dealer.deal(blocks)
        kept = dealer.abridge(blocks, fit, self._with_omission) if fit and len(bodies) > fit else blocks
        is_abridged = kept != blocks
        if is_abridged:
            bodies = dealer.deal(kept)
            if len(kept) == sum(not block.may_abridge for block in blocks):  # not even the marks had room
                numbers = [*content.control_numbers, self._wording.phrase("omitted")]
                said = self._foot(content.class_numbers, numbers, entry.owner)
                foot = said if said.too_wide == foot.too_wide else foot
        beside_heading = min(self._measure.heading_top, self._measure.body_depth - depth_of(margin))
        cards = []
        for number, body in enumerate(bodies, 1):
            left, right, _ = foot if number == len(bodies) else self._continued
            top = beside_heading if number == 1 else 0
            cards.append(self._measure.card(Layout(entry.kind, number, body, margin, top, left, right)))
        return Composed(cards, is_abridged)

    def may_fit(self, entry: Entry, cards: int) -> bool:
        """False if the entry would need more cards even with every line full.

        Asking before setting it saves a seventh of the time of typeset cards.
        """
        depth = sum(map(self._least_depth, entry.content.blocks))
        return self._measure.heading_top + depth <= cards * self._measure.body_depth + 1e-6

    def _least_depth(self, block: Block) -> float:
        measure, ruler = self._measure, self._measure.ruler(block.style)
        first, runover = (measure.width - indent for indent in self._indents(block))
        rest = ruler.width(measure.spelled(block.text)) - first
        runovers = max(math.ceil(rest / (runover + ruler.width(" "))), 0)  # a break takes up a space
        return (1 + runovers) * measure.leading(block.style)

    @cached_property
    def _continued(self) -> Foot:
        return self._foot([], [self._wording.phrase("continued")])

    def _break(self, block: Block) -> BrokenBlock:
        if (broken := self._broken.get(block)) is None:
            lines = self._set(block.text, *self._indents(block), block.style)
            broken = self._broken[block] = BrokenBlock([self._blank] * block.spaced, lines, block.may_abridge)
        return broken

    def _indents(self, block: Block) -> tuple[float, float]:
        """Return those of its first line and of the rest."""
        indentions = self._measure.indentions
        return indentions[block.indention - 1], indentions[block.runover - 1]

    def _lines(self, blocks: Iterable[Block]) -> list[Line]:
        return [line for block in blocks for line in self._break(block).lines]

    def _set(self, text: str, first: float, runover: float, style: Style) -> list[Line]:
        measure = self._measure
        texts = break_lines(
            measure.spelled(text), measure.width - first, measure.width - runover, measure.ruler(style)
        )
        height = measure.leading(style)
        return [Line(text, runover if number else first, height, style) for number, text in enumerate(texts)]

    def _line(self, text: str, indent: float, style: Style) -> Line:
        return Line(text, indent, self._measure.leading(style), style)

    def _flush_right(self, text: str) -> Line:
        return self._line(text, self._measure.width - self._measure.ruler(_SMALL).width(text), _SMALL)

    def _with_omission(self, line: Line) -> Line:
        room = self._measure.width - line.indent
        return replace(line, text=with_omission(line.text, room, self._measure.ruler(line.style)))

    def _call_number(self, content: EntryContent) -> tuple[list[Line], list[Line]]:
        """Return its lines for the margin, or else, if it is too long for that, for the top."""
        if not content.call_number:
            return [], []
        ruler, parts = self._measure.ruler(_CALL_NUMBER), content.call_number_lines
        room = self._measure.indentions[0] - ruler.width(" ")
        if 0 < len(parts) <= _MOST_IN_MARGIN and max(map(ruler.width, parts)) <= room:
            return [self._line(part, 0, _CALL_NUMBER) for part in parts], []
        return [], self._set(content.call_number, 0, ruler.width("00"), _CALL_NUMBER)

    def _legend(self, text: str) -> list[Line]:
        room = self._measure.width - self._measure.indentions[0]
        return [self._flush_right(abridged(text, room, self._measure.ruler(_SMALL)))]

    def _foot(self, class_numbers: Sequence[str], right_texts: Sequence[str], owner: str = "") -> Foot:
        """Class numbers go left of the hole, or right of it if there is room only there."""
        measure = self._measure
        width = measure.ruler(_SMALL).width
        foot = Foot([], [], [])
        for text, may_go_left in [(text, False) for text in right_texts] + [(n, True) for n in class_numbers]:
            text = measure.spelled(text)
            if may_go_left and len(foot.left) < measure.foot_lines and width(text) <= measure.hole[0]:
                foot.left.append(self._line(text, 0, _SMALL))
            elif len(foot.right) < measure.foot_lines and width(text) <= measure.width - measure.hole[1]:
                foot.right.append(self._flush_right(text))
            else:
                foot.too_wide.extend(self._set(text, measure.indentions[0], measure.indentions[1], _SMALL))
        if owner:
            self._sign(foot, owner)
        return foot

    def _sign(self, foot: Foot, owner: str) -> None:
        """The library's name goes below the numbers, on whichever side of the hole has lines to spare."""
        measure, ruler = self._measure, self._measure.ruler(_SMALL)
        name = measure.spelled(owner)
        for side, room in (foot.right, measure.width - measure.hole[1]), (foot.left, measure.hole[0]):
            if max(map(ruler.width, name.split())) > room:
                continue
            texts = break_lines(name, room, room, ruler)
            if len(side) + len(texts) <= measure.foot_lines:
                for text in texts:
                    side.append(self._line(text, 0, _SMALL) if side is foot.left else self._flush_right(text))
                return
        foot.too_wide.extend(self._set(name, measure.indentions[0], measure.indentions[1], _SMALL))

    def _short_body(self, content: EntryContent, top: list[Line]) -> list[BrokenBlock]:
        pointer = self._break(Block("pointer", self._wording.phrase("see-main-entry"), 2, 1, spaced=True))
        body = self._lines(block for block in content.blocks if block.role in DESCRIPTIVE)
        kept = max(how_many_fit(body, self._measure.body_depth - depth_of(top + pointer.lines)), 2)
        if len(body) > kept:
            body = [*body[: kept - 1], self._with_omission(body[kept - 1])]
        return [BrokenBlock([], body), pointer]

    def _top(self, banner: list[Line], above: list[Line]) -> list[Line]:
        """Return the lines before the main entry, with a blank one under an added heading."""
        top = banner + above
        if above:
            top = [self._blank, *top, self._blank] if len(top) == 1 else [*top, self._blank]
        spare = self._measure.heading_top - depth_of(top)
        return [*top, Line("", 0, spare)] if spare > 0 else top

    def _reminder_lines(self, reminder: Reminder, number: int) -> list[Line]:
        """Return the lines that open a continuation card: heading, short title and date, and its number."""
        measure = self._measure
        first, second, _ = measure.indentions
        heading, title, date = map(measure.spelled, reminder)
        lines = []
        if heading:
            heading_line = abridged(heading, measure.width - first, measure.ruler(_HEADING))
            lines.append(self._line(heading_line, first, _HEADING))
        indent, ruler = second if heading else first, measure.ruler(_TITLE)
        label = abridged(self._wording.phrase("card-number", number=number), measure.width - indent, ruler)
        room = measure.width - indent - ruler.width(" " + label)
        if date and not date.startswith("-") and room - ruler.width(date) > ruler.width("0" * 20):
            label, room = f"{date} {label}", room - ruler.width(date + " ")
        if title and room > ruler.width("0" * 6):
            title = title if title.endswith((".", "?", "!")) else title + "."
            label = f"{abridged(title, room, ruler)} {label}"
        return [*lines, self._line(label, indent, _TITLE), self._blank]

    def _opening(self, banner: list[Line], above: list[Line], reminder: Reminder, number: int) -> list[Line]:
        """Repeat the call number and a line of the added heading too, if they leave room for some text."""
        if (reminder, number) not in self._reminders:
            self._reminders[reminder, number] = self._reminder_lines(reminder, number)
        lines = self._reminders[reminder, number]
        again = banner + (above if len(above) <= 1 else [self._with_omission(above[0])])
        room = self._measure.body_depth - depth_of(self._continued.too_wide)
        return again + lines if depth_of(again + lines) <= room - 3 * self._measure.leading(_SMALL) else lines
