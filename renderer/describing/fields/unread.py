"""Noticing local fields that look like copies or call numbers, but that the profile does not read."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from pymarc import Field, Record

from renderer.describing.fields import item_values
from renderer.describing.worksheet import Worksheet
from renderer.messages import Message
from renderer.profiles import Profile

_ADVICE = 'For a profile that reads it, run "marc-render suggest FILE -o my-library.toml"'
# The fewest subfields of a copy. A shorter field may be only a class number that was moved to a local tag.
_LEAST_WITH_CALL_NUMBER = 3
_LEAST_WITH_BARCODE = 5
_LONGEST_SHOWN = 60
_LOCATION_CODE = re.compile(r"[^\W\d_][^\W\d]{1,11}\d?")
_LOCATION_SUBFIELD = "l"  # where most systems put an item's location


class UnreadFields:
    """Tells the user about fields that look like copies, so that they can add a layout for them."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        tables = [keys for file in profile.files for keys in file.data.get("copies", {}).values()]
        # A profile says that a tag holds no copies by removing the tag from a layout, or by listing the
        # tag in a layout with `shape = []`.
        self.dismissed = {tag for keys in tables for tag in keys.get("tags", ())} - profile.copy_tags
        self.dismissed |= {tag for keys in tables if keys.get("shape") == () for tag in keys.get("tags", ())}
        self._item_tags = profile.copy_tags
        self.is_open = lru_cache(maxsize=2000)(self._is_unused_local_tag)

    def _is_unused_local_tag(self, tag: str) -> bool:
        """Is it a local tag, such as 949, that the profile neither prints, hides nor has dismissed?"""
        is_local = tag >= "9" or tag.startswith("09") or (tag[:1] == "8" and "9" in tag)
        return (
            is_local
            and bool(self._profile.copy_tags)
            and tag not in self.dismissed
            and not any(
                layer.keys.get("role") or layer.keys.get("private") or layer.keys.get("print") is False
                for layers in self._profile.layers(tag).values()
                for layer in layers
            )
        )

    def notice(self, worksheet: Worksheet, record: Record, read: set[int]) -> None:
        """Add a notice for each tag of the record that looks like a copy or call number but was not read.

        `read` has the positions of the fields that a layout did read.
        """
        has_call_number = any(copy.call_number for copy in worksheet.copies)
        if has_call_number and any(copy.barcode for copy in worksheet.copies):
            return
        for position, field in enumerate(record.fields):
            tag = field.tag
            if self.is_open(tag) and position not in read and tag not in worksheet.unread_tags:
                found = list(_resemblances(field, has_call_number)) if _may_be_copy(field) else []
                if not found and not worksheet.copies:
                    found = _as_short_copy(field, tag in self._item_tags)
                for what, example in found:
                    text = f"it looks like {what} ({example}), but is not read. {_ADVICE}"
                    worksheet.messages.append(Message("notice", "unread-copies", text, worksheet.place, tag))
                    worksheet.unread_tags.add(tag)
                    break


def _may_be_copy(field: Field) -> bool:
    """Has the field enough subfields to be worth examining?

    Two are enough if one is a barcode, and one is enough in a 09X call number.
    """
    subfields = field.subfields
    if len(subfields) >= _LEAST_WITH_CALL_NUMBER or field.tag < "100":
        return True
    if len(subfields) != 2:
        return False
    first, second = subfields
    return item_values.is_barcode(first.value.strip()) or item_values.is_barcode(second.value.strip())


def _as_short_copy(field: Field, is_item_tag: bool) -> list[tuple[str, str]]:
    """Return what `_resemblances` would yield, for an item field with one or two subfields and no barcode.

    Such a field has a location code and a call number, as in $lmres$aDVD 12. In a tag that library systems
    use for items (`is_item_tag`), a location code in $l or a whole call number is enough.
    """
    if len(field.subfields) >= _LEAST_WITH_CALL_NUMBER or field.tag < "100":
        return []
    if not is_item_tag and len(field.subfields) != 2:
        return []  # outside an item tag, both a location and a call number are needed
    if not any(code == _LOCATION_SUBFIELD or " " in value or "." in value for code, value in field.subfields):
        return []  # there is no $l, and a whole call number would have a space or a full stop
    values = [(code, value.strip()) for code, value in field.subfields]
    locations = [pair for pair in values if _LOCATION_CODE.fullmatch(pair[1])]
    if not (is_item_tag or locations):
        return []
    evidence = [pair for pair in values if item_values.scheme_of(pair[1])]
    if locations:
        evidence += [pair for pair in values if " " in pair[1] and item_values.may_be_call_number(pair[1])]
    if is_item_tag:
        evidence += [pair for pair in locations if pair[0] == _LOCATION_SUBFIELD]
    if not evidence or any(item_values.is_of_an_order(value) for _, value in values):
        return []
    return [("a copy", _quoted(evidence[:1]))]


def _resemblances(field: Field, has_call_number: bool) -> Iterator[tuple[str, str]]:
    """Yield at most one pair: what the field looks like, such as "a copy", and the evidence.

    The evidence is quoted in a message, so it is a call number or barcode, and never a price or note.
    `has_call_number` says that the record already has a copy with a call number.
    """
    is_for_call_numbers = field.tag.startswith("09")
    values = [
        (code, item_values.without(item_values.INNER_CODES, value) if "|" in value else value)
        for code, each in item_values.values_of(field).items()
        for value in each
    ]
    barcodes = [pair for pair in values if item_values.is_barcode(pair[1])]
    numbers = [pair for pair in values if item_values.scheme_of(pair[1])]
    # A list of numbers in one repeated subfield, such as $a781.657$a811549562, is not a copy.
    if len({code for code, _ in values}) == 1 and not is_for_call_numbers:
        return
    if barcodes:
        numbers += [pair for pair in values if " " in pair[1] and item_values.may_be_call_number(pair[1])]
    if not barcodes:
        is_order = bool(numbers) and any(item_values.is_of_an_order(value) for _, value in values)
        if has_call_number or is_order:
            return
    long_barcodes = [pair for pair in barcodes if item_values.is_long_barcode(pair[1])]
    if numbers and (barcodes or len(values) >= _LEAST_WITH_CALL_NUMBER) and not is_for_call_numbers:
        yield "a copy", _quoted(numbers[:1])
    elif len(values) >= _LEAST_WITH_BARCODE and long_barcodes:
        yield "a copy", _quoted(long_barcodes[:1])
    elif is_for_call_numbers and not has_call_number:
        parts = [pair for pair in values if pair[0].isalpha() and _may_be_part_of_call_number(pair[1])]
        if numbers or len(" ".join(value for _, value in parts).split()) > 1:
            yield "a local call number", _quoted(parts or numbers)


def _may_be_part_of_call_number(value: str) -> bool:
    """Is the value short, and neither a date nor a barcode?"""
    return len(value.split()) <= 5 and not (item_values.is_date(value) or item_values.is_barcode(value))


def _quoted(subfields: Sequence[tuple[str, str]]) -> str:
    """Write subfields for a message, as in "$a GC356 $b .Q5"."""
    return " ".join(f"${code} {value}" for code, value in subfields)[:_LONGEST_SHOWN]
