"""One record's fields, each put through its rules. The result is drafts, in record order."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pymarc import Field, Record, Subfield

from renderer.characters import clean, filing_text
from renderer.describing import scripts
from renderer.describing.drafts import Draft
from renderer.describing.links import Surroundings, record_id
from renderer.describing.numbers import Number, numbers_of, own_agency
from renderer.describing.phrasing import Citation
from renderer.describing.plans import Plan
from renderer.describing.rulebook import Facts, TagRules, look_at
from renderer.messages import Message, Place

if TYPE_CHECKING:
    from renderer.describing.describer import Describer

LEADER = -1
_BLANKS = (" ", " ")


class Worksheet:
    def __init__(self, describer: "Describer", record: Record, surroundings: Surroundings) -> None:
        self._describer = describer
        self._surroundings = surroundings
        self.record = record
        self.id = record_id(record)
        self.place: Place = getattr(record, "place", None) or Place(id=self.id)
        self.by_tag = {field.tag: field for field in reversed(record.fields)}
        self.facts = describer.rulebook.facts(record, self.by_tag)
        self.pairs = scripts.pair(record.fields) if "880" in self.by_tag else scripts.Pairs({}, {})
        self.drafts: list[Draft] = []
        # Linking fields and members of groups, with those that are hidden or empty, which have no text.
        self.linked: list[Draft] = []
        self.citation: Citation = {}
        self.messages: list[Message] = []

    @cached_property
    def _agency(self) -> str:
        return own_agency(self.record)

    @cached_property
    def _numbers(self) -> list[Number]:
        return numbers_of(self.record)

    def fill(self) -> None:
        rulebook = self._describer.rulebook
        known, twins, unpaired = rulebook.tags, *self.pairs
        if rules := rulebook.rules_for("LDR"):
            self._add(LEADER, Field("LDR"), "LDR", rules)
        for position, field in enumerate(self.record.fields):
            tag = field.tag
            if position in unpaired:
                tag = unpaired[position]
                if not tag.isdigit():
                    self.warn(
                        "no-linkage", "it has no $6 to say which field it is, so it does not print", "880"
                    )
            rules = known[tag] if tag in known else rulebook.rules_for(tag)
            if rules:
                self._add(position, field, tag, rules, twins.get(position))

    def warn(self, kind: str, text: str, tag: str) -> None:
        message = Message("warning", kind, text, self.place, tag)
        if message not in self.messages[-10:]:
            self.messages.append(message)

    def plans(
        self, field: Field, tag: str, rules: TagRules, like: Field
    ) -> tuple[Sequence[Plan], Sequence[str]]:
        """Return the plans for a field, and its subfields' values. An 880 is `like` its partner."""
        rulebook = self._describer.rulebook
        subfields, facts = field.subfields, self.facts
        if rules.special:
            subfields, facts = self._circumstances(field, rules, like)
        codes, values = zip(*subfields) if subfields else ((), ())
        key = tag, like.indicators, codes, facts
        plans = rulebook.plans.get(key)
        if plans is None:
            plans = rulebook.plan(rules, like.indicators or _BLANKS, codes, facts)
            rulebook.remember(key, plans)
        return plans, values

    def _circumstances(self, field: Field, rules: TagRules, like: Field) -> tuple[list[Subfield], Facts]:
        plain = rules.plain
        taken = [(code, look_at(part, self.record, self.by_tag)) for code, part in plain.take.items()]
        facts = ["first"] if self.by_tag.get(like.tag) is like else []
        if getattr(like, "level", 0):
            facts.append("analytic")
        if plain.answered_by:
            linker = self._describer.linker
            related = linker.find(
                like.get_subfields(plain.follow), self._agency, self._surroundings.resolvers
            )
            if related is not None and linker.answers(
                related, plain.answered_by, plain.follow, self._numbers
            ):
                facts.append("answered")
        subfields = field.subfields + [Subfield(code, value) for code, value in taken if value]
        return subfields, self.facts.union(facts)

    def _add(self, position: int, field: Field, tag: str, rules: TagRules, twin: int | None = None) -> None:
        describer = self._describer
        plans, values = self.plans(field, tag, rules, field)
        for number, plan in enumerate(plans):
            if not (plan.prints or plan.linked):
                continue
            if plan.rule.follow:
                draft = self._link(plan, values, field, tag, position, rules)
            else:
                draft = describer.phraser.draft(plan, values, tag, position, self.citation)
            if twin is not None and plan.rule.role != "call-number":
                draft = self._with_twin(draft, number, twin, field, rules)
            if plan.linked:
                self.linked.append(draft or Draft(plan, tag, position, "", []))
            if draft is None or not plan.prints:
                continue
            if plan.eventful or field.tag != tag or describer.linker.has_patterns:
                self._complete(draft, field, values)
            self.drafts.append(draft)

    def _complete(self, draft: Draft, field: Field, values: Sequence[str]) -> None:
        """The things that only some fields need."""
        describer, plan = self._describer, draft.plan
        rule = plan.rule
        if field.tag != draft.tags[0]:
            draft.tags, draft.unpaired = (field.tag,), True
        for code in plan.undefined:
            text = f"${code} is not defined for this field; its text is printed as it stands"
            self.warn("undefined-subfield", text, field.tag)
        if rule.vocabulary and rule.role == "tracing":
            named = rule.vocabulary.startswith("$")
            source = (
                clean(field.get(rule.vocabulary[1:]) or "").rstrip(".").lower() if named else rule.vocabulary
            )
            draft.vocabulary = source or "unspecified"
        if plan.filed and describer.for_filing:
            draft.filing = _filing(plan, field, values)
        if describer.linker.has_patterns and not draft.address:
            self._aim(draft, "")

    def _with_twin(
        self, draft: Draft | None, number: int, at: int, field: Field, rules: TagRules
    ) -> Draft | None:
        other = self.record.fields[at]
        plans, values = self.plans(other, field.tag, rules, field)
        twin = self._describer.phraser.draft(
            plans[number], values, other.tag, at, {} if draft else self.citation
        )
        if twin:
            self._aim(twin, draft.address if draft and draft.plan.rule.follow else "")
        if draft and twin and twin.text != draft.text:
            draft.twin = twin
        return draft or twin

    def _link(
        self, plan: Plan, values: Sequence[str], field: Field, tag: str, position: int, rules: TagRules
    ) -> Draft | None:
        """Draft a linking field. If it has only a number, its author and title come from that record."""
        describer, rule, surroundings = self._describer, plan.rule, self._surroundings
        named = any(clean(values[step.source]) for step in plan.steps if step.code in rule.identified_by)
        numbers = related = None
        if surroundings.resolvers or not named:
            numbers = [value for value in field.get_subfields(rule.follow) if clean(value)]
            related = describer.linker.find(numbers, self._agency, surroundings.resolvers)
        if numbers and not named:
            cited = surroundings.citation(related) if related is not None else {}
            author = [*cited.get("author", ()), *cited.get("corporate-author", ())]
            supplied = [Subfield("a", name) for name in author[:1]]
            supplied += [Subfield("t", title) for title in cited.get("title", ())[:1]]
            if not supplied:
                supplied = [Subfield("t", describer.linker.in_words(numbers[0]))]
                if plan.prints:
                    text = f"it has only a number, and {supplied[0].value} is not among the related records"
                    self.warn(
                        "unresolved-link",
                        text if related is None else f"{supplied[0].value} has no title",
                        tag,
                    )
            (plan, *_), values = self.plans(Field(tag, None, supplied + field.subfields), tag, rules, field)
            named = bool(cited)
        draft = describer.phraser.draft(plan, values, tag, position, self.citation if plan.prints else {})
        if draft and related is not None:
            self._aim(draft, describer.linker.record_address(related, surroundings.page_pattern))
        elif draft and named:
            self._aim(draft, "")
        elif draft:
            draft.target = None  # there is no title to search for
        return draft

    def _aim(self, draft: Draft, address: str) -> None:
        """Link the name or title to an address, or else to a search for it."""
        describer = self._describer
        if draft.target and (address or describer.linker.has_patterns):
            start, end = draft.target
            heading = describer.phraser.punctuation.bare(draft.text[start:end])
            draft.address = address or describer.linker.search_address(draft.plan.rule.search, heading)
            if draft.address:
                draft.link(start, start + len(heading), draft.address)


def _filing(plan: Plan, field: Field, values: Sequence[str]) -> str:
    rule = plan.rule
    indicator = (field.indicators or _BLANKS)[rule.nonfiling == "ind2"] if rule.nonfiling else ""
    skipped = int(indicator) if indicator in tuple("123456789") else 0
    filed = [values[step.source] for step in plan.steps if step.code not in rule.unfiled]
    return " ".join(filing_text(value, 0 if number else skipped) for number, value in enumerate(filed))
