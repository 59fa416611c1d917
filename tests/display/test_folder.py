"""A folder that is a catalogue."""

import re
import threading
from functools import partial
from html import unescape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from axe_playwright_python.sync_playwright import Axe
from support import SAMPLES, own_profile, record, run

import renderer


def written(folder, records, **options):
    renderer.Renderer(**options).display(records).write(f"{folder}/", search=False)
    return {path.name: path.read_text(encoding="utf-8") for path in folder.glob("*.html")}


def headings(page):
    return [unescape(re.sub("<.*?>", "", heading)) for heading in re.findall("<h2>(.*)</h2>", page)]


BOOKS = [
    record(
        "001 b1\n100 1# $aMoor, Ann,$eauthor.\n245 14 $aThe tides.\n650 #0 $aTides$vTables.\n830 #4 $aThe shore books ;$v10."
    ),
    record(
        "001 b2\n100 1# $aMoor, Ann.\n245 10 $aTar.\n650 #0 $aTar.\n700 12 $aMäder, Urs.$tTeer.\n830 #0 $aShore books ;$v2."
    ),
]


def test_the_lists_are_in_filing_order(tmp_path):
    pages = written(tmp_path, BOOKS)
    assert headings(pages["titles-t.html"]) == ["Tar.", "Teer / Mäder, Urs", "The tides."]
    assert headings(pages["names-m.html"]) == ["Mäder, Urs", "Moor, Ann"]
    assert headings(pages["subjects-t.html"]) == ["Tar", "Tides — Tables"]
    assert re.findall(r"<li>(\d+): ", pages["series-s.html"]) == ["2", "10"]


def test_every_link_leads_to_a_place(tmp_path):
    pages = written(tmp_path, [*BOOKS, *renderer.read(SAMPLES / "records.txt", SAMPLES / "scripts.txt")])
    for page in pages.values():
        assert "<script src" not in page
        for name, anchor in re.findall(r'href="([^":#]+)#?([^":]*)"', page):
            assert not anchor or f'id="{anchor}"' in pages[name]
            assert name in pages
    linked = re.findall(r'<a href="(\w+)-\w\.html#.*?">(.*?)<', pages["record-b1.html"])
    assert linked == [
        ("names", "Moor, Ann"),
        ("subjects", "Tides"),
        ("subjects", "Tables"),
        ("series", "The shore books"),
    ]


def test_a_live_catalogue_takes_the_headings_links(tmp_path):
    profile = own_profile(tmp_path, '[links]\ncatalogue = "koha"\nbase = "https://example.org"')
    pages = written(tmp_path / "out", BOOKS, profile=profile)
    assert "opac-search" in pages["record-b1.html"]
    assert ".html#" not in pages["record-b1.html"]
    assert headings(pages["subjects-t.html"]) == ["Tar", "Tides — Tables"]


def test_no_page_is_too_long(tmp_path):
    pages = written(tmp_path, [record(f"245 00 $aTide {n}\n650 #0 $aTides.") for n in range(700)])
    assert max(page.count("<li") + page.count("<h2") for page in pages.values()) == 500
    assert headings(pages["titles-t.html"] + pages["titles-t-2.html"]) == [f"Tide {n}" for n in range(700)]
    assert (pages["subjects-t.html"] + pages["subjects-t-2.html"]).count("<li") == 700
    assert headings(pages["subjects-t-2.html"]) == ["Tides"]


def test_a_history_shows_when_it_tells_more_than_the_notes(tmp_path):
    line = [
        record(f"001 {n}\n245 00 $aT{n}\n{links}")
        for n, links in enumerate(["785 00 $w1", "780 00 $w0\n785 00 $w2", "780 00 $w1"])
    ]
    pages = written(tmp_path, line)
    assert ["<svg" in pages[f"record-{n}.html"] for n in range(3)] == [True, False, True]
    assert '<a href="record-2.html" tabindex' in pages["record-0.html"]


def test_a_second_run_removes_only_its_own_stale_pages(tmp_path):
    out = tmp_path / "out"
    renderer.render_display(BOOKS).write(f"{out}/", search=True)
    for path in (
        out / "record-mine.html",
        out / "series-s.html",
        out / "pagefind/notes.txt",
        tmp_path / "outside",
    ):
        path.write_text("")
    with (out / ".marc-render-pages").open("a") as manifest:
        manifest.write(f"00000000 ../outside\n00000000 {tmp_path / 'outside'}\n")
    assert set(written(out, [record("001 b3\n245 00 $aAnchors")])) == {
        "index.html",
        "record-b3.html",
        "titles-a.html",
        "record-mine.html",
        "series-s.html",
    }
    assert [path.name for path in (out / "pagefind").iterdir()] == ["notes.txt"]
    assert (tmp_path / "outside").exists()


def test_a_stored_index_template_still_gets_every_record(tmp_path):
    (tmp_path / "display").mkdir()
    (tmp_path / "display/index.html").write_text(
        "{% for record in records %}{{ record.html | safe }}{% endfor %}"
    )
    pages = written(tmp_path / "out", [record(f"245 00 $aT{n}") for n in range(501)], templates=tmp_path)
    assert pages["index.html"].count("<article") == 501


def test_only_a_folder_has_a_search_box():
    done = run("display", SAMPLES / "book.txt", "--search")
    assert (done.returncode, "only a folder" in done.stderr) == (2, True)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_browsing_from_a_disk_and_searching_from_a_server(browser, tmp_path, scheme):
    assert run("display", SAMPLES / "records.txt", "-o", f"{tmp_path}/our/catalogue/").returncode == 0
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((tmp_path / "our/catalogue/index.html").as_uri())
        page.get_by_role("navigation", name="Names").get_by_role("link", name="A", exact=True).click()
        page.locator(".marc-entry", has_text="Austen").get_by_role("link").first.click()
        title = page.title()
        page.locator(".marc-subject a").first.click()
        assert title in page.inner_text(":target")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with browser.new_context(color_scheme=scheme) as context:
            page = context.new_page()
            page.goto(f"http://127.0.0.1:{server.server_port}/our/catalogue/")
            page.get_by_role("textbox").fill("austen")
            page.locator("#search").get_by_role("link", name=title).click()
            page.wait_for_url("**/our/catalogue/record-*")
            assert page.title() == title
            page.get_by_role("link", name="Subjects").click()
            assert Axe().run(page).response["violations"] == []
        server.shutdown()
