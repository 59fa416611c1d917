"""Loads the description of an SRU service from its TOML file."""

from os import fspath
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlencode

from renderer import tomlfile
from renderer.files import File
from renderer.messages import RendererError

SOURCES = ("loc", "dnb", "k10plus")
_HITS_A_PAGE = 10

_index = tomlfile.matching(r"[\w.-]*", 'the name of an index, such as "bath.isbn"')
_KEYS = {
    "description": tomlfile.text,
    "url": tomlfile.matching(
        r"(?a)https?://(?:[\w.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?(?:[/?][!-\"$-~]*)?",
        "an address that begins with https://",
    ),
    "version": tomlfile.one_of("1.1", "1.2", "2.0"),
    "schema": tomlfile.text,
    "isbn": _index,
    "lccn": _index,
    "requests_per_minute": tomlfile.number(0.1, 60_000),
    "timeout": tomlfile.number(0.1, 600),
}


class SruService(NamedTuple):
    """An SRU service's address and limits. `isbn` and `lccn` are the names of its indexes for those
    numbers.
    """

    description: str
    url: str
    version: str = "1.1"
    schema: str = "marcxml"
    isbn: str = ""
    lccn: str = ""
    requests_per_minute: float = 30
    timeout: float = 30

    def address(self, kind: str, number: str, start: int = 1) -> str:
        """Return the URL that searches for an ISBN or LCCN, or "" if the service has no index for that
        kind.
        """
        index = self.isbn if kind == "isbn" else self.lccn
        if not index:
            return ""
        parameters = {
            "version": self.version,
            "operation": "searchRetrieve",
            "query": f"{index}={number}",
            "recordSchema": self.schema,
            "maximumRecords": _HITS_A_PAGE,
        }
        if start > 1:
            parameters["startRecord"] = start
        separator = "&" if "?" in self.url else "?"
        return f"{self.url}{separator}{urlencode(parameters, quote_via=quote)}"


def load_service(name: File) -> SruService:
    """Load a shipped source, such as "loc", or a user's TOML file."""
    path = tomlfile.locate(fspath(name), Path(__file__).with_name("sources"), SOURCES, "source")
    keys = tomlfile.load(path, _KEYS)
    if "url" not in keys or not (keys.get("isbn") or keys.get("lccn")):
        raise RendererError(f'{path}: a source needs its url and an index, such as isbn = "bath.isbn"')
    return SruService(**{"description": path.stem, **keys})
