"""The desk's help pages suit a reader who has only a browser, even when the desk is on a web host."""

import re
import tomllib
from html import unescape

import pytest
from support import ROOT

from renderer.server import guides
from renderer.server.routes import answer
from renderer.server.service import Limits, Service

SERVICE = Service((), (), None, Limits())
PAGES = {path.removeprefix("/guides/"): answer(SERVICE, path).body.decode() for path in guides.ROUTES}
INDEX = (ROOT / "renderer/server/static/index.html").read_text(encoding="utf-8")
# A command, an option, or something else that needs a terminal.
NEEDS_A_TERMINAL = re.compile(
    r"marc-render|(?<!\S)--?[a-z]+|\bcommands?\b|\bexit status|\binstall|\bpython|\bprofile|\btemplate",
    re.IGNORECASE,
)
# What the desk cannot do on a web host. docs/web.md lists these limits.
NEEDS_THE_SERVER = re.compile(r"\bPDF|\bscan(s|ned|ning)?\b|\blook(ed)?[ -]ups?\b|family tree", re.IGNORECASE)


def words_of(name):
    return unescape(re.sub(r"<[^>]*>", " ", PAGES[name]))


def links_of(name):
    """Return the page and the anchor that each link leads to."""
    links = re.findall(r'<a href="([^"#]*)#?([^"]*)"', PAGES[name])
    return [(page or name, anchor) for page, anchor in links]


def pages_reached_from_help():
    [dialog] = re.findall(r'(?s)<dialog id="help-dialog".*?</dialog>', INDEX)
    reached = re.findall(r'href="guides/([^"]+)"', dialog)
    for name in reached:  # The list grows as it is read.
        reached += {page for page, _ in links_of(name)} - set(reached)
    return reached


@pytest.mark.parametrize("name", PAGES)
def test_a_page_needs_no_terminal(name):
    assert [found[0] for found in NEEDS_A_TERMINAL.finditer(words_of(name))] == []
    assert "<!--" not in PAGES[name]


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_to_a_page_and_heading_of_the_help(name):
    assert links_of(name)
    for page, anchor in links_of(name):
        assert page in PAGES, "put this link in a passage that is marked as manual only"
        assert not anchor or f'id="{anchor}"' in PAGES[page], f"{page}#{anchor}"


def test_help_offers_nothing_that_a_web_host_cannot_do():
    reached = pages_reached_from_help()
    # Only the scanning panel links to the page about scanning, and a web host never shows that panel.
    assert set(PAGES) - set(reached) == {"fetching.html"}
    assert [(name, found[0]) for name in reached for found in NEEDS_THE_SERVER.finditer(words_of(name))] == []


def test_the_wheel_has_every_page():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    for name in PAGES:
        source = name.replace(".html", ".md")
        assert included[f"docs/{source}"] == f"renderer/_guides/{source}"


def test_the_scanning_panel_leads_to_its_page():
    panel = INDEX.partition('<form id="scan-form">')[2].partition("</form>")[0]
    assert 'href="guides/fetching.html"' in panel
