"""Holdings say each issue once, and their notes are joined without doubled punctuation."""

import pytest
from support import displayed

SHELF = "852 ## $bMain\n853 2# $81$ano.$i(year)\n866 31 $80$ano.12(2018)-\n"


@pytest.mark.parametrize(
    ("issues", "line"),
    [
        ("863 #1 $81.1$a11$i2017\n863 #1 $81.2$a12$i2018", "Main: no.11 (2017); no.12(2018)-"),
        ("863 #1 $81.1$a13$i2018", "Main: no.12(2018)-"),
        ("863 #1 $81.1$a13$i1950", "Main: no.13 (1950); no.12(2018)-"),  # an earlier series
    ],
)
def test_an_open_summary_covers_the_later_issues(issues, line):
    assert displayed(SHELF + issues) == [line]


def test_no_semicolon_follows_a_notes_full_stop():
    assert displayed("852 ## $bMain$zWorn.$zSigned$zAsk") == ["Main (Worn. Signed; Ask)"]


def test_a_year_that_is_both_coded_and_in_words_is_given_once():
    typed = "852 ## $bMain$hVK1\n853 00 $81$ayear\n863 40 $81.1$a1972\n866 40 $80$a1972$zSigned"
    assert displayed(typed)[-1] == "Main: VK1. Library has: 1972 (Signed)"
