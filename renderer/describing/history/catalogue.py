"""Finding the serial that a link names, and those that name a serial."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from pymarc import Record

from renderer.describing.control_numbers import LINEAGE_TAGS, OTHER_FORMAT, Number, numbers_of
from renderer.describing.history.serials import Link, Name, Serial
from renderer.describing.links.titles import (
    cited_titles,
    issn_key,
    own_titles,
    title_and_qualifier,
    title_key,
)
from renderer.describing.related import Surroundings

if TYPE_CHECKING:
    from renderer.describing.links.index import Index, Key

MOST_FOLLOWED = 100  # titles in one history, and records for one key
_MOST_NAMESAKES = 20
_REMEMBERED = 6000  # serials, since each member of a family asks for the others


class Match(NamedTuple):
    serial: Serial | None
    is_absent: bool = False  # the catalogue has nothing that could be it


class Catalogue:
    """`is_whole` says that the surroundings are the library's catalogue, and not just some records."""

    def __init__(self, surroundings: Surroundings, read: Callable[[Record], Serial], is_whole: bool) -> None:
        self.read = read
        self._is_whole = is_whole
        # A resolver of the user's own knows only numbers.
        self._indexes = [cast("Index", each) for each in surroundings.resolvers if hasattr(each, "having")]
        self._own_resolvers = surroundings._replace(
            resolvers=[each for each in surroundings.resolvers if not hasattr(each, "having")]
        )
        remembering = lru_cache(_REMEMBERED)  # in a large family, each of these saves from 6% to 40%
        self._serial = remembering(lambda index, serial: read(index.record(serial)))
        self.numbered = remembering(self._numbered)
        self.match = remembering(self._match)
        self.answering_formats = remembering(self._answering_formats)
        self.naming = remembering(self._naming)

    def may_have_history(self, record: Record) -> bool:
        """Most records can be ruled out without being read, which saves 6% of a folder's time."""
        if record.get_fields(*LINEAGE_TAGS, OTHER_FORMAT):
            return True
        keys = [(kind, *each) for each in numbers_of(record) for kind in ("lineage-number", "format-number")]
        keys += [("lineage-title", "", title) for title in own_titles(record)]
        return any(index.having(key, 1) for index in self._indexes for key in keys)

    def formats(self, serial: Serial) -> set[Number]:
        """Return the numbers of its other formats, whichever of the two records says so."""
        others = self._having((("format-number", *number) for number in serial.numbers), _MOST_NAMESAKES)
        named = [n for other in others if _meet(other.formats, serial.numbers) for n in other.numbers]
        return {*serial.formats, *named}.difference(serial.numbers)

    def _numbered(self, number: Number) -> Serial | None:
        for index in self._indexes:
            for serial in index.having(("number", *number), 1):
                return self._serial(index, serial)
        record = self._own_resolvers.find([number])
        return None if record is None else self.read(record)

    def _having(self, keys: Iterable["Key"], most: int) -> list[Serial]:
        found = ((index, n) for key in keys for index in self._indexes for n in index.having(key, most))
        return [self._serial(*each) for each in dict.fromkeys(found)]

    def _naming(self, numbers: tuple[Number, ...], serial: Serial | None) -> list[Serial]:
        """Return those that give a title as an earlier or later one: by number, or if it is held by words."""
        found = self._having((("lineage-number", *number) for number in numbers), MOST_FOLLOWED)
        if not serial:
            return found
        for other in self._having((("lineage-title", "", t) for t in sorted(serial.titles)), _MOST_NAMESAKES):
            links = [
                link for link in other.links[:MOST_FOLLOWED] if not link.numbers and _cites(link, serial)
            ]
            matches = (self.match(other, link).serial for link in links)
            if any(match and match.is_same(serial) for match in matches):
                found.append(other)
        return found

    def _answering_formats(self, serial: Serial, is_later: bool) -> list[Serial]:
        """Return the later, or the earlier, titles of its other formats."""
        formats = self.formats(serial)
        return [o for o in self._answering(serial, formats, is_later) if formats.isdisjoint(o.numbers)]

    def _answering(self, serial: Serial, numbers: set[Number], is_later: bool) -> list[Serial]:
        """Return the later, or the earlier, titles that point back to any of these numbers."""
        keys = [("lineage-number", *number) for number in sorted(numbers)]
        return [
            other
            for other in self._having(keys, _MOST_NAMESAKES)
            if not other.is_same(serial)
            and any(
                other.links[other.link_places[number]].is_later != is_later
                for number in numbers
                if number in other.link_places
            )
        ]

    def _match(self, serial: Serial, link: Link) -> Match:
        """Look for the title in a link that has no number, or whose numbers no record has."""
        formats = self.formats(serial)
        answers = self._answering(serial, {*serial.numbers, *formats}, link.is_later)
        # Those that another of its links has by number are spoken for.
        answers = [other for other in answers if not serial.names_by_number(other)]
        keys = [("format-number", *number) for number in link.numbers]
        if issn := issn_key(link.name.issn):
            keys.append(("issn", "", issn))
        keys += [("title", "", title) for title in cited_titles(link.name.title)]
        namesakes = [other for other in self._having(keys, _MOST_NAMESAKES) if not other.is_same(serial)]
        # A serial's own other format has the same title, and the same neighbours, as it has.
        others = [other for other in namesakes if formats.isdisjoint(other.numbers)]
        fitting = [other for other in others if may_be(link.name, link.numbers, other.name, other.numbers)]
        by_answer = [other for other in answers if _is_answer(link, other)]
        by_format = [other for other in others if _meet(other.formats, link.numbers)]
        by_issn = [other for other in fitting if link.name.issn and issn == issn_key(other.name.issn)]
        are_few = len(namesakes) < _MOST_NAMESAKES
        by_words = [other for other in fitting if are_few and _is_named(link, other, serial)]
        for found in by_answer, by_format, by_issn, by_words:
            if found and all(_is_one_title(found[0], other) for other in found[1:]):
                return Match(found[0])
        # Two numbers from one agency are two records, but the other may be this title in another format.
        doubts = [other for other in others if not serial.names_by_number(other)]
        was_sought = bool(link.numbers) or not (self._own_resolvers.resolvers or answers)
        return Match(None, self._is_whole and was_sought and not doubts)


