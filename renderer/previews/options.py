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

FLAGS = ("cards", "explain", "plain", "sort", "check", "no-check")  # the options that take no value
# The options of one example. Giving any card option, such as `set`, also asks for cards.
NAMES = ("profile", "language", "view", "cards", "explain", "plain", "check", "no-check", *CARDS)
# The options that can be set for a whole manual.
SITE_NAMES = ("profile", "language", "view", "stock", "templates", "check")

# The options whose value is a path, unless it is one of these shipped names.
_SHIPPED: dict[str, tuple[str, ...]] = {"profile": (*PROFILES, "default"), "stock": STOCKS, "templates": ()}


def fence_options(info: str) -> dict[str, str | None]:
    """Split the options on a block's opening line into names and values. A flag's value is None.

    `cards profile="our rules.toml"` gives {"cards": None, "profile": "our rules.toml"}.
    """
    if info.startswith("{") and info.endswith("}"):
        info = info[1:-1]
    words = shlex.shlex(info, posix=True)
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return {name: value if sign else None for name, sign, value in (w.partition("=") for w in words)}
    except ValueError:
        raise RendererError(f"a quotation mark is not closed in the options: {info}") from None


def example_options(given: Mapping[str, str | None], locate: Callable[[str], Path]) -> ExampleOptions:
    """Check and parse one example's options. `locate` turns a file's name into its path."""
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
            options[name] = _parse_value(name, value, locate)
    return options


def site_defaults(given: Mapping[str, Any], folder: Path) -> ExampleOptions:
    """Check and parse the default options for a whole manual. Paths are relative to `folder`.

    The profile and stock are loaded now, so that an error is reported once and not at every example.
    """
    for name in given:
        _check_name(name, SITE_NAMES)
    named = {name: value for name, value in given.items() if value and name != "check"}
    defaults = {name: _parse_value(name, fspath(value), folder.joinpath) for name, value in named.items()}
    if given.get("check") and Option("check", kind=bool).parse(str(given["check"]).lower()):
        defaults["check"] = True
    renderer = Renderer(
        defaults.get("profile"), templates=defaults.get("templates"), language=defaults.get("language", "en")
    )
    if "stock" in defaults:
        renderer.cards([], stock=defaults["stock"])
    return defaults


def _check_name(name: str, names: tuple[str, ...]) -> None:
    """Raise an error, with a suggestion, if an option's name is not one of `names`."""
    if name not in names:
        close = get_close_matches(name, names, 1)
        advice = f"did you mean {close[0]}?" if close else f"the options are {', '.join(names)}"
        raise RendererError(f"no option {name!r}: {advice}")


def _parse_value(name: str, value: str, locate: Callable[[str], Path]) -> Any:
    """Convert an option's text to its value.

    A profile, stock or templates folder that is not a shipped name becomes an absolute path, through
    `locate`.
    """
    if name in _SHIPPED and value not in _SHIPPED[name]:
        return locate(value).absolute()
    return (CARDS | DISPLAY).get(name, Option(name)).parse(value)
