"""Writes guesses as the text of a short TOML profile, with comments that explain each guess."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from renderer.suggesting.guesses import Choices, FieldGuess, Guesses
from renderer.suggesting.unusual_fields import NO_856_CONDITION

_LONGEST_SHOWN = 30
# The comment that follows each of these keys in the profile.
_REMARKS = {
    "shape": "a field is read if it has these subfields",
    "library": "the subfield that names the library",
    "strip": "text to remove from the subfield",
    "hidden": "a copy that matches is hidden from readers",
    "fallback": "used only if no other tag gives a call number",
}


def as_toml(guesses: Guesses) -> str:
    """Return the text of the suggested profile."""
    return "\n".join(_profile_lines(guesses)) + "\n"


def verdict(guesses: Guesses) -> str:
    """Say what difference the suggested profile makes, with the counts that show it."""
    holds = {guess.holds for guess in guesses.fields} - {"shelf-mark"}
    if any(column.meaning for column in guesses.columns) and not holds:
        return "This profile gives meanings to columns that were not read. They are guesses: check them."
    sentences = [_judgement(guesses), *_measurements(guesses)]
    if any(guesses.choices):
        sentences.append("It proposes some house rules for what prints, each with a comment.")
    if guesses.unused_class_tags:
        tags = ", ".join(guesses.unused_class_tags)
        sentences.append(f"The library's own numbers follow another scheme, so none is taken from {tags}.")
    if guesses.unread_fields:
        tags = ", ".join(field.tag for field in guesses.unread_fields)
        sentences.append(f"Common local fields that are not read: {tags} (see the end of the profile).")
    return " ".join(sentences)


def _judgement(guesses: Guesses) -> str:
    """Return the verdict's first sentence. Records are "read well" only if a reader can find every one."""
    if not guesses.reads_the_same:
        return "This profile is a guess: check it against the values shown."
    nothing = "changes nothing" if guesses.changes_nothing else "reads nothing more"
    if guesses.unread_tags:
        return f"This profile {nothing}: no layout was found for {', '.join(guesses.unread_tags)}."
    if guesses.fields:
        return f"This profile {nothing}, but offers to read shelf marks in {guesses.fields[0].tag}."
    if guesses.unfindable or not guesses.records:
        return f"This profile {nothing}, because no other field could be read."
    return f"These records are already read well, so this profile {nothing}."


def _measurements(guesses: Guesses) -> Iterator[str]:
    """Yield a sentence each for call numbers, locations and links, with and without the profile."""
    counts = [
        (
            "A call number of the library's own",
            guesses.shelved_before,
            guesses.shelved_after,
            guesses.records,
        ),
        ("A location", guesses.located_before, guesses.located_after, guesses.records),
        ("A link, if online", guesses.linked_before, guesses.linked_after, guesses.online),
    ]
    for what, before, after, total in counts:
        if total:
            noun = "record" if total == 1 else "records"
            without = "" if guesses.reads_the_same else f" ({before:,} without this profile)"
            yield f"{what}: {after:,} of {total:,} {noun}{without}."


def _profile_lines(guesses: Guesses) -> Iterator[str]:
    """Yield the lines of the suggested profile."""
    yield "# Written by marc-render suggest. Use it with --profile FILE."
    yield from (f"# {sentence}" for sentence in re.split(r"(?<=\.) ", verdict(guesses)))
    yield "format = 1"
    yield f"extends = {_toml_value(guesses.extends)}"
    if settings := list(_setting_lines(guesses)):
        yield from ("", "[settings]", *settings)
    yield from _house_rule_lines(guesses.choices)
    if any(guess.holds == "address" for guess in guesses.fields):
        yield ""
        yield "[conditions]"
        yield f'{NO_856_CONDITION} = [{{ "856" = false, carrier = ["online"] }}]'
    for guess in guesses.fields:
        yield ""
        if guess.holds == "shelf-mark":
            yield from _offer_lines(guess)
        else:
            yield from _table_lines(guess)
    if guesses.columns:
        yield ""
        yield '[columns]  # guesses for unknown headings; a column set to "" does not print'
        # Spaces and invisible characters are ignored when a heading is matched, so cleaning it is safe.
        columns = {_printable(column.heading): column for column in guesses.columns}
        for heading, column in columns.items():
            remark = f"  # {_quote_examples(column.values)}" if column.meaning and column.values else ""
            yield f"{_toml_value(heading)} = {_toml_value(column.meaning)}{remark}"
    if guesses.locations:
        yield ""
        yield '[codes.locations]  # after each =, put the name that readers should see, or "" for none'
        for code, count in guesses.locations.items():
            copies = f"{count:,} {'copy' if count == 1 else 'copies'}"
            if code == guesses.institution_in_locations:
                yield f'{_toml_key(code)} = ""  # {copies}; probably the whole institution'
            else:
                yield f"{_toml_key(code)} = {_toml_value(code)}  # {copies}"
    if guesses.institutions:
        yield ""
        yield '[codes.institutions]  # codes in $5: put each name, or "" for your own library'
        for code in guesses.institutions:
            if code == guesses.own_institution:
                yield f'{_toml_key(code)} = ""  # the commonest, so probably your own'
            elif code.startswith(f"{guesses.own_institution}-"):
                yield f'{_toml_key(code)} = ""  # probably a branch of your own'
            else:
                yield f"{_toml_key(code)} = {_toml_value(code)}"
    if guesses.unread_tags:
        yield ""
        yield "# Some of these fields still look like copies. If they are copies, write a layout for them."
        yield "# If they are not, stop the notice by removing the # from the next three lines."
        yield from ("# [copies.none]", f"# tags = {_toml_value(guesses.unread_tags)}", "# shape = []")
    if guesses.unread_fields:
        yield ""
        yield "# These local fields are common, and are not read. Values that may be private are not shown."
        for field in guesses.unread_fields:
            examples = [f"${code} {_quote_examples(values)}" for code, values in field.values.items()]
            heading = f"# {field.tag}, in {field.records:,} of {guesses.records:,} records"
            yield f"{heading}: {'; '.join(examples)}" if examples else heading


