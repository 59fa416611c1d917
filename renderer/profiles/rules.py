"""A printing rule, and how it is resolved from the layers of a profile that apply to a field."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, NamedTuple

from renderer.profiles import values
from renderer.profiles.conditions import Circumstances, Term
from renderer.profiles.keys import (
    FACTS,
    Framing,
    Headings,
    Joining,
    Links,
    Markup,
    Pattern,
    Repeats,
    Subfields,
    key,
)
from renderer.profiles.roles import ROLES, SECTIONS
from renderer.profiles.values import ByCode
from renderer.tomlfile import flag, number, one_of, table, table_of, text


@dataclass(slots=True)
class Rule:
    """How one field prints: whether and where, with a group of keys for each other job.

    In a profile the keys are not grouped, so `silent` there is `rule.subfields.silent` here.
    """

    subfields: Subfields
    joining: Joining
    framing: Framing
    markup: Markup
    repeats: Repeats
    headings: Headings
    links: Links
    keys: Mapping[str, Any]  # the keys that the profile sets, before they are grouped

    role: str = key("", one_of(*ROLES), "It prints as: {}.")
    label: str = key("", text, 'Its label is "{}".')
    section: str = key("", one_of(*SECTIONS, ""), "In the full view it is among the: {}.")
    order: int = key(0, number(-99, 99, whole=True))
    brief: bool = key(False, flag)
    abridged: bool = key(False, flag)
    essential: bool = key(False, flag, "It is never abridged.")
    print: bool = key(True, flag)
    private: bool = key(False, flag, "It is private, and does not print.")
    on_request: bool = key(False, flag, "It prints only if your own profile has a rule for it.")
    independent: bool = key(False, flag)
    pattern: Pattern = key(None, values.pattern, "It prints only if it matches {}.")
    matching: Mapping[str, Mapping[str, Pattern]] = key(
        {}, table_of(table_of(values.pattern, values.codes), values.kind)
    )
    cite: Mapping[str, str] = key({}, table(dict.fromkeys(FACTS, values.codes)))

    origin: Mapping[str, str] = field(default_factory=dict)  # which table of which profile set each key
    house_keys: Mapping[str, Any] = field(default_factory=dict)  # the keys that a house profile sets
    house_punctuation: ByCode = field(default_factory=dict)  # a house profile's `before` and `around`
    has_house_table: bool = False  # this is an `also` rule for which the house profile has a table

    def names(self, code: str) -> bool:
        """Does the rule mention this subfield code in a key that says how it prints?"""
        keys, joining = self.subfields, self.joining
        listed = keys.only + keys.defined + keys.sequence + keys.first + keys.last
        tabled = {entry[0] for entry in (*joining.before, *joining.around, *joining.prefix, *joining.convert)}
        return code in listed + self.framing.phrase + self.links.link_text or code in tabled

    def but(self, **keys: Any) -> "Rule":
        """Return a copy of the rule with some keys changed."""
        return rule_of({**self.keys, **keys})


# The groups of keys, such as Joining, by their attribute of Rule; and the group that each key is in.
_PARTS: dict[str, Any] = {each.name: each.type for each in fields(Rule) if is_dataclass(each.type)}
_PART_OF = {each.name: name for name, part in _PARTS.items() for each in fields(part)}
# For each key of a rule, the function that validates it ("check") and its sentence ("says").
KEYS = {
    each.name: each.metadata for part in (Rule, *_PARTS.values()) for each in fields(part) if each.metadata
}


def rule_of(keys: Mapping[str, Any]) -> Rule:
    """Make a Rule from a profile's keys, by putting each in its group."""
    grouped: dict[str, dict[str, Any]] = {name: {} for name in ("", *_PARTS)}
    for name, value in keys.items():
        grouped[_PART_OF.get(name, "")][name] = value
    parts = {name: part(**grouped[name]) for name, part in _PARTS.items()}
    return Rule(keys=keys, **parts, **grouped[""])


NO_RULE = rule_of({})


class Layer(NamedTuple):
    """The keys of one table of a profile, and the terms under which they apply."""

    terms: tuple[Term, ...]
    keys: Mapping[str, Any]
    origin: str

    def open_terms(self, purpose: frozenset[str]) -> tuple[Term, ...] | None:
        """Return the layer's terms that still depend on the field, once the kind of output is known.

        `purpose` is one of the sets in PURPOSES. For cards, the condition "cards ind1=0" leaves "ind1=0".
        Return None if the layer can never apply, as when its condition is "display" and the purpose is
        cards.
        """
        settled = [term for term in self.terms if term.subject in ("cards", "display", "paragraphs")]
        if any((term.subject in purpose) != term.wanted for term in settled):
            return None
        return tuple(term for term in self.terms if term not in settled)


def resolve(layers: Iterable[Layer], circumstances: Circumstances | None) -> Rule:
    """Merge the layers that apply into one Rule. With no circumstances, only unconditional layers apply."""
    keys: dict[str, Any] = {}
    origin = {}
    for layer in layers:
        if not layer.terms or (circumstances and all(term.holds(circumstances) for term in layer.terms)):
            overlay(keys, layer.keys)
            origin.update(dict.fromkeys(layer.keys, layer.origin))
    # A key that the library wrote beats a value that one of its other keys only implies.
    keys |= {name: value for name, value in keys.get("house_keys", {}).items() if not isinstance(value, dict)}
    if keys.get("on_request"):
        keys["print"], origin["print"] = False, origin["on_request"]
    return rule_of({**keys, "origin": origin})


def overlay(under: dict[str, Any], over: Mapping[str, Any]) -> None:
    """Update `under` with the keys of `over`. Tables are merged entry by entry, and other values replaced."""
    for name, value in over.items():
        under[name] = {**under.get(name, {}), **value} if isinstance(value, dict) else value
