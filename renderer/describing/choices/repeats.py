"""Nothing prints twice."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

_MARKS_AS_SPACES = str.maketrans(".,:;/[]()-—–", " " * 12, "'")
_INSIDE_WORDS = re.compile(r"[\u0300-\u036f\ufe20-\ufe2f'’ʹʺʻʼ]|(?<=\d)-(?=\d)")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_WORDING = {"label", "constant", "enclose"}
_MOST_COMPARED = 50  # a statement is held against so many others at most


def bare_words(text: str) -> str:
    """Return what two texts have in common if they differ only in case and punctuation."""
    return " ".join(text.casefold().translate(_MARKS_AS_SPACES).split())


def leave_out_repeats(worksheet: Worksheet) -> None:
    """No line prints twice. Those that must be `distinct` may differ in label, case and all their marks."""
    firsts: dict[tuple[object, ...], Draft] = {}
    repeats = {}
    for draft in worksheet.drafts:
        among = draft.rule.repeats.distinct
        if not among and ("and" in draft.rule.framing.group or draft.of_copies):
            continue
        first = firsts.setdefault((among, _gist(draft)) if among else _line(draft), draft)
        # A class number in the library's own words shows even if its field gives the call number too.
        if first is not draft and (first.fields != draft.fields or _WORDING.isdisjoint(draft.rule.own)):
            first.twin = first.twin or draft.twin
            repeats[draft] = f"it repeats one of the {among}" if among else "it repeats an earlier line"
        elif draft.twin:
            firsts.setdefault(_line(draft.twin), draft)
    worksheet.leave_out(repeats)


def _gist(draft: Draft) -> str:
    """The spacing of a class number makes no difference."""
    words = bare_words(_compared(draft))
    return words.replace(" ", "") if draft.rule.role in ("call-number", "class-number") else words


def _line(draft: Draft) -> tuple[object, ...]:
    text = f"{draft.body.text} ".replace(". ", " ").replace(", ", " ").replace("; ", " ")
    return draft.rule.role, draft.label, draft.frame.constant, text, *draft.body.addresses


def leave_out_needless_lines(worksheet: Worksheet) -> None:
    """A reader needs no variant that is in the title, and no field that another supplants."""
    title = next((bare_words(d.body.text) for d in worksheet.drafts if d.rule.role == "title"), "")
    needless = {}
    for number, draft in enumerate(worksheet.drafts):
        rule = draft.rule
        if rule.repeats.unless_in_title and _is_in_title(draft, title, worksheet):
            needless[draft] = "the title has its words"
        elif rule.repeats.unless_said and _is_said(draft, worksheet.drafts[: min(number, 200)]):
            needless[draft] = "an earlier line has its words"
    worksheet.leave_out(needless)
    worksheet.leave_out(_supplanted(worksheet.drafts))


def _is_in_title(draft: Draft, title: str, worksheet: Worksheet) -> bool:
    """A uniform title tells the reader something unless it is the whole title proper."""
    words = bare_words(draft.body.text)
    if draft.rule.role == "uniform-title":
        return words in map(bare_words, worksheet.citation.get("title", ()))
    return f" {words} " in f" {title} "


def _is_said(draft: Draft, earlier: Iterable[Draft]) -> bool:
    said = [
        *draft.rule.repeats.unless_said,
        *(other.body.text for other in earlier if other.label == draft.label),
    ]
    return set(bare_words(draft.body.text).split()) <= set(bare_words(" ".join(said)).split())


def _supplanted(drafts: list[Draft]) -> dict[Draft, str]:
    """If there are too few others to stand for them all, only those that begin alike give way."""
    kinds: dict[tuple[tuple[str, ...], str], list[Draft]] = {}
    for draft in drafts:
        if tags := draft.rule.repeats.gives_way_to:
            kinds.setdefault((tags, draft.label), []).append(draft)
    supplanted = {}
    for (tags, label), own in kinds.items():
        others = [draft for draft in drafts if draft.tags[0] in tags and draft.label == label]
        beginnings = {bare_words(draft.body.text)[:12] for draft in others}
        for draft in own:
            if len(others) >= len(own) or bare_words(draft.body.text)[:12] in beginnings:
                supplanted[draft] = f"the {others[0].tags[0]} says the same"
    return supplanted


def leave_out_contained(worksheet: Worksheet, minor_words: frozenset[str]) -> None:
    """A statement gives way to one that has all its words, and hands on its original script."""
    contained: dict[Draft, str] = {}
    yielding = [draft for draft in worksheet.drafts if draft.rule.repeats.unless_in]
    by_tag: dict[str, list[Draft]] = {}
    for draft in worksheet.drafts if yielding else ():
        by_tag.setdefault(draft.tags[0], []).append(draft)
    for draft in reversed(yielding):  # of two with the same words, the first stays
        others = [
            other for tag in draft.rule.repeats.unless_in for other in by_tag.get(tag, ())[:_MOST_COMPARED]
        ]
        others = [other for other in others if other is not draft and other not in contained]
        words = _words(_compared(draft)) - minor_words if others else set()
        fuller = next((other for other in others if words and words <= _words(other.body.text)), None)
        alike = [other for other in others if other.rule.role == draft.rule.role == "series"]
        if not fuller and words and len(alike) > 1 and words <= _words(" ".join(o.body.text for o in alike)):
            fuller = alike[0]  # each of its volumes is traced by itself
        if fuller:
            fuller.twin = fuller.twin or draft.twin
            if "date" in draft.facts and draft.tags == fuller.tags and draft.fields:
                worksheet.citation["date"].remove(draft.facts["date"])  # that imprint dates nothing
            contained[draft] = f"the {fuller.tags[0]} says the same"
        elif others and draft.rule.repeats.label_beside:
            draft.label = draft.plan.style.wording.say(draft.rule.repeats.label_beside)
    worksheet.leave_out(contained)


def leave_out_surplus(worksheet: Worksheet) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    surplus = {}
    for draft in (draft for draft in worksheet.drafts if draft.rule.repeats.most):
        counts[key := (draft.tags[0], draft.rule.role)] += 1
        if counts[key] > draft.rule.repeats.most:
            surplus[draft] = f"the rule prints at most {draft.rule.repeats.most}"
    worksheet.leave_out(surplus)


def _compared(draft: Draft) -> str:
    body, codes = draft.body, draft.rule.repeats.compared
    if not (codes and draft.plan.selection.printed):
        return body.text
    return " ".join(
        body.text_of_values(n, n) for n, code in enumerate(draft.plan.selection.printed) if code in codes
    )


def _words(text: str) -> set[str]:
    plain = _INSIDE_WORDS.sub("", unicodedata.normalize("NFD", text.casefold()))
    return {word.lstrip("0") or word for word in _WORD.findall(plain)}
