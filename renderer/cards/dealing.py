"""Dealing an entry's lines onto cards, and abridging its notes so that it takes fewer."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from renderer.cards.text import Line


class BrokenBlock(NamedTuple):
    space: list[Line]  # a blank line before it, or none
    lines: list[Line]
    may_abridge: bool = False


class Dealer(NamedTuple):
    """For one entry."""

    depth: float  # of a card's body
    top: list[Line]  # what comes before the entry on its first card
    announcement: Callable[[], list[Line]]  # what ends the body of a card that is continued
    opening: Callable[[int], list[Line]]  # what begins the continuation with this number

    def deal(self, blocks: list[BrokenBlock]) -> list[list[Line]]:
        """Return each card's lines. The blank lines go if that saves a card."""
        spaced = list(self._cards([line for space, lines, _ in blocks for line in space + lines]))
        if len(spaced) == 1 or not any(block.space for block in blocks):
            return spaced
        return min(spaced, list(self._cards(_closed_up(blocks))), key=len)

    def abridge(
        self, blocks: list[BrokenBlock], most: int, omit: Callable[[Line], Line]
    ) -> list[BrokenBlock]:
        """Take lines from the longest notes until the entry fits `most` cards, or as few as it ever can.

        `omit` ends a line with marks of omission.
        """
        notes = [(number, block.lines) for number, block in enumerate(blocks) if block.may_abridge]
        cuts = sorted(
            (
                (kept, len(lines), len(lines[0].text), number)
                for number, lines in notes
                for kept in range(len(lines))
            ),
            reverse=True,
        )

        def after(count: int) -> list[BrokenBlock]:
            return _cut(blocks, {number: kept for kept, _, _, number in cuts[:count]}, omit)

        least = _cut(blocks, {number: 0 for number, _ in notes}, omit=None)
        most = max(most, len(list(self._cards(_closed_up(least)))))

        def fits(count: int) -> bool:
            return not list(islice(self._cards(_closed_up(after(count))), most, most + 1))

        count = bisect_left(range(len(cuts) + 1), True, key=fits)
        return after(count) if count <= len(cuts) else least

    def _cards(self, body: list[Line]) -> Iterator[list[Line]]:
        waiting = self.top + body
        opening: list[Line] = []
        number = 1
        while (count := how_many_fit(waiting, room := self.depth - depth_of(opening))) < len(waiting):
            if announcement := self.announcement():
                count = how_many_fit(waiting, room - depth_of(announcement))
            count = max(count, 1)
            yield opening + waiting[:count] + announcement
            del waiting[:count]
            if waiting and not waiting[0].text:  # no card begins with a blank
                del waiting[0]
            number += 1
            opening = self.opening(number)
        yield opening + waiting


def _closed_up(blocks: list[BrokenBlock]) -> list[Line]:
    return list(chain.from_iterable(block.lines for block in blocks))


def _cut(
    blocks: list[BrokenBlock], kept: dict[int, int], omit: Callable[[Line], Line] | None
) -> list[BrokenBlock]:
    """Keep so many lines of some blocks. One line of marks stands for all the notes that go altogether."""
    cut = []
    is_marked = False
    for number, block in enumerate(blocks):
        if number not in kept:
            cut.append(block)
        elif omit and kept[number]:
            *whole, last = block.lines[: kept[number]]
            cut.append(block._replace(lines=[*whole, omit(last)]))
        elif omit and not is_marked:
            first, is_marked = block.lines[0], True
            cut.append(block._replace(lines=[Line("...", first.indent, first.height, first.style)]))
    return cut


def depth_of(lines: Iterable[Line]) -> float:
    return sum([line.height for line in lines])


def how_many_fit(lines: Iterable[Line], room: float) -> int:
    count = 0
    for line in lines:
        room -= line.height
        if room < -1e-9:
            break
        count += 1
    return count
