"""Arranging a serial's family for display: its nearest titles, numbered from the oldest."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from renderer.describing.description import Statement
from renderer.describing.direction import direction_of
from renderer.describing.history.family import Family
from renderer.describing.history.members import Member
from renderer.describing.history.relationships import Arrows, Claim
from renderer.describing.links.titles import title_key
from renderer.describing.passage import Span, join_spans
from renderer.profiles import Wording
from renderer.profiles.wording import fill

MOST_SHOWN = 60  # the limit on titles in a displayed history
_DISPUTED = "The records disagree, so this link from {title} is left out: “{link}”."


class Title(NamedTuple):
    """One numbered title in a history, as templates and JSON show it."""

    number: int
    title: str
    qualifier: str  # empty unless another serial in the history has the same title
    dates: str
    issn: str
    id: str | None
    url: str
    held: bool  # a record was found for the title
    present: bool  # this is the serial whose history is shown
    absent: bool  # the title is known not to be in the catalogue; when in doubt, this and `held` are false
    notes: tuple[str, ...]  # special wording from the title's links, as from 780 $i, or "Changed back to:"

    @property
    def status(self) -> str:
        """The key of the phrase that prints in brackets after the title, or "" if there is none."""
        if self.present:
            return "this-title"
        return "not-held" if self.absent else ""


class Relationship(NamedTuple):
    """How one title led to another, such as "Continued by:". The titles are given by their numbers."""

    earlier: int
    later: int
    words: str


class History(NamedTuple):
    """A serial's title history, ready for a template."""

    titles: list[Title]
    relationships: list[Relationship]
    left_out: int  # how many titles were found beyond MOST_SHOWN
    remark: str  # says that there is no history, or which links and how many titles are left out
    # True if the history disputes a link, or has a title that the present record's 780s and 785s do not name.
    adds_to_notes: bool


def history_of(family: Family, wording: Wording) -> History:
    """Choose the titles of a family that will be shown, and number them from the oldest."""
    reached = _nearest_first(family)
    shown = reached[:MOST_SHOWN]
    kept = set(shown)
    arrows = {pair: words for pair, words in family.relationships.arrows.items() if kept.issuperset(pair)}
    numbers = {member: number for number, member in enumerate(_oldest_first(shown, arrows), 1)}
    qualifiers = _qualifiers(shown)
    titles = []
    for member, number in numbers.items():
        serial, is_present = member.serial, member is family.present
        notes = [
            f"{link.phrase} {wording.phrase('title-number', number=numbers[other])}"
            for link, other in member.named
            if link.phrase and other in numbers
        ]
        notes += [
            f"{words} {wording.phrase('title-number', number=numbers[later])}"
            for (earlier, later), words in family.relationships.returns.items()
            if earlier is member and later in numbers
        ]
        titles.append(
            Title(
                number=number,
                title=member.name.title,
                qualifier=qualifiers.get(member, ""),
                dates=member.name.dates,
                issn=member.name.issn,
                id=serial.id if serial else None,
                url=serial.url if serial and not is_present else "",
                held=serial is not None,
                present=is_present,
                absent=member.is_absent,
                notes=tuple(notes),
            )
        )
    relationships = sorted(Relationship(numbers[a], numbers[b], words) for (a, b), words in arrows.items())
    left_out = len(reached) - len(shown)
    remark = "" if arrows else wording.phrase("no-history")
    if left_out:
        remark = wording.phrase("left-out" if family.is_whole else "left-out-at-least", number=left_out)
    remark = " ".join(
        filter(None, [*_disputed_links(family.relationships.disputed, numbers, wording), remark])
    )
    named = {family.present, *(other for _, other in family.present.named)}
    adds_to_notes = bool(family.relationships.disputed) or not named.issuperset(reached)
    return History(titles, relationships, left_out, remark, adds_to_notes)


def _qualifiers(members: list[Member]) -> dict[Member, str]:
    """Return the words that distinguish each member from others with the same title.

    Two links may cite different serials in the same words. Then their control numbers are added.
    """

    def wording_of(member: Member) -> tuple[str, ...]:
        name = member.name
        return title_key(name.title), title_key(name.qualifier), name.dates, name.issn

    title_counts = Counter(title_key(member.name.title) for member in members)
    wording_counts = Counter(map(wording_of, members))
    qualifiers = {}
    for member in members:
        name = member.name
        if wording_counts[wording_of(member)] > 1:
            qualifiers[member] = " : ".join(filter(None, [name.qualifier, name.cited_number]))
        elif title_counts[title_key(name.title)] > 1:
            qualifiers[member] = name.qualifier
    return qualifiers


