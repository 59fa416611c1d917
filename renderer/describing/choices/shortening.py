"""Shortens a long note, such as a publisher's summary on a card, as the rule's `longest` key asks."""

from renderer.describing.draft import Draft
from renderer.describing.passage import Passage
from renderer.describing.punctuation import balanced

_ELLIPSIS = "..."
_TOLERANCE = 1.25  # a note that is only a little too long prints whole


def shorten_long_notes(drafts: list[Draft]) -> None:
    """Cut each draft that is longer than its rule allows, and end it with an ellipsis.

    A library that has its own rule for the field gets the whole text, unless that rule sets `longest`.
    """
    for draft in drafts:
        longest = draft.rule.framing.longest
        if not longest or (draft.rule.house_keys and "longest" not in draft.rule.house_keys):
            continue
        for each in filter(None, [draft, draft.twin]):
            if len(each.body.text) > longest * _TOLERANCE:
                each.body = Passage(_opening(each.body.text, longest))


def _opening(text: str, longest: int) -> str:
    """Return the start of a text, cut after a sentence if one ends late enough, or else after a word."""
    start = text[:longest]
    sentences = start.rpartition(". ")[0]
    words = start.rpartition(" ")[0] or start
    kept = sentences if len(sentences) > longest // 2 else words
    shortened = balanced(kept.rstrip(" ,;:.-")) + _ELLIPSIS
    has_open_quotation = shortened.count('"') % 2 == 1
    return shortened + '"' if has_open_quotation else shortened
