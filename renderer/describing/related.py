"""Following a linking entry to the record that it names."""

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
from renderer.reading.record import provenance_of
from renderer.reading.undecoded import as_text


class Surroundings(NamedTuple):
    """The other records that a record's links may lead to, and the means of finding and citing them."""

    resolvers: Sequence[Resolver]  # they are asked in turn
    citation: Callable[[Record], Citation]  # gives a related record's author, title and so on
    page_pattern: str = "{page}"  # the URL of a record that is shown in the same page or website
    holdings: Callable[[Record], Sequence[Record]] | None = None  # finds a record's holdings records
    place_of: Callable[[Heading], str] | None = None  # gives a heading's URL in a website's lists
    is_hidden: Callable[[Record], bool] = lambda _: False  # nothing may be taken from a hidden record

    def found(self, numbers: Sequence[Number]) -> Iterator[Record]:
        """Yield the records that have any of these numbers, hidden ones too."""
        for resolver in self.resolvers:
            for number in numbers:
                if (record := resolver(*number)) is not None:
                    yield as_text(record)

    def find(self, numbers: Sequence[Number]) -> Record | None:
        """Return the first record that has any of these numbers and is not hidden from readers."""
        return next((record for record in self.found(numbers) if not self.is_hidden(record)), None)


def holdings_records(record: Record, surroundings: Surroundings) -> Sequence[Record]:
    """Return a record's holdings records, without duplicates.

    They are those that were read with the record from its file, and any that `surroundings` can find.
    """
    followed = provenance_of(record).holdings
    if not surroundings.holdings:
        return followed
    records = [*followed, *surroundings.holdings(record)]
    by_content = {tuple(map(str, each.fields)): each for each in records}
    return list(by_content.values())


class RelatedRecords:
    """Finds and names the records that one record links to. `home_agency` is the library's MARC code."""

    def __init__(
        self, record: Record, surroundings: Surroundings, home_agency: str, wording: Wording
    ) -> None:
        self._record = record
        self._surroundings = surroundings
        self._home_agency = home_agency
        self._wording = wording

    def find(self, numbers: Sequence[str]) -> Record | None:
        """Return the first visible record that a link's numbers ($w) name, or None."""
        return self._surroundings.find(self.readings(numbers)) if self._surroundings.resolvers else None

    def names_hidden(self, numbers: Sequence[str]) -> bool:
        """Does one of a link's numbers name a record that is hidden from readers?"""
        return any(map(self._surroundings.is_hidden, self._surroundings.found(self.readings(numbers))))

    def citation(self, related: Record) -> Citation:
        """Return a related record's author, title and other facts for a citation."""
        return self._surroundings.citation(related)

    def links_back(self, related: Record, tag: str, code: str) -> bool:
        """Does the related record link back to this one, in subfield `code` of a field with this `tag`?

        If this record has a 780, for example, the earlier title may name it in 785 $w.
        """
        back = [value for field in related.get_fields(tag) for value in field.get_subfields(code)]
        return not set(self._readings(back, agency_of(related))).isdisjoint(self.record_numbers)

    def readings(self, numbers: Sequence[str]) -> list[Number]:
        """Return all the control numbers that the $w values of one of this record's links may stand for."""
        return self._readings(numbers, self._agency)

    def can_be_looked_up(self, number: str) -> bool:
        """Is the number from one of the profile's `agencies`, whose catalogues a reader can search?"""
        return control_number(number)[0] in self._wording.code_list("agencies")

    def in_words(self, number: str) -> str:
        """Word a link that has only a number: "(OCoLC)123" gives "OCLC record 123"."""
        agency, number = control_number(number)
        name = self._wording.code_list("agencies").get(agency, agency)
        return self._wording.phrase("record-of" if name else "record", agency=name, number=number)

    @cached_property
    def _agency(self) -> str:
        """The agency in this record's 003, to which a bare $w is assumed to belong."""
        return agency_of(self._record)

    @cached_property
    def record_numbers(self) -> list[Number]:
        """Every number by which a link may name this record."""
        return numbers_of(self._record)

    def _readings(self, numbers: Sequence[str], agency: str) -> list[Number]:
        """Return all the control numbers that $w values may stand for in a record from `agency`."""
        parsed = [number for number in map(control_number, numbers) if number[1]]
        return [reading for number in parsed for reading in readings(number, agency, self._home_agency)]
