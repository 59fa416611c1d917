"""Records from files, streams and bytes."""

import io
import logging
import os
import shutil
import tempfile
import weakref
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from pymarc import Record

from renderer import reading
from renderer.api.option_types import InputFormat
from renderer.describing.worksheet import record_id
from renderer.files import File
from renderer.messages import InputError, Message, Place, Report, without_repeats
from renderer.profiles import Profile, Wording, load_profile
from renderer.profiles.language_tags import marc_codes
from renderer.reading import RawRecord
from renderer.reading.holdings import belongs_to, with_holdings
from renderer.reading.kinds import REFUSALS, refusal_of
from renderer.reading.record import place_in_input
from renderer.reading.source import TooLarge
from renderer.reading.spreadsheets.columns import Vocabulary, heading_key
from renderer.reading.spreadsheets.headings import HeadingWords
from renderer.reading.undecoded import decoded, is_undecoded, with_codes_corrected

if TYPE_CHECKING:
    from renderer.reading.spreadsheets.survey import SurveyedColumn

Input = File | bytes | BinaryIO
SomeRecords = Record | Iterable[Record]
# One item of input: a raw record, a record that the caller made, or a message that a file is unreadable.
Unparsed = RawRecord | Record | Message

_MOST_HOLDINGS = 20_000  # limits a batch, or a file of only holdings records would fill the memory


def default_report(message: Message) -> None:
    """Handle a message when the caller gave no `report`. An error raises InputError; the rest are logged."""
    if message.severity == "error":
        raise InputError(str(message))
    level = logging.WARNING if message.severity == "warning" else logging.INFO
    logging.getLogger("renderer").log(level, "%s", message)


def read(
    *sources: Input,
    format: InputFormat | None = None,
    encoding: str | None = None,
    name: str | None = None,
    report: Report | None = None,
    max_bytes: int | None = None,
    sheet: str | None = None,
) -> Iterable[Record]:
    """Return the records of paths, binary streams or bytes, to be read as they are needed.

    >>> [record.title for record in read("245 00 Tide tables.".encode())]
    ['Tide tables.']

    Args:
        sources: Paths, binary streams or bytes. For MARC in a string, pass `text.encode()`.
        format: The format of the sources. None recognises it from their content.
        encoding: The character encoding, such as "cp1252". None recognises it from their content.
        name: The file name to show in messages, for a source that is a stream or bytes.
        report: Called with each `Message`. Without it, an unreadable record raises `InputError`.
        max_bytes: The size limit for a source, once unpacked. Past that, reading stops with an error of the
            kind "too-large".
        sheet: The name of the sheet to read from a workbook, or "all". None reads one list of books, and
            reports the other sheets.
    """
    return Records(sources, format, encoding, name, report, max_bytes, sheet=sheet)


@lru_cache(maxsize=8)
def vocabulary_of(profile: Profile | None = None) -> Vocabulary:
    """Return the words that a profile uses to read spreadsheets: column headings, languages and so on."""
    profile = profile or load_profile("marc21")
    house_files = [file.data for file in profile.files if not file.shipped]
    house_columns = {}
    for data in house_files:
        house_columns.update(data.get("columns", {}))
    language_codes = {}
    for code, name in Wording(profile).code_list("languages").items():
        language_codes[code.casefold()] = code
        language_codes[name.casefold()] = code
    for code, names in profile.codes.get("language_names", {}).items():
        language_codes |= {name.strip().casefold(): code for name in names.split(",") if name.strip()}
    name_words = {
        kind: frozenset(words.split()) for kind, words in profile.codes.get("name_words", {}).items()
    }
    if any("body_words" in data.get("settings", {}) for data in house_files):
        # A word in a library's `body_words` always means a corporate body, even if it is also a surname.
        name_words["surnames"] = frozenset()
    return Vocabulary(
        {heading_key(heading): meaning for heading, meaning in profile.columns},
        profile.articles,
        language_codes | marc_codes(),
        frozenset(word for words in profile.settings["body_words"] for word in words.split()),
        headings=HeadingWords(
            profile.codes.get("heading_words", {}), profile.codes.get("heading_hints", {}), house_columns
        ),
        name_words=name_words,
        house_headings=frozenset(map(heading_key, house_columns)),
    )


