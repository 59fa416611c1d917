"""Text renderings kept in a Markdown file itself, for sites that run no extensions."""

import re
from pathlib import Path
from typing import NamedTuple

from renderer.previews.example import Example, Remark
from renderer.previews.fences import RENDERED, blocks, split_lines
from renderer.previews.options import ExampleOptions


class Refreshed(NamedTuple):
    """Lines are those of the document as it was, counted from 1."""

    text: str
    stale: list[int]
    remarks: list[Remark]


def refreshed(document: str, folder: Path, defaults: ExampleOptions) -> Refreshed:
    """Return the document with a current rendering under each block. A bad block keeps the one it has."""
    body = document.removeprefix("\ufeff")
    lines = split_lines(body)
    found, orphans = blocks(lines)
    remarks = [
        Remark("warning", fence.start + 1, "this rendering is under no marc block, so it is not kept current")
        for fence in orphans
    ]
    pieces, stale, copied = [document[: len(document) - len(body)]], [], 0
    for block in found:
        example, line = block.example(folder, defaults), block.fence.start + 1
        remarks += [remark._replace(line=line + remark.line) for remark in example.remarks]
        end = block.rendering.end if block.rendering else block.end
        wanted = [(block.fence.margin + text).rstrip(" \t") for text in _rendering(example)]
        if example.failed or wanted == [text.rstrip("\r\n") for text in lines[block.end : end]]:
            continue
        stale.append(line)
        newline = _ending(lines[block.fence.start])
        last = lines[block.end - 1].rstrip("\r\n")
        pieces += [*lines[copied : block.end - 1], newline.join([last, *wanted]), _ending(lines[end - 1])]
        copied = end
    return Refreshed("".join(pieces + lines[copied:]), stale, sorted(remarks, key=lambda p: p.line))


def _rendering(example: Example) -> list[str]:
    if not example.results:
        return []
    text = "\n\n".join(result.text.rstrip() for result in example.results)
    marks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return ["", marks + RENDERED, *text.split("\n"), marks]


def _ending(line: str) -> str:
    return line[len(line.rstrip("\r\n")) :]
