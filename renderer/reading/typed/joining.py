"""Joining typed lines into fields: each is a new field, the rest of the last, or something else."""

import re
from typing import Literal, NamedTuple

from renderer.reading.builder import RecordBuilder, is_control, quoted
from renderer.reading.typed.indicators import MARK, are_allowed, is_known
from renderer.reading.typed.notation import LEADER, TypedField, field_of

_MARGIN = 55  # columns: no manual or screen wraps its lines sooner
_CODE = r"(?:[‡ǂ|_]|\$\$?)[a-z0-9]"
_STARTS_WITH_CODE = re.compile(" *" + _CODE)
_HAS_CODE = re.compile(r"[‡ǂ][a-z0-9]|[$|][a-z]")
# A field whose tag is mistyped, or in a notation that we do not know.
_MISTYPED = re.compile(
    rf"\S{{1,6}} +{MARK}{{2}} *[$‡ǂ|]a|\S{{0,2}}[0-9]\S{{0,4}} {{0,4}}{MARK}? *[$‡ǂ|]a"
    rf"|[0-9][0-9OlI]{{1,2}} [0-9]{{2}} [A-Z]"
    r"|\W{1,3}[0-9]{3}\W{1,3}[0-9#]{2} "
)
_FURNITURE = re.compile(
    r"(?i:(?:back|go|return) to (?:the )?(?:top|search|results?|list|record|normal)\b.{0,20}"
    r"|report a problem|permalink.*"
    r"|page [0-9]+(?: of [0-9]+)?|(?:prints|displays) as:|examples?:?|powered by .*|(?:next|previous)"
    r"(?: record| page)?"
    r"|(?:marc|staff|normal|isbd|librarian) (?:view|display)|(?:record|result) [0-9]+"
    r"(?: of [0-9]+)?:?|contact us)\W{0,2}"
    r"|(?:©|Copyright ©).*(?:[Ll]ibrar|[Rr]eserved|Inc\b).*"
    r"|\[[A-Z][a-z]+(?: [^\s‡ǂ$|]+){3,}"  # a manual's comment on its example
)
# The heading of a field's page in a manual.
_PAGE_HEADING = re.compile(r" *[0-9]{3} (?:- )?[A-Z][^‡ǂ$|]{3,70} \(N?R\)(?: +\(cont\.\))? *")
_LEADS_ON = re.compile(
    r"(?:[‡ǂ$|][a-z0-9]?|[,:;/=&(+]|(?<![0-9]{4})-|\b(?:a|an|and|at|by|de|for|from|in|of|on|the|to|with))$"
)
_CLOSED = re.compile(r"""[.?!)\]]["'”’]?$""")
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


def could_start_record(field: TypedField) -> bool:
    """Say whether a line with nothing above it is a field, and not a title such as "100 best books"."""
    return field.certain or not field.tag.isdigit() or (is_known(field.tag) and not _reads_on(field))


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
        if _PAGE_HEADING.fullmatch(line):
            strays.append((number, line))
            continue
        field, text = field_of(line, delimiter), line.strip()
        indent = len(line) - len(line.lstrip())
        adjacent = bool(found) and number == last + 1
        if field and not field.certain:
            is_next = adjacent or (above and _leads_on(above))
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
        return _takes_more(joined) and bool(_STARTS_WITH_CODE.match(text))
    tag = joined.field.tag
    verdict = belonging(text, above, tag[0] == "5", adjacent, indented)
    if verdict == "doubtful":
        advice = "indent it if that is right, and take it out if not"
        builder.warn("run-on", f"{quoted(text)} was read as the rest of the field above; {advice}", tag)
    return verdict != "stray"


def _leads_on(line: str) -> bool:
    """Does a line end where no field can?"""
    return bool(_LEADS_ON.search(line[-8:]))


def belonging(
    line: str, above: str, is_note: bool, adjacent: bool, indented: bool
) -> Literal["rest", "doubtful", "stray"]:
    """Say whether a line that is not a field is the rest of one, or something else from the page.

    `above` is the field's latest line. With no blank line between the two, they are `adjacent`.
    """
    if _STARTS_WITH_CODE.match(line):
        return "rest"
    is_open = _leads_on(above) or any(above.rfind(a) > above.rfind(b) for a, b in ("()", "[]"))
    if _MISTYPED.match(line) and not re.search("[‡ǂ$|][a-z0-9]?$", above[-2:]):
        return "stray"
    if not is_open and len(line) < 200 and _FURNITURE.fullmatch(line):
        return "stray"
    if is_open or _HAS_CODE.search(line) or (adjacent and indented):
        return "rest"
    is_full = len(above) + 1 + len(line.partition(" ")[0]) > _MARGIN
    is_closed = bool(_CLOSED.search(above[-2:]))
    begins_afresh = line[0].isupper() or line.startswith(("http", "www."))
    if not begins_afresh and (is_full or (len(above) > 40 and not is_closed) or (adjacent and not is_closed)):
        return "rest"
    if is_full and not is_closed and not (above[-1].isdigit() and len(line) > 30):
        return "rest"
    if is_full and is_note and adjacent:
        return "rest"
    return "doubtful" if adjacent or (is_full and len(line) < 40) else "stray"


def _takes_more(joined: JoinedField) -> bool:
    return joined.field.tag != LEADER and not is_control(joined.field.tag)


def _is_new(field: TypedField, above: JoinedField, indented: bool, builder: RecordBuilder) -> bool:
    """Decide a line that could be either, and warn if the choice is a close one."""
    if not _takes_more(above):
        return True
    if not field.tag.isdigit():
        return not _leads_on(above.parts[-1])
    if indented or (above.field.level is not None) != (field.level is not None):
        return False
    if not is_known(field.tag) and field.level is None:
        return False
    ending = above.parts[-1]
    if re.search(r"(?:[‡ǂ$|][a-z0-9]|[,:;/=&(])$", ending[-2:]):
        return False
    # The rest of a number broken at its hyphen, or a year before the next subfield.
    misfit = field.indicators != "  " and not are_allowed(field.tag, field.indicators)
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
