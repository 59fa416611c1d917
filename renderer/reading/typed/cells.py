"""Puts fields together again where pasting a table has put each cell on a line of its own."""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from renderer.reading.typed.indicators import is_known_tag
from renderer.reading.typed.lines import InputLine

_INDICATORS = rb"[0-9#_\\]{1,2}"
_TAG_CELL = re.compile(rb"[ \t]{0,40}([0-9]{3}|LDR|LEADER)(?:[ \t]{0,3}%s)??( \|)?[ \t:]{0,40}" % _INDICATORS)
_INDICATOR_CELL = re.compile(rb"[ \t]{0,40}(%s)[ \t]{0,40}" % _INDICATORS)
_FIRST_CODE = rb"[0-9#_\\ \t]{0,40}(?:\$?\$|[|\x87\x1f]|\xe2\x80\xa1|\xc7\x82)[a-z0-9]"
_FIELD_CELL = re.compile(_FIRST_CODE)
_CELLS_ON_SEPARATE_LINES = re.compile(
    rb"(?m)^[ \t]{0,40}[0-9]{3}[ \t]{0,9}\n(?:%s\n){0,2}\n?%s" % (_INDICATORS, _FIRST_CODE)
)
# A line such as "245:", and the start of the line below it, such as "10 :".
_COLON_CELL = rb"[ \t]{0,40}(?:[0-9]{3}|LDR):[ \t]{0,9}"
_AFTER_COLON_CELL = rb"[0-9#_ \t\xc2\xa0]{0,40}:"
_COLON_ROW = re.compile(rb"(?m)^(%s)\n{1,2}(?=%s)" % (_COLON_CELL, _AFTER_COLON_CELL))
_MOST_LINES = 50  # in one cell of a table whose cells end with a vertical bar


def has_one_cell_per_line(head: bytes) -> bool:
    """Does the input begin like a pasted table, with several tags that are each alone on a line?"""
    return bool(
        _CELLS_ON_SEPARATE_LINES.search(head)
        and len(re.findall(rb"(?m)^[ \t]{0,40}[0-9]{3}[ \t]{0,9}$", head)) > 1
    )


def joined_at_colons(lines: Iterable[InputLine], head: bytes) -> tuple[Iterable[InputLine], bytes]:
    """Join each line such as "245:" to the "10 : Title" below it.

    `head` is the input's first bytes, and nothing is joined unless it has such a pair of lines. Return the
    lines and `head`, both with the same change.
    """
    head, count = _COLON_ROW.subn(rb"\1 ", head)
    return (_join_colon_rows(lines) if count else lines), head


def _join_colon_rows(lines: Iterable[InputLine]) -> Iterator[InputLine]:
    """Yield the lines, with each "245:" joined to the "10 : Title" below it."""
    held = None
    for line in lines:
        if held and re.fullmatch(_COLON_CELL, held.data) and re.match(_AFTER_COLON_CELL, line.data):
            held = held._replace(data=b"%s %s" % (held.data, line.data))
            continue
        if held:
            yield held
        held = line
    if held:
        yield held


class _Lookahead:
    """Lines that can be looked at before they are taken."""

    def __init__(self, lines: Iterable[InputLine]) -> None:
        self._lines = iter(lines)
        self._ahead: deque[InputLine] = deque()

    def peek(self, count: int = 0) -> bytes:
        """Return the line that is `count` lines after the next one, or b"" past the end of the input."""
        while len(self._ahead) <= count and (line := next(self._lines, None)):
            self._ahead.append(line)
        return self._ahead[count].data if count < len(self._ahead) else b""

    def take(self) -> InputLine:
        """Remove and return the next line, which `peek` must have seen."""
        return self._ahead.popleft()


def joined_cells(lines: Iterable[InputLine], is_table: bool) -> Iterator[InputLine]:
    """Join each line that holds only a tag to the indicators and text on the lines below it.

    The lines "245", "1", "0" and "$aTides." become "245 10 $aTides.". Text that does not begin with a
    subfield code is joined only if the tag ends with a vertical bar, or if `is_table` says that the input has
    one cell on each line.
    """
    ahead = _Lookahead(lines)
    while data := ahead.peek():
        line = ahead.take()
        cell = _TAG_CELL.fullmatch(data)
        if not cell:
            yield line
            continue
        tag = cell[1].decode()
        is_control = tag < "010" or not tag.isdigit()
        is_complete = is_control and data.strip()[3:].strip().isdigit()  # the 7 of "001 7" is data
        if is_complete or not (is_control or is_known_tag(tag)):
            yield line
        elif cell[2]:
            yield line._replace(data=b"%s %s" % (cell[1], _take_cell_up_to_bar(ahead)))
        else:
            indicator_count = 0 if is_control else _count_indicator_cells(ahead)
            text = ahead.peek(indicator_count)
            if _FIELD_CELL.match(text) or (is_table and data.strip() == cell[1] and text):
                indicators = b"".join(ahead.take().data.strip() for _ in range(indicator_count))
                row = [data.rstrip(b" \t:"), indicators, ahead.take().data.strip()]
                line = line._replace(data=b" ".join(filter(None, row)))
            yield line


def _count_indicator_cells(ahead: _Lookahead) -> int:
    """Count the coming lines, at most two, that hold only indicators."""
    count = 0
    while count < 2 and _INDICATOR_CELL.fullmatch(ahead.peek(count)):
        count += 1
    return count


def _take_cell_up_to_bar(ahead: _Lookahead) -> bytes:
    """Take the lines of a cell that ends with a vertical bar, as on LC's pages, and join them."""
    parts: list[bytes] = []
    while len(parts) < _MOST_LINES and ahead.peek() and not _is_tag_with_bar(ahead.peek()):
        parts.append(ahead.take().data.strip())
        if parts[-1].endswith(b" |") or parts[-1] == b"|":
            break
    text = re.sub(rb"(?<=\w-)\n", b"", b"\n".join(parts))  # a line that ends in a hyphen needs no space
    return text.replace(b"\n", b" ").removesuffix(b" |")


def _is_tag_with_bar(data: bytes) -> bool:
    """Is the line a tag's cell that ends with a vertical bar, such as "245 |"?"""
    return bool((cell := _TAG_CELL.fullmatch(data)) and cell[2])
