"""The headings under which a record is listed in a folder."""

from collections.abc import Iterator

from renderer.characters import filing_text
from renderer.describing.description import Heading
from renderer.describing.draft import Draft
from renderer.describing.passage import Referent
from renderer.describing.punctuation import Punctuation


def heading_of(referent: Referent) -> Heading:
    """A series is known by its author first, and any other work by its title."""
    kind, words, name = referent.search, referent.shown, referent.name
    filing = filing_text(words, referent.nonfiling)
    if name and kind == "series":
        return Heading(kind, f"{name.rstrip('.')}. {words}", f"{name}  {filing}")
    if name and kind == "title":
        return Heading(kind, f"{words} / {name}", f"{filing}  {name}")
    return Heading(kind, words, filing)


def headings_of(drafts: list[Draft], punctuation: Punctuation) -> Iterator[Heading]:
    for draft in filter(None, [*drafts, *(each.twin for each in drafts)]):
        referent = draft.access_point.referent
        if not (referent and referent.search and referent.shown and draft.access_point.words):
            continue
        heading = heading_of(referent)
        if heading.kind == "series":
            following = draft.name[-1:] + draft.body.text_after(draft.access_point.words)
            _, is_numbered, part = following.rpartition("; ")
            heading = heading._replace(part=punctuation.bare(part) if is_numbered else "")
        yield heading
        if referent.name and heading.kind != "subject":
            yield Heading("author", referent.name, referent.name)
