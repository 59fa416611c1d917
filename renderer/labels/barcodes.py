"""Code 39 and Codabar, as bars."""

import re
from typing import NamedTuple

_NAMES = {"code39": "Code 39", "codabar": "Codabar"}
_UNFIT = {"code39": re.compile(r"[^0-9A-Z $%+./-]"), "codabar": re.compile(r"[^0-9$+./:-]")}
_HOLDS = {"code39": "digits, capitals, spaces and $ % + - . /", "codabar": "digits and $ + - . / :"}
_QUIET = 10  # narrow bars' widths of white at each end
_DOT = 25.4 / 600  # bars of whole printer's dots come out even
_WIDEST_BAR, _THINNEST_BAR = 8 * _DOT, 4 * _DOT


class Unprintable(Exception):
    """Why a barcode cannot be printed."""


class Bars(NamedTuple):
    """In mm."""

    width: float
    bars: list[tuple[float, float]]  # where each begins, and its width


def bars_of(barcode: str, symbology: str, room: float) -> Bars:
    """With "auto", 14 digits are Codabar, as they are in most libraries, and all else is Code 39."""
    from barcode.codabar import CODABAR
    from barcode.codex import Code39

    if symbology == "auto":
        symbology = "codabar" if re.fullmatch("[0-9]{14}", barcode) else "code39"
    name = _NAMES[symbology]
    # The library would turn small letters into capitals, and the label would then scan as another number.
    if unfit := _UNFIT[symbology].search(barcode):
        raise Unprintable(f'{name} cannot hold "{unfit[0]}"; it has only {_HOLDS[symbology]}')
    if symbology == "codabar":
        modules, to_a_bar = CODABAR(f"A{barcode}B", narrow=2, wide=5).build()[0], 2
    else:
        modules, to_a_bar = Code39(barcode, add_checksum=False).build()[0], 1
    length = len(modules) / to_a_bar + 2 * _QUIET
    narrow = min(room / length // _DOT * _DOT, _WIDEST_BAR)
    if narrow < _THINNEST_BAR - 1e-9:
        needed = length * _THINNEST_BAR
        raise Unprintable(
            f"in {name} it needs {needed:.0f} mm to scan, and the label has {room:.0f}; use wider stock"
        )
    module = narrow / to_a_bar
    bars = [
        (_QUIET * narrow + bar.start() * module, len(bar[0]) * module) for bar in re.finditer("1+", modules)
    ]
    return Bars(length * narrow, bars)
