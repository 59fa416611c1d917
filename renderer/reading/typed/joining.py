"""Joining typed lines into fields: one that starts with a number is a new field or the rest of the last."""

import re
from typing import NamedTuple

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.typed import indicators
from renderer.reading.typed.notation import LEADER, TypedField, field_of
from renderer.reading.typed.wrapping import PAGE_HEADING, STARTS_WITH_CODE, belonging, leads_on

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
    return not field.tag.isdigit() or (indicators.is_known(field.tag) and not _reads_on(field))


def _reads_on(field: TypedField) -> bool:
    return field.text[0].islower() and not _LOWER_CASE_TAGS.fullmatch(field.tag)


def joined_fields(
    lines: list[tuple[int, str]], delimiter: str, builder: RecordBuilder
) -> tuple[list[JoinedField], list[tuple[int, str]]]:
    """Return the fields, and the lines that belong to none."""
    found: list[JoinedField] = []
    strays = []
    margin = last = 0
    above = ""  # the latest line, unless it was a stray
    for number, line in lines:
        builder.line = number
        if PAGE_HEADING.fullmatch(line):
            strays.append((number, line))
            continue
        field, text = field_of(line, delimiter), line.strip()
        indent = len(line) - len(line.lstrip())
        adjacent = bool(found) and number == last + 1
        if field and not field.certain:
            is_next = adjacent or (above and leads_on(above))
            if not (
                _is_new(field, found[-1], indent > margin, builder) if is_next else could_start_record(field)
            ):
                field = None
        if field:
            found.append(JoinedField(number, field, [field.text]))
            margin = indent
        elif found and _is_rest(text, found[-1], above, adjacent, indent > margin, builder):
            found[-1].parts.append(text)
        else:
            strays.append((number, line))
            above = ""
            continue
        last, above = number, text
    return found, strays


def _is_rest(
    text: str, joined: JoinedField, above: str, adjacent: bool, indented: bool, builder: RecordBuilder
) -> bool:
    if not (_takes_more(joined) and above):
        return _takes_more(joined) and bool(STARTS_WITH_CODE.match(text))
    tag = joined.field.tag
    verdict = belonging(text, above, tag[0] == "5", adjacent, indented)
    if verdict == "doubtful":
        advice = "indent it if that is right, and take it out if not"
        builder.warn("run-on", f"{quoted(text)} was read as the rest of the field above; {advice}", tag)
    return verdict != "stray"


def _takes_more(joined: JoinedField) -> bool:
    return joined.field.tag != LEADER and not is_control(joined.field.tag)


def _is_new(field: TypedField, above: JoinedField, indented: bool, builder: RecordBuilder) -> bool:
    """Decide a line that could be either, and warn if the choice is a close one."""
    if not _takes_more(above):
        return True
    if not field.tag.isdigit():
        return not leads_on(above.parts[-1])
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
