"""Which book a record is, and which copy an item is, from one month's file to the next.

A book is known by the library's record number, or else by its copies' barcodes or accession numbers, or else
by its author, title, edition, date and ISBN. None of these depends on where the record stands in its file.

Browsers store these keys, and websites name their pages by them. They are therefore made from the record as
it was recorded, which no profile or language affects, and a test pins them.
"""

import re
from base64 import urlsafe_b64encode
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import NamedTuple

from pymarc import Record
from stdnum import isbn

from renderer.describing.copies import Copy, in_natural_order
from renderer.describing.worksheet import record_id
from renderer.reading import kind_of
from renderer.reading.spreadsheets.headings import unaccented

# Where library systems put their own record number. Each pattern is matched against a field's subfields,
# written out as "$c12$d12". That tells Koha's 999 from Symphony's, whose $c is a copy number.
_SYSTEM_NUMBERS = (
    ("999", re.compile(r"\$c(\d+)(?:\$d\d+)?$")),  # Koha
    ("999", re.compile(r"(?:\$s[^$]*)?\$i([0-9a-f-]{36})")),  # FOLIO
    ("907", re.compile(r"\$a(\.b\d+x?)")),  # Sierra
    ("901", re.compile(r".*\$c(\d+)\$tbiblio")),  # Evergreen
)
# For each dialect, the tags and subfield codes of the author, title, subtitle, edition, date and ISBN.
_SOURCES = {
    "marc21": ("100 110 111 $ab", "245 $anp", "245 $b", "250 $a", "260 264 $c", "020 $a"),
    "ukmarc": ("100 110 111 $ahc", "245 $a", "245 $b", "250 $a", "260 $c", "021 $a"),
}
TAGS = frozenset(
    ["001", "876", *(tag for tag, _ in _SYSTEM_NUMBERS)]
    + [tag for sources in _SOURCES.values() for source in sources for tag in source.split()[:-1]]
)
_WORD = re.compile(r"[\w+#]+")  # the + and # keep "C++" and "C#" apart
_ISBN = re.compile(r"[0-9][0-9-]{8,15}[0-9Xx]")


class Identity(NamedTuple):
    """The digests by which a book is recognised in another month's file."""

    keys: tuple[str, ...]  # what a later file's book may find this book by
    # What this book looks for among an earlier file's keys. There is one tuple for each round of
    # `match_books`, with the surest evidence first.
    lookups: tuple[tuple[str, ...], ...]


class _Facts(NamedTuple):
    """What tells one book from another, without case, accents or punctuation."""

    author: str
    title: str
    subtitle: str
    edition: str
    date: str
    isbn: str

    @property
    def key(self) -> str:
        """The digest of all the facts. Spaces do not count, so "J. R. Moor" is "J.R. Moor"."""
        return digest("facts", *(fact.replace(" ", "") for fact in self))


def digest(*texts: str) -> str:
    """Return a 12-character hash of the texts, which is safe in a URL."""
    data = "\x1f".join(texts).encode(errors="surrogatepass")
    return urlsafe_b64encode(blake2b(data, digest_size=9).digest()).decode()


def is_deleted(record: Record) -> bool:
    """Is the record marked as deleted, by a "d" in Leader/05? Its book then counts as gone."""
    return str(record.leader)[5:6] == "d"


def numbers_of_copy(copy: Copy) -> list[str]:
    """Return what a copy is known by: its barcode and then its accession number, if it has them."""
    return [number.casefold() for number in (copy.barcode, copy.accession) if number]


def surest_key(record: Record, copies: Iterable[Copy]) -> str:
    """Return the one key that names a book where no earlier file is at hand, as on a website.

    It is made from the record number, or else the lowest barcode, or else the author, title and so on.
    """
    surest = [*_record_number_keys(record), *_copy_keys(record, copies)]
    return surest[0] if surest else _facts_of(record).key


def identity_of(record: Record, copies: Sequence[Copy]) -> Identity:
    """Return all the keys of a book, which has these copies."""
    facts = _facts_of(record)
    numbers, copy_keys = _record_number_keys(record), _copy_keys(record, copies)
    # The first round pairs the books that are unchanged, even if two share a number by mistake.
    unchanged = (digest(facts.key, *numbers, *copy_keys, *sorted({copy.shelf_mark for copy in copies})),)
    isbns = (digest("isbn", facts.isbn),) if facts.isbn else ()
    rounds = unchanged, numbers, copy_keys, (facts.key,), isbns, _keys_despite_a_correction(facts)
    keys = tuple(key for keys_of_round in rounds for key in keys_of_round)
    return Identity(keys, (*rounds, _keys_before_a_blank_was_filled(facts)))


