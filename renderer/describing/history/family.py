"""Following earlier and later titles from record to record, in both directions."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from pymarc import Record

from renderer.describing.history.serials import Link, Name, Serial
from renderer.describing.links.numbers import LINEAGE_TAGS, Number, Resolver, numbers_of
from renderer.reading.undecoded import as_text

MOST_FOLLOWED = 5000  # titles; a resolver may have no end of them
_REMEMBERED = 500  # records, unless one family has more
_WORD = re.compile(r"\w+")
_ARTICLE = re.compile(r"^(the|an?) ")


@dataclass(eq=False)
class Member:
    """A title in a family. It has no `serial` if it is only named."""

    name: Name
    numbers: list[Number]
    serial: Serial | None = None
    named: list[tuple[Link, "Member"]] = field(default_factory=list)


class Family(NamedTuple):
    present: Member
    arrows: dict[tuple[Member, Member], str]  # the words from each earlier title to a later one
    is_whole: bool


class Genealogist:
    """It remembers the records that it has read, since each member of a family asks for all the others."""

    def __init__(self, resolvers: Sequence[Resolver], read: Callable[[Record], Serial]) -> None:
        self._resolvers = resolvers
        self._read = read
        self._serials: dict[tuple[object, ...], Serial] = {}
        self.held = lru_cache(4 * MOST_FOLLOWED)(self._held)
        self.naming = lru_cache(4 * MOST_FOLLOWED)(self._naming)
        self._latest: set[Number] = set()  # the numbers in the last family

    def has_relatives(self, record: Record) -> bool:
        self._make_room(record)
        return bool(record.get_fields(*LINEAGE_TAGS)) or any(map(self.naming, numbers_of(record)))

    def family(self, record: Record) -> Family:
        self._make_room(record)
        search = _Search(self, self._read(record))
        members = search.members
        self._latest = {number for member in members for number in member.numbers}
        _unite_namesakes(members)
        return Family(members[0], _arrows(members), is_whole=not search.waiting)

    def _make_room(self, record: Record) -> None:
        size = max(len(self._serials), self.naming.cache_info().currsize)
        if size > 8 * MOST_FOLLOWED or (size > _REMEMBERED and self._latest.isdisjoint(numbers_of(record))):
            self._serials.clear()
            self.held.cache_clear()
            self.naming.cache_clear()

    def _related(self, record: Record) -> Serial:
        """A record is found again by each of its numbers, and by each that it names."""
        if not (numbers := numbers_of(record)):
            return self._read(record)
        key = getattr(record, "page", None), *numbers
        return self._serials.get(key) or self._serials.setdefault(key, self._read(record))

    def _held(self, number: Number) -> Serial | None:
        found = next((r for resolver in self._resolvers if (r := resolver(*number)) is not None), None)
        return None if found is None else self._related(as_text(found))

    def _naming(self, number: Number) -> list[Serial]:
        """Only an index can say which records name a number."""
        indexes = [resolver.naming for resolver in self._resolvers if hasattr(resolver, "naming")]
        return [self._related(record) for naming in indexes for record in naming(*number)]


class _Search:
    """The titles that can be reached from one, nearest first. Those that share a number are one title."""

    def __init__(self, genealogist: Genealogist, present: Serial) -> None:
        self._genealogist = genealogist
        self._by_number: dict[Number, Member] = {}
        self._unnumbered: list[tuple[Name, list[Link]]] = []
        self.members: list[Member] = []
        self.waiting: deque[Member] = deque()
        self._held_member(present)
        while self.waiting and len(self.members) < MOST_FOLLOWED:
            member = self.waiting.popleft()
            member.named = (
                [(link, self._named(link)) for link in member.serial.links] if member.serial else []
            )
            for number in member.numbers:
                for serial in genealogist.naming(number):
                    self._held_member(serial)

    def _named(self, link: Link) -> Member:
        for number in link.numbers:
            if (known := self._by_number.get(number)) and known.serial:
                return known
            if serial := self._genealogist.held(number):
                return self._held_member(serial, number)
        return self._member(Member(link.name, list(link.numbers)))

    def _held_member(self, serial: Serial, *found_by: Number) -> Member:
        member = Member(serial.name, [*serial.numbers, *found_by], serial)
        if not member.numbers:  # nothing can name it, but each of its links leads back to it
            if (serial.name, serial.links) in self._unnumbered:
                return member
            self._unnumbered.append((serial.name, serial.links))
        return self._member(member)

    def _member(self, new: Member) -> Member:
        """Return the member that has one of the new one's numbers, or else the new one."""
        known = [self._by_number[number] for number in new.numbers if number in self._by_number]
        member = next((each for each in known if each.serial), next(iter(known), new))
        has_news = not known
        if not known:
            self.members.append(member)
        elif new.serial and not member.serial:
            member.name, member.serial, has_news = new.name, new.serial, True
        for number in new.numbers:
            if self._by_number.setdefault(number, member) is member and number not in member.numbers:
                member.numbers.append(number)
                has_news = True
        if has_news:
            self.waiting.append(member)
        return member


