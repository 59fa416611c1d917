"""A serial's title history."""

import cProfile
import json
import pstats
import random
import re
import sys
from itertools import combinations

import pytest
from support import own_profile, record

import renderer


def serial(number, title, *fields):
    return record(
        "\n".join([f"001 s{number}", f"035 ## $a(OCoLC){number}", f"245 00 $a{title}", *fields]), level="s"
    )


def link(tag, indicators, number, title=""):
    return f"{tag} {indicators} {f'$t{title}' * bool(title)}{f'$w(OCoLC){number}' * bool(number)}"


def shown(present, *others, **options):
    return renderer.Renderer(related=others, **options).display(present, view="history")


def arrows(*records, **options):
    history = json.loads(shown(*records, **options).json())["history"]
    names = {title["number"]: title["title"] for title in history["titles"]}
    return [f"{names[r['earlier']]} {r['words']} {names[r['later']]}" for r in history["relationships"]]


PORT = serial(
    1,
    "Port news",
    "008 000101d19011920",
    link(780, "00", 0, "Quay gazette"),
    link(785, "00", 2, "Harbour notes"),
)
HARBOUR = serial(
    2,
    "Harbour notes",
    "022 ## $a0000-0019",
    "362 0# $aVol. 1 (1921)-v. 9 (1929)",
    link(780, "10", 1),
    link(785, "17", 3, "Tide tables"),
    link(785, "17", 4),
)
COASTAL = serial(
    4, "Coastal review", "008 000101c19309999", link(780, "04", 2), link(780, "04", 3, "Tide tables")
)


def test_every_title_once_and_oldest_first():
    assert shown(HARBOUR, PORT, COASTAL).text().splitlines() == [
        "1. Quay gazette [not in this catalogue]",
        "     Continued by: no. 2",
        "2. Port news, 1901-1920",
        "     Continued by: no. 3",
        "3. Harbour notes, 1921-1929, ISSN 0000-0019 [this title]",
        "     Merged to form: no. 5",
        "4. Tide tables [not in this catalogue]",
        "     Merged to form: no. 5",
        "5. Coastal review, 1930-",
        "",
    ]


def test_the_records_that_are_shown_together_are_related():
    lines = renderer.render_display([PORT, HARBOUR, COASTAL], view="history").json().splitlines()
    assert [len(json.loads(line)["history"]["titles"]) for line in lines] == [5, 5, 5]


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        pytest.param(
            [serial(2, "B"), serial(1, "A", link(785, "04", 2))], ["A Absorbed by: B"], id="one-sided"
        ),
        pytest.param(
            [serial(1, "A"), serial(2, "B", link(780, "05", 1))], ["A Absorbed by: B"], id="reciprocal words"
        ),
        pytest.param(
            [serial(1, "A", link(785, "00", 1), link(785, "00", 0, "B"))],
            ["A Continued by: B"],
            id="self-link",
        ),
        pytest.param(
            [serial(1, "A", link(785, "00", 2)), serial(2, "B", link(785, "08", 1))],
            ["A Continued by: B"],
            id="changed back",
        ),
        pytest.param(
            [serial(1, "A", link(785, "00", 2, "B")), serial(3, "C", link(780, "00", 2, "B"))],
            ["A Continued by: B", "B Continued by: C"],
            id="across a gap",
        ),
        pytest.param(
            [
                serial(1, "A", link(785, "06", 2), link(785, "06", 0, "C")),
                serial(2, "B", link(780, "01", 0, "A")),
            ],
            ["A Split into: B", "A Split into: C"],
            id="answered by title alone",
        ),
        pytest.param([serial(1, "A", link(780, "00", 0, "A"))], ["A Continued by: A"], id="a namesake"),
        pytest.param(
            [serial(1, "A", link(785, "07", 0, "B"))], ["A Merged with or into: B"], id="half a merger"
        ),
        pytest.param(
            [serial(1, "A", link(785, "07", 3), link(785, "07", 0, "B")), serial(3, "C", link(780, "04", 1))],
            ["A Merged to form: C", "B Merged to form: C"],
            id="the result named first",
        ),
    ],
)
def test_links(records, expected):
    assert arrows(*records) == expected
    assert shown(*records).html().count('<path class="marc-arrow"') == len(expected)


def test_the_words_are_the_profiles(tmp_path):
    later = serial(2, "B", link(780, "00", 0, "A"))
    profile = own_profile(tmp_path, '[fields.785]\nwhen."ind2=0".constant = "Became:"')
    assert arrows(later, profile=profile) == ["A Became: B"]
    assert "[ce titre]" in shown(later, language="fr").text()


def test_titles_that_are_alike_are_told_apart():
    first = serial(1, "Report", "110 2# $aHarbour Board.", link(785, "00", 2))
    second = serial(2, "Report", "130 0# $aReport (Esk : Online)")
    assert re.findall(r"Report \(.*\)", shown(first, second).text()) == [
        "Report (Harbour Board)",
        "Report (Esk : Online)",
    ]


