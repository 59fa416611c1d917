"""Puts each of a record's fields through its rules, and adds the resulting drafts to the worksheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from pymarc import Field, Record, Subfield

from renderer.characters import clean
from renderer.describing.description import Citation
from renderer.describing.draft import Draft
from renderer.describing.fields import scripts
from renderer.describing.fields.already_known import AlreadyKnown
from renderer.describing.fields.linkage import with_run_in_text
from renderer.describing.fields.phrasing import draft_field
from renderer.describing.fields.rulebook import Rulebook, TagRules
from renderer.describing.passage import Passage, Referent
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import LEADER, Worksheet
from renderer.profiles.conditions import Reference
from renderer.reading.record import analytic_level

_LEADER = Field("LDR")
_STRAY_STOP = re.compile(r" ?[,:]\.$")  # a program added the stop to a name or title that it copied
_LANGUAGE = Reference("008", "", 35, 38)


@dataclass(slots=True)
class RuledField:
    """A field, its position in the record, and the rules that it follows.

    An 880 follows the rules of the tag in its $6.
    """

    position: int
    field: Field
    rules: TagRules


class Drafter:
    """Drafts the fields of one record, in record order."""

    def __init__(self, worksheet: Worksheet, rulebook: Rulebook, surroundings: Surroundings) -> None:
        self._worksheet = worksheet
        self._rulebook = rulebook
        self._related_records = rulebook.related(worksheet.record, surroundings)
        self._headings_are_links = bool(rulebook.profile.has_searches or surroundings.place_of)
        self._recorded_headings: dict[str, str] = {}  # the recorded form of each heading that was replaced
        self._traced_vocabularies = rulebook.profile.settings["subject_vocabularies"]
        # Subjects from any other vocabulary wait here, with their rule's number, plan and values.
        self._other_subjects: list[tuple[RuledField, int, Plan, Sequence[str]]] = []
        self.parts = rulebook.parts(worksheet.record, worksheet.first_fields)
        self._record_conditions = rulebook.profile.conditions
        self._known = AlreadyKnown(worksheet, rulebook, self.parts)
        self.pairs = (
            scripts.pair(worksheet.record.fields) if "880" in worksheet.first_fields else scripts.NO_PAIRS
        )

    def draft_fields(self) -> None:
        """Draft the leader and every field that has a rule, except the item fields."""
        rules_for, worksheet, unpaired = self._rulebook.rules_for, self._worksheet, self.pairs.unpaired
        for position, field in enumerate([_LEADER, *worksheet.record.fields], LEADER):
            tag = field.tag
            if position in unpaired:  # an 880 with no partner prints as the tag in its $6
                tag = unpaired[position]
                if not tag.isdigit():
                    text = "it has no $6 to say which field it is, so it does not print"
                    worksheet.warn("no-linkage", text, "880")
            rules = rules_for(tag)
            if rules and position not in worksheet.item_fields:
                self._apply_rules(RuledField(position, field, rules))
        if self._other_subjects:
            self._trace_other_subjects()

    def plans(self, source: RuledField, subfields: list[Subfield]) -> tuple[Sequence[Plan], Sequence[str]]:
        """Return a plan for each of a field's rules, and the subfield values that those plans apply to.

        `subfields` are usually the field's, but may be those of its 880.
        """
        field, rules = source.field, source.rules
        for code, part in rules.take.items():
            if value := self.parts.value_of(part):
                subfields = [*subfields, Subfield(code, value)]
        codes, values = zip(*subfields) if subfields else ((), ())
        if "6" in codes:
            codes, values = zip(*with_run_in_text(subfields))
        question = self._rulebook.first_question(rules, field.indicators, codes)
        while name := question.condition:
            holds = self.parts.verdicts.get(name)
            if holds is None:
                holds = name in self._record_conditions and self.parts.holds(name)
            if not holds and name in rules.field_conditions:
                holds = self._holds_for_field(name, field, rules)
            question = question.following.get(holds) or question.add_following(holds)
        if not question.plans:
            question.plans = self._rulebook.plans(rules, field.indicators, codes, question.true_conditions)
        return question.plans, values

    def _holds_for_field(self, name: str, field: Field, rules: TagRules) -> bool:
        """Does a condition hold for this one field, as opposed to the whole record?

        Such conditions are "first" (of its tag), "analytic" (in UKMARC), the names in the rule's `matching`
        table, and "answered" (the related record has a reciprocal link).
        """
        rule = rules.plain
        for codes, pattern in rule.matching.get(name, {}).items():
            for code, value in field.subfields:
                if code in codes and pattern and pattern.search(clean(value)):
                    return True
        if name == "first":
            return self._worksheet.first_fields.get(field.tag) is field
        if name == "analytic":
            return bool(analytic_level(field))
        if name == "answered" and (reciprocal_tag := rule.links.answered_by):
            number_code = rule.links.follow
            related = self._related_records.find(field.get_subfields(number_code))
            return related is not None and self._related_records.links_back(
                related, reciprocal_tag, number_code
            )
        return False

    def _apply_rules(self, source: RuledField) -> None:
        """Draft a statement for each of the field's rules: a 246 may give both a note and a tracing."""
        plans, values = self.plans(source, source.field.subfields)
        for rule_number, plan in enumerate(plans):
            if plan.traces_subject and plan.heading.vocabulary(source.field) not in self._traced_vocabularies:
                self._other_subjects.append((source, rule_number, plan, values))
            elif plan.is_link_or_member or (plan.prints and (rule_number == 0 or plan.selection.sources)):
                self._apply_rule(source, rule_number, plan, values)

    def _apply_rule(self, source: RuledField, rule_number: int, plan: Plan, values: Sequence[str]) -> None:
        """Draft a statement by one of the field's rules. The main rule is number 0."""
        worksheet = self._worksheet
        if plan.rule.links.follow:
            draft = self._draft_linking_entry(source, plan, values)
        else:
            draft = self._draft_ordinary_field(source, plan, values)
        if source.position in self.pairs.twins and plan.rule.role != "call-number":
            draft = self._attach_880(draft, source, rule_number)
        if plan.is_link_or_member:  # an empty field still counts as a member of its group
            worksheet.links_and_members.append(
                draft or Draft(plan, (source.rules.tag,), (source.position,), Passage())
            )
        if draft and plan.prints:
            self._add_to_worksheet(draft, source.field)
        elif plan.prints and rule_number == 0 and plan.rule.links.invitation:
            worksheet.omit([source.position], "it has no address")

    def _trace_other_subjects(self) -> None:
        """Trace the subjects from other vocabularies, if none is from a vocabulary that the library traces.

        Even then, a subject is traced only if its rule sets `fallback`.
        """
        worksheet = self._worksheet
        has_subject = any(draft.plan.traces_subject for draft in worksheet.drafts)
        for source, rule_number, plan, values in self._other_subjects:
            if plan.rule.headings.fallback and not has_subject:
                self._apply_rule(source, rule_number, plan, values)
            else:
                vocabulary = plan.heading.vocabulary(source.field)
                why = f"its vocabulary, {vocabulary}, is not one that the profile traces"
                worksheet.omit([source.position], why)
        if not has_subject:  # put the subjects that were drafted last back into record order
            worksheet.drafts.sort(key=attrgetter("fields"))

    def _draft_ordinary_field(self, source: RuledField, plan: Plan, recorded: Sequence[str]) -> Draft | None:
        """Draft a field that is not a linking entry, using any heading that the library prefers."""
        if self._rulebook.replacements.headings:
            recorded, replaced = self._rulebook.replacements.replace_in(plan, recorded)
            self._recorded_headings |= replaced
        if "5" in plan.selection.printed_codes:
            recorded = self._known.without_own_institution(plan, recorded)
        if plan.rule.subfields.unless_in_previous:
            recorded = self._known.without_repeats_of_previous(source.rules.tag, plan, recorded)
        values = recorded
        if plan.rule.subfields.unless_format:
            values = self._known.without_repeats_of_format(source.rules.tag, plan, recorded)
        draft = draft_field(plan, source.field, values, source.rules.tag, source.position)
        if not draft and values != recorded:
            self._worksheet.omit([source.position], "the format says the same")
        if draft and self._headings_are_links:
            self._set_link_targets(draft, source.field)
        return draft

    def _add_to_worksheet(self, draft: Draft, field: Field) -> None:
        """Add a draft that prints to the worksheet, with its citation facts, warnings and language."""
        self._worksheet.drafts.append(draft)
        if field.tag != draft.tags[0]:  # an 880 is printing by itself
            draft.tags, draft.unpaired = (field.tag,), True
        for fact, value in draft.citation_facts.items():
            self._worksheet.citation.setdefault(fact, []).append(value)
        for code in draft.plan.selection.undefined:
            text = f"${code} is not defined for this field; its text is printed as it stands"
            self._worksheet.warn("undefined-subfield", text, field.tag)
        if draft.rule.markup.language or draft.twin or draft.unpaired:
            self._set_language(draft, field)

    def _draft_linking_entry(self, source: RuledField, plan: Plan, values: Sequence[str]) -> Draft | None:
        """Draft a linking entry (760-787), and note the record or search that its title should link to.

        A field with only a number, such as 773 0# $w123, takes its author and title from the related record.
        """
        links, field = plan.rule.links, source.field
        numbers = field.get_subfields(links.follow)
        related = self._related_records.find(numbers)
        is_named = any(
            clean(values[step.source]) for step in plan.joiner.steps if step.code in links.identified_by
        )
        if not is_named and any(map(clean, numbers)):
            supplied = self._subfields_naming(related, numbers, plan, source.rules.tag)
            if related is None and self._is_only_an_obscure_number(plan, numbers):
                self._worksheet.omit([source.position], "it has only a number that a reader cannot look up")
                return None
            if related is None and not plan.rule.essential and "z" in plan.selection.printed_codes:
                supplied = []  # an ISBN names the other edition better than a record number does
            plans, values = self.plans(source, supplied + field.subfields)
            plan = plans[0]
        values = [_STRAY_STOP.sub("", value) if value.endswith((",.", ":.")) else value for value in values]
        if plan.rule.repeats.unless_isbn13:
            values = self._known.without_isbn10s(plan, values)
        draft = draft_field(plan, field, values, source.rules.tag, source.position)
        if draft and (is_named or related is not None):
            self._set_link_targets(draft, field, related)
        elif draft:  # there is no title to search for
            draft.access_point = draft.access_point._replace(words=None)
        return draft

    def _is_only_an_obscure_number(self, plan: Plan, numbers: list[str]) -> bool:
        """Has a linking entry nothing to print but a vendor's or a system's record number?

        An `essential` link, such as a 780, prints even so, because it says that there was an earlier title.
        """
        if plan.rule.essential or plan.selection.sources:
            return False
        return not self._related_records.can_be_looked_up(next(filter(clean, numbers)))

    def _subfields_naming(
        self, related: Record | None, numbers: list[str], plan: Plan, tag: str
    ) -> list[Subfield]:
        """Return an $a and $t that name the related record, for a linking entry that has only numbers.

        If the record is missing or has no author or title, $t gives the number in words. There is then a
        warning, unless the record is missing because it is hidden from readers.
        """
        if related is not None:
            subfields = _author_and_title(self._related_records.citation(related))
            if subfields:
                return subfields
        words = self._related_records.in_words(next(filter(clean, numbers)))
        if plan.prints and not self._related_records.names_hidden(numbers):
            if related is None:
                text = f"it has only a number, and {words} is not among the related records"
            else:
                text = f"{words} has no title"
            self._worksheet.warn("unresolved-link", text, tag)
        return [Subfield("t", words)]

    def _attach_880(self, draft: Draft | None, source: RuledField, rule_number: int) -> Draft | None:
        """Draft the field's 880 by the same rule, and return the field's draft with the 880's as its twin.

        If the field itself has nothing to print, return the 880's draft alone.
        """
        position = self.pairs.twins[source.position]
        field = self._worksheet.record.fields[position]
        plans, values = self.plans(source, field.subfields)
        if twin := draft_field(plans[rule_number], field, values, field.tag, position):
            # The 880 of a linking entry links to the same place as its partner.
            shared = draft.access_point.referent if draft and draft.rule.links.follow else None
            self._set_link_targets(twin, field, shared=shared)
        if draft and twin and twin.body.text != draft.body.text:
            draft.twin = twin
        return draft or twin

    def _set_link_targets(
        self, draft: Draft, field: Field, related: Record | None = None, shared: Referent | None = None
    ) -> None:
        """Note what each level of the draft's name or title should link to. The `links` job adds URLs.

        `related` is the record that a linking entry names. For an 880, `shared` is its partner's
        target, which is used in place of a target made from the 880's words.
        """
        for words, referent in draft.plan.heading.referents(draft.body, field):
            heading, name, short = referent.heading, referent.name, referent.short
            # The catalogue indexes the recorded heading, so a search must not use the library's replacement.
            for replacement, recorded in self._recorded_headings.items():
                heading = heading.replace(replacement, recorded)
                name, short = name.replace(replacement, recorded), short.replace(replacement, recorded)
            shown = "" if draft.rule.links.follow else referent.shown
            referent = shared or referent._replace(
                heading=heading, name=name, short=short, record=related, shown=shown
            )
            if draft.rule.role == "uniform-title":  # a 240 identifies a work only together with the 1XX
                author = self._main_entry_referent()
                if author and author.search == "author":
                    referent = referent._replace(name=author.heading, short=author.short)
            draft.body.refer(words, referent)
            draft.access_point = draft.access_point._replace(referent=referent)

    def _main_entry_referent(self) -> Referent | None:
        """Return what the main entry heading (1XX) links to, if one has been drafted."""
        for draft in self._worksheet.drafts:
            if draft.rule.role == "heading":
                return draft.access_point.referent
        return None

    def _set_language(self, draft: Draft, field: Field) -> None:
        """Give a draft and its 880 their language tags, from the subfield that the rule names or from 008."""
        source = draft.rule.markup.language  # a subfield code, "record" or ""
        code = field.get(source) if len(source) == 1 else self.parts.value_of(_LANGUAGE)
        if source or draft.unpaired:
            draft.language = scripts.language_tag(code or "", draft.body.text, is_original=not source)
        if draft.twin:
            draft.twin.language = scripts.language_tag(
                code or "", draft.twin.body.text, is_original=not source
            )


def _author_and_title(cited: Citation) -> list[Subfield]:
    """Return a related record's first author and its title, as the $a and $t of a linking entry."""
    authors = [*cited.get("author", ()), *cited.get("corporate-author", ())]
    titles = cited.get("title", ())
    return [Subfield("a", name) for name in authors[:1]] + [Subfield("t", title) for title in titles[:1]]
