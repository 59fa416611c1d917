"""Decides which copies count, and sums them up for readers, with no barcode, price or staff note."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Sequence

from renderer.describing.choices.copy_notes import notes_for_main_entry, says_only_online
from renderer.describing.choices.summaries import not_covered
from renderer.describing.copies import (
    Copy,
    Holding,
    as_runs,
    join_notes,
    notes_of,
    statements_held,
    summaries_with_notes,
)
from renderer.describing.draft import Draft
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording

_MOST_LISTED = 4  # call numbers in the note on a main entry; the shelflist has them all


def drop_other_libraries_copies(worksheet: Worksheet, libraries: Sequence[str]) -> None:
    """Keep only the copies that belong to the libraries in the profile's `libraries` setting."""
    kept = []
    for copy in worksheet.copies:
        if copy.is_at(libraries):
            kept.append(copy)
        else:
            worksheet.omit(copy.fields, "it is another library's (settings.libraries)")
    worksheet.held_elsewhere = bool(worksheet.copies) and not kept
    worksheet.copies = kept


def draft_holdings(worksheet: Worksheet, rulebook: Rulebook) -> None:
    """Add a holding, and a draft of it, for each location and call number among the visible copies.

    If the copies have different call numbers, one more draft lists each number with its locations.
    """
    shelves: dict[tuple[str, str], list[Copy]] = {}
    for copy in worksheet.copies:
        if copy.is_hidden:
            worksheet.omit(copy.fields, "the copy is withdrawn or hidden from readers")
        else:
            shelves.setdefault((copy.place, copy.shelf_mark), []).append(copy)
    locations_by_number: dict[str, list[str]] = {}
    numbers = list(dict.fromkeys(number for _, number in shelves if number))
    # A main entry names only the first few call numbers. A shelflist is made from the copies themselves.
    unlisted: set[str] = set()
    if len(numbers) > _MOST_LISTED + 1 and rulebook.named_plan("call-numbers").prints:
        unlisted = set(numbers[_MOST_LISTED:])
    is_shown = rulebook.named_plan("holdings").prints
    split_summaries = _summaries_split_across_shelves(shelves.values()) if len(shelves) > 1 else ()
    for (location, call_number), copies in shelves.items():
        volumes, notes = _volumes_and_notes(copies, split_summaries, rulebook.wording)
        holding = Holding(location, call_number, volumes, notes)
        if all(copy.is_online for copy in copies):
            holding = _beside_links(holding, copies, worksheet)
        if is_shown and any(holding):
            worksheet.holdings.append(holding)
            if call_number not in unlisted:
                _add_draft(worksheet, rulebook, "holdings", _holding_as_text(holding), copies)
        if call_number:
            locations_by_number.setdefault(call_number, []).append(location)
    if len(locations_by_number) > 1:
        listed = []
        for call_number, locations in locations_by_number.items():
            where = _join_distinct(locations[:_MOST_LISTED])
            if len(locations) > _MOST_LISTED:
                where += " ..."
            listed.append(f"{call_number} ({where})" if where else call_number)
        if unlisted:
            listed[_MOST_LISTED:] = ["..."]
        first_copies = [copies[0] for copies in shelves.values()]
        _add_draft(worksheet, rulebook, "call-numbers", "; ".join(listed), first_copies)
    notes_plan = rulebook.named_plan("copy-notes")
    if is_shown and notes_plan.prints:
        visible = [copy for copies in shelves.values() for copy in copies]
        for text in notes_for_main_entry(visible, rulebook.wording, notes_plan.rule.pattern):
            _add_draft(worksheet, rulebook, "copy-notes", text, visible)
    worksheet.sort()


