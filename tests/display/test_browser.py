"""Pages in headless Chromium."""

import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from support import SAMPLES, own_profile, record

import renderer

HOSTILE = """"'></span></script><img src=x onerror=window.hacked=1><!-- {{ 7*7 }} &amp;"""


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 320, "height": 640})
    yield page
    page.close()


def violations(page):
    return [(found["id"], found["nodes"][0]["html"]) for found in Axe().run(page).response["violations"]]


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("view", renderer.VIEWS)
def test_accessible_and_readable_at_320_px(page, view, scheme):
    long = record(f"245 00 $a{'W' * 90}\n856 40 $uhttps://example.org/{'x' * 200}")
    records = [*renderer.read(*SAMPLES.glob("*.txt")), long]
    page.emulate_media(color_scheme=scheme)
    page.set_content(renderer.render_display(records, view=view).html(standalone=True))
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    ink = page.evaluate("getComputedStyle(document.querySelector('.marc-record')).color")
    assert ink == {"light": "rgb(0, 0, 0)", "dark": "rgb(255, 255, 255)"}[scheme]


def test_a_folders_index_leads_to_its_pages(page, tmp_path):
    renderer.render_display(renderer.read(SAMPLES / "records.txt")).write(tmp_path)
    page.goto((tmp_path / "index.html").as_uri())
    assert violations(page) == []
    page.get_by_role("link", name="Tide tables.").click()
    page.get_by_role("link", name="Coastal review").first.click()
    assert page.title() == "Coastal review"
    assert violations(page) == []


def test_a_page_of_cards_is_accessible(page):
    page.set_viewport_size({"width": 1100, "height": 800})
    cards = renderer.render_cards(renderer.read(SAMPLES / "scripts.txt"), set="full", subject_headings="red")
    page.set_content(cards.html(standalone=True))
    assert violations(page) == []


@pytest.mark.parametrize("view", [*renderer.VIEWS, "cards"])
def test_hostile_text_stays_text(page, tmp_path, view):
    subfields = "".join(f"${code}{HOSTILE}" for code in "abctiwuyz35")
    fields = [
        f"{tag} 00 {subfields}" for tag in ("020", "100", "245", "260", "500", "650", "700", "773", "787")
    ]
    hostile = record("\n".join([f"001 {HOSTILE}", *fields, f"856 40 $uhttps://example.org/{HOSTILE}"]))
    chosen = renderer.Renderer(own_profile(tmp_path, '[links]\ncatalogue = "vufind"', extends="wellcome"))
    output = chosen.cards(hostile, set="full") if view == "cards" else chosen.display(hostile, view=view)
    page.set_content(output.html(standalone=True))
    assert page.evaluate("window.hacked") is None
    assert page.locator("img, [onerror], script:not([type='application/ld+json'])").count() == 0
    assert "onerror=window.hacked=1><!--" in page.inner_text("main")
    for script in page.locator("script").all_text_contents():
        assert json.loads(script)["name"].startswith(HOSTILE[:-1])
