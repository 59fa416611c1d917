"""Decides which added entries are authors, which are other contributors, and which only owned the copy."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording

_WORD = re.compile(r"\bed\.|\w+")  # "ed." keeps its stop, which tells it from the forename Ed
_BY = re.compile(r"\b(?:by|par|von)\b")  # the word between a role and the names, as in "edited by"


def credit_names(worksheet: Worksheet, settings: Mapping[str, Any], wording: Wording) -> None:
    """Add each added entry's name to the citation, as a co-author, an editor or another contributor.

    A name whose relators all concern the library's copy, such as "former owner", is not cited. It moves to
    the notes, with the label for provenance.
    """
    citation = worksheet.citation
    citation.pop("contributor", None)
    citation.pop("corporate-contributor", None)
    responsibility = statement_of_responsibility(worksheet)
    for draft in worksheet.drafts:
        cite = draft.rule.cite
        if not cite and draft.rule.role != "contributor":
            continue
        roles = draft.access_point.roles
        main_entry = draft.citation_facts.get("author")
        if main_entry and _is_only_editor(draft, main_entry, responsibility, wording):
            _cite_author_as_editor(citation, main_entry)
        if not (draft.rule.role == "contributor" or "contributor" in cite or "corporate-contributor" in cite):
            continue
        if roles and all(role in settings["copy_roles"] for role in roles):
            if draft.rule.role == "contributor" and "label" not in draft.rule.house_keys:
                draft.label = wording.phrase("provenance")
                draft.page = draft.page._replace(section="notes")
        elif (name := draft.citation_facts.get("contributor")) is not None:
            if _is_only_editor(draft, name, responsibility, wording):
                credit = "editor"
            elif is_author(draft, name, responsibility, settings):
                credit = "co-author"
            elif "editor" in roles:
                credit = "editor"
            else:
                credit = "contributor"
            citation.setdefault(credit, []).append(name)
        elif (name := draft.citation_facts.get("corporate-contributor")) is not None:
            wrote = _is_corporate_author(draft, name, responsibility, settings, citation)
            credit = "corporate-co-author" if wrote else "corporate-contributor"
            citation.setdefault(credit, []).append(name)


def _cite_author_as_editor(citation: dict[str, list[str]], name: str) -> None:
    """Move the name in the main entry from the citation's authors to its editors."""
    authors = [author for author in citation.pop("author", ()) if author != name]
    if authors:
        citation["author"] = authors
    citation.setdefault("editor", []).append(name)


def _is_only_editor(draft: Draft, name: str, responsibility: str, wording: Wording) -> bool:
    """Did this person edit the work, and not write it?

    A relator decides, if there is one. Otherwise the words that credit the surname in 245 $c must include
    one that the `credits` code list gives for an editor.
    """
    if draft.access_point.roles:
        return set(draft.access_point.roles) == {"editor"}
    roles_by_word = wording.code_list("credits", english=True)
    surname = name.lstrip(", ").partition(",")[0].casefold()
    words = _WORD.findall(_words_crediting(surname, responsibility.casefold()))
    return any(roles_by_word.get(word) == "editor" for word in words)


def _words_crediting(surname: str, responsibility: str) -> str:
    """Return the part of a statement of responsibility that says what the person with this surname did.

    In "edited by Ann Quill, with notes by Jo Pike", that is "edited" for Quill. Where no "by" introduces the
    name, as in "Ann Quill, Jo Pike, editors", it is the whole statement. Return "" if the surname is absent.
    """
    if not surname or surname not in responsibility:
        return ""
    statement = next((part for part in responsibility.split(";") if surname in part), "")
    clauses = _BY.split(statement)
    if len(clauses) == 1:
        return statement
    for earlier, clause in pairwise(["", *clauses]):
        if surname in clause:
            return earlier
    return ""


def statement_of_responsibility(worksheet: Worksheet) -> str:
    """Return the statement of responsibility (245 $c) among the drafts, or "" if there is none."""
    return next((draft.page.title.responsibility for draft in worksheet.drafts if draft.page.title), "")


def is_author(draft: Draft, name: str, responsibility: str, settings: Mapping[str, Any]) -> bool:
    """Is this added entry for one of the work's authors?

    A relator decides, if there is one. Otherwise the surname must be in the first statement of
    responsibility, with no word such as "edited" before or just after it. If the record has no statement of
    responsibility, the name counts as an author.
    """
    if draft.access_point.roles:
        return any(role in settings["author_roles"] for role in draft.access_point.roles)
    if not responsibility:
        return True
    surname = name.lstrip(", ").partition(",")[0].casefold()
    first_statement = responsibility.partition(";")[0].casefold()
    if not surname or surname not in first_statement:
        return False
    before, _, after = first_statement.partition(surname)
    nearby_words = set(re.findall(r"\w+", f"{before} {after[:12]}"))
    return nearby_words.isdisjoint(" ".join(settings["editing_words"]).split())


def _is_corporate_author(
    draft: Draft, name: str, responsibility: str, settings: Mapping[str, Any], citation: Mapping[str, Any]
) -> bool:
    """Should this corporate added entry (710) be cited as an author?

    A relator other than "issuing body" decides the matter. Otherwise the body might be only a sponsor or
    vendor, so it can be an author only if the citation has no other author or editor.

    A body with no relator must also be credited in the statement of responsibility or, if there is none, as
    the publisher. Only its last unit is looked for: "Survey Office" in "Leeds. Survey Office".
    """
    if draft.access_point.roles and "issuing body" not in draft.access_point.roles:
        return is_author(draft, name, responsibility, settings)
    if not citation.keys().isdisjoint(
        ("author", "co-author", "editor", "corporate-author", "corporate-co-author")
    ):
        return False
    unit = name.partition(" (")[0].rpartition(". ")[2]
    credit = responsibility or " ".join(citation.get("publisher", ()))
    return bool(draft.access_point.roles) or is_author(draft, unit, credit, settings)
