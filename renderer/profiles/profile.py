"""A loaded profile: its files merged, and its rules laid out by tag."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from renderer.messages import Message, Place
from renderer.profiles.checks import Check
from renderer.profiles.conditions import Reference
from renderer.profiles.hidden_copies import HiddenCopies
from renderer.profiles.house_keys import searches_for_works, with_implied_keys
from renderer.profiles.item_layouts import CopyLayout
from renderer.profiles.keys import SEARCHES, SUBFIELD_PLACEHOLDER
from renderer.profiles.rules import Layer, overlay
from renderer.tomlfile import child


class ProfileFile(NamedTuple):
    name: str
    path: Path
    data: Mapping[str, Any]
    shipped: bool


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
        own_links = {
            **self._merged("catalogues", house_only=True).get(links.get("catalogue", ""), {}),
            **self._merged("links", house_only=True),
        }
        self.work_searches = searches_for_works(own_links) if self.links.get("work") else set()
        # A library's own word for a material is not lost in a shipped name, such as "E-book".
        own_codes = self._merged("codes", house_only=True)
        materials, formats = own_codes.get("materials", {}), own_codes.get("formats", {})
        unnamed = {f"{kind} {on}": "" for kind in materials for on in self.codes["carriers"]}
        self.codes["formats"] = self.codes["formats"] | unnamed | formats
        self.house_materials = {code[:2] for code in (*materials, *formats)}  # values of Leader/06-07
        self.headings: dict[str, str] = self._merged("headings")
        self.carriers: dict[str, Sequence[Mapping[Reference, Sequence[str]]]] = self._latest_first("carriers")
        # In the files' order, since two spellings of a heading may come to the same.
        self.columns = [pair for file in files for pair in file.data.get("columns", {}).items()]
        self.articles: dict[str, str] = self._merged("articles")
        self.spine_breaks: dict[str, Sequence[str]] = self._merged("spine_breaks")
        self.house_tags = " ".join(
            self._merged("fields", house_only=True)
        )  # for which a user's file has a rule
        self.copy_layouts = self._copy_layouts()
        self.copy_tags = {tag for keys in self._merged("copies").values() for tag in keys.get("tags", ())}
        hiding = self._merged("hidden_copies")
        self.hidden_copies = HiddenCopies(**hiding) if hiding else None
        self.house_call_numbers = self._merged("settings", house_only=True).get("call_numbers", ())
        self.own_tags, self.own_materials = self.house_tags, self.house_materials  # FORMER
        self.own_call_numbers = self.house_call_numbers  # FORMER
        record = self.links.get("record", ())
        self.record_patterns: Sequence[str] = [record] if isinstance(record, str) else record
        self.has_searches = any(self.links.get(name) for name in (*SEARCHES, "work"))
        self._tables: dict[tuple[str, str], list[_Table]] = {}
        for rank, file in enumerate(files):
            for part in "rules", "fields":
                for names, keys in file.data.get(part, {}).items():
                    table = _Table(
                        max(rank, 1),
                        keys if file.shipped else with_implied_keys(keys),
                        f"{file.name}: {child(part, names)}",
                    )
                    for name in names.split() if part == "fields" else [names]:
                        self._tables.setdefault((part, name), []).append(table)

    def with_links(self, defaults: Mapping[str, str]) -> "Profile":
        """Return the profile with these keys of [links] wherever its own files give none."""
        base, *rest = self.files
        return Profile([base._replace(data={**base.data, "links": base.data["links"] | defaults}), *rest])

    @property
    def tags(self) -> list[str]:
        """The tags and patterns of tags that have a table."""
        return sorted(name for part, name in self._tables if part == "fields")

    @cached_property
    def checks(self) -> list[Check]:
        """A check of another's kind has that one's words unless it has its own, and is off if that one is."""
        tables = self._merged("checks")
        checks = []
        for name, keys in tables.items():
            of_kind = tables.get(keys.get("kind", name), {})
            words = {key: of_kind[key] for key in ("text", "mend") if key in of_kind}
            if not (keys.get("off") or of_kind.get("off")):
                checks.append(Check(**{"kind": name, **words, **keys}))
        return checks

    @cached_property
    def material_conditions(self) -> list[str]:
        return [name for name in self.conditions if name in self.codes["materials"]]

    @property
    def address_tags(self) -> set[str]:
        """Those from which a record's address may be made, whichever catalogue is chosen."""
        patterns = [each.get("record", "") for each in (self.links, *self.catalogues.values())]
        return {tag for tag, _ in SUBFIELD_PLACEHOLDER.findall(str(patterns))}

    @cached_property
    def warnings(self) -> list[Message]:
        """What is doubtful in a user's files, but does not stop them from loading."""
        file = next(f for f in reversed(self.files) if "call_numbers" in f.data.get("settings", {}))
        text = "settings.call_numbers: no rule makes a call number of {}, so it is passed over"
        return [
            Message("warning", "no-call-number-rule", text.format(tag), Place(str(file.path)))
            for tag in (() if file.shipped else self.settings["call_numbers"])
            if tag != "copy" and tag not in self.copy_layouts and not self._gives_call_number(tag)
        ]

    def _gives_call_number(self, tag: str) -> bool:
        return any(
            layer.keys.get("role") == "call-number" for rule in self.layers(tag).values() for layer in rule
        )

    def _copy_layouts(self) -> dict[str, list[CopyLayout]]:
        """Return the layouts for each tag, in the order in which they are tried.

        A tag for which a user has written a rule is theirs, and no shipped layout reads it.
        """
        ruled, own_layouts = self.house_tags.split(), self._merged("copies", house_only=True)
        layouts: dict[str, list[CopyLayout]] = {}
        for name, keys in self._latest_first("copies").items():
            layout = CopyLayout(name, **keys)
            for tag in layout.tags:
                if name in own_layouts or tag not in ruled:
                    layouts.setdefault(tag, []).append(layout)
        return layouts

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

    def house_sets(self, key: str) -> bool:
        """Does any rule of a user's files have this key?"""
        tables = [table.keys for tables in self._tables.values() for table in tables]
        for keys in tables:
            tables += [*keys.get("when", {}).values(), *keys.get("also", {}).values()]
        return any(key in keys.get("house_keys", ()) for keys in tables)

    sets_own = house_sets  # FORMER

    def named_layers(self, name: str) -> list[Layer]:
        """Return the layers of one of the [rules]."""
        return _layers(list(self._with_models(self._tables["rules", name])))

    def _with_models(self, tables: Sequence["_Table"]) -> Iterator["_Table"]:
        for name in dict.fromkeys(name for table in tables for name in table.keys.get("like", ())):
            yield from self._with_models(self._tables["rules", name])
        yield from tables

    def _merged(self, part: str, house_only: bool = False) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        for file in (file for file in self.files if not (house_only and file.shipped)):
            overlay(merged, file.data.get(part, {}))
        return merged

    def _latest_first(self, part: str) -> dict[str, Any]:
        """For a part whose entries are tried in turn: the last file's come first."""
        merged = self._merged(part)
        return {name: merged[name] for file in reversed(self.files) for name in file.data.get(part, {})}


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
