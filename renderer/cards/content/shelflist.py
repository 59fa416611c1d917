"""What the shelflist says: a card for each call number, with the copies that have it."""

from collections.abc import Iterator

from renderer.cards.content.main_entry import block_of
from renderer.cards.text import GLUE, Block
from renderer.describing.copies import Copy, in_natural_order, notes_of, statements_held, with_own_notes
from renderer.describing.description import Description
from renderer.describing.views.paragraphs import Paragraph
from renderer.profiles import Wording


def shelves(description: Description, wording: Wording) -> Iterator[tuple[str, str, list[Block]]]:
    """Yield each call number, its scheme, and the paragraphs of its copies."""
    statements = description.statements
    call_number, scheme = next(((s.text, s.kind) for s in statements if s.role == "call-number"), ("", ""))
    numbered: dict[str, list[Copy]] = {}
    for copy in description.copies:
        numbered.setdefault(copy.shelf_mark or call_number, []).append(copy)
    # What a profile's own rules have put here goes on the first card.
    stated = [s for s in statements if s.role == "holdings" and not s.of_copies]
    blocks = [block_of(Paragraph(s.role, [("", s)], s.direction), 1, 2, spaced=False) for s in stated]
    for number, copies in numbered.items() or [(call_number, [])]:
        blocks += _blocks(copies, wording)
        blocks[:1] = [block._replace(spaced=True) for block in blocks[:1]]
        yield number, copies[0].scheme if copies and copies[0].shelf_mark else scheme, blocks
        blocks = []


def _blocks(copies: list[Copy], wording: Wording) -> Iterator[Block]:
    """Yield a paragraph of the items in each place, and one of the volumes held there."""
    places: dict[str, list[Copy]] = {}
    for copy in copies:
        places.setdefault(copy.place, []).append(copy)
    for place, here in places.items():
        here.sort(key=lambda copy: (in_natural_order(copy.volume), in_natural_order(copy.number)))
        items = "; ".join(filter(None, (_item(copy, wording) for copy in here if copy.is_item)))
        if place or items:
            yield Block("holdings", ": ".join(filter(None, [place, items])), 1, 2)
        if held := with_own_notes(statements_held(here)):
            opening = wording.phrase("held")
            is_said = held.casefold().startswith(opening.casefold())
            yield Block("holdings", held if is_said else f"{opening} {held}", 2, 3)
        if notes := notes_of(here, wording):
            yield Block("holdings", notes, 2, 3)


def _item(copy: Copy, wording: Wording) -> str:
    accession = wording.phrase("accession", number=copy.accession) if copy.accession else ""
    parts = copy.volume_in_words(wording), copy.number_in_words(wording), copy.barcode, accession
    return ", ".join(filter(None, parts)).replace(" ", GLUE)
