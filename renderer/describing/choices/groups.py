"""Joins several fields into one sentence: unions, splits, mergers, and notes that share a constant."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from renderer.describing.draft import Draft
from renderer.describing.passage import Passage
from renderer.describing.punctuation import Punctuation
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Wording

# The fields of one group. None stands for a suppressed or empty field, which shows that a title is missing.
Members = Sequence[Draft | None]


def grouped(links_and_members: list[Draft]) -> list[list[Draft]]:
    """Sort drafts into the groups that each make one sentence. A draft with no `group` key is a group of one.

    Drafts belong together if their groups have the same name, or else if they have the same tag and constant.
    """
    groups: dict[object, list[Draft]] = {}
    for draft in links_and_members:
        group = draft.rule.framing.group
        key: object = draft
        if group:
            key = group.get("name") or (draft.tags[0], draft.plan.framer.frame.constant)
        groups.setdefault(key, []).append(draft)
    return list(groups.values())


def join_groups(worksheet: Worksheet, wording: Wording, punctuation: Punctuation) -> None:
    """Replace the drafts of each group with one sentence, in the position of the first.

    Two 780 04 fields give "Formed by the union of: Port news and: Harbour notes."
    """
    printing = set(worksheet.drafts)
    replaced: dict[Draft, Draft | None] = {}
    for group in grouped(worksheet.links_and_members):
        shown = [member for member in group if member in printing]
        members: Members
        if shown and "and" in group[0].rule.framing.group:  # a union, split or merger
            members = [member if member in printing else None for member in group]
            if _lacks_a_title(members):
                constant = group[0].plan.framer.frame.constant
                text = f'"{constant}" needs every title, and at least two; only {len(shown)} can print'
                worksheet.warn("incomplete-group", text, shown[0].tags[0])
        elif len(shown) > 1:
            members = shown = sorted(shown, key=lambda member: member.plan.rank)
        else:
            continue
        replaced |= dict.fromkeys(shown)  # None removes a draft
        replaced[shown[0]] = _draft_sentence(members, wording, punctuation)
    if replaced:
        drafts = [replaced.get(draft, draft) for draft in worksheet.drafts]
        worksheet.drafts = [draft for draft in drafts if draft]


def _lacks_a_title(members: Members) -> bool:
    """Is a union, split or merger incomplete? It needs at least two titles, and all must print."""
    return len(members) < 2 or not all(members)


def _draft_sentence(members: Members, wording: Wording, punctuation: Punctuation) -> Draft:
    """Return one draft that lists a group's members. Their 880s, if any, are listed in its twin."""
    shown = [member for member in members if member]
    first = shown[0]
    words = {name: wording.say(text) for name, text in first.rule.framing.group.items()}
    # In a merger (785 with second indicator 7), the last field is the title that was formed.
    has_result = "result" in words and len(members) > 1 and members[-1] is not None
    tags = tuple(tag for member in shown for tag in member.tags)
    fields = tuple(position for member in shown for position in member.fields)
    sentence = Draft(first.plan, tags, fields, _list_members(shown, words, has_result, punctuation))
    constant = first.frame.constant
    # If a title is missing, use a constant that does not claim to list them all, unless $i supplied it.
    if "and" in words and _lacks_a_title(members) and first.frame.constant_kind != "phrase":
        if has_result and len(shown) == 1:
            constant = words.get("result_only", constant)
        elif "result" not in words or len(members) == 1:
            constant = words.get("partial", constant)
    sentence.frame = sentence.frame._replace(
        constant=constant, constant_kind=first.frame.constant_kind, stop=shown[-1].frame.stop
    )
    if any(member.twin for member in shown):
        originals = [member and _take_twin(member) for member in members]
        sentence.twin = _draft_sentence(originals, wording, punctuation)
    return sentence


def _list_members(
    shown: list[Draft], words: Mapping[str, str], has_result: bool, punctuation: Punctuation
) -> Passage:
    """Join the members' texts with the words of the rule's `group` table: "A; B; and: C; to form: D".

    `shown` has the members that print. `has_result` says that the last of them is the title that a merger
    formed.
    """
    joining_words = [words.get("and", "")]
    if has_result:
        joining_words.append(words["result"])
    word_before = dict(zip(reversed(shown), reversed(joining_words)))  # these go before the last members
    body = Passage()
    body.extend(shown[0].body)
    for earlier, member in pairwise(shown):
        word, kind = word_before.get(member, ""), "constant"
        if member.frame.constant_kind == "phrase" and member.frame.constant != earlier.frame.constant:
            word, kind = member.frame.constant, "phrase"  # this member has a different $i
        separator = words.get("separator", "; ")
        if len(shown) <= 2 and word and kind == "constant":  # a pair needs no semicolon: "A and: B"
            separator = " "
        body.revise_ending(punctuation.without_stop(body.text))
        if body.text.endswith("-"):  # a space follows an open date
            separator = " " + separator.lstrip()
        body.add(separator, "punctuation")
        if word:
            body.add(word, kind)
            body.add(" ")
        body.extend(member.body)
    return body


def _take_twin(member: Draft) -> Draft:
    """Detach and return the draft of a member's 880, or return the member itself if it has no 880."""
    twin, member.twin = member.twin, None
    return twin or member
