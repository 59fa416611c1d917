"""Rejoins the parts into which Aleph splits a field of over 2,000 bytes."""

from itertools import zip_longest

from pymarc import Field, Subfield

# Each later part opens with $9^ if the cut fell between subfields, or $9^^ if it fell inside one.
_BETWEEN, _INSIDE = Subfield("9", "^"), Subfield("9", "^^")


def is_later_part(field: Field) -> bool:
    """Say whether a field continues the field before it, as Aleph's `505 0# $9^^$a...` does."""
    return len(field.subfields) > 1 and field.subfields[0] in (_BETWEEN, _INSIDE)


def rejoin_split_fields(fields: list[Field], lines: list[int | None]) -> tuple[list[Field], list[int | None]]:
    """Join each continuation to the field before it. Return the fields, and the line on which each began."""
    whole: list[Field] = []
    starts = []
    for field, line in zip_longest(fields, lines):
        if not (is_later_part(field) and whole and whole[-1].tag == field.tag and whole[-1].subfields):
            whole.append(field)
            starts.append(line)
            continue
        subfields, (marker, *rest) = whole[-1].subfields, field.subfields
        code, value = subfields.pop()
        value = value.removesuffix("^")  # Aleph writes a caret for the space at the cut
        if marker == _INSIDE and rest[0].code == code:
            value = f"{value.rstrip()} {rest.pop(0).value}"
        subfields += [Subfield(code, value), *rest]
    return whole, starts if lines else []
