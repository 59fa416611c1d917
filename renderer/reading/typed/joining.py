"""Joining typed lines into fields: one that starts with a number is a new field or the rest of the last."""

import re
from typing import NamedTuple

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.typed import indicators
from renderer.reading.typed.notation import LEADER, TypedField, field_of

_STARTS_WITH_DELIMITER = re.compile(r" *(?:[‡ǂ|_]|\$\$?)[a-z0-9]")
_TAG_CELL = re.compile(r" *([0-9]{3}|LDR)(?: \|)? *")
_INDICATOR_CELL = re.compile(rf" *{indicators.MARK}{{2}} *[$‡ǂ|][a-z0-9]")
# Where a small letter is a usual start: codes, "xii, 200 p.", addresses and local data.
_LOWER_CASE_TAGS = re.compile("[039]..|.9.|..9|85.")


class JoinedField(NamedTuple):
    """A field with the lines that it was wrapped over."""

    line: int
    field: TypedField
    parts: list[str]

    def text(self) -> str:
        """Return the field's text as one line."""
        pieces = self.parts[:1]
        for part in self.parts[1:]:
            pieces += ["" if _is_broken_word(pieces[-1]) else " ", part]
        return "".join(pieces)


def _is_broken_word(line: str) -> bool:
    """Say whether a line ends inside a word, a number or a subfield code."""
    return bool(re.search(r"(?:\w-|[‡ǂ]|\S[$|])$", line[-2:]))


def could_start_record(field: TypedField | None) -> bool:
    """Say whether a line with nothing above it is a field, and not a title such as "100 best books"."""
    if field is None or field.certain:
        return field is not None
    return indicators.is_known(field.tag) and not _reads_on(field)


def _reads_on(field: TypedField) -> bool:
    return field.text[0].islower() and not _LOWER_CASE_TAGS.fullmatch(field.tag)


def joined_fields(
    lines: list[tuple[int, str]], delimiter: str, builder: RecordBuilder
) -> tuple[list[JoinedField], list[tuple[int, str]]]:
    """Return the fields, and the lines that belong to none."""
    found: list[JoinedField] = []
    strays = []
    margin = last = 0
    for number, end, line in _table_rows(lines):
        field = field_of(line, delimiter)
        indent = len(line) - len(line.lstrip())
        adjacent = bool(found) and number == last + 1
        if field and not field.certain:
            builder.line = number
            if not (
                _is_new(field, found[-1], indent > margin, builder) if adjacent else could_start_record(field)
            ):
                field = None
        if field:
            found.append(JoinedField(number, field, [field.text]))
            margin = indent
        elif found and _takes_more(found[-1]) and (adjacent or _STARTS_WITH_DELIMITER.match(line)):
            if re.match(
                rf"\w{{2,4}} +{indicators.MARK}{{2}} *[$‡ǂ|]a|[0-9][0-9OlI]{{1,2}} [0-9]{{2}} [A-Z]", line
            ):
                strays.append((number, line))  # a field with a mistyped or a local tag
                continue
            found[-1].parts.append(line.strip())
        else:
            strays.append((number, line))
            continue
        last = end
    return found, strays


def _takes_more(joined: JoinedField) -> bool:
    return joined.field.tag != LEADER and not is_control(joined.field.tag)


def _table_rows(lines: list[tuple[int, str]]) -> list[tuple[int, int, str]]:
    """Return first line, last line and text, joining a tag to its field where a pasted table parted them."""
    rows: list[tuple[int, int, str]] = []
    for number, line in lines:
        if rows and _INDICATOR_CELL.match(line) and (cell := _TAG_CELL.fullmatch(rows[-1][2])):
            rows[-1] = (rows[-1][0], number, f"{cell[1]} {line.strip().removesuffix(' |')}")
        else:
            rows.append((number, number, line))
    return rows


def _is_new(field: TypedField, above: JoinedField, indented: bool, builder: RecordBuilder) -> bool:
    """Decide a line that could be either, and warn if the choice is a close one."""
    if not _takes_more(above):
        return True
    if indented or (above.field.level is not None) != (field.level is not None):
        return False
    if not indicators.is_known(field.tag) and field.level is None:
        return False
    ending = above.parts[-1]
    if re.search(r"(?:[‡ǂ$|][a-z0-9]|[,:;/=&(])$", ending[-2:]):
        return False
    # The rest of a number broken at its hyphen, or a year before the next subfield.
    misfit = field.indicators != "  " and not indicators.are_allowed(field.tag, field.indicators)
    if misfit and (field.text[0].isdigit() or field.delimiter):
        return field.level is not None
    finished = ending.endswith((".", "?", "!", ")", "]", '"'))
    in_order = field.tag[0] >= above.field.tag[0] or field.tag[0] == "9"
    starts_afresh = finished and (field.tag[0] == "0" or not field.text[0].islower())
    is_new = not _reads_on(field) and (in_order or starts_afresh)
    if not is_new and (finished or not field.text[0].islower()):
        text = f"{quoted(field.tag + ' ' + field.text)} was read as the rest of the field above"
        builder.warn(
            "wrapped", f"{text}; if it is a field, type its indicators (## for blanks)", above.field.tag
        )
    return is_new
