"""Shortens a long note, such as a publisher's summary on a card, as the rule's `longest` key asks."""

import re
from collections.abc import Sequence

from renderer.describing.draft import Draft
from renderer.describing.passage import Passage
from renderer.describing.punctuation import balanced
from renderer.describing.worksheet import Worksheet

_ELLIPSIS = " ..."
_TOLERANCE = 2  # a note prints whole unless cutting it would at least halve it
# The space after a sentence. The lookbehind passes over initials and short abbreviations, such as "Dr.".
_SENTENCE_END = re.compile(r"(?:(?<=\w\w[^\W_A-Z][.!?])|(?<=\w[.!?][\"”)]))\s(?=[^a-z])")
_SOURCE = re.compile(r'" ?-- ?[^"]{1,60}$')  # the end of a quotation, as in '"--Back cover.'
# A quotation that has begun and not ended. A mark straight after a word or stop is a closing one.
_OPEN_QUOTATION = re.compile(r'(?<![\w.,;:!?])"\w[^"]*$')
_LEAST_DASHES = 5  # a note with this many dashes is a list, whatever its tag
_DASH = re.compile(" -- ")
_CLAUSE_END = re.compile(r"[;,] ")
_SPACE = re.compile(" ")


def shorten_long_notes(worksheet: Worksheet, front_matter: Sequence[str]) -> None:
    """Cut each draft that is longer than its rule allows, and end it with an ellipsis.

    Long contents are often recorded in several 505s, so the fields with one tag share the allowance. Those
    that come after the cut are left out. So are the items of `front_matter`, such as "Cover", that a list
    begins with.
    """
    limited = [draft for draft in worksheet.drafts if draft.rule.framing.longest]
    for tag in {draft.tags[0] for draft in limited}:
        drafts = [draft for draft in limited if draft.tags[0] == tag]
        longest = drafts[0].rule.framing.longest
        if sum(len(draft.body.text) for draft in drafts) <= longest * _TOLERANCE:
            continue
        first, room = drafts[0], longest
        if first.rule.markup.items:
            first.body = _without_front_matter(first.body, first.rule.markup.items, front_matter)
        while len(drafts[0].body.text) < room - longest // 2:
            room -= len(drafts.pop(0).body.text)
        last, *later = drafts
        for each in filter(None, [last, last.twin]):
            if later or len(each.body.text) > room * _TOLERANCE:
                each.body = Passage(_opening(each, room))
        if partial := last.rule.framing.constant_if_shortened:
            for each in filter(None, [first, first.twin]):
                each.frame = each.frame._replace(constant=first.plan.style.wording.say(partial))
        worksheet.leave_out(dict.fromkeys(later, f"the rule prints only about {longest} characters"))


def _without_front_matter(body: Passage, separator: re.Pattern[str], front_matter: Sequence[str]) -> Passage:
    """Return a list from its first item that is not front matter."""
    start = 0
    for gap in separator.finditer(body.text):
        if body.text[start : gap.start()].strip('". ').casefold() not in front_matter:
            break
        start = gap.end()
    return Passage(body.text[start:]) if start else body


def _opening(draft: Draft, longest: int) -> str:
    """Return the start of a draft's text, with an ellipsis.

    The cut comes after an item of a list if it can, or else after a sentence, a clause or a word. It is the
    one nearest to `longest` characters. A quotation keeps its source.
    """
    text = draft.body.text
    source = _SOURCE.search(text)
    if len(text) > longest:
        cut = longest
        dash = _DASH if text.count(" -- ") >= _LEAST_DASHES else None
        for boundary in filter(None, [draft.rule.markup.items, dash, _SENTENCE_END, _CLAUSE_END, _SPACE]):
            ends = [found.start() for found in boundary.finditer(text, longest // 3, longest * 2)]
            if ends:
                cut = min(ends, key=lambda end: abs(end - longest))
                break
        text = text[:cut]
    kept = text.rstrip(" ,;:-")
    if not kept:  # the note is only punctuation
        return _ELLIPSIS.strip()
    shortened = kept + _ELLIPSIS + balanced(kept).partition(kept)[2]
    if shortened.count('"') % 2 == 0 or not _OPEN_QUOTATION.search(kept):
        return shortened
    return shortened + (source[0] if source else '"')
