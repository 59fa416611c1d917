"""What a record takes from others: its holdings records' notes, and the shelf of its host."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy as shallow_copy

from pymarc import Field, Record

from renderer.describing.choices.call_number import choose_call_number, is_local
from renderer.describing.choices.holdings import keep_own_copies
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.items import ItemReader
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.links.related import Surroundings, holdings_records
from renderer.describing.worksheet import LEADER, Worksheet

DraftFields = Callable[[Worksheet], None]


def bring_notes(worksheet: Worksheet, draft_fields: DraftFields) -> None:
    """They print by the same rules as the record's own, so a private one does not."""
    worksheet.drafts += _drafts_of(worksheet.brought, worksheet, draft_fields)


def shelve_with_host(
    worksheet: Worksheet,
    surroundings: Surroundings,
    reader: ItemReader,
    rulebook: Rulebook,
    draft_fields: DraftFields,
) -> None:
    """A part that the library has given no number of its own stands where its host does."""
    links = (
        draft
        for draft in worksheet.links_and_members
        if "host" in draft.rule.cite and draft.access_point.referent
    )
    hosts = [
        draft.access_point.referent.record
        for draft in links
        if draft.access_point.referent and draft.access_point.referent.record is not None
    ]
    if not hosts or any(copy.call_number for copy in worksheet.copies):
        return
    if any(draft.rule.role == "call-number" and is_local(draft, rulebook) for draft in worksheet.drafts):
        return
    settings = rulebook.profile.settings
    for record in hosts:
        host = Worksheet(record)
        reader.read(host, _holdings_of(record, surroundings))
        numbers = [
            field
            for position, field in enumerate(record.fields)
            if field.tag in settings["call_numbers"] and position not in host.item_fields
        ]
        host.drafts = [d for d in _drafts_of(numbers, host, draft_fields) if d.rule.role == "call-number"]
        keep_own_copies(host, settings["libraries"])
        choose_call_number(host, rulebook, rulebook.parts(record, host.first_fields), for_readers=False)
        shelves = _shelves(host.copies)
        if shelves and worksheet.copies:
            number = {key: getattr(shelves[0], key) for key in ("prefix", "call_number", "suffix", "scheme")}
            worksheet.copies = [copy._replace(**number) for copy in worksheet.copies]
        elif shelves:
            worksheet.copies = shelves
        else:
            worksheet.drafts += host.drafts
        if shelves or host.drafts:
            return


def _drafts_of(fields: Iterable[Field], worksheet: Worksheet, draft_fields: DraftFields) -> list[Draft]:
    """Draft some fields under the conditions of a whole record. They have no position in this one."""
    record = shallow_copy(worksheet.record)
    record.fields = list(fields)
    apart = Worksheet(record)
    apart.first_fields = worksheet.first_fields | apart.first_fields
    draft_fields(apart)
    drafts = [draft for draft in apart.drafts if draft.fields != (LEADER,)]
    for draft in drafts:
        draft.fields = ()
    return drafts


def _holdings_of(host: Record, surroundings: Surroundings) -> Sequence[Record]:
    """An index keeps a record's holdings records apart from it."""
    indexes = (getattr(resolver, "holdings", None) for resolver in surroundings.resolvers)
    return holdings_records(host, surroundings) or next(filter(None, (f(host) for f in indexes if f)), ())


def _shelves(copies: Sequence[Copy]) -> list[Copy]:
    """Only the place and the number: the barcodes, volumes and notes are the host's own."""
    shelves = (
        Copy(
            c.place,
            c.call_number,
            c.prefix,
            c.suffix,
            c.scheme,
            is_item=False,
            libraries=c.libraries,
            tag=c.tag,
        )
        for c in copies
        if c.shelf_mark and not c.is_hidden
    )
    return list(dict.fromkeys(shelves))
