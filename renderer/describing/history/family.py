"""Following earlier and later titles from record to record, in both directions."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from renderer.describing.control_numbers import Number
from renderer.describing.history.catalogue import MOST_FOLLOWED, Catalogue, may_be
from renderer.describing.history.serials import Link, Name, Serial
from renderer.describing.links.titles import cited_titles, title_key


@dataclass(eq=False)
class Member:
    """A title in a family. It has no `serial` if it is only named."""

    name: Name
    numbers: list[Number]
    serial: Serial | None = None
    is_absent: bool = False  # it is known not to be in the catalogue
    named: list[tuple[Link, "Member"]] = field(default_factory=list)


Arrows = dict[tuple[Member, Member], str]  # the words from each earlier title to a later one
# Each member's neighbours, and whether each is the later of the two.
Sides = dict[Member, set[tuple[Member, bool]]]


class Family(NamedTuple):
    present: Member
    arrows: Arrows
    is_whole: bool


def family_of(serial: Serial, catalogue: Catalogue) -> Family:
    search = _Search(catalogue, serial)
    members = search.members
    _unite_namesakes(members)
    arrows = _arrows(members)
    same = _other_formats(members, arrows)
    _rename(members, same)
    united: Arrows = {}
    for (earlier, later), words in sorted(arrows.items(), key=lambda arrow: arrow[0][0] in same):
        united.setdefault((same.get(earlier, earlier), same.get(later, later)), words)
    return Family(members[0], united, search.is_whole)


class _Search:
    """The titles that can be reached from one, nearest first. Those that share a number are one title."""

    def __init__(self, catalogue: Catalogue, present: Serial) -> None:
        self._catalogue = catalogue
        self._by_number: dict[Number, Member] = {}
        self._waiting: deque[Member] = deque()
        self.members: list[Member] = []
        self._held_member(present)
        while self._waiting and len(self.members) < MOST_FOLLOWED:
            member = self._waiting.popleft()
            self._follow(member)
            self._find_naming(member)
        self.is_whole = not self._waiting
        for member in list(self._waiting):  # some were found only by their own links
            self._follow(member)

    def _follow(self, member: Member) -> None:
        if serial := member.serial:
            member.named = [(link, self._named(link, serial)) for link in self._links(serial)]

    def _links(self, serial: Serial) -> list[Link]:
        """Of very many, take the first, those to known titles, and the last, which is a merger's result."""
        if len(serial.links) <= MOST_FOLLOWED:
            return serial.links
        known = [serial.link_places[number] for number in self._by_number if number in serial.link_places]
        return [serial.links[n] for n in sorted({*range(MOST_FOLLOWED), *known, len(serial.links) - 1})]

    def _find_naming(self, member: Member) -> None:
        catalogue, serial = self._catalogue, member.serial
        for other in catalogue.naming(tuple(member.numbers), serial):
            self._held_member(other)
        if not serial:
            return
        # Where it names nothing itself, its neighbours are those that name it in another format.
        for is_later in sorted({False, True} - {link.is_later for link, _ in member.named}):
            for other in catalogue.answering_formats(serial, is_later):
                self._held_member(other)

    def _named(self, link: Link, serial: Serial) -> Member:
        for number in link.numbers:
            if (known := self._by_number.get(number)) and known.serial:
                return known
            if held := self._catalogue.numbered(number):
                return self._held_member(held, number)
        held, is_absent = self._catalogue.match(serial, link)
        if held:
            return self._held_member(held, *link.numbers)
        return self._member(Member(link.name, list(link.numbers), is_absent=is_absent))

    def _held_member(self, serial: Serial, *found_by: Number) -> Member:
        if not serial.numbers:  # nothing can name it, but each of its links leads back to it
            for known in self.members:
                if known.serial and known.serial.is_same(serial):
                    return known
        return self._member(Member(serial.name, [*serial.numbers, *found_by], serial))

    def _member(self, new: Member) -> Member:
        """Return the member that has one of the new one's numbers, or else the new one."""
        known = [self._by_number[number] for number in new.numbers if number in self._by_number]
        member = next((each for each in known if each.serial), next(iter(known), new))
        has_news = not known
        if not known:
            self.members.append(member)
        elif new.serial and not member.serial:
            member.name, member.serial, has_news = new.name, new.serial, True
        member.is_absent &= new.is_absent
        for number in new.numbers:
            if self._by_number.setdefault(number, member) is member and number not in member.numbers:
                member.numbers.append(number)
                has_news = True
        if has_news:
            self._waiting.append(member)
        return member


