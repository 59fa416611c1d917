"""The addresses that names and titles link to."""

from urllib.parse import quote

from pymarc import Record

from renderer.describing.draft import Draft
from renderer.describing.passage import Referent
from renderer.describing.worksheet import record_id
from renderer.profiles import Profile
from renderer.profiles.schema import SEARCHES
from renderer.profiles.wording import fill


class Addresses:
    def __init__(self, profile: Profile) -> None:
        base = profile.links["base"].rstrip("/")
        self._patterns = {
            name: fill(pattern, base=base)
            for name in (*SEARCHES, "record")
            if (pattern := profile.links.get(name))
        }

    def link(self, drafts: list[Draft], page_pattern: str) -> None:
        """Make a link of each name and title that has somewhere to lead: its record, or else a search."""

        def address_of(referent: Referent) -> str:
            search, heading, record = referent
            return (record is not None and self.of_record(record, page_pattern)) or self._of_search(
                search, heading
            )

        for draft in drafts:
            draft.body.link(address_of)
            if draft.twin:
                draft.twin.body.link(address_of)

    def of_record(self, record: Record, page_pattern: str = "{page}") -> str:
        if page := getattr(record, "page", None):
            return fill(page_pattern, page=page)
        identifier = record_id(record)
        if identifier and identifier.strip(".") and "record" in self._patterns:
            return fill(self._patterns["record"], id=quote(identifier, safe=""))
        return ""

    def _of_search(self, search: str, heading: str) -> str:
        if search not in self._patterns:
            return ""
        # The presets search for a phrase, which a quotation mark or backslash in the heading would end.
        words = heading.replace("--", " ").replace('"', " ").replace("\\", " ").split()
        return fill(self._patterns[search], query=quote(" ".join(words), safe=""))
