"""Serve the pages of the manual that the print desk's help links to."""

import re
from functools import partial
from html import escape
from pathlib import Path

from renderer.server.replies import Reply, text_reply
from renderer.server.request import Request, Route

_NAMES = ("desk", "lists", "fetching", "cards", "labels")
_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the guides inside the package, and a checkout has them in docs/.
_FOLDER = _PACKAGE / "_guides" if (_PACKAGE / "_guides").is_dir() else _PACKAGE.parent / "docs"
# A Markdown link. The groups are its words, and its target without ".md" or an anchor.
_LINK = re.compile(r"\[([^\]]+)\]\(([^)]+?)(?:\.md)?(?:#[^)]*)?\)")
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
    text = _LINK.sub(_link_to_guide, text)
    text = _FENCE_WITH_OPTIONS.sub(r"\1", text)
    title = text.partition("\n")[0].lstrip("# ")
    return text_reply("html", _PAGE.format(title=escape(title), body=markdown(text, extensions=["extra"])))


def _link_to_guide(link: re.Match[str]) -> str:
    """Rewrite a Markdown link for the served guides: [Cards](cards.md#stock) becomes [Cards](cards.html).

    A link to any page that the server does not offer is replaced by its words.
    """
    words, target = link.groups()
    return f"[{words}]({target}.html)" if target in _NAMES else words


ROUTES = {f"/guides/{name}.html": Route(partial(_guide_page, name), method="GET") for name in _NAMES}
