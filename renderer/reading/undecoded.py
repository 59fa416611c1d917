"""A record that pymarc read with `to_unicode=False`, and which still holds bytes."""

from pymarc import Record

from renderer.messages import InputError, Message, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings import charsets
from renderer.reading.frame import Unreadable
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


def as_text(record: Record) -> Record:
    """Return the record, decoded if it needs to be."""
    if not is_undecoded(record):
        return record
    result, messages = decoded(record)
    if result is None:
        raise InputError(str(messages[0]))
    return result


def _bytes(value: str | bytes) -> bytes:
    return value if isinstance(value, bytes) else value.encode()
