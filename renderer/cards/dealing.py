"""Divides an entry's lines among cards, and abridges its notes so that it takes fewer cards."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import NamedTuple

from renderer.cards.text import CardLine

# How many lines a card may leave empty in order to end at a better place. Each limit is tried in turn, until
# one is found that takes no extra card.
_SPARE_LINE_LIMITS = 2, 1
_MAX_OVERFLOW_LINES = 2  # how many lines of the body may go in the foot, to save a card
# What is wrong with ending a card at a place, counted as so many lines left empty.
_AFTER_SENTENCE, _INSIDE_SENTENCE, _LONE_LINE = 3.5, 5.0, 4.0
_BETWEEN_TRACINGS = 1.0  # Ending a card between two numbered tracings does little harm.
_TRACING_NUMERAL = re.compile(r"(?:\d{1,2}|[IVXL]{1,6})\. ")


class BrokenBlock(NamedTuple):
    """A paragraph that has been broken into lines."""

    space: list[CardLine]  # the blank line before the paragraph, if it has one
    lines: list[CardLine]
    may_abridge: bool = False


class Room(NamedTuple):
    """The heights that the lines of an entry may fill, if it takes more than one card."""

    first_card: float
    later_card: float  # below the header of a continuation card
    notice: float  # taken from every card but the last, if the "continued" notice is too wide for the foot


class Galley:
    """An entry's lines in one long column, before they are divided among cards. "Galley" is a printer's word.

    The methods take and return indexes of `lines`. A card's `end` is the index after its last line.
    """

    def __init__(self, top: list[CardLine], blocks: list[BrokenBlock], spaced: bool) -> None:
        self.lines = list(top)
        self._paragraph_starts: list[int] = []
        self._paragraph_ends: list[int] = []
        for block in blocks:
            if spaced:
                self.lines += block.space
            self._paragraph_starts.append(len(self.lines))
            self.lines += block.lines
            self._paragraph_ends.append(len(self.lines))
        # The height of all the lines before each index.
        self._depths = list(accumulate([line.height for line in self.lines], initial=0.0))
        self.depth = self._depths[-1]

    def card_ends(self, room: Room, spare_lines: int = 0) -> list[int]:
        """Fill one card after another, and return the end of each card.

        A card may leave up to `spare_lines` lines empty, in order to end at a better place.
        """
        ends: list[int] = []
        start, height, count = 0, room.first_card, len(self.lines)
        while start < count and self.depth - self._depths[start] > height + 1e-9:
            end = max(self._end_of_fit(start, height - room.notice), start + 1)
            halfway = (start + end + 1) // 2
            earliest = max(end - spare_lines, halfway)
            end = self._end_before_address(start, end, room.later_card - room.notice)
            if earliest < end < count:
                end = self._best_end(earliest, end)
            ends.append(end)
            start, height = self.next_start(end), room.later_card
        ends.append(count)
        return ends

    def _end_of_fit(self, start: int, room: float) -> int:
        """Return the end of as many lines as fit in the height `room`, beginning with the line at `start`."""
        return bisect_right(self._depths, self._depths[start] + room + 1e-9) - 1

    def next_start(self, end: int) -> int:
        """Return where the card after `end` starts. No card begins with a blank line."""
        if end < len(self.lines) and not self.lines[end].text:
            return end + 1
        return end

    def _end_before_address(self, start: int, end: int, later_room: float) -> int:
        """Move a card's end back to the start of a web address that it would divide.

        An address that is too long for the height of the next card, `later_room`, is divided all the same.
        """
        first = end
        while first > start and self.lines[first - 1].keeps_with_next:
            first -= 1
        if first in (start, end):
            return end
        last_on_next_card = self._end_of_fit(first, later_room) - 1
        is_too_long = all(line.keeps_with_next for line in self.lines[first : last_on_next_card + 1])
        return end if is_too_long else first

    def _best_end(self, earliest: int, latest: int) -> int:
        """Return the least awkward place to end a card, from `earliest` to `latest`."""
        best, least_cost = latest, self._awkwardness(latest)
        for end in range(latest - 1, earliest - 1, -1):
            empty_lines = latest - end
            if empty_lines >= least_cost:
                break
            cost = empty_lines + self._awkwardness(end)
            if cost < least_cost and not self.lines[end - 1].keeps_with_next:
                best, least_cost = end, cost
        return best

    def _awkwardness(self, end: int) -> float:
        """Return the cost of ending a card here: none between paragraphs, and most beside a lone line."""
        number = bisect_left(self._paragraph_starts, end) - 1
        if number < 0:
            return 0.0
        paragraph_start, paragraph_end = self._paragraph_starts[number], self._paragraph_ends[number]
        if end >= paragraph_end:
            return 0.0
        cost = _AFTER_SENTENCE if self.lines[end - 1].text.endswith(".") else _INSIDE_SENTENCE
        if cost == _AFTER_SENTENCE and _TRACING_NUMERAL.match(self.lines[end].text):
            cost = _BETWEEN_TRACINGS
        if end - paragraph_start == 1 or paragraph_end - end == 1:
            cost += _LONE_LINE
        return cost


class Dealt(NamedTuple):
    """An entry's lines, divided among cards."""

    bodies: list[list[CardLine]]  # the lines of each card's body
    overflow: list[CardLine]  # the entry's last lines, if they are to go in the foot of its last card


