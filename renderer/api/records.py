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
from renderer.describing.worksheet import record_id
from renderer.files import File
from renderer.messages import InputError, Message, Place, Report, without_repeats
from renderer.profiles import Profile, Wording, load_profile
from renderer.profiles.language_tags import marc_codes
from renderer.reading import RawRecord
from renderer.reading.holdings import belongs_to, with_holdings
from renderer.reading.kinds import REFUSALS, refusal_of
from renderer.reading.source import TooLarge
from renderer.reading.spreadsheets.columns import Vocabulary, heading_key
from renderer.reading.spreadsheets.headings import HeadingWords
from renderer.reading.undecoded import decoded, is_undecoded, with_codes_corrected

if TYPE_CHECKING:
    from renderer.reading.spreadsheets.survey import SurveyedColumn

Input = File | bytes | BinaryIO
SomeRecords = Record | Iterable[Record]
# What a worker is given: a record still to parse, a caller's own record, or why a file gave none.
Unopened = RawRecord | Record | Message

_MOST_HOLDINGS = 20_000  # in one batch, so that a file of nothing else is not held in memory


def default_report(message: Message) -> None:
    """An error is raised; anything less goes to the "renderer" log."""
    if message.severity == "error":
        raise InputError(str(message))
    logging.getLogger("renderer").log(
        logging.WARNING if message.severity == "warning" else logging.INFO, "%s", message
    )


def read(
    *sources: Input,
    format: str | None = None,
    encoding: str | None = None,
    name: str | None = None,
    report: Report | None = None,
    max_bytes: int | None = None,
) -> Iterable[Record]:
    """Return the records of paths, binary streams or bytes, to be read as they are needed.

    >>> [record.title for record in read("245 00 Tide tables.".encode())]
    ['Tide tables.']

    Format and encoding are told by content unless given. `name` is what messages call a stream or bytes.
    `report` is called with each Message; without it, an unreadable record raises InputError.
    Reading stops, with an error of the kind "too-large", where an input unpacks to more than `max_bytes`.
    """
    return Records(sources, format, encoding, name, report, max_bytes)


@lru_cache(maxsize=8)
def vocabulary_of(profile: Profile | None = None) -> Vocabulary:
    """Return the tables by which a profile reads spreadsheets."""
    profile = profile or load_profile("marc21")
    names = Wording(profile).code_list("languages")
    own = [file.data for file in profile.files if not file.shipped]
    name_words = {
        kind: frozenset(words.split()) for kind, words in profile.codes.get("name_words", {}).items()
    }
    if any("body_words" in data.get("settings", {}) for data in own):
        name_words["surnames"] = frozenset()  # a library's own list has no exceptions
    return Vocabulary(
        {heading_key(heading): meaning for heading, meaning in profile.columns},
        profile.articles,
        {word.casefold(): code for code, name in names.items() for word in (code, name)} | marc_codes(),
        frozenset(word for words in profile.settings["body_words"] for word in words.split()),
        headings=HeadingWords(
            profile.codes.get("heading_words", {}),
            profile.codes.get("heading_hints", {}),
            {heading: meaning for data in own for heading, meaning in data.get("columns", {}).items()},
        ),
        name_words=name_words,
    )


def columns_in(
    source: Input, profile: Profile | None = None, encoding: str | None = None, name: str | None = None
) -> "list[SurveyedColumn]":
    """Return each column of a spreadsheet, with a few values and its meaning; for any other input, none."""
    from renderer.reading.spreadsheets.survey import survey

    name = name_of(source, name)
    try:
        with as_stream(source) as file:
            return survey(file, name, vocabulary_of(profile), encoding)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def as_stream(source: Input) -> AbstractContextManager[BinaryIO]:
    if isinstance(source, str | os.PathLike):
        return Path(source).open("rb")
    return nullcontext(io.BytesIO(source) if isinstance(source, bytes) else source)


