"""UTF-8 that was once read as Latin-1 and saved again, so that é has become Ã©."""

import re

from renderer.reading.builder import RecordBuilder

# Pairs that no language writes: Ã©, Â©, Ì and a sign, a capital and a control character, and â€.
TELLTALE = re.compile(
    rb"\xc3(?:\x83\xc2[\x80-\x97\xa1-\xba\xbc-\xbf]|\x82\xc2[\xa3\xa9\xb0]|\x8c(?:\xc2[\x80-\xa8]|\xcb\x86)"
    rb"|[\x82-\x9f]\xc2[\x80-\x87\x8a-\x97]|\xa2(?:\xc2\x80|\xe2\x82\xac))"
)
_FROM_WINDOWS = {
    ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(0x80, 0xA0)
}
_TRAIL = f"[\x80-\xbf{''.join(map(chr, _FROM_WINDOWS))}]"
_SEQUENCE = re.compile(f"[\xc2-\xdf]{_TRAIL}|[\xe0-\xef]{_TRAIL}{{2}}|[\xf0-\xf4]{_TRAIL}{{3}}")


def undone(text: str, builder: RecordBuilder, tag: str | None = None) -> str:
    """Return text as it was before it was encoded once or twice too often."""
    if text.isascii() or not TELLTALE.search(text.encode("utf-8", "surrogatepass")):
        return text
    builder.warn("double-encoding", "text that was encoded as UTF-8 more than once was restored", tag)
    return _SEQUENCE.sub(_character, _SEQUENCE.sub(_character, text))


def _character(sequence: re.Match[str]) -> str:
    try:
        return sequence[0].translate(_FROM_WINDOWS).encode("latin-1").decode("utf-8")
    except UnicodeError:
        return sequence[0]
