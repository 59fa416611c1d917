"""Chooses a record's call number, and each copy's, from the several that they may have."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf

from renderer.describing.choices.endings import split_off_volumes, unspaced
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.item_values import scheme_of
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile

_NO_NUMBER = "x"  # typed where a system demands a call number and the item has none
_ON_ORDER = re.compile(r"on[-_ ]?order", re.IGNORECASE)
# A word for the form of the material, typed in place of a call number.
_FORM_ALONE = re.compile(
    r"(?:[a-z]+[ -])?(?:micro(?:film|fiche|form)|newspaper|periodical|journal"
    r"|issue|resource|online|internet)s?",
    re.IGNORECASE,
)
_BARCODE_END = 7  # a call number that shares this many final characters with a barcode was made from it


def choose_call_number(
    worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool
) -> None:
    """Give each copy its call number, and leave the record with at most one call number draft.

    The profile's `call_numbers` setting ranks the tags. If the record has copies, it shows the call number
    of the first copy that has one.
    """
    drafts = [draft for draft in worksheet.drafts if draft.rule.role == "call-number"]
    ranks = rulebook.call_number_ranks
    usable = _usable_call_numbers(drafts, worksheet, rulebook, parts, for_readers)
    chosen = min(usable, key=lambda draft: ranks[draft.tags[0]], default=None)
    copy = _settle_copy_numbers(worksheet, rulebook, chosen) if worksheet.copies else None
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
    why = "it is not the call number (settings.call_numbers)"
    worksheet.leave_out({draft: why for draft in drafts if draft is not chosen})


def _usable_call_numbers(
    drafts: list[Draft], worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool
) -> list[Draft]:
    """Return the drafts that could be the record's call number.

    A class number, such as a 050 or 082, would send a reader to an empty shelf if the work is only online, so
    it is then left out unless the house profile asks for its tag. A display (`for_readers`) also leaves it
    out if the record has item fields but no copy is known to be on a shelf.
    """
    ranks = rulebook.call_number_ranks
    usable = [draft for draft in drafts if draft.tags[0] in ranks and draft.body.text != _NO_NUMBER]
    # The record has item fields, but they were not read, or all its copies are hidden or online.
    shelf_is_unknown = worksheet.unread_tags or (worksheet.copies and not _any_shelved(worksheet.copies))
    if for_readers and shelf_is_unknown and "copy" in rulebook.profile.settings["call_numbers"]:
        usable = [draft for draft in usable if is_local_call_number(draft, rulebook)]
    class_numbers = [draft for draft in usable if not is_local_call_number(draft, rulebook)]
    if class_numbers and _is_online_only(worksheet, parts):
        asked_for = _call_number_tags_asked_for(rulebook.profile)
        usable = [draft for draft in usable if draft not in class_numbers or draft.tags[0] in asked_for]
    return usable


def _settle_copy_numbers(
    worksheet: Worksheet, rulebook: Rulebook, record_number: Draft | None
) -> Copy | None:
    """Give each of the worksheet's copies its final call number, and return the copy that the record shows.

    `record_number` is the best call number in the record's other fields, for copies that have none.
    """
    copies = worksheet.copies
    if not rulebook.named_plan("call-number").prints:
        copies = [copy._replace(prefix="", call_number="", suffix="") for copy in copies]
    copies = [_without_false_number(copy) for copy in copies]
    copies = _unify_spellings(split_off_volumes(copies))
    copies = _number_summaries_as_items(copies)

    online, ranks = _online_copies(copies), rulebook.call_number_ranks
    worksheet.copies = _unify_spellings(
        [copy if copy in online else _with_record_number(copy, record_number, ranks) for copy in copies]
    )
    shown, shown_with_recorded_number = [], []
    for recorded, settled in zip(copies, worksheet.copies):
        if settled.shelf_mark and not settled.is_hidden:
            shown.append(settled)
            if recorded.call_number:
                shown_with_recorded_number.append(settled)
    representative = _representative_copy(shown_with_recorded_number or shown)
    # A library may really shelve by barcode. So call numbers that were made from barcodes are dropped
    # only if the record also has a real call number.
    if representative and not _has_placeholder_number(representative):
        worksheet.copies = [
            copy._replace(call_number="") if _is_numbered_by_barcode(copy) else copy
            for copy in worksheet.copies
        ]
    return representative


def is_local_call_number(draft: Draft, rulebook: Rulebook) -> bool:
    """Is this the library's call number, such as a 090, and not a class number, such as a 050?"""
    return rulebook.rule_of(draft.tags[0], None).role != "class-number"


def _is_online_only(worksheet: Worksheet, parts: RecordParts) -> bool:
    """Is the record for an online resource, with no sign of a copy on any shelf?"""
    if worksheet.unread_tags or _any_shelved(worksheet.copies):
        return False
    return parts.holds("only-online") or (
        parts.carrier == "online" and any(draft.rule.role == "online" for draft in worksheet.drafts)
    )


