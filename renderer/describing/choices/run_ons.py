"""Runs one field on from another's statement, as a copyright date runs on from the date of publication."""

from itertools import pairwise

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
                _run_on(leading.twin, draft.twin, draft.rule.framing.run_on, punctuation)
            # ISBD puts a distributor that has no date of its own before the date of publication.
            is_undated = draft.rule.framing.run_on == " ; " and "c" not in draft.plan.selection.printed_codes
            dates = _take_dates(leading) if is_undated else ""
            _run_on(leading, draft, draft.rule.framing.run_on, punctuation)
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


def join_split_imprint(worksheet: Worksheet, punctuation: Punctuation) -> None:
    """Join an imprint that was recorded as two fields, in either order.

    260 $aLeeds and 260 $bMoor Press,$c1901 give "Leeds : Moor Press, 1901". Two imprints that both have a
    place, a publisher or a date are different statements, and stay apart.
    """
    imprints = [draft for draft in worksheet.drafts if draft.rule.cite.get("place")]
    if len(imprints) != 2 or any(draft.twin for draft in imprints):
        return
    start, rest = sorted(imprints, key=lambda draft: draft.plan.selection.printed_codes)
    start_codes, rest_codes = start.plan.selection.printed_codes, rest.plan.selection.printed_codes
    if start.tags == rest.tags and start_codes.isalpha() and max(start_codes) < min(rest_codes):
        _run_on(start, rest, rest.plan.joiner.steps[0].punctuation, punctuation)
        worksheet.drafts.remove(rest)


def leave_out_repeated_imprint(worksheet: Worksheet) -> None:
    """Leave off a card an imprint that differs from the next only in its date."""
    imprints = [
        draft
        for draft in worksheet.drafts
        if draft.rule.role == "publication" and "publisher" in draft.citation_facts
    ]
    repeats = {
        first: "the next imprint repeats it, with another date"
        for first, second in pairwise(imprints)
        if not first.twin
        and all(
            first.citation_facts.get(part) == second.citation_facts.get(part)
            for part in ("place", "publisher")
        )
    }
    worksheet.leave_out(repeats)


def put_continuations_last(worksheet: Worksheet) -> None:
    """Move the contents notes that continue another, if they were recorded before it.

    A continuation, such as a 505 with first indicator 8, is known by having no display constant.
    """
    drafts = worksheet.drafts
    positions = [at for at, draft in enumerate(drafts) if draft.rule.markup.items]
    lists = [drafts[at] for at in positions]
    start = next((at for at, draft in enumerate(lists) if draft.frame.constant), 0)
    for at, draft in zip(positions, lists[start:] + lists[:start]):
        drafts[at] = draft


def join_continued_notes(worksheet: Worksheet, punctuation: Punctuation) -> None:
    """Make several contents notes, or several summaries, read as one note on a card.

    A display constant prints only the first time. A list that breaks off with no full stop runs on.
    """
    constants: dict[str, str] = {}
    previous = None
    for draft in list(worksheet.drafts):
        if draft.rule.section not in ("contents", "summary") or draft.rule.links.follow:
            continue
        for each in filter(None, [draft, draft.twin]):
            if each.frame.constant == constants.get(draft.tags[0]):
                each.frame = each.frame._replace(constant="")
            elif each.frame.constant:
                constants[draft.tags[0]] = each.frame.constant
        if previous and _continues(draft, previous):
            _run_on(previous, draft, " -- " if "--" in previous.body.text else "; ", punctuation)
            worksheet.drafts.remove(draft)
        else:
            previous = draft


def _continues(draft: Draft, previous: Draft) -> bool:
    """Is the draft the rest of a list that the previous draft left unfinished?"""
    if draft.frame.constant or draft.twin or previous.twin or not previous.rule.markup.items:
        return False
    is_list = bool(previous.rule.markup.items.search(previous.body.text))
    return is_list and draft.tags[0] == previous.tags[0] and not previous.body.text.endswith((".", ")"))


def _run_on(leading: Draft, draft: Draft, separator: str, punctuation: Punctuation) -> None:
    """Append a draft's text to the leading draft's, replacing a final stop with the separator."""
    body = leading.body
    body.revise_ending(punctuation.without_stop(body.text) or body.text)
    body.add(punctuation.between(body.text, separator, draft.body.text), "punctuation")
    body.extend(draft.body)
    leading.tags += draft.tags
    leading.fields += draft.fields
