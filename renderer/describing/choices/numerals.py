"""The numerals of the tracings: Arabic for subjects, and Roman for the rest."""

from itertools import count

from renderer.describing.draft import Draft

_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC")),
    *((50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)


def number_tracings(drafts: list[Draft]) -> None:
    subjects, others = count(1), count(1)
    for draft in drafts:
        if draft.rule.role == "tracing":
            draft.numeral = f"{next(subjects) if draft.rule.entry == 'subject' else _roman(next(others))}."


def _roman(number: int) -> str:
    numeral = ""
    for value, letters in _ROMAN:
        if number >= value:
            times, number = divmod(number, value)
            numeral += letters * times
    return numeral
