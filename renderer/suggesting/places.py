"""Which subfields say where a copy is, as against its kind, its status or who handled it."""

import math
import re
from collections.abc import Sequence

from renderer.suggesting.subfield import MOST, PRIVATE, Subfield, whole_words
from renderer.suggesting.survey import WORDS, Sample, squeezed

_BUILDING, _SHELF = (re.compile(WORDS[name], re.IGNORECASE) for name in ("buildings", "shelves"))
_MATERIAL, _STATUS = map(whole_words, ("materials", "statuses"))
_CODE = re.compile(r"(?=.*[^\W\d_])\w[\w&/-]{0,19}")
_NAME = re.compile(r"[^\W\d_][\w'’&(), -]{2,50}")
_FLAG_OR_NUMBER = re.compile(r"[a-z]|[A-Za-z]?\d{4,}x?")
_LEAST_SCORE = 0.3


def places_among(subfields: Sequence[Subfield]) -> tuple[list[Subfield], dict[str, Subfield]]:
    """Return the library and the shelf, or one of them, and by code any subfield that has their names."""
    subfields = [s for s in subfields if not any(_is_home_of(other, s) for other in subfields)]
    names = {
        level.code: name
        for level in subfields
        if _score(level) and (name := next((other for other in subfields if _is_name_of(level, other)), None))
    }

    def score(subfield: Subfield) -> float:
        return round(max(_score(subfield), _score(names.get(subfield.code, subfield))), 2)

    likely = [s for s in subfields if s not in names.values() and score(s) >= _LEAST_SCORE]
    likely.sort(key=score, reverse=True)
    levels = likely[:1] + [other for other in likely[1:] if _is_second_level(other, likely[0], names)][:1]
    # The library comes before the shelf, of which it has several.
    levels.sort(key=lambda s: s.share(_SHELF.search) - s.share(_BUILDING.search) + math.log(len(s.counts)))
    return levels, {level.code: names[level.code] for level in levels if level.code in names}


def is_sure_place(subfield: Subfield) -> bool:
    return _signs(subfield) >= 0.4


def _is_home_of(home: Subfield, present: Subfield) -> bool:
    """Of two that mostly agree, the home is in the holdings too, or else lacks the desks and displays."""
    if home.coverage < present.coverage or present.share_in_context(lambda v, s: v == home.text(s)) < MOST:
        return False
    first, second = ((s.share_in_context(_is_in_holdings), -len(s.counts)) for s in (home, present))
    return first > second


def _is_in_holdings(value: str, sample: Sample) -> bool:
    return bool(sample.context.words.get(value, set()) - {sample.tag})


def _score(subfield: Subfield) -> float:
    """Nearly every copy has a place, and many share one. Notes are fewer, and in sentences."""
    is_varied = len(subfield.pairs) >= 12 and subfield.uniqueness > 0.75
    is_wordy = subfield.share(lambda value: " " in value) > 0.5 and not is_sure_place(subfield)
    if subfield.coverage < 0.7 or is_varied or is_wordy or subfield.share(_may_be_place) < 0.75:
        return 0
    is_current = any(map(_STATUS.search, subfield.counts))  # where it is now, which a loan changes
    is_coded = not subfield.share(_is_in_words)
    return subfield.coverage * 0.4 + _signs(subfield) - 0.1 * is_current + 0.05 * is_coded


def _signs(subfield: Subfield) -> float:
    """Its values have the words of places, or are in the record's holdings too."""
    worded = subfield.share(lambda value: _BUILDING.search(value) or _SHELF.search(value))
    return worded + subfield.share_in_context(_is_in_holdings)


def _is_second_level(other: Subfield, first: Subfield, names: dict[str, Subfield]) -> bool:
    """A branch's code may mean nothing, but it goes with certain shelves, or is recorded just before them."""
    if other.share_in_context(lambda value, sample: value == first.text(sample)) > 0.8:
        return False
    is_telling = min(len(first.counts), len(other.counts)) > 1 and other.uniqueness <= 1 / 3
    is_tied = is_telling and (first.determines(other) or other.determines(first))
    outer, inner = (other, first) if first.share(_SHELF.search) >= 0.4 else (first, other)
    is_beside = outer.precedes(inner) >= 0.9 and len(outer.counts) <= len(inner.counts)
    is_code_beside = is_beside and other.share(str.isupper) == 1
    return is_sure_place(other) or other.code in names or is_tied or is_code_beside


def _is_name_of(level: Subfield, other: Subfield) -> bool:
    is_worded = other.share(lambda value: _is_in_words(value) and _may_be_place(value)) >= MOST
    is_pair = is_worded and level.share(_is_in_words) < 0.5  # of a code and words
    if not (is_pair and level.determines(other) and other.determines(level)):
        return False
    spelled = other.share_in_context(lambda name, sample: _abbreviates(level.text(sample), name))
    return spelled >= 0.5 or (len(level.counts) > 1 and is_sure_place(other))


def _may_be_place(value: str) -> bool:
    is_shaped = _CODE.fullmatch(value) or (_NAME.fullmatch(value) and value.count(" ") < 6)
    is_other = _MATERIAL.match(value) or _STATUS.fullmatch(value) or _FLAG_OR_NUMBER.fullmatch(value)
    return bool(is_shaped) and not (is_other or PRIVATE.search(value))


def _is_in_words(value: str) -> bool:
    return value[:1].isupper() and not value.isupper()


def _abbreviates(code: str, name: str) -> bool:
    letters = iter(squeezed(name))
    return bool(code) and all(letter in letters for letter in squeezed(code)[-3:])
