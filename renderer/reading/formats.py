"""The two steps of reading, for any format: `raw_records` cuts up an input, and `parse` reads each piece."""

import re
from collections.abc import Callable, Container, Iterator
from importlib import import_module
from types import ModuleType
from typing import IO

from renderer.messages import InputError, Message, Place
from renderer.reading.builder import RecordBuilder
from renderer.reading.detection import format_of, office_document_in
from renderer.reading.encodings.charsets import encoding_named
from renderer.reading.encodings.neighbours import with_usual_encoding
from renderer.reading.raw_record import RawRecord, Unreadable
from renderer.reading.record import SourcedRecord
from renderer.reading.source import Allowance, ReadingOptions, Source
from renderer.reading.spreadsheets.columns import Vocabulary

# The module for each format. Each has `raw_records(source)`, which cuts out the records, and
# `read(raw_record, builder)`, which parses one.
_MODULES = {
    "iso2709": "exchange.iso2709",
    "marcxml": "structured.marcxml",
    "json": "structured.marcjson",
    "mrk": "typed.mrk",
    "aleph": "typed.aleph",
    "typed": "typed.pasted",
    "spreadsheet": "spreadsheets.rows",
}
FORMATS: tuple[str, ...] = tuple(_MODULES)
_MOST_FAULTS = 200  # reading an archive stops when more than this many of its files cannot be read
# Matches the errors that mean a file has no records, so that skipping the file needs only a warning.
# A nested archive or compressed file does not match, because there may be records inside it.
_NOT_MARC = re.compile(": (not MARC(?!: this is (an arch|compr))|the input is empty)")


def _module(format: str) -> ModuleType:
    """Import the module that reads a format. Formats that a run does not meet are never imported."""
    return import_module(f"renderer.reading.{_MODULES[format]}")


def raw_records(
    stream: IO[bytes],
    name: str,
    format: str | None = None,
    encoding: str | None = None,
    max_bytes: int | None = None,
    vocabulary: Callable[[], Vocabulary] = lambda: Vocabulary({}, {}, {}, frozenset()),
    sheet: str | None = None,
) -> Iterator[RawRecord]:
    """Cut a file or a pipe into unparsed records, unpacking it first if it is gzip, zip or tar.

    `name` is what messages call the input. `format` and `encoding` are detected if they are None. `max_bytes`
    limits the unpacked size. `vocabulary` loads the column headings for a spreadsheet. `sheet` is the name
    of the sheet to read from a workbook, or "all".

    Raises InputError, at the start or midway, for a fault that is not confined to one record.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
    allowance = Allowance(max_bytes) if max_bytes else None
    options = ReadingOptions(format, encoding and encoding_named(encoding), allowance, vocabulary)
    source = Source(stream, name, options)
    if not source.is_archive:
        yield from _raw_records_of_source(source)
        return
    from renderer.reading import archives
    from renderer.reading.spreadsheets import cells, rows

    with source.blaming_faults():
        if not source.head.startswith(b"PK"):
            yield from _raw_records_of_members(name, archives.tar_members(source), options)
        else:
            with archives.opened_zip(source) as archive:
                if cells.is_workbook(archive):
                    sheets = cells.workbook_sheets(archive, name, max_bytes)
                    yield from rows.raw_records_of_sheets(name, sheets, vocabulary(), sheet or None)
                elif what := office_document_in(archive.namelist()):
                    raise InputError(f"{name}: not MARC: this is {what}")
                else:
                    yield from _raw_records_of_members(name, archives.zip_members(archive), options)


def _raw_records_of_members(
    name: str, members: Iterator[tuple[str, IO[bytes] | str]], options: ReadingOptions
) -> Iterator[RawRecord]:
    """Yield the raw records of every file in an archive, and a message for each file that cannot be read.

    A file that is not MARC, such as a note that came with the records, gets only a warning.
    """
    found = False
    fault_count = 0
    for member_name, content in members:
        path, is_marc = f"{name}/{member_name}", False
        try:
            if isinstance(content, str):
                raise InputError(f"{path}: {content}")
            for raw_record in _raw_records_of_source(Source(content, path, options)):
                found = is_marc = True
                yield raw_record
        except InputError as error:
            fault_count += 1
            if (options.allowance and options.allowance.is_spent) or fault_count > _MOST_FAULTS:
                raise
            message = Message("error", "unreadable-file", str(error))
            if not is_marc and _NOT_MARC.search(str(error)):
                message = Message("warning", "not-marc", f"{error}; it was passed over")
            yield RawRecord("", b"", Place(path), message=message)
    if not found:
        raise InputError(f"{name}: not MARC: this zip or tar archive holds no records")


def _raw_records_of_source(source: Source) -> Iterator[RawRecord]:
    """Detect the format of one file that is not an archive, and yield its raw records."""
    found = False
    with source.blaming_faults():
        format = format_of(source)
        if format != "iso2709":
            source.read_as_text()
        for raw_record in with_usual_encoding(_module(format).raw_records(source)):
            found |= not raw_record.message or raw_record.message.kind != "unknown-columns"
            yield raw_record
    if not found:
        raise InputError(f"{source.name}: read as {format}, the input holds no MARC records")


def parse(
    raw_record: RawRecord,
    wanted: Container[str] | None = None,
    with_holdings: bool = False,
    with_authorities: bool = False,
) -> tuple[SourcedRecord | None, list[Message]]:
    """Parse a raw record. Return the record and its warnings, or None and the reason why there is no record.

    If `wanted` lists some tags, other fields may come without their subfields, which is quicker. A holdings
    record is returned only if `with_holdings` is set, and an authority record only if `with_authorities` is.
    """
    builder = RecordBuilder(raw_record.place)
    builder.wanted = wanted
    if raw_record.message:
        if raw_record.message.severity != "warning" or not raw_record.format:
            return None, [raw_record.message]
        builder.warn(raw_record.message.kind, raw_record.message.text)
    try:
        _module(raw_record.format).read(raw_record, builder)
        record, messages = builder.finish(with_holdings, with_authorities)
    except Unreadable as fault:
        return None, [builder.refusal(fault)]
    if record is not None and raw_record.format == "spreadsheet":
        record.is_from_spreadsheet = True
    return record, messages
