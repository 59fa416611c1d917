"""Work that WeasyPrint can be spared when the templates are our own. The PDF is the same either way."""

import copy
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import SubElement


@contextmanager
def shortcuts(document: Any) -> Iterator[None]:
    """Write the `weasyprint.HTML` within this, and only one at a time."""
    _share_styles(document.etree_element)
    with _without_margin_boxes(document):
        yield


def _share_styles(root: Any) -> None:
    """Turn style attributes into classes, since only then do like elements share a computed style.

    That saves an eighth of a typeset card's time.
    """
    names: dict[str, str] = {}
    for element in root.iterfind(".//*[@style]"):
        name = names.setdefault(element.attrib.pop("style"), f"style-{len(names)}")
        element.set("class", f"{element.get('class', '')} {name}")
    # With the weight of an id, which no other rule of ours has.
    rules = (f".{name}:not(#none) {{ {style} }}" for style, name in names.items())
    SubElement(root.find("head"), "style").text = "\n".join(rules)


@contextmanager
def _without_margin_boxes(document: Any) -> Iterator[None]:
    """Sixteen empty boxes are styled and laid out round every page, which is a fifth of a card's time."""
    from weasyprint import layout

    defaults = copy.copy(document._ua_stylesheets()[0])
    defaults.page_rules = []  # each of our pages sets its own margin
    document._ua_stylesheets = lambda *_: [defaults]
    usual, thread = layout.make_margin_boxes, threading.get_ident()
    layout.make_margin_boxes = lambda *given: () if threading.get_ident() == thread else usual(*given)
    try:
        yield
    finally:
        layout.make_margin_boxes = usual
