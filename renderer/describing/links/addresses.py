"""The addresses that names and titles link to."""

from urllib.parse import quote

from pymarc import Record

from renderer.characters import clean
from renderer.describing.draft import Draft
from renderer.describing.links.headings import heading_of
from renderer.describing.passage import Referent
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import record_id
from renderer.profiles import Profile
from renderer.profiles.keys import SEARCHES, SUBFIELD_PLACEHOLDER
from renderer.profiles.wording import fill


class Addresses:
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

    def link(self, drafts: list[Draft], surroundings: Surroundings) -> None:
        """Make a link of each name and title that has somewhere to lead: its record, or else a search."""

        def address_of(referent: Referent) -> str:
            record, place_of = referent.record, surroundings.place_of
            if own := "" if record is None else self.of_record(record, surroundings.page_pattern):
                return own
            if place_of and referent.shown and not self._has_searches:
                return place_of(heading_of(referent))
            return self._of_search(referent)

        for draft in drafts:
            draft.body.link(address_of)
            if draft.twin:
                draft.twin.body.link(address_of)

    def of_record(self, record: Record, page_pattern: str = "{page}") -> str:
        if page := getattr(record, "page", None):
            return fill(page_pattern, page=page)
        for pattern, subfields in self._record_patterns:  # the first for which the record has every value
            values = {f"{tag}${code}": _first(record, tag, code) for tag, code in subfields}
            if "{id}" in pattern or not values:
                values["id"] = record_id(record) or ""
            if all(value.strip(".") for value in values.values()):
                return fill(pattern, **{name: quote(value, safe="") for name, value in values.items()})
        return ""

    def _of_search(self, referent: Referent) -> str:
        search = "work" if referent.name and referent.search in self._work_searches else referent.search
        if search not in self._patterns:
            return ""
        return fill(
            self._patterns[search],
            query=_as_query(referent.heading),
            name=_as_query(referent.name),
            short=_as_query(referent.short or referent.name or referent.heading),
        )


def _first(record: Record, tag: str, code: str) -> str:
    return next((clean(value) for field in record.get_fields(tag) for value in field.get_subfields(code)), "")


def _as_query(heading: str) -> str:
    # The presets search for a phrase, which a quotation mark or backslash in the heading would end.
    return quote(" ".join(heading.replace("--", " ").replace('"', " ").replace("\\", " ").split()), safe="")
