"""The sentences that `marc-render rules` prints for the keys of a rule."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from renderer.profiles import values
from renderer.profiles.condition_words import INDICATORS, listed, listed_codes, pattern_in_words
from renderer.profiles.keys import CONVERSIONS
from renderer.profiles.roles import ROLE_WORDS
from renderer.profiles.rules import KEYS
from renderer.profiles.values import ByCode

# The sentence for each key that is a table by subfield code, and for each other key.
TABLES = {name: key["says"] for name, key in KEYS.items() if "{0}" in key["says"]}
_SENTENCES = {name: key["says"] for name, key in KEYS.items() if key["says"] and name not in TABLES}
# The keys whose values are subfield codes.
_CODES = {name for name, key in KEYS.items() if key["check"] in (values.code, values.codes)}
_STOPS = {
    "none": "No final full stop is supplied.",
    "heading": "A final full stop is supplied, unless it ends in . ! ? ) or an open date.",
    "sentence": "A final full stop is supplied, unless it ends in . ! ? or an open date.",
}


def sentences(keys: Mapping[str, Any], exception: bool) -> Iterator[str]:
    """Yield the sentences that describe a rule's keys, such as "It does not print."

    `exception` is true if the keys come from a `when` table. "It prints." is worth saying only there.
    """
    if "print" in keys and (exception or not keys["print"]):
        yield "It prints." if keys["print"] else "It does not print."
    if keys.get("role"):
        yield f"It prints {ROLE_WORDS[keys['role']]}."
    if keys.get("use_constant") is False or (exception and keys.get("constant") == ""):
        yield "It has no constant."
    yield from _label_sentences(keys)
    for key, sentence in _SENTENCES.items():
        if (value := keys.get(key)) and not (key == "constant" and keys.get("traced_as")):
            yield sentence.format(_value_in_words(key, value, "and"), any=_value_in_words(key, value, "or"))
    if keys.get("order"):
        early_or_late = "early" if keys["order"] < 0 else "late"
        yield f"It comes {early_or_late} among the fields that print in the same place."
    for code, later in keys.get("ahead_of", {}).items():
        yield f"${code} comes before ${later}."
    if keys.get("nonfiling"):
        yield f"Its {INDICATORS[keys['nonfiling']]} indicator counts its nonfiling characters."
    for code, part in keys.get("take", {}).items():
        yield f"${code} is taken from the record's {part}."
    for key, sentence in TABLES.items():
        for subfields, value in _grouped_entries(keys.get(key, {})):
            yield sentence.format(subfields, _conversion_in_words(value) if key == "convert" else value)
    if group := keys.get("group"):
        words = [f'"{group[name]}"' for name in ("separator", "and", "result") if name in group]
        yield f"Several such fields make one sentence, joined by {listed(words, 'or') or 'semicolons'}."
    if "stop" in keys:
        yield _STOPS[keys["stop"]]


def _label_sentences(keys: Mapping[str, Any]) -> Iterator[str]:
    """Yield the sentences about the field's label, whose place the constant may take."""
    constant_shows, label = keys.get("constant_shows"), keys.get("label")
    if constant_shows == "never":
        yield "The full view leaves out the constant."
    if constant_shows == "label":
        yield "The full view uses the constant as the label."
        if label:
            yield f'A field with no constant has the label "{label}".'
    elif label:
        yield f'Its label is "{label}".'


def _value_in_words(key: str, value: Any, conjunction: str) -> str:
    """Word a key's value for its sentence, as "$a and $b" for the codes "ab"."""
    if key in _CODES:
        return listed_codes(value, conjunction)
    if isinstance(value, re.Pattern):
        return pattern_in_words(value)
    if isinstance(value, tuple):
        return listed(value, "or")
    if key == "reciprocal":
        return str(value).replace(" ", " with second indicator ")
    if key == "vocabulary" and value.startswith("$"):
        return f"named in {value}"
    return str(value)


def _conversion_in_words(name: str) -> str:
    """Say what a subfield prints as, given the name of its conversion or code list."""
    return CONVERSIONS.get(name) or f"the words for its code, from the list of {name.replace('-', ' ')}"


def _grouped_entries(table: ByCode) -> Iterator[tuple[str, str]]:
    """Yield each value in a rule's table, such as `before`, with words for the subfields that share it.

    If $v and $x both have "--", that gives ("$v or $x", "--"). Entries with an empty value are left out.
    """
    # First "p after a" and "p after b" merge into "p after ab". Then "n after ab" and "p after ab" merge.
    contexts: dict[tuple[str, str, str], str] = {}
    for (code, relation, other), value in table.items():
        contexts[code, relation, value] = contexts.get((code, relation, value), "") + other
    subjects: dict[tuple[str, str, str], str] = {}
    for (code, relation, value), others in contexts.items():
        subjects[relation, others, value] = subjects.get((relation, others, value), "") + code
    for (relation, others, value), codes in subjects.items():
        where = {"": "", "after": " straight after ", "past": " anywhere after "}[relation]
        if value:
            yield listed_codes(codes, "or") + where + listed_codes(others, "or"), value
