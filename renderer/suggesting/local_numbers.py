"""A local call number in an 09X, which has no rule or more parts than its rule prints."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from renderer.describing.fields import item_values
from renderer.profiles import Profile
from renderer.profiles.rules import resolve
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.meanings import is_filing_mark
from renderer.suggesting.subfield import Subfield, codes_of, guess_of, subfields_of
from renderer.suggesting.survey import Sample


def local_call_number(
    samples: Sequence[Sample], numbered: set[int], profile: Profile
) -> Iterator[FieldGuess]:
    tag = samples[0].tag
    needed = [s for s in samples if not (s.context.numbered_by or s.context.serial in numbered)]
    subfields = subfields_of(samples)
    parts = [subfield for subfield in subfields if _is_part(subfield)]
    meant = dict.fromkeys(codes_of(parts), "call_number")
    if not needed or not parts:
        return
    if tag in profile.settings["call_numbers"]:
        printed = resolve(profile.layers(tag).get("", []), None).subfields.only
        missed = [part for part in parts if part.code not in printed]
        is_lacking = any(p.coverage >= 0.5 and p.share_in_context(_is_of_call_number) >= 0.5 for p in missed)
        if printed and is_lacking and 2 * len(needed) >= len(samples):
            yield guess_of(tag, "call-number", subfields, meant, {"only": printed + codes_of(missed)})
        return
    wholes = [
        item_values.closed_up([part.text(s) for part in parts if part.code in s.values]) for s in samples
    ]
    if 2 * sum(len(whole.split()) > 1 or _is_call_number(whole) for whole in wholes) >= len(wholes):
        keys: dict[str, Any] = {"like": "call-number"}
        if silent := "".join(s.code for s in subfields if s not in parts and s.code.islower()):
            keys["silent"] = silent
        if odd := "".join(code for code in meant if not code.islower()):  # which print only if they are named
            keys |= {"only": codes_of(parts), "convert": {odd: ""}}
        yield guess_of(tag, "call-number", subfields, meant, keys)


def _is_part(subfield: Subfield) -> bool:
    def fits(value: str) -> bool:
        is_sentence = len(value.split()) > 5 or len(re.findall(r"\b[a-z]{2,}\b(?!\.)", value)) > 1
        return not (is_sentence or item_values.is_barcode(value))

    is_dewey = subfield.share(re.compile(r"\d{3}\.\d+").fullmatch) > 0.8 and subfield.position < 1.5
    is_control = subfield.code.isdigit() and subfield.share_in_context(_is_of_call_number) < 0.5
    return subfield.share(fits) >= 0.8 and (is_dewey or not subfield.is_private) and not is_control


def _is_of_call_number(value: str, sample: Sample) -> bool:
    return (
        is_filing_mark(value.split()[0], sample) or _is_call_number(value) or value.upper() in ("FIC", "PIC")
    )


def _is_call_number(value: str) -> bool:
    return bool(item_values.scheme_of(value)) or (
        item_values.may_be_call_number(value) and not value.isdigit()
    )
