"""A caller's own record that needs reading: it still holds bytes (`to_unicode=False`), or has odd codes."""

from copy import copy

from pymarc import Field, Indicators, Record

from renderer.messages import InputError, Message, Place
from renderer.reading import codes
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings import charsets
from renderer.reading.raw_record import Unreadable
from renderer.reading.record import SourcedRecord


def is_undecoded(record: Record) -> bool:
    if isinstance(record, SourcedRecord) or not record.fields:
        return False
    field = record.fields[0]
    return isinstance(field.subfields[0][1] if field.subfields else field.data, bytes)


def decoded(record: Record) -> tuple[Record | None, list[Message]]:
    builder = RecordBuilder(Place())
    builder.set_leader(str(record.leader))
    bodies = [
        _bytes(field.data or "")
        if field.control_field
        else b"\x1f".join(
            [_bytes("".join(field.indicators or "  ")), *(_bytes(c) + _bytes(v) for c, v in field.subfields)]
        )
        for field in record.fields
    ]
    encoding = charsets.encoding_of(
        b"\x1e".join(bodies), "utf-8" if str(record.leader)[9:10] == "a" else "marc-8"
    )
    try:
        for field, body in zip(record.fields, bodies, strict=True):
            builder.add_delimited(field.tag, charsets.decoded(body, encoding, builder, field.tag))
        return builder.finish(with_holdings=True)
    except Unreadable as fault:
        return None, [builder.refusal(fault)]


def with_codes_corrected(record: Record) -> tuple[Record, list[Message]]:
    """Return the record, or a copy whose odd codes and types are as they would be if read from a file."""
    if isinstance(record, SourcedRecord) or (
        type(record.fields) is list and all(map(_is_plain, record.fields))
    ):
        return record, []
    builder = RecordBuilder(Place())
    settled = copy(record)
    settled.fields = builder.fields = [copy(field) for field in record.fields]
    for field in settled.fields:
        field.subfields = list(field.subfields)
        if field.indicators:
            field.indicators = Indicators(*(" " if mark is None else str(mark) for mark in field.indicators))
    builder.settle_codes()
    return settled, builder.messages()


def _is_plain(field: Field) -> bool:
    """pymarc takes a tuple of subfields and a number for an indicator, but compiled code does not."""
    first, second = field.indicators or "  "
    return (
        type(field.subfields) is list
        and type(first) is type(second) is str
        and not codes.has_odd_codes(field)
    )


def as_text(record: Record) -> Record:
    """Return the record, decoded and mended if it needs to be."""
    if not is_undecoded(record):
        return with_codes_corrected(record)[0]
    result, messages = decoded(record)
    if result is None:
        raise InputError(str(messages[0]))
    return result


def _bytes(value: str | bytes) -> bytes:
    return value if isinstance(value, bytes) else value.encode()


with_codes_settled = with_codes_corrected  # OLD NAME
