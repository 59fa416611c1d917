"""What earlier runs left in a static website."""

import os
import subprocess
import sys
import time

from support import COMMAND, own_profile, record

import renderer

TIDES = "001 a\n245 00 $aTides."
SECRET = "001 b\n245 00 $aSecret."
HIDDEN = f"{SECRET}\n942 ## $n1"


def publish(website, *records):
    messages = []
    renderer.render_display(list(map(record, records)), report=messages.append).write(
        f"{website}/", search=False
    )
    return [message.text for message in messages if message.severity == "warning"]


def edit(page):
    page.write_bytes(page.read_bytes() + b"<p>Ask at the desk.</p>")


def test_every_run_names_an_edited_page_whose_record_is_hidden(tmp_path):
    publish(tmp_path, TIDES, SECRET)
    edit(tmp_path / "record-b.html")
    for _ in range(2):
        [warning] = publish(tmp_path, TIDES, HIDDEN)
        assert warning.startswith(str(tmp_path / "record-b.html"))
    (tmp_path / "record-b.html").unlink()
    assert publish(tmp_path, TIDES, HIDDEN) == []


def test_a_backup_and_an_edited_list_are_named_too(tmp_path):
    publish(tmp_path, TIDES, SECRET)
    edit(tmp_path / "record-b.html")
    publish(tmp_path, TIDES, SECRET)
    edit(tmp_path / "titles-s.html")
    backup, titles = publish(tmp_path, TIDES, HIDDEN)
    assert "record-b.kept.html" in backup
    assert "titles-s.html" in titles


def test_unedited_pages_and_the_librarys_other_files_give_no_warning(tmp_path):
    publish(tmp_path, TIDES, SECRET)
    (tmp_path / "series-of-talks.html").write_text("Ours")
    assert publish(tmp_path, TIDES, HIDDEN) == []
    assert not (tmp_path / "record-b.html").exists()


def test_the_warning_does_not_fail_a_strict_build(tmp_path):
    publish(tmp_path / "site", TIDES, SECRET)
    edit(tmp_path / "site/record-b.html")
    (tmp_path / "books.mrc").write_bytes(record(TIDES).as_marc() + record(HIDDEN).as_marc())
    arguments = ["display", "books.mrc", "--strict", "--no-search", "-o", "site"]
    run = subprocess.run([*COMMAND, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0
    assert f"warning: site{os.sep}record-b.html is no longer" in run.stderr


def test_the_folder_of_a_killed_run_is_cleared(tmp_path):
    killed = """if True:
        import os, renderer
        books = list(renderer.read(b"245 00 $aTides.\\n780 00 $wx"))
        renderer.Renderer(resolver=lambda *_: os._exit(9)).display(books).write(".")
    """
    assert subprocess.run([sys.executable, "-c", killed], cwd=tmp_path).returncode == 9
    assert len(list(tmp_path.iterdir())) == 1
    publish(tmp_path, TIDES)
    assert [path.name for path in tmp_path.glob(".*")] == [".marc-render-pages"]


def test_other_folders_are_left_alone(tmp_path):
    in_use = tmp_path / ".marc-render-0123456789ab/pages"
    others = [in_use, tmp_path / ".marc-render-notes/pages", tmp_path / ".marc-render-ba9876543210"]
    for folder in others:
        folder.mkdir(parents=True)
    os.utime(in_use, (time.time() + 600,) * 2)
    publish(tmp_path, TIDES)
    assert all(folder.is_dir() for folder in others)


def test_the_notice_names_the_key_that_hid_a_record_for_its_copies(tmp_path):
    profile = own_profile(tmp_path, '[hidden_copies]\nlocations = ["STAFF"]', extends="default")
    books = [record(TIDES), record(f"{SECRET}\n952 ## $aSTAFF$bSTAFF$o1$p30001$yBK")]
    messages = []
    renderer.render_display(books, profile=profile, report=messages.append).write(tmp_path, search=False)
    [notice] = [message for message in messages if message.kind == "left-out"]
    assert "hidden_copies.hide_record" in notice.text
