"""Describing the conditions of a rule in a cataloguer's words, for `rules` and `explain`."""

import re
from collections.abc import Mapping, Sequence

from renderer.profiles.conditions import BUILT_IN, Reference, Term
from renderer.profiles.profile import Profile
from renderer.profiles.rules import Layer

INDICATORS = {"ind1": "first", "ind2": "second"}
_PATTERN_COMMENT = re.compile(r"\(\?#([^)]+)\)")


def listed(words: Sequence[str], conjunction: str) -> str:
    """Write words as a list, such as "a, b or c"."""
    if len(words) > 1:
        return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"
    return "".join(words)


def listed_codes(codes: str, conjunction: str) -> str:
    """Write subfield codes as a list, so that "abc" and "or" give "$a, $b or $c"."""
    return listed(["any subfield" if code == "*" else f"${code}" for code in codes], conjunction)


def pattern_in_words(pattern: re.Pattern[str]) -> str:
    """Say what is true of a text that matches a regular expression.

    A pattern describes itself in a comment: `\\d(?#has a number)` gives "has a number".
    """
    comment = _PATTERN_COMMENT.search(pattern.pattern)
    return comment[1] if comment else f"matches the regular expression {pattern.pattern}"


def condition_in_words(terms: Sequence[Term], profile: Profile, layers: Sequence[Layer]) -> str:
    """Word a condition, so that "ind1=0 $t" gives "the first indicator is 0 and it has $t".

    `layers` are those of the rule, whose `matching` key may define some of the terms.
    """
    clauses = []
    for term in terms:
        if term.values:
            alternatives = [field_term_in_words(term)]
        elif term.subject in BUILT_IN:
            holds, fails = BUILT_IN[term.subject]
            alternatives = [holds if term.wanted else fails]
        elif term.subject in profile.conditions:
            alternatives = _record_term_in_words(profile.conditions[term.subject], term.wanted)
        else:
            alternatives = [_matching_term_in_words(term, layers)]
        clause = ", or ".join(alternatives)
        clauses.append(f"({clause})" if len(alternatives) > 1 and len(terms) > 1 else clause)
    return " and ".join(clauses)


def field_term_in_words(term: Term) -> str:
    """Word a term about an indicator or subfield, so that "!$ab" gives "it has no $a or $b"."""
    if term.subject == "$":
        verb = "has" if term.wanted else "has no"
        return f"it {verb} {listed_codes(term.values, 'or')}"
    return _has_value(f"the {INDICATORS[term.subject]} indicator", list(term.values), term.wanted)


def _has_value(part: str, values: Sequence[str], wanted: bool) -> str:
    """Say that a part of a record has one of these values or, if `wanted` is false, none of them."""
    verb = "is" if wanted else "is not"
    return f"{part} {verb} {listed(['blank' if value == '#' else value for value in values], 'or')}"


def _matching_term_in_words(term: Term, layers: Sequence[Layer]) -> str:
    """Word a term that a rule's `matching` key defines, as in '$i or $t begins with "Bound with"'."""
    patterns: Mapping[str, re.Pattern[str] | None] = {}
    for layer in layers:
        patterns = layer.keys.get("matching", {}).get(term.subject, patterns)
    tests = []
    for codes, pattern in patterns.items():
        if pattern:
            tests.append(f"{listed_codes(codes, 'or')} {pattern_in_words(pattern)}")
    if not tests:
        return f'the condition "{term}" holds'
    if term.wanted:
        return " or ".join(tests)
    return " and ".join([f"no {test}" for test in tests])


def _record_term_in_words(
    alternatives: Sequence[Mapping[Reference, bool | Sequence[str]]], wanted: bool
) -> list[str]:
    """Word a term from a profile's [conditions]. The term holds if any of the returned clauses is true."""
    if wanted:
        return [_all_tests_in_words(tests) for tests in alternatives]
    # The opposite holds if each alternative has a test that fails.
    failures = [[_test_in_words(*test, passes=False) for test in tests.items()] for tests in alternatives]
    if len(failures) == 1:
        return failures[0]
    return [" and ".join([f"({', or '.join(each)})" if each[1:] else "".join(each) for each in failures])]


def _all_tests_in_words(tests: Mapping[Reference, bool | Sequence[str]]) -> str:
    """Word tests that must all pass, as in "Leader/18 is i and the record has no 264 or 336"."""
    clauses = [_test_in_words(part, test, passes=True) for part, test in tests.items() if test is not False]
    if absent := [str(part) for part, test in tests.items() if test is False]:
        clauses.append(f"the record has no {listed(absent, 'or')}")
    return " and ".join(clauses)


def _test_in_words(part: Reference, test: bool | Sequence[str], passes: bool) -> str:
    """Word one test of a part of the record, or its opposite if `passes` is false."""
    if isinstance(test, bool):
        return f"the record has {part}" if test == passes else f"the record has no {part}"
    if part.code in INDICATORS:
        return _has_value(f"the {INDICATORS[part.code]} indicator of {part.tag}", test, passes)
    if part.tag in ("carrier", "format"):
        return _has_value(f"the item's {part.tag}", test, passes)
    return _has_value(str(part), test, passes)


def house_table_in_words(origin: str) -> str:
    """Name a library's own table: "house: fields.780" gives "[fields.780] in your profile house"."""
    name, _, table = origin.partition(": ")
    return f"[{table.partition('.when.')[0]}] in your profile {name}"
