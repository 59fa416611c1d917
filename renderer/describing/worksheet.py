"""What is known and decided about one record, handed from job to job."""

from collections.abc import Iterable
from operator import attrgetter

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.copies import Copy, Holding
from renderer.describing.draft import Draft
from renderer.messages import Message, Place

LEADER = -1  # its position among the fields


class Worksheet:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.id = record_id(record)
        self.place: Place = getattr(record, "place", None) or Place(id=self.id)
        self.first_fields: dict[str, Field] = {field.tag: field for field in reversed(record.fields)}
        self.drafts: list[Draft] = []
        # With those that are hidden or empty, since they show that a group is larger than it prints.
        self.links_and_members: list[Draft] = []
        self.copies: list[Copy] = []
        self.item_fields: set[int] = set()  # the positions of those that were read as copies
        self.unread_tags: set[str] = set()  # of fields that look like copies, but were not read
        self.holdings_notes: list[Field] = []  # the notes of its holdings records
        self.brought = self.holdings_notes  # former name
        self.held_elsewhere = False  # it has copies, but all are other libraries'
        self.holdings: list[Holding] = []
        self.citation: dict[str, list[str]] = {}
        self.messages: list[Message] = []
        self.omissions: list[tuple[int, str]] = []

    def warn(self, kind: str, text: str, tag: str) -> None:
        message = Message("warning", kind, text, self.place, tag)
        if message not in self.messages[-10:]:
            self.messages.append(message)

    def sort(self) -> None:
        """Put the drafts in printing order."""
        self.drafts.sort(key=attrgetter("plan.rank"))

    def omit(self, positions: Iterable[int], why: str) -> None:
        """Keep the reason why some fields do not print, which `explain` gives."""
        self.omissions += [(position, why) for position in positions]

    def leave_out(self, reasons: dict[Draft, str]) -> None:
        """Take drafts away, each for its reason."""
        for draft, why in reasons.items():
            self.omit(draft.fields[:1], why)
        if reasons:
            self.drafts = [draft for draft in self.drafts if draft not in reasons]


def record_id(record: Record) -> str | None:
    field = record.get("001")
    return clean(field.data or "") or None if field else None
