"""Divides an entry's lines among cards, and abridges its notes so that it takes fewer cards."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from renderer.cards.text import CardLine


class BrokenBlock(NamedTuple):
    """A paragraph that has been broken into lines."""

    space: list[CardLine]  # the blank line before the paragraph, if it has one
    lines: list[CardLine]
    may_abridge: bool = False


class Dealer(NamedTuple):
    """Divides the lines of one entry among as many cards as they need."""

    depth: float  # the height of a card's body
    top: list[CardLine]  # the lines above the main heading on the first card
    continued_notice: Callable[[], list[CardLine]]  # the "continued" lines, if too wide for the foot
    opening: Callable[[int], list[CardLine]]  # the top lines of the continuation card with this number

    def deal(self, blocks: list[BrokenBlock]) -> list[list[CardLine]]:
        """Divide the paragraphs among cards, and return the lines of each card's body.

        Blank lines between paragraphs are dropped if that saves a card.
        """
        spaced = list(self._fill_cards([line for space, lines, _ in blocks for line in space + lines]))
        if len(spaced) == 1 or not any(block.space for block in blocks):
            return spaced
        unspaced = list(self._fill_cards(_unspaced_lines(blocks)))
        return unspaced if len(unspaced) < len(spaced) else spaced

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
        max_cards = max(max_cards, len(list(self._fill_cards(_unspaced_lines(without_notes)))))

        def fits(count: int) -> bool:
            """Do the first `count` cuts bring the entry within the limit?"""
            cards = self._fill_cards(_unspaced_lines(after_cuts(count)))
            return not list(islice(cards, max_cards, max_cards + 1))

        count = bisect_left(range(len(cuts) + 1), True, key=fits)
        return after_cuts(count) if count <= len(cuts) else without_notes

    def _fill_cards(self, body: list[CardLine]) -> Iterator[list[CardLine]]:
        """Fill one card after another with the body's lines, and yield the lines of each card."""
        waiting = self.top + body
        opening: list[CardLine] = []
        number = 1
        while True:
            room = self.depth - depth_of(opening)
            count = how_many_fit(waiting, room)
            if count >= len(waiting):
                break
            if continued_notice := self.continued_notice():
                count = how_many_fit(waiting, room - depth_of(continued_notice))
            count = _count_to_keep_together(waiting, max(count, 1))
            yield opening + waiting[:count] + continued_notice
            del waiting[:count]
            if waiting and not waiting[0].text:  # no card begins with a blank line
                del waiting[0]
            number += 1
            opening = self.opening(number)
        yield opening + waiting


def _count_to_keep_together(lines: list[CardLine], count: int) -> int:
    """Return how many lines to put on a card that holds `count`, so that a web address is not divided.

    An address that would take more than half of the card is divided all the same.
    """
    kept = count
    while kept > 0 and lines[kept - 1].keeps_with_next:
        kept -= 1
    return kept if kept * 2 >= count else count


def _unspaced_lines(blocks: list[BrokenBlock]) -> list[CardLine]:
    """Return the paragraphs' lines, without the blank lines between paragraphs."""
    return list(chain.from_iterable(block.lines for block in blocks))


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
    return sum([line.height for line in lines])


def how_many_fit(lines: Iterable[CardLine], room: float) -> int:
    """Return how many lines, counted from the first, fit in the height `room`."""
    count = 0
    for line in lines:
        room -= line.height
        if room < -1e-9:
            break
        count += 1
    return count
