import gzip
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import psutil
import pytest

from renderer import RendererError
from renderer.server import create_app

BOOK = (Path(__file__).parents[2] / "samples/book.txt").read_bytes()


def started_worker(api):
    assert api.post("api/display", content=gzip.compress(BOOK)).status_code == 200
    (worker,) = api.process.children()
    return worker


def test_snippets_are_answered_while_pdfs_wait_and_the_queue_has_an_end(serving):
    with serving("--jobs", 1) as api, ThreadPoolExecutor(18) as clients:
        worker = started_worker(api)
        worker.suspend()  # so that the first PDF is in progress for as long as we like
        try:
            pdfs = [
                clients.submit(api.post, "api/cards?format=pdf", content=b"245 00 $aA.") for _ in range(18)
            ]
            busy = next(as_completed(pdfs)).result()
            assert (busy.status_code, busy.headers["retry-after"]) == (503, "10")
            assert "Darwin" in api.post("api/display", content=BOOK).text
            assert sum(pdf.done() for pdf in pdfs) == 1
        finally:
            worker.kill()
        # The PDF whose process died is told so, and a new process makes the rest.
        assert sorted(pdf.result().status_code for pdf in pdfs) in (
            [200] * 16 + [500, 503],
            [200] * 17 + [503],
        )


@pytest.mark.parametrize("ending", ["hang-up", "ctrl-c"])
def test_an_abandoned_pdf_leaves_no_process_and_no_file(serving, tmp_path, monkeypatch, ending):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with serving("--jobs", 1) as api:
        worker = started_worker(api)
        with socket.create_connection((api.base_url.host, api.base_url.port), timeout=30) as client:
            body = b"\n".join([BOOK] * 200)
            head = f"POST /api/cards?format=pdf&set=full HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}"
            client.sendall(f"{head}\r\n\r\n".encode() + body)
            assert any(list(tmp_path.glob("*/marc-render-*")) or time.sleep(0.05) for _ in range(600))
            if ending == "ctrl-c":
                for process in worker, api.process:  # a terminal signals both
                    process.send_signal(signal.SIGINT)
                assert client.recv(100).startswith(b"HTTP/1.1 503")
        assert psutil.wait_procs([worker], 30)[1] == []
    assert list(tmp_path.iterdir()) == []


def test_work_past_the_time_limit_is_stopped(serving):
    with serving("--max-seconds", 1, "--max-cards", 20000) as api:
        response = api.post("api/cards?format=pdf&set=full", content=b"\n".join([BOOK] * 2000))
        assert response.status_code == 413
        assert "limit of 1 s;" in response.json()["error"]


def test_a_port_in_use_is_one_line(api):
    command = [sys.executable, "-m", "renderer", "serve", "--port", str(api.base_url.port)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    (line,) = result.stderr.splitlines()
    assert "cannot listen on 127.0.0.1" in line


@pytest.mark.parametrize(
    ("option", "name", "cause"),
    [("profiles", "oclc.toml", "already a profile called oclc"), ("stocks", "ours.toml", "card: missing")],
)
def test_a_bad_file_stops_the_start(tmp_path, option, name, cause):
    (tmp_path / name).write_text("format = 1\n")
    with pytest.raises(RendererError, match=cause):
        create_app(**{option: [tmp_path / name]})
