"""Positions and sizes a Code 39 or Codabar barcode's bars, to fit a label and still scan."""

import re
from functools import cache
from typing import NamedTuple

from renderer.cards.stock import LABEL_STOCKS, STOCKS, Stock, load_label_stock

_SYMBOLOGY_NAMES = {"code39": "Code 39", "codabar": "Codabar"}
_INVALID_CHARACTER = {"code39": re.compile(r"[^0-9A-Z $%+./-]"), "codabar": re.compile(r"[^0-9$+./:-]")}
_VALID_IN_WORDS = {"code39": "digits, capitals, spaces and $ % + - . /", "codabar": "digits and $ + - . / :"}
# A scanner needs a blank quiet zone at each end: as wide as 10 narrow bars, and at least 2.54 mm.
_QUIET_BARS, _LEAST_QUIET = 10, 2.54
_LASER_DOT, _THERMAL_DOT = 25.4 / 600, 25.4 / 203


class _Gauge(NamedTuple):
    """The widths of a narrow and a wide bar or space, in a printer's dots."""

    narrow: float
    wide: float
    dot: float = _LASER_DOT
    spread: float = 0  # mm taken off each bar, since a printer blackens every dot that it touches
    symbologies: tuple[str, ...] = tuple(_SYMBOLOGY_NAMES)


# Each list begins with the gauge that scans most reliably. Labels on sheets use the thick bars of _STOUT if
# they fit, and otherwise the thin bars of _FINE.
_STOUT = [_Gauge(*widths, spread=0.04) for widths in ((8, 24), (7, 21), (6, 18), (6, 15))]
_FINE = [
    _Gauge(5, 15, spread=0.02),
    _Gauge(5, 13, spread=0.02),
    _Gauge(4.5, 13),
    _Gauge(4.6, 10.3, symbologies=("codabar",)),  # 14 digits on a 38.1 mm label; Code 39 would not scan
]
# Two dots at 203 dpi are three at 300, so these gauges suit roll printers of either resolution.
_ON_ROLLS = [_Gauge(2, wide, _THERMAL_DOT, spread=0.004) for wide in (6, 5)]


class Unprintable(Exception):
    """A barcode cannot be printed on this stock or in this symbology. The message says why."""


class Bars(NamedTuple):
    """A barcode's bars, in mm from the left edge of a label that is `width` wide."""

    width: float
    bars: list[tuple[float, float]]  # each bar's left edge and width


def bars_of(barcode: str, symbology: str, stock: Stock) -> Bars:
    """Encode a barcode as bars that fit the stock, or raise Unprintable.

    With the symbology "auto", 14 digits are Codabar, as in most libraries, and anything else is Code 39.
    """
    from barcode.codabar import CODABAR
    from barcode.codex import Code39

    if symbology == "auto":
        symbology = "codabar" if re.fullmatch("[0-9]{14}", barcode) else "code39"
    name = _SYMBOLOGY_NAMES[symbology]
    # python-barcode would turn small letters into capitals, and the label would then scan as another number.
    if invalid := _INVALID_CHARACTER[symbology].search(barcode):
        raise Unprintable(f'{name} cannot hold "{invalid[0]}"; it has only {_VALID_IN_WORDS[symbology]}')
    if symbology == "codabar":
        modules = CODABAR(f"A{barcode}B", narrow=1, wide=3).build()[0]
    else:
        modules = Code39(barcode, add_checksum=False).build()[0]
    # A run of ones is a bar, and a run of zeros is a space. A run of more than one digit is wide.
    wide = [len(run) > 1 for run in re.findall("1+|0+", modules)]
    if gauge := _best_gauge(wide, symbology, stock):
        return _centre_bars(wide, gauge, stock.card_width)
    needed = min(_width_needed(wide, gauge) for gauge in _suitable_gauges(symbology, stock))
    # Suggest the smallest change: labels before cards, the same paper before another, and narrow before wide.
    others = sorted(
        _shipped_stocks(), key=lambda s: (s.name in STOCKS, s.sheet_width != stock.sheet_width, s.card_width)
    )
    other = next((each.name for each in others if _best_gauge(wide, symbology, each)), None)
    advice = f"use wider stock, such as {other}" if other else "no stock that we ship is wide enough"
    raise Unprintable(
        f"in {name} it needs {needed:.1f} mm to scan, and the label has {stock.card_width:.1f}; {advice}"
    )


@cache  # saves 11% of a run in which no barcode fits
def _shipped_stocks() -> list[Stock]:
    """Load all the shipped stocks, so that an error can suggest a wider one."""
    return [load_label_stock(name) for name in LABEL_STOCKS + STOCKS]


def _suitable_gauges(symbology: str, stock: Stock) -> list[_Gauge]:
    """Return the bar widths that suit this symbology and this kind of stock (rolls or sheets), best first."""
    is_roll = len(stock.positions) == 1 and stock.name not in STOCKS
    gauges = _ON_ROLLS if is_roll else _STOUT + _FINE
    return [gauge for gauge in gauges if symbology in gauge.symbologies]


def _best_gauge(wide: list[bool], symbology: str, stock: Stock) -> _Gauge | None:
    """Choose the best bar widths at which the barcode fits on the label, or return None.

    `wide` says, for each bar and space in turn, whether it is wide. Thick bars whose quiet zones stay inside
    the label's margins are preferred.
    """
    fitting = [
        gauge
        for gauge in _suitable_gauges(symbology, stock)
        if _width_needed(wide, gauge) <= stock.card_width
    ]
    room = stock.card_width - 2 * stock.margin
    within_margins = [gauge for gauge in fitting if gauge in _STOUT and _width_needed(wide, gauge) <= room]
    return next(iter(within_margins + fitting), None)


def _bars_length(wide: list[bool], gauge: _Gauge) -> float:
    """Return the distance in mm from the start of the first bar to the end of the last.

    `wide` says, for each bar and space in turn, whether it is wide.
    """
    return (wide.count(True) * gauge.wide + wide.count(False) * gauge.narrow) * gauge.dot


def _width_needed(wide: list[bool], gauge: _Gauge) -> float:
    """Return the label width in mm that the bars and their quiet zones need.

    One dot is added, because the first bar is moved to begin on a printer's dot.
    """
    quiet = max(_QUIET_BARS * gauge.narrow * gauge.dot, _LEAST_QUIET)
    return _bars_length(wide, gauge) + 2 * quiet + gauge.dot


def _centre_bars(wide: list[bool], gauge: _Gauge, width: float) -> Bars:
    """Centre the barcode on a label that is `width` mm wide, and return the position of each bar.

    `wide` says, for each bar and space in turn, whether it is wide.
    """
    at: float = round((width - _bars_length(wide, gauge)) / 2 / gauge.dot)
    bars = []
    for position, is_wide in enumerate(wide):
        dots = gauge.wide if is_wide else gauge.narrow
        if position % 2 == 0:  # odd positions are spaces
            bars.append((at * gauge.dot + gauge.spread / 2, dots * gauge.dot - gauge.spread))
        at += dots
    return Bars(width, bars)
