"""Defines what a test is given, what it returns, and helpers for making corrected copies of a field.

A test works in two steps. It is first called with a check and a field's shape. It returns None if no field
of that shape can fail, and otherwise a trial: a function that is called for each such field, and yields
the field's defects.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.definitions import Definition
from renderer.describing.describer import Describer
from renderer.describing.fields import scripts
from renderer.describing.history.catalogue import Catalogue
from renderer.describing.history.family import disputed_links
from renderer.describing.history.serials import SerialLink, read_serial
from renderer.describing.related import RelatedRecords, Surroundings
from renderer.profiles import Rule
from renderer.profiles.checks import Check
from renderer.reading import provenance_of


class Defect(NamedTuple):
    """A mistake that a test has found in a field, before it is put into words."""

    details: Mapping[str, object] = {}  # for the {placeholders} in a check's words
    corrections: Sequence[Field] | None = None  # each way in which the field may have been meant
    severity: str = ""  # "error" or "advice"; if empty, a trial printing of the corrections decides
    fails_builds: bool = True  # False if an earlier release did not report this mistake


class FieldShape(NamedTuple):
    """Everything about a field but its text: its tag, indicators and codes, and the rule and definition for
    them.
    """

    tag: str
    indicators: tuple[str, str]
    codes: Sequence[str]
    rule: Rule
    definition: Definition | None
    is_local: (
        bool  # True if the house profile has a rule for the tag, it holds copies, or the format is unknown
    )


class Evidence:
    """The record that is being checked, with the facts about it that several tests need."""

    def __init__(self, record: Record, describer: Describer, surroundings: Surroundings) -> None:
        self.record = record
        self.describer = describer
        self.surroundings = surroundings
        self.fields: dict[str, list[Field]] = {}
        for field in record.fields:
            self.fields.setdefault(field.tag, []).append(field)
        self.language = (self.fields["008"][0].data or "")[35:38] if "008" in self.fields else ""
        # A few typed fields, with no leader or title, are not expected to be a complete record.
        self.is_fragment = provenance_of(record).leader_assumed and "245" not in self.fields
        self.has_tags: dict[str, bool] = {}  # whether the record has any of the tags in each `needs_field`

    @cached_property
    def related(self) -> RelatedRecords:
        """The means of finding the records that this record's linking entries name."""
        return self.describer.rulebook.related(self.record, self.surroundings)

    @cached_property
    def disputed_links(self) -> set[SerialLink]:
        """The record's 780s and 785s that its title history leaves out."""
        read = partial(read_serial, describer=self.describer, surroundings=self.surroundings)
        return disputed_links(read(self.record), Catalogue(self.surroundings, read, is_whole=False))

    @cached_property
    def languages(self) -> set[str]:
        """The record's language codes: that of 008/35-37, and all in 041, such as an original's or a
        summary's.
        """
        coded = " ".join(field.value() for field in self.fields.get("041", ()))
        return {self.language, *re.findall("[a-z]{3}", coded)}

    @cached_property
    def paired(self) -> set[int]:
        """The `id()` of each field that is linked to an 880, and of each of those 880s."""
        twins = scripts.pair(self.record.fields).twins
        return {id(self.record.fields[position]) for position in (*twins, *twins.values())}


Trial = Callable[[Field, Evidence], Iterable[Defect]]
Test = Callable[[Check, FieldShape], Trial | None]


def or_list(words: Iterable[str]) -> str:
    """Join words as alternatives: "a, b or c"."""
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def with_subfields(field: Field, subfields: Iterable[Subfield]) -> Field:
    """Return a copy of a field with other subfields."""
    corrected = copy(field)
    corrected.subfields = list(subfields)
    return corrected


def with_value(field: Field, index: int, value: str) -> Field:
    """Return a copy of a field with new text in one subfield. Empty text stops that subfield from
    printing.
    """
    corrected = with_subfields(field, field.subfields)
    corrected.subfields[index] = Subfield(field.subfields[index].code, value)
    return corrected


def with_indicator(field: Field, number: int, value: str) -> Field:
    """Return a copy of a field with a new first indicator (`number` 0) or second indicator (`number` 1)."""
    corrected = copy(field)
    first, second = field.indicator1, field.indicator2
    corrected.indicators = Indicators(first, value) if number else Indicators(value, second)
    return corrected


def shortened(text: str, most: int = 30) -> str:
    """Cut long text to `most` characters and an ellipsis, for quoting in a message."""
    return f"{text[:most]}..." if len(text) > most + 3 else text
