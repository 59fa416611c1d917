"""Joins typed lines into fields. Each line starts a field, continues the field above, or belongs to none."""

import re
from typing import Literal, NamedTuple

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.typed.indicators import INDICATOR, are_allowed, is_known_tag
from renderer.reading.typed.notation import LEADER, TypedField, parse_field_start

_MARGIN = 55  # no manual or screen wraps a line that is shorter than this
_CODE = r"(?:[‡ǂ|_]|\$\$?)[a-z0-9]"
_STARTS_WITH_CODE = re.compile(" *" + _CODE)
_HAS_CODE = re.compile(r"[‡ǂ][a-z0-9]|[$|][a-z]")
# A field whose tag is mistyped, or in a notation that we do not know.
_MISTYPED = re.compile(
    rf"\S{{1,6}} +{INDICATOR}{{2}} *[$‡ǂ|]a|\S{{0,2}}[0-9]\S{{0,4}} {{0,4}}{INDICATOR}? *[$‡ǂ|]a"
    rf"|[0-9][0-9OlI]{{1,2}} [0-9]{{2}} [A-Z]"
    r"|\W{1,3}[0-9]{3}\W{1,3}[0-9#]{2} "
)
# Text from the web page or manual around a record, such as "Back to top".
_PAGE_TEXT = re.compile(
    r"(?i:(?:back|go|return) to (?:the )?(?:top|search|results?|list|record|normal)\b.{0,20}"
    r"|report a problem|permalink.*"
    r"|page [0-9]+(?: of [0-9]+)?|(?:prints|displays) as:|examples?:?|powered by .*|(?:next|previous)"
    r"(?: record| page)?"
    r"|(?:marc|staff|normal|isbd|librarian) (?:view|display)|(?:record|result) [0-9]+"
    r"(?: of [0-9]+)?:?|contact us)\W{0,2}"
    r"|(?:©|Copyright ©).*(?:[Ll]ibrar|[Rr]eserved|Inc\b).*"
    r"|\[[A-Z][a-z]+(?: [^\s‡ǂ$|]+){3,}"  # a manual's comment on its example
)
# A manual's remark on its example. It fills its line, or runs on to the next, and has no subfield codes.
_REMARK = re.compile(r"\[[A-Z][^\]‡ǂ|]*(?:\]\.?)?|\([A-Z][^\s)]*(?: [^\s)‡ǂ|]+){3,}(?:\)\.?)?")
# The heading of a field's page in a manual.
_PAGE_HEADING = re.compile(r" *[0-9]{3} (?:- )?[A-Z][^‡ǂ$|]{3,70} \(N?R\)(?: +\(cont\.\))? *")
_UNFINISHED_ENDING = re.compile(
    r"(?:[‡ǂ$|][a-z0-9]?|[,:;/=&(+]|(?<![0-9]{4})-|\b(?:a|an|and|at|by|de|for|from|in|of|on|the|to|with))$"
)
_FINAL_PUNCTUATION = re.compile(r"""[.?!)\]]["'”’]?$""")
# Tags whose text often starts in lower case: codes, "xii, 200 p.", addresses and local data.
_LOWER_CASE_TAGS = re.compile("[039]..|.9.|..9|85.")


class JoinedField(NamedTuple):
    """A field with the lines that it was wrapped over."""

    line: int  # the number of the field's first line
    field: TypedField
    parts: list[str]  # the field's text on each line

    def text(self) -> str:
        """Return the field's text as one line."""
        pieces = self.parts[:1]
        for part in self.parts[1:]:
            pieces += ["" if _is_broken_word(pieces[-1]) else " ", part]
        return "".join(pieces)


def _is_broken_word(line: str) -> bool:
    """Say whether a line ends inside a word, a number or a subfield code."""
    return bool(re.search(r"(?:\w-|[‡ǂ]|\S[$|])$", line[-2:]))


def could_start_record(field: TypedField) -> bool:
    """Is a line with no field above it a field, and not a title such as "100 best books"?"""
    return (
        field.is_certain
        or not field.tag.isdigit()
        or (is_known_tag(field.tag) and not _starts_mid_sentence(field))
    )


def _starts_mid_sentence(field: TypedField) -> bool:
    """Does the field's text begin in lower case, under a tag where that is unusual?"""
    return field.text[0].islower() and not _LOWER_CASE_TAGS.fullmatch(field.tag)


def joined_fields(
    lines: list[tuple[int, str]], delimiter: str, builder: RecordBuilder
) -> tuple[list[JoinedField], list[tuple[int, str]]]:
    """Group a record's numbered lines into fields. Return the fields, and the lines that belong to none."""
    found: list[JoinedField] = []
    strays = []
    margin = 0  # the indent of the latest field
    last = 0  # the number of the latest line that belongs to a field
    above = ""  # the text of the line above, unless that line belongs to no field
    for number, line in lines:
        builder.line = number
        if _PAGE_HEADING.fullmatch(line):
            strays.append((number, line))
            continue
        field, text = parse_field_start(line, delimiter), line.strip()
        indent = len(line) - len(line.lstrip())
        adjacent = bool(found) and number == last + 1
        if field and not field.is_certain:
            if adjacent or (above and _ends_unfinished(above)):
                is_field = _is_new_field(field, found[-1], indent > margin, builder)
            else:
                is_field = could_start_record(field)
            if not is_field:
                field = None
        if field:
            found.append(JoinedField(number, field, [field.text]))
            margin = indent
        elif found and _continues_field(text, found[-1], above, adjacent, indent > margin, builder):
            found[-1].parts.append(text)
        else:
            strays.append((number, line))
            above = ""
            continue
        last, above = number, text
    return found, strays


