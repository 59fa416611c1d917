"""Choosing what prints: `only` and `except_`."""

import json
import subprocess

import pytest
from support import COMMAND, cards_of, record

import renderer

HEADINGS = "Title,Author,Call number,Barcode,Subjects\n"
MAY = "Reeds,Ann Moor,584.9 MOO,101,Fens\nMarées hautes,Tom O'Hill,FIC HIL,102,Tides\n"


def books(rows):
    return renderer.read((HEADINGS + rows).encode(), report=lambda message: None)


def cards(rows, **options):
    """Return each card's kind, and the first word of its call number."""
    lines = renderer.render_cards(books(rows), set="full", **options).json().splitlines()
    found = [(json.loads(line), card) for line in lines for card in json.loads(line)["cards"]]
    return [f"{book['statements'][0]['text'].split()[0]} {card['kind']}" for book, card in found]


def labels(rows, label="barcode", **options):
    lines = renderer.render_labels(books(rows), label=label, **options).json().splitlines()
    return [" ".join(each["lines"]) for line in lines for each in json.loads(line)["labels"]]


def whole_set(number):
    return [f"{number} {kind}" for kind in ("main", "shelflist", "subject", "title")]


@pytest.mark.parametrize(
    ("june", "expected_cards", "expected_labels"),
    [
        (MAY, [], []),
        ("".join(reversed(MAY.splitlines(keepends=True))), [], []),
        ("Otters,Ivy Lea,599 LEA,103,Otters\n" + MAY, whole_set("599"), ["599 LEA Otters 103"]),
        (MAY + "Reeds,Ann Moor,584.9 MOO,104,Fens\n", ["584.9 shelflist"], ["584.9 MOO c.\xa02 Reeds 104"]),
        (
            MAY + "Reeds,Ann Moor,584.9 MOO,104,Fens\n" * 2,
            ["584.9 shelflist"],
            ["584.9 MOO c.\xa02 Reeds 104"],
        ),
        (MAY.replace("Fens", "Marshes"), whole_set("584.9"), []),
        (MAY.replace("584.9", "585"), whole_set("585"), ["585 MOO Reeds 101"]),
        (MAY.replace("101", "201"), ["584.9 shelflist"], ["584.9 MOO Reeds 201"]),
    ],
    ids=["same", "sorted", "new", "copy", "copy twice", "subject", "call number", "barcode"],
)
def test_except_leaves_out_what_is_unchanged(june, expected_cards, expected_labels):
    assert cards(june, except_=books(MAY)) == expected_cards
    found = labels(june, except_=books(MAY))
    assert [text.split() for text in found] == [text.split() for text in expected_labels]


def test_what_does_not_print_is_no_change_and_a_copy_like_the_others_is_new():
    def exported(day, copies):
        return record(
            f"005 2026{day}120000.0\n245 00 $aTides.\n" + f"952 ## $aMAIN$oFIC WIL$yBK$r{day}\n" * copies
        )

    assert cards_of(exported("0601", 2), set="full", except_=exported("0501", 2)) == []
    assert renderer.render_labels(exported("0601", 3), except_=exported("0501", 2)).text().count("WIL") == 1


@pytest.mark.parametrize(
    ("only", "numbers"),
    [
        ("reeds", ["584.9"]),
        ("HAUTES marees", ["FIC"]),
        ("Tom O’Hill", ["FIC"]),
        ("moor reeds", ["584.9"]),
        ("584", ["584.9"]),
        ("fic hil", ["FIC"]),
        ("102", ["FIC"]),
        (["101", "hautes"], ["584.9", "FIC"]),
    ],
)
def test_only_chooses_by_words_or_numbers(only, numbers):
    assert cards(MAY, only=only) == [card for number in numbers for card in whole_set(number)]


@pytest.mark.parametrize("only", ["reed", "Fens", "10", "58", "reeds hautes"])
def test_only_that_matches_nothing_is_an_error(only):
    with pytest.raises(renderer.InputError, match=r"no book .+, so there is nothing to print"):
        cards(MAY, only=only)


def test_only_takes_an_001_and_a_barcode_chooses_one_copys_labels():
    records = [record(f"001 ocm{n}\n245 00 $aTides.") for n in (7, 77)]
    assert len(cards_of(records, only="ocm7")) == 1
    rows = MAY + "Reeds,Ann Moor,584.9 MOO,104,Fens\n"
    assert [text[-3:] for text in labels(rows, only="104")] == ["104"]
    assert [text[-3:] for text in labels(rows, only="reeds")] == ["101", "104"]
    with pytest.raises(renderer.RendererError, match="only needs words"):
        cards(MAY, only=" - ")


@pytest.mark.slow
def test_the_command(tmp_path):
    may, june = tmp_path / "may.csv", tmp_path / "june.csv"
    may.write_text(HEADINGS + MAY, encoding="utf-8")
    june.write_text(f"{HEADINGS}{MAY}Otters,Ivy Lea,599 LEA,103,\n", encoding="utf-8")
    (tmp_path / "letter.txt").write_text("Dear librarian")

    def run(*arguments):
        return subprocess.run([*COMMAND, *arguments], capture_output=True, encoding="utf-8", cwd=tmp_path)

    done = run("cards", june, "--except", may, "--strict")
    assert (done.returncode, "Otters" in done.stdout, "Reeds" in done.stdout) == (0, True, False)
    assert "1 of 3 books has new cards" in done.stderr
    (tmp_path / "july.csv").write_text("Title,Status\nReeds,\nOtters,lost\n", encoding="utf-8")
    notices = run("labels", "july.csv", "--except", may).stderr
    assert "has new labels" in notices
    assert "notice: july.csv" in notices
    assert 'row 3 ("Otters") is withdrawn or lost' in notices
    assert run("labels", june, "--only", "reeds").stdout.split()[2:6:3] == ["584.9", "MOO"]
    done = run("labels", june, "--except", june)
    assert (done.returncode, done.stdout) == (0, "")
    for arguments, cause in [
        (["--except", june, "-o", "new.pdf"], "nothing to print"),
        (["--except", "letter.txt"], "letter.txt: not MARC"),
        (["--except", "april.csv"], "april.csv: no such file"),
        (["--except", may, "-o", may], "may.csv"),
    ]:
        done = run("cards", june, *arguments)
        assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True), done.stderr
    assert not (tmp_path / "new.pdf").exists()
