"""Decodes MARC-8, with pymarc's tables.

pymarc's converter is not used. It composes letters with their diacritics, which spoils nonfiling counts,
drops the non-sorting characters, and writes its complaints to standard error.
"""

import re
from functools import cache

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
ESCAPE = re.compile(rb"\x1b(?:(?P<g1>\$?[)-])!?|\$?[(,]!?|\$|(?=[bgps]))(?P<set>[1-4BENQSbgps])")
# A numeric reference is one character, so a diacritic before it belongs after all of it.
_REFERENCE = re.compile(rb"&#x[0-9A-Fa-f]{1,6};|\{u[0-9A-Fa-f]{4,6}\}")
_PLAIN = re.compile(rb"[^\x1b\x80-\xff]+")
# East Asian characters for which pymarc's table has a substitute, though Unicode now has the real character.
_NEWER = {0x217559: 0x212C4, 0x222A34: 0x2251B, 0x223339: 0x22C4D, 0x6F7625: 0x318D, 0x6F773C: 0xC717}
_SEPARATORS = b"\x1d\x1e\x1f\n"


@cache
def _table(charset: int) -> dict[int, tuple[str, bool]]:
    """Map each code of a MARC-8 character set to its character, and to whether that is a diacritic."""
    # Any set may be designated as G0 or G1, so the high bits are left out.
    table = {
        code & 0x7F7F7F: (chr(point), bool(is_diacritic))
        for code, (point, is_diacritic) in CODESETS[charset].items()
    }
    if charset == _EAST_ASIAN:
        return _as_table(ODD_MAP) | table | _as_table(_NEWER)
    return table


def _as_table(points: dict[int, int]) -> dict[int, tuple[str, bool]]:
    """Turn {MARC-8 code: Unicode code point} into {code: (character, False)}, as `_table` returns."""
    return {code: (chr(point), False) for code, point in points.items()}


def decode(data: bytes) -> str:
    """Decode MARC-8 bytes. Each diacritic is moved after its letter, and an undefined byte gives U+FFFD."""
    text: list[str] = []
    diacritics: list[str] = []  # waiting for their letter, which follows them in MARC-8
    sets = [_ASCII, _ANSEL]  # G0, for the bytes below 0x80, and G1, for the rest
    position = 0
    while position < len(data):
        byte = data[position]
        if not diacritics and sets == [_ASCII, _ANSEL] and (plain := _PLAIN.match(data, position)):
            text.append(plain[0].decode("ascii"))
            position = plain.end()
        elif byte == 0x1B and (escape := ESCAPE.match(data, position)):
            which = 1 if escape["g1"] else 0
            sets[which] = _ASCII if escape["set"] == b"s" else escape["set"][0]
            position = escape.end()
        elif byte in _SEPARATORS:
            text += [*diacritics, chr(byte)]
            diacritics, sets = [], [_ASCII, _ANSEL]
            position += 1
        else:
            character, is_diacritic, size = _next_character(data, position, sets[byte >> 7])
            position += size
            if is_diacritic:
                diacritics.append(character)
            else:
                text += [character, *diacritics]
                diacritics = []
    return "".join(text + diacritics)


def _next_character(data: bytes, position: int, charset: int) -> tuple[str, bool, int]:
    """Return the character at a position, whether it is a diacritic, and how many bytes it takes."""
    byte = data[position]
    if byte <= 0x20:
        return chr(byte), False, 1
    if byte == 0xA0:
        return "\xa0", False, 1
    if 0x80 <= byte < 0xA0:
        charset = _ANSEL  # the joiners and non-sorting characters have these codes in every set
    elif charset == _EAST_ASIAN:
        code = data[position : position + 3]
        if len(code) == 3 and min(code) >= 0x20:
            return *_table(charset).get(int.from_bytes(code) & 0x7F7F7F, ("\ufffd", False)), 3
    elif reference := _REFERENCE.match(data, position):
        # Converters write a reference such as &#x4E2D; without first escaping back to ASCII.
        return reference[0].decode("ascii"), False, len(reference[0])
    return *_table(charset).get(byte & 0x7F, ("\ufffd", False)), 1
