"""Holds what `suggest` guessed about a library's files, as plain data."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class SubfieldGuess(NamedTuple):
    """The guessed meaning of one subfield, with some of its values."""

    code: str
    values: tuple[str, ...]  # a few different values, as examples
    meaning: str  # a key of an item layout, such as "call_number"; "" if the subfield is not read


class FieldGuess(NamedTuple):
    """The guess about one kind of field. A tag may have several kinds, such as items and orders."""

    tag: str
    # "copies", "call-number", "address" (a URL) or "shelf-mark" (a call number in 084). A "shelf-mark" guess
    # is written only as comments, for the user to turn on.
    holds: str
    subfields: tuple[SubfieldGuess, ...]
    keys: Mapping[str, Any]  # the keys of the guess's table in the profile, under [copies] or [fields]
    name: str = ""  # the name of the item layout, under [copies]
    notes: str = ""  # the codes of subfields that hold notes, which may or may not be meant for readers


class ColumnGuess(NamedTuple):
    """The guessed meaning of a spreadsheet column whose heading the profile did not know."""

    heading: str
    values: tuple[str, ...]
    meaning: str  # a meaning from the [columns] table; "" if the column should not print


class UnreadField(NamedTuple):
    """A local field that is common in the input, and that the suggested profile does not read."""

    tag: str
    records: int  # how many records have it
    values: Mapping[str, tuple[str, ...]]  # by subfield code, leaving out any that may be private


class HouseRule(NamedTuple):
    """A table that is proposed for a library's profile, as it will be written there."""

    comment: str
    table: str  # its name, such as "fields.720"
    keys: tuple[str, ...]  # its lines


class Choices(NamedTuple):
    """The house rules that a suggested profile proposes because they suit the library's records."""

    names_locations: bool = False  # every card says where its copies are
    class_numbers_need_copy: bool = False  # the value of that setting
    numbers_its_copies: bool = False  # a copy with no call number should not be given a class number
    subject_vocabularies: tuple[str, ...] = ()  # the new value of that setting, if it should change
    rules: tuple[HouseRule, ...] = ()  # those from proposals.toml
    hidden_vocabularies: tuple[str, ...] = ()  # the value of that setting


class Guesses(NamedTuple):
    """Everything that a suggested profile says, and the counts that show what difference it makes."""

    extends: str  # the name or path of the profile that the guesses add to
    fields: tuple[FieldGuess, ...] = ()
    call_numbers: tuple[str, ...] = ()  # the new `call_numbers` setting, or empty if it need not change
    columns: tuple[ColumnGuess, ...] = ()
    locations: Mapping[str, int] = {}  # each location code that has no name yet, with its number of copies
    unread_tags: tuple[str, ...] = ()  # tags that look like item fields, but are still not read
    records: int = 0  # how many records were read
    shelved_before: int = 0  # how many have a local call number without the guesses
    shelved_after: int = 0  # how many have one with the guesses
    institutions: tuple[str, ...] = ()  # the codes in $5 that have no name yet
    located_before: int = 0  # how many records have a location without the guesses
    located_after: int = 0
    online: int = 0  # how many records are for online resources
    linked_before: int = 0  # how many of the online records have a link without the guesses
    linked_after: int = 0
    unfindable: int = 0  # how many records still lack a link if online, or else a call number or location
    unread_fields: tuple[UnreadField, ...] = ()
    unused_class_tags: tuple[str, ...] = ()  # such as 050 in a Dewey library; they leave `call_numbers`
    own_institution: str = ""  # the one of the `institutions` that seems to be the library itself
    choices: Choices = Choices()
    institution_in_locations: str = ""  # a location code that seems to stand for the whole institution

    @property
    def changes_nothing(self) -> bool:
        """True if the suggested profile would give the same output as the present profile does."""
        return self.reads_the_same and not any(self.choices)

    @property
    def reads_the_same(self) -> bool:
        """True if the suggested profile would read the files exactly as the present profile does."""
        is_changed = any(guess.holds != "shelf-mark" for guess in self.fields)
        is_changed = is_changed or bool(self.own_institution or self.institution_in_locations)
        return not (is_changed or self.unused_class_tags or any(column.meaning for column in self.columns))
