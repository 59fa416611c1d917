"""Gathering a serial's family: all the titles that can be reached from it by 780 and 785 links."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from renderer.describing.control_numbers import Number
from renderer.describing.history.catalogue import MOST_FOLLOWED, Catalogue, may_be_same_title
from renderer.describing.history.dates import link_may_name, qualifiers_agree
from renderer.describing.history.members import Member
from renderer.describing.history.relationships import Pair, Relationships, claimed_pairs, claims_of, settle
from renderer.describing.history.serials import Serial, SerialLink, SerialName
from renderer.describing.links.titles import cited_titles, title_key

# For each member, the titles that are directly related to it, each with True if it comes later.
Neighbours = dict[Member, set[tuple[Member, bool]]]


class Family(NamedTuple):
    """The titles that are related to one serial, and the relationships between them."""

    present: Member  # the serial whose history this is
    relationships: Relationships
    is_whole: bool  # false if the search stopped at its limit


def family_of(serial: Serial, catalogue: Catalogue) -> Family:
    """Find all the earlier and later titles of a serial. A title in several formats appears once."""
    search = _FamilySearch(catalogue, serial)
    members = search.members
    _unite_namesakes(members)
    claims = claims_of(members)
    replacements = _unite_formats(members, claimed_pairs(claims))
    _redirect_links(members, replacements)
    return Family(members[0], settle(claims, replacements), search.is_whole)


def disputed_links(serial: Serial, catalogue: Catalogue) -> set[SerialLink]:
    """Return the serial's own links that its history leaves out, because dates or other records disagree."""
    family = family_of(serial, catalogue)
    return {
        claim.link
        for claim in family.relationships.disputed
        if claim.source is family.present and claim.is_stated
    }


class _FamilySearch:
    """Follows links outwards from one serial, and lists the titles in `members`, nearest first.

    Records and links that share a control number become one member. The search runs when the object is made.
    """

    def __init__(self, catalogue: Catalogue, present: Serial) -> None:
        self._catalogue = catalogue
        self._by_number: dict[Number, Member] = {}
        self._waiting: deque[Member] = deque()
        self.members: list[Member] = []
        self._member_for_serial(present)
        while self._waiting and len(self.members) < MOST_FOLLOWED:
            member = self._waiting.popleft()
            self._follow_links(member)
            self._add_serials_naming(member)
        self.is_whole = not self._waiting
        # If the search stopped at its limit, some members are still waiting. A member that was found because
        # it names another has no arrow until its own links are read, so they are read now.
        for member in list(self._waiting):
            self._follow_links(member)

    def _follow_links(self, member: Member) -> None:
        """Find or add the member that each of this member's links names."""
        if serial := member.serial:
            member.named = [
                (link, self._member_for_link(link, serial)) for link in self._links_to_follow(serial)
            ]

    def _links_to_follow(self, serial: Serial) -> list[SerialLink]:
        """Return a serial's 780s and 785s, or a selection if it has more than MOST_FOLLOWED.

        The selection has the first MOST_FOLLOWED links, the links to titles already in the family, and the
        last link, because the last 785 of a merger names its result.
        """
        if len(serial.links) <= MOST_FOLLOWED:
            return serial.links
        known = [
            serial.link_positions[number] for number in self._by_number if number in serial.link_positions
        ]
        return [serial.links[n] for n in sorted({*range(MOST_FOLLOWED), *known, len(serial.links) - 1})]

    def _add_serials_naming(self, member: Member) -> None:
        """Add to the family the serials whose 780 or 785 names this member."""
        catalogue, serial = self._catalogue, member.serial
        for other in catalogue.serials_naming(tuple(member.numbers), serial):
            self._member_for_serial(other)
        if not serial:
            return
        # If the record has no 780, or no 785, look for titles that link to its other formats instead.
        for is_later in sorted({False, True} - {link.is_later for link, _ in member.named}):
            for other in catalogue.neighbours_of_formats(serial, is_later):
                self._member_for_serial(other)

    def _member_for_link(self, link: SerialLink, serial: Serial) -> Member:
        """Return the member that one of a serial's links names, adding it to the family if it is new."""
        for number in link.numbers:
            if (known := self._by_number.get(number)) and known.serial:
                return known
            if held := self._catalogue.find_by_number(number):
                return self._member_for_serial(held, number)
        held, is_absent = self._catalogue.match(serial, link)
        if held:
            return self._member_for_serial(held, *link.numbers)
        return self._add_member(Member(link.name, list(link.numbers), is_absent=is_absent))

    def _member_for_serial(self, serial: Serial, *found_by: Number) -> Member:
        """Return the family's member for a serial's record, adding one if the record is new.

        `found_by` are the control numbers in the link that led here. They are given to the member too, so
        that another link with those numbers finds it.
        """
        if not serial.numbers:  # without a control number, a record is recognised only by comparing it
            for known in self.members:
                if known.serial and known.serial.is_same(serial):
                    return known
        return self._add_member(Member(serial.name, [*serial.numbers, *found_by], serial))

    def _add_member(self, new: Member) -> Member:
        """Add a member to the family, or merge it into one that shares a control number.

        Return the member that is now in the family. If that member is new, or has gained a record or a
        number, it is queued so that its links will be followed.
        """
        known = [self._by_number[number] for number in new.numbers if number in self._by_number]
        with_record = [each for each in known if each.serial]
        member = (with_record or known or [new])[0]
        needs_search = not known
        if not known:
            self.members.append(member)
        elif new.serial and not member.serial:
            member.name, member.serial, needs_search = new.name, new.serial, True
        member.is_absent &= new.is_absent
        for number in new.numbers:
            if self._by_number.setdefault(number, member) is member and number not in member.numbers:
                member.numbers.append(number)
                needs_search = True
        if needs_search:
            self._waiting.append(member)
        return member


