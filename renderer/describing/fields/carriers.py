"""What a record's work comes on or in: a disc, a microfilm, large print, the network."""

from pymarc import Record

from renderer.profiles import Profile

_MOST_KEPT = 2000
_Seen = frozenset[tuple[int, str]]  # the number of each part that the tests look at, with a value that it has


class Carriers:
    """A test holds if any field with its tag passes it, since a record may have several 007s and 338s."""

    def __init__(self, profile: Profile) -> None:
        self._carriers = profile.carriers
        parts = {part for alternatives in self._carriers.values() for tests in alternatives for part in tests}
        self._numbers = {part: number for number, part in enumerate(parts)}
        self._by_tag = {
            tag: [(part, self._numbers[part]) for part in parts if part.tag == tag] for tag, *_ in parts
        }
        self._found: dict[_Seen, str] = {}  # saves 8% of a run of printed books in the brief view

    def of(self, record: Record) -> str:
        leader = str(record.leader)
        seen = [(number, leader[part.start : part.end]) for part, number in self._by_tag.get("LDR", ())]
        for field in record.fields:
            for (_, code, start, end), number in self._by_tag.get(field.tag, ()):
                if code:
                    seen += [
                        (number, value.strip(" .:/[]").lower())
                        for own, value in field.subfields
                        if own == code
                    ]
                else:
                    seen.append((number, (field.data or "")[start:end].replace(" ", "#") if end else ""))
        key = frozenset(seen)
        if (carrier := self._found.get(key)) is None:
            if len(self._found) > _MOST_KEPT:
                self._found.clear()
            carrier = self._found[key] = self._first_that_fits(key)
        return carrier

    def signs(self, carrier: str, tag: str, code: str) -> set[str]:
        """Return the values of a subfield that say no more than that the work is on this carrier."""
        tests = (pair for tests in self._carriers.get(carrier, ()) for pair in tests.items())
        return {value for part, values in tests if part[:2] == (tag, code) for value in values}

    def _first_that_fits(self, seen: _Seen) -> str:
        present = {number for number, _ in seen}
        for name, alternatives in self._carriers.items():
            for tests in alternatives:
                numbered = [(self._numbers[part], values) for part, values in tests.items()]
                if all(
                    any((n, v) in seen for v in values) if values else n not in present
                    for n, values in numbered
                ):
                    return name
        return ""
