"""The call number, of the several that a record and its copies may have."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf

from renderer.describing.choices.endings import unspaced, with_endings_apart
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
_FORM_ALONE = re.compile(
    r"(?:[a-z]+[ -])?(?:micro(?:film|fiche|form)|newspaper|periodical|journal"
    r"|issue|resource|online|internet)s?",
    re.IGNORECASE,
)
_BARCODE_END = 7  # characters, which a call number does not share with a barcode by chance


def choose_call_number(
    worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, for_readers: bool
) -> None:
    """Give each copy its call number, and the record one: that of the first copy that has its own."""
    ranks = rulebook.call_number_ranks
    drafts = [draft for draft in worksheet.drafts if draft.rule.role == "call-number"]
    wanted = [draft for draft in drafts if draft.tags[0] in ranks and draft.body.text != _NO_NUMBER]
    is_elsewhere = worksheet.unread_tags or (worksheet.copies and not _any_shelved(worksheet.copies))
    if for_readers and is_elsewhere and "copy" in rulebook.profile.settings["call_numbers"]:
        wanted = [draft for draft in wanted if is_local_call_number(draft, rulebook)]
    if not all(is_local_call_number(draft, rulebook) for draft in wanted) and _is_on_no_shelf(
        worksheet, parts
    ):
        asked = _asked_for(rulebook.profile)
        wanted = [
            draft for draft in wanted if is_local_call_number(draft, rulebook) or draft.tags[0] in asked
        ]
    chosen = min(wanted, key=lambda draft: ranks[draft.tags[0]], default=None)
    if worksheet.copies and (first := _number_copies(worksheet, rulebook, chosen)):
        if chosen.body.text != first.shelf_mark if chosen else first.tag in ranks:
            plan = rulebook.named_plan("call-number", scheme=first.scheme)
            label = chosen.label if chosen else plan.label  # the library's word for a call number
            chosen = Draft(plan, (first.tag,), first.fields, Passage(first.shelf_mark))
            chosen.label = label
            worksheet.drafts.insert(0, chosen)
        elif chosen and "constant" not in chosen.rule.own:  # a shelf mark's scheme is not named
            chosen.frame = chosen.frame._replace(constant="")
    why = "it is not the call number (settings.call_numbers)"
    worksheet.leave_out({draft: why for draft in drafts if draft is not chosen})


def _number_copies(worksheet: Worksheet, rulebook: Rulebook, records_own: Draft | None) -> Copy | None:
    """Settle each copy's call number, and return the copy whose number stands for the record."""
    copies = worksheet.copies
    if not rulebook.named_plan("call-number").prints:
        copies = [copy._replace(prefix="", call_number="", suffix="") for copy in copies]
    copies = _with_their_items(_spelled_alike(with_endings_apart(list(map(_if_numbered, copies)))))
    online, ranks = _online(copies), rulebook.call_number_ranks
    worksheet.copies = _spelled_alike(
        [c if c in online else _numbered(c, records_own, ranks) for c in copies]
    )
    shown = [(own, c) for own, c in zip(copies, worksheet.copies) if c.shelf_mark and not c.is_hidden]
    first = _leading([copy for own, copy in shown if own.call_number] or [copy for _, copy in shown])
    if first and not _stands_in(first):  # or else the library may shelve by its barcodes
        worksheet.copies = [c._replace(call_number="") if _is_made(c) else c for c in worksheet.copies]
    return first


def is_local_call_number(draft: Draft, rulebook: Rulebook) -> bool:
    """Is this call number the library's own, and not a class number that serves as one?"""
    return rulebook.rule_of(draft.tags[0], None).role != "class-number"


def _is_on_no_shelf(worksheet: Worksheet, parts: RecordParts) -> bool:
    if worksheet.unread_tags or _any_shelved(worksheet.copies):
        return False
    return parts.holds("only-online") or (
        parts.carrier == "online" and any(draft.rule.role == "online" for draft in worksheet.drafts)
    )


def _any_shelved(copies: list[Copy]) -> bool:
    online = _online(copies)
    return any(not (copy.is_hidden or copy in online) for copy in copies)


def _online(copies: list[Copy]) -> set[Copy]:
    """Return those with no call number that are online, or share a place with one and have no barcode."""
    unnumbered = [copy for copy in copies if not copy.call_number]
    places = {copy.place for copy in unnumbered if copy.is_online}
    return {copy for copy in unnumbered if copy.place in places and (copy.is_online or not copy.barcode)}


def _asked_for(profile: Profile) -> Sequence[str]:
    """A list that only adds tags to the usual ones asks for no class number."""
    own = profile.own_call_numbers
    lists = (file.data.get("settings", {}).get("call_numbers") for file in profile.files if file.shipped)
    usual = list([(), *filter(None, lists)][-1])
    added = [tag for tag in own if tag not in usual]
    return added if added and [tag for tag in own if tag in usual] == usual else own


def _if_numbered(copy: Copy) -> Copy:
    """A copy on order has the order's number, until it comes."""
    number = copy.call_number
    is_order = any(map(_ON_ORDER.fullmatch, copy.locations)) and " " not in number and not scheme_of(number)
    return copy._replace(call_number="") if is_order or number == _NO_NUMBER else copy


def _leading(copies: list[Copy]) -> Copy | None:
    """Return the first, unless its number only stands in for one. Then it is the commonest real one."""
    if not copies or not _stands_in(copies[0]):
        return next(iter(copies), None)
    counts = Counter(copy.shelf_mark for copy in copies if not _stands_in(copy))
    return max(copies, key=lambda copy: counts[copy.shelf_mark])


def _stands_in(copy: Copy) -> bool:
    """As "Newspaper" does, or a number that a system made from the item's own."""
    return _is_made(copy) or bool(_FORM_ALONE.fullmatch(copy.call_number))


def _is_made(copy: Copy) -> bool:
    number = copy.call_number
    return len(number) >= _BARCODE_END and copy.barcode.endswith(number[-_BARCODE_END:])


def _numbered(copy: Copy, records_own: Draft | None, ranks: Mapping[str, int]) -> Copy:
    """A copy takes the record's number if it has none, or if the profile prefers that."""
    if not records_own or (copy.call_number and ranks.get(copy.tag, inf) <= ranks[records_own.tags[0]]):
        return copy
    text = records_own.body.text
    prefix = "" if text.startswith(copy.prefix) else copy.prefix
    return copy._replace(prefix=prefix, call_number=text, scheme=records_own.rule.headings.scheme)


def _with_their_items(copies: list[Copy]) -> list[Copy]:
    """A summary that has no call number stands with the items in its place, or with all if they agree."""
    numbered = [copy for copy in copies if copy.call_number and copy.is_item and not copy.is_hidden]
    by_place = {copy.place: copy for copy in reversed(numbered)}
    only = numbered[0] if len({copy.shelf_mark for copy in numbered}) == 1 else None

    def with_its_item(copy: Copy) -> Copy:
        if copy.call_number or copy.is_item or copy.is_online:
            return copy
        item = by_place.get(copy.place, only if copy.held or copy.note else None)
        return copy.numbered_as(item)._replace(tag=item.tag) if item else copy

    return list(map(with_its_item, copies))


def _spelled_alike(copies: list[Copy]) -> list[Copy]:
    """Call numbers that differ only in their spacing are one."""
    spellings: dict[str, str] = {}
    return [
        c._replace(call_number=spellings.setdefault(unspaced(c.call_number), c.call_number)) for c in copies
    ]


is_local = is_local_call_number  # former name
