"""Reads $6, which ties a field to its 880, and recovers text that ended up in $6 by mistake."""

import re
from typing import NamedTuple

from pymarc import Field, Subfield

# The tag and the occurrence number, and then any script and direction, as in "880-01/(2/r".
_LINKAGE = re.compile(
    r"\W*(\d{3})(?: ?- ?(\d+(?= *(?:/|$))|\d\d?))?"
    r"(?: ?/(?:[($)][!-.0-~]?|\w{1,4}(?= *(?:/|$))|r(?![a-z]{2}))?)*",
    re.ASCII,
)
_DIRECTION_CONTROLS = dict.fromkeys([0x200E, 0x200F, *range(0x202A, 0x202F)])


class Linkage(NamedTuple):
    """The parts of a $6, such as "880" and "01" in "880-01". A part that is missing is ""."""

    tag: str
    occurrence: str  # 00 means that there is no partner
    rest: str  # any text after the linkage, which belongs in another subfield


def linkage_in(value: str) -> Linkage:
    """Parse the value of a $6. A value that is not a linkage at all is returned whole as `rest`."""
    value = value.translate(_DIRECTION_CONTROLS).strip()
    found = _LINKAGE.match(value)
    if not found or not value[: found.start(1)].isascii():
        return Linkage("", "", value)
    rest = value[found.end() :].strip()
    return Linkage(found[1], found[2] or "", rest if any(map(str.isalnum, rest)) else "")


def linkage_of(field: Field) -> Linkage:
    """Parse a field's first $6. Every part is "" if the field has no $6."""
    return linkage_in(next((value for code, value in field.subfields if code == "6"), ""))


def run_in_text(subfields: list[Subfield], value: str) -> Subfield | None:
    """Recover a subfield whose delimiter is missing, so that its text ended up in the $6 before it.

    $6880-01aTides gives $aTides. `value` is the $6, and `subfields` are all the subfields of its field.
    Return None if there is nothing to recover.

    A $6 with no occurrence number may be a library system's data, so it is treated as text only if the field
    has no other text.
    """
    _, occurrence, text = linkage_in(value)
    if not occurrence:
        has_other_text = any(code.isalpha() for code, _ in subfields)
        if has_other_text or not re.search(r"[^\W\d]", text):
            return None
        text = value
    if not text:
        return None
    # A small letter is a subfield code unless it begins a word, as the "d" of "de la Mer" or "d'Arc" does.
    has_code = len(text) > 1 and "a" <= text[0] <= "z" and not text[1].islower() and text[1] not in " '’-."
    return Subfield(text[0], text[1:]) if has_code else Subfield("a", text)


def with_run_in_text(subfields: list[Subfield]) -> list[Subfield]:
    """Return the subfields, with any text that was run into a $6 added after it as a subfield."""
    corrected = []
    for subfield in subfields:
        corrected.append(subfield)
        if subfield.code == "6" and (text := run_in_text(subfields, subfield.value)):
            corrected.append(text)
    return corrected