def _setting_lines(guesses: Guesses) -> Iterator[str]:
    """Yield the lines of the [settings] table."""
    if guesses.call_numbers:
        yield f"call_numbers = {_toml_value(guesses.call_numbers)}  # in order of preference"
    if guesses.choices.class_numbers_need_copy:
        yield "# Some records have no copies. Their class numbers, such as 050, may not be on your shelves."
        yield "class_numbers_need_copy = true"
    if guesses.choices.numbers_its_copies:
        yield "# Nearly all your copies have a call number. The others may not stand at their 050 or 082."
        yield "class_numbers_on_copies = false"
    if vocabularies := guesses.choices.subject_vocabularies:
        yield "# Your own subject headings, in 690 and 691, get cards too."
        yield f"subject_vocabularies = {_toml_value(vocabularies)}"
    if vocabularies := guesses.choices.hidden_vocabularies:
        yield "# These vocabularies repeat LCSH or are rare here, so displays prefer the other subjects."
        yield f"hidden_vocabularies = {_toml_value(vocabularies)}"


def _house_rule_lines(choices: Choices) -> Iterator[str]:
    """Yield the tables of the proposed house rules, each under its comment."""
    if choices.names_locations:
        yield ""
        yield "# A call number alone would not lead to all your copies, so every card names its locations."
        yield from ("[rules.location-note]", 'pattern = "."')
    for rule in choices.rules:
        yield from ("", f"# {rule.comment}", f"[{rule.table}]", *rule.keys)


def _table_lines(guess: FieldGuess) -> Iterator[str]:
    """Yield the lines of one guess's [copies] or [fields] table, with example values as comments."""
    read_subfields = [subfield for subfield in guess.subfields if subfield.meaning]
    if guess.holds == "copies":
        yield f"[copies.{_toml_key(guess.name)}]"
    else:
        what = "an online item's address" if guess.holds == "address" else "a local call number"
        yield f"[fields.{guess.tag}]  # {what}"
        yield from (f"# ${subfield.code} {_quote_examples(subfield.values)}" for subfield in read_subfields)
    for key, value in guess.keys.items():
        values_by_code = {
            subfield.code: subfield.values for subfield in read_subfields if subfield.meaning == key
        }
        codes = "".join(value) if key == "place" else values_by_code
        examples = [f"${code} {_quote_examples(values_by_code[code])}" for code in codes]
        remark = "; ".join(examples) or _REMARKS.get(key)
        yield f"{key} = {_toml_value(value)}" + (f"  # {remark}" if remark else "")
    # Unread subfields get no examples, since they may hold prices, orders, loans or notes for staff.
    if unread_codes := [f"${subfield.code}" for subfield in guess.subfields if not subfield.meaning]:
        yield f"# Not read: {' '.join(unread_codes)}"
    if guess.notes and "note" not in guess.keys:
        yield f"# note = {_toml_value(guess.notes)}  # use this line only if readers may see all these notes"


def _offer_lines(guess: FieldGuess) -> Iterator[str]:
    """Yield commented-out profile lines that read call numbers from 084, if the user uncomments them."""
    examples = _quote_examples(guess.subfields[0].values)
    yield f"# Some records have no number but one in {guess.tag}: {examples}."
    yield "# If you shelve by it, take the # from these six lines."
    yield from ("# [settings]", f"# call_numbers = {_toml_value(guess.keys['call_numbers'])}")
    yield f"# [fields.{guess.tag}.also.call]"
    yield from ('# like = "class-as-call-number"', '# only = "ab"', '# when."$2".print = false')


def _quote_examples(values: Sequence[str]) -> str:
    """Shorten and quote a subfield's example values, and join them with commas for a TOML comment."""
    examples = []
    for value in values:
        if len(value) > _LONGEST_SHOWN:
            value = value[: _LONGEST_SHOWN - 3] + "..."
        examples.append(_toml_string(_printable(value)))
    return ", ".join(examples)


def _toml_key(key: str) -> str:
    """Write a TOML key, in quotes if it needs them."""
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _toml_string(key)


def _toml_value(value: Any) -> str:
    """Write a TOML value on one line, so that a comment can follow it."""
    if isinstance(value, int):  # this includes True and False
        return str(value).lower()
    if isinstance(value, str):
        # A regular expression is easier to read in single quotes, where its backslashes are not doubled.
        if "\\" in value and value.isprintable() and "'" not in value:
            return f"'{value}'"
        return _toml_string(value)
    if isinstance(value, Mapping):
        return (
            "{ " + ", ".join(f"{_toml_key(key)} = {_toml_value(each)}" for key, each in value.items()) + " }"
        )
    return f"[{', '.join(map(_toml_value, value))}]"


def _toml_string(text: str) -> str:
    """Write text as a TOML string on one line, so that the text cannot end the string or a comment."""
    text = text.encode(errors="replace").decode()  # a file's name may have bytes that UTF-8 cannot write
    return tomli_w.dumps({"text": text}).removeprefix("text = ").removesuffix("\n")


def _printable(text: str) -> str:
    """Replace each invisible character with a space, so that none can disturb a terminal or an editor."""
    return "".join(character if character.isprintable() else " " for character in text)
