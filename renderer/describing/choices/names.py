"""Who made a work, who wrote it, and who only owned the copy."""

import re
from collections.abc import Mapping
from typing import Any

from renderer.describing.draft import Draft
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording


def credit_names(
    worksheet: Worksheet, settings: Mapping[str, Any], wording: Wording, punctuation: Punctuation
) -> None:
    """Set apart the names that belong to the copy, and give the other contributors to the citation."""
    citation = worksheet.citation
    citation.pop("contributor", None)
    stated = next((draft.title.responsibility for draft in worksheet.drafts if draft.title), "")
    for draft in worksheet.drafts:
        if draft.rule.role != "contributor" and not (draft.rule.cite and draft.rule.cite.get("contributor")):
            continue
        if draft.roles and all(role in settings["copy_roles"] for role in draft.roles):
            if draft.rule.role == "contributor":
                draft.label, draft.section = wording.phrase("provenance"), "notes"
        elif steps := dict(draft.plan.citations).get("contributor"):
            name = punctuation.bare(draft.body.text_of(draft.body.values(*steps)))
            fact = "co-author" if _is_author(draft, name, stated, settings) else "contributor"
            citation.setdefault(
                "editor" if "editor" in draft.roles and fact != "co-author" else fact, []
            ).append(name)


def _is_author(draft: Draft, name: str, stated: str, settings: Mapping[str, Any]) -> bool:
    """With no role, a name is an author's unless the statement of responsibility suggests otherwise."""
    if draft.roles:
        return any(role in settings["author_roles"] for role in draft.roles)
    first = stated.partition(";")[0].casefold()
    before, found, after = first.partition(name.partition(",")[0].casefold())
    words = set(re.findall(r"\w+", f"{before} {after[:12]}"))
    return not stated or (bool(found) and words.isdisjoint(" ".join(settings["editing_words"]).split()))
