"""Find fields that seem to hold copies or call numbers, but that the profile does not read.

The desk asks the user what the subfields mean, and offers the guesses of `marc-render suggest` as answers.
"""

from collections.abc import Sequence
from typing import Any

from pymarc import Record

from renderer.api.renderer import Renderer
from renderer.desk.choices import SUBFIELD_MEANINGS
from renderer.suggesting.guesses import FieldGuess, SubfieldGuess

_SAMPLE_SIZE = 300  # records
_MAX_EXAMPLES = 3  # values shown for each subfield


def unread_fields(renderer: Renderer, records: Sequence[Record]) -> list[dict[str, Any]]:
    """Return the local fields that seem to hold copies or call numbers, but that the profile does not read.

    Only a sample of the records is examined. Each field has guessed meanings and example values for its
    subfields, in the form of an item of `fields` in the desk's choices (see `choices`).
    """
    step = len(records) // _SAMPLE_SIZE + 1
    sample = records[::step]
    guesses = renderer.suggest(sample, report=lambda _: None).guesses
    fields = [guess for guess in guesses.fields if _can_be_asked_about(guess)]
    guessed_tags = {guess.tag for guess in fields}
    fields += [_blank_guess(tag, sample) for tag in guesses.unread_tags if tag not in guessed_tags]
    return [_as_choice(guess) for guess in fields]


def _can_be_asked_about(guess: FieldGuess) -> bool:
    """Is the field a call number, or an item field with a call number or barcode?

    The desk's menus cannot express other guesses, such as a holdings record wrapped in a field.
    """
    if guess.holds == "call-number":
        return True
    return "tags" in guess.keys and ("call_number" in guess.keys or "barcode" in guess.keys)


def _blank_guess(tag: str, records: Sequence[Record]) -> FieldGuess:
    """Return a guess with example values but no meanings, for a tag that `suggest` could not interpret."""
    values_by_code: dict[str, dict[str, None]] = {}  # The inner dictionaries are sets that keep their order.
    for record in records:
        for field in record.get_fields(tag):
            for code, value in field.subfields:
                values_by_code.setdefault(code, {})[value] = None
    subfields = tuple(
        SubfieldGuess(code, tuple(values)[:_MAX_EXAMPLES], "") for code, values in values_by_code.items()
    )
    holds = "call-number" if tag.startswith("09") else "copies"
    return FieldGuess(tag, holds, subfields, {})


def _as_choice(guess: FieldGuess) -> dict[str, Any]:
    """Turn a guess about a field into the JSON from which the desk fills in its menus."""
    keys = guess.keys
    # The desk joins the subfields of a location or a call number in the order of their menus.
    # The menus must therefore be listed in the order that was guessed.
    joined_codes = "".join(keys.get("place", ())) + keys.get("call_number", "")

    def menu_meaning(subfield: SubfieldGuess) -> str:
        """Return the meaning to select in a subfield's menu, or "" for none."""
        if subfield.meaning and subfield.meaning in SUBFIELD_MEANINGS:
            return subfield.meaning
        return "status" if subfield.code in keys.get("hidden", ()) else ""

    def menu_order(subfield: SubfieldGuess) -> tuple[bool, int]:
        """Return a subfield's sort key for the menus.

        The subfields of the location and call number come first, in the guessed order. Other subfields with a
        meaning follow, and those with no meaning come last.
        """
        position = joined_codes.index(subfield.code) if subfield.code in joined_codes else len(joined_codes)
        return not menu_meaning(subfield), position

    subfields = [each for each in guess.subfields if each.code.isascii() and each.code.isalnum()]
    return {
        "tag": guess.tag,
        "holds": guess.holds,
        "shape": keys.get("shape", []),
        "names": keys.get("names", {}),
        "coded": list(keys.get("strip", ())),
        "fallback": keys.get("fallback", False),
        "meanings": [
            {"code": subfield.code, "meaning": menu_meaning(subfield), "values": subfield.values}
            for subfield in sorted(subfields, key=menu_order)
        ],
    }
