"""Lists and opens the files in a zip or tar archive."""

import io
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Self

from renderer.messages import InputError
from renderer.reading.raw_record import MAX_SKIPPED
from renderer.reading.source import Source

Member = tuple[str, IO[bytes] | str]  # a file's name, and its content or the reason why it cannot be read


def _is_visible(name: str) -> bool:
    """Say whether a path in an archive is a user's file, not a hidden one such as `__MACOSX/._books.mrc`."""
    return not any(part.startswith((".", "__MACOSX")) and part.strip(".") for part in name.split("/"))


@contextmanager
def opened_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    """Open a source as a zip archive. A zip's directory is at its end, so the source is first copied to
    disk.
    """
    with tempfile.TemporaryFile(prefix="marc-render-") as file:
        zero_count = 0  # an endless run of zeros must not fill the disk
        for chunk in source.chunks:
            zero_count = 0 if chunk.strip(b"\0") else zero_count + len(chunk)
            if zero_count > MAX_SKIPPED:
                break
            file.write(chunk)
        try:
            with zipfile.ZipFile(file) as archive:
                yield archive
        except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
            raise InputError(f"{source.name}: the zip archive is damaged or cut short ({error})") from None


def zip_members(archive: zipfile.ZipFile) -> Iterator[Member]:
    """Yield each visible file's name with its open content, or with the reason why it cannot be unpacked."""
    for entry in archive.infolist():
        if entry.filename.endswith("/") or not _is_visible(entry.filename):  # is_dir fails on an empty name
            continue
        # Python unpacks bzip2 and LZMA all at once, which would get round the size limit.
        is_encrypted = entry.flag_bits & 1
        if is_encrypted or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            yield entry.filename, "it is encrypted, or packed in an unusual way; unpack it first"
            continue
        try:
            with archive.open(entry) as content:
                yield entry.filename, content
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
            yield entry.filename, f"it is damaged ({error})"


def tar_members(source: Source) -> Iterator[Member]:
    """Yield each visible file's name and open content. Each must be read before the next is asked for."""
    stream = _BoundedStream(source)
    try:
        with tarfile.open(fileobj=stream, mode="r|", tarinfo=_StrictTarInfo) as archive:
            while entry := archive.next():
                if entry.isfile() and _is_visible(entry.name) and (content := archive.extractfile(entry)):
                    stream.skipped = -entry.size  # the bytes of a file that is read do not count as skipped
                    yield entry.name.removeprefix("./"), content
                    stream.skipped = 0
                # tarfile remembers every entry, which would take memory in proportion to the archive.
                archive.members.clear()  # type: ignore[attr-defined]
    except (tarfile.TarError, zlib.error, ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: the tar archive is damaged or cut short ({error})") from None


class _StrictTarInfo(tarfile.TarInfo):
    """Reports a damaged or missing header, which `tarfile` would take for the end of the archive."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        """Read the next entry's header, and raise ReadError if the header is damaged or missing."""
        try:
            return super().fromtarfile(archive)
        except tarfile.EOFHeaderError:  # type: ignore[attr-defined]
            raise  # the block of zeros that properly ends an archive
        except tarfile.HeaderError as error:
            raise tarfile.ReadError(str(error)) from None


class _BoundedStream(io.BytesIO):
    """Presents a source as a file for `tarfile`, and stops it when 100 MB go by without a file to read."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.skipped = 0

    def read(self, _: int | None = -1) -> bytes:
        """Return the source's next chunk, whatever size is asked for, or b"" at the end of the source."""
        chunk = next(filter(None, self._source.chunks), b"")
        self.skipped += len(chunk)
        if self.skipped > MAX_SKIPPED:
            raise InputError(
                f"{self._source.name}: no further record in 100 MB of the archive; reading stopped"
            )
        return chunk
