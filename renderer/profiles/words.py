"""Describing a profile's rules in words, for `marc-render rules` and the manual's table of tags."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from renderer.messages import RendererError
from renderer.profiles import values
from renderer.profiles.conditions import BUILT_IN, PURPOSES, Reference, Term
from renderer.profiles.layout_words import layout_in_words
from renderer.profiles.profile import Profile
from renderer.profiles.rules import KEYS, Layer, hide_and_show_after, overlay
from renderer.profiles.values import ByCode
from renderer.profiles.withholding import WITHHOLDING_KEYS, house_rules

# The sentence for each key that is a table by subfield code, and for each other key.
_TABLES = {name: key["says"] for name, key in KEYS.items() if "{0}" in key["says"]}
_SENTENCES = {name: key["says"] for name, key in KEYS.items() if key["says"] and name not in _TABLES}
# The keys whose values are subfield codes.
_CODES = {name for name, key in KEYS.items() if key["check"] in (values.code, values.codes)}
_INDICATORS = {"ind1": "first", "ind2": "second"}
_STOPS = {
    "none": "No final full stop is supplied.",
    "heading": "A final full stop is supplied, unless it ends in . ! ? ) or an open date.",
    "sentence": "A final full stop is supplied, unless it ends in . ! ? or an open date.",
}


class Case(NamedTuple):
    """A rule's ordinary keys, or the keys of one exception to the rule (a `when` table)."""

    condition: str  # in words, such as "the first indicator is 0"; "" for the rule's ordinary keys
    keys: dict[str, Any]

    @property
    def sentences(self) -> list[str]:
        """The sentences that say what these keys do."""
        return list(_sentences(self.keys, exception=bool(self.condition)))


class TagInWords(NamedTuple):
    """All that `marc-render rules` says about one tag."""

    tag: str
    purposes: dict[str, list[list[Case]]]  # for "cards" and "display", the cases of each rule that can print
    layouts: Sequence[str] = ()  # a sentence for each item layout that reads the tag
    withheld: Sequence[tuple[str, list[Case]]] = ()  # by purpose, what house rules hide from those layouts


_ONLY_IN_DISPLAYS = {"label", "section"}


def told_once(tag: TagInWords) -> dict[str, list[list[Case]]]:
    """Regroup a tag's rules so that what cards and displays share is said only once.

    What they share is under "both", and the rest under "cards" and "display". Templates call this.
    """
    cards = [[_without_display_keys(case) for case in rule] for rule in tag.purposes["cards"]]
    displays = tag.purposes["display"]
    # Only the main rules are compared, since cards and displays may have different `also` rules.
    shared: dict[str, dict[str, Any]] = {}  # by condition
    if cards and displays:
        in_displays = dict(displays[0])
        for condition, keys in cards[0]:
            if condition in in_displays:
                shared[condition] = _shared_keys(keys, in_displays[condition])
    both = _cases_with_sentences([Case(condition, keys) for condition, keys in shared.items()])
    parts = {"both": [both]} if both else {}
    for purpose, rules in ("cards", cards), ("display", displays):
        remaining = list(rules)
        if rules:
            remaining[0] = [
                Case(condition, _without_keys(keys, shared.get(condition, {})))
                for condition, keys in rules[0]
            ]
        remaining = list(map(_cases_with_sentences, remaining))
        if any(remaining) or not rules:
            parts[purpose] = remaining
    return parts


def _without_display_keys(case: Case) -> Case:
    """Return a case without the keys that mean nothing on a card."""
    keys = {key: value for key, value in case.keys.items() if key not in _ONLY_IN_DISPLAYS}
    return Case(case.condition, keys)


