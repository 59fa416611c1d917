"""Following a linking field to its record."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from pymarc import Record

from renderer.describing.control_numbers import (
    Number,
    Resolver,
    agency_of,
    control_number,
    numbers_of,
    readings,
)
from renderer.describing.description import Citation, Heading
from renderer.profiles import Wording
from renderer.reading.undecoded import as_text


class Surroundings(NamedTuple):
    """The records that a record's links may lead to."""

    resolvers: Sequence[Resolver]
    citation: Callable[[Record], Citation]
    page_pattern: str = "{page}"  # the address of a record that is shown in the same page or folder
    holdings: Callable[[Record], Sequence[Record]] | None = None  # finds those that name a record
    place_of: Callable[[Heading], str] | None = None  # the address of a heading in a folder's lists
    is_hidden: Callable[[Record], bool] = lambda _: False  # from readers: nothing may be taken from it

    def found(self, numbers: Sequence[Number]) -> Iterator[Record]:
        """Yield the records that have any of these numbers, hidden ones too."""
        for resolver in self.resolvers:
            for number in numbers:
                if (record := resolver(*number)) is not None:
                    yield as_text(record)

    def find(self, numbers: Sequence[Number]) -> Record | None:
        """Return the first of them that readers may see."""
        return next((record for record in self.found(numbers) if not self.is_hidden(record)), None)


def holdings_records(record: Record, surroundings: Surroundings) -> Sequence[Record]:
    """Return those that followed the record and those among the related ones, which may be the same."""
    followed: Sequence[Record] = getattr(record, "holdings", ())
    if not surroundings.holdings:
        return followed
    records = [*followed, *surroundings.holdings(record)]
    return list({tuple(map(str, each.fields)): each for each in records}.values())


class RelatedRecords:
    """The surroundings as one record sees them. `home_agency` is the library's own."""

    def __init__(
        self, record: Record, surroundings: Surroundings, home_agency: str, wording: Wording
    ) -> None:
        self._record = record
        self._surroundings = surroundings
        self._home_agency = home_agency
        self._wording = wording

    def find(self, numbers: Sequence[str]) -> Record | None:
        """Return the record that the first resolvable number names."""
        return self._surroundings.find(self.readings(numbers)) if self._surroundings.resolvers else None

    def names_hidden(self, numbers: Sequence[str]) -> bool:
        return any(map(self._surroundings.is_hidden, self._surroundings.found(self.readings(numbers))))

    def citation(self, related: Record) -> Citation:
        return self._surroundings.citation(related)

    def links_back(self, related: Record, tag: str, code: str) -> bool:
        """Has the related record a `tag` field whose subfield names this record?"""
        back = [value for field in related.get_fields(tag) for value in field.get_subfields(code)]
        return not set(self._readings(back, agency_of(related))).isdisjoint(self.record_numbers)

    def readings(self, numbers: Sequence[str]) -> list[Number]:
        """Return all that the numbers in one of the record's links may stand for."""
        return self._readings(numbers, self._agency)

    def in_words(self, number: str) -> str:
        """Say which record a number points to."""
        agency, number = control_number(number)
        name = self._wording.code_list("agencies").get(agency, agency)
        return self._wording.phrase("record-of" if name else "record", agency=name, number=number)

    @cached_property
    def _agency(self) -> str:
        return agency_of(self._record)

    @cached_property
    def record_numbers(self) -> list[Number]:
        return numbers_of(self._record)

    @property  # FORMER
    def own_numbers(self) -> list[Number]:  # FORMER
        return self.record_numbers  # FORMER

    def _readings(self, numbers: Sequence[str], agency: str) -> list[Number]:
        parsed = [number for number in map(control_number, numbers) if number[1]]
        return [reading for number in parsed for reading in readings(number, agency, self._home_agency)]
