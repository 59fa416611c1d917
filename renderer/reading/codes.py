"""Subfield codes that MARC lacks: a system's own capitals and signs, or text after a stray delimiter."""

import re
from collections.abc import Callable, Sequence
from string import ascii_lowercase, ascii_uppercase, digits

from pymarc import Field, Subfield

from renderer.messages import Message, Place

ORDINARY = frozenset(ascii_lowercase + digits)
SIGNS = "!#%&*+=?@^_~"  # not the marks with which a phrase can begin or go on
_OWN = frozenset(ascii_uppercase + SIGNS)
# Where systems keep their own data. The other local fields hold notes, headings and call numbers.
_SYSTEM_TAG = re.compile(r"9..|[^5][^9]9|85[0-5]|8[67].|.*\D.*")


def is_system_field(tag: str) -> bool:
    return bool(_SYSTEM_TAG.fullmatch(tag))


def has_odd_codes(field: Field) -> bool:
    return any(code not in ORDINARY for code, _ in field.subfields)


def is_local_code(tag: str, before: str, code: str, value: str) -> bool:
    """Say whether what follows a delimiter is a system's code, and not the start of a word.

    `before` is the text of the subfield before it.
    """
    if code not in _OWN:
        return not code.strip() and value.startswith("^")  # an authority key whose code was lost
    if is_system_field(tag):
        return True
    in_phrase = not before or before[-1] in " ("
    if code in SIGNS:
        is_prose = in_phrase and value != value.upper() and (value[0] == " " or code not in "=?")
        return bool(re.match(r" ?[\w^]", value)) and not is_prose
    if re.fullmatch(r" ?[a-z] *| ?[A-Z][a-z].*", value) and not (
        in_phrase and value[0] == " " and code == "A"
    ):
        return True
    if value[:1] == " ":
        return not (in_phrase and code in "AI" and before[:1] != " ")
    return not (value[:1].islower() or in_phrase)


def are_all_capitals(fields: Sequence[Field]) -> bool:
    """Say whether a record has capitals where others have small letters."""
    codes = {code for field in fields for code, _ in field.subfields}
    return codes.isdisjoint(ascii_lowercase) and ("A" in codes or len(codes & set(ascii_uppercase)) > 1)


def mended(field: Field, warn: Callable[[str, str], None]) -> list[Subfield]:
    """Return a field's subfields, with the text after a stray delimiter put back where it belongs."""
    kept: list[tuple[str, list[str]]] = []
    for code, value in field.subfields:
        before = kept[-1][1][-1] if kept else ""
        if code in ORDINARY:
            kept.append((code, [value]))
        elif code == "A" and not kept and _is_mistyped_a(field, value):
            warn("notation", "$A was read as $a, which the field lacks")
            kept.append(("a", [value]))
        elif is_local_code(field.tag, before, code, value):
            kept.append((code or " ", [value]))
        elif code in ("$", "‡", "ǂ", "¿") and re.match("[a-z][A-Z0-9]", value):  # ¿ is a ‡ that was lost
            warn(
                "subfield-code",
                f'"{code}" before the subfield code {value[0]} was read as a second delimiter',
            )
            kept.append((value[0], [value[1:]]))
        else:
            # An export has put a delimiter where the text had a dollar sign. If the code could be one, that
            # is only our opinion.
            is_plain = (
                not code.isupper() or code not in _OWN or (value[:1].islower() and "9" not in field.tag)
            )
            where = "with the subfield before it" if kept else "as $a"
            cause = f'"{code[:10]}" is no subfield code; the text was kept {where}'
            warn("subfield-code" if is_plain else "notation", cause)
            if not kept:
                kept.append(("a", []))
            kept[-1][1].append(code + value)
    return [Subfield(code, "".join(parts)) for code, parts in kept]


def _is_mistyped_a(field: Field, value: str) -> bool:
    """Silence would cost the whole of a title or a heading."""
    return not is_system_field(field.tag) and "a" not in field and bool(re.match(" ?[A-Z][a-z ]", value))


def notice(fields: Sequence[Field], place: Place) -> Message:
    """Return the notice that these fields have a system's own codes."""
    found = [
        f"{field.tag} ${code.strip() or '(blank)'}"
        for field in fields
        for code, _ in field.subfields
        if code not in ORDINARY
    ]
    examples = ", ".join(list(dict.fromkeys(found))[:3])
    text = f"subfields with a capital or a sign for a code ({examples}) print only where a profile names them"
    return Message("notice", "odd-codes", text, place)


is_own_code = is_local_code  # OLD NAME
