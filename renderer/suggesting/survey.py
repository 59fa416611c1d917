"""Samples the fields that may hold copies, evenly from the whole input and in a fixed amount of memory."""

import math
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random
from typing import NamedTuple

from pymarc import Field, Record

from renderer.describing.describer import Describer
from renderer.describing.fields.item_values import values_of
from renderer.describing.worksheet import Worksheet
from renderer.profiles.conditions import Circumstances
from renderer.profiles.withholding import HouseRules, hides, house_rules, suppressed_codes
from renderer.reading.record import provenance_of
from renderer.suggesting.unusual_fields import CallNumber084Survey, UrlSurvey

_MAX_RECORDS = 300  # sampled for each tag
_MAX_FIELDS = 12  # of one tag from one record, so that a long serial does not outweigh the books
_MAX_TAGS = 2000
_CLASS_TAGS = re.compile("05[05]|060|08[0-6]|09[0269]")
# Standard tags that are never guessed to be item fields. OCLC's 891 is a publication pattern, not a holding.
_NOT_COPIES = re.compile("0[0-8].|[1-7][0-8][0-8]|8[5-7][3-8]|880|891|LDR")

# Each list in words.toml, as one regular expression.
WORDS: Mapping[str, str] = {
    name: words if isinstance(words, str) else "|".join(words)
    for name, words in tomllib.loads((Path(__file__).parent / "words.toml").read_text("utf-8")).items()
}
_WITHDRAWN = re.compile(WORDS["withdrawn"], re.IGNORECASE)

_FieldData = tuple[tuple[str, str], dict[str, list[str]]]  # a field's indicators, and its values by code


class RecordContext(NamedTuple):
    """Facts from the rest of a record, against which a sampled field's values can be checked.

    Class numbers, call numbers and filing words have been through `letters_and_digits`.
    """

    record_number: int  # identifies a sampled record, but is not its position in the input
    class_numbers: tuple[tuple[str, str], ...]  # the tag and the number, for each class or call number
    filed_under: tuple[str, ...]  # the first two words of the author, the title and any person as subject
    holdings_values: Mapping[str, set[str]]  # each short value in a holdings field, and the tags that have it
    call_number_tags: Mapping[str, str]  # each call number that the profile already reads, and its tag
    barcode_tags: frozenset[str]  # the tags from which the profile already reads barcodes
    has_copies: bool = False  # the profile already reads a copy of this record


class SampledField(NamedTuple):
    """One field in the sample, with facts about the record that it came from."""

    tag: str
    indicators: tuple[str, str]
    values: Mapping[str, list[str]]  # in the order of the field
    context: RecordContext


def letters_and_digits(text: str) -> str:
    """Reduce text to its letters and digits, in capitals, for comparing: "551.46 Qui" gives "55146QUI"."""
    return re.sub(r"[\W_]", "", text).upper()