class Dealer(NamedTuple):
    """Divides the lines of one entry among as many cards as they need."""

    depth: float  # the height of a card's body
    top: list[CardLine]  # the lines above the main heading on the first card
    continued_notice: list[CardLine]  # the "continued" lines, if too wide for the foot
    opening: Callable[[int], list[CardLine]]  # the top lines of the continuation card with this number

    def deal(
        self, blocks: list[BrokenBlock], fits_in_foot: Callable[[list[CardLine]], bool] | None = None
    ) -> Dealt:
        """Divide the paragraphs among as few cards as possible, and end each card at a good place.

        To save a card, the blank lines between paragraphs are dropped, and the last lines go beside the hole
        if `fits_in_foot` allows that.
        """
        spaced = Galley(self.top, blocks, spaced=True)
        if spaced.depth <= self.depth + 1e-9:
            return Dealt([spaced.lines], [])
        room = self._room()
        ends = spaced.card_ends(room, _SPARE_LINE_LIMITS[0])
        # Most entries are plainly too long for one card fewer, and need no second attempt.
        savings = [line for block in blocks for line in block.space] + spaced.lines[-_MAX_OVERFLOW_LINES:]
        if spaced.depth - depth_of(savings) > room.first_card + (len(ends) - 2) * room.later_card + 1e-9:
            return Dealt(self._bodies(spaced, ends), [])
        unspaced = Galley(self.top, blocks, spaced=False)
        fullest = unspaced.card_ends(room)
        if fits_in_foot and len(fullest) > 1:
            overflow = unspaced.lines[fullest[-2] :]
            if len(overflow) <= _MAX_OVERFLOW_LINES and fits_in_foot(overflow):
                return Dealt(self._bodies(unspaced, fullest[:-1]), overflow)
        for spare_lines in _SPARE_LINE_LIMITS:
            for galley in spaced, unspaced:
                ends = galley.card_ends(room, spare_lines)
                if len(ends) <= len(fullest):
                    return Dealt(self._bodies(galley, ends), [])
        return Dealt(self._bodies(unspaced, fullest), [])

    def abridge(
        self, blocks: list[BrokenBlock], max_cards: int, add_ellipsis: Callable[[CardLine], CardLine]
    ) -> list[BrokenBlock]:
        """Shorten the longest notes until the entry fits on `max_cards` cards, and return the paragraphs.

        If the entry is too long even without notes, the limit becomes the number of cards that it then takes.
        `add_ellipsis` ends the last line of a shortened note.
        """
        notes = [(number, block.lines) for number, block in enumerate(blocks) if block.may_abridge]
        # Each cut takes one more line from one note. The note with the most lines left is cut first.
        cuts = [
            (kept, len(lines), len(lines[0].text), number)
            for number, lines in notes
            for kept in range(len(lines))
        ]
        cuts.sort(reverse=True)

        def after_cuts(count: int) -> list[BrokenBlock]:
            """Return the paragraphs as they are after the first `count` cuts."""
            return _shorten_blocks(
                blocks, {number: kept for kept, _, _, number in cuts[:count]}, add_ellipsis
            )

        without_notes = _shorten_blocks(blocks, {number: 0 for number, _ in notes}, add_ellipsis=None)
        max_cards = max(max_cards, self._fewest_cards(without_notes))

        def fits(count: int) -> bool:
            """Do the first `count` cuts bring the entry within the limit?"""
            return self._fewest_cards(after_cuts(count)) <= max_cards

        count = bisect_left(range(len(cuts) + 1), True, key=fits)
        return after_cuts(count) if count <= len(cuts) else without_notes

    def _fewest_cards(self, blocks: list[BrokenBlock]) -> int:
        """Return how many cards the paragraphs fill, with no blank lines between them."""
        return len(Galley(self.top, blocks, spaced=False).card_ends(self._room()))

    def _room(self) -> Room:
        """Measure the room on this entry's cards. Every continuation card's opening has the same height."""
        return Room(self.depth, self.depth - depth_of(self.opening(2)), depth_of(self.continued_notice))

    def _bodies(self, galley: Galley, ends: list[int]) -> list[list[CardLine]]:
        """Cut the galley at `ends`, and add each card's opening lines and "continued" notice."""
        bodies = []
        start = 0
        for number, end in enumerate(ends, 1):
            body = galley.lines[start:end]
            if number > 1:
                body = self.opening(number) + body
            if number < len(ends):
                body += self.continued_notice
            bodies.append(body)
            start = galley.next_start(end)
        return bodies


def _shorten_blocks(
    blocks: list[BrokenBlock], kept: dict[int, int], add_ellipsis: Callable[[CardLine], CardLine] | None
) -> list[BrokenBlock]:
    """Return the paragraphs with some of them shortened or dropped.

    `kept` maps the index of each paragraph to be cut to the number of lines that it keeps. `add_ellipsis`
    ends its last line. A single line of "..." stands for all the paragraphs that keep no lines. If
    `add_ellipsis` is None, every paragraph in `kept` is dropped, and nothing shows the omission.
    """
    cut = []
    has_ellipsis_line = False
    for number, block in enumerate(blocks):
        if number not in kept:
            cut.append(block)
        elif add_ellipsis and kept[number]:
            *whole, last = block.lines[: kept[number]]
            cut.append(block._replace(lines=[*whole, add_ellipsis(last)]))
        elif add_ellipsis and not has_ellipsis_line:
            has_ellipsis_line = True
            first = block.lines[0]
            cut.append(block._replace(lines=[CardLine("...", first.indent, first.height, first.style)]))
    return cut


def depth_of(lines: Iterable[CardLine]) -> float:
    """Return the total height of the lines."""
    depth = 0.0
    for line in lines:
        depth += line.height
    return depth


def how_many_fit(lines: Iterable[CardLine], room: float) -> int:
    """Return how many lines, counted from the first, fit in the height `room`."""
    count = 0
    for line in lines:
        room -= line.height
        if room < -1e-9:
            break
        count += 1
    return count
