"""Lays an entry out on typed or typeset cards: its heading, paragraphs, call number and foot."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from renderer.cards.content.main_entry import SHORT_ENTRY_ROLES, ContinuationHeader, EntryContent
from renderer.cards.content.sets import Entry
from renderer.cards.continuation import HeaderLines
from renderer.cards.dealing import BrokenBlock, Dealer, depth_of, how_many_fit
from renderer.cards.measuring.breaking import break_lines, shorten_to_fit, with_ellipsis
from renderer.cards.measuring.measure import Card, Measure
from renderer.cards.text import CardLayout, CardLine, Style, TextBlock
from renderer.profiles import Wording

_SMALL, _CALL_NUMBER = Style("small"), Style("call-number")
_MAX_MARGIN_LINES = 6  # a call number with more lines goes across the top of the card
_LONGEST_ADDRESS_NOTE = 8  # lines; a longer note may be divided before its web address
_WEB_ADDRESS = re.compile(r"(?:https?://|ftp://|www\.)\S+")


class CardFoot(NamedTuple):
    """The lines at the bottom of a card, to the left and right of the hole for the drawer's rod."""

    left: list[CardLine]
    right: list[CardLine]
    too_wide: list[CardLine]  # lines that do not fit beside the hole, and go at the end of the body


class Composed(NamedTuple):
    """The finished cards of one entry, and whether notes were shortened to make the entry fit."""

    cards: list[Card]
    is_abridged: bool = False


