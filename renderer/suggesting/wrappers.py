"""Holdings records that an export wraps in a local field, with each field's own tag in a subfield."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from renderer.profiles import Profile
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.places import places_among
from renderer.suggesting.subfield import MOST, Subfield, guess_of, indicator_terms, subfields_of
from renderer.suggesting.survey import Sample

_HOLDINGS_TAG = re.compile("85[2-6]|86[3-8]|87[6-8]")


def wrapped_holdings(samples: Sequence[Sample], profile: Profile) -> Iterator[FieldGuess]:
    """Yield layouts for the field that has each holdings record's number and place, and for the wrappers."""
    tag = samples[0].tag
    code = next(filter(_gives_tags, subfields_of(samples)), None)
    if not code or any(layout.wraps for layout in profile.copy_layouts.get(tag, ())):
        return
    wrappers = [sample for _, sample in code.pairs]
    keys: dict[str, Any] = {"tags": [tag], "shape": [f"${code.code}"], "wraps": code.code}
    keys["matches"] = {code.code: r"^\d{3}$"}
    if link := _link(wrappers, [sample for sample in samples if code.code not in sample.values]):
        own, theirs, heads = link
        head = _head(heads, theirs)._replace(name=f"local-{tag.lower()}-holdings")
        keys |= {"within": head.name, "link": {own: theirs}}
        yield head
    yield guess_of(tag, "copies", [code], {code.code: "wraps"}, keys)


def _gives_tags(subfield: Subfield) -> bool:
    """A Dewey number can be 866 too, but it is seldom the only kind."""
    tags = {value for value in subfield.counts if _HOLDINGS_TAG.fullmatch(value)}
    return len(tags) > 1 and subfield.share(tags.__contains__) >= 0.8


def _link(wrappers: Sequence[Sample], others: Sequence[Sample]) -> tuple[str, str, list[Sample]] | None:
    """Return the code that has a holdings record's number in the wrappers, its code in others, and those."""
    numbers = {
        (sample.context.serial, values[0]): (code, sample)
        for sample in others
        for code, values in sample.values.items()
        if len(values[0]) > 3
    }
    met = [
        (code, *found)
        for sample in wrappers
        for code, values in sample.values.items()
        if (found := numbers.get((sample.context.serial, values[0])))
    ]
    for link, count in Counter((own, theirs) for own, theirs, _ in met).most_common(1):
        if count >= MOST * len(wrappers):
            heads = {id(head): head for own, theirs, head in met if (own, theirs) == link}
            return *link, list(heads.values())
    return None


def _head(heads: Sequence[Sample], number: str) -> FieldGuess:
    subfields = subfields_of(heads)
    levels, _ = places_among([s for s in subfields if s.code != number and not s.is_private])
    place = [level.code for level in levels]
    terms = [indicator_terms(heads), *(f"${code}" for code in (number, *place[:1]))]
    keys = {"tags": [heads[0].tag], "shape": [" ".join(terms).lstrip()]}
    if place:
        keys |= {"library": place[:1], "place": place}
    return guess_of(heads[0].tag, "copies", subfields, dict.fromkeys(place, "place"), keys)
