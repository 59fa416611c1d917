"""Nothing prints twice."""

import re
from collections.abc import Iterable
from itertools import islice

from renderer.describing.draft import Draft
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


def leave_out_repeated_lines(worksheet: Worksheet) -> None:
    """A reader needs no line twice, no variant that is in the title, and no field that another supplants."""
    title = next((bare_words(d.body.text) for d in worksheet.drafts if d.rule.role == "title"), b"")
    seen: dict[tuple[str, str, str], None] = {}
    repeats = {}
    yielding = []
    for draft in worksheet.drafts:
        rule = draft.rule
        line = draft.label, draft.constant, draft.body.text
        if line in seen and not rule.group:
            repeats[draft] = "it repeats an earlier line"
        elif rule.unless_in_title and b" %b " % bare_words(draft.body.text) in b" %b " % title:
            repeats[draft] = "the title has its words"
        elif rule.unless_said and _is_said(draft, seen):
            repeats[draft] = "an earlier line has its words"
        elif rule.gives_way_to:
            yielding.append(draft)
        seen[line] = None
    worksheet.leave_out(repeats)
    worksheet.leave_out(_supplanted(yielding, worksheet.drafts))


def _is_said(draft: Draft, earlier: Iterable[tuple[str, str, str]]) -> bool:
    said = [
        *draft.rule.unless_said,
        *(text for label, _, text in islice(earlier, 200) if label == draft.label),
    ]
    return set(bare_words(draft.body.text).split()) <= set(bare_words(" ".join(said)).split())


def _supplanted(yielding: list[Draft], drafts: list[Draft]) -> dict[Draft, str]:
    """If there are too few others to stand for them all, only those that begin alike give way."""
    kinds: dict[tuple[tuple[str, ...], str], list[Draft]] = {}
    for draft in yielding:
        kinds.setdefault((draft.rule.gives_way_to, draft.label), []).append(draft)
    supplanted = {}
    for (tags, label), own in kinds.items():
        others = [draft for draft in drafts if draft.tags[0] in tags and draft.label == label]
        beginnings = {bare_words(draft.body.text)[:12] for draft in others}
        for draft in own:
            if len(others) >= len(own) or bare_words(draft.body.text)[:12] in beginnings:
                supplanted[draft] = f"the {others[0].tags[0]} says the same"
    return supplanted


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
