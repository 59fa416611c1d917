"""The examples in lists.md and references.md that need a reader's own files do what the pages say."""

import re
import shlex
from pathlib import Path

import pytest
from reading.test_workbook_sheets import workbook
from support import ROOT, run

LISTS = (ROOT / "docs/lists.md").read_text(encoding="utf-8")
REFERENCES = (ROOT / "docs/references.md").read_text(encoding="utf-8")
NAMES = re.findall(r"(?m)^\| ([^|]+) \| ([^|]+) \|", LISTS.partition("| You type |")[2].partition("\n\n")[0])


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def indented_commands(page):
    return [shlex.split(line) for line in re.findall(r"(?m)^    marc-render (.+)", page)]


def save_workbook(name, **sheets):
    Path(name).write_bytes(workbook(**sheets))


def test_the_examples_of_choosing_a_sheet():
    titles = {"Adult": "Reeds", "Junior": "Owls", "all": "Tides"}
    save_workbook("books.xlsx", **{sheet: [["Title"], [title]] for sheet, title in titles.items()})
    printed = {
        command[-1]: re.findall("Reeds|Owls|Tides", run(*command).stdout)
        for command in indented_commands(LISTS)
    }
    assert printed == {"Junior": ["Owls"], "all": ["Reeds", "Owls", "Tides"], "ALL": ["Tides"]}


def test_the_table_of_names():
    assert NAMES
    for typed, heading in NAMES:
        assert (
            f" {heading.rstrip('.')}. " in run("cards", "-", stdin=f'Title,Author\nReeds,"{typed}"\n').stdout
        )


def test_the_examples_of_changed_references(tmp_path):
    for name in "may.xlsx", "june.xlsx":
        save_workbook(name, Books=[["Title", "Subjects"], ["Black Beauty", "Horses"]])
    (tmp_path / "may-refs.csv").write_text("Heading,See\nSteeds,Horses\n")
    (tmp_path / "june-refs.csv").write_text("Heading,See\nPonies,Horses\n")
    for command in indented_commands(REFERENCES):
        assert run(*command).returncode == 0
    for name, heading in ("pull.html", "STEEDS"), ("new-cards.html", "PONIES"):
        assert set(re.findall("STEEDS|PONIES", (tmp_path / name).read_text(encoding="utf-8"))) == {heading}
