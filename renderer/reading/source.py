"""Turns an input into chunks of uncompressed bytes. UTF-16 and UTF-32 are converted to UTF-8."""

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
    """An input is larger, once it is unpacked, than the caller allows."""


@dataclass
class Allowance:
    """Counts an input's unpacked bytes against a limit. The files of one archive share an allowance."""

    most: int
    used: int = 0

    @property
    def is_spent(self) -> bool:
        """Whether the limit has been exceeded."""
        return self.used > self.most


class ReadingOptions(NamedTuple):
    """What the caller has said about an input: its format, encoding and size limit, each of which may be
    None.

    `vocabulary` loads the column headings that we know, and is called only if the input may be a
    spreadsheet.
    """

    format: str | None
    encoding: str | None
    allowance: Allowance | None
    vocabulary: Callable[[], Vocabulary]


class Source:
    """An input, read once from start to end through `chunks`. `head` is its beginning, for detecting the
    format.

    If the stream breaks, `chunks` simply ends and the error is left in `fault`. The records before the break
    can therefore still be read.
    """

    def __init__(self, stream: IO[bytes], name: str, options: ReadingOptions) -> None:
        self.name = name
        self.format, self.encoding, allowance, self.vocabulary = options
        self.fault: InputError | None = None
        self._set_chunks(self._read_chunks(stream))
        if self.head.startswith(b"\x1f\x8b"):
            self._set_chunks(self._gunzip(self.chunks))
        self.is_archive = (
            self.head.startswith((b"PK\x03\x04", b"PK\x05\x06")) or self.head[257:262] == b"ustar"
        )
        if allowance:
            if self.is_archive:  # It gets a separate allowance, so that its files are not counted twice.
                allowance = Allowance(allowance.most)
            self._set_chunks(self._limit_size(self.chunks, allowance))
        if self.is_archive:
            return
        # UTF-16 and UTF-32 are converted at once, since no pattern of ASCII bytes would match them.
        wide = self.encoding if self.encoding and self.encoding.startswith(("utf-16", "utf-32")) else None
        if wide in (None, "utf-16", "utf-32"):
            wide = _wide_encoding(self.head) or (wide and f"{wide}-le")
        if wide:
            self._transcode(wide)

    def read_as_text(self) -> None:
        """Prepare the chunks for a text format: convert a named encoding to UTF-8, end every line with LF,
        and remove a byte-order mark.
        """
        if self.encoding not in (None, "utf-8", "marc-8"):
            # The text readers look for braces and backslashes byte by byte. In an encoding such as Shift JIS
            # those bytes can be half of another character, so convert to UTF-8 first.
            self._transcode(str(self.encoding))
        self._set_chunks(_normalise_line_ends(self.chunks))

    @contextmanager
    def blaming_faults(self) -> Iterator[None]:
        """Wrap a `with` block that reads this source, and raise `fault` afterwards if the stream broke.

        A broken stream, such as a truncated gzip file, also makes its last record look damaged. The stream's
        error is the real cause, so it replaces any InputError that the block raises.
        """
        try:
            yield
        except InputError as error:
            raise self.fault or error from None
        if self.fault:
            raise self.fault

    def _set_chunks(self, chunks: Iterator[bytes]) -> None:
        """Take these chunks as the source's content, and read ahead far enough to fill `head`."""
        head = bytearray()
        for chunk in chunks:
            head += chunk
            if len(head) >= CHUNK:
                break
        self.head = bytes(head)
        self.chunks: Iterator[bytes] = chain([self.head], chunks)

    def _read_chunks(self, stream: IO[bytes]) -> Iterator[bytes]:
        """Yield a stream's bytes as they arrive. An error ends the chunks, and is left in `fault`."""
        read = stream.read1 if isinstance(stream, io.BufferedReader) else stream.read
        try:
            while chunk := read(CHUNK):
                yield chunk
        except InputError as error:
            self.fault = error
        except Exception as error:  # each kind of archive has errors of its own
            self.fault = InputError(f"{self.name}: cannot be read: {error}")

    def _limit_size(self, chunks: Iterator[bytes], allowance: Allowance) -> Iterator[bytes]:
        """Pass chunks on until they exceed the allowance, and then leave an error in `fault`."""
        for chunk in chunks:
            allowance.used += len(chunk)
            if allowance.is_spent:
                self.fault = TooLarge(
                    f"{self.name}: over the limit of {allowance.most / 2**20:g} MB once unpacked"
                )
                return
            yield chunk

    def _gunzip(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """Unpack gzip data as it arrives. Damage ends the chunks, and is left in `fault`."""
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
        """Convert the rest of the source from this encoding to UTF-8."""
        self.encoding = "utf-8"
        self._set_chunks(self._as_utf8(self.chunks, encoding))

    def _as_utf8(self, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
        """Yield chunks of text in another encoding as chunks of UTF-8."""
        try:
            for text in codecs.iterdecode(chunks, encoding, "replace"):
                # Undecodable bytes become 0xFF, which is not UTF-8, so that their record gets a warning.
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
        """Fill the buffer from the current chunk or the next. Return the number of bytes, or 0 at the end."""
        if size := self._unread.readinto(buffer):
            return size
        self._unread = io.BytesIO(next(self._chunks, b""))
        return self._unread.readinto(buffer)


def _wide_encoding(head: bytes) -> str | None:
    """Return the form of UTF-16 or UTF-32 that a byte-order mark or alternating zero bytes show, or None."""
    # UTF-32 is tried first, since its little-endian byte-order mark begins with that of UTF-16.
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) <= len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) <= len(odd) / 10:
        return "utf-16-be"
    return None


