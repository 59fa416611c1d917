"""The views, pages and folders."""

import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs

import pytest
from support import SAMPLES, record, sample

import renderer


@pytest.mark.parametrize(
    ("view", "text"),
    [
        (
            "full",
            """\
Soundings off the west pier
Survey Committee.
  Corporate author  Eskmouth Harbour Society. Survey Committee.
  Type              Article or chapter
  Description       p. 14-22 : maps ; 30 cm.
  In Coastal review, Vol. 3, no. 2 (summer 1992), ISSN 0000-0027
""",
        ),
        (
            "brief",
            """\
Soundings off the west pier
  Eskmouth Harbour Society. Survey Committee.
  Article or chapter
  In Coastal review, Vol. 3, no. 2 (summer 1992), ISSN 0000-0027
""",
        ),
        (
            "isbd",
            """\
Eskmouth Harbour Society. Survey Committee.
Soundings off the west pier / Survey Committee.
p. 14-22 : maps ; 30 cm.
In Coastal review, Vol. 3, no. 2 (summer 1992), ISSN 0000-0027
""",
        ),
        (
            "marc",
            """\
LDR 00000naa#a2200000#a#4500
001 sample-10
110 2# $a Eskmouth Harbour Society. $b Survey Committee.
245 10 $a Soundings off the west pier / $c Survey Committee.
300 ## $a p. 14-22 : $b maps ; $c 30 cm.
773 0# $7 nnas $t Coastal review. $g Vol. 3, no. 2 (summer 1992) $x 0000-0027 $w sample-07
""",
        ),
    ],
)
def test_a_view_as_text(view, text):
    assert renderer.render_display(sample("sample-10"), view=view).text() == text + "\n"


def test_the_json_form():
    line = renderer.render_display(
        record("001 a1\n780 04 $tAa\n780 04 $tBb\n856 40 $uhttps://example.org/$yRead it")
    ).json()
    result = json.loads(line)
    assert result["id"] == "a1"
    assert result["statements"][1:] == [
        {"role": "note", "tags": ["780", "780"], "text": "Formed by the union of: Aa and: Bb.", "label": "Related titles"},
        {"role": "online", "tags": ["856"], "text": "Electronic resource: Read it", "label": "Online", "links": [{"text": "Read it", "url": "https://example.org/"}]},
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("address", "is_link"),
    [
        *(
            (a, True)
            for a in (
                "http://example.org",
                "HTTPS://example.org/a",
                "ftp://example.org",
                "mailto:a@example.org",
            )
        ),
        *(
            (a, False)
            for a in (
                "javascript:alert(1)",
                " java\tscript:x",
                "data:text/html,x",
                "//example.org",
                "file:///x",
            )
        ),
    ],
)
def test_only_four_schemes_become_links(address, is_link):
    html = renderer.render_display(record(f"856 40 $u{address}\n505 0# $u{address}")).html()
    assert html.count("<a ") == 2 * is_link


def test_json_ld_and_coins():
    html = renderer.render_display(sample("sample-01")).html()
    assert json.loads(re.search(r'ld\+json">(.*)</script>', html)[1]) == {
        "@context": "https://schema.org",
        "@type": "Book",
        "name": "The origin of species",
        "author": [{"@type": "Person", "name": "Darwin, Charles, 1809-1882"}],
        "contributor": [{"@type": "Person", "name": "Wallace, Alfred Russel, 1823-1913"}],
        "publisher": [{"@type": "Organization", "name": "Moor Press"}],
        "datePublished": "1998",
        "isbn": ["0-14-043912-9"],
        "bookEdition": "6th ed.",
    }
    coins = parse_qs(re.search(r'class="Z3988" title="(.*?)"', html)[1].replace("&amp;", "&"))
    assert coins["rft_val_fmt"] == ["info:ofi/fmt:kev:mtx:book"]
    assert (coins["rft.btitle"], coins["rft.date"]) == (["The origin of species"], ["1998"])


