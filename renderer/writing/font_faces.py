"""Putting into a page the fonts by which its lines were measured, cut down to the characters that it uses."""

import json
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from string import printable

from markupsafe import Markup

from renderer.cards.measuring.fonts import Font, Typeface, font_for, font_of

_ALWAYS = set(printable.strip()) | {" "}  # for whatever a template or a stylesheet adds

Address = Callable[[bytes], str]  # gives a font file's URL


def data_url(font: bytes) -> str:
    return f"data:font/ttf;base64,{b64encode(font).decode()}"


def font_faces(
    typefaces: Sequence[Typeface], characters: Iterable[str], selector: str, address: Address
) -> Markup:
    """Return CSS for the typefaces, and for the fonts that have what they lack."""
    used = {character for character in characters if character.isprintable() or character > "\x9f"} | _ALWAYS
    rules = [
        _rule(
            face.family,
            address(font_of(face).subset(used)),
            f"font-weight: {face.weight}; font-style: {'italic' if face.italic else 'normal'}",
        )
        for face in typefaces
    ]
    borrowed: dict[Font, set[str]] = {}
    for character in sorted(used - _ALWAYS):
        for face in typefaces:
            if (font := font_for(character, face)) and font is not font_of(face):
                borrowed.setdefault(font, {" "}).add(character)
    # WeasyPrint confuses two files of one family and weight, so each has a name of its own.
    names = [f"Marc Fallback {number}" for number in range(1, len(borrowed) + 1)]
    for name, (font, own) in zip(names, borrowed.items(), strict=True):
        ranges = ", ".join(f"U+{ord(character):X}" for character in sorted(own))
        rules.append(_rule(name, address(font.subset(own)), f"unicode-range: {ranges}"))
    if names:
        rules.append(f"{selector} {{ --marc-fallback-fonts: {', '.join(map(json.dumps, names))}; }}")
    return Markup("\n".join(rules))


def _rule(family: str, url: str, descriptors: str) -> str:
    return f'@font-face {{ font-family: "{family}"; {descriptors}; src: url({url}); }}'
