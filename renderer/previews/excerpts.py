"""A record as a manual quotes it, without what only a catalogue needs."""

import re
from collections.abc import Callable
from functools import cache
from textwrap import dedent

from pymarc import Record

import renderer
from renderer import Message, Renderer

# Search engines and citation managers would take an example for a real book.
_METADATA = re.compile(
    r'<script type="application/ld\+json">.*?</script>\n?|<span class="Z3988".*?</span>\n?'
)
_TITLE = re.compile(r"<h2[^>]*>(.*?)</h2>\n?", re.DOTALL)
_MATERIAL = re.compile(r"(?:<dt[^>]*>[^<]*</dt>\s*)?<(dd|p) [^>]*marc-material[^>]*>.*?</\1>\n?")


def display(maker: Renderer, record: Record, view: str, report: Callable[[Message], None]) -> tuple[str, str]:
    """Return text and HTML. A few fields with no title are not shown as an untitled book."""
    shown = maker.display(record, view=view, report=report)
    lines, html = shown.text().rstrip().split("\n"), _METADATA.sub("", shown.html())
    description = maker.describe(record)
    statements = description.statements
    if view in ("full", "brief") and not any(s.role == "title" for s in statements):
        lines, html = lines[1:], _TITLE.sub("", html)
        material = [s for s in statements if s.role == "material"]
        if len(material) == 1 and _has_no_leader(record):
            words = f"{material[0].label if view == 'full' else ''} {material[0].text}".split()
            lines, html = [line for line in lines if line.split() != words], _MATERIAL.sub("", html)
        if not lines:
            text = f"none of these fields shows in the {view} view"
            report(Message("warning", "blank-display", text, description.place))
    # A heading would break into the outline of the manual.
    return dedent("\n".join(lines)), _TITLE.sub(r'<p class="marc-example-title">\1</p>\n', html)


def tagged(maker: Renderer, record: Record) -> str:
    """Return the fields, one to a line."""
    text = maker.display(record, view="marc").text().rstrip()
    return text.partition("\n")[2] if _has_no_leader(record) and not record.get("001") else text


def _has_no_leader(record: Record) -> bool:
    return str(record.leader) == _assumed_leader()


@cache
def _assumed_leader() -> str:
    return str(next(iter(renderer.read(b"245 00 $aTitle."))).leader)
