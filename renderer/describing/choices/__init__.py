"""The second job: the choices that need the whole record."""

from collections.abc import Mapping
from typing import Any

from renderer.describing.choices.call_number import choose_call_number
from renderer.describing.choices.groups import join_groups
from renderer.describing.choices.numerals import number_tracings
from renderer.describing.choices.repeats import leave_out_repeats
from renderer.describing.choices.subjects import choose_subjects
from renderer.describing.choices.told import leave_out_told_links
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording


def choose(
    worksheet: Worksheet, settings: Mapping[str, Any], wording: Wording, punctuation: Punctuation
) -> None:
    """Leave on the worksheet the drafts that print, in printing order."""
    worksheet.drafts.sort(key=lambda draft: draft.plan.rank)
    choose_call_number(worksheet, settings["call_numbers"])
    choose_subjects(worksheet, settings["subject_vocabularies"])
    leave_out_repeats(worksheet)
    number_tracings(worksheet.drafts)
    if worksheet.links_and_members:
        leave_out_told_links(worksheet)
        join_groups(worksheet, wording, punctuation)
