"""Records from files, streams and bytes."""

import io
import logging
import os
import shutil
import tempfile
import weakref
from collections.abc import Container, Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

from pymarc import Record

from renderer import reading
from renderer.describing.worksheet import record_id
from renderer.messages import InputError, Message, Place, Report
from renderer.reading import Frame
from renderer.reading.kinds import REFUSALS, refusal_of

Input = str | os.PathLike[str] | bytes | BinaryIO
# What a worker is given: a record still to parse, a caller's own record, or why a file gave none.
Unopened = Frame | Record | Message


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
) -> Iterable[Record]:
    """Return the records of paths, binary streams or bytes, to be read as they are needed.

    >>> [record.title for record in read("245 00 Tide tables.".encode())]
    ['Tide tables.']

    Format and encoding are told by content unless given. `name` is what messages call a stream or bytes.
    `report` is called with each Message; without it, an unreadable record raises InputError.
    """
    return Records(sources, format, encoding, name, report)


class Records:
    def __init__(
        self,
        sources: Iterable[Input],
        format: str | None,
        encoding: str | None,
        name: str | None,
        report: Report | None,
    ) -> None:
        self._sources = [(source, _name_of(source, name)) for source in sources]
        self._format, self._encoding = format, encoding
        self.report = report
        self.name = Path(self._sources[0][1]).name if len(self._sources) == 1 else ""
        for source, called in self._sources:
            # Now, so that a mistyped name stops the run before it writes anything.
            if isinstance(source, str | os.PathLike) and not os.access(source, os.R_OK):
                raise InputError(
                    f"{called}: {'no permission to read it' if Path(source).exists() else 'no such file'}"
                )

    def __iter__(self) -> Iterator[Record]:
        for item in self.items():
            record, messages = opened(item)
            for message in messages:
                (self.report or default_report)(message)
            if record is not None:
                yield record

    def items(self) -> Iterator[Unopened]:
        for source, name in self._sources:
            try:
                stream = io.BytesIO(source) if isinstance(source, bytes) else source
                with (
                    Path(stream).open("rb")
                    if isinstance(stream, str | os.PathLike)
                    else nullcontext(stream) as file
                ):
                    yield from reading.frames(file, name, self._format, self._encoding)
            except InputError as error:
                yield Message("error", "unreadable-file", str(error))
            except OSError as error:
                yield Message("error", "unreadable-file", error.strerror or str(error), Place(name))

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


def opened(item: Unopened, wanted: Container[str] | None = None) -> tuple[Record | None, list[Message]]:
    """Return an item's record and warnings, or None and the reason."""
    if isinstance(item, Frame):
        return reading.parse(item, wanted)
    if isinstance(item, Message):
        return None, [item]
    if not isinstance(item, Record):
        cause = (
            "pymarc could not read it; renderer.read() may" if item is None else "it is not a pymarc.Record"
        )
        return None, [Message("error", "not-a-record", f"a record was {type(item).__name__}: {cause}")]
    kind = reading.kind_of(item)
    if kind in REFUSALS:
        return None, [refusal_of(kind, Place(id=record_id(item)))]
    return item, []


def _name_of(source: Input, name: str | None) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    own = getattr(source, "name", None)
    return name or (own if isinstance(own, str) else "input")
