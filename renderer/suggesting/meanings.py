"""Guesses what each subfield of one kind of field holds, from its values in many records."""

import re
from collections.abc import Callable, Mapping, Sequence

from renderer.describing.fields import item_values
from renderer.describing.fields.item_values import is_barcode, scheme_of
from renderer.suggesting.locations import find_location_subfields, is_clearly_location
from renderer.suggesting.sampled_subfield import (
    MAJORITY,
    SampledSubfield,
    begins_with_class_number,
    codes_of,
    subfields_of,
    whole_word_pattern,
)
from renderer.suggesting.survey import WORDS, SampledField, letters_and_digits

_PREFIX = whole_word_pattern("prefixes")
_COPY = re.compile(r"(?:c|cop|copy|ex)\.? ?\d{1,3}", re.IGNORECASE)
_VOLUME = re.compile(
    rf"(?-i:(?![A-Z]{{1,2}}\d))(?:{WORDS['volumes']})\.?:? ?\d.*"
    r"|\(?(?:1[6-9]|20)\d\d(?:[-/]\d\d(?:\d\d)?|[ :)].*)?",
    re.I,
)
_CUTTER = re.compile(r"\.?[A-Z]{1,2}\d{1,5}[A-Za-z]{0,3}\d{0,4}(?:[ ,].*)?")
_HELD = re.compile(rf"(?:[A-Z ]+: )?(?:(?:{WORDS['volumes']})\.? ?)?\d+\b.*", re.IGNORECASE)


