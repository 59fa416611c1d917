"""What all requests share: the profiles and stocks that were loaded at the start, and the limits."""

import logging
from collections.abc import Iterable
from os import PathLike, fspath
from pathlib import Path
from typing import NamedTuple

from renderer import LABEL_STOCKS, PROFILES, STOCKS, VIEWS, InputError, Message, Renderer, RendererError
from renderer.files import File

Files = File | Iterable[File]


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
        if exports := listed(related):
            renderers = Renderer.sharing_related(
                renderers, renderers[-1].read(*exports, report=_report_export_fault)
            )
        self._renderers = {(name, "en", ""): each for name, each in zip(names, renderers, strict=True)}
        self._languages = list(dict.fromkeys(language for each in renderers for language in each.languages))
        self.default = renderers[0]
        self.stylesheet = self.default.stylesheet()
        house_stocks = {name: path for name, path in self.stocks.items() if name not in STOCKS}
        self.label_stocks = {name: name for name in LABEL_STOCKS} | house_stocks
        for name, path in house_stocks.items():
            self.default.labels([], stock=path)  # A bad stock file fails now, and not during a request.
            try:
                self.default.cards([], stock=path)
            except RendererError:  # The stock is too small for cards, so offer it only for labels.
                del self.stocks[name]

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


def _report_export_fault(message: Message) -> None:
    """Handle a message about a --related file, which the server reads as it starts.

    An unreadable file raises InputError, so that the server does not start. An unreadable record is logged.
    """
    if message.kind == "unreadable-file":
        raise InputError(f"related records: {message}")
    if message.severity == "error":  # Links to that record will be missing, but other links still work.
        logging.getLogger("renderer").warning("%s", message)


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
