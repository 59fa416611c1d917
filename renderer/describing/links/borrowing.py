"""What a record takes from others: its holdings records' notes, and the shelf of its host."""

from collections.abc import Iterable, Sequence
from copy import copy as shallow_copy

from pymarc import Field, Record

from renderer.describing.choices.call_number import choose_call_number, is_local_call_number
from renderer.describing.choices.holdings import drop_other_libraries_copies
from renderer.describing.copies import Copy
from renderer.describing.draft import Draft
from renderer.describing.fields.drafting import Drafter
from renderer.describing.fields.items import ItemReader
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.related import Surroundings, holdings_records
from renderer.describing.worksheet import LEADER, Worksheet


def bring_notes(worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings) -> None:
    """They print by the same rules as the record's own, so a private one does not."""
    worksheet.drafts += _drafts_of(worksheet.holdings_notes, worksheet, rulebook, surroundings)


def shelve_with_host(
    worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings, reader: ItemReader
) -> None:
    """A part that the library has given no number of its own stands where its host does."""
    links = [d.access_point.referent for d in worksheet.links_and_members if "host" in d.rule.cite]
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
        drafts = _drafts_of(numbers, host, rulebook, surroundings)
        host.drafts = [draft for draft in drafts if draft.rule.role == "call-number"]
        drop_other_libraries_copies(host, settings["libraries"])
        choose_call_number(host, rulebook, rulebook.parts(record, host.first_fields), for_readers=False)
        shelves = _shelves(host.copies)
        if shelves and worksheet.copies:
            worksheet.copies = [copy.numbered_as(shelves[0]) for copy in worksheet.copies]
        elif shelves:
            worksheet.copies = shelves
        else:
            worksheet.drafts += host.drafts
        if shelves or host.drafts:
            return


def public_copies_of(record: Record, rulebook: Rulebook) -> list[Copy] | None:
    """Return the copies that a public index holds for one of its records, or None for any other record.

    They are as this profile, or one that it extends, read them. Any other profile gets the first reading.
    """
    # The class of such a record is not imported, because its module loads SQLite.
    by_path: dict[str, list[Copy]] | None = getattr(record, "public_copies", None)
    if by_path is None:
        return None
    paths = [str(file.path) for file in reversed(rulebook.profile.files)]
    readings = [by_path[path] for path in [*paths, *by_path] if path in by_path]
    if not readings:
        return []
    translate = rulebook.wording.say
    return [copy._replace(place=", ".join(map(translate, copy.place.split(", ")))) for copy in readings[0]]


def _drafts_of(
    fields: Iterable[Field], worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings
) -> list[Draft]:
    """Draft some fields under the conditions of a whole record. They have no position in this one."""
    record = shallow_copy(worksheet.record)
    record.fields = list(fields)
    apart = Worksheet(record)
    apart.first_fields = worksheet.first_fields | apart.first_fields
    Drafter(apart, rulebook, surroundings).draft_fields()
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
    shown = [copy for copy in copies if copy.shelf_mark and not copy.is_hidden]
    shelves = [Copy(c.place, is_item=False, libraries=c.libraries, tag=c.tag).numbered_as(c) for c in shown]
    return list(dict.fromkeys(shelves))
