"""Stock: the sheet, the cards or labels on it, and the grid of characters that a card holds. In mm."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from os import fspath
from pathlib import Path
from typing import Any, NamedTuple

from renderer import tomlfile
from renderer.files import File
from renderer.messages import RendererError
from renderer.tomlfile import flag, list_of, number, table, text

STOCKS = ("125x75", "5x3", "avery-5388", "a4", "letter")
LABEL_STOCKS = (
    "avery-5160",
    "avery-5163",
    "avery-6570",
    "avery-l7651",
    "avery-l7160",
    "dymo-30334",
    "dymo-11354",
)
_SHIPPED = Path(__file__).parent / "stocks"

_CARD_MARGIN, _LABEL_MARGIN = 4, 1.5
_ELITE = 25.4 / 12
_LINE = 4.0
_ADVANCE = 0.603  # of the widest monospaced font that the stylesheet names, in ems
_LEAST_MEASURE = 16  # columns right of the third indention
_LEAST_BODY = 8  # lines above the hole

_length, _place, _count = number(5, 1500), number(0, 1500), number(1, 200, whole=True)
_KEYS = {
    "description": text,
    "card": table({"width": _length, "height": _length, "margin": number(0, 30)}, ("width", "height")),
    "hole": table({"width": number(0, 100), "height": number(0, 100), "centre": _place}),
    "sheet": table(
        {
            **dict.fromkeys(("width", "height", "pitch_across", "pitch_down"), _length),
            **dict.fromkeys(("across", "down"), _count),
            **dict.fromkeys(("left", "top"), _place),
            "cut_marks": flag,
        },
        ("width", "height"),
    ),
    "typing": table({"columns": _count, "lines": _count, "indentions": list_of(_count)}),
}


class Grid(NamedTuple):
    """Columns are counted from 0. Lines from `body_lines` on are beside the hole."""

    columns: int
    lines: int
    body_lines: int
    hole: tuple[int, int]  # its first column, and the first one clear of it
    indentions: tuple[int, int, int]


@dataclass(frozen=True)
class Stock:
    """Cards or labels, and their places on the sheet."""

    name: str
    sheet_width: float
    sheet_height: float
    card_width: float
    card_height: float
    margin: float
    positions: tuple[tuple[float, float], ...]  # left and top of each card, row by row
    cut_marks: bool


@dataclass(frozen=True)
class CardStock(Stock):
    hole_centre: float
    hole_width: float
    hole_height: float
    font_size: float
    line_height: float
    grid: Grid


def load_stock(
    name: File,
    columns: int | None = None,
    lines: int | None = None,
    indentions: tuple[int, int, int] | None = None,
) -> CardStock:
    """Load a shipped stock by name, or a user's by path. The other arguments override its [typing]."""
    given = {"columns": columns, "lines": lines, "indentions": indentions and list(indentions)}
    overrides = {key: value for key, value in given.items() if value is not None}
    return _usual_stock(fspath(name)) if name in STOCKS and not overrides else _load_stock(name, overrides)


@cache
def _usual_stock(name: str) -> CardStock:
    return _load_stock(name, {})


def _load_stock(name: File, overrides: dict[str, Any]) -> CardStock:
    with _loading(name, STOCKS) as (stem, data):
        typing = data.get("typing", {}) | _KEYS["typing"](overrides, "")
        return _card_stock(_stock(stem, data, _CARD_MARGIN, least_room=15), data.get("hole", {}), typing)


def load_label_stock(name: File) -> Stock:
    """Labels have no hole and no grid. They can go on card stock too, as a book card does."""
    with _loading(name, LABEL_STOCKS + STOCKS) as (stem, data):
        return _stock(stem, data, _LABEL_MARGIN, least_room=4)


@contextmanager
def _loading(name: File, shipped: tuple[str, ...]) -> Iterator[tuple[str, dict[str, Any]]]:
    given = fspath(name)
    wanted = given.lower() if given.lower() in LABEL_STOCKS else given
    if wanted in shipped:
        stem, data = wanted, _shipped(wanted)
    else:  # read anew each time, since its owner may have edited it
        path = tomlfile.locate(wanted, _SHIPPED, shipped, "stock")
        stem, data = path.stem, tomlfile.load(path, _KEYS)
    try:
        yield stem, data
    except tomlfile.Fault as fault:
        raise RendererError(f"stock {given}: {fault}") from None


