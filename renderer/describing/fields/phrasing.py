"""Turns one field into a draft, by taking its values through each part of its plan in turn."""

from collections.abc import Sequence

from pymarc import Field

from renderer.describing.draft import Draft
from renderer.describing.plans.plan import Plan
from renderer.describing.plans.urls import link_typed_addresses


def draft_field(plan: Plan, field: Field, recorded: Sequence[str], tag: str, position: int) -> Draft | None:
    """Apply a printing rule to one field: select its subfields, spell out codes, and punctuate.

    On a card, 773 0# $tTides.$gVol. 2 gives the constant "In" and the text "Tides. -- Vol. 2". `recorded` has
    the value of every subfield that the plan was made for. Return None if no subfield prints.
    """
    values = plan.selection.values(recorded)
    if plan.converter.conversions:
        plan.converter.convert(values)
    addresses = plan.urls.addresses(values, recorded) if plan.urls else {}
    if not all(values):
        plan, values = _without_blanks(plan, values)
    if not values:
        return None
    rule = plan.rule
    frame = plan.framer.frame_for(values, recorded)
    body = plan.joiner.join(values, recorded, addresses)
    plan.framer.trim_ending(body)
    if not body.text or (rule.pattern and not rule.pattern.search(body.text)):
        return None

    draft = Draft(plan, (tag,), (position,), body)
    ends_in_url = bool(addresses) and body.last_kind == "link" and bool(plan.converter.converted_by("url"))
    ends_in_typed_url = plan.is_free_text and link_typed_addresses(body)
    draft.frame = frame._replace(stop="none") if ends_in_url or ends_in_typed_url else frame
    if plan.has_access_point:
        draft.access_point = plan.heading.access_point(body, field, recorded)
    if plan.is_filed:
        draft.filing = plan.heading.filing(field, recorded)
    if plan.citer:
        draft.citation_facts = plan.citer.facts(body, recorded)
    if plan.title:
        draft.page = draft.page._replace(title=plan.title.parts(body))
    if rule.markup.items:
        # In "Ebb -- Flood." the stop ends the field. In "Ebb.--Flood." each item has a stop, and keeps it.
        items_have_stops = ".--" in body.text.replace(" ", "")
        is_lone_stop = plan.style.punctuation.has_closing_stop(body.text) and not items_have_stops
        draft.stop_after_items = "." if is_lone_stop else ""
    if plan.italics:
        draft.card = draft.card._replace(italics=tuple([values[number] for number in plan.italics]))
    return draft


def _without_blanks(plan: Plan, values: list[str]) -> tuple[Plan, list[str]]:
    """Return the plan and the values for the same field without its empty subfields."""
    by_source = dict(zip(plan.selection.sources, values))
    plan = plan.without(tuple(index for index, value in by_source.items() if not value))
    return plan, [by_source[index] for index in plan.selection.sources]
