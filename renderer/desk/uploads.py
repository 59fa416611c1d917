"""Look at the start of an uploaded file, without reading its records."""

import io
from functools import partial

from renderer.api.for_desk import profile_of
from renderer.api.records import vocabulary_of
from renderer.api.renderer import Renderer
from renderer.messages import InputError
from renderer.reading.detection import format_of
from renderer.reading.encodings.charsets import encoding_named
from renderer.reading.source import ReadingOptions, Source

_GZIP = b"\x1f\x8b"


def may_expand(renderer: Renderer, data: bytes, format: str | None, encoding: str | None) -> bool:
    """Could reading this file take far more work than its size suggests?

    That is true of compressed data, of an archive, and of a spreadsheet, where one short row can stand for
    999 copies. `format` and `encoding` are those that the user named, if any.
    """
    if data.startswith(_GZIP):
        return True
    vocabulary = partial(vocabulary_of, profile_of(renderer))
    try:
        asked = ReadingOptions(format, encoding and encoding_named(encoding), None, vocabulary)
        source = Source(io.BytesIO(data), "input", asked)
        return source.is_archive or format_of(source) == "spreadsheet"
    except InputError:  # Reading will refuse the file just as quickly.
        return False
