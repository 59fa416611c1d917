"""Output that appears whole or not at all, and destroys no file that someone else wrote."""

import errno
import filecmp
import os
import secrets
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from renderer.messages import Message, RendererError, Report

File = str | os.PathLike[str]
Target = File | BinaryIO

MANIFEST = ".marc-render-pages"  # the checksum and name of each file that was written into a folder


class BackupPolicy(NamedTuple):
    """Keeps a file beside the one that replaces it, if `why(old, new)` gives a reason, and says so."""

    why: Callable[[Path, Path], str]
    report: Report

    def before_replacing(self, old: Path, new: Path, called: str) -> None:
        if old.is_file() and old.stat().st_size and not _same(old, new) and (why := self.why(old, new)):
            text = f"{called} {why}, so it was kept as {_copied_beside(old).name}"
            self.report(Message("warning", "kept-file", text))


@contextmanager
def output_file(target: Target, keeper: BackupPolicy | None = None) -> Iterator[BinaryIO]:
    """Write beside a path and rename at the end, so that a failure leaves what was there."""
    if not isinstance(target, str | os.PathLike):
        yield target
        return
    with _named(target):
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
            if keeper:
                keeper.before_replacing(path, partial, os.fspath(target))
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)


@contextmanager
def output_folder(target: File, keeper: BackupPolicy) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `target` at the end.

    What an earlier run listed, and nobody has changed since, is replaced or removed. Of any other file that
    is in the way, the keeper is asked.
    """
    path = Path(target).resolve()
    with _named(target), _scratch_folder(next(p for p in (path, *path.parents) if p.exists())) as scratch:
        (folder := scratch / "pages").mkdir()
        yield folder
        with (scratch / MANIFEST).open("w", encoding="utf-8") as manifest:
            for name in _files_in(folder):
                _check_writable(path / name)
                manifest.write(f"{checksum((folder / name).read_bytes())} {name}\n")
        path.mkdir(parents=True, exist_ok=True)
        _remove_stale(path, folder)
        # Both runs' files are listed while they move, so that after an interruption all are known for ours.
        with (scratch / "both").open("w", encoding="utf-8") as both:
            both.writelines(f"{crc} {name}\n" for each in (path, scratch) for crc, name in _listed(each))
        (scratch / "both").replace(path / MANIFEST)
        for crc, name in _listed(path):
            if os.path.isfile(folder / name) and _is_as_listed(path, name, crc):  # noqa: PTH113 (any name)
                (folder / name).replace(path / name)
        for _, name in _listed(scratch):
            if (folder / name).exists():
                keeper.before_replacing(path / name, folder / name, os.fspath(Path(target, name)))
                (path / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).replace(path / name)
        (scratch / MANIFEST).replace(path / MANIFEST)


def _same(one: Path, other: Path) -> bool:
    return filecmp.cmp(one, other, shallow=False)


def _copied_beside(path: Path) -> Path:
    """The copy takes a name that no file has, unless an earlier copy is the same."""
    for number in count(1):
        copy = path.with_stem(f"{path.stem}.kept{f'-{number}' * (number > 1)}")
        try:
            copy.touch(exist_ok=False)
        except FileExistsError:
            if copy.is_file() and not copy.is_symlink() and _same(path, copy):
                break
            continue
        try:
            shutil.copymode(path, copy)  # first, since it may be private
            shutil.copy2(path, copy)
        except BaseException:
            copy.unlink()
            raise
        break
    return copy


def _check_writable(path: Path) -> None:
    """Renaming would get round a read-only file."""
    with suppress(FileNotFoundError):
        if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError(errno.EACCES, f"{path.name} is read-only")


@contextmanager
def _scratch_folder(parent: Path) -> Iterator[Path]:
    """On Windows, what is made in `tempfile`'s folders stays private, and it spins if it cannot make one."""
    folder = parent / f".marc-render-{secrets.token_hex(6)}"
    try:
        folder.mkdir()
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _files_in(folder: Path, prefix: str = "") -> Iterator[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            name = prefix + entry.name
            yield from _files_in(Path(entry.path), f"{name}/") if entry.is_dir() else [name]


def _listed(folder: Path) -> Iterator[tuple[str, str]]:
    if (folder / MANIFEST).is_file():
        with (folder / MANIFEST).open(encoding="utf-8", errors="replace") as manifest:
            for line in manifest:
                crc, _, name = line.strip().partition(" ")
                yield crc, name


def _remove_stale(path: Path, fresh: Path) -> None:
    for crc, name in _listed(path):
        with suppress(OSError, ValueError):
            if not (fresh / name).exists() and _is_as_listed(path, name, crc):
                (path / name).unlink()
                for parent in Path(name).parents[:-1]:
                    (path / parent).rmdir()  # only if that has left it empty


def _is_as_listed(folder: Path, name: str, crc: str) -> bool:
    """Git may have changed its line ends, which is no edit."""
    with suppress(OSError, ValueError):
        path = folder / name
        if path.is_relative_to(folder) and path.resolve() == path and path.is_file():
            data = path.read_bytes()
            return checksum(data) == crc or checksum(data.replace(b"\r\n", b"\n")) == crc
    return False


def checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"


@contextmanager
def _named(target: File) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RendererError(f"{os.fspath(target)}: cannot write: {error.strerror or error}") from None


Keeper = BackupPolicy  # OLD NAME
