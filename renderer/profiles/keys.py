"""The keys of a rule, grouped by job.

A key is declared once, with its default, the values that it takes, and the sentence that `marc-render rules`
prints for it. `make docs` copies the docstring under each key into docs/profiles.md, so a link in a docstring
is relative to docs/. A docstring may end with "Example:" and a value.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from renderer.profiles import values
from renderer.profiles.conditions import Reference, reference
from renderer.profiles.values import ByCode, brackets, by_code, code, codes, tags
from renderer.tomlfile import Check, flag, matching, number, one_of, table, table_of, text

# The conversions that are written in Python, each with what a subfield then prints as. The words are for
# `marc-render rules` and docs/profiles.md. Any other name in a `convert` table is a code list.
CONVERSIONS = {
    "isbn": "an ISBN with its hyphens",
    "lccn": "an LCCN in its printed form",
    "bare-lccn": "an LCCN without its revision notes",
    "years": "the year or years in 008/06-14",
    "first-year": "only the first year in 008/06-14",
    "copyright": "a year with © before it",
    "copyright-sign": 'a year with © before it, in place of any "c" or "copyright"',
    "dewey": "a Dewey number with a prime at each point where it may be shortened",
    "unsegmented": "a class number without its slashes and primes",
    "dewey-edition": "the number of the Dewey edition",
    "date": "a date in words, if it is recorded as yyyymmdd",
    "duration": "a playing time in words, if it is recorded as hhmmss",
    "count": "a number of performers, if there is more than one",
    "format": "the name of the item's format",
    "enumeration": 'a volume, issue and page, so that 2:3<14 becomes "2:3, p. 14"',
    "relator-term": 'a relator term in full, so that "ed." becomes "editor"',
    "relator": "the words for its relator code, unless a relator term has said the same",
    "access-limit": 'only its words about who may use a link, such as "Campus only"',
    "url": "a web link, if it is an http, https, ftp or mailto address",
    "anchor": "a web link, if it is an HTML link to an https address at one of your allowed hosts",
}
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

    `says` is the sentence that `marc-render rules` prints for it, in which {} stands for the value. For
    subfield codes, {} gives "$a and $b", and {any} gives "$a or $b".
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

    only: str = key("", codes, "It prints only {}.")
    """The only subfields that print. Example: `"at"`"""
    silent: str = key("", codes, "Suppressed: {}.")
    """The whole list of suppressed subfields, in place of the usual list. Example: `"xy"`"""
    hide: str = key("", codes, "Also suppressed: {}.")
    """More subfields to suppress. Example: `"g"`"""
    show: str = key("", codes, "Shown, unless nonpublic or a control subfield: {}.")
    """Subfields to print that are usually left out. Example: `"x"`"""
    nonpublic: str = key("", codes, "Never printed, because nonpublic: {}.")
    """Subfields that never print, whatever the other keys say. Example: `"x"`"""
    once: str = key("", codes, "It stops printing at a second {any}.")
    """If one of these subfields repeats, the field stops printing at the repeat."""
    defined: str = key("", codes, "Its usual subfields are {}. Any other prints with a warning.")
    """The subfields that the field is expected to have. Any other subfield prints with a warning."""
    unless_in_previous: str = key("", codes, "It leaves out {any} if the previous such field has the same.")
    """Subfields that are left out if they repeat the previous field with this tag, as the publisher in a 028
    may. A qualifier in parentheses still prints. Example: `"b"`"""
    unless_format: bool = key(False, flag, "A subfield that only repeats the format is left out.")
    """If true, a subfield is left out when it only repeats the record's [format](displays.md#formats)."""
    unless_repeated: str = key("", codes, "{any} is left out if an earlier subfield has its value.")
    """Subfields that are left out when an earlier subfield has the same value."""
    sequence: str = key("", codes, "Subfields print in the order {}.")
    """The order in which subfields print. Those that are not listed come afterwards. Example: `"atg"`"""
    first: str = key("", codes, "Moved to the beginning: {}.")
    """Subfields that move to the beginning of the field. Example: `"3"`"""
    last: str = key("", codes, "Moved to the end: {}.")
    """Subfields that move to the end of the field."""
    ahead_of: Mapping[str, str] = key({}, table_of(code, code))
    """Moves one subfield ahead of another. The example prints $4 before $t. Example: `{ 4 = "t" }`"""
    turn_at: str = key("", code, "{} and all that follows it move to the beginning.")
    """One subfield code. That subfield and all that follow it move to the beginning of the field."""
    take: Mapping[str, Reference] = key({}, table_of(reference, matching("[a-z]", "one subfield code")))
    """Adds a subfield whose value comes from another part of the record, such as `022$a`, `506/ind1` or the
    record's `format`. Example: `{ x = "022$a" }`"""


