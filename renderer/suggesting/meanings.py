"""What each subfield of one kind of field holds, judged by its values in many records."""

import re
from collections.abc import Callable, Mapping, Sequence

from renderer.describing.fields import item_values
from renderer.describing.fields.item_values import is_barcode, scheme_of
from renderer.suggesting.places import is_sure_place, places_among
from renderer.suggesting.subfield import MOST, Subfield, agrees, codes_of, subfields_of, whole_words
from renderer.suggesting.survey import WORDS, Sample, squeezed

_PREFIX = whole_words("prefixes")
_COPY = re.compile(r"(?:c|cop|copy|ex)\.? ?\d{1,3}", re.IGNORECASE)
_VOLUME = re.compile(
    rf"(?-i:(?![A-Z]{{1,2}}\d))(?:{WORDS['volumes']})\.?:? ?\d.*"
    r"|\(?(?:1[6-9]|20)\d\d(?:[-/]\d\d(?:\d\d)?|[ :)].*)?",
    re.I,
)
_CUTTER = re.compile(r"\.?[A-Z]{1,2}\d{1,5}[A-Za-z]{0,3}\d{0,4}(?:[ ,].*)?")
_HELD = re.compile(rf"(?:[A-Z ]+: )?(?:(?:{WORDS['volumes']})\.? ?)?\d+\b.*", re.IGNORECASE)


class Meanings:
    """Each meaning takes the likeliest of the subfields that are left, the surest meanings first."""

    def __init__(self, samples: Sequence[Sample], schemes: Mapping[str, str]) -> None:
        self.samples, self._schemes = samples, schemes
        self.subfields = subfields_of(samples)
        self._free = [subfield for subfield in self.subfields if not subfield.is_private]
        self.barcode = self._take(_barcode_score, 0.4)
        self.call_number = self._take(call_number_score, 0.3)
        self.prefix: list[Subfield] = []
        self.scheme: list[Subfield] = []
        if self.call_number:
            self._take_other_parts(self.call_number[0])
            self.barcode = self.barcode or self._take(_short_barcode_score, 0.9)
            self.scheme = self._take(self._scheme_score, 0.85)
        self.volume = self._take(_volume_score, 0.5)
        self.copy = self._take(self._copy_score, MOST)
        self.place, self.names = places_among(self._free)
        self.has_sure_place = any(map(is_sure_place, self.place))
        notes = [s for s in self._free if s not in (*self.place, *self.names.values()) and _is_note(s)]
        self.note = [s for s in notes if s.code == "z" and self._mirrors_852() and not s.is_for_staff]
        self.other_notes = [s for s in notes if s not in self.note]

    def _mirrors_852(self) -> bool:
        """Then $z is a public note, as it is there."""
        place, number, barcode = map(codes_of, (self.place, self.call_number, self.barcode))
        return place in ("b", "ab", "bc") and number in ("h", "hi") and barcode == "p"

    def _take(self, score: Callable[[Subfield], float], least: float) -> list[Subfield]:
        """Of equals, the first in the field is taken."""
        best = max(self._free, key=lambda subfield: round(score(subfield), 2), default=None)
        if best is None or score(best) < least:
            return []
        self._free.remove(best)
        return [best]

    def _take_other_parts(self, main: Subfield) -> None:
        """A class number and its Cutter may be in two subfields, and a prefix in a third."""

        def is_class(other: Subfield) -> float:
            is_whole = main.share(lambda value: not _CUTTER.fullmatch(value)) > 1 - MOST
            return 0 if is_whole or main.follows(other) < 0.9 else other.share_in_context(_as_call_number)

        def is_cutter(other: Subfield) -> float:
            return other.share_in_context(_is_cutter) * (other.follows(main) >= 0.9)

        def is_prefix(other: Subfield) -> float:
            is_placed = other.coverage < 0.7 and other.precedes(self.call_number[0]) >= 0.9
            return other.share(_PREFIX.fullmatch) * is_placed

        if before := self._take(is_class, 0.5):
            self.call_number = [*before, main]
        else:
            self.call_number += self._take(is_cutter, MOST)
        self.prefix = self._take(is_prefix, 0.8)

    def _scheme_score(self, subfield: Subfield) -> float:
        """A digit may as well be a count, unless it changes as the call numbers do."""
        if subfield.share(lambda value: not value.isdigit() and value.lower() in self._schemes) >= 0.5:
            return 1
        pairs = [
            (self._schemes.get(value), scheme)
            for value, sample in subfield.pairs
            if (scheme := scheme_of(" ".join(part.text(sample) for part in self.call_number)))
        ]
        agreeing = [scheme for named, scheme in pairs if named == scheme]
        return len(agreeing) / len(pairs) if len(set(agreeing)) > 1 else 0

    def _copy_score(self, subfield: Subfield) -> float:
        """Bare numbers may count loans, unless each record's begin at 1 and tell its copies apart."""
        if worded := subfield.share(_COPY.fullmatch):
            return worded
        if subfield.coverage < 0.9 or subfield.share(re.compile("0*[1-9][0-9]?").fullmatch) < 1:
            return 0
        sets: dict[tuple[object, ...], list[int]] = {}
        for value, sample in subfield.pairs:
            marks = (part.text(sample) for part in (*self.call_number, *self.volume))
            sets.setdefault((sample.context.serial, *marks), []).append(int(value))
        first = sum(min(numbers) == 1 for numbers in sets.values()) / len(sets)
        return first if first >= 0.85 and any(len(set(numbers)) > 1 for numbers in sets.values()) else 0


