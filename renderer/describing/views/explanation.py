"""Works out why each field and subfield printed or did not, for the `explain` command."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.characters import clean
from renderer.describing.describer import Describer
from renderer.describing.description import Statement
from renderer.describing.fields.drafting import Drafter, RuledField
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.views.tagged import tagged_field
from renderer.describing.worksheet import LEADER, Worksheet
from renderer.messages import Message, Place

_REASON_FOR_KEY = {
    "nonpublic": "it is a nonpublic note",
    "silent": "the rule hides it",
    "only": "the rule prints only other subfields",
    "once": "only the first prints",
}


class FieldExplanation(NamedTuple):
    """What became of one field."""

    tagged: str  # the field as the marc view shows it
    printed: list[Statement]
    joined: bool  # the field prints within the statement of the first field of its group
    silent: list[str]  # the reason for each part that does not print
    slips: list[str]  # the cataloguing errors that `check` finds in the field


class Explanation(NamedTuple):
    """What became of each field of one record. `slips` are the errors that belong to no one field."""

    place: Place
    profile: str
    fields: list[FieldExplanation]
    slips: list[str]
    messages: tuple[Message, ...]


def explain(
    describer: Describer, record: Record, surroundings: Surroundings, errors: Mapping[int, list[str]]
) -> Explanation:
    """Describe a record, and report what each field printed and why anything was left out.

    `errors` has the cataloguing errors that `check` found, by the position of the field.
    """
    description = describer.describe(record, surroundings)
    printed: dict[int, list[Statement]] = {}
    joined: set[int] = set()
    for statement in description.statements:
        if statement.fields:
            printed.setdefault(statement.fields[0], []).append(statement)
            joined.update(statement.fields[1:])
    omitted: dict[int, list[str]] = {}
    for position, why in description.omissions:
        omitted.setdefault(position, []).append(f"left out: {why}")

    # A description does not keep its plans, so a second drafter looks them up.
    worksheet = Worksheet(record)
    describer.item_reader.read(worksheet, ())
    drafter = Drafter(worksheet, describer.rulebook, surroundings)
    partners = {twin: record.fields[partner] for partner, twin in drafter.pairs.twins.items()}
    tags = {field.tag for field in record.fields}.union(drafter.pairs.unpaired.values())
    rules_by_tag = {tag: describer.rulebook.compile(tag) for tag in tags}

    fields = []
    for position, field in enumerate(record.fields):
        statements, reasons = printed.get(position, []), omitted.get(position, [])
        if position in worksheet.item_fields:
            default_reason = "it has nothing for readers, or the copies come from another tag"
        else:
            ruling_field = partners.get(position, field)  # an 880 follows its partner's rules
            rules = rules_by_tag[drafter.pairs.unpaired.get(position, ruling_field.tag)]
            source = rules and RuledField(position, ruling_field, rules)
            plans, values = drafter.plans(source, field.subfields) if source else ((), ())
            reasons = [*_reasons_for_suppression(plans, values, describer.profile.name), *reasons]
            subject = "its partner" if position in partners else "it"
            default_reason = f"{subject} has nothing to print"
        if not (statements or reasons or position in joined):
            reasons = [f"the whole field: {default_reason}"]
        tagged = tagged_field(field, position).text
        fields.append(
            FieldExplanation(tagged, statements, position in joined, reasons, errors.get(position, []))
        )
    return Explanation(
        description.place, describer.profile.name, fields, errors.get(LEADER, []), description.messages
    )


def _reasons_for_suppression(plans: Sequence[Plan], values: Sequence[str], profile: str) -> Iterator[str]:
    """Yield a sentence for each subfield that a field's plans do not print, or one for the whole field.

    `values` are the field's subfield values, and `profile` is the profile's name.
    """
    printing = [plan for plan in plans if plan.prints]
    if not plans or not (printing or plans[0].rule.role or "print" in plans[0].rule.origin):
        yield f"the whole field: {profile} has no rule for its tag"
    elif not printing:
        rule = plans[0].rule
        key, why = ("private", "it is private") if rule.private else ("print", "the rule hides it")
        yield f"the whole field: {why} ({rule.origin[key]})"
    else:
        plan = printing[0]
        for index, key in enumerate(plan.selection.suppressed_by):
            code = clean(plan.selection.codes[index])
            if key == "control_subfields":
                yield f"${code}: it is a control subfield (settings.control_subfields)"
            elif key == "odd":
                yield f"${code}: its code is a system's own, and the rule does not name it"
            elif key and all(other.selection.suppressed_by[index] for other in printing):
                origin = plan.rule.origin
                table = origin.get(f"${code}", origin[key]) if key == "silent" else origin[key]
                yield f"${code}: {_REASON_FOR_KEY[key]} ({table})"
        for number, convert in plan.converter.conversions:
            value = clean(values[plan.selection.sources[number]])
            if value and not convert(value):
                code = plan.selection.printed_codes[number]
                yield f"${code}: the code {value} is not in the list ({plan.rule.origin['convert']})"
