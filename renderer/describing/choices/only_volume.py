"""Says what it means when a library's only copy of a work has a volume number.

The work may be one volume of a classed set, and the number is then part of its address on the shelf. Or the
work may be in several volumes, and the number then says which of them the library has.
"""

import re

from pymarc import Record

from renderer.describing.copies import Copy
from renderer.profiles import Wording

# The extent of a work in several volumes: "3 v.", "<1-4> volumes", or "v." alone for an open set.
_SEVERAL_VOLUMES = re.compile(r"^\W*(?:(?:[2-9]|\d[\d-]+)\W*)?(?:v\b(?!,| ?\d|\. ?\d+ p)|vols?\b|volumes\b)")
# A volume at the end of a call number, as in "VK1 .H3 Bd.2". "no." is left out, since it numbers a series.
_VOLUME_AT_END = re.compile(r" ((?:v\.|vol\.|t\.|k\.|Bd\.|sefer ) ?\d{1,2}(?:-\d{1,2})?(?: \d{4}[\d-]*)?)$")


def with_volume_of_set(copy: Copy, record: Record) -> Copy:
    """Move the volume from the end of a copy's call number, if the work is in several volumes.

    A work in a numbered series is left alone, since the volume may be that of the series.
    """
    found = _VOLUME_AT_END.search(copy.call_number)
    if not found or copy.volume or not is_in_several_volumes(record):
        return copy
    if any("v" in field for field in record.get_fields("440", "490", "830")):
        return copy
    return copy._replace(call_number=copy.call_number[: found.start()], volume=found[1], is_worded=True)


def only_volume(copies: list[Copy]) -> Copy | None:
    """Return the one copy on the shelves, if its volume has a number and no summary covers the volume."""
    shown = [copy for copy in copies if not copy.is_hidden and not copy.is_online]
    items = [copy for copy in shown if copy.is_item]
    if len(items) != 1 or any(copy.held for copy in shown):
        return None
    return items[0] if any(map(str.isdigit, items[0].volume)) else None


def with_warning_of_gaps(volume: str, record: Record, wording: Wording) -> str:
    """Add "ask about others" to the only volume that is recorded for a set or serial, such as "v.1"."""
    if is_serial(record):
        dates = next((field.data or "" for field in record.get_fields("008")), "")[7:15]
        may_be_part = not dates or dates[:4] != dates[4:]  # a serial may have ceased in its first year
    else:
        may_be_part = len(re.findall(r"\d+", volume)) == 1
    if volume and may_be_part and is_in_several_volumes(record):
        return wording.phrase("only-volume", volume=volume)
    return volume


def is_serial(record: Record) -> bool:
    """Does Leader/07 say that the work is a serial?"""
    return str(record.leader)[7:8] == "s"


def is_in_several_volumes(record: Record) -> bool:
    """Is the work a serial, or does its 300 count more than one volume?"""
    if is_serial(record):
        return True
    return any(_SEVERAL_VOLUMES.match(field.get("a") or "") for field in record.get_fields("300"))
