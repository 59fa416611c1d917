"""The examples of docs/previews.md and its reference, run as a reader would."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MANUAL = "".join(
    (ROOT / "docs" / name).read_text("utf-8") for name in ("previews.md", "previews-reference.md")
)


def examples(language):
    return [text for _, text in re.findall(rf"(?ms)^(`{{3,}}){language}\n(.*?)^\1$", MANUAL)]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    shutil.copy(ROOT / "samples/records.txt", tmp_path)

    def run(script):
        result = subprocess.run(["sh", "-ec", script], capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


def test_sphinx(shell):
    Path("conf.py").write_text(examples("python")[0])
    Path("index.rst").write_text(f"Manual\n======\n\n.. toctree::\n\n   myst\n\n{examples('rst')[0]}")
    Path("myst.md").write_text(f"# MyST\n\n{examples('myst')[0]}")
    shell("sphinx-build -W . html")
    assert all(
        name in Path("html/index.html").read_text() for name in ("marc-card-main", "Orgueil et préjugés")
    )
    assert "marc-view-brief" in Path("html/myst.html").read_text()


def test_mkdocs(shell):
    Path("mkdocs.yml").write_text(examples("yaml")[0])
    Path("docs").mkdir()
    Path("docs/index.md").write_text(examples("markdown")[0])
    shell(examples("console")[0])
    assert "marc-card-main" in Path("site/index.html").read_text()


def test_mkdocs_finds_house_rules_beside_its_configuration_and_fails_on_a_mistake(shell):
    Path("mkdocs.yml").write_text(examples("yaml")[0].replace("profile: default", "profile: house.toml"))
    Path("house.toml").write_text(
        'format = 1\nextends = "default"\n[headings]\n"Eliot, George" = "Evans, Mary"'
    )
    Path("docs").mkdir()
    Path("docs/index.md").write_text(examples("markdown")[0])
    shell(examples("console")[0])
    assert "Evans, Mary" in Path("site/index.html").read_text()
    Path("docs/index.md").write_text(examples("markdown")[0].replace("245 10", "245 14"))
    with pytest.raises(AssertionError, match=r"index\.md.*nonfiling"):
        shell(examples("console")[0])


def test_a_hidden_780_passes_alone_but_needs_its_note_in_a_record(shell):
    Path("mkdocs.yml").write_text(examples("yaml")[0])
    Path("docs").mkdir()

    def build(fields):
        Path("docs/index.md").write_text(f"```marc\n{fields}\n```\n")
        shell(examples("console")[0])
        return Path("site/index.html").read_text()

    assert "Does not print" in build("780 10 $tTides")
    with pytest.raises(AssertionError, match="no-note"):
        build("245 00 $aEbb.\n780 10 $tTides")
    assert "Continues: Tides." in build("245 00 $aEbb.\n580 ## $aContinues: Tides.\n780 10 $tTides")


def test_commands(shell):
    Path("manual.md").write_text(examples("markdown")[0])
    assert "Orgueil et préjugés" in shell("".join(examples("sh")))
    assert "Silas Marner / George Eliot." in Path("manual.md").read_text()


def test_python(shell):
    _, library, notebook = examples("python")
    names = {}
    exec(library, names)
    assert "marc-view-full" in names["html"]
    *cell, last = notebook.splitlines()
    exec("\n".join(cell), names)
    assert "marc-card-subject" in eval(last, names)._repr_html_()