def _unite_namesakes(members: list[Member]) -> None:
    """A link whose numbers lead nowhere may still name a member, by its ISSN or its words."""
    namesakes: dict[str, list[Member]] = {}
    # Each neighbour, and whether it is the later of the two.
    sides: dict[Member, set[tuple[Member, bool]]] = {member: set() for member in members}
    for member in members:
        for link, other in member.named:
            sides[member].add((other, link.is_later))
            sides[other].add((member, not link.is_later))
    same: dict[Member, Member] = {}
    for member in sorted(members, key=lambda each: not each.serial):
        keys = _keys(member.name)
        alike = [] if member.serial else [m for key in keys for m in namesakes.get(key, ())[:20]]
        # A serial often continues one with the same title, so no link is made to lead in a circle.
        alike = [
            other
            for other in alike
            if _may_be(member, other)
            and not any(m is other or (m, not is_later) in sides[other] for m, is_later in sides[member])
        ]
        if alike:
            same[member] = min(alike, key=lambda other: sides[other].isdisjoint(sides[member]))
            sides[same[member]] |= sides[member]
        for key in () if alike else keys:
            namesakes.setdefault(key, []).append(member)
    for member in members:
        member.named = [(link, same.get(other, other)) for link, other in member.named]


def _keys(name: Name) -> list[str]:
    return [
        key for key in (name.issn, title_key(name.title), title_key(f"{name.title} {name.qualifier}")) if key
    ]


def _may_be(named: Member, other: Member) -> bool:
    """Two numbers from one agency, or two ISSNs, are two titles."""
    if named.name.issn and other.name.issn and named.name.issn != other.name.issn:
        return False
    if {agency for agency, _ in named.numbers} & {agency for agency, _ in other.numbers}:
        return False
    ours, theirs = title_key(named.name.qualifier), title_key(other.name.qualifier)
    return not (ours and theirs) or ours in theirs or theirs in ours


@lru_cache(MOST_FOLLOWED)
def title_key(title: str) -> str:
    return _ARTICLE.sub("", " ".join(_WORD.findall(title.casefold())))


def _arrows(members: list[Member]) -> dict[tuple[Member, Member], str]:
    """Where two records state one relationship, the earlier one's words are used, if they are sure."""
    stated: dict[tuple[Member, Member], tuple[int, str]] = {}
    for member in members:
        for earlier, later, certainty, words in _stated_by(member):
            if earlier is not later and certainty > stated.get((earlier, later), (-1, ""))[0]:
                stated[earlier, later] = certainty, words
    followers: dict[Member, set[Member]] = {member: set() for member in members}
    for (earlier, later), (certainty, _) in stated.items():
        if certainty:
            followers[earlier].add(later)
    # The one title that a merger names was a partner, and not the result, if both lead to a third.
    return {
        (earlier, later): words
        for (earlier, later), (certainty, words) in stated.items()
        if certainty or followers[earlier].isdisjoint(followers[later])
    }


def _stated_by(member: Member) -> Iterator[tuple[Member, Member, int, str]]:
    """Yield an earlier title, a later one, how sure that is, and the words."""
    merger = [(link, other) for link, other in member.named if link.in_merger and other is not member]
    for link, other in member.named:
        if not link.in_merger:
            yield (member, other, 3, link.words) if link.is_later else (other, member, 2, link.words)
    if len(merger) == 1:
        yield member, merger[0][1], 0, merger[0][0].in_merger
    elif merger:
        # The result comes last, unless another's own record says that it is the result.
        claimants = [pair for pair in merger if _follows(pair[1], member)]
        link, result = (claimants or merger)[-1]
        yield member, result, 3, link.words
        yield from (
            (partner, result, 1, link.words) for _, partner in merger if not _follows(partner, member)
        )


def _follows(later: Member, earlier: Member) -> bool:
    return any(other is earlier and not link.is_later for link, other in later.named)