def _continues_field(
    text: str, joined: JoinedField, above: str, adjacent: bool, indented: bool, builder: RecordBuilder
) -> bool:
    """Does a line with no tag continue the field above, `joined`? Warn if that is only a guess.

    `text` is the line. `above` is the previous line, or "" if that was stray text. `adjacent` means that the
    line is directly below the field, and `indented` that it is indented further than the field.
    """
    if not _can_be_wrapped(joined):
        return False
    if not above:
        return bool(_STARTS_WITH_CODE.match(text))
    tag = joined.field.tag
    verdict = classify_line(text, above, tag[0] == "5", adjacent, indented)
    if verdict == "doubtful":
        advice = "indent it if that is right, and take it out if not"
        builder.warn("run-on", f"{quoted(text)} was read as the rest of the field above; {advice}", tag)
    return verdict != "stray"


def _ends_unfinished(line: str) -> bool:
    """Does a line end where a field cannot, such as after a comma, a subfield code or "and"?"""
    return bool(_UNFINISHED_ENDING.search(line[-8:]))


def classify_line(
    line: str, above: str, is_note: bool, adjacent: bool, indented: bool
) -> Literal["rest", "doubtful", "stray"]:
    """Decide whether a line that is not a field is the rest of the field above, or stray text.

    Return "rest", "stray", or "doubtful" for a line that is to be joined to the field with a warning. `above`
    is the field's latest line, and `is_note` means that the field is a 5XX. `adjacent` means that no blank
    line separates the two lines, and `indented` that `line` is indented further than the field.
    """
    if _STARTS_WITH_CODE.match(line):
        return "rest"
    has_open_bracket = above.rfind("(") > above.rfind(")") or above.rfind("[") > above.rfind("]")
    is_open = has_open_bracket or _ends_unfinished(above)
    if _MISTYPED.match(line) and not re.search("[‡ǂ$|][a-z0-9]?$", above[-2:]):
        return "stray"
    if not is_open and len(line) < 200 and _PAGE_TEXT.fullmatch(line):
        return "stray"
    is_sentence = line.endswith((".]", "].")) and len(line) > 10
    if not is_open and (is_sentence or not adjacent) and _REMARK.fullmatch(line):
        return "stray"
    if is_open or _HAS_CODE.search(line) or (adjacent and indented):
        return "rest"
    # The line above is full if this line's first word would not have fitted on it.
    is_full = len(above) + 1 + len(line.partition(" ")[0]) > _MARGIN
    is_closed = bool(_FINAL_PUNCTUATION.search(above[-2:]))
    begins_afresh = line[0].isupper() or line.startswith(("http", "www."))
    if not begins_afresh and (is_full or (len(above) > 40 and not is_closed) or (adjacent and not is_closed)):
        return "rest"
    if is_full and not is_closed and not (above[-1].isdigit() and len(line) > 30):
        return "rest"
    if is_full and is_note and adjacent:
        return "rest"
    return "doubtful" if adjacent or (is_full and len(line) < 40) else "stray"


def _can_be_wrapped(joined: JoinedField) -> bool:
    """Can the field run on to another line? The leader and control fields cannot."""
    return joined.field.tag != LEADER and not is_control(joined.field.tag)


def _is_new_field(field: TypedField, above: JoinedField, indented: bool, builder: RecordBuilder) -> bool:
    """Is a line such as "500 copies printed" a new field, and not the rest of the field above?

    `field` is the line parsed as a field, and `indented` means that it is indented further than `above`. Warn
    if the line is taken for wrapped text although it could well be a field.
    """
    if not _can_be_wrapped(above):
        return True
    if not field.tag.isdigit():
        return not _ends_unfinished(above.parts[-1])
    if indented or (above.field.level is not None) != (field.level is not None):
        return False
    if not is_known_tag(field.tag) and field.level is None:
        return False
    ending = above.parts[-1]
    if re.search(r"(?:[‡ǂ$|][a-z0-9]|[,:;/=&(])$", ending[-2:]):
        return False
    # If the tag cannot have these indicators, the digits are probably a year, or the rest of a number that
    # was broken at its hyphen. The line then continues the field above, except in UKMARC's notation.
    misfit = field.indicators != "  " and not are_allowed(field.tag, field.indicators)
    if misfit and (field.text[0].isdigit() or field.delimiter):
        return field.level is not None
    finished = ending.endswith((".", "?", "!", ")", "]", '"'))
    in_order = field.tag[0] >= above.field.tag[0] or field.tag[0] == "9"
    starts_afresh = finished and (field.tag[0] == "0" or not field.text[0].islower())
    is_new = not _starts_mid_sentence(field) and (in_order or starts_afresh)
    if not is_new and (finished or not field.text[0].islower()):
        text = f"{quoted(field.tag + ' ' + field.text)} was read as the rest of the field above"
        builder.warn(
            "wrapped", f"{text}; if it is a field, type its indicators (## for blanks)", above.field.tag
        )
    return is_new
