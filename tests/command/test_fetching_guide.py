"""The commands of docs/fetching.md, with a Zebra server on loopback in place of each library."""

import re
import shlex

from support import ROOT, run
from zebra import source_file


def test_scanned_numbers_become_cards(zebra, tmp_path):
    guide = (ROOT / "docs/fetching.md").read_text(encoding="utf-8")
    [(fetch, cards)] = re.findall(r"marc-render (fetch .+)\n *marc-render (cards .+)", guide)
    source_file(tmp_path / "local.toml", zebra)
    fetch, sources = re.subn(r"--source \S+", "--source local.toml", fetch)
    assert sources
    (tmp_path / "scanned.txt").write_text("9780000000057\n85000678\n")
    for command in f"{fetch} --no-cache", cards:
        done = run(*shlex.split(command), cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    page = (tmp_path / "cards.html").read_text(encoding="utf-8")
    assert ("The salt marsh" in page, "Tide tables" in page) == (True, True)
