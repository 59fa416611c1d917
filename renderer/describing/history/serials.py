"""What one record says of itself and of its earlier and later titles, as far as its profile shows it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.control_numbers import LINEAGE_TAGS, OTHER_FORMAT, Number, numbers_of
from renderer.describing.describer import Describer
from renderer.describing.links.titles import cited_titles, own_titles, title_and_qualifier, title_key
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import record_id
from renderer.profiles.rules import NO_RULE

_YEAR = re.compile(r"(?<![\d.])(?:1[5-9]|20)\d\d(?!\d)")
_CODED_DATES = re.compile(r".{6}[cdu](\d\d[\du]{2}|uuuu)([\du]{4})")


class Name(NamedTuple):
    title: str
    qualifier: str = ""  # what tells it from others with the same title: its body, place or form
    dates: str = ""
    issn: str = ""

    @property
    def year(self) -> int | None:
        """When it began, if that is known."""
        return int(self.dates[:4]) if self.dates[:4].isdecimal() else None


class Link(NamedTuple):
    numbers: tuple[Number, ...]
    name: Name
    is_later: bool
    words: str  # the relationship, read from the earlier title to the later
    in_merger: str  # for one of a merger's titles, the words to use if it is the only one named
    phrase: str  # the link's own words, where they cannot be read in that way


@dataclass(eq=False)
class Serial:
    id: str | None
    url: str
    level: str  # Leader/07
    numbers: list[Number]
    name: Name
    titles: set[str]  # the keys of those by which it is cited
    formats: list[Number]  # the numbers of the same title in other formats
    links: list[Link]

    def is_same(self, other: "Serial") -> bool:
        """A record may be read twice: as it is shown, and as it is found."""
        if self.numbers or other.numbers:
            return not set(self.numbers).isdisjoint(other.numbers)
        return (self.name, self.links) == (other.name, other.links)

    def names_by_number(self, other: "Serial") -> bool:
        return any(number in self.link_places for number in other.numbers)

    @cached_property
    def link_places(self) -> dict[Number, int]:
        """Which of its links has each number."""
        return {number: place for place, link in enumerate(self.links) for number in link.numbers}


def read_serial(record: Record, describer: Describer, surroundings: Surroundings) -> Serial:
    reader = _Reader(record, describer, surroundings)
    titles = own_titles(record)
    return Serial(
        record_id(record),
        describer.addresses.of_record(record, surroundings.page_pattern),
        str(record.leader)[7:8],
        numbers_of(record),
        reader.own_name(),
        titles,
        reader.formats(titles),
        list(filter(None, map(reader.link, record.get_fields(*LINEAGE_TAGS)))),
    )


class _Reader:
    def __init__(self, record: Record, describer: Describer, surroundings: Surroundings) -> None:
        self._record = record
        self._describer = describer
        self._related = describer.rulebook.related(record, surroundings)
        self._firsts = {field.tag: field for field in reversed(record.fields)}
        self._facts = describer.rulebook.facts(record, self._firsts)

    def link(self, field: Field) -> Link | None:
        plan = self._plan(field)
        if not (plan and plan.rule.links.lineage):
            return None
        rule, describer = plan.rule, self._describer
        shown = {code: clean(value) for code, value in reversed(_unsilenced(field, plan)) if clean(value)}

        def first(codes: str) -> str:
            return describer.punctuation.bare(next(filter(None, map(shown.get, codes)), ""))

        recorded = [number for number in field.get_subfields(rule.links.follow) if clean(number)]
        title, author, dates = first(rule.headings.heading), first(rule.headings.name), first("g")
        if not (title or recorded):
            return None
        name = Name(
            title or self._related.in_words(recorded[0]),
            "" if author == title else author,
            _years(dates) if "-" in dates else "",  # a single date is that of the change
            first("x").removeprefix("ISSN "),
        )
        is_later, say = rule.links.lineage == "later", describer.wording.say
        phrase = plan.framer.phrase([value for _, value in field.subfields])
        usual = rule.framing.constant, *rule.framing.group.values()
        if title_key(phrase) in map(title_key, usual):
            phrase = ""
        if not is_later:
            tag, _, indicator = rule.links.reciprocal.partition(" ")
            rule = describer.rulebook.rule_of(tag, ("0", indicator or " ")) if tag else NO_RULE
        constant, group = rule.framing.constant, rule.framing.group
        words = say(group.get("result_only", constant))
        in_merger = say(group.get("partial", constant)) if is_later and "result" in group else ""
        if phrase and is_later and not in_merger:
            words, phrase = phrase, ""
        return Link(tuple(self._related.readings(recorded)), name, is_later, words, in_merger, phrase)

    def formats(self, titles: set[str]) -> list[Number]:
        """Another format may cover several titles, so it counts only if it is not cited by some other."""
        return [
            number
            for field in self._record.get_fields(OTHER_FORMAT)
            if self._plan(field)
            and not titles.isdisjoint(cited_titles(clean(field.get("t") or "")) or titles)
            for number in self._related.readings(field.get_subfields("w"))
        ]

    def own_name(self) -> Name:
        cited = self._related.citation(self._record)

        def first(*facts: str) -> str:
            return next((value for fact in facts for value in cited.get(fact, ())), "")

        qualifiers = [title_and_qualifier(title)[1] for title in self._values(("130", "240", "222"), "ab")]
        qualifier = next((each for each in qualifiers if each and not each.isdecimal()), "")  # dates say that
        body = first("author", "corporate-author")
        return Name(
            first("title") or self._describer.wording.phrase("untitled"),
            "; ".join(filter(None, ["" if body in qualifier else body, qualifier])),
            self._coded_dates()
            or _years(" ".join(self._values(("362",), "a")))
            or _years(" ".join(cited.get("date", ()))),
            first("issn"),
        )

    def _coded_dates(self) -> str:
        fixed = self._firsts.get("008")
        if not (fixed and (coded := _CODED_DATES.match(fixed.data or "")) and self._plan(fixed)):
            return ""
        began, ended = (date.replace("uuuu", "u").replace("u", "?") for date in coded.groups())
        return _span(began, ended.replace("9999", ""))

    def _values(self, tags: Sequence[str], codes: str) -> list[str]:
        """Return the subfields that show."""
        plans = [(field, plan) for field in self._record.get_fields(*tags) if (plan := self._plan(field))]
        return [clean(value) for each in plans for code, value in _unsilenced(*each) if code in codes]

    def _plan(self, field: Field) -> Plan | None:
        """Return None if the profile hides the field. A link that only makes no note is not hidden."""
        rulebook = self._describer.rulebook
        if not (rules := rulebook.rules_for(field.tag)):
            return None
        codes = tuple(code for code, _ in field.subfields)
        facts = self._facts | {"first"} if self._firsts[field.tag] is field else self._facts
        plan = rulebook.plans(rules, field.indicators, codes, facts)[0]
        prints = plan.prints
        if not prints and plan.is_link_or_member and field.indicator1 == "1":
            prints = rulebook.plans(rules, ("0", field.indicator2), codes, facts)[0].prints
        return plan if prints else None


def _unsilenced(field: Field, plan: Plan) -> list[tuple[str, str]]:
    return [subfield for subfield, why in zip(field.subfields, plan.selection.silences) if not why]


def _span(began: str, ended: str) -> str:
    if began == "?" and ended in ("?", ""):
        return ""
    return began if began == ended and "?" not in began else f"{began}-{ended}"


def _years(text: str) -> str:
    """Return "1901-1920" for "Vol. 1 (1901)-v. 20 (1920)"."""
    if not (years := _YEAR.findall(text)):
        return ""
    opening = text.lstrip().lower()
    if len(years) == 1 and opening.startswith(("-", "ceased")):
        return f"?-{years[0]}"
    is_open = text.rstrip(" .").endswith("-") or (opening.startswith("began") and "ceased" not in opening)
    return _span(years[0], "" if is_open else years[-1])
