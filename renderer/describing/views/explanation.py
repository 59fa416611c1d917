"""Why each field and subfield printed, or did not."""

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

_SILENCES = {
    "nonpublic": "it is a nonpublic note",
    "silent": "the rule silences it",
    "only": "the rule prints only other subfields",
    "once": "only the first prints",
}


class FieldExplanation(NamedTuple):
    tagged: str
    printed: list[Statement]
    joined: bool  # it prints in the statement of the first field of its group
    silent: list[str]
    slips: list[str]


class Explanation(NamedTuple):
    place: Place
    profile: str
    fields: list[FieldExplanation]
    slips: list[str]
    messages: tuple[Message, ...]


def explain(
    describer: Describer, record: Record, surroundings: Surroundings, slips: Mapping[int, list[str]]
) -> Explanation:
    """`slips` are the causes of the record's problems, by the position of the field."""
    description = describer.describe(record, surroundings)
    worksheet = Worksheet(record)
    describer.item_reader.read(worksheet, ())
    drafter = Drafter(worksheet, describer.rulebook, surroundings)
    printed: dict[int, list[Statement]] = {}
    joined: set[int] = set()
    for statement in (statement for statement in description.statements if statement.fields):
        printed.setdefault(statement.fields[0], []).append(statement)
        joined.update(statement.fields[1:])
    omitted: dict[int, list[str]] = {}
    for position, why in description.omissions:
        omitted.setdefault(position, []).append(f"left out: {why}")
    partners = {twin: record.fields[partner] for partner, twin in drafter.pairs.twins.items()}
    tags = {field.tag for field in record.fields}.union(drafter.pairs.unpaired.values())
    compiled = {tag: describer.rulebook.compile(tag) for tag in tags}
    fields = []
    for position, field in enumerate(record.fields):
        own, silent = printed.get(position, []), omitted.get(position, [])
        if position in worksheet.item_fields:
            nothing = "it has nothing for readers, or the copies come from another tag"
        else:
            like = partners.get(position, field)
            rules = compiled[drafter.pairs.unpaired.get(position, like.tag)]
            source = rules and RuledField(position, like, rules)
            plans, values = drafter.plans(source, field.subfields) if source else ((), ())
            silent = [*_silences(plans, values, describer.profile.name), *silent]
            nothing = f"{'its partner' if position in partners else 'it'} has nothing to print"
        if not (own or silent or position in joined):
            silent = [f"the whole field: {nothing}"]
        tagged = tagged_field(field, position).text
        fields.append(FieldExplanation(tagged, own, position in joined, silent, slips.get(position, [])))
    return Explanation(
        description.place, describer.profile.name, fields, slips.get(LEADER, []), description.messages
    )


def _silences(plans: Sequence[Plan], values: Sequence[str], profile: str) -> Iterator[str]:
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
                yield f"${code}: {_SILENCES[key]} ({plan.rule.origin[key]})"
        for number, convert in plan.converter.conversions:
            value = clean(values[plan.selection.sources[number]])
            if value and not convert(value):
                code = plan.selection.printed[number]
                yield f"${code}: the code {value} is not in the list ({plan.rule.origin['convert']})"