def test_a_record_with_no_links_says_so():
    alone = shown(serial(1, "A"))
    assert all(
        "names no earlier or later title" in form for form in (alone.text(), alone.html(), alone.json())
    )
    assert "<svg" not in alone.html()


def test_a_long_line_shows_its_nearest_titles():
    line = [serial(n, f"T{n}", link(785, "00", n + 1, f"T{n + 1}")) for n in range(1, 200)]
    text = shown(line[99], *line).text()
    numbers = [int(number) for number in re.findall(r"T(\d+)", text)]
    assert numbers == list(range(numbers[0], numbers[0] + 60))
    assert numbers[0] in (70, 71)
    assert "left out: at least 4" in text


def test_a_resolver_with_no_end_of_titles():
    def resolver(_, number):
        return serial(number, "T", link(785, "00", int(number) + 1))

    assert (
        "left out: at least"
        in renderer.Renderer(resolver=resolver).display(resolver("", 1), view="history").text()
    )


@pytest.mark.parametrize("seed", range(40))
def test_no_boxes_overlap_in_any_tangle(seed):
    chance, size = random.Random(seed), 2 + seed
    tangle = [
        serial(
            n,
            f"T{n}",
            *(
                link(chance.choice([780, 785]), f"0{chance.randrange(9)}", chance.randint(1, size))
                for _ in range(chance.randint(1, 3))
            ),
        )
        for n in range(1, size + 1)
    ]
    tangle += [serial(100 + n, "Leaf", link(785, "04", 1)) for n in range(seed % 8)]
    display = shown(tangle[0], *tangle)
    html, titles = display.html(), json.loads(display.json())["history"]["titles"]
    boxes = [
        tuple(map(float, box))
        for box in re.findall(r'<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"', html)
    ]
    assert len(boxes) == (len(titles) if len(titles) > 1 else 0)
    for (x, y, width, height), (u, v, across, down) in combinations(boxes, 2):
        assert x + width <= u or u + across <= x or y + height <= v or v + down <= y
    assert html == display.html()


def states(*records, **options):
    titles = json.loads(shown(*records, **options).json())["history"]["titles"]
    return {
        t["title"]: t["id"] or ("absent" if t["absent"] else "unknown") for t in titles if not t["present"]
    }


@pytest.mark.parametrize(
    ("own", "others", "expected"),
    [
        pytest.param("785 00 $tB", ["B"], {"B": "s2"}, id="by its title"),
        pytest.param("785 00 $tShips & tides", ["The ships and tides"], {"The ships and tides": "s2"}, id="spelt otherwise"),
        pytest.param("785 00 $w(OCoLC)2 .", ["B"], {"B": "s2"}, id="a stop after its number"),
        pytest.param("785 00 $ws2.", ["B"], {"B": "s2"}, id="or after a local one"),
        pytest.param("785 00 $tB$x0000-0019", ["C\n022 ## $a0000-0019"], {"C": "s2"}, id="by its ISSN"),
        pytest.param("785 00 $tB: tides", ["B :$btides and ships\n780 00 $w(OCoLC)1"], {"B": "s2"}, id="it points back"),
        pytest.param("785 00 $tB\n776 08 $tA (Online)$w(OCoLC)9", ["B", "B\n780 00 $w(OCoLC)9"], {"B": "s3"}, id="to another format"),
        pytest.param("776 08 $tA (Online)$w(OCoLC)9", ["B\n780 00 $tA (Online)$w(OCoLC)9"], {"B": "s2"}, id="and is not named"),
        pytest.param("785 00 $tB$w(OCoLC)9", ["B\n776 08 $tB$w(OCoLC)9"], {"B": "s2"}, id="held in another format"),
        pytest.param("", ["B\n780 00 $tA"], {"B": "s2"}, id="named by words alone"),
        pytest.param("785 00 $aPort Board.$tB", ["B\n110 2# $aOther.", "B\n110 2# $aPort Board."], {"B": "s3"}, id="by its body"),
        pytest.param("785 00 $tB", ["B", "B"], {"B": "unknown"}, id="two namesakes"),
        pytest.param("785 00 $tB (Esk)", ["B"], {"B (Esk)": "unknown"}, id="another qualifier"),
        pytest.param("785 00 $tB", ["B\n780 00 $tZ"], {"B": "unknown"}, id="it continues another"),
        pytest.param("785 00 $tB\n008 000101d19501960", ["B\n008 000101d19001910"], {"B": "unknown"}, id="too early"),
        pytest.param("785 00 $tB$w(OCoLC)9", ["B"], {"B": "unknown"}, id="another number"),
        pytest.param("785 00 $tB", ["C"], {"B": "absent"}, id="nothing like it"),
        pytest.param("785 00 $tB$w(OCoLC)9", [], {"B": "unknown"}, id="no catalogue"),
    ],
)  # fmt: skip
def test_finding_a_title(own, others, expected):
    records = [serial(1, "A", own), *(serial(n, other) for n, other in enumerate(others, 2))]
    assert states(*records) == expected
    for form in shown(*records).text(), shown(*records).html():
        assert ("not in this catalogue" in form) == ("absent" in expected.values())


