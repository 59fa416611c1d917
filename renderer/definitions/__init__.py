"""Loads what MARC 21 and UKMARC define for each tag.

In the .tsv tables, # is a blank indicator, and + follows the code of a repeatable subfield.
"""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

FORMATS = ("marc21", "ukmarc")


class Definition(NamedTuple):
    """What a format allows in one tag: whether the field repeats, its indicators, and its subfield codes."""

    repeats: bool
    indicators: tuple[str, str]  # the values of each, with a space for a blank
    subfields: str
    repeatable_subfields: str


@cache
def definitions(format: str) -> Mapping[str, Definition]:
    """Return the definition of each tag in "marc21" or "ukmarc"."""
    _headings, *lines = Path(__file__).with_name(f"{format}.tsv").read_text(encoding="utf-8").splitlines()
    by_tag = {}
    for line in lines:
        # A control field's line lacks the last three columns.
        tag, repeats, first, second, codes = f"{line}\t\t\t".split("\t")[:5]
        by_tag[tag] = Definition(
            repeats=repeats == "R",
            indicators=(first.replace("#", " "), second.replace("#", " ")),
            subfields=codes.replace("+", ""),
            repeatable_subfields="".join(re.findall(r"(.)\+", codes)),
        )
    return by_tag
