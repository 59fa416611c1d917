"""What a record takes from other records: its holdings records' notes, and its host's call number."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy as shallow_copy

from pymarc import Field, Record

from renderer.describing.choices.call_number import choose_call_number
from renderer.describing.choices.copy_numbers import is_local_call_number
from renderer.describing.choices.holdings import drop_other_libraries_copies
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.drafting import Drafter
from renderer.describing.fields.items import ItemReader
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.related import Surroundings, holdings_records
from renderer.describing.worksheet import LEADER, Worksheet
from renderer.reading import provenance_of


def draft_holdings_notes(worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings) -> None:
    """Draft the notes from the record's holdings records. The usual rules apply, so private ones stay out."""
    worksheet.drafts += _draft_borrowed_fields(worksheet.holdings_notes, worksheet, rulebook, surroundings)


def shelve_with_host(
    worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings, reader: ItemReader
) -> None:
    """Give a component part, such as an article, the location and call number of its host in 773.

    Nothing changes if the part has a copy with a call number, or a local call number such as 090.
    """
    host_drafts = [draft for draft in worksheet.links_and_members if "host" in draft.rule.cite]
    links = [draft.access_point.referent for draft in host_drafts]
    hosts = [link.record for link in links if link and link.record is not None]
    if not hosts or any(copy.call_number for copy in worksheet.copies):
        return
    if any(
        draft.rule.role == "call-number" and is_local_call_number(draft, rulebook)
        for draft in worksheet.drafts
    ):
        return
    settings = rulebook.profile.settings
    for record in hosts:
        host = Worksheet(record)
        indexed_copies = public_copies_of(record, rulebook)
        if indexed_copies is None:
            reader.read(host, _holdings_of(record, surroundings))
        else:
            host.copies = indexed_copies
        numbers = [
            field
            for position, field in enumerate(record.fields)
            if field.tag in settings["call_numbers"] and position not in host.item_fields
        ]
        drafts = _draft_borrowed_fields(numbers, host, rulebook, surroundings)
        host.drafts = [draft for draft in drafts if draft.rule.role == "call-number"]
        drop_other_libraries_copies(host, settings["libraries"])
        choose_call_number(host, rulebook, rulebook.parts(record, host.first_fields), for_readers=False)
        shelves = _shelves_of(host.copies)
        if shelves and worksheet.copies:
            worksheet.copies = [copy.numbered_as(shelves[0]) for copy in worksheet.copies]
        elif shelves:
            worksheet.copies = shelves
        else:
            worksheet.drafts += host.drafts
        if shelves or host.drafts:
            return


def public_copies_of(record: Record, rulebook: Rulebook) -> list[Copy] | None:
    """Return a record's copies if they were taken from a public server's index, and otherwise None.

    The index has one list of copies for each profile that read them. The list for this rulebook's profile,
    or for the nearest profile that it extends, is used. If there is no such list, the first is used.
    """
    by_path = provenance_of(record).public_copies
    if by_path is None:
        return None
    paths = [str(file.path) for file in rulebook.profile.files[::-1]]
    paths.extend(by_path)
    readings: list[list[Copy]] = [by_path[path] for path in paths if path in by_path]
    if not readings:
        return []
    translate = rulebook.wording.say
    return [copy._replace(place=", ".join(map(translate, copy.place.split(", ")))) for copy in readings[0]]


def _draft_borrowed_fields(
    fields: Iterable[Field], worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings
) -> list[Draft]:
    """Draft some fields as if they were in the worksheet's record, so that the record's conditions apply.

    The drafts have no field positions, because the fields may come from another record.
    """
    record = shallow_copy(worksheet.record)
    record.fields = list(fields)
    scratch = Worksheet(record)
    scratch.first_fields = worksheet.first_fields | scratch.first_fields
    Drafter(scratch, rulebook, surroundings).draft_fields()
    drafts = [draft for draft in scratch.drafts if draft.fields != (LEADER,)]
    for draft in drafts:
        draft.fields = ()
    return drafts


def _holdings_of(host: Record, surroundings: Surroundings) -> Sequence[Record]:
    """Return a host's holdings records, looking in each index too, since an index stores them separately."""
    if found := holdings_records(host, surroundings):
        return found
    for resolver in surroundings.resolvers:
        # Only an index has holdings records. A caller's resolver is a plain function.
        find_holdings: Callable[[Record], Sequence[Record]] | None = getattr(resolver, "holdings", None)
        if find_holdings and (found := find_holdings(host)):
            return found
    return ()


def _shelves_of(copies: Sequence[Copy]) -> list[Copy]:
    """Return the distinct locations and call numbers of the visible copies, without barcodes or notes."""
    shown = [copy for copy in copies if copy.shelf_mark and not copy.is_hidden]
    shelves = [Copy(c.place, is_item=False, libraries=c.libraries, tag=c.tag).numbered_as(c) for c in shown]
    return list(dict.fromkeys(shelves))
