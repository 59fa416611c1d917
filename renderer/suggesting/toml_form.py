"""Guesses as a short, commented profile."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from renderer.suggesting.guesses import FieldGuess, Guesses
from renderer.suggesting.strays import UNLINKED

_LONGEST_SHOWN = 30
_REMARKS = {
    "shape": "the fields that it reads",
    "library": "what settings.libraries is compared with",
    "strip": "taken out of the value",
    "hidden": "copies that readers do not see",
    "fallback": "only if no other tag gives a call number",
}


def as_toml(guesses: Guesses) -> str:
    return "\n".join(_lines(guesses)) + "\n"


def verdict(guesses: Guesses) -> str:
    """Say what the profile does, in a sentence."""
    of_all = f"of {guesses.records:,} record{'s' * (guesses.records != 1)}"
    holds = {guess.holds for guess in guesses.fields} - {"shelf-mark"}
    if not guesses.changes_nothing and not holds:
        return "This profile gives meanings to columns that were not read. They are guesses: check them."
    if holds == {"address"}:
        return "This profile gives links to online records that have no 856. It is a guess: try a link."
    if not guesses.changes_nothing:
        return (
            f"With this profile, {guesses.shelved_after:,} {of_all} have a call number of the library's own;"
            f" without it, {guesses.shelved_before:,}. It is a guess: check it against the values shown."
        )
    if guesses.unread_tags:
        return f"This profile changes nothing: no layout was found for {', '.join(guesses.unread_tags)}."
    if not guesses.shelved_before and guesses.fields:
        return f"This profile changes nothing, but offers to read shelf marks in {guesses.fields[0].tag}."
    if not guesses.shelved_before:
        return (
            "These records are already read well, and have no shelf marks, so this profile changes nothing."
        )
    return "These records are already read well, so this profile changes nothing."


def _lines(guesses: Guesses) -> Iterator[str]:
    yield "# Written by marc-render suggest. Use it with --profile FILE."
    yield from (f"# {sentence}" for sentence in re.split(r"(?<=\.) ", verdict(guesses)))
    yield "format = 1"
    yield f"extends = {_value(guesses.extends)}"
    if guesses.call_numbers:
        yield ""
        yield "[settings]"
        yield f"call_numbers = {_value(guesses.call_numbers)}  # in order of preference"
    if any(guess.holds == "address" for guess in guesses.fields):
        yield ""
        yield "[conditions]"
        yield f'{UNLINKED} = [{{ "856" = false, carrier = ["online"] }}]'
    for guess in guesses.fields:
        yield ""
        yield from _offer(guess) if guess.holds == "shelf-mark" else _table(guess)
    if guesses.columns:
        yield ""
        yield '[columns]  # headings that were not known; "" does not print'
        for column in guesses.columns:
            remark = f"  # {_examples(column.values)}" if column.meaning and column.values else ""
            yield f"{_value(column.heading)} = {_value(column.meaning)}{remark}"
    if guesses.locations:
        yield ""
        yield '[codes.locations]  # on the right, put each place\'s name for readers, or "" to leave it out'
        for code, count in guesses.locations.items():
            yield f"{_key(code)} = {_value(code)}  # {count:,} {'copy' if count == 1 else 'copies'}"
    if guesses.institutions:
        yield ""
        yield '[codes.institutions]  # those that a $5 names: put the name, or "" for your own library'
        yield from (f"{_key(code)} = {_value(code)}" for code in guesses.institutions)
    if guesses.unread_tags:
        yield ""
        yield "# Some of these fields still look like copies. Write a layout for them, or, if they are not,"
        yield "# take the # from these three lines, which stop the notice."
        yield from ("# [copies.none]", f"# tags = {_value(guesses.unread_tags)}", "# shape = []")


def _table(guess: FieldGuess) -> Iterator[str]:
    meant = [subfield for subfield in guess.subfields if subfield.meaning]
    if guess.holds == "copies":
        yield f"[copies.{_key(guess.name)}]"
    else:
        what = "an online item's address" if guess.holds == "address" else "a local call number"
        yield f"[fields.{guess.tag}]  # {what}"
        yield from (f"# ${subfield.code} {_examples(subfield.values)}" for subfield in meant)
    for key, value in guess.keys.items():
        own = {subfield.code: subfield.values for subfield in meant if subfield.meaning == key}
        codes = "".join(value) if key == "place" else own
        examples = [f"${code} {_examples(own[code])}" for code in codes]
        remark = "; ".join(examples) or _REMARKS.get(key)
        yield f"{key} = {_value(value)}" + (f"  # {remark}" if remark else "")
    # Their values are not shown, since some are prices, orders, loans or notes for staff.
    if rest := [f"${subfield.code}" for subfield in guess.subfields if not subfield.meaning]:
        yield f"# Not read: {' '.join(rest)}"
    if guess.notes and "note" not in guess.keys:
        yield f"# note = {_value(guess.notes)}  # use this line only if readers may see all these notes"


def _offer(guess: FieldGuess) -> Iterator[str]:
    yield f"# Some records have no number but one in {guess.tag}: {_examples(guess.subfields[0].values)}."
    yield "# If you shelve by it, take the # from these six lines."
    yield from ("# [settings]", f"# call_numbers = {_value(guess.keys['call_numbers'])}")
    yield f"# [fields.{guess.tag}.also.call]"
    yield from ('# like = "class-as-call-number"', '# only = "ab"', '# when."$2".print = false')


def _examples(values: Sequence[str]) -> str:
    shortened = (v if len(v) <= _LONGEST_SHOWN else v[: _LONGEST_SHOWN - 3] + "..." for v in values)
    return ", ".join(map(_string, shortened))


def _key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _string(key)


def _value(value: Any) -> str:
    if isinstance(value, int):  # or a flag
        return str(value).lower()
    if isinstance(value, str):
        return f"'{value}'" if "\\" in value and value.isprintable() and "'" not in value else _string(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(key)} = {_value(each)}" for key, each in value.items()) + " }"
    return f"[{', '.join(map(_value, value))}]"


def _string(text: str) -> str:
    """Nothing in a record's text can end the string, or the comment that it is in."""
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(character: str) -> str:
    if character.isprintable():
        return "\\" + character if character in '\\"' else character
    return f"\\U{0xFFFD if 0xD800 <= ord(character) <= 0xDFFF else ord(character):08X}"
