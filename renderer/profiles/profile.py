"""A loaded profile, with its files merged and its rules arranged by tag."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from renderer.messages import Message, Place
from renderer.profiles.checks import Check
from renderer.profiles.conditions import BUILT_IN, Reference
from renderer.profiles.hidden_copies import HiddenCopies
from renderer.profiles.house_keys import only_hides_or_shows, searches_for_works, with_implied_keys
from renderer.profiles.item_layouts import CopyLayout
from renderer.profiles.keys import SEARCHES, SUBFIELD_PLACEHOLDER
from renderer.profiles.refinements import without_unwanted_refinements
from renderer.profiles.revealed import notice_text, revealed_codes
from renderer.profiles.rules import Layer, overlay
from renderer.tomlfile import child


class ProfileFile(NamedTuple):
    """One TOML file of a profile. It is `shipped` if it comes with marc-renderer."""

    name: str
    path: Path
    data: Mapping[str, Any]
    shipped: bool


class Profile:
    """The merged rules and settings of a profile and of all the files that it extends.

    `files` runs from base.toml to the profile that was asked for, and a later file wins. base.toml holds
    parts of the next file's rules, such as marc21.toml's, so those two are layered as if they were one file.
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
        house_links = {
            **self._merged("catalogues", house_only=True).get(links.get("catalogue", ""), {}),
            **self._merged("links", house_only=True),
        }
        self.work_searches = searches_for_works(house_links) if self.links.get("work") else set()
        # If a house profile renames a material, such as "Book", the shipped formats of that material, such as
        # "E-book", are blanked so that the library's word prints.
        house_codes = self._merged("codes", house_only=True)
        materials, formats = house_codes.get("materials", {}), house_codes.get("formats", {})
        unnamed = {f"{kind} {on}": "" for kind in materials for on in self.codes["carriers"]}
        self.codes["formats"] = self.codes["formats"] | unnamed | formats
        self.house_materials = {code[:2] for code in (*materials, *formats)}  # values of Leader/06-07
        self.headings: dict[str, str] = self._merged("headings")
        self.carriers: dict[str, Sequence[Mapping[Reference, Sequence[str]]]] = self._latest_first("carriers")
        # Spreadsheet column headings are listed in file order instead of being merged. Two spellings may
        # normalise to the same heading, and only the order shows which came from the later file.
        self.columns = [pair for file in files for pair in file.data.get("columns", {}).items()]
        self.articles: dict[str, str] = self._merged("articles")
        self.spine_breaks: dict[str, Sequence[str]] = self._merged("spine_breaks")
        # The tags for which a house profile has a rule, separated by spaces.
        self.house_tags = " ".join(self._merged("fields", house_only=True))
        self.copy_layouts = self._copy_layouts()
        self.copy_tags = {tag for keys in self._merged("copies").values() for tag in keys.get("tags", ())}
        hiding = self._merged("hidden_copies")
        self.hidden_copies = HiddenCopies(**hiding) if hiding else None
        self.house_call_numbers = self._merged("settings", house_only=True).get("call_numbers", ())
        record = self.links.get("record", ())
        self.record_patterns: Sequence[str] = [record] if isinstance(record, str) else record
        self.has_searches = any(self.links.get(name) for name in (*SEARCHES, "work"))
        self._tables: dict[tuple[str, str], list[_RuleTable]] = {}
        for rank, file in enumerate(files):
            for part in "rules", "fields":
                for names, keys in file.data.get(part, {}).items():
                    table = _RuleTable(
                        max(rank, 1),
                        keys if file.shipped else with_implied_keys(keys),
                        f"{file.name}: {child(part, names)}",
                    )
                    for name in names.split() if part == "fields" else [names]:
                        self._tables.setdefault((part, name), []).append(table)

    def with_links(self, defaults: Mapping[str, str]) -> "Profile":
        """Return a copy of the profile with defaults for [links], which its own files can override."""
        base, *rest = self.files
        return Profile([base._replace(data={**base.data, "links": base.data["links"] | defaults}), *rest])

    @property
    def tags(self) -> list[str]:
        """The tags, and ranges such as 5XX, that have a table under [fields]."""
        return sorted(name for part, name in self._tables if part == "fields")

    @cached_property
    def checks(self) -> list[Check]:
        """The checks that are turned on.

        A check whose `kind` names another check takes that one's `text` and `mend` unless it has its own, and
        is off if that one is off.
        """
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
        """The names of the conditions that are also kinds of material, such as "coded-atlas"."""
        return [name for name in self.conditions if name in self.codes["materials"]]

    def possible_materials(self, coded: str) -> list[str]:
        """Return those of the `material_conditions` that could hold if Leader/06-07 is `coded`."""
        if coded not in self._possible_materials:
            self._possible_materials[coded] = [
                name
                for name in self.material_conditions
                if any(_may_pass(tests, coded) for tests in self.conditions[name])
            ]
        return self._possible_materials[coded]

    @cached_property
    def _possible_materials(self) -> dict[str, list[str]]:
        return {}

    @property
    def address_tags(self) -> set[str]:
        """The tags that a record's URL may be made from, such as Koha's 999, in any catalogue."""
        patterns = [each.get("record", "") for each in (self.links, *self.catalogues.values())]
        return {tag for tag, _ in SUBFIELD_PLACEHOLDER.findall(str(patterns))}

    @cached_property
    def warnings(self) -> list[Message]:
        """Messages about the keys of a house profile that may not do what the library meant."""
        return [*self._call_number_warnings(), *self._revealed_subfield_notices()]

    def _revealed_subfield_notices(self) -> list[Message]:
        """Return a notice for each house table whose `silent` brings back suppressed subfields."""
        if not self.house_sets("silent"):
            return []
        codes_by_table: dict[str, set[str]] = {}
        for tag in self.tags:
            for layers in self.layers(tag).values():
                for layer, codes in revealed_codes(layers, self.settings["control_subfields"]):
                    codes_by_table.setdefault(layer.origin, set()).update(codes)
        paths = {file.name: str(file.path) for file in self.files}
        notices = []
        for origin, codes in codes_by_table.items():
            name, _, table = origin.partition(": ")
            place = Place(paths.get(name, name))
            notices.append(Message("notice", "subfields-revealed", notice_text(table, codes), place))
        return notices

    def _call_number_warnings(self) -> list[Message]:
        """Return a warning for each tag in a house profile's `call_numbers` that gives no call number."""
        file = next(f for f in reversed(self.files) if "call_numbers" in f.data.get("settings", {}))
        if file.shipped:
            return []
        text = "settings.call_numbers: no rule makes a call number of {}, so it is passed over"
        return [
            Message("warning", "no-call-number-rule", text.format(tag), Place(str(file.path)))
            for tag in self.settings["call_numbers"]
            if tag != "copy" and tag not in self.copy_layouts and not self._gives_call_number(tag)
        ]

    def _gives_call_number(self, tag: str) -> bool:
        """Does any rule for the tag have the role `call-number`?"""
        return any(
            layer.keys.get("role") == "call-number" for rule in self.layers(tag).values() for layer in rule
        )

    def _copy_layouts(self) -> dict[str, list[CopyLayout]]:
        """Return the item layouts for each tag, in the order in which they are tried.

        No shipped layout reads a tag for which a house profile has a rule, unless that rule has only `hide`
        and `show`.
        """
        house_layouts = self._merged("copies", house_only=True)
        tags_with_house_rule = set()
        for file in self.files:
            for tags, keys in file.data.get("fields", {}).items():
                if not (file.shipped or only_hides_or_shows(keys)):
                    tags_with_house_rule.update(tags.split())
        layouts: dict[str, list[CopyLayout]] = {}
        for name, keys in self._latest_first("copies").items():
            layout = CopyLayout(name, **keys)
            for tag in layout.tags:
                if name in house_layouts or tag not in tags_with_house_rule:
                    layouts.setdefault(tag, []).append(layout)
        return layouts

    def layers(self, tag: str) -> dict[str, list[Layer]]:
        """Return the profile's tables that apply to a tag, as layers in which the last one wins.

        For 773 they come from XXX, 7XX, 77X and 773, and from any rules that those are `like`. The main
        rule's layers are under "", and each `also` rule's layers are under its name.
        """
        patterns = ["XXX", tag[:1] + "XX", tag[:2] + "X", tag] if tag[:1].isdigit() else [tag]
        main: list[_RuleTable] = []
        for pattern in dict.fromkeys(patterns):
            main += self._with_inherited(self._tables.get(("fields", pattern), []))
        further: dict[str, list[_RuleTable]] = {}
        for rank, keys, origin in main:
            for name, also in keys.get("also", {}).items():
                further.setdefault(name, []).append(_RuleTable(rank, also, child(f"{origin}.also", name)))
        rules = {"": main} | {name: list(self._with_inherited(tables)) for name, tables in further.items()}
        return {name: self._layers_in_force(tables) for name, tables in rules.items() if tables}

    def house_sets(self, key: str) -> bool:
        """Does any rule of a house profile set this key?"""
        tables = [table.keys for tables in self._tables.values() for table in tables]
        for keys in tables:  # the list grows as nested tables are found
            tables += [*keys.get("when", {}).values(), *keys.get("also", {}).values()]
        return any(key in keys.get("house_keys", ()) for keys in tables)

    def named_layers(self, name: str) -> list[Layer]:
        """Return the layers of the rule [rules.NAME], including those of any rules that it is `like`."""
        return self._layers_in_force(list(self._with_inherited(self._tables["rules", name])))

    def _layers_in_force(self, tables: Sequence["_RuleTable"]) -> list[Layer]:
        """Return a rule's tables as layers, without the refinements that a house profile turns off."""
        layers = _as_layers(tables)
        if self.files[-1].shipped:
            return layers
        return without_unwanted_refinements(layers, self._reworded, self._house_conditions)

    @cached_property
    def _house_conditions(self) -> set[str]:
        """The names of the conditions that only house profiles define."""
        shipped = {name for file in self.files if file.shipped for name in file.data.get("conditions", {})}
        return set(self.conditions) - shipped - set(BUILT_IN)

    @cached_property
    def _reworded(self) -> set[str]:
        """The shipped words that a house profile translates, or replaces under [labels]."""
        renamed_roles = self._merged("labels", house_only=True)
        words = {word for table in self._merged("translations", house_only=True).values() for word in table}
        for file in self.files:
            if file.shipped:
                labels = file.data.get("labels", {})
                words.update(label for role, label in labels.items() if role in renamed_roles)
        return words

    def _with_inherited(self, tables: Sequence["_RuleTable"]) -> Iterator["_RuleTable"]:
        """Yield the tables of the rules that these tables are `like`, and then the tables themselves."""
        for name in dict.fromkeys(name for table in tables for name in table.keys.get("like", ())):
            yield from self._with_inherited(self._tables["rules", name])
        yield from tables

    def _merged(self, part: str, house_only: bool = False) -> dict[str, Any]:
        """Merge one top-level table, such as "settings", from all the files or only the house ones."""
        merged: dict[str, Any] = {}
        for file in self.files:
            if not (house_only and file.shipped):
                overlay(merged, file.data.get(part, {}))
        return merged

    def _latest_first(self, part: str) -> dict[str, Any]:
        """Merge a top-level table whose entries are tried in turn, putting the last file's entries first."""
        merged = self._merged(part)
        return {name: merged[name] for file in reversed(self.files) for name in file.data.get(part, {})}


