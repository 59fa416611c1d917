"""Rewrite the manual's tables of keys, from their declarations.

A table stands under a comment that names its source, such as `<!-- generated: Subfields -->`. The source is
"settings", "links", "conversions", "phrases" or a class of keys. A key's row comes from the docstring under
its declaration. `<!-- generated: Check from tags to off -->` takes only some of a class's keys.
"""

import ast
import json
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from renderer.profiles import load_profile
from renderer.profiles.keys import CONVERSIONS
from renderer.profiles.link_keys import LINK_KEYS
from renderer.profiles.settings import DECLARED_SETTINGS

ROOT = Path(__file__).parents[1]
PAGES = ROOT / "docs/profiles.md", ROOT / "docs/checking.md"
DECLARATIONS = [ROOT / "renderer/profiles" / name for name in ("rules.py", "keys.py", "checks.py")]
TABLE = re.compile(
    r"(?P<comment><!-- generated: (?P<source>\w+)( from (?P<first>\w+) to (?P<last>\w+))? -->\n)"
    r"(\n(\|.*\n)+)?"
)
LONGEST_DEFAULT = 80  # characters; the page sends its reader to base.toml for a longer list


def row(name: str, meaning: str, example: str) -> str:
    """Return one row of a table. `example` is a value in TOML, or "" if the key has no example."""
    shown = f"`{name} = {example}`" if example else ""
    return f"| `{name}` | {meaning} | {shown} |\n"


def class_rows(class_name: str, first: str | None, last: str | None) -> list[str]:
    """Return a row for each key that a class declares with a docstring, or only from `first` to `last`."""
    source = "\n".join(path.read_text(encoding="utf-8") for path in DECLARATIONS)
    classes = {node.name: node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)}
    rows = {}
    for pair in pairwise(classes[class_name].body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(docstring))):
                meaning, _, example = " ".join(docstring.split()).partition(" Example: ")
                rows[name] = row(name, meaning, example.strip("`"))
    names = list(rows)
    if first and last:
        names = names[names.index(first) : names.index(last) + 1]
    return [rows[name] for name in names]


def setting_rows() -> Iterator[str]:
    """Yield a row for each setting, with the value that it has when no profile is named."""
    defaults = load_profile("default").settings
    for name, setting in DECLARED_SETTINGS.items():
        meaning = setting.meaning
        default = json.dumps(defaults.get(name, ""))
        if default not in ('""', "[]") and len(default) <= LONGEST_DEFAULT:
            meaning += f" The default is `{default}`."
        yield row(name, meaning, setting.example)


def current_table(table: re.Match[str]) -> str:
    """Return the comment that names a source, with that source's table under it."""
    headings = ["Key", "Meaning", "Example"]
    match table["source"]:
        case "phrases":
            headings = ["Key", "Usual words"]
            rows = [f"| `{name}` | {words} |\n" for name, words in load_profile("default").phrases.items()]
        case "conversions":
            headings = ["Conversion", "The subfield prints as"]
            rows = [f"| `{name}` | {words} |\n" for name, words in CONVERSIONS.items()]
        case "settings":
            rows = list(setting_rows())
        case "links":
            rows = [row(name, key.meaning, key.example) for name, key in LINK_KEYS.items()]
        case class_name:
            rows = class_rows(class_name, table["first"], table["last"])
    return f"{table['comment']}\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|\n{''.join(rows)}"


def regenerated(page: str) -> str:
    return TABLE.sub(current_table, page)


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(regenerated(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
