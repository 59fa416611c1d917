"""Turns a survey into item layouts and rules, for the data that the present profile does not yet read."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from renderer.describing.fields import item_values
from renderer.profiles import Profile
from renderer.profiles.item_layouts import COPY_LAYOUT, CopyLayout
from renderer.suggesting.bare_items import guess_bare_beside, guess_bare_items
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.local_numbers import guess_local_call_number
from renderer.suggesting.meanings import Meanings, call_number_score, volumes_held_score
from renderer.suggesting.sampled_subfield import (
    MAJORITY,
    SampledSubfield,
    codes_of,
    indicator_terms,
    make_guess,
)
from renderer.suggesting.survey import WORDS, SampledField, Survey, letters_and_digits
from renderer.suggesting.wrappers import guess_wrapped_holdings

_MAX_KINDS = 8  # the most kinds of field that one tag is divided into
_MEANINGS = ("prefix", "call_number", "item_call_number", "scheme", "volume", "copy", "barcode", "note")
_DIRECTIONS = rf"(?i)^(?:{WORDS['directions']})\b.*"
_RANGE = re.compile(rf"\b(?:{WORDS['volumes']})\.? ?\d|\d{{4}}\)?-", re.IGNORECASE)


class _Candidate(NamedTuple):
    """A guessed item layout, with the records that it would help. It may yet lose to a better layout."""

    guess: FieldGuess
    numbers: set[int]  # the numbers of the records that would gain a call number
    barcodes: set[int]  # the numbers of the records that would gain a barcode
    samples: Sequence[SampledField]
    was_misread: bool  # True if a layout of the present profile reads these fields wrongly


def infer(survey: Survey, profile: Profile, shelved: int) -> list[FieldGuess]:
    """Guess which of the surveyed fields hold copies, call numbers or URLs, and how to read them.

    `shelved` is the number of records that already have a local call number under the present profile.
    """
    candidates = []
    bare_kinds = []  # kinds of field that may be items with no call number or barcode
    wrappers: list[FieldGuess] = []
    others: list[FieldGuess] = []
    for tag, samples in survey.samples().items():
        wrappers += guess_wrapped_holdings(samples, profile)
        layouts = [_layout_from_keys(guess.keys) for guess in wrappers if guess.tag == tag]
        rest = [s for s in samples if not any(layout.fits(s.indicators, s.values) for layout in layouts)]
        for kind in _group_into_kinds(rest):
            meanings = Meanings(kind, profile.codes["schemes"])
            present = _present_layout(kind, profile)
            if present and not _misreads(present, meanings):
                others += _guess_volumes_held(tag, present, meanings)
            elif _holds_copies(tag, meanings) and not _is_from_another_library(
                meanings, survey.counts[tag], shelved
            ):
                candidates.append(_make_candidate(meanings, samples, survey, bool(present)))
            elif 2 * survey.counts[tag] >= survey.records and _lack_copies(kind):
                bare_kinds.append(meanings)
    chosen = _choose_candidates(candidates)
    if not (chosen or wrappers):
        others += guess_bare_items(bare_kinds, survey.sample_size())
    for candidate in chosen:
        others += guess_bare_beside(candidate.guess.tag, candidate.numbers, bare_kinds)
    numbered = {record_number for candidate in chosen for record_number in candidate.numbers}
    taken = {candidate.guess.tag for candidate in chosen}
    for tag, samples in survey.samples().items():
        if tag.startswith("09") and tag not in taken:
            others += guess_local_call_number(samples, numbered, profile)
    guesses = [*wrappers, *(candidate.guess for candidate in chosen), *others]
    from_084 = [] if guesses else survey.numbers_in_084.guesses()
    return [*guesses, *survey.urls.guesses({guess.tag for guess in guesses}), *from_084]


def _lack_copies(samples: Sequence[SampledField]) -> bool:
    """Are most of these fields in records of which the present profile reads no copy?"""
    return 2 * sum(1 for sample in samples if sample.context.has_copies) < len(samples)


def _layout_from_keys(keys: Mapping[str, Any]) -> CopyLayout:
    """Build an item layout from the keys of a [copies] table, so that it can be tried on samples."""
    return CopyLayout("", **COPY_LAYOUT(dict(keys), "copies"))


def _group_into_kinds(samples: Sequence[SampledField]) -> list[list[SampledField]]:
    """Divide one tag's fields into groups that have much the same subfield codes and indicators.

    A library may use one tag for items, orders and holdings, and each needs its own layout.
    """
    shapes: dict[tuple[tuple[str, str], frozenset[str]], list[SampledField]] = {}
    for sample in samples:
        shapes.setdefault((sample.indicators, frozenset(sample.values)), []).append(sample)
    kinds: list[list[SampledField]] = []
    for (indicators, codes), alike in sorted(shapes.items(), key=lambda pair: -len(pair[1])):
        for kind in kinds:
            model = kind[0]
            likeness = len(codes & set(model.values)) / len(codes | set(model.values))
            likeness_needed = 0.4 if indicators == model.indicators else 0.6
            if likeness >= likeness_needed:
                kind += alike
                break
        else:
            if len(kinds) < _MAX_KINDS:
                kinds.append(list(alike))
    return kinds


def _present_layout(kind: Sequence[SampledField], profile: Profile) -> CopyLayout | None:
    """Return the profile's item layout that reads the most of these fields.

    Return None if more of the fields fit no layout than fit any one layout.
    """
    layouts = profile.copy_layouts.get(kind[0].tag, [])
    fitting: Counter[int | None] = Counter()  # by position in `layouts`; None counts fields that fit none
    for sample in kind:
        positions = (n for n, layout in enumerate(layouts) if layout.fits(sample.indicators, sample.values))
        fitting[next(positions, None)] += 1
    commonest = fitting.most_common(1)[0][0]
    return None if commonest is None else layouts[commonest]


def _misreads(layout: CopyLayout, meanings: Meanings) -> bool:
    """Would this layout take the wrong subfield as the call number, or show a barcode, date or price?

    That happens when a library's local field has the same shape as a shipped layout by chance.
    """
    if layout.within or layout.wraps:
        return False
    by_code = {subfield.code: subfield for subfield in meanings.subfields}
    read = [by_code[code] for code in layout.prefix + layout.call_number if code in by_code]
    score = max(map(call_number_score, read), default=0)
    found = max(map(call_number_score, meanings.call_number), default=0)
    if found >= 0.6 and score < found / 2:
        return True
    shown = "".join(layout.place) + layout.volume + layout.copy + layout.note + layout.suffix
    common = [by_code[code] for code in shown if code in by_code and by_code[code].coverage > 0.5]
    return any(
        _is_unfit_for_readers(subfield, meanings) for subfield in common if subfield.code not in layout.keep
    )


def _is_unfit_for_readers(subfield: SampledSubfield, meanings: Meanings) -> bool:
    """Are nearly all the subfield's values barcodes, dates or prices, which readers should not see?"""
    is_barcode = subfield in meanings.barcode and subfield.share(item_values.is_barcode) > 0.9
    return is_barcode or subfield.share(lambda v: item_values.is_date(v) or item_values.is_price(v)) > 0.9


