"""Deals with a call number that no copy confirms, in a record that an OPAC sent without its item fields."""

from renderer.describing.draft import Draft
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet


def qualify_unconfirmed_call_number(worksheet: Worksheet, rulebook: Rulebook, for_readers: bool) -> None:
    """Leave an unconfirmed call number out of a display, or add a note to a card to say what the number is.

    A record's 050 may be GC301 .Q5 while the OPAC lists its only copy at 551.46 QUI. Nothing changes if the
    profile's `call_numbers` setting prefers the record's number to a copy's.
    """
    number = next((draft for draft in worksheet.drafts if draft.rule.role == "call-number"), None)
    if number is None or (worksheet.copies and worksheet.call_number_source == "local"):
        return
    sources = rulebook.profile.settings["call_numbers"]
    if "copy" not in sources or number.tags[0] in sources[: sources.index("copy")]:
        return
    if for_readers:
        worksheet.leave_out({number: "no copy is known to be shelved at this number"})
        return
    text = rulebook.wording.say("Class number only: copies may be shelved elsewhere.")
    note = Draft(rulebook.named_plan("call-numbers"), number.tags, number.fields, Passage(text))
    note.frame = note.frame._replace(constant="")
    worksheet.drafts.append(note)
    worksheet.sort()
