"""A folder that is a catalogue."""

import re
from html import unescape

import pytest
from axe_playwright_python.sync_playwright import Axe
from support import SAMPLES, own_profile, record, run
from websites import served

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


def test_a_year_is_not_taken_for_a_death(tmp_path):
    book = record("100 1# $aMoor, Ann,$d1950-\n245 10 $aTar.\n260 ## $c1998.\n650 #0 $aTar.")
    assert ">(1998) / Moor, Ann, 1950-<" in written(tmp_path, book)["subjects-t.html"]


def test_a_search_result_has_the_profiles_word_for_no_title(tmp_path):
    profile = own_profile(tmp_path, '[phrases]\nuntitled = "Nameless"')
    assert 'data-title="Nameless"' in written(tmp_path, record("001 1"), profile=profile)["record-1.html"]


def test_a_440_files_without_its_article(tmp_path):
    pages = written(tmp_path, record("001 1\n245 00 $aTar.\n440 #4 $aThe shore books ;$v3"))
    assert headings(pages["series-s.html"]) == ["The shore books"]
    assert 'href="series-s.html#' in pages["record-1.html"]


def test_a_title_is_listed_in_its_own_script_too(tmp_path):
    book = record("001 1\n245 02 $6880-01$aO kosmos.\n880 02 $6245-01$aΟ κόσμος /$cΆννα Μουρ.")
    pages = written(tmp_path, book)
    assert headings(pages["titles-u039a.html"]) == ["Ο κόσμος"]
    assert 'href="record-1.html"' in pages["titles-u039a.html"]


def test_the_shelf_list_is_in_the_order_of_the_shelflist_cards(tmp_path):
    numbers = ["QA9 .B5", "QA76 .A15", "QA76 .A2", "92 MOO", "510.2 ABE", "FIC ABE"]
    schemes = ["lcc"] * 3 + ["ddc"] * 2 + ["z"]
    copies = [
        f"952 ## $aMAIN$2{scheme}$o{number}$p1" for number, scheme in zip(numbers, schemes, strict=True)
    ]
    books = [record(f"245 00 $aT\n{copy}") for copy in reversed(copies[2:])]
    books += [
        record(f"245 00 $aT\n{copies[1]}\n{copies[0]}\n952 ## $aMAIN$oGONE$p2$01"),
        record("245 00 $aT"),
    ]
    pages = written(tmp_path, books)
    assert headings(pages["shelf-1.html"]) == numbers
    assert 'href="shelf-1.html"' in pages["index.html"]


def test_a_long_shelf_list_is_entered_by_call_number(tmp_path):
    pages = written(tmp_path, [record(f"245 00 $aT\n099 ## $aBOX {n}") for n in range(1, 301)])
    assert headings(pages["shelf-1.html"] + pages["shelf-2.html"]) == [f"BOX {n}" for n in range(1, 301)]
    assert f'"shelf-2.html"><bdi>{headings(pages["shelf-2.html"])[0]}<' in pages["index.html"]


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
    assert max(page.count("<li") + page.count("<h2>") for page in pages.values()) == 500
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


@pytest.fixture(scope="module")
def searched(browser, tmp_path_factory):
    """Type a query into a folder's search box, and return the excerpt of each title that it finds."""
    folder = tmp_path_factory.mktemp("searched")
    records = [
        "245 00 $aBolʹshie volny.\n020 ## $a9780306406157",
        "245 00 $aReefs of Oʻahu.\n020 ## $a0306406160",
        "245 00 $aMosty Wrocławia.\n785 00 $tBridges\n856 40 $uhttps://example.org/",
        f"245 00 $6880-01$aHai yang.\n880 00 $6245-01$a东海海洋生物图鉴.\n520 ## $a{'Shells and weed. ' * 20}",
        "245 00 $aType founding.\n590 ## $aStolen.\n500 ## $a<img src=x onerror=alert(1)> Łeba",
        "245 00 $aPayroll.\n942 ## $n1",
    ]
    profile = own_profile(folder, "[fields.590]\nprivate = true")
    renderer.render_display(map(record, records), profile=profile).write(f"{folder}/site/", search=True)
    with served(folder / "site") as url, browser.new_context() as context:
        page = context.new_page()

        def search(query):
            page.goto(url)
            page.get_by_role("searchbox").fill(query)
            page.keyboard.press("Enter")
            page.get_by_role("status").get_by_text(re.compile("Results:|No results")).wait_for()
            assert page.locator("#search img").count() == 0
            found = (page.locator(f"#search li {part}") for part in ("h3", "p"))
            return dict(zip(*(each.all_inner_texts() for each in found), strict=True))

        yield search


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("bolshie", "Bolʹshie volny"),
        ("oahu", "Reefs of Oʻahu"),
        ("wroclawia", "Mosty Wrocławia"),
        ("Wrocławia", "Mosty Wrocławia"),
        ("leba", "Type founding"),
        ("生物", "Hai yang"),
        ("0306406152", "Bolʹshie volny"),
        ("9780306406157", "Bolʹshie volny"),
        ("ISBN 978-0-306-40616-4", "Reefs of Oʻahu"),
        ("type", "Type founding"),
        ("foun", "Type founding"),
        ("reef", "Reefs of Oʻahu"),
        ('"type founding"', "Type founding"),
        *((query, None) for query in ("Offenbach", "typewriter", "reefs Offenbach", "<img>x", "?!")),
        *((query, None) for query in ("9780306406171", "continued", "online", "stolen", "payroll")),
    ],
)
def test_searching(searched, query, title):
    found = searched(query)
    assert list(found) == ([f"{title}."] if title else [])
    for excerpt in found.values():
        assert not excerpt.startswith(title)  # The result's heading has just given it.
        assert not re.search(r"⁂|\bType\b(?! founding)|ISBN|Continued", excerpt)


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
    with served(tmp_path) as url, browser.new_context(color_scheme=scheme) as context:
        page = context.new_page()
        page.goto(f"{url}our/catalogue/")
        page.get_by_role("searchbox").fill("austen")
        page.keyboard.press("Enter")
        page.locator("#search").get_by_role("link", name=title).click()
        page.wait_for_url("**/our/catalogue/record-*")
        assert page.title() == title
        page.get_by_role("link", name="Subjects").click()
        assert Axe().run(page).response["violations"] == []


def test_a_stored_page_that_cannot_be_indexed_still_gives_a_folder(tmp_path):
    (tmp_path / "display").mkdir()
    (tmp_path / "display/page.html").write_text("{% for r in records %}{{ r.html | safe }}{% endfor %}")
    messages = []
    display = renderer.Renderer(templates=tmp_path).display(
        record("001 b\n245 00 $aReeds."), report=messages.append
    )
    display.write(f"{tmp_path}/site/")
    assert "Reeds." in (tmp_path / "site/record-b.html").read_text()
    assert [(message.severity, message.kind) for message in messages] == [("notice", "no-search")]
    assert not any("<form" in page.read_text("utf-8") for page in (tmp_path / "site").glob("*.html"))
    with pytest.raises(renderer.RendererError, match="Pagefind failed"):
        display.write(f"{tmp_path}/site/", search=True)
