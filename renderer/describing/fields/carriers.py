"""Works out a record's carrier, such as a disc, a microfilm, large print or online."""

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import starmap

from pymarc import Record

from renderer.profiles import Profile
from renderer.profiles.conditions import Reference

_CACHE_SIZE = 2000
# Each part of a record that the tests look at, such as 007/00 or 338 $b, paired with a value found there.
_Seen = frozenset[tuple[Reference, str]]


class Carriers:
    """Tests records against the profile's list of carriers.

    A test passes if any field with its tag passes, since a record may have several 007s and 338s.
    """

    def __init__(self, profile: Profile) -> None:
        self._carriers = profile.carriers
        parts = {part for alternatives in self._carriers.values() for tests in alternatives for part in tests}
        self._by_tag = {tag: [part for part in parts if part.tag == tag] for tag, *_ in parts}
        # The cache saves 8% of the time that the brief view of printed books takes.
        self._cached_match = lru_cache(_CACHE_SIZE)(self._first_matching_carrier)

    def of(self, record: Record) -> str:
        """Return the name of the record's carrier, such as "online", or "" if no carrier's tests pass."""
        leader = str(record.leader)
        seen = [(part, leader[part.start : part.end]) for part in self._by_tag.get("LDR", ())]
        for field in record.fields:
            for part in self._by_tag.get(field.tag, ()):
                _, code, start, end, _ = part
                if code:
                    for subfield in field.subfields:
                        if subfield.code == code:
                            seen.append((part, subfield.value.strip(" .:/[]").lower()))
                elif end:
                    seen.append((part, (field.data or "")[start:end].replace(" ", "#")))
                else:  # the test asks only whether the field is present
                    seen.append((part, ""))
        return self._cached_match(frozenset(seen))

    def values_implied_by(self, carrier: str, tag: str, code: str) -> set[str]:
        """Return the values of a subfield that only name this carrier, such as "online resource"."""
        tests = (pair for tests in self._carriers.get(carrier, ()) for pair in tests.items())
        return {value for part, values in tests if part[:2] == (tag, code) for value in values}

    def _first_matching_carrier(self, seen: _Seen) -> str:
        """Return the first carrier that has a set of tests which these values all pass, or "".

        `seen` pairs each tested part of the record, such as 338 $b, with a value that was found there.
        """
        present = {part for part, _ in seen}

        def holds(part: Reference, values: Collection[str]) -> bool:
            """Has this part of the record one of the values? With no values, the part must be absent."""
            if not values:
                return part not in present
            if any((part, value) in seen for value in values):
                return True
            openings = [value.removesuffix(" *") for value in values if value.endswith(" *")]
            texts = [text for seen_part, text in seen if seen_part == part]
            return any(_begins_with(text, opening) for opening in openings for text in texts)

        for name, alternatives in self._carriers.items():
            if any(all(starmap(holds, tests.items())) for tests in alternatives):
                return name
        return ""


def _begins_with(text: str, words: str) -> bool:
    """Does the text begin with these whole words? "dvd, pal" begins with "dvd", but "dvd-rom" does not."""
    return bool(re.match(rf"{re.escape(words)}(?![\w-])", text))
