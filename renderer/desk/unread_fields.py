"""Fields that seem to hold copies or call numbers but are not read, and what `suggest` makes of them."""

from collections.abc import Sequence
from typing import Any

from pymarc import Record

from renderer.api.renderer import Renderer
from renderer.desk.choices import SUBFIELD_MEANINGS
from renderer.suggesting.guesses import FieldGuess, SubfieldGuess

_SAMPLED = 300  # records
_MOST_VALUES = 3


def unread_fields(maker: Renderer, records: Sequence[Record]) -> list[dict[str, Any]]:
    """Each is one of the choices' `fields`, with a few `values` of each subfield."""
    sample = records[:: len(records) // _SAMPLED + 1]
    guesses = maker.suggest(sample, report=lambda _: None).guesses
    new = list(filter(_tells_the_shelf, guesses.fields))
    rest = [tag for tag in guesses.unread_tags if tag not in {guess.tag for guess in new}]
    return [_as_choice(guess) for guess in (*new, *(_unguessed(tag, sample) for tag in rest))]


def _tells_the_shelf(guess: FieldGuess) -> bool:
    """No menu could put the other guesses, such as wrapped holdings records, which are left to `suggest`."""
    is_item = "tags" in guess.keys and not guess.keys.keys().isdisjoint(("call_number", "barcode"))
    return is_item or guess.holds == "call-number"


def _unguessed(tag: str, records: Sequence[Record]) -> FieldGuess:
    values: dict[str, dict[str, None]] = {}
    for field in (field for record in records for field in record.get_fields(tag)):
        for code, value in field.subfields:
            values.setdefault(code, {})[value] = None
    subfields = tuple(SubfieldGuess(code, tuple(own)[:_MOST_VALUES], "") for code, own in values.items())
    return FieldGuess(tag, "call-number" if tag.startswith("09") else "copies", subfields, {})


def _as_choice(guess: FieldGuess) -> dict[str, Any]:
    keys = guess.keys

    def meaning_of(subfield: SubfieldGuess) -> str:
        own = subfield.meaning if subfield.meaning in SUBFIELD_MEANINGS else ""
        return own or ("status" if subfield.code in keys.get("hidden", ()) else "")

    # The parts of a place, or of a call number, are joined in the order of the list.
    order = "".join(keys.get("place", ())) + keys.get("call_number", "")
    subfields = sorted(
        (subfield for subfield in guess.subfields if subfield.code.isascii() and subfield.code.isalnum()),
        key=lambda subfield: (not meaning_of(subfield), (order + subfield.code).index(subfield.code)),
    )
    return {
        "tag": guess.tag,
        "holds": guess.holds,
        "shape": keys.get("shape", []),
        "names": keys.get("names", {}),
        "coded": list(keys.get("strip", ())),
        "fallback": keys.get("fallback", False),
        "meanings": [{"code": s.code, "meaning": meaning_of(s), "values": s.values} for s in subfields],
    }