def _unite_namesakes(members: list[Member]) -> None:
    """Merge each member that has no record into another with the same ISSN or title, if there is one."""
    namesakes: dict[str, list[Member]] = {}
    pairs = [
        (member, other) if link.is_later else (other, member)
        for member in members
        for link, other in member.named
    ]
    neighbours = _neighbours_of(members, pairs)
    links_to: dict[Member, list[tuple[SerialLink, Member]]] = {member: [] for member in members}
    for source in members:
        for link, named in source.named:
            links_to[named].append((link, source))
    replacements: dict[Member, Member] = {}
    for member in sorted(members, key=lambda each: not each.serial):
        keys = _namesake_keys(member.name)
        alike = []
        if not member.serial:
            alike = [
                other
                for key in keys
                for other in namesakes.get(key, ())[:20]
                if may_be_same_title(member.name, member.numbers, other.name, other.numbers)
                and not _makes_circle(member, other, neighbours)
                and (
                    key == member.name.issn
                    or all(link_may_name(link, source.name, other.name) for link, source in links_to[member])
                )
            ]
        if alike:
            # Prefer a namesake that has a neighbour in common with this member.
            kept = min(alike, key=lambda other: neighbours[other].isdisjoint(neighbours[member]))
            replacements[member] = kept
            neighbours[kept] |= neighbours[member]
            kept.is_absent &= member.is_absent
        else:
            for key in keys:
                namesakes.setdefault(key, []).append(member)
    _redirect_links(members, replacements)


