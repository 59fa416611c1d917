"""Where the boxes, arrows and words of a title history go in its picture. Lengths are in CSS pixels."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from renderer.cards.measuring.breaking import break_lines
from renderer.cards.measuring.fonts import SANS, SANS_BOLD
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.describing.history.succession import History, Relationship, Title
from renderer.profiles import Wording

_WIDTH, _GAP, _PADDING = 190, 18, 8
_FONT, _SMALL, _LEADING = 13, 12, 17
_BETWEEN_ROWS = 76
_STEM = 24  # an arrow runs straight for this far at each end, behind its words
_MOST_LINES = 7
_ACROSS = 4  # more titles than this that have the same arrows share a frame
_SMALL_TYPE = TypeRuler(SANS, _SMALL / POINT)

Point = tuple[float, float]


class Box(NamedTuple):
    title: Title
    x: float
    y: float
    width: float
    height: float
    lines: list[tuple[str, float, bool]]  # text, baseline within the box, and whether it is of the title


class Arrow(NamedTuple):
    """Two SVG paths. A marker for the head would need an id, and a page may have many pictures."""

    path: str
    head: str


class Label(NamedTuple):
    text: str
    x: float
    y: float


class Tree(NamedTuple):
    width: float
    height: float
    boxes: list[Box]
    frames: list[tuple[float, float, float, float]]  # x, y, width and height
    arrows: list[Arrow]
    labels: list[Label]

    @property
    def present(self) -> Box:
        return next(box for box in self.boxes if box.title.present)


class _Block(NamedTuple):
    """One title, or many that have the same arrows, laid out from the corner."""

    boxes: list[Box]
    width: float
    height: float


def family_tree(history: History, wording: Wording) -> Tree:
    """Earlier titles are above later ones. Without fast-sugiyama there are no boxes, and so no picture."""
    groups, relationships = _grouped(history)
    blocks = [_block(titles, wording) for titles in groups]
    widths = {number: block.width for number, block in enumerate(blocks)}
    downward = _without_circles(relationships)
    try:
        centres, rows, routes = _laid_out(sorted(set(downward.values())), widths)
    except ImportError:
        return Tree(0, 0, [], [], [], [])
    heights = [0.0] * (max(rows.values()) + 1)
    for number, block in enumerate(blocks):
        heights[rows[number]] = max(heights[rows[number]], block.height)
    tops = [2 + sum(heights[:row]) + row * _BETWEEN_ROWS for row in range(len(heights))]
    boxes, frames = [], []
    for number, block in enumerate(blocks):
        left, top = centres[number] - block.width / 2, tops[rows[number]]
        boxes += [box._replace(x=box.x + left, y=box.y + top) for box in block.boxes]
        frames += [(left, top, block.width, block.height)] * (len(block.boxes) > 1)
    arrows, labels = [], []
    for relationship, (upper, lower) in downward.items():
        is_upward = upper != relationship.earlier
        aside = _WIDTH * 0.4 if is_upward else 0  # clear of any arrow that comes down between the same two
        stops = [(centres[node] + aside, rows[node]) for node in routes[upper, lower]]
        points = [(x, y) for x, row in stops for y in (tops[row], tops[row] + heights[row])][:-1]
        points[0] = points[0][0], points[0][1] + blocks[upper].height
        points = points[::-1] if is_upward else points
        arrows.append(Arrow(_path(points), "M{:g} {:g}l-4 {}h8z".format(*points[-1], 8 if is_upward else -8)))
        labels.append(_label(relationship, relationships, points))
    edges = [x + widths.get(node, _WIDTH) / 2 for node, x in centres.items()]
    width = max(edges + [label.x + _SMALL_TYPE.width(label.text) / 2 for label in labels]) + 2
    boxes.sort(key=lambda box: box.title.number)
    return Tree(round(width), tops[-1] + heights[-1] + 2, boxes, frames, arrows, _apart(labels))


def _grouped(history: History) -> tuple[list[list[Title]], list[Relationship]]:
    """Return the titles of each block, and the relationships between blocks, which count from 0."""
    arrows: dict[int, list[tuple[int, int, str]]] = {title.number: [] for title in history.titles}
    for earlier, later, words in history.relationships:
        arrows[earlier].append((0, later, words))
        arrows[later].append((earlier, 0, words))
    alike: dict[object, list[Title]] = {}
    for title in history.titles:
        alike.setdefault(frozenset(arrows[title.number]), []).append(title)
    groups = []
    for titles in alike.values():
        groups += [titles] if len(titles) > _ACROSS else [[title] for title in titles]
    groups.sort(key=lambda titles: titles[0].number)
    block = {title.number: number for number, titles in enumerate(groups) for title in titles}
    return groups, sorted({Relationship(block[a], block[b], words) for a, b, words in history.relationships})


def _block(titles: list[Title], wording: Wording) -> _Block:
    margin = _PADDING if len(titles) > 1 else 0
    boxes, top = [], margin
    for start in range(0, len(titles), _ACROSS):
        row = {title: list(_lines(title, wording)) for title in titles[start : start + _ACROSS]}
        height = max(map(len, row.values())) * _LEADING + 2 * _PADDING
        for column, (title, texts) in enumerate(row.items()):
            first = (height - len(texts) * _LEADING) / 2 + _FONT
            lines = [(text, first + n * _LEADING, is_title) for n, (text, is_title) in enumerate(texts)]
            boxes.append(Box(title, margin + column * (_WIDTH + margin), top, _WIDTH, height, lines))
        top += height + margin
    return _Block(boxes, margin + min(len(titles), _ACROSS) * (_WIDTH + margin), top)


def _without_circles(relationships: Sequence[Relationship]) -> dict[Relationship, tuple[int, int]]:
    """Return the upper and lower title of each arrow. One that would close a circle points up."""
    below: dict[int, set[int]] = {n: {n} for each in relationships for n in (each.earlier, each.later)}
    pairs = {}
    for each in sorted(relationships, key=lambda each: each.earlier > each.later):
        upper, lower = each.earlier, each.later
        if upper in below[lower]:
            upper, lower = lower, upper
        pairs[each] = upper, lower
        for reached in below.values():
            if upper in reached:
                reached |= below[lower]
    return pairs


def _laid_out(
    pairs: list[tuple[int, int]], widths: dict[int, float]
) -> tuple[dict[int, float], dict[int, int], dict[tuple[int, int], list[int]]]:
    """Return each node's centre and row, and the nodes of each route. A long arrow has one in each row."""
    from fast_sugiyama import from_edges

    [(positions, _, _, steps)] = from_edges(pairs, vertex_spacing=_WIDTH + _GAP)
    levels = sorted({y for _, (_, y) in positions}, reverse=True)
    rows = {int(node): levels.index(y) for node, (_, y) in positions}
    found = {int(node): x for node, (x, _) in positions}
    # Mirror it if that puts more of the older titles on the left.
    lean = sum(found[b] - found[a] for a, b in combinations(widths, 2) if rows[a] == rows[b])
    centres = {}
    for node, x in found.items():
        beside = [other for other in widths if rows[other] == rows[node] and other != node]
        x += sum((widths[other] - _WIDTH) / (2 if x > found[other] else -2) for other in beside)
        centres[node] = x if lean >= 0 else -x
    left = min(x - widths.get(node, _WIDTH) / 2 for node, x in centres.items()) - 2
    edges = [(int(a), int(b)) for a, b in steps or ()] or pairs
    onward = {a: b for a, b in edges if a not in widths}
    routes = {}
    for route in ([a, b] for a, b in edges if a in widths):
        while route[-1] in onward:
            route.append(onward[route[-1]])
        routes[route[0], route[-1]] = route
    return {node: round(x - left) for node, x in centres.items()}, rows, routes


