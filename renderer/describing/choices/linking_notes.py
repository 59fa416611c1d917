"""Leaves out a linking entry when a note (580) gives the same relationship in the cataloguer's words."""

import re
from collections.abc import Sequence

from renderer.describing.choices.groups import grouped
from renderer.describing.draft import Draft
from renderer.describing.passage import Passage, Stretch
from renderer.describing.worksheet import Worksheet

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r" \([^()]*(?:\([^()]*\)[^()]*)*\)\W*$")
_CLOSING = re.compile(r"\.?\){1,3}")
# The most characters to compare for one record. Real records need a few thousand. Past this limit,
# both the note and the linking entry print.
_MOST_CHARACTERS_COMPARED = 2_000_000


def leave_out_links_told_by_notes(worksheet: Worksheet) -> None:
    """Leave out each linking entry, or group of them, whose titles are all named in one note.

    The rule's `told_by` gives the tags of the notes. The titles in the note become the links.
    """
    printing = set(worksheet.drafts)
    notes_by_tags: dict[tuple[str, ...], list[Draft]] = {(): []}
    needless: dict[Draft, str] = {}
    characters_left = _MOST_CHARACTERS_COMPARED
    for group in grouped(worksheet.links_and_members):
        links = [member for member in group if member.body.text]
        if not links:
            continue
        tags = group[0].rule.links.told_by
        if tags not in notes_by_tags:
            notes_by_tags[tags] = [draft for draft in worksheet.drafts if draft.tags[0] in tags]
        for note in notes_by_tags[tags]:
            characters_left -= sum(len(note.body.text) + len(link.body.text) for link in links)
            if characters_left < 0:
                break
            if titles := _find_titles(note.body, links):
                for stretch, link in titles:
                    if link.access_point.referent:
                        note.body.refer(stretch, link.access_point.referent)
                note.card = note.card._replace(essential=note.card.essential or group[0].card.essential)
                why = f"the {note.tags[0]} says the same"
                needless |= {link: why for link in links if link in printing}
                break
    worksheet.leave_out(needless)


def _find_titles(note: Passage, links: Sequence[Draft]) -> list[tuple[Stretch, Draft]]:
    """Return where a note names each linking entry's title, or [] if the note cannot replace the entries.

    The note must name every title. For a single entry it must also have the words of the constant, such as
    "Continues", since a title alone might be named in some other relationship.
    """
    words = _NoteWords(note)
    first = links[0]
    if not first.rule.framing.group and first.plan.prints and not words.include(first.frame.constant):
        return []
    found = []
    # Longest first: one title is often the beginning of another.
    for link in sorted(links, key=lambda link: -len(link.name)):
        bare = _QUALIFIER.sub("", link.name)
        stretch = words.claim(link.name, qualified=True) or words.claim(bare, qualified=False)
        if stretch is None:
            return []
        found.append((stretch, link))
    return found


class _NoteWords:
    """A note's words, each of which can belong to only one title."""

    def __init__(self, note: Passage) -> None:
        self._note = note
        self._stretches = note.find_all(_WORD)
        self._unclaimed = [note.text_of(stretch).casefold() for stretch in self._stretches]

    def include(self, text: str) -> bool:
        """Does the note have every word of this text, in any order?"""
        return set(_words(text)) <= set(self._unclaimed)

    def claim(self, title: str, qualified: bool) -> Stretch | None:
        """Find the first occurrence of a title among the unclaimed words, and reserve those words.

        `qualified` is false if the title's qualifier was removed. The note must then have no qualifier there
        either, so that "Tides (Leeds)" does not match "Tides (York)".
        """
        wanted, note = _words(title), self._note
        if not wanted:
            return None
        for first, word in enumerate(self._unclaimed):
            end = first + len(wanted)
            if word != wanted[0] or self._unclaimed[first:end] != wanted:
                continue
            stretch = self._stretches[first].through(self._stretches[end - 1])
            following = note.text_after(stretch)
            if not qualified and following.startswith(" ("):
                continue
            self._unclaimed[first:end] = [""] * len(wanted)
            if "(" in title and (closing := _CLOSING.match(following)):  # include the qualifier's ")"
                return stretch.covering(note.text_of(stretch) + closing[0])
            return stretch
        return None


def _words(text: str) -> list[str]:
    """Return a text's words in lower case, without punctuation."""
    return _WORD.findall(text.casefold())
