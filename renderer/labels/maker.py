"""A record's labels, and what is wrong with any that cannot be made."""

from typing import NamedTuple

from renderer.cards.shelving import piece_key, shelf_key
from renderer.cards.stock import Stock
from renderer.cards.text import GLUE
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.labels import content
from renderer.labels.barcodes import Bars, Unprintable, bars_of
from renderer.labels.content import Legend
from renderer.labels.fitting import SMALLEST, Fitted, fitted
from renderer.messages import Message
from renderer.profiles import Profile, Wording

_LARGEST = {"spine": 12, "pocket": 11, "barcode": 8}  # points
_LEAST_BARS, _MOST_BARS = 6.0, 15.0  # mm high


class Label(NamedTuple):
    kind: str
    text: Fitted
    key: str  # its place in shelf order
    bars: Bars | None = None  # they come before the last line
    bar_height: float = 0

    @property
    def lines(self) -> list[str]:
        return [legend.text for legend in self.text.legends]


class LabelMaker:
    """For one record."""

    def __init__(self, description: Description, profile: Profile, wording: Wording, stock: Stock) -> None:
        self._description = description
        self._profile = profile
        self._wording = wording
        self._stock = stock
        self._width, self._depth = stock.card_width - 2 * stock.margin, stock.card_height - 2 * stock.margin
        # Of a description's messages, only this bears on a label: its number may not be the library's.
        self.messages = [message for message in description.messages if message.kind == "unread-copies"]
        if description.held_elsewhere:
            text = "records whose copies are all other libraries' get no labels"
            self.messages.append(Message("notice", "other-library", text, description.place))

    def label(self, copy: Copy, kind: str) -> Label | None:
        if kind == "barcode":
            return self._barcode_label(copy)
        legends = []
        if kind == "pocket":
            legends = content.pocket(copy, self._wording, self._description)
        elif copy.shelf_mark:
            legends = content.spine(copy, self._wording, self._profile.spine_breaks)
        if not legends:
            text = f"{self._name(copy)} has no call number, so it gets no {kind} label"
            self._warn("no-call-number", text, copy)
            return None
        return Label(kind, self._fitted(kind, legends, self._depth, copy), self._key(copy))

    def _barcode_label(self, copy: Copy) -> Label | None:
        if not copy.barcode:
            self._warn("no-barcode", f"{self._name(copy)} has no barcode, so it gets no barcode label", copy)
            return None
        try:
            bars = bars_of(copy.barcode, self._profile.settings["symbology"], self._stock)
        except Unprintable as why:
            text = f"{self._name(copy)} gets no barcode label: {why}"
            self.messages.append(Message("error", "barcode", text, self._description.place, copy.tag))
            return None
        legends = [*content.above_barcode(copy, self._wording), Legend(copy.barcode)]
        room = self._depth - _LEAST_BARS
        if not fitted(legends, self._width, room, _LARGEST["barcode"], may_run_over=False).is_whole:
            self._warn_of_fit("barcode", legends[:1], copy)
            legends = legends[-1:]
        lines = self._fitted("barcode", legends, room, copy)
        height = min(self._depth - len(lines.legends) * lines.leading, _MOST_BARS)
        return Label("barcode", lines, self._key(copy), bars, height)

    def _fitted(self, kind: str, legends: list[Legend], depth: float, copy: Copy) -> Fitted:
        """The library's name goes at the head, unless that would crowd out what tells the book."""
        name = Legend(self._profile.settings["library_name"].strip())
        if name.text and kind in self._profile.settings["library_name_on"]:
            if fitted([name, *legends], self._width, depth, SMALLEST, may_run_over=True).is_whole:
                legends = [name, *legends]
            else:
                self._warn_of_fit(kind, [name], copy)
        lines = fitted(legends, self._width, depth, _LARGEST[kind], may_run_over=kind == "pocket")
        if not lines.is_whole or (kind == "spine" and len(lines.legends) > len(legends)):
            self._warn_of_fit(kind, legends, copy)
        return lines

    def _warn_of_fit(self, kind: str, legends: list[Legend], copy: Copy) -> None:
        text = " ".join(legend.text for legend in legends).replace(GLUE, " ")[:200]
        self._warn("label-too-small", f'"{text}" does not fit its {kind} label, even at {SMALLEST} pt', copy)

    def _warn(self, kind: str, text: str, copy: Copy) -> None:
        self.messages.append(Message("warning", kind, text, self._description.place, copy.tag or None))

    def _name(self, copy: Copy) -> str:
        volume, number = copy.volume_in_words(self._wording), copy.number_in_words(self._wording)
        parts = copy.place, copy.shelf_mark, volume, number, copy.barcode
        return f"the copy {', '.join(filter(None, parts))[:200]}".strip() if copy.tag else "the record"

    def _key(self, copy: Copy) -> str:
        if not copy.shelf_mark:
            return "9"
        pieces = shelf_key(copy.shelf_mark, copy.scheme), piece_key(copy.volume), piece_key(copy.number)
        return "\x01".join(pieces)
