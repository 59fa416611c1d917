"""Numbers a record's tracings, and leaves out any that would repeat the main entry."""

from itertools import count

from renderer.describing.choices.repeats import comparable_words
from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_HUNDREDS = ("", "C", "CC", "CCC", "CD", "D", "DC", "DCC", "DCCC", "CM")


def leave_out_tracings_of_main_entry(worksheet: Worksheet) -> None:
    """Leave out any added entry that would be filed under the same words as the main entry."""
    main_entry = next((draft for draft in worksheet.drafts if draft.rule.role in ("heading", "title")), None)
    if main_entry and main_entry.rule.role == "title":
        _leave_out_title_tracing(worksheet, main_entry)
    elif main_entry:
        _leave_out_name_tracing(worksheet, main_entry)


def _leave_out_name_tracing(worksheet: Worksheet, main_entry: Draft) -> None:
    """Leave out a 700 that reads the same as the 100, as it does when only a $4 tells them apart."""
    heading = main_entry.body.text.rstrip(".")
    needless = {}
    for draft in worksheet.drafts:
        is_name = draft.rule.role == "tracing" and draft.rule.headings.entry == "name"
        if is_name and not draft.frame.constant and draft.body.text.rstrip(".") == heading:
            needless[draft] = "the name is the main entry"
    worksheet.leave_out(needless)


def _leave_out_title_tracing(worksheet: Worksheet, main_entry: Draft) -> None:
    """Leave out the title tracing of a record with no 1XX, whose main card is already filed by title."""
    title_proper = [comparable_words(text) for text in worksheet.citation.get("title", ())[:1]]
    needless = {}
    for draft in worksheet.drafts:
        if draft.rule.role != "tracing" or draft.rule.headings.entry != "title":
            continue
        if draft.fields == main_entry.fields or comparable_words(draft.body.text) in title_proper:
            needless[draft] = "the title is the main entry"
    worksheet.leave_out(needless)


def number_tracings(drafts: list[Draft]) -> None:
    """Number the subject tracings 1, 2, 3, and the other tracings I, II, III.

    Only the first series can be traced as just "Series.". A later series prints in full.
    """
    subject_numbers, other_numbers = count(1), count(1)
    short_forms_used: set[str] = set()
    for draft in drafts:
        if draft.rule.role != "tracing":
            continue
        if draft.rule.headings.entry == "subject":
            draft.numeral = f"{next(subject_numbers)}."
        else:
            draft.numeral = f"{_roman_numeral(next(other_numbers))}."
        if draft.frame.traced_as in short_forms_used:
            draft.frame = draft.frame._replace(traced_as="")
        elif draft.frame.traced_as:
            short_forms_used.add(draft.frame.traced_as)


def _roman_numeral(number: int) -> str:
    """Return a number in Roman numerals: 4 gives "IV"."""
    return (
        "M" * (number // 1000)
        + _HUNDREDS[number // 100 % 10]
        + _TENS[number // 10 % 10]
        + _UNITS[number % 10]
    )
