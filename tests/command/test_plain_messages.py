"""Messages give every choice, say each thing once, and make sense alone."""

from support import SAMPLES, run

from renderer.messages import Message, Place


def test_a_missing_profile_lists_default_among_the_choices():
    done = run("cards", SAMPLES / "book.txt", "--profile", "missing.toml")
    assert done.returncode == 2
    assert "default" in done.stderr.partition("nor one of")[2]


def test_a_withdrawn_books_row_is_given_once():
    assert 'june.csv: row 5 ("Tide tables") is withdrawn' in run("cards", SAMPLES / "june.csv").stderr


def test_a_line_that_differs_from_the_row_is_still_given():
    message = Message("notice", "totals", "row 50 is a total", Place("books.csv", line=5))
    assert str(message) == "books.csv, line 5: row 50 is a total"


def test_rules_says_what_is_capitalised():
    assert "A subfield that takes the place of the constant is capitalised" in run("rules", "780").stdout
