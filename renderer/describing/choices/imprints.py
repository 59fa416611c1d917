"""Makes one imprint of a record that has it in two fields, or has it twice."""

from itertools import pairwise

from renderer.describing.choices.run_ons import run_on
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet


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
        run_on(start, rest, rest.plan.joiner.steps[0].punctuation, punctuation)
        worksheet.drafts.remove(rest)


def leave_out_repeated_imprint(worksheet: Worksheet) -> None:
    """Leave out an imprint that differs from the next only in its date."""
    imprints = [
        draft
        for draft in worksheet.drafts
        if draft.rule.role == "publication" and "publisher" in draft.citation_facts
    ]
    repeats = {
        first: "the next imprint repeats it, with another date"
        for first, second in pairwise(imprints)
        if not (first.twin or first.rule.house_keys)
        and all(
            first.citation_facts.get(part) == second.citation_facts.get(part)
            for part in ("place", "publisher")
        )
    }
    worksheet.leave_out(repeats)
