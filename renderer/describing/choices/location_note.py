"""Says on a main entry card where the work is kept, if its call number alone would not lead there."""

import re

from renderer.characters import clean
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles.keys import Pattern
from renderer.reading.record import provenance_of

_MOST_LOCATIONS = 4  # with more, they are left to the shelflist
# A stamp is one or more bracketed words before the library's code, as in "[Computer][disc] NDD9".
_STAMP = re.compile(r"\s*((?:\[[^\[\]]+\] ?)+)\w")


def draft_location_note(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> None:
    """Add a note such as "Location: DVD." or "Location: Annex.", by the rule named "location-note".

    Only a catalogued record gets one, so that a card made from a list of books stays as it is.
    """
    plan = rulebook.named_plan("location-note")
    if not plan.prints or worksheet.held_elsewhere or provenance_of(worksheet.record).is_from_spreadsheet:
        return
    words: list[str] = []
    tags: list[str] = []
    for part in plan.rule.subfields.take.values():
        # A library with its own rule for the stamp's field has already chosen how it prints.
        if part.tag not in worksheet.first_fields or part.tag in rulebook.profile.house_tags:
            continue
        if stamp := _stamp_in(parts.value_of(part) or ""):
            words.append(stamp)
            tags.append(part.tag)
    if worksheet.copies and rulebook.named_plan("holdings").prints:
        words += _locations_to_name(worksheet.copies, plan.rule.pattern)
    if words and parts.holds("catalogued") and parts.carrier != "online":
        fields = [position for position, field in enumerate(worksheet.record.fields) if field.tag in tags]
        for copy in worksheet.copies:
            if not copy.is_hidden:
                tags.append(copy.tag)
                fields += copy.fields
        note = Draft(plan, tuple(dict.fromkeys(tags)), tuple(fields), Passage("; ".join(words)))
        note.of_copies = True
        worksheet.drafts.append(note)
        worksheet.sort()


def _stamp_in(value: str) -> str:
    """Return the words of the stamp that begins a value: "[DVD]DXUU" gives "DVD"."""
    found = _STAMP.match(value)
    return clean(" ".join(re.sub(r"[\[\]]", " ", found[1]).split())) if found else ""


def _locations_to_name(copies: list[Copy], kept_apart: Pattern) -> list[str]:
    """Return all the copies' locations, if one matches `kept_apart` or no copy has a call number.

    Return none if the note on call numbers names them already.
    """
    shelved = [copy for copy in copies if copy.place and not (copy.is_hidden or copy.is_online)]
    places = list(dict.fromkeys(copy.place for copy in shelved))
    numbers = {copy.shelf_mark for copy in shelved} - {""}
    if len(places) > _MOST_LOCATIONS or len(numbers) > 1:
        return []
    if not numbers or kept_apart is None:
        return places
    codes = [code for copy in shelved for code in copy.locations]
    return places if any(map(kept_apart.search, {*places, *codes})) else []
