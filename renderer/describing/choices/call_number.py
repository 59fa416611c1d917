"""Chooses a record's call number from the several that its fields and copies may give."""

import re
from collections.abc import Sequence

from renderer.describing.choices.copy_numbers import any_shelved, is_local_call_number, settle_copy_numbers
from renderer.describing.choices.endings import unspaced
from renderer.describing.choices.false_numbers import (
    NO_NUMBER,
    NOT_ONE_SHELF,
    as_order,
    has_physical_carrier,
    points_online,
    without_false_number,
)
from renderer.describing.choices.only_volume import is_in_several_volumes, only_volume
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile

_BOUND_WITH = re.compile(r"bound (?:with|in)\b", re.IGNORECASE)


def choose_call_number(
    worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool
) -> None:
    """Give each copy its call number, and leave the record with at most one call number draft.

    The profile's `call_numbers` setting ranks the tags. If the record has copies, it shows the call number
    of the first copy that has one.
    """
    drafts = [draft for draft in worksheet.drafts if draft.rule.role == "call-number"]
    ranks = rulebook.call_number_ranks
    is_online_record = False
    if drafts or worksheet.copies:
        is_online_record = parts.carrier == "online" or parts.holds("only-online")
    if worksheet.copies:
        _remove_false_numbers(worksheet, rulebook, is_online_record)
    usable = _usable_call_numbers(drafts, worksheet, rulebook, is_online_record, for_readers)
    chosen = min(usable, key=lambda draft: ranks[draft.tags[0]], default=None)
    has_numbered_copy = any(copy.call_number and not copy.is_hidden for copy in worksheet.copies)
    is_class_number = bool(chosen and not is_local_call_number(chosen, rulebook))
    copy = settle_copy_numbers(worksheet, rulebook, chosen) if worksheet.copies else None
    if copy:
        needs_new_draft = chosen.body.text != copy.shelf_mark if chosen else copy.tag in ranks
        if needs_new_draft:
            plan = rulebook.named_plan("call-number", scheme=copy.scheme)
            label = chosen.label if chosen else plan.label  # keeps the library's label for a call number
            chosen = Draft(plan, (copy.tag,), copy.fields, Passage(copy.shelf_mark))
            chosen.label = label
            worksheet.drafts.insert(0, chosen)
        elif chosen and "constant" not in chosen.rule.house_keys:
            # The number is on a copy, so it prints without a constant that names its scheme.
            chosen.frame = chosen.frame._replace(constant="")
    if chosen:
        is_on_a_copy = has_numbered_copy and "copy" in rulebook.profile.settings["call_numbers"]
        worksheet.call_number_source = "class" if is_class_number and not is_on_a_copy else "local"
        if copy and not for_readers:
            _add_only_volume(chosen, worksheet, rulebook)
        if for_readers and is_class_number and not worksheet.copies:
            _label_as_class_number(chosen, worksheet, rulebook.profile)
    why = "it was not chosen as the call number"
    worksheet.leave_out({draft: why for draft in drafts if draft is not chosen})


def _label_as_class_number(number: Draft, worksheet: Worksheet, profile: Profile) -> None:
    """Label a bare 050 "LC classification" and not "Call number", since nothing says that it is on a shelf.

    The label stays if the house profile has chosen or translated it, or shelves by this field.
    """
    has_house_label = "label" in number.rule.house_keys or any(
        "call-number" in file.data.get("labels", {}) for file in profile.files if not file.shipped
    )
    is_translated = any(profile.labels["call-number"] in words for words in profile.translations.values())
    if has_house_label or is_translated or profile.house_call_numbers:
        return
    for draft in worksheet.drafts:
        if draft.tags != number.tags or draft.rule.role != "class-number":
            continue
        if draft.fields == number.fields:
            number.label = draft.label
            number.page = number.page._replace(constant_shows=draft.rule.framing.constant_shows)
        elif not draft.rule.section:  # a second number of the same scheme stays beside the first
            draft.page = draft.page._replace(section=number.page.section)


