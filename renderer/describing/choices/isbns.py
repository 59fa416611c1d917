"""Prints each ISBN once, with the qualifiers from all the fields that have it."""

import re

from renderer.describing.choices.repeats import comparable_words
from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

# The caption, the number and the qualifier, as in "ISBN 0-306-40615-2 (pbk.)".
# A text with two ISBNs does not match.
_ISBN = re.compile(r"(\D*)((?:97[89]-?)?(?:\d-?){9}[\dX])(?![\d-])(?!.*(?:\d-?){9})(.*)")


def join_isbns(worksheet: Worksheet) -> None:
    """Leave out each 020 that repeats an ISBN, and add any new qualifier to the one that stays.

    With `unless_isbn13`, an ISBN-10 counts as a repeat of its ISBN-13. Two numbers are compared only if they
    are both valid or both qualified, so a valid ISBN never gives way to an invalid one.
    """
    drafts = [
        draft for draft in worksheet.drafts if draft.rule.role == "identifier" and draft.rule.cite.get("isbn")
    ]
    for draft in drafts:
        draft.twin = None  # the 880 has the same number and price in another script
    if len(drafts) < 2:
        return
    isbns = {draft: found for draft in drafts if (found := _ISBN.match(draft.body.text))}
    numbers = {draft: found[2].replace("-", "") for draft, found in isbns.items()}
    first_with: dict[tuple[str, str], Draft] = {}  # by the caption, and the number without its check digit
    repeats = {}
    for draft in sorted(isbns, key=lambda draft: len(numbers[draft]) == 10):  # ISBN-13s come first
        caption, number, qualifier = isbns[draft][1], numbers[draft], isbns[draft][3]
        # One ISBN may have both the captions "(other format)" and "(other edition)", so they count as one.
        if "(" in caption:
            caption = "("
        isbn13 = None
        if draft.rule.repeats.unless_isbn13 and len(number) == 10:
            isbn13 = first_with.get((caption, f"978{number[:9]}"))
        if isbn13:
            kept = isbn13
            repeats[draft] = "it repeats its ISBN-13"
            if isbns[kept][3]:  # the ISBN-13 has a qualifier already
                continue
        else:
            kept = first_with.setdefault((caption, number[:-1]), draft)
            if kept is draft or numbers[kept] != number:
                continue
            repeats[draft] = "it repeats an ISBN"
        if not set(comparable_words(qualifier).split()) <= set(comparable_words(kept.body.text).split()):
            kept.body.add(qualifier)
    worksheet.leave_out(repeats)