def match_books(earlier: Sequence[Identity], present: Sequence[Identity]) -> dict[int, int]:
    """Return, for each present book that the earlier file had, its index in the earlier file.

    A book is paired only once. Weak evidence, such as a similar title, is tried last, so it can only pair a
    book that seems new with a book that seems to have gone.
    """
    unpaired: dict[str, deque[int]] = defaultdict(deque)
    for index, book in enumerate(earlier):
        for key in book.keys:
            unpaired[key].append(index)
    pairs: dict[int, int] = {}
    paired: set[int] = set()
    for lookups in zip(*(book.lookups for book in present), strict=True):
        for index, keys in enumerate(lookups):
            for key in keys:
                candidates = unpaired.get(key)
                while candidates and index not in pairs:
                    candidate = candidates.popleft()
                    if candidate not in paired:
                        pairs[index] = candidate
                        paired.add(candidate)
    return pairs


def _record_number_keys(record: Record) -> tuple[str, ...]:
    """Return a key for the library system's own number, such as Koha's 999 $c, and one for the 001."""
    keys = []
    for tag, pattern in _SYSTEM_NUMBERS:
        for field in record.get_fields(tag):
            if found := pattern.match("".join(f"${code}{value.strip()}" for code, value in field.subfields)):
                keys.append(digest(tag, found[1]))
    if control_number := record_id(record):
        keys.append(digest("001", control_number))
    return tuple(keys)


def _copy_keys(record: Record, copies: Iterable[Copy]) -> tuple[str, ...]:
    """Return a key for each barcode and accession number, lowest number first.

    Cancelled barcodes (876 $r) are included, so that withdrawing a copy does not rename its book.
    """
    numbers = {number for copy in copies for number in numbers_of_copy(copy)}
    for field in record.get_fields("876"):
        numbers.update(cancelled.casefold() for cancelled in field.get_subfields("r"))
    in_order = sorted(numbers, key=lambda number: (in_natural_order(number), number))
    return tuple(digest("copy", number) for number in in_order)


def _facts_of(record: Record) -> _Facts:
    """Read a book's author, title and so on from the first field that has each."""
    texts = [_recorded(record, source) for source in _SOURCES.get(kind_of(record), _SOURCES["marc21"])]
    author, title, subtitle, edition, date = (" ".join(_WORD.findall(unaccented(t))) for t in texts[:-1])
    return _Facts(author, title, subtitle, edition, date, _isbn_13(texts[-1]))


def _recorded(record: Record, source: str) -> str:
    """Return the text of the first field that has some of the subfields in a source, such as "260 264 $c"."""
    tags, _, codes = source.partition("$")
    for field in record.get_fields(*tags.split()):
        if values := field.get_subfields(*codes):
            return " ".join(values)
    return ""


def _isbn_13(text: str) -> str:
    """Return the ISBN in a text as 13 digits, so that its two forms are the same, or "" if none is valid."""
    found = _ISBN.search(text)
    if found and isbn.is_valid(found[0]):
        return str(isbn.to_isbn13(isbn.compact(found[0])))
    return ""


def _keys_despite_a_correction(facts: _Facts) -> tuple[str, ...]:
    """Return keys of which one stays the same when the author, or one word of the title, is corrected.

    "The Hobit" and "The Hobbit" have the same initials. "Reeds of fen" and "Reeds of the fen" have the same
    first and last words. The edition, date, ISBN and any number in the title must not change, because
    "Almanac 2024" is not a correction of "Almanac 2023".
    """
    words = facts.title.split()
    if not words:
        return ()
    fixed = facts.edition, facts.date, facts.isbn, *re.findall(r"\d+", f"{facts.title} {facts.subtitle}")
    return (
        digest("title", facts.title, facts.subtitle, *fixed),
        digest("ends", facts.author, words[0], words[-1], *fixed),
        digest("initials", facts.author, "".join(word[0] for word in words), *fixed),
    )


def _keys_before_a_blank_was_filled(facts: _Facts) -> tuple[str, ...]:
    """Return the keys that the book had if its edition, date or ISBN, or all three, were blank before."""
    blanked = (
        facts._replace(edition=""),
        facts._replace(date=""),
        facts._replace(isbn=""),
        facts._replace(edition="", date="", isbn=""),
    )
    return tuple(dict.fromkeys(earlier.key for earlier in blanked if earlier != facts))
