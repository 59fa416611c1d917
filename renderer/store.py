"""Keeps large tables in a temporary SQLite database, so that memory stays flat and worker processes can read
them.
"""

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
    """A temporary database, deleted when it is closed or garbage-collected.

    A pickled copy, such as a worker process gets, can only read. `name` is what errors call the database.
    """

    def __init__(self, name: str) -> None:
        folder = tempfile.mkdtemp(prefix="marc-render-")
        self.__setstate__((name, f"{folder}/store.sqlite"))
        self.close = weakref.finalize(self, _delete_database, folder, os.getpid(), self._readers)

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection for filling the database, and commit at the end. Finish writing before calling
        `rows`.
        """
        try:
            with closing(sqlite3.connect(self._path)) as database:
                database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
                yield database
                database.commit()
        except sqlite3.Error as error:
            raise RendererError(f"cannot write {self._name} in {self._path}: {error}") from None

    def rows(self, query: str, *values: object) -> list[Any]:
        """Run a query and return all its rows. Any thread may call this."""
        with self._lock:
            return self._reader().execute(query, values).fetchall()

    def _reader(self) -> sqlite3.Connection:
        """Return this process's connection for reading, and open it on first use.

        Each process has its own connection, because SQLite does not allow one to be shared across a fork.
        """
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


def _delete_database(folder: str, creator_pid: int, readers: dict[int, sqlite3.Connection]) -> None:
    """Delete the database's folder, but only in the process that created it."""
    if os.getpid() == creator_pid:
        if creator_pid in readers:
            readers.pop(creator_pid).close()  # Windows cannot delete a file that is open
        shutil.rmtree(folder, ignore_errors=True)
