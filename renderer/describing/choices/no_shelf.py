"""Tells a reader what to do about a work that has no copy on a shelf."""

from pymarc import Field

from renderer.describing.choices.call_number import bound_with_notes
from renderer.describing.choices.location_note import may_name_locations
from renderer.describing.choices.online_location import is_online
from renderer.describing.choices.stamps import stamp_of
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet

_ITEM_TAGS = ("852", "945", "949", "952")


def draft_lack_of_copies(
    worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool
) -> None:
    """Say how to reach a work that has no shelf, or say "No copies recorded".

    Otherwise a reader would take the class number for a shelf. This applies only if the library has its own
    rule for naming locations.
    """
    plan = rulebook.named_plan("location-note")
    if (
        not plan.rule.house_keys
        or not may_name_locations(worksheet, rulebook, parts)
        or worksheet.unread_tags
    ):
        return
    if is_online(worksheet, parts) or stamp_of(worksheet, rulebook, parts)[0]:
        return
    phrase, tag = _phrase_for_no_shelf(worksheet, for_readers)
    if phrase:
        text = Passage(rulebook.wording.phrase(phrase))
        note = Draft(rulebook.named_plan("holdings") if for_readers else plan, (tag,), (), text)
        note.card = note.card._replace(at_top=True)
        note.frame = note.frame._replace(constant="")
        worksheet.drafts.append(note)
        worksheet.sort()


def _phrase_for_no_shelf(worksheet: Worksheet, for_readers: bool) -> tuple[str, str]:
    """Return the name of the phrase for a work with no shelf, and the tag that it rests on.

    The name is "" if something else leads to the work: a call number, a display's link, a host item, a
    field that may be an unread copy, or a note on the library's copy.
    """
    roles = {draft.rule.role for draft in worksheet.drafts if draft.rule.section not in ("related", "notes")}
    if "call-number" in roles or "holdings" in roles:
        return "", ""
    if bound_with_notes(worksheet):
        return "bound-with", "773"
    if "online" in roles:
        return ("" if for_readers else "see-online"), "856"
    has_unread_copies = not worksheet.copies and not worksheet.first_fields.keys().isdisjoint(_ITEM_TAGS)
    has_note_on_copy = any(map(_is_about_a_copy, worksheet.record.fields))
    if has_unread_copies or has_note_on_copy or "773" in worksheet.first_fields:
        return "", ""
    return "no-copies", "LDR"


def _is_about_a_copy(field: Field) -> bool:
    """Is the field a note on one library's copy, as its $5 or a $3 such as "Main library copy" shows?"""
    return field.tag.startswith("5") and ("5" in field or "copy" in (field.get("3") or ""))
