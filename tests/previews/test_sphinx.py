import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import renderer

INDEX = """\
Manual
======

.. toctree::
   :glob:

   *

.. _boyle:

.. marc::

   700 1# $aBoyle, Robert,$eauthor.

.. marc::
   :view: isbd

   245 00 $aTides <b>& currents.

.. marc::

   856 40 $uhttps://example.org/tides
"""
PAGES = {
    "index.rst": INDEX,
    "file.rst": "File\n====\n\n.. marc::\n   :file: records.mrc\n   :record: b2\n   :profile: ours.toml\n   :set: full\n",
    "myst.md": "# MyST\n\n```{marc}\n:cards:\n:stock: 5x3\n\n245 00 $aCoastal review.\n```\n\n```marc\n245 00 $aA.\n```\n\n```marc-rendered\nA.\n```\n",
    "ours.toml": 'format = 1\nextends = "parent.toml"\n',
    "parent.toml": 'format = 1\nextends = "oclc"\n[fields.773]\nconstant = "Within:"\n',
    # Sphinx reads in parallel only when there are more than five documents.
    **{f"page{n}.rst": f"Page\n====\n\n.. marc::\n\n   245 00 $aVolume {n}.\n" for n in range(5)},
}


def write_records(folder, title):
    typed = f"001 b1\n245 00 $aLeft out.\n\n001 b2\n245 00 $a{title}\n773 0# $tHarbour notes\n650 #0 $aTides."
    (folder / "records.mrc").write_bytes(
        b"".join(record.as_marc() for record in renderer.read(typed.encode()))
    )


def project(folder, pages, settings=""):
    settings = (
        f'extensions = ["myst_parser", "renderer.previews.sphinx"]\nversion = copyright = "1"\n{settings}'
    )
    for name, text in {**pages, "conf.py": settings}.items():
        (folder / name).write_text(text)
    write_records(folder, "Eddies.")
    return folder


def build(folder, builder, *options):
    arguments = [sys.executable, "-m", "sphinx", "-M", builder, ".", "_build", "--no-color", *options]
    return subprocess.run(arguments, cwd=folder, capture_output=True, text=True)


def built(folder, builder, page):
    result = build(folder, builder, "-W", "-j", "2")
    assert result.returncode == 0, result.stderr
    return (folder / "_build" / builder / page).read_text()


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    return project(tmp_path_factory.mktemp("manual"), PAGES)


def test_html_from_a_parallel_build(manual):
    index = built(manual, "html", "index.html")
    output = manual / "_build/html"
    assert "Tides &lt;b&gt;&amp; currents." in index
    assert 'id="boyle"' in index
    assert "Untitled" not in index
    assert "_static/marc-examples.css" in index
    assert ".marc-card" in (output / "_static/marc-examples.css").read_text()
    assert "--marc-card-width: 127" in (output / "myst.html").read_text()
    assert all((output / f"page{n}.html").read_text().count(f"Volume {n}.") == 2 for n in range(5))
    from_file = re.sub("<[^>]*>", "", (output / "file.html").read_text())
    assert all(text in from_file for text in ("245 00 $a Eddies.", "Within: Harbour notes", "TIDES"))
    assert "Left out" not in from_file


def test_other_builders_get_a_text_card_unless_a_view_is_named_or_it_would_be_blank(manual):
    text = built(manual, "text", "index.txt")
    assert "700 1# $aBoyle, Robert,$eauthor." in text
    assert re.search(r"\| +I\. Boyle, Robert, author\. +\|", text)
    assert re.search(r"\n +Tides <b>& currents\.\n", text)
    assert text.count("https://example.org/tides") == 2
    assert "marc-example" not in text
    assert "Within: Harbour notes" in built(manual, "latex", "projectnamenotset.tex")


def test_epub_pages_are_well_formed(manual):
    assert build(manual, "epub").returncode == 0
    for page in "index", "file":
        tree = ElementTree.parse(manual / f"_build/epub/{page}.xhtml")
        assert tree.find(".//*[@class='marc-example']") is not None


def test_a_changed_file_or_profile_rebuilds_its_page(tmp_path):
    pages = {name: PAGES[name] for name in ("ours.toml", "parent.toml")} | {"index.rst": PAGES["file.rst"]}
    assert "Eddies." in built(project(tmp_path, pages), "text", "index.txt")
    assert "0 added, 0 changed" in build(tmp_path, "text").stdout
    write_records(tmp_path, "Whirlpools.")
    assert "Whirlpools." in built(tmp_path, "text", "index.txt")
    (tmp_path / "parent.toml").write_text(PAGES["parent.toml"].replace("Within", "Inside"))
    assert "Inside: Harbour notes" in built(tmp_path, "text", "index.txt")


def test_bad_examples_are_warnings_with_their_file_and_line(tmp_path):
    pages = {
        "index.rst": "Manual\n======\n\n.. note::\n\n   .. marc::\n      :view: isbd\n\n      245 00 $aA.\n      780 04 $tB\n\n"
        ".. marc::\n   :file: missing.mrc\n\n.. marc::\n   :view: long\n\n   245 00 $aStill shown.\n\n.. include:: part.txt\n",
        "part.txt": "Included.\n\n.. marc::\n\n   not fields\n",
        "myst.md": "---\norphan: true\n---\n# MyST\n\n```{marc}\n:view: isbd\n\n245 00 $aA.\n780 04 $tB\n```\n\n```{marc}\nnot fields\n```\n",
    }
    result = build(project(tmp_path, pages), "text")
    assert result.returncode == 0
    assert [line.rpartition(os.sep)[2] for line in re.findall(r".*WARNING: \S+ \S+", result.stderr)] == [
        "index.rst:10: WARNING: field 780:",
        "index.rst:12: WARNING: missing.mrc: cannot",
        "index.rst:15: WARNING: no view",
        "part.txt:5: WARNING: not MARC",
        "myst.md:10: WARNING: field 780:",
        "myst.md:14: WARNING: not MARC",
    ]
    assert "Still shown." in (tmp_path / "_build/text/index.txt").read_text()


def test_a_bad_default_stops_the_build(tmp_path):
    result = build(project(tmp_path, {"index.rst": INDEX}, 'marc_defaults = {"profile": "nope"}'), "text")
    assert result.returncode == 2
    assert "marc_defaults: no profile" in result.stderr


@pytest.mark.parametrize(
    ("option", "defaults", "count"), [("", {}, 0), (":check:", {}, 1), ("", {"check": True}, 1)]
)
def test_mistakes_are_reported_only_on_request(tmp_path, option, defaults, count):
    (tmp_path / "conf.py").write_text(
        f"extensions = ['renderer.previews.sphinx']\nmarc_defaults = {defaults}"
    )
    (tmp_path / "index.rst").write_text(f".. marc::\n   {option}\n\n   245 00 $aTides.\n   780 10 $tEbb\n")
    command = [sys.executable, "-m", "sphinx", "-qW", "-b", "text", tmp_path, tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, text=True)
    # Sphinx 7 stops at the first warning, and words it otherwise.
    found = re.findall("index.rst:5:(?: WARNING: )?field 780", done.stderr)
    assert (bool(done.returncode), len(found)) == (bool(count), count)
