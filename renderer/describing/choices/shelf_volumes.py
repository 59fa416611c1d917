"""Words the volumes that are on one shelf, and the notes on them."""

import re
from collections import Counter
from collections.abc import Container, Iterable
from math import inf

from renderer.describing.choices.long_holdings import summed_up
from renderer.describing.choices.summaries import not_covered
from renderer.describing.copies import (
    Copy,
    as_runs,
    join_notes,
    notes_of,
    statements_held,
    statuses_of,
    summaries_with_notes,
    years_in,
)
from renderer.profiles import Wording

_RANGE = re.compile(r"(?<!\d)(\d{1,4})(?: ?\([^()]*\))? ?- ?(?:[^\W\d]{1,4}\. ?)?(\d{1,4})(?!\d)")
_LONGEST_LIST = 200  # characters; a longer list of volumes is summed up if it can be


def summaries_split_across_shelves(shelves: Iterable[list[Copy]]) -> set[str]:
    """Return the summaries, such as "v.1-9", whose volumes are divided between several shelves.

    A shelf is the list of copies with one location and call number. Such a summary does not say which volume
    is where, so the caller lists each shelf's own volumes. The items must add up to the summary. If they do
    not, each shelf may have volumes that have no item.
    """
    volumes_by_summary: dict[str, list[set[str]]] = {}  # the volumes of each shelf that has the summary
    without_summary = []
    for copies in shelves:
        volumes = {copy.volume for copy in copies if copy.volume}
        summaries = {copy.held for copy in copies if copy.held}
        if volumes and not summaries:
            without_summary.append(volumes)
        for held in summaries:
            if volumes or not copies[0].place:
                volumes_by_summary.setdefault(held, []).append(volumes)
    split = set()
    for held, lists in volumes_by_summary.items():
        if len(lists) > 1:
            is_split = _add_up_to(held, {volume for volumes in lists for volume in volumes})
        else:
            is_split = _are_parts_of(held, list(filter(None, lists + without_summary)))
        if is_split:
            split.add(held)
    return split


def _are_parts_of(summary: str, lists: list[set[str]]) -> bool:
    """Is the summary's run divided exactly among two or more shelves?

    `lists` has each shelf's volumes. For example, "v.1-3" is divided if one shelf has v.1 and v.2, and
    another has v.3. No volume may be missing, on two shelves, or outside the summary.
    """
    volumes = [volume for each in lists for volume in each]
    is_exact = len(set(volumes)) == len(volumes) == _fewest_volumes(summary)
    return len(lists) > 1 and is_exact and not not_covered(volumes, [summary])


def _add_up_to(summary: str, volumes: set[str]) -> bool:
    """Could these volumes be the whole run that the summary describes?

    There must be at least as many as the summary counts. If they have dates, they must reach its last year.
    """
    latest = max((year for volume in volumes for year in years_in(volume)), default=inf)
    return max(years_in(summary), default=0) <= latest and _fewest_volumes(summary) <= len(volumes)


def _fewest_volumes(summary: str) -> int:
    """Return how many volumes a summary must have, by its ranges. "v.1-9, v.12-13" has at least 11."""
    return sum(max(int(last) - int(first) + 1, 0) for first, last in _RANGE.findall(summary))


def volumes_and_notes(
    copies: list[Copy], split_summaries: Container[str], wording: Wording
) -> tuple[str, str]:
    """Return the volumes held and the public notes, for the copies on one shelf.

    The library's summaries come first, each with its note, and then any volumes that they do not cover. With
    no summary, several copies are counted: "2 copies".

    `split_summaries` are those that several shelves share. They do not count as covering any volume.
    """
    summaries = statements_held(copies)
    notes = join_notes(filter(None, [*statuses_of(copies, wording), notes_of(copies, wording)]))
    copies = _distinct_items_on_shelf(copies)
    volumes = [
        copy.volume_in_words(wording)
        for copy in copies
        # A volume such as "v.2" that already ends the call number is not given again.
        if copy.volume and (copy.volume.isdigit() or not copy.call_number.endswith(f" {copy.volume}"))
    ]
    covering = [held for held, _ in summaries if held not in split_summaries]
    if covering:
        volumes = not_covered(volumes, covering)
    runs = as_runs(volumes)
    if all(map(years_in, runs)):  # the numbering may have begun again, so the dates give the order
        runs.sort(key=lambda run: ("index" in run.casefold(), years_in(run)[0]))
    listed = ", ".join(runs)
    if len(listed) > _LONGEST_LIST:
        listed = summed_up(volumes, wording) or listed
    if not summaries:
        return _with_count_of_copies(listed, copies, wording), notes
    if listed and not covering:  # every summary is of a run that several shelves share
        return listed, notes
    if listed and all(listed != held for held, _ in summaries):
        summaries.append((wording.phrase("volumes", volumes=listed), ""))
    if len(summaries) == 1:
        held, note = summaries[0]
        return held, join_notes(dict.fromkeys(filter(None, [note, notes])))
    return summaries_with_notes(summaries), notes


def _distinct_items_on_shelf(copies: list[Copy]) -> list[Copy]:
    """Leave out the copies that have a status such as "Missing", and any item that was exported twice."""
    distinct = {(copy.barcode or at, copy.volume): copy for at, copy in enumerate(copies) if not copy.status}
    return list(distinct.values())


def _with_count_of_copies(volumes: str, copies: list[Copy], wording: Wording) -> str:
    """Count the copies if there are several of the work, or of every volume: "v.1-3, 2 copies"."""
    counts = set(Counter(copy.volume for copy in copies if copy.is_item).values())
    if len(counts) != 1 or counts == {1} or copies[0].is_online:
        return volumes
    return ", ".join(filter(None, [volumes, wording.phrase("copies", number=max(counts))]))
