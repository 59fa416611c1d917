"""The keys of a rule, grouped by job. docs/profiles.md describes each.

A key is declared once, with its default, the values that it takes, and the sentence that `marc-render rules`
prints for it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from renderer.profiles import values
from renderer.profiles.conditions import Reference, reference
from renderer.profiles.values import ByCode, brackets, by_code, code, codes, tags
from renderer.tomlfile import Check, flag, matching, number, one_of, table, table_of, text

# The conversions that are written in Python. Any other name in a `convert` table is a code list.
CONVERSIONS = (
    "anchor",
    "copyright",
    "copyright-sign",
    "count",
    "date",
    "dewey",
    "dewey-edition",
    "duration",
    "format",
    "enumeration",
    "isbn",
    "lccn",
    "bare-lccn",
    "years",
    "relator",
    "relator-term",
    "unsegmented",
    "url",
)
# The parts of a citation, which a rule's `cite` table may name.
FACTS = (
    "title",
    "author",
    "corporate-author",
    "contributor",
    "edition",
    "place",
    "publisher",
    "date",
    "isbn",
    "issn",
    "host",
    "subtitle",
    "host-part",
    "host-imprint",
    "host-issn",
    "host-isbn",
    "corporate-contributor",
    "series",
    "thesis",
    "degree",
    "institution",
    "doi",
    "url",
)
SEARCHES = ("author", "title", "subject", "series")
SUBFIELD_PLACEHOLDER = re.compile(r"\{(\w{3})\$(\w)\}")  # in the pattern for a record's URL: {999$c}
SCHEMES = ("lc", "dewey", "sudoc", "nlm", "other")
ENTRY_KINDS = ("subject", "name", "title", "series", "place", "system", "reference")

Pattern = re.Pattern[str] | None


def key(default: Any, check: Check, says: str = "") -> Any:
    """Declare a profile key as a field of a dataclass, with its default and the function that validates it.

    `says` is the sentence that `marc-render rules` prints for it, in which {} stands for the value.
    """
    metadata = {"check": check, "says": says}
    if default == {}:
        return field(default_factory=dict, metadata=metadata)
    return field(default=default, metadata=metadata)


def table_for(declared: Any) -> Check:
    """Return a function that validates a TOML table against the keys that a dataclass declares."""
    return table({each.name: each.metadata["check"] for each in fields(declared) if each.metadata})


@dataclass(slots=True)
class Subfields:
    """The keys that say which subfields print, and in what order."""

    only: str = key("", codes, "Only {} print.")
    silent: str = key("", codes, "Silent: {}.")
    hide: str = key("", codes, "Silent as well: {}.")
    show: str = key("", codes, "Brought back, unless nonpublic or a control subfield: {}.")
    nonpublic: str = key("", codes, "{} is a nonpublic note, and never prints.")
    once: str = key("", codes, "Nothing prints from a second {} on.")
    defined: str = key("", codes, "Any subfield but {} prints with a warning.")
    unless_format: bool = key(False, flag, "A subfield that only repeats the format is left out.")
    unless_repeated: str = key("", codes, "{} is left out if an earlier subfield has its value.")
    sequence: str = key("", codes, "Subfields print in the order {}.")
    first: str = key("", codes, "{} comes first.")
    last: str = key("", codes, "{} comes last.")
    ahead_of: Mapping[str, str] = key({}, table_of(code, code))
    turn_at: str = key("", code, "The part from {} on comes before the rest.")
    take: Mapping[str, Reference] = key({}, table_of(reference, matching("[a-z]", "one subfield code")))


@dataclass(slots=True)
class Joining:
    """The keys that say how each subfield is worded, and what punctuation comes before it."""

    before: ByCode = key({}, by_code(text), 'Before {0} comes "{1}".')
    around: ByCode = key({}, by_code(brackets), "{0} is enclosed in {1}.")
    prefix: ByCode = key({}, by_code(text), '{0} is labelled "{1}".')
    convert: ByCode = key({}, by_code(text), "{0} is converted: {1}.")
    coded: str = key("", codes, "An unknown code in {} does not print.")
    marks_recorded: bool = key(
        False, flag, "A mark or bracket is supplied only where none at all is recorded."
    )
    replace_stop: str = key("", codes)
    close_up: str = key("", codes, "No space comes before {} if it begins with a stop.")


@dataclass(slots=True)
class Framing:
    """The keys for what surrounds a whole field: its display constant, brackets and final full stop."""

    constant: str = key("", text, 'It begins with the constant "{}".')
    traced_as: str = key("", text, 'It is traced "{}"')
    use_constant: bool = key(True, flag)
    constant_shows: str = key("text", one_of("text", "label", "never"))
    other_constants: tuple[str, ...] = key((), values.names)
    phrase: str = key("", code, "{} takes the place of the constant.")
    tidy_phrase: bool = key(
        False, flag, "That phrase is capitalised, and loses (work), (expression), (manifestation) and (item)."
    )
    enclose: str = key("", brackets, "The whole is enclosed in {}.")
    stop: str = key("none", one_of("none", "heading", "sentence"))
    no_stop_after: str = key("", codes, "No final stop follows {}.")
    longest: int = key(0, number(0, 9999, whole=True), "It is shortened to about {} characters.")
    run_on: str = key("", text, 'It runs on from the first of its kind, after "{}".')
    group: Mapping[str, str] = key(
        {}, table(dict.fromkeys(("name", "separator", "and", "result", "partial", "result_only"), text))
    )


@dataclass(slots=True)
class Markup:
    """The keys for the parts of a text that a web page or typeset card sets apart, such as italics."""

    items: Pattern = key(None, values.pattern, "It is a list, parted at {}.")
    responsibility: str = key("", codes)
    language: str = key("", matching("record|[a-z]?", '"record", or one subfield code'))
    italic: str = key("", codes, "On a typeset card {} is in italic.")
    italic_constant: bool = key(False, flag)


@dataclass(slots=True)
class Repeats:
    """The keys that leave a field out when another field says the same."""

    distinct: str = key("", text, "It is left out if it repeats one of the {}.")
    gives_way_to: tuple[str, ...] = key((), tags, "It gives way to a {} with the same label.")
    unless_in: tuple[str, ...] = key((), tags, "It is left out if a {} has all its words.")
    label_beside: str = key("", text, 'If it stays beside one of those, its label is "{}".')
    compared: str = key("", codes)
    unless_said: tuple[str, ...] = key((), values.names)
    unless_in_title: bool = key(False, flag, "It is left out if the title has its words.")
    unless_isbn13: bool = key(False, flag, "An ISBN-10 is left out if the record has its ISBN-13.")
    most: int = key(0, number(0, 99, whole=True), "At most {} of them print.")


@dataclass(slots=True)
class Headings:
    """The keys that say which part of a field is a heading, and how it is traced, filed and searched for."""

    entry: str = key("", one_of(*ENTRY_KINDS), "Its kind of entry is: {}.")
    heading: str = key("", codes)
    name: str = key("", codes)
    short: str = key("", codes)
    search: str = key("", one_of(*SEARCHES, ""))
    vocabulary: str = key("", text, "Its vocabulary is {}.")
    fallback: bool = key(True, flag)
    scheme: str = key("", one_of(*SCHEMES), "It is shelved by the scheme: {}.")
    nonfiling: str = key("", one_of("ind1", "ind2", ""))
    unfiled: str = key("", codes)


@dataclass(slots=True)
class Links:
    """The keys for a field that leads to a URL, as 856 does, or to another record, as 773 does."""

    link_text: str = key("", codes, "{} is the text of the link.")
    base_url: str = key("", text, "Its address begins with {}.")
    invitation: Pattern = key(None, values.pattern)
    proxy: bool = key(False, flag, "Its address goes through any proxy, unless it is open access.")
    open_access: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))
    follow: str = key(
        "", code, "{} finds the related record, which supplies author and title if the field has none."
    )
    identified_by: str = key("", codes)
    told_by: tuple[str, ...] = key((), tags, "A {} that names every title prints in its place.")
    answered_by: str = key("", values.tag)
    lineage: str = key("", one_of("earlier", "later", ""), "In a title history, its title is the {} one.")
    reciprocal: str = key(
        "",
        matching(r"(\d{3}( \d)?)?", 'a tag, and perhaps a second indicator, such as "785 0"'),
        "The related record answers it with {}.",
    )
