"""Pairs each 880 with the field that it repeats in the original script, and works out language tags."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field

from renderer.describing.fields.linkage import linkage_of
from renderer.profiles.language_tags import language_tags

_NOT_LATIN = re.compile(
    "[\u0370-\u1dff\u1f00-\u1fff\u2e80-\ud7ff\uf900-\ufdff\ufe70-\ufefc\U00020000-\U0003ffff]"
)


class Pairs(NamedTuple):
    """How a record's 880s match its other fields. Fields are known by their positions in the record."""

    twins: dict[int, int]  # maps a field to its 880
    unpaired: dict[int, str]  # maps an 880 that has no partner to the tag in its $6


NO_PAIRS = Pairs({}, {})


def pair(fields: Sequence[Field]) -> Pairs:
    """Match each 880 with its partner by their $6: 245 $6880-01 goes with 880 $6245-01."""
    partners: dict[tuple[str, str], int] = {}
    for position, field in enumerate(fields):
        tag, occurrence = _tag_and_occurrence(field)
        if tag == "880" and occurrence:
            partners.setdefault((field.tag, occurrence), position)
    pairs = Pairs({}, {})
    for position, field in enumerate(fields):
        if field.tag == "880":
            linkage = _tag_and_occurrence(field)
            partner = partners.pop(linkage, None)
            if partner is not None:
                pairs.twins[partner] = position
            else:
                pairs.unpaired[position] = linkage[0]
    return pairs


def is_latin(text: str) -> bool:
    """Is the text free of letters from other scripts, such as Greek, Cyrillic, Arabic and Chinese?"""
    return text.isascii() or not _NOT_LATIN.search(text)


def language_tag(code: str, text: str, is_original: bool) -> str:
    """Return the HTML language tag for a text, given its MARC language code, or "" if that is uncertain.

    With the code "rus", Cyrillic text is "ru" and romanised text is "ru-Latn".

    `is_original` says that the text is an 880, and that the code is only the language of the whole record. An
    880 in Latin script may well be in another language, so it then gets no tag.
    """
    if not (language := language_tags().get(code.strip().lower())):
        return ""
    if not is_latin(text):
        return "" if language.is_latin else language.tag
    if is_original:
        return ""
    return language.tag if language.is_latin else f"{language.tag}-Latn"


def _tag_and_occurrence(field: Field) -> tuple[str, str]:
    """Return the tag and occurrence number in a field's $6. The number loses its zeros, so 00 gives ""."""
    tag, occurrence, _ = linkage_of(field)
    return tag, occurrence.lstrip("0")