@dataclass(slots=True)
class Joining:
    """The keys that say how each subfield is worded, and what punctuation comes before it."""

    before: ByCode = key({}, by_code(text), 'Before {0} comes "{1}".')
    """The punctuation to supply before each subfield. Example: `{ g = ", " }`"""
    around: ByCode = key({}, by_code(brackets), "{0} is enclosed in {1}.")
    """The brackets to put round each subfield. Example: `{ d = "()" }`"""
    prefix: ByCode = key({}, by_code(text), '{0} is labelled "{1}".')
    """The words to put before each subfield. Example: `{ x = "ISSN " }`"""
    convert: ByCode = key({}, by_code(text), "{0} prints as {1}.")
    """The [conversion or code list](#conversions) that turns each subfield into words.
    Example: `{ z = "isbn" }`"""
    coded: str = key("", codes, "An unknown code in {any} does not print.")
    """Subfields that print only when their value is in their code list."""
    marks_recorded: bool = key(False, flag, "Punctuation is supplied only where none at all is recorded.")
    """If true, any punctuation that the cataloguer typed before a subfield is used in place of `before`."""
    replace_stop: str = key("", codes)
    """Subfields whose comma or semicolon replaces a typed full stop. So `$tTides.$g1984` prints as
    "Tides, 1984"."""
    close_up: str = key("", codes, "No space comes before {any} if it begins with a full stop.")
    """Subfields that hold a Cutter number, such as ".Q5". No space is put before the full stop."""


@dataclass(slots=True)
class Framing:
    """The keys for what surrounds a whole field: its display constant, brackets and final full stop."""

    constant: str = key("", text, 'It begins with the constant "{}".')
    """The display constant, which is the words that print before the field. Example: `"Part of:"`"""
    traced_as: str = key("", text, 'In the tracings it reads "{}"')
    """The words that stand for the heading in a card's tracings. Only the first such field uses these
    words. Later fields are traced in full. Example: `"Title."`"""
    use_constant: bool = key(True, flag)
    """If false, the display constant is left out. Example: `false`"""
    constant_shows: str = key("text", one_of("text", "label", "never"))
    """Where the full view puts the constant: before the `text`, as the `label`, or `never`.
    Example: `"label"`"""
    other_constants: tuple[str, ...] = key((), values.names)
    """Words that a cataloguer may have typed as a constant. If the field begins with these words, the
    rule's constant is left out."""
    phrase: str = key("", code, "{} takes the place of the constant.")
    """The subfield whose words take the place of the constant. Example: `"i"`"""
    tidy_phrase: bool = key(
        False,
        flag,
        "A subfield that takes the place of the constant is capitalised, "
        "and loses (work), (expression), (manifestation) and (item).",
    )
    """If true, the `phrase` subfield gets a capital letter and a colon, and loses qualifiers such as
    "(work)"."""
    enclose: str = key("", brackets, "The whole is enclosed in {}.")
    """The brackets to put round the whole field. Example: `"[]"`"""
    stop: str = key("none", one_of("none", "heading", "sentence"))
    """Whether the field gets a [final full stop](#the-final-full-stop): `none`, `sentence` or `heading`.
    Example: `"sentence"`"""
    no_stop_after: str = key("", codes, "No final full stop follows {any}.")
    """If the field ends with one of these subfields, it gets no final full stop. Example: `"u"`"""
    longest: int = key(0, number(0, 9999, whole=True), "It is shortened to about {} characters.")
    """About how many characters print. A longer field is cut, and ends in an ellipsis. With 0, the whole
    field prints. Example: `300`"""
    constant_if_shortened: str = key("", text, 'If it is shortened, it begins with "{}".')
    """The display constant of a field that `longest` has cut. Example: `"Partial contents:"`"""
    run_on: str = key("", text, 'It is joined to the first field that prints in the same place, after "{}".')
    """The punctuation that joins this field to the end of the first field with the same role."""
    group: Mapping[str, str] = key(
        {}, table(dict.fromkeys(("name", "separator", "and", "result", "partial", "result_only"), text))
    )
    """[Joins several fields](#joining-fields-into-one-sentence) into one sentence.
    Example: `{ separator = "; " }`"""


