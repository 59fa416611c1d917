"""No output destroys a file that we did not write."""

import os
import shutil
import time
from pathlib import Path

import pypdf
import pytest
from support import SAMPLES, record, run

import renderer
from renderer import files

FIRST_RELEASE = Path(__file__).with_name("first-release")  # folders as 0.1 wrote them, with no manifest
BOOKS = [record("001 b1\n245 00 $aTides."), record("001 b2\n245 00 $aTar.")]
THEIRS = '<!DOCTYPE html><style>.marc-record { color: red }</style><article class="marc-record">Welcome</article>\n'


def kept_by(folder, records=BOOKS, **options):
    """Write the folder, and return the names of its kept files, each of which a message must name."""
    before, messages = set(folder.glob("*.kept*")), []
    renderer.Renderer(**options).display(records, report=messages.append).write(f"{folder}/", search=False)
    kept = sorted(path.name for path in set(folder.glob("*.kept*")) - before)
    assert sorted(m.text.rpartition(" ")[2] for m in messages if m.kind == "kept-file") == kept
    return kept


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def test_a_front_page_of_theirs_is_kept_and_a_strict_build_passes(tmp_path):
    (tmp_path / "index.html").write_text(THEIRS)
    first, second = (
        run("display", SAMPLES / "book.txt", "-o", tmp_path, "--strict", "--no-search") for _ in range(2)
    )
    assert (first.returncode, second.returncode, second.stderr) == (0, 0, "")
    assert first.stderr.endswith("or has been edited, so it was backed up as index.kept.html\n")
    assert (tmp_path / "index.kept.html").read_text() == THEIRS
    assert "Darwin" in (tmp_path / "index.html").read_text("utf-8")


def test_each_edit_of_a_page_is_kept_apart(tmp_path):
    assert kept_by(tmp_path) == []
    for note, name in ("One", "record-b1.kept.html"), ("Two", "record-b1.kept-2.html"):
        edit(tmp_path / "record-b1.html", "Tides", note)
        assert kept_by(tmp_path) == [name]
    assert kept_by(tmp_path, [record("001 b1\n245 00 $aNew tides.")]) == []
    assert ["One" in path.read_text("utf-8") for path in sorted(tmp_path.glob("*.kept*"))] == [False, True]


def test_the_same_file_is_kept_only_once(tmp_path):
    for _ in range(2):
        (tmp_path / "index.html").write_text(THEIRS)
        renderer.render_display(BOOKS).write(tmp_path, search=False)
    assert [path.name for path in tmp_path.glob("*.kept*")] == ["index.kept.html"]


def test_other_line_ends_are_no_edit(tmp_path):
    kept_by(tmp_path)
    for path in tmp_path.iterdir():
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert kept_by(tmp_path, language="fr") == []


