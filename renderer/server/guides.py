"""Serve the pages of the manual that the print desk's help links to.

A reader at the desk has no terminal, so a page marks its passages about commands, profiles and Python:

    <!-- manual only -->
    Run `marc-render cards`.
    <!-- end -->

The help leaves those passages out. A passage with no end mark runs to the end of the page.
"""

import re
from functools import partial
from html import escape
from pathlib import Path

from renderer.server.replies import Reply, text_reply
from renderer.server.request import Request, Route

# pyproject.toml lists these pages too, so that they are in the wheel.
_NAMES = ("desk", "lists", "fetching", "cards", "labels", "references", "printed-lists")
_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the guides inside the package, and a checkout has them in docs/.
_FOLDER = _PACKAGE / "_guides" if (_PACKAGE / "_guides").is_dir() else _PACKAGE.parent / "docs"
_MANUAL_ONLY = re.compile(r"<!-- manual only -->.*?(?:<!-- end -->|\Z)", re.DOTALL)
# The target of a Markdown link to another page, as in [Cards](cards.md#stock). The group is the page's name.
_LINK_TO_PAGE = re.compile(r"\]\(([\w-]+)\.md")
# The first line of a code block that has options after its language, which Markdown would not recognise.
_FENCE_WITH_OPTIONS = re.compile(r"(?m)^(```\w+) .*")
_PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="../guide.css">
<main>{body}</main></html>
"""


def _guide_page(name: str, _request: Request, _body: bytes) -> Reply:
    """Answer with one Markdown page of the manual, converted to HTML."""
    from markdown import markdown

    text = (_FOLDER / f"{name}.md").read_text("utf-8")
    text = _MANUAL_ONLY.sub("", text)
    text = _LINK_TO_PAGE.sub(r"](\1.html", text)
    text = _FENCE_WITH_OPTIONS.sub(r"\1", text)
    title = text.partition("\n")[0].lstrip("# ")
    body = markdown(text, extensions=["extra", "toc"])  # "toc" gives each heading an id for links to use.
    return text_reply("html", _PAGE.format(title=escape(title), body=body))


ROUTES = {f"/guides/{name}.html": Route(partial(_guide_page, name), method="GET") for name in _NAMES}
