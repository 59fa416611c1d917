"""Several fields as one sentence: unions, splits and mergers, and notes that share a constant."""

from collections.abc import Sequence

from renderer.describing.description import Mark
from renderer.describing.drafts import Draft
from renderer.describing.punctuation import Punctuation
from renderer.profiles import Wording

# A member that is hidden or empty is None: it prints nothing, but it shows that the group is larger.
Members = Sequence[Draft | None]


def is_incomplete(members: Members) -> bool:
    """Does a sentence that needs two or more titles lack any of them?"""
    shown = next(member for member in members if member)
    return "and" in shown.plan.rule.group and (len(members) < 2 or not all(members))


def sentence(members: Members, wording: Wording, punctuation: Punctuation) -> Draft:
    """Join the members that print. The sentence claims no more than they bear out."""
    shown = [member for member in members if member]
    first = shown[0]
    words = {name: wording.say(text) for name, text in first.plan.rule.group.items()}
    has_result = "result" in words and len(members) > 1 and members[-1] is not None
    whole = Draft(first.plan, "", 0, "", [])
    whole.tags = tuple(tag for member in shown for tag in member.tags)
    whole.fields = tuple(position for member in shown for position in member.fields)
    whole.constant, whole.is_phrase, whole.stop = first.constant, first.is_phrase, shown[-1].stop
    if is_incomplete(members) and not first.is_phrase:
        if has_result and len(shown) == 1:
            whole.constant = words.get("result_only", whole.constant)
        elif "result" not in words or len(members) == 1:
            whole.constant = words.get("partial", whole.constant)
    listed = len(shown) - has_result
    pieces: list[str] = []
    length = 0
    for number, member in enumerate(shown):
        parts: list[tuple[str, Sequence[Mark]]] = []
        if number:
            word = (
                words["result"] if number == listed else words.get("and", "") if number == listed - 1 else ""
            )
            kind = "constant"
            if member.is_phrase and member.constant != shown[number - 1].constant:
                word, kind = member.constant, "phrase"
            mark = words.get("separator", "; ") if len(shown) > 2 or not word or kind == "phrase" else " "
            mark = " " + mark.lstrip() if pieces[-1].endswith("-") else mark
            parts.append((mark, [(0, len(mark), "punctuation", "")]))
            if word:
                parts.append((word + " ", [(0, len(word), kind, "")]))
        text = member.text if member is shown[-1] else punctuation.without_stop(member.text) or member.text
        for part, marks in (*parts, (text, member.marks)):
            whole.marks += [(a + length, min(b, len(part)) + length, kind, url) for a, b, kind, url in marks]
            pieces.append(part)
            length += len(part)
    whole.text = "".join(pieces)
    if any(member.twin for member in shown):
        whole.twin = sentence(
            [member and _original_script(member) for member in members], wording, punctuation
        )
    return whole


def _original_script(member: Draft) -> Draft:
    twin, member.twin = member.twin, None
    return twin or member