class Records:
    def __init__(
        self,
        sources: Iterable[Input],
        format: str | None,
        encoding: str | None,
        name: str | None,
        report: Report | None,
        max_bytes: int | None,
        vocabulary: Callable[[], Vocabulary] = vocabulary_of,
    ) -> None:
        self._vocabulary = vocabulary
        self._sources = [(source, name_of(source, name)) for source in sources]
        self._format, self._encoding, self._max_bytes = format, encoding, max_bytes
        self.report = report
        self.name = Path(self._sources[0][1]).name if len(self._sources) == 1 else ""
        for source, called in self._sources:
            # Now, so that a mistyped name stops the run before it writes anything.
            if isinstance(source, str | os.PathLike) and not os.access(source, os.R_OK):
                raise InputError(
                    f"{called}: {'no permission to read it' if Path(source).exists() else 'no such file'}"
                )

    def __iter__(self) -> Iterator[Record]:
        report = without_repeats(self.report or default_report)
        for _, record, messages in opened_in_turn(enumerate(self.items())):
            for message in messages:
                report(message)
            if record is not None:
                yield record

    def items(self) -> Iterator[Unopened]:
        for source, name in self._sources:
            try:
                with as_stream(source) as file:
                    yield from reading.raw_records(
                        file, name, self._format, self._encoding, self._max_bytes, self._vocabulary
                    )
            except InputError as error:
                yield Message(
                    "error", "too-large" if isinstance(error, TooLarge) else "unreadable-file", str(error)
                )
            except OSError as error:
                yield Message("error", "unreadable-file", error.strerror or str(error), Place(name))

    def columns(self, profile: Profile | None) -> "list[tuple[str, list[SurveyedColumn]]]":
        """Return the name and the columns of each source that is a spreadsheet."""
        found = []
        for source, name in self._sources if self._format in (None, "spreadsheet") else ():
            with suppress(InputError):  # reading it will say why
                found.append((name, columns_in(source, profile, self._encoding, name)))
        return [(name, columns) for name, columns in found if columns]

    def keep(self) -> None:
        """Copy any stream or pipe to a temporary file, so that it can be read again."""
        for position, (source, name) in enumerate(self._sources):
            if isinstance(source, str | os.PathLike):
                if Path(source).is_fifo() or Path(source).is_char_device():
                    with Path(source).open("rb") as pipe:
                        self._sources[position] = _Copy(pipe), name
            elif not isinstance(source, bytes):
                self._sources[position] = _Copy(source), name


class _Copy(os.PathLike[str]):
    """A temporary file that lasts as long as this object."""

    def __init__(self, stream: BinaryIO) -> None:
        handle, self._path = tempfile.mkstemp(prefix="marc-render-")
        weakref.finalize(self, Path(self._path).unlink, missing_ok=True)
        with os.fdopen(handle, "wb") as file:
            shutil.copyfileobj(stream, file)

    def __fspath__(self) -> str:
        return self._path


class Opened(NamedTuple):
    """A record and its warnings, or None and the reason."""

    serial: int
    record: Record | None
    messages: list[Message]


def opened_in_turn(
    items: Iterable[tuple[int, Unopened]], wanted: Container[str] | None = None, with_strays: bool = False
) -> Iterator[Opened]:
    """Yield each record, joined by the holdings records that follow it.

    A stray holdings record, which names some other record, is passed over unless asked for.
    """
    waiting: Opened | None = None
    holdings: list[Record] = []
    for serial, item in items:
        record, messages = _opened(item, wanted)
        if record is None or reading.kind_of(record) != "holdings":
            yield from _joined(waiting, holdings)
            waiting, holdings = Opened(serial, record, messages), []
        elif waiting and waiting.record is not None and belongs_to(record, waiting.record):
            holdings.append(record)
            waiting.messages.extend(messages)
        elif with_strays:
            yield Opened(serial, record, [])
        else:
            place = getattr(record, "place", Place(id=record_id(record)))
            yield Opened(serial, None, [refusal_of("holdings", place)])
    yield from _joined(waiting, holdings)


def _joined(opened: Opened | None, holdings: list[Record]) -> Iterator[Opened]:
    if opened and opened.record is not None and holdings:
        yield opened._replace(record=with_holdings(opened.record, holdings))
    elif opened:
        yield opened


def in_batches(items: Iterable[Unopened], size: int) -> Iterator[list[tuple[int, Unopened]]]:
    """Number the items, and never part a record from the holdings records that follow it."""
    batch: list[tuple[int, Unopened]] = []
    for serial, item in enumerate(items, 1):
        if len(batch) >= size and not (len(batch) < _MOST_HOLDINGS and _is_holdings(item)):
            yield batch
            batch = []
        batch.append((serial, item))
    if batch:
        yield batch


def _is_holdings(item: Unopened) -> bool:
    record, _ = _opened(item, wanted=())
    return record is not None and reading.kind_of(record) == "holdings"


def _opened(item: Unopened, wanted: Container[str] | None) -> tuple[Record | None, list[Message]]:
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
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    own = getattr(source, "name", None)
    return name or (own if isinstance(own, str) else "input")