def may_be(name: Name, numbers: Iterable[Number], other: Name, other_numbers: Iterable[Number]) -> bool:
    """Two numbers from one agency, or two ISSNs, are two titles."""
    if name.issn and other.issn and issn_key(name.issn) != issn_key(other.issn):
        return False
    if {agency for agency, _ in numbers} & {agency for agency, _ in other_numbers}:
        return False
    ours, theirs = title_key(name.qualifier), title_key(other.qualifier)
    return not (ours and theirs) or ours in theirs or theirs in ours


def _meet(numbers: Iterable[Number], others: Iterable[Number]) -> bool:
    return not set(numbers).isdisjoint(others)


def _cites(link: Link, serial: Serial) -> bool:
    return not serial.titles.isdisjoint(cited_titles(link.name.title))


def _is_one_title(serial: Serial, other: Serial) -> bool:
    return (
        serial.is_same(other) or _meet(serial.formats, other.numbers) or _meet(other.formats, serial.numbers)
    )


def _is_answer(link: Link, other: Serial) -> bool:
    """A record that points back needs only to have the link's title, or to be another format of it."""
    return _meet(other.formats, link.numbers) or (
        _cites(link, other) and may_be(link.name, link.numbers, other.name, other.numbers)
    )


def _is_named(link: Link, other: Serial, naming: Serial) -> bool:
    """By words alone, all must agree: "Annual report" is the title of many."""
    qualifiers = f"{link.name.qualifier} {title_and_qualifier(link.name.title)[1]}"
    ours, theirs = (set(title_key(words).split()) for words in (qualifiers, other.name.qualifier))
    backward = [each for each in other.links[:MOST_FOLLOWED] if each.is_later != link.is_later]
    is_answered = any(_cites(each, naming) for each in backward)
    first, second = (naming, other) if link.is_later else (other, naming)
    return (
        _cites(link, other)
        and other.level in ("s", "i", naming.level)
        and (ours <= theirs or theirs <= ours if is_answered else ours == theirs and not backward)
        and (is_answered or (first.name.year or 0) <= (second.name.year or 9999))
    )
