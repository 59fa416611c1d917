"""From a survey to layouts and rules: only those that tell something that the profile does not yet read."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from renderer.describing.fields import item_values
from renderer.profiles import Profile
from renderer.profiles.copies import COPY_LAYOUT, CopyLayout
from renderer.suggesting.guesses import FieldGuess
from renderer.suggesting.local_numbers import local_call_number
from renderer.suggesting.meanings import Meanings, call_number_score, held_score
from renderer.suggesting.subfield import MOST, Subfield, codes_of, guess_of, indicator_terms
from renderer.suggesting.survey import WORDS, Sample, Survey, squeezed
from renderer.suggesting.wrappers import wrapped_holdings

_MOST_KINDS = 8  # of one tag
_MEANINGS = ("prefix", "call_number", "scheme", "volume", "copy", "barcode", "note")
_RANGE = re.compile(rf"\b(?:{WORDS['volumes']})\.? ?\d|\d{{4}}\)?-", re.IGNORECASE)


class _Candidate(NamedTuple):
    guess: FieldGuess
    numbers: set[int]  # the records to which it would give a call number, by serial
    barcodes: set[int]
    samples: Sequence[Sample]
    was_misread: bool


def infer(survey: Survey, profile: Profile, shelved: int) -> list[FieldGuess]:
    """`shelved` is how many records already have a call number of the library's own."""
    candidates = []
    wrappers: list[FieldGuess] = []
    others: list[FieldGuess] = []
    for tag, samples in survey.samples().items():
        wrappers += wrapped_holdings(samples, profile)
        layouts = [_layout(guess.keys) for guess in wrappers if guess.tag == tag]
        rest = [s for s in samples if not any(layout.fits(s.indicators, s.values) for layout in layouts)]
        for kind in _kinds(rest):
            meanings = Meanings(kind, profile.codes["schemes"])
            present = _present_layout(kind, profile)
            if present and not _misreads(present, meanings):
                others += _summaries(tag, present, meanings)
            elif _holds_copies(tag, meanings) and not _is_foreign(meanings, survey.counts[tag], shelved):
                candidates.append(_candidate(meanings, samples, survey, bool(present)))
    chosen = _chosen(candidates)
    numbered = {serial for candidate in chosen for serial in candidate.numbers}
    taken = {candidate.guess.tag for candidate in chosen}
    for tag, samples in survey.samples().items():
        if tag.startswith("09") and tag not in taken:
            others += local_call_number(samples, numbered, profile)
    guesses = [*wrappers, *(candidate.guess for candidate in chosen), *others]
    last_resort = [] if guesses else survey.shelf_marks.guesses()
    return [*guesses, *survey.addresses.guesses({guess.tag for guess in guesses}), *last_resort]


def _layout(keys: Mapping[str, Any]) -> CopyLayout:
    return CopyLayout("", **COPY_LAYOUT(dict(keys), "copies"))


def _kinds(samples: Sequence[Sample]) -> list[list[Sample]]:
    """One tag may hold items, orders and holdings. Fields with much the same codes are of one kind."""
    shapes: dict[tuple[tuple[str, str], frozenset[str]], list[Sample]] = {}
    for sample in samples:
        shapes.setdefault((sample.indicators, frozenset(sample.values)), []).append(sample)
    kinds: list[list[Sample]] = []
    for (indicators, codes), alike in sorted(shapes.items(), key=lambda pair: -len(pair[1])):
        for kind in kinds:
            model = kind[0]
            likeness = len(codes & set(model.values)) / len(codes | set(model.values))
            if likeness >= (0.4 if indicators == model.indicators else 0.6):
                kind += alike
                break
        else:
            kinds += [list(alike)] if len(kinds) < _MOST_KINDS else []
    return kinds


def _present_layout(kind: Sequence[Sample], profile: Profile) -> CopyLayout | None:
    layouts = profile.copy_layouts.get(kind[0].tag, [])
    fitting = Counter(
        next((n for n, layout in enumerate(layouts) if layout.fits(sample.indicators, sample.values)), None)
        for sample in kind
    )
    commonest = fitting.most_common(1)[0][0]
    return None if commonest is None else layouts[commonest]


def _misreads(layout: CopyLayout, meanings: Meanings) -> bool:
    """A site's own field may happen to have the shape of a shipped layout."""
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
    return any(_is_not_to_show(subfield, meanings) for subfield in common if subfield.code not in layout.keep)


def _is_not_to_show(subfield: Subfield, meanings: Meanings) -> bool:
    is_barcode = subfield in meanings.barcode and subfield.share(item_values.is_barcode) > 0.9
    return is_barcode or subfield.share(lambda v: item_values.is_date(v) or item_values.is_price(v)) > 0.9


def _holds_copies(tag: str, meanings: Meanings) -> bool:
    """A number by itself may be a vendor's, or a class number that was moved aside."""
    size = sum(subfield.coverage for subfield in meanings.subfields)
    score = max(map(call_number_score, meanings.call_number), default=0)
    is_sure = any(barcode.share(item_values.is_long_barcode) >= MOST for barcode in meanings.barcode)
    common = [subfield for subfield in meanings.subfields if subfield.coverage >= 0.5]
    if not is_sure and any(subfield.share(item_values.is_of_an_order) >= MOST for subfield in common):
        return False
    if meanings.barcode and not (is_sure or meanings.call_number):
        return meanings.has_sure_place and not any(s.share(item_values.is_price) >= MOST for s in common)
    if meanings.barcode:
        is_worded = any(part.share(lambda value: " " in value) >= 0.5 for part in meanings.call_number)
        return score >= 0.6 or is_worded or meanings.has_sure_place
    if tag.startswith("09"):
        return False
    return (score >= 0.5 and meanings.has_sure_place) or (score >= 0.7 and size > 2.5)


