"""Gives a `pymarc.Record` made by the caller the same decoding and corrections as a record read from a
file.
"""

from copy import copy

from pymarc import Field, Indicators, Record

from renderer.messages import InputError, Message, Place
from renderer.reading import codes
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings import charsets
from renderer.reading.raw_record import Unreadable
from renderer.reading.record import SourcedRecord


def is_undecoded(record: Record) -> bool:
    """Say whether a record still holds bytes, as it does when pymarc reads with `to_unicode=False`."""
    if isinstance(record, SourcedRecord) or not record.fields:
        return False
    field = record.fields[0]
    return isinstance(field.subfields[0][1] if field.subfields else field.data, bytes)


def decoded(record: Record) -> tuple[Record | None, list[Message]]:
    """Decode a record that holds bytes. Return a new record and its warnings, or None and the reason."""
    builder = RecordBuilder(Place())
    builder.set_leader(str(record.leader))
    bodies = [_field_bytes(field) for field in record.fields]
    encoding = charsets.encoding_of(
        b"\x1e".join(bodies), "utf-8" if str(record.leader)[9:10] == "a" else "marc-8"
    )
    try:
        for field, body in zip(record.fields, bodies, strict=True):
            builder.add_delimited(field.tag, charsets.decoded(body, encoding, builder, field.tag))
        return builder.finish(with_holdings=True)
    except Unreadable as fault:
        return None, [builder.refusal(fault)]


def _field_bytes(field: Field) -> bytes:
    """Return a field's content as ISO 2709 holds it, without the terminator."""
    if field.control_field:
        return _as_bytes(field.data or "")
    indicators = _as_bytes("".join(field.indicators or "  "))
    subfields = [_as_bytes(code) + _as_bytes(value) for code, value in field.subfields]
    return b"\x1f".join([indicators, *subfields])


def with_codes_corrected(record: Record) -> tuple[Record, list[Message]]:
    """Correct a caller's record, and return the result and any warnings. The original is not changed.

    Subfield codes other than a-z and 0-9 are corrected as they are in a file. A tuple of subfields becomes a
    list, and an indicator that is a number or None becomes a string.
    """
    if isinstance(record, SourcedRecord) or (
        type(record.fields) is list and all(map(_needs_no_correction, record.fields))
    ):
        return record, []
    builder = RecordBuilder(Place())
    corrected = copy(record)
    corrected.fields = builder.fields = [copy(field) for field in record.fields]
    for field in corrected.fields:
        field.subfields = list(field.subfields)
        if field.indicators:
            field.indicators = Indicators(*(" " if each is None else str(each) for each in field.indicators))
    builder.correct_codes()
    return corrected, builder.messages()


def _needs_no_correction(field: Field) -> bool:
    """Say whether a field has ordinary codes, a list of subfields, and strings for indicators.

    pymarc also accepts a tuple of subfields and a number for an indicator, but our compiled code does not.
    """
    first, second = field.indicators or "  "
    return (
        type(field.subfields) is list
        and type(first) is str
        and type(second) is str
        and not codes.has_odd_codes(field)
    )


def as_text(record: Record) -> Record:
    """Return a caller's record with any bytes decoded and any invalid subfield codes corrected.

    Warnings are discarded. Raise InputError if a record that holds bytes cannot be read.
    """
    if not is_undecoded(record):
        return with_codes_corrected(record)[0]
    result, messages = decoded(record)
    if result is None:
        raise InputError(str(messages[0]))
    return result


def _as_bytes(value: str | bytes) -> bytes:
    return value if isinstance(value, bytes) else value.encode()
