"""Writes files and folders so that a failed run leaves no half-written file, and makes backups."""

import errno
import filecmp
import os
import secrets
import shutil
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from renderer.messages import Message, RendererError, Report

File = str | os.PathLike[str]
Target = File | BinaryIO

MANIFEST = ".marc-render-pages"  # the checksum and name of each file that was written into a folder

# Documents, workbooks and pictures. Their programs could not open a file of our text under such a name.
_OFFICE_AND_PICTURE_EXTENSIONS = {
    *(".doc", ".docx", ".odt", ".rtf", ".pages", ".epub", ".ps", ".eps", ".xps"),
    *(".ppt", ".pptx", ".odp", ".xls", ".xlsx", ".ods", ".numbers"),
    *(".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".avif", ".heic", ".bmp", ".tif", ".tiff", ".emf"),
}


def refuse_other_format(target: Target, formats: Sequence[str]) -> None:
    """Raise an error if a path's extension, such as .docx, names a format that is not among `formats`.

    An extension that names no such format, as in "cards.out", is allowed.
    """
    if not isinstance(target, str | os.PathLike):
        return
    extension = Path(target).suffix.lower()
    if extension in _OFFICE_AND_PICTURE_EXTENSIONS and extension[1:] not in formats:
        raise RendererError(
            f"{os.fspath(target)}: {extension} cannot be written here; the formats are {', '.join(formats)}"
        )


class BackupPolicy(NamedTuple):
    """Decides which files are backed up before they are replaced, and reports each backup.

    `why(old, new)` returns the reason for a backup, or "" if none is needed.
    """

    why: Callable[[Path, Path], str]
    report: Report

    def before_replacing(self, old: Path, new: Path, name: str) -> None:
        """Back up the old file if there is a reason to. `name` is what the warning calls it."""
        if not old.is_file() or not old.stat().st_size or _have_same_content(old, new):
            return
        if reason := self.why(old, new):
            text = f"{name} {reason}, so it was backed up as {_make_backup(old).name}"
            self.report(Message("warning", "kept-file", text))


@contextmanager
def output_file(target: Target, backups: BackupPolicy | None = None) -> Iterator[BinaryIO]:
    """Yield a binary stream that writes to `target`, which is a path or an open stream.

    A file is written under a temporary name and renamed at the end, so a failure leaves the old file as it
    was. If `backups` is given, it decides whether the old file is backed up first.
    """
    if not isinstance(target, str | os.PathLike):
        yield target
        return
    with _reporting_write_errors(target):
        if Path(target).exists() and not Path(target).is_file():  # a device or a pipe cannot be replaced
            with Path(target).open("wb") as stream:
                yield stream
            return
        path = Path(target).resolve()
        _check_writable(path)
        with _scratch_folder(path.parent) as folder:
            partial = folder / "partial"
            with partial.open("wb") as stream:
                yield stream
            if backups:
                backups.before_replacing(path, partial, os.fspath(target))
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)


@contextmanager
def output_folder(target: File, backups: BackupPolicy) -> Iterator[Path]:
    """Yield a scratch folder to write into, and move its files into `target` at the end.

    A manifest in the target lists the files that were written. A file that the last run listed, and that
    nobody has edited since, is replaced or removed. `backups` decides about any other file in the way.
    """
    path = Path(target).resolve()
    with (
        _reporting_write_errors(target),
        _scratch_folder(next(p for p in (path, *path.parents) if p.exists())) as scratch,
    ):
        (folder := scratch / "pages").mkdir()
        yield folder
        with (scratch / MANIFEST).open("w", encoding="utf-8") as manifest:
            for name in _files_in(folder):
                _check_writable(path / name)
                manifest.write(f"{checksum((folder / name).read_bytes())} {name}\n")
        path.mkdir(parents=True, exist_ok=True)
        _remove_stale_files(path, folder)
        # The manifest lists both runs' files while they move, so an interrupted run leaves none unlisted.
        with (scratch / "both").open("w", encoding="utf-8") as both:
            both.writelines(
                f"{crc} {name}\n" for each in (path, scratch) for crc, name in _manifest_entries(each)
            )
        (scratch / "both").replace(path / MANIFEST)
        # First replace the files that an earlier run wrote and nobody has edited, which need no backup.
        # The second loop moves the remaining files, and backs up what they replace if necessary.
        for crc, name in _manifest_entries(path):
            if os.path.isfile(folder / name) and _is_as_listed(path, name, crc):  # noqa: PTH113 (any name)
                (folder / name).replace(path / name)
        for _, name in _manifest_entries(scratch):
            if (folder / name).exists():
                backups.before_replacing(path / name, folder / name, os.fspath(Path(target, name)))
                (path / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).replace(path / name)
        (scratch / MANIFEST).replace(path / MANIFEST)


