"""Reads the stamp in an 049, such as "[DVD]", which names the collection that a work is shelved in."""

import re

from renderer.characters import clean
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet

# A stamp is one or more bracketed words before the library's code, as in "[Computer][disc] NDD9".
_STAMP = re.compile(r"\s*((?:\[[^\[\]]+\] ?)+)\w")
# The place where a word is divided between two lines of a stamp, as in "[Over-][size]" or "[Micro][fiche]".
_DIVIDED_WORD = re.compile(r"-\]\[|(?<=\[Micro)(?:\] ?\[| )")


def draft_stamp(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> None:
    """Show a record's stamp, such as "Vault", in a display that has no holdings to say where the work is."""
    stamp, tags = stamp_of(worksheet, rulebook, parts)
    plan = rulebook.named_plan("location-note")
    if stamp and plan.prints and not worksheet.held_elsewhere:
        fields = tuple(at for at, field in enumerate(worksheet.record.fields) if field.tag in tags)
        worksheet.drafts.append(Draft(plan, tuple(tags), fields, Passage(stamp)))
        worksheet.sort()


def stamp_of(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> tuple[str, list[str]]:
    """Return the words of a record's stamp, and its tag in a list. 049 $a[DVD]DXUU gives "DVD"."""
    for part in rulebook.named_plan("location-note").rule.subfields.take.values():
        # A library with its own rule for the stamp's field has already chosen how it prints.
        if part.tag not in worksheet.first_fields or part.tag in rulebook.profile.house_tags:
            continue
        found = _STAMP.match(parts.value_of(part) or "")
        if found and parts.carrier != "online":
            lines = _DIVIDED_WORD.sub("", found[1])
            return clean(" ".join(re.sub(r"[\[\]]", " ", lines).split())), [part.tag]
    return "", []
