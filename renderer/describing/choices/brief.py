"""Chooses the one contributor, year and online link that stand for a record in a result list."""

import re
from collections.abc import Mapping
from typing import Any

from renderer.describing.choices.names import is_author, statement_of_responsibility
from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_QUALIFIER = re.compile(r"\(([^()]*)\)")


def abridge(worksheet: Worksheet, settings: Mapping[str, Any]) -> None:
    """Choose the one contributor, year and online link that the brief view shows.

    This affects only drafts whose rules set `abridged`. At most one draft of each role keeps its `page.brief`
    flag. None is removed from the worksheet.
    """
    by_role: dict[str, list[Draft]] = {}
    for draft in worksheet.drafts:
        if draft.page.brief and draft.rule.abridged:
            draft.page = draft.page._replace(brief=False)
            by_role.setdefault(draft.rule.role, []).append(draft)
    for role, candidates in by_role.items():
        short_text = ""
        if role == "contributor":
            candidates = _rank_contributors(candidates, worksheet, settings)
        elif role == "online":
            candidates = [draft for draft in candidates if draft.body.addresses]
        elif role == "publication":  # only the date of an imprint shows
            dates = worksheet.citation.get("date", [""])
            year = _YEAR.search(" ".join(dates))
            short_text = year[0] if year else dates[0]
            if not re.search(r"\d", short_text):
                continue
        if candidates:
            chosen = candidates[0]
            chosen.page = chosen.page._replace(brief=True, in_brief=short_text)


def _rank_contributors(names: list[Draft], worksheet: Worksheet, settings: Mapping[str, Any]) -> list[Draft]:
    """Return the added entries that could stand in for a missing main entry, the best first.

    Authors come first, and then names in the order of the statement of responsibility. A record with a
    name as its main entry needs no stand-in, and gets an empty list.
    """
    if any(draft.rule.role == "heading" and draft.page.section == "names" for draft in worksheet.drafts):
        return []
    responsibility = statement_of_responsibility(worksheet)

    def rank(draft: Draft) -> tuple[bool, int, bool]:
        """Return a sort key that puts authors first, then names that 245 $c gives earlier, then people."""
        name = draft.name if draft.access_point.words else draft.body.text
        is_corporate = not draft.rule.cite.get("contributor")
        surname = re.split(r",| \(", name.casefold())[0].rstrip(".")
        position = responsibility.casefold().find(surname)
        if position < 0:
            position = len(responsibility)
        # A corporate body is not taken for an author without a relator or a statement of responsibility.
        can_be_author = bool(draft.access_point.roles or responsibility) or not is_corporate
        wrote = can_be_author and is_author(draft, name, responsibility, settings)
        return not wrote, position, is_corporate

    def is_book_trade_name(draft: Draft) -> bool:
        """Is the name only that of a printer or the like (the profile's `trade_roles`)?

        The relators decide. If there are none, qualifiers such as "(Printer)" are used.
        """
        roles = draft.access_point.roles or [
            qualifier.casefold() for qualifier in _QUALIFIER.findall(draft.body.text)
        ]
        return bool(roles) and all(role in settings["trade_roles"] for role in roles)

    candidates = [draft for draft in names if draft.page.section == "names" and not is_book_trade_name(draft)]
    return sorted(candidates, key=rank)
