"""Restores UTF-8 that was once read as Latin-1 and saved again, so that é has become Ã©."""

import re

from renderer.reading.builder import RecordBuilder

# The UTF-8 bytes of pairs that no language writes, and that therefore show double encoding: Ã©, Â©, Ì before
# a sign, an accented capital before a control character, and â€.
TELLTALE = re.compile(
    rb"\xc3(?:\x83\xc2[\x80-\x97\xa1-\xba\xbc-\xbf]|\x82\xc2[\xa3\xa9\xb0]|\x8c(?:\xc2[\x80-\xa8]|\xcb\x86)"
    rb"|[\x82-\x9f]\xc2[\x80-\x87\x8a-\x97]|\xa2(?:\xc2\x80|\xe2\x82\xac))"
)
# The byte behind each character that Windows-1252 has from 0x80 to 0x9F, such as € for 0x80.
_FROM_WINDOWS = {
    ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(0x80, 0xA0)
}
_TRAIL = f"[\x80-\xbf{''.join(map(chr, _FROM_WINDOWS))}]"
_SEQUENCE = re.compile(f"[\xc2-\xdf]{_TRAIL}|[\xe0-\xef]{_TRAIL}{{2}}|[\xf0-\xf4]{_TRAIL}{{3}}")


def undo(text: str, builder: RecordBuilder, tag: str | None = None) -> str:
    """Return text as it was before it was encoded once or twice too often."""
    if text.isascii() or not TELLTALE.search(text.encode("utf-8", "surrogatepass")):
        return text
    builder.warn("double-encoding", "text that was encoded as UTF-8 more than once was restored", tag)
    return _SEQUENCE.sub(_restore_character, _SEQUENCE.sub(_restore_character, text))


def _restore_character(sequence: re.Match[str]) -> str:
    """Turn a sequence such as Ã© back into its one character. Leave it if its bytes are not UTF-8."""
    try:
        return sequence[0].translate(_FROM_WINDOWS).encode("latin-1").decode("utf-8")
    except UnicodeError:
        return sequence[0]
