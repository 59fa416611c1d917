"""Who made a work, who wrote it, and who only owned the copy."""

import re
from collections.abc import Mapping
from typing import Any

from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording


def credit_names(worksheet: Worksheet, settings: Mapping[str, Any], wording: Wording) -> None:
    """Set apart the names that belong to the copy, and give the other contributors to the citation."""
    citation = worksheet.citation
    citation.pop("contributor", None)
    citation.pop("corporate-contributor", None)
    stated = responsibility(worksheet)
    for draft in worksheet.drafts:
        cite, roles = draft.rule.cite, draft.access_point.roles
        if not (draft.rule.role == "contributor" or "contributor" in cite or "corporate-contributor" in cite):
            continue
        if roles and all(role in settings["copy_roles"] for role in roles):
            if draft.rule.role == "contributor" and "label" not in draft.rule.own:
                draft.label, draft.page = wording.phrase("provenance"), draft.page._replace(section="notes")
        elif (name := draft.facts.get("contributor")) is not None:
            fact = "editor" if "editor" in roles else "contributor"
            wrote = is_author(draft, name, stated, settings)
            citation.setdefault("co-author" if wrote else fact, []).append(name)
        elif (name := draft.facts.get("corporate-contributor")) is not None:
            wrote = _is_corporate_author(draft, name, stated, settings, citation)
            citation.setdefault("corporate-co-author" if wrote else "corporate-contributor", []).append(name)


def responsibility(worksheet: Worksheet) -> str:
    return next((draft.page.title.responsibility for draft in worksheet.drafts if draft.page.title), "")


def is_author(draft: Draft, name: str, stated: str, settings: Mapping[str, Any]) -> bool:
    """With no role, a name is an author's unless the statement of responsibility suggests otherwise."""
    if draft.access_point.roles:
        return any(role in settings["author_roles"] for role in draft.access_point.roles)
    first = stated.partition(";")[0].casefold()
    surname = name.lstrip(", ").partition(",")[0].casefold()
    if not surname:
        return not stated
    before, found, after = first.partition(surname)
    words = set(re.findall(r"\w+", f"{before} {after[:12]}"))
    return not stated or (bool(found) and words.isdisjoint(" ".join(settings["editing_words"]).split()))


def _is_corporate_author(
    draft: Draft, name: str, stated: str, settings: Mapping[str, Any], citation: Mapping[str, Any]
) -> bool:
    """Sponsors and vendors are traced too, so one that only issued a work is its author if nobody else is."""
    if draft.access_point.roles and "issuing body" not in draft.access_point.roles:
        return is_author(draft, name, stated, settings)
    if not citation.keys().isdisjoint(
        ("author", "co-author", "editor", "corporate-author", "corporate-co-author")
    ):
        return False
    unit = name.partition(" (")[0].rpartition(". ")[2]
    credit = stated or " ".join(citation.get("publisher", ()))
    return bool(draft.access_point.roles) or is_author(draft, unit, credit, settings)
