"""Rewrite the cards in docs/house-rules.md, which show each recipe's record before and after its profile.

A recipe has four blocks, in this order: `toml profile`, `text record`, `text before` and `text after`. The
record's block may name card options, as in `text record set=shelflist`.
"""

import re
import tempfile
from pathlib import Path

import renderer
from renderer.previews.options import fence_options

PAGE = Path(__file__).parents[1] / "docs/house-rules.md"
RECIPE = re.compile(
    r"```toml profile\n(?P<profile>[^`]*)```[^`]*"
    r"```text record(?P<options>.*)\n(?P<record>[^`]*)```[^`]*"
    r"```text before\n(?P<before>[^`]*)```[^`]*"
    r"```text after\n(?P<after>[^`]*)```"
)
EMPTY_LINES_AT_EDGE = re.compile(r"(?<=-\+\n)(\| +\|\n)+|(\| +\|\n)+(?=\+-)")


def card(recipe: re.Match[str], profile: Path | None) -> str:
    """Return a recipe's card as text, without the empty lines at its top and bottom."""
    records = renderer.read(recipe["record"].encode())
    cards = renderer.Renderer(profile).cards(records, **fence_options(recipe["options"]))
    return EMPTY_LINES_AT_EDGE.sub("", cards.text()).rstrip() + "\n"


def with_current_cards(recipe: re.Match[str]) -> str:
    """Return a recipe's text, with its two cards rendered again."""
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder, "house.toml")
        profile.write_text(recipe["profile"], encoding="utf-8")
        before, after = card(recipe, None), card(recipe, profile)
    page = recipe.string
    opening = page[recipe.start() : recipe.start("before")]
    between = page[recipe.end("before") : recipe.start("after")]
    return f"{opening}{before}{between}{after}```"


def regenerated(page: str) -> str:
    return RECIPE.sub(with_current_cards, page)


if __name__ == "__main__":
    PAGE.write_text(regenerated(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
