"""Compiles a profile's rules, and finds the plans that print a given field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pymarc import Field, Record

from renderer.describing.fields.brief_needs import BriefNeeds
from renderer.describing.fields.carriers import Carriers
from renderer.describing.fields.parts import ConditionNames, RecordParts
from renderer.describing.fields.questions import Question
from renderer.describing.fields.replacements import Replacements
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.plan import Plan
from renderer.describing.related import RelatedRecords, Surroundings
from renderer.profiles import Profile, Rule, Wording
from renderer.profiles.conditions import PURPOSES, Circumstances, Reference
from renderer.profiles.rules import NO_RULE, Layer, resolve
from renderer.profiles.withholding import withheld

_RELATORS = ("relator", "relator-term", "relators")  # the conversions that put a relator into words
_MATERIAL = Reference("LDR", "", 6, 8)
_MOST_PLANS = 5000  # a limit on the cache, which keeps memory flat when every field is different
_MOST_CACHED_SUBFIELDS = 60  # the plans for a longer field are not cached


@dataclass(frozen=True, slots=True)
class TagRules:
    """All the rules for one tag, ready to be matched against a field."""

    tag: str
    layers: list[list[Layer]]  # the main rule's layers, and then those of each `also` rule that can print
    plain: Rule  # the main rule without its `when` tables
    # The conditions that differ from field to field, such as "first" and the names in `matching`.
    field_conditions: ConditionNames
    take: Mapping[str, Reference]  # the parts of the record that are copied in, by subfield code


class Rulebook:
    """One profile's rules, compiled for one purpose and language. It makes plans and caches them."""

    def __init__(self, profile: Profile, wording: Wording, purpose: str, for_filing: bool) -> None:
        self.profile = profile
        self.wording = wording
        self.style = HouseStyle(profile, wording, for_filing)
        self.purpose = PURPOSES[purpose]
        # If a house profile adds fields to the brief view, any rule might affect them, so none is skipped.
        self._brief = BriefNeeds(profile) if purpose == "brief" and not profile.house_sets("brief") else None
        self._omits_relators = purpose == "cards" and not profile.settings.get("relators_on_cards", True)
        self.rules_for = lru_cache(_MOST_PLANS)(self._printing_rules_for)
        self.carriers = Carriers(profile)
        self.minor_words = frozenset(
            " ".join([*profile.settings["minor_words"], *profile.articles.values()]).split()
        )
        self.replacements = Replacements(profile.headings)
        self.call_number_ranks: dict[str, int] = {}  # maps a tag to its rank; the lowest rank is preferred
        for rank, source in enumerate(profile.settings["call_numbers"]):
            for tag in profile.copy_tags if source == "copy" else [source]:
                self.call_number_ranks.setdefault(tag, rank)
        self._questions: dict[tuple[object, ...], Question] = {}
        self._named: dict[tuple[str, str], Plan] = {}
        self._plans: dict[tuple[object, ...], Sequence[Plan]] = {}

    def _printing_rules_for(self, tag: str) -> TagRules | None:
        """Return a tag's rules, or None if none can print for this purpose. `rules_for` caches the result."""
        rules = self.compile(tag)
        return rules if rules and any(map(_can_print, rules.layers)) else None

    def compile(self, tag: str) -> TagRules | None:
        """Gather a tag's rules for this purpose, whether or not they print. Return None if it has no rule."""
        if not (rules := self.profile.layers(tag)):
            return None
        if self._brief:
            rules = self._brief.suppress_unneeded(tag, rules)
        main, *further = [self._layers_for_purpose(rule) for rule in rules.values()]
        layers = [main, *filter(_can_print, further)]
        plain = resolve(main, None)
        field_conditions = frozenset({"first", "analytic", "answered", *plain.matching})
        return TagRules(tag, layers, plain, field_conditions, _parts_taken(plain))

    def _layers_for_purpose(self, layers: list[Layer]) -> list[Layer]:
        """Drop the layers that are for another purpose, and remove the tests of purpose from the rest."""
        kept = []
        for layer in layers:
            terms = layer.open_terms(self.purpose)
            if terms is not None:
                kept.append(layer._replace(terms=terms))
        return kept

    def first_question(
        self, rules: TagRules, indicators: tuple[str, str] | None, codes: Sequence[str]
    ) -> Question:
        """Return the first step in choosing the plans for a field with these indicators and codes."""
        key = rules.tag, indicators, codes
        if (question := self._questions.get(key)) is None:
            layers = [layer for rule in rules.layers for layer in rule]
            # A `matching` term is false of a field that lacks the subfields which it looks at.
            answers = {
                name: False
                for name, patterns in rules.plain.matching.items()
                if name not in self.profile.conditions and set("".join(patterns)).isdisjoint(codes)
            }
            question = Question(layers, Circumstances(indicators or (" ", " "), set(codes), ()), answers)
            if len(codes) <= _MOST_CACHED_SUBFIELDS:
                self._questions[key] = question
        return question

    def plans(
        self,
        rules: TagRules,
        indicators: tuple[str, str] | None,
        codes: Sequence[str],
        conditions: ConditionNames,
    ) -> Sequence[Plan]:
        """Return a plan for each of a tag's rules, the main rule first.

        The plans are for a field with these indicators and subfield codes, of which these conditions are
        true.
        """
        key = rules.tag, indicators, codes, conditions
        if (plans := self._plans.get(key)) is None:
            circumstances = Circumstances(indicators or (" ", " "), set(codes), conditions)
            resolved = [resolve(layers, circumstances) for layers in rules.layers]
            resolved = [_with_other_constants(rule, rules.layers[0]) for rule in resolved]
            # What the main rule hides, its `also` rules hide too. The exception is a tag that a house profile
            # lists in `call_numbers`, since the library wants that number on its cards.
            if not ("cards" in self.purpose and rules.tag in self.profile.house_call_numbers):
                resolved[1:] = [withheld(rule, resolved[0], codes) for rule in resolved[1:]]
            if self._omits_relators:
                resolved = [_without_relators(rule, codes) for rule in resolved]
            plans = [Plan(rule, codes, self.style) for rule in resolved]
            if len(self._plans) > _MOST_PLANS:
                self._plans.clear()
                self._questions.clear()
            if len(codes) <= _MOST_CACHED_SUBFIELDS:
                self._plans[key] = plans
        return plans

    def rule_of(self, tag: str, indicators: tuple[str, str] | None, codes: Sequence[str] = ()) -> Rule:
        """Return a tag's main rule for these indicators and codes, whether or not the rule prints.

        No record is consulted, so conditions such as "serial" count as false.
        """
        if not (rules := self.rules_for(tag) or self.compile(tag)):
            return NO_RULE
        return self.plans(rules, indicators, codes, self.purpose)[0].rule

    def named_plan(self, name: str, scheme: str = "") -> Plan:
        """Return the plan for a named rule in the profile's [rules], such as "holdings".

        These rules print the statements that do not come from any one field.
        """
        if (name, scheme) not in self._named:
            rule = resolve(self.profile.named_layers(name), Circumstances((" ", " "), (), self.purpose))
            self._named[name, scheme] = Plan(rule.but(scheme=scheme), (), self.style)
        return self._named[name, scheme]

    def related(self, record: Record, surroundings: Surroundings) -> RelatedRecords:
        """Return an object that finds the records named by this record's linking entries."""
        return RelatedRecords(record, surroundings, self.profile.settings["agency"], self.wording)

    def parts(self, record: Record, first_fields: dict[str, Field]) -> RecordParts:
        """Return an object that reads parts of this record, and tests the profile's conditions on it."""
        return RecordParts(record, first_fields, self.profile, self.carriers)

    def conditions_of(self, record: Record, first_fields: dict[str, Field]) -> ConditionNames:
        """Return the names of all the conditions that are true of a record, and those of the purpose."""
        return self.purpose.union(filter(self.parts(record, first_fields).holds, self.profile.conditions))


