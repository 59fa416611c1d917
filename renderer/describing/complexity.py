"""A linking field against the note (580) that may tell the same story in the cataloguer's words."""

import re
from collections.abc import Sequence

from renderer.describing.drafts import Draft

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r" \([^()]*(?:\([^()]*\)[^()]*)*\)\W*$")
# No real record has more of either, and comparing them all would be slow.
_MOST_TITLES = 50
_MOST_NOTES = 20


def telling(notes: Sequence[Draft], members: Sequence[Draft]) -> Draft | None:
    """Return the note that tells what a link, or a group of links, would."""
    links = [member for member in members if member.text] if notes else []
    if not 0 < len(links) <= _MOST_TITLES:
        return None
    return next((note for note in notes[:_MOST_NOTES] if _tells(note, links)), None)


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