def _remove_false_numbers(worksheet: Worksheet, rulebook: Rulebook, is_online_record: bool) -> None:
    """Take from the worksheet's copies any call number that is not on a shelf, or that must not print."""
    record, copies = worksheet.record, worksheet.copies
    has_only_dummies = is_online_record and not has_physical_carrier(record)
    if has_only_dummies and _has_deliberate_list(rulebook.profile):
        has_only_dummies = False
    if not rulebook.named_plan("call-number").prints:
        copies = [copy._replace(prefix="", call_number="", suffix="") for copy in copies]
    copies = [as_order(copy, rulebook.wording.phrase("on-order")) for copy in copies]
    worksheet.copies = [
        # An online work's volume with no location is a scan, even if a 338 describes the original.
        without_false_number(copy, record, has_only_dummies or (is_online_record and _is_bare_volume(copy)))
        for copy in copies
    ]


def _is_bare_volume(copy: Copy) -> bool:
    return bool(copy.volume) and not (copy.place or copy.call_number)


def _add_only_volume(call_number: Draft, worksheet: Worksheet, rulebook: Rulebook) -> None:
    """Add the volume to a card's call number, if the library's only copy is one volume of a set.

    G1800 .M6 with the one copy "17" gives "G1800 .M6 v. 17". The card for a work in several volumes stands
    for them all, so its call number is left alone.
    """
    copy = only_volume(worksheet.copies)
    if not copy or is_in_several_volumes(worksheet.record):
        return
    volume, number = copy.volume, call_number.body.text
    is_in_number = unspaced(volume).replace(".", "") in unspaced(number).replace(".", "")
    if volume.isdigit():
        is_in_number = re.split("[ .]", number)[-1] == volume
    if not is_in_number:
        call_number.body = Passage(f"{number} {copy.volume_in_words(rulebook.wording)}")


def _usable_call_numbers(
    drafts: list[Draft], worksheet: Worksheet, rulebook: Rulebook, is_online_record: bool, for_readers: bool
) -> list[Draft]:
    """Return the drafts that could be the record's call number.

    A work that is only online has none, unless the house profile asks for one. A class number, such as a 050
    or 082, is left out if the record shows that the library shelves the work in another way.
    """
    profile, ranks, copies = rulebook.profile, rulebook.call_number_ranks, worksheet.copies
    local, class_numbers = [], []
    is_only_online = is_online_record or any(copy.is_online for copy in copies)
    for draft in drafts:
        text = draft.body.text
        if draft.tags[0] not in ranks or text == NO_NUMBER:
            continue
        if not is_local_call_number(draft, rulebook):
            if not NOT_ONE_SHELF.fullmatch(text):
                class_numbers.append(draft)
        elif points_online(text, worksheet.record):
            is_only_online = True
        else:
            local.append(draft)
    if not copies and profile.settings["class_numbers_need_copy"]:
        class_numbers = []
        for draft in [draft for draft in local if _is_bound_elsewhere(draft, worksheet)]:
            local.remove(draft)  # it still prints, but as a class number
            worksheet.drafts.append(
                Draft(rulebook.named_plan("class-number"), draft.tags, draft.fields, draft.body)
            )
    if copies and profile.settings["class_numbers_need_copy"] and all(copy.is_hidden for copy in copies):
        return []
    if len(class_numbers) > 1 and copies and profile.settings["class_numbers_need_copy"]:
        class_numbers = _unless_ambiguous(class_numbers, worksheet, rulebook)
    if copies and not profile.settings["class_numbers_on_copies"]:
        class_numbers = []
    if (copies or worksheet.unread_tags) and "copy" in profile.settings["call_numbers"]:
        class_numbers = _class_numbers_that_fit(class_numbers, worksheet, rulebook, for_readers)
    if is_only_online and not any_shelved(copies) and not _has_deliberate_list(profile):
        added_tags = set(profile.house_call_numbers) - set(_shipped_list(profile))
        class_numbers = [draft for draft in class_numbers if draft.tags[0] in added_tags]
        # A record for the printed book may have an item field for the online copy alone.
        is_website = bool(copies) and str(worksheet.record.leader)[6:7] == "m"
        lists_its_copies = bool(copies) and profile.settings["class_numbers_need_copy"]
        if (
            local
            and (is_online_record or is_website or lists_its_copies)
            and not has_physical_carrier(worksheet.record)
        ):
            local = []
    return local + class_numbers