@dataclass(slots=True)
class Markup:
    """The keys for the parts of a text that a web page or typeset card sets apart, such as italics."""

    items: Pattern = key(None, values.pattern, "A display shows it as a list, divided wherever its text {}.")
    """A regular expression for the punctuation that divides the field into a list, as in a contents note.
    Example: `" -- "`"""
    responsibility: str = key("", codes)
    """The subfields that the full view sets apart from the title, as its statement of responsibility."""
    language: str = key("", matching("record|[a-z]?", '"record", or one subfield code'))
    """The code of the subfield that names the field's language, for the HTML `lang` attribute. The value
    `record` means the record's language."""
    italic: str = key("", codes, "In italic on a typeset card: {}.")
    """Subfields that are in italic on a typeset card. Example: `"t"`"""
    italic_constant: bool = key(False, flag)
    """If true, the display constant is in italic on a typeset card."""


@dataclass(slots=True)
class Repeats:
    """The keys that leave a field out when another field says the same."""

    distinct: str = key("", text, "It is left out if it repeats one of the {}.")
    """A name of your choice. Fields whose rules have the same name are compared, and any repeat is left
    out. Example: `"languages"`"""
    gives_way_to: tuple[str, ...] = key((), tags, "It is left out if field {} has the same label.")
    """The tags of fields to prefer. A display leaves this field out if a preferred field has the same
    label.
    Example: `["041"]`"""
    unless_in: tuple[str, ...] = key((), tags, "It is left out if a field {} has all its words.")
    """The tags of fields to compare. This field is left out if one of those fields has all the same words.
    Example: `["830"]`"""
    told_as: Pattern = key(None, values.pattern, "That field counts only if its text {}.")
    """A regular expression that narrows `unless_in`. Only the fields whose text matches it are compared with
    this one, whatever their labels.
    Example: `"subtitle"`"""
    label_beside: str = key("", text, 'If it prints as well as that field, its label is "{}".')
    """The label to use when both this field and an `unless_in` field print."""
    compared: str = key("", codes)
    """The subfields that `distinct` and `unless_in` compare."""
    unless_said: tuple[str, ...] = key((), values.names)
    """Words that tell a reader nothing. A display leaves out a field that has only these words and words
    already shown under the same label."""
    unless_in_title: bool = key(False, flag, "It is left out if the title has its words.")
    """If true, a display leaves out a field that only repeats words of the title."""
    unless_isbn13: bool = key(False, flag, "An ISBN-10 is left out if the record has its ISBN-13.")
    """If true, an ISBN-10 is left out when the record has the matching ISBN-13."""
    most: int = key(0, number(0, 99, whole=True), "At most {} of these fields print.")
    """The greatest number of fields with this tag that print. With 0, they all print. Example: `3`"""


