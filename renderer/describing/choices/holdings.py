"""Decides which copies count, and sums them up for readers, with no barcode, price or staff note."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from renderer.describing.choices.copy_notes import notes_for_main_entry, says_only_online
from renderer.describing.choices.long_holdings import scans_summed_up
from renderer.describing.choices.only_volume import (
    is_in_several_volumes,
    is_serial,
    only_volume,
    with_warning_of_gaps,
)
from renderer.describing.choices.shelf_volumes import summaries_split_across_shelves, volumes_and_notes
from renderer.describing.conversions import limit_on_access
from renderer.describing.copies import (
    Copy,
    Holding,
    join_notes,
    statements_held,
    statuses_of,
    summaries_with_notes,
)
from renderer.describing.draft import Draft
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording

_MOST_LISTED = 4  # call numbers in the note on a main entry; the shelflist has them all
_LONGEST_ONLINE_VOLUMES = 60  # characters
# A caption such as "Indexes: ", or the start of a sentence such as "contained in ...".
_OWN_CAPTION = re.compile(r"[A-Z][a-z]+ ?: |[A-Za-z]+ed (?:in|with|at) ")
_NUMBERED_COPY = re.compile(r"\bcopy (\d)\b", re.IGNORECASE)
_TIGHT_COMMA = re.compile(r"(?<=\)),(?=\w)")  # as in "no.1(1979),no.3(1980)"


class Shelf(NamedTuple):
    """The visible copies that have one location and call number, and what a reader is told of them."""

    holding: Holding
    copies: list[Copy]


def drop_other_libraries_copies(worksheet: Worksheet, libraries: Sequence[str]) -> None:
    """Keep only the copies that belong to the libraries in the profile's `libraries` setting."""
    kept = []
    for copy in worksheet.copies:
        if copy.is_at(libraries):
            kept.append(copy)
        else:
            worksheet.omit(copy.fields, "the copy belongs to a library that your profile does not list")
    worksheet.held_elsewhere = bool(worksheet.copies) and not kept
    worksheet.copies = kept


def draft_holdings(worksheet: Worksheet, rulebook: Rulebook) -> list[Shelf]:
    """Add a holding, and a draft of it, for each location and call number among the visible copies.

    Return the shelves, which leave out any copy that stands for online access.
    """
    grouped: dict[tuple[str, str], list[Copy]] = {}
    for copy in _by_library(worksheet.copies):
        if copy.is_hidden:
            worksheet.omit(copy.fields, "the copy is withdrawn or hidden from readers")
        else:
            grouped.setdefault((_place_and_form(copy), copy.shelf_mark), []).append(copy)
    unlisted = _unlisted([number for _, number in grouped], rulebook)
    is_shown = rulebook.named_plan("holdings").prints
    split_summaries = summaries_split_across_shelves(grouped.values()) if len(grouped) > 1 else ()
    lone_copy = only_volume(worksheet.copies)
    is_volume_of_set = bool(lone_copy) and not is_in_several_volumes(worksheet.record)
    are_told_apart = len(grouped) > 1 and not is_serial(worksheet.record) and _notes_name_copies(worksheet)
    shelves = []
    for (location, call_number), copies in grouped.items():
        if not location and all(copy.held in split_summaries for copy in copies):
            shelves.append(Shelf(Holding("", "", "", ""), copies))  # it has only the whole run's summary
            continue
        volumes, notes = volumes_and_notes(copies, split_summaries, rulebook.wording)
        if lone_copy in copies and rulebook.named_plan("location-note").rule.house_keys:
            volumes = with_warning_of_gaps(volumes, worksheet.record, rulebook.wording)
        if are_told_apart and all(copy.number for copy in copies if copy.is_item):
            numbers = [copy.number_in_words(rulebook.wording) for copy in copies if copy.is_item]
            notes = join_notes(filter(None, [", ".join(dict.fromkeys(numbers)), notes]))
        holding = Holding(location, call_number, _TIGHT_COMMA.sub(", ", volumes), notes)
        is_online = all(copy.is_online for copy in copies)
        if is_online:
            holding = _beside_links(holding, copies, worksheet, rulebook.wording)
            if holding.volumes and not holding.place:
                holding = holding._replace(place=rulebook.wording.phrase("online"))
        else:
            shelves.append(Shelf(holding, copies))
        if not (is_shown and any(holding)):
            continue
        if is_online and holding == Holding("", "", "", holding.note):
            _add_draft(worksheet, rulebook, "online-note", holding.note, copies, of_copies=False)
            continue
        worksheet.holdings.append(holding)
        if call_number not in unlisted:
            if is_volume_of_set and call_number:
                holding = holding._replace(call_number=f"{call_number} {holding.volumes}".strip(), volumes="")
            text = _holding_as_text(holding, copies, rulebook.wording)
            _add_draft(worksheet, rulebook, "holdings", text, copies)
    if split_summaries and is_shown and (whole_run := whole_run_of(shelves, rulebook.wording)):
        worksheet.holdings.append(Holding("", "", whole_run, ""))
        _add_draft(worksheet, rulebook, "holdings", whole_run, [shelves[0].copies[0]])
    worksheet.sort()
    return shelves


