"""Finding the fenced `marc` blocks in a Markdown document.

No Markdown library can do this for us. The same file may be read by GitHub, which uses CommonMark, and by
MkDocs, whose admonitions and tabs CommonMark mistakes for indented code. The file must also be written
back with every other byte unchanged.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from renderer import RendererError
from renderer.previews.example import Example
from renderer.previews.options import ExampleOptions, example_options, fence_options

RENDERED = "marc-rendered"  # the language of the fence that `marc-render refresh` writes under a block

_LIST_BULLET = r"(?:[-+*:]|[0-9]{1,9}[.)])[ \t]+"
_PREFIX = re.compile(rf"(?:[ \t>]|{_LIST_BULLET})*")
_FENCE = re.compile(r"(`{3,}(?=[^`]*$)|~{3,})[ \t]*([^\s{]*)(.*)")
_ADMONITION = re.compile(r"(?:!!!|\?\?\?\+?|===[!+]*) |\[\^[^]]+\]:")
_VERBATIM = {"<!--": "-->", "<pre>": "</pre>", "<pre ": "</pre>"}  # a fence inside these is only text
_CODE_INDENT = 4


class Fence(NamedTuple):
    """A fenced code block in any language.

    `start` is the index of its opening line, and `end` is the index of the line after its last.
    """

    start: int
    end: int
    prefix: str  # what comes before the opening fence: indentation, a block quote's ">", or a list's bullet
    language: str
    info: str  # the rest of the opening line, which holds the options
    text: str
    closed: bool

    @property
    def margin(self) -> str:
        """The text that begins each later line of the block: the prefix, with spaces for any bullet."""
        return re.sub(r"[^>\t]", " ", self.prefix)


class MarcBlock(NamedTuple):
    """A fenced `marc` block, and the rendering that `marc-render refresh` has put under it, if any."""

    fence: Fence
    end: int  # the index of the line at which a rendering belongs
    rendering: Fence | None

    def example(self, folder: Path, defaults: ExampleOptions) -> Example:
        """Render the block as an Example. Paths in its options are relative to `folder`.

        If the options are bad or a fence is not closed, the example has its fields and an error, but no
        result.
        """
        try:
            if not self.fence.closed:
                raise RendererError("the block has no closing fence")
            if self.rendering and not self.rendering.closed:
                raise RendererError("the rendering under the block has no closing fence")
            options = example_options(fence_options(self.fence.info), folder.joinpath)
        except RendererError as error:
            return Example.with_error(self.fence.text, error)
        return Example(self.fence.text, options, defaults)


def split_lines(text: str) -> list[str]:
    """Split text into lines, keeping their endings. Unlike str.splitlines, break only at CR and LF."""
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)


def find_blocks(lines: Sequence[str]) -> tuple[list[MarcBlock], list[Fence]]:
    """Return a document's `marc` blocks, and any stray renderings that have no block above them."""
    lines = [line.rstrip("\r\n") for line in lines]
    found: list[MarcBlock] = []
    orphans: list[Fence] = []
    for fence in _find_fences(lines):
        if fence.language.lower() == "marc":
            # GitBook puts {% code %} and {% endcode %} round a block that has a title, and allows nothing
            # else between them. So the rendering belongs after {% endcode %}.
            wrapped = any(line.strip(" \t>") == "{% endcode %}" for line in lines[fence.end : fence.end + 1])
            end = fence.end + 1 if wrapped else fence.end
            found.append(MarcBlock(fence, end, None))
        elif fence.language == RENDERED:
            between = lines[found[-1].end : fence.start] if found else []
            if found and not any(line.strip(" \t>") for line in between):
                found[-1] = found[-1]._replace(rendering=fence)
            else:
                orphans.append(fence)
    return found, orphans


def _find_fences(lines: Sequence[str]) -> Iterator[Fence]:
    """Yield every fenced block, including those inside lists, block quotes and admonitions."""
    containers = [0]  # the column at which the content of each open list item or admonition begins
    number = 0
    while number < len(lines):
        line = lines[number]
        number += 1
        if not line.strip(" \t>"):
            continue
        rest = _PREFIX.sub("", line, count=1)
        prefix = line.removesuffix(rest)
        columns = prefix.expandtabs(4)
        indent = len(columns) - len(columns.lstrip(" >"))
        while containers[-1] > indent:
            containers.pop()
        quote_margin = columns.rfind(">") + 2 if ">" in columns else 0
        leading_spaces = len(columns) - len(columns.lstrip())
        indent_before_quote = leading_spaces - containers[-1]
        indent_within_quote = indent - max(containers[-1], quote_margin)
        if max(indent_before_quote, indent_within_quote) >= _CODE_INDENT:
            continue  # the line is indented code
        if indent < len(columns):  # the line begins a list item
            containers.append(len(columns))
        if _ADMONITION.match(rest):
            containers.append(len(columns) + _CODE_INDENT)
        elif opening := _FENCE.match(rest):
            fence = _read_fence(lines, number - 1, prefix, opening, containers[-1])
            number = fence.end
            yield fence
        elif closer := next((end for start, end in _VERBATIM.items() if rest.startswith(start)), None):
            number = next((n + 1 for n in range(number - 1, len(lines)) if closer in lines[n]), number)


def _read_fence(
    lines: Sequence[str], start: int, prefix: str, opening: re.Match[str], container: int
) -> Fence:
    """Read the fenced block that opens at line `start`.

    The block ends at its closing fence, or is left unclosed where its block quote or list item ends.
    `container` is the column at which that item's content begins.

    `prefix` is the text before the opening fence, and `opening` is the match of _FENCE on the rest.
    """
    delimiter, language, info = opening.groups()
    width, depth = len(prefix.expandtabs(4)), prefix.count(">")
    margins = re.compile(rf"(?:[ \t]*>){{{depth}}}[ \t]*")
    closing = re.compile(rf"{delimiter}{delimiter[0]}*[ \t]*")
    body: list[str] = []
    closed = False
    for line in lines[start + 1 :]:
        if not (margin := margins.match(line)):
            break
        indent, rest = len(margin[0].expandtabs(4)), line[margin.end() :]
        if rest and indent < container:
            break
        closed = bool(closing.fullmatch(rest)) and indent < width + _CODE_INDENT
        if closed:
            break
        body.append(" " * (indent - width) + rest if rest else "")
    end = start + 1 + len(body)
    if closed:
        end += 1
    return Fence(start, end, prefix, language, info.strip(), "\n".join(body), closed)
