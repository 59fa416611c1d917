"""Sets a list's lines on pages. All lengths are in mm.

We break the lines and the pages ourselves, by the widths of the fonts that the page embeds. Every browser
and every batch of a PDF then has the same pages, running heads and page numbers.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, islice
from typing import NamedTuple

from renderer.cards.measuring.breaking import break_lines, shorten_to_fit, with_ellipsis
from renderer.cards.measuring.fonts import SANS, SERIF, SERIF_BOLD, SERIF_ITALIC
from renderer.cards.measuring.rulers import TypeRuler
from renderer.cards.text import GLUE
from renderer.describing.direction import direction_of
from renderer.lists.forms import ListForm
from renderer.lists.lines import ListLine

# The typeface and the size in points of each face. The stylesheet takes its sizes from here.
FACES = {
    "roman": (SERIF, 9.5),
    "italic": (SERIF_ITALIC, 9.5),
    "bold": (SERIF_BOLD, 9.5),
    "sans": (SANS, 8.0),
}
_RULERS = {name: TypeRuler(*face) for name, face in FACES.items()}
_LEADING = 4.1  # the height of a line of type
_SIDE_MARGIN, _TOP_MARGIN, _BOTTOM_MARGIN = 18.0, 24.0, 21.0  # the running head and foot are in the margins
_MASTHEAD = 17.0  # the extra room on the first page for the list's title
_GUTTER = 8.0  # between the two columns of a catalogue in book form
_GAP = 2.5  # between the cells of a row
_INDENT = 3.5  # of an entry under its heading, and again of the entry's later lines
_TICK_BOX = 6.0
_TABLE_PADDING, _ENTRY_PADDING = 0.8, 0.25  # above and below the text of a row
_ABOVE_HEADING = 2.2
_SPACE_BEFORE_PUNCTUATION = re.compile(" (?=[—:;/] )")
_MOST_LINES = 8  # in a cell; longer text is shortened, so that a row always fits on a page


class SetCell(NamedTuple):
    """Some text that has been broken into lines, and its position in its row."""

    lines: list[str]
    face: str
    left: float
    top: float
    width: float
    style: str = ""  # "hanging" to indent the later lines, or "right" to align them on the right

    @property
    def direction(self) -> str:
        """The direction, "rtl" or "ltr", if the text has any right-to-left script, and otherwise ""."""
        return direction_of(" ".join(self.lines))

    @property
    def bottom(self) -> float:
        """How far down its row the text ends."""
        return self.top + len(self.lines) * _LEADING


class SetRow(NamedTuple):
    """A row of cells, which is never split between pages."""

    kind: str  # "labels" for a table's column labels, "section" for a heading, or "line"
    cells: list[SetCell]
    height: float
    line: ListLine | None = None  # the line that a row of the kind "line" shows


class SetPage(NamedTuple):
    """One page of a list."""

    number: int
    guide: str  # the first and last headings or numbers on the page, for its running head
    columns: list[list[SetRow]]


class PageFrame(NamedTuple):
    """The measurements that every page of a list shares."""

    width: float
    height: float
    column_count: int
    side_margin: float = _SIDE_MARGIN
    top_margin: float = _TOP_MARGIN
    masthead: float = _MASTHEAD
    gutter: float = _GUTTER
    leading: float = _LEADING
    indent: float = _INDENT

    @property
    def text_width(self) -> float:
        """The width between the margins."""
        return self.width - 2 * self.side_margin

    @property
    def column_width(self) -> float:
        """The width of one column of entries, or of the whole table."""
        return (self.text_width - (self.column_count - 1) * self.gutter) / self.column_count


def in_sections(
    lines: Iterable[ListLine], form: ListForm, say: Callable[[str], str]
) -> Iterator[tuple[str, Iterator[ListLine]]]:
    """Group filed lines by section, and yield each section's heading with its lines.

    Of several spellings that file alike, the first is the heading. Lines with no section come last, under a
    heading such as "No location". They need no heading if they are the whole list.
    """
    for position, (_, grouped) in enumerate(groupby(lines, lambda line: line.section_key)):
        first = next(grouped)
        heading = first.section
        if position and not heading:
            heading = say(form.no_section)
        yield heading, chain([first], grouped)


class Pager:
    """Sets the lines of one kind of list on one size of paper. `say` translates the list's own words."""

    def __init__(self, form: ListForm, paper: tuple[float, float], say: Callable[[str], str]) -> None:
        self._form = form
        self._say = say
        self.frame = PageFrame(*paper, column_count=2 if form.is_book_form else 1)

    def pages(self, lines: Iterable[ListLine]) -> Iterator[SetPage]:
        """Yield the pages of some filed lines. An empty list has one page."""
        for number, columns in enumerate(_in_groups(self._columns(lines), self.frame.column_count), 1):
            yield SetPage(number, self._guide(columns), columns)

    def _columns(self, lines: Iterable[ListLine]) -> Iterator[list[SetRow]]:
        """Fill one column after another with rows.

        A heading stays with its first line, and is repeated where its section runs into another column.
        """
        labels = self._label_rows()
        column: list[SetRow] = []
        count = 0  # of the columns that are finished
        room = self._depth(count)
        for heading, section in in_sections(lines, self._form, self._say):
            for position, line in enumerate(section):
                row = self._entry_row(line) if self._form.is_book_form else self._table_row(line)
                rows = [row] if position else [*self._heading_rows(heading), row]
                if column and _height_of(rows) > room:
                    yield column
                    count += 1
                    column, room = [], self._depth(count)
                    if position and heading:
                        continued = self._say("{heading} (continued)").replace("{heading}", heading)
                        rows = [*self._heading_rows(continued), row]
                if not column:
                    rows = [*labels, *rows]
                column += rows
                room -= _height_of(rows)
        yield column

    def _depth(self, column_number: int) -> float:
        """Return the height of a column, counted from 0. The first page has less, because of the title."""
        depth = self.frame.height - _TOP_MARGIN - _BOTTOM_MARGIN
        return depth - _MASTHEAD if column_number < self.frame.column_count else depth

    def _label_rows(self) -> list[SetRow]:
        """Return the row of labels that begins a table on each page. A catalogue in book form has none."""
        if self._form.is_book_form:
            return []
        labels = [(self._say(column.label), "sans") for column in self._form.columns]
        return [_row("labels", self._table_cells(labels), _TABLE_PADDING)]

    def _heading_rows(self, heading: str) -> list[SetRow]:
        """Return the row for a section's heading, or no row if the heading is empty."""
        if not heading:
            return []
        cell = _cell(heading, "bold", 0, _ABOVE_HEADING, self.frame.column_width, "hanging")
        return [_row("section", [cell], _ENTRY_PADDING if self._form.is_book_form else _TABLE_PADDING)]

    def _table_row(self, line: ListLine) -> SetRow:
        """Set a line as a row of a table."""
        texts = [(getattr(line, column.value), column.face) for column in self._form.columns]
        return _row("line", self._table_cells(texts), _TABLE_PADDING, line)

    def _table_cells(self, texts: list[tuple[str, str]]) -> list[SetCell]:
        """Set a text, given with its face, in each of the table's columns."""
        left = _TICK_BOX if self._form.has_tick_boxes else 0.0
        table_width = self.frame.column_width - left + _GAP  # no gap follows the last column
        cells = []
        for column, (text, face) in zip(self._form.columns, texts, strict=True):
            width = column.share * table_width
            if text:
                cells.append(_cell(text, face, left, _TABLE_PADDING, width - _GAP))
            left += width
        return cells

    def _entry_row(self, line: ListLine) -> SetRow:
        """Set a line as a short entry, with its call number on its last line if there is room."""
        text, call_number = (getattr(line, column.value) for column in self._form.columns)
        width = self.frame.column_width - _INDENT
        entry = _cell(text, "roman", _INDENT, _ENTRY_PADDING, width, "hanging")
        if not call_number:
            return _row("line", [entry], _ENTRY_PADDING, line)
        needed = _INDENT + _RULERS["roman"].width(entry.lines[-1]) + _GAP + _RULERS["sans"].width(call_number)
        # A right-to-left entry ends at the right, where the call number would stand.
        shares_line = needed <= width and entry.direction != "rtl"
        top = entry.bottom - _LEADING if shares_line else entry.bottom
        number = _cell(call_number, "sans", 2 * _INDENT, top, width - _INDENT, "right")
        return _row("line", [entry, number], _ENTRY_PADDING, line)

    def _guide(self, columns: list[list[SetRow]]) -> str:
        """Return a page's first and last guide words, as in "Quill, Ann – Reed, Tom"."""
        values = [getattr(row.line, self._form.guide) for rows in columns for row in rows if row.line]
        words = [value.partition(" — ")[0] for value in values if value]  # without a subject's subdivisions
        room = self.frame.text_width / 4
        ends = dict.fromkeys(shorten_to_fit(text, room, _RULERS["sans"]) for text in words[:1] + words[-1:])
        return " – ".join(ends)


