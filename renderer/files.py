"""Output that appears whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from renderer.messages import RendererError

Target = str | os.PathLike[str] | BinaryIO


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
        with tempfile.TemporaryDirectory(prefix=".marc-render-", dir=path.parent) as folder:
            partial = Path(folder, "partial")
            with partial.open("wb") as stream:
                yield stream
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)


@contextmanager
def output_folder(target: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `target` at the end. Its other files are left alone."""
    path = Path(target).resolve()
    with _named(target):
        nearest = next(folder for folder in (path, *path.parents) if folder.exists())
        with tempfile.TemporaryDirectory(prefix=".marc-render-", dir=nearest) as folder:
            yield Path(folder)
            path.mkdir(parents=True, exist_ok=True)
            with os.scandir(folder) as pages:
                for page in pages:
                    Path(page.path).replace(path / page.name)


@contextmanager
def _named(target: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RendererError(f"{os.fspath(target)}: cannot write: {error.strerror or error}") from None
