"""Reads the house rules in proposals.toml, and tests whether a record calls for one."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from pymarc import Record

from renderer.profiles import Profile
from renderer.profiles.withholding import house_rules
from renderer.suggesting.guesses import HouseRule


class Sign(NamedTuple):
    """Something in a record that calls for a house rule, such as a very long 520."""

    tags: list[str]  # an empty list stands for every tag
    pattern: str
    code: str = ""  # the subfield to look at, or "" for all of them
    ind2: str = ""  # the second indicator that the field must have, or "" for any

    def tags_in(self, record: Record) -> list[str]:
        """Return the tags of the record's fields that show the sign."""
        lines_by_tag: dict[str, list[str]] = {}
        for field in record.fields:
            has_tag = not self.tags or field.tag in self.tags or f"{field.tag[:1]}XX" in self.tags
            if has_tag and self.ind2 in ("", field.indicator2):
                lines = [value for code, value in field.subfields or () if self.code in ("", code)]
                lines_by_tag.setdefault(field.tag, []).extend(lines)
        return [tag for tag, lines in lines_by_tag.items() if re.search(self.pattern, "\n".join(lines))]


def read_proposals() -> dict[HouseRule, list[Sign]]:
    """Return each house rule with its signs."""
    text = Path(__file__).with_name("proposals.toml").read_text(encoding="utf-8")
    proposals = {}
    for entry in tomllib.loads(text)["proposals"]:
        rule = HouseRule(entry["comment"], entry["table"], tuple(entry["keys"]))
        proposals[rule] = [Sign(**sign) for sign in entry["signs"]]
    return proposals


def is_settled(table: str, base: Profile) -> bool:
    """Does a house profile have this table, or a rule for one of the tags in its name?"""
    section, _, name = table.partition(".")
    if any(name in file.data.get(section, {}) for file in base.files if not file.shipped):
        return True
    return any(house_rules(base, tag).layers for tag in re.findall(r"\d{3}", table))
