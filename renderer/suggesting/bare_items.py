"""Guesses item layouts for fields that have no call number or barcode, but only a location or a volume."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from renderer.describing.fields.item_values import is_of_an_order, is_price
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.locations import has_location_words, is_clearly_location
from renderer.suggesting.meanings import Meanings
from renderer.suggesting.sampled_subfield import MAJORITY, codes_of, make_guess


def guess_bare_items(kinds: Sequence[Meanings], records: int) -> list[FieldGuess]:
    """Return a list of one item layout, for the best of these kinds of field, or an empty list.

    The field must be in half of the input's `records`, because so little else shows that it is an item.
    """
    best: list[FieldGuess] = []
    most_records = records / 2
    for meanings in kinds:
        fields_by_record = Counter(sample.context.record_number for sample in meanings.samples)
        guess = _guess_layout(meanings, has_sets=max(fields_by_record.values()) > 1)
        if guess and len(fields_by_record) >= most_records:
            best, most_records = [guess], len(fields_by_record) + 1
    return best


def guess_bare_beside(tag: str, numbered: set[int], kinds: Sequence[Meanings]) -> list[FieldGuess]:
    """Return a list of one layout for the fields of an item tag that have only a location, or an empty list.

    The fields must be in other records than the `numbered` ones, which have whole items.
    """
    for meanings in kinds:
        is_apart = numbered.isdisjoint(sample.context.record_number for sample in meanings.samples)
        if meanings.samples[0].tag == tag and is_apart and len(meanings.subfields) == 1:
            for location in filter(is_clearly_location, meanings.locations):
                code = location.code
                keys = {"tags": [tag], "shape": [f"${code}"], "place": [code], "fallback": True}
                guess = make_guess(tag, "copies", meanings.subfields, {code: "place"}, keys)
                return [guess._replace(name=f"{guess.name}-locations")]
    return []


def _guess_layout(meanings: Meanings, has_sets: bool) -> FieldGuess | None:
    """Return a layout that reads the location and volume of one kind of field, or None if it has neither.

    Volumes count only if some record has several of the fields (`has_sets`). One may be a series number.
    """
    tag = meanings.samples[0].tag
    for subfield in meanings.subfields:
        if subfield.share(lambda value: is_of_an_order(value) or is_price(value)) >= MAJORITY:
            return None
    locations = meanings.locations if any(map(has_location_words, meanings.locations)) else []
    volume = meanings.volume if has_sets or locations else []
    if tag.startswith("09") or not (locations or volume):
        return None
    keys: dict[str, Any] = {"tags": [tag], "shape": [f"${codes_of(locations or volume)}"]}
    if locations:
        keys |= {"library": [locations[0].code], "place": [level.code for level in locations]}
    if volume:
        keys["volume"] = codes_of(volume)
    keys["fallback"] = True
    meaning_by_code = dict.fromkeys(codes_of(locations), "place") | dict.fromkeys(codes_of(volume), "volume")
    return make_guess(tag, "copies", meanings.subfields, meaning_by_code, keys)
