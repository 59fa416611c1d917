"""A succession of titles: the nearest of a family, oldest first and numbered, with their relationships."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from renderer.describing.description import Statement
from renderer.describing.direction import direction_of
from renderer.describing.history.family import Arrows, Family, Member
from renderer.describing.links.titles import title_key
from renderer.describing.passage import Span, joined
from renderer.profiles import Wording

MOST_SHOWN = 60  # titles


class Title(NamedTuple):
    number: int
    title: str
    qualifier: str  # only where another title is like it
    dates: str
    issn: str
    id: str | None
    url: str
    held: bool
    present: bool
    absent: bool  # it is known not to be in the catalogue; a title may be neither this nor held
    notes: tuple[str, ...]  # its links' own words, where no relationship has them

    @property
    def status(self) -> str:
        """The name of the phrase that marks it, if any."""
        return "this-title" if self.present else "not-held" if self.absent else ""


class Relationship(NamedTuple):
    earlier: int  # the titles' numbers
    later: int
    words: str


class History(NamedTuple):
    titles: list[Title]
    relationships: list[Relationship]
    left_out: int
    remark: str  # that there is no history, or how much is left out
    adds_to_notes: bool  # it has a title that the present record does not name


def history_of(family: Family, wording: Wording) -> History:
    reached = _nearest_first(family)
    shown = reached[:MOST_SHOWN]
    kept = set(shown)
    arrows = {pair: words for pair, words in family.arrows.items() if kept.issuperset(pair)}
    numbers = {member: number for number, member in enumerate(_oldest_first(shown, arrows), 1)}
    alike = Counter(title_key(member.name.title) for member in shown)
    titles = []
    for member, number in numbers.items():
        title, qualifier, dates, issn = member.name
        serial, is_present = member.serial, member is family.present
        notes = [
            f"{link.phrase} {wording.phrase('title-number', number=numbers[other])}"
            for link, other in member.named
            if link.phrase and other in numbers
        ]
        titles.append(
            Title(
                number=number,
                title=title,
                qualifier=qualifier if alike[title_key(title)] > 1 else "",
                dates=dates,
                issn=issn,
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
    named = {family.present, *(other for _, other in family.present.named)}
    return History(titles, relationships, left_out, remark, not named.issuperset(reached))


def in_statements(history: History, wording: Wording) -> tuple[Statement, ...]:
    """Return a statement for each title, each followed by its relationships, and then any remark."""
    label = wording.phrase("history")
    statements = []
    for title in history.titles:
        entry, marks = joined(_spans(title, wording))
        direction = direction_of(title.title)
        statements.append(
            Statement(role="history", label=label, text=entry, marks=marks, opening=1, direction=direction)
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
    yield Span("constant", f"{title.number}. ")
    yield Span("link" if title.url else "data", title.title, title.url)
    yield Span("data", f" ({title.qualifier})" if title.qualifier else "")
    for fact in filter(None, [title.dates, title.issn and f"ISSN {title.issn}"]):
        yield from (Span("punctuation", ", "), Span("data", fact))
    if title.status:
        yield Span("constant", f" [{wording.phrase(title.status)}]")


def _nearest_first(family: Family) -> list[Member]:
    neighbours: dict[Member, list[Member]] = {}
    for earlier, later in family.arrows:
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
    """By date, and by the arrows where dates do not tell. A title may be older than one that it absorbs."""
    years = _years(members, arrows)
    before: dict[Member, set[Member]] = {member: set() for member in members}
    for earlier, later in arrows:
        if (later.name.year or 9999) >= (earlier.name.year or 0):
            before[later].add(earlier)
    waiting = sorted(members, key=lambda member: (years.get(member, 0), member.name.title))
    while waiting:
        member = next((m for m in waiting if before[m].isdisjoint(waiting)), waiting[0])  # or it is a circle
        waiting.remove(member)
        yield member


def _years(members: list[Member], arrows: Arrows) -> dict[Member, int]:
    """An undated title is placed by one that follows it, or else by one that it follows."""
    years = {member: year for member in members if (year := member.name.year)}
    for _ in members:
        for earlier, later in arrows:
            if later in years:
                years.setdefault(earlier, years[later])
        for earlier, later in arrows:
            if earlier in years:
                years.setdefault(later, years[earlier])
        if len(years) == len(members):  # 5% of a run on a long chain of titles
            break
    return years
