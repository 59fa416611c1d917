"""Searching the related records for the serial that a link names, and for serials that link to a title."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from pymarc import Record

from renderer.describing.control_numbers import LINEAGE_TAGS, OTHER_FORMAT, Number, numbers_of
from renderer.describing.history.dates import link_may_name
from renderer.describing.history.serials import Serial, SerialLink, SerialName
from renderer.describing.links.titles import (
    cited_titles,
    issn_key,
    main_title_keys,
    title_and_qualifier,
    title_key,
)
from renderer.describing.related import Surroundings

if TYPE_CHECKING:
    from renderer.describing.links.index import Index, Key

MOST_FOLLOWED = 100  # the limit on titles in one history, on a record's links, and on records for one key
_MOST_NAMESAKES = 20  # the limit on records that are considered for one title
_CACHE_SIZE = 6000  # results are cached, since every title in a family looks up the same relatives


class LinkMatch(NamedTuple):
    """The result of looking for the serial that a link names."""

    serial: Serial | None
    is_absent: bool = False  # no record in the catalogue could be the serial


class Catalogue:
    """Looks up serials among the related records.

    `read` makes a Serial from a record. `is_whole` says that the related records are the library's whole
    catalogue, so that a title which is not found can be shown as not held.
    """

    def __init__(self, surroundings: Surroundings, read: Callable[[Record], Serial], is_whole: bool) -> None:
        self.read = read
        self._is_whole = is_whole
        # Our index can be searched by any key. A resolver that the user wrote finds only control numbers.
        self._indexes = [cast("Index", each) for each in surroundings.resolvers if hasattr(each, "having")]
        self._user_resolvers = surroundings._replace(
            resolvers=[each for each in surroundings.resolvers if not hasattr(each, "having")]
        )
        cached = lru_cache(_CACHE_SIZE)  # in a large family, each cache saves from 6% to 40% of the time
        self._read_indexed = cached(lambda index, position: read(index.record(position)))
        self.find_by_number = cached(self._find_by_number)
        self.match = cached(self._match)
        self.neighbours_of_formats = cached(self._neighbours_of_formats)
        self.serials_naming = cached(self._serials_naming)

    def may_have_history(self, record: Record) -> bool:
        """Does the record have a 776, 780 or 785, or is it named by one in another record?

        This quick test spares most records from being read as serials, which saves 6% of the time to write
        a static website.
        """
        if record.get_fields(*LINEAGE_TAGS, OTHER_FORMAT):
            return True
        keys = [(kind, *each) for each in numbers_of(record) for kind in ("lineage-number", "format-number")]
        keys += [("lineage-title", "", title) for title in main_title_keys(record)]
        return any(index.having(key, 1) for index in self._indexes for key in keys)

    def formats(self, serial: Serial) -> set[Number]:
        """Return the control numbers of a serial's other formats, whichever record has the 776."""
        keys = (("format-number", *number) for number in serial.numbers)
        numbers = set(serial.formats)
        for other in self._serials_with_keys(keys, _MOST_NAMESAKES):
            if _share_a_number(other.formats, serial.numbers):
                numbers.update(other.numbers)
        return numbers.difference(serial.numbers)

    def _find_by_number(self, number: Number) -> Serial | None:
        """Return the serial that has this control number, if any."""
        for index in self._indexes:
            for position in index.having(("number", *number), 1):
                return self._read_indexed(index, position)
        record = self._user_resolvers.find([number])
        return None if record is None else self.read(record)

    def _serials_with_keys(self, keys: Iterable["Key"], most: int) -> list[Serial]:
        """Return the serials that are indexed under any of the keys, taking at most `most` for each key."""
        found = ((index, n) for key in keys for index in self._indexes for n in index.having(key, most))
        return [self._read_indexed(*each) for each in dict.fromkeys(found)]

    def _serials_naming(self, numbers: tuple[Number, ...], serial: Serial | None) -> list[Serial]:
        """Return the serials whose 780 or 785 names the title that has these control numbers.

        `serial` is that title's record, or None if the library has none. Given the record, a link with no $w
        also counts if its $t is matched to the record.
        """
        found = self._serials_with_keys((("lineage-number", *number) for number in numbers), MOST_FOLLOWED)
        if not serial:
            return found
        title_keys = (("lineage-title", "", title) for title in sorted(serial.titles))
        for other in self._serials_with_keys(title_keys, _MOST_NAMESAKES):
            links = [
                link for link in other.links[:MOST_FOLLOWED] if not link.numbers and _cites(link, serial)
            ]
            matches = (self.match(other, link).serial for link in links)
            if any(match and match.is_same(serial) for match in matches):
                found.append(other)
        return found

    def _neighbours_of_formats(self, serial: Serial, is_later: bool) -> list[Serial]:
        """Return the serials whose 780 or 785 names this serial in another format, such as online.

        With `is_later` these are the later titles, and otherwise the earlier ones.
        """
        formats = self.formats(serial)
        neighbours = self._with_reciprocal_links(serial, formats, is_later)
        return [other for other in neighbours if formats.isdisjoint(other.numbers)]

    def _with_reciprocal_links(self, serial: Serial, numbers: set[Number], is_later: bool) -> list[Serial]:
        """Return the serials that link back to any of these control numbers.

        With `is_later` these are the later titles, whose 780 has the number. Otherwise they are the
        earlier titles, whose 785 has it.
        """
        keys = [("lineage-number", *number) for number in sorted(numbers)]
        return [
            other
            for other in self._serials_with_keys(keys, _MOST_NAMESAKES)
            if not other.is_same(serial)
            and any(
                other.links[other.link_positions[number]].is_later != is_later
                for number in numbers
                if number in other.link_positions
            )
        ]

    def _match(self, serial: Serial, link: SerialLink) -> LinkMatch:
        """Find the serial that one of `serial`'s links names, when no record has the link's control number.

        The link may have no number at all. The evidence is tried from strongest to weakest: a reciprocal
        link, a 776 with the link's number, the ISSN, and the title alone. Evidence counts only if it points
        to a single title.
        """
        formats = self.formats(serial)
        reciprocals = self._with_reciprocal_links(serial, {*serial.numbers, *formats}, link.is_later)
        # A record that this serial names by number is the target of a different link.
        reciprocals = [other for other in reciprocals if not serial.names_by_number(other)]
        keys = [("format-number", *number) for number in link.numbers]
        if issn := issn_key(link.name.issn):
            keys.append(("issn", "", issn))
        keys += [("title", "", title) for title in cited_titles(link.name.title)]
        namesakes = [
            other for other in self._serials_with_keys(keys, _MOST_NAMESAKES) if not other.is_same(serial)
        ]
        # This serial's other formats share its title and its neighbours, so they would match falsely.
        others = [other for other in namesakes if formats.isdisjoint(other.numbers)]
        fitting = [
            other for other in others if may_be_same_title(link.name, link.numbers, other.name, other.numbers)
        ]
        by_reciprocal = [other for other in reciprocals if _is_reciprocal_match(link, other)]
        by_format = [other for other in others if _share_a_number(other.formats, link.numbers)]
        by_issn = [other for other in fitting if link.name.issn and issn == issn_key(other.name.issn)]
        are_few = len(namesakes) < _MOST_NAMESAKES
        by_words = [other for other in fitting if are_few and _is_match_by_title(link, other, serial)]
        for found in by_reciprocal, by_format, by_issn, by_words:
            if found and all(_is_one_title(found[0], other) for other in found[1:]):
                return LinkMatch(found[0])
        # A namesake with a different number may be the title in another format, so we cannot say "not held".
        possible_matches = [other for other in others if not serial.names_by_number(other)]
        # A link with no number cannot be looked up in a user's resolver, and may name one of the serials
        # that link back. In either case the library may have the title, so we cannot say "not held".
        was_sought = bool(link.numbers) or not (self._user_resolvers.resolvers or reciprocals)
        return LinkMatch(None, self._is_whole and was_sought and not possible_matches)


