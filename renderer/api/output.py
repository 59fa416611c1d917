"""What every output shares: feeding records to a task in batches, and choosing a format to write."""

import io
import os
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, ClassVar, TypeVar

from pymarc import Record

from renderer.api.class_number_tally import ClassNumberTally
from renderer.api.engine import Engine
from renderer.api.records import (
    Records,
    SomeRecords,
    Unparsed,
    default_report,
    in_batches,
    parse_in_turn,
    read,
)
from renderer.files import BackupPolicy, Target, output_file, refuse_other_format
from renderer.messages import InputError, Message, Place, RendererError, Report, without_repeats
from renderer.overwriting import backup_reason
from renderer.reading.record import place_in_input
from renderer.writing.workers import Workers

Outcome = TypeVar("Outcome")
# A task is a function of three arguments: the settings that all workers share, a record, and the record's
# number in the input.
# It returns a result and any warnings.
Task = Callable[[Any, Record, int], tuple[Outcome, Sequence[Message]]]

_RECORDS_PER_BATCH = 100
_BATCHES_WORTH_PROCESSES = 5  # with fewer batches, starting worker processes costs more time than it saves
_FORMAT_BY_EXTENSION = {".txt": "text", ".text": "text", ".html": "html", ".htm": "html", ".pdf": "pdf"}
_FORMAT_BY_EXTENSION |= dict.fromkeys((".json", ".jsonl", ".ndjson"), "json")
_FORMAT_BY_EXTENSION |= {".png": "png"}


class Feed:
    """A caller's records, with the function that messages about them are reported to."""

    def __init__(self, records: SomeRecords, report: Report | None) -> None:
        if isinstance(records, str | bytes | os.PathLike):
            raise TypeError("expected a pymarc.Record or an iterable of them; use renderer.read() for a file")
        self._records = [records] if isinstance(records, Record) else records
        self.report: Report = report or default_report
        self.name = ""  # the file's name, if the records come from one file
        if isinstance(records, Records):
            self.report = report or records.report or default_report
            self.name = records.name

    def make_rereadable(self) -> None:
        """Store any stream or iterator, so that the records can be read more than once."""
        if isinstance(self._records, Records):
            self._records.make_rereadable()
        elif not isinstance(self._records, Sequence):
            self._records = list(self._records)

    def results(
        self,
        workers: Workers,
        task: Task[Outcome],
        quiet: bool = False,
        wanted: Container[str] | None = None,
        with_strays: bool = False,
    ) -> Iterator[Outcome]:
        """Run a task on each record, report its messages, and return the results in order.

        `quiet` drops the messages, for records that are read twice. `wanted` has the tags that the task
        needs, or is None for all. With `with_strays`, the task also gets each holdings record that does not
        follow its bibliographic record.

        If the input has no records at all, raise InputError before anything is written. A `quiet` reading
        leaves that to the other reading.
        """
        items = self._records.items() if isinstance(self._records, Records) else self._records
        batches = in_batches(items, _RECORDS_PER_BATCH)
        run_batch = partial(_run_batch, task, wanted, with_strays)
        results = self._report_and_flatten(workers.map(run_batch, batches, _BATCHES_WORTH_PROCESSES), quiet)
        for first in results:
            return chain([first], results)
        if quiet or not isinstance(self._records, Records):
            return results
        raise InputError(f"{self.name or 'the input'}: no bibliographic record could be read")

    def _report_and_flatten(
        self, batches: Iterable[tuple[list[Outcome], list[Message]]], quiet: bool
    ) -> Iterator[Outcome]:
        """Report each batch's messages, and yield its results one by one."""
        tally = ClassNumberTally(without_repeats(self.report))
        for results, messages in batches:
            if not quiet:
                for message in messages:
                    tally.add(message)
            yield from results
        tally.finish()


def _run_batch(
    task: Task[Outcome],
    wanted: Container[str] | None,
    with_strays: bool,
    job: object,
    batch: list[tuple[int, Unparsed]],
) -> tuple[list[Outcome], list[Message]]:
    """Parse a batch of records and run the task on each. Return all the results and all the messages."""
    results, messages = [], []
    for serial, record, found in parse_in_turn(batch, wanted, with_strays):
        messages += found
        if record is None:
            continue
        try:
            result, warnings = task(job, record, serial)
        except RendererError:
            raise
        except Exception as error:  # a failure on one record must not lose the other records
            text = f"it could not be rendered: {type(error).__name__}: {error}"
            place = place_in_input(record, Place(number=serial))
            messages.append(Message("error", "not-rendered", text, place))
        else:
            results.append(result)
            messages += warnings
    return results, messages


class Output:
    """The base of Cards, Labels, Display and Problems. Nothing is rendered until a format is asked for."""

    _FORMATS: ClassVar[tuple[str, ...]]  # the first is the default

    def __init__(self, engine: Engine, feed: Feed) -> None:
        self._engine = engine
        self._feed = feed
        if engine.profile:
            for warning in engine.profile.warnings:
                feed.report(warning)
        for warning in engine.templates.warnings:
            feed.report(warning)

    def text(self) -> str:
        """Read and render all the records, and return the result as plain text."""
        return self._bytes("text").decode()

    def json(self) -> str:
        """Return a line of JSON for each record."""
        return self._bytes("json").decode()

    def _write(self, output: BinaryIO, format: str) -> object:
        """Render all the records to a stream, in one format."""
        raise NotImplementedError

    def _bytes(self, format: str) -> bytes:
        """Render all the records in one format, and return the result."""
        self._feed.make_rereadable()
        buffer = io.BytesIO()
        self._write(buffer, format)
        return buffer.getvalue()

    def _format(self, target: Target, format: str | None) -> str:
        """Return the format to write: the one asked for, or that of the extension, or the default."""
        if format is None and isinstance(target, str | os.PathLike):
            refuse_other_format(target, self._FORMATS)
            format = _FORMAT_BY_EXTENSION.get(Path(target).suffix.lower())
        if format is not None and format not in self._FORMATS:
            raise RendererError(f"no format {format!r} here: the formats are {', '.join(self._FORMATS)}")
        return format or self._FORMATS[0]


def opened_file(target: Target, report: Report) -> AbstractContextManager[BinaryIO]:
    """Open a target for writing. An existing file is backed up first if `backup_reason` gives a reason."""
    return output_file(target, BackupPolicy(partial(backup_reason, read), report))


def write_all(output: BinaryIO, pieces: Iterable[str]) -> None:
    """Write pieces of text to a binary stream, as UTF-8."""
    for piece in pieces:
        output.write(piece.encode())