def _holds_copies(tag: str, meanings: Meanings) -> bool:
    """Is there enough evidence that these fields record copies?

    One number alone is not enough, since it may be a vendor's number or an old class number. A barcode, a
    call number and a location support each other. Fields with order data count only if they have long
    barcodes.
    """
    subfields_per_field = sum(subfield.coverage for subfield in meanings.subfields)
    score = max(map(call_number_score, meanings.call_number), default=0)
    has_long_barcodes = any(
        barcode.share(item_values.is_long_barcode) >= MAJORITY for barcode in meanings.barcode
    )
    common = [subfield for subfield in meanings.subfields if subfield.coverage >= 0.5]
    if not has_long_barcodes and any(
        subfield.share(item_values.is_of_an_order) >= MAJORITY for subfield in common
    ):
        return False
    if meanings.barcode and not (has_long_barcodes or meanings.call_number):
        has_price = any(subfield.share(item_values.is_price) >= MAJORITY for subfield in common)
        return meanings.has_clear_location and not has_price
    if meanings.barcode:
        has_spaces = any(part.share(lambda value: " " in value) >= 0.5 for part in meanings.call_number)
        return score >= 0.6 or has_spaces or meanings.has_clear_location
    if tag.startswith("09"):  # a local call number, which gets a rule and not an item layout
        return False
    return (score >= 0.5 and meanings.has_clear_location) or (score >= 0.7 and subfields_per_field > 2.5)


