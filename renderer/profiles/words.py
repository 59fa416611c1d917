"""Describing a profile's rules in words, for `marc-render rules` and the manual's table of tags."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from renderer.definitions import definitions
from renderer.messages import RendererError
from renderer.profiles.condition_words import INDICATORS, condition_in_words
from renderer.profiles.conditions import PURPOSES, Term
from renderer.profiles.key_words import TABLES, sentences
from renderer.profiles.layout_words import layout_in_words
from renderer.profiles.profile import Profile
from renderer.profiles.rules import Layer, hide_and_show_after, overlay
from renderer.profiles.withholding import WITHHOLDING_KEYS, house_rules


class Case(NamedTuple):
    """A rule's ordinary keys, or the keys of one exception to the rule (a `when` table)."""

    condition: str  # in words, such as "the first indicator is 0"; "" for the rule's ordinary keys
    keys: dict[str, Any]

    @property
    def sentences(self) -> list[str]:
        """The sentences that say what these keys do."""
        return list(sentences(self.keys, exception=bool(self.condition)))


class TagInWords(NamedTuple):
    """All that `marc-render rules` says about one tag."""

    tag: str
    purposes: dict[str, list[list[Case]]]  # for "cards" and "display", the cases of each rule that can print
    layouts: Sequence[str] = ()  # a sentence for each item layout that reads the tag
    withheld: Sequence[tuple[str, list[Case]]] = ()  # by purpose, what house rules hide from those layouts


_ONLY_IN_DISPLAYS = {"label", "section", "constant_shows"}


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
        if key in TABLES and key in other:
            shared[key] = _shared_keys(table, other[key])
    return shared


def _without_keys(keys: dict[str, Any], shared: dict[str, Any]) -> dict[str, Any]:
    """Return the keys, and the entries of tables by code, that are not in `shared`."""
    remaining = {key: value for key, value in keys.items() if key not in shared}
    for key, table in keys.items():
        if key in TABLES and key in shared:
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
            name: [_cases_of(layers, name, profile, each) for layers in rules]
            for name in ("cards", "display")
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
    withheld = {purpose: _cases_of(layers, purpose, profile, words.tag) for purpose in words.purposes}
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


def _cases_of(layers: Sequence[Layer], purpose: str, profile: Profile, tag: str) -> list[Case]:
    """Merge a rule's layers into cases, for the purpose "cards" or "display".

    The first case has the rule's ordinary keys. Each other case is a `when` table that can apply to the
    purpose and has a sentence to print.
    """
    keys_by_condition = _keys_by_condition(layers, PURPOSES[purpose])
    defining_layers = [*profile.layers(tag).get("", ()), *layers]  # an `also` rule uses the main rule's terms
    cases = [
        Case(condition_in_words(terms, profile, defining_layers), keys)
        for terms, keys in keys_by_condition.items()
    ]
    # 780 has the constant "Preceded by:", but every valid second indicator replaces it.
    indicator = _indicator_choosing_constant(keys_by_condition, profile, tag)
    if indicator and cases[0].keys.get("constant"):
        constant = cases[0].keys.pop("constant")
        cases.append(Case(f"the {indicator} indicator is invalid", {"constant": constant}))
    return [case for case in cases if not case.condition or case.sentences]


def _indicator_choosing_constant(
    keys_by_condition: dict[tuple[Term, ...], dict[str, Any]], profile: Profile, tag: str
) -> str:
    """Return "first" or "second" if each valid value of that indicator has its own constant, or else ""."""
    definition = definitions(profile.settings["definitions"] or "marc21").get(tag)
    if definition is None:
        return ""
    terms = [each[0] for each, keys in keys_by_condition.items() if len(each) == 1 and "constant" in keys]
    for subject, valid in zip(INDICATORS, definition.indicators, strict=True):
        covered = "".join(term.values for term in terms if term.subject == subject and term.wanted)
        if valid and set(valid.replace(" ", "#")) <= set(covered):
            return INDICATORS[subject]
    return ""


def _keys_by_condition(
    layers: Sequence[Layer], purpose: frozenset[str]
) -> dict[tuple[Term, ...], dict[str, Any]]:
    """Merge the layers that have the same condition. The rule's ordinary keys come first, under ()."""
    cases: dict[tuple[Term, ...], dict[str, Any]] = {(): {}}
    for layer in layers:
        terms = layer.open_terms(purpose)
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
    return cases


def _can_print(cases: list[Case]) -> bool:
    """Has the rule a role, and does it print in at least one of its cases?"""
    has_role = any("role" in case.keys for case in cases)
    return has_role and (cases[0].keys.get("print", True) or any(case.keys.get("print") for case in cases))


def usual_keys(layers: Sequence[Layer], purpose: frozenset[str]) -> dict[str, Any]:
    """Return the keys that a rule has for a purpose when none of its exceptions applies."""
    return _keys_by_condition(layers, purpose)[()]
