"""One record's fields, each put through its rules. The result is drafts, in record order."""

from collections.abc import Sequence
from dataclasses import dataclass

from pymarc import Field, Record, Subfield

from renderer.characters import clean
from renderer.describing.description import Citation
from renderer.describing.draft import Draft
from renderer.describing.fields import scripts
from renderer.describing.fields.linkage import with_run_in_text
from renderer.describing.fields.phrasing import phrased
from renderer.describing.fields.rulebook import Rulebook, TagRules
from renderer.describing.passage import Passage, Referent
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import LEADER, Worksheet
from renderer.profiles.conditions import Reference

_LEADER = Field("LDR")
_LANGUAGE = Reference("008", "", 35, 38)
_MATERIAL = Reference("LDR", "", 6, 8)


@dataclass(slots=True)
class RuledField:
    """A field, and the rules that it follows. An 880 follows another tag's."""

    position: int
    field: Field
    rules: TagRules


class Drafter:
    def __init__(self, worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings) -> None:
        self._worksheet = worksheet
        self._rulebook = rulebook
        self._others = rulebook.related(worksheet.record, surroundings)
        self._refers = bool(rulebook.profile.has_searches or surroundings.place_of)  # headings lead somewhere
        self._old_words: dict[str, str] = {}
        self.parts = rulebook.parts(worksheet.record, worksheet.first_fields)
        self.pairs = (
            scripts.pair(worksheet.record.fields) if "880" in worksheet.first_fields else scripts.NO_PAIRS
        )

    def draft_fields(self) -> None:
        rules_for, worksheet, unpaired = self._rulebook.rules_for, self._worksheet, self.pairs.unpaired
        for position, field in enumerate([_LEADER, *worksheet.record.fields], LEADER):
            tag = field.tag
            if position in unpaired and not (tag := unpaired[position]).isdigit():
                text = "it has no $6 to say which field it is, so it does not print"
                worksheet.warn("no-linkage", text, "880")
            if (rules := rules_for(tag)) and position not in worksheet.item_fields:
                self._draft_field(RuledField(position, field, rules))

    def plans(self, source: RuledField, subfields: list[Subfield]) -> tuple[Sequence[Plan], Sequence[str]]:
        """Return the plans for a field with these subfields, which may be its 880's, and their values."""
        field, rules = source.field, source.rules
        facts = self.parts.holding(rules.facts)
        if rules.plain.subfields.take:
            subfields = subfields + self._taken_subfields(rules)
        if rules.asks_about_field:
            facts = facts.union(self._facts_of_field(field, rules))
        codes, values = zip(*subfields) if subfields else ((), ())
        if "6" in codes:
            codes, values = zip(*with_run_in_text(subfields))
        return self._rulebook.plans(rules, field.indicators, codes, facts), values

    def _taken_subfields(self, rules: TagRules) -> list[Subfield]:
        take, own = rules.plain.subfields.take, rules.plain.own
        if "convert" in own and "take" not in own:  # the library's list is of materials, without a carrier
            take = {code: _MATERIAL if part.tag == "format" else part for code, part in take.items()}
        return [Subfield(code, value) for code, part in take.items() if (value := self.parts.look_at(part))]

    def _facts_of_field(self, field: Field, rules: TagRules) -> list[str]:
        rule = rules.plain
        facts = ["first"] if self._worksheet.first_fields.get(field.tag) is field else []
        if getattr(field, "level", 0):
            facts.append("analytic")
        for name, patterns in rule.matching.items():
            for codes, pattern in patterns.items():
                if pattern and any(pattern.search(clean(v)) for code, v in field.subfields if code in codes):
                    facts.append(name)
        if back := rule.links.answered_by:
            related = self._others.find(field.get_subfields(rule.links.follow))
            if related is not None and self._others.links_back(related, back, rule.links.follow):
                facts.append("answered")
        return facts

    def _draft_field(self, source: RuledField) -> None:
        """Draft a statement for each of the field's rules: a 246 may give both a note and a tracing."""
        worksheet = self._worksheet
        plans, values = self.plans(source, source.field.subfields)
        for number, plan in enumerate(plans):
            if not (plan.is_link_or_member or (plan.prints and (plan.selection.sources or not number))):
                continue
            if plan.rule.links.follow:
                draft = self._draft_link(source, plan, values)
            else:
                draft = self._draft_text(source, plan, values)
            if source.position in self.pairs.twins and plan.rule.role != "call-number":
                draft = self._with_twin(draft, source, number)
            if plan.is_link_or_member:
                worksheet.links_and_members.append(
                    draft or Draft(plan, (source.rules.tag,), (source.position,), Passage())
                )
            if draft and plan.prints:
                self._keep(draft, source.field)
            elif plan.prints and not number and plan.rule.links.invitation:
                worksheet.omit([source.position], "it has no address")

    def _draft_text(self, source: RuledField, plan: Plan, recorded: Sequence[str]) -> Draft | None:
        if plan.rule.headings.entry and self._rulebook.replacements.headings:
            recorded, old_words = self._rulebook.replacements.applied(plan.selection.sources, recorded)
            self._old_words |= old_words
        values = recorded
        if plan.rule.subfields.unless_format:
            values = self._without_format(source.rules.tag, plan, recorded)
        draft = phrased(plan, source.field, values, source.rules.tag, source.position)
        if not draft and values != recorded:
            self._worksheet.omit([source.position], "the format says the same")
        if draft and self._refers:
            self._refer(draft, source.field)
        return draft

    def _keep(self, draft: Draft, field: Field) -> None:
        self._worksheet.drafts.append(draft)
        if field.tag != draft.tags[0]:
            draft.tags, draft.unpaired = (field.tag,), True
        for fact, value in draft.facts.items():
            self._worksheet.citation.setdefault(fact, []).append(value)
        for code in draft.plan.selection.undefined:
            text = f"${code} is not defined for this field; its text is printed as it stands"
            self._worksheet.warn("undefined-subfield", text, field.tag)
        if draft.rule.markup.language or draft.twin or draft.unpaired:
            self._give_language(draft, field)

    def _without_format(self, tag: str, plan: Plan, values: Sequence[str]) -> Sequence[str]:
        """Blank each subfield that says only what the format has said."""
        said = [d.body.text for d in self._worksheet.drafts[:1] if d.fields == (LEADER,)]
        if not said:
            return values
        carriers, carrier = self._rulebook.carriers, self.parts.carrier
        return tuple(
            ""
            if value.strip(" .;").lower() in {said[0].lower(), *carriers.signs(carrier, tag, code)}
            else value
            for code, value in zip(plan.selection.codes, values)
        )

    def _draft_link(self, source: RuledField, plan: Plan, values: Sequence[str]) -> Draft | None:
        """If a linking field has only a number, its author and title come from that record."""
        rule, field = plan.rule, source.field
        numbers = field.get_subfields(rule.links.follow)
        related = self._others.find(numbers)
        named = any(
            clean(values[step.source]) for step in plan.joiner.steps if step.code in rule.links.identified_by
        )
        if not named and (number := next(filter(clean, numbers), None)):
            cited = self._others.citation(related) if related is not None else {}
            supplied = _author_and_title(cited)
            if not supplied:
                words = self._others.in_words(number)
                supplied = [Subfield("t", words)]
                if plan.prints and not self._others.names_hidden(numbers):
                    text = f"it has only a number, and {words} is not among the related records"
                    text = text if related is None else f"{words} has no title"
                    self._worksheet.warn("unresolved-link", text, source.rules.tag)
            (plan, *_), values = self.plans(source, supplied + field.subfields)
        draft = phrased(plan, field, values, source.rules.tag, source.position)
        if draft and (named or related is not None):
            self._refer(draft, field, related)
        elif draft:  # there is no title to search for
            draft.access_point = draft.access_point._replace(words=None)
        return draft

    def _with_twin(self, draft: Draft | None, source: RuledField, rule_number: int) -> Draft | None:
        """Draft the field's 880 by the same rule. It stands alone if the field itself says nothing."""
        position = self.pairs.twins[source.position]
        field = self._worksheet.record.fields[position]
        plans, values = self.plans(source, field.subfields)
        if twin := phrased(plans[rule_number], field, values, field.tag, position):
            like = draft.access_point.referent if draft and draft.rule.links.follow else None
            self._refer(twin, field, like=like)
        if draft and twin and twin.body.text != draft.body.text:
            draft.twin = twin
        return draft or twin

    def _refer(
        self, draft: Draft, field: Field, related: Record | None = None, like: Referent | None = None
    ) -> None:
        """Note what each level of the draft's name or title stands for, so that it can become a link."""
        for words, referent in draft.plan.heading.referents(draft.body, field):
            heading = referent.heading
            for new, old in self._old_words.items():  # the catalogue has the heading as it was recorded
                heading = heading.replace(new, old)
            shown = "" if draft.rule.links.follow else referent.shown
            referent = like or referent._replace(heading=heading, record=related, shown=shown)
            if draft.rule.role == "uniform-title":  # it names a work only together with the main entry
                names = (d.access_point.referent for d in self._worksheet.drafts if d.rule.role == "heading")
                if (author := next(names, None)) and author.search == "author":
                    referent = referent._replace(name=author.heading, short=author.short)
            draft.body.refer(words, referent)
            draft.access_point = draft.access_point._replace(referent=referent)

    def _give_language(self, draft: Draft, field: Field) -> None:
        source = draft.rule.markup.language
        code = (field.get(source) if len(source) == 1 else self.parts.look_at(_LANGUAGE)) or ""
        for each in (draft if source or draft.unpaired else None), draft.twin:
            if each:
                each.language = scripts.language_tag(code, each.body.text, is_original=not source)


def _author_and_title(cited: Citation) -> list[Subfield]:
    authors = [*cited.get("author", ()), *cited.get("corporate-author", ())]
    titles = cited.get("title", ())
    return [Subfield("a", name) for name in authors[:1]] + [Subfield("t", title) for title in titles[:1]]
