"""What cards and displays have in common: records go through a job, and come out in one of its formats."""

import io
import os
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, ClassVar, TypeVar

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.records import (
    Records,
    SomeRecords,
    Unopened,
    default_report,
    in_batches,
    opened_in_turn,
    read,
)
from renderer.files import BackupPolicy, Target, output_file
from renderer.messages import InputError, Message, Place, RendererError, Report, without_repeats
from renderer.overwriting import backup_reason
from renderer.writing.workers import Workers

Outcome = TypeVar("Outcome")
# Called with a job, a record and its serial number. It returns a result and any warnings.
Task = Callable[[Any, Record, int], tuple[Outcome, Sequence[Message]]]

_BATCH = 100
_WORTH_PROCESSES = 5  # batches
_EXTENSIONS = {".txt": "text", ".text": "text", ".html": "html", ".htm": "html", ".pdf": "pdf"}
_EXTENSIONS |= dict.fromkeys((".json", ".jsonl", ".ndjson"), "json")


class Feed:
    """Records on their way through a job."""

    def __init__(self, records: SomeRecords, report: Report | None) -> None:
        if isinstance(records, str | bytes | os.PathLike):
            raise TypeError("expected a pymarc.Record or an iterable of them; use renderer.read() for a file")
        self._records = [records] if isinstance(records, Record) else records
        own = records.report if isinstance(records, Records) else None
        self.report = report or own or default_report
        self.name = records.name if isinstance(records, Records) else ""

    def keep(self) -> None:
        """Make the records readable more than once."""
        if isinstance(self._records, Records):
            self._records.keep()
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
        """Return a result for each record. If files give none it raises, before anything is written."""
        items = self._records.items() if isinstance(self._records, Records) else self._records
        batches = in_batches(items, _BATCH)
        results = self._reported(
            workers.map(partial(_batch, task, wanted, with_strays), batches, _WORTH_PROCESSES), quiet
        )
        for first in results:
            return chain([first], results)
        if quiet or not isinstance(self._records, Records):
            return results
        raise InputError(f"{self.name or 'the input'}: no bibliographic record could be read")

    def _reported(
        self, batches: Iterable[tuple[list[Outcome], list[Message]]], quiet: bool
    ) -> Iterator[Outcome]:
        report = without_repeats(self.report)
        for results, messages in batches:
            for message in () if quiet else messages:
                report(message)
            yield from results


def _batch(
    task: Task[Outcome],
    wanted: Container[str] | None,
    with_strays: bool,
    job: object,
    batch: list[tuple[int, Unopened]],
) -> tuple[list[Outcome], list[Message]]:
    results, messages = [], []
    for serial, record, found in opened_in_turn(batch, wanted, with_strays):
        messages += found
        if record is None:
            continue
        try:
            result, warnings = task(job, record, serial)
        except RendererError:
            raise
        except Exception as error:  # one record that defeats us must not cost the rest
            text = f"it could not be rendered: {type(error).__name__}: {error}"
            messages.append(
                Message("error", "not-rendered", text, getattr(record, "place", Place(number=serial)))
            )
        else:
            results.append(result)
            messages += warnings
    return results, messages


class Output:
    """Nothing is read or rendered until a format is asked for."""

    _FORMATS: ClassVar[tuple[str, ...]]

    def __init__(self, engine: Engine, feed: Feed) -> None:
        self._engine = engine
        self._feed = feed
        for warning in engine.profile.warnings if engine.profile else ():
            feed.report(warning)

    def text(self) -> str:
        return self._bytes("text").decode()

    def json(self) -> str:
        """Return a line of JSON for each record."""
        return self._bytes("json").decode()

    def _write(self, output: BinaryIO, format: str) -> object:
        raise NotImplementedError

    def _bytes(self, format: str) -> bytes:
        self._feed.keep()
        buffer = io.BytesIO()
        self._write(buffer, format)
        return buffer.getvalue()

    def _format(self, target: Target, format: str | None) -> str:
        """The format follows the target's extension, or else is the first."""
        if format is None and isinstance(target, str | os.PathLike):
            format = _EXTENSIONS.get(Path(target).suffix.lower())
        if format is not None and format not in self._FORMATS:
            raise RendererError(f"no format {format!r} here: the formats are {', '.join(self._FORMATS)}")
        return format or self._FORMATS[0]


def opened_file(target: Target, report: Report) -> AbstractContextManager[BinaryIO]:
    """A file of someone else's that it replaces is kept."""
    return output_file(target, BackupPolicy(partial(backup_reason, read), report))


def write_all(output: BinaryIO, pieces: Iterable[str]) -> None:
    for piece in pieces:
        output.write(piece.encode())
