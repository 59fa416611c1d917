"""Makes a record's labels, and reports each label that cannot be made or does not fit."""

from typing import NamedTuple

from renderer.cards.shelving import shelf_key, volume_or_copy_key
from renderer.cards.stock import Stock
from renderer.cards.text import GLUE
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.labels import content
from renderer.labels.barcodes import Bars, Unprintable, bars_of
from renderer.labels.content import LabelLine
from renderer.labels.fitting import SMALLEST_SIZE, FittedText, cut_to_one_line, fit_lines, has_fonts_for
from renderer.messages import Message
from renderer.profiles import Profile, Wording

_LARGEST_SIZES = {"spine": 12, "pocket": 11, "barcode": 8}  # points
_MIN_BAR_HEIGHT, _MAX_BAR_HEIGHT = 6.0, 15.0  # mm high


class Label(NamedTuple):
    """A finished label, ready for its template."""

    kind: str
    text: FittedText
    key: str  # sorts the label into shelf order
    bars: Bars | None = None  # printed above the last line, which is the barcode's number
    bar_height: float = 0

    @property
    def lines(self) -> list[str]:
        """The label's printed lines, as plain text."""
        return [legend.text for legend in self.text.legends]


class LabelMaker:
    """Makes the labels for one record's copies, and collects the warnings and errors in `messages`."""

    def __init__(self, description: Description, profile: Profile, wording: Wording, stock: Stock) -> None:
        self._description = description
        self._profile = profile
        self._wording = wording
        self._stock = stock
        self._width, self._depth = stock.card_width - 2 * stock.margin, stock.card_height - 2 * stock.margin
        # Of the description's messages, only "unread-copies" is passed on. If item fields were not read, a
        # label may show the record's call number in place of the copy's.
        self.messages = [message for message in description.messages if message.kind == "unread-copies"]
        if description.held_elsewhere:
            text = "records whose copies are all other libraries' get no labels"
            self.messages.append(Message("notice", "other-library", text, description.place))

    def label(self, copy: Copy, kind: str) -> Label | None:
        """Make a copy's spine, pocket or barcode label. On failure, add a message and return None."""
        if kind == "barcode":
            return self._barcode_label(copy)
        legends = []
        if kind == "pocket":
            legends = content.pocket_lines(copy, self._wording, self._description)
        elif copy.shelf_mark:
            legends = content.spine_lines(copy, self._wording, self._profile.spine_breaks)
        if not legends:
            text = f"{self._describe_copy(copy)} has no call number, so it gets no {kind} label"
            self._warn("no-call-number", text, copy)
            return None
        return Label(
            kind, self._fit_with_library_name(kind, legends, self._depth, copy), self._shelf_order_key(copy)
        )

    def _barcode_label(self, copy: Copy) -> Label | None:
        """Make a copy's barcode label, or add a message and return None if it has no printable barcode.

        The call number above the bars is dropped, with a warning, if it does not fit.
        """
        if not copy.barcode:
            self._warn(
                "no-barcode", f"{self._describe_copy(copy)} has no barcode, so it gets no barcode label", copy
            )
            return None
        try:
            bars = bars_of(copy.barcode, self._profile.settings["symbology"], self._stock)
        except Unprintable as why:
            text = f"{self._describe_copy(copy)} gets no barcode label: {why}"
            self.messages.append(Message("error", "barcode", text, self._description.place, copy.tag))
            return None
        legends = [*content.lines_above_barcode(copy, self._wording), LabelLine(copy.barcode)]
        room = self._depth - _MIN_BAR_HEIGHT
        if not fit_lines(legends, self._width, room, _LARGEST_SIZES["barcode"], may_run_over=False).is_whole:
            self._warn_too_small("barcode", legends[:1], copy)
            legends = legends[-1:]
        lines = self._with_short_title(self._fit_with_library_name("barcode", legends, room, copy), room)
        height = min(self._depth - len(lines.legends) * lines.leading, _MAX_BAR_HEIGHT)
        return Label("barcode", lines, self._shelf_order_key(copy), bars, height)

    def _with_short_title(self, lines: FittedText, depth: float) -> FittedText:
        """Add the title above a barcode label's bars, cut to one line, if `depth` mm has room for that line.

        The title only shows which book the label is for, so the other lines are never made smaller for it.
        It is left out if it would print as boxes, for lack of a font.
        """
        has_room = (len(lines.legends) + 1) * lines.leading <= depth
        if not (has_room and lines.is_whole and self._description.title):
            return lines
        title = cut_to_one_line(LabelLine(self._description.title), self._width, lines.size)
        if not has_fonts_for(title.text):
            return lines
        *above_bars, number = lines.legends
        return lines._replace(legends=[*above_bars, title, number])

    def _fit_with_library_name(
        self, kind: str, legends: list[LabelLine], depth: float, copy: Copy
    ) -> FittedText:
        """Fit lines in a height of `depth` mm on a label of this kind, and warn if they do not fit.

        The library's name goes first if the settings ask for it, unless it would crowd out the other lines.
        """
        name = LabelLine(self._profile.settings["library_name"].strip())
        if name.text and kind in self._profile.settings["library_name_on"]:
            if fit_lines([name, *legends], self._width, depth, SMALLEST_SIZE, may_run_over=True).is_whole:
                legends = [name, *legends]
            else:
                self._warn_too_small(kind, [name], copy)
        lines = fit_lines(legends, self._width, depth, _LARGEST_SIZES[kind], may_run_over=kind == "pocket")
        has_broken_spine_line = kind == "spine" and len(lines.legends) > len(legends)
        if not lines.is_whole or has_broken_spine_line:
            self._warn_too_small(kind, legends, copy)
        return lines

    def _warn_too_small(self, kind: str, legends: list[LabelLine], copy: Copy) -> None:
        """Warn that these lines do not fit on their label."""
        text = " ".join(legend.text for legend in legends).replace(GLUE, " ")[:200]
        self._warn(
            "label-too-small", f'"{text}" does not fit its {kind} label, even at {SMALLEST_SIZE} pt', copy
        )

    def _warn(self, kind: str, text: str, copy: Copy) -> None:
        """Add a warning about a copy to `messages`. `kind` is the kind of message, such as "no-barcode"."""
        self.messages.append(Message("warning", kind, text, self._description.place, copy.tag or None))

    def _describe_copy(self, copy: Copy) -> str:
        """Identify a copy for a message, by its location, call number, barcode and so on."""
        if not copy.tag:  # a stand-in for a record that has no copies
            return "the record"
        volume, number = copy.volume_in_words(self._wording), copy.number_in_words(self._wording)
        parts = copy.place, copy.shelf_mark, volume, number, copy.barcode
        return f"the copy {', '.join(filter(None, parts))[:200]}".strip()

    def _shelf_order_key(self, copy: Copy) -> str:
        """Return the key that sorts a copy's labels by call number, then volume, then copy number."""
        if not copy.shelf_mark:
            return "9"  # after every call number
        pieces = (
            shelf_key(copy.shelf_mark, copy.scheme),
            volume_or_copy_key(copy.volume),
            volume_or_copy_key(copy.number),
        )
        return "\x01".join(pieces)
