"""Code 39 and Codabar, as bars."""

import re
from functools import cache
from typing import NamedTuple

from renderer.cards.stock import LABEL_STOCKS, STOCKS, Stock, load_label_stock

_NAMES = {"code39": "Code 39", "codabar": "Codabar"}
_UNFIT = {"code39": re.compile(r"[^0-9A-Z $%+./-]"), "codabar": re.compile(r"[^0-9$+./:-]")}
_HOLDS = {"code39": "digits, capitals, spaces and $ % + - . /", "codabar": "digits and $ + - . / :"}
_QUIET_BARS, _LEAST_QUIET = 10, 2.54  # the white at each end: narrow bars' widths, and mm
_LASER_DOT, _THERMAL_DOT = 25.4 / 600, 25.4 / 203


class _Gauge(NamedTuple):
    """The widths of a narrow and a wide bar or space, in a printer's dots."""

    narrow: float
    wide: float
    dot: float = _LASER_DOT
    spread: float = 0  # mm taken off each bar, since a printer blackens every dot that it touches
    symbologies: tuple[str, ...] = tuple(_NAMES)


# Each list has the surest first.
_STOUT = [_Gauge(*widths, spread=0.04) for widths in ((8, 24), (7, 21), (6, 18), (6, 15))]
_FINE = [
    _Gauge(5, 15, spread=0.02),
    _Gauge(5, 13, spread=0.02),
    _Gauge(4.5, 13),
    _Gauge(4.6, 10.3, symbologies=("codabar",)),  # 14 digits on a 38.1 mm label; Code 39 would not scan
]
# Two dots at 203 dpi are three at 300, so these suit either kind of label printer.
_ON_ROLLS = [_Gauge(2, wide, _THERMAL_DOT, spread=0.004) for wide in (6, 5)]


class Unprintable(Exception):
    """Why a barcode cannot be printed."""


class Bars(NamedTuple):
    """In mm, across the whole label."""

    width: float
    bars: list[tuple[float, float]]  # where each begins, and its width


def bars_of(barcode: str, symbology: str, stock: Stock) -> Bars:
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
        modules = CODABAR(f"A{barcode}B", narrow=1, wide=3).build()[0]
    else:
        modules = Code39(barcode, add_checksum=False).build()[0]
    wide = [len(run) > 1 for run in re.findall("1+|0+", modules)]  # bars and spaces in turn
    if gauge := _gauge_for(wide, symbology, stock):
        return _placed(wide, gauge, stock.card_width)
    needed = min(_needed(wide, gauge) for gauge in _gauges(symbology, stock))
    # The least change is to the narrowest label on the same paper.
    others = sorted(
        _shipped(), key=lambda s: (s.name in STOCKS, s.sheet_width != stock.sheet_width, s.card_width)
    )
    other = next((each.name for each in others if _gauge_for(wide, symbology, each)), None)
    advice = f"use wider stock, such as {other}" if other else "no stock that we ship is wide enough"
    raise Unprintable(
        f"in {name} it needs {needed:.1f} mm to scan, and the label has {stock.card_width:.1f}; {advice}"
    )


@cache  # 11% of a run in which no barcode fits
def _shipped() -> list[Stock]:
    return [load_label_stock(name) for name in LABEL_STOCKS + STOCKS]


def _gauges(symbology: str, stock: Stock) -> list[_Gauge]:
    is_roll = len(stock.positions) == 1 and stock.name not in STOCKS
    return [gauge for gauge in (_ON_ROLLS if is_roll else _STOUT + _FINE) if symbology in gauge.symbologies]


def _gauge_for(wide: list[bool], symbology: str, stock: Stock) -> _Gauge | None:
    """The white at each end lies in the label's margins only if the bars would otherwise be fine."""
    fitting = [gauge for gauge in _gauges(symbology, stock) if _needed(wide, gauge) <= stock.card_width]
    room = stock.card_width - 2 * stock.margin
    clear = [gauge for gauge in fitting if gauge in _STOUT and _needed(wide, gauge) <= room]
    return next(iter(clear + fitting), None)


def _length(wide: list[bool], gauge: _Gauge) -> float:
    return (wide.count(True) * gauge.wide + wide.count(False) * gauge.narrow) * gauge.dot


def _needed(wide: list[bool], gauge: _Gauge) -> float:
    """There is a dot to spare, since the first bar begins on one."""
    quiet = max(_QUIET_BARS * gauge.narrow * gauge.dot, _LEAST_QUIET)
    return _length(wide, gauge) + 2 * quiet + gauge.dot


def _placed(wide: list[bool], gauge: _Gauge, width: float) -> Bars:
    at: float = round((width - _length(wide, gauge)) / 2 / gauge.dot)
    bars = []
    for position, is_wide in enumerate(wide):
        dots = gauge.wide if is_wide else gauge.narrow
        if position % 2 == 0:
            bars.append((at * gauge.dot + gauge.spread / 2, dots * gauge.dot - gauge.spread))
        at += dots
    return Bars(width, bars)
