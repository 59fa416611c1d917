"""The headings under which a record is listed in a static website."""

from collections.abc import Iterator

from renderer.characters import filing_text
from renderer.describing.description import Heading
from renderer.describing.draft import Draft
from renderer.describing.passage import Referent
from renderer.describing.punctuation import Punctuation


def heading_of(referent: Referent) -> Heading:
    """Return the heading under which a name, title or subject is listed, with its filing form.

    A series with an author is listed as "Author. Title", and any other work as "Title / Author".
    """
    kind, words, name = referent.search, referent.shown, referent.name
    filing = filing_text(words, referent.nonfiling)
    if name and kind == "series":
        return Heading(kind, f"{name.rstrip('.')}. {words}", f"{name}  {filing}")
    if name and kind == "title":
        return Heading(kind, f"{words} / {name}", f"{filing}  {name}")
    return Heading(kind, words, filing)


def headings_of(drafts: list[Draft], punctuation: Punctuation) -> Iterator[Heading]:
    """Yield the headings of a record's drafts, including those in the original script (880).

    A series heading carries the volume number. A name-title heading is listed under its author too.
    """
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
