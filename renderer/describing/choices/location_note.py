"""Says on a card where the work is kept, and what is kept there."""

import re
from collections.abc import Iterator, Sequence

from renderer.describing.choices.copy_numbers import is_accompanying_disc
from renderer.describing.choices.false_numbers import is_in_words
from renderer.describing.choices.holdings import Shelf, needs_introducing, whole_run_of
from renderer.describing.choices.long_holdings import summed_up
from renderer.describing.choices.online_location import draft_online_location, has_online_copy
from renderer.describing.choices.stamps import stamp_of
from renderer.describing.copies import Holding, statements_held, years_in
from renderer.describing.draft import Draft
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.passage import Passage
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording
from renderer.profiles.keys import Pattern
from renderer.reading.record import provenance_of

# Whatever goes beyond these limits is left to the shelflist.
_MOST_NOTES = 8
_MOST_LOCATIONS = 8  # in one note
_LONGEST_VOLUMES = 200  # characters
_LONGEST_REMARK = 200  # characters; a longer note on a copy prints only if it says how to get the copy
_LONGEST_AT_TOP = 35  # characters, which is what a typed line holds beside "Location:"
# A short note on the only shelf goes under the location. It may take two lines if nothing else is there.
_ONE_LINE, _TWO_LINES = 45, 80  # characters


def draft_location_notes(
    worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts, shelves: Sequence[Shelf]
) -> bool:
    """Add notes such as "Location: Annex. Library has: v.1-9.", by the rule named "location-note".

    One line always goes at the top of the first card, where a reader who copies the call number will see it.
    That line is the location itself, or else it sends the reader to the notes.

    Return whether the notes describe the `shelves`. If they do, the card needs no other note on its copies.
    """
    plan = rulebook.named_plan("location-note")
    stamp, stamp_tags = stamp_of(worksheet, rulebook, parts)
    if not (stamp or shelves):
        if plan.rule.house_keys and may_name_locations(worksheet, rulebook, parts):
            draft_online_location(worksheet, rulebook, parts)
        return False
    if not may_name_locations(worksheet, rulebook, parts):
        return False
    if not rulebook.named_plan("holdings").prints or not _need_naming(shelves, plan.rule.pattern):
        shelves = []
    holdings = list(_holdings_in_brief(shelves, stamp, rulebook)) if shelves else [Holding(stamp, "", "", "")]
    corner = next((draft.body.text for draft in worksheet.drafts if draft.rule.role == "call-number"), "")
    if len(holdings) == 1 and corner.endswith(f" {holdings[0].volumes}"):  # the corner has the only volume
        holdings = [holdings[0]._replace(volumes="")]
    copies = [copy for shelf in shelves for copy in shelf.copies]
    tags = tuple(dict.fromkeys([*stamp_tags, *(copy.tag for copy in copies)]))
    fields = [position for position, field in enumerate(worksheet.record.fields) if field.tag in stamp_tags]
    fields += [position for copy in copies for position in copy.fields]

    def add(text: str, has_constant: bool, at_top: bool = False, call_number: str = "") -> None:
        if not text:
            return
        note = Draft(plan, tags, tuple(fields), Passage(text))
        note.of_copies = True
        note.card = note.card._replace(at_top=at_top, unbroken=(call_number,) if call_number else ())
        if not has_constant:
            note.frame = note.frame._replace(constant="")
        if text.endswith(".)"):
            note.frame = note.frame._replace(stop="none")
        worksheet.drafts.append(note)

    first, wording = holdings[0], rulebook.wording
    with_directions = f"{first.place} ({first.note})"
    if (
        len(copies) == 1
        and copies[0].has_directions
        and first.place
        and len(with_directions) <= _LONGEST_AT_TOP
    ):
        first = holdings[0] = first._replace(place=with_directions, note="")
    if all(holding.place == first.place for holding in holdings) and len(first.place) <= _LONGEST_AT_TOP:
        if first.place:
            add(first.place, has_constant=True, at_top=True)
        for holding in holdings:
            if rest := _at_the_same_location(holding, holdings, corner, wording):
                room = _ONE_LINE if corner or has_online_copy(worksheet) else _TWO_LINES
                fits_at_top = len(holdings) == 1 and len(rest) <= room and bool(plan.rule.house_keys)
                if rest.partition(" ")[0].isalpha():  # it begins with a word, and not with "v.1"
                    rest = rest[0].upper() + rest[1:]
                add(rest, has_constant=False, at_top=fits_at_top, call_number=holding.call_number)
    else:
        add(wording.phrase("see-locations"), has_constant=False, at_top=True)
        for holding in holdings:
            add(_as_sentences(holding, wording), has_constant=True, call_number=holding.call_number)
    if len(shelves) > 1 and rulebook.named_plan("copy-notes").prints:
        add(whole_run_of(shelves, wording), has_constant=False)
    at_top = [draft for draft in worksheet.drafts if draft.card.at_top]
    if (
        plan.rule.house_keys
        and 0 < len(at_top) <= 2
        and at_top[0].frame.constant
        and has_online_copy(worksheet)
    ):
        add(wording.phrase("also-online"), has_constant=False, at_top=True)
    worksheet.sort()
    return bool(shelves)


