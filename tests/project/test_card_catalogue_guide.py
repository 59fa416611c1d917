"""The files and results that docs/card-catalogue.md shows are what a reader gets."""

import re
import shlex

import pytest
from support import ROOT, run

GUIDE = (ROOT / "docs/card-catalogue.md").read_text(encoding="utf-8")
SHOWN_RESULTS = re.findall(r"(?s)```sh\nmarc-render ([^\n]+)\n```\n\n```text output\n(.+?)```", GUIDE)


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


def without_date(text):
    return re.sub(r", \d+ \w+ \d{4}\n", "\n", text, count=1).strip()


def text_of_command_that_writes(name):
    [command] = re.findall(rf"marc-render (.+) -o {name}", GUIDE)
    return run(*shlex.split(command)).stdout


@pytest.mark.parametrize("name", ["samples/may.csv", "samples/june.csv", "samples/new-reference.csv"])
def test_the_spreadsheets_are_shown_whole(name):
    assert f"```text {name}\n{(ROOT / name).read_text(encoding='utf-8')}```" in GUIDE


def test_the_results_are_current():
    assert len(SHOWN_RESULTS) == GUIDE.count("```text output") > 0
    for command, shown in SHOWN_RESULTS:
        assert without_date(run(*shlex.split(command)).stdout) == without_date(shown)


def test_june_has_the_cards_that_the_guide_describes():
    cards = text_of_command_that_writes("new-cards.html")
    authors = ("Sewell, Anna", "Stevenson, Robert", "Burnett, Frances", "Thoreau", "Quill")
    assert [cards.count(author) for author in authors] == [4, 4, 1, 0, 0]


def test_june_has_the_labels_that_the_guide_describes():
    assert re.findall(r"\b100\d\b", text_of_command_that_writes("new-labels.html")) == ["1005", "1006"]


def test_the_see_card_prints_alone():
    words = re.findall(r"\w+", text_of_command_that_writes("see-cards.html"))
    assert words == ["PONIES", "see", "HORSES"]


@pytest.mark.parametrize("offset", re.findall(r"`--offset (\S+)`", GUIDE))
def test_each_offset_can_be_typed_as_shown(offset):
    done = run("cards", "--calibrate", "--offset", offset, "--format", "html")
    assert f"--offset {offset}" in done.stdout


def test_a_lost_book_that_turns_up_is_printed_again(tmp_path):
    july = tmp_path / "july.csv"
    july.write_text((ROOT / "samples/june.csv").read_text(encoding="utf-8").replace("withdrawn", ""))
    assert "Tide tables" in run("cards", july, "--except", "samples/june.csv").stdout
    assert "551.46" in run("labels", july, "--except", "samples/june.csv").stdout
