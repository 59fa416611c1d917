"""Reads ISO 2709. A well-formed UTF-8 record is read by a quick path, and any other through `directory`."""

import re
from collections.abc import Iterator
from itertools import accumulate, chain

from pymarc import Field, Subfield

from renderer.messages import Message, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings import charsets, double_encoding
from renderer.reading.exchange import directory
from renderer.reading.kinds import kind_by_evidence
from renderer.reading.raw_record import MAX_BYTES, TOO_LARGE, RawRecord, no_record
from renderer.reading.source import Source, Window
from renderer.reading.well_formed import has_controls, well_formed_fields

_LEADER = re.compile(rb"[0-9]{5}[a-z]{2}[a-z ].{2}[23 ][2 ][0-9]{5}.{3}45[0 ]{2}[0-9]{12}")
_BOUNDARY = re.compile(rb"\x1d|" + _LEADER.pattern)
_NOT_PADDING = re.compile(rb"[^\s\0\x1a\x1d\x1e\xef\xbb\xbf\xff]")

_ODD_CODE = re.compile("\x1f[^a-z0-9]")
_SUBFIELD = re.compile("\x1f(.)([^\x1f]*)")
# Where the British Library's character set departs from MARC-8.
_UKMARC_BYTES = re.compile("[{|`^]")
_UKMARC_CHARACTERS = str.maketrans("{|`^", "¡¿♯†")


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Cut a file into records, at each record's stated length or else at the next terminator or leader."""
    window = Window(source)
    number = 0
    while start := window.peek(5):
        number += 1
        place = Place(source.name, number, None, None, window.offset)
        message = None
        if not start.isdigit():
            window.skip_to(_NOT_PADDING, place)
            if not (start := window.peek(5)):
                return
            if number > 1 and window.offset != place.offset:
                message = Message("warning", "padding", "padding before the record was skipped")
            place = place._replace(offset=window.offset)
        size = _record_size(window, int(start) if start.isdigit() else 0)
        if size > MAX_BYTES:
            yield no_record(place, "limit", TOO_LARGE)
            window.take(MAX_BYTES)
            window.skip_to(_BOUNDARY, place)
            if window.peek(1) == b"\x1d":
                window.take(1)
        else:
            yield RawRecord("iso2709", window.take(size), place, source.encoding, "", message)


def _record_size(window: Window, stated: int) -> int:
    """Return the size in bytes of the next record, given the length that its leader states."""
    data = window.peek(stated)
    if stated > 24 and len(data) == stated and data.endswith(b"\x1e\x1d"):
        first = data.find(b"\x1d")
        # A record terminator before the stated end is ignored as a stray byte, unless it follows a field
        # terminator or the data contains another leader. In those cases the stated length is wrong.
        if first == stated - 1 or (data[first - 1] != 0x1E and not _LEADER.search(data, 24)):
            return stated
    # If the length has over five digits, its last five would look like the start of another leader. The
    # search for the next record therefore begins after the first few digits.
    if found := window.find(_BOUNDARY, 4 if window.peek(6).isdigit() else 1):
        position, boundary = found
        return position + 1 if boundary == b"\x1d" else position
    return len(window.peek(MAX_BYTES + 1))


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one record's bytes."""
    if raw_record.encoding in (None, "utf-8") and _read_well_formed(raw_record.data, builder):
        return
    leader, fields = directory.split(raw_record.data, builder)
    builder.set_leader(leader.decode("latin-1"))
    leader_text = str(builder.leader)
    declared = "utf-8" if leader_text[9] == "a" else "marc-8"
    encoding = raw_record.encoding or charsets.encoding_of(
        raw_record.data, declared, raw_record.usual_encoding
    )
    is_ascii = encoding == "utf-8" and raw_record.data.isascii()
    if not raw_record.encoding and encoding != declared and not is_ascii:
        charsets.warn_of_guess(encoding, f"the record is not {declared.upper()} as Leader/09 says", builder)
    for tag, data in fields:
        text = charsets.decoded(data, encoding, builder, tag)
        if not raw_record.encoding:
            text = double_encoding.undo(text, builder, tag)
        builder.add_delimited(tag, text)
    if declared == "marc-8" and kind_by_evidence(leader_text, builder.fields) == "ukmarc":
        if encoding == "utf-8":
            builder.withdraw("encoding")  # in UKMARC, Leader/09 does not declare an encoding
        if encoding == "marc-8" or (is_ascii and not raw_record.encoding):
            _apply_ukmarc_characters(builder.fields)


def _apply_ukmarc_characters(fields: list[Field]) -> None:
    """Replace { ` ^ and the vertical bar with the characters that they stand for in UKMARC, such as ¡.

    Field 856 is not changed, because its URLs are plain ASCII.
    """
    for field in fields:
        if field.tag != "856":
            field.subfields = [
                Subfield(code, value.translate(_UKMARC_CHARACTERS)) for code, value in field.subfields
            ]


def _read_well_formed(data: bytes, builder: RecordBuilder) -> bool:
    """Fill the builder from a record that needs no correction and no warning. Return False for any other.

    This quick path saves a quarter of the time of `check`.
    """
    size = len(data)
    if data[:5] != b"%05d" % size or data.find(b"\x1d") != size - 1 or has_controls(data, b"\x1d\x1e\x1f"):
        return False
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    head, *bodies = text.split("\x1e")
    if not bodies or bodies.pop() != "\x1d" or not head.isascii() or _ODD_CODE.search(text):
        return False
    if len(text) == size:
        # An ASCII record that does not declare UTF-8 may be UKMARC, where { | ` and ^ are other characters.
        if head[9:10] != "a" and _UKMARC_BYTES.search(text):
            return False
        lengths = [len(body) + 1 for body in bodies]
    elif head[9:10] != "a" or double_encoding.TELLTALE.search(data):
        return False
    else:
        lengths = [len(body) + 1 for body in data.split(b"\x1e")[1:-1]]
    tags = [head[at : at + 3] for at in range(24, len(head), 12)]
    if len(tags) != len(bodies) or not head[24:].isalnum() or head[12:17] != f"{len(head) + 1:05}":
        return False
    wanted = None if head[6] in "uvxy" else builder.wanted  # a holdings record is needed whole
    # The directory must be exactly the one that would be written for these fields.
    entries = chain.from_iterable(zip(tags, lengths, accumulate(lengths, initial=0), strict=False))
    if head[24:] != "%s%04d%05d" * len(tags) % tuple(entries):
        return False
    indicators = [body[:2] if body[2:3] == "\x1f" else "" for body in bodies]
    fields = well_formed_fields(zip(tags, indicators, bodies, strict=True), _SUBFIELD.findall, wanted)
    if fields is None:
        return False
    builder.set_leader(head[:24])
    builder.fields = fields
    return True
