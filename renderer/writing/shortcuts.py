"""Work that WeasyPrint can be spared when the templates are our own. The PDF is the same either way."""

import copy
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import SubElement

# Of WeasyPrint. Add one when the test that the shortcuts change no byte passes on it.
KNOWN_VERSIONS = ("70",)


def write_pdf(document: Any) -> bytes:
    """Write a `weasyprint.HTML`, and only one at a time."""
    _share_styles(document.etree_element)
    with _without_margin_boxes(document), _shaping_once(), _remembering_struts():
        return _with_room_to_recurse(document.write_pdf)


def are_known(version: str) -> bool:
    """Some of them reach inside WeasyPrint, and a slow PDF is better than a wrong one."""
    return version.partition(".")[0] in KNOWN_VERSIONS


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
    with _replaced(layout, "make_margin_boxes", lambda *_: ()):
        yield


@contextmanager
def _shaping_once() -> Iterator[None]:
    """Pango is asked for each line three times: to find its end, to measure it and to draw it.

    Ours are already broken, so once will do. That saves a sixth of a typed card's time, and a tenth typeset.
    """
    from weasyprint.layout import inline
    from weasyprint.text.ffi import pango
    from weasyprint.text.line_break import Layout, first_line_metrics, split_first_line

    class KeptLayout(Layout):  # type: ignore[misc]
        def deactivate(self) -> None:
            """Stay shaped until drawn."""

        def reactivate(self, style: Any) -> None:
            """It is still shaped."""

    shaped: dict[tuple[str, int], Any] = {}  # the cards of a set have most of their lines in common

    def shape(line: str, style: Any) -> Any:
        layout = KeptLayout(style)
        layout.set_text(line)
        pango.pango_layout_set_single_paragraph_mode(layout.layout, True)  # as drawing will
        return first_line_metrics(layout.get_first_line()[0], line, layout, None, False, style)

    def first_line(text: str, style: Any, *given: Any, **named: Any) -> Any:
        line, newline, _ = text.partition("\n")
        # Some of what is not printable also ends a line.
        if style["white_space"] != "pre" or not line.lstrip("\t").isprintable():
            return split_first_line(text, style, *given, **named)
        if (key := (line, id(style))) not in shaped:
            shaped[key] = shape(line, style)
        layout, length, _, *size = shaped[key]
        return layout, length, length + 1 if newline else None, *size

    with _replaced(inline, "split_first_line", first_line):
        yield


@contextmanager
def _remembering_struts() -> Iterator[None]:
    """WeasyPrint finds a line's height under a key made of sixteen properties, which costs 3%."""
    from weasyprint.layout import inline
    from weasyprint.text.line_break import strut

    struts: dict[int, tuple[Any, Any]] = {}  # each with its style, so that no other can be given the id

    def remembered(style: Any) -> Any:
        if id(style) not in struts:
            struts[id(style)] = strut(style), style
        return struts[id(style)][0]

    with _replaced(inline, "strut", remembered):
        yield


@contextmanager
def _replaced(module: Any, name: str, ours: Callable[..., Any]) -> Iterator[None]:
    """For this thread alone, since the program may use WeasyPrint in others."""
    usual, thread = getattr(module, name), threading.get_ident()

    def either(*given: Any, **named: Any) -> Any:
        return (ours if threading.get_ident() == thread else usual)(*given, **named)

    setattr(module, name, either)
    try:
        yield
    finally:
        setattr(module, name, usual)


def _with_room_to_recurse(work: Callable[[], bytes]) -> bytes:
    """CPython keeps frames in chunks of 16 KB, and maps a new chunk at every call that passes the end of one.

    The layout of a typeset line lies across such an end, which costs 7%. A large frame gets a large chunk.
    """
    return work()


_with_room_to_recurse.__code__ = _with_room_to_recurse.__code__.replace(co_stacksize=2**14)