def _unite_formats(members: list[Member], pairs: list[Pair]) -> dict[Member, Member]:
    """Find the members that are one title in several formats, such as print and online.

    Return a mapping from each member that is to be dropped to the member that replaces it.
    """
    neighbours = _neighbours_of(members, pairs)
    ranks = {m: rank for rank, m in enumerate(sorted(members, key=lambda each: not each.serial))}
    replacements: dict[Member, Member] = {}

    def unite(one: Member, other: Member, is_certain: bool = False) -> None:
        """Merge two members that are one title, keeping the one with a record, or else the one found first.

        Nothing happens if either is already replaced, or if one leads to the other. Nor does it if a third
        title stands between them, unless `is_certain` says that they are one, so that a link must be wrong.
        """
        kept, dropped = sorted((one, other), key=ranks.__getitem__)
        if kept is dropped or kept in replacements or dropped in replacements:
            return
        if any(neighbour is kept for neighbour, _ in neighbours[dropped]):
            return
        if not is_certain and _makes_circle(dropped, kept, neighbours):
            return
        replacements.update(
            {each: kept for each, its in replacements.items() if its is dropped} | {dropped: kept}
        )
        kept.is_absent &= dropped.is_absent
        for neighbour, is_later in neighbours.pop(dropped):
            neighbours[neighbour].remove((dropped, not is_later))
            neighbours[neighbour].add((kept, not is_later))
            neighbours[kept].add((neighbour, is_later))

    by_number = {number: member for member in members for number in member.numbers}
    for member in members:
        for number in member.serial.formats if member.serial else ():
            if other := by_number.get(number):
                # A 776 may also name a serial's namesake from another period, so the dates must confirm it.
                is_certain = _have_same_dates(member, other)
                unite(replacements.get(member, member), replacements.get(other, other), is_certain)
    # The print record may link to the next title in print, and the online record to the same title online.
    # Those two neighbours have different numbers, but are one title, so they are merged too.
    for dropped, kept in list(replacements.items()):
        named = {_direction_and_title(link): member for link, member in kept.named}
        for link, other in dropped.named:
            twin = named.get(_direction_and_title(link))
            if twin and may_be_same_title(twin.name._replace(issn=""), (), other.name, ()):
                unite(replacements.get(twin, twin), replacements.get(other, other))
    for one, other in _lookalikes(members):
        one, other = replacements.get(one, one), replacements.get(other, other)
        if not neighbours[one].isdisjoint(neighbours[other]):
            unite(one, other)
    return replacements


def _lookalikes(members: list[Member]) -> Iterator[tuple[Member, Member]]:
    """Yield the pairs of members that differ only in their control numbers.

    One record may cite a title by its number in print, and another by its number online. But a record that
    names both members says that they are two titles. Members that both have records must have the same dates.
    """
    by_title: dict[str, list[Member]] = {}
    for member in members:
        by_title.setdefault(title_key(member.name.title), []).append(member)
    named_together = [{other for _, other in member.named} for member in members]
    for namesakes in by_title.values():
        for one, other in combinations(namesakes[:20], 2):
            if not may_be_same_title(one.name, (), other.name, ()):
                continue
            if one.serial and other.serial:
                is_alike = _have_same_dates(one, other)
            else:
                is_alike = not any({one, other} <= named for named in named_together)
            if is_alike and qualifiers_agree(one.name, other.name):
                yield one, other


def _have_same_dates(one: Member, other: Member) -> bool:
    return bool(one.name.dates) and one.name.dates == other.name.dates


def _direction_and_title(link: SerialLink) -> tuple[object, ...]:
    """Return a key that is equal for two links which name the same title in the same direction."""
    return (link.is_later, *cited_titles(link.name.title)[-1:])


def _neighbours_of(members: list[Member], pairs: Iterable[tuple[Member, Member]]) -> Neighbours:
    """Return each member's neighbours, given pairs of an earlier and a later title."""
    neighbours: Neighbours = {member: set() for member in members}
    for earlier, later in pairs:
        neighbours[earlier].add((later, True))
        neighbours[later].add((earlier, False))
    return neighbours


def _makes_circle(member: Member, other: Member, neighbours: Neighbours) -> bool:
    """Would merging two members make a title come before itself?

    A serial often continues one with the same title, and those two must stay separate.
    """
    return any(m is other or (m, not is_later) in neighbours[other] for m, is_later in neighbours[member])


def _redirect_links(members: list[Member], replacements: dict[Member, Member]) -> None:
    """Make every link that names a replaced member name its replacement."""
    for member in members:
        member.named = [(link, replacements.get(other, other)) for link, other in member.named]


def _namesake_keys(name: SerialName) -> list[str]:
    """Return the keys under which namesakes are found: the ISSN, and the title with and without qualifier."""
    return list(filter(None, [name.issn, title_key(name.title), title_key(f"{name.title} {name.qualifier}")]))
