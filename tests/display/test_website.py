"""A static website as a reader meets it: the library's name, searching, and a host's parts."""

import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from support import ROOT, own_profile, record
from websites import served

import renderer

RELEASED = ROOT / "tests/project/stored/released-templates/1c841c1"
RECORDS = [
    "001 host\n245 00 $aCoastal papers.",
    "001 p10\n245 00 $aAnchors.\n773 1# $tCoastal papers$gNo. 10$whost",
    "001 p2\n100 1# $aQuill, Ann.\n245 10 $aBuoys :$ba field guide /$cAnn Quill.\n773 0# $gNo. 2.$whost",
    "001 hidden\n245 00 $aPayroll.\n773 0# $whost\n942 ## $n1",
    *(f"001 t{number}\n245 00 $aTides {number}." for number in range(23)),
]


def write(folder, profile="", search=False, **options):
    library = renderer.Renderer(own_profile(folder, profile), **options)
    library.display(map(record, RECORDS), report=lambda _: None).write(f"{folder}/site/", search=search)
    return folder / "site"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return write(tmp_path_factory.mktemp("website"), '[settings]\nlibrary_name = "Esk & <Lune>"', search=True)


def test_every_page_has_the_name_and_a_search_box(site):
    pages = [path.read_text("utf-8") for path in site.glob("*.html")]
    assert len(pages) > len(RECORDS)
    for page in pages:
        assert re.search("<title>.+ – Esk &amp; &lt;Lune&gt;</title>", page)
        assert re.search("<h1>.*Esk &amp; &lt;Lune&gt;.*</h1>", page)
        assert page.count("<form") == 1


def parts(site):
    section = (site / "record-host.html").read_text("utf-8").partition("<h2>Parts</h2>")[2]
    return re.findall(r'<li>(.*?)<a href="record-(\w+)', section)


def test_a_host_lists_its_parts_in_order(site):
    assert parts(site) == [("No. 2: ", "p2"), ("No. 10: ", "p10")]


def test_a_private_link_makes_no_part(tmp_path):
    assert parts(write(tmp_path, "[fields.773]\nprivate = true")) == []


def test_results_have_subtitles_and_survive_back_and_reload(browser, site):
    with served(site) as url, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{url}record-host.html")
        page.get_by_role("searchbox").fill("quill")
        page.get_by_role("button", name="Search").click()
        result = page.locator("#search").get_by_role("link", name="Buoys : a field guide", exact=True)
        result.click()
        page.wait_for_url("**/record-p2.html")
        for step in page.go_back, page.reload:
            step()
            result.wait_for()
            assert page.get_by_role("searchbox").input_value() == "quill"
        page.goto(f"{url}search-results.html?q=tides")
        page.get_by_role("link", name="Next page").click()
        page.locator("#search ol[start='21']").wait_for()
        assert (page.locator("#search li").count(), page.get_by_role("status").inner_text()) == (
            3,
            "Results: 23",
        )
        assert not page.get_by_role("link", name="Next page").is_visible()


def test_no_search_box_shows_from_a_disk(browser, site):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((site / "index.html").as_uri())
        assert page.locator("form").is_hidden()


@pytest.mark.parametrize(("scheme", "width"), [("light", 320), ("dark", 1200)])
def test_pages_fit_and_pass_axe(browser, site, scheme, width):
    options = {"color_scheme": scheme, "viewport": {"width": width, "height": 700}}
    with served(site) as url, browser.new_context(**options) as context:
        page = context.new_page()
        for name in "index.html", "titles-b.html", "record-host.html", "search-results.html?q=quill":
            page.goto(url + name, wait_until="networkidle")
            assert page.evaluate("document.documentElement.scrollWidth") == width
            assert Axe().run(page).response["violations"] == []


def test_a_stored_page_keeps_its_look_and_gains_the_search_box(tmp_path):
    (tmp_path / "ours/display").mkdir(parents=True)
    shutil.copy(RELEASED / "display/display.css", tmp_path / "ours/display")
    page = (write(tmp_path, search=True, templates=tmp_path / "ours") / "record-host.html").read_text("utf-8")
    assert ("--marc-banner" in page, "<form" in page) == (False, True)


def test_the_colours_can_be_changed(tmp_path):
    (tmp_path / "ours/folder").mkdir(parents=True)
    (tmp_path / "ours/folder/site.css").write_text(
        '{% include "default/folder/site.css" %}\n:root { --marc-banner: red; }'
    )
    page = (write(tmp_path, templates=tmp_path / "ours") / "index.html").read_text("utf-8")
    assert re.findall("--marc-banner: (#|red)", page) == ["#", "#", "red"]


def test_the_search_page_goes_with_the_search(tmp_path):
    assert (write(tmp_path, search=True) / "search-results.html").exists()
    assert not (write(tmp_path) / "search-results.html").exists()
