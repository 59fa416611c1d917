"""What stands for a record in a result list: its maker, its year and one link."""

import re
from collections.abc import Mapping
from typing import Any

from renderer.describing.choices.names import is_author, responsibility
from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_QUALIFIER = re.compile(r"\(([^()]*)\)")


def abridge(worksheet: Worksheet, settings: Mapping[str, Any]) -> None:
    """Of the drafts whose rules are `abridged`, at most one of each role stays in the brief view."""
    by_role: dict[str, list[Draft]] = {}
    for draft in worksheet.drafts:
        if draft.page.brief and draft.rule.abridged:
            draft.page = draft.page._replace(brief=False)
            by_role.setdefault(draft.rule.role, []).append(draft)
    for role, drafts in by_role.items():
        words = ""
        if role == "contributor":
            drafts = _makers(drafts, worksheet, settings)
        elif role == "online":
            drafts = [draft for draft in drafts if draft.body.addresses]
        elif role == "publication":
            dates = worksheet.citation.get("date", [""])
            year = _YEAR.search(" ".join(dates))
            words = year[0] if year else dates[0]
            drafts = drafts if re.search(r"\d", words) else []
        for draft in drafts[:1]:
            draft.page = draft.page._replace(brief=True, in_brief=words)


def _makers(names: list[Draft], worksheet: Worksheet, settings: Mapping[str, Any]) -> list[Draft]:
    """Authors come first, and then those whom the title page names. A main entry needs no stand-in."""
    if any(draft.rule.role == "heading" and draft.page.section == "names" for draft in worksheet.drafts):
        return []
    stated = responsibility(worksheet)

    def rank(draft: Draft) -> tuple[bool, int, bool]:
        name = draft.name if draft.access_point.words else draft.body.text
        is_body = not draft.rule.cite.get("contributor")
        at = stated.casefold().find(re.split(r",| \(", name.casefold())[0].rstrip("."))
        wrote = is_author(draft, name, stated, settings) and bool(
            draft.access_point.roles or not is_body or stated
        )
        return not wrote, at if at >= 0 else len(stated), is_body

    def is_of_the_trade(draft: Draft) -> bool:
        roles = draft.access_point.roles or [
            qualifier.casefold() for qualifier in _QUALIFIER.findall(draft.body.text)
        ]
        return bool(roles) and all(role in settings["trade_roles"] for role in roles)

    return sorted((d for d in names if d.page.section == "names" and not is_of_the_trade(d)), key=rank)
