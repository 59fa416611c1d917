"""A serial's title history."""

import json
import random
import re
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
            ["A Continued by: B", "B Changed back to: A"],
            id="circle",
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
    assert "left out: 140." in text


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
