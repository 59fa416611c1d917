"""Finding a profile, following `extends`, and checking the names that its files give each other."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from itertools import chain, product
from os import fspath
from pathlib import Path
from typing import Any

from renderer import tomlfile
from renderer.files import File
from renderer.messages import RendererError
from renderer.profiles.conditions import BUILT_IN
from renderer.profiles.house_keys import only_hides_or_shows
from renderer.profiles.keys import CONVERSIONS
from renderer.profiles.profile import Profile, ProfileFile
from renderer.profiles.rules import Layer, overlay
from renderer.profiles.schema import PROFILE
from renderer.profiles.wording import CODE_LISTS, DATA
from renderer.tomlfile import Fault, child, suggestion

PROFILES = ("marc21", "oclc", "ukmarc", "wellcome")
# The names that `--profile` and `extends` accept. "default" is the profile that is used when none is named.
_PROFILE_NAMES = (*PROFILES, "default")


def load_profile(name: File) -> Profile:
    """Load a shipped profile by name, or a house profile by path, with all the files that it extends."""
    path = tomlfile.locate(fspath(name), DATA, _PROFILE_NAMES, "profile")
    files = [_load_file(path)]
    while "extends" in files[0].data:
        path, extends = files[0].path, files[0].data["extends"]
        try:
            parent = tomlfile.locate(extends, DATA, _PROFILE_NAMES, "profile", beside=path.parent)
        except RendererError as error:
            raise RendererError(f"{path}: extends: {error}") from None
        if any(parent.samefile(file.path) for file in files):
            raise RendererError(f"{path}: extends: {extends!r} leads back to this file")
        files.insert(0, _load_file(parent))
    profile = Profile([_load_file(DATA / "base.toml"), *files])
    if files[-1].shipped:  # our tests check the shipped profiles, so a run need not
        return profile
    for check, file in product((_check_names, _check_roles, _check_copies, _check_checks), files):
        try:
            check(file.data, profile)
        except Fault as fault:
            raise RendererError(f"{file.path}: {fault}") from None
    return profile


def _load_file(path: Path) -> ProfileFile:
    """Read and validate one file of a profile, without following its `extends`."""
    shipped = path.parent == DATA
    return ProfileFile(
        path.stem, path, _load_shipped(path) if shipped else tomlfile.load(path, PROFILE), shipped
    )


@cache
def _load_shipped(path: Path) -> dict[str, Any]:
    """Read a shipped file, such as marc21.toml, and merge in the files of the folder with its name.

    The file has the printing rules, and the folder has the rest, such as marc21/copies.toml.
    """
    data = tomlfile.load(path, PROFILE)
    for part in sorted(path.with_suffix("").glob("*.toml")):
        overlay(data, tomlfile.load(part, PROFILE))
    return data


def _check_names(data: Mapping[str, Any], profile: Profile) -> None:
    """Raise Fault if a file names a rule, condition, conversion or catalogue that is not defined.

    A subfield code that one table both hides and shows is refused too.
    """
    models: dict[str, list[str]] = {}  # for each named rule, the rules that its `like` key names
    for file in profile.files:
        for name, keys in file.data.get("rules", {}).items():
            models.setdefault(name, []).extend(keys.get("like", ()))
    conditions = [*BUILT_IN, *profile.conditions]
    for file in profile.files:
        for _, keys in _rule_tables(file.data):
            conditions += keys.get("matching", ())
    conversions = [*CONVERSIONS, *CODE_LISTS, *profile.codes, ""]
    if "catalogue" in data.get("links", {}):
        _require_defined(data["links"]["catalogue"], profile.catalogues, "links.catalogue")
    for name in data.get("rules", {}):
        _check_no_circle(name, models, ())
    for key, keys in _rule_tables(data):
        for name in keys.get("like", ()):
            _require_defined(name, models, f"{key}.like")
        for terms in keys.get("when", {}):
            for term in terms:
                if not term.values:
                    _require_defined(term.subject, conditions, f"{key}.when")
        for rule in keys, *keys.get("when", {}).values():
            for code in set(rule.get("hide", "")).intersection(rule.get("show", "")):
                raise Fault(key, f"${code} is in both hide and show; take it out of one")
            for name in rule.get("convert", {}).values():
                _require_defined(name, conversions, f"{key}.convert")


def _rule_tables(data: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yield each table of [rules] and [fields], and each `also` table, with its dotted key for errors."""
    for part in "rules", "fields":
        for name, keys in data.get(part, {}).items():
            yield child(part, name), keys
            for also, further in keys.get("also", {}).items():
                yield child(f"{child(part, name)}.also", also), further


