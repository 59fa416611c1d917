"""An input as a stream of chunks: uncompressed, and in an encoding that agrees with ASCII."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any, NamedTuple

from renderer.messages import InputError, Place
from renderer.reading.raw_record import MAX_BYTES, MAX_SKIPPED, endless
from renderer.reading.spreadsheets.columns import Vocabulary

CHUNK = 64 * 1024


class TooLarge(InputError):
    pass


@dataclass
class Allowance:
    """How many bytes an input may come to once it is unpacked."""

    most: int
    used: int = 0

    @property
    def is_spent(self) -> bool:
        return self.used > self.most


class ReadingOptions(NamedTuple):
    """What the user has said of an input. The `vocabulary` is got only when it may be a spreadsheet."""

    format: str | None
    encoding: str | None
    allowance: Allowance | None
    vocabulary: Callable[[], Vocabulary]


class Source:
    """An input, read once from start to end. `head` is its beginning, for telling the format.

    A stream that breaks simply ends, with the reason in `fault`, so the records before the break are kept.
    """

    def __init__(self, stream: IO[bytes], name: str, asked: ReadingOptions) -> None:
        self.name = name
        self.format, self.encoding, allowance, self.vocabulary = asked
        self.fault: InputError | None = None
        self._start(self._read(stream))
        if self.head.startswith(b"\x1f\x8b"):
            self._start(self._gunzip(self.chunks))
        self.is_archive = (
            self.head.startswith((b"PK\x03\x04", b"PK\x05\x06")) or self.head[257:262] == b"ustar"
        )
        if allowance:  # an archive's own bytes are not counted with those of its files
            self._start(
                self._within(self.chunks, Allowance(allowance.most) if self.is_archive else allowance)
            )
        if self.is_archive:
            return
        wide = self.encoding if self.encoding and self.encoding.startswith(("utf-16", "utf-32")) else None
        if wide in (None, "utf-16", "utf-32"):
            wide = _wide_encoding(self.head) or (wide and f"{wide}-le")
        if wide:
            self._transcode(wide)

    def read_as_text(self) -> None:
        """From here on, lines end in LF and there is no byte-order mark."""
        if self.encoding not in (None, "utf-8", "marc-8"):
            # In some encodings a brace or a backslash can be half of another character.
            self._transcode(str(self.encoding))
        self._start(_plain_lines(self.chunks))

    @contextmanager
    def blaming_faults(self) -> Iterator[None]:
        """Raise the fault of a stream that broke. It is the cause of whatever else looked wrong."""
        try:
            yield
        except InputError as error:
            raise self.fault or error from None
        if self.fault:
            raise self.fault

    def _start(self, chunks: Iterator[bytes]) -> None:
        head = bytearray()
        for chunk in chunks:
            head += chunk
            if len(head) >= CHUNK:
                break
        self.head = bytes(head)
        self.chunks: Iterator[bytes] = chain([self.head], chunks)

    def _read(self, stream: IO[bytes]) -> Iterator[bytes]:
        read = stream.read1 if isinstance(stream, io.BufferedReader) else stream.read
        try:
            while chunk := read(CHUNK):
                yield chunk
        except InputError as error:
            self.fault = error
        except Exception as error:  # each kind of archive has errors of its own
            self.fault = InputError(f"{self.name}: cannot be read: {error}")

    def _within(self, chunks: Iterator[bytes], allowance: Allowance) -> Iterator[bytes]:
        for chunk in chunks:
            allowance.used += len(chunk)
            if allowance.is_spent:
                self.fault = TooLarge(
                    f"{self.name}: over the limit of {allowance.most / 2**20:g} MB once unpacked"
                )
                return
            yield chunk

    def _gunzip(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            with gzip.open(io.BufferedReader(_ChunkStream(chunks))) as file:
                # Unlike read(), read1() hands over all that comes before a damaged part.
                while chunk := file.read1(CHUNK):
                    yield chunk
        except (gzip.BadGzipFile, zlib.error) as error:
            self.fault = self.fault or InputError(f"{self.name}: the gzip data is damaged ({error})")
        except EOFError:
            self.fault = self.fault or InputError(f"{self.name}: the gzip data is cut short")

    def _transcode(self, encoding: str) -> None:
        self.encoding = "utf-8"
        self._start(self._as_utf8(self.chunks, encoding))

    def _as_utf8(self, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
        try:
            for text in codecs.iterdecode(chunks, encoding, "replace"):
                # What was undecodable stays so, and the record that holds it gets the warning.
                yield text.encode("utf-8", "surrogatepass").replace("\ufffd".encode(), b"\xff")
        except UnicodeError as error:
            self.fault = InputError(f"{self.name}: cannot be read as {encoding}: {error}")


class _ChunkStream(io.RawIOBase):
    """Presents an iterator of chunks as a file, which is what `gzip` reads."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = filter(None, chunks)  # an empty chunk would be taken for the end of the file
        self._unread = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if size := self._unread.readinto(buffer):
            return size
        self._unread = io.BytesIO(next(self._chunks, b""))
        return self._unread.readinto(buffer)


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # first, since one begins with UTF-16's
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) <= len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) <= len(odd) / 10:
        return "utf-16-be"
    return None


def _plain_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    held = b""
    for number, chunk in enumerate(chunks):
        data = held + (chunk if number else chunk.removeprefix(codecs.BOM_UTF8))
        # The LF that goes with a last CR may be in the next chunk.
        cut = max(len(data.rstrip(b"\r")), len(data) - 2)
        data, held = data[:cut], data[cut:]
        yield with_line_feeds(data)
    yield b"\n" * len(held)


def with_line_feeds(data: bytes) -> bytes:
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


class Window:
    """A bounded view of what comes next in a source. Positions count from the next unread byte."""

    _OVERLAP = 1024  # longer than anything that is searched for

    def __init__(self, source: Source) -> None:
        self._chunks = source.chunks
        self._data = b""
        self._at = 0
        self.offset = 0
        self.line = 1

    def peek(self, size: int) -> bytes:
        """Return the next bytes without using them up; fewer only at the end of the input."""
        while len(self._data) - self._at < size and self._fill():
            pass
        return self._data[self._at : self._at + size]

    def take(self, size: int) -> bytes:
        """Return the next bytes and move past them."""
        data = self.peek(size)
        self._at += len(data)
        self.offset += len(data)
        self.line += data.count(b"\n")
        return data

    def find(self, pattern: re.Pattern[bytes], start: int = 0) -> tuple[int, bytes] | None:
        """Return the position and text of the next match, if there is one within a record's limit."""
        while not (found := pattern.search(self._data, self._at + start)):
            held = len(self._data) - self._at
            if held > MAX_BYTES or not self._fill():
                return None
            start = max(start, held - self._OVERLAP)
        return found.start() - self._at, found[0]

    def skip_to(self, pattern: re.Pattern[bytes], place: Place) -> None:
        """Move to the next match, or to the end of the input."""
        limit = self.offset + MAX_SKIPPED
        while not (found := pattern.search(self._data, self._at)):
            self.take(max(0, len(self._data) - self._at - self._OVERLAP))
            if self.offset > limit:
                raise endless(place)
            if not self._fill():
                self.take(self._OVERLAP)
                return
        self.take(found.start() - self._at)

    def _fill(self) -> bool:
        chunk = next(self._chunks, None)
        if chunk is not None:
            self._data = self._data[self._at :] + chunk
            self._at = 0
        return chunk is not None


Asked = ReadingOptions  # OLD NAME
