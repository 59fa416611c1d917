"""Whether the library hides a whole record from its readers."""

from collections.abc import Sequence

from pymarc import Record

from renderer.describing.fields.rulebook import Rulebook
from renderer.profiles.conditions import Reference

CONDITION = "hidden-record"


class Suppression:
    """Unlike other conditions, it tries every field with a tag: a flag may follow an older system's field."""

    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._alternatives = [tests for tests in rulebook.profile.conditions[CONDITION] if tests]
        self.tags = {part.tag for tests in self._alternatives for part in tests}

    def reason(self, record: Record) -> str:
        """Return what hides the record, such as "942 $n is 1", or ""."""
        fields = [field for field in record.fields if field.tag in self.tags]
        firsts = {field.tag: field for field in reversed(fields)}
        for tried in [firsts] + [firsts | {f.tag: f} for f in fields if firsts[f.tag] is not f]:
            parts = self._rulebook.parts(record, tried)
            for tests in self._alternatives:
                if parts.passes(tests, str.strip):
                    return " and ".join(_in_words(part, wanted) for part, wanted in tests.items())
        return ""


def _in_words(part: Reference, wanted: bool | Sequence[str]) -> str:
    if isinstance(wanted, bool):
        return f"{part} is {'present' if wanted else 'absent'}"
    return f"{part} is {' or '.join(wanted)}"
