"""No file is lost, and a run stops when it is told."""

import os
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest
from support import COMMAND, SAMPLES, heed_signals, record, run

import renderer

BOOK = (SAMPLES / "book.txt").read_bytes()
EXCHANGED = b"".join(each.as_marc() for each in renderer.read(SAMPLES / "records.txt"))


@pytest.mark.parametrize("content", [BOOK, EXCHANGED], ids=["typed", "iso2709"])
@pytest.mark.parametrize("command", ["cards", "display", "labels", "check"])
def test_a_file_of_records_is_never_the_output(tmp_path, command, content):
    (tmp_path / "a.txt").write_bytes(content)
    done = run(command, "-o", tmp_path / "a.txt", SAMPLES / "book.txt")
    assert (done.returncode, "holds records" in done.stderr, (tmp_path / "a.txt").read_bytes()) == (
        2,
        True,
        content,
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "cards",
        "cards --format json",
        "display --format text",
        "display --view marc --format text",
        "explain",
        "labels",
    ],
)
def test_our_own_output_is_replaced(tmp_path, arguments):
    command = [*arguments.split(), SAMPLES / "copies.txt", "-o", tmp_path / "out.txt"]
    assert [run(*command).returncode for _ in range(2)] == [0, 0]


def test_nor_is_standard_input_or_a_read_only_file(tmp_path):
    (path := tmp_path / "in.txt").write_text("650 #0 $aTides.")
    with path.open() as stdin:
        done = subprocess.run([*COMMAND, "cards", "-o", path], stdin=stdin, capture_output=True, text=True)
    assert (done.returncode, "also an input" in done.stderr) == (2, True)
    path.chmod(0o444)
    done = run("cards", SAMPLES / "book.txt", "-o", path)
    assert (done.returncode, "read-only" in done.stderr, path.read_text()) == (2, True, "650 #0 $aTides.")


@pytest.mark.parametrize(
    ("name", "times", "output"),
    [("SIGINT", 1, "c.pdf"), ("SIGINT", 20, "c.txt"), ("SIGTERM", 2, "c.pdf"), ("SIGHUP", 1, "c.html")],
)
def test_a_signal_leaves_no_worker_and_no_file(tmp_path, name, times, output):
    (tmp_path / "tmp").mkdir()
    (tmp_path / "in.mrc").write_bytes(EXCHANGED * 5000)
    command = [*COMMAND, "cards", "in.mrc", "--jobs", "2", "--sort", "-o", output]
    options = {
        "cwd": tmp_path,
        "env": os.environ | {"TMPDIR": str(tmp_path / "tmp")},
        "start_new_session": True,
    }
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=heed_signals, **options) as process:
        deadline = time.monotonic() + 120
        while len(workers := psutil.Process(process.pid).children()) < 2:
            if time.monotonic() > deadline:
                os.killpg(process.pid, signal.SIGKILL)  # or leaving this block would wait for it
                pytest.fail("two workers never started")
            time.sleep(0.05)
        for _ in range(times):
            os.killpg(process.pid, getattr(signal, name))
            time.sleep(0.002)
        said = process.communicate(timeout=20)[1]
    assert (process.returncode, said) == (128 + getattr(signal, name), b"")
    assert [worker for worker in psutil.wait_procs(workers, 5)[1] if worker.status() != "zombie"] == []
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["in.mrc", "tmp"]


@pytest.mark.parametrize(
    ("redirection", "status"),
    [
        ("<&-", 2),
        ("book.txt >&-", 2),
        ("book.txt -o /dev/null >&- <&-", 0),
        ("nothing 2>&-", 2),
        ("book.txt --verbose 2>&-", 0),
    ],
)
def test_a_closed_stream(redirection, status):
    done = subprocess.run(
        f"{' '.join(COMMAND)} cards {redirection}", shell=True, cwd=SAMPLES, capture_output=True, text=True
    )
    assert (done.returncode, "Traceback" in done.stderr, "marc-render" in done.stdout) == (
        status,
        False,
        False,
    )


@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP"])
def test_the_server_stops_during_a_stalled_upload(name):
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0"], stderr=subprocess.PIPE, text=True, preexec_fn=heed_signals
    ) as process:
        port = int(process.stderr.readline().rpartition(":")[2].partition("/")[0])
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(
                b"POST /api/cards HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\nExpect: 100-continue\r\n\r\n"
            )
            assert b"100 Continue" in client.recv(99)
            for _ in range(2):
                process.send_signal(getattr(signal, name))
                time.sleep(0.05)
            said = process.communicate(timeout=20)[1]
    assert (process.returncode, said) == (128 + getattr(signal, name), "")


def test_thousands_of_added_entries_in_full_are_refused():
    names = "\n".join(f"700 1# $aName {number}." for number in range(3000))
    with pytest.raises(renderer.InputError, match="the limit is 20,000; use --added-entries short"):
        renderer.render_cards(record(names), set="full", added_entries="full").text()


# Each sends Ctrl-C when a certain module is imported: plainly, in a finalizer, or where Python wraps the error.
INTERRUPTING = """
import signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            sys.meta_path.remove(self)
            {how}
class Interrupter:
    def __set_name__(self, *_): signal.raise_signal(signal.SIGINT)
class Finalizer:
    def __del__(self): signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Finder())
"""
AT_ONCE = "signal.raise_signal(signal.SIGINT)"
AS_SCRIPT = "from renderer.cli import main; main()"
AS_MODULE = "import runpy; runpy.run_module('renderer', run_name='__main__')"


@pytest.mark.parametrize(
    ("start", "module", "how"),
    [
        (AS_SCRIPT, "renderer.cli.signals", AT_ONCE),
        (AS_SCRIPT, "pymarc", AT_ONCE),
        (AS_MODULE, "pymarc", AT_ONCE),
        (AS_MODULE, "click", "Finalizer()"),
        (AS_MODULE, "weasyprint", "Finalizer()"),
        (AS_MODULE, "weasyprint", "type('Class', (), {'name': Interrupter()})"),
    ],
    ids=range(6),
)
def test_ctrl_c_during_an_import_is_quiet(tmp_path, start, module, how):
    program = INTERRUPTING.format(module=module, how=how) + start
    command = [sys.executable, "-c", program, "cards", SAMPLES / "records.txt", "-o", tmp_path / "cards.pdf"]
    done = subprocess.run(command, capture_output=True, preexec_fn=heed_signals)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (130, b"", [])