class Meanings:
    """Works out which subfields of one kind of field hold the barcode, call number, location and so on.

    Each attribute, such as `barcode`, lists the subfields with that meaning, and may be empty. The meanings
    that are easiest to recognise are assigned first, each to the best of the subfields that are left.
    """

    def __init__(self, samples: Sequence[SampledField], schemes: Mapping[str, str]) -> None:
        self.samples, self._schemes = samples, schemes
        self.subfields = subfields_of(samples)
        self._unassigned = [subfield for subfield in self.subfields if not subfield.is_private]
        self.barcode = self._take_best(_barcode_score, 0.4)
        self.call_number = self._take_best(call_number_score, 0.3)
        self.prefix: list[SampledSubfield] = []
        self.item_call_number: list[SampledSubfield] = []
        self.scheme: list[SampledSubfield] = []
        if self.call_number:
            self._take_call_number_parts(self.call_number[0])
            self.item_call_number = self._take_best(self._item_call_number_score, 0.9)
            self.barcode = self.barcode or self._take_best(_short_barcode_score, 0.9)
            self.scheme = self._take_best(self._scheme_score, 0.85)
        self.volume = self._take_best(_volume_score, 0.5)
        self.copy = self._take_best(self._copy_score, MAJORITY)
        self.locations, self.location_names = find_location_subfields(self._unassigned)
        self.has_clear_location = any(map(is_clearly_location, self.locations))
        of_location = [*self.locations, *self.location_names.values()]
        notes = [
            subfield for subfield in self._unassigned if subfield not in of_location and _is_note(subfield)
        ]
        self.note = [s for s in notes if s.code == "z" and self._mirrors_852() and not s.is_for_staff]
        self.other_notes = [s for s in notes if s not in self.note]

    def _mirrors_852(self) -> bool:
        """Are the location, call number and barcode in the same subfields as in an 852?

        If so, the field probably follows 852 throughout, and its $z is a public note.
        """
        location, number, barcode = map(codes_of, (self.locations, self.call_number, self.barcode))
        return location in ("b", "ab", "bc") and number in ("h", "hi") and barcode == "p"

    def _take_best(self, score: Callable[[SampledSubfield], float], least: float) -> list[SampledSubfield]:
        """Remove the unassigned subfield with the highest score, and return it in a list.

        The list is empty if no score reaches `least`. A tie goes to the earlier subfield.
        """
        best = max(self._unassigned, key=lambda subfield: round(score(subfield), 2), default=None)
        if best is None or score(best) < least:
            return []
        self._unassigned.remove(best)
        return [best]

    def _take_call_number_parts(self, main: SampledSubfield) -> None:
        """Find the rest of the call number beside the subfield `main`, and set `call_number` and `prefix`.

        In $kREF$h551.46$iQUI, if `main` is $h, then $i joins the call number and $k is the prefix. If `main`
        holds only Cutters, the class number is looked for before it.
        """

        def class_number_score(other: SampledSubfield) -> float:
            """Score a subfield as the class number before `main`, if `main` holds only Cutters."""
            is_whole = main.share(lambda value: not _CUTTER.fullmatch(value)) > 1 - MAJORITY
            if is_whole or main.follows(other) < 0.9:
                return 0
            return other.share_in_context(_value_call_number_score)

        def repeats_class(value: str, sample: SampledField) -> bool:
            """Is the value a whole call number, which begins as the one in `main` does?"""
            return value.split()[:1] == main.text(sample).split()[:1]

        def cutter_score(other: SampledSubfield) -> float:
            """Score a subfield as the Cutter that comes straight after `main`."""
            if other.follows(main) < 0.9 or other.share_in_context(repeats_class) >= MAJORITY:
                return 0
            return other.share_in_context(_is_cutter)

        def prefix_score(other: SampledSubfield) -> float:
            """Score a subfield as a prefix, such as REF, that some copies have before the call number."""
            is_occasional_and_before = other.coverage < 0.7 and other.precedes(self.call_number[0]) >= 0.9
            return other.share(_PREFIX.fullmatch) if is_occasional_and_before else 0

        if before := self._take_best(class_number_score, 0.5):
            self.call_number = [*before, main]
        else:
            self.call_number += self._take_best(cutter_score, MAJORITY)
        self.prefix = self._take_best(prefix_score, 0.8)

    def _item_call_number_score(self, subfield: SampledSubfield) -> float:
        """Score a subfield from 0 to 1 as the call number of an item that stands apart from its shelf's.

        Few items have one. It has the class and Cutter of the usual number, and differs from item to item,
        as the discs of a set may. An old call number would be the same for all of a record's items.
        """
        numbers_by_record: dict[int, set[str]] = {}
        for value, sample in subfield.occurrences:
            numbers_by_record.setdefault(sample.context.record_number, set()).add(value)
        if subfield.coverage > 0.5 or all(len(numbers) == 1 for numbers in numbers_by_record.values()):
            return 0

        def is_on_same_shelf(value: str, sample: SampledField) -> bool:
            usual = " ".join(part.text(sample) for part in self.call_number)
            return len(value.split()) > 2 and value.split()[:2] == usual.split()[:2]

        return subfield.share_in_context(is_on_same_shelf)

    def _scheme_score(self, subfield: SampledSubfield) -> float:
        """Score a subfield from 0 to 1 as the code of the call number's scheme, such as "lc" or "dewey".

        A digit could also be a count, so digits score only if they change with the call numbers' schemes.
        """
        if subfield.share(lambda value: not value.isdigit() and value.lower() in self._schemes) >= 0.5:
            return 1
        recognised = 0  # the fields whose call number shows its scheme
        agreeing = []  # that scheme, for each field in which this subfield names it
        for value, sample in subfield.occurrences:
            scheme = scheme_of(" ".join(part.text(sample) for part in self.call_number))
            if scheme:
                recognised += 1
                if self._schemes.get(value) == scheme:
                    agreeing.append(scheme)
        return len(agreeing) / recognised if len(set(agreeing)) > 1 else 0

    def _copy_score(self, subfield: SampledSubfield) -> float:
        """Score a subfield from 0 to 1 as the copy number, such as "c. 2".

        Bare numbers could also count loans. They score only if they begin at 1 and differ between a book's
        copies.
        """
        if share_with_caption := subfield.share(_COPY.fullmatch):
            return share_with_caption
        if subfield.coverage < 0.9 or subfield.share(re.compile("0*[1-9][0-9]?").fullmatch) < 1:
            return 0
        # Copies of the same book share a record, a call number and a volume, so group the numbers by those.
        sets: dict[tuple[object, ...], list[int]] = {}
        for value, sample in subfield.occurrences:
            shelved_as = (part.text(sample) for part in (*self.call_number, *self.volume))
            sets.setdefault((sample.context.record_number, *shelved_as), []).append(int(value))
        share_from_one = sum(1 for numbers in sets.values() if min(numbers) == 1) / len(sets)
        tells_copies_apart = any(len(set(numbers)) > 1 for numbers in sets.values())
        return share_from_one if share_from_one >= 0.85 and tells_copies_apart else 0


