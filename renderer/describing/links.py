"""Following a linking field to its record, and the addresses that headings and titles link to."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote

from pymarc import Record

from renderer.characters import clean
from renderer.describing.numbers import Number, Resolver, control_number, own_agency, readings
from renderer.profiles import Profile, Wording
from renderer.profiles.wording import fill


class Surroundings(NamedTuple):
    """The records that a record's links may lead to."""

    resolvers: Sequence[Resolver]
    citation: Callable[[Record], Mapping[str, Sequence[str]]]
    page_pattern: str = "{page}"  # the address of a record that is shown in the same page or folder


class Linker:
    def __init__(self, profile: Profile, wording: Wording) -> None:
        self._agency: str = profile.settings["agency"]
        self._wording = wording
        base = profile.links["base"].rstrip("/")
        self._patterns = {
            name: fill(pattern, base=base)
            for name, pattern in profile.links.items()
            if name not in ("base", "catalogue", "allowed_hosts") and pattern
        }
        self.has_patterns = bool(self._patterns)

    def find(self, numbers: Sequence[str], agency: str, resolvers: Sequence[Resolver]) -> Record | None:
        """Return the record that the first resolvable number names. `agency` is the linking record's."""
        wanted = self._readings(numbers, agency) if resolvers else ()
        for resolver in resolvers:
            for number in wanted:
                if (found := resolver(*number)) is not None:
                    return found
        return None

    def answers(self, related: Record, tag: str, code: str, own: Sequence[Number]) -> bool:
        """Has the related record a `tag` field that links back to one of our `own` numbers?"""
        back = [value for field in related.get_fields(tag) for value in field.get_subfields(code)]
        return not set(self._readings(back, own_agency(related))).isdisjoint(own)

    def in_words(self, recorded: str) -> str:
        """Say which record a number points to."""
        agency, number = control_number(recorded)
        name = self._wording.code_list("agencies").get(agency, agency)
        return self._wording.phrase("record-of" if name else "record", agency=name, number=number)

    def record_address(self, record: Record, page_pattern: str = "{page}") -> str:
        if page := getattr(record, "page", None):
            return fill(page_pattern, page=page)
        identifier = record_id(record)
        if identifier and identifier.strip(".") and "record" in self._patterns:
            return fill(self._patterns["record"], id=quote(identifier, safe=""))
        return ""

    def search_address(self, search: str, heading: str) -> str:
        if search not in self._patterns:
            return ""
        # The presets search for a phrase, which a quotation mark or backslash in the heading would end.
        words = heading.replace("--", " ").replace('"', " ").replace("\\", " ").split()
        return fill(self._patterns[search], query=quote(" ".join(words), safe=""))

    def _readings(self, numbers: Sequence[str], agency: str) -> list[Number]:
        parsed = [number for number in map(control_number, numbers) if number[1]]
        return [reading for number in parsed for reading in readings(number, agency, self._agency)]


def record_id(record: Record) -> str | None:
    field = record.get("001")
    return clean(field.data or "") or None if field else None
