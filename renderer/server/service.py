"""What all requests share: the profiles and stocks that were loaded at the start, and the limits."""

import logging
from collections.abc import Iterable
from copy import copy
from os import PathLike, fspath
from pathlib import Path
from stat import S_ISREG
from typing import NamedTuple

from renderer import LABEL_STOCKS, PROFILES, STOCKS, VIEWS, InputError, Message, Renderer, RendererError
from renderer.files import File

Files = File | Iterable[File]
ExportVersion = list[tuple[int, ...]]

# How the reader's message ends for a file with nothing in it, and for MARCXML with no records.
_EMPTY_FILE_CAUSES = ("the input is empty", "a <collection>, holds no MARC records")


class Limits(NamedTuple):
    """The limits on one request: its body's size, its records, its cards or labels, and its working time."""

    bytes: int = 10 * 2**20
    records: int = 2000
    cards: int = 2000
    seconds: float = 120


class Service:
    """The renderers, stocks and index of related records that a server offers.

    A profile or stock that a request names is only ever looked up in these tables, and so is never opened as
    a path.
    """

    def __init__(
        self,
        profiles: Files,
        stocks: Files,
        templates: File | None,
        limits: Limits,
        has_lookup: bool = False,
        related: Files = (),
    ) -> None:
        self.limits, self._has_lookup = limits, has_lookup
        self.profiles = _paths_by_name(profiles, PROFILES, "profile")
        self.stocks = _paths_by_name(stocks, STOCKS, "stock")
        names = ["", *self.profiles]
        renderers = [Renderer(self.profiles.get(name), templates=templates) for name in names]
        self._without_index = dict(zip(names, renderers, strict=True))
        self.exports = [Path(file).absolute() for file in listed(related)]
        self._index_export(is_replacement=False)
        self._languages = list(dict.fromkeys(language for each in renderers for language in each.languages))
        self.stylesheet = self.default.stylesheet()
        house_stocks = {name: path for name, path in self.stocks.items() if name not in STOCKS}
        self.label_stocks = {name: name for name in LABEL_STOCKS} | house_stocks
        for name, path in house_stocks.items():
            self.default.labels([], stock=path)  # A bad stock file fails now, and not during a request.
            try:
                self.default.cards([], stock=path)
            except RendererError:  # The stock is too small for cards, so offer it only for labels.
                del self.stocks[name]

    def with_new_export(self) -> "Service":
        """Return a service like this one, with an index of the export as it is now. This one is not changed.

        Raise InputError if the export is missing, empty, unreadable or cut short.
        """
        service = copy(self)
        service._index_export(is_replacement=True)
        return service

    def export_version(self) -> ExportVersion:
        """Return a value that changes whenever a file of the export is written, replaced or removed."""
        return [_file_version(path) for path in self.exports]

    def _index_export(self, is_replacement: bool) -> None:
        """Index the export, if there is one, and make the renderers that share the index.

        `is_replacement` is true if there is an older index, which is better than an incomplete export.
        """
        self.indexed_version = self.export_version()
        renderers = list(self._without_index.values())
        if self.exports:
            faults = _ExportFaults(is_replacement)
            try:
                records = renderers[-1].read(*self.exports, report=faults.report)
                renderers = Renderer.sharing_related(renderers, records)
            except InputError:
                if faults.empty_files < len(self.exports):
                    raise
        names = self._without_index
        self._renderers = {(name, "en", ""): each for name, each in zip(names, renderers, strict=True)}
        self.default = renderers[0]

    def renderer(self, profile: str, language: str = "en", links: str = "") -> Renderer:
        """Return the cached renderer for an offered profile and a language. "" names the default profile.

        `links` names a preset for links into an OPAC, such as "koha". The preset's URLs begin with "./", and
        embed.js resolves them against the OPAC's URL.
        """
        key = profile, language, links
        if key not in self._renderers:
            self._renderers[key] = self.renderer(profile).variant(language=language, links=links, base=".")
        return self._renderers[key]

    def choices(self) -> dict[str, object]:
        """Return what a request may choose from, and the limits, for /api/choices."""
        return {
            "profiles": list(self.profiles),
            "stocks": list(self.stocks),
            "labelStocks": list(self.label_stocks),
            "views": VIEWS,
            "languages": self._languages,
            "limits": self.limits._asdict(),
            "lookup": self._has_lookup,
        }


class _ExportFaults:
    """Decides which faults in the --related files stop them from being indexed, and logs the others."""

    def __init__(self, is_replacement: bool) -> None:
        self._is_replacement = is_replacement
        self.empty_files = 0

    def report(self, message: Message) -> None:
        """Raise InputError for an unreadable file. An unreadable record costs only the links to it.

        A new library's export is empty, so the server may start on one. But an export that is empty or cut
        short must not replace an older one.
        """
        if message.severity != "error":
            return
        is_unreadable = message.kind == "unreadable-file"
        if is_unreadable and not self._is_replacement and message.text.endswith(_EMPTY_FILE_CAUSES):
            self.empty_files += 1
        elif is_unreadable or (self._is_replacement and message.kind == "truncated"):
            raise InputError(f"related records: {message}")
        else:
            logging.getLogger("renderer").warning("%s", message)


def _file_version(path: Path) -> tuple[int, ...]:
    """Return a file's identity, size and times of change, or () if it is missing or is a pipe.

    The last time also changes with the file's permissions, so an export is tried again once it is readable.
    """
    try:
        status = path.stat()
    except OSError:
        return ()
    if not S_ISREG(status.st_mode):
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def listed(files: Files) -> list[File]:
    """Return one file, or several, as a list."""
    return [files] if isinstance(files, str | PathLike) else list(files)


def _paths_by_name(files: Files, shipped: tuple[str, ...], what: str) -> dict[str, str]:
    """Return the profiles or stocks on offer, as a table from the name in a request to what must be loaded.

    A shipped name maps to itself. The library's file "house.toml" is called "house", and maps to its absolute
    path. Two of the same name are an error, in which `what` is the word "profile" or "stock".
    """
    found = {name: name for name in shipped}
    for file in listed(files):
        if fspath(file) in shipped:
            raise RendererError(f"{fspath(file)} is always offered; give only a {what} file of your own")
        path = Path(file).absolute()
        if found.setdefault(path.stem, str(path)) != str(path):
            raise RendererError(
                f"{fspath(file)}: there is already a {what} called {path.stem}; rename the file"
            )
    return found
