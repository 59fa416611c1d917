"""A profile's rules in words, for `marc-render rules` and the manual's table of tags."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from renderer.messages import RendererError
from renderer.profiles import values
from renderer.profiles.conditions import BUILT_IN, PURPOSES, Reference, Term
from renderer.profiles.layout_words import layout_in_words
from renderer.profiles.profile import Profile
from renderer.profiles.rules import KEYS, Layer, overlay
from renderer.profiles.values import ByCode
from renderer.profiles.withholding import WITHHOLDING_KEYS, house_rules

_TABLES = {name: key["says"] for name, key in KEYS.items() if "{0}" in key["says"]}
_SENTENCES = {name: key["says"] for name, key in KEYS.items() if key["says"] and name not in _TABLES}
_CODES = {name for name, key in KEYS.items() if key["check"] in (values.code, values.codes)}
_INDICATORS = {"ind1": "first", "ind2": "second"}
_STOPS = {
    "none": "No final stop is supplied.",
    "heading": "A final stop is supplied, unless it ends in . ! ? ) or an open date.",
    "sentence": "A final stop is supplied, unless it ends in . ! ? or an open date.",
}


class Case(NamedTuple):
    condition: str  # "" for the rule itself
    keys: dict[str, Any]

    @property
    def sentences(self) -> list[str]:
        return list(_sentences(self.keys, exception=bool(self.condition)))


class TagInWords(NamedTuple):
    tag: str
    purposes: dict[str, list[list[Case]]]  # for "cards" and "display", the cases of each rule that can print
    layouts: Sequence[str] = ()  # those that read it as a copy
    withheld: Sequence[tuple[str, list[Case]]] = ()  # by purpose, what the library's rules keep from them


_ONLY_IN_DISPLAYS = {"label", "section"}


def told_once(tag: TagInWords) -> dict[str, list[list[Case]]]:
    """Return what cards and displays share, under "both", and then what is left of each."""
    cards, displays = tag.purposes["cards"], tag.purposes["display"]
    cards = [
        [Case(c, {k: v for k, v in keys.items() if k not in _ONLY_IN_DISPLAYS}) for c, keys in rule]
        for rule in cards
    ]
    # Further rules do not pair off, so only the first of each is compared.
    others = dict(displays[0]) if cards and displays else {}
    shared = {c: _shared(keys, others[c]) for c, keys in (cards[0] if cards else ()) if c in others}
    both = _worded([Case(*pair) for pair in shared.items()])
    parts = {"both": [both]} if both else {}
    for name, rules in ("cards", cards), ("display", displays):
        first = [[Case(c, _without(keys, shared.get(c, {}))) for c, keys in rule] for rule in rules[:1]]
        left = list(map(_worded, first + rules[1:]))
        if any(left) or not rules:
            parts[name] = left
    return parts


def _shared(one: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    tables = {k: _shared(v, other[k]) for k, v in one.items() if k in _TABLES and k in other}
    is_traced_alike = one.get("traced_as") == other.get("traced_as")
    same = {k: v for k, v in one.items() if other.get(k) == v and (is_traced_alike or k != "constant")}
    return same | tables


def _without(keys: dict[str, Any], shared: dict[str, Any]) -> dict[str, Any]:
    tables = {k: _without(v, shared[k]) for k, v in keys.items() if k in _TABLES and k in shared}
    return {k: v for k, v in keys.items() if k not in shared} | tables


def _worded(cases: list[Case]) -> list[Case]:
    return [case for case in cases if case.sentences]


def rules_in_words(profile: Profile, tag: str | None) -> list[TagInWords]:
    if tag is not None and not (
        re.fullmatch(r"LDR|\d[\dX]{2}", tag.upper()) or tag.upper() in profile.copy_tags
    ):
        raise RendererError(f"{tag!r} is not a tag; give three digits, such as 773")
    described = []
    for each in [tag.upper()] if tag else sorted({*profile.tags, *profile.copy_layouts}):
        rules = profile.layers(each).values()
        purposes = {
            name: [_cases(layers, name, profile) for layers in rules] for name in ("cards", "display")
        }
        words = TagInWords(each, {name: list(filter(_prints, found)) for name, found in purposes.items()})
        described.append(_as_copies(words, profile) if each in profile.copy_tags else words)
    return described


def _as_copies(words: TagInWords, profile: Profile) -> TagInWords:
    own = house_rules(profile, words.tag)
    layers = [
        layer._replace(keys={key: layer.keys[key] for key in WITHHOLDING_KEYS if key in layer.keys})
        for layer in own.layers
    ]
    withheld = {purpose: _cases(layers, purpose, profile) for purpose in words.purposes}
    hidden = [purpose for purpose, cases in withheld.items() if _always_hides(cases)]
    layouts = [layout_in_words(layout) for layout in profile.copy_layouts.get(words.tag, ()) if layout.shape]
    return TagInWords(
        words.tag,
        {p: [] if p in hidden and not own.asks_for_call_number else r for p, r in words.purposes.items()},
        layouts if len(hidden) < len(withheld) else (),
        [(purpose, _worded(cases)) for purpose, cases in withheld.items() if _worded(cases)],
    )


def _always_hides(cases: list[Case]) -> bool:
    return any(
        cases[0].keys.get(key) is hiding and all(case.keys.get(key, hiding) is hiding for case in cases)
        for key, hiding in (("print", False), ("private", True))
    )


def _cases(layers: Sequence[Layer], purpose: str, profile: Profile) -> list[Case]:
    """Fold the layers into the rule for one purpose, and the exceptions to it that still stand."""
    cases: dict[tuple[Term, ...], dict[str, Any]] = {(): {}}
    for layer in layers:
        terms = layer.open_terms(PURPOSES[purpose])
        if terms is None:
            continue
        for keys in cases.values() if not terms else ():
            for key, value in layer.keys.items():
                if not isinstance(value, dict):
                    keys.pop(key, None)
        overlay(cases.setdefault(terms, {}), layer.keys)
    found = [
        Case(" and ".join(_term(term, profile) for term in terms), keys) for terms, keys in cases.items()
    ]
    return [case for case in found if not case.condition or case.sentences]


def _prints(cases: list[Case]) -> bool:
    has_role = any("role" in case.keys for case in cases)
    return has_role and (cases[0].keys.get("print", True) or any(case.keys.get("print") for case in cases))


def _term(term: Term, profile: Profile) -> str:
    if term.subject == "$":
        return f"it has {'' if term.wanted else 'no '}{_listed(term.values, 'or')}"
    if term.values:
        listed = " or ".join("blank" if value == "#" else value for value in term.values)
        return f"the {_INDICATORS[term.subject]} indicator is {'' if term.wanted else 'not '}{listed}"
    if term.subject not in (*BUILT_IN, *profile.conditions):
        return f"its words are {'' if term.wanted else 'not '}of the kind {term.subject}"
    meaning = BUILT_IN.get(term.subject) or "; or ".join(
        ", and ".join(_test(part, wanted) for part, wanted in tests.items())
        for tests in profile.conditions[term.subject]
    )
    return f"{'' if term.wanted else 'not '}{term.subject} ({meaning})"


def _test(part: Reference, wanted: bool | Sequence[str]) -> str:
    if isinstance(wanted, bool):
        return f"the record has {'a' if wanted else 'no'} {part}"
    return f"{part} is {' or '.join('blank' if value == '#' else value for value in wanted)}"


def _sentences(keys: Mapping[str, Any], exception: bool) -> Iterator[str]:
    if "print" in keys and (exception or not keys["print"]):
        yield "It prints." if keys["print"] else "It does not print."
    if keys.get("use_constant") is False or (exception and keys.get("constant") == ""):
        yield "It has no constant."
    for key, sentence in _SENTENCES.items():
        if (value := keys.get(key)) and not (key == "constant" and keys.get("traced_as")):
            value = _listed(value, "and") if key in _CODES else getattr(value, "pattern", value)
            said = sentence.format(" or ".join(value) if isinstance(value, tuple) else value)
            yield re.sub(r"^(\$.* and \$.) comes", r"\1 come", said)
    if keys.get("order", 0) < 0:
        yield "It comes first among its kind."
    elif keys.get("order"):
        yield f"It comes after others of its kind, in place {keys['order']}."
    for code, later in keys.get("ahead_of", {}).items():
        yield f"${code} comes before ${later}."
    if keys.get("nonfiling"):
        yield f"Its {_INDICATORS[keys['nonfiling']]} indicator counts its nonfiling characters."
    for code, part in keys.get("take", {}).items():
        yield f"${code} is taken from {part}."
    for key, sentence in _TABLES.items():
        yield from (sentence.format(subject, value) for subject, value in _entries(keys.get(key, {})))
    if group := keys.get("group"):
        words = [f'"{group[name]}"' for name in ("separator", "and", "result") if name in group]
        yield f"Such fields make one sentence, joined by {', '.join(words) or 'semicolons'}."
    if "stop" in keys:
        yield _STOPS[keys["stop"]]


def _entries(table: ByCode) -> Iterator[tuple[str, str]]:
    """Gather a table's entries back into the groups of codes in which they were written."""
    contexts: dict[tuple[str, str, str], str] = {}
    for (code, relation, other), value in table.items():
        contexts[code, relation, value] = contexts.get((code, relation, value), "") + other
    subjects: dict[tuple[str, str, str], str] = {}
    for (code, relation, value), others in contexts.items():
        subjects[relation, others, value] = subjects.get((relation, others, value), "") + code
    for (relation, others, value), codes in subjects.items():
        where = {"": "", "after": " straight after ", "past": " anywhere after "}[relation]
        if value:
            yield _listed(codes, "or") + where + _listed(others, "or"), value


def _listed(codes: str, conjunction: str) -> str:
    names = ["any subfield" if code == "*" else f"${code}" for code in codes]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
