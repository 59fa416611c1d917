"""Fingerprints: short digests by which a card or label is recognised as already printed.

A fingerprint covers the book's words on that card or label, and no other part of the record. The style, the
stock and the library's name do not count. Browsers store fingerprints, so changing what goes into one makes
every library's books seem changed.
"""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from renderer.cards.content.main_entry import SHORT_ENTRY_ROLES
from renderer.cards.content.sets import Entry
from renderer.cards.text import GLUE, ITALIC
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.describing.identity import digest, numbers_of_copy
from renderer.labels.content import author_of


class LabelPrint(NamedTuple):
    """How one copy's label is recognised. Different books and copies can have labels with the same words."""

    fingerprint: str  # of the words, and of the copy's barcode or accession number if it has one
    also: tuple[str, ...]  # the fingerprints that the label had before its copy was given those numbers
    anywhere: bool  # the copy has a number, so the label counts even if it was printed for another record

    def is_printed(self, for_this_book: Container[str], for_any_book: Container[str]) -> bool:
        """Is this label among those that were printed, which are given by their fingerprints?"""
        if self.anywhere and self.fingerprint in for_any_book:
            return True
        return any(fingerprint in for_this_book for fingerprint in (self.fingerprint, *self.also))


def of_entries(entries: Iterable[Entry], are_added_entries_short: bool = False) -> list[str]:
    """Return a fingerprint for each entry of a card set. A new copy changes only the shelflist entry's."""
    return distinct(_of_entry(entry, are_added_entries_short and entry.is_added) for entry in entries)


def _of_entry(entry: Entry, is_short: bool) -> str:
    """Return the digest of an entry's words. A short entry has no notes, tracings or numbers in its foot."""
    content = entry.content
    texts = [entry.kind, content.call_number, *(block.text for block in content.locations)]
    texts += [heading.text.upper() for heading in entry.above]  # a style may put headings in capitals
    if is_short:
        texts += [block.text for block in content.blocks if block.role in SHORT_ENTRY_ROLES]
    else:
        texts += [block.text for block in content.blocks]
        texts += [*content.class_numbers, *content.control_numbers]
    return digest(*(text.replace(GLUE, " ").replace(ITALIC, "") for text in texts))


def of_labels(description: Description, labels: Sequence[tuple[Copy, str]]) -> list[LabelPrint]:
    """Return how each of a book's labels is recognised. A label is given as a copy and a kind of label."""
    words = [_of_label_words(description, copy, kind) for copy, kind in labels]
    numbers = [numbers_of_copy(copy) for copy, _ in labels]
    # Labels with the same words are told apart by counting them. Copies without a number are counted first,
    # because the count is all that they are known by.
    counting_order = sorted(range(len(labels)), key=lambda index: numbers[index])
    counted = dict(zip(counting_order, distinct(words[index] for index in counting_order), strict=True))
    prints = []
    for index, copy_numbers in enumerate(numbers):
        fingerprint, *also = [*(digest(words[index], number) for number in copy_numbers), counted[index]]
        prints.append(LabelPrint(fingerprint, tuple(also), anywhere=bool(copy_numbers)))
    return prints


def _of_label_words(description: Description, copy: Copy, kind: str) -> str:
    """Return the digest of a label's words, apart from the short title on a barcode label.

    An unnumbered copy counts as copy 1, so that its labels are not printed again when copy 2 arrives.
    """
    texts = [kind, copy.shelf_mark, copy.volume, copy.number or "1"]
    if kind == "pocket":
        texts += [author_of(description), description.title]
    elif kind == "barcode":
        texts.append(copy.barcode)
    return digest(*texts)


def distinct(digests: Iterable[str]) -> list[str]:
    """Make repeated digests differ, so that a third identical copy is new when two were printed before."""
    seen: Counter[str] = Counter()
    counted = []
    for each in digests:
        counted.append(digest(each, str(seen[each])) if seen[each] else each)
        seen[each] += 1
    return counted
