"""Reading a record's fields directly, without whatever the profile suppresses."""

from collections.abc import Sequence

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.plans.plan import Plan


class PrintingFields:
    """Says which of one record's fields and subfields a reader may see."""

    def __init__(self, record: Record, rulebook: Rulebook) -> None:
        self._record = record
        self._rulebook = rulebook
        self.first_fields = {field.tag: field for field in reversed(record.fields)}
        self._conditions = rulebook.conditions_of(record, self.first_fields)

    def values(self, tags: Sequence[str], codes: str) -> list[str]:
        """Return the text of these subfields in these fields, leaving out whatever is suppressed."""
        plans = [(field, plan) for field in self._record.get_fields(*tags) if (plan := self.plan(field))]
        return [clean(value) for each in plans for code, value in printing_subfields(*each) if code in codes]

    def plan(self, field: Field) -> Plan | None:
        """Return the field's plan, or None if the profile suppresses the field.

        A link with first indicator 1 prints no note, but still relates two records. It counts as suppressed
        only if it would not print with first indicator 0 either.
        """
        rulebook = self._rulebook
        if not (rules := rulebook.rules_for(field.tag)):
            return None
        codes = tuple(code for code, _ in field.subfields)
        conditions = self._conditions
        if self.first_fields[field.tag] is field:
            conditions = conditions | {"first"}
        plan = rulebook.plans(rules, field.indicators, codes, conditions)[0]
        prints = plan.prints
        if not prints and plan.is_link_or_member and field.indicator1 == "1":
            prints = rulebook.plans(rules, ("0", field.indicator2), codes, conditions)[0].prints
        return plan if prints else None


def printing_subfields(field: Field, plan: Plan) -> list[tuple[str, str]]:
    """Return the code and value of each subfield that the plan does not suppress."""
    return [subfield for subfield, why in zip(field.subfields, plan.selection.suppressed_by) if not why]
