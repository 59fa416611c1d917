"""Title histories from records that disagree, and the short form of a history on an OPAC's page."""

import graphlib
import random

import pytest
from serial_records import arrows, history, serial, shown, to, typed
from support import own_profile, run

import renderer


def contradicted(records):
    problems = renderer.Renderer(related=records).check(records)
    return [(each.place.id, each.tag, each.fails_builds) for each in problems if each.kind == "contradicted"]


@pytest.mark.parametrize(
    ("older", "newer"), [("19001910", "19111920"), ("19uu1992", "19941994"), ("19901993", "199u1994")]
)
def test_the_dates_decide_between_two_links(older, newer):
    for first, second in ("AB", "BA"):
        records = [serial(1, first, older, to("785 00", 2)), serial(2, second, newer, to("785 00", 1))]
        for present in records:
            assert arrows(present, records) == [f"{first}>{second}"]
            for form in shown(present, records).text(), shown(present, records).html():
                assert "this link from no. 2 is left out: “Continued by: no. 1”." in form
        assert contradicted(records) == [("s2", "785", False)]


def test_with_no_dates_the_link_that_both_records_state_is_kept():
    records = [serial(1, "A", "", to("785 00", 2)), serial(2, "B", "", to("780 00", 1), to("785 00", 1))]
    assert arrows(records[1], records) == ["A>B"]
    assert contradicted(records) == [("s2", "785", False)]


def test_a_merger_whose_result_is_named_first():
    records = [
        serial(1, "A", "19501992", "785 07 $tC$w(OCoLC)3", to("785 07", 2)),
        serial(2, "B", "19uu1992", to("785 07", 1), "785 07 $tC$w(OCoLC)3"),
    ]
    for present in records:
        assert arrows(present, records) == ["A>C", "B>C"]
        assert "The records disagree" in shown(present, records).text()
    assert contradicted(records) == [("s1", "785", False)]


def test_changing_back_is_a_note_and_no_disagreement():
    records = [
        serial(1, "A", "", to("785 00", 2), to("780 00", 2)),
        serial(2, "B", "", to("780 00", 1), to("785 08", 1)),
    ]
    found = history(records[0], records)
    assert [title["notes"] for title in found["titles"]] == [[], ["Changed back to: no. 1"]]
    assert "disagree" not in shown(records[0], records).text()
    assert contradicted(records) == []


@pytest.mark.parametrize("seed", range(15))
def test_no_tangle_has_a_circle(seed):
    chance = random.Random(seed)

    def any_link():
        return to(f"{chance.choice([780, 785])} 0{chance.randrange(8)}", chance.randint(1, 6))

    records = [serial(n, f"T{n}", "", any_link(), any_link(), any_link()) for n in range(1, 7)]
    sorter = graphlib.TopologicalSorter()
    for arrow in arrows(records[0], records):
        sorter.add(*arrow.split(">"))
    assert list(sorter.static_order())


@pytest.mark.parametrize(
    ("cited", "dates", "is_matched"),
    [
        ("$tTides", "20232030", True),
        ("$sTides (2023)$tTides", "20222030", True),
        ("$sTides (2023)$tTides", "20132030", False),
        ("$tTides", "19962012", False),
    ],
)
def test_a_match_by_title_respects_the_qualifier_and_dates(cited, dates, is_matched):
    records = [serial(1, "Ebb", "20132022", f"785 00 {cited}"), serial(2, "Tides", dates)]
    assert history(records[0], records)["titles"][-1]["held"] == is_matched


def test_a_later_title_is_not_taken_for_an_old_namesake_in_the_family():
    records = [
        serial(1, "Tides", "19962000", to("785 00", 2)),
        serial(2, "Ebb", "20012005", to("785 00", 3)),
        serial(3, "Flow", "20062012", to("785 00", 4)),
        serial(4, "Neap", "20132022", "785 00 $tTides"),
    ]
    assert arrows(records[3], records) == ["Ebb>Flow", "Flow>Neap", "Neap>Tides", "Tides>Ebb"]
    assert len(history(records[3], records)["titles"]) == 5


def test_a_title_that_two_records_cite_by_different_numbers_shows_once():
    records = [
        serial(1, "A", "", "785 07 $tB$w(OCoLC)8", to("785 07", 3)),
        serial(3, "C", "", to("780 04", 1), "780 04 $tB$w(OCoLC)9"),
    ]
    assert arrows(records[1], records) == ["A>C", "B>C"]


@pytest.mark.parametrize(("dates", "count"), [("19501960", 2), ("19501970", 3)])
def test_two_records_for_one_title_show_once(dates, count):
    records = [
        serial(1, "A", ""),
        serial(2, "B", "19501960", to("780 00", 1)),
        serial(3, "B", dates, to("780 00", 1)),
    ]
    assert len(history(records[0], records)["titles"]) == count


def test_the_report_does_not_change_the_exit_status(tmp_path):
    path = tmp_path / "serials.txt"
    path.write_text(typed(1, "Flow", "", "780 00 $tEbb$w(OCoLC)9", "785 00 $tEbb$w(OCoLC)9"))
    done = run("check", path, "--related", path, "--strict")
    assert (done.returncode, "contradicted (advice)" in done.stdout) == (0, True)
    profile = own_profile(tmp_path, '[checks.contradicted]\nseverity = "error"')
    assert run("check", path, "--related", path, "--profile", profile).returncode == 1


@pytest.mark.parametrize("width", [320, 1100])
@pytest.mark.parametrize("others", [1, 6])
def test_an_opac_shows_the_nearest_titles_at_once(browser, width, others):
    links = [f"{tag} $tTitle {tag} {n}" for tag in ("780 05", "785 06") for n in range(others)]
    library = renderer.Renderer()
    html = library.display(serial(1, "Present", "", *links)).embedded()
    with browser.new_context(viewport={"width": width, "height": 640}) as context:
        page = context.new_page()
        page.set_content(f"<style>{library.stylesheet()}</style>{html}")
        box = page.locator(".marc-view-history")
        names = box.locator(".marc-box-title:visible, .marc-nearest-title:visible")
        assert names.count() == 2 * others + 1
        overflows = "e => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1"
        assert not any(each.evaluate(overflows) for each in [box, *box.locator("> div").all()])
        box.locator("summary").click()
        assert box.locator(".marc-history li:visible").count() == 2 * others + 1


@pytest.mark.parametrize(("width", "is_shaded"), [(320, True), (1100, False)])
def test_a_picture_that_scrolls_has_a_shadow(browser, width, is_shaded):
    present = serial(1, "Present", "", *(f"785 06 $t{title}" for title in "ABCD"))
    with browser.new_context(viewport={"width": width, "height": 640}) as context:
        page = context.new_page()
        page.set_content(shown(present, []).html(standalone=True))
        page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        shadow = page.locator(".marc-tree").evaluate("tree => getComputedStyle(tree).boxShadow")
        assert (shadow.count("rgba(0, 0, 0, 0)") < 4) == is_shaded
