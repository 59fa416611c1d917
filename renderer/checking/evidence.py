"""What a test is given, and what it gives back."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from renderer.definitions import Definition
from renderer.describing.describer import Describer
from renderer.describing.fields import scripts
from renderer.describing.related import RelatedRecords, Surroundings
from renderer.profiles import Rule
from renderer.profiles.checks import Check


class Fault(NamedTuple):
    """What a test finds."""

    details: Mapping[str, object] = {}  # for the {placeholders} in a check's words
    mendings: Sequence[Field] | None = None  # each way in which the field may have been meant
    severity: str = ""  # where no mending can show it
    fails_builds: bool = True  # not if an earlier release passed it


class Shape(NamedTuple):
    """All of a field but its text."""

    tag: str
    indicators: tuple[str, str]
    codes: Sequence[str]
    rule: Rule
    definition: Definition | None
    is_own: bool  # the library's profile has a rule for the tag, or the format is not known


class Evidence:
    """The record that is being checked."""

    def __init__(self, record: Record, describer: Describer, surroundings: Surroundings) -> None:
        self.record = record
        self.describer = describer
        self.surroundings = surroundings
        self.fields: dict[str, list[Field]] = {}
        for field in record.fields:
            self.fields.setdefault(field.tag, []).append(field)
        self.language = (self.fields["008"][0].data or "")[35:38] if "008" in self.fields else ""
        self.is_fragment = getattr(record, "leader_assumed", False) and "245" not in self.fields
        self.answers: dict[str, bool] = {}  # to questions that each of many fields would ask again

    @cached_property
    def related(self) -> RelatedRecords:
        return self.describer.rulebook.related(self.record, self.surroundings)

    @cached_property
    def languages(self) -> set[str]:
        """With those that it is translated from, or has summaries in."""
        coded = " ".join(field.value() for field in self.fields.get("041", ()))
        return {self.language, *re.findall("[a-z]{3}", coded)}

    @cached_property
    def paired(self) -> set[int]:
        """The identities of the fields that have an 880, and of those 880s."""
        twins = scripts.pair(self.record.fields).twins
        return {id(self.record.fields[position]) for position in (*twins, *twins.values())}


# What is left to do for one field. A test returns None if no field of this shape can fail it.
Trial = Callable[[Field, Evidence], Iterable[Fault]]
Test = Callable[[Check, Shape], Trial | None]


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def with_subfields(field: Field, subfields: Iterable[Subfield]) -> Field:
    mended = copy(field)
    mended.subfields = list(subfields)
    return mended


def with_value(field: Field, index: int, value: str) -> Field:
    """An empty subfield prints as if it were not there."""
    mended = with_subfields(field, field.subfields)
    mended.subfields[index] = Subfield(field.subfields[index].code, value)
    return mended


def with_indicator(field: Field, number: int, value: str) -> Field:
    mended = copy(field)
    first, second = field.indicator1, field.indicator2
    mended.indicators = Indicators(first, value) if number else Indicators(value, second)
    return mended


def quotable(text: str, most: int = 30) -> str:
    return f"{text[:most]}..." if len(text) > most + 3 else text
