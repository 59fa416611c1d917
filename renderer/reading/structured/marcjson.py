"""Reads MARC-in-JSON: one record, an array of them, or one on each line. It also finds records within the
JSON of FOLIO and Alma.
"""

import json
import re
from collections.abc import Iterator

from renderer.messages import InputError, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings.charsets import text_of
from renderer.reading.raw_record import (
    MAX_BYTES,
    MAX_DEPTH,
    TOO_DEEP,
    TOO_LARGE,
    RawRecord,
    Unreadable,
    no_record,
)
from renderer.reading.source import Source, Window

# Not strict, so that a control character in a string does not make the record unreadable.
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
# The start of the next value, after any white space, commas, separators and byte-order marks.
_VALUE = re.compile(rb"[^\s,\x1a\x1e\xef\xbb\xbf]")
# The keys under which library systems nest a record.
_WRAPPED = re.compile(rb'"(?:parsedRecord|rawRecord|content|anies|records?)"\s{0,200}:')
# A whole record within a JSON string. The name of the group that matches is the record's format.
_STRING_RECORD = re.compile(
    r'(?P<json>\A\s*\{\s*"(?:leader|fields)")|(?P<marcxml><(?:\w{1,40}:)?record[\s>])|(?P<iso2709>\A[0-9]{5}[a-z].{18}[0-9]{12})'
)
_LINE_END = re.compile(rb"\n")
_NEXT_RECORD = re.compile(rb'\{\s{0,200}"(?:leader|fields)"\s{0,200}:|\n\{(?=[^\n])')
_NEXT_LEADER = re.compile(rb'\{\s{0,200}"leader"\s{0,200}:\s{0,200}"|\n\{(?=[^\n])')


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Cut a JSON file into raw records. After a broken object, skip to where the next record begins."""
    window = Window(source)
    number = open_arrays = 0
    last_was_whole = True
    while True:
        window.skip_to(_VALUE, Place(source.name, line=window.line))
        place = Place(source.name, number + 1, line=window.line)
        start = window.peek(1)
        if not start:
            break
        if start in b"[]":
            open_arrays += 1 if window.take(1) == b"[" else -1
            if open_arrays > MAX_DEPTH:
                raise InputError(f"{place._replace(number=None)}: the JSON is {TOO_DEEP}")
            continue
        if window.peek(3).startswith((b"```", b"//", b"#")):
            window.skip_to(_LINE_END, place)  # a Markdown fence or a comment
            continue
        try:
            for raw_record in _unwrap(
                RawRecord("json", window.take(_object_size(window)), place, source.encoding)
            ):
                number += 1
                yield raw_record._replace(place=place._replace(number=number))
            last_was_whole = True
        except Unreadable as fault:
            number += 1
            yield no_record(place._replace(line=fault.line or place.line), fault.kind, fault.text)
            last_was_whole = False
            window.take(1)
            window.skip_to(_NEXT_LEADER if fault.kind == "limit" else _NEXT_RECORD, place)
    if open_arrays > 0 and last_was_whole and number:
        raise InputError(f"{source.name}: the JSON is cut short after record {number}; some may be missing")


def _unwrap(raw_record: RawRecord) -> list[RawRecord]:
    """Return the records that are nested in an object. If there are none, return the object itself."""
    if not _WRAPPED.search(raw_record.data):
        return [raw_record]
    try:
        found = list(
            _records_in(_DECODER.decode(raw_record.data.decode(errors="surrogateescape")), MAX_DEPTH)
        )
    except RecursionError:
        found = []
    return [raw_record._replace(format=format, data=_as_bytes(text)) for format, text in found] or [
        raw_record
    ]


def _as_bytes(text: str) -> bytes:
    """Encode text as UTF-8, restoring the bytes that were not UTF-8 when it was decoded.

    Any other lone surrogate, which JSON can write as an escape, becomes U+FFFD.
    """
    return re.sub("[\ud800-\udc7f\udd00-\udfff]", "\ufffd", text).encode(errors="surrogateescape")


def _records_in(value: object, depth: int) -> Iterator[tuple[str, str]]:
    """Yield the format and text of each record in a JSON value, looking at most `depth` levels down."""
    if isinstance(value, dict) and isinstance(value.get("fields"), list):
        yield "json", json.dumps(value, ensure_ascii=False)
    elif isinstance(value, str):
        if start := _STRING_RECORD.search(value):
            format = str(start.lastgroup)
            yield format, value[start.start() :].removesuffix("</collection>")
    elif isinstance(value, dict | list) and depth:
        if isinstance(value, dict) and value.get("parsedRecord"):
            value = [value["parsedRecord"]]  # FOLIO's rawRecord, beside it, is the same record again
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _records_in(inner, depth - 1)


def _object_size(window: Window) -> int:
    """Return the size in bytes of the JSON object that comes next, or raise Unreadable if it is broken."""
    if window.peek(1) != b"{":
        raise Unreadable("json", "this is not a JSON object, as a record must be")
    size = 16 * 1024
    while True:
        # Latin-1 gives one character for each byte, so the decoder's position is a count of bytes.
        text = window.peek(size).decode("latin-1")
        try:
            return _DECODER.raw_decode(text)[1]
        except RecursionError:
            raise Unreadable("limit", f"the JSON is {TOO_DEEP}") from None
        except json.JSONDecodeError as error:
            ran_out = error.pos >= len(text) - 12 or error.msg.startswith("Unterminated")
            if not ran_out or len(text) < size:
                raise _syntax_error(text, error, window.line) from None
        if size == MAX_BYTES:
            raise Unreadable("limit", TOO_LARGE)
        size = min(size * 4, MAX_BYTES)


def _syntax_error(text: str, error: json.JSONDecodeError, line: int) -> Unreadable:
    """Turn a JSON decoder's error into an Unreadable. `line` is the input line on which `text` begins."""
    # With one record on each line, the decoder notices a truncated record only when it reaches the next
    # line. An error after the start of another record therefore means that this record was cut short.
    if "\n{" in text[: error.pos + 1] or not text[error.pos :].strip():
        return Unreadable("truncated", "the record is cut short")
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return Unreadable(
        "json", f"the JSON is broken: {cause[0].lower()}{cause[1:]}", line=line + error.lineno - 1
    )


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one JSON object."""
    try:
        record = _DECODER.decode(text_of(raw_record, builder))
    except RecursionError:
        raise Unreadable("limit", f"the JSON is {TOO_DEEP}") from None
    except json.JSONDecodeError as error:
        raise Unreadable("json", f"the JSON is broken: {error.msg}") from None
    if _is_too_deep(record):
        raise Unreadable("limit", f"the JSON is {TOO_DEEP}")
    if not isinstance(record, dict) or not isinstance(record.get("fields"), list):
        raise Unreadable("not-marc", 'this is not MARC-in-JSON: it has no "fields" list')
    if isinstance(record.get("leader"), str):
        builder.set_leader(record["leader"])
    for field in record["fields"]:
        if not isinstance(field, dict):
            raise Unreadable("json", "a field is not an object with its tag for a key")
        for tag, content in field.items():
            _add_field(tag, content, builder)


def _add_field(tag: str, content: object, builder: RecordBuilder) -> None:
    """Add one JSON field to the builder, or raise Unreadable if it does not have MARC-in-JSON's structure."""
    if tag == "tag":
        raise Unreadable(
            "not-marc", 'this is not MARC-in-JSON, where the key is the tag itself and not "tag"'
        )
    if len(tag) != 3 or isinstance(content, str | None):
        builder.add_control(tag, content if isinstance(content, str) else "")
        return
    if not isinstance(content, dict) or not isinstance(content.get("subfields"), list):
        raise Unreadable("json", 'the field has neither text nor a "subfields" list', tag[:10])
    subfields = []
    for subfield in content["subfields"]:
        if not isinstance(subfield, dict):
            raise Unreadable("json", "a subfield is not an object with its code for a key", tag[:10])
        for code, value in subfield.items():
            if not isinstance(value, str | None):
                raise Unreadable("json", "a subfield's value is not text", tag[:10])
            subfields.append((code, value or ""))
    builder.add_data(tag, _indicator(content.get("ind1")), _indicator(content.get("ind2")), subfields)


def _indicator(value: object) -> str:
    """Return a JSON value as an indicator: " " for an empty string, and "" for anything but a string."""
    return (value or " ") if isinstance(value, str) else ""


def _is_too_deep(value: object, levels_left: int = MAX_DEPTH) -> bool:
    """Say whether a JSON value has lists or objects nested more than `levels_left` deep."""
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return not levels_left or any(
        _is_too_deep(each, levels_left - 1) for each in inner if not isinstance(each, str)
    )
