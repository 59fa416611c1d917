"""Gives each of a record's copies its call number, and picks the copy that stands for the record."""

import re
from collections import Counter
from collections.abc import Mapping
from math import inf

from renderer.describing.choices.endings import split_off_volumes, unspaced
from renderer.describing.choices.false_numbers import (
    is_in_words,
)
from renderer.describing.choices.only_volume import with_volume_of_set
from renderer.describing.copies import Copy, has_number_from_barcode
from renderer.describing.draft import Draft
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.worksheet import Worksheet

# A word for the form of the material, typed in place of a call number.
_FORM_ALONE = re.compile(
    r"(?:[a-z]+[ -])?(?:micro(?:film|fiche|form)|newspaper|periodical|journal"
    r"|issue|resource|online|internet)s?",
    re.IGNORECASE,
)
_DISC = re.compile(r"(?:CD-?ROM|DVD-?ROM|disk|diskette) ", re.IGNORECASE)


def settle_copy_numbers(worksheet: Worksheet, rulebook: Rulebook, record_number: Draft | None) -> Copy | None:
    """Give each of the worksheet's copies its final call number, and return the copy that the record shows.

    `record_number` is the best call number in the record's other fields, for copies that have none.
    """
    copies = _unify_spellings(split_off_volumes(worksheet.copies))
    if len(copies) == 1:
        copies = [with_volume_of_set(copies[0], worksheet.record)]
    elif any(_DISC.match(copy.shelf_mark) for copy in copies):
        numbers = {copy.shelf_mark for copy in copies}
        copies.sort(key=lambda copy: _without_disc(copy.shelf_mark) in numbers)
    copies = _number_summaries_as_items(copies)

    online, ranks = _online_copies(copies), rulebook.call_number_ranks
    if record_number and _is_outranked_class_number(record_number, copies, rulebook):
        record_number = None
    worksheet.copies = _unify_spellings(
        [
            copy
            if copy in online or (copy.is_on_order and len(copies) > 1)
            else _with_record_number(copy, record_number, ranks)
            for copy in copies
        ]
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
            copy._replace(call_number="") if has_number_from_barcode(copy) else copy
            for copy in worksheet.copies
        ]
    return representative


def is_accompanying_disc(call_number: str, of_the_work: str) -> bool:
    """Is this the call number of a disc that came with the work?

    For example, "CDROM VK1 .H3" came with the work whose call number is "VK1 .H3".
    """
    return _without_disc(call_number) == of_the_work


def _without_disc(call_number: str) -> str | None:
    """Return what follows the word for a disc in a call number, or None if it has no such word."""
    disc = _DISC.match(call_number)
    return call_number[disc.end() :] if disc else None


def is_local_call_number(draft: Draft, rulebook: Rulebook) -> bool:
    """Is this the library's call number, such as a 090, and not a class number, such as a 050?"""
    return rulebook.rule_of(draft.tags[0], None).role != "class-number"


def _is_outranked_class_number(draft: Draft, copies: list[Copy], rulebook: Rulebook) -> bool:
    """Is this a class number that the copies' own call numbers show not to be in use?

    If one copy is at "DVD 12" and not at the 050, a copy with no number may not be at the 050 either.
    """
    if is_local_call_number(draft, rulebook):
        return False
    ranks = rulebook.call_number_ranks
    numbers = [
        unspaced(copy.call_number)
        for copy in copies
        if copy.call_number and not copy.is_hidden and ranks.get(copy.tag, inf) < ranks[draft.tags[0]]
    ]
    is_all_outranking = len(numbers) == len([copy for copy in copies if copy.call_number])
    return bool(numbers) and is_all_outranking and set(numbers) != {unspaced(draft.body.text)}


def any_shelved(copies: list[Copy]) -> bool:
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


def _representative_copy(copies: list[Copy]) -> Copy | None:
    """Return the copy whose call number the record shows, or None if no copy stands for the record.

    That is the first copy, unless its number is a placeholder such as "Newspaper". A copy with the commonest
    real call number is then returned, if there is one. But if an archive's boxes are at "Library Service
    Center", the number of one oversize folder must not stand for them all.
    """
    has_boxes_in_words = any(copy.volume and is_in_words(copy.call_number) for copy in copies)
    if not copies or (has_boxes_in_words and len({copy.shelf_mark for copy in copies}) > 1):
        return None
    if not _has_placeholder_number(copies[0]):
        return copies[0]
    counts = Counter(copy.shelf_mark for copy in copies if not _has_placeholder_number(copy))
    return max(copies, key=lambda copy: counts[copy.shelf_mark])


def _has_placeholder_number(copy: Copy) -> bool:
    """Is the copy's call number only words such as "Newspaper", or a number made from its barcode?"""
    return (
        has_number_from_barcode(copy)
        or is_in_words(copy.call_number)
        or bool(_FORM_ALONE.fullmatch(copy.call_number))
    )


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