def _normalise_line_ends(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the chunks with LF for every kind of line end, and without an opening byte-order mark."""
    held = b""
    for number, chunk in enumerate(chunks):
        data = held + (chunk if number else chunk.removeprefix(codecs.BOM_UTF8))
        # A CR at the end of a chunk is held back, because its LF may begin the next chunk.
        cut = max(len(data.rstrip(b"\r")), len(data) - 2)
        data, held = data[:cut], data[cut:]
        yield with_line_feeds(data)
    yield b"\n" * len(held)


def with_line_feeds(data: bytes) -> bytes:
    """Replace each CR LF, CR CR LF and lone CR with LF."""
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


class Window:
    """Lets a parser look ahead in a source and take bytes from it, without holding the whole input in
    memory.

    Positions count from the next unread byte. `offset` and `line` say where that byte is in the input.
    """

    _OVERLAP = 1024  # longer than anything that is searched for

    def __init__(self, source: Source) -> None:
        self._chunks = source.chunks
        self._data = b""
        self._position = 0
        self.offset = 0
        self.line = 1

    def peek(self, size: int) -> bytes:
        """Return the next bytes without using them up; fewer only at the end of the input."""
        while len(self._data) - self._position < size and self._read_more():
            pass
        return self._data[self._position : self._position + size]

    def take(self, size: int) -> bytes:
        """Return the next bytes and move past them."""
        data = self.peek(size)
        self._position += len(data)
        self.offset += len(data)
        self.line += data.count(b"\n")
        return data

    def find(self, pattern: re.Pattern[bytes], start: int = 0) -> tuple[int, bytes] | None:
        """Return the position and bytes of the first match at or after `start`, without moving past anything.

        Return None if there is no match before the input ends, or within about 5 MB (the limit for a record).
        """
        while not (found := pattern.search(self._data, self._position + start)):
            held = len(self._data) - self._position
            if held > MAX_BYTES or not self._read_more():
                return None
            start = max(start, held - self._OVERLAP)
        return found.start() - self._position, found[0]

    def skip_to(self, pattern: re.Pattern[bytes], place: Place) -> None:
        """Move to the next match, or to the end of the input.

        Raise InputError, which names `place`, if 100 MB go by without a match.
        """
        limit = self.offset + MAX_SKIPPED
        while not (found := pattern.search(self._data, self._position)):
            self.take(max(0, len(self._data) - self._position - self._OVERLAP))
            if self.offset > limit:
                raise endless(place)
            if not self._read_more():
                self.take(self._OVERLAP)
                return
        self.take(found.start() - self._position)

    def _read_more(self) -> bool:
        """Add the next chunk to the buffer, and drop what has been taken. Return False at the end of the
        input.
        """
        chunk = next(self._chunks, None)
        if chunk is not None:
            self._data = self._data[self._position :] + chunk
            self._position = 0
        return chunk is not None
