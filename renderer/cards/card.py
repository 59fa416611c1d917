"""A card, as the templates see it."""

from collections.abc import Mapping
from typing import NamedTuple

from renderer.cards.wrapping import width


class Run(NamedTuple):
    """A stretch of a card's text. `style` is "", or words from "red", "rtl" and "ltr"."""

    text: str
    style: str = ""
    column: int = 0


class Card(NamedTuple):
    kind: str
    lines: list[str]  # always as many as the stock has
    styles: Mapping[int, tuple[int, str]]  # by line: where its styled text begins, and the style
    number: int  # 1, or a continuation's number

    @property
    def runs(self) -> list[Run]:
        """The whole card, newlines included, cut where the style changes."""
        runs = []
        plain = ""
        for index, line in enumerate(self.lines):
            if index in self.styles:
                start, style = self.styles[index]
                runs += [Run(plain + line[:start]), Run(line[start:], style, width(line[:start]))]
                plain = "\n"
            else:
                plain += line + "\n"
        return [*runs, Run(plain.rstrip("\n"))]


class Entry(NamedTuple):
    """A card and its continuations, which always stay together."""

    cards: list[Card]
    heading: str
    key: str  # its place in filing order