def _is_from_another_library(meanings: Meanings, records: int, shelved: int) -> bool:
    """Do these fields seem to be another library's copies, which came in with copied records?

    `records` is the number of records that have the tag, and `shelved` is the number that already have a
    local call number. The answer is yes if `records` is under half of `shelved`, and under 80% of the fields
    have a barcode.
    """
    return 2 * records < shelved and not any(barcode.coverage >= 0.8 for barcode in meanings.barcode)


def _make_candidate(
    meanings: Meanings, tag_samples: Sequence[SampledField], survey: Survey, was_misread: bool
) -> _Candidate:
    """Build the item layout for one kind of field, and find the records that it would help.

    `tag_samples` has all the sampled fields of the tag, of every kind. `was_misread` is True if the present
    profile already reads this kind of field, but wrongly.
    """
    tag = tag_samples[0].tag
    keys: dict[str, Any] = {"tags": [tag], "shape": _guess_shape(meanings, tag_samples)}
    if meanings.locations:
        keys |= {
            "library": [meanings.locations[0].code],
            "place": [level.code for level in meanings.locations],
        }
    if meanings.location_names:
        keys["names"] = {code: name.code for code, name in meanings.location_names.items()}
    meaning_by_code = dict.fromkeys(codes_of(meanings.locations), "place")
    meaning_by_code |= dict.fromkeys(codes_of(meanings.location_names.values()), "names")
    for key in _MEANINGS:
        if codes := codes_of(getattr(meanings, key)):
            keys[key] = codes
            meaning_by_code |= dict.fromkeys(codes, key)
    stripped = [s.code for s in meanings.subfields if s.has_inner_codes and s.code in meaning_by_code]
    if stripped:
        keys["strip"] = dict.fromkeys(stripped, item_values.INNER_CODES)
    # Notes may be for staff, so only those that direct a reader to the copy are read.
    directing = codes_of(s for s in meanings.other_notes if s.share(re.compile(_DIRECTIONS).search))
    if directing and not meanings.note:
        keys |= {"note": directing, "keep": dict.fromkeys(directing, _DIRECTIONS)}
    withdrawal_codes = [s.code for s in meanings.subfields if (tag, s.code) in survey.withdrawal_subfields]
    if withdrawal_codes:
        keys["hidden"] = dict.fromkeys(withdrawal_codes, f"(?i)^(?:{WORDS['withdrawn']})$")
    if status_codes := codes_of(filter(_is_status, meanings.subfields)):
        keys["status"] = status_codes
        meaning_by_code = dict.fromkeys(status_codes, "status") | meaning_by_code
    layout = _layout_from_keys(keys)
    fitting = [sample for sample in tag_samples if layout.fits(sample.indicators, sample.values)]

    def records_having(codes: str) -> set[int]:
        """Return the numbers of the records whose fields have any of these subfield codes."""
        return {
            sample.context.record_number for sample in fitting if not sample.values.keys().isdisjoint(codes)
        }

    def is_same_book(sample: SampledField) -> bool:
        """Does this field's call number agree with any copies that are already read from other tags?

        If not, the field is probably from another library or an older system.
        """
        guessed = letters_and_digits("".join(part.text(sample) for part in meanings.call_number))
        others = [number for number, source in sample.context.call_number_tags.items() if source != tag]
        return not others or any(
            guessed.startswith(number) or number.startswith(guessed) for number in others
        )

    guess = make_guess(tag, "copies", meanings.subfields, meaning_by_code, keys)
    guess = guess._replace(notes=codes_of(meanings.other_notes))
    agreeing = {sample.context.record_number for sample in fitting if is_same_book(sample)}
    barcodes = records_having(layout.barcode) & agreeing
    return _Candidate(guess, records_having(layout.call_number), barcodes, fitting, was_misread)


