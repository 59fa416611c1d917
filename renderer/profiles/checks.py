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
    """One check of `marc-render check`. `make docs` copies each key's docstring into checking.md."""

    tags: str = key("XXX", _tag_patterns)
    """The tags to check. `X` stands for any digit, and `LDR` for the whole record. Example: `"6XX"`"""
    but: str = key("", _tag_patterns)
    """Tags that are exceptions to `tags`. Example: `"653"`"""
    when: tuple[Term, ...] = key((), _condition)
    """A [condition](profiles.md#conditions) that the field must meet. Example: `"ind2=7"`"""
    having: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    """The check applies only if these subfields match their regular expressions.
    Example: `{ e = "^donor" }`"""
    whole: bool = key(False, flag)
    """If true, the check skips a [fragment](#what-is-not-reported) of a record."""
    off: bool = key(False, flag)
    """If true, every check of this kind is turned off. Example: `true`"""

    text: str = key("it breaks a rule of this profile", tomlfile.text)
    """The words that say what is wrong. Example: `"it has no {codes}"`"""
    mend: str = key("", tomlfile.text)
    """The words that say how to correct the field. Example: `"Name the vocabulary."`"""
    severity: str = key("", one_of(*SEVERITIES))
    """Makes the problem always an `error`, or always `advice`. Example: `"advice"`"""
    kind: str = key("", values.kind)
    """Reports the problem under another check's kind, and with that check's words. Example: `"order"`"""

    needs: str = key("", values.codes)
    """The field must have one of these subfields. Placeholder: `{codes}`. Example: `"2"`"""
    needs_field: str = key("", _tag_patterns)
    """The record must have one of these tags. Placeholder: `{tags}`. Example: `"580"`"""
    needs_note: str = key("", _tag_patterns)
    """The tags of notes that also satisfy `needs_field`. The note must have the linking entry's title.
    Example: `"500"`"""
    telling: re.Pattern[str] | None = key(None, values.pattern)
    """A regular expression. A `needs_note` note that matches is accepted even without the title."""
    only_one: bool = key(False, flag)
    """If true, the record may have only one field with any of the check's `tags`. Placeholder: `{other}`."""
    order: tuple[str, ...] = key((), list_of(_code_groups))
    """The order of subfields. In the example, the first $a comes before $b and $c, which come before $d.
    Placeholders: `{code}`, `{other}`. Example: `["a bc d"]`"""
    marks: Mapping[str, str] = key({}, table_of(tomlfile.text, values.codes))
    """The punctuation before a subfield. The example allows a comma or a closing parenthesis before $d.
    Placeholders: `{code}`, `{mark}`. Example: `{ d = ",)" }`"""
    matches: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    """A subfield must match a regular expression. Placeholders: `{code}`, `{value}`.
    Example: `{ a = "^[0-9]" }`"""
    forbids: Mapping[str, re.Pattern[str]] = key({}, table_of(_required_pattern, values.codes))
    """A subfield must not match a regular expression. Placeholders: `{code}`, `{value}`.
    Example: `{ a = "^The " }`"""
    valid: Mapping[str, str] = key({}, table_of(tomlfile.text, values.codes))
    """A subfield must be a valid `isbn` or `issn`, or be in the named code list. Placeholders: `{code}`,
    `{value}`. Example: `{ a = "isbn" }`"""
    test: str = key("", one_of(*TESTS))
    """Runs one of the tests that are built into marc-render. Example: `"nonfiling"`"""

    def covers(self, tag: str) -> bool:
        """Does the check apply to fields with this tag?"""
        return is_among(tag, self.tags) and not is_among(tag, self.but)


@lru_cache(maxsize=10_000)
def is_among(tag: str, tags: str) -> bool:
    """Does a tag match one of some patterns, such as "X00 76X"? X stands for any digit."""
    return any(re.fullmatch(pattern.replace("X", "[0-9]"), tag) for pattern in tags.split())


CHECK = table_for(Check)
