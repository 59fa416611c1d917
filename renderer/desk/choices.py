"""Turn the user's choices at the print desk into a profile, to render with or to save as a file.

The choices are the library's name, and the meanings of columns and subfields. The browser never sends a
regular expression: any that an item layout needs is supplied here.
"""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from renderer.api.for_desk import profile_of, with_profile
from renderer.api.renderer import Renderer
from renderer.api.suggestion import call_numbers_with, extended, layout_names
from renderer.describing.fields.item_values import INNER_CODES
from renderer.messages import RendererError
from renderer.profiles import Profile, load_profile
from renderer.profiles.columns import MEANINGS
from renderer.suggesting.survey import WORDS
from renderer.tomlfile import Fault, flag, list_of, matching, one_of, table, table_of, text

_CALL_NUMBER_PARTS = ("call_number", "item_call_number", "prefix", "suffix")
_COPY_PARTS = (*_CALL_NUMBER_PARTS, "barcode", "accession", "volume", "copy", "held", "note")
SUBFIELD_MEANINGS = ("", "place", "scheme", "status", *_COPY_PARTS)

# These check the JSON that the browser sends. `_CHOICES` checks the whole of it.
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
_MAX_FIELDS = 50


def renderer_with_choices(renderer: Renderer, choices: object, dialect: str = "marc21") -> Renderer:
    """Return a renderer whose profile is extended by the user's choices.

    `choices` is the browser's JSON, such as {"name": "Port Library", "columns": {"Shelf": "call-number"}}.
    `dialect` is "marc21" or "ukmarc", and selects the profile to extend if the renderer has none.
    """
    return _renderer_with_json_choices(renderer, json.dumps(choices), dialect)


@lru_cache(maxsize=8)
def _renderer_with_json_choices(renderer: Renderer, choices: str, dialect: str) -> Renderer:
    """Do the work of `renderer_with_choices`, with the choices as JSON text so that they can be a cache key.

    All the requests of one print job have the same choices. Compiling a profile for each request would take
    most of the job's time.
    """
    base = _base_profile(renderer, dialect)
    tables = _profile_tables(json.loads(choices), base)
    if not tables:
        return renderer
    return with_profile(renderer, _extend_profile(base, tables))


def profile_text(renderer: Renderer, choices: object, dialect: str) -> str:
    """Return the user's choices as a TOML profile, which extends the renderer's profile."""
    base = _base_profile(renderer, dialect)
    tables = _profile_tables(choices, base)
    _extend_profile(base, tables)  # This raises an error if the command would refuse the profile.
    lines = ["# Saved from the print desk. Use it with --profile FILE."]
    parent_file = base.files[-1]
    if parent_file.shipped:
        parent = parent_file.name
    else:
        parent = Path(parent_file.path).name
        lines.append(f"# Keep it in the same folder as {_as_toml(parent)}.")
    lines += ["format = 1", f"extends = {_as_toml(parent)}"]
    for name in ("settings", "columns"):
        if name in tables:
            lines += _toml_table_lines(name, tables[name])
    for group in ("copies", "fields"):
        for name, table_keys in tables.get(group, {}).items():
            lines += _toml_table_lines(f"{group}.{name}", table_keys)
    return "\n".join(lines) + "\n"


def _toml_table_lines(name: str, values: Mapping[str, Any]) -> list[str]:
    """Return a blank line, a TOML table's header, and a line for each of its keys."""
    lines = ["", f"[{name}]"]
    for key, value in values.items():
        # The keys of [columns] are the user's headings, which may need quotation marks.
        written_key = _as_toml(key) if name == "columns" else key
        lines.append(f"{written_key} = {_as_toml(value)}")
    return lines


def _base_profile(renderer: Renderer, dialect: str) -> Profile:
    """Return the profile that the choices extend: the renderer's, or else the default for the dialect."""
    default = "ukmarc" if dialect == "ukmarc" else "default"
    return profile_of(renderer) or load_profile(default)


def _extend_profile(base: Profile, tables: Mapping[str, Any]) -> Profile:
    """Return the base profile with the tables added. A fault raises an error that begins "choices:"."""
    try:
        return extended(base, tables)
    except Fault as fault:
        raise RendererError(f"choices: {fault}") from None