def _is_status(subfield: SampledSubfield) -> bool:
    """Does the subfield say that a copy is off its shelf, or hold Sierra's codes, such as "-"?"""
    if any(value.casefold() in ("missing", "lost", "work_order_department") for value in subfield.counts):
        return True
    return subfield.code == "s" and "-" in subfield.counts and max(map(len, subfield.counts)) == 1


def _guess_shape(meanings: Meanings, tag_samples: Sequence[SampledField]) -> list[str]:
    """Return an item layout's `shape`: the subfields and indicators by which its fields are recognised.

    A field must have a call number or a barcode. Where possible it must also have a location or another usual
    subfield, which sets it apart from the other kinds of field in `tag_samples`. A call number in $h, a
    barcode in $p and a location in $b give ["$hp $b", "$h $p"].
    """
    number, barcode = codes_of(meanings.call_number[:1]), codes_of(meanings.barcode)
    main = meanings.call_number + meanings.barcode
    common = [s for s in meanings.subfields if s.coverage > 0.9 and s not in main]
    companions = codes_of(meanings.locations or common[:2])
    shapes = [f"${number}{barcode} ${companions}"] if companions else [f"${number}{barcode}"]
    if companions and number and barcode:
        shapes.append(f"${number} ${barcode}")
    # The shape tests the indicators only if fields with other indicators would otherwise fit it too.
    if terms := indicator_terms(meanings.samples):
        layout = _layout_from_keys({"shape": shapes})
        others = (sample for sample in tag_samples if sample.indicators != meanings.samples[0].indicators)
        if any(layout.fits(sample.indicators, sample.values) for sample in others):
            return [f"{terms} {shape}" for shape in shapes]
    return shapes


def _choose_candidates(candidates: list[_Candidate]) -> list[_Candidate]:
    """Choose which of the guessed item layouts to suggest, with the one that helps the most records first.

    An export may also hold an older system's copies, which would only repeat the present ones. So a layout is
    kept as it is only if it gives half its records a new call number or barcode, or corrects a misreading.
    Any other layout becomes a fallback if it adds some call numbers, and is otherwise dropped.
    """
    misread = {candidate.guess.tag for candidate in candidates if candidate.was_misread}
    contexts = [sample.context for candidate in candidates for sample in candidate.samples]
    numbered = {
        context.record_number for context in contexts if set(context.call_number_tags.values()) - misread
    }
    barcoded = {context.record_number for context in contexts if context.barcode_tags - misread}
    chosen = []
    for candidate in sorted(candidates, key=lambda each: -len(each.numbers) - len(each.barcodes)):
        records = {sample.context.record_number for sample in candidate.samples}
        numbers = candidate.numbers - numbered
        gaining = numbers | (candidate.barcodes - barcoded)
        if candidate.was_misread or 2 * len(gaining) >= len(records):
            chosen.append(candidate)
            barcoded |= candidate.barcodes
        elif numbers:
            guess = candidate.guess._replace(keys={**candidate.guess.keys, "fallback": True})
            chosen.append(candidate._replace(guess=guess))
        numbered |= candidate.numbers
    return chosen


def _guess_volumes_held(tag: str, layout: CopyLayout, meanings: Meanings) -> Iterator[FieldGuess]:
    """Yield a guess that adds `held` to an existing item layout, if a subfield lists the volumes held.

    Only local subfields, whose codes are capital letters, are considered. A layout that already has `held`
    gets no guess.
    """
    local_subfields = [subfield for subfield in meanings.subfields if subfield.code.isupper()]
    best = max(local_subfields, key=volumes_held_score, default=None)
    if best and volumes_held_score(best) >= 0.6 and len(best.occurrences) > 1 and not layout.held:
        held = [
            best,
            *(other for other in local_subfields if other is not best and _continues_summary(best, other)),
        ]
        codes = codes_of(held)
        guess = make_guess(tag, "copies", held, dict.fromkeys(codes, "held"), {"held": codes})
        yield guess._replace(name=layout.name)


def _continues_summary(summary: SampledSubfield, other: SampledSubfield) -> bool:
    """Does `other` continue a summary of volumes held, as a list of supplements or indexes does?"""
    return (
        other.follows(summary) >= MAJORITY
        and other.share(_RANGE.search) >= MAJORITY
        and not other.is_for_staff
    )