def running_title(library_name: str, title: str, frame: PageFrame) -> str:
    """Return the left half of the running head, with the library's name shortened if it is too long."""
    if not library_name:
        return title
    room = frame.text_width * 0.46 - _RULERS["sans"].width(f" · {title}")
    return f"{shorten_to_fit(library_name, room, _RULERS['sans'])} · {title}"


def _cell(text: str, face: str, left: float, top: float, width: float, style: str = "") -> SetCell:
    """Break a text into lines of this width, none of which begins with punctuation."""
    ruler = _RULERS[face]
    later_width = width - _INDENT if style == "hanging" else width
    lines = break_lines(_SPACE_BEFORE_PUNCTUATION.sub(GLUE, text), width, later_width, ruler)
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], with_ellipsis(lines[_MOST_LINES - 1], later_width, ruler)]
    return SetCell(lines, face, left, top, width, style)


def _row(kind: str, cells: list[SetCell], padding: float, line: ListLine | None = None) -> SetRow:
    """Make a row that is as tall as its cells, with `padding` below them."""
    return SetRow(kind, cells, max((cell.bottom for cell in cells), default=_LEADING) + padding, line)


def _height_of(rows: list[SetRow]) -> float:
    return sum(row.height for row in rows)


def _in_groups(columns: Iterator[list[SetRow]], size: int) -> Iterator[list[list[SetRow]]]:
    """Yield the columns of each page, `size` at a time."""
    while group := list(islice(columns, size)):
        yield group
