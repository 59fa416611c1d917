"""A linking field against the note (580) that may tell the same story in the cataloguer's words."""

import re
from collections.abc import Sequence

from renderer.describing.drafts import Draft

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r" \([^()]*(?:\([^()]*\)[^()]*)*\)\W*$")
# Characters of notes to search in one record. Real ones need a few thousand; past it, both print.
_EFFORT = 2_000_000


class Notes:
    """A record's notes, to be compared with each of its links and groups in turn."""

    def __init__(self, drafts: Sequence[Draft]) -> None:
        self._drafts = drafts
        self._by_tags: dict[tuple[str, ...], list[Draft]] = {}
        self._effort = _EFFORT

    def telling(self, members: Sequence[Draft]) -> Draft | None:
        """Return the note that tells what a link, or a group of links, would."""
        tags = members[0].plan.rule.told_by
        if tags not in self._by_tags:
            self._by_tags[tags] = [draft for draft in self._drafts if draft.tags[0] in tags]
        links = [member for member in members if member.text] if self._by_tags[tags] else []
        for note in self._by_tags[tags] if links else ():
            self._effort -= sum(len(note.text) + len(link.text) for link in links)
            if self._effort < 0:
                break
            if _tells(note, links):
                return note
        return None


def _tells(note: Draft, links: Sequence[Draft]) -> bool:
    """Does the note make the links' own statement needless? If so, its titles become the links.

    It must name every title. A single link's note must also have the words of its constant, since a
    title alone may be named in some other relationship.
    """
    grouped = links[0].plan.rule.group
    words = list(_WORD.finditer(note.text))
    spelled = [word[0].casefold() for word in words]
    if not grouped and links[0].plan.prints and not set(_words(links[0].constant)) <= set(spelled):
        return False
    found = []
    titles = [(link.text[slice(*link.target)] if link.target else "", link) for link in links]
    # Longest first, and each word once: one title is often the beginning of another.
    for title, link in sorted(titles, key=lambda pair: -len(pair[0])):
        for form in title, _QUALIFIER.sub("", title):
            wanted = _words(form)
            for at in _occurrences(wanted, spelled):
                start, end = words[at].start(), words[at + len(wanted) - 1].end()
                if form == title or not note.text.startswith(" (", end):
                    break
            else:
                continue
            spelled[at : at + len(wanted)] = [""] * len(wanted)
            closing = re.match(r"\.?\)+", note.text[end : end + 4]) if "(" in form else None
            found.append((start, end + len(closing[0]) if closing else end, link))
            break
        else:
            return False
    for start, end, link in found:
        if link.address:
            note.link(start, end, link.address)
    return True


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


def _occurrences(wanted: list[str], words: list[str]) -> list[int]:
    if not wanted:
        return []
    return [
        at for at, word in enumerate(words) if word == wanted[0] and words[at : at + len(wanted)] == wanted
    ]