class Compositor:
    """Lays out the entries of one record on cards, in one size of type.

    The entries share most of their paragraphs, so each paragraph is broken into lines once and remembered.
    """

    def __init__(self, measure: Measure, wording: Wording) -> None:
        self._measure = measure
        self._wording = wording
        self._blank = CardLine("", 0, measure.blank)
        self._broken_blocks: dict[TextBlock, BrokenBlock] = {}
        self._headers: dict[ContinuationHeader, HeaderLines] = {}
        # The foot of a card whose entry continues on the next card.
        self._continued_foot = self._arrange_foot([], [wording.phrase("continued")])

    def compose(
        self, entry: Entry, short: bool = False, fit: int | None = None, use_foot: bool = False
    ) -> Composed:
        """Lay out one entry on as many cards as it needs.

        A `short` entry has only as much of the description as fits on one card, and then refers the reader to
        the main entry. With `fit`, notes are abridged if the entry would take more than that many cards.
        With `use_foot`, the last line or two go beside the hole if that saves a card.
        """
        content = entry.content
        margin, banner = self._place_call_number(content)
        above = self._corner_legend(entry.legend) if entry.legend else self._lines_of(entry.above)
        openings: dict[int, list[CardLine]] = {}

        def opening(number: int) -> list[CardLine]:
            if number not in openings:
                openings[number] = self._continuation_top(banner, above, content.header, number)
            return openings[number]

        dealer = Dealer(
            self._measure.body_depth,
            self._first_card_top(banner + self._location_lines(content), above),
            continued_notice=self._continued_foot.too_wide,
            opening=opening,
        )
        if short:
            foot = self._arrange_foot([], [], entry.library_name)
            blocks = self._short_body(content, dealer.top + foot.too_wide)
        else:
            foot = self._arrange_foot(content.class_numbers, content.control_numbers, entry.library_name)
            blocks = list(map(self._break_block, content.blocks))
        space_above_foot = [self._blank] if foot.too_wide else []
        blocks.append(BrokenBlock(space_above_foot, foot.too_wide))

        def fits_in_foot(lines: list[CardLine]) -> bool:
            return use_foot and self._foot_with_overflow(foot, lines) is not None

        bodies, overflow = dealer.deal(blocks, fits_in_foot)
        kept = blocks
        if fit and len(bodies) > fit:
            kept = dealer.abridge(blocks, fit, self._with_ellipsis)
        is_abridged = kept != blocks
        if is_abridged:
            bodies, overflow = dealer.deal(kept)
            if not any(block.may_abridge for block in kept):
                # Every note that could be shortened was dropped whole. No ellipsis is left to show the
                # omission, so the foot of the card says it.
                numbers = [*content.control_numbers, self._wording.phrase("omitted")]
                foot_with_notice = self._arrange_foot(content.class_numbers, numbers, entry.library_name)
                if foot_with_notice.too_wide == foot.too_wide:
                    foot = foot_with_notice
        if overflow:
            foot = self._foot_with_overflow(foot, overflow) or foot
        beside_heading = min(self._measure.heading_top, self._measure.body_depth - depth_of(margin))
        if content.class_numbers and foot.too_wide:
            margin_end = depth_of(margin) + (beside_heading if len(bodies) == 1 else 0)
            bodies[-1] = self._with_numbers_at_bottom(bodies[-1], foot.too_wide, margin_end)
        cards = []
        for number, body in enumerate(bodies, 1):
            left, right, _ = foot if number == len(bodies) else self._continued_foot
            margin_top = beside_heading if number == 1 else 0
            layout = CardLayout(entry.kind, number, body, margin, margin_top, left, right)
            cards.append(self._measure.card(layout))
        return Composed(cards, is_abridged)

    def may_fit(self, entry: Entry, cards: int) -> bool:
        """Estimate whether an entry could fit on this many cards. False means that it certainly cannot.

        Callers use this to avoid composing an entry in type that is too large, which saves a seventh of the
        time that typeset cards take.
        """
        depth = sum(map(self._least_depth, entry.content.blocks))
        return self._measure.heading_top + depth <= cards * self._measure.body_depth + 1e-6

    def _least_depth(self, block: TextBlock) -> float:
        """Return the height that a paragraph would take if every line were filled completely."""
        measure, ruler = self._measure, self._measure.ruler(block.style)
        first, runover = (measure.width - indent for indent in self._indents(block))
        rest = ruler.width(measure.printed_form(block.text)) - first
        runovers = max(math.ceil(rest / (runover + ruler.width(" "))), 0)  # each break drops a space
        return (1 + runovers) * measure.leading(block.style)

    def _break_block(self, block: TextBlock) -> BrokenBlock:
        """Break a paragraph into lines, or return the lines from the last time that it was broken."""
        if (broken := self._broken_blocks.get(block)) is None:
            lines = self._set_text(block.text, *self._indents(block), block.style)
            if len(lines) > 1 and ("://" in block.text or block.role == "online"):
                _keep_addresses_together(
                    lines, self._measure.printed_form(block.text), block.role == "online"
                )
            else:
                for line in lines[:-1]:  # words such as "IV. Series:" must not end a card
                    line.keeps_with_next = line.text.endswith(":") and line.text[-2:-1].isalpha()
            if block.role == "tracing" and block.text.endswith("="):  # its other script follows
                lines[-1].keeps_with_next = True
            space = [self._blank] if block.spaced else []
            broken = self._broken_blocks[block] = BrokenBlock(space, lines, block.may_abridge)
        return broken

    def _indents(self, block: TextBlock) -> tuple[float, float]:
        """Return how far a paragraph's first line is indented, and how far its later lines are."""
        indentions = self._measure.indentions
        return indentions[block.indention - 1], indentions[block.runover - 1]

    def _lines_of(self, blocks: Iterable[TextBlock]) -> list[CardLine]:
        """Return the lines of several paragraphs, with no blank lines between the paragraphs."""
        return [line for block in blocks for line in self._break_block(block).lines]

    def _set_text(self, text: str, first: float, runover: float, style: Style) -> list[CardLine]:
        """Break text into lines, with one indent for the first line and another for the rest."""
        measure = self._measure
        texts = break_lines(
            measure.printed_form(text), measure.width - first, measure.width - runover, measure.ruler(style)
        )
        height = measure.leading(style)
        lines = [CardLine(text, runover, height, style) for text in texts]
        lines[0].indent = first
        return lines

    def _make_line(self, text: str, indent: float, style: Style) -> CardLine:
        """Make one CardLine, with the line height of its style. The text is not broken or shortened."""
        return CardLine(text, indent, self._measure.leading(style), style)

    def _flush_right(self, text: str) -> CardLine:
        """Return a line of small type that ends at the right margin."""
        return self._make_line(text, self._measure.width - self._measure.ruler(_SMALL).width(text), _SMALL)

    def _with_ellipsis(self, line: CardLine) -> CardLine:
        """End a line with "...", dropping its last words if that is needed to make room."""
        room = self._measure.width - line.indent
        return replace(line, text=with_ellipsis(line.text, room, self._measure.ruler(line.style)))

    def _place_call_number(self, content: EntryContent) -> tuple[list[CardLine], list[CardLine]]:
        """Return the call number as two lists of lines: for the left margin, and for a banner across the top.

        Only one list is used. The banner is for a number that does not fit in the margin.
        """
        if not content.call_number:
            return [], []
        ruler, parts = self._measure.ruler(_CALL_NUMBER), content.call_number_lines
        room = self._measure.indentions[0] - ruler.width(" ")
        if len(parts) == 1:  # one line that fills the margin would read as the first word of the entry
            room -= ruler.width(" ")
        if 0 < len(parts) <= _MAX_MARGIN_LINES and max(map(ruler.width, parts)) <= room:
            return [self._make_line(part, 0, _CALL_NUMBER) for part in parts], []
        return [], self._set_text(content.call_number, 0, ruler.width("00"), _CALL_NUMBER)

    def _location_lines(self, content: EntryContent) -> list[CardLine]:
        """Return the lines that name the locations. They are set flush right, as a stamp is."""
        return [self._flush_right(line.text) for line in self._lines_of(content.locations)]

    def _corner_legend(self, text: str) -> list[CardLine]:
        """Return the line that names the kind of card, such as a shelflist card, in the top right corner."""
        room = self._measure.width - self._measure.indentions[0]
        return [self._flush_right(shorten_to_fit(text, room, self._measure.ruler(_SMALL)))]

    def _arrange_foot(
        self, class_numbers: Sequence[str], right_texts: Sequence[str], library_name: str = ""
    ) -> CardFoot:
        """Arrange the foot of a card on either side of the hole.

        `right_texts`, such as control numbers, go on the right. Class numbers go on the left, or on the right
        if there is room only there. Text that finds no room is returned in `too_wide`.
        """
        measure = self._measure
        width = measure.ruler(_SMALL).width
        foot = CardFoot([], [], [])
        texts = [(text, False) for text in right_texts] + [(number, True) for number in class_numbers]
        for text, may_go_left in texts:
            text = measure.printed_form(text)
            if may_go_left and len(foot.left) < measure.foot_lines and width(text) <= measure.hole[0]:
                foot.left.append(self._make_line(text, 0, _SMALL))
            elif len(foot.right) < measure.foot_lines and width(text) <= measure.width - measure.hole[1]:
                foot.right.append(self._flush_right(text))
            else:
                foot.too_wide.extend(
                    self._set_text(text, measure.indentions[0], measure.indentions[1], _SMALL)
                )
        if library_name:
            self._add_library_name(foot, library_name)
        return foot

    def _add_library_name(self, foot: CardFoot, library_name: str) -> None:
        """Add the library's name to a card's foot, below the numbers, on whichever side of the hole has room.

        If neither side has room, the name goes in `foot.too_wide`, and prints at the end of the body.
        """
        measure, ruler = self._measure, self._measure.ruler(_SMALL)
        name = measure.printed_form(library_name)
        sides = [(foot.right, measure.width - measure.hole[1]), (foot.left, measure.hole[0])]
        for side, room in sides:
            if max(map(ruler.width, name.split())) > room:
                continue
            texts = break_lines(name, room, room, ruler)
            if len(side) + len(texts) <= measure.foot_lines:
                for text in texts:
                    side.append(
                        self._make_line(text, 0, _SMALL) if side is foot.left else self._flush_right(text)
                    )
                return
        foot.too_wide.extend(self._set_text(name, measure.indentions[0], measure.indentions[1], _SMALL))

    def _with_numbers_at_bottom(
        self, body: list[CardLine], numbers: list[CardLine], margin_end: float
    ) -> list[CardLine]:
        """Move the `numbers` that were too wide for the foot down to the foot's edge, and to the left margin.

        Straight after the tracings, they would read as another tracing. `margin_end` is where the call number
        in the margin ends, and the numbers stay where they are if they would not be clear of it.
        """
        top = self._measure.body_depth - depth_of(numbers)
        above = body[: -len(numbers)]
        if body[-len(numbers) :] != numbers or top < max(margin_end + self._measure.blank, depth_of(above)):
            return body
        gap = CardLine("", 0, top - depth_of(above))
        return [*above, gap, *(replace(line, indent=line.indent - numbers[0].indent) for line in numbers)]

    def _foot_with_overflow(self, foot: CardFoot, lines: list[CardLine]) -> CardFoot | None:
        """Return the foot with an entry's last lines above its numbers, or None if there is no room.

        The lines keep their indention, so only short ones, such as "I. Title.", fit left of the hole.
        """
        measure, ruler = self._measure, self._measure.ruler(_SMALL)
        if foot.too_wide or len(lines) + len(foot.left) > measure.foot_lines:
            return None
        for line in lines:
            is_narrow = line.indent + ruler.width(line.text) <= measure.hole[0]
            if line.style != _SMALL or line.keeps_with_next or not is_narrow:
                return None
        return CardFoot(lines + foot.left, self._lowered(foot.right, len(lines)), [])

    def _lowered(self, side: list[CardLine], rows: int) -> list[CardLine]:
        """Move one side of the foot down by `rows` lines, or as far as there is room."""
        rows = min(rows, self._measure.foot_lines - len(side))
        return [self._make_line("", 0, _SMALL)] * rows + side

    def _short_body(self, content: EntryContent, top: list[CardLine]) -> list[BrokenBlock]:
        """Return the paragraphs of a short added entry: the description, and a pointer to the main entry.

        The description is cut to fit on one card below the lines in `top`, but keeps at least two lines.
        """
        pointer = self._break_block(
            TextBlock("pointer", self._wording.phrase("see-main-entry"), 2, 1, spaced=True)
        )
        body = self._lines_of(block for block in content.blocks if block.role in SHORT_ENTRY_ROLES)
        kept = max(how_many_fit(body, self._measure.body_depth - depth_of(top + pointer.lines)), 2)
        if len(body) > kept:
            body = [*body[: kept - 1], self._with_ellipsis(body[kept - 1])]
        return [BrokenBlock([], body), pointer]

    def _first_card_top(self, banner: list[CardLine], above: list[CardLine]) -> list[CardLine]:
        """Return the lines that print above the main heading on an entry's first card.

        `banner` has any locations, and a call number that does not fit in the margin. `above` is the added
        heading or the corner legend. Either may be empty. Blank space is added, so that the main heading is
        never higher than usual.
        """
        top = banner + above
        if above:
            if len(top) == 1:
                top.insert(0, self._blank)
            top.append(self._blank)
        spare = self._measure.heading_top - depth_of(top)
        return [*top, CardLine("", 0, spare)] if spare > 0 else top

    def _continuation_top(
        self, banner: list[CardLine], above: list[CardLine], header: ContinuationHeader, number: int
    ) -> list[CardLine]:
        """Return all the lines at the top of continuation card `number`.

        The first card's call number (`banner`) and the first line of its added heading (`above`) are repeated
        before the header, but only if three lines of text still fit below.
        """
        if header not in self._headers:
            self._headers[header] = HeaderLines(header, self._measure)
        label = self._wording.phrase("card-number", number=number)
        lines = [*self._headers[header].lines(label), self._blank]
        if len(above) > 1:
            above = [self._with_ellipsis(above[0])]
        with_repeats = banner + above + lines
        room = self._measure.body_depth - depth_of(self._continued_foot.too_wide)
        leaves_three_lines = depth_of(with_repeats) <= room - 3 * self._measure.leading(_SMALL)
        return with_repeats if leaves_three_lines else lines


def _keep_addresses_together(lines: list[CardLine], text: str, is_address_note: bool) -> None:
    """Mark the lines of a paragraph that end inside a web address, or with the label just before one."""
    addresses = _WEB_ADDRESS.findall(text)
    for line, following in pairwise(lines):
        last_word, next_word = line.text.rpartition(" ")[2], following.text.partition(" ")[0]
        is_label = last_word.endswith(":") and _WEB_ADDRESS.match(next_word) is not None
        across_break = last_word[-8:] + next_word[:4]
        line.keeps_with_next = is_label or any(across_break in address for address in addresses)
    if is_address_note and len(lines) <= _LONGEST_ADDRESS_NOTE:
        for line in lines[:-1]:  # the words that introduce the first address stay with it
            if _WEB_ADDRESS.search(line.text):
                break
            line.keeps_with_next = True
    if lines[-1].text.lstrip().startswith("("):  # words such as "(Campus only)" stay with their address
        lines[-2].keeps_with_next = True
