"""Validators for the kinds of value that several parts of a profile take.

Each takes a value and its dotted key, and either returns the parsed value or raises Fault.
"""

import re
from collections.abc import Mapping
from typing import Any

from renderer.profiles.conditions import CODE
from renderer.tomlfile import Check, Fault, child, list_of, matching, table_of, text

kind = matching("[a-z][a-z0-9-]*", "a lower-case name")
codes = matching(f"{CODE}*", 'subfield codes, such as "ux3"')
code = matching(f"{CODE}?", 'one subfield code, such as "i"')
tag = matching(r"\d{3}", 'a tag in quotation marks, such as "580"')
tags = list_of(tag)
names = list_of(text)
brackets = matching("(..)?", 'a pair of brackets, such as "()"')

# A table such as `before`, by subfield. The key "p after n" becomes ("p", "after", "n"), and plain "p"
# becomes ("p", "", ""). The code "*" stands for any subfield.
ByCode = Mapping[tuple[str, str, str], str]


def pattern(value: Any, key: str) -> re.Pattern[str] | None:
    """Validate and compile a regular expression. An empty one gives None."""
    try:
        return re.compile(value) if text(value, key) else None
    except re.error as error:
        raise Fault(key, f"not a regular expression: {error}") from None


def name_or_names(value: Any, key: str) -> Any:
    """Validate one name or a list of names, and return them as a tuple."""
    return names([value] if isinstance(value, str) else value, key)


def by_code(member: Check) -> Check:
    """Return a validator for a table by subfield code, such as `before`. `member` validates each entry."""

    def check(value: Any, key: str) -> ByCode:
        """Validate the table, and give each code its own entry, so that "vx" becomes "v" and "x"."""
        expanded = {}
        for name, entry in table_of(member)(value, key).items():
            found = re.fullmatch(rf"({CODE}+|\*)(?: (after|past) ({CODE}+))?", name)
            if not found:
                raise Fault(child(key, name), 'write subfield codes, such as vxyz, "p after n" or "* past t"')
            subjects, relation, others = found.groups("")
            for subject in subjects:
                for other in others or [""]:
                    expanded[subject, relation, other] = entry
        return expanded

    return check


def look_up(table: ByCode, code: str, earlier: str) -> str:
    """Return the entry for a subfield in a table such as `before`, or "" if there is none.

    `earlier` has the codes of the subfields that have printed so far. The most specific key wins: "p after
    n" ($p straight after $n), then "p past n" ($p anywhere after $n), then "p", then "*".
    """
    if not table:
        return ""
    keys = [(subject, "after", other) for subject in (code, "*") for other in earlier[-1:]]
    keys += [(subject, "past", other) for subject in (code, "*") for other in dict.fromkeys(earlier)]
    keys += [(code, "", ""), ("*", "", "")]
    return next((table[each] for each in keys if each in table), "")
