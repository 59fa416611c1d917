"""The URLs that names and titles link to."""

import re
from collections.abc import Callable
from urllib.parse import quote

from pymarc import Record

from renderer.characters import clean
from renderer.describing.control_numbers import numbers_of
from renderer.describing.draft import Draft
from renderer.describing.links.headings import heading_of
from renderer.describing.passage import Referent
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import record_id
from renderer.profiles import Profile
from renderer.profiles.keys import SEARCHES, SUBFIELD_PLACEHOLDER
from renderer.profiles.wording import fill
from renderer.reading.record import provenance_of

# A date, a qualifier in parentheses, or the full stop before a subordinate body. An initial is too short.
_END_OF_ENTRY_ELEMENT = re.compile(r", \D{0,15}\d| \(|(?<=\w{3})\. ")


class Addresses:
    """Makes the URLs of records and catalogue searches, from the patterns in a profile's [links]."""

    def __init__(self, profile: Profile) -> None:
        self._has_searches = profile.has_searches
        self._work_searches = profile.work_searches
        base = profile.links["base"].rstrip("/")
        self._patterns = {
            name: fill(pattern, base=base)
            for name in (*SEARCHES, "work")
            if (pattern := profile.links.get(name))
        }
        self._record_patterns = [
            (fill(pattern, base=base), SUBFIELD_PLACEHOLDER.findall(pattern))
            for pattern in profile.record_patterns
            if pattern
        ]

    def link(
        self,
        drafts: list[Draft],
        record: Record,
        surroundings: Surroundings,
        is_absent: Callable[[str], bool] | None,
    ) -> None:
        """Give a URL to each name and title in a record's drafts, including those in the original script.

        A linking entry gets none if it names the `record` itself, or if `is_absent` is true of its title.
        """

        def address_of(referent: Referent) -> str:
            """Return the URL for a name or title, or "" if it has none.

            The first choice is the related record's page, and the second is a catalogue search. If the
            profile has no searches, a static website links to its own list of headings.
            """
            related, place_of = referent.record, surroundings.place_of
            if related is not None:
                if self._is_same_record(related, record):
                    return ""
                if address := self.of_record(related, surroundings.page_pattern):
                    return address
            elif is_absent and not referent.shown and is_absent(referent.heading):
                return ""
            if place_of and referent.shown and not self._has_searches:
                return place_of(heading_of(referent))
            return self._of_search(referent)

        for draft in drafts:
            draft.body.link(address_of)
            if draft.twin:
                draft.twin.body.link(address_of)

    def of_record(self, record: Record, page_pattern: str = "{page}") -> str:
        """Return the URL of a record's web page, or "" if it has none.

        If the record has a page in the static website that is being written, the page's name is put into
        `page_pattern`. Otherwise the URL comes from the first `record` pattern in [links] for which the
        record has every value. Koha's pattern, for example, needs 999 $c.
        """
        if page := provenance_of(record).page:
            return fill(page_pattern, page=page)
        for pattern, subfields in self._record_patterns:
            values = {f"{tag}${code}": _first_subfield(record, tag, code) for tag, code in subfields}
            if "{id}" in pattern or not values:
                values["id"] = record_id(record) or ""
            if all(value.strip(".") for value in values.values()):
                return fill(pattern, **{name: quote(value, safe="") for name, value in values.items()})
        return ""

    def _is_same_record(self, related: Record, record: Record) -> bool:
        """Is the related record the record itself, as when a 776 $w has the record's own OCLC number?"""
        numbers = numbers_of(record)
        if numbers and numbers == numbers_of(related):
            return True
        address = self.of_record(record)
        return bool(address) and address == self.of_record(related)

    def _of_search(self, referent: Referent) -> str:
        """Return the URL of a catalogue search for a heading, or "" if the profile has no pattern."""
        search = "work" if referent.name and referent.search in self._work_searches else referent.search
        if search not in self._patterns:
            return ""
        pattern = self._patterns[search]
        if "{entry}" in pattern:
            pattern = fill(pattern, entry=_as_query(_entry_element(referent)))
        return fill(
            pattern,
            query=_as_query(referent.heading),
            name=_as_query(referent.name),
            short=_as_query(referent.short or referent.name or referent.heading),
        )


def _entry_element(referent: Referent) -> str:
    """Return the part of a name that its heading has in $a, which is all that Koha's author index holds.

    A linking entry has the whole name in one subfield, so the name is cut where $a probably ends:
    "Moor, Ann, 1901-1980" gives "Moor, Ann". To cut too early only widens the search.
    """
    name = referent.name or referent.heading
    # `entry` is as the name prints. It does not begin the recorded name if the library replaced the heading.
    begins_name = name.startswith(referent.entry) and not name.removeprefix(referent.entry)[:1].isalnum()
    if referent.entry and referent.shown and begins_name:
        return referent.entry
    surname_and_forenames = ", ".join(name.split(", ")[:2])
    return _END_OF_ENTRY_ELEMENT.split(surname_and_forenames)[0]


def _first_subfield(record: Record, tag: str, code: str) -> str:
    """Return the first value of a subfield in any field with the tag, or ""."""
    return next((clean(value) for field in record.get_fields(tag) for value in field.get_subfields(code)), "")


def _as_query(heading: str) -> str:
    """Encode a heading for a search's URL, without the dashes between subdivisions."""
    # The shipped patterns put the heading in quotation marks. A quotation mark or backslash inside the
    # heading would break that phrase, so both are removed.
    words = heading.replace("--", " ").replace('"', " ").replace("\\", " ").split()
    return quote(" ".join(words), safe="")
