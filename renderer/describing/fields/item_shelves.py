"""Putting items and summaries of volumes (863-878) on the shelf (852) that they belong to."""

from collections.abc import Iterator

from renderer.describing.copies import Copy
from renderer.describing.fields.item_field import ItemField, link_number

# A layout's name, a subfield code and that subfield's link number, such as ("marc21", "8", "1").
_LinkKey = tuple[str, str, str]


def grouped_by_shelf(fields: list[ItemField]) -> list[tuple[ItemField | None, list[ItemField]]]:
    """Return each outer field, such as an 852, with the inner fields that belong to it, such as 876s.

    An inner field belongs to the nearest outer field that it is linked to, as by $8. If it has no link, it
    belongs to the nearest outer field. The last pair has None for its outer field, and holds the inner fields
    that belong to none.
    """
    outer_fields = [field for field in fields if not field.layout.within]
    link_codes = {code for field in fields for code in field.layout.link.values()}

    # These start with the first outer field of each kind, for an inner field that comes before them all.
    by_link: dict[_LinkKey, ItemField] = {}
    nearest: dict[str, ItemField] = {}
    for field in reversed(outer_fields):
        by_link |= _by_link_key(field, link_codes)
        nearest[field.layout.name] = field

    members: dict[int | None, list[ItemField]] = {}  # by the position of the outer field
    for field in fields:
        if field.layout.within:
            outer = _outer_field(field, by_link, nearest)
            members.setdefault(outer.position if outer else None, []).append(field)
        else:
            by_link |= _by_link_key(field, link_codes)
            nearest[field.layout.name] = field
    groups = [(field, members.get(field.position, [])) for field in outer_fields]
    return [*groups, (None, members.get(None, []))]


def _by_link_key(outer: ItemField, link_codes: set[str]) -> dict[_LinkKey, ItemField]:
    """Return an outer field under each key by which an inner field may link to it."""
    return {
        (outer.layout.name, code, link_number(value)): outer
        for code in link_codes
        for value in outer.values.get(code, ())
    }


def _outer_field(
    inner: ItemField, by_link: dict[_LinkKey, ItemField], nearest: dict[str, ItemField]
) -> ItemField | None:
    """Return the 852 or other outer field that an inner field, such as an 876, belongs to.

    A linked field in `by_link` is preferred. Otherwise the field comes from `nearest`, which has the closest
    outer field for each layout name. Return None if neither has one.
    """
    layout_names = inner.layout.within
    for inner_code, outer_code in inner.layout.link.items():
        for value in inner.values.get(inner_code, ()):
            for name in layout_names:
                if linked := by_link.get((name, outer_code, link_number(value))):
                    return linked
    return next((nearest[name] for name in layout_names if name in nearest), None)


def moved_to_its_item(shelf: Copy, parts: list[Copy], items: list[Copy], locations: set[str]) -> Copy:
    """Give a holdings record's `shelf` the location of an item whose barcode is among its `parts`.

    The item has moved, and the holdings record was not updated. `locations` are those of all the holdings
    records. An item that is at one of them belongs to that record, and is passed over.
    """
    barcodes = {part.barcode for part in parts if part.barcode}
    for item in items:
        if item.barcode in barcodes and item.place not in locations:
            return shelf._replace(place=item.place, locations=item.locations, unnamed=item.unnamed)
    return shelf


def wrapped_holdings(shelf: Copy, parts: list[Copy], items: list[Copy], is_shared: bool) -> Iterator[Copy]:
    """Yield the summaries and notes of a holdings record that an export embedded in local fields.

    `shelf` is the holdings record's location, and `parts` are the copies read from its other fields. `items`
    are the bibliographic record's items. If an item at this location has a call number, any call number in
    `parts` is ignored, because the item's is the one in use. The exception is a location that `is_shared` by
    several holdings records.
    """
    numbered = shelf
    if is_shared or not any(item.call_number and item.place == shelf.place for item in items):
        numbered = next((part for part in parts if part.call_number), shelf)
    shelf = on_shelf(numbered, shelf)
    for part in parts:
        if part.held or part.note or part is numbered:
            yield on_shelf(part._replace(call_number="", barcode="", is_item=False), shelf)


def on_shelf(part: Copy, shelf: Copy) -> Copy:
    """Give an item or summary its shelf's location and call number, wherever it has none of its own."""
    return part.numbered_as(part if part.call_number else shelf)._replace(
        place=part.place or shelf.place,
        libraries=part.libraries or shelf.libraries,
        locations=part.locations or shelf.locations,
        unnamed=part.unnamed if part.place else shelf.unnamed,
        number=part.number or shelf.number,
        is_hidden=part.is_hidden or shelf.is_hidden,
        tag=shelf.tag,
    )
