"""Nothing prints twice."""

from renderer.describing.worksheet import Worksheet

_MARKS_AS_SPACES = bytes.maketrans(b".,:;/[]()", b" " * 9)  # bytes, since str.translate is slow


def leave_out_repeats(worksheet: Worksheet) -> None:
    seen: set[tuple[str, bytes]] = set()
    repeats = {}
    for draft in worksheet.drafts:
        if among := draft.rule.distinct:
            key = among, b" ".join(draft.body.text.casefold().encode().translate(_MARKS_AS_SPACES).split())
            if key in seen:
                repeats[draft] = f"it repeats one of the {among}"
            seen.add(key)
    worksheet.leave_out(repeats)
