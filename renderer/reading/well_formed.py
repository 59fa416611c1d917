"""Makes the fields of an ISO 2709 record quickly, when the record needs no correction and no warning."""

import re
from collections.abc import Callable, Container, Iterable

from pymarc import Field, Indicators, Subfield

_NOT_CONTROLS = bytes([*range(0x20, 0x7F), *range(0x80, 0x100)])
_WIDE_CONTROLS = re.compile(rb"\xc2[\x80-\x9f]|\xe2\x80[\xad\xae]")
_INDICATORS = {one + two: Indicators(one, two) for one in " 0123456789" for two in " 0123456789"}


def has_controls(utf8: bytes, allowed: bytes) -> bool:
    """Say whether some UTF-8 has a control character or a direction override, other than the `allowed`
    bytes.
    """
    if utf8.translate(None, _NOT_CONTROLS + allowed):
        return True
    return not utf8.isascii() and bool(_WIDE_CONTROLS.search(utf8))


def well_formed_fields(
    entries: Iterable[tuple[str, str, str]],
    subfields_of: Callable[[str], list[tuple[str, str]]],
    wanted: Container[str] | None,
) -> list[Field] | None:
    """Make pymarc fields from (tag, indicators, field text) entries, without pymarc's validation.

    `subfields_of` splits a field's text into (code, value) pairs. If `wanted` is not None, only those tags
    get their subfields, which saves an eighth of the time of indexing. Return None if a tag or indicator is
    unusual, so that the caller can use the slower parser that gives warnings.
    """
    # Field() and Subfield() are bypassed. Their validation is not needed, and makes `check` 10% slower.
    fields = []
    new_field, new_tuple = Field.__new__, tuple.__new__
    for tag, pair, body in entries:
        field = new_field(Field)
        field.tag = tag
        if tag < "010":
            if "\x1f" in body or not tag.isdigit():
                return None
            field.control_field, field.data, field._indicators, field.subfields = True, body, None, []
        elif indicators := _INDICATORS.get(pair):
            field.control_field, field.data, field._indicators = False, None, indicators
            pairs = subfields_of(body) if wanted is None or tag in wanted else ()
            field.subfields = [new_tuple(Subfield, each) for each in pairs]
        else:
            return None
        fields.append(field)
    return fields
