"""What MARC 21 and UKMARC define for each tag. In the tables # is a blank, and + means repeatable."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

FORMATS = ("marc21", "ukmarc")


class Definition(NamedTuple):
    repeats: bool
    indicators: tuple[str, str]  # the values of each, with a space for a blank
    subfields: str
    repeatable_subfields: str


@cache
def definitions(format: str) -> Mapping[str, Definition]:
    _, *lines = Path(__file__).with_name(f"{format}.tsv").read_text(encoding="utf-8").splitlines()
    return {
        tag: Definition(
            repeats == "R",
            (first.replace("#", " "), second.replace("#", " ")),
            codes.replace("+", ""),
            "".join(re.findall(r"(.)\+", codes)),
        )
        for tag, repeats, first, second, codes in (f"{line}\t\t\t".split("\t")[:5] for line in lines)
    }