def _beside_links(holding: Holding, copies: list[Copy], worksheet: Worksheet) -> Holding:
    """Return an online holding without what the record's links already say.

    A bare location code such as "NET" goes, and so does a summary that only repeats a link's address.
    """
    addresses = [
        address
        for draft in worksheet.drafts
        if draft.rule.role == "online"
        for address in draft.body.addresses
    ]
    if not addresses:
        return holding
    if holding.volumes.rpartition(" ")[2] in addresses or not any(c.held or c.volume for c in copies):
        holding = holding._replace(volumes="")
    if says_only_online(holding.note):
        holding = holding._replace(note="")
    is_in_codes = set(holding.place.split(", ")) <= set(copies[0].locations)
    return holding._replace(place="") if is_in_codes and not holding.volumes else holding


def _add_draft(worksheet: Worksheet, rulebook: Rulebook, rule: str, text: str, copies: list[Copy]) -> None:
    """Add a draft with this text about some copies, under a named rule such as "holdings", if that prints."""
    plan = rulebook.named_plan(rule)
    if plan.prints:
        fields = tuple(position for copy in copies for position in copy.fields)
        draft = Draft(plan, tuple(dict.fromkeys(copy.tag for copy in copies)), fields, Passage(text))
        draft.of_copies = True
        if plan.rule.role == "holdings":
            draft.label = copies[0].label or draft.label
        worksheet.drafts.append(draft)


def _summaries_split_across_shelves(shelves: Iterable[list[Copy]]) -> set[str]:
    """Return the summaries, such as "v.1-9", that appear on more than one shelf.

    A shelf is the list of copies with one location and call number. A set may be divided between two shelves
    that both carry the summary of the whole set. The summary then does not say which volume is where, so the
    caller lists each shelf's volumes too.

    A summary that names a volume singly, as "v.1, v.3" does, is a list already and is not returned.
    """
    with_volumes = [copies for copies in shelves if any(copy.volume for copy in copies)]
    volumes = {copy.volume for copies in with_volumes for copy in copies if copy.volume}
    counts = Counter(held for copies in with_volumes for held in {copy.held for copy in copies})
    return {
        held for held, count in counts.items() if count > 1 and volumes.isdisjoint(re.split("[,;] ?", held))
    }


def _volumes_and_notes(
    copies: list[Copy], split_summaries: Container[str], wording: Wording
) -> tuple[str, str]:
    """Return the volumes held and the public notes, for the copies on one shelf.

    The library's summaries come first, each with its note, and then any volumes that they do not cover. With
    no summary and no volumes, several copies are counted: "2 copies".

    `split_summaries` are those that several shelves share. They do not count as covering any volume.
    """
    summaries, notes = statements_held(copies), notes_of(copies, wording)
    volumes = [
        copy.volume_in_words(wording)
        for copy in copies
        # A volume such as "v.2" that already ends the call number is not given again.
        if copy.volume and (copy.volume.isdigit() or not copy.call_number.endswith(f" {copy.volume}"))
    ]
    covering = [held for held, _ in summaries if held not in split_summaries]
    if covering:
        volumes = not_covered(volumes, covering)
    listed = ", ".join(as_runs(volumes))
    if not summaries:
        count = len([copy for copy in copies if copy.is_item])
        if not listed and count > 1:
            listed = wording.phrase("copies", number=count)
        return listed, notes
    if listed and all(listed != held for held, _ in summaries):
        summaries.append((wording.phrase("volumes", volumes=listed), ""))
    if len(summaries) == 1:
        held, note = summaries[0]
        return held, join_notes(dict.fromkeys(filter(None, [note, notes])))
    return summaries_with_notes(summaries), notes


def _holding_as_text(holding: Holding) -> str:
    """Return a holding as one line: "Main library: VK1 .H3, v.1-9 (Ask at the desk)"."""
    comma = " " if holding.call_number.endswith((":", ";", ",")) else ", "
    shelf = comma.join(filter(None, [holding.call_number, holding.volumes]))
    line = ": ".join(filter(None, [holding.place, shelf]))
    return f"{line} ({holding.note})" if line and holding.note else line or holding.note


def _join_distinct(texts: Iterable[str]) -> str:
    """Join texts with semicolons, leaving out empty ones and repeats."""
    return "; ".join(dict.fromkeys(filter(None, texts)))
