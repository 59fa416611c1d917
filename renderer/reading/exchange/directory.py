"""Finding the fields of an ISO 2709 record whose lengths and offsets cannot be trusted."""

import re
from itertools import accumulate
from typing import NamedTuple

from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, Unreadable

_END = b"\x1e"
_LONGEST_FIELD = 9999
_LONG_LEADER = re.compile(rb"(?s)[0-9]{5,8}([^0-9].{6})[0-9]{5,6}(.{7})")
_FIRST_ENTRY = re.compile(rb"[0-9A-Za-z]{3}[0-9]{4}00000")

_Fields = list[tuple[str, bytes]]  # each tag, and its field's bytes


class _Entry(NamedTuple):
    tag: str
    length: int
    offset: int


def split(data: bytes, builder: RecordBuilder) -> tuple[bytes, _Fields]:
    """Return the leader, and each field's tag and bytes."""
    terminated = data.endswith(b"\x1d")
    head, found, body = data.removesuffix(b"\x1d").partition(_END)
    if not found or len(head) < 24:
        if not terminated and data[:5].isdigit():
            raise Unreadable("truncated", "the record is cut short in its leader or directory")
        raise Unreadable("directory", "this is no record: it has no leader and directory")
    if len(data) > _LONGEST_FIELD and (overflowed := _overflowed(head, body)):
        text = (
            "the record or a field is too long for ISO 2709, so its directory is out of shape; it was "
            "read whole"
        )
        builder.warn("too-long", text)
        return overflowed
    if len(head) > 24 + 12 * MAX_FIELDS:
        raise Unreadable("limit", TOO_MANY_FIELDS)
    start = _directory_start(head)
    entries = [_entry(head[at : at + 12]) for at in range(start, len(head), 12)]
    if entries and entries[0].tag == "001" and _END in body[:100]:
        builder.place = builder.place._replace(id=body[: body.index(_END)].decode("latin-1").strip())
    if not body.rpartition(_END)[2].strip(b"\0\x1a\r\n "):
        body = body[: body.rfind(_END) + 1]
    elif terminated:
        body += _END
    fields = (
        _by_directory(entries, body, builder)
        or _by_characters(entries, body, builder)
        or _by_terminators(entries, body, terminated, builder)
    )
    if start != 24 and not _is_in_step(entries, fields):
        raise Unreadable("directory", "the directory is damaged: its entries are out of step with the fields")
    if not terminated:
        builder.warn("terminator", "the record terminator is missing, but every field is there")
    elif data[:5] != b"%05d" % len(data):
        stated = data[:5].decode("latin-1")
        builder.warn("record-length", f"the leader gives the length as {stated}, but it is {len(data)} bytes")
    elif start == 24 and head[12:17] != b"%05d" % (len(head) + 1):
        builder.warn(
            "base-address", "the leader's base address is wrong; the data was found by its terminator"
        )
    return head[:start], fields


def _overflowed(head: bytes, body: bytes) -> tuple[bytes, _Fields] | None:
    """Read a record whose writer let a length or an offset take more digits than it has room for."""
    bodies = body.split(_END)[:-1]
    sizes = [len(data) + 1 for data in bodies]
    numbers = [b"%04d%05d" % pair for pair in zip(sizes, accumulate(sizes, initial=0), strict=False)]
    at = len(head) - sum(map(len, numbers)) - 3 * len(numbers)
    leader = _LONG_LEADER.fullmatch(head, 0, max(at, 0))
    if not leader or len(head) == 24 + 12 * len(numbers):
        return None
    fields = []
    for data, expected in zip(bodies, numbers, strict=True):
        if not head.startswith(expected, at + 3):
            return None
        fields.append((head[at : at + 3].decode("latin-1"), data))
        at += 3 + len(expected)
    return b"00000%s00000%s" % leader.groups(), fields


def _is_in_step(entries: list[_Entry], fields: _Fields) -> bool:
    """If hardly a length is right, what was taken for a tag may be part of a number."""
    right = _right_lengths(entries, [data for _, data in fields])
    return right == len(entries) or (
        2 * right > len(entries) and all(len(data) < _LONGEST_FIELD for _, data in fields)
    )


def _right_lengths(entries: list[_Entry], bodies: list[bytes]) -> int:
    return sum(entry.length == len(data) + 1 for entry, data in zip(entries, bodies, strict=True))


def _directory_start(head: bytes) -> int:
    spare = len(head) % 12
    # Entries are counted back from the end, so a leader of the wrong length does no harm.
    for start in (spare + 12, spare + 24, spare) if spare else (24, 12):
        if _FIRST_ENTRY.match(head, start):
            return start
    if spare:
        raise Unreadable("directory", "the directory is damaged: it is not made of 12-byte entries")
    return 24


def _entry(entry: bytes) -> _Entry:
    length, offset = (int(part) if part.strip().isdigit() else -1 for part in (entry[3:7], entry[7:]))
    return _Entry(entry[:3].decode("latin-1"), length, offset)


def _by_directory(entries: list[_Entry], body: bytes, builder: RecordBuilder) -> _Fields | None:
    """Return the fields if the directory can be believed."""
    end = unended = unlisted = 0
    for _, length, offset in sorted(entries, key=lambda entry: entry.offset):
        if length < 1 or offset < end or offset + length > len(body):
            return None
        if offset > end and body[offset - 1] != _END[0]:
            return None
        unlisted += offset - end
        end = offset + length
        unended += body[end - 1] != _END[0]
    unlisted += len(body) - end
    if unended or unlisted:
        # The terminators are better evidence if there is one for each entry.
        if body.count(_END) == len(entries) or (unended and unlisted):
            return None
        if unended:
            builder.warn("terminator", "a field terminator is missing; the directory was followed")
        else:
            builder.warn("unlisted-data", f"{unlisted} bytes that the directory does not list were left out")
    return [(tag, body[offset : offset + length].removesuffix(_END)) for tag, length, offset in entries]


def _by_characters(entries: list[_Entry], body: bytes, builder: RecordBuilder) -> _Fields | None:
    """Return the fields if the directory is right but for counting characters, not bytes."""
    text = body.decode("utf-8", "surrogateescape")
    fields = []
    end = 0
    for tag, length, offset in entries:
        field = text[offset : offset + max(length, 0)]
        if offset != end or not field.endswith("\x1e"):
            return None
        fields.append((tag, field[:-1].encode("utf-8", "surrogateescape")))
        end += length
    if end != len(text):
        return None
    builder.warn("directory", "the directory counts characters, not bytes; it was read that way")
    return fields


def _by_terminators(entries: list[_Entry], body: bytes, terminated: bool, builder: RecordBuilder) -> _Fields:
    count = body.count(_END)
    if count < len(entries) and not terminated:
        raise Unreadable("truncated", f"the record is cut short after {count} of its {len(entries)} fields")
    if count != len(entries):
        raise Unreadable("directory", f"the directory lists {len(entries)} fields, but the data has {count}")
    bodies = body.split(_END)[:-1]
    # Fields are nearly always stored in the directory's order, but need not be.
    listed = list(range(count))
    by_offset = sorted(listed, key=lambda number: entries[number].offset)
    order = max(listed, by_offset, key=lambda numbers: _right_lengths([entries[n] for n in numbers], bodies))
    stored = dict(zip(order, bodies, strict=True))
    builder.warn(
        "directory", "the directory's lengths or offsets are wrong; fields were found by terminators"
    )
    return [(entry.tag, stored[number]) for number, entry in enumerate(entries)]
