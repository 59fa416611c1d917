"""Messages give every choice, say each thing once, and make sense alone."""

import re

import pytest
from support import SAMPLES, run

MAY, JUNE, PONIES = SAMPLES / "may.csv", SAMPLES / "june.csv", SAMPLES / "new-reference.csv"


def test_a_missing_profile_lists_default_among_the_choices():
    done = run("cards", SAMPLES / "book.txt", "--profile", "missing.toml")
    assert done.returncode == 2
    assert "default" in done.stderr.partition("nor one of")[2]


def test_a_withdrawn_book_is_not_said_to_be_left_out_of_the_cards_to_pull():
    done = run("withdrawals", SAMPLES / "june.csv", "--since", SAMPLES / "may.csv")
    assert "Tide tables" in done.stdout
    assert done.stderr.endswith(
        'june.csv: row 5 ("Tide tables") is withdrawn or lost, so it is no longer part of your catalogue\n'
    )


def test_further_withdrawn_books_are_counted():
    done = run("cards", "-", stdin="Title,Status\nReeds,\nOwls,lost\nBats,lost\nEels,lost\n")
    assert 'row 3 ("Owls")' in done.stderr
    assert "(and 2 more like it; --verbose shows them all)" in done.stderr


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_book_in_a_spreadsheet_is_known_by_its_row_alone(tmp_path, jobs):
    books = tmp_path / "books.csv"
    books.write_text("Title,Author,Call number\nReeds,Ann Moor,584 MOO\nCanals,Tom de Vries,\n")
    warnings = run("labels", books, "--jobs", jobs).stderr.replace(str(books), "books.csv")
    assert "books.csv: row 3, column B" in warnings
    assert "books.csv, row 3: " in warnings
    assert not re.search(r"(record|line) \d", warnings)


@pytest.mark.parametrize(
    ("arguments", "notice"),
    [
        (["cards", "--only", "walden"], "1 of 4 books matches 'walden'"),
        (["cards", "--only", "walden", "--only", "beauty"], "2 of 4 books match 'walden' or 'beauty'"),
        (["cards", "--except", MAY], "2 of 4 books have new cards"),
        (["cards", "--except", MAY, "--only", "beauty"], "1 of 4 books matches 'beauty' and has new cards"),
        (["labels", "--except", JUNE], "no book has new labels"),
        (["list", "--except", MAY], "2 of 4 books have new copies"),
        (["list", "--except", MAY, "--by", "title"], "1 of 4 books has new entries for the list"),
        (["cards", "--only", "ponies", "--references", PONIES], "only reference cards were made"),
    ],
)
def test_the_count_of_chosen_books_is_a_sentence(arguments, notice):
    assert f"notice: {notice}\n" in run(*arguments, JUNE).stderr


def test_unused_headings_beyond_the_first_few_are_counted(tmp_path):
    references = tmp_path / "references.csv"
    references.write_text("Heading,See also\nSea," + ";".join(f"Topic {n}" for n in range(20)))
    notices = run("cards", JUNE, "--references", references).stderr
    [(named, more)] = re.findall(r"no card sends readers to them: (.+); and (\d+) more", notices)
    assert named.count("Topic") + int(more) == 20


def test_rules_says_what_is_capitalised():
    assert "A subfield that takes the place of the constant is capitalised" in run("rules", "780").stdout
