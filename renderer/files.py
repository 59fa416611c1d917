"""Output that appears whole or not at all."""

import errno
import os
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from renderer.messages import RendererError

Target = str | os.PathLike[str] | BinaryIO

_MANIFEST = ".marc-render-pages"  # the checksum and name of each file that was written into a folder


@contextmanager
def output_file(target: Target) -> Iterator[BinaryIO]:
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
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)


@contextmanager
def output_folder(target: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `target` at the end.

    What an earlier run wrote there and this one did not is removed, unless it has been changed since.
    """
    path = Path(target).resolve()
    with _named(target), _scratch_folder(next(p for p in (path, *path.parents) if p.exists())) as scratch:
        (folder := scratch / "pages").mkdir()
        yield folder
        with (scratch / _MANIFEST).open("w", encoding="utf-8") as manifest:
            for name in _files_in(folder):
                _check_writable(path / name)
                manifest.write(f"{_checksum(folder / name)} {name}\n")
        path.mkdir(parents=True, exist_ok=True)
        _remove_stale(path, folder)
        (scratch / _MANIFEST).replace(path / _MANIFEST)
        for _, name in _listed(path):
            if "/" in name:
                (path / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).replace(path / name)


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
    if (folder / _MANIFEST).is_file():
        with (folder / _MANIFEST).open(encoding="utf-8", errors="replace") as manifest:
            for line in manifest:
                checksum, _, name = line.strip().partition(" ")
                yield checksum, name


def _remove_stale(path: Path, fresh: Path) -> None:
    for checksum, name in _listed(path):
        with suppress(OSError, ValueError):
            old = path / name
            is_inside = old.is_relative_to(path) and old.resolve() == old
            if is_inside and not (fresh / name).exists() and _checksum(old) == checksum:
                old.unlink()
                for parent in old.relative_to(path).parents[:-1]:
                    (path / parent).rmdir()  # only if that has left it empty


def _checksum(path: Path) -> str:
    return f"{zlib.crc32(path.read_bytes()):08x}"


@contextmanager
def _named(target: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RendererError(f"{os.fspath(target)}: cannot write: {error.strerror or error}") from None
