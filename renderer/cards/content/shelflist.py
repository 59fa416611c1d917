"""Writes the paragraphs that list a book's copies on its shelflist cards."""

from collections.abc import Iterator

from renderer.cards.content.main_entry import paragraph_to_block
from renderer.cards.text import GLUE, TextBlock
from renderer.describing.copies import Copy, in_natural_order, notes_of, statements_held, summaries_with_notes
from renderer.describing.description import Description
from renderer.describing.views.paragraphs import Paragraph
from renderer.profiles import Wording


def copies_by_call_number(
    description: Description, wording: Wording
) -> Iterator[tuple[str, str, list[TextBlock]]]:
    """Yield each of a record's call numbers, its scheme, and the paragraphs that list the copies under it.

    A copy with no call number is listed under the record's call number.
    """
    statements = description.statements
    call_number, scheme = next(((s.text, s.kind) for s in statements if s.role == "call-number"), ("", ""))
    by_call_number: dict[str, list[Copy]] = {}
    for copy in description.copies:
        by_call_number.setdefault(copy.shelf_mark or call_number, []).append(copy)
    # A field whose rule has the role "holdings" belongs to no copy, and prints under the first call number.
    field_holdings = [s for s in statements if s.role == "holdings" and not s.of_copies]
    blocks = [
        paragraph_to_block(Paragraph(s.role, [("", s)], s.direction), 1, 2, spaced=False)
        for s in field_holdings
    ]
    for number, copies in by_call_number.items() or [(call_number, [])]:
        blocks += _location_blocks(copies, wording)
        if blocks:
            blocks[0] = blocks[0]._replace(spaced=True)
        if copies and copies[0].shelf_mark:
            yield number, copies[0].scheme, blocks
        else:
            yield number, scheme, blocks
        blocks = []


def _location_blocks(copies: list[Copy], wording: Wording) -> Iterator[TextBlock]:
    """Yield the paragraphs for each location: its items, the volumes held there, and any notes."""
    by_location: dict[str, list[Copy]] = {}
    for copy in copies:
        by_location.setdefault(copy.place, []).append(copy)
    for location, copies_here in by_location.items():
        copies_here.sort(key=lambda copy: (in_natural_order(copy.volume), in_natural_order(copy.number)))
        items = "; ".join(filter(None, (_item_text(copy, wording) for copy in copies_here if copy.is_item)))
        if location or items:
            yield TextBlock("holdings", ": ".join(filter(None, [location, items])), 1, 2)
        if held := summaries_with_notes(statements_held(copies_here)):
            opening = wording.phrase("held")
            if not held.casefold().startswith(opening.casefold()):
                held = f"{opening} {held}"
            yield TextBlock("holdings", held, 2, 3)
        if notes := notes_of(_with_notes_numbered(copies_here, wording), wording):
            yield TextBlock("holdings", notes, 2, 3)


def _with_notes_numbered(copies: list[Copy], wording: Wording) -> list[Copy]:
    """Begin each note with its copy's number, as in "c. 2: Gift of Ann Moor", unless all share that note.

    A note on a volume is left alone, because `notes_of` names the volume.
    """
    if len({copy.note for copy in copies if copy.is_item}) < 2:
        return copies
    numbered = []
    for copy in copies:
        is_numbered = copy.note and copy.number and not (copy.volume or copy.held)
        note = f"{copy.number_in_words(wording)}: {copy.note}" if is_numbered else copy.note
        numbered.append(copy._replace(note=note))
    return numbered


def _item_text(copy: Copy, wording: Wording) -> str:
    """Describe one item by its volume, copy number, barcode and accession number, separated by commas.

    The spaces become GLUE, so that the item stays on one line if it can.
    """
    accession = wording.phrase("accession", number=copy.accession) if copy.accession else ""
    parts = copy.volume_in_words(wording), copy.number_in_words(wording), copy.barcode, accession
    return ", ".join(filter(None, parts)).replace(" ", GLUE)
