"""The commands of docs/opacs.md, run in order as a reader would, against servers on loopback."""

import re
import shlex
import shutil
import subprocess
from contextlib import ExitStack

import programs
import pytest
from support import ROOT, SAMPLES

import renderer

GUIDE = (ROOT / "docs/opacs.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"(?ms)^```([^\n]+)\n(.*?)^```$", GUIDE)
ADDRESS = "http://127.0.0.1:8000/"


def blocks(kind):
    return [text for each, text in BLOCKS if each == kind]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    programs.require("curl")
    shutil.copytree(SAMPLES, tmp_path / "samples")
    (tmp_path / "house.toml").write_text(blocks("toml profile")[0])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def options_of(command):
    """Return the options of a `serve` command, on a free port in place of the guide's."""
    program, subcommand, *options = shlex.split(command.replace("--port 8000", "--port 0"))
    assert (program, subcommand) == ("marc-render", "serve")
    return options


def output_of(script, server):
    assert set(re.findall(r"https?://[^/]+/", script)) <= {ADDRESS}
    script = script.replace(ADDRESS, str(server.base_url))
    done = subprocess.run(["sh", "-c", script], capture_output=True, text=True)
    assert done.stderr == ""
    return done.stdout


def test_each_command_prints_what_the_guide_shows(serving, tmp_path):
    printed = []
    with ExitStack() as running:
        for kind, text in BLOCKS:
            if kind == "console start":
                running.close()
                server = running.enter_context(serving(*options_of(text)))
            elif kind == "console":
                printed.append(output_of(text, server))
            elif kind.startswith("jinja "):
                (tmp_path / "my-templates" / kind.split()[1]).write_text(text)
    assert [text for text in printed if text] == blocks("text") != []
    assert "".join(blocks("console")).count("curl -") == GUIDE.count("curl -")


def test_the_checks_show_a_profile_that_hides_too_little(serving, tmp_path):
    (tmp_path / "house.toml").write_text(blocks("toml profile")[0].replace("STAFF", "ATTIC"))
    call_number, links, *_, made_up_book = blocks("console")
    with serving(*options_of(blocks("console start")[0])) as server:
        assert output_of(call_number, server) == "OFFICE 12\n"
        assert output_of(links, server) == "biblionumber=3\nbiblionumber=4\n"
        assert output_of(made_up_book, server) == "SECRET\n"
        assert output_of(made_up_book.replace("profile=house", "profile=missing"), server) == ""
        assert "missing" in (tmp_path / "answer.json").read_text()


def test_the_table_lists_the_sample_exports_copies():
    rows = re.findall(r"(?m)^\| (\d) \| (.+?)(?: \(.+\))? \| `(\w+)` \| (.+) \|$", GUIDE)
    assert rows == [
        (record["999"]["c"], record["245"]["a"].rstrip(" /."), copy["c"], copy["o"])
        for record in renderer.read(SAMPLES / "koha-export.xml")
        for copy in record.get_fields("952")
    ]
