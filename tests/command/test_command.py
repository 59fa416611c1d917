"""The command as a user meets it: messages, exit statuses, files and signals."""

import json
import os
import re
import select
import signal
import subprocess
import time

import pytest
from support import COMMAND, SAMPLES, heed_signals, run

import renderer

BOOK, RECORDS = SAMPLES / "book.txt", SAMPLES / "records.txt"


def as_iso2709(copies=1):
    return [record.as_marc() for record in renderer.read(RECORDS)] * copies


@pytest.mark.parametrize("name", ["cards", "display", "explain", "rules", "stylesheet", "refresh", "serve"])
def test_help(name):
    assert name in run("--help").stdout
    done = run(name, "--help")
    assert (done.returncode, done.stderr) == (0, "")
    assert f"Usage: marc-render {name}" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["cards", "absent.mrc"], "absent.mrc: no such file"),
        (["cards", "empty.mrc"], "empty.mrc: "),
        (["display", "letter.txt"], "letter.txt"),
        (["explain", "letter.txt"], "letter.txt"),
        (["cards", "."], ".: Is a directory"),
        (["cards", BOOK, "--profile", "olcc"], "no profile 'olcc'"),
        (["cards", BOOK, "--profile", "letter.txt"], "letter.txt: not valid TOML"),
        (["cards", BOOK, "--templates", "absent"], "absent: no such folder"),
        (["cards", BOOK, "--related", "letter.txt"], "--related: letter.txt"),
        (["cards", BOOK, "--language", "xx"], "no language 'xx'"),
        (["cards", BOOK, "--encoding", "runic"], "runic"),
        (["cards", BOOK, "--offset", "1"], "'1' is not like 0.5,-1"),
        (["cards", BOOK, "-o", "absent/cards.txt"], "absent/cards.txt: cannot write"),
        (["cards", "letter.txt", "-o", "letter.txt"], "would be overwritten"),
        (["cards", BOOK, "--set", "place", "-o", "cards.pdf"], "no cards of the kinds asked for"),
        (["cards", "--calibrate", "-o", "sheet.txt"], "the calibration sheet is a PDF"),
        (["display", BOOK, "-o", "out.pdf"], "no format 'pdf' here"),
        (["display", BOOK, "--view", "long"], "'long' is not one of"),
        (["rules", "abc"], "'abc' is not a tag"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(tmp_path, arguments, complaint):
    (tmp_path / "empty.mrc").touch()
    (tmp_path / "letter.txt").write_text("Dear colleague,\n\nThe records follow next week.\n")
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    [line] = done.stderr.splitlines()
    assert line.startswith("marc-render: error: ")
    assert complaint in line
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.mrc", "letter.txt"]


def test_every_mistyped_command_gets_a_hint_if_click_gives_any():
    hinted = {f"'{name}'" in run(name[:-1]).stderr for name in ("cards", "suggest", "serve")}
    assert len(hinted) == 1


def test_an_unreadable_record_is_named_and_the_rest_render(tmp_path):
    first, second, third, *_ = as_iso2709()
    (tmp_path / "in.mrc").write_bytes(first + second[:24] + b"?" * 60 + b"\x1d" + third)
    done = run("cards", "in.mrc", "--format", "json", cwd=tmp_path)
    assert done.returncode == 1
    assert [json.loads(line)["id"] for line in done.stdout.splitlines()] == ["sample-02", "sample-04"]
    assert f"error: in.mrc, record 2, byte {len(first)}" in done.stderr


def test_warnings_are_summed_up_and_strict_makes_them_fail():
    typed = "".join(f"001 m{number}\n785 07 $tHalf\n\n" for number in range(40))
    done = run("cards", stdin=typed)
    assert done.returncode == 0
    assert "record 1 (001 m0), line 1, field 785:" in done.stderr
    assert done.stderr.splitlines()[5:] == [
        'marc-render: warning: 35 more of the kind "incomplete-group"; --verbose shows them all'
    ]
    strict = run("cards", "-", "--strict", "--verbose", stdin=typed)
    assert (strict.returncode, strict.stdout, len(strict.stderr.splitlines())) == (1, done.stdout, 40)


def test_holdings_are_passed_over_with_one_line():
    holdings = "LDR 00000nx##a2200000###4500\n852 ## $bMain\n\n"
    done = run("cards", "--strict", stdin=holdings * 3 + BOOK.read_text())
    assert (done.returncode, done.stderr) == (
        0,
        "marc-render: notice: holdings records are passed over (3 in all)\n",
    )
    assert run("cards", stdin=holdings).returncode == 2


@pytest.mark.parametrize(
    ("command", "name", "begins"),
    [
        *(("cards", "o.pdf", b"%PDF"), ("cards", "o.HTML", b"<!DOCTYPE"), ("cards", "o.json", b'{"id"')),
        *(
            ("cards", "o.out", b"+---"),
            ("display", "o.html", b"<!DOCTYPE"),
            ("display", "o.txt", b"The origin"),
        ),
    ],
)
def test_the_format_follows_the_extension(tmp_path, command, name, begins):
    assert run(command, BOOK, "-o", tmp_path / name).returncode == 0
    assert (tmp_path / name).read_bytes().startswith(begins)


def test_standard_output_gets_fragments_in_utf8_whatever_the_locale():
    done = run("display", SAMPLES / "scripts.txt", env={"LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    assert done.stdout.startswith("<article")
    assert "夏目漱石" in done.stdout


def test_standard_input_can_be_its_own_related_file():
    done = run("cards", "--related", "-", stdin="001 a\n773 0# $wb\n\n001 b\n245 00 $aTides.\n")
    assert "In Tides." in done.stdout


def test_a_failed_run_leaves_the_output_as_it_was(tmp_path):
    (tmp_path / "cards").mkdir()
    (tmp_path / "cards" / "card.txt").write_text('{{ 1 // (record.id != "sample-09") }}')
    (tmp_path / "out.txt").write_text("last month")
    done = run("cards", RECORDS, "--templates", tmp_path, "-o", tmp_path / "out.txt")
    assert done.returncode == 2
    assert (tmp_path / "out.txt").read_text() == "last month"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cards", "out.txt"]


@pytest.mark.parametrize("arguments", [["cards", "--set", "full", "--sort"], ["display"]])
def test_two_processes_give_the_same_bytes(tmp_path, arguments):
    (tmp_path / "in.mrc").write_bytes(b"".join(as_iso2709(12)))
    one, two = (
        run(*arguments, "in.mrc", "--related", "in.mrc", "--jobs", jobs, cwd=tmp_path) for jobs in (1, 2)
    )
    assert len(one.stdout) > 100_000
    assert (one.stdout, one.stderr) == (two.stdout, two.stderr)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_is_quiet(tmp_path, jobs):
    (tmp_path / "in.mrc").write_bytes(b"".join(as_iso2709(50)))
    command = [*COMMAND, "cards", tmp_path / "in.mrc", "--jobs", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_without_pango_pdf_says_what_to_install_and_html_works(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import cffi\ndef refuse(self, name, flags=0):\n    raise OSError(f'cannot load library {name!r}: absent')\ncffi.FFI.dlopen = refuse\n"
    )
    environment = {"PYTHONPATH": str(tmp_path)}
    done = run("cards", BOOK, "-o", tmp_path / "cards.pdf", env=environment)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert "apt install libpango" in done.stderr
    assert "Darwin" in run("cards", BOOK, "--format", "html", env=environment).stdout


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing_behind(tmp_path, sent):
    (tmp_path / "in.mrc").write_bytes(b"".join(as_iso2709(300)))
    (tmp_path / "tmp").mkdir()
    pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminals")
    terminal, its_end = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "cards", "in.mrc", "-o", "cards.pdf", "--jobs", "2"],
        cwd=tmp_path,
        stderr=its_end,
        env=os.environ | {"TMPDIR": str(tmp_path / "tmp"), "TQDM_NCOLS": "80", "TQDM_NROWS": "24"},
        start_new_session=True,
        preexec_fn=heed_signals,
    )
    os.close(its_end)
    shown, deadline = b"", time.monotonic() + 120
    while not re.search(rb" [1-9][0-9]*/", shown):  # some of the cards are done
        left = deadline - time.monotonic()
        if left <= 0 or not select.select([terminal], [], [], left)[0]:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            pytest.fail(f"the terminal showed no progress, only {shown!r}")
        shown += os.read(terminal, 1000)
    os.killpg(process.pid, signal.SIGINT) if sent == signal.SIGINT else process.send_signal(sent)
    assert process.wait(60) == 128 + sent
    time.sleep(0.2)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    os.close(terminal)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["in.mrc", "tmp"]
