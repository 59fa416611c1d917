"""Runs one field on from another's statement, as a copyright date runs on from the date of publication."""

from renderer.describing.draft import Draft
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet


def join_run_ons(worksheet: Worksheet, punctuation: Punctuation) -> None:
    """Append each draft whose rule has `run_on` to an earlier draft with the same role.

    264 #4 $c©1989 is added to the imprint: "Leeds : Quill, 1990, ©1989". If several drafts share the first
    rank in that role, the last of them is used. The run-on stays separate if there is no earlier draft, or if
    the run-on has an 880 and the earlier draft has none.
    """
    leading_by_role: dict[str, Draft] = {}
    kept = []
    for draft in worksheet.drafts:
        leading = leading_by_role.get(draft.rule.role)
        if leading and draft.rule.framing.run_on and (leading.twin or not draft.twin):
            if leading.twin and draft.twin:
                run_on(leading.twin, draft.twin, draft.rule.framing.run_on, punctuation)
            # ISBD puts a distributor that has no date of its own before the date of publication.
            is_undated = draft.rule.framing.run_on == " ; " and "c" not in draft.plan.selection.printed_codes
            dates = _take_dates(leading) if is_undated else ""
            run_on(leading, draft, draft.rule.framing.run_on, punctuation)
            if dates:
                leading.body.revise_ending(punctuation.without_stop(leading.body.text))
                leading.body.add(dates)
            continue
        if not leading or leading.plan.rank == draft.plan.rank:
            leading_by_role[draft.rule.role] = draft
        kept.append(draft)
    worksheet.drafts = kept


def _take_dates(imprint: Draft) -> str:
    """Remove the end of an imprint, from the comma before its date, and return that text."""
    date = imprint.citation_facts.get("date")
    start, comma, dates = imprint.body.text.rpartition(f", {date}")
    if not (date and comma):
        return ""
    imprint.body.revise_ending(start)
    return comma + dates


def run_on(leading: Draft, draft: Draft, separator: str, punctuation: Punctuation) -> None:
    """Append a draft's text to the leading draft's, replacing a final stop with the separator."""
    body = leading.body
    body.revise_ending(punctuation.without_stop(body.text) or body.text)
    body.add(punctuation.between(body.text, separator, draft.body.text), "punctuation")
    body.extend(draft.body)
    leading.tags += draft.tags
    leading.fields += draft.fields
