"""A printing rule: what is left when every layer that applies to a field has been laid over the last."""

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
    """Whether and where a field prints, and a part for each further job. A profile's keys are flat."""

    subfields: Subfields
    joining: Joining
    framing: Framing
    markup: Markup
    repeats: Repeats
    headings: Headings
    links: Links
    keys: Mapping[str, Any]  # those that are set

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
    house_keys: Mapping[str, Any] = field(default_factory=dict)  # the keys that a user's files set
    house_punctuation: ByCode = field(default_factory=dict)  # their entries of `before` and `around`
    has_house_table: bool = False  # a further rule for which they have a table

    @property  # FORMER
    def own(self) -> Mapping[str, Any]:  # FORMER
        return self.house_keys  # FORMER

    @property  # FORMER
    def own_marks(self) -> ByCode:  # FORMER
        return self.house_punctuation  # FORMER

    def names(self, code: str) -> bool:
        """Does it say how this subfield prints?"""
        keys, marks = self.subfields, self.joining
        listed = keys.only + keys.defined + keys.sequence + keys.first + keys.last
        tabled = {entry[0] for entry in (*marks.before, *marks.around, *marks.prefix, *marks.convert)}
        return code in listed + self.framing.phrase + self.links.link_text or code in tabled

    def but(self, **keys: Any) -> "Rule":
        return rule_of({**self.keys, **keys})


_PARTS: dict[str, Any] = {each.name: each.type for each in fields(Rule) if is_dataclass(each.type)}
_PART_OF = {each.name: name for name, part in _PARTS.items() for each in fields(part)}
KEYS = {
    each.name: each.metadata for part in (Rule, *_PARTS.values()) for each in fields(part) if each.metadata
}


def rule_of(keys: Mapping[str, Any]) -> Rule:
    """Deal a profile's flat keys out to the parts."""
    dealt: dict[str, dict[str, Any]] = {name: {} for name in ("", *_PARTS)}
    for name, value in keys.items():
        dealt[_PART_OF.get(name, "")][name] = value
    parts = {name: part(**dealt[name]) for name, part in _PARTS.items()}
    return Rule(keys=keys, **parts, **dealt[""])


NO_RULE = rule_of({})


class Layer(NamedTuple):
    """The keys of one table of a profile, and the terms under which they apply."""

    terms: tuple[Term, ...]
    keys: Mapping[str, Any]
    origin: str

    def open_terms(self, purpose: frozenset[str]) -> tuple[Term, ...] | None:
        """Return the terms that a purpose leaves to be decided, or None if it rules the layer out."""
        settled = [term for term in self.terms if term.subject in ("cards", "display", "paragraphs")]
        if any((term.subject in purpose) != term.wanted for term in settled):
            return None
        return tuple(term for term in self.terms if term not in settled)


def resolve(layers: Iterable[Layer], circumstances: Circumstances | None) -> Rule:
    """Lay the layers that apply over each other. With no circumstances, only the unconditional ones do."""
    keys: dict[str, Any] = {}
    origin = {}
    for layer in layers:
        if not layer.terms or (circumstances and all(term.holds(circumstances) for term in layer.terms)):
            overlay(keys, layer.keys)
            origin.update(dict.fromkeys(layer.keys, layer.origin))
    keys |= {name: value for name, value in keys.get("house_keys", {}).items() if not isinstance(value, dict)}
    if keys.get("on_request"):
        keys["print"], origin["print"] = False, origin["on_request"]
    return rule_of({**keys, "origin": origin})


def overlay(under: dict[str, Any], over: Mapping[str, Any]) -> None:
    """Tables are merged entry by entry; any other value is replaced."""
    for name, value in over.items():
        under[name] = {**under.get(name, {}), **value} if isinstance(value, dict) else value
