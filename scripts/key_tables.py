"""Rewrite the tables of rule keys and settings in docs/profiles.md, from their declarations.

A table stands under a comment that names its source, such as `<!-- generated: Subfields -->`. The source is
"settings", "phrases" or a class of rule keys. A key's row comes from the docstring under its declaration.
"""

import ast
import json
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from renderer.profiles import load_profile
from renderer.profiles.settings import DECLARED_SETTINGS

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs/profiles.md"
DECLARATIONS = ROOT / "renderer/profiles/rules.py", ROOT / "renderer/profiles/keys.py"
TABLE = re.compile(r"(?P<comment><!-- generated: (?P<source>\w+) -->\n)(\n(\|.*\n)+)?")
LONGEST_DEFAULT = 80  # characters; the page sends its reader to base.toml for a longer list


def row(name: str, meaning: str, example: str) -> str:
    """Return one row of a table. `example` is a value in TOML, or "" if the key has no example."""
    shown = f"`{name} = {example}`" if example else ""
    return f"| `{name}` | {meaning} | {shown} |\n"


def rule_rows(class_name: str) -> Iterator[str]:
    """Yield a row for each key that a class declares with a docstring."""
    source = "\n".join(path.read_text(encoding="utf-8") for path in DECLARATIONS)
    classes = {node.name: node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)}
    for pair in pairwise(classes[class_name].body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(docstring))):
                meaning, _, example = " ".join(docstring.split()).partition(" Example: ")
                yield row(name, meaning, example.strip("`"))


def setting_rows() -> Iterator[str]:
    """Yield a row for each setting, with the value that it has when no profile is named."""
    defaults = load_profile("default").settings
    for name, setting in DECLARED_SETTINGS.items():
        meaning = setting.meaning
        default = json.dumps(defaults[name])
        if default not in ('""', "[]") and len(default) <= LONGEST_DEFAULT:
            meaning += f" The default is `{default}`."
        yield row(name, meaning, setting.example)


def current_table(table: re.Match[str]) -> str:
    """Return the comment that names a source, with that source's table under it."""
    source = table["source"]
    if source == "phrases":
        phrases = load_profile("default").phrases
        listed = "".join(f"| `{name}` | {words} |\n" for name, words in phrases.items())
        return f"{table['comment']}\n| Key | Usual words |\n|---|---|\n{listed}"
    rows = setting_rows() if source == "settings" else rule_rows(source)
    return f"{table['comment']}\n| Key | Meaning | Example |\n|---|---|---|\n{''.join(rows)}"


def regenerated(page: str) -> str:
    return TABLE.sub(current_table, page)


if __name__ == "__main__":
    PAGE.write_text(regenerated(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
