"""The XML of a workbook's part, read a little at a time."""

import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from renderer.reading.raw_record import MAX_BYTES, MAX_DEPTH, TOO_DEEP
from renderer.reading.source import CHUNK


class Tag(NamedTuple):
    """Names have no prefix."""

    name: str  # an end tag's begins with "/"
    attributes: dict[str, str]
    before: str  # the text since the last tag


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def tags_in(archive: zipfile.ZipFile, part: str) -> Iterator[Tag]:
    tags: list[Tag] = []
    texts: list[str] = []
    depth = idle = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > MAX_DEPTH:
            raise ValueError(f"it is {TOO_DEEP}")
        tags.append(Tag(_local(name), {_local(k): v for k, v in attributes.items()}, "".join(texts)))
        texts.clear()

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        tags.append(Tag(f"/{_local(name)}", {}, "".join(texts)))
        texts.clear()

    def refuse(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = texts.append, refuse
    with archive.open(part) as file:
        while chunk := file.read(CHUNK):
            parser.Parse(chunk)
            if (idle := 0 if tags else idle + len(chunk)) > MAX_BYTES:
                raise ValueError(f"it has a cell of more than {MAX_BYTES >> 20} MB")
            yield from tags
            tags.clear()
        parser.Parse(b"", True)
        yield from tags