@cache
def _shipped(name: str) -> dict[str, Any]:
    return tomlfile.load(_SHIPPED / f"{name}.toml", _KEYS)


def _stock(name: str, data: dict[str, Any], usual_margin: float, least_room: float) -> Stock:
    if "card" not in data:
        raise tomlfile.Fault("card", "missing; give the card's width and height in mm")
    width, height = data["card"]["width"], data["card"]["height"]
    margin = data["card"].get("margin", usual_margin)
    sheet = {"width": width, "height": height} | data.get("sheet", {})
    across = _places(sheet, "across", "left", "width", width)
    down = _places(sheet, "down", "top", "height", height)
    if min(width - 2 * margin, height - 1.75 * margin) < least_room:
        raise tomlfile.Fault("card.margin", "leaves no room to print")
    positions = tuple((left, top) for top in down for left in across)
    return Stock(
        name, sheet["width"], sheet["height"], width, height, margin, positions, sheet.get("cut_marks", False)
    )


def _card_stock(stock: Stock, hole: dict[str, Any], typing: dict[str, Any]) -> CardStock:
    width, height, margin = stock.card_width, stock.card_height, stock.margin
    hole = {"width": 12, "height": 14, "centre": width / 2} | hole
    measure, depth = width - 2 * margin, height - 1.75 * margin
    columns = typing.get("columns", int(measure / _ELITE))
    lines = typing.get("lines", int(depth / _LINE + 0.01))
    line_height = depth / lines
    font_size = min(measure / columns / _ADVANCE, line_height / 1.1)
    above_hole = int((height - hole["height"] - margin) / line_height + 0.01)
    # Fonts differ a little in width, so the hole's columns are clear for the narrowest and the widest.
    first = int((hole["centre"] - hole["width"] / 2 - margin) / (font_size * _ADVANCE))
    clear = math.ceil((hole["centre"] + hole["width"] / 2 - margin) / (font_size * 0.6))
    first = min(max(first, 0), columns - 1)
    grid = Grid(
        columns,
        lines,
        min(above_hole, lines - 2),
        (first, min(max(clear, first + 1), columns)),
        _indentions(typing, columns),
    )
    if grid.body_lines < _LEAST_BODY:
        cause = f"{lines} leaves {max(grid.body_lines, 0)} above the hole, and a card needs {_LEAST_BODY}"
        raise tomlfile.Fault("lines", cause)
    return CardStock(
        **vars(stock),
        hole_centre=hole["centre"],
        hole_width=hole["width"] if hole["height"] else 0,
        hole_height=hole["height"],
        font_size=font_size,
        line_height=line_height,
        grid=grid,
    )


def _places(sheet: dict[str, Any], direction: str, edge: str, side: str, size: float) -> list[float]:
    """Return where the cards begin along one side of the sheet. They are centred unless it says otherwise."""
    count, pitch = sheet.get(direction, 1), sheet.get(f"pitch_{direction}", size)
    if pitch < size:
        raise tomlfile.Fault(
            f"sheet.pitch_{direction}", f"is less than the card's {side}, so cards would overlap"
        )
    extent = (count - 1) * pitch + size
    start = sheet.get(edge, max(0, (sheet[side] - extent) / 2))
    if start + extent > sheet[side] + 0.01:
        cause = f"the cards reach {start + extent:g} mm, past the sheet's {side} of {sheet[side]:g} mm"
        raise tomlfile.Fault(f"sheet.{direction}", cause)
    return [start + step * pitch for step in range(count)]


def _indentions(typing: dict[str, Any], columns: int) -> tuple[int, int, int]:
    usual = max(4, round(columns / 6))
    given = tuple(typing.get("indentions", (usual, usual + 2, usual + 4)))
    if len(given) != 3 or sorted(given) != list(given):
        raise tomlfile.Fault("indentions", "must be three numbers in rising order, such as 9, 11 and 13")
    if columns - given[2] < _LEAST_MEASURE:
        cause = f"{columns} leaves fewer than {_LEAST_MEASURE} after the third indention, which is {given[2]}"
        raise tomlfile.Fault("columns", cause)
    return given[0], given[1], given[2]
