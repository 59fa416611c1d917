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
from renderer.profiles.condition_words import condition_in_words, house_table_in_words
from renderer.profiles.rules import Layer, Rule
from renderer.profiles.words import usual_keys

_REASON_FOR_KEY = {
    "control_subfields": "it is a control subfield",
    "odd": "its code is not a MARC code, and the profile does not ask for it",
    "nonpublic": "it is a nonpublic note",
    "once": "the field stops printing at a repeated subfield",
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
        omitted.setdefault(position, []).append(why)

    # A description does not keep its plans, so a second drafter looks them up.
    worksheet = Worksheet(record)
    describer.item_reader.read(worksheet, ())
    drafter = Drafter(worksheet, describer.rulebook, surroundings)
    partners = {twin: record.fields[partner] for partner, twin in drafter.pairs.twins.items()}
    tags = {field.tag for field in record.fields}.union(drafter.pairs.unpaired.values())
    rules_by_tag = {tag: describer.rulebook.compile(tag) for tag in tags}

    fields = []
    for position, field in enumerate(record.fields):
        statements = printed.get(position, [])
        is_printed = bool(statements) or position in joined
        part = "another use of the field" if is_printed else "the whole field"
        reasons = [f"{part}, because {why}" for why in omitted.get(position, [])]
        if position in worksheet.item_fields:
            default_reason = "it has nothing for readers, or the copies come from another tag"
        else:
            ruling_field = partners.get(position, field)  # an 880 follows its partner's rules
            rules = rules_by_tag[drafter.pairs.unpaired.get(position, ruling_field.tag)]
            source = rules and RuledField(position, ruling_field, rules)
            plans, values = drafter.plans(source, field.subfields) if source else ((), ())
            if is_printed or not reasons:
                layers = rules.layers[0] if rules else ()
                reasons = [*_reasons_for_suppression(plans, values, layers, describer), *reasons]
            subject = "the field that its $6 names" if position in partners else "it"
            default_reason = f"{subject} has nothing to print"
        if not (is_printed or reasons):
            reasons = [f"the whole field, because {default_reason}"]
        tagged = tagged_field(field, position).text
        fields.append(
            FieldExplanation(tagged, statements, position in joined, reasons, errors.get(position, []))
        )
    return Explanation(
        description.place, describer.profile.name, fields, errors.get(LEADER, []), description.messages
    )


def _reasons_for_suppression(
    plans: Sequence[Plan], values: Sequence[str], layers: Sequence[Layer], describer: Describer
) -> Iterator[str]:
    """Yield a reason for each subfield that a field's plans do not print, or one for the whole field.

    `values` are the field's subfield values, and `layers` are those of its main rule.
    """
    printing = [plan for plan in plans if plan.prints]
    if not plans or not (printing or plans[0].rule.role or "print" in plans[0].rule.origin):
        yield "the whole field, because the profile has no rule for its tag"
    elif not printing:
        key = "private" if plans[0].rule.private else "print"
        yield f"the whole field, because {_hidden_by(key, '', plans[0].rule, layers, describer)}"
    else:
        plan = printing[0]
        for index, key in enumerate(plan.selection.suppressed_by):
            code = clean(plan.selection.codes[index])
            if key in _REASON_FOR_KEY:
                reason = _REASON_FOR_KEY[key]
            elif key:
                reason = _hidden_by(key, code, plan.rule, layers, describer)
            else:
                continue
            if all(other.selection.suppressed_by[index] for other in printing):
                yield f"${code}, because {reason}"
        for number, convert in plan.converter.conversions:
            value = clean(values[plan.selection.sources[number]])
            if value and not convert(value):
                code = plan.selection.printed_codes[number]
                yield f"${code}, because the profile has no words for the code {value}"


def _hidden_by(key: str, code: str, rule: Rule, layers: Sequence[Layer], describer: Describer) -> str:
    """Say which profile hides a field or subfield, and when: "the profile hides it when it has $g".

    `key` is the key that hides it. `code` is the subfield's code, or "" for the whole field. A library's own
    table is named, since the library may want to change it.
    """
    origin = rule.origin[key]
    if key == "silent":
        origin = rule.origin.get(f"${code}", origin)
    if origin.startswith("settings."):
        return f"the setting {origin.removeprefix('settings.')} hides it"
    profile = describer.profile
    is_shipped = any(file.shipped and origin.startswith(f"{file.name}: ") for file in profile.files)
    who = "the profile" if is_shipped else house_table_in_words(origin)
    does = "treats it as private" if key == "private" else "hides it"
    # A `when` table repeats the usual list of suppressed subfields, so its condition is not their reason.
    if key == "silent" and code in usual_keys(layers, describer.rulebook.purpose).get("silent", ""):
        return f"{who} {does}"
    for layer in layers:
        if layer.origin == origin and layer.terms:
            return f"{who} {does} when {condition_in_words(layer.terms, profile, layers)}"
    return f"{who} {does}"
