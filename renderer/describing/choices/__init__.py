"""The decisions that need the whole record, made after each field has been drafted separately."""

from renderer.describing.choices.call_number import choose_call_number
from renderer.describing.choices.continued_notes import join_continued_notes, put_continuations_last
from renderer.describing.choices.groups import join_groups
from renderer.describing.choices.holdings import draft_copy_notes, draft_holdings, drop_other_libraries_copies
from renderer.describing.choices.imprints import join_split_imprint, leave_out_repeated_imprint
from renderer.describing.choices.isbns import join_isbns
from renderer.describing.choices.linking_notes import leave_out_links_told_by_notes
from renderer.describing.choices.location_note import draft_location_notes
from renderer.describing.choices.names import credit_names
from renderer.describing.choices.no_shelf import draft_lack_of_copies
from renderer.describing.choices.online_location import draft_lack_of_address, put_addresses_first
from renderer.describing.choices.repeats import (
    leave_out_contained,
    leave_out_needless_lines,
    leave_out_needless_uniform_title,
    leave_out_repeats,
    leave_out_surplus,
)
from renderer.describing.choices.run_ons import join_run_ons
from renderer.describing.choices.shortening import shorten_long_notes
from renderer.describing.choices.stamps import draft_stamp
from renderer.describing.choices.subjects import group_subjects
from renderer.describing.choices.tracings import leave_out_tracings_of_main_entry, number_tracings
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.worksheet import Worksheet


def choose(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool) -> None:
    """Decide which of the worksheet's drafts print, and sort them into printing order.

    This chooses the call number, adds the holdings, drops repeats, merges groups and numbers the tracings.

    `for_readers` is true for the full and brief views, and false for cards and ISBD.
    """
    settings, wording, punctuation = rulebook.profile.settings, rulebook.wording, rulebook.style.punctuation
    worksheet.sort()
    drop_other_libraries_copies(worksheet, settings["libraries"])
    choose_call_number(worksheet, rulebook, parts, for_readers)
    shelves = draft_holdings(worksheet, rulebook) if worksheet.copies else []
    are_located = not for_readers and draft_location_notes(worksheet, rulebook, parts, shelves)
    if not shelves and settings["class_numbers_need_copy"]:
        draft_lack_of_copies(worksheet, rulebook, parts, for_readers)
    if shelves and not are_located:
        draft_copy_notes(worksheet, rulebook, shelves)
    credit_names(worksheet, settings, wording)
    join_split_imprint(worksheet, punctuation)
    if len(worksheet.citation.get("publisher", ())) > 1 and parts.holds("catalogued"):
        leave_out_repeated_imprint(worksheet)
    if "505" in worksheet.first_fields:
        put_continuations_last(worksheet)
    if for_readers:
        if not shelves:
            draft_stamp(worksheet, rulebook, parts)
            draft_lack_of_address(worksheet, rulebook, parts)
        group_subjects(worksheet, rulebook.profile, wording)
        leave_out_needless_lines(worksheet)
    else:
        leave_out_tracings_of_main_entry(worksheet)
        if "240" in worksheet.first_fields and parts.holds("catalogued"):
            leave_out_needless_uniform_title(worksheet)
        join_run_ons(worksheet, punctuation)
        shorten_long_notes(worksheet, settings["front_matter"])
        if not worksheet.first_fields.keys().isdisjoint(("505", "520")) and parts.holds("catalogued"):
            join_continued_notes(worksheet, punctuation)
        put_addresses_first(worksheet, parts)
    leave_out_repeats(worksheet)
    leave_out_surplus(worksheet)
    join_isbns(worksheet)
    leave_out_contained(worksheet, rulebook.minor_words)
    number_tracings(worksheet.drafts)
    if worksheet.links_and_members:
        leave_out_links_told_by_notes(worksheet)
        join_groups(worksheet, wording, punctuation)