@dataclass(slots=True)
class Headings:
    """The keys that say which part of a field is a heading, and how it is traced, filed and searched for."""

    entry: str = key("", one_of(*ENTRY_KINDS), "If it is traced, it gets its own {} card.")
    """The [kind of card](cards.md#card-sets) that a tracing gets: `subject`, `name`, `title`, `series`,
    `place`, `system` or `reference`. Example: `"subject"`"""
    heading: str = key("", codes)
    """The subfields that become a link to a search. The link starts at the first such subfield in the field.
    Example: `"a"`"""
    name: str = key("", codes)
    """The subfields that name the author before a title. They fill `{name}` in a `work` search."""
    short: str = key("", codes)
    """The subfields that make a brief title, or a name without its qualifiers."""
    search: str = key("", one_of(*SEARCHES, ""))
    """The [search](#links-to-your-catalogue) that the heading links to: `author`, `title`, `subject` or
    `series`. Example: `"author"`"""
    vocabulary: str = key("", text, "Its subject vocabulary is {}.")
    """The name of the heading's [vocabulary](#subject-vocabularies). `"$2"` takes the name from that
    subfield. Example: `"local"`"""
    fallback: bool = key(True, flag)
    """If false, the heading is traced only when its vocabulary is in the setting `subject_vocabularies`."""
    scheme: str = key("", one_of(*SCHEMES), "It files by the rules for {} call numbers.")
    """The classification that decides how a call number files and breaks into lines: `lc`, `dewey`, `sudoc`,
    `nlm` or `other`. Example: `"dewey"`"""
    nonfiling: str = key("", one_of("ind1", "ind2", ""))
    """The indicator that counts the nonfiling characters: `ind1` or `ind2`. Example: `"ind2"`"""
    unfiled: str = key("", codes)
    """Subfields that are ignored in filing."""


@dataclass(slots=True)
class Links:
    """The keys for a field that leads to a URL, as 856 does, or to another record, as 773 does."""

    link_text: str = key("", codes, "The text of the link comes from {any}.")
    """The subfields that can be the text of a web link, the best first. The second and later choices are
    used only if they contain words. Example: `"y3"`"""
    base_url: str = key("", text, "Its address begins with {}.")
    """The beginning of the web address, for a subfield that has only a number.
    Example: `"https://doi.org/"`"""
    invitation: Pattern = key(None, values.pattern)
    """A regular expression for words such as "Click here". Those words become the link's text, or are left
    out."""
    proxy: bool = key(False, flag, "Its address goes through any proxy, unless it is open access.")
    """If true, the field's web address goes through the `proxy` in your `[links]` table."""
    open_access: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))
    """How to recognise a free resource, whose link does not go through your proxy. Give a subfield code and
    a regular expression that the subfield must match. Example: `{ 7 = "^0" }`"""
    follow: str = key(
        "", code, "{} finds the related record, which supplies author and title if the field has none."
    )
    """The subfield that has the related record's number. Example: `"w"`"""
    identified_by: str = key("", codes)
    """The subfields that name the related work. If all are missing, the related record supplies the name."""
    told_by: tuple[str, ...] = key(
        (),
        tags,
        "A {} prints instead, if that note has this field's title and constant. "
        "For a union, split or merger, naming every title is enough.",
    )
    """The tags of notes that can [replace the linking entry](decisions.md#580). Such a note must have both
    the title and the words of the constant. For a union, split or merger, naming every title is enough."""
    answered_by: str = key("", values.tag)
    """The tag in which the related record should link back. The term `answered` tests for that link."""
    lineage: str = key("", one_of("earlier", "later", ""), "In a title history, its title is the {} one.")
    """Whether the field names an `earlier` or a `later` title in a [title history](history.md)."""
    reciprocal: str = key(
        "",
        matching(r"(\d{3}( \d)?)?", 'a tag, and perhaps a second indicator, such as "785 0"'),
        "The related record should link back in a {}.",
    )
    """The tag of the reciprocal link. A second indicator may follow, to choose the words that a title history
    uses. Example: `"785 0"`"""
