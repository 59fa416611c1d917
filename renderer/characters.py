"""Cleans a record's text for showing and for filing."""

import re
import unicodedata

# XML's references, and Sierra's {u00E9}.
_REFERENCE = re.compile(r"&#(?:[xX]([0-9A-Fa-f]{1,6})|([0-9]{1,7}));|\{u([0-9A-Fa-f]{4,6})\}")
_SURROGATE_PAIR = re.compile(r"[\ud800-\udbff][\udc00-\udfff]")
# A non-sorting article or particle, as in "<<Die>> Zauberflöte". Round longer text, these are
# quotation marks.
_BRACKETED = re.compile(r"<<([^<>]{1,30})>>")
# German systems put ¬ round a non-sorting article, as in "¬Die¬ Flut", or only before a word. The negation
# in "¬p" or "¬AC" is neither.
_BETWEEN_NOT_SIGNS = re.compile(r"(?<!\S)¬([^\W\d_]{1,5}['’-]? ?)¬")
_LONE_NOT_SIGN = re.compile(r"(?<!\S)¬(?=[^\W\d_][a-zß-ÿ'])")
_NON_SORTING = re.compile("[\x88\x98][^\x88\x89\x98\x9c]*[\x89\x9c]")
_UNSHOWN = re.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff"
    # The second halves of a ligature and a double tilde. Each first half becomes a diacritic over
    # both letters.
    r"\ufe21\ufe23]"
)
_MOST_DIACRITICS = 30
_JOINER = "\u034f"
_POSSIBLE_DIACRITIC_RUN = re.compile(f"[^\\w -~]{{{_MOST_DIACRITICS + 1},}}")


def clean(text: str) -> str:
    """Return text as it shows: on one line, in NFC, without control characters or non-sorting brackets.

    >>> clean("<<Die>> Zauberflo&#x308;te ")
    'Die Zauberflöte'
    """
    is_plain = text.isascii() and text.isprintable() and "  " not in text
    if is_plain and "&#" not in text and "{" not in text and "<<" not in text:
        return text.strip()
    return _normalise(_convert_nonsorting_brackets(_resolve_references(text)))


def filing_text(text: str, nonfiling: int = 0) -> str:
    """Return text as `clean` does, but without its non-sorting part or its nonfiling characters.

    >>> filing_text("The cherry orchard", 4)
    'cherry orchard'
    """
    recorded = _convert_nonsorting_brackets(_resolve_references(text))
    # Non-sorting characters and a nonfiling count are two ways to skip the same article, so only one is used.
    if nonfiling > 0 and not _NON_SORTING.match(recorded.lstrip()):
        recorded = _skip_nonfiling(recorded, nonfiling)
    return _normalise(_NON_SORTING.sub("", recorded)) or clean(text)


def _resolve_references(text: str) -> str:
    """Replace references such as &#xE9; and {u00E9} with characters, and break up very long runs of
    diacritics.
    """
    if "&#" in text or "{u" in text:
        text = _SURROGATE_PAIR.sub(_join_surrogates, _REFERENCE.sub(_referenced_character, text))
    return _POSSIBLE_DIACRITIC_RUN.sub(_break_up_diacritics, text) if len(text) > _MOST_DIACRITICS else text


def _break_up_diacritics(run: re.Match[str]) -> str:
    """Put a grapheme joiner after every 30 diacritics in a run, as Unicode's stream-safe format does.

    Otherwise the time to normalise the run would grow with the square of its length.
    """
    pieces, count = [], 0
    for character in run[0]:
        if not _UNSHOWN.match(character):
            is_diacritic = unicodedata.category(character)[0] == "M" and character != _JOINER
            count = count + 1 if is_diacritic else 0
        if count > _MOST_DIACRITICS:
            pieces.append(_JOINER)
            count = 1
        pieces.append(character)
    return "".join(pieces)


def _referenced_character(reference: re.Match[str]) -> str:
    """Return the character for a reference such as &#xE9;. A number beyond Unicode is left as written."""
    point = int(reference[2]) if reference[2] else int(reference[1] or reference[3], 16)
    return chr(point) if point <= 0x10FFFF else reference[0]


def _join_surrogates(halves: re.Match[str]) -> str:
    """Combine a matched pair of UTF-16 surrogates into the one character that they encode."""
    return halves[0].encode("utf-16", "surrogatepass").decode("utf-16")


def _convert_nonsorting_brackets(text: str) -> str:
    """Replace the brackets in "<<Die>>" or "¬Die¬" with MARC's control characters for non-sorting text."""
    if "¬" in text:
        text = _LONE_NOT_SIGN.sub("", _BETWEEN_NOT_SIGNS.sub("\x98\\1\x9c", text))
    return _BRACKETED.sub("\x98\\1\x9c", text) if "<<" in text else text


def _normalise(text: str) -> str:
    """Remove the characters that never show, collapse white space, and compose letters with their
    diacritics.
    """
    text = _UNSHOWN.sub("", text).replace("\ufe20", "\u0361").replace("\ufe22", "\u0360")
    # Invisible direction marks are stripped from both ends, or the printing rules would not see the final
    # punctuation. The marks are not needed there, since each statement's direction is set separately.
    return unicodedata.normalize("NFC", " ".join(text.split()).strip(" \u200e\u200f"))


def _skip_nonfiling(text: str, count: int) -> str:
    """Return text without its first `count` characters, allowing for the ways in which diacritics are
    counted.
    """
    if _is_inside_word(text, count):
        # MARC counts a diacritic as a character. The text may have been composed since it was counted.
        decomposed = unicodedata.normalize("NFD", text)
        if not _is_inside_word(decomposed, count):
            return decomposed[count:]
    # Older counts include the first filing letter's diacritic, which MARC-8 puts before the letter.
    while 0 < count < len(text) and unicodedata.combining(text[count]):
        count -= 1
    return text[count:]


def _is_inside_word(text: str, position: int) -> bool:
    """Say whether the character before a position is a letter, a digit or a diacritic."""
    last = text[position - 1 : position]
    return bool(last) and (last.isalnum() or unicodedata.combining(last) > 0)
