"""The names in braces that MARCMaker and MarcEdit write for special characters."""

import re
import unicodedata
from functools import lru_cache
from html.entities import html5, name2codepoint

from renderer.reading.encodings import marc8

# From each MARC-8 code onwards, the names of the characters in order; "-" is a code without one.
_RUNS = {
    0x1B: "esc",
    0x20: "blank excl quot num dollar percnt amp apos lpar rpar ast plus comma hyphen period sol",
    0x3A: "colon semi lt equals gt quest commat",
    0x5B: "lsqb bsol rsqb spcirc spundscr spgrave",
    0x7B: "lcub verbar rcub sptilde",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl szlig euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra",
    0xF0: "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa",
}
_CODES = {name: code for start, names in _RUNS.items() for code, name in enumerate(names.split(), start)}
_CODES |= {"pipe": 0x7C, "mlprime": 0xA7, "alif": 0xAE, "ayn": 0xB0, "mlPrime": 0xB7}
_CODES |= {"diaer": 0xE8, "hacek": 0xE9, "hookr": 0xF1, "hookl": 0xF7}
_MNEMONIC = re.compile(r"\{([A-Za-z0-9+]{2,10})\}")
_CHARACTER = re.compile(_MNEMONIC.pattern + "|&#x[0-9A-Fa-f]{1,6};|.", re.DOTALL)


def expanded(text: str) -> str:
    """Return text with characters for its mnemonics. Braces round anything else are data."""
    if "{" not in text:
        return text
    if "{esc}" in text and text.isascii():
        # After an escape even plain letters belong to another script.
        return marc8.decode(_MNEMONIC.sub(_as_byte, text).encode("latin-1"))
    result: list[str] = []
    marks: list[str] = []
    for found in _CHARACTER.finditer(text):
        character = (found[1] and _named(found[1])) or found[0]
        # As in MARC-8, a named diacritic comes before its letter.
        if found[1] and "+" not in found[1] and unicodedata.combining(character[0]):
            marks.append(character)
        else:
            result += [character, *marks]
            marks = []
    return "".join(result + marks)


def _code(name: str) -> int | None:
    return int(name, 16) if re.fullmatch("[89A-F][0-9A-F]", name) else _CODES.get(name)


def _as_byte(found: re.Match[str]) -> str:
    if code := _code(found[1]):
        return chr(code)
    return "".join(f"&#x{ord(character):X};" for character in _named(found[1]) or "") or found[0]


@lru_cache(maxsize=1024)
def _named(name: str) -> str | None:
    if code := _code(name):
        character = marc8.decode(bytes([code]))
        return None if character == "\ufffd" else character
    if re.fullmatch(r"U\+[0-9A-Fa-f]{4,5}", name):
        return chr(int(name[2:], 16))
    # The rest, such as {eacute} and {mdash}, are SGML's names.
    character = html5.get(f"{name};", "")
    if character.isalpha() and character < "\u0500":
        return unicodedata.normalize("NFD", character)  # two characters in MARC-8, for nonfiling counts
    return character if name2codepoint.get(name, 0x2100) < 0x2100 or name == "trade" else None
