"""Gathers one subfield's values from many sampled fields, and measures what they have in common."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from renderer.describing.fields import item_values
from renderer.describing.fields.item_values import INNER_CODES, is_date, is_price, scheme_of
from renderer.profiles.conditions import CODE
from renderer.suggesting.guesses import FieldGuess, SubfieldGuess
from renderer.suggesting.survey import WORDS, SampledField, letters_and_digits


def whole_word_pattern(name: str) -> re.Pattern[str]:
    """Compile the named list in words.toml into a pattern that matches only whole words, in any case."""
    return re.compile(rf"(?<![^\W_])(?:{WORDS[name]})(?![^\W_])", re.IGNORECASE)


_MAX_EXAMPLES = 3
MAJORITY = 0.6  # the share of a subfield's values that counts as most of them
PRIVATE = whole_word_pattern("private")
# Signs of a note for staff: words about loans or weeding, a price, or a long number.
_STAFF = re.compile(whole_word_pattern("handling").pattern + r"|[$£€¥] ?\d|\d[.,]\d\d\b|\d{7}", re.IGNORECASE)


class SampledSubfield:
    """The values that one subfield code has in all the sampled fields of one kind."""

    def __init__(self, code: str, samples: Sequence[SampledField]) -> None:
        self.code = code
        having = [sample for sample in samples if code in sample.values]
        self.coverage = len(having) / len(samples)  # the share of the fields that have this subfield
        # The subfield's average position in its field, from 0.
        self.position = sum(list(sample.values).index(code) for sample in having) / len(having)
        # True if some value begins with a subfield code of its own, which is not part of the data.
        self.has_inner_codes = any(re.match(INNER_CODES, sample.values[code][0]) for sample in having)
        self.occurrences = [(self.text(sample) or sample.values[code][0], sample) for sample in having]
        self.counts = Counter(value for value, _ in self.occurrences)
        self.uniqueness = len(self.counts) / len(self.occurrences)  # 1 if no value repeats

    def text(self, sample: SampledField) -> str:
        """Return this subfield's text in one sampled field, with repeats joined and inner codes removed."""
        text = item_values.closed_up(sample.values.get(self.code, []))
        return item_values.without(INNER_CODES, text) if self.has_inner_codes else text

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the values that pass a test, from 0 to 1."""
        return sum(count for value, count in self.counts.items() if test(value)) / len(self.occurrences)

    def share_in_context(self, test: Callable[[str, SampledField], float]) -> float:
        """Return the average result of a test that is given each value and the field that it came from."""
        return sum(test(*pair) for pair in self.occurrences) / len(self.occurrences)

    @property
    def is_private(self) -> bool:
        """True if the subfield must not be read: many values are dates, URLs, prices or about orders."""
        return (
            self.share(lambda value: is_date(value) or "://" in value) > 1 - MAJORITY
            or self.share_in_context(_is_price_and_not_dewey) > 0.8
            or self.share(lambda value: PRIVATE.search(value) and not scheme_of(value)) > 1 - MAJORITY
        )

    @property
    def is_for_staff(self) -> bool:
        """True if any value looks like a note for staff.

        One such value is enough, because a profile that read this subfield would show all its values to
        readers.
        """
        signs = PRIVATE.search, _STAFF.search, is_date, item_values.is_of_an_order
        return any(sign(value) for value in self.counts for sign in signs)

    def precedes(self, other: "SampledSubfield") -> float:
        """Return the share of this subfield's fields in which `other` comes straight after it."""
        return self.share_in_context(lambda _, sample: self.code + other.code in "".join(sample.values))

    def follows(self, other: "SampledSubfield") -> float:
        """Return the share of this subfield's fields in which `other` comes straight before it."""
        return self.share_in_context(lambda _, sample: other.code + self.code in "".join(sample.values))

    def determines(self, other: "SampledSubfield") -> bool:
        """Does each value of this subfield nearly always go with the same value of `other`?"""
        together = Counter((value, other.text(sample)) for value, sample in self.occurrences)
        commonest: dict[str, int] = {}
        for (value, _), count in together.most_common():
            commonest.setdefault(value, count)
        return sum(commonest.values()) >= 0.9 * len(self.occurrences)


def _is_price_and_not_dewey(value: str, sample: SampledField) -> bool:
    """Is the value a price? A Dewey number such as 551.46 looks like one, but matches the record's 082."""
    return is_price(value) and not begins_with_class_number(value, sample)


def subfields_of(samples: Sequence[SampledField]) -> list[SampledSubfield]:
    """Gather the sampled fields' values by subfield code, in the order that the codes usually have."""
    codes = dict.fromkeys(code for sample in samples for code in sample.values if re.fullmatch(CODE, code))
    return sorted((SampledSubfield(code, samples) for code in codes), key=lambda subfield: subfield.position)


def begins_with_class_number(value: str, sample: SampledField) -> bool:
    """Does the value begin, after any prefix, with a class number from another field of the same record?"""
    forms = letters_and_digits(value), letters_and_digits(re.sub(r"^(?:[^\s\d]+ )+", "", value))
    numbers = tuple(number for tag, number in sample.context.class_numbers if tag != sample.tag)
    return any(form.startswith(numbers) for form in forms)


def indicator_terms(samples: Sequence[SampledField]) -> str:
    """Return terms such as "ind1=0 ind2=#" for a layout's `shape`, or "" if the fields' indicators differ."""
    first, second = (indicator.replace(" ", "#") for indicator in samples[0].indicators)
    are_same = all(sample.indicators == samples[0].indicators for sample in samples)
    if are_same and re.fullmatch("[0-9a-z#]{2}", first + second):
        return f"ind1={first} ind2={second}"
    return ""


def make_guess(
    tag: str,
    holds: str,
    subfields: Iterable[SampledSubfield],
    meaning_by_code: Mapping[str, str],
    keys: Mapping[str, Any],
) -> FieldGuess:
    """Build the FieldGuess for a kind of field, with each subfield's meaning and a few of its values.

    `holds` says what the field holds, such as "copies" or "call-number". `meaning_by_code` maps a subfield
    code to a meaning, such as "barcode". `keys` are the settings to write in the profile's table for the
    field.
    """
    guesses = tuple(
        SubfieldGuess(s.code, _example_values(s), meaning_by_code.get(s.code, "")) for s in subfields
    )
    return FieldGuess(tag, holds, guesses, keys)


def _example_values(subfield: SampledSubfield) -> tuple[str, ...]:
    """Choose a few different values as examples, from different records if possible."""
    first_by_record = {
        sample.context.record_number: value for value, sample in reversed(subfield.occurrences)
    }
    return tuple(dict.fromkeys([*reversed(first_by_record.values()), *subfield.counts]))[:_MAX_EXAMPLES]


def codes_of(subfields: Iterable[SampledSubfield]) -> str:
    """Return the subfields' codes as one string, such as "hi"."""
    return "".join(subfield.code for subfield in subfields)
