"""A link gives way to the note (580) that tells the same story in the cataloguer's words."""

import re
from collections.abc import Sequence

from renderer.describing.choices.groups import grouped
from renderer.describing.draft import Draft
from renderer.describing.passage import Passage, Stretch
from renderer.describing.worksheet import Worksheet

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r" \([^()]*(?:\([^()]*\)[^()]*)*\)\W*$")
_CLOSING = re.compile(r"\.?\){1,3}")
# Characters of notes to search in one record. Real ones need a few thousand; past it, both print.
_EFFORT = 2_000_000


def leave_out_told_links(worksheet: Worksheet) -> None:
    printing = set(worksheet.drafts)
    notes: dict[tuple[str, ...], list[Draft]] = {(): []}
    told: dict[Draft, str] = {}
    effort = _EFFORT
    for group in grouped(worksheet.links_and_members):
        tags = group[0].rule.links.told_by
        if tags not in notes:
            notes[tags] = [draft for draft in worksheet.drafts if draft.tags[0] in tags]
        links = [member for member in group if member.body.ending]
        for note in notes[tags] if links else ():
            effort -= sum(len(note.body.text) + len(link.body.text) for link in links)
            if effort < 0:
                break
            if titles := _titles_in(note.body, links):
                for stretch, link in titles:  # the note's titles become the links
                    if link.access_point.referent:
                        note.body.refer(stretch, link.access_point.referent)
                note.card = note.card._replace(essential=note.card.essential or group[0].card.essential)
                told |= {link: f"the {note.tags[0]} names every title" for link in links if link in printing}
                break
    worksheet.leave_out(told)


def _titles_in(note: Passage, links: Sequence[Draft]) -> list[tuple[Stretch, Draft]]:
    """Return where a note names each link's title, or nothing unless it makes their statement needless.

    It must name every title. A single link's note must also have the words of its constant, since a
    title alone may be named in some other relationship.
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
        self._free = [note.text_of(stretch).casefold() for stretch in self._stretches]

    def include(self, text: str) -> bool:
        return set(_words(text)) <= set(self._free)

    def claim(self, title: str, qualified: bool) -> Stretch | None:
        """Take a title's first occurrence. One shorn of its qualifier must not be followed by another."""
        wanted, note = _words(title), self._note
        for first, word in enumerate(self._free if wanted else ()):
            if word == wanted[0] and self._free[(run := slice(first, first + len(wanted)))] == wanted:
                stretch = self._stretches[first].through(self._stretches[run][-1])
                following = note.text_after(stretch)
                if qualified or not following.startswith(" ("):
                    self._free[run] = [""] * len(wanted)
                    closing = _CLOSING.match(following) if "(" in title else None
                    return stretch.covering(note.text_of(stretch) + closing[0]) if closing else stretch
        return None


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())
