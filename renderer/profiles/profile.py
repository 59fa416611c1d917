"""A loaded profile: its files merged, and its rules laid out by tag."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from renderer.profiles.conditions import Reference
from renderer.profiles.rules import Layer, overlay
from renderer.profiles.schema import SEARCHES
from renderer.tomlfile import child


class ProfileFile(NamedTuple):
    name: str
    path: Path
    data: Mapping[str, Any]


class Profile:
    """`files` runs from the base to the profile that was asked for. A later file wins.

    The base has the rank of the file after it, whose rules it holds parts of.
    """

    def __init__(self, files: Sequence[ProfileFile]) -> None:
        self.files = tuple(files)
        self.name = files[-1].name
        self.description: str = files[-1].data.get("description", "")
        self.settings: dict[str, Any] = self._merged("settings")
        self.labels: dict[str, str] = self._merged("labels")
        self.phrases: dict[str, str] = self._merged("phrases")
        self.codes: dict[str, dict[str, str]] = self._merged("codes")
        self.translations: dict[str, dict[str, str]] = self._merged("translations")
        self.catalogues: dict[str, dict[str, str]] = self._merged("catalogues")
        self.conditions: dict[str, Sequence[Mapping[Reference, bool | Sequence[str]]]]
        self.conditions = self._merged("conditions")
        links = self._merged("links")
        self.links: dict[str, Any] = {**self.catalogues.get(links.get("catalogue", ""), {}), **links}
        self.has_searches = any(self.links.get(name) for name in SEARCHES)
        self._tables: dict[tuple[str, str], list[_Table]] = {}
        for rank, file in enumerate(files):
            for part in "rules", "fields":
                for names, keys in file.data.get(part, {}).items():
                    table = _Table(max(rank, 1), keys, f"{file.name}: {child(part, names)}")
                    for name in names.split() if part == "fields" else [names]:
                        self._tables.setdefault((part, name), []).append(table)

    @property
    def tags(self) -> list[str]:
        """The tags and patterns of tags that have a table."""
        return sorted(name for part, name in self._tables if part == "fields")

    def layers(self, tag: str) -> dict[str, list[Layer]]:
        """Return the layers of a tag's main rule (under "") and of each of its `also` rules."""
        patterns = dict.fromkeys(("XXX", tag[:1] + "XX", tag[:2] + "X", tag)) if tag[:1].isdigit() else [tag]
        main = [t for name in patterns for t in self._with_models(self._tables.get(("fields", name), []))]
        further: dict[str, list[_Table]] = {}
        for rank, keys, origin in main:
            for name, also in keys.get("also", {}).items():
                further.setdefault(name, []).append(_Table(rank, also, child(f"{origin}.also", name)))
        rules = {"": main} | {name: list(self._with_models(tables)) for name, tables in further.items()}
        return {name: _layers(tables) for name, tables in rules.items() if tables}

    def _with_models(self, tables: Sequence["_Table"]) -> Iterator["_Table"]:
        for name in dict.fromkeys(name for table in tables for name in table.keys.get("like", ())):
            yield from self._with_models(self._tables["rules", name])
        yield from tables

    def _merged(self, part: str) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        for file in self.files:
            overlay(merged, file.data.get(part, {}))
        return merged


class _Table(NamedTuple):
    rank: int
    keys: Mapping[str, Any]
    origin: str


def _layers(tables: Sequence[_Table]) -> list[Layer]:
    """File by file, the plain keys and then the `when` tables, so that an exception beats its rule."""
    layers = []
    for rank in sorted({table.rank for table in tables}):
        own = [table for table in tables if table.rank == rank]
        for _, keys, origin in own:
            plain = {key: value for key, value in keys.items() if key not in ("like", "when", "also")}
            layers.append(Layer((), plain, origin))
        for _, keys, origin in own:
            for terms, conditional in keys.get("when", {}).items():
                layers.append(Layer(terms, conditional, child(f"{origin}.when", " ".join(map(str, terms)))))
    return layers