def _unless_ambiguous(class_numbers: list[Draft], worksheet: Worksheet, rulebook: Rulebook) -> list[Draft]:
    """Return the class numbers, or none if they are several SuDoc numbers and no copy says which is in use.

    The copies then get a note that gives all the numbers.
    """
    numbers = dict.fromkeys(draft.body.text.removesuffix(":").replace(" ", "\xa0") for draft in class_numbers)
    are_sudoc = all(draft.rule.headings.scheme == "sudoc" for draft in class_numbers)
    if (
        len(numbers) < 2
        or not are_sudoc
        or any(copy.call_number or copy.is_online for copy in worksheet.copies)
    ):
        return class_numbers
    note = rulebook.wording.phrase("look-under", numbers=f" {rulebook.wording.phrase('or')} ".join(numbers))
    worksheet.copies = [copy._replace(note=copy.note or note) for copy in worksheet.copies]
    return []


def bound_with_notes(worksheet: Worksheet) -> list[str]:
    """Return the text of each linking entry that says that the work is bound with another."""
    return [link.body.text for link in worksheet.links_and_members if _BOUND_WITH.match(link.body.text)]


def _is_bound_elsewhere(number: Draft, worksheet: Worksheet) -> bool:
    """Does a linking entry say that the work is bound with another, without giving this call number?"""
    texts = bound_with_notes(worksheet)
    return bool(texts) and not any(unspaced(number.body.text) in unspaced(text) for text in texts)


def _class_numbers_that_fit(
    class_numbers: list[Draft], worksheet: Worksheet, rulebook: Rulebook, for_readers: bool
) -> list[Draft]:
    """Return the class numbers that the record's item fields do not contradict.

    A copy that says it is shelved by Dewey rules out a 050, and "Shelved by title" rules out them all. A
    display (`for_readers`) has none if the item fields were not read, or no copy is on a shelf.
    """
    copies = worksheet.copies
    if for_readers and (worksheet.unread_tags or not any_shelved(copies)):
        return []
    if _has_deliberate_list(rulebook.profile):
        return class_numbers
    shelved = [copy for copy in copies if not (copy.is_hidden or copy.is_online)]
    if shelved and all(copy.has_directions for copy in shelved):
        return []
    schemes = {copy.scheme for copy in shelved}
    if not schemes or "" in schemes:
        return class_numbers
    return [draft for draft in class_numbers if draft.rule.headings.scheme in schemes]


def _shipped_list(profile: Profile) -> Sequence[str]:
    """Return the `call_numbers` setting as it is without the house profile."""
    for file in profile.files[::-1]:  # mypyc cannot compile reversed() here
        if file.shipped and (listed := file.data.get("settings", {}).get("call_numbers")):
            return list(listed)
    return []


def _has_deliberate_list(profile: Profile) -> bool:
    """Does a house profile have a `call_numbers` list of its own making, which applies to every record?

    A list is only the usual one adjusted if it has the usual first two sources, and keeps the usual order.
    """
    if not profile.house_call_numbers:
        return False
    shipped = _shipped_list(profile)
    kept = [tag for tag in profile.house_call_numbers if tag in shipped]
    return kept[:2] != shipped[:2] or kept != [tag for tag in shipped if tag in kept]
