"""Leaves out the drafts that repeat what another draft says, as the rules' `repeats` keys ask."""

import re
import unicodedata
from collections.abc import Iterable

from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet

_UNPUNCTUATED_WORD = re.compile(r"[^\s.,:;/\[\]()—–-]+")
# Diacritics, apostrophes and the hyphens in a number are ignored when words are compared.
_INSIDE_WORDS = re.compile(r"[\u0300-\u036f\ufe20-\ufe2f'’ʹʺʻʼ]|(?<=\d)-(?=\d)")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_NEEDLESS_IN_SERIES = re.compile(r"(?<!\d) | (?!\d)|(?<!\d)0+")  # spaces beside letters, and leading zeros
_LIGATURES = str.maketrans({"װ": "וו", "ױ": "וי", "ײ": "יי"})
_WORDING_KEYS = {"label", "constant", "enclose"}
_MOST_COMPARED = 50  # a draft is compared with at most this many drafts of each tag


def comparable_words(text: str) -> str:
    """Return a text's words in lower case and without punctuation, for comparing with another text."""
    return " ".join(_UNPUNCTUATED_WORD.findall(text.casefold().replace("'", "")))


def leave_out_repeats(worksheet: Worksheet) -> None:
    """Leave out each draft that would print the same line as an earlier one.

    Drafts whose rules have the same `distinct` name, such as "languages", are compared more loosely:
    their labels, case and punctuation may differ.
    """
    first_with: dict[tuple[object, ...], Draft] = {}
    repeats = {}
    for draft in _with_peers(worksheet.drafts):
        distinct = draft.rule.repeats.distinct
        if not distinct and ("and" in draft.rule.framing.group or draft.of_copies):
            continue  # a merger may name one title twice, and two shelves may read alike
        key = (distinct, _loose_key(draft)) if distinct else _line_key(draft)
        first = first_with.setdefault(key, draft)
        # One field may give both the call number and a class number. Both print if a house profile
        # has given the class number a label, constant or brackets.
        if first is not draft and (
            first.fields != draft.fields or _WORDING_KEYS.isdisjoint(draft.rule.house_keys)
        ):
            first.twin = first.twin or draft.twin
            repeats[draft] = f"it repeats one of the {distinct}" if distinct else "it repeats an earlier line"
        elif draft.twin:
            first_with.setdefault(_line_key(draft.twin), draft)
            if "series" in (draft.rule.role, draft.rule.headings.entry):
                first_with.setdefault((distinct, _loose_key(draft.twin)), draft)
    worksheet.leave_out(repeats)


def _with_peers(drafts: list[Draft]) -> list[Draft]:
    """Return the drafts that could repeat another, because they share a `distinct` name or a label."""
    by_kind: dict[str, list[Draft]] = {}
    for draft in drafts:
        if draft.twin:  # an 880 may be repeated by a field of any kind
            return drafts
        by_kind.setdefault(draft.rule.repeats.distinct or draft.label, []).append(draft)
    return [draft for peers in by_kind.values() if len(peers) > 1 for draft in peers]


def _loose_key(draft: Draft) -> str:
    """Return the words by which `distinct` drafts are compared. A class number loses its spaces too."""
    words = comparable_words(compared_text(draft))
    role = draft.rule.role
    if role == "series" or draft.rule.headings.entry == "series":
        # Korean may be spaced in several ways, and Yiddish may have ligatures.
        return _NEEDLESS_IN_SERIES.sub("", words).translate(_LIGATURES)
    return words.replace(" ", "") if role in ("call-number", "class-number") else words


def _line_key(draft: Draft) -> tuple[object, ...]:
    """Return a key that two drafts share if they print the same line, ignoring minor punctuation."""
    text = f"{draft.body.text} ".replace(". ", " ").replace(", ", " ").replace("; ", " ")
    return draft.rule.role, draft.label, draft.frame.constant, text, *draft.body.addresses