def test_after_an_interruption_both_runs_pages_are_ours(tmp_path, monkeypatch):
    kept_by(tmp_path)
    replace, moved = Path.replace, []

    def interrupted(path, target):
        moved.append(path)
        if len(moved) == 4:
            raise KeyboardInterrupt
        return replace(path, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", interrupted)
        kept_by(tmp_path, language="fr")
    assert {'lang="fr"' in path.read_text("utf-8") for path in tmp_path.glob("*.html")} == {True, False}
    assert kept_by(tmp_path, [record("001 b1\n245 00 $aNew."), record("001 b2\n245 00 $aNewer.")]) == []


@pytest.fixture(params=["shipped", "own"])
def old_site(request, tmp_path):
    """A folder of the first release, and the options that it was written with."""
    site = shutil.copytree(FIRST_RELEASE / request.param, tmp_path / "site", copy_function=shutil.copyfile)
    return site, {"templates": FIRST_RELEASE / "templates"} if request.param == "own" else {}


def test_a_folder_of_the_first_release_is_ours(old_site):
    assert kept_by(old_site[0], **old_site[1]) == []


@pytest.mark.parametrize("name", ["index.html", "record-b1.html"])
@pytest.mark.parametrize("change", [("</main>", "<p>Shut on Monday.</p></main>"), ("<h1>", "<h1>Our "), None])
def test_but_not_a_page_in_it_that_was_edited(old_site, name, change):
    site, options = old_site
    edit(site / name, *(change or ("Tides", "Neap tides")))
    if not change:  # only its time tells
        os.utime(site / name, (time.time() + 3600,) * 2)
    assert kept_by(site, **options) == [name.replace(".", ".kept.")]


def test_nor_a_front_page_that_took_the_place_of_its_own(old_site):
    (old_site[0] / "index.html").write_text(THEIRS)
    os.utime(old_site[0] / "index.html", (0, 0))  # which does not make the other pages seem edited
    assert kept_by(old_site[0], **old_site[1]) == ["index.kept.html"]


@pytest.mark.parametrize(
    "make", [renderer.render_cards, renderer.render_labels, renderer.render_display, renderer.check]
)
def test_the_api_keeps_a_file_of_records_even_its_own_input(tmp_path, make):
    path, messages = shutil.copy(SAMPLES / "copies.txt", tmp_path / "books.txt"), []
    make(renderer.read(path, report=messages.append)).write(path)
    assert (tmp_path / "books.kept.txt").read_bytes() == (SAMPLES / "copies.txt").read_bytes()
    assert [m.is_advice for m in messages if m.kind == "kept-file"] == [True]


def a_pdf(path):
    pypdf.PdfWriter().write(path)


def an_encrypted_pdf(path):
    writer = pypdf.PdfWriter()
    writer.encrypt("secret")
    writer.write(path)


@pytest.mark.parametrize(
    ("arguments", "name", "content"),
    [
        ("display book.txt", "index.html", THEIRS),
        ("labels copies.txt", "index.html", THEIRS),
        ("cards --calibrate", "minutes.pdf", a_pdf),
        ("cards book.txt", "minutes.pdf", an_encrypted_pdf),
        ("cards book.txt", "minutes.pdf", "%PDF, but damaged"),
        ("cards book.txt --format text", "minutes.doc", "\0Minutes"),
        ("check book.txt", "scanned.csv", "ISBN\n9780000000019"),
        ("stylesheet", "site.css", ".marc-record { color: red }"),
        ("rules", "profile.toml", "format = 1"),
        ("explain book.txt", "typed.txt", "245 00 $aTides."),
        ("display book.txt --view marc", "typed.txt", "245 00 $aTides."),
    ],
)
def test_a_named_file_is_kept_if_it_cannot_be_ours(tmp_path, arguments, name, content):
    path = tmp_path / name
    content(path) if callable(content) else path.write_text(content)
    theirs = path.read_bytes()
    assert run(*arguments.split(), "-o", path, cwd=SAMPLES).stderr.count("was backed up as") == 1
    assert path.read_bytes() != theirs == (tmp_path / name.replace(".", ".kept.")).read_bytes()


@pytest.mark.parametrize("name", ["out.html", "out.pdf", "out.txt", "out.json"])
def test_our_own_file_is_replaced_by_any_other_output(tmp_path, name):
    books, makers = (
        list(renderer.read(SAMPLES / "copies.txt")),
        [renderer.render_labels, renderer.render_cards],
    )
    for make in [*makers, *[renderer.render_display] * (name != "out.pdf"), renderer.render_labels]:
        make(books).write(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    ("first", "second", "name"),
    [
        ("explain book.txt", "explain serial.txt", "why.txt"),
        ("cards --calibrate --language fr", "labels --calibrate --language fr --offset 1,1", "test.pdf"),
        ("labels --calibrate", "cards book.txt", "test.pdf"),
    ],
)
def test_and_so_is_an_explanation_or_a_calibration_sheet(tmp_path, first, second, name):
    said = [run(*each.split(), "-o", tmp_path / name, cwd=SAMPLES).stderr for each in (first, second)]
    assert (said, [path.name for path in tmp_path.iterdir()]) == (["", ""], [name])


def test_a_file_that_cannot_be_kept_is_not_replaced(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(files.shutil, "copy2", full)
    (tmp_path / "index.html").write_text(THEIRS)
    with pytest.raises(renderer.RendererError, match="No space"):
        renderer.render_display(BOOKS).write(tmp_path / "index.html")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"index.html": THEIRS}
