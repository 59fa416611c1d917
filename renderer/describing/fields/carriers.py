"""What a record's work comes on or in: a disc, a microfilm, large print, the network."""

from collections.abc import Collection
from functools import lru_cache
from itertools import starmap

from pymarc import Record

from renderer.profiles import Profile
from renderer.profiles.conditions import Reference

_MOST_KEPT = 2000
_Seen = frozenset[tuple[Reference, str]]  # each part that the tests look at, with a value that it has


class Carriers:
    """A test holds if any field with its tag passes it, since a record may have several 007s and 338s."""

    def __init__(self, profile: Profile) -> None:
        self._carriers = profile.carriers
        parts = {part for alternatives in self._carriers.values() for tests in alternatives for part in tests}
        self._by_tag = {tag: [part for part in parts if part.tag == tag] for tag, *_ in parts}
        self._fitting = lru_cache(_MOST_KEPT)(self._first_that_fits)  # 8% of the brief view of printed books

    def of(self, record: Record) -> str:
        leader = str(record.leader)
        seen = [(part, leader[part.start : part.end]) for part in self._by_tag.get("LDR", ())]
        for field in record.fields:
            for part in self._by_tag.get(field.tag, ()):
                _, code, start, end = part
                if code:
                    seen += [(part, value.strip(" .:/[]").lower()) for value in field.get_subfields(code)]
                else:
                    seen.append((part, (field.data or "")[start:end].replace(" ", "#") if end else ""))
        return self._fitting(frozenset(seen))

    def signs(self, carrier: str, tag: str, code: str) -> set[str]:
        """Return the values of a subfield that say no more than that the work is on this carrier."""
        tests = (pair for tests in self._carriers.get(carrier, ()) for pair in tests.items())
        return {value for part, values in tests if part[:2] == (tag, code) for value in values}

    def _first_that_fits(self, seen: _Seen) -> str:
        present = {part for part, _ in seen}

        def holds(part: Reference, values: Collection[str]) -> bool:
            return any((part, value) in seen for value in values) if values else part not in present

        for name, alternatives in self._carriers.items():
            if any(all(starmap(holds, tests.items())) for tests in alternatives):
                return name
        return ""
