"""A profile compiled for use: from a field and its circumstances to the plans that print it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from pymarc import Field, Record

from renderer.describing.fields.brief_needs import BriefNeeds
from renderer.describing.fields.carriers import Carriers
from renderer.describing.fields.parts import ConditionNames, RecordParts
from renderer.describing.fields.replacements import Replacements
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.plan import Plan
from renderer.describing.related import RelatedRecords, Surroundings
from renderer.profiles import Profile, Rule, Wording
from renderer.profiles.conditions import PURPOSES, Circumstances
from renderer.profiles.rules import NO_RULE, Layer, resolve
from renderer.profiles.withholding import withheld

_MOST_PLANS = 5000  # keeps memory flat when every field is different
_LONGEST_KEPT = 60


@dataclass(frozen=True, slots=True)
class TagRules:
    tag: str
    layers: list[list[Layer]]  # of the main rule, and of each further rule that can print
    plain: Rule  # the main rule before any condition
    facts: ConditionNames  # those that its conditions ask about
    asks_about_field: bool  # some of those are about its place, words or related record


class Rulebook:
    def __init__(self, profile: Profile, wording: Wording, purpose: str, for_filing: bool) -> None:
        self.profile = profile
        self.wording = wording
        self.style = HouseStyle(profile, wording, for_filing)
        self.purpose = PURPOSES[purpose]
        # A library may put any field in the brief view, and then any other may bear on it.
        self._brief = BriefNeeds(profile) if purpose == "brief" and not profile.sets_own("brief") else None
        self.rules_for = lru_cache(_MOST_PLANS)(self._rules_for)
        self.carriers = Carriers(profile)
        self.minor_words = frozenset(
            " ".join([*profile.settings["minor_words"], *profile.articles.values()]).split()
        )
        self.replacements = Replacements(profile.headings)
        self.call_number_ranks: dict[str, int] = {}  # by tag, the lowest first
        for rank, source in enumerate(profile.settings["call_numbers"]):
            for tag in profile.copy_tags if source == "copy" else [source]:
                self.call_number_ranks.setdefault(tag, rank)
        self._named: dict[tuple[str, str], Plan] = {}
        self._plans: dict[tuple[object, ...], Sequence[Plan]] = {}

    def _rules_for(self, tag: str) -> TagRules | None:
        """Return None for a tag that has no rule, or whose rules are all silent for this purpose."""
        rules = self.compile(tag)
        return rules if rules and any(map(_can_print, rules.layers)) else None

    def compile(self, tag: str) -> TagRules | None:
        if not (rules := self.profile.layers(tag)):
            return None
        main, *further = (
            [
                layer._replace(terms=terms)
                for layer in rule
                if (terms := layer.open_terms(self.purpose)) is not None
            ]
            for rule in (self._brief.limited(tag, rules) if self._brief else rules).values()
        )
        layers = [main, *filter(_can_print, further)]
        plain = resolve(main, None)
        subjects = {
            term.subject for rule in layers for layer in rule for term in layer.terms if not term.values
        }
        of_field = subjects & {"first", "analytic", "answered", *plain.matching}
        return TagRules(tag, layers, plain, frozenset(subjects), bool(of_field))

    def plans(
        self, rules: TagRules, indicators: tuple[str, str] | None, codes: Sequence[str], facts: ConditionNames
    ) -> Sequence[Plan]:
        """Return a plan for each of a tag's rules, the main one first."""
        key = rules.tag, indicators, codes, rules.facts and facts & rules.facts
        if (plans := self._plans.get(key)) is None:
            circumstances = Circumstances(indicators or (" ", " "), set(codes), facts)
            resolved = [resolve(layers, circumstances) for layers in rules.layers]
            resolved = [_with_other_constants(rule, rules.layers[0]) for rule in resolved]
            # A library that names a tag in `call_numbers` wants the number on its cards.
            if not ("cards" in self.purpose and rules.tag in self.profile.own_call_numbers):
                resolved[1:] = [withheld(rule, resolved[0], codes) for rule in resolved[1:]]
            plans = [Plan(rule, codes, self.style) for rule in resolved]
            if len(self._plans) > _MOST_PLANS:
                self._plans.clear()
            if len(codes) <= _LONGEST_KEPT:
                self._plans[key] = plans
        return plans

    def rule_of(self, tag: str, indicators: tuple[str, str] | None, codes: Sequence[str] = ()) -> Rule:
        """Return a tag's main rule, whether or not it prints, as far as the field alone decides it."""
        if not (rules := self.rules_for(tag) or self.compile(tag)):
            return NO_RULE
        return self.plans(rules, indicators, codes, self.purpose)[0].rule

    def named_plan(self, name: str, scheme: str = "") -> Plan:
        """Return the plan for a statement that no one field gives, from one of the profile's [rules]."""
        if (name, scheme) not in self._named:
            rule = resolve(self.profile.named_layers(name), Circumstances((" ", " "), (), self.purpose))
            self._named[name, scheme] = Plan(rule.but(scheme=scheme), (), self.style)
        return self._named[name, scheme]

    def related(self, record: Record, surroundings: Surroundings) -> RelatedRecords:
        return RelatedRecords(record, surroundings, self.profile.settings["agency"], self.wording)

    def parts(self, record: Record, first_fields: dict[str, Field]) -> RecordParts:
        return RecordParts(record, first_fields, self.profile, self.carriers)

    def facts(self, record: Record, first_fields: dict[str, Field]) -> ConditionNames:  # former name
        return self.conditions_of(record, first_fields)

    def conditions_of(self, record: Record, first_fields: dict[str, Field]) -> ConditionNames:
        """Return the terms of the purpose, and the conditions that hold for a record."""
        return self.purpose.union(filter(self.parts(record, first_fields).holds, self.profile.conditions))


def _with_other_constants(rule: Rule, layers: Sequence[Layer]) -> Rule:
    """A link's data may begin with the constant of any of its indicators."""
    if not rule.links.follow:
        return rule
    constants = [layer.keys["constant"] for layer in layers if layer.keys.get("constant")]
    return rule.but(other_constants=(*rule.framing.other_constants, *constants))


def _can_print(layers: Sequence[Layer]) -> bool:
    prints = True
    for terms, keys, _ in layers:
        if "print" in keys:
            prints = keys["print"] or (prints and bool(terms))
    return prints