class Survey:
    """Collects a random sample of each tag that may hold copies, as records are added one by one."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        self._profile = describer.profile
        self._rules: dict[str, HouseRules | None] = {}
        self._random = Random(0)
        self.records = 0
        self.counts: Counter[str] = Counter()  # how many records have each tag
        self._samples: dict[str, list[list[SampledField]]] = {}
        # The tag and code of each subfield that says "withdrawn" in any record, sampled or not.
        self.withdrawal_subfields: set[tuple[str, str]] = set()
        self.urls, self.numbers_in_084 = UrlSurvey(describer), CallNumber084Survey(describer)

    def add(self, record: Record) -> None:
        """Count a record's fields that may hold copies, and perhaps add them to the random sample.

        The record is also checked for URLs outside 856 and for call numbers in 084.
        """
        self.records += 1
        self.urls.add(record)
        self.numbers_in_084.add(record)
        worksheet = Worksheet(record)
        fields = [field for each in (record, *provenance_of(record).holdings) for field in each.fields]
        found: dict[str, list[_FieldData]] = {}
        for tag, (indicators, values) in self._candidate_fields(fields, worksheet):
            found.setdefault(tag, []).append((indicators, values))
            for code, texts in values.items():
                if _WITHDRAWN.fullmatch(texts[0]):
                    self.withdrawal_subfields.add((tag, code))
        context = None
        for tag, tag_fields in found.items():
            self.counts[tag] += 1
            kept = self._samples.setdefault(tag, [])
            # Reservoir sampling: once the sample is full, a new record may replace one chosen at random.
            slot = len(kept) if len(kept) < _MAX_RECORDS else self._random.randrange(self.counts[tag])
            if slot < _MAX_RECORDS:
                context = context or self._record_context(fields, worksheet)
                kept[slot : slot + 1] = [
                    [SampledField(tag, *field, context) for field in _thin_out(tag_fields)]
                ]

    def sample_size(self) -> int:
        """Return how many records a tag's sample has, if the tag is in every record."""
        return min(self.records, _MAX_RECORDS)

    def samples(self) -> dict[str, list[SampledField]]:
        """Return the sampled fields of each tag, in tag order."""
        return {
            tag: [sample for each in kept for sample in each] for tag, kept in sorted(self._samples.items())
        }

    def _candidate_fields(
        self, fields: list[Field], worksheet: Worksheet
    ) -> Iterator[tuple[str, _FieldData]]:
        """Yield the tag, and the indicators and values, of each field that may hold copies.

        Fields and subfields that the house profile suppresses are left out.
        """
        for field in fields:
            if field.indicators and (tag_rules := self._house_rules_if_candidate(field.tag)):
                values = values_of(field)
                if tag_rules.layers:
                    facts = self._describer.rulebook.conditions_of(worksheet.record, worksheet.first_fields)
                    rule = tag_rules.rule(Circumstances(field.indicators, values, facts))
                    suppressed = values if hides(rule) else suppressed_codes(rule, values)
                    values = {code: texts for code, texts in values.items() if code not in suppressed}
                if values:
                    yield field.tag, (field.indicators, values)

    def _house_rules_if_candidate(self, tag: str) -> HouseRules | None:
        """Return the house profile's rules for a tag, or None if the tag should not be sampled for copies.

        A tag is not sampled if MARC 21 or the profile gives it another use, or if too many tags have been
        seen.
        """
        if tag not in self._rules and len(self._rules) < _MAX_TAGS:
            profile, unread = self._profile, self._describer.item_reader.unread
            tag_rules = house_rules(profile, tag)
            is_free = (
                tag in profile.copy_layouts
                or (tag.startswith("09") and tag in profile.settings["call_numbers"])
                or not (profile.layers(tag) or tag in unread.dismissed)
                or unread.is_open(tag)
            )
            is_usable = re.fullmatch("[0-9A-Z]{3}|[a-z][0-9a-z]{2}", tag) and not _NOT_COPIES.fullmatch(tag)
            has_house_role = any("role" in layer.keys for layer in tag_rules.layers)
            self._rules[tag] = tag_rules if is_free and is_usable and not has_house_role else None
        return self._rules.get(tag)

    def _record_context(self, fields: list[Field], worksheet: Worksheet) -> RecordContext:
        """Gather the facts about a record that help to recognise its call numbers and locations."""
        record = worksheet.record
        self._describer.item_reader.read(worksheet, provenance_of(record).holdings)
        class_numbers, words = [], dict[str, set[str]]()
        for field in fields:
            if _CLASS_TAGS.fullmatch(field.tag):
                class_numbers += [
                    (field.tag, letters_and_digits(value)) for value in field.get_subfields("a")[:1]
                ]
            elif field.tag in ("049", "852") or not field.tag.isdigit():
                for _, value in field.subfields:
                    words.setdefault(value.strip(), set()).add(field.tag)
        numbered = {letters_and_digits(c.call_number): c.tag for c in worksheet.copies[:100] if c.call_number}
        class_numbers += [(tag, number) for number, tag in numbered.items()]
        names = [
            field.get("a") or "" for field in record.get_fields("100", "110", "111", "130", "245", "600")
        ]
        filing_words = [letters_and_digits(word) for name in names for word in name.split()[:2]]
        return RecordContext(
            sum(self.counts.values()),
            tuple((tag, number) for tag, number in class_numbers if len(number) >= 3),
            tuple(word for word in filing_words if len(word) >= 3),
            {word: tags for word, tags in words.items() if len(word) <= 20},
            numbered,
            frozenset(copy.tag for copy in worksheet.copies if copy.barcode),
            bool(worksheet.copies),
        )


def _thin_out(fields: list[_FieldData]) -> list[_FieldData]:
    """Reduce one record's fields of one tag to a small, evenly spaced selection.

    Each pair of indicators gets its own selection, because it may belong to another kind of field.
    """
    kinds: dict[tuple[str, str], list[_FieldData]] = {}
    for field in fields:
        kinds.setdefault(field[0], []).append(field)
    kept: list[_FieldData] = []
    for kind in list(kinds.values())[:10]:
        step = math.ceil(len(kind) / _MAX_FIELDS)
        kept += kind[::step]
    return kept