class _RuleTable(NamedTuple):
    """One table of [rules] or [fields], as it stands in one file."""

    rank: int  # the position of its file in `Profile.files`; base.toml shares rank 1 with the next file
    keys: Mapping[str, Any]
    origin: str  # the profile and table, such as "marc21: fields.773", for `explain`


def _as_layers(tables: Sequence[_RuleTable]) -> list[Layer]:
    """Put a rule's tables in the order in which they apply, with the last winning.

    The order is file by file. Within a file, plain keys come before `when` tables, so that an exception beats
    its rule.
    """
    layers = []
    for rank in sorted({table.rank for table in tables}):
        of_rank = [table for table in tables if table.rank == rank]
        for _, keys, origin in of_rank:
            plain = {key: value for key, value in keys.items() if key not in ("like", "when", "also")}
            layers.append(Layer((), plain, origin))
        for _, keys, origin in of_rank:
            for terms, conditional in keys.get("when", {}).items():
                layers.append(Layer(terms, conditional, child(f"{origin}.when", " ".join(map(str, terms)))))
    return layers


def _may_pass(tests: Mapping[Reference, Any], coded: str) -> bool:
    """Could a record whose Leader/06-07 is `coded` pass these tests?"""
    for part, value in (Reference("LDR", "", 6, 7), coded[:1]), (Reference("LDR", "", 6, 8), coded):
        wanted = tests.get(part, True)
        if not isinstance(wanted, bool) and value not in wanted:
            return False
    return True
