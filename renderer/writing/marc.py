"""Writing fetched records as MARCXML, ISO 2709 or MARC-in-JSON."""

import json
import re
from collections.abc import Iterable, Iterator

from pymarc import Record, record_to_xml

from renderer.messages import RendererError

FORMATS = {".xml": "marcxml", ".mrc": "iso2709", ".marc": "iso2709", ".json": "json"}

_NOT_IN_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def fits_format(record: Record, format: str) -> bool:
    """Is the record short enough to be written in this format?

    ISO 2709 has four digits for a field's length and five for a record's, and pymarc does not check them.
    """
    if format != "iso2709":
        return True
    lengths = [len(field.as_marc("utf-8")) for field in record.fields]
    # The leader and two terminators take 26 bytes, and each field's directory entry takes 12.
    record_length = 26 + sum(12 + length for length in lengths)
    return max(lengths, default=0) <= 9999 and record_length <= 99_999


def as_marc(records: Iterable[Record], format: str) -> Iterator[bytes]:
    """Yield the bytes of a file of these records.

    MARCXML and JSON are written in ASCII, which comes through PowerShell's pipes unharmed.
    """
    if format not in FORMATS.values():
        raise RendererError(
            f"no format {format!r} here: the formats are {', '.join(dict.fromkeys(FORMATS.values()))}"
        )
    opening = b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    for record in records:
        record.leader.coding_scheme = "a"
        if format == "marcxml":
            xml = record_to_xml(record)  # type: ignore[no-untyped-call, unused-ignore]
            yield opening + _NOT_IN_XML.sub(b"", xml) + b"\n"
            opening = b""
        elif format == "iso2709":
            yield record.as_marc()
        else:
            yield json.dumps(record.as_dict()).encode() + b"\n"
    if not opening:  # a collection was opened
        yield b"</collection>\n"