def columns_in(
    source: Input,
    profile: Profile | None = None,
    encoding: str | None = None,
    name: str | None = None,
    sheet: str | None = None,
) -> "list[SurveyedColumn]":
    """Return each column of a spreadsheet, with a few values and its meaning; for any other input, none."""
    from renderer.reading.spreadsheets.survey import survey

    name = name_of(source, name)
    try:
        with as_stream(source) as file:
            return survey(file, name, vocabulary_of(profile), encoding, sheet)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def sheets_in(data: bytes, profile: Profile | None = None) -> list[str]:
    """Return the names of a workbook's sheets that are neither hidden nor empty; for other input, none."""
    from renderer.reading.spreadsheets.survey import sheet_names

    return sheet_names(io.BytesIO(data), "input", vocabulary_of(profile))


def as_stream(source: Input) -> AbstractContextManager[BinaryIO]:
    """Open a path or bytes as a binary stream. A stream that the caller gave is used, and left open."""
    if isinstance(source, str | os.PathLike):
        return Path(source).open("rb")
    return nullcontext(io.BytesIO(source) if isinstance(source, bytes) else source)


class Records:
    """What `read` returns: an iterable that reads its sources afresh for each loop over it."""

    def __init__(
        self,
        sources: Iterable[Input],
        format: str | None,
        encoding: str | None,
        name: str | None,
        report: Report | None,
        max_bytes: int | None,
        vocabulary: Callable[[], Vocabulary] = vocabulary_of,
        sheet: str | None = None,
    ) -> None:
        self._vocabulary, self._sheet = vocabulary, sheet
        self._sources = [(source, name_of(source, name)) for source in sources]
        self._format, self._encoding, self._max_bytes = format, encoding, max_bytes
        self.report = report
        self.name = Path(self._sources[0][1]).name if len(self._sources) == 1 else ""
        for source, source_name in self._sources:
            # Paths are checked at once, so that a mistyped name stops the run before it writes anything.
            if isinstance(source, str | os.PathLike) and not os.access(source, os.R_OK):
                cause = "no permission to read it" if Path(source).exists() else "no such file"
                raise InputError(f"{source_name}: {cause}")

    def __iter__(self) -> Iterator[Record]:
        report = without_repeats(self.report or default_report)
        for _, record, messages in parse_in_turn(enumerate(self.items())):
            for message in messages:
                report(message)
            if record is not None:
                yield record

    def items(self) -> Iterator[Unparsed]:
        """Yield the raw records of every source, and an error message for any source that cannot be read."""
        for source, name in self._sources:
            try:
                with as_stream(source) as file:
                    yield from reading.raw_records(
                        file,
                        name,
                        self._format,
                        self._encoding,
                        self._max_bytes,
                        self._vocabulary,
                        self._sheet,
                    )
            except InputError as error:
                kind = "too-large" if isinstance(error, TooLarge) else "unreadable-file"
                yield Message("error", kind, str(error))
            except OSError as error:
                yield Message("error", "unreadable-file", error.strerror or str(error), Place(name))

    def columns(self, profile: Profile | None) -> "list[tuple[str, list[SurveyedColumn]]]":
        """Return the name and the columns of each source that is a spreadsheet."""
        if self._format not in (None, "spreadsheet"):
            return []
        found = []
        for source, name in self._sources:
            with suppress(InputError):  # the error is reported later, when the records are read
                found.append((name, columns_in(source, profile, self._encoding, name, self._sheet)))
        return [(name, columns) for name, columns in found if columns]

    def make_rereadable(self) -> None:
        """Copy any stream or pipe to a temporary file, so that it can be read again."""
        for position, (source, name) in enumerate(self._sources):
            if isinstance(source, str | os.PathLike):
                if Path(source).is_fifo() or Path(source).is_char_device():
                    with Path(source).open("rb") as pipe:
                        self._sources[position] = _TemporaryCopy(pipe), name
            elif not isinstance(source, bytes):
                self._sources[position] = _TemporaryCopy(source), name


