"""What one record says of itself and of its earlier and later titles."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.describer import Describer
from renderer.describing.links.numbers import LINEAGE_TAGS, Number, numbers_of
from renderer.describing.links.related import RelatedRecords, Surroundings
from renderer.profiles import Rule

_YEAR = re.compile(r"(?<![\d.])(?:1[5-9]|20)\d\d(?!\d)")
_CODED_DATES = re.compile(r".{6}[cdu](\d\d[\du]{2}|uuuu)([\du]{4})")
_QUALIFIER = re.compile(r"\(((?:[^()]|\([^()]*\))+)\)\W*$")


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
    numbers: list[Number]
    name: Name
    is_later: bool
    words: str  # the relationship, read from the earlier title to the later
    in_merger: str  # for one of a merger's titles, the words to use if it is the only one named


class Serial(NamedTuple):
    record: Record
    numbers: list[Number]
    name: Name
    links: list[Link]


def read_serial(record: Record, describer: Describer, surroundings: Surroundings) -> Serial:
    related = RelatedRecords(record, surroundings, describer.profile.settings["agency"], describer.wording)
    links = []
    for field in record.get_fields(*LINEAGE_TAGS):
        rule = describer.rulebook.rule_of(field.tag, field.indicators)
        if rule.lineage and not rule.private and (link := _link(field, rule, describer, related)):
            links.append(link)
    return Serial(record, numbers_of(record), _own_name(record, describer, surroundings), links)


def _link(field: Field, rule: Rule, describer: Describer, related: RelatedRecords) -> Link | None:
    def first(codes: str) -> str:
        return describer.punctuation.bare(next(filter(None, (clean(field.get(c) or "") for c in codes)), ""))

    recorded = [number for number in field.get_subfields(rule.follow) if clean(number)]
    title, author, dates = first(rule.heading), first(rule.name), first("g")
    if not (title or recorded):
        return None
    name = Name(
        title or related.in_words(recorded[0]),
        "" if author == title else author,
        _years(dates) if "-" in dates else "",  # a single date is that of the change
        first("x").removeprefix("ISSN "),
    )
    is_later = rule.lineage == "later"
    if not is_later:
        tag, _, indicator = rule.reciprocal.partition(" ")
        rule = describer.rulebook.rule_of(tag, ("0", indicator or " ")) if tag else Rule()
    say = describer.wording.say
    return Link(
        related.readings(recorded),
        name,
        is_later,
        say(rule.group.get("result_only", rule.constant)),
        say(rule.group.get("partial", rule.constant)) if is_later and "result" in rule.group else "",
    )


def _own_name(record: Record, describer: Describer, surroundings: Surroundings) -> Name:
    cited = surroundings.citation(record)

    def first(*facts: str) -> str:
        return next((value for fact in facts for value in cited.get(fact, ())), "")

    uniform = [
        clean(value) for f in record.get_fields("130", "240", "222") for value in f.get_subfields("a", "b")
    ]
    qualifiers = [found[1] for value in uniform if (found := _QUALIFIER.search(value))]
    qualifiers = [qualifier for qualifier in qualifiers if not qualifier.isdecimal()]  # the dates say it
    body, qualifier = first("author", "corporate-author"), next(iter(qualifiers), "")
    return Name(
        first("title") or describer.wording.phrase("untitled"),
        "; ".join(filter(None, ["" if body in qualifier else body, qualifier])),
        _own_dates(record, cited.get("date", ())),
        first("issn"),
    )


def _own_dates(record: Record, published: Sequence[str]) -> str:
    fixed = record.get("008")
    if fixed and (coded := _CODED_DATES.match(fixed.data or "")):
        began, ended = (date.replace("uuuu", "u").replace("u", "?") for date in coded.groups())
        if dates := _span(began, ended.replace("9999", "")):
            return dates
    numbering = " ".join(value for field in record.get_fields("362") for value in field.get_subfields("a"))
    return _years(numbering) or _years(" ".join(published))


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