def test_records_that_are_only_shown_together_are_no_catalogue():
    assert "not in this" not in renderer.render_display([PORT, HARBOUR], view="history").text()


def test_a_resolver_knows_only_that_a_number_is_absent():
    present = serial(1, "A", link(780, "00", 0, "Z"), link(785, "00", 2, "B"))
    assert states(present, resolver=lambda *_: None) == {"Z": "unknown", "B": "absent"}


def test_a_title_in_two_formats_shows_once():
    printed = serial(
        1, "A", link(776, "08", 2, "A (Online)"), link(780, "00", 7, "Z"), link(785, "00", 0, "B")
    )
    online = serial(2, "A", link(780, "00", 8, "Z (Online)"), link(785, "00", 3))
    later = serial(3, "B", link(780, "00", 2))
    assert arrows(printed, online, later) == ["Z Continued by: A", "A Continued by: B"]


def test_a_title_may_be_continued_by_its_other_format():
    printed = serial(1, "A", link(776, "08", 2, "A"), link(785, "00", 2, "A"))
    assert arrows(printed, serial(2, "A", link(776, "08", 1, "A"))) == ["A Continued by: A"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("785 00 $irevived as (work)$tB", ["Revived as no. 2"]),
        ("780 00 $iRevival of:$tB", ["Continued by: no. 2", "Revival of: no. 1"]),
        ("780 00 $iContinues (work):$tB", ["Continued by: no. 2"]),
        (
            "785 07 $iJoined:$tB\n785 07 $tC",
            ["Joined: no. 2", "Merged to form: no. 3", "Merged to form: no. 3"],
        ),
    ],
)
def test_a_links_own_words(fields, expected):
    display = shown(serial(1, "A", fields))
    assert [line.strip() for line in display.text().splitlines() if line.startswith(" ")] == expected
    assert all(line in re.sub("<.*?>", "", display.html()) for line in expected)


def test_without_fast_sugiyama_it_is_a_list(monkeypatch):
    monkeypatch.setitem(sys.modules, "fast_sugiyama", None)
    html = shown(HARBOUR, PORT, COASTAL).html()
    assert (html.count("<li"), "marc-tree" in html) == (5, False)


def chain(size):
    return [serial(n, f"T{n}", link(780, "00", n - 1), link(785, "00", n + 1)) for n in range(2, size + 2)]


def star(size):
    leaves = [serial(n, f"T{n}", link(785, "04", 1)) for n in range(2, size + 1)]
    return [serial(1, "Hub", *(link(780, "05", n) for n in range(2, size + 1))), *leaves]


@pytest.mark.slow
@pytest.mark.parametrize("shape", [chain, star])
@pytest.mark.parametrize("view", ["history", "full"])
def test_work_grows_in_proportion_to_a_family(tmp_path, shape, view):
    (tmp_path / "display").mkdir()  # drawing is the same for each, and would hide the rest
    (tmp_path / "display/tree.html").write_text("{% macro family_tree(a, b, c) %}{% endmacro %}")
    maker = renderer.Renderer(templates=tmp_path)

    def calls(size):
        display = maker.display(shape(size), view=view, report=lambda _: None)
        with cProfile.Profile() as profile:
            display.json() if view == "history" else display.write(f"{tmp_path}/{size}/", search=False)
        return pstats.Stats(profile).total_calls

    calls(3)
    assert calls(330) < 3.4 * calls(110)


def test_the_last_of_many_links_is_not_lost():
    hub, *leaves = star(300)
    assert "T300 Absorbed by: Hub" in arrows(serial(300, "T300"), hub, *leaves[:-1])


@pytest.mark.parametrize(
    "records",
    [
        [serial(1, "H", *(link(785, "07", 0, title) for title in "ABCZ"))],
        [serial(1, "C", *(link(785, "07", 0, title) for title in "ABDZ"))],
        [chain(40)[30], *chain(40)],
    ],
    ids=["at the right", "in the middle", "far down"],
)
def test_this_title_is_in_view_on_a_phone(browser, records):
    with browser.new_context(viewport={"width": 360, "height": 640}) as context:
        page = context.new_page()
        page.set_content(shown(*records).html(standalone=True))
        page.locator(".marc-tree-start").evaluate("e => Promise.all(e.getAnimations().map(a => a.finished))")
        box = page.locator(".marc-present rect").bounding_box()
        assert 0 <= box["x"] <= 360 - box["width"]
        assert 0 <= box["y"] <= 640 - box["height"]
        scroll = "tree => { tree.scrollTo(0, 0); return tree.scrollLeft + tree.scrollTop }"
        assert page.locator(".marc-tree").evaluate(scroll) == 0
