"""Works out which encoding a record's bytes are in, whatever its leader or declaration says, and decodes
them.
"""

import codecs
import re
import unicodedata

from renderer.messages import InputError
from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings import double_encoding, marc8
from renderer.reading.raw_record import RawRecord

_NAMES = {"utf-8": "UTF-8", "marc-8": "MARC-8", "cp1252": "Windows-1252 (Latin-1)"}
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_NON_ASCII = re.compile(rb"[\x80-\xff]")
# A MARC-8 diacritic on a letter that often takes it. In Latin-1 these are pairs like "âe" and "èu".
_LIKE_MARC8 = re.compile(
    rb"(?i)[\xe1\xe2\xe5\xe8][aeiouy]|\xe3[aeiu]|\xe4[ao]|(?<=[aeiou])\xe4n|\xf0[cst]|\xe6[agiu]|\xe7[ezm]"
    rb"|\xeb[a-z][\xe0-\xfe]?\xec|\xf2[dhmnrstz]|\xf1e[^a-z]|(?<=[aeiou])\xe9[crsz]|\xe9z[a-z]"
    rb"|[\xe0-\xe6\xf2][\xe1-\xe6\xac\xad\xbc\xbd][a-z]?|(?<=[a-z])[\xa7\xb1\xb2\xb5\xb8]|[\xae\xb0](?=[a-z]{2})"
    rb"|[\xc2\xc3] ?[0-9]{4}|\x88[^\x89]{1,20}\x89"
)
# Pairs that count for neither encoding. They are valid MARC-8 but rare, and have no composed form in Unicode.
_UNDECIDED = re.compile(
    rb"(?i)\xef[mn]|\xf6[dghkstz]|\xf7[st]|\xf8[ou]|\xf9h|\xfan|\xfbg|\xed[dt]|\xfe[gklt]|(?<=a)[\xe0-\xe3]"
)
# Latin-1 vowels that MARC-8 would read as diacritics, leaving a run of consonants: "Länder", "Société".
_LOST_VOWEL = re.compile(
    rb"(?i)(?<=[b-df-hj-np-tv-xz])(?:\xe4n|\xe9[dglnt]|\xe1n|\xe2[mn]|\xe9[crs](?![aeiouy\xe2]))"
)


def encoding_named(name: str) -> str:
    """Return the standard name of an encoding that the user has named, or raise InputError if it is
    unknown.
    """
    if re.fullmatch("marc[-_ ]?8|ansel", name.strip().lower()):
        return "marc-8"
    try:
        b"caf\xe9".decode(name, "replace")  # refuses codecs that are not character sets
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        found = ""
    if found in ("", "punycode", "unicode-escape", "raw-unicode-escape"):  # these decode, but are escapes
        raise InputError(f"unknown encoding {name!r}; try utf-8, marc-8, latin-1, cp1252 or utf-16")
    return "utf-8" if found == "utf-8-sig" else found


def encoding_of(data: bytes, declared: str | None, usual: str = "") -> str:
    """Return the encoding that a record's bytes appear to be in.

    If they could be MARC-8 or Latin-1, the `usual` encoding of the neighbouring records decides, and then
    the one that the record has `declared`.
    """
    if data.isascii():
        return "marc-8" if b"\x1b" in data and marc8.ESCAPE.search(data) else "utf-8"
    if is_utf8(data):
        return "utf-8"
    if declared not in (None, "utf-8", "marc-8"):
        return str(declared)
    if marc8.ESCAPE.search(data):
        return "marc-8"
    if is_utf8(data, margin=1 if declared == "marc-8" else 0):
        return "utf-8"
    if balance := _marc8_balance(data):
        return "marc-8" if balance > 0 else "cp1252"
    return usual or ("marc-8" if declared == "marc-8" else "cp1252")


def marc8_evidence(data: bytes) -> int | None:
    """Score some bytes: above zero if they look like MARC-8, below zero for Latin-1, and zero for either.

    Return None for ASCII and UTF-8, which are evidence for neither.
    """
    if data.isascii() or is_utf8(data, margin=1):
        return None
    return 3 if marc8.ESCAPE.search(data) else _marc8_balance(data)


def is_utf8(data: bytes, margin: int | None = None) -> bool:
    """Say whether bytes are UTF-8.

    With a `margin`, damaged UTF-8 counts too, if its valid multi-byte characters outnumber its stray bytes
    by at least that many.
    """
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if margin is None:
            return False
        rest, valid_count = _UTF8_SEQUENCE.subn(b"", data)
        return valid_count >= len(_NON_ASCII.findall(rest)) + margin
    return True


def decode_utf8_or_windows(data: bytes) -> str:
    """Decode text that names no encoding: as UTF-8, or else as Windows-1252, which Excel and Notepad save."""
    return data.decode("utf-8" if is_utf8(data, margin=1) else "cp1252", "replace")


def _marc8_balance(data: bytes) -> int:
    """Count the byte sequences that look like MARC-8, minus those that look like Latin-1.

    E2 65 counts for MARC-8, where it is "é". In Latin-1 it would be the unlikely pair "âe".
    """
    data, marc8_count = _LIKE_MARC8.subn(b"a", data[:200_000])
    data, latin1_count = _LOST_VOWEL.subn(b"a", _UNDECIDED.sub(b"a", data))
    for found in _NON_ASCII.finditer(data):
        pair = marc8.decode(data[found.start() : found.end() + 1])
        composed = unicodedata.normalize("NFC", pair)
        if pair.startswith("\ufffd") or (found[0] >= b"\xe0" and not composed.isalpha()):
            latin1_count += 1
    return marc8_count - latin1_count


def decoded(data: bytes, encoding: str, builder: RecordBuilder, tag: str | None = None) -> str:
    """Return bytes as text, with a warning if some mean nothing in the encoding."""
    if encoding == "marc-8":
        text = marc8.decode(data)
        if "\ufffd" not in text:
            return text
    else:
        try:
            return data.decode(encoding)
        except UnicodeError:
            text = data.decode(encoding, "replace")
    name = _NAMES.get(encoding, encoding)
    builder.warn("undecodable", f"bytes that are not {name} show as \ufffd; --encoding may help", tag)
    return text


def warn_of_guess(encoding: str, claim: str, builder: RecordBuilder) -> None:
    """Warn that `encoding` was a guess. `claim` opens the warning, as in "the record is not UTF-8"."""
    name = _NAMES.get(encoding, encoding)
    builder.warn("encoding", f"{claim}, and was read as {name}; if that is wrong, name it with --encoding")


def text_of(raw_record: RawRecord, builder: RecordBuilder, declared: str | None = None) -> str:
    """Decode a raw record in one of the text formats, with a warning if its encoding had to be guessed."""
    named = raw_record.encoding
    encoding = named or encoding_of(raw_record.data, declared, raw_record.usual_encoding)
    if not named and encoding not in ("utf-8", declared):
        warn_of_guess(encoding, "the record is not UTF-8", builder)
    text = decoded(raw_record.data, encoding, builder)
    return text if named else double_encoding.undo(text, builder)
