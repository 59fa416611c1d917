"""Where one typed record ends and the next begins."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from renderer.reading.typed.joining import could_start_record
from renderer.reading.typed.lines import Line, roughly
from renderer.reading.typed.notation import LEADER, TypedField, field_of

_ONCE = frozenset({LEADER, "001", "008", "100", "110", "111", "130", "245"})
_LEADER_OR_001 = re.compile(rb"[\s\xc2\xa0]{0,40}(?:(?i:LDR|LEADER|LBL)|00[01]\s|[0-9*#]{5}[a-z]{2})")
# One title of a union, split or merger, whose others may be typed after a blank line.
_MEMBER = re.compile(rb"\s{0,40}(780[ .]{0,2}[01] ?4|785[ .]{0,2}[01] ?[67])")
_MOST_HELD = 200  # lines between the start of a record and its 245


def is_double_spaced(lines: list[Line]) -> bool:
    """Is there a blank line after every field of a record, as in text from some web pages?"""
    fields = [field_of(roughly(line.data)) for line in lines[:200]]
    tags = {field.tag for field in fields if field}
    if any(
        one and two and not line.after_blank
        for (one, two), line in zip(pairwise(fields), lines[1:], strict=False)
    ):
        return False
    is_ukmarc = any(field and field.level is not None for field in fields)
    return is_ukmarc or (len(tags) > 1 and not tags.isdisjoint(("100", "110", "111", "130", "245", "580")))


class Boundaries:
    """A record starts after a blank line, at a second leader or 001, and where the tags begin again."""

    def __init__(self, delimiter: str, double_spaced: bool) -> None:
        self._delimiter = delimiter
        self._double_spaced = double_spaced
        self._seen: set[str] = set()
        self._last = ""  # the latest tag
        self._member = b""
        self._is_parted = self._is_numbered = self._was_numbered = False

    def marked(self, lines: Iterable[Line]) -> Iterator[Line]:
        held: list[Line] = []  # since the tags went back; they begin a record if a second 245 comes
        for line in lines:
            tag, goes_back, starts = self._read(line)
            if held and (starts or tag >= "245" or len(held) > _MOST_HELD):
                yield held[0]._replace(starts_record=tag == "245" and not starts)
                yield from held[1:]
                if tag == "245" and not starts:
                    self._seen = {"245", *(_tag_of(each.data) for each in held)} & _ONCE
                held = []
            elif goes_back and tag == "245":
                starts, self._seen = True, {"245"}
            line = line._replace(starts_record=starts)
            if not starts and (held or (goes_back and tag < "245")):
                held.append(line)
            else:
                yield line
        yield from held

    def _read(self, line: Line) -> tuple[str, bool, bool]:
        """Return a line's tag if it has one, whether the tags go back there, and whether a record starts."""
        self._is_parted |= line.after_blank
        self._is_numbered |= line.starts_record
        tag = _tag_of(line.data)
        goes_back = "" < tag <= "245" and tag < self._last and "245" in self._seen
        starts = False
        # Reading every line closely would take half as long again.
        if (
            not self._last
            or self._is_parted
            or self._is_numbered
            or goes_back
            or _LEADER_OR_001.match(line.data)
        ):
            field = field_of(roughly(line.data), self._delimiter)
            if not (field and could_start_record(field)):
                return "", False, False
            tag, goes_back = field.tag, goes_back and field.certain and not field.level
            if starts := not self._last or self._is_another_record(field, line):
                self._seen = set()
        if tag:
            self._last = "000" if tag == LEADER else tag if tag.isdigit() else self._last or "000"
            self._seen |= {tag} & _ONCE
            self._member = found[1] if (found := _MEMBER.match(line.data)) else b""
            self._was_numbered, self._is_numbered, self._is_parted = self._is_numbered, False, False
        return tag, goes_back, starts

    def _is_another_record(self, field: TypedField, line: Line) -> bool:
        tag = field.tag
        if self._is_numbered and (self._is_parted or not self._was_numbered or tag < self._last):
            return True  # unless it is the fields that are numbered
        if field.level:
            return False
        if tag in self._seen and (self._is_parted or tag in (LEADER, "001")):
            return True
        if tag == LEADER:
            return self._is_parted or self._last >= "010"
        if not self._is_parted or (self._member and line.data.lstrip().startswith(self._member)):
            return False
        # A blank line does not part a record that is plainly still going on.
        if self._double_spaced or LEADER in self._seen:
            is_late_heading = self._last == "245" and tag[0] == "1" and field.level is not None
            return tag[0] < self._last[0] and tag < "300" and not is_late_heading
        return True


def _tag_of(data: bytes) -> str:
    tag = data.lstrip()[:3]
    return tag.decode() if tag.isdigit() else ""
