"""Says why an example in a manual prints nothing, in words for the manual's reader."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field, Record

from renderer.characters import clean
from renderer.definitions import definitions
from renderer.describing.describer import Describer
from renderer.describing.fields.drafting import Drafter, RuledField
from renderer.describing.fields.rulebook import TagRules
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import Worksheet
from renderer.profiles.condition_words import condition_in_words


class Unprinted(NamedTuple):
    """Why a record prints nothing."""

    reasons: list[str]  # a sentence for each field, such as "780: the first indicator is 1."
    is_intended: bool  # false if a field is empty or has an unknown tag, which is more likely a typing error


def why_nothing_prints(
    describer: Describer, record: Record, surroundings: Surroundings, view: str | None
) -> Unprinted:
    """Say why each of a record's fields is missing from a view, or from a card if `view` is None."""
    description = describer.describe(record, surroundings)
    left_out = dict(description.omissions)
    described = {position for statement in description.statements for position in statement.fields}
    drafter = Drafter(Worksheet(record), describer.rulebook, surroundings)
    defined_tags = definitions(describer.profile.settings["definitions"] or "marc21")
    not_here = "it is not printed on cards" if view is None else f"it is not shown in the {view} view"
    reasons = []
    is_intended = True
    for position, field in enumerate(record.fields):
        rules = describer.rulebook.compile(field.tag)
        plans: Sequence[Plan] = ()
        if rules:
            plans, _ = drafter.plans(RuledField(position, field, rules), field.subfields)
        if position in left_out:
            reason = left_out[position]
        elif position in described:
            reason = not_here
        elif not clean(field.value()):
            reason, is_intended = "the field is empty", False
        elif rules and (plans[0].rule.role or plans[0].rule.private or not plans[0].rule.print):
            reason = _reason_in_rule(describer, rules, plans[0], field) or not_here
        elif field.tag in defined_tags:
            reason = not_here
        else:
            reason, is_intended = "the profile has no rule for this tag", False
        reasons.append(f"{field.tag}: {reason}.")
    return Unprinted(list(dict.fromkeys(reasons)), is_intended)


def _reason_in_rule(describer: Describer, rules: TagRules, plan: Plan, field: Field) -> str:
    """Return what it is about this field that stops its rule from printing it, or "" if no such field prints.

    For 780 14 $tTides, the reason is the condition of the `when` table that says `print = false`.
    """
    rule = plan.rule
    if plan.prints:
        if plan.selection.sources:
            return ""
        codes = dict.fromkeys([f"${clean(subfield.code)}" for subfield in field.subfields])
        return f"the rule suppresses {', '.join(codes)}"
    deciding_table = rule.origin.get("private" if rule.private else "print")
    terms = [term for layer in rules.layers[0] if layer.origin == deciding_table for term in layer.terms]
    condition = condition_in_words(terms, describer.profile, rules.layers[0])
    if rule.private:
        return f"it is private, because {condition}" if condition else "it is private"
    return condition
