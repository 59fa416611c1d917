"""What a website's front page and search results say."""

from support import record
from websites import served

import renderer


def test_an_excerpt_does_not_repeat_the_title(browser, tmp_path):
    book = record("001 b\n100 1# $aQuill, Ann.\n245 10 $aBuoys :$ba guide /$cAnn Quill.\n650 #0 $aBuoys.")
    renderer.Renderer().display([book]).write(f"{tmp_path}/site/", search=True)
    with served(tmp_path / "site") as url, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{url}search-results.html?q=buoys")
        excerpt = page.locator("#search li p")
        assert excerpt.inner_text().startswith("Ann Quill.")
        assert excerpt.locator("mark").count() == 1


def test_the_front_page_says_what_its_list_is(tmp_path):
    renderer.Renderer().display([record("245 00 $aBuoys.")]).write(f"{tmp_path}/site/", search=False)
    assert "Buoys" in (tmp_path / "site/index.html").read_text("utf-8").partition("<h2>All titles</h2>")[2]
