"""A sample of the fields that may hold copies, taken evenly from all of the input in bounded memory."""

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
from renderer.profiles.withholding import OwnRules, hides, own_rules, silenced
from renderer.suggesting.strays import Addresses, ShelfMarks

_MOST_RECORDS = 300  # for each tag
_MOST_FIELDS = 12  # of one tag in a record, so that a long serial does not outweigh the books
_MOST_TAGS = 2000
_CLASS_TAGS = re.compile("05[05]|060|08[0-6]|09[0269]")
_NOT_COPIES = re.compile("0[0-8].|[1-7][0-8][0-8]|8[5-7][3-8]|880|LDR")

WORDS: Mapping[str, str] = {
    name: words if isinstance(words, str) else "|".join(words)
    for name, words in tomllib.loads((Path(__file__).parent / "words.toml").read_text("utf-8")).items()
}
_WITHDRAWN = re.compile(WORDS["withdrawn"], re.IGNORECASE)

_Field = tuple[tuple[str, str], dict[str, list[str]]]  # its indicators, and its values by code


class Context(NamedTuple):
    """What the rest of a record says, with which a copy's values may agree."""

    serial: int
    classes: tuple[tuple[str, str], ...]  # the tag of each class number, and the number as `squeezed`
    filed_under: tuple[str, ...]  # the first word of its author and of its title, the same
    words: Mapping[str, set[str]]  # the short values of its holdings fields, and their tags
    numbered_by: Mapping[str, str]  # the call numbers that copies now have, as `squeezed`, and their tags
    barcoded_by: frozenset[str]


class Sample(NamedTuple):
    tag: str
    indicators: tuple[str, str]
    values: Mapping[str, list[str]]  # in the order of the field
    context: Context


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text).upper()


class Survey:
    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        self._profile = describer.profile
        self._rules: dict[str, OwnRules | None] = {}
        self._random = Random(0)
        self.counts: Counter[str] = Counter()  # of the records that have each tag
        self._samples: dict[str, list[list[Sample]]] = {}
        self.withdrawing: set[tuple[str, str]] = set()  # tags and codes, however seldom they say so
        self.addresses, self.shelf_marks = Addresses(describer), ShelfMarks(describer)

    def add(self, record: Record) -> None:
        self.addresses.add(record)
        self.shelf_marks.add(record)
        worksheet = Worksheet(record)
        fields = [field for each in (record, *getattr(record, "holdings", ())) for field in each.fields]
        found: dict[str, list[_Field]] = {}
        for tag, (indicators, values) in self._candidates(fields, worksheet):
            found.setdefault(tag, []).append((indicators, values))
            self.withdrawing |= {(tag, c) for c, texts in values.items() if _WITHDRAWN.fullmatch(texts[0])}
        context = None
        for tag, of_tag in found.items():
            self.counts[tag] += 1
            kept = self._samples.setdefault(tag, [])
            at = len(kept) if len(kept) < _MOST_RECORDS else self._random.randrange(self.counts[tag])
            if at < _MOST_RECORDS:
                context = context or self._context(fields, worksheet)
                kept[at : at + 1] = [[Sample(tag, *field, context) for field in _thinned(of_tag)]]

    def samples(self) -> dict[str, list[Sample]]:
        return {
            tag: [sample for each in kept for sample in each] for tag, kept in sorted(self._samples.items())
        }

    def _candidates(self, fields: list[Field], worksheet: Worksheet) -> Iterator[tuple[str, _Field]]:
        """What the library's own rules hide is not looked at."""
        for field in fields:
            if field.indicators and (own := self._rules_of(field.tag)):
                values = values_of(field)
                if own.layers:
                    facts = self._describer.rulebook.facts(worksheet.record, worksheet.first_fields)
                    rule = own.rule(Circumstances(field.indicators, values, facts))
                    silent = values if hides(rule) else silenced(rule, values)
                    values = {code: texts for code, texts in values.items() if code not in silent}
                if values:
                    yield field.tag, (field.indicators, values)

    def _rules_of(self, tag: str) -> OwnRules | None:
        """Return None unless the tag is free to hold copies, or a local call number."""
        if tag not in self._rules and len(self._rules) < _MOST_TAGS:
            profile, unread = self._profile, self._describer.item_reader.unread
            own = own_rules(profile, tag)
            is_free = (
                tag in profile.copy_layouts
                or (tag.startswith("09") and tag in profile.settings["call_numbers"])
                or not (profile.layers(tag) or tag in unread.dismissed)
                or unread.is_open(tag)
            )
            is_usable = re.fullmatch("[0-9A-Z]{3}", tag) and not _NOT_COPIES.fullmatch(tag)
            is_ruled = any("role" in layer.keys for layer in own.layers)
            self._rules[tag] = own if is_free and is_usable and not is_ruled else None
        return self._rules.get(tag)

    def _context(self, fields: list[Field], worksheet: Worksheet) -> Context:
        record = worksheet.record
        self._describer.item_reader.read(worksheet, getattr(record, "holdings", ()))
        classes, words = [], dict[str, set[str]]()
        for field in fields:
            if _CLASS_TAGS.fullmatch(field.tag):
                classes += [(field.tag, squeezed(value)) for value in field.get_subfields("a")[:1]]
            elif field.tag in ("049", "852") or not field.tag.isdigit():
                for _, value in field.subfields:
                    words.setdefault(value.strip(), set()).add(field.tag)
        numbered = {squeezed(c.call_number): c.tag for c in worksheet.copies[:100] if c.call_number}
        classes += [(tag, number) for number, tag in numbered.items()]
        names = [
            field.get("a") or "" for field in record.get_fields("100", "110", "111", "130", "245", "600")
        ]
        return Context(
            sum(self.counts.values()),
            tuple((tag, number) for tag, number in classes if len(number) >= 3),
            tuple(squeezed(word) for name in names for word in name.split()[:2] if len(squeezed(word)) >= 3),
            {word: tags for word, tags in words.items() if len(word) <= 20},
            numbered,
            frozenset(copy.tag for copy in worksheet.copies if copy.barcode),
        )


def _thinned(fields: list[_Field]) -> list[_Field]:
    """Fields with other indicators may be of another kind, so each pair has its share."""
    kinds: dict[tuple[str, str], list[_Field]] = {}
    for field in fields:
        kinds.setdefault(field[0], []).append(field)
    return [field for kind in list(kinds.values())[:10] for field in kind[:: -(-len(kind) // _MOST_FIELDS)]]
