"""What holds for any record, on seeded random ones."""

import json
import random
import re
from collections import Counter

import pytest
from pymarc import Field, Indicators, Record, Subfield
from support import record, shipped

import renderer
from renderer.cards.measuring.columns import width
from renderer.cards.stock import load_stock
from renderer.profiles import load_profile

pytestmark = pytest.mark.slow

# The codes that print, and those that must not.
FIELDS = {
    "100 1#": ("acdq", "u0146"),
    "245 10": ("abcnp", "68"),
    "260 ##": ("abc", "8"),
    "300 ##": ("abc", "8"),
    "490 0#": ("av", "08"),
    "500 ##": ("a", "58"),
    "505 0#": ("atr", "8"),
    "583 1#": ("acz", "x2"),
    "650 #0": ("axzv", "02"),
    "700 1#": ("adet", "ux345"),
    "752 ##": ("abd", "02"),
    "773 0#": ("atbdgks", "hmnorwxyz7"),
    "780 04": ("atg", "hmnoruwyz"),
    "785 07": ("atg", "hmnoruwyz"),
}
ENDINGS = ["", "", "", ".", ",", " :", " ;", " /", "-", "?", ")"]
ALPHABETS = ["abcdefghij", "abcdefghij", "éøłß", "東京書房", "בית", "한국어"]


def random_record(chance):
    words, lines = [], []
    for start in chance.choices(list(FIELDS), k=chance.randint(1, 25)):
        printing, silent = FIELDS[start]
        line = f"{start} "
        for code in [printing[0], *chance.choices(printing + silent, k=chance.randint(0, 5))]:
            if code in silent:
                line += f"${code}SILENT{chance.choice(ENDINGS)}"
                continue
            new = [
                "".join(chance.choices(chance.choice(ALPHABETS), k=chance.choice([2, 4, 7, 12, 70])))
                + f"W{len(words) + n}W"
                for n in range(chance.randint(1, 8))
            ]
            words += new
            line += f"${code}{' '.join(new)}{chance.choice(ENDINGS)}"
        lines.append(line)
    return record("\n".join(lines), form=chance.choice("a cin")), words


@pytest.mark.parametrize("seed", range(150))
def test_no_word_is_lost_no_line_too_wide_and_nothing_silent_leaks(seed):
    chance = random.Random(seed)
    made, words = random_record(chance)
    grid = chance.choice([{}, {}, {"columns": 32, "lines": 11}, {"columns": 70, "lines": 24}])
    options = {"set": "full", "added_entries": chance.choice(["auto", "full"])}
    messages = []
    result = json.loads(renderer.render_cards(made, report=messages.append, **grid, **options).json())
    assert [message for message in messages if message.severity == "error"] == []
    assert "SILENT" not in json.dumps(result)

    stock = load_stock("125x75", **grid).grid
    main = ""
    for card in result["cards"]:
        assert len(card["lines"]) == stock.lines
        assert max(map(width, card["lines"])) <= stock.columns
        for line in card["lines"][stock.body_lines :]:
            assert not line[slice(*stock.hole)].strip()
        if card["kind"] == "main":
            lines = card["lines"]
            opening = (
                next(n for n, line in enumerate(lines) if "(Card" in line) + 1 if card["number"] > 1 else 0
            )
            main += "".join(lines[opening:])
    main = "".join(main.split()).replace("(Continuedonnextcard)", "")
    assert [word for word in words if word not in main] == []


@pytest.mark.parametrize("seed", range(150))
def test_a_supplied_mark_never_doubles_another(seed):
    made, _ = random_record(random.Random(seed))
    for purpose in "cards", "display":
        for statement in shipped().describe(made, purpose=purpose).statements:
            assert not re.search(r"  |[,;:] ?[,;:.]|\.\.|[,;]$", statement.text), statement.text
            assert "".join(span.text for span in statement.spans) == statement.text


VALUES = [
    "",
    " ",
    ".",
    ",",
    "-",
    "--",
    "()",
    "(",
    "[x]",
    " :",
    "a",
    "In:",
    "Title: x",
    "1990-",
    "\u200f",
    "\x1b[2J",
    "x.",
    "aut",
]
VALUES += [
    "https://example.org/",
    "<a href=https://wellcomecollection.org/>x</a>",
    "(OCoLC)1",
    "880-01",
    "245-01",
    "؟",
    "²",
]


@pytest.mark.parametrize("profile", renderer.PROFILES)
def test_any_field_at_all_renders(profile):
    chance = random.Random(profile)
    tags = [tag.replace("X", "0") for tag in load_profile(profile).tags if tag[:2] not in ("LD", "00")] + [
        "880"
    ] * 9
    records = []
    for _ in range(400):
        made = Record(leader=f"00000na{chance.choice('ms')} a2200000 {chance.choice('a cn')} 4500")
        for tag in chance.choices(tags, k=4) * 2:
            codes = chance.choices("aaattbcdeghiknpqsuvwxyz3456", k=chance.randint(0, 5))
            subfields = [Subfield(code, chance.choice(VALUES)) for code in codes]
            made.add_field(Field(tag, Indicators(*chance.choices(" 0012478", k=2)), subfields))
        records.append(made)
    messages = []
    chosen = renderer.Renderer(profile, related=records)
    outputs = [chosen.display(records, view=view, report=messages.append).html() for view in renderer.VIEWS]
    outputs.append(chosen.cards(records, set="full", sort=True, report=messages.append).text())
    outputs.append(chosen.explain(records, report=messages.append))
    assert Counter(message.text for message in messages if message.severity == "error") == {}
    assert not re.search("[\x00-\x09\x0b-\x1f]", "".join(outputs))
    for made in records:
        for statement in chosen.describe(made).statements:
            assert "".join(span.text for span in statement.spans) == statement.text
            assert "".join(text for _, text, _ in statement.pieces) == statement.text
