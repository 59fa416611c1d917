"""The values that one subfield has, over all the sampled fields of a kind."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from renderer.describing.fields import item_values
from renderer.describing.fields.item_values import INNER_CODES, is_date, is_price, scheme_of
from renderer.profiles.conditions import CODE
from renderer.suggesting.guesses import FieldGuess, SubfieldGuess
from renderer.suggesting.survey import WORDS, Sample, squeezed


def whole_words(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{WORDS[name]})(?![^\W_])", re.IGNORECASE)


_MOST_VALUES = 3
MOST = 0.6  # of a subfield's values
PRIVATE = whole_words("private")
_STAFF = re.compile(whole_words("handling").pattern + r"|[$£€¥] ?\d|\d[.,]\d\d\b|\d{7}", re.IGNORECASE)


class Subfield:
    def __init__(self, code: str, samples: Sequence[Sample]) -> None:
        self.code = code
        having = [sample for sample in samples if code in sample.values]
        self.coverage = len(having) / len(samples)
        self.position = sum(list(sample.values).index(code) for sample in having) / len(having)
        self.has_inner_codes = any(re.match(INNER_CODES, sample.values[code][0]) for sample in having)
        self.pairs = [(self.text(sample) or sample.values[code][0], sample) for sample in having]
        self.counts = Counter(value for value, _ in self.pairs)
        self.uniqueness = len(self.counts) / len(self.pairs)

    def text(self, sample: Sample) -> str:
        text = item_values.closed_up(sample.values.get(self.code, []))
        return item_values.without(INNER_CODES, text) if self.has_inner_codes else text

    def share(self, test: Callable[[str], object]) -> float:
        return sum(count for value, count in self.counts.items() if test(value)) / len(self.pairs)

    def share_in_context(self, test: Callable[[str, Sample], float]) -> float:
        return sum(test(*pair) for pair in self.pairs) / len(self.pairs)

    @property
    def is_private(self) -> bool:
        """A date is an order's or a loan's. A Dewey number can look like a price, but agrees with an 082."""
        return (
            self.share(lambda value: is_date(value) or "://" in value) > 1 - MOST
            or self.share_in_context(lambda v, sample: is_price(v) and not agrees(v, sample)) > 0.8
            or self.share(lambda value: PRIVATE.search(value) and not scheme_of(value)) > 1 - MOST
        )

    @property
    def is_for_staff(self) -> bool:
        """One value is enough, since a note prints whole."""
        signs = PRIVATE.search, _STAFF.search, is_date, item_values.is_of_an_order
        return any(sign(value) for value in self.counts for sign in signs)

    def precedes(self, other: "Subfield") -> float:
        """Return the share of its fields in which the other comes next."""
        return self.share_in_context(lambda _, sample: self.code + other.code in "".join(sample.values))

    def follows(self, other: "Subfield") -> float:
        return self.share_in_context(lambda _, sample: other.code + self.code in "".join(sample.values))

    def determines(self, other: "Subfield") -> bool:
        """Does each of its values nearly always go with the same value of the other?"""
        together = Counter((value, other.text(sample)) for value, sample in self.pairs)
        commonest: dict[str, int] = {}
        for (value, _), count in together.most_common():
            commonest.setdefault(value, count)
        return sum(commonest.values()) >= 0.9 * len(self.pairs)


def subfields_of(samples: Sequence[Sample]) -> list[Subfield]:
    codes = dict.fromkeys(code for sample in samples for code in sample.values if re.fullmatch(CODE, code))
    return sorted((Subfield(code, samples) for code in codes), key=lambda subfield: subfield.position)


def agrees(value: str, sample: Sample) -> bool:
    """Does it begin with one of the record's class numbers, after any prefix?"""
    forms = squeezed(value), squeezed(re.sub(r"^(?:[^\s\d]+ )+", "", value))
    numbers = tuple(number for tag, number in sample.context.classes if tag != sample.tag)
    return any(form.startswith(numbers) for form in forms)


def indicator_terms(samples: Sequence[Sample]) -> str:
    """Return the terms of a shape that ask for these fields' indicators, if they all have the same."""
    first, second = (indicator.replace(" ", "#") for indicator in samples[0].indicators)
    are_same = all(sample.indicators == samples[0].indicators for sample in samples)
    return f"ind1={first} ind2={second}" if are_same and re.fullmatch("[0-9a-z#]{2}", first + second) else ""


def guess_of(
    tag: str, holds: str, subfields: Iterable[Subfield], meant: Mapping[str, str], keys: Mapping[str, Any]
) -> FieldGuess:
    guesses = tuple(SubfieldGuess(s.code, _few(s), meant.get(s.code, "")) for s in subfields)
    return FieldGuess(tag, holds, guesses, keys)


def _few(subfield: Subfield) -> tuple[str, ...]:
    """Those of different records show more than one serial's."""
    firsts = {sample.context.serial: value for value, sample in reversed(subfield.pairs)}
    return tuple(dict.fromkeys([*reversed(firsts.values()), *subfield.counts]))[:_MOST_VALUES]


def codes_of(subfields: Iterable[Subfield]) -> str:
    return "".join(subfield.code for subfield in subfields)
