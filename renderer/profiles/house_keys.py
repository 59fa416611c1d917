"""Making sure that what a house profile asks for is not undone by some other key of a shipped rule.

For example, a shipped rule may leave a note out if the title has its words. A library that gives that note
its own constant expects to see the note, so its `constant` also turns `unless_in_title` off.
"""

from collections.abc import Mapping
from typing import Any

_SHOW_WORDING = {"constant_shows": "text", "on_request": False, "unless_in": ()}
_KEEP_IF_REDUNDANT = {"gives_way_to": (), "unless_said": (), "unless_in_title": False}
# The values that each key of a house rule implies for other keys, unless the rule sets those too.
_IMPLIED: dict[str, Mapping[str, object]] = {
    "role": {"on_request": False},
    "only": {"on_request": False},
    "label": _SHOW_WORDING,
    "constant": {**_SHOW_WORDING, **_KEEP_IF_REDUNDANT, "run_on": ""},
    "enclose": {"run_on": ""},
    "brief": {"abridged": False, "on_request": False},
    "gives_way_to": {"unless_in": ()},
    "print": {"unless_in": (), "unless_format": False, "on_request": False, **_KEEP_IF_REDUNDANT},
}


def with_implied_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Return a house profile's rule with the keys that it implies, and likewise its `when` and `also`
    tables.

    For example, `role` implies `on_request = false`. The keys that the library wrote are also kept under
    "house_keys", so that code can tell them from implied and shipped keys.
    """
    written = {key: value for key, value in keys.items() if key not in ("like", "when", "also")}
    table: dict[str, Any] = {}
    for key in written:
        table.update(_IMPLIED.get(key, {}))
    table.update(keys)
    table["house_keys"] = written
    table["house_punctuation"] = {**keys.get("before", {}), **keys.get("around", {})}
    if "when" in keys:
        table["when"] = {terms: with_implied_keys(inner) for terms, inner in keys["when"].items()}
    if "also" in keys:
        table["also"] = {
            name: with_implied_keys({**inner, "has_house_table": True})
            for name, inner in keys["also"].items()
        }
    return table


def only_hides_or_shows(keys: Mapping[str, Any]) -> bool:
    """Has a house rule no keys but `hide` and `show`, whether plain or in `when` tables?

    Such a rule adjusts how a field already prints, so the shipped item layouts go on reading the field.
    """
    tables = [keys, *keys.get("when", {}).values()]
    names = {name for table in tables for name in table} - {"when"}
    return bool(names) and names <= {"hide", "show"}


def searches_for_works(house_links: Mapping[str, Any]) -> set[str]:
    """Return which of the "title" and "series" searches use the `work` pattern, given an author.

    The `work` pattern searches by author and title together. `house_links` are the URL patterns that the
    library wrote. A shipped `work` pattern does not replace the library's own `title` or `series` pattern.
    """
    return {name for name in ("title", "series") if "work" in house_links or name not in house_links}