def _any_shelved(copies: list[Copy]) -> bool:
    """Is any copy on a shelf for readers, being neither hidden nor online?"""
    online = _online_copies(copies)
    return any(not (copy.is_hidden or copy in online) for copy in copies)


def _online_copies(copies: list[Copy]) -> set[Copy]:
    """Return the copies with no call number that stand for online access.

    A copy with no barcode counts too, if an online copy has the same location.
    """
    unnumbered = [copy for copy in copies if not copy.call_number]
    places = {copy.place for copy in unnumbered if copy.is_online}
    return {copy for copy in unnumbered if copy.place in places and (copy.is_online or not copy.barcode)}


def _call_number_tags_asked_for(profile: Profile) -> Sequence[str]:
    """Return the tags that a house profile deliberately chose in its `call_numbers` setting.

    If the house list only adds tags to the shipped list, then only the added tags were chosen.
    """
    house_tags = profile.house_call_numbers
    shipped_tags: list[str] = []
    for file in profile.files:
        if file.shipped and (listed := file.data.get("settings", {}).get("call_numbers")):
            shipped_tags = list(listed)
    added = [tag for tag in house_tags if tag not in shipped_tags]
    kept = [tag for tag in house_tags if tag in shipped_tags]
    return added if added and kept == shipped_tags else house_tags


def _without_false_number(copy: Copy) -> Copy:
    """Blank a call number that is only "x", or that is the order number of a copy still on order."""
    number = copy.call_number
    is_order = any(map(_ON_ORDER.fullmatch, copy.locations)) and " " not in number and not scheme_of(number)
    return copy._replace(call_number="") if is_order or number == _NO_NUMBER else copy


def _representative_copy(copies: list[Copy]) -> Copy | None:
    """Return the copy whose call number the record shows, or None if there are no copies.

    That is the first copy, unless its number is a placeholder such as "Newspaper". A copy with the commonest
    real call number is then returned, if there is one.
    """
    if not copies:
        return None
    if not _has_placeholder_number(copies[0]):
        return copies[0]
    counts = Counter(copy.shelf_mark for copy in copies if not _has_placeholder_number(copy))
    return max(copies, key=lambda copy: counts[copy.shelf_mark])


def _has_placeholder_number(copy: Copy) -> bool:
    """Is the copy's call number only a word such as "Newspaper", or a number made from its barcode?"""
    return _is_numbered_by_barcode(copy) or bool(_FORM_ALONE.fullmatch(copy.call_number))


def _is_numbered_by_barcode(copy: Copy) -> bool:
    """Does the call number end as the barcode does? Some systems fill in a missing number that way."""
    number = copy.call_number
    return len(number) >= _BARCODE_END and copy.barcode.endswith(number[-_BARCODE_END:])


def _with_record_number(copy: Copy, record_number: Draft | None, ranks: Mapping[str, int]) -> Copy:
    """Give a copy the record's call number, if the copy has none or the profile ranks the record's higher."""
    if not record_number or (copy.call_number and ranks.get(copy.tag, inf) <= ranks[record_number.tags[0]]):
        return copy
    text = record_number.body.text
    prefix = "" if text.startswith(copy.prefix) else copy.prefix
    return copy._replace(prefix=prefix, call_number=text, scheme=record_number.rule.headings.scheme)


def _number_summaries_as_items(copies: list[Copy]) -> list[Copy]:
    """Give each summary of holdings that lacks a call number the number of an item in the same location.

    If no item is there, the summary takes the number that all the items share, if they share one.
    """
    items = [copy for copy in copies if copy.call_number and copy.is_item and not copy.is_hidden]
    first_in_location = {copy.place: copy for copy in reversed(items)}
    typical_item = items[0] if len({copy.shelf_mark for copy in items}) == 1 else None

    def numbered_as_its_item(copy: Copy) -> Copy:
        """Return a summary with its item's call number. Any other copy is returned unchanged."""
        if copy.call_number or copy.is_item or copy.is_online:
            return copy
        item = first_in_location.get(copy.place)
        if not item and (copy.held or copy.note):
            item = typical_item
        return copy.numbered_as(item)._replace(tag=item.tag) if item else copy

    return list(map(numbered_as_its_item, copies))


def _unify_spellings(copies: list[Copy]) -> list[Copy]:
    """Give the first copy's spelling to call numbers that differ only in spaces, stops or case."""
    spellings: dict[str, str] = {}
    unified = []
    for copy in copies:
        spelling = spellings.setdefault(unspaced(copy.call_number), copy.call_number)
        unified.append(copy._replace(call_number=spelling))
    return unified
