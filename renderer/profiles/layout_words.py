"""Describing an item layout in words, for `marc-render rules`."""

from renderer.profiles.conditions import Term
from renderer.profiles.item_layouts import CopyLayout

_PARTS = {
    "prefix": "prefix",
    "call_number": "call number",
    "suffix": "suffix",
    "volume": "volume",
    "copy": "copy",
    "barcode": "barcode",
    "accession": "accession number",
    "held": "volumes held",
    "note": "note",
}


def layout_in_words(layout: CopyLayout) -> str:
    """Return a sentence that says which fields a layout fits, and what it reads from each subfield."""
    parts = []
    if layout.place:
        levels = [_listed_codes(level, " or ") for level in layout.place]
        parts.append(f"location {', '.join(levels)}")
    for key, name in _PARTS.items():
        if codes := getattr(layout, key):
            parts.append(f"{name} {_listed_codes(codes, ' ')}")
    if layout.captions:
        parts.append(f"volumes held, in the words of the {layout.captions}")
    shapes = "; or ".join(" and ".join(map(_term_in_words, terms)) for terms in layout.shape)
    return f"The layout {layout.name} ({shapes}) reads: {'; '.join(parts) or 'nothing by itself'}."


def _term_in_words(term: Term) -> str:
    """Word one term of a layout's `shape`, so that "!$ab" gives "no $a/$b"."""
    if term.subject != "$":
        return str(term)
    codes = _listed_codes(term.values, "/")
    return codes if term.wanted else f"no {codes}"


def _listed_codes(codes: str, between: str) -> str:
    """Write subfield codes with a separator, so that "ab" and " or " give "$a or $b"."""
    return between.join(f"${code}" for code in codes)
