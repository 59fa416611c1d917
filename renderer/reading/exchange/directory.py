"""Finds the fields of an ISO 2709 record whose lengths and offsets cannot be trusted."""

import re
from itertools import accumulate
from typing import NamedTuple

from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import MAX_FIELDS, TOO_MANY_FIELDS, Unreadable

_FIELD_TERMINATOR = b"\x1e"
_LONGEST_FIELD = 9999
_LONG_LEADER = re.compile(rb"(?s)[0-9]{5,8}([^0-9].{6})[0-9]{5,6}(.{7})")
_FIRST_ENTRY = re.compile(rb"[0-9A-Za-z]{3}[0-9]{4}00000")

_Fields = list[tuple[str, bytes]]  # each tag, and its field's bytes


class _DirectoryEntry(NamedTuple):
    """One field's entry in the directory. A length or offset that is not a number is -1."""

    tag: str
    length: int
    offset: int


def split(data: bytes, builder: RecordBuilder) -> tuple[bytes, _Fields]:
    """Split a record into its leader and each field's tag and bytes, with a warning for any damage.

    The directory is followed if it fits the data, counted in bytes or else in characters. Otherwise the
    fields are found by their terminators. Raise Unreadable if none of these works.
    """
    terminated = data.endswith(b"\x1d")
    head, found, body = data.removesuffix(b"\x1d").partition(_FIELD_TERMINATOR)
    if not found or len(head) < 24:
        if not terminated and data[:5].isdigit():
            raise Unreadable("truncated", "the record is cut short in its leader or directory")
        raise Unreadable("directory", "this is not a record: it has no leader and directory")
    if len(data) > _LONGEST_FIELD and (oversized := _split_oversized(head, body)):
        text = (
            "the record or a field is too long for ISO 2709, so its directory is malformed; it was read whole"
        )
        builder.warn("too-long", text)
        return oversized
    if len(head) > 24 + 12 * MAX_FIELDS:
        raise Unreadable("limit", TOO_MANY_FIELDS)
    start = _directory_start(head)
    entries = [_parse_entry(head[at : at + 12]) for at in range(start, len(head), 12)]
    # The 001 is noted now, so that an error can name the record.
    if entries and entries[0].tag == "001" and _FIELD_TERMINATOR in body[:100]:
        builder.place = builder.place._replace(
            id=body[: body.index(_FIELD_TERMINATOR)].decode("latin-1").strip()
        )
    # Drop padding after the last field, or supply the last field's terminator if it is missing.
    if not body.rpartition(_FIELD_TERMINATOR)[2].strip(b"\0\x1a\r\n "):
        body = body[: body.rfind(_FIELD_TERMINATOR) + 1]
    elif terminated:
        body += _FIELD_TERMINATOR
    fields = (
        _fields_by_directory(entries, body, builder)
        or _fields_by_character_counts(entries, body, builder)
        or _fields_by_terminators(entries, body, terminated, builder)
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


def _split_oversized(head: bytes, body: bytes) -> tuple[bytes, _Fields] | None:
    """Split a record whose lengths or offsets were written with more digits than ISO 2709 allows.

    For example, a field of 12,000 bytes needs five digits where the directory has room for four. `head` is
    the leader and directory, and `body` is the rest. Return the leader and fields, or None if the record does
    not have this fault.
    """
    bodies = body.split(_FIELD_TERMINATOR)[:-1]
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


def _is_in_step(entries: list[_DirectoryEntry], fields: _Fields) -> bool:
    """Say whether the directory was divided into entries at the right bytes, judging by its field lengths.

    If few of the stated lengths match the fields, the division is wrong, and the supposed tags may really be
    digits from lengths or offsets.
    """
    right = _count_right_lengths(entries, [data for _, data in fields])
    return right == len(entries) or (
        2 * right > len(entries) and all(len(data) < _LONGEST_FIELD for _, data in fields)
    )


def _count_right_lengths(entries: list[_DirectoryEntry], bodies: list[bytes]) -> int:
    """Count the directory entries whose stated length matches the field's bytes plus its terminator."""
    return sum(entry.length == len(data) + 1 for entry, data in zip(entries, bodies, strict=True))


def _directory_start(head: bytes) -> int:
    """Return where the directory begins, which is at byte 24 unless the leader has the wrong length."""
    spare = len(head) % 12
    # Entries are counted back from the end, so a leader of the wrong length does no harm.
    for start in (spare + 12, spare + 24, spare) if spare else (24, 12):
        if _FIRST_ENTRY.match(head, start):
            return start
    if spare:
        raise Unreadable("directory", "the directory is damaged: it is not made of 12-byte entries")
    return 24


def _parse_entry(entry: bytes) -> _DirectoryEntry:
    """Split a 12-byte directory entry: b"245001200034" is tag 245, length 12 and offset 34."""
    length, offset = (int(part) if part.strip().isdigit() else -1 for part in (entry[3:7], entry[7:]))
    return _DirectoryEntry(entry[:3].decode("latin-1"), length, offset)


def _fields_by_directory(
    entries: list[_DirectoryEntry], body: bytes, builder: RecordBuilder
) -> _Fields | None:
    """Cut out the fields at the directory's offsets. Return None if the directory does not fit the data."""
    end = unterminated_fields = unlisted = 0  # `unlisted` counts the bytes that no entry covers
    for _, length, offset in sorted(entries, key=lambda entry: entry.offset):
        if length < 1 or offset < end or offset + length > len(body):
            return None
        if offset > end and body[offset - 1] != _FIELD_TERMINATOR[0]:
            return None
        unlisted += offset - end
        end = offset + length
        if body[end - 1] != _FIELD_TERMINATOR[0]:
            unterminated_fields += 1
    unlisted += len(body) - end
    if unterminated_fields or unlisted:
        # Give up on the directory, and let the caller cut at the field terminators, if there is one
        # terminator for each entry or if the directory is wrong in both ways.
        if body.count(_FIELD_TERMINATOR) == len(entries) or (unterminated_fields and unlisted):
            return None
        if unterminated_fields:
            builder.warn("terminator", "a field terminator is missing; the directory was followed")
        else:
            builder.warn("unlisted-data", f"{unlisted} bytes that the directory does not list were left out")
    return [
        (tag, body[offset : offset + length].removesuffix(_FIELD_TERMINATOR))
        for tag, length, offset in entries
    ]


def _fields_by_character_counts(
    entries: list[_DirectoryEntry], body: bytes, builder: RecordBuilder
) -> _Fields | None:
    """Cut out the fields by a directory that counts characters, not bytes. Return None if that does not
    fit.
    """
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


def _fields_by_terminators(
    entries: list[_DirectoryEntry], body: bytes, terminated: bool, builder: RecordBuilder
) -> _Fields:
    """Cut the data at its field terminators, and give each piece a tag from the directory.

    `terminated` says whether the record ended with a record terminator. Raise Unreadable if the number of
    pieces differs from the number of entries.
    """
    count = body.count(_FIELD_TERMINATOR)
    if count < len(entries) and not terminated:
        raise Unreadable("truncated", f"the record is cut short after {count} of its {len(entries)} fields")
    if count != len(entries):
        raise Unreadable("directory", f"the directory lists {len(entries)} fields, but the data has {count}")
    bodies = body.split(_FIELD_TERMINATOR)[:-1]
    # Fields are nearly always stored in the directory's order, but need not be.
    listed = list(range(count))
    by_offset = sorted(listed, key=lambda number: entries[number].offset)
    order = max(
        listed, by_offset, key=lambda numbers: _count_right_lengths([entries[n] for n in numbers], bodies)
    )
    stored = dict(zip(order, bodies, strict=True))
    builder.warn(
        "directory", "the directory's lengths or offsets are wrong; fields were found by terminators"
    )
    return [(entry.tag, stored[number]) for number, entry in enumerate(entries)]
