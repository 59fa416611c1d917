"""A printing rule, and how it is resolved from the layers of a profile that apply to a field."""

from collections.abc import Iterable, Mapping, Sequence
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
from renderer.tomlfile import flag, list_of, number, one_of, table, table_of, text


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

    role: str = key("", one_of(*ROLES))
    """The [role](#roles), which says where the field prints. A field with no role does not print.
    Example: `"note"`"""
    label: str = key("", text)
    """The field's label in the full view, in place of its role's label. Example: `"Local history"`"""
    section: str = key("", one_of(*SECTIONS, ""), 'The full view puts it in the section "{}".')
    """The [section](displays.md#the-full-view) of the full view that the field goes in.
    Example: `"summary"`"""
    order: int = key(0, number(-99, 99, whole=True))
    """The field's place among the fields with the same role, from -99 (first) to 99 (last). The default is 0.
    Example: `50`"""
    brief: bool = key(False, flag)
    """If true, the field shows in the brief view too. Example: `true`"""
    abridged: bool = key(False, flag)
    """If true, the brief view shows only one field with this role. Setting `brief` in your profile turns this
    limit off."""
    essential: bool = key(False, flag, "It is never shortened to fit a card.")
    """If true, `--fit` never shortens the field to make a card fit."""
    at_top: bool = key(False, flag, "It prints at the top of the first card, as a location does.")
    """If true, a note prints at the top right of the first card, as a location does."""
    print: bool = key(True, flag)
    """If false, the field does not print. Example: `false`"""
    private: bool = key(False, flag, "It is private, and does not print.")
    """If true, both the field and its tracing are hidden. This key overrides `print`. Example: `true`"""
    on_request: bool = key(False, flag, "It prints only if your own profile has a rule for it.")
    """If true, the field is hidden until your profile asks for it. To ask, set `print`, `role`, `label`,
    `constant`, `only` or `brief`."""
    unless_house_rule: bool = key(False, flag)
    """Used only by the shipped profiles. It marks an exception that is dropped when you write your own rule
    for the field. A rule with only `hide` or `show` keeps the exception."""
    unless_reworded: Sequence[str] = key((), list_of(text))
    """Used only by the shipped profiles. It marks an exception that is dropped when you translate or rename
    one of these labels. Example: `["Places"]`"""
    independent: bool = key(False, flag)
    """Used in an `also` rule. If true, the second appearance prints even when the main rule has
    `print = false`."""
    pattern: Pattern = key(None, values.pattern, "It prints only if its text {}.")
    """A regular expression. The field prints only if its text matches.
    Example: `"^Signed"`"""
    matching: Mapping[str, Mapping[str, Pattern]] = key(
        {}, table_of(table_of(values.pattern, values.codes), values.kind)
    )
    """Defines a [term](#conditions) that tests a subfield with a regular expression. The example defines
    `cover`, which is true if $3 or $z begins with "Cover". Example: `{ cover.3z = "^Cover" }`"""
    cite: Mapping[str, str] = key({}, table(dict.fromkeys(FACTS, values.codes)))
    """The subfields that supply each [part of a citation](#parts-of-a-citation).
    Example: `{ title = "anp" }`"""

    origin: Mapping[str, str] = field(default_factory=dict)  # the table that set each key, or hid "$x"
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
    origin: dict[str, str] = {}
    shipped_constant_is_label = False
    for layer in layers:
        if not layer.terms or (circumstances and all(term.holds(circumstances) for term in layer.terms)):
            hide_and_show = hide_and_show_after(keys, layer.keys)
            overlay(keys, layer.keys)
            keys.update(hide_and_show)
            origin.update(dict.fromkeys(layer.keys, layer.origin))
            for code in layer.keys.get("hide", ""):
                origin[f"${code}"] = layer.origin
            if "house_keys" not in layer.keys:
                shipped_constant_is_label = _constant_opens_label(keys)
    if "house_keys" in keys:
        _settle_house_keys(keys, shipped_constant_is_label)
    if keys.get("hide") or keys.get("show"):
        _hide_and_show(keys, origin)
    if keys.get("on_request"):
        keys["print"], origin["print"] = False, origin["on_request"]
    return rule_of({**keys, "origin": origin})


def hide_and_show_after(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, str]:
    """Return the `hide` and `show` that are in force once the table `over` is laid on `under`.

    Unlike other keys, these two add up: `hide = "g"` over `hide = "x"` gives "xg". Only `show` undoes a
    `hide`. A `show` is undone by a later `hide`, `silent` or `only` that leaves its subfield out.
    """
    if not (under.get("hide") or under.get("show") or over.get("hide") or over.get("show")):
        return {}
    hidden = _without(under.get("hide", ""), over.get("show", "")) + over.get("hide", "")
    shown = _without(under.get("show", ""), over.get("silent", ""))
    if over.get("only"):
        shown = "".join([code for code in shown if code in over["only"]])
    shown = _without(shown + over.get("show", ""), hidden)
    return {"hide": "".join(dict.fromkeys(hidden)), "show": "".join(dict.fromkeys(shown))}


def _without(codes: str, unwanted: str) -> str:
    """Return the subfield codes that are not among the `unwanted` ones."""
    return "".join([code for code in codes if code not in unwanted])


def _constant_opens_label(keys: Mapping[str, Any]) -> bool:
    """Is the rule's constant a label that its text reads on from, as in "In Tides"?"""
    constant = keys.get("constant", "")
    return keys.get("constant_shows") == "label" and constant != "" and not constant.endswith(":")


def _settle_house_keys(keys: dict[str, Any], shipped_constant_is_label: bool) -> None:
    """Let each key that the library wrote beat a value that one of its other keys only implies.

    The shipped constant of 773, "In", takes the label's place in the full view. So does a library's constant,
    unless the library gives a label too. Otherwise the view would read "Part of  Published in: Tides".
    """
    written = keys["house_keys"]
    if shipped_constant_is_label and written.get("constant") and "label" not in written:
        keys["constant_shows"] = "opening"
    for name, value in written.items():
        if not isinstance(value, dict) and name not in ("hide", "show"):
            keys[name] = value


def _hide_and_show(keys: dict[str, Any], origin: dict[str, str]) -> None:
    """Work a rule's `hide` and `show` into its `silent` and `only`, which are all that other code reads.

    The library's own keys get the same change, since they decide what `also` rules and copies withhold.
    """
    hidden, shown = keys["hide"], keys["show"]
    keys["house_keys"] = dict(keys.get("house_keys", {}))
    for each in keys, keys["house_keys"]:
        if hidden or "silent" in each:
            each["silent"] = _without(each.get("silent", ""), shown + hidden) + hidden
        if each.get("only"):
            each["only"] += shown
    origin.setdefault("silent", origin.get("hide", ""))


def overlay(under: dict[str, Any], over: Mapping[str, Any]) -> None:
    """Update `under` with the keys of `over`. Tables are merged entry by entry, and other values replaced."""
    for name, value in over.items():
        under[name] = {**under.get(name, {}), **value} if isinstance(value, dict) else value
