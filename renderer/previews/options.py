"""The options of an example, which are the same in every kind of document."""

import shlex
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from os import fspath
from pathlib import Path
from typing import Any

from renderer import PROFILES, STOCKS, Renderer, RendererError
from renderer.options import CARDS, DISPLAY, Option

ExampleOptions = dict[str, Any]

FLAGS = ("cards", "explain", "plain", "sort", "check", "no-check")
# A card option asks for cards by being there.
NAMES = ("profile", "language", "view", "cards", "explain", "plain", "check", "no-check", *CARDS)
SITE_NAMES = ("profile", "language", "view", "stock", "templates", "check")

_SHIPPED: dict[str, tuple[str, ...]] = {"profile": PROFILES, "stock": STOCKS, "templates": ()}


def fence_options(info: str) -> dict[str, str | None]:
    """Split what follows `marc` on a fence: `cards set=full profile="our rules.toml"`."""
    if info.startswith("{") and info.endswith("}"):
        info = info[1:-1]
    words = shlex.shlex(info, posix=True)
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return {name: value if sign else None for name, sign, value in (w.partition("=") for w in words)}
    except ValueError:
        raise RendererError(f"a quotation mark is not closed in the options: {info}") from None


def example_options(given: Mapping[str, str | None], locate: Callable[[str], Path]) -> ExampleOptions:
    """Check an example's own options. `locate` finds the file that a document names."""
    options: ExampleOptions = {}
    for name, value in given.items():
        _check_name(name, NAMES)
        if name in FLAGS:
            if value:
                raise RendererError(f"the option {name} takes no value")
            options[name] = True
        elif not value:
            raise RendererError(f"the option {name} needs a value")
        else:
            options[name] = _value(name, value, locate)
    return options


def site_defaults(given: Mapping[str, Any], folder: Path) -> ExampleOptions:
    """Check the defaults for a whole manual now, so that a slip is reported once and not at each example."""
    for name in given:
        _check_name(name, SITE_NAMES)
    named = {name: value for name, value in given.items() if value and name != "check"}
    defaults = {name: _value(name, fspath(value), folder.joinpath) for name, value in named.items()}
    if given.get("check") and Option("check", kind=bool).parse(str(given["check"]).lower()):
        defaults["check"] = True
    maker = Renderer(
        defaults.get("profile"), templates=defaults.get("templates"), language=defaults.get("language", "en")
    )
    if "stock" in defaults:
        maker.cards([], stock=defaults["stock"])
    return defaults


def _check_name(name: str, names: tuple[str, ...]) -> None:
    if name not in names:
        close = get_close_matches(name, names, 1)
        advice = f"did you mean {close[0]}?" if close else f"the options are {', '.join(names)}"
        raise RendererError(f"no option {name!r}: {advice}")


def _value(name: str, value: str, locate: Callable[[str], Path]) -> Any:
    if name in _SHIPPED and value not in _SHIPPED[name]:
        return locate(value).absolute()
    return (CARDS | DISPLAY).get(name, Option(name)).parse(value)
