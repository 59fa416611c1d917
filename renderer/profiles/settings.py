"""The keys of a profile's [settings] table. Their defaults are in data/base.toml.

`make docs` copies each meaning and example into docs/profiles.md, so links are relative to docs/.
"""

from typing import NamedTuple

from renderer.definitions import FORMATS
from renderer.profiles import values
from renderer.tomlfile import Check, flag, list_of, matching, one_of, text


class Setting(NamedTuple):
    """One setting: the function that validates it, and what the manual says about it."""

    check: Check
    meaning: str
    example: str = ""  # a value, in TOML


_call_number_source = matching(
    r"[0-9A-Z]{3}|[a-z][0-9a-z]{2}|copy", 'a tag in quotation marks, such as "092", or "copy"'
)

DECLARED_SETTINGS = {
    "call_numbers": Setting(
        list_of(_call_number_source),
        "The tags in which to look for a [call number](copies.md#the-call-number), the best first. "
        '`"copy"` stands for the copy\'s own item field.',
        '["copy", "092", "082"]',
    ),
    "class_numbers_on_copies": Setting(
        flag,
        "If true, a copy with no call number is taken to stand at the record's class number, such as its "
        "050. If false, that copy has no call number.",
        "false",
    ),
    "class_numbers_need_copy": Setting(
        flag,
        "If true, a record with no copies never takes its call number from a class number, such as a 050. "
        "If such a record is bound with another work, it has no call number at all.",
        "true",
    ),
    "libraries": Setting(
        values.names,
        "The codes or names of the libraries whose [copies](copies.md) are wanted. "
        "An empty list keeps every copy.",
        '["MAIN"]',
    ),
    "library_name": Setting(text, "Your library's name, to print on cards and labels.", '"Esk Library"'),
    "library_name_on": Setting(
        list_of(one_of("card", "pocket", "barcode")),
        "Where the library's name prints: at the foot of a `card`, on a `pocket` label or on a `barcode` "
        "label.",
        '["pocket"]',
    ),
    "holdings_notes": Setting(
        values.tags, "The fields of a holdings record that print with its bibliographic record."
    ),
    "symbology": Setting(
        one_of("auto", "code39", "codabar"),
        "The kind of [barcode](labels.md#barcodes) on labels: `auto`, `code39` or `codabar`.",
        '"codabar"',
    ),
    "style": Setting(
        one_of("typed", "typeset"),
        "Whether [cards](cards.md) look `typed` or `typeset`. The option `--style` overrides this.",
        '"typeset"',
    ),
    "subject_headings": Setting(
        one_of("capitals", "red"),
        "Whether the heading of a subject card is in `capitals` or in `red`. "
        "The option `--subject-headings` overrides this.",
        '"red"',
    ),
    "added_entries": Setting(
        one_of("auto", "full", "short"),
        "How much of the main card an [added entry](cards.md#card-sets) repeats: `full`, `short` or `auto`. "
        "The option `--added-entries` overrides this.",
        '"short"',
    ),
    "relators_on_cards": Setting(
        flag, 'If false, relators such as "editor" are left off every heading on cards.', "false"
    ),
    "subject_vocabularies": Setting(
        values.names,
        "The [vocabularies](#subject-vocabularies) whose subject headings are traced on cards.",
        '["lcsh", "local"]',
    ),
    "derived_vocabularies": Setting(
        values.names,
        "A display leaves out a heading from one of these vocabularies if other subjects have all its words.",
    ),
    "hidden_vocabularies": Setting(
        values.names,
        "A display leaves out the headings from these vocabularies, if the record has other subjects.",
        '["gnd"]',
    ),
    "agency": Setting(
        text,
        "Your MARC organisation code. A record number with no code before it is taken to be yours.",
        '"XX-Moor"',
    ),
    "author_roles": Setting(
        values.names, "The relator terms that make an added name an author in a [citation](citations.md)."
    ),
    "editing_words": Setting(
        values.names,
        'Words in a statement of responsibility, such as "edited", which show that an added name '
        "with no relator is not an author's.",
    ),
    "trade_roles": Setting(
        values.names,
        'Relator terms and qualifiers, such as "printer", of those who only issued a work. '
        "The brief view does not name them as its maker.",
    ),
    "copy_roles": Setting(
        values.names, 'The relator terms, such as "former owner", that put a name under the label Provenance.'
    ),
    "front_matter": Setting(
        values.names, 'Items, such as "title page", that a contents note loses first when it is shortened.'
    ),
    "minor_words": Setting(
        values.names, 'Words, such as "of", that the key `unless_in` ignores when it compares two fields.'
    ),
    "body_words": Setting(
        values.names,
        'Words, such as "society", which show that a name in a spreadsheet is an organisation\'s.',
    ),
    "leading_words": Setting(
        values.names, 'If a $i ends in one of these words, as "Sequel to" does, no colon is added to it.'
    ),
    "abbreviations": Setting(
        values.names,
        "The words that keep their full stop when a comma or semicolon follows. "
        "One item of the list may hold several words.",
    ),
    "closing_stops": Setting(flag, "Make this false if your records have full stops only in abbreviations."),
    "control_subfields": Setting(
        values.codes, "The subfields of any field that do not print, unless a rule converts them to words."
    ),
    "definitions": Setting(
        one_of(*FORMATS, ""),
        "The format that [`check`](checking.md) compares records with: `marc21` or `ukmarc`.",
    ),
    "purpose": Setting(
        one_of("cards", "display"),
        "Whether `explain` describes `cards` or the `display`. The option `--for` overrides this.",
    ),
}
