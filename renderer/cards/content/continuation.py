"""Gives the short forms of a heading, title and date, for the top of a continuation card."""

import re

from renderer.cards.text import ITALIC

# The dates at the end of a person's name, such as ", 1877-1953." or ", active 16th century".
_DATES_OF_NAME = re.compile(r", [^,()\d]{0,15}\d[^,()]*$")
_OPENING_OMISSION = re.compile(r"(?:\S+ )?\.\.\. (?=\w)")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_SUPPLIED_YEAR = re.compile(r"(?:(?<= \[)|(?<=i\.e\. ))(?:1\d|20)\d\d(?!\d)")
_LONGEST_DATE = len("c1990-1995")


def heading_forms(heading: str) -> list[str]:
    """Return a heading whole, then without its relator terms, and then without its dates too.

    "Quill, Ann, 1950-2010, editor." gives also "Quill, Ann, 1950-2010" and "Quill, Ann". A relator term is
    known by its ITALIC marker.
    """
    name = heading.partition(" " + ITALIC)[0].rstrip(",")
    return [heading, name, _DATES_OF_NAME.sub("", name)]


def without_opening_omission(title: str) -> str:
    """Drop a mark of omission from the start of a title, where it could be taken for a second cut.

    "The ... annual report of the Harbour Trust" gives "Annual report of the Harbour Trust".
    """
    omission = _OPENING_OMISSION.match(title)
    if not omission:
        return title
    rest = title[omission.end() :]
    return rest[0].upper() + rest[1:]


def short_date(date: str) -> str:
    """Return a short date of publication unchanged, and only the year of a long one.

    A year that the cataloguer supplied is preferred, so "2024 [1967]" gives "1967". A date with no year of
    four digits is returned unchanged.
    """
    if len(date) <= _LONGEST_DATE:
        return date
    year = _SUPPLIED_YEAR.search(date) or _YEAR.search(date)
    if not year:
        return date
    is_open = date.rstrip("]").endswith("-")
    return year[0] + "-" if is_open else year[0]