def whole_run_of(shelves: Sequence[Shelf], wording: Wording) -> str:
    """Word the summary of a run that is split between shelves, or return "" if none is."""
    shared = summaries_split_across_shelves(shelf.copies for shelf in shelves)
    statements = statements_held(copy for shelf in shelves for copy in shelf.copies if copy.held in shared)
    return wording.phrase("whole-run", held=summaries_with_notes(statements)) if statements else ""


def _notes_name_copies(worksheet: Worksheet) -> bool:
    """Do the notes tell several copies apart by number, as in "Copy 3 lacks the map"?"""
    notes = " ".join(draft.body.text for draft in worksheet.drafts if draft.rule.role == "note")
    numbers = {copy.number for copy in worksheet.copies}
    return len(numbers.intersection(_NUMBERED_COPY.findall(notes))) > 1


def _by_library(copies: list[Copy]) -> list[Copy]:
    """Bring each library's copies together, in the order of its first copy. Copies on order come last."""
    if len(copies) < 2:
        return copies
    positions = {copy.locations[:1]: at for at, copy in reversed(list(enumerate(copies)))}
    return sorted(copies, key=lambda copy: (copy.is_on_order, positions[copy.locations[:1]]))


def _place_and_form(copy: Copy) -> str:
    """Return a copy's location, and its form if the location and call number do not name that."""
    if not copy.form or copy.form[:5].casefold() in f"{copy.place} {copy.shelf_mark}".casefold():
        return copy.place
    return f"{copy.place} ({copy.form})".lstrip()


def draft_copy_notes(worksheet: Worksheet, rulebook: Rulebook, shelves: list[Shelf]) -> None:
    """Add a main entry's last notes: the volumes held, a note that all copies share, and the call numbers.

    The call numbers are listed, each with its locations, only if the copies have different ones.
    """
    locations_by_number: dict[str, list[str]] = {}
    for holding, _ in shelves:
        if holding.call_number:
            locations_by_number.setdefault(holding.call_number, []).append(holding.place)
    if len(locations_by_number) > 1:
        listed = []
        for call_number, locations in locations_by_number.items():
            where = _join_distinct(locations[:_MOST_LISTED])
            if len(locations) > _MOST_LISTED:
                where += " ..."
            listed.append(f"{call_number} ({where})" if where else call_number)
        if _unlisted(locations_by_number, rulebook):
            listed[_MOST_LISTED:] = ["..."]
        first_copies = [shelf.copies[0] for shelf in shelves]
        _add_draft(worksheet, rulebook, "call-numbers", "; ".join(listed), first_copies)
    notes_plan = rulebook.named_plan("copy-notes")
    if notes_plan.prints and rulebook.named_plan("holdings").prints:
        copies = [copy for shelf in shelves for copy in shelf.copies]
        for status in statuses_of(copies, rulebook.wording):
            _add_draft(worksheet, rulebook, "copy-notes", status, copies)
        if (volume := only_volume(copies)) and not volume.status and is_in_several_volumes(worksheet.record):
            held = f"{rulebook.wording.phrase('held')} {volume.volume_in_words(rulebook.wording)}"
            _add_draft(worksheet, rulebook, "copy-notes", held, copies)
        for text in notes_for_main_entry(copies, rulebook.wording, notes_plan.rule.pattern):
            _add_draft(worksheet, rulebook, "copy-notes", text, copies)
    worksheet.sort()


