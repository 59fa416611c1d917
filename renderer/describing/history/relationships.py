"""Working out how a family's titles are related, from records that may disagree with one another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from renderer.describing.history.dates import began_after_end, date_support
from renderer.describing.history.members import Member
from renderer.describing.history.serials import SerialLink

Pair = tuple[Member, Member]  # an earlier and a later title
# For each pair of titles, the words that relate them, such as "Continued by:".
Arrows = dict[Pair, str]

# How firmly a record states a relationship. If two records state the same one, the firmer wording is used.
_OVERRULED = -1  # the last 785 _7 of a merger, if other records show that it does not name the result
_POSSIBLE = 0  # a lone 785 _7, which may name either a partner in a merger or its result
_INFERRED = 1  # from a partner in a merger to the result, according to another partner's record
_STATED_BY_LATER = 2  # a 780
_STATED_BY_EARLIER = 3  # a 785


@dataclass
class Claim:
    """One record's statement that one title led to another."""

    earlier: Member
    later: Member
    certainty: int
    words: str
    link: SerialLink  # the field that makes the statement
    source: Member  # the title whose record has the field

    @property
    def is_stated(self) -> bool:
        """Is the claim about the record's own title, and not inferred for a partner in a merger?"""
        return self.certainty != _INFERRED


@dataclass
class Relationships:
    """A family's arrows, which never form a circle, and the claims that were kept out of them."""

    arrows: Arrows = field(default_factory=dict)
    returns: Arrows = field(default_factory=dict)  # true links back to an earlier title: "Changed back to:"
    disputed: list[Claim] = field(default_factory=list)  # the dates or other records contradict these


def claims_of(members: list[Member]) -> list[Claim]:
    """Return every relationship that the members' records state."""
    claims = [claim for member in members for claim in _claims_by(member) if claim.earlier is not claim.later]
    followers: dict[Member, set[Member]] = {member: set() for member in members}
    for claim in claims:
        if claim.certainty > _POSSIBLE:
            followers[claim.earlier].add(claim.later)
    # Suppose that A's lone 785 _7 names B, and both A and B lead to C. Then B was A's partner in the merger
    # and not its result, so the claim that A led to B is dropped.
    return [
        claim
        for claim in claims
        if claim.certainty != _POSSIBLE or followers[claim.earlier].isdisjoint(followers[claim.later])
    ]


def claimed_pairs(claims: Iterable[Claim]) -> list[Pair]:
    """Return the earlier and later title of each claim that has not been overruled."""
    return [(claim.earlier, claim.later) for claim in claims if claim.certainty != _OVERRULED]


def settle(claims: list[Claim], replacements: dict[Member, Member]) -> Relationships:
    """Turn claims into arrows. Where they would form a circle, the one with the least support is left out.

    `replacements` maps a member to another that is the same title, as in another format.
    """
    settled = Relationships()
    by_pair: dict[Pair, list[Claim]] = {}
    # Each pair's first claim supplies its words: the firmest one about a title that was not replaced.
    for claim in sorted(claims, key=lambda each: (each.earlier in replacements, -each.certainty)):
        earlier, later = (replacements.get(member, member) for member in (claim.earlier, claim.later))
        if earlier is later:
            continue
        claim = replace(claim, earlier=earlier, later=later)
        if claim.certainty == _OVERRULED:
            settled.disputed.append(claim)
        else:
            by_pair.setdefault((earlier, later), []).append(claim)
    settled.disputed = [claim for claim in settled.disputed if (claim.earlier, claim.later) not in by_pair]

    followers: dict[Member, list[Member]] = {}
    for pair in sorted(by_pair, key=lambda pair: _support(by_pair[pair]), reverse=True):
        earlier, later = pair
        if not _leads_to(later, earlier, followers):
            followers.setdefault(earlier, []).append(later)
    for (earlier, later), stated in by_pair.items():
        if later in followers.get(earlier, ()):
            settled.arrows[earlier, later] = stated[0].words
        elif _is_return(stated):
            settled.returns[earlier, later] = stated[0].words
        else:
            settled.disputed += stated
    return settled


