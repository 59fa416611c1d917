"""Finds where one typed record ends and the next begins."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from renderer.reading.typed.joining import could_start_record
from renderer.reading.typed.lines import InputLine, roughly
from renderer.reading.typed.notation import LEADER, TypedField, parse_field_start

_NON_REPEATABLE = frozenset({LEADER, "001", "008", "100", "110", "111", "130", "245"})
_LEADER_OR_001 = re.compile(rb"[\s\xc2\xa0]{0,40}(?:(?i:LDR|LEADER|LBL)|00[01]\s|[0-9*#]{5}[a-z]{2})")
# A 780 or 785 for one title of a union, split or merger. A blank line between two does not end the record.
_UNION_MEMBER = re.compile(rb"\s{0,40}(780[ .]{0,2}[01] ?4|785[ .]{0,2}[01] ?[67])")
_MOST_HELD = 200  # the most lines that may come between the start of a record and its 245


def is_double_spaced(lines: list[InputLine]) -> bool:
    """Is there a blank line after every field of a record, as in text from some web pages?

    The lines must also look like a whole record: UKMARC, or several tags that include a main entry, a 245 or
    a 580. Otherwise they may be separate examples of one field each.
    """
    fields = [parse_field_start(roughly(line.data)) for line in lines[:200]]
    tags = {field.tag for field in fields if field}
    for (field_above, field), line in zip(pairwise(fields), lines[1:], strict=False):
        if field_above and field and not line.after_blank:
            return False
    is_ukmarc = any(field and field.level is not None for field in fields)
    return is_ukmarc or (len(tags) > 1 and not tags.isdisjoint(("100", "110", "111", "130", "245", "580")))


class RecordBoundaries:
    """Follows the tags down a typed file, to find the first line of each record.

    A record starts after a blank line, at a second leader or 001, and where the tags go back to low numbers.
    """

    def __init__(self, delimiter: str, double_spaced: bool) -> None:
        self._delimiter = delimiter
        self._double_spaced = double_spaced
        self._seen_tags: set[str] = set()  # the non-repeatable tags of the current record
        self._last_tag = ""
        self._union_member = b""  # the last field's tag and indicators, if it matched _UNION_MEMBER
        self._is_after_blank = False  # there has been a blank line since the last field
        self._is_numbered = False  # a label such as "2." or "Example 2:" has come since the last field
        self._was_numbered = False  # the last field had such a label

    def with_record_starts(self, lines: Iterable[InputLine]) -> Iterator[InputLine]:
        """Yield the lines, with `starts_record` set on the first line of each record.

        A 100 below a 650 may start a record, or may only be out of order. The lines from the 100 on are held
        back, and start a record only if another 245 follows.
        """
        held: list[InputLine] = []
        for line in lines:
            tag, goes_back, starts = self._examine(line)
            if held and (starts or tag >= "245" or len(held) > _MOST_HELD):
                is_second_245 = tag == "245" and not starts
                yield held[0]._replace(starts_record=is_second_245)
                yield from held[1:]
                if is_second_245:
                    self._seen_tags = {
                        "245",
                        *(_numeric_tag_of(each.data) for each in held),
                    } & _NON_REPEATABLE
                held = []
            elif goes_back and tag == "245":
                starts, self._seen_tags = True, {"245"}
            line = line._replace(starts_record=starts)
            if not starts and (held or (goes_back and tag < "245")):
                held.append(line)
            else:
                yield line
        yield from held

    def _examine(self, line: InputLine) -> tuple[str, bool, bool]:
        """Update what is known of the current record from one line, and return (tag, goes_back, starts).

        `tag` is "" if the line does not begin a field. `goes_back` is true if the record already has a 245,
        and this tag is 245 or less and is lower than the previous tag. `starts` is true if the line is known
        to start a record.
        """
        self._is_after_blank |= line.after_blank
        self._is_numbered |= line.starts_record
        tag = _numeric_tag_of(line.data)
        goes_back = "" < tag <= "245" and tag < self._last_tag and "245" in self._seen_tags
        starts = False
        # Only a line where a record could start is parsed. Parsing every line would take 50% longer.
        if (
            not self._last_tag
            or self._is_after_blank
            or self._is_numbered
            or goes_back
            or _LEADER_OR_001.match(line.data)
        ):
            field = parse_field_start(roughly(line.data), self._delimiter)
            if not (field and could_start_record(field)):
                return "", False, False
            tag = field.tag
            goes_back = goes_back and field.is_certain and not field.level
            starts = not self._last_tag or self._is_another_record(field, line)
            if starts:
                self._seen_tags = set()
        if tag:
            if tag.isdigit():
                self._last_tag = tag
            elif tag == LEADER or not self._last_tag:
                self._last_tag = "000"
            self._seen_tags |= {tag} & _NON_REPEATABLE
            member = _UNION_MEMBER.match(line.data)
            self._union_member = member[1] if member else b""
            self._was_numbered = self._is_numbered
            self._is_numbered = self._is_after_blank = False
        return tag, goes_back, starts

    def _is_another_record(self, field: TypedField, line: InputLine) -> bool:
        """Does this field start a new record, given the fields, blank lines and labels above it?"""
        tag = field.tag
        # A label such as "2." starts a record, unless each field of one record has its own number.
        if self._is_numbered and (self._is_after_blank or not self._was_numbered or tag < self._last_tag):
            return True
        if field.level:
            return False
        if tag in self._seen_tags and (self._is_after_blank or tag in (LEADER, "001")):
            return True
        if tag == LEADER:
            return self._is_after_blank or self._last_tag >= "010"
        if not self._is_after_blank or (
            self._union_member and line.data.lstrip().startswith(self._union_member)
        ):
            return False
        # In double-spaced text, or after a leader, a blank line starts a record only if the tags go back.
        if self._double_spaced or LEADER in self._seen_tags:
            is_late_heading = self._last_tag == "245" and tag[0] == "1" and field.level is not None
            return tag[0] < self._last_tag[0] and tag < "300" and not is_late_heading
        return True


def _numeric_tag_of(data: bytes) -> str:
    """Return a line's first three characters after any indent, or "" if they are not all digits."""
    tag = data.lstrip()[:3]
    return tag.decode() if tag.isdigit() else ""
