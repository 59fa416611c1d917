"""Describing an item layout in words, for `marc-render rules`."""

from renderer.profiles.condition_words import field_term_in_words, listed_codes
from renderer.profiles.conditions import Term
from renderer.profiles.item_layouts import CopyLayout

_PARTS = {
    "prefix": "prefix",
    "call_number": "call number",
    "item_call_number": "alternative call number",
    "suffix": "suffix",
    "volume": "volume",
    "copy": "copy",
    "barcode": "barcode",
    "accession": "accession number",
    "held": "volumes held",
    "note": "note",
}


def layout_in_words(layout: CopyLayout) -> str:
    """Say what a layout reads from each subfield, and then which fields it fits."""
    parts = []
    if layout.place:
        levels = [listed_codes(level, "or") for level in layout.place]
        parts.append(f"location {', then '.join(levels)}")
    for key, name in _PARTS.items():
        if codes := getattr(layout, key):
            parts.append(f"{name} {listed_codes(codes, 'and')}")
    if layout.captions:
        parts.append(f"volumes held, in the words of the {layout.captions}")
    shapes = "; or if ".join(", and ".join(map(_term_in_words, terms)) for terms in layout.shape)
    reads = "; ".join(parts) or "nothing by itself"
    return f'The mapping "{layout.name}" reads: {reads}. A field fits if {shapes}.'


def _term_in_words(term: Term) -> str:
    """Word one term of a layout's `shape`, so that "!$ab" gives "it has no $a or $b"."""
    return field_term_in_words(term) if term.values else f'the condition "{term}" holds'
