"""MARC-8 to Unicode, with pymarc's tables.

pymarc's own converter composes its result, which spoils nonfiling counts; it also drops non-sorting marks
and writes its complaints to standard error.
"""

import re
from functools import cache

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
ESCAPE = re.compile(rb"\x1b(?:(?P<g1>\$?[)-])!?|\$?[(,]!?|\$|(?=[bgps]))(?P<set>[1-4BENQSbgps])")
# A numeric reference is one character, so a diacritic before it belongs after all of it.
_REFERENCE = re.compile(rb"&#x[0-9A-Fa-f]{1,6};|\{u[0-9A-Fa-f]{4,6}\}")
_PLAIN = re.compile(rb"[^\x1b\x80-\xff]+")
# pymarc's table still has stand-ins for these.
_NEWER = {0x217559: 0x212C4, 0x222A34: 0x2251B, 0x223339: 0x22C4D, 0x6F7625: 0x318D, 0x6F773C: 0xC717}
_SEPARATORS = b"\x1d\x1e\x1f\n"


@cache
def _table(charset: int) -> dict[int, tuple[str, bool]]:
    # Any set may be designated as G0 or G1, so the high bits are left out.
    table = {code & 0x7F7F7F: (chr(point), bool(mark)) for code, (point, mark) in CODESETS[charset].items()}
    if charset == _EAST_ASIAN:
        return _letters(ODD_MAP) | table | _letters(_NEWER)
    return table


def _letters(points: dict[int, int]) -> dict[int, tuple[str, bool]]:
    return {code: (chr(point), False) for code, point in points.items()}


def decode(data: bytes) -> str:
    """Return the text, with each diacritic after its letter and U+FFFD for each undefined byte."""
    text: list[str] = []
    marks: list[str] = []
    sets = [_ASCII, _ANSEL]
    at = 0
    while at < len(data):
        byte = data[at]
        if not marks and sets == [_ASCII, _ANSEL] and (plain := _PLAIN.match(data, at)):
            text.append(plain[0].decode("ascii"))
            at = plain.end()
        elif byte == 0x1B and (escape := ESCAPE.match(data, at)):
            sets[bool(escape["g1"])] = _ASCII if escape["set"] == b"s" else escape["set"][0]
            at = escape.end()
        elif byte in _SEPARATORS:
            text += [*marks, chr(byte)]
            marks, sets = [], [_ASCII, _ANSEL]
            at += 1
        else:
            character, is_mark, size = _next_character(data, at, sets[byte >> 7])
            at += size
            if is_mark:
                marks.append(character)
            else:
                text += [character, *marks]
                marks = []
    return "".join(text + marks)


def _next_character(data: bytes, at: int, charset: int) -> tuple[str, bool, int]:
    byte = data[at]
    if byte <= 0x20:
        return chr(byte), False, 1
    if byte == 0xA0:
        return "\xa0", False, 1
    if 0x80 <= byte < 0xA0:
        charset = _ANSEL  # the joiners and non-sorting marks are there whatever the set
    elif charset == _EAST_ASIAN:
        code = data[at : at + 3]
        if len(code) == 3 and min(code) >= 0x20:
            return *_table(charset).get(int.from_bytes(code) & 0x7F7F7F, ("\ufffd", False)), 3
    elif reference := _REFERENCE.match(data, at):  # converters write them without leaving another script
        return reference[0].decode("ascii"), False, len(reference[0])
    return *_table(charset).get(byte & 0x7F, ("\ufffd", False)), 1
