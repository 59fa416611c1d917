"""Loads and checks stock files, which give the size of a sheet and of the cards or labels on it.

Lengths are in mm.
"""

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
_COLUMN_WIDTH = 25.4 / 12  # the width of a column on an elite typewriter, which has 12 to the inch
_LINE_HEIGHT = 4.0  # the usual height of a typed line
_ADVANCE = 0.603  # a character's width in ems, in the stylesheet's widest monospaced font
_MIN_TEXT_COLUMNS = 16  # columns right of the third indention
_MIN_BODY_LINES = 8  # lines above the hole

_length, _position, _count = number(5, 1500), number(0, 1500), number(1, 200, whole=True)
_KEYS = {
    "description": text,
    "card": table({"width": _length, "height": _length, "margin": number(0, 30)}, ("width", "height")),
    "hole": table({"width": number(0, 100), "height": number(0, 100), "centre": _position}),
    "sheet": table(
        {
            **dict.fromkeys(("width", "height", "pitch_across", "pitch_down"), _length),
            **dict.fromkeys(("across", "down"), _count),
            **dict.fromkeys(("left", "top"), _position),
            "cut_marks": flag,
        },
        ("width", "height"),
    ),
    "typing": table({"columns": _count, "lines": _count, "indentions": list_of(_count)}),
}


class Grid(NamedTuple):
    """The columns and lines of characters that a typed card holds.

    Both are counted from 0. Lines from `body_lines` on are the foot, which is beside the hole.
    """

    columns: int
    lines: int
    body_lines: int
    hole: tuple[int, int]  # the hole's first column, and the first column after the hole
    indentions: tuple[int, int, int]


@dataclass(frozen=True)
class Stock:
    """The size of a sheet, and the size and positions of the cards or labels on it."""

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
    """Stock for catalogue cards, which also has a hole for the drawer's rod and a grid for typing."""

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
    """Load card stock: a shipped stock by its name, or a user's stock file by its path.

    The other arguments override the file's [typing] table.
    """
    given = {"columns": columns, "lines": lines, "indentions": indentions and list(indentions)}
    overrides = {key: value for key, value in given.items() if value is not None}
    if name in STOCKS and not overrides:
        return _cached_card_stock(fspath(name))
    return _load_card_stock(name, overrides)


@cache
def _cached_card_stock(name: str) -> CardStock:
    """Load a shipped card stock with no overrides, and cache it."""
    return _load_card_stock(name, {})


def _load_card_stock(name: File, overrides: dict[str, Any]) -> CardStock:
    """Read a card stock file, and apply the caller's overrides to its [typing] table."""
    with _open_stock_file(name, STOCKS) as (stem, data):
        typing = data.get("typing", {}) | _KEYS["typing"](overrides, "")
        return _build_card_stock(
            _build_stock(stem, data, _CARD_MARGIN, least_room=15), data.get("hole", {}), typing
        )


def load_label_stock(name: File) -> Stock:
    """Load label stock by name or path. Card stock is accepted too, for printing book cards."""
    with _open_stock_file(name, LABEL_STOCKS + STOCKS) as (stem, data):
        return _build_stock(stem, data, _LABEL_MARGIN, least_room=4)


