"""Expands the names in braces, such as {dollar} and {acute}, that MARCMaker and MarcEdit write for
characters.
"""

import re
import unicodedata
from html.entities import html5, name2codepoint

from renderer.reading.encodings import marc8

# The names of consecutive MARC-8 characters, by the code of the first. A "-" is a code that has no name.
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
_CODES |= {
    "diaer": 0xE8,
    "hacek": 0xE9,
    "hookr": 0xF1,
    "hookl": 0xF7,
    "circb": 0xF4,
    "space": 0x20,
    "ea": 0xEA,
}
# What follows {esc} to begin another script.
_SCRIPTS = {
    "arab": "(3",
    "cjk": "$1",
    "cyril": "(N",
    "greek": "g",
    "hebrew": "(2",
    "latin": "(B",
    "sub": "b",
    "super": "p",
}
# LC's names that are not SGML's. A Cyrillic letter's capital has its name in capitals.
_OTHERS = {"agr": "α", "bgr": "β", "ggr": "γ", "asuper": "ª", "osuper": "º", "No": "№", "squf": "▪"}
_OTHERS |= {"rdquofh": "‟", "rdquor": "”", "rsquor": "’", "lsquor": "‚", "ldquor": "„"}
# Each word is a name without its ending "cy", and then the letter: {djecy} is ђ.
_CYRILLIC = "djeђ dzeѕ dzheџ geґ ghг gjeѓ hг iumlї iyи jeј jiї kjeќ ljeљ njeњ tsheћ ubreveў zhuaж"
_OTHERS |= {
    spelling + "cy": letter
    for name, small in ((word[:-1], word[-1]) for word in _CYRILLIC.split())
    for spelling, letter in ((name, small), (name.upper(), small.upper()), (name.title(), small.upper()))
}
_MNEMONIC = re.compile(r"\{([A-Za-z0-9+]{2,12})\}")
_CHARACTER = re.compile(_MNEMONIC.pattern + "|&#x[0-9A-Fa-f]{1,6};|.", re.DOTALL)


def expanded(text: str) -> str:
    """Replace each mnemonic with its character: "caf{acute}e" gives "café". Other text in braces is kept."""
    if "{" not in text:  # saves a sixth of the time of displaying a MarcEdit file
        return text
    if "{esc}" in text and text.isascii():
        # After an escape even plain letters belong to another script.
        return marc8.decode(_MNEMONIC.sub(_as_marc8, text).encode("latin-1"))
    result: list[str] = []
    diacritics: list[str] = []
    for found in _CHARACTER.finditer(text):
        character = (found[1] and _character_named(found[1])) or found[0]
        # As in MARC-8, a named diacritic comes before its letter.
        if found[1] and "+" not in found[1] and unicodedata.combining(character[0]):
            diacritics.append(character)
        else:
            result += [character, *diacritics]
            diacritics = []
    return "".join(result + diacritics)


def unknown_in(text: str) -> str:
    """Return the first word in braces that looks like a mnemonic but is not one, or "" if there is none."""
    names = (found[1] for found in _MNEMONIC.finditer(text) if re.fullmatch("[A-Za-z]{3,}[0-9]*", found[1]))
    is_escaped = "{esc}" in text
    return next(
        (
            f"{{{name}}}"
            for name in names
            if not (_character_named(name) or (is_escaped and name in _SCRIPTS))
        ),
        "",
    )


def _marc8_code(name: str) -> int | None:
    """Return the MARC-8 code that a name such as "acute" or "E2" stands for, or None.

    Two plain digits, as in x^{23}, are more likely to be part of a formula. Only {24}, the dollar sign, is
    taken for a code.
    """
    return int(name, 16) if re.fullmatch("[89A-F][0-9A-F]|[2-7][A-F]|1B|24", name) else _CODES.get(name)


def _as_marc8(found: re.Match[str]) -> str:
    """Return a mnemonic's MARC-8 bytes, as Latin-1 text. A character that MARC-8 lacks becomes a
    reference.
    """
    if code := _marc8_code(found[1]):
        return chr(code)
    if found[1] in _SCRIPTS:
        return _SCRIPTS[found[1]]
    return "".join(f"&#x{ord(character):X};" for character in _character_named(found[1]) or "") or found[0]


def _character_named(name: str) -> str | None:
    """Return the text that a mnemonic's name stands for, or None if the name is unknown."""
    if code := _marc8_code(name):
        character = marc8.decode(bytes([code]))
        return None if character == "\ufffd" else character
    if re.fullmatch(r"U\+[0-9A-Fa-f]{4,5}", name):
        return chr(int(name[2:], 16))
    if name in _OTHERS:
        return _OTHERS[name]
    if name[0].isalpha() and _CODES.get(name[1:], 0) >= 0xE0 and f"{name};" not in html5:
        return name[0] + marc8.decode(bytes([_CODES[name[1:]]]))  # a letter and its diacritic: {Scommab}
    # The rest, such as {eacute} and {mdash}, are SGML's names.
    character = html5.get(f"{name};", "")
    if character.isalpha() and character < "\u0500":
        return unicodedata.normalize("NFD", character)  # two characters in MARC-8, for nonfiling counts
    # The names of symbols from U+2100 on, such as {sum} and {image}, are more likely to be ordinary words.
    is_accepted = name2codepoint.get(name, 0x2100) < 0x2100 or name == "trade"
    return character if is_accepted else None