def _is_foreign(meanings: Meanings, records: int, shelved: int) -> bool:
    """A few copies with no barcodes, where the library's own are elsewhere, came with copied records."""
    return 2 * records < shelved and not any(barcode.coverage >= 0.8 for barcode in meanings.barcode)


def _candidate(meanings: Meanings, of_tag: Sequence[Sample], survey: Survey, was_misread: bool) -> _Candidate:
    tag = of_tag[0].tag
    keys: dict[str, Any] = {"tags": [tag], "shape": _shape(meanings, of_tag)}
    if meanings.place:
        keys |= {"library": [meanings.place[0].code], "place": [level.code for level in meanings.place]}
    if meanings.names:
        keys["names"] = {code: name.code for code, name in meanings.names.items()}
    meant = dict.fromkeys(codes_of(meanings.place), "place")
    meant |= dict.fromkeys(codes_of(meanings.names.values()), "names")
    for key in _MEANINGS:
        if codes := codes_of(getattr(meanings, key)):
            keys[key] = codes
            meant |= dict.fromkeys(codes, key)
    if stripped := [s.code for s in meanings.subfields if s.has_inner_codes and s.code in meant]:
        keys["strip"] = dict.fromkeys(stripped, item_values.INNER_CODES)
    if withdrawing := [s.code for s in meanings.subfields if (tag, s.code) in survey.withdrawing]:
        keys["hidden"] = dict.fromkeys(withdrawing, f"(?i)^(?:{WORDS['withdrawn']})$")
    layout = _layout(keys)
    fitting = [sample for sample in of_tag if layout.fits(sample.indicators, sample.values)]

    def having(codes: str) -> set[int]:
        return {sample.context.serial for sample in fitting if not sample.values.keys().isdisjoint(codes)}

    def is_same_book(sample: Sample) -> bool:
        """Under another call number than the copies that are read, it is another library's or system's."""
        own = squeezed("".join(part.text(sample) for part in meanings.call_number))
        others = [number for number, source in sample.context.numbered_by.items() if source != tag]
        return not others or any(own.startswith(number) or number.startswith(own) for number in others)

    guess = guess_of(tag, "copies", meanings.subfields, meant, keys)
    guess = guess._replace(notes=codes_of(meanings.other_notes))
    barcodes = having(layout.barcode) & {sample.context.serial for sample in fitting if is_same_book(sample)}
    return _Candidate(guess, having(layout.call_number), barcodes, fitting, was_misread)


def _shape(meanings: Meanings, of_tag: Sequence[Sample]) -> list[str]:
    """A copy has a call number or a barcode, and a second sign, which a tag's other fields lack."""
    number, barcode = codes_of(meanings.call_number[:1]), codes_of(meanings.barcode)
    main = meanings.call_number + meanings.barcode
    common = [s for s in meanings.subfields if s.coverage > 0.9 and s not in main]
    companions = codes_of(meanings.place or common[:2])
    shapes = [f"${number}{barcode} ${companions}"] if companions else [f"${number}{barcode}"]
    if companions and number and barcode:
        shapes.append(f"${number} ${barcode}")
    # Indicators are asked for only where fields of another kind would fit as well.
    if terms := indicator_terms(meanings.samples):
        layout = _layout({"shape": shapes})
        others = (sample for sample in of_tag if sample.indicators != meanings.samples[0].indicators)
        if any(layout.fits(sample.indicators, sample.values) for sample in others):
            return [f"{terms} {shape}" for shape in shapes]
    return shapes


def _chosen(candidates: list[_Candidate]) -> list[_Candidate]:
    """An export may have an older system's copies too. The fullest set comes first, and others fill gaps."""
    misread = {candidate.guess.tag for candidate in candidates if candidate.was_misread}
    contexts = [sample.context for candidate in candidates for sample in candidate.samples]
    numbered = {context.serial for context in contexts if set(context.numbered_by.values()) - misread}
    barcoded = {context.serial for context in contexts if context.barcoded_by - misread}
    chosen = []
    for candidate in sorted(candidates, key=lambda each: -len(each.numbers) - len(each.barcodes)):
        records = {sample.context.serial for sample in candidate.samples}
        numbers = candidate.numbers - numbered
        if candidate.was_misread or 2 * len(numbers | (candidate.barcodes - barcoded)) >= len(records):
            chosen.append(candidate)
            barcoded |= candidate.barcodes
        elif numbers:
            guess = candidate.guess._replace(keys={**candidate.guess.keys, "fallback": True})
            chosen.append(candidate._replace(guess=guess))
        numbered |= candidate.numbers
    return chosen


def _summaries(tag: str, layout: CopyLayout, meanings: Meanings) -> Iterator[FieldGuess]:
    """A site may add a subfield of its own, for the volumes held, to a field that is otherwise read."""
    own = [subfield for subfield in meanings.subfields if subfield.code.isupper()]
    best = max(own, key=held_score, default=None)
    if best and held_score(best) >= 0.6 and len(best.pairs) > 1 and not layout.held:
        held = [best, *(other for other in own if other is not best and _adds_to(best, other))]
        codes = codes_of(held)
        guess = guess_of(tag, "copies", held, dict.fromkeys(codes, "held"), {"held": codes})
        yield guess._replace(name=layout.name)


def _adds_to(summary: Subfield, other: Subfield) -> bool:
    """Supplements and indexes come next, and have volumes of their own."""
    return other.follows(summary) >= MOST and other.share(_RANGE.search) >= MOST and not other.is_for_staff
