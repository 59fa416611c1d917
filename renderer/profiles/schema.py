"""The schema of a profile: every table and key that it may have, and the values that each takes."""

from typing import Any

from renderer.profiles import values
from renderer.profiles.checks import CHECK
from renderer.profiles.columns import meaning
from renderer.profiles.conditions import reference, terms
from renderer.profiles.hidden_copies import HIDDEN_COPIES
from renderer.profiles.item_layouts import COPY_LAYOUT
from renderer.profiles.keys import SCHEMES
from renderer.profiles.link_keys import ADDRESS_KEYS, LINK_KEYS
from renderer.profiles.roles import ROLES
from renderer.profiles.rules import KEYS
from renderer.profiles.settings import DECLARED_SETTINGS
from renderer.tomlfile import Check, list_of, matching, one_of, table, table_of, text

PHRASES = (
    "continued",
    "card-number",
    "see-main-entry",
    "omitted",
    "shelflist",
    "untitled",
    "record",
    "record-of",
    "page",
    "volume",
    "copy",
    "copies",
    "held",
    "volumes",
    "accession",
    "provenance",
    "view-online",
    "listen-online",
    "view-resolved",
    "shelved-at",
    "no-call-number",
    "see-locations",
    "online",
    "years-held",
    "no-address",
    "other-copy",
    "accompanying",
    "on-order",
    "volumes-online",
    "or",
    "look-under",
    "also-online",
    "only-volume",
    "bound-with",
    "no-copies",
    "whole-run",
    "see-online",
    "shelved-by-title",
    "other-volumes",
    "volumes-between",
    "other-locations",
    "format",
    "day",
    "month",
    "hours",
    "minutes",
    "seconds",
    "history",
    "no-history",
    "this-title",
    "not-held",
    "title-number",
    "left-out",
    "left-out-at-least",
)
SPINE_BREAKS = ("space", "class", "decimal", "cutter", "colon")

_TAG = "(?:[0-9X]{3}|[A-Z][0-9A-Z]{2}|[a-z][0-9a-z]{2})"  # some systems export fields such as PRT
_tags = matching(f"{_TAG}( {_TAG})*", 'tags such as 773, 5XX, LDR or "700 790"')


def _presence_or_values(value: Any, key: str) -> Any:
    """Validate a condition's test: true or false for a part's presence, or a list of its values."""
    return value if isinstance(value, bool) else values.names(value, key)


# These keys decide which terms hold for a field, so they cannot themselves be in a `when` table.
_UNCONDITIONAL = {name: KEYS[name]["check"] for name in ("take", "answered_by", "matching")}
_RULE = {name: key["check"] for name, key in KEYS.items() if name not in _UNCONDITIONAL}
_CONDITIONAL = {**_RULE, "like": values.name_or_names, "when": table_of(table(_RULE), terms)}
_FIELD = table({**_CONDITIONAL, **_UNCONDITIONAL, "also": table_of(table(_CONDITIONAL))})

SETTINGS = table({name: setting.check for name, setting in DECLARED_SETTINGS.items()})
PROFILE: dict[str, Check] = {
    "extends": text,
    "description": text,
    "settings": SETTINGS,
    "links": table({name: key.check for name, key in LINK_KEYS.items()}),
    "catalogues": table_of(table({name: key.check for name, key in ADDRESS_KEYS.items()})),
    "conditions": table_of(list_of(table_of(_presence_or_values, reference)), values.kind),
    "carriers": table_of(list_of(table_of(values.names, reference))),
    "headings": table_of(text, text),
    "labels": table(dict.fromkeys(ROLES, text)),
    "phrases": table(dict.fromkeys(PHRASES, text)),
    "codes": table_of(table_of(text)),
    "translations": table_of(
        table_of(text), matching("[a-z]{2,3}(-[A-Za-z]+)?", "a language code, such as fr")
    ),
    "checks": table_of(CHECK, values.kind),
    "articles": table_of(text),
    "columns": table_of(meaning),
    "copies": table_of(COPY_LAYOUT),
    "hidden_copies": HIDDEN_COPIES,
    "spine_breaks": table(dict.fromkeys(SCHEMES, list_of(one_of(*SPINE_BREAKS)))),
    "rules": table_of(_FIELD),
    "fields": table_of(_FIELD, _tags),
}
