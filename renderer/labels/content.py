"""What a copy's labels say."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from renderer.cards.call_numbers import call_number_lines, scheme_of
from renderer.cards.text import GLUE
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.describing.direction import direction_of
from renderer.profiles import Wording

LABEL_KINDS = ("spine", "pocket", "barcode")


class Legend(NamedTuple):
    """A line of a label, which may run over if it must."""

    text: str
    bold: bool = False

    @property
    def direction(self) -> str:
        return direction_of(self.text)


def copies_to_label(description: Description) -> list[Copy]:
    """Return the record's items, or one that stands for it if it has none."""
    items = [copy for copy in description.copies if copy.is_item]
    if items or description.held_elsewhere:
        return items
    numbers = [(s.text, s.kind) for s in description.statements if s.role == "call-number"]
    return [Copy(call_number=number, scheme=scheme) for number, scheme in numbers] or [Copy()]


def spine(copy: Copy, wording: Wording, breaks: Mapping[str, Collection[str]]) -> list[Legend]:
    scheme = scheme_of(copy.call_number, copy.scheme)
    number = call_number_lines(copy.call_number, scheme, breaks[scheme])
    which = "" if copy.number == "1" else copy.number_in_words(wording)  # a first copy is not numbered
    lines = [*copy.prefix.split(), *number, copy.suffix, copy.volume_in_words(wording), which]
    return [Legend(line, bold=True) for line in lines if line]


def author_of(description: Description) -> str:
    citation = description.citation
    heading = [s.text for s in description.statements if s.role == "heading"]
    authors: Sequence[str] = citation.get("author") or citation.get("corporate-author") or heading
    return authors[0] if authors else ""


def pocket(copy: Copy, wording: Wording, description: Description) -> list[Legend]:
    legends = [_shelf_line(copy, wording), Legend(author_of(description)), Legend(description.title)]
    return [legend for legend in legends if legend.text]


def above_barcode(copy: Copy, wording: Wording) -> list[Legend]:
    """The call number tells which book the label is for."""
    return [_shelf_line(copy, wording)] if copy.shelf_mark else []


def _shelf_line(copy: Copy, wording: Wording) -> Legend:
    parts = copy.shelf_mark, copy.volume_in_words(wording), copy.number_in_words(wording).replace(" ", GLUE)
    return Legend(" ".join(filter(None, parts)), bold=True)