def may_name_locations(worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> bool:
    """Can this record's card name locations at all?

    A card that was made from a list of books stays as it is. A record with no sign of a cataloguer may have
    come from such a list, so its card names locations only if the library has its own rule for the note.
    """
    plan = rulebook.named_plan("location-note")
    if not plan.prints or worksheet.held_elsewhere or provenance_of(worksheet.record).is_from_spreadsheet:
        return False
    if plan.rule.house_keys:
        return True
    # A library that has reworded the note on call numbers expects to see that note.
    return parts.holds("catalogued") and not rulebook.named_plan("call-numbers").rule.house_keys


def _need_naming(shelves: Sequence[Shelf], kept_apart: Pattern) -> bool:
    """Would the call number alone fail to lead a reader to the copies?

    That is so if no copy has a call number, if a copy has directions in place of one, or if a location
    matches `kept_apart`.
    """
    copies = [copy for shelf in shelves for copy in shelf.copies if copy.place]
    if not copies:
        return False
    if kept_apart is None or not any(copy.shelf_mark for copy in copies):
        return True
    names = {name for copy in copies for name in (copy.place, *copy.locations)}
    return any(copy.has_directions for copy in copies) or any(map(kept_apart.search, names))


def _holdings_in_brief(shelves: Sequence[Shelf], stamp: str, rulebook: Rulebook) -> Iterator[Holding]:
    """Yield what a card says of each shelf. Shelves that differ only in their location are joined.

    The call numbers print only if they differ, since the card has one of them in its corner.
    """
    wording, copy_notes = rulebook.wording, rulebook.named_plan("copy-notes")
    directions = copy_notes.rule.pattern
    shelves = [
        shelf for shelf in shelves if any(shelf.holding) and not shelf.copies[0].is_on_order
    ] or shelves
    numbers_differ = len({shelf.holding.call_number for shelf in shelves}) > 1
    locations_by_holding: dict[Holding, list[str]] = {}
    if len(shelves) > _MOST_NOTES:  # some may be left to the shelflist, so the fullest come first
        shelves = sorted(shelves, key=lambda shelf: -len(shelf.copies))
    for shelf in sorted(shelves, key=lambda shelf: not shelf.holding.call_number):
        location, call_number, volumes, remark = shelf.holding
        if not any(copy.held or copy.volume for copy in shelf.copies):
            volumes = ""  # it is only a count of copies, which would soon be out of date on a card
        elif len(volumes) > _LONGEST_VOLUMES:
            volumes = _volumes_in_brief(shelf, wording)
        if len(remark) > _LONGEST_REMARK and not (directions and directions.search(remark)):
            remark = ""
        if not copy_notes.prints:
            volumes = remark = ""
        if numbers_differ and not (call_number or remark):
            remark = wording.phrase("no-call-number")  # or the number in the corner would seem to apply
        holding = Holding("", call_number if numbers_differ else "", volumes, remark)
        locations_by_holding.setdefault(holding, []).append(location)
    for number, (holding, locations) in enumerate(locations_by_holding.items()):
        if number == _MOST_NOTES - 1 and len(locations_by_holding) > _MOST_NOTES:
            yield _remaining_shelves(shelves, wording)
            return
        if len(locations) > _MOST_LOCATIONS:
            locations[_MOST_LOCATIONS - 1 :] = [wording.phrase("other-locations")]
        where = "; ".join(filter(None, locations))
        if stamp and len(shelves) == 1 and stamp not in shelves[0].holding.call_number:
            where += f" ({stamp})"
        yield holding._replace(place=where)


def _remaining_shelves(shelves: Sequence[Shelf], wording: Wording) -> Holding:
    """Return the holding that sends a reader to the shelflist, for other locations or other call numbers."""
    others = wording.phrase("other-locations")
    places = {shelf.holding.place for shelf in shelves}
    if len(places) == 1:
        return Holding(place=places.pop(), call_number=others, volumes="", note="")
    return Holding(place=others, call_number="", volumes="", note="")


def _volumes_in_brief(shelf: Shelf, wording: Wording) -> str:
    """Shorten a long list of volumes to the library's summaries, or its first and last years or volumes."""
    stated = [held for held, _ in statements_held(shelf.copies)]
    summaries = "; ".join(stated)
    if not all(held in shelf.holding.volumes for held in stated):
        summaries = ""  # they are of a run that other shelves share
    if 0 < len(summaries) <= _LONGEST_VOLUMES:
        has_others = wording.phrase("volumes", volumes="") in shelf.holding.volumes
        return wording.phrase("other-volumes", held=summaries) if has_others else summaries
    runs = re.split(r"[,;] ", summaries or shelf.holding.volumes)
    if len(runs) == 1:
        return runs[0]
    volumes = [copy.volume for copy in shelf.copies if copy.volume and not copy.status]
    if in_brief := summed_up(runs if summaries else volumes, wording):
        return in_brief
    dated = [years for years in map(years_in, runs) if years]
    # Volumes with different captions may sort out of order, so years are used if most volumes have one.
    if 2 * len(dated) > len(runs):
        return wording.phrase("volumes-between", first=min(map(min, dated)), last=max(map(max, dated)))
    return wording.phrase("volumes-between", first=runs[0], last=runs[-1])


def _at_the_same_location(
    holding: Holding, holdings: Sequence[Holding], corner: str, wording: Wording
) -> str:
    """Word one of the holdings of a card whose only location is at its top.

    If the shelves differ only in call number, the one in the card's corner is not repeated.
    """
    numbers = [each.call_number for each in holdings]
    if (
        corner in numbers
        and len(numbers) == 2
        and all(numbers)
        and not any(h.volumes or h.note for h in holdings)
    ):
        if holding.call_number == corner:
            return ""
        phrase = "accompanying" if is_accompanying_disc(holding.call_number, corner) else "other-copy"
        return wording.phrase(phrase, number=holding.call_number)
    return _as_sentences(holding._replace(place=""), wording)


def _as_sentences(holding: Holding, wording: Wording) -> str:
    """Word a holding for a card: "Annex. Call number: VK1 .H3. Library has: v.1-9. Ask at the desk"."""
    text, call_number, volumes, remark = holding
    if call_number and not is_in_words(call_number):
        call_number = wording.phrase("shelved-at", number=call_number)
    if needs_introducing(volumes):
        volumes = f"{wording.phrase('held')} {volumes}"
    for sentence in filter(None, [call_number, volumes, remark]):
        if text.endswith("-"):  # a full stop would seem to close an open run of volumes
            sentence = f" ({sentence})"
        elif text:
            text += " " if text.endswith((".", ":")) else ". "
        text += sentence
    return text
