"""A SQLite database in the temporary folder, which keeps memory flat and which worker processes can read."""

import os
import shutil
import sqlite3
import tempfile
import threading
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from renderer.messages import RendererError


class Store:
    """It lasts until it is closed or forgotten. A pickled copy can only read it. `name` is for errors."""

    def __init__(self, name: str) -> None:
        folder = tempfile.mkdtemp(prefix="marc-render-")
        self.__setstate__((name, f"{folder}/store.sqlite"))
        self.close = weakref.finalize(self, _remove, folder, os.getpid(), self._readers)

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All writing comes before any `rows`."""
        try:
            with closing(sqlite3.connect(self._path)) as database:
                database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
                yield database
                database.commit()
        except sqlite3.Error as error:
            raise RendererError(f"cannot write {self._name} in {self._path}: {error}") from None

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._reader().execute(query, values).fetchall()

    def _reader(self) -> sqlite3.Connection:
        """A connection may not be used across a fork."""
        if (process := os.getpid()) not in self._readers:
            if not os.access(self._path, os.R_OK):
                raise RendererError(f"{self._name} is gone: keep the Renderer that made it alive")
            database = self._readers[process] = sqlite3.connect(self._path, check_same_thread=False)
            weakref.finalize(self, database.close)
        return self._readers[process]

    def __getstate__(self) -> tuple[str, str]:
        return self._name, self._path

    def __setstate__(self, state: tuple[str, str]) -> None:
        self._name, self._path = state
        self._lock = threading.Lock()
        self._readers: dict[int, sqlite3.Connection] = {}


def _remove(folder: str, owner: int, readers: dict[int, sqlite3.Connection]) -> None:
    if os.getpid() == owner:
        if owner in readers:
            readers.pop(owner).close()  # Windows cannot delete a file that is open
        shutil.rmtree(folder, ignore_errors=True)
