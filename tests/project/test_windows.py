"""What differs on Windows and macOS, as far as it can be simulated."""

import asyncio
import io
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pdfplumber
import psutil
import pytest
from PIL import Image
from support import COMMAND, SAMPLES, record, run

import renderer
from renderer import store
from renderer.server import create_app
from renderer.writing import pdf, workers

BOOK = record("001 b1\n245 00 $aTides.")


def test_output_is_not_made_in_a_private_folder(tmp_path, monkeypatch):
    """On Windows a folder of mode 700 has an owner-only ACL, which its files keep when they are moved."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(
        os, "mkdir", lambda path, mode=0o777: (modes.append((Path(path), mode)), mkdir(path, mode))
    )
    renderer.render_cards(BOOK).write(tmp_path / "cards.txt")
    renderer.render_display(BOOK).write(f"{tmp_path}/site/", search=False)
    assert {mode for path, mode in modes if path.is_relative_to(tmp_path)} == {0o777}


def test_a_folder_that_cannot_be_written_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def refuse(path, *_):
        tried.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "mkdir", refuse)
    with pytest.raises(renderer.RendererError, match="cannot write: Access is denied"):
        renderer.render_cards(BOOK).write(tmp_path / "cards.txt")
    assert len(tried) == 1


def test_an_index_is_closed_before_it_is_deleted(tmp_path, monkeypatch):
    held, remove = [], store.shutil.rmtree

    def noting(folder, **options):
        held.append(
            [file.path for file in psutil.Process().open_files() if file.path.startswith(str(folder))]
        )
        remove(folder, **options)

    monkeypatch.setattr(store.shutil, "rmtree", noting)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    renderer.render_display(BOOK).write(f"{tmp_path}/site/", search=False)
    assert held == [[], [], []]


def test_workers_are_spawned_and_there_are_at_most_61(tmp_path, monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(workers.sys, "platform", "win32")
        assert workers.Workers(None, 200).count == 61
    monkeypatch.setattr(workers, "_may_fork", lambda: False)
    books = [record(f"001 b{n}\n245 00 $aTides.\n785 00 $wb{n + 1}") for n in range(201)]
    for jobs in 1, 2:
        renderer.render_display(books, report=lambda _: None).write(
            f"{tmp_path}/{jobs}/", jobs=jobs, search=False
        )
    assert sorted((tmp_path / "1/.marc-render-pages").read_text().split("\n")) == sorted(
        (tmp_path / "2/.marc-render-pages").read_text().split("\n")
    )


def test_a_pdf_from_a_loop_that_cannot_start_a_process():
    class Loop(asyncio.SelectorEventLoop):
        async def _make_subprocess_transport(self, *_, **__):
            raise NotImplementedError

    async def ask():
        async with httpx.AsyncClient(
            transport=httpx.ASGITransport(create_app()), base_url="http://test"
        ) as client:
            return await client.post("/api/cards?format=pdf", content="245 00 $aTides.")

    def in_own_loop():
        with asyncio.Runner(loop_factory=Loop) as runner:
            return runner.run(ask())

    with ThreadPoolExecutor() as pool:  # a browser's loop may be running in this thread
        assert pool.submit(in_own_loop).result().content.startswith(b"%PDF")


def test_templates_on_a_network_share_keep_their_images(tmp_path):
    class Share(type(tmp_path)):
        def as_uri(self):
            return "file://server/our%20share"

    Image.new("RGB", (9, 9)).save(tmp_path / "our mark.png")
    printed = pdf.print_html('<img src="our mark.png"><img src="../other.png">', [Share(tmp_path)])
    with pdfplumber.open(io.BytesIO(printed.pdf)) as document:
        assert (len(document.images), [warning.kind for warning in printed.warnings]) == (
            1,
            ["refused-fetch"],
        )


def test_no_escape_code_goes_to_a_console(tmp_path):
    pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminals")
    console, its_end = pty.openpty()
    (tmp_path / "in.txt").write_text("245 00 $aTides.\n785 07 $tEbb")
    subprocess.run([*COMMAND, "cards", "in.txt", "-o", "cards.pdf"], stderr=its_end, cwd=tmp_path, check=True)
    shown = os.read(console, 65536)
    os.close(console), os.close(its_end)
    assert (b"warning" in shown, b"\x1b" in shown) == (True, False)


@pytest.mark.parametrize(
    "command",
    ["rules 773", "stylesheet", f"explain {SAMPLES / 'scripts.txt'}", f"check {SAMPLES / 'book.txt'}"],
)
def test_every_command_that_prints_can_write_a_file(tmp_path, command):
    assert run(*command.split(), "-o", tmp_path / "out.txt").stdout == ""
    assert (tmp_path / "out.txt").read_text(encoding="utf-8") == run(*command.split()).stdout != ""


@pytest.mark.parametrize(
    ("platform", "step"), [("win32", "mingw-w64-ucrt-x86_64-pango"), ("darwin", "brew install")]
)
def test_each_system_is_told_its_own_way_to_pango(monkeypatch, platform, step):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(renderer.RendererError, match=f"serve --open.*{step}") as raised:
        pdf.import_weasyprint()
    assert "apt" not in str(raised.value)
