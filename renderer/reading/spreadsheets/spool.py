"""Stores a long list of strings without holding it all in memory."""

from array import array
from tempfile import SpooledTemporaryFile

_IN_MEMORY = 16 * 2**20  # bytes


class Spool:
    """A list of strings that moves to a temporary file when it grows large.

    Append all the strings before reading any, because reading moves the file's position.
    """

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY, prefix="marc-render-")  # noqa: SIM115
        self._starts = array("Q", [0])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def append(self, text: str) -> None:
        self._starts.append(self._starts[-1] + self._file.write(text.encode("utf-8", "surrogatepass")))

    def __getitem__(self, position: int) -> str:
        start, end = self._starts[position], self._starts[position + 1]
        self._file.seek(start)
        return self._file.read(end - start).decode("utf-8", "surrogatepass")

    def close(self) -> None:
        self._file.close()
