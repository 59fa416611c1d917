"""Pairing each 880 with the field that it gives in the original script."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field


class Pairs(NamedTuple):
    twins: dict[int, int]  # the position of a field's 880, by its own position
    unpaired: dict[int, str]  # the tag that an 880 without a partner stands for, by its position


def pair(fields: Sequence[Field]) -> Pairs:
    partners: dict[tuple[str, str], int] = {}
    for position, field in enumerate(fields):
        tag, occurrence = _linkage(field)
        if tag == "880" and occurrence:
            partners.setdefault((field.tag, occurrence), position)
    pairs = Pairs({}, {})
    for position, field in enumerate(fields):
        if field.tag == "880":
            linkage = _linkage(field)
            partner = partners.pop(linkage, None)
            if partner is not None:
                pairs.twins[partner] = position
            else:
                pairs.unpaired[position] = linkage[0]
    return pairs


def _linkage(field: Field) -> tuple[str, str]:
    """$6 is TAG-NN/script/r. Occurrence 00 means that there is no partner."""
    value = next((value for code, value in field.subfields if code == "6"), "")
    tag, _, rest = value.strip(" \u200e\u200f").partition("-")
    return tag[:3], rest.partition("/")[0].strip(" \u200e\u200f").lstrip("0")