def _require_defined(name: str, names: Collection[str], key: str) -> None:
    """Raise Fault, suggesting the nearest of the `names` that are defined, unless `name` is one."""
    if name not in names:
        raise Fault(key, f"{name!r} is not defined; {suggestion(name, names, 'names')}")


def _check_no_circle(name: str, models: Mapping[str, list[str]], trail: tuple[str, ...]) -> None:
    """Raise Fault if following `like` from a named rule leads round in a circle.

    `models` gives the rules that each rule is `like`, and `trail` has the rules passed so far.
    """
    if name in trail:
        raise Fault(f"{child('rules', trail[0])}.like", f"goes in a circle: {', '.join((*trail, name))}")
    for model in models.get(name, ()):
        _check_no_circle(model, models, (*trail, name))


def _check_roles(data: Mapping[str, Any], profile: Profile) -> None:
    """Raise Fault if a tag's rule has no role and is not hidden, since it would silently print nothing."""
    for tags in data.get("fields", {}):
        for tag in (tag for tag in tags.split() if "X" not in tag):
            for name, layers in profile.layers(tag).items():
                is_read_as_copy = tag in profile.copy_layouts and only_hides_or_shows(data["fields"][tags])
                if not (is_read_as_copy or any(map(_gives_role_or_hides, layers))):
                    key = child("fields", tags)
                    where = child(f"{key}.also", name) if name else key
                    raise Fault(where, 'needs a role, such as role = "note", or a rule that it is `like`')


def _gives_role_or_hides(layer: Layer) -> bool:
    """Does a table say where its field prints, or that the field does not print?"""
    return "role" in layer.keys or layer.keys.get("print") is False or layer.keys.get("private") is True


def _check_copies(data: Mapping[str, Any], profile: Profile) -> None:
    """Raise Fault if an item layout in a profile's file is incomplete or inconsistent.

    A layout needs `tags` and `shape`. Its `shape` may test only indicators and subfields, and its `within`
    must name layouts that exist.
    """
    layouts = [file.data.get("copies", {}) for file in profile.files]
    for name, keys in data.get("copies", {}).items():
        key = child("copies", name)
        for needed, example in ("tags", '["949"]'), ("shape", '["$a $i"]'):
            if not any(needed in each.get(name, {}) for each in layouts):
                raise Fault(f"{key}.{needed}", f"missing; write, for example, {needed} = {example}")
        for term in (term for terms in keys.get("shape", ()) for term in terms if not term.values):
            raise Fault(
                f"{key}.shape", f"{str(term)!r} is neither an indicator nor a subfield; write ind1=0 or $a"
            )
        for parent in keys.get("within", ()):
            _require_defined(parent, dict.fromkeys(chain(*layouts)), f"{key}.within")


def _check_checks(data: Mapping[str, Any], profile: Profile) -> None:
    """Raise Fault if a [checks] table is incomplete, or names an unknown condition or code list."""
    tables = [file.data.get("checks", {}) for file in profile.files]
    # A table with neither `tags` nor `test` defines no check. It can only change an existing one.
    defined = {
        name: keys for each in tables for name, keys in each.items() if "tags" in keys or "test" in keys
    }
    for name, keys in data.get("checks", {}).items():
        key = child("checks", name)
        if name not in defined:
            raise Fault(
                key, f'a new check needs its tags, such as tags = "650"; ours are {", ".join(defined)}'
            )
        for term in (term for term in keys.get("when", ()) if not term.values):
            _require_defined(term.subject, profile.conditions, f"{key}.when")
        for value in keys.get("valid", {}).values():
            _require_defined(value, ["isbn", "issn", *CODE_LISTS, *profile.codes], f"{key}.valid")
