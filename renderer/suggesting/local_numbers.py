"""Guesses a rule for a local call number in an 09X field."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from renderer.describing.fields import item_values
from renderer.profiles import Profile
from renderer.profiles.rules import resolve
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.meanings import abbreviates_filing_word
from renderer.suggesting.sampled_subfield import SampledSubfield, codes_of, make_guess, subfields_of
from renderer.suggesting.survey import SampledField


def guess_local_call_number(
    samples: Sequence[SampledField], numbered: set[int], profile: Profile
) -> Iterator[FieldGuess]:
    """Yield a rule for one 09X tag, if its sampled fields hold call numbers that the profile misses.

    If the profile has a rule that prints only part of the call number, the guess adds the other subfields.
    `numbered` identifies the records that already get a call number from a guessed item layout.
    """
    tag = samples[0].tag
    unnumbered = [
        sample
        for sample in samples
        if not (sample.context.call_number_tags or sample.context.record_number in numbered)
    ]
    subfields = subfields_of(samples)
    parts = [subfield for subfield in subfields if _may_be_call_number_part(subfield)]
    meaning_by_code = dict.fromkeys(codes_of(parts), "call_number")
    if not unnumbered or not parts:
        return
    if tag in profile.settings["call_numbers"]:
        # The tag already has a rule, but the library may use subfields that the rule does not print.
        printed = resolve(profile.layers(tag).get("", []), None).subfields.only
        missed = [part for part in parts if part.code not in printed]
        is_lacking = any(
            p.coverage >= 0.5 and p.share_in_context(_is_call_number_piece) >= 0.5 for p in missed
        )
        if printed and is_lacking and 2 * len(unnumbered) >= len(samples):
            only = printed + codes_of(missed)
            yield make_guess(tag, "call-number", subfields, meaning_by_code, {"only": only})
        return
    wholes = [
        item_values.closed_up([part.text(s) for part in parts if part.code in s.values]) for s in samples
    ]
    plausible = [whole for whole in wholes if len(whole.split()) > 1 or _is_call_number(whole)]
    if 2 * len(plausible) >= len(wholes):
        keys: dict[str, Any] = {"like": "call-number"}
        suppressed = "".join(s.code for s in subfields if s not in parts and s.code.islower())
        if suppressed:
            keys["silent"] = suppressed
        # A subfield whose code is a digit or a capital prints only if the rule names it.
        unusual_codes = "".join(code for code in meaning_by_code if not code.islower())
        if unusual_codes:
            keys |= {"only": codes_of(parts), "convert": {unusual_codes: ""}}
        yield make_guess(tag, "call-number", subfields, meaning_by_code, keys)


def _may_be_call_number_part(subfield: SampledSubfield) -> bool:
    """Could this subfield be part of a call number? Sentences, barcodes, prices and control codes cannot."""

    def is_plausible(value: str) -> bool:
        """Is the value neither a sentence nor a barcode?"""
        is_sentence = len(value.split()) > 5 or len(re.findall(r"\b[a-z]{2,}\b(?!\.)", value)) > 1
        return not (is_sentence or item_values.is_barcode(value))

    is_dewey = subfield.share(re.compile(r"\d{3}\.\d+").fullmatch) > 0.8 and subfield.position < 1.5
    is_control = subfield.code.isdigit() and subfield.share_in_context(_is_call_number_piece) < 0.5
    return subfield.share(is_plausible) >= 0.8 and (is_dewey or not subfield.is_private) and not is_control


def _is_call_number_piece(value: str, sample: SampledField) -> bool:
    """Does the value look like a piece of a call number, such as "551.46", "QUI" or "FIC"?"""
    return (
        abbreviates_filing_word(value.split()[0], sample)
        or _is_call_number(value)
        or value.upper() in ("FIC", "PIC")
    )


def _is_call_number(value: str) -> bool:
    """Could the value be a call number by itself? Bare digits count only if they fit a known scheme."""
    return bool(item_values.scheme_of(value)) or (
        item_values.may_be_call_number(value) and not value.isdigit()
    )