def _support(claims: list[Claim]) -> tuple[object, ...]:
    """Return a key that is greater for a better supported relationship, given all the claims of it.

    The dates count most, and then the number of records. The titles settle a tie, so that every member of a
    family is shown the same history.
    """
    earlier, later = claims[0].earlier, claims[0].later
    return (
        date_support(earlier.name, later.name),
        not any(claim.link.may_name_older_title for claim in claims),
        len({claim.source for claim in claims}),
        max(claim.certainty for claim in claims),
        (later.name, earlier.name),
        (sorted(later.numbers), sorted(earlier.numbers)),
    )


def _is_return(claims: list[Claim]) -> bool:
    """Is a relationship that closes a circle true all the same, as when a serial resumes its old title?

    It is if a link is of a kind that may name an older title, or if the records of both titles state it.
    """
    is_reciprocal = {_STATED_BY_EARLIER, _STATED_BY_LATER} <= {claim.certainty for claim in claims}
    return is_reciprocal or any(claim.link.may_name_older_title for claim in claims)


def _leads_to(start: Member, goal: Member, followers: dict[Member, list[Member]]) -> bool:
    """Can `goal` be reached from `start` by going from each title to its later titles?"""
    waiting, seen = [start], {start}
    while waiting:
        for member in followers.get(waiting.pop(), ()):
            if member not in seen:
                seen.add(member)
                waiting.append(member)
    return goal in seen


def _claims_by(member: Member) -> Iterator[Claim]:
    """Yield each relationship that a member's record states."""
    for link, other in member.named:
        if link.lone_merger_words:
            continue
        if link.is_later:
            yield Claim(member, other, _STATED_BY_EARLIER, link.words, link, member)
        else:
            yield Claim(other, member, _STATED_BY_LATER, link.words, link, member)
    merger = _merger_links(member)
    if len(merger) == 1:
        link, other = merger[0]
        yield Claim(member, other, _POSSIBLE, link.lone_merger_words, link, member)
    elif merger:
        yield from _merger_claims(member, merger)


def _merger_links(member: Member) -> list[tuple[SerialLink, Member]]:
    """Return each 785 _7 in a member's record, with the title that it names."""
    return [(link, other) for link, other in member.named if link.lone_merger_words and other is not member]


def _merger_claims(member: Member, merger: list[tuple[SerialLink, Member]]) -> Iterator[Claim]:
    """Yield the claims that this member and its partners merged to form one title.

    The last 785 _7 should name the result, but some records have the fields in another order. So a title
    whose 780 links back is preferred, and one whose own record calls this member a partner is passed over.
    """
    linking_back = [(link, other) for link, other in merger if _names_as_earlier(other, member)]
    not_partners = [(link, other) for link, other in merger if not _names_as_partner(other, member)]
    link, result = (linking_back or not_partners or merger)[-1]
    yield Claim(member, result, _STATED_BY_EARLIER, link.words, link, member)
    for _, partner in merger:
        if not _names_as_earlier(partner, member):
            yield Claim(partner, result, _INFERRED, link.words, link, member)
    last_link, last = merger[-1]
    if last is not result:
        yield Claim(member, last, _OVERRULED, last_link.words, last_link, member)


def _names_as_earlier(later: Member, earlier: Member) -> bool:
    """Does the record of `later` have a 780 that names `earlier`?"""
    return any(other is earlier and not link.is_later for link, other in later.named)


def _names_as_partner(member: Member, partner: Member) -> bool:
    """Does a member's record say that it merged with `partner`, and do the dates allow that?"""
    is_named = any(other is partner for _, other in _merger_links(member)[:-1])
    return is_named and not began_after_end(member.name, partner.name)
