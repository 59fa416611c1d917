"""Removes the notation that applications leave in the cells that they export: HTML, and `<A><B>` lists."""

import html
import re

_LIST_MEANINGS = {"author", "inverted-author", "other-authors", "editor", "illustrator", "translator"}
_LIST_MEANINGS |= {"subjects", "barcode", "accession", "isbn"}
_BRACKETED_LIST = re.compile(r"(?:<(?!br>)[^<>/](?:[^<>]*[^<>/])?>\s*)+")
_BLOCKS = "blockquote|br|div|h[1-6]|hr|li|ol|p|pre|table|tbody|td|th|tr|ul"
_PHRASES = "a|b|cite|code|em|font|i|img|s|sc|small|span|strong|sub|sup|u"
_ATTRIBUTES = r"(?:\s+[\w:-]+=[^<>]*)?\s*/?"
_BLOCK_TAG = re.compile(rf"(?i)</?(?:{_BLOCKS}){_ATTRIBUTES}>")
_PHRASE_TAG = re.compile(rf"(?i)</?(?:{_PHRASES}){_ATTRIBUTES}>")
_SIGN_OF_HTML = re.compile(rf"(?i)</(?:{_BLOCKS}|{_PHRASES})>|<br ?/?>|^<p>")
_CHARACTER_REFERENCE = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z]{2,8});")


def plain_text(cell: str, meaning: str) -> str:
    """Return a cell's text without HTML, and with a semicolon after each item of a bracketed list.

    Under Subjects, "<Owls><Bats>" gives "Owls; Bats;". A paragraph or `<br>` starts a new line, and "&amp;"
    gives "&". A cell with no end tag or `<br>` is not HTML, so the title "The <b> element" is unchanged.
    """
    if meaning == "fetched-record" or not ("<" in cell or "&" in cell):
        return cell
    if meaning in _LIST_MEANINGS and _BRACKETED_LIST.fullmatch(cell):
        cell = " ".join(f"{item};" for item in re.findall("<([^<>]+)>", cell))
    elif _SIGN_OF_HTML.search(cell):
        lines = _BLOCK_TAG.split(_PHRASE_TAG.sub("", cell))
        cell = "\n".join(line.strip() for line in lines if line.strip())
    return _CHARACTER_REFERENCE.sub(_character_of, cell).strip()


def _character_of(reference: re.Match[str]) -> str:
    """Return the character for a reference such as "&amp;". Text that only looks like one is unchanged."""
    character = html.unescape(reference[0])
    return character if len(character) == 1 else reference[0]
