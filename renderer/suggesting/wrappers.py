"""Recognises holdings records that an export has wrapped in a local field.

Each wrapper is one holdings field, with that field's real tag in a subfield, as in 999 $a866$bv.1-9. Another
field of the same tag, the head, may give the holdings record's number and location.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from renderer.profiles import Profile
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.locations import find_location_subfields
from renderer.suggesting.sampled_subfield import (
    MAJORITY,
    SampledSubfield,
    indicator_terms,
    make_guess,
    subfields_of,
)
from renderer.suggesting.survey import SampledField

_HOLDINGS_TAG = re.compile("85[2-6]|86[3-8]|87[6-8]")


def guess_wrapped_holdings(samples: Sequence[SampledField], profile: Profile) -> Iterator[FieldGuess]:
    """Yield the item layouts that read one tag's sampled fields, if they wrap holdings fields.

    A wrapper such as 999 $a866$bv.1-9 stands for an 866. If other fields of the tag (the heads) give the
    holdings record's number and location, their layout comes first. Nothing is yielded if the profile already
    unwraps the tag.
    """
    tag = samples[0].tag
    tag_subfield = next(filter(_holds_holdings_tags, subfields_of(samples)), None)
    if not tag_subfield or any(layout.wraps for layout in profile.copy_layouts.get(tag, ())):
        return
    wrappers = [sample for _, sample in tag_subfield.occurrences]
    keys: dict[str, Any] = {"tags": [tag], "shape": [f"${tag_subfield.code}"], "wraps": tag_subfield.code}
    keys["matches"] = {tag_subfield.code: r"^\d{3}$"}
    others = [sample for sample in samples if tag_subfield.code not in sample.values]
    if link := _find_link(wrappers, others):
        wrapper_code, head_code, heads = link
        head = _guess_head_layout(heads, head_code)._replace(name=f"local-{tag.lower()}-holdings")
        keys |= {"within": head.name, "link": {wrapper_code: head_code}}
        yield head
    yield make_guess(tag, "copies", [tag_subfield], {tag_subfield.code: "wraps"}, keys)


def _holds_holdings_tags(subfield: SampledSubfield) -> bool:
    """Does the subfield hold the tags of holdings fields, such as 852 and 866?

    Two different tags are required, since a lone 866 could be a Dewey number.
    """
    tags = {value for value in subfield.counts if _HOLDINGS_TAG.fullmatch(value)}
    return len(tags) > 1 and subfield.share(tags.__contains__) >= 0.8


def _find_link(
    wrappers: Sequence[SampledField], others: Sequence[SampledField]
) -> tuple[str, str, list[SampledField]] | None:
    """Find the subfield that ties wrapped holdings fields to their heads, by a shared holdings record number.

    `others` are the tag's fields that are not wrappers, among which the heads are sought. Return the
    subfield's code in the wrappers, its code in the heads, and the heads. Return None if too few wrappers
    have a head.
    """
    # Any value of four or more characters may be a holdings record's number.
    possible_heads = {
        (sample.context.record_number, values[0]): (code, sample)
        for sample in others
        for code, values in sample.values.items()
        if len(values[0]) > 3
    }
    heads_by_codes: dict[tuple[str, str], list[SampledField]] = {}
    for wrapper in wrappers:
        for wrapper_code, values in wrapper.values.items():
            match = possible_heads.get((wrapper.context.record_number, values[0]))
            if match:
                head_code, head = match
                heads_by_codes.setdefault((wrapper_code, head_code), []).append(head)
    if not heads_by_codes:
        return None
    (wrapper_code, head_code), heads = max(heads_by_codes.items(), key=lambda item: len(item[1]))
    if len(heads) < MAJORITY * len(wrappers):
        return None
    distinct_heads = {id(head): head for head in heads}
    return wrapper_code, head_code, list(distinct_heads.values())


def _guess_head_layout(heads: Sequence[SampledField], number_code: str) -> FieldGuess:
    """Guess the item layout of the head fields, which give a wrapped holdings record's number and location.

    `number_code` is the code of the subfield that has the holdings record's number.
    """
    subfields = subfields_of(heads)
    levels, _ = find_location_subfields([s for s in subfields if s.code != number_code and not s.is_private])
    location_codes = [level.code for level in levels]
    terms = [indicator_terms(heads), *(f"${code}" for code in (number_code, *location_codes[:1]))]
    keys = {"tags": [heads[0].tag], "shape": [" ".join(terms).lstrip()]}
    if location_codes:
        keys |= {"library": location_codes[:1], "place": location_codes}
    return make_guess(heads[0].tag, "copies", subfields, dict.fromkeys(location_codes, "place"), keys)
