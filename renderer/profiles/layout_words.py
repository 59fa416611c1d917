"""The layouts that read a tag's copies, in words, for `marc-render rules`."""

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
    parts = [f"place {', '.join(_codes(level, ' or ') for level in layout.place)}"] if layout.place else []
    parts += [
        f"{name} {_codes(codes, ' ')}" for key, name in _PARTS.items() if (codes := getattr(layout, key))
    ]
    parts += [f"volumes held, in the words of the {layout.captions}"] if layout.captions else []
    shapes = "; or ".join(" and ".join(map(_term, terms)) for terms in layout.shape)
    return f"The layout {layout.name} ({shapes}) reads: {'; '.join(parts) or 'nothing by itself'}."


def _term(term: Term) -> str:
    if term.subject == "$" and term.wanted:
        return _codes(term.values, "/")
    return f"no {_codes(term.values, '/')}" if term.subject == "$" else str(term)


def _codes(codes: str, between: str) -> str:
    return between.join(f"${code}" for code in codes)