def _unlisted(call_numbers: Iterable[str], rulebook: Rulebook) -> set[str]:
    """Return the call numbers that a main entry has no room for. The shelflist has them all."""
    numbers = list(dict.fromkeys(filter(None, call_numbers)))
    if len(numbers) > _MOST_LISTED + 1 and rulebook.named_plan("call-numbers").prints:
        return set(numbers[_MOST_LISTED:])
    return set()


def _beside_links(holding: Holding, copies: list[Copy], worksheet: Worksheet, wording: Wording) -> Holding:
    """Return an online holding without what the record's links already say.

    A bare location code such as "NET" goes, and so does a summary that only repeats a link's address. A long
    list of scanned volumes gives way to its years, because the linked page lists the volumes.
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
    if len(holding.volumes) > _LONGEST_ONLINE_VOLUMES and not any(copy.held for copy in copies):
        holding = holding._replace(volumes=scans_summed_up([copy.volume for copy in copies], wording))
    if says_only_online(holding.note):
        holding = holding._replace(note="")
    narrowest_location = holding.place.rpartition(", ")[2]
    if says_only_online(narrowest_location) and not holding.volumes:
        return holding._replace(place="")
    if limit := limit_on_access(narrowest_location):  # a location named "Campus only"
        return holding._replace(place="", note=join_notes(dict.fromkeys(filter(None, [limit, holding.note]))))
    is_in_codes = set(holding.place.split(", ")) <= set(copies[0].locations)
    return holding._replace(place="") if is_in_codes and not holding.volumes else holding


def _add_draft(
    worksheet: Worksheet, rulebook: Rulebook, rule: str, text: str, copies: list[Copy], of_copies: bool = True
) -> None:
    """Add a draft with this text about some copies, under a named rule such as "holdings", if that prints.

    `of_copies` marks a draft that the table of copies or the shelflist card takes the place of.
    """
    plan = rulebook.named_plan(rule)
    if plan.prints:
        fields = tuple(position for copy in copies for position in copy.fields)
        draft = Draft(plan, tuple(dict.fromkeys(copy.tag for copy in copies)), fields, Passage(text))
        draft.of_copies = of_copies
        if plan.rule.role == "holdings":
            draft.label = copies[0].label or draft.label
        worksheet.drafts.append(draft)


def needs_introducing(volumes: str) -> bool:
    """Does "Library has:" suit these volumes? It suits "v.1-9" or a list, but not "DVD" or "Index: v.9"."""
    return (any(map(str.isdigit, volumes)) or ", " in volumes) and not _OWN_CAPTION.match(volumes)


def _holding_as_text(holding: Holding, copies: list[Copy], wording: Wording) -> str:
    """Return a holding as one line: "Main library: VK1 .H3. Library has: v.1-9 (Ask at the desk)"."""
    has_volumes = any(c.held or (c.volume and not c.status) for c in copies) and needs_introducing(
        holding.volumes
    )
    comma = " — " if holding.call_number.endswith((":", ";", ",")) else ", "
    if has_volumes:  # after a comma, a volume would read as part of the call number
        comma = f"{comma.replace(',', '.')}{wording.phrase('held')} "
    shelf = comma.join(filter(None, [holding.call_number, holding.volumes]))
    line = ": ".join(filter(None, [holding.place, shelf]))
    return f"{line} ({holding.note})" if line and holding.note else line or holding.note


def _join_distinct(texts: Iterable[str]) -> str:
    """Join texts with semicolons, leaving out empty ones and repeats."""
    return "; ".join(dict.fromkeys(filter(None, texts)))