def _unite_namesakes(members: list[Member]) -> None:
    """A link whose numbers lead nowhere may still name a member, by its ISSN or its words."""
    namesakes: dict[str, list[Member]] = {}
    named = ((m, other) if link.is_later else (other, m) for m in members for link, other in m.named)
    sides = _sides(members, named)
    same: dict[Member, Member] = {}
    for member in sorted(members, key=lambda each: not each.serial):
        keys = _keys(member.name)
        alike = [] if member.serial else [m for key in keys for m in namesakes.get(key, ())[:20]]
        alike = [
            other
            for other in alike
            if may_be(member.name, member.numbers, other.name, other.numbers)
            and not _makes_circle(member, other, sides)
        ]
        if alike:
            same[member] = min(alike, key=lambda other: sides[other].isdisjoint(sides[member]))
            sides[same[member]] |= sides[member]
            same[member].is_absent &= member.is_absent
        for key in () if alike else keys:
            namesakes.setdefault(key, []).append(member)
    _rename(members, same)


def _other_formats(members: list[Member], arrows: Arrows) -> dict[Member, Member]:
    """A title in several formats shows once. Return the member that stands for each of the others."""
    sides = _sides(members, arrows)
    ranks = {m: rank for rank, m in enumerate(sorted(members, key=lambda each: not each.serial))}
    same: dict[Member, Member] = {}

    def unite(one: Member, other: Member) -> None:
        kept, gone = sorted((one, other), key=ranks.__getitem__)
        if kept is gone or kept in same or gone in same or _makes_circle(gone, kept, sides):
            return
        same.update({each: kept for each, its in same.items() if its is gone} | {gone: kept})
        kept.is_absent &= gone.is_absent
        for neighbour, is_later in sides.pop(gone):
            sides[neighbour].remove((gone, not is_later))
            sides[neighbour].add((kept, not is_later))
            sides[kept].add((neighbour, is_later))

    by_number = {number: member for member in members for number in member.numbers}
    for member in members:
        for number in member.serial.formats if member.serial else ():
            if other := by_number.get(number):
                unite(same.get(member, member), same.get(other, other))
    # Each format names the same neighbour by a number of its own.
    for gone, kept in list(same.items()):
        named = {(link.is_later, *cited_titles(link.name.title)[-1:]): m for link, m in kept.named}
        for link, other in gone.named:
            twin = named.get((link.is_later, *cited_titles(link.name.title)[-1:]))
            if twin and may_be(twin.name._replace(issn=""), (), other.name, ()):
                unite(same.get(twin, twin), same.get(other, other))
    return same


def _sides(members: list[Member], pairs: Iterable[tuple[Member, Member]]) -> Sides:
    sides: Sides = {member: set() for member in members}
    for earlier, later in pairs:
        sides[earlier].add((later, True))
        sides[later].add((earlier, False))
    return sides


def _makes_circle(member: Member, other: Member, sides: Sides) -> bool:
    """A serial often continues one with the same title, and the two are not one."""
    return any(m is other or (m, not is_later) in sides[other] for m, is_later in sides[member])


def _rename(members: list[Member], same: dict[Member, Member]) -> None:
    for member in members:
        member.named = [(link, same.get(other, other)) for link, other in member.named]


def _keys(name: Name) -> list[str]:
    return list(filter(None, [name.issn, title_key(name.title), title_key(f"{name.title} {name.qualifier}")]))


def _arrows(members: list[Member]) -> Arrows:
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