def _shared_keys(one: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """Return the keys that have the same value in two rules. Tables by code are compared entry by entry."""
    shared = {key: value for key, value in one.items() if other.get(key) == value}
    if one.get("traced_as") != other.get("traced_as"):  # `traced_as` decides whether the constant prints
        shared.pop("constant", None)
    for key, table in one.items():
        if key in _TABLES and key in other:
            shared[key] = _shared_keys(table, other[key])
    return shared


def _without_keys(keys: dict[str, Any], shared: dict[str, Any]) -> dict[str, Any]:
    """Return the keys, and the entries of tables by code, that are not in `shared`."""
    remaining = {key: value for key, value in keys.items() if key not in shared}
    for key, table in keys.items():
        if key in _TABLES and key in shared:
            remaining[key] = _without_keys(table, shared[key])
    return remaining


def _cases_with_sentences(cases: list[Case]) -> list[Case]:
    """Return the cases that `marc-render rules` would print at least one sentence for."""
    return [case for case in cases if case.sentences]


def rules_in_words(profile: Profile, tag: str | None) -> list[TagInWords]:
    """Describe the rules for one tag, or for every tag of the profile if `tag` is None."""
    if tag is not None and not (
        re.fullmatch(r"LDR|\d[\dX]{2}", tag.upper()) or tag.upper() in profile.copy_tags
    ):
        raise RendererError(f"{tag!r} is not a tag; give three digits, such as 773")
    described = []
    for each in [tag.upper()] if tag else sorted({*profile.tags, *profile.copy_layouts}):
        rules = profile.layers(each).values()
        purposes = {
            name: [_cases_of(layers, name, profile) for layers in rules] for name in ("cards", "display")
        }
        words = TagInWords(each, {name: list(filter(_can_print, found)) for name, found in purposes.items()})
        described.append(_with_item_layouts(words, profile) if each in profile.copy_tags else words)
    return described


def _with_item_layouts(words: TagInWords, profile: Profile) -> TagInWords:
    """Add to a tag's description the item layouts that read it, and what house rules hide from them."""
    house = house_rules(profile, words.tag)
    layers = [
        layer._replace(
            keys={key: layer.keys[key] for key in (*WITHHOLDING_KEYS, "hide", "show") if key in layer.keys}
        )
        for layer in house.layers
    ]
    withheld = {purpose: _cases_of(layers, purpose, profile) for purpose in words.purposes}
    hidden = [purpose for purpose, cases in withheld.items() if _always_hides(cases)]
    layouts = [layout_in_words(layout) for layout in profile.copy_layouts.get(words.tag, ()) if layout.shape]
    purposes = dict(words.purposes)
    if not house.asks_for_call_number:
        for purpose in hidden:
            purposes[purpose] = []
    return TagInWords(
        words.tag,
        purposes,
        layouts if len(hidden) < len(withheld) else (),
        [
            (purpose, _cases_with_sentences(cases))
            for purpose, cases in withheld.items()
            if _cases_with_sentences(cases)
        ],
    )


def _always_hides(cases: list[Case]) -> bool:
    """Does a rule hide the field, with no exception that would let it print?"""
    for key, hiding in ("print", False), ("private", True):
        if cases[0].keys.get(key) is hiding and all(case.keys.get(key, hiding) is hiding for case in cases):
            return True
    return False


def _cases_of(layers: Sequence[Layer], purpose: str, profile: Profile) -> list[Case]:
    """Merge a rule's layers into cases, for the purpose "cards" or "display".

    The first case has the rule's ordinary keys. Each other case is a `when` table that can apply to the
    purpose and has a sentence to print.
    """
    cases: dict[tuple[Term, ...], dict[str, Any]] = {(): {}}
    for layer in layers:
        terms = layer.open_terms(PURPOSES[purpose])
        if terms is None:
            continue
        hide_and_show = hide_and_show_after(cases.get(terms, {}), layer.keys)
        if not terms:  # a plain key overrides the exceptions of earlier layers
            replaced = [key for key, value in layer.keys.items() if not isinstance(value, dict)]
            for keys in cases.values():
                for key in replaced:
                    if key not in ("hide", "show"):  # these two add up
                        keys.pop(key, None)
        overlay(cases.setdefault(terms, {}), {**layer.keys, **hide_and_show})
    found = [
        Case(" and ".join(term_in_words(term, profile) for term in terms), keys)
        for terms, keys in cases.items()
    ]
    return [case for case in found if not case.condition or case.sentences]


def _can_print(cases: list[Case]) -> bool:
    """Has the rule a role, and does it print in at least one of its cases?"""
    has_role = any("role" in case.keys for case in cases)
    return has_role and (cases[0].keys.get("print", True) or any(case.keys.get("print") for case in cases))


def term_in_words(term: Term, profile: Profile) -> str:
    """Word one term of a `when` table, so that "ind1=0" gives "the first indicator is 0"."""
    if term.subject == "$":
        return f"it has {'' if term.wanted else 'no '}{_listed_codes(term.values, 'or')}"
    if term.values:
        listed = " or ".join("blank" if value == "#" else value for value in term.values)
        return f"the {_INDICATORS[term.subject]} indicator is {'' if term.wanted else 'not '}{listed}"
    if term.subject not in (*BUILT_IN, *profile.conditions):
        return f"its words are {'' if term.wanted else 'not '}of the kind {term.subject}"
    meaning = BUILT_IN.get(term.subject) or "; or ".join(
        ", and ".join(_test_in_words(part, wanted) for part, wanted in tests.items())
        for tests in profile.conditions[term.subject]
    )
    return f"{'' if term.wanted else 'not '}{term.subject} ({meaning})"


def _test_in_words(part: Reference, wanted: bool | Sequence[str]) -> str:
    """Word one test of a named condition, as in "Leader/07 is b or s"."""
    if isinstance(wanted, bool):
        return f"the record has {'a' if wanted else 'no'} {part}"
    return f"{part} is {' or '.join('blank' if value == '#' else value for value in wanted)}"


def _sentences(keys: Mapping[str, Any], exception: bool) -> Iterator[str]:
    """Yield the sentences that describe a rule's keys, such as "It does not print."

    `exception` is true if the keys come from a `when` table. "It prints." is worth saying only there.
    """
    if "print" in keys and (exception or not keys["print"]):
        yield "It prints." if keys["print"] else "It does not print."
    if keys.get("use_constant") is False or (exception and keys.get("constant") == ""):
        yield "It has no constant."
    for key, sentence in _SENTENCES.items():
        if (value := keys.get(key)) and not (key == "constant" and keys.get("traced_as")):
            filled = sentence.format(_value_in_words(key, value))
            yield re.sub(r"^(\$.* and \$.) comes", r"\1 come", filled)  # a plural subject
    if keys.get("order", 0) < 0:
        yield "It comes first among the fields of its role."
    elif keys.get("order"):
        yield f"It comes after other fields of its role, in place {keys['order']}."
    for code, later in keys.get("ahead_of", {}).items():
        yield f"${code} comes before ${later}."
    if keys.get("nonfiling"):
        yield f"Its {_INDICATORS[keys['nonfiling']]} indicator counts its nonfiling characters."
    for code, part in keys.get("take", {}).items():
        yield f"${code} is taken from {part}."
    for key, sentence in _TABLES.items():
        yield from (sentence.format(subject, value) for subject, value in _grouped_entries(keys.get(key, {})))
    if group := keys.get("group"):
        words = [f'"{group[name]}"' for name in ("separator", "and", "result") if name in group]
        yield f"Such fields make one sentence, joined by {', '.join(words) or 'semicolons'}."
    if "stop" in keys:
        yield _STOPS[keys["stop"]]


def _value_in_words(key: str, value: Any) -> str:
    """Word a key's value for its sentence, as "$a and $b" for the codes "ab"."""
    if key in _CODES:
        return _listed_codes(value, "and")
    if isinstance(value, re.Pattern):
        return str(value.pattern)
    if isinstance(value, tuple):
        return " or ".join(value)
    return str(value)


def _grouped_entries(table: ByCode) -> Iterator[tuple[str, str]]:
    """Group the entries of a table such as `before` by value, and yield (subfields in words, value).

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
            yield _listed_codes(codes, "or") + where + _listed_codes(others, "or"), value


def _listed_codes(codes: str, conjunction: str) -> str:
    """Write subfield codes as a list, so that "abc" and "or" give "$a, $b or $c"."""
    names = ["any subfield" if code == "*" else f"${code}" for code in codes]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
