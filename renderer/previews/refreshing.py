"""`marc-render refresh`: writing text renderings into a Markdown file, for sites that run no extensions."""

import re
from pathlib import Path
from typing import NamedTuple

from renderer.previews.example import Example, Remark
from renderer.previews.fences import RENDERED, find_blocks, split_lines
from renderer.previews.options import ExampleOptions


class Refreshed(NamedTuple):
    """The result of refreshing a document. Line numbers refer to the original document, and count from 1."""

    text: str
    stale: list[int]  # the opening line of each block whose rendering was missing or out of date
    remarks: list[Remark]


def refreshed(document: str, folder: Path, defaults: ExampleOptions) -> Refreshed:
    """Return a Markdown document with an up-to-date text rendering under each `marc` block.

    A block that has an error keeps its old rendering. Paths in a block's options are relative to `folder`,
    and `defaults` are the options for the whole manual.
    """
    body = document.removeprefix("\ufeff")
    lines = split_lines(body)
    found, orphans = find_blocks(lines)
    remarks = [
        Remark("warning", fence.start + 1, "this rendering is under no marc block, so it is not kept current")
        for fence in orphans
    ]
    pieces = [document.removesuffix(body)]  # the byte order mark, if there is one
    stale = []
    copied = 0  # how many of the original lines have been dealt with
    for block in found:
        example, line = block.example(folder, defaults), block.fence.start + 1
        remarks += [remark._replace(line=line + remark.line) for remark in example.remarks]
        end = block.rendering.end if block.rendering else block.end
        wanted = [(block.fence.margin + text).rstrip(" \t") for text in _rendering_lines(example)]
        if example.failed or wanted == [text.rstrip("\r\n") for text in lines[block.end : end]]:
            continue
        stale.append(line)
        newline = _line_ending(lines[block.fence.start])
        last = lines[block.end - 1].rstrip("\r\n")
        pieces += [
            *lines[copied : block.end - 1],
            newline.join([last, *wanted]),
            _line_ending(lines[end - 1]),
        ]
        copied = end
    return Refreshed("".join(pieces + lines[copied:]), stale, sorted(remarks, key=lambda p: p.line))


def _rendering_lines(example: Example) -> list[str]:
    """Return the lines to put under a block: a blank line, and the example's results in a fence."""
    if not example.results:
        return []
    text = "\n\n".join(result.text.rstrip() for result in example.results)
    backticks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return ["", backticks + RENDERED, *text.split("\n"), backticks]


def _line_ending(line: str) -> str:
    return line[len(line.rstrip("\r\n")) :]