def test_a_page_links_its_own_records_in_either_direction():
    with (SAMPLES / "records.txt").open("rb") as stream:
        page = renderer.render_display(renderer.read(stream)).html(standalone=True)
    assert '<a href="#record-sample-06">Harbour notes</a>' in page
    assert 'Merged in 1990 with: <a href="#record-sample-05">Tide tables</a>, to form' in page
    assert set(re.findall('href="#(.+?)"', page)) <= set(re.findall(' id="(.+?)"', page))


def test_a_folder_has_safe_and_unique_names(tmp_path):
    identifiers = ["../../up", "index", "a", "A", "a", "a-4", "CON", "東京"]
    records = [
        record(f"001 {name}\n245 00 $aTitle {n}.\n787 0# $windex") for n, name in enumerate(identifiers)
    ]
    renderer.render_display(records).write(f"{tmp_path}/site/new/")
    folder = tmp_path / "site" / "new"
    pages = re.findall('<h2><a href="(.+?)"', (folder / "index.html").read_text(encoding="utf-8"))
    assert len({name.lower() for name in pages}) == len(records)
    assert sorted(path.name for path in tmp_path.rglob("*.html")) == sorted(
        [*pages, "index.html", "search-results.html", "titles-t.html"]
    )
    for number, name in enumerate(pages):
        assert re.fullmatch(r"record-[A-Za-z0-9_-]+\.html", name)
        page = (folder / name).read_text(encoding="utf-8")
        assert f"<title>Title {number}</title>" in page
        is_the_link_target = name == "record-index.html"
        assert ('<a href="record-index.html">Title 1</a>' in page) != is_the_link_target


def test_one_template_is_overridden_and_the_rest_inherited(tmp_path):
    (tmp_path / "display").mkdir()
    (tmp_path / "display" / "metadata.html").write_text("{% macro metadata(a, b) %}<hr>{% endmacro %}")
    html = renderer.Renderer(templates=tmp_path).display(record("245 00 $a<Tides>")).html()
    assert "<hr>" in html
    assert "&lt;Tides&gt;" in html
    assert "ld+json" not in html


@pytest.mark.parametrize(
    ("source", "complaint"),
    [("\n{% for %}", "line 2: Expected"), ("\n\n{{ nothing }}", "line 3: UndefinedError"), ('{% include "x" %}', "line 1: TemplateNotFound")],
)  # fmt: skip
def test_a_fault_in_a_template_names_its_line(tmp_path, source, complaint):
    (tmp_path / "display").mkdir()
    (tmp_path / "display" / "full.html").write_text(source)
    with pytest.raises(renderer.RendererError, match=rf"full\.html, {complaint}"):
        renderer.Renderer(templates=tmp_path).display(record("245 00 $aTides")).html()


def test_a_renderer_is_shared_by_threads_and_pickled():
    records = list(renderer.read(*SAMPLES.glob("*.txt"))) * 5
    shared = renderer.Renderer(related=records)
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda one: shared.display(one).html() + shared.cards(one).text(), records))
    copy = pickle.loads(pickle.dumps(shared))
    assert together == [copy.display(one).html() + copy.cards(one).text() for one in records]


def test_a_result_gives_any_format_in_turn():
    cards = renderer.render_cards(iter([sample("sample-01")]))
    assert "Darwin" in cards.text()
    assert "Darwin" in cards.html()


def test_no_records_give_no_output():
    assert renderer.Renderer(related=[]).display([]).html() == renderer.render_cards([]).text() == ""


def test_without_a_report_a_lost_record_raises():
    with pytest.raises(renderer.InputError, match="pymarc could not read it"):
        renderer.render_display([sample("sample-01"), None]).html()


def test_an_excerpt_has_no_heading_metadata_or_made_up_title():
    [fields] = renderer.read(b"700 1# $aBoyle, Robert.")
    shown = renderer.render_display(fields, excerpt=True)
    assert shown.text().split() == ["Contributors", "Boyle,", "Robert."]
    assert [mark for mark in ("<h2", "<script", "Z3988") if mark in shown.html()] == []
