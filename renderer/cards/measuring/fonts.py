"""Finds the fonts that cards and labels print in, and measures text in them.

Our fonts come from Python packages, so they are the same on every computer. The system's fonts are searched
for a character that ours lack. Each font that is measured here is also embedded in the page, so the printed
text has the measured width.
"""

import os
import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import category

from renderer.messages import RendererError

# Each pair is a Python package's name, and the folder in it that holds the fonts.
_WESTERN = "justmytype_western_core", "fonts/ofl"
_HEBREW = "justmytype_intl_rtl", "fonts/ofl"
_ARABIC = "fontpkg_amiri", "files"
_SYSTEM_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"),
    *("$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts"),
)
_NOT_REGULAR = re.compile(
    "bold|italic|oblique|light|thin|black|medium|condensed|display|emoji|lastresort", re.I
)
_UNKNOWN_WIDTH = 1.0  # ems, for the box that stands for a character that no font has


class Typeface(NamedTuple):
    """Names a font file that comes with a package, and the weight and width to use it at."""

    family: str  # as the stylesheets name it
    file: str  # relative to the package's font folder
    weight: int = 400
    italic: bool = False
    width: float = 100  # per cent
    package: tuple[str, str] = _WESTERN


MONO = Typeface("Marc Mono", "notosansmono/NotoSansMono[wdth,wght].ttf")
# Noto Serif is wide, because it was drawn for screens. Its semi-condensed width looks more like a book's
# type, and fits more text on a card.
SERIF = Typeface("Marc Serif", "notoserif/NotoSerif[wdth,wght].ttf", width=87.5)
SERIF_BOLD = SERIF._replace(weight=700)
SERIF_ITALIC = SERIF._replace(file="notoserif/NotoSerif-Italic[wdth,wght].ttf", italic=True)
SANS = Typeface("Marc Sans", "notosans/NotoSans[wdth,wght].ttf")
SANS_BOLD = SANS._replace(weight=700)
_FALLBACKS = (
    Typeface("", "notosanshebrew/NotoSansHebrew[wdth,wght].ttf", package=_HEBREW),
    # Amiri is used for Arabic. Noto draws a letter and its dots as separate glyphs, so that Arabic text in a
    # PDF made with Noto cannot be searched.
    Typeface("", "Amiri-Regular.ttf", package=_ARABIC),
    Typeface("", "stixtwomath/STIXTwoMath-Regular.ttf"),  # for flats and sharps
    SANS,
)


class Font:
    """An open font file at one weight and width, which can measure text and be cut down for embedding."""

    def __init__(self, path: Path, weight: int = 400, width: float = 100) -> None:
        import uharfbuzz

        self._harfbuzz = uharfbuzz
        self._face: Any = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path)))
        self._axes = {"wght": weight, "wdth": width}
        self._font = uharfbuzz.Font(self._face)
        self._font.set_variations(self._axes)

    def has(self, character: str) -> bool:
        """Does the font have a glyph for this character?"""
        return bool(self._font.get_nominal_glyph(ord(character)))

    def has_outlines(self) -> bool:
        """Are the font's glyphs TrueType or CFF outlines, and not bitmaps?"""
        return not {"glyf", "CFF "}.isdisjoint(self._face.table_tags)

    def width(self, text: str) -> float:
        """Return the width of text in ems, after shaping and kerning."""
        buffer = self._harfbuzz.Buffer()
        buffer.add_codepoints(list(map(ord, text)))
        buffer.guess_segment_properties()
        self._harfbuzz.shape(self._font, buffer)
        return float(sum(glyph.x_advance for glyph in buffer.glyph_positions) / self._face.upem)

    def subset(self, characters: Iterable[str]) -> bytes:
        """Return a font file that has only these characters, fixed at this weight and width."""
        wanted = self._harfbuzz.SubsetInput()
        wanted.unicode_set.update(map(ord, characters))
        # Keep the box that a browser draws for a missing character, or that character would be invisible.
        wanted.flags |= self._harfbuzz.SubsetFlags.NOTDEF_OUTLINE
        if self.width("i") == self.width("W"):  # monospaced: a ligature would put two letters in one column
            wanted.layout_feature_tag_set.discard(int.from_bytes(b"liga"))
        wanted.pin_all_axes_to_default(self._face)
        for axis, value in self._axes.items():
            wanted.pin_axis_location(self._face, axis, value)
        return bytes(self._harfbuzz.subset(self._face, wanted).blob.data)


@cache
def font_of(typeface: Typeface) -> Font:
    """Open the font file of one of our typefaces, or raise RendererError if its package is missing."""
    name, folder = typeface.package
    package = find_spec(name)
    if package and package.origin:
        path = Path(package.origin).parent / folder / typeface.file
        if path.is_file():
            return Font(path, typeface.weight, typeface.width)
    raise RendererError(f"the fonts are missing: run pip install {name.replace('_', '-')}")


@lru_cache(maxsize=50_000)
def font_for(character: str, typeface: Typeface) -> Font | None:
    """Return the font that prints a character: the typeface's font, a fallback, or None if no font has it."""
    if font_of(typeface).has(character) or category(character) == "Cf":  # a joiner has no glyph
        return font_of(typeface)
    return next((font for font in _fallback_fonts() if font.has(character)), None)


@lru_cache(maxsize=50_000)
def word_width(word: str, typeface: Typeface) -> float:
    """Return a word's width in ems, using fallback fonts for the characters that the typeface lacks."""
    if not word:
        return 0
    if word.isascii():
        return font_of(typeface).width(word)
    runs = groupby(word, lambda character: font_for(character, typeface))
    return sum(_run_width("".join(run), font) for font, run in runs)


def _run_width(text: str, font: Font | None) -> float:
    """Return the width in ems of text in one font, or of the boxes that print if there is no font for it."""
    return font.width(text) if font else _UNKNOWN_WIDTH * len(text)


def _fallback_fonts() -> Iterator[Font]:
    """Yield our fallback fonts and then the system's, which are opened only if the caller gets that far."""
    yield from map(font_of, _FALLBACKS)
    yield from _system_fonts()


@cache
def _system_fonts() -> list[Font]:
    """Open all the usable fonts that are installed on this computer, in order of preference."""
    folders = [Path(os.path.expandvars(os.path.expanduser(folder))) for folder in _SYSTEM_FOLDERS]  # noqa: PTH111
    paths = [
        path for folder in folders if folder.is_absolute() for path in folder.rglob("*.[otOT][tT][fcFC]")
    ]
    paths.sort(key=_preference)
    fonts = [Font(path) for path in paths if os.access(path, os.R_OK) and path.is_file()]
    return [font for font in fonts if font.has_outlines()]


def _preference(path: Path) -> tuple[bool, bool, bool, Path]:
    """Return a sort key for a font file: regular weights first, then Noto to match our fonts, then serifs."""
    is_regular = not _NOT_REGULAR.search(path.name)
    return not is_regular, "Noto" not in path.name, "Serif" not in path.name, path
