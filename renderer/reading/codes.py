"""Decides what to do with an odd subfield code, which is any code other than a-z and 0-9.

An odd code may be a library system's local code, such as $A or $%. It may also be no code at all: an export
can turn the dollar sign in "Sold by $Tide Press" into a delimiter, so that the T looks like a code.
"""

import re
from collections.abc import Callable, Sequence
from string import ascii_lowercase, ascii_uppercase, digits

from pymarc import Field, Subfield

from renderer.messages import Message, Place

ORDINARY = frozenset(ascii_lowercase + digits)
SIGNS = "!#%&*+=?@^_~"  # Systems use these as codes. Other punctuation is more likely to be text.
_LOCAL_CODES = frozenset(ascii_uppercase + SIGNS)
# The tags in which systems keep their data: 9XX, local tags such as 049, holdings fields, and tags with
# letters. Local fields such as 090, 590 and 690 are left out, since they hold call numbers, notes
# and headings.
_SYSTEM_TAG = re.compile(r"9..|[^5][^9]9|85[0-5]|8[67].|.*\D.*")


def is_system_field(tag: str) -> bool:
    """Say whether a tag is one in which library systems keep their data, such as 952, 852 or CAT."""
    return bool(_SYSTEM_TAG.fullmatch(tag))


def has_odd_codes(field: Field) -> bool:
    """Say whether any of a field's subfield codes is not a small letter or a digit."""
    return any(code not in ORDINARY for code, _ in field.subfields)


def is_local_code(tag: str, before: str, code: str, value: str) -> bool:
    """Guess whether an odd code is a library system's local code, and not the start of ordinary text.

    `before` is the text of the previous subfield, and `value` is the text after `code`. In a system's field,
    such as 952, any capital or any of SIGNS is a local code. In other fields, the text decides:

        100 1# $aQuill, Ann.$UNAUTHORIZED    U is a code: it follows a finished phrase.
        100 1# $aQuill, Ann. $BSmith         B is a code: a capitalised word follows it.
        500 ## $aSold by $Tide Press         T is text: it begins a word.
        500 ## $aIssued as $A guide          A is text: it is a word in mid-phrase.
    """
    if code not in _LOCAL_CODES:
        return not code.strip() and value.startswith("^")  # an authority key, such as ^A123, with no code
    if is_system_field(tag):
        return True
    # A real subfield usually follows a finished phrase, and not a space or an opening parenthesis.
    is_mid_phrase = not before or before[-1] in " ("
    if code in SIGNS:
        # A sign is a code if a word follows it, unless both are part of a sentence, as in "salt $& pepper".
        is_prose = is_mid_phrase and value != value.upper() and (value[0] == " " or code not in "=?")
        return bool(re.match(r" ?[\w^]", value)) and not is_prose
    # From here on the character is a capital. It is a code if the text after it cannot be the rest of a
    # word: a single small letter, or a capitalised word. The article "A" in mid-phrase is an exception.
    is_article = is_mid_phrase and value[:1] == " " and code == "A"
    if re.fullmatch(r" ?[a-z] *| ?[A-Z][a-z].*", value) and not is_article:
        return True
    if value[:1] == " ":
        # A capital that stands alone is a code, unless it is the word "A" or "I" in mid-phrase.
        is_one_letter_word = is_mid_phrase and code in "AI" and before[:1] != " "
        return not is_one_letter_word
    # Otherwise the capital begins a word if a small letter follows it, or if it is in mid-phrase.
    return not (value[:1].islower() or is_mid_phrase)


def are_all_capitals(fields: Sequence[Field]) -> bool:
    """Say whether a record writes all its subfield codes as capitals, such as $A for $a."""
    codes = {code for field in fields for code, _ in field.subfields}
    return codes.isdisjoint(ascii_lowercase) and ("A" in codes or len(codes & set(ascii_uppercase)) > 1)


def corrected_subfields(field: Field, warn: Callable[[str, str], None]) -> list[Subfield]:
    """Return a field's subfields with each odd code corrected, unless it is a local code.

    `warn(kind, text)` is called for each correction. There are three corrections:

        $AWalden.               becomes  $aWalden.             (a mistyped $a)
        $‡bA life               becomes  $bA life              (a doubled delimiter)
        $aSold by $Tide Press   becomes  $aSold by Tide Press  (a stray delimiter)
    """
    # Each corrected subfield's code, and the pieces of text that will be joined to make its value.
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
        elif code in ("$", "‡", "ǂ", "¿") and re.match("[a-z][A-Z0-9]", value):  # ¿ is a garbled ‡
            warn(
                "subfield-code",
                f'"{code}" before the subfield code {value[0]} was read as a second delimiter',
            )
            kept.append((value[0], [value[1:]]))
        else:
            # An export has put a delimiter where the text had a dollar sign. The character and its
            # text are joined to the previous subfield. If the character could also be a local code, this
            # is only a guess, so the warning has the kind "notation", which never fails a strict build.
            is_certain = (
                not code.isupper()
                or code not in _LOCAL_CODES
                or (value[:1].islower() and "9" not in field.tag)
            )
            where = "with the subfield before it" if kept else "as $a"
            cause = f'"{code[:10]}" is not a subfield code; the text was kept {where}'
            warn("subfield-code" if is_certain else "notation", cause)
            if not kept:
                kept.append(("a", []))
            kept[-1][1].append(code + value)
    return [Subfield(code, "".join(parts)) for code, parts in kept]


def _is_mistyped_a(field: Field, value: str) -> bool:
    """Say whether a field's opening $A is an error for $a, as in `245 10 $AWalden.`

    Local codes do not print. If this $A were taken for one, the whole title would be missing from the output.
    """
    return not is_system_field(field.tag) and "a" not in field and bool(re.match(" ?[A-Z][a-z ]", value))


def notice(fields: Sequence[Field], place: Place) -> Message:
    """Return the notice that lists a record's local subfield codes, which do not print by default."""
    found = [
        f"{field.tag} ${code.strip() or '(blank)'}"
        for field in fields
        for code, _ in field.subfields
        if code not in ORDINARY
    ]
    examples = ", ".join(list(dict.fromkeys(found))[:3])
    text = f"subfields with a capital or a sign for a code ({examples}) print only where a profile names them"
    return Message("notice", "odd-codes", text, place)