def sources_of(records: Records) -> list[Input]:
    """Return the paths, streams or bytes that the records are read from."""
    return [source for source, _ in records._sources]


class _TemporaryCopy(os.PathLike[str]):
    """A stream's contents in a temporary file, which is deleted when this object is."""

    def __init__(self, stream: BinaryIO) -> None:
        handle, self._path = tempfile.mkstemp(prefix="marc-render-")
        weakref.finalize(self, Path(self._path).unlink, missing_ok=True)
        with os.fdopen(handle, "wb") as file:
            shutil.copyfileobj(stream, file)

    def __fspath__(self) -> str:
        return self._path


class ParsedRecord(NamedTuple):
    """A parsed record and its warnings. If parsing failed, `record` is None and a message says why."""

    serial: int
    record: Record | None
    messages: list[Message]


def parse_in_turn(
    items: Iterable[tuple[int, Unparsed]], wanted: Container[str] | None = None, with_strays: bool = False
) -> Iterator[ParsedRecord]:
    """Parse numbered items, and yield each record joined with the holdings records that follow it.

    `wanted` has the tags that the caller needs, or is None for all. A stray is a holdings record that does
    not follow its own bibliographic record. If `with_strays` is true, a stray is yielded by itself. Otherwise
    it gives only a message.
    """
    waiting: ParsedRecord | None = None
    holdings: list[Record] = []
    for serial, item in items:
        record, messages = _parse(item, wanted)
        if record is None or reading.kind_of(record) != "holdings":
            yield from _join_holdings(waiting, holdings)
            waiting, holdings = ParsedRecord(serial, record, messages), []
        elif waiting and waiting.record is not None and belongs_to(record, waiting.record):
            holdings.append(record)
            waiting.messages.extend(messages)
        elif with_strays:
            yield ParsedRecord(serial, record, [])
        else:
            place = place_in_input(record, Place(id=record_id(record)))
            yield ParsedRecord(serial, None, [refusal_of("holdings", place)])
    yield from _join_holdings(waiting, holdings)


def _join_holdings(parsed: ParsedRecord | None, holdings: list[Record]) -> Iterator[ParsedRecord]:
    """Yield the parsed record, if there is one, with these holdings records attached."""
    if parsed and parsed.record is not None and holdings:
        yield parsed._replace(record=with_holdings(parsed.record, holdings))
    elif parsed:
        yield parsed


def in_batches(items: Iterable[Unparsed], size: int) -> Iterator[list[tuple[int, Unparsed]]]:
    """Number the items and group them in batches, keeping each record with the holdings records after it."""
    batch: list[tuple[int, Unparsed]] = []
    for serial, item in enumerate(items, 1):
        is_full = len(batch) >= size
        if is_full and (len(batch) >= _MOST_HOLDINGS or not _is_holdings(item)):
            yield batch
            batch = []
        batch.append((serial, item))
    if batch:
        yield batch


def _is_holdings(item: Unparsed) -> bool:
    """Is this item of input a holdings record? The item is parsed to find out."""
    record, _ = _parse(item, wanted=())
    return record is not None and reading.kind_of(record) == "holdings"


def _parse(item: Unparsed, wanted: Container[str] | None) -> tuple[Record | None, list[Message]]:
    """Turn one item of input into a record and its messages. The record is None if the item is unusable."""
    if isinstance(item, RawRecord):
        return reading.parse(item, wanted, with_holdings=True)
    if isinstance(item, Message):
        return None, [item]
    if not isinstance(item, Record):
        cause = (
            "pymarc could not read it; renderer.read() may" if item is None else "it is not a pymarc.Record"
        )
        return None, [Message("error", "not-a-record", f"a record was {type(item).__name__}: {cause}")]
    if is_undecoded(item):
        return decoded(item)
    kind = reading.kind_of(item)
    if kind in REFUSALS and kind != "holdings":
        return None, [refusal_of(kind, Place(id=record_id(item)))]
    return with_codes_corrected(item)


def name_of(source: Input, name: str | None) -> str:
    """Return what messages call a source: its path, or the `name` given, or a stream's name, or "input"."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if name:
        return name
    stream_name = getattr(source, "name", None)
    return stream_name if isinstance(stream_name, str) else "input"
