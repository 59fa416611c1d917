"""Describing a record, by running the three jobs in turn: fields, choices and links."""

from collections.abc import Callable

from pymarc import Record

from renderer.describing.choices import choose
from renderer.describing.choices.brief import abridge
from renderer.describing.choices.unconfirmed import qualify_unconfirmed_call_number
from renderer.describing.description import Description
from renderer.describing.fields.drafting import Drafter
from renderer.describing.fields.items import ItemReader
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.links.addresses import Addresses
from renderer.describing.links.borrowing import draft_holdings_notes, public_copies_of, shelve_with_host
from renderer.describing.links.headings import headings_of
from renderer.describing.related import Surroundings, holdings_records
from renderer.describing.suppression import Suppression
from renderer.describing.worksheet import Worksheet
from renderer.messages import Message
from renderer.profiles import Profile, Wording


class Describer:
    """Describes records by one profile, in one language, for one purpose. Threads can share it.

    `for_filing` adds what is needed to file the description, such as its copies.
    """

    def __init__(self, profile: Profile, wording: Wording, purpose: str, for_filing: bool = False) -> None:
        self.profile = profile
        self.wording = wording
        self.rulebook = Rulebook(profile, wording, purpose, for_filing)
        self.addresses = Addresses(profile)
        self._for_readers = purpose in ("display", "brief")
        self._is_brief = purpose == "brief"
        is_for_lists = purpose == "display" and for_filing  # a static website's lists of headings
        self._is_abridged = self._is_brief or is_for_lists
        self._has_copies = purpose == "cards" or for_filing
        self.item_reader = ItemReader(self.rulebook)
        self.punctuation = self.rulebook.style.punctuation
        self.suppression = Suppression(self.rulebook, self.item_reader)

    def describe(
        self, record: Record, surroundings: Surroundings, is_absent: Callable[[str], bool] | None = None
    ) -> Description:
        """Return all that a record says, as statements in printing order.

        `is_absent` says whether the library is known not to have a title. Such a title gets no search link.
        """
        worksheet = Worksheet(record)
        if reason := self.suppression.reason(record):
            text = f"a record that the library hides from readers ({reason}) is rendered all the same"
            worksheet.messages.append(Message("notice", "hidden-record", text, worksheet.place))
        self.item_reader.read(worksheet, holdings_records(record, surroundings))
        # Only a record that an OPAC sent without its item fields has these.
        public_copies = public_copies_of(record, self.rulebook)
        if public_copies:
            worksheet.copies = public_copies
        drafter = Drafter(worksheet, self.rulebook, surroundings)
        drafter.draft_fields()
        if worksheet.holdings_notes:
            draft_holdings_notes(worksheet, self.rulebook, surroundings)
        if worksheet.links_and_members and surroundings.resolvers:
            shelve_with_host(worksheet, self.rulebook, surroundings, self.item_reader)
        choose(worksheet, self.rulebook, drafter.parts, self._for_readers)
        if public_copies is not None:
            qualify_unconfirmed_call_number(worksheet, self.rulebook, self._for_readers)
        if self._is_abridged:
            abridge(worksheet, self.profile.settings)
        if self._is_brief:
            worksheet.drafts = [draft for draft in worksheet.drafts if draft.page.brief]
        self.addresses.link(worksheet.drafts, record, surroundings, is_absent)
        return Description(
            id=worksheet.id,
            statements=tuple([statement for draft in worksheet.drafts for statement in draft.finish()]),
            citation={**worksheet.citation, "type": [self._schema_type(record)]},
            messages=tuple(worksheet.messages),
            omissions=tuple(worksheet.omissions),
            place=worksheet.place,
            copies=tuple(worksheet.copies) if self._has_copies else (),
            holdings=tuple(worksheet.holdings),
            call_number_source=worksheet.call_number_source,
            held_elsewhere=worksheet.held_elsewhere,
            headings=tuple(headings_of(worksheet.drafts, self.punctuation)) if surroundings.place_of else (),
        )

    def _schema_type(self, record: Record) -> str:
        """Return the record's schema.org type, such as "Book", from Leader/06-07."""
        level = str(record.leader)[6:8]
        types = self.profile.codes["schema-types"]
        return types.get(level) or types.get(level[:1] + "*", "CreativeWork")
