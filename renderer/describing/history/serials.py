"""Reading a serial's record for its name and its links to earlier and later titles.

Fields and subfields that the profile suppresses are not read, so they cannot appear in a history.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.control_numbers import LINEAGE_TAGS, OTHER_FORMAT, Number, numbers_of
from renderer.describing.describer import Describer
from renderer.describing.fields.printing_fields import PrintingFields, printing_subfields
from renderer.describing.links.titles import cited_titles, main_title_keys, title_and_qualifier, title_key
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import record_id
from renderer.profiles.rules import NO_RULE

_YEAR = re.compile(r"(?<![\d.])(?:1[5-9]|20)\d\d(?!\d)")
_CODED_DATES = re.compile(r".{6}[cdu](\d\d[\du]{2}|uuuu)([\du]{4})")
# The tags and second indicators for absorption and for changing back, where the later title may be the older.
_MAY_NAME_OLDER_TITLE = {("780", "5"), ("780", "6"), ("785", "4"), ("785", "5"), ("785", "8")}


class SerialName(NamedTuple):
    """How a serial is identified in a history, whether by its own record or by a link to it."""

    title: str
    qualifier: str = ""  # the issuing body, place or form that distinguishes serials with the same title
    dates: str = ""
    issn: str = ""
    title_qualifier: str = ""  # for matching only: "Esk : 1990" from the uniform title "Tides (Esk : 1990)"
    cited_number: str = ""  # a link's first $w, in words, for a title that nothing else distinguishes

    @property
    def year(self) -> int | None:
        """The year in which the serial began, if that is known."""
        return int(self.dates[:4]) if self.dates[:4].isdecimal() else None


class SerialLink(NamedTuple):
    """A 780 or 785 field, which names an earlier or a later title."""

    numbers: tuple[Number, ...]
    name: SerialName
    is_later: bool  # true for a 785, and false for a 780
    words: str  # the relationship, always read from the earlier title to the later, such as "Continued by:"
    # For a 785 _7 (a merger), the words to use if the record has no other 785 _7. Otherwise it is empty.
    lone_merger_words: str
    phrase: str  # special wording, as from $i, that could not be used as `words` and so prints as a note
    may_name_older_title: bool  # as "Absorbed by:" and "Changed back to:" may


@dataclass(eq=False)
class Serial:
    """What a title history needs to know about one record."""

    id: str | None
    url: str
    level: str  # Leader/07
    numbers: list[Number]
    name: SerialName
    titles: set[str]  # the search keys of the titles under which another record may cite this serial
    formats: list[Number]  # the numbers of the same title in other formats
    links: list[SerialLink]

    def is_same(self, other: "Serial") -> bool:
        """Were both serials read from the same record?

        A record may be read twice: once from the input, and once from the index of related records.
        """
        if self.numbers or other.numbers:
            return not set(self.numbers).isdisjoint(other.numbers)
        return (self.name, self.links) == (other.name, other.links)

    def names_by_number(self, other: "Serial") -> bool:
        """Does one of this serial's links have a control number of the other serial?"""
        return any(number in self.link_positions for number in other.numbers)

    @cached_property
    def link_positions(self) -> dict[Number, int]:
        """For each control number in the serial's links, the position of its link in `links`."""
        return {number: index for index, link in enumerate(self.links) for number in link.numbers}


def read_serial(record: Record, describer: Describer, surroundings: Surroundings) -> Serial:
    """Read a record's name, control numbers, other formats, and links to earlier and later titles."""
    reader = _SerialReader(record, describer, surroundings)
    titles = main_title_keys(record)
    return Serial(
        record_id(record),
        describer.addresses.of_record(record, surroundings.page_pattern),
        str(record.leader)[7:8],
        numbers_of(record),
        reader.serial_name(),
        titles,
        reader.formats(titles),
        list(filter(None, map(reader.link, record.get_fields(*LINEAGE_TAGS)))),
    )


def read_link(
    field: Field, record: Record, describer: Describer, surroundings: Surroundings
) -> SerialLink | None:
    """Read one of a record's 780s or 785s, just as `read_serial` does."""
    return _SerialReader(record, describer, surroundings).link(field)


