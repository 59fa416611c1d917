"""After a change of profile, only the cards that it alters are reprinted."""

import subprocess

import pytest
from support import COMMAND, own_profile, record

import renderer


def test_only_the_books_with_a_changed_heading_print_again(tmp_path):
    books = tmp_path / "books.txt"
    books.write_text(
        "001 1\n100 1# $aLea, Tom.\n245 10 $aMeres.\n\n001 2\n100 1# $aNash, Al.\n245 10 $aTides.\n"
    )
    profile = own_profile(tmp_path, '[headings]\n"Lea, Tom" = "Lee, Thomas"', "default")
    options = ["--set", "full", "--profile", profile, "--except", books, "--except-profile", "default"]
    done = subprocess.run([*COMMAND, "cards", books, *options], capture_output=True, text=True, check=True)
    assert "Lee, Thomas." in done.stdout
    assert "Tides" not in done.stdout


def test_the_earlier_profile_needs_the_earlier_records():
    with pytest.raises(renderer.RendererError, match="except_profile needs except_"):
        renderer.render_labels(record("245 00 $aTides."), except_profile="oclc")
