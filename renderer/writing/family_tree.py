"""Laying out the picture of a title history: its boxes, arrows and labels. Lengths are in CSS pixels."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from renderer.cards.measuring.breaking import break_lines
from renderer.cards.measuring.fonts import SANS, SANS_BOLD
from renderer.cards.measuring.rulers import POINT, TypeRuler
from renderer.describing.history.succession import History, Relationship, Title
from renderer.profiles import Wording

_WIDTH = 190  # of a title's box
_GAP = 18  # between boxes in a row
_PADDING = 8  # inside a box
_FONT = 13  # the size of a title
_SMALL = 12  # the size of all other text
_LEADING = 17  # from one line to the next
_BETWEEN_ROWS = 76
_STEM = 24  # an arrow runs straight for this far at each end, behind its label
_MOST_LINES = 7  # of one title
# When more titles than this have the same relationships, they are drawn in one frame, this many to a row.
_ACROSS = 4
_SMALL_TYPE = TypeRuler(SANS, _SMALL / POINT)

Point = tuple[float, float]


class Box(NamedTuple):
    """The rectangle that shows one title."""

    title: Title
    x: float
    y: float
    width: float
    height: float
    lines: list[tuple[str, float, bool]]  # text, baseline within the box, and True for a line of the title


class Arrow(NamedTuple):
    """An arrow between titles, as SVG paths for its line and its head.

    The head is not an SVG marker, because a marker needs an id and a page may have many pictures.
    """

    path: str
    head: str


class ArrowLabel(NamedTuple):
    """The words on an arrow, such as "Continued by", and the middle of their baseline."""

    text: str
    x: float
    y: float


class Tree(NamedTuple):
    """The whole picture, as display/tree.html draws it."""

    width: float
    height: float
    boxes: list[Box]
    frames: list[tuple[float, float, float, float]]  # x, y, width and height
    arrows: list[Arrow]
    labels: list[ArrowLabel]

    @property
    def present(self) -> Box:
        """The box of the title whose record is being shown."""
        return next(box for box in self.boxes if box.title.present)


class _TitleGroup(NamedTuple):
    """One title, or several with the same relationships. Box positions are relative to the group's corner."""

    boxes: list[Box]
    width: float
    height: float


def family_tree(history: History, wording: Wording) -> Tree:
    """Lay out a title history as a picture, with earlier titles above later ones.

    If fast-sugiyama is not installed, the tree has no boxes and no picture is drawn.
    """
    titles_by_group, relationships = _group_titles(history)
    groups = [_lay_out_group(titles, wording) for titles in titles_by_group]
    widths = {number: group.width for number, group in enumerate(groups)}
    pairs = sorted({(each.earlier, each.later) for each in relationships})
    try:
        centres, rows, routes = _lay_out_graph(pairs, widths)
    except ImportError:
        return Tree(0, 0, [], [], [], [])

    heights = [0.0] * (max(rows.values()) + 1)
    for number, group in enumerate(groups):
        heights[rows[number]] = max(heights[rows[number]], group.height)
    tops = [2 + sum(heights[:row]) + row * _BETWEEN_ROWS for row in range(len(heights))]

    boxes, frames = [], []
    for number, group in enumerate(groups):
        left, top = centres[number] - group.width / 2, tops[rows[number]]
        boxes += [box._replace(x=box.x + left, y=box.y + top) for box in group.boxes]
        if len(group.boxes) > 1:
            frames.append((left, top, group.width, group.height))
    boxes.sort(key=lambda box: box.title.number)

    arrows, labels = [], []
    for relationship in relationships:
        upper, lower = relationship.earlier, relationship.later
        points: list[Point] = []
        for node in routes[upper, lower]:
            x, row = centres[node], rows[node]
            points += [(x, tops[row]), (x, tops[row] + heights[row])]
        # The line runs from the foot of the upper group to the top of the lower one.
        points[0] = points[0][0], points[0][1] + groups[upper].height
        points.pop()
        arrows.append(Arrow(_svg_path(points), _arrowhead_path(points[-1])))
        labels.append(_place_label(relationship, relationships, points))

    right_edges = [x + widths.get(node, _WIDTH) / 2 for node, x in centres.items()]
    right_edges += [label.x + _SMALL_TYPE.width(label.text) / 2 for label in labels]
    width = round(max(right_edges) + 2)
    return Tree(width, tops[-1] + heights[-1] + 2, boxes, frames, arrows, _separate_labels(labels))


def _arrowhead_path(tip: Point) -> str:
    """Return the SVG path of a triangle that points down at `tip`."""
    x, y = tip
    return f"M{x:g} {y:g}l-4 -8h8z"


def _group_titles(history: History) -> tuple[list[list[Title]], list[Relationship]]:
    """Group the titles that will share a frame, and make every other title a group by itself.

    Return the titles of each group, and the relationships between the groups, which are numbered from 0.
    """
    arrows: dict[int, list[tuple[int, int, str]]] = {title.number: [] for title in history.titles}
    for earlier, later, words in history.relationships:
        arrows[earlier].append((0, later, words))
        arrows[later].append((earlier, 0, words))
    alike: dict[object, list[Title]] = {}
    for title in history.titles:
        alike.setdefault(frozenset(arrows[title.number]), []).append(title)
    groups = []
    for titles in alike.values():
        if len(titles) > _ACROSS:
            groups.append(titles)
        else:
            groups += [[title] for title in titles]
    groups.sort(key=lambda titles: titles[0].number)
    group_of = {title.number: number for number, titles in enumerate(groups) for title in titles}
    between_groups = {
        Relationship(group_of[earlier], group_of[later], words)
        for earlier, later, words in history.relationships
    }
    return groups, sorted(between_groups)


