"""The files in a zip or tar archive."""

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

Member = tuple[str, IO[bytes] | str]  # a name, and its content or why that cannot be had


def _is_wanted(name: str) -> bool:
    """Systems leave hidden files of their own in an archive."""
    return not any(part.startswith((".", "__MACOSX")) and part.strip(".") for part in name.split("/"))


@contextmanager
def opened_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    """Its directory is at its end, so it is copied to a file first."""
    with tempfile.TemporaryFile(prefix="marc-render-") as file:
        idle = 0
        for chunk in source.chunks:
            idle = 0 if chunk.strip(b"\0") else idle + len(chunk)
            if idle > MAX_SKIPPED:
                break
            file.write(chunk)
        try:
            with zipfile.ZipFile(file) as archive:
                yield archive
        except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
            raise InputError(f"{source.name}: the zip archive is damaged or cut short ({error})") from None


def zip_members(archive: zipfile.ZipFile) -> Iterator[Member]:
    for entry in archive.infolist():
        if entry.filename.endswith("/") or not _is_wanted(entry.filename):  # is_dir fails on an empty name
            continue
        # The other methods are not unpacked a little at a time.
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            yield entry.filename, "it is encrypted, or packed in an unusual way; unpack it first"
            continue
        try:
            with archive.open(entry) as content:
                yield entry.filename, content
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
            yield entry.filename, f"it is damaged ({error})"


def tar_members(source: Source) -> Iterator[Member]:
    stream = _Stream(source)
    try:
        with tarfile.open(fileobj=stream, mode="r|", tarinfo=_StrictTarInfo) as archive:
            while entry := archive.next():
                if entry.isfile() and _is_wanted(entry.name) and (content := archive.extractfile(entry)):
                    stream.idle = -entry.size
                    yield entry.name.removeprefix("./"), content
                    stream.idle = 0
                archive.members.clear()  # type: ignore[attr-defined]
    except (tarfile.TarError, zlib.error, ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: the tar archive is damaged or cut short ({error})") from None


class _StrictTarInfo(tarfile.TarInfo):
    """Reports a damaged or missing header, which `tarfile` would take for the end of the archive."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        try:
            return super().fromtarfile(archive)
        except tarfile.EOFHeaderError:  # type: ignore[attr-defined]
            raise  # the block of zeros that properly ends an archive
        except tarfile.HeaderError as error:
            raise tarfile.ReadError(str(error)) from None


class _Stream(io.BytesIO):
    """A source for tarfile to read. It counts what is passed over, which could otherwise have no end."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.idle = 0

    def read(self, _: int | None = -1) -> bytes:
        chunk = next(filter(None, self._source.chunks), b"")
        self.idle += len(chunk)
        if self.idle > MAX_SKIPPED:
            raise InputError(
                f"{self._source.name}: no further record in 100 MB of the archive; reading stopped"
            )
        return chunk