def _parts_taken(rule: Rule) -> Mapping[str, Reference]:
    """Return the parts of a record that the rule's `take` copies in, as a 222 takes the ISSN from 022."""
    take = rule.subfields.take
    if "convert" in rule.house_keys and "take" not in rule.house_keys:
        # A house code list for the format is keyed by Leader/06-07 alone, without the carrier.
        return {code: _MATERIAL if part.tag == "format" else part for code, part in take.items()}
    return take


def _with_other_constants(rule: Rule, layers: Sequence[Layer]) -> Rule:
    """Let a linking entry's rule recognise the constants of all its indicators when they are typed as data.

    A cataloguer may type "Supersedes:" into a 780 whose indicator would supply "Continues:".
    """
    if not rule.links.follow:
        return rule
    constants = [layer.keys["constant"] for layer in layers if layer.keys.get("constant")]
    return rule.but(other_constants=(*rule.framing.other_constants, *constants))


def _without_relators(rule: Rule, codes: Sequence[str]) -> Rule:
    """Return the rule, changed to suppress any relator terms and codes among a field's subfield `codes`.

    The relators are the subfields that the rule converts as such, or that it sets in italic and does not file
    by: $e in a 700, but $j in a 711. A main entry gets the full stop that went with its relator, so that
    "Quill, Ann, author." becomes "Quill, Ann."
    """
    converted = {code for (code, _, _), name in rule.joining.convert.items() if name in _RELATORS}
    terms = set(rule.markup.italic).intersection(rule.headings.unfiled)
    relators = "".join(sorted((converted | terms).intersection(codes)))
    if not relators:
        return rule
    return rule.but(
        silent=rule.subfields.silent + relators,
        stop="heading" if rule.role == "heading" and rule.framing.stop == "none" else rule.framing.stop,
        origin={
            "silent": "",
            **rule.origin,
            **{f"${code}": "settings.relators_on_cards" for code in relators},
        },
    )


def _can_print(layers: Sequence[Layer]) -> bool:
    """Could a rule with these layers print any field at all?"""
    prints = True
    for terms, keys, _ in layers:
        if keys.get("print"):
            prints = True
        elif "print" in keys and not terms:
            # Only an unconditional `print = false` stops every field from printing.
            prints = False
    return prints
