"""`--except` and `withdrawals` when the file of references has changed."""

import pytest
from support import run

import renderer

BOOKS = b"Title,Author,Call number,Subjects\nTide tables,Ann Quill,551 QUI,Harbors; Tides\n"
MAY = b"Heading,See\nPorts,Harbors\nHavens,Harbors\n"
JUNE = b"Heading,See\nPorts,Harbors\nEbb,Tides\n"


@pytest.fixture
def files(tmp_path):
    for name, content in ("books", BOOKS), ("may", MAY), ("june", JUNE):
        (tmp_path / f"{name}.csv").write_bytes(content)
    return [str(tmp_path / f"{name}.csv") for name in ("books", "may", "june")]


def test_only_an_added_reference_prints(files):
    books, may, june = files
    printed = run("cards", books, "--references", june, "--except", books, "--except-references", may).stdout
    assert printed.replace("-", " ").replace("+", " ").replace("|", " ").split() == ["EBB", "see", "TIDES"]


def test_only_a_deleted_reference_is_pulled(files):
    books, may, june = files
    listed = run("withdrawals", books, "--references", june, "--since", books, "--since-references", may)
    [line] = [line for line in listed.stdout.splitlines() if "card " in line]
    assert "HAVENS" in line
    assert "card not needed" in line


def test_earlier_references_need_earlier_books():
    with pytest.raises(renderer.RendererError, match="except_references needs except_"):
        renderer.render_cards(renderer.read(BOOKS), references=JUNE, except_references=MAY)
