"""The keys of a [checks.NAME] table, which describes one way in which a field can be wrong."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from renderer import tomlfile
from renderer.profiles import values
from renderer.profiles.conditions import Term, terms
from renderer.profiles.keys import key, table_for
from renderer.tomlfile import flag, list_of, matching, one_of, table_of

SEVERITIES = ("error", "advice")
# The tests that are written in Python. Each is named for the kind of problem that it finds.
TESTS = (
    "undefined-tag",
    "undefined-indicator",
    "undefined-subfield",
    "repeated-field",
    "repeated-subfield",
    "typed-constant",
    "half-group",
    "nonfiling",
    "no-partner",
    "linkage",
    "not-answered",
    "other-title",
    "contradicted",
)

_tag_patterns = matching(r"((LDR|[0-9X]{3})( (LDR|[0-9X]{3}))*)?", 'tags such as "773" or "X00 76X"')
_code_groups = matching("[0-9a-z]+( [0-9a-z]+)+", 'groups of codes, such as "a bc d"')


def _required_pattern(value: Any, key: str) -> re.Pattern[str]:
    """Validate and compile a regular expression. An empty one matches everything."""
    return values.pattern(value, key) or re.compile("")


def _condition(value: Any, key: str) -> tuple[Term, ...]:
    """Validate and parse a check's `when`, such as "serial ind1=0". An empty one gives no terms."""
    return terms(value, key) if tomlfile.text(value, key) else ()


@dataclass(slots=True)
class Check:
    """One check that `marc-render check` applies. docs/checking.md describes the keys."""

    kind: str = key("", values.kind)
    text: str = key("it breaks a rule of this profile", tomlfile.text)
    mend: str = key("", tomlfile.text)
    off: bool = key(False, flag)
    whole: bool = key(False, flag)
    only_one: bool = key(False, flag)
    tags: str = key("XXX", _tag_patterns)
    but: str = key("", _tag_patterns)
    needs_field: str = key("", _tag_patterns)
    needs_note: str = key("", _tag_patterns)
    when: tuple[Term, ...] = key((), _condition)
    severity: str = key("", one_of(*SEVERITIES))

    test: str = key("", one_of(*TESTS))
    needs: str = key("", values.codes)
    telling: re.Pattern[str] | None = key(None, values.pattern)
    order: tuple[str, ...] = key((), list_of(_code_groups))
    marks: Mapping[str, str] = key({}, table_of(tomlfile.text, values.codes))
    having: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    matches: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    forbids: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    valid: Mapping[str, str] = key({}, table_of(tomlfile.text, values.codes))

    def covers(self, tag: str) -> bool:
        """Does the check apply to fields with this tag?"""
        return is_among(tag, self.tags) and not is_among(tag, self.but)


@lru_cache(maxsize=10_000)
def is_among(tag: str, tags: str) -> bool:
    """Does a tag match one of some patterns, such as "X00 76X"? X stands for any digit."""
    return any(re.fullmatch(pattern.replace("X", "[0-9]"), tag) for pattern in tags.split())


CHECK = table_for(Check)
