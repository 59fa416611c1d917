"""What a server offers: the profiles and stocks that were loaded when it started, and its limits."""

from collections.abc import Iterable
from os import PathLike, fspath
from pathlib import Path
from typing import NamedTuple

from renderer import LABEL_STOCKS, LANGUAGES, PROFILES, STOCKS, VIEWS, Renderer, RendererError

File = str | PathLike[str]


class Limits(NamedTuple):
    bytes: int
    records: int
    cards: int
    seconds: float


class Offer:
    """A request's names are only ever keys of these tables, so none can be taken for a path."""

    def __init__(
        self, profiles: Iterable[File], stocks: Iterable[File], templates: File | None, limits: Limits
    ) -> None:
        self.limits = limits
        self.profiles = _by_name(profiles, PROFILES, "profile")
        self.stocks = _by_name(stocks, STOCKS, "stock")
        self.renderers = {
            (name, language): Renderer(self.profiles.get(name), templates=templates, language=language)
            for name in ("", *self.profiles)
            for language in LANGUAGES
        }
        self.default = self.renderers["", "en"]
        own = {name: path for name, path in self.stocks.items() if name not in STOCKS}
        self.label_stocks = {name: name for name in LABEL_STOCKS} | own
        for name, path in own.items():
            self.default.labels([], stock=path)  # a bad file stops the start, not a request
            try:
                self.default.cards([], stock=path)
            except RendererError:  # it is too small for cards
                del self.stocks[name]

    def choices(self) -> dict[str, object]:
        return {
            "profiles": list(self.profiles),
            "stocks": list(self.stocks),
            "labelStocks": list(self.label_stocks),
            "views": VIEWS,
            "languages": LANGUAGES,
            "limits": self.limits._asdict(),
        }


def _by_name(files: Iterable[File], shipped: tuple[str, ...], what: str) -> dict[str, str]:
    """A user's file goes by its name without the extension."""
    found = {name: name for name in shipped}
    for file in [files] if isinstance(files, str | PathLike) else files:
        if fspath(file) in shipped:
            raise RendererError(f"{fspath(file)} is always offered; give only a {what} file of your own")
        path = Path(file).absolute()
        if found.setdefault(path.stem, str(path)) != str(path):
            raise RendererError(
                f"{fspath(file)}: there is already a {what} called {path.stem}; rename the file"
            )
    return found
