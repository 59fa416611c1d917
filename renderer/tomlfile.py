"""Reads and checks the TOML files that users write: profiles, stock definitions and SRU sources.

A check is a function that takes a value and its dotted key. It returns the value in the form that the
program uses, or raises Fault. Most functions here make a check.
"""

import math
import re
import tomllib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from renderer.messages import RendererError

FORMAT_VERSION = 1
_MOST_NAMES_LISTED = 20
# Spaces, joiners and direction marks, which typography and many scripts need.
_SPACING = re.compile("[\xa0\xad\u061c\u2000-\u200f\u202f\u205f\u2060\u3000]")

Check = Callable[[Any, str], Any]


class Fault(Exception):
    """A wrong key or value. `load` adds the name of the file."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key}: {cause}")


def load(path: Path, keys: Mapping[str, Check]) -> dict[str, Any]:
    """Read a TOML file, apply the check for each of its keys, and return the checked values.

    The file must state a format version that this release reads.
    """
    try:
        raw = path.read_bytes()
        # Windows editors write a byte-order mark, and some write UTF-16.
        data = tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise RendererError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise RendererError(f"{path}: byte {error.start} is not UTF-8; save the file as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise RendererError(f"{path}: not valid TOML: {error}") from None
    version = data.pop("format", None)
    if version is None:
        raise RendererError(f"{path}: format: missing; begin the file with: format = {FORMAT_VERSION}")
    if type(version) is not int or version != FORMAT_VERSION:
        raise RendererError(f"{path}: format: this release reads format {FORMAT_VERSION}, not {version!r}")
    try:
        checked: dict[str, Any] = table(keys)(data, "")
    except Fault as fault:
        raise RendererError(f"{path}: {fault}") from None
    return checked


def locate(name: str, shipped: Path, names: Collection[str], what: str, beside: Path = Path()) -> Path:
    """Return the path of a TOML file, given a shipped name or a user's path.

    The shipped `names` are in the folder `shipped`, and a path is relative to `beside`. `what` is the word
    for such a file in the error, such as "profile".
    """
    if name in names:
        return shipped / f"{name}.toml"
    try:
        if (beside / name).is_file():
            return beside / name
    except (OSError, ValueError):
        pass
    raise RendererError(f"no {what} {name!r}: it is not a file, nor one of {', '.join(names)}")


def child(key: str, name: str) -> str:
    """Return the dotted key of a table's member, as TOML writes it."""
    if not re.fullmatch(r"[\w-]+", name):
        name = f'"{name}"'
    return f"{key}.{name}" if key else name


def suggestion(wrong: str, names: Collection[str], what: str) -> str:
    """Return the end of an error about a wrong name: "constnat" gives "did you mean constant?".

    If no name is near, a short list of `names` is given whole. `what` is the word for them, such as "names".
    """
    from difflib import get_close_matches

    known = [name for name in names if name]
    if nearest := get_close_matches(wrong.lower(), known, cutoff=0.65):
        return f"did you mean {' or '.join(nearest)}?"
    if len(known) <= _MOST_NAMES_LISTED:
        return f"the {what} are {', '.join(known)}"
    nearest = get_close_matches(wrong.lower(), known, n=5, cutoff=0)
    return f"the nearest of the {len(known)} {what} are {', '.join(nearest)}"


def table(keys: Mapping[str, Check], required: Collection[str] = ()) -> Check:
    """Make a check for a table that may have only these keys, each with its own check."""

    def check(value: Any, key: str) -> dict[str, Any]:
        for name in _require_type(value, dict, key, "a table"):
            if name not in keys:
                raise Fault(child(key, name), f"unknown key; {suggestion(name, keys, 'keys here')}")
        for name in required:
            if name not in value:
                raise Fault(child(key, name), "missing")
        return {name: keys[name](member, child(key, name)) for name, member in value.items()}

    return check


def table_of(member: Check, name_check: Check | None = None) -> Check:
    """Make a check for a table whose keys the user chooses, and whose values all pass the check `member`."""

    def check(value: Any, key: str) -> dict[Any, Any]:
        checked = {}
        for name, item in _require_type(value, dict, key, "a table").items():
            inner = child(key, name)
            checked[name_check(name, inner) if name_check else name] = member(item, inner)
        return checked

    return check


def list_of(member: Check) -> Check:
    """Make a check for a list whose items all pass the check `member`. The list becomes a tuple."""
    return lambda value, key: tuple(member(item, key) for item in _require_type(value, list, key, "a list"))


def one_of(*allowed: str) -> Check:
    """Make a check that accepts only these values."""

    def check(value: Any, key: str) -> Any:
        if value not in allowed:
            raise Fault(key, f"{value!r} is not allowed; the values are {', '.join(map(repr, allowed))}")
        return value

    return check


def matching(pattern: str, expected: str) -> Check:
    """Make a check for text that matches a pattern. `expected` describes such text in the error."""

    def check(value: Any, key: str) -> Any:
        if not re.fullmatch(pattern, text(value, key)):
            raise Fault(key, f"must be {expected}, not {value!r}")
        return value

    return check


def number(low: float, high: float, whole: bool = False) -> Check:
    """Make a check for a number from `low` to `high`."""

    def check(value: Any, key: str) -> Any:
        kinds = (int,) if whole else (int, float)
        if type(value) not in kinds or not (low <= value <= high and math.isfinite(value)):
            kind = "a whole number" if whole else "a number"
            raise Fault(key, f"must be {kind} from {low:g} to {high:g}, not {value!r}")
        return value

    return check


def text(value: Any, key: str) -> Any:
    """Check that a value is one line of printable text."""
    if not _SPACING.sub(" ", _require_type(value, str, key, "text in quotation marks")).isprintable():
        raise Fault(key, "must be one line, with no control character")
    return value


def flag(value: Any, key: str) -> Any:
    """Check that a value is true or false."""
    return _require_type(value, bool, key, "true or false")


def _require_type(value: Any, kind: type, key: str, expected: str) -> Any:
    """Return the value if it has this type, and otherwise raise a Fault that says what was `expected`."""
    if not isinstance(value, kind):
        raise Fault(key, f"must be {expected}, not {value!r}")
    return value
