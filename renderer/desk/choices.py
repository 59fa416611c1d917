"""The user's choices, as a profile: for the desk's own requests, and as a file for the command.

They are names and subfield codes. Any pattern that a layout needs is supplied here.
"""

import json
from collections.abc import Mapping
from copy import copy
from functools import lru_cache
from pathlib import Path
from typing import Any

from renderer.api.renderer import Renderer
from renderer.api.suggestion import call_numbers_with, extended, layout_names
from renderer.describing.fields.item_values import INNER_CODES
from renderer.messages import RendererError
from renderer.profiles import Profile, load_profile
from renderer.profiles.columns import MEANINGS
from renderer.suggesting.survey import WORDS
from renderer.tomlfile import Fault, flag, list_of, matching, one_of, table, table_of, text

_PARTS = ("call_number", "prefix", "suffix", "barcode", "accession", "volume", "copy", "held", "note")
SUBFIELD_MEANINGS = ("", "place", "scheme", "status", *_PARTS)
_CODE = matching("[0-9A-Za-z]", "a subfield's code")
_SHAPE = matching(r"(?:ind[12]=[0-9a-z#] ){0,2}(?:\$[0-9A-Za-z]+ ?){1,4}", "codes")
_MEANING = table({"code": _CODE, "meaning": one_of(*SUBFIELD_MEANINGS)}, ("code", "meaning"))
_FIELD = table(
    {
        "tag": matching("[0-9A-Z]{3}", "a tag"),
        "holds": one_of("copies", "call-number"),
        "shape": list_of(_SHAPE),
        "meanings": list_of(_MEANING),
        "names": table_of(_CODE, _CODE),
        "coded": list_of(_CODE),
        "fallback": flag,
    },
    ("tag", "holds", "meanings"),
)
_CHOICES = table(
    {
        "name": matching(".{0,100}", "at most 100 characters"),
        "nameOn": list_of(text),
        "columns": table_of(one_of("", *MEANINGS)),
        "fields": list_of(_FIELD),
    }
)
_MOST_FIELDS = 50


def renderer_for(maker: Renderer, choices: object, dialect: str = "marc21") -> Renderer:
    return _renderer_for(maker, json.dumps(choices), dialect)


@lru_cache(maxsize=8)
def _renderer_for(maker: Renderer, choices: str, dialect: str) -> Renderer:
    """A job's many requests have the same choices, and compiling for each would take most of its time."""
    base = _base(maker, dialect)
    data = _profile_data(json.loads(choices), base)
    if data:
        maker = copy(maker)
        maker._engine = maker._engine.with_profile(_extended(base, data))
    return maker


def profile_text(maker: Renderer, choices: object, dialect: str) -> str:
    base = _base(maker, dialect)
    data = _profile_data(choices, base)
    _extended(base, data)
    last = base.files[-1]
    lines = ["# Saved from the print desk. Use it with --profile FILE."]
    lines += [] if last.shipped else [f"# Keep it in the same folder as {_toml(Path(last.path).name)}."]
    lines += ["format = 1", f"extends = {_toml(last.name if last.shipped else Path(last.path).name)}"]
    tables: list[tuple[str, Any]] = [(part, data[part]) for part in ("settings", "columns") if part in data]
    tables += [
        (f"{part}.{name}", keys) for part in ("copies", "fields") for name, keys in data.get(part, {}).items()
    ]
    for name, keys in tables:
        spelled = _toml if name == "columns" else str
        lines += ["", f"[{name}]", *(f"{spelled(key)} = {_toml(value)}" for key, value in keys.items())]
    return "\n".join(lines) + "\n"


def _base(maker: Renderer, dialect: str) -> Profile:
    return maker._engine.profile or load_profile("ukmarc" if dialect == "ukmarc" else "default")


def _extended(base: Profile, data: Mapping[str, Any]) -> Profile:
    try:
        return extended(base, data)
    except Fault as fault:
        raise RendererError(f"choices: {fault}") from None


def _profile_data(given: object, base: Profile) -> dict[str, Any]:
    try:
        choices = _CHOICES(given, "choices")
    except Fault as fault:
        raise RendererError(str(fault)[:300]) from None
    if len(choices.get("fields", ())) > _MOST_FIELDS:
        raise RendererError(f"choices.fields: there are more than {_MOST_FIELDS}")
    columns = {_on_one_line(heading): meaning for heading, meaning in choices.get("columns", {}).items()}
    data: dict[str, Any] = {"settings": {}, "columns": columns, "copies": {}, "fields": {}}
    if choices.get("name"):
        data["settings"]["library_name"] = choices["name"]
        if "nameOn" in choices:
            data["settings"]["library_name_on"] = list(choices["nameOn"])
    for field in choices.get("fields", ()):
        codes: dict[str, str] = {}
        for each in field["meanings"]:
            codes[each["meaning"]] = codes.get(each["meaning"], "") + each["code"]
        codes.pop("", None)
        if field["holds"] == "copies":
            name = next(name for name in layout_names(field["tag"], base) if name not in data["copies"])
            data["copies"][name] = _layout(field, codes)
        elif only := codes.get("call_number"):
            odd = "".join(code for code in only if not code.islower())  # which print only if they are named
            data["fields"][field["tag"]] = {"like": "call-number", "only": only} | (
                {"convert": {odd: ""}} if odd else {}
            )
    if order := call_numbers_with(data["fields"], base):
        data["settings"]["call_numbers"] = list(order)
    return {part: keys for part, keys in data.items() if keys}


def _layout(field: Mapping[str, Any], codes: Mapping[str, str]) -> dict[str, Any]:
    """A layout with no shape says that its tag holds no copies."""
    telling = codes.get("call_number", "") + codes.get("barcode", "") or "".join(codes.values())
    if not telling:
        return {"tags": [field["tag"]], "shape": []}
    places = list(codes.get("place", ""))
    keys = {
        "tags": [field["tag"]],
        "shape": list(field.get("shape") or [f"${telling}"]),
        "library": places[:1],
        "place": places,
        "names": {code: name for code, name in field.get("names", {}).items() if code in places},
        **{part: codes.get(part) for part in _PARTS},
        "scheme": codes.get("scheme", "")[:1],
        "strip": dict.fromkeys(field.get("coded", ()), INNER_CODES),
        "hidden": dict.fromkeys(codes.get("status", ""), f"(?i)^(?:{WORDS['withdrawn']})$"),
        "fallback": field.get("fallback"),
    }
    return {key: value for key, value in keys.items() if value}


def _on_one_line(heading: str) -> str:
    return "".join(character if character.isprintable() else " " for character in heading)


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(each)}" for key, each in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
