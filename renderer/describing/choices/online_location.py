"""Says where a work is found if it is only online, and so has no shelf."""

import re

from renderer.describing.choices.holdings import needs_introducing
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet

_NAMES_A_PART = re.compile(r"\d|chapter|part|volume|section|excerpt|select|summary|abstract", re.IGNORECASE)


def draft_online_location(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> None:
    """Put "Location: Online" at the top of the card of an online work, if the rule names that location.

    A long description may push the address to a later card, so the first card needs the word. If the record
    has no address, the card says that instead. A note gives the volumes that are online, if they are known.
    """
    if not _is_located_online(worksheet, rulebook, parts):
        return
    address = _first_address(worksheet)
    has_address = bool(address) or _has_address_in_856(worksheet)
    text = rulebook.wording.phrase("online" if has_address else "no-address")
    plan = rulebook.named_plan("location-note")
    note = Draft(plan, address.tags if address else ("008",), (), Passage(text))
    note.of_copies = True
    note.card = note.card._replace(at_top=True)
    if not has_address:
        note.frame = note.frame._replace(constant="")
    worksheet.drafts.append(note)
    for holding in worksheet.holdings:
        if needs_introducing(holding.volumes) and "://" not in holding.volumes:
            held = Draft(
                plan,
                note.tags,
                (),
                Passage(rulebook.wording.phrase("volumes-online", volumes=holding.volumes)),
            )
            held.of_copies = True
            held.frame = held.frame._replace(constant="")
            worksheet.drafts.append(held)
    worksheet.sort()


def draft_lack_of_address(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> None:
    """Say in a display that an online work's record has no address, if its card would say so."""
    plan = rulebook.named_plan("online-note")
    if not (plan.prints and _is_located_online(worksheet, rulebook, parts)) or _first_address(worksheet):
        return
    if _has_address_in_856(worksheet):
        return
    if all(copy.is_online for copy in worksheet.copies) and not any(
        h.volumes or h.note for h in worksheet.holdings
    ):
        worksheet.holdings.clear()  # a location such as "NET" would look like a shelf
        worksheet.drafts = [draft for draft in worksheet.drafts if not draft.of_copies]
    if not any("://" in holding.volumes + holding.note for holding in worksheet.holdings):
        worksheet.drafts.append(Draft(plan, ("008",), (), Passage(rulebook.wording.phrase("no-address"))))
        worksheet.sort()


def put_addresses_first(worksheet: Worksheet, parts: RecordParts) -> None:
    """Move an online work's address ahead of its notes, since the address takes the place of a location.

    The notes on who may use the work stay ahead of the address.
    """
    drafts = worksheet.drafts
    if parts.carrier != "online" or not parts.holds("catalogued") or not _first_address(worksheet):
        return
    first = next(at for at, draft in enumerate(drafts) if draft.rule.role in ("note", "identifier", "online"))
    notes = drafts[first:]
    limits = [draft for draft in notes if draft.rule.section == "access"]
    addresses = [draft for draft in notes if draft.rule.role == "online" and draft not in limits]
    drafts[first:] = dict.fromkeys([*limits, *addresses, *notes])


def has_online_copy(worksheet: Worksheet) -> bool:
    """Does a card give the address of the whole work, with no 506 to limit who may use it?"""
    if "506" in worksheet.first_fields:
        return False
    address = _first_address(worksheet)
    field = worksheet.record.fields[address.fields[0]] if address and address.fields else None
    if field is None or field.tag != "856" or field.indicator2 not in "01":
        return False
    return not _NAMES_A_PART.search(field.get("3") or "")


def is_online(worksheet: Worksheet, parts: RecordParts) -> bool:
    """Is the record that of an online work, or is one of its copies online?"""
    return parts.carrier == "online" or any(copy.is_online for copy in worksheet.copies)


def _is_located_online(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> bool:
    """Is the work online, and does the library's own rule for locations name that one?"""
    plan = rulebook.named_plan("location-note")
    pattern = plan.rule.pattern
    if not (plan.rule.house_keys and plan.prints and pattern):
        return False
    return is_online(worksheet, parts) and bool(pattern.search(rulebook.wording.phrase("online")))


def _has_address_in_856(worksheet: Worksheet) -> bool:
    """Has the record an 856 for the work itself, whether or not the profile prints it?"""
    return any("u" in field and field.indicator2 in "01" for field in worksheet.record.get_fields("856"))


def _first_address(worksheet: Worksheet) -> Draft | None:
    """Return the first draft that gives a web address, or None."""
    drafts = (draft for draft in worksheet.drafts if draft.rule.role == "online")
    return next((draft for draft in drafts if draft.rule.section != "access"), None)