def _is_note(subfield: Subfield) -> bool:
    return subfield.share(lambda value: " " in value and re.search("[a-z]{3}", value)) >= MOST


def call_number_score(subfield: Subfield) -> float:
    """One that a few fields have counts for less, but an electronic copy has none."""
    is_whole_field = subfield.has_inner_codes and subfield.share(re.compile(r"\d").search) >= MOST
    shaped = max(subfield.share_in_context(_as_call_number), MOST * is_whole_field)
    return shaped * (0.4 + subfield.coverage * 0.6)


def _as_call_number(value: str, sample: Sample) -> float:
    if agrees(value, sample):
        return 1
    if scheme_of(value):
        return 0.9
    if _VOLUME.fullmatch(value) or _COPY.fullmatch(value):
        return 0
    words = value.split()
    if 1 < len(words) <= 4 and is_filing_mark(words[-1], sample):
        return 0.9
    if not item_values.may_be_call_number(value):
        return 0
    return 0.2 if value.isdigit() else 0.5  # three digits may be any count or code


def is_filing_mark(value: str, sample: Sample) -> bool:
    """As QUI is of Quill."""
    mark = squeezed(value)
    return len(mark) >= 3 and any(word.startswith(mark) for word in sample.context.filed_under)


def _is_cutter(value: str, sample: Sample) -> bool:
    return bool(_CUTTER.fullmatch(value)) or is_filing_mark(value.split()[0], sample)


def _barcode_score(subfield: Subfield) -> float:
    """A borrower's is in few of the fields, and a record's number is the same in each of its copies."""
    shaped = subfield.share_in_context(lambda value, sample: is_barcode(value) and not agrees(value, sample))
    if shaped < MOST or subfield.coverage < 0.5 or subfield.uniqueness < 0.8 or subfield.has_inner_codes:
        return 0
    length = sum(map(len, subfield.counts)) / len(subfield.counts)
    return shaped * subfield.coverage * subfield.uniqueness + min(length, 14) / 50


def _short_barcode_score(subfield: Subfield) -> float:
    shaped = subfield.share(
        lambda value: re.fullmatch(r"[A-Za-z]{0,4}\d{4,14}", value) and not _VOLUME.match(value)
    )
    is_record_number = subfield.share(re.compile(r"[bcio]\d{6,8}[\dx]").fullmatch) > 0
    return 0 if is_record_number else min(shaped, subfield.coverage, subfield.uniqueness)


def _volume_score(subfield: Subfield) -> float:
    """A year by itself may be that of an order, if every copy has one."""
    volumes = subfield.share(_VOLUME.fullmatch)
    if not volumes or (subfield.share(str.isdigit) == 1 and subfield.coverage > 0.8):
        return 0
    return volumes + subfield.share(_COPY.fullmatch)


def held_score(subfield: Subfield) -> float:
    """Of a summary such as "v.1-9; v.12"."""
    is_range = subfield.share(re.compile(r"[\d)]-").search) >= 0.3
    return subfield.share(_HELD.fullmatch) * is_range * (not subfield.is_private)