def leave_out_needless_lines(worksheet: Worksheet) -> None:
    """Leave out of a display the drafts that tell a reader nothing new.

    This applies the keys `unless_in_title` (a 246 whose words are in the 245), `unless_said` and
    `gives_way_to`.
    """
    title = next((draft.body.text for draft in worksheet.drafts if draft.rule.role == "title"), "")
    needless = {}
    for number, draft in enumerate(worksheet.drafts):
        rule = draft.rule
        if rule.repeats.unless_in_title and _is_in_title(draft, title, worksheet):
            needless[draft] = "the title has its words"
        elif rule.repeats.unless_said and _is_in_earlier_lines(draft, worksheet.drafts[: min(number, 200)]):
            needless[draft] = "an earlier line has its words"
    worksheet.leave_out(needless)
    worksheet.leave_out(_giving_way(worksheet.drafts))


def leave_out_needless_uniform_title(worksheet: Worksheet) -> None:
    """Leave off a card a uniform title that is the same as the title proper."""
    titles = [draft for draft in worksheet.drafts if draft.rule.role == "uniform-title" and not draft.twin]
    needless = [
        draft for draft in titles if draft.rule.repeats.unless_in_title and _is_in_title(draft, "", worksheet)
    ]
    worksheet.leave_out(dict.fromkeys(needless, "the title has its words"))


def _is_in_title(draft: Draft, title: str, worksheet: Worksheet) -> bool:
    """Does the title contain this draft's words? A uniform title must match the whole title proper."""
    words = comparable_words(draft.body.text)
    if draft.rule.role == "uniform-title":
        return words in map(comparable_words, worksheet.citation.get("title", ()))
    return f" {words} " in f" {comparable_words(title)} "


def _is_in_earlier_lines(draft: Draft, earlier: Iterable[Draft]) -> bool:
    """Is each of the draft's words in an earlier line with the same label, or in the rule's `unless_said`?"""
    known = [
        *draft.rule.repeats.unless_said,
        *(other.body.text for other in earlier if other.label == draft.label),
    ]
    return set(comparable_words(draft.body.text).split()) <= set(comparable_words(" ".join(known)).split())


def _giving_way(drafts: list[Draft]) -> dict[Draft, str]:
    """Return the drafts that their rules' `gives_way_to` leaves out, each with the reason.

    That key lists preferred tags. For example, the language from 008 is left out if a 041 prints under the
    same label. If the preferred drafts are too few to replace all the others, a draft is left out only if a
    preferred draft begins with the same 12 characters.
    """
    candidates: dict[tuple[tuple[str, ...], str], list[Draft]] = {}
    for draft in drafts:
        if tags := draft.rule.repeats.gives_way_to:
            candidates.setdefault((tags, draft.label), []).append(draft)
    reasons = {}
    for (tags, label), yielding in candidates.items():
        preferred = [draft for draft in drafts if draft.tags[0] in tags and draft.label == label]
        beginnings = {comparable_words(draft.body.text)[:12] for draft in preferred}
        for draft in yielding:
            if len(preferred) >= len(yielding) or comparable_words(draft.body.text)[:12] in beginnings:
                reasons[draft] = f"the {preferred[0].tags[0]} says the same"
    return reasons