def _disputed_links(claims: list[Claim], numbers: dict[Member, int], wording: Wording) -> Iterator[str]:
    """Yield a sentence for each link that was left out. `numbers` has the number of each title shown."""
    links = {
        (numbers[claim.earlier], numbers[claim.later]): claim.words
        for claim in reversed(claims)
        if claim.earlier in numbers and claim.later in numbers
    }
    for pair, words in sorted(links.items()):
        earlier, later = (wording.phrase("title-number", number=number) for number in pair)
        yield fill(wording.say(_DISPUTED), title=earlier, link=f"{words} {later}".strip())


def in_statements(history: History, wording: Wording) -> tuple[Statement, ...]:
    """Turn a history into statements: each title followed by its relationships, and then any remark."""
    label = wording.phrase("history")
    statements = []
    for title in history.titles:
        line, span_ranges = join_spans(_spans(title, wording))
        direction = direction_of(title.title)
        statements.append(
            Statement(
                role="history", label=label, text=line, marks=span_ranges, opening=1, direction=direction
            )
        )
        statements += [Statement(role="relationship", label=label, text=note) for note in title.notes]
        for earlier, later, words in history.relationships:
            if earlier == title.number:
                text = f"{words} {wording.phrase('title-number', number=later)}".strip()
                statements.append(Statement(role="relationship", label=label, text=text))
    if history.remark:
        statements.append(Statement(role="note", label=label, text=history.remark))
    return tuple(statements)


def _spans(title: Title, wording: Wording) -> Iterator[Span]:
    """Yield the spans of a title's line, such as "2. Port news, 1901-1920 [this title]"."""
    yield Span("constant", f"{title.number}. ")
    yield Span("link" if title.url else "data", title.title, title.url)
    yield Span("data", f" ({title.qualifier})" if title.qualifier else "")
    for fact in filter(None, [title.dates, title.issn and f"ISSN {title.issn}"]):
        yield from (Span("punctuation", ", "), Span("data", fact))
    if title.status:
        yield Span("constant", f" [{wording.phrase(title.status)}]")


def _nearest_first(family: Family) -> list[Member]:
    """Return the family's titles in order of their distance from the present title."""
    neighbours: dict[Member, list[Member]] = {}
    for earlier, later in family.relationships.arrows:
        neighbours.setdefault(earlier, []).append(later)
        neighbours.setdefault(later, []).append(earlier)
    reached, seen = [family.present], {family.present}
    for member in reached:
        for other in neighbours.get(member, ()):
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return reached


def _oldest_first(members: list[Member], arrows: Arrows) -> Iterator[Member]:
    """Yield the members by starting date, with each title after those that led to it.

    If the dates contradict an arrow, the dates decide. A serial that began in 1900 comes before one from
    1950 that it later absorbed.
    """
    years = _years_for_sorting(members, arrows)
    before: dict[Member, set[Member]] = {member: set() for member in members}
    for earlier, later in arrows:
        if (later.name.year or 9999) >= (earlier.name.year or 0):
            before[later].add(earlier)
    waiting = sorted(members, key=lambda member: (years.get(member, 0), member.name.title))
    while waiting:
        member = next(member for member in waiting if before[member].isdisjoint(waiting))
        waiting.remove(member)
        yield member


def _years_for_sorting(members: list[Member], arrows: Arrows) -> dict[Member, int]:
    """Return a year by which to sort each member.

    An undated title borrows the year of a title that follows it, or else of one that it follows.
    """
    years = {member: year for member in members if (year := member.name.year)}
    for _ in members:
        for earlier, later in arrows:
            if later in years:
                years.setdefault(earlier, years[later])
        for earlier, later in arrows:
            if earlier in years:
                years.setdefault(later, years[earlier])
        if len(years) == len(members):  # stopping early saves 5% of a run on a long chain of titles
            break
    return years
