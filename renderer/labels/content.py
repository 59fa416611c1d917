"""Decides what a copy's labels say."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from renderer.cards.call_numbers import call_number_lines, scheme_of
from renderer.cards.text import GLUE
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.describing.direction import direction_of
from renderer.profiles import Wording

LABEL_KINDS = ("spine", "pocket", "barcode")


class LabelLine(NamedTuple):
    """One line of a label's text. Fitting may later break it into several lines."""

    text: str
    bold: bool = False

    @property
    def direction(self) -> str:
        """The direction, "rtl" or "ltr", if the text has any right-to-left script, and otherwise ""."""
        return direction_of(self.text)


def copies_to_label(description: Description) -> list[Copy]:
    """Return the copies that get labels, which are the record's items.

    A record with no items gets one stand-in copy for each of its call numbers, or one blank copy if it has no
    call number. A record whose copies all belong to other libraries gets no stand-in.
    """
    items = [copy for copy in description.copies if copy.is_item]
    if items or description.held_elsewhere:
        return items
    numbers = [(s.text, s.kind) for s in description.statements if s.role == "call-number"]
    return [Copy(call_number=number, scheme=scheme) for number, scheme in numbers] or [Copy()]


def spine_lines(copy: Copy, wording: Wording, breaks: Mapping[str, Collection[str]]) -> list[LabelLine]:
    """Return a spine label's lines: the call number in parts, then the volume and the copy number.

    `breaks` gives the kinds of line break to use for each scheme.
    """
    scheme = scheme_of(copy.call_number, copy.scheme)
    number = call_number_lines(copy.call_number, scheme, breaks[scheme])
    copy_number = "" if copy.number == "1" else copy.number_in_words(wording)  # a first copy is not numbered
    lines = [*copy.prefix.split(), *number, copy.suffix, copy.volume_in_words(wording), copy_number]
    return [LabelLine(line, bold=True) for line in lines if line]


def author_of(description: Description) -> str:
    """Return the book's first author, or else its corporate author or main heading, or "".

    A book that is entered under its editor gives the editor's name, without the "ed." of the heading.
    """
    citation = description.citation
    heading = [s.text for s in description.statements if s.role == "heading"]
    editors = [name for name in citation.get("editor", ()) if heading and heading[0].startswith(name)]
    authors: Sequence[str] = citation.get("author") or editors or citation.get("corporate-author") or heading
    return authors[0] if authors else ""


def pocket_lines(copy: Copy, wording: Wording, description: Description) -> list[LabelLine]:
    """Return a pocket label's lines: the call number, the author and the title."""
    lines = [
        _call_number_line(copy, wording),
        LabelLine(author_of(description)),
        LabelLine(description.title),
    ]
    return [line for line in lines if line.text]


def lines_above_barcode(copy: Copy, wording: Wording) -> list[LabelLine]:
    """Return a barcode label's call number line, or an empty list if the copy has no call number.

    The line shows staff which book the label is for.
    """
    return [_call_number_line(copy, wording)] if copy.shelf_mark else []


def _call_number_line(copy: Copy, wording: Wording) -> LabelLine:
    """Return the call number, volume and copy number as one bold line."""
    parts = copy.shelf_mark, copy.volume_in_words(wording), copy.number_in_words(wording).replace(" ", GLUE)
    return LabelLine(" ".join(filter(None, parts)), bold=True)