@contextmanager
def _open_stock_file(name: File, shipped: tuple[str, ...]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Read a stock file, and give its name and TOML data to a `with` block.

    `name` is a path, or one of the names in `shipped`. A Fault that the block raises becomes a RendererError
    that names the stock.
    """
    given = fspath(name)
    wanted = given.lower() if given.lower() in LABEL_STOCKS else given
    if wanted in shipped:
        stem, data = wanted, _shipped_data(wanted)
    else:  # a user's file is not cached, because the user may edit it between calls
        path = tomlfile.locate(wanted, _SHIPPED, shipped, "stock")
        stem, data = path.stem, tomlfile.load(path, _KEYS)
    try:
        yield stem, data
    except tomlfile.Fault as fault:
        raise RendererError(f"stock {given}: {fault}") from None


@cache
def _shipped_data(name: str) -> dict[str, Any]:
    """Read and cache the TOML data of a shipped stock."""
    return tomlfile.load(_SHIPPED / f"{name}.toml", _KEYS)


def _build_stock(name: str, data: dict[str, Any], usual_margin: float, least_room: float) -> Stock:
    """Build a Stock from a stock file's data, and raise Fault if its sizes are impossible.

    `usual_margin` applies if the file gives no margin. The margins must leave at least `least_room` mm to
    print in, both across and down.
    """
    if "card" not in data:
        raise tomlfile.Fault("card", "missing; give the card's width and height in mm")
    width, height = data["card"]["width"], data["card"]["height"]
    margin = data["card"].get("margin", usual_margin)
    sheet = {"width": width, "height": height} | data.get("sheet", {})
    across = _card_starts(sheet, "across", "left", "width", width)
    down = _card_starts(sheet, "down", "top", "height", height)
    if min(width - 2 * margin, height - 1.75 * margin) < least_room:
        raise tomlfile.Fault("card.margin", "leaves no room to print")
    positions = tuple((left, top) for top in down for left in across)
    return Stock(
        name, sheet["width"], sheet["height"], width, height, margin, positions, sheet.get("cut_marks", False)
    )


def _build_card_stock(stock: Stock, hole: dict[str, Any], typing: dict[str, Any]) -> CardStock:
    """Make a CardStock from a Stock and its file's [hole] and [typing] tables.

    Missing keys get defaults. Raise Fault if the card would have too few lines or columns for text.
    """
    width, height, margin = stock.card_width, stock.card_height, stock.margin
    hole = {"width": 12, "height": 14, "centre": width / 2} | hole
    text_width, depth = width - 2 * margin, height - 1.75 * margin
    columns = typing.get("columns", int(text_width / _COLUMN_WIDTH))
    lines = typing.get("lines", int(depth / _LINE_HEIGHT + 0.01))
    line_height = depth / lines
    font_size = min(text_width / columns / _ADVANCE, line_height / 1.1)
    above_hole = int((height - hole["height"] - margin) / line_height + 0.01)
    # Monospaced fonts differ a little in width. The hole's columns allow for the widest and the narrowest.
    first = int((hole["centre"] - hole["width"] / 2 - margin) / (font_size * _ADVANCE))
    after_hole = math.ceil((hole["centre"] + hole["width"] / 2 - margin) / (font_size * 0.6))
    first = min(max(first, 0), columns - 1)
    grid = Grid(
        columns,
        lines,
        min(above_hole, lines - 2),
        (first, min(max(after_hole, first + 1), columns)),
        _indentions(typing, columns),
    )
    if grid.body_lines < _MIN_BODY_LINES:
        cause = f"{lines} leaves {max(grid.body_lines, 0)} above the hole, and a card needs {_MIN_BODY_LINES}"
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


def _card_starts(sheet: dict[str, Any], direction: str, edge: str, side: str, size: float) -> list[float]:
    """Return the distance in mm from the sheet's edge to each column of cards, or to each row.

    `direction`, `edge` and `side` are keys of the [sheet] table: "across", "left" and "width" for columns, or
    "down", "top" and "height" for rows. `size` is a card's length in that direction. The cards are centred
    unless the table gives `edge`. Raise Fault if they overlap or run off the sheet.
    """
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
    """Return the columns of the three indentions, from the [typing] table or by default, and check them."""
    usual = max(4, round(columns / 6))
    given = tuple(typing.get("indentions", (usual, usual + 2, usual + 4)))
    if len(given) != 3 or sorted(given) != list(given):
        raise tomlfile.Fault("indentions", "must be three numbers in rising order, such as 9, 11 and 13")
    if columns - given[2] < _MIN_TEXT_COLUMNS:
        cause = (
            f"{columns} leaves fewer than {_MIN_TEXT_COLUMNS} after the third indention, which is {given[2]}"
        )
        raise tomlfile.Fault("columns", cause)
    return given[0], given[1], given[2]