def _have_same_content(one: Path, other: Path) -> bool:
    return filecmp.cmp(one, other, shallow=False)


def _make_backup(path: Path) -> Path:
    """Copy index.html to index.kept.html, or index.kept-2.html if that is taken, and return the copy's path.

    If an earlier backup has the same content, no new one is made.
    """
    for number in count(1):
        ending = "kept" if number == 1 else f"kept-{number}"
        copy = path.with_stem(f"{path.stem}.{ending}")
        try:
            copy.touch(exist_ok=False)
        except FileExistsError:
            if copy.is_file() and not copy.is_symlink() and _have_same_content(path, copy):
                break
            continue
        try:
            shutil.copymode(path, copy)  # before the content is copied, since the file may be private
            shutil.copy2(path, copy)
        except BaseException:
            copy.unlink()
            raise
        break
    return copy


def _check_writable(path: Path) -> None:
    """Raise OSError if a file exists and is read-only.

    The check is needed because renaming a new file over a read-only file can succeed.
    """
    with suppress(FileNotFoundError):
        if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError(errno.EACCES, f"{path.name} is read-only")


@contextmanager
def _scratch_folder(parent: Path) -> Iterator[Path]:
    """Yield a new hidden folder inside `parent`, and delete it afterwards.

    `tempfile` is not used. On Windows, files made in its folders stay private after they are moved, and it
    keeps retrying if it may not create a folder.
    """
    folder = parent / f".marc-render-{secrets.token_hex(6)}"
    try:
        folder.mkdir()
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _files_in(folder: Path, prefix: str = "") -> Iterator[str]:
    """Yield the path of every file under a folder, relative to the folder and with forward slashes."""
    with os.scandir(folder) as entries:
        for entry in entries:
            name = prefix + entry.name
            yield from _files_in(Path(entry.path), f"{name}/") if entry.is_dir() else [name]


def _manifest_entries(folder: Path) -> Iterator[tuple[str, str]]:
    """Yield the checksum and name of each file in a folder's manifest, if it has one."""
    if (folder / MANIFEST).is_file():
        with (folder / MANIFEST).open(encoding="utf-8", errors="replace") as manifest:
            for line in manifest:
                crc, _, name = line.strip().partition(" ")
                yield crc, name


def _remove_stale_files(path: Path, fresh: Path) -> None:
    """Delete the unedited files that the last run wrote into `path` and that are not in the `fresh`
    output.
    """
    for crc, name in _manifest_entries(path):
        with suppress(OSError, ValueError):
            if not (fresh / name).exists() and _is_as_listed(path, name, crc):
                (path / name).unlink()
                for parent in Path(name).parents[:-1]:
                    (path / parent).rmdir()  # fails, harmlessly, unless the folder is now empty


def _is_as_listed(folder: Path, name: str, crc: str) -> bool:
    """Say whether a file is inside the folder and still has the checksum that the manifest lists.

    A change of line ends, such as Git makes on Windows, does not count as an edit.
    """
    with suppress(OSError, ValueError):
        path = folder / name
        if path.is_relative_to(folder) and path.resolve() == path and path.is_file():
            data = path.read_bytes()
            return checksum(data) == crc or checksum(data.replace(b"\r\n", b"\n")) == crc
    return False


def checksum(data: bytes) -> str:
    """Return the CRC-32 of some bytes as eight hexadecimal digits, as a manifest lists it."""
    return f"{zlib.crc32(data):08x}"


@contextmanager
def _reporting_write_errors(target: File) -> Iterator[None]:
    """Turn an OSError into a RendererError that names the target. A closed pipe is left for the caller."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RendererError(f"{os.fspath(target)}: cannot write: {error.strerror or error}") from None