def _is_note(subfield: SampledSubfield) -> bool:
    """Are most of the subfield's values phrases of ordinary words?"""
    return subfield.share(lambda value: " " in value and re.search("[a-z]{3}", value)) >= MAJORITY


def call_number_score(subfield: SampledSubfield) -> float:
    """Score a subfield from 0 to 1 as the call number.

    A subfield that many fields lack scores less, but is not ruled out, since e-books have no call number.
    """
    # A subfield with subfield codes inside it is often a whole call number field, copied into the item field.
    is_whole_field = subfield.has_inner_codes and subfield.share(re.compile(r"\d").search) >= MAJORITY
    form_score = subfield.share_in_context(_value_call_number_score)
    if is_whole_field:
        form_score = max(form_score, MAJORITY)
    return form_score * (0.4 + subfield.coverage * 0.6)


def _value_call_number_score(value: str, sample: SampledField) -> float:
    """Score one value from 0 to 1 as a call number, using the record's class numbers, author and title."""
    if begins_with_class_number(value, sample):
        return 1
    if scheme_of(value):
        return 0.9
    if _VOLUME.fullmatch(value) or _COPY.fullmatch(value):
        return 0
    words = value.split()
    if 1 < len(words) <= 4 and abbreviates_filing_word(words[-1], sample):
        return 0.9
    if not item_values.may_be_call_number(value):
        return 0
    return 0.2 if value.isdigit() else 0.5  # three digits may be any count or code


def abbreviates_filing_word(value: str, sample: SampledField) -> bool:
    """Is the value the start of a word that the book is filed under, as "QUI" is of the author Quill?"""
    letters = letters_and_digits(value)
    return len(letters) >= 3 and any(word.startswith(letters) for word in sample.context.filed_under)


def _is_cutter(value: str, sample: SampledField) -> bool:
    """Does the value look like what follows a class number: a Cutter (".Q5") or a name ("QUI")?"""
    return bool(_CUTTER.fullmatch(value)) or abbreviates_filing_word(value.split()[0], sample)


def _barcode_score(subfield: SampledSubfield) -> float:
    """Score a subfield as the barcode. Longer numbers score more, and 0 rules the subfield out.

    An item's barcode is in most fields and differs in each. That excludes a borrower's barcode, which few
    fields have, and a record number, which all of a book's copies share.
    """
    form_score = subfield.share_in_context(
        lambda value, sample: is_barcode(value) and not begins_with_class_number(value, sample)
    )
    if (
        form_score < MAJORITY
        or subfield.coverage < 0.5
        or subfield.uniqueness < 0.8
        or subfield.has_inner_codes
    ):
        return 0
    length = sum(map(len, subfield.counts)) / len(subfield.counts)
    return form_score * subfield.coverage * subfield.uniqueness + min(length, 14) / 50


def _short_barcode_score(subfield: SampledSubfield) -> float:
    """Score a subfield from 0 to 1 as a short barcode, such as "A1042"."""
    form_score = subfield.share(
        lambda value: re.fullmatch(r"[A-Za-z]{0,4}\d{4,14}", value) and not _VOLUME.match(value)
    )
    is_record_number = subfield.share(re.compile(r"[bcio]\d{6,8}[\dx]").fullmatch) > 0
    return 0 if is_record_number else min(form_score, subfield.coverage, subfield.uniqueness)


def _volume_score(subfield: SampledSubfield) -> float:
    """Score a subfield as the volume, such as "v. 2" or "1998".

    A bare year that nearly every copy has scores 0, because it is probably the year of an order.
    """
    volumes = subfield.share(_VOLUME.fullmatch)
    if not volumes or (subfield.share(str.isdigit) == 1 and subfield.coverage > 0.8):
        return 0
    return volumes + subfield.share(_COPY.fullmatch)


def volumes_held_score(subfield: SampledSubfield) -> float:
    """Score a subfield from 0 to 1 as a summary of the volumes held, such as "v.1-9; v.12"."""
    is_range = subfield.share(re.compile(r"[\d)]-").search) >= 0.3
    if not is_range or subfield.is_private:
        return 0
    return subfield.share(_HELD.fullmatch)