def _lines(title: Title, wording: Wording) -> Iterator[tuple[str, bool]]:
    yield from ((line, True) for line in _broken(f"{title.number}. {title.title}", _FONT, title.present))
    facts = ", ".join(filter(None, [title.dates, title.issn and f"ISSN\xa0{title.issn}"]))
    for text in filter(None, [title.qualifier, facts, title.status and wording.phrase(title.status)]):
        yield from ((line, False) for line in _broken(text, _SMALL, bold=False))


def _broken(text: str, size: int, bold: bool) -> list[str]:
    """Long titles in a family differ at their ends, so it is the middle that goes. The list has it all."""
    room = _WIDTH - 2 * _PADDING
    lines = break_lines(text, room, room, TypeRuler(SANS_BOLD if bold else SANS, size / POINT))
    return lines if len(lines) <= _MOST_LINES else [*lines[:2], "…", *lines[3 - _MOST_LINES :]]


def _path(points: list[Point]) -> str:
    path = "M{:g} {:g}".format(*points[0])
    for (x, y), (to_x, to_y) in pairwise(points):
        if x != to_x:
            stem = _STEM if to_y > y else -_STEM
            middle = (y + to_y) / 2
            path += f"V{y + stem * 0.7:g}C{x:g} {middle:g} {to_x:g} {middle:g} {to_x:g} {to_y - stem:g}"
        path += f"V{to_y:g}"
    return path


def _label(own: Relationship, relationships: Sequence[Relationship], points: list[Point]) -> Label:
    """The words go at an end of the arrow that it shares with no other words, or else on its first bend."""
    text = own.words.rstrip(" :\xa0")
    if _SMALL_TYPE.width(text) > _WIDTH:  # a link's own words may be long, and the list has them all
        text = break_lines(text, _WIDTH - _SMALL, _WIDTH, _SMALL_TYPE)[0] + "…"
    (x, y), (to_x, to_y) = points[0], points[-1]
    others = [each for each in relationships if each.words != own.words]
    if to_y < y:
        return Label(text, x, y - 2 * _STEM)
    if all(each.later != own.later for each in others):
        return Label(text, to_x, to_y - 13)
    if all(each.earlier != own.earlier for each in others):
        return Label(text, x, y + 15)
    return Label(text, (x + points[2][0]) / 2, (points[1][1] + points[2][1]) / 2)


def _apart(labels: list[Label]) -> list[Label]:
    """Move a label down a line for each earlier one that it would touch."""
    placed: list[Label] = []
    for label in dict.fromkeys(labels):
        for other in sorted(placed, key=lambda other: other.y):
            is_level = abs(other.y - label.y) < 13
            if is_level and 2 * abs(other.x - label.x) < _SMALL_TYPE.width(other.text + label.text):
                label = label._replace(y=other.y + 13)
        placed.append(label)
    return placed
