"""What a library has chosen in its own files is not undone by a shipped key that refines it."""

from collections.abc import Mapping
from typing import Any

_WORDED = {"constant_shows": "text", "on_request": False, "unless_in": ()}
_NOT_REDUNDANT = {"gives_way_to": (), "unless_said": (), "unless_in_title": False}
# What each key implies, unless the library says otherwise.
_IMPLIED: dict[str, Mapping[str, object]] = {
    **{key: {"on_request": False} for key in ("role", "only")},
    "label": _WORDED,
    "constant": {**_WORDED, **_NOT_REDUNDANT, "run_on": ""},
    "enclose": {"run_on": ""},
    "brief": {"abridged": False, "on_request": False},
    "gives_way_to": {"unless_in": ()},
    "print": {"unless_in": (), "unless_format": False, "on_request": False, **_NOT_REDUNDANT},
}


def with_implied_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Return a table of a user's file with what it implies, and under "house_keys" what it says itself."""
    said = {key: value for key, value in keys.items() if key not in ("like", "when", "also")}
    table = {name: value for key in said for name, value in _IMPLIED.get(key, {}).items()}
    table |= {
        **keys,
        "house_keys": said,
        "house_punctuation": {**keys.get("before", {}), **keys.get("around", {})},
    }
    if "when" in keys:
        table["when"] = {terms: with_implied_keys(inner) for terms, inner in keys["when"].items()}
    if "also" in keys:
        table["also"] = {
            name: with_implied_keys({**inner, "has_house_table": True})
            for name, inner in keys["also"].items()
        }
    return table


def searches_for_works(own_links: Mapping[str, Any]) -> set[str]:
    """Return the searches that a `work` pattern replaces. A preset's replaces none of the library's own."""
    return {name for name in ("title", "series") if "work" in own_links or name not in own_links}
