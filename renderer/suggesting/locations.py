"""Guesses which subfields give a copy's location, as opposed to its type, its status or who handled it."""

import math
import re
from collections.abc import Sequence

from renderer.suggesting.sampled_subfield import MAJORITY, PRIVATE, SampledSubfield, whole_word_pattern
from renderer.suggesting.survey import WORDS, SampledField, letters_and_digits

_BUILDING, _SHELF = (re.compile(WORDS[name], re.IGNORECASE) for name in ("buildings", "shelves"))
_MATERIAL, _STATUS = map(whole_word_pattern, ("materials", "statuses"))
_ITEM_TYPE = re.compile(WORDS["item_types"], re.IGNORECASE)
_CODE = re.compile(r"(?=.*[^\W\d_])\w[\w&/-]{0,19}")
_NAME = re.compile(r"[^\W\d_][\w'’&(), -]{2,50}")
_FLAG_OR_NUMBER = re.compile(r"[a-z]|[A-Za-z]?\d{4,}x?")
_MIN_SCORE = 0.3


def find_location_subfields(
    subfields: Sequence[SampledSubfield],
) -> tuple[list[SampledSubfield], dict[str, SampledSubfield]]:
    """Guess which subfields give a copy's location, and return a list and a mapping.

    The list has up to two subfields: the branch, and then the shelving area. The mapping is for fields that
    spell out a location code. In $bMAIN$nMain Library, it maps "b" to the subfield $n.
    """
    subfields = [s for s in subfields if not any(_is_home_of(other, s) for other in subfields)]
    names: dict[str, SampledSubfield] = {}
    for level in filter(_location_score, subfields):
        name = next((other for other in subfields if _is_name_of(level, other)), None)
        if name:
            names[level.code] = name

    def score(subfield: SampledSubfield) -> float:
        """Score a subfield as a location, by its values or by the names that go with them."""
        return round(max(_location_score(subfield), _location_score(names.get(subfield.code, subfield))), 2)

    likely = [s for s in subfields if s not in names.values() and score(s) >= _MIN_SCORE]
    likely.sort(key=score, reverse=True)
    second_levels = [other for other in likely[1:] if _is_second_level(other, likely[0], names)]
    levels = likely[:1] + second_levels[:1]
    # The branch comes before the shelving area. It has words for buildings, and fewer different values.
    levels.sort(key=lambda s: s.share(_SHELF.search) - s.share(_BUILDING.search) + math.log(len(s.counts)))
    return levels, {level.code: names[level.code] for level in levels if level.code in names}


def is_clearly_location(subfield: SampledSubfield) -> bool:
    """Do many of the subfield's values have words such as "branch" or "stacks", or recur in the holdings?"""
    return _location_evidence(subfield) >= 0.4


def has_location_words(subfield: SampledSubfield) -> bool:
    """Does the subfield have several values, many of them with words such as "branch" or "stacks"?"""
    worded = subfield.share(lambda value: _BUILDING.search(value) or _SHELF.search(value))
    return len(subfield.counts) > 1 and worded >= 0.5


def _is_item_type(subfield: SampledSubfield) -> bool:
    """Do many values name a material or a kind of loan, as "STKS-MONO" and "NONCIRC" do, and no building?"""

    def names_a_type(value: str) -> bool:
        return bool(_MATERIAL.search(value) or _ITEM_TYPE.search(value)) and not _BUILDING.search(value)

    return subfield.share(names_a_type) >= 0.5


def _is_home_of(home: SampledSubfield, present: SampledSubfield) -> bool:
    """Does the subfield `home` hold a copy's home location, and `present` its current location?

    The two subfields must mostly agree. The home location is the one that recurs more often in the holdings
    fields. In a tie, it is the one with fewer different values, since a home is never a loan desk or a
    display.
    """
    if (
        home.coverage < present.coverage
        or present.share_in_context(lambda v, s: v == home.text(s)) < MAJORITY
    ):
        return False
    home_rank = home.share_in_context(_is_in_holdings), -len(home.counts)
    present_rank = present.share_in_context(_is_in_holdings), -len(present.counts)
    return home_rank > present_rank


def _is_in_holdings(value: str, sample: SampledField) -> bool:
    """Does the value also occur in the record's holdings fields, under another tag?"""
    return bool(sample.context.holdings_values.get(value, set()) - {sample.tag})


