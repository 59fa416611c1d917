"""Whose copies count, and what readers are told of them: never a barcode, a price or a staff note."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Sequence

from renderer.describing.choices.summaries import not_covered
from renderer.describing.copies import Copy, Holding, as_runs, notes_of, statements_held, with_own_notes
from renderer.describing.draft import Draft
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording


def drop_other_libraries_copies(worksheet: Worksheet, libraries: Sequence[str]) -> None:
    kept = []
    for copy in worksheet.copies:
        if copy.is_at(libraries):
            kept.append(copy)
        else:
            worksheet.omit(copy.fields, "it is another library's (settings.libraries)")
    worksheet.held_elsewhere = bool(worksheet.copies) and not kept
    worksheet.copies = kept


def state_holdings(worksheet: Worksheet, rulebook: Rulebook) -> None:
    """Draft a statement for each place and call number, and one that names the numbers if they differ."""
    shelves: dict[tuple[str, str], list[Copy]] = {}
    for copy in worksheet.copies:
        if copy.is_hidden:
            worksheet.omit(copy.fields, "the copy is withdrawn or hidden from readers")
        else:
            shelves.setdefault((copy.place, copy.shelf_mark), []).append(copy)
    places: dict[str, list[str]] = {}
    is_shown = rulebook.named_plan("holdings").prints
    divided = _divided(shelves.values()) if len(shelves) > 1 else ()
    for (place, call_number), copies in shelves.items():
        holding = Holding(place, call_number, *_volumes_and_notes(copies, divided, rulebook.wording))
        if is_shown and any(holding):
            worksheet.holdings.append(holding)
            _state(worksheet, rulebook, "holdings", _in_a_line(holding), copies)
        if call_number:
            places.setdefault(call_number, []).append(place)
    if len(places) > 1:
        named = [f"{n} ({where})" if (where := _each_once(own)) else n for n, own in places.items()]
        firsts = [copies[0] for copies in shelves.values()]
        _state(worksheet, rulebook, "call-numbers", "; ".join(named), firsts)
    worksheet.sort()


def _state(worksheet: Worksheet, rulebook: Rulebook, rule: str, text: str, copies: list[Copy]) -> None:
    plan = rulebook.named_plan(rule)
    if plan.prints:
        fields = tuple(position for copy in copies for position in copy.fields)
        draft = Draft(plan, tuple(dict.fromkeys(copy.tag for copy in copies)), fields, Passage(text))
        draft.of_copies = True
        if plan.rule.role == "holdings":
            draft.label = copies[0].label or draft.label
        worksheet.drafts.append(draft)


def _divided(shelves: Iterable[list[Copy]]) -> set[str]:
    """Return the summaries of sets that are divided among shelves, where only items say which is where.

    One that names a volume by itself is a list already, and is not followed by a second.
    """
    with_volumes = [copies for copies in shelves if any(copy.volume for copy in copies)]
    volumes = {copy.volume for copies in with_volumes for copy in copies if copy.volume}
    counts = Counter(held for copies in with_volumes for held in {copy.held for copy in copies})
    return {
        held for held, count in counts.items() if count > 1 and volumes.isdisjoint(re.split("[,;] ?", held))
    }


def _volumes_and_notes(copies: list[Copy], divided: Container[str], wording: Wording) -> tuple[str, str]:
    """The library's summary keeps its own note beside it, and is followed by the items that it leaves out."""
    stated, notes = statements_held(copies), notes_of(copies, wording)
    volumes = [
        copy.volume_in_words(wording)
        for copy in copies
        if copy.volume and (copy.volume.isdigit() or not copy.call_number.endswith(f" {copy.volume}"))
    ]
    summaries = [held for held, _ in stated if held not in divided]
    listed = ", ".join(as_runs(not_covered(volumes, summaries) if summaries else volumes))
    if not stated:
        count = sum(copy.is_item for copy in copies)
        return listed or (wording.phrase("copies", number=count) if count > 1 else ""), notes
    if listed and all(listed != held for held, _ in stated):
        stated.append((wording.phrase("volumes", volumes=listed), ""))
    if len(stated) == 1:
        return stated[0][0], _each_once([stated[0][1], notes])
    return with_own_notes(stated), notes


def _in_a_line(holding: Holding) -> str:
    comma = " " if holding.call_number.endswith((":", ";", ",")) else ", "
    shelf = comma.join(filter(None, [holding.call_number, holding.volumes]))
    line = ": ".join(filter(None, [holding.place, shelf]))
    return f"{line} ({holding.note})" if line and holding.note else line or holding.note


def _each_once(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))


keep_own_copies = drop_other_libraries_copies  # former name