class _SerialReader:
    """Reads the parts of a `Serial` from one record, under the profile's rules."""

    def __init__(self, record: Record, describer: Describer, surroundings: Surroundings) -> None:
        self._record = record
        self._describer = describer
        self._related = describer.rulebook.related(record, surroundings)
        self._fields = PrintingFields(record, describer.rulebook)

    def link(self, field: Field) -> SerialLink | None:
        """Read a 780 or 785. Return None if the field is suppressed, or has neither a title nor a number."""
        plan = self._fields.plan(field)
        if not (plan and plan.rule.links.lineage):
            return None
        rule, describer = plan.rule, self._describer
        printing = printing_subfields(field, plan)
        first_values = {code: clean(value) for code, value in reversed(printing) if clean(value)}

        def first_value(codes: str) -> str:
            """Return the text of the first of these subfields that prints, without final punctuation."""
            return describer.punctuation.bare(next(filter(None, map(first_values.get, codes)), ""))

        recorded = [number for number in field.get_subfields(rule.links.follow) if clean(number)]
        title = first_value(rule.headings.heading)
        author = first_value(rule.headings.name)
        dates = first_value("g")
        if not (title or recorded):
            return None
        qualifiers = (
            title_and_qualifier(first_value(code))[1]
            for code in rule.headings.heading
            if code not in rule.headings.name
        )
        cited_number = self._related.in_words(recorded[0]) if recorded else ""
        name = SerialName(
            title=title or cited_number,
            qualifier="" if author == title else author,
            dates=_years_in(dates) if "-" in dates else "",  # a single date in $g is when the title changed
            issn=first_value("x").removeprefix("ISSN "),
            title_qualifier=next(filter(None, qualifiers), ""),
            cited_number=cited_number,
        )
        is_later = rule.links.lineage == "later"
        phrase = plan.framer.phrase([value for _, value in field.subfields])
        usual_constants = rule.framing.constant, *rule.framing.group.values()
        if title_key(phrase) in map(title_key, usual_constants):
            phrase = ""
        if not is_later:
            # A history reads forwards, so a 780's "Continues:" becomes its reciprocal 785's "Continued by:".
            tag, _, indicator = rule.links.reciprocal.partition(" ")
            rule = describer.rulebook.rule_of(tag, ("0", indicator or " ")) if tag else NO_RULE
        constant, group = rule.framing.constant, rule.framing.group
        words = describer.wording.say(group.get("result_only", constant))
        lone_merger_words = ""
        if is_later and "result" in group:
            lone_merger_words = describer.wording.say(group.get("partial", constant))
        if phrase and is_later and not lone_merger_words:
            words, phrase = phrase, ""
        numbers = tuple(self._related.readings(recorded))
        may_name_older_title = (field.tag, field.indicator2) in _MAY_NAME_OLDER_TITLE
        return SerialLink(numbers, name, is_later, words, lone_merger_words, phrase, may_name_older_title)

    def formats(self, titles: set[str]) -> list[Number]:
        """Return the control numbers of this serial in other formats, from 776 $w.

        One microfilm may cover several successive titles, so a 776 is ignored if its $t is not among this
        serial's `titles`. It may stop at a mark of omission, and cite "Report ... Congress" as "Report".
        """
        title_proper = next(iter(self._fields.values(("245",), "a")), "")
        titles = titles | {title_key(title_proper.partition("...")[0])}
        numbers: list[Number] = []
        for field in self._record.get_fields(OTHER_FORMAT):
            if not self._fields.plan(field):
                continue
            cited = cited_titles(clean(field.get("t") or "")) or titles
            if not titles.isdisjoint(cited):
                numbers += self._related.readings(field.get_subfields("w"))
        return numbers

    def serial_name(self) -> SerialName:
        """Return the title, qualifier, dates and ISSN of the record itself."""
        cited = self._related.citation(self._record)

        def first_cited(*facts: str) -> str:
            """Return the first value of any of these parts of the citation, such as "title", or ""."""
            return next((value for fact in facts for value in cited.get(fact, ())), "")

        qualifiers = [
            title_and_qualifier(title)[1] for title in self._fields.values(("130", "240", "222"), "ab")
        ]
        # A qualifier that is only a year would repeat the dates.
        qualifier = next((each for each in qualifiers if each and not each.isdecimal()), "")
        body = first_cited("author", "corporate-author")
        if body not in qualifier:
            qualifier = "; ".join(filter(None, [body, qualifier]))
        title = first_cited("title") or self._describer.wording.phrase("untitled")
        dates = (
            self._coded_dates()
            or _years_in(" ".join(self._fields.values(("362",), "a")))
            or _years_in(" ".join(cited.get("date", ())))
        )
        return SerialName(title, qualifier, dates, first_cited("issn"), next(filter(None, qualifiers), ""))

    def _coded_dates(self) -> str:
        """Return the years of publication from 008/06-14: "d190119uu" gives "1901-19??"."""
        fixed = self._fields.first_fields.get("008")
        if not fixed:
            return ""
        coded = _CODED_DATES.match(fixed.data or "")
        if not (coded and self._fields.plan(fixed)):
            return ""
        began, ended = (date.replace("uuuu", "u").replace("u", "?") for date in coded.groups())
        return _date_range(began, ended.replace("9999", ""))


def _date_range(began: str, ended: str) -> str:
    """Join two years as "1901-1920", or as "1901-" if `ended` is empty.

    An unknown year is given as "?". The same year twice gives "1901", and no known year gives "".
    """
    if began == "?" and ended in ("?", ""):
        return ""
    return began if began == ended and "?" not in began else f"{began}-{ended}"


def _years_in(text: str) -> str:
    """Return the range of years in a text: "Vol. 1 (1901)-v. 20 (1920)" gives "1901-1920".

    "Began with 1901" gives "1901-", and "Ceased with 1920" gives "?-1920". A text with no year gives "".
    """
    if not (years := _YEAR.findall(text)):
        return ""
    opening = text.lstrip().lower()
    if len(years) == 1 and opening.startswith(("-", "ceased")):
        return f"?-{years[0]}"
    is_open = text.rstrip(" .").endswith("-") or (opening.startswith("began") and "ceased" not in opening)
    return _date_range(years[0], "" if is_open else years[-1])