def may_be_same_title(
    name: SerialName, numbers: Iterable[Number], other: SerialName, other_numbers: Iterable[Number]
) -> bool:
    """Could two serials that share no control number be the same title?

    They could not if they have different ISSNs, numbers from the same agency, or qualifiers that disagree,
    as "(London)" and "(Leeds)" do.
    """
    if name.issn and other.issn and issn_key(name.issn) != issn_key(other.issn):
        return False
    if {agency for agency, _ in numbers} & {agency for agency, _ in other_numbers}:
        return False
    ours, theirs = title_key(name.qualifier), title_key(other.qualifier)
    if not (ours and theirs):
        return True
    return ours in theirs or theirs in ours


def _share_a_number(numbers: Iterable[Number], others: Iterable[Number]) -> bool:
    return not set(numbers).isdisjoint(others)


def _cites(link: SerialLink, serial: Serial) -> bool:
    """Is the title in the link one of the serial's titles?"""
    return not serial.titles.isdisjoint(cited_titles(link.name.title))


def _is_one_title(serial: Serial, other: Serial) -> bool:
    """Are the two serials the same record, or the same title in two formats?"""
    return (
        serial.is_same(other)
        or _share_a_number(serial.formats, other.numbers)
        or _share_a_number(other.formats, serial.numbers)
    )


def _is_reciprocal_match(link: SerialLink, other: Serial) -> bool:
    """Is `other`, which is known to have a reciprocal link, the serial that `link` names?

    It is enough that `other` has the link's title, or is another format of the record with the link's
    number.
    """
    return _share_a_number(other.formats, link.numbers) or (
        _cites(link, other) and may_be_same_title(link.name, link.numbers, other.name, other.numbers)
    )


def _is_match_by_title(link: SerialLink, other: Serial, source: Serial) -> bool:
    """Is `other` the serial that a link in `source` names, judging by title and qualifier alone?

    Many serials are called "Annual report", so the title is not enough, and the dates must be in order. If
    `other` links back to `source`, one qualifier may be a part of the other, as "London" is of "London,
    England". If there is no link back, the qualifiers must be equal, and `other` must have no link in that
    direction to a different title. A record that `source` names by number belongs to a different link.
    """
    qualifiers = f"{link.name.qualifier} {title_and_qualifier(link.name.title)[1]}"
    link_qualifier = set(title_key(qualifiers).split())
    other_qualifier = set(title_key(other.name.qualifier).split())
    if not _cites(link, other) or other.level not in ("s", "i", source.level):
        return False
    if source.names_by_number(other) or not link_may_name(link, source.name, other.name):
        return False
    backward_links = [each for each in other.links[:MOST_FOLLOWED] if each.is_later != link.is_later]
    if any(_cites(each, source) for each in backward_links):
        return link_qualifier <= other_qualifier or other_qualifier <= link_qualifier
    return not backward_links and link_qualifier == other_qualifier