def _location_score(subfield: SampledSubfield) -> float:
    """Score a subfield as a location. A score of 0 rules the subfield out.

    Nearly every copy has a location, and many copies share each one. Notes are rarer, and are in sentences.
    """
    # A small sample from a large library may have a different shelving code in nearly every field.
    enough_to_repeat = 40 if subfield.share(lambda value: value[:3].isalpha()) > 0.75 else 12
    is_varied = len(subfield.occurrences) >= enough_to_repeat and subfield.uniqueness > 0.75
    is_wordy = subfield.share(lambda value: " " in value) > 0.5 and not is_clearly_location(subfield)
    if subfield.coverage < 0.7 or is_varied or is_wordy or subfield.share(_may_be_location) < 0.75:
        return 0
    if _is_item_type(subfield) and not subfield.share_in_context(_is_in_holdings):
        return 0
    score = subfield.coverage * 0.4 + _location_evidence(subfield)
    # A value such as CHECKEDOUT shows a current location, which is less useful than the home location.
    if any(map(_STATUS.search, subfield.counts)):
        score -= 0.1
    if not subfield.share(_is_in_words):  # codes are preferred to names
        score += 0.05
    return score


def _location_evidence(subfield: SampledSubfield) -> float:
    """Score from 0 to 2 the signs that a subfield is a location.

    The score is the share of its values with words such as "branch" or "stacks", plus the share that also
    occur in the record's holdings fields.
    """
    worded = subfield.share(lambda value: _BUILDING.search(value) or _SHELF.search(value))
    return worded + subfield.share_in_context(_is_in_holdings)


def _is_second_level(
    other: SampledSubfield, first: SampledSubfield, names: dict[str, SampledSubfield]
) -> bool:
    """Does the subfield `other` add a level to the location in `first`, as a branch does to a shelving area?

    A branch's code may be meaningless. It is still recognised if it goes with certain shelving areas, or
    comes just before the shelving area in the field. `names` has the codes of the subfields whose values
    another subfield spells out.
    """
    if other.share_in_context(lambda value, sample: value == first.text(sample)) > 0.8:
        return False
    is_informative = min(len(first.counts), len(other.counts)) > 1 and other.uniqueness <= 1 / 3
    vary_together = is_informative and (first.determines(other) or other.determines(first))
    outer, inner = (other, first) if first.share(_SHELF.search) >= 0.4 else (first, other)
    is_beside = outer.precedes(inner) >= 0.9 and len(outer.counts) <= len(inner.counts)
    if other.precedes(first) >= 0.9 and 1 < len(other.counts) < len(first.counts):
        is_beside = True  # a branch before a shelving area whose codes are not words
    # Three lower-case letters may be a cataloguer's initials.
    is_code = other.share(lambda value: value.isupper() or (value.islower() and len(value) > 3)) >= MAJORITY
    is_code_beside = is_beside and is_code
    return is_clearly_location(other) or other.code in names or vary_together or is_code_beside


def _is_name_of(level: SampledSubfield, other: SampledSubfield) -> bool:
    """Does `other` spell out the location codes in `level`, as "Main Library" spells out "MAIN"?"""
    is_worded = other.share(lambda value: _is_in_words(value) and _may_be_location(value)) >= MAJORITY
    is_pair = is_worded and level.share(_is_in_words) < 0.5  # one holds codes, and the other words
    if other.coverage < level.coverage / 2:
        return False
    if not (is_pair and level.determines(other) and other.determines(level)):
        return False
    spelled = other.share_in_context(lambda name, sample: _abbreviates(level.text(sample), name))
    return spelled >= 0.5 or (len(level.counts) > 1 and is_clearly_location(other))


def _may_be_location(value: str) -> bool:
    """Could the value be a location's code or name? A material type, status, number or vendor cannot."""
    is_shaped = _CODE.fullmatch(value) or (_NAME.fullmatch(value) and value.count(" ") < 6)
    is_something_else = _MATERIAL.match(value) or _STATUS.fullmatch(value) or _FLAG_OR_NUMBER.fullmatch(value)
    return bool(is_shaped) and not (is_something_else or PRIVATE.search(value))


def _is_in_words(value: str) -> bool:
    """Is the value capitalised like a name ("Main"), and not like a code ("MAIN" or "main")?"""
    return value[:1].isupper() and not value.isupper()


def _abbreviates(code: str, name: str) -> bool:
    """Do the code's last three letters occur in the name, in order, as those of "STK" do in "Stacks"?"""
    letters = iter(letters_and_digits(name))
    return bool(code) and all(letter in letters for letter in letters_and_digits(code)[-3:])
