"""Makes a note that was recorded in several fields, such as a long list of contents, read as one."""

from renderer.describing.choices.run_ons import run_on
from renderer.describing.draft import Draft
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet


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
        if "constant" in draft.rule.house_keys:
            continue
        for each in filter(None, [draft, draft.twin]):
            if each.frame.constant == constants.get(draft.tags[0]):
                each.frame = each.frame._replace(constant="")
            elif each.frame.constant:
                constants[draft.tags[0]] = each.frame.constant
        if previous and _continues(draft, previous):
            run_on(previous, draft, " -- " if "--" in previous.body.text else "; ", punctuation)
            worksheet.drafts.remove(draft)
        else:
            previous = draft


def _continues(draft: Draft, previous: Draft) -> bool:
    """Is the draft the rest of a list that the previous draft left unfinished?"""
    if draft.frame.constant or draft.twin or previous.twin or not previous.rule.markup.items:
        return False
    is_list = bool(previous.rule.markup.items.search(previous.body.text))
    return is_list and draft.tags[0] == previous.tags[0] and not previous.body.text.endswith((".", ")"))
