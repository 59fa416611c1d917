"""What a test is given, and what it gives back."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from pymarc import Field, Record

from renderer.definitions import Definition
from renderer.describing.describer import Describer
from renderer.describing.fields import scripts
from renderer.describing.links.related import RelatedRecords, Surroundings
from renderer.profiles import Rule
from renderer.profiles.checks import Check

Details = Mapping[str, object]  # for the {placeholders} in a check's words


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
        self.is_fragment = getattr(record, "leader_assumed", False) and "245" not in self.fields
        self.answers: dict[object, object] = {}  # to questions that each of many fields would ask again

    @cached_property
    def related(self) -> RelatedRecords:
        describer = self.describer
        return RelatedRecords(
            self.record, self.surroundings, describer.profile.settings["agency"], describer.wording
        )

    @cached_property
    def language(self) -> str:
        return (self.fields["008"][0].data or "")[35:38] if "008" in self.fields else ""

    @cached_property
    def unpaired(self) -> set[int]:
        """The identities of the 880s that have no partner."""
        return {id(self.record.fields[position]) for position in scripts.pair(self.record.fields).unpaired}


# What is left to do for one field. A test returns None if no field of this shape can fail it.
Trial = Callable[[Field, Evidence], Iterable[Details]]
Test = Callable[[Check, Shape], Trial | None]


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last