def leave_out_contained(worksheet: Worksheet, minor_words: frozenset[str]) -> None:
    """Leave out each draft whose words are all in a field that its rule lists in `unless_in`.

    A traced 490 gives way to an 830 with the same words, and the 830 takes over the 490's 880 if it has none.
    `minor_words`, such as "the", are not compared. A draft that stays beside such a field gets its rule's
    `label_beside`, if there is one.
    """
    yielding = [draft for draft in worksheet.drafts if draft.rule.repeats.unless_in]
    if not yielding:
        return
    by_tag: dict[str, list[Draft]] = {}
    for draft in worksheet.drafts:
        by_tag.setdefault(draft.tags[0], []).append(draft)
    contained: dict[Draft, str] = {}
    for draft in reversed(yielding):  # of two drafts with the same words, the first stays
        others = [
            other
            for tag in draft.rule.repeats.unless_in
            for other in by_tag.get(tag, ())[:_MOST_COMPARED]
            if other is not draft and other not in contained
        ]
        if told_as := draft.rule.repeats.told_as:
            others = [other for other in others if told_as.search(other.body.text)]
        elif draft.rule.role == "language":  # English subtitles do not say that the film is in English
            others = [other for other in others if other.label == draft.label]
        if not others:
            continue
        if fuller := _draft_containing(draft, others, minor_words):
            fuller.twin = fuller.twin or draft.twin
            if "date" in draft.citation_facts and draft.tags == fuller.tags and draft.fields:
                # The citation must not take its date from a repeated imprint that is left out.
                worksheet.citation["date"].remove(draft.citation_facts["date"])
            contained[draft] = f"the {fuller.tags[0]} says the same"
        elif draft.rule.role == "series" and _hand_over_parallel_title(draft, others, minor_words):
            contained[draft] = "the series entry says the same"
        elif draft.rule.repeats.label_beside:
            draft.label = draft.plan.style.wording.say(draft.rule.repeats.label_beside)
    worksheet.leave_out(contained)


def _hand_over_parallel_title(statement: Draft, entries: list[Draft], minor_words: frozenset[str]) -> bool:
    """Move a series statement's parallel title to the entry that has its other words. Say if one was moved.

    The 490 "Marées = Tides" turns the 830 "Marées." into "Marées = Tides".
    """
    title, _, parallel = statement.body.text.partition(" = ")
    if not parallel or ";" in statement.body.text:
        return False
    for entry in entries:
        if _word_set(title) - minor_words == _word_set(entry.body.text) - minor_words:
            entry.body.revise_ending(entry.body.text.removesuffix("."))
            entry.body.add(f" = {parallel}")
            return True
    return False


def _draft_containing(draft: Draft, others: list[Draft], minor_words: frozenset[str]) -> Draft | None:
    """Return the first of the others that has all the draft's words, apart from minor ones such as "the"."""
    words = _word_set(compared_text(draft)) - minor_words
    if not words:
        return None
    for other in others:
        if words <= _word_set(other.body.text):
            return other
    # A 490 for "no. 3, 5" may be traced by one 830 for each number, so the series are also taken together.
    if draft.rule.role == "series":
        series = [other for other in others if other.rule.role == "series"]
        if len(series) > 1 and words <= _word_set(" ".join(other.body.text for other in series)):
            return series[0]
    return None


def leave_out_surplus(worksheet: Worksheet) -> None:
    """Leave out a tag's later drafts, once it has as many as its rule's `most` allows."""
    counts: dict[tuple[str, str], int] = {}
    surplus = {}
    for draft in worksheet.drafts:
        if most := draft.rule.repeats.most:
            key = draft.tags[0], draft.rule.role
            counts[key] = counts.get(key, 0) + 1
            if counts[key] > most:
                surplus[draft] = f"the rule prints at most {most}"
    worksheet.leave_out(surplus)


def compared_text(draft: Draft) -> str:
    """Return the text of the subfields in the rule's `compared` key, or the whole text if it has none."""
    body, codes = draft.body, draft.rule.repeats.compared
    if not (codes and draft.plan.selection.printed_codes):
        return body.text
    return " ".join(
        body.text_of_values(n, n)
        for n, code in enumerate(draft.plan.selection.printed_codes)
        if code in codes
    )


def _word_set(text: str) -> set[str]:
    """Return a text's words and numbers, without case, diacritics or leading zeros."""
    plain = _INSIDE_WORDS.sub("", unicodedata.normalize("NFD", text.casefold()))
    return {word.lstrip("0") or word for word in _WORD.findall(plain)}
