"""Making one list of copies for a record that has them under several tags, or in holdings records too."""

from collections.abc import Sequence

from renderer.describing.copies import Copy

_LEAST_WORDS_IN_NAME = 3


def copies_of_one_system(systems: Sequence[list[Copy]]) -> list[Copy]:
    """Return one list of copies, given a list for each tag under which a record has item fields.

    After a migration a record may list its copies twice, as in 852 and 952. The first list that has a call
    number is used, or else the first list. The other lists add only their summaries of volumes, and
    the name of an archive's repository as a note.

    There is one exception. A list that has no barcodes, and shares a location with the chosen list, is taken
    to be holdings data from the same system. It also adds its notes and its other locations.
    """
    if len(systems) < 2:
        return systems[0] if systems else []
    numbered = [copies for copies in systems if any(copy.call_number for copy in copies)]
    items = [*numbered, *systems][0]
    shelves = _items_by_location(items)
    # An item that is on one reel with another work may have that work's number. The 852 has this work's.
    confirmed = {copy.call_number for copies in systems if copies is not items for copy in copies}
    taken = list(items)
    if items[0].call_number not in confirmed and not items[0].volume:
        taken.sort(key=lambda copy: not (copy.call_number in confirmed and copy.place == items[0].place))
    for others in (copies for copies in systems if copies is not items):
        matching_items = [_item_at_same_location(copy, shelves) for copy in others]
        is_same_system = any(matching_items) and not any(copy.barcode for copy in others)
        for copy, shelf in zip(others, matching_items, strict=True):
            if _is_only_a_repository(copy) and len(shelves) == 1 and not any(item.note for item in items):
                note = items[0]._replace(note=copy.place.rpartition(", ")[2], libraries=copy.libraries)
                taken.append(note._replace(is_item=False, volume="", barcode=""))
            has_new_location = bool(copy.call_number) and not shelf
            has_note = bool(copy.note) and (bool(shelf) or not copy.has_directions)
            if copy.held or (is_same_system and (has_note or has_new_location)):
                placed = _at_location_of(shelf, copy) if shelf else _without_institution(copy, shelves)
                taken.append(placed._replace(is_item=False, barcode=""))
    return taken


def _is_only_a_repository(copy: Copy) -> bool:
    """Does the copy only name a repository in words, as an archive's 852 does?"""
    is_in_words = len(copy.place.rpartition(", ")[2].split()) >= _LEAST_WORDS_IN_NAME
    return is_in_words and not (copy.call_number or copy.barcode or copy.held or copy.is_hidden)


def merged_with_items(items: Sequence[Copy], holdings: Sequence[Copy]) -> list[Copy]:
    """Return a holdings record's copies (`holdings`), adjusted so that no item is counted twice.

    A copy that has no barcode, and is at the location of one of the `items`, only describes that item's
    shelf. It takes the item's wording of the location, and no longer counts as an item.
    """
    shelves = _items_by_location(items)
    merged = []
    for copy in holdings:
        shelf = None if copy.barcode else _item_at_same_location(copy, shelves)
        merged.append(_at_location_of(shelf, copy)._replace(is_item=False) if shelf else copy)
    return merged


def _items_by_location(items: Sequence[Copy]) -> dict[frozenset[str], Copy]:
    """Return the first item at each location, by the set of that location's codes."""
    return {frozenset(copy.locations): copy for copy in reversed(items) if copy.is_item and copy.locations}


def _item_at_same_location(copy: Copy, shelves: dict[frozenset[str], Copy]) -> Copy | None:
    """Return the item that has the copy's location, if exactly one location fits.

    One of the two may have more codes than the other, as when it also names the institution.
    """
    locations = frozenset(copy.locations)
    near = [
        shelf for codes, shelf in shelves.items() if locations and (codes <= locations or locations <= codes)
    ]
    return shelves.get(locations) or (near[0] if len(near) == 1 else None)


def _at_location_of(item: Copy, copy: Copy) -> Copy:
    """Return the copy with its location worded as the item's is."""
    return copy._replace(place=item.place, libraries=item.libraries, unnamed=item.unnamed)


def _without_institution(copy: Copy, shelves: dict[frozenset[str], Copy]) -> Copy:
    """Drop the institution from the start of a copy's location, to match the items' locations.

    "University, Main, Stacks" becomes "Main, Stacks" if the locations of the items in `shelves` begin with
    "Main".
    """
    names, libraries = copy.place.split(", "), {shelf.locations[0] for shelf in shelves.values()}
    if len(names) < 2 or len(names) != len(copy.locations):
        return copy
    first, second = copy.locations[:2]
    if second in libraries and first not in libraries:
        return copy._replace(place=", ".join(names[1:]))
    return copy
