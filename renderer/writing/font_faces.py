"""Embedding in a page the fonts that its lines were measured in, cut down to the characters that it uses."""

import json
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from string import printable

from markupsafe import Markup

from renderer.cards.measuring.fonts import Font, Typeface, font_for, font_of

_ALWAYS_INCLUDED = set(printable.strip()) | {" "}  # for whatever a template or a stylesheet adds

Address = Callable[[bytes], str]  # takes a font file's bytes, and returns a URL for the font


def data_url(font: bytes) -> str:
    """Return a URL that holds a font file's contents."""
    return f"data:font/ttf;base64,{b64encode(font).decode()}"


def font_faces(
    typefaces: Sequence[Typeface], characters: Iterable[str], selector: str, address: Address
) -> Markup:
    """Return CSS that embeds the typefaces, and fallback fonts for any characters that they lack.

    Each typeface is cut down to ASCII and the `characters` that the page uses. `address` turns a font's bytes
    into a URL. The fallbacks are listed in the property --marc-fallback-fonts, on the elements that match
    `selector`.
    """
    used = {
        character for character in characters if character.isprintable() or character > "\x9f"
    } | _ALWAYS_INCLUDED
    rules = []
    for face in typefaces:
        style = "italic" if face.italic else "normal"
        url = address(font_of(face).subset(used))
        rules.append(_font_face_rule(face.family, url, f"font-weight: {face.weight}; font-style: {style}"))
    fallbacks: dict[Font, set[str]] = {}
    for character in sorted(used - _ALWAYS_INCLUDED):
        for face in typefaces:
            font = font_for(character, face)
            if font and font is not font_of(face):
                fallbacks.setdefault(font, {" "}).add(character)
    # WeasyPrint confuses two files of one family and weight, so each fallback gets its own family name.
    names = [f"Marc Fallback {number}" for number in range(1, len(fallbacks) + 1)]
    for name, (font, borrowed_characters) in zip(names, fallbacks.items(), strict=True):
        ranges = ", ".join(f"U+{ord(character):X}" for character in sorted(borrowed_characters))
        rules.append(
            _font_face_rule(name, address(font.subset(borrowed_characters)), f"unicode-range: {ranges}")
        )
    if names:
        rules.append(f"{selector} {{ --marc-fallback-fonts: {', '.join(map(json.dumps, names))}; }}")
    return Markup("\n".join(rules))


def _font_face_rule(family: str, url: str, descriptors: str) -> str:
    return f'@font-face {{ font-family: "{family}"; {descriptors}; src: url({url}); }}'
