"""Nothing prints twice."""

import re

from renderer.describing.worksheet import Worksheet

_MARKS_AS_SPACES = bytes.maketrans(b".,:;/[]()", b" " * 9)  # bytes, since str.translate is slow
# What comes before the number, the 978 of an ISBN-13, and the nine digits that both forms share.
_ISBN = re.compile(r"(\D*)(978)?(\d{9})[\dX](?!\d)(?!.*\d{9})")


def bare_words(text: str) -> bytes:
    """Return what two texts have in common if they differ only in case and punctuation."""
    return b" ".join(text.casefold().encode().translate(_MARKS_AS_SPACES).split())


def leave_out_repeats(worksheet: Worksheet) -> None:
    seen: set[tuple[str, bytes]] = set()
    repeats = {}
    for draft in worksheet.drafts:
        if among := draft.rule.distinct:
            key = among, bare_words(draft.body.text)
            if key in seen:
                repeats[draft] = f"it repeats one of the {among}"
            seen.add(key)
    worksheet.leave_out(repeats)


def leave_out_short_isbns(worksheet: Worksheet) -> None:
    """A valid ISBN-10 does not give way to an invalid ISBN-13."""
    drafts = [draft for draft in worksheet.drafts if draft.rule.unless_isbn13]
    isbns = {draft: found for draft in drafts if (found := _ISBN.match(draft.body.text.replace("-", "")))}
    long = {(found[1], found[3]) for found in isbns.values() if found[2]}
    worksheet.leave_out(
        {
            d: "it repeats its ISBN-13"
            for d, found in isbns.items()
            if not found[2] and (found[1], found[3]) in long
        }
    )
