"""Streams the XML files inside a workbook, so that a large sheet is never held in memory."""

import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from renderer.reading.raw_record import MAX_BYTES, MAX_DEPTH, TOO_DEEP
from renderer.reading.source import CHUNK


class XmlTag(NamedTuple):
    """A start tag or an end tag. Its name and its attributes' names have no namespace prefix."""

    name: str  # the name of an end tag begins with "/"
    attributes: dict[str, str]
    before: str  # the text since the last tag


def _without_prefix(name: str) -> str:
    """Drop an XML namespace prefix, so that "table:table-row" becomes "table-row"."""
    return name.rpartition(":")[2]


def tags_in(archive: zipfile.ZipFile, part: str) -> Iterator[XmlTag]:
    """Yield each start and end tag of the XML file whose path in the archive is `part`.

    Raise ValueError if the file exceeds a limit or declares entities.
    """
    tags: list[XmlTag] = []
    texts: list[str] = []
    depth = bytes_since_tag = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        """Queue a start tag with the text before it, and enforce the limit on nesting."""
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise ValueError(f"it is {TOO_DEEP}")
        tags.append(
            XmlTag(
                _without_prefix(name), {_without_prefix(k): v for k, v in attributes.items()}, "".join(texts)
            )
        )
        texts.clear()

    def end(name: str) -> None:
        """Queue an end tag with the text before it."""
        nonlocal depth
        depth -= 1
        tags.append(XmlTag(f"/{_without_prefix(name)}", {}, "".join(texts)))
        texts.clear()

    def refuse_entities(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = texts.append, refuse_entities
    with archive.open(part) as file:
        while chunk := file.read(CHUNK):
            parser.Parse(chunk)
            bytes_since_tag = 0 if tags else bytes_since_tag + len(chunk)
            if bytes_since_tag > MAX_BYTES:
                raise ValueError(f"it has a cell of more than {MAX_BYTES >> 20} MB")
            yield from tags
            tags.clear()
        parser.Parse(b"", True)
        yield from tags
