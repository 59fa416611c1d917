"""Finds the parts of a user's folder of templates that can have no effect. Jinja itself ignores them."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from itertools import dropwhile
from pathlib import Path

import jinja2
from jinja2 import meta, nodes

from renderer.messages import Message, Place
from renderer.tomlfile import suggestion

_TEMPLATE_SUFFIXES = (".html", ".htm", ".txt", ".css", ".j2", ".jinja", ".jinja2")


class Overrides:
    """A user's templates: those that replace shipped ones, and those that these extend, include or import."""

    def __init__(self, environment: jinja2.Environment, folder: Path, shipped: Collection[str]) -> None:
        """`shipped` has the names of the shipped templates, such as "display/full.html"."""
        self._environment = environment
        self._folder = folder
        self._shipped = shipped
        self._used: dict[str, nodes.Template] = {}
        self._has_computed_name = False  # true after {% include kind ~ ".html" %}, which may name any file
        for name in shipped:
            self._follow(name)

    def warnings(self) -> list[Message]:
        """Return a warning for each file, block or piece of text that will never be used."""
        warnings = list(self._unused_files())
        for name, tree in self._used.items():
            if (parent := _parent_of(tree)) and parent != name:
                warnings += self._unused_parts(name, tree, parent)
        return warnings

    def self_extension(self) -> str:
        """Return the error for a template that extends itself, or "" if none does."""
        for name, tree in self._used.items():
            if _parent_of(tree) == name:
                advice = f'to extend ours, write {{% extends "default/{name}" %}}'
                return f"{self._folder / name}: it extends itself; {advice}"
        return ""

    def _follow(self, name: str) -> None:
        """Note that a template is used, if the user's folder has it, and likewise each one that it names."""
        if name in self._used or not (self._folder / name).is_file():
            return
        tree = self._used[name] = self._parse(name) or nodes.Template([])
        for other in meta.find_referenced_templates(tree):
            if other is None:
                self._has_computed_name = True
            else:
                self._follow(other)

    def _parse(self, name: str) -> nodes.Template | None:
        """Return a template's syntax tree, or None if it has a fault, which rendering will report."""
        assert self._environment.loader
        try:
            source, _, _ = self._environment.loader.get_source(self._environment, name)
            return self._environment.parse(source)
        except (jinja2.TemplateError, OSError, ValueError):
            return None

    def _unused_files(self) -> Iterator[Message]:
        """Warn of each file that looks like a template, but replaces none and is named by none."""
        used_paths = [self._folder / name for name in self._used]
        # A template may name a stylesheet in a <link>, which a PDF then loads from the folder.
        used_text = "".join(
            text.data for tree in self._used.values() for text in tree.find_all(nodes.TemplateData)
        )
        # Our names have at most two parts. A third finds a folder that was unpacked one level too deep.
        for path in sorted(path for depth in ("*", "*/*", "*/*/*") for path in self._folder.glob(depth)):
            name = path.relative_to(self._folder).as_posix()
            if path.suffix.lower() not in _TEMPLATE_SUFFIXES or "/." in f"/{name}" or not path.is_file():
                continue
            if (path.suffix == ".css" and path.name in used_text) or any(map(path.samefile, used_paths)):
                continue
            meant = [each for each in self._shipped if Path(each).name == path.name.lower()]
            meant = meant or get_close_matches(name.lower(), self._shipped, n=1, cutoff=0.75)
            if meant or not self._has_computed_name:
                advice = f"; did you mean {' or '.join(meant)}?" if meant else ""
                text = f"no template has this name, so the file is not used{advice}"
                yield Message("warning", "unused-template", text, Place(str(path)))

    def _unused_parts(self, name: str, tree: nodes.Template, parent: str) -> Iterator[Message]:
        """Warn of each block that the template's `parent` lacks, and of text that is outside every block."""
        known = self._blocks_of(parent)
        if known is None:
            return
        # A template can also print a block of its own, by calling self.NAME().
        attributes = {each.attr for each in tree.find_all(nodes.Getattr) if each.node == _SELF}
        # Whatever comes before {% extends %} is printed, as in any template.
        for node in dropwhile(lambda node: not isinstance(node, nodes.Extends), tree.body):
            place = Place(str(self._folder / name), line=node.lineno)
            if isinstance(node, nodes.Block) and node.name not in {*known, *attributes}:
                advice = suggestion(node.name, known, "blocks") if known else "it has no blocks"
                text = f"{parent} has no block {node.name}, so this one is not used; {advice}"
                yield Message("warning", "unused-template", text, place)
            elif isinstance(node, nodes.Output) and not all(map(_is_blank, node.nodes)):
                text = "this text is outside every block, so it has no place in the template that is extended"
                yield Message("warning", "unused-template", text, place)

    def _blocks_of(self, name: str) -> list[str] | None:
        """Return the block names of a template and all that it extends, or None if they are unknown."""
        blocks: list[str] = []
        seen = set()
        while name not in seen and (tree := self._parse(name)):
            seen.add(name)
            blocks += [block.name for block in tree.find_all(nodes.Block)]
            if not tree.find(nodes.Extends):
                return list(dict.fromkeys(blocks))
            name = _parent_of(tree)
        return None


_SELF = nodes.Name("self", "load")


def _parent_of(tree: nodes.Template) -> str:
    """Return the name of the template that this one extends, or "" if it has none or computes the name."""
    extends = tree.find(nodes.Extends)
    if extends and isinstance(extends.template, nodes.Const):
        return str(extends.template.value)
    return ""


def _is_blank(node: nodes.Node) -> bool:
    return isinstance(node, nodes.TemplateData) and not node.data.strip()