def _check_choices(given: object) -> Any:
    """Return the choices that the browser sent, or raise an error if they are not of the expected form."""
    try:
        choices = _CHOICES(given, "choices")
    except Fault as fault:
        raise RendererError(str(fault)[:300]) from None
    if len(choices.get("fields", ())) > _MAX_FIELDS:
        raise RendererError(f"choices.fields: there are more than {_MAX_FIELDS}")
    return choices


def _profile_tables(given: object, base: Profile) -> dict[str, Any]:
    """Turn the browser's choices into a profile's tables: settings, columns, copies and fields.

    An empty table is left out.
    """
    choices = _check_choices(given)
    columns = {_on_one_line(heading): meaning for heading, meaning in choices.get("columns", {}).items()}
    settings: dict[str, Any] = {}
    if choices.get("name"):
        settings["library_name"] = choices["name"]
        if "nameOn" in choices:
            settings["library_name_on"] = list(choices["nameOn"])
    layouts: dict[str, Any] = {}
    rules: dict[str, Any] = {}
    for field in choices.get("fields", ()):
        codes = _codes_by_meaning(field)
        if field["holds"] == "copies":
            unused_name = next(name for name in layout_names(field["tag"], base) if name not in layouts)
            layouts[unused_name] = _item_layout(field, codes)
        elif "call_number" in codes:
            rules[field["tag"]] = _call_number_rule(codes["call_number"])
    if call_number_tags := call_numbers_with(rules, base):
        settings["call_numbers"] = list(call_number_tags)
    tables = {"settings": settings, "columns": columns, "copies": layouts, "fields": rules}
    return {name: values for name, values in tables.items() if values}


def _codes_by_meaning(field: Mapping[str, Any]) -> dict[str, str]:
    """Return the subfield codes that the user chose for each meaning in one field.

    If $h and $i are the call number and $p is the barcode, the result is {"call_number": "hi", "barcode":
    "p"}.
    """
    codes: dict[str, str] = {}
    for subfield in field["meanings"]:
        if meaning := subfield["meaning"]:
            codes[meaning] = codes.get(meaning, "") + subfield["code"]
    return codes


def _call_number_rule(codes: str) -> dict[str, Any]:
    """Return the rule for a local field whose subfields with these codes make up the call number."""
    rule: dict[str, Any] = {"like": "call-number", "only": codes}
    # A subfield whose code is a digit or a capital prints only if the rule mentions that code.
    # An empty `convert` entry mentions the code without changing the subfield's text.
    unusual_codes = "".join(code for code in codes if not code.islower())
    if unusual_codes:
        rule["convert"] = {unusual_codes: ""}
    return rule


def _item_layout(field: Mapping[str, Any], codes: Mapping[str, str]) -> dict[str, Any]:
    """Return a profile's [copies] table, which says how to read copies from one item field.

    `field` is one of the choices' `fields`, and `codes` is its result from `_codes_by_meaning`. The table's
    keys are described in docs/copies.md.
    """
    # An item field is recognised by its call number or barcode, or failing those by any subfield in use.
    identifying_codes = codes.get("call_number", "") + codes.get("barcode", "")
    identifying_codes = identifying_codes or "".join(codes.values())
    if not identifying_codes:
        return {"tags": [field["tag"]], "shape": []}  # An empty shape says that the tag holds no copies.
    location_codes = list(codes.get("place", ""))
    layout = {
        "tags": [field["tag"]],
        "shape": list(field.get("shape") or [f"${identifying_codes}"]),
        "library": location_codes[:1],
        "place": location_codes,
        "names": {code: name for code, name in field.get("names", {}).items() if code in location_codes},
        **{part: codes.get(part) for part in _COPY_PARTS},
        "scheme": codes.get("scheme", "")[:1],
        "strip": dict.fromkeys(field.get("coded", ()), INNER_CODES),
        "hidden": dict.fromkeys(codes.get("status", ""), f"(?i)^(?:{WORDS['withdrawn']})$"),
        "fallback": field.get("fallback"),
    }
    return {key: value for key, value in layout.items() if value}


def _on_one_line(heading: str) -> str:
    """Replace line breaks and other unprintable characters in a column's heading with spaces."""
    return "".join(character if character.isprintable() else " " for character in heading)


def _as_toml(value: object) -> str:
    """Write a value as TOML. Strings, lists and booleans are written as in JSON, and tables inline."""
    if isinstance(value, Mapping):
        pairs = [f"{_as_toml(key)} = {_as_toml(item)}" for key, item in value.items()]
        return "{ " + ", ".join(pairs) + " }"
    return json.dumps(value, ensure_ascii=False)