def _lay_out_group(titles: list[Title], wording: Wording) -> _TitleGroup:
    """Make a box for each title of a group, and arrange the boxes in rows."""
    margin = _PADDING if len(titles) > 1 else 0
    boxes, top = [], margin
    for start in range(0, len(titles), _ACROSS):
        row = {title: list(_box_lines(title, wording)) for title in titles[start : start + _ACROSS]}
        height = max(map(len, row.values())) * _LEADING + 2 * _PADDING
        for column, (title, texts) in enumerate(row.items()):
            first = (height - len(texts) * _LEADING) / 2 + _FONT
            lines = [(text, first + n * _LEADING, is_title) for n, (text, is_title) in enumerate(texts)]
            boxes.append(Box(title, margin + column * (_WIDTH + margin), top, _WIDTH, height, lines))
        top += height + margin
    return _TitleGroup(boxes, margin + min(len(titles), _ACROSS) * (_WIDTH + margin), top)


def _lay_out_graph(
    pairs: list[tuple[int, int]], widths: dict[int, float]
) -> tuple[dict[int, float], dict[int, int], dict[tuple[int, int], list[int]]]:
    """Arrange the groups in rows, given the (upper, lower) pair of each arrow and each group's width.

    Return each node's centre, each node's row, and the nodes that each arrow passes through. A node is a
    group, or a point that fast-sugiyama adds where a long arrow crosses a row.
    """
    from fast_sugiyama import from_edges

    [(positions, _, _, steps)] = from_edges(pairs, vertex_spacing=_WIDTH + _GAP)
    levels = sorted({y for _, (_, y) in positions}, reverse=True)
    rows = {int(node): levels.index(y) for node, (_, y) in positions}
    found = {int(node): x for node, (x, _) in positions}
    # The picture is mirrored if that puts more of the older titles on the left.
    lean = sum(found[b] - found[a] for a, b in combinations(widths, 2) if rows[a] == rows[b])
    centres = {}
    for node, x in found.items():
        beside = [other for other in widths if rows[other] == rows[node] and other != node]
        # The library takes all nodes to be one box wide, so move away from any wider group in the row.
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


def _box_lines(title: Title, wording: Wording) -> Iterator[tuple[str, bool]]:
    """Yield each line of text in a title's box, and whether it is part of the title itself."""
    yield from ((line, True) for line in _wrap_in_box(f"{title.number}. {title.title}", _FONT, title.present))
    issn = f"ISSN\xa0{title.issn}" if title.issn else ""
    dates_and_issn = ", ".join(filter(None, [title.dates, issn]))
    status = wording.phrase(title.status) if title.status else ""
    for text in filter(None, [title.qualifier, dates_and_issn, status, *title.notes]):
        yield from ((line, False) for line in _wrap_in_box(text, _SMALL, bold=False))


def _wrap_in_box(text: str, size: int, bold: bool) -> list[str]:
    """Break a text into lines that fit a box.

    If there are too many, the middle lines are cut, since a serial's long titles tend to differ at the end.
    """
    room = _WIDTH - 2 * _PADDING
    lines = break_lines(text, room, room, TypeRuler(SANS_BOLD if bold else SANS, size / POINT))
    return lines if len(lines) <= _MOST_LINES else [*lines[:2], "…", *lines[3 - _MOST_LINES :]]


def _svg_path(points: list[Point]) -> str:
    """Return an SVG path through the points, which curves wherever it must move sideways."""
    path = "M{:g} {:g}".format(*points[0])
    for (x, y), (to_x, to_y) in pairwise(points):
        if x != to_x:
            middle = (y + to_y) / 2
            path += f"V{y + _STEM * 0.7:g}C{x:g} {middle:g} {to_x:g} {middle:g} {to_x:g} {to_y - _STEM:g}"
        path += f"V{to_y:g}"
    return path


def _place_label(
    relationship: Relationship, relationships: Sequence[Relationship], points: list[Point]
) -> ArrowLabel:
    """Choose where a relationship's words go on its arrow, which runs through `points`.

    They go at the head, or else at the tail, provided that no arrow with different words meets that end.
    Failing both, they go on the first bend.
    """
    text = relationship.words.rstrip(" :\xa0")
    if _SMALL_TYPE.width(text) > _WIDTH:  # a $i may be long, and the list below the picture has it whole
        text = break_lines(text, _WIDTH - _SMALL, _WIDTH, _SMALL_TYPE)[0] + "…"
    (x, y), (to_x, to_y) = points[0], points[-1]
    others = [each for each in relationships if each.words != relationship.words]
    if all(each.later != relationship.later for each in others):
        return ArrowLabel(text, to_x, to_y - 13)
    if all(each.earlier != relationship.earlier for each in others):
        return ArrowLabel(text, x, y + 15)
    return ArrowLabel(text, (x + points[2][0]) / 2, (points[1][1] + points[2][1]) / 2)


def _separate_labels(labels: list[ArrowLabel]) -> list[ArrowLabel]:
    """Move a label down a line for each earlier one that it would touch."""
    placed: list[ArrowLabel] = []
    for label in dict.fromkeys(labels):
        for other in sorted(placed, key=lambda other: other.y):
            is_level = abs(other.y - label.y) < 13
            if is_level and 2 * abs(other.x - label.x) < _SMALL_TYPE.width(other.text + label.text):
                label = label._replace(y=other.y + 13)
        placed.append(label)
    return placed
