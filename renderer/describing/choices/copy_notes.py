"""Words the notes about the library's copies that a reader needs on a main entry card."""

import re
from collections.abc import Iterator

from renderer.describing.copies import Copy, statements_held, summaries_with_notes
from renderer.profiles import Wording
from renderer.profiles.keys import Pattern

_ONLY_ONLINE = re.compile(r"(?:available )?(?:online|internet|electronic)(?: access| resource)?\.?", re.I)
_MOST_LOCATIONS = 3  # with more, the holdings are left to the shelflist
_LONGEST = 300  # characters; a longer note is left to the shelflist too


def notes_for_main_entry(copies: list[Copy], wording: Wording, directions: Pattern) -> Iterator[str]:
    """Yield the volumes held, as in "Library has: v.1-9", and then any note that every copy has.

    The note must match `directions`, if given. One such as "Water damage" does not help to find the work.
    """
    on_shelves = [copy for copy in copies if not copy.is_online]
    held = _volumes_held(on_shelves)
    if len("; ".join(held)) <= _LONGEST:
        for summary in held:
            yield f"{wording.phrase('held')} {summary}"
    items = [copy for copy in copies if copy.is_item and not copy.held]
    notes = {copy.note for copy in items}
    if len(notes) == 1 and 0 < len(items[0].note) <= _LONGEST:
        note = items[0].note
        if directions is None or directions.search(note):
            yield note


def says_only_online(note: str) -> bool:
    """Does a note say no more than that the copy is online, as "Internet Access" does?"""
    return bool(_ONLY_ONLINE.fullmatch(note))


def _volumes_held(copies: list[Copy]) -> list[str]:
    """Return a summary of the volumes at each location, which names the location if there are several.

    Return none if a location has volumes and no summary, because the note would then understate the holdings.
    """
    by_location: dict[str, list[Copy]] = {}
    for copy in copies:
        if copy.held or copy.volume:
            by_location.setdefault(copy.place, []).append(copy)
    summaries = {place: summaries_with_notes(statements_held(here)) for place, here in by_location.items()}
    if len(summaries) > _MOST_LOCATIONS or not all(summaries.values()):
        return []
    if len(summaries) == 1:
        return list(summaries.values())
    return [f"{place}: {held}" if place else held for place, held in summaries.items()]
