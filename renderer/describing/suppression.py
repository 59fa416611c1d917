"""Deciding whether the library hides a whole record from its readers."""

from collections.abc import Sequence

from pymarc import Record

from renderer.describing.fields.items import ItemReader
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.worksheet import Worksheet
from renderer.profiles.conditions import Reference
from renderer.reading import kind_of
from renderer.reading.record import provenance_of

CONDITION = "hidden-record"


class Suppression:
    """Decides whether a record is hidden from readers.

    A record is hidden if it meets the profile's `hidden-record` condition. It is also hidden if all its
    copies are hidden and the profile sets `hide_record`.

    Other conditions test only the first field with a tag. `hidden-record` tests every such field, because
    Koha's 942 may come after a 942 that an older system left.
    """

    def __init__(self, rulebook: Rulebook, item_reader: ItemReader) -> None:
        self._item_reader = item_reader
        self._rulebook = rulebook
        self._alternatives = [tests for tests in rulebook.profile.conditions[CONDITION] if tests]
        self._flag_tags = {part.tag for tests in self._alternatives for part in tests}
        profile = rulebook.profile
        self._copies_decide = profile.hidden_copies is not None and profile.hidden_copies.hide_record
        self.tags = set(self._flag_tags)  # of all the fields that the decision depends on
        if self._copies_decide:
            self.tags |= profile.copy_tags

    def reason(self, record: Record) -> str:
        """Return why the record is hidden, such as "942 $n is 1", or "" if it is not."""
        fields = [field for field in record.fields if field.tag in self._flag_tags]
        firsts = {field.tag: field for field in reversed(fields)}
        with_later_fields = [
            firsts | {field.tag: field} for field in fields if firsts[field.tag] is not field
        ]
        for tried in [firsts, *with_later_fields]:
            parts = self._rulebook.parts(record, tried)
            for tests in self._alternatives:
                if parts.passes(tests, str.strip):
                    return " and ".join(_in_words(part, wanted) for part, wanted in tests.items())
        if self._copies_decide and kind_of(record) != "holdings" and self._has_only_hidden_copies(record):
            return "all its copies are hidden"
        return ""

    def _has_only_hidden_copies(self, record: Record) -> bool:
        """Does the record have copies, and are they all hidden?

        Summaries of volumes are considered only if the record has no items.
        """
        worksheet = Worksheet(record)
        self._item_reader.read(worksheet, provenance_of(record).holdings)
        copies = [copy for copy in worksheet.copies if copy.is_item] or worksheet.copies
        return bool(copies) and all(copy.is_hidden for copy in copies)


def _in_words(part: Reference, wanted: bool | Sequence[str]) -> str:
    """Word one test of a condition, as in "942 $n is 1"."""
    if isinstance(wanted, bool):
        return f"{part} is {'present' if wanted else 'absent'}"
    return f"{part} is {' or '.join(wanted)}"
