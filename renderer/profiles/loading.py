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
from renderer.profiles.keys import CONVERSIONS
from renderer.profiles.profile import Profile, ProfileFile
from renderer.profiles.rules import overlay
from renderer.profiles.schema import PROFILE
from renderer.profiles.wording import CODE_LISTS, DATA
from renderer.tomlfile import Fault, child

PROFILES = ("marc21", "oclc", "ukmarc", "wellcome")
_PARENTS = (*PROFILES, "default")  # which is as if no profile were named


def load_profile(name: File) -> Profile:
    """Load a shipped profile by name, or a user's by path."""
    path = tomlfile.locate(fspath(name), DATA, _PARENTS if name == "default" else PROFILES, "profile")
    files = [_file(path)]
    while "extends" in files[0].data:
        path, extends = files[0].path, files[0].data["extends"]
        try:
            parent = tomlfile.locate(extends, DATA, _PARENTS, "profile", beside=path.parent)
        except RendererError as error:
            raise RendererError(f"{path}: extends: {error}") from None
        if any(parent.samefile(file.path) for file in files):
            raise RendererError(f"{path}: extends: {extends!r} leads back to this file")
        files.insert(0, _file(parent))
    profile = Profile([_file(DATA / "base.toml"), *files])
    if files[-1].shipped:  # by itself it is checked by the tests, which saves each run the time
        return profile
    for check, file in product((_check_names, _check_roles, _check_copies, _check_checks), files):
        try:
            check(file.data, profile)
        except Fault as fault:
            raise RendererError(f"{file.path}: {fault}") from None
    return profile


def _file(path: Path) -> ProfileFile:
    shipped = path.parent == DATA
    return ProfileFile(path.stem, path, _shipped(path) if shipped else tomlfile.load(path, PROFILE), shipped)


@cache
def _shipped(path: Path) -> dict[str, Any]:
    """The printing rules are in the file itself. Each other job has a file in the folder of the same name."""
    data = tomlfile.load(path, PROFILE)
    for part in sorted(path.with_suffix("").glob("*.toml")):
        overlay(data, tomlfile.load(part, PROFILE))
    return data


def _check_names(data: Mapping[str, Any], profile: Profile) -> None:
    models: dict[str, list[str]] = {}
    for file in profile.files:
        for name, keys in file.data.get("rules", {}).items():
            models.setdefault(name, []).extend(keys.get("like", ()))
    conditions = [*BUILT_IN, *profile.conditions]
    conditions += [
        n for file in profile.files for _, keys in _tables(file.data) for n in keys.get("matching", ())
    ]
    conversions = [*CONVERSIONS, *CODE_LISTS, *profile.codes, ""]
    if "catalogue" in data.get("links", {}):
        _known(data["links"]["catalogue"], profile.catalogues, "links.catalogue")
    for name in data.get("rules", {}):
        _check_no_circle(name, models, ())
    for key, keys in _tables(data):
        for name in keys.get("like", ()):
            _known(name, models, f"{key}.like")
        for terms in keys.get("when", {}):
            for term in terms:
                if not term.values:
                    _known(term.subject, conditions, f"{key}.when")
        for rule in keys, *keys.get("when", {}).values():
            for name in rule.get("convert", {}).values():
                _known(name, conversions, f"{key}.convert")


def _tables(data: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for part in "rules", "fields":
        for name, keys in data.get(part, {}).items():
            yield child(part, name), keys
            for also, further in keys.get("also", {}).items():
                yield child(f"{child(part, name)}.also", also), further


def _known(name: str, names: Collection[str], key: str) -> None:
    if name not in names:
        raise Fault(key, f"{name!r} is not defined; the names are {', '.join(filter(None, names))}")


def _check_no_circle(name: str, models: Mapping[str, list[str]], trail: tuple[str, ...]) -> None:
    if name in trail:
        raise Fault(f"{child('rules', trail[0])}.like", f"goes in a circle: {', '.join((*trail, name))}")
    for model in models.get(name, ()):
        _check_no_circle(model, models, (*trail, name))


def _check_roles(data: Mapping[str, Any], profile: Profile) -> None:
    """A rule with no role would print nothing, which is never what its writer meant."""
    for tags in data.get("fields", {}):
        for tag in (tag for tag in tags.split() if "X" not in tag):
            for name, layers in profile.layers(tag).items():
                if not any("role" in layer.keys or layer.keys.get("print") is False for layer in layers):
                    key = child("fields", tags)
                    where = child(f"{key}.also", name) if name else key
                    raise Fault(where, 'needs a role, such as role = "note", or a rule that it is `like`')


def _check_copies(data: Mapping[str, Any], profile: Profile) -> None:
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
            _known(parent, dict.fromkeys(chain(*layouts)), f"{key}.within")


def _check_checks(data: Mapping[str, Any], profile: Profile) -> None:
    tables = [file.data.get("checks", {}) for file in profile.files]
    stated = {name: keys for each in tables for name, keys in each.items() if keys.keys() & {"tags", "test"}}
    for name, keys in data.get("checks", {}).items():
        key = child("checks", name)
        if name not in stated:
            raise Fault(
                key, f'a new check needs its tags, such as tags = "650"; ours are {", ".join(stated)}'
            )
        for term in (term for term in keys.get("when", ()) if not term.values):
            _known(term.subject, profile.conditions, f"{key}.when")
        for value in keys.get("valid", {}).values():
            _known(value, ["isbn", "issn", *CODE_LISTS, *profile.codes], f"{key}.valid")
