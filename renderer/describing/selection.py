"""Choices that rest on the whole record: one call number, which subjects, no repeats, and the numerals."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from renderer.describing.drafts import Draft

_MARKS_AS_SPACES = bytes.maketrans(b".,:;/[]()", b" " * 9)  # bytes, since str.translate is slow
_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC")),
    *((50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)


def select(drafts: list[Draft], settings: Mapping[str, Any], omissions: list[tuple[int, str]]) -> list[Draft]:
    """Return the drafts that print, numbering the tracings. They come, and stay, in printing order."""
    call_number = vocabularies = None
    seen: set[tuple[str, bytes]] = set()
    subjects, others = count(1), count(1)
    kept = []
    for draft in drafts:
        rule = draft.plan.rule
        if rule.role == "call-number":
            call_number = call_number or _call_number(drafts, settings["call_numbers"])
            if draft is not call_number:
                omissions.append((draft.fields[0], "it is not the call number (settings.call_numbers)"))
                continue
        if draft.vocabulary:
            vocabularies = vocabularies or _vocabularies(drafts, settings["subject_vocabularies"])
            if draft.vocabulary not in vocabularies:
                why = f"its vocabulary, {draft.vocabulary}, is not traced (settings.subject_vocabularies)"
                omissions.append((draft.fields[0], why))
                continue
        if rule.distinct:
            key = rule.distinct, b" ".join(draft.text.casefold().encode().translate(_MARKS_AS_SPACES).split())
            if key in seen:
                omissions.append((draft.fields[0], f"it repeats one of the {rule.distinct}"))
                continue
            seen.add(key)
        if rule.role == "tracing":
            draft.numeral = f"{next(subjects) if rule.entry == 'subject' else _roman(next(others))}."
        kept.append(draft)
    return kept


def _call_number(drafts: list[Draft], tags: tuple[str, ...]) -> Draft | None:
    candidates = [
        draft for draft in drafts if draft.plan.rule.role == "call-number" and draft.tags[0] in tags
    ]
    return min(candidates, key=lambda draft: tags.index(draft.tags[0]), default=None)


def _vocabularies(drafts: list[Draft], preferred: tuple[str, ...]) -> set[str]:
    present = {draft.vocabulary for draft in drafts if draft.vocabulary}
    return present.intersection(preferred) or present


def _roman(number: int) -> str:
    numeral = ""
    for value, letters in _ROMAN:
        if number >= value:
            times, number = divmod(number, value)
            numeral += letters * times
    return numeral
