"""The working state of the one record that is being described."""

from collections.abc import Iterable
from operator import attrgetter

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.copies import Copy, Holding
from renderer.describing.draft import Draft
from renderer.messages import Message, Place
from renderer.reading.record import place_in_input

LEADER = -1  # the position that stands for the leader, since a record's fields are numbered from 0


class Worksheet:
    """One record's drafts, copies and messages. Each job of describing reads it and adds to it."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.first_fields: dict[str, Field] = {field.tag: field for field in reversed(record.fields)}
        self.id = _control_number(self.first_fields.get("001"))
        self.place = place_in_input(record, Place(id=self.id))
        self.drafts: list[Draft] = []
        # The drafts of linking entries, and of fields that are joined into one sentence. Suppressed and empty
        # ones are included: a 780 that does not print still shows that a union had another member.
        self.links_and_members: list[Draft] = []
        self.copies: list[Copy] = []
        self.item_fields: set[int] = set()  # the positions of the fields that were read as copies
        self.unread_tags: set[str] = set()  # the tags that look like item fields, but were not read
        self.holdings_notes: list[Field] = []  # note fields from the record's holdings records
        self.held_elsewhere = False  # the record has copies, but all belong to other libraries
        self.call_number_source = ""  # as in Description
        self.holdings: list[Holding] = []
        self.citation: dict[str, list[str]] = {}
        self.messages: list[Message] = []
        self.omissions: list[tuple[int, str]] = []

    def warn(self, kind: str, text: str, tag: str) -> None:
        """Add a warning about a field, unless the same warning is among the last ten messages."""
        message = Message("warning", kind, text, self.place, tag)
        if message not in self.messages[-10:]:
            self.messages.append(message)

    def sort(self) -> None:
        """Put the drafts in printing order."""
        self.drafts.sort(key=attrgetter("plan.rank"))

    def omit(self, positions: Iterable[int], why: str) -> None:
        """Record why the fields at these positions do not print, for `explain` to report."""
        self.omissions += [(position, why) for position in positions]

    def leave_out(self, reasons: dict[Draft, str]) -> None:
        """Remove these drafts, and record the reason for each."""
        for draft, why in reasons.items():
            self.omit(draft.fields[:1], why)
        if reasons:
            self.drafts = [draft for draft in self.drafts if draft not in reasons]


def record_id(record: Record) -> str | None:
    """Return the record's control number (001), or None if it is missing or blank."""
    return _control_number(record.get("001"))


def _control_number(field: Field | None) -> str | None:
    """Return the text of a 001, or None if the field is missing or blank."""
    if not field:
        return None
    return clean(field.data or "") or None
